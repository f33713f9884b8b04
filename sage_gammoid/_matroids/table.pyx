"""A matroid on ``range(n)`` as the table of the ranks of all its subsets, and its canonical labelling."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint8_t, uint64_t
from libcpp.algorithm cimport sort, unique
from libcpp.vector cimport vector

from .words cimport first, pack, put, unpack, word, words_for

from sage_gammoid._base.clock import tick
from sage_gammoid._base.limits import MAX_SIZE

include "bits.pxi"
include "canonical.pxi"
include "keys.pxi"


cdef long _spent = 0


cdef int spend(long work) except -1:
    """Count elementary steps, and look for Ctrl-C and the deadline about once a millisecond."""
    global _spent
    _spent += work
    if _spent > 1000000:
        _spent = 0
        PyErr_CheckSignals()
        tick()
    return 0


cdef Table blank(int n):
    if not 0 <= n <= MAX_SIZE:
        raise ValueError(f"a rank table holds at most {MAX_SIZE} elements, not {n}")
    spend(<long>n << n)
    cdef Table t = Table.__new__(Table)
    t.n = n
    t.full = (1u << n) - 1
    t.ranks.assign(1u << n, 0)
    return t


cdef vector[mask] _subsets[21][21]


cdef vector[mask]* subsets(int n, int r) except NULL:
    """Return the ``r``-subsets of ``range(n)`` in colex order, which is that of their masks. Each list is made once."""
    cdef mask x
    if _subsets[n][r].empty():
        _subsets[n][r] = [x for x in range(1u << n) if size(x) == r]
    return &_subsets[n][r]


cdef inline void _keep_cyclic(const unsigned char* rank, unsigned char* passed, size_t half) noexcept:
    # The sets in the second half are those of the first, each with the same one element more.
    cdef size_t x
    cdef unsigned char gain
    for x in range(half):
        gain = rank[half + x] - rank[x]
        passed[x] &= gain
        passed[half + x] &= gain ^ 1


cdef inline void _spread_greatest(vector[unsigned char]& values, bint upwards) noexcept:
    """Give each set the greatest value among its subsets if ``upwards``, and otherwise among its supersets."""
    cdef size_t x, block, bit = 1
    cdef unsigned char* source
    cdef unsigned char* target
    while bit < values.size():
        block = 0
        while block < values.size():
            source, target = &values[block + bit * (not upwards)], &values[block + bit * upwards]
            for x in range(bit):
                target[x] = max(target[x], source[x])
            block += 2 * bit
        bit *= 2


cdef class Table:
    """The ranks of all subsets of ``range(n)``, indexed by bit mask. Immutable."""

    @staticmethod
    def from_bases(int n, int r, const unsigned char[:] bits):
        """Read one bit for each ``r``-subset in colex order, lowest bit first; a set bit marks a basis."""
        cdef Table t = blank(n)
        if not 0 <= r <= n:
            raise ValueError(f"no matroid on {n} elements has rank {r}")
        cdef vector[mask]* sets = subsets(n, r)
        cdef size_t i
        for i in range(min(sets.size(), <size_t>(8 * bits.shape[0]))):
            t.ranks[sets[0][i]] = (bits[i >> 3] >> (i & 7)) & 1
        t._rank_from_bases()
        return t

    @staticmethod
    def from_bounds(int n, bounds):
        """Call a set independent if it has at most ``k`` elements in ``X`` for each ``(X, k)`` in ``bounds``."""
        cdef Table t = blank(n)
        cdef mask x
        cdef vector[unsigned char] tightest = t.ranks  # for each set, n less the least bound on a set around it
        for bounded, bound in bounds:
            x = t.check(bounded)
            tightest[x] = max(tightest[x], <unsigned char>(n - max(0, min(bound, n))))
        _spread_greatest(tightest, False)
        for x in range(t.full + 1):
            t.ranks[x] = size(x) > n - tightest[x]
        _spread_greatest(t.ranks, True)
        for x in range(t.full + 1):
            t.ranks[x] ^= 1
        t._rank_from_independent_sets()
        return t

    @staticmethod
    def from_ranks(int n, const unsigned char[::1] ranks):
        """Take the table as given. `broken_axiom` tells whether it is a matroid's."""
        cdef Table t = blank(n)
        if ranks.shape[0] != t.full + 1:
            raise ValueError(f"{n} elements need {t.full + 1} ranks")
        t.ranks.assign(&ranks[0], &ranks[0] + ranks.shape[0])
        t.r = t.ranks[t.full]
        return t

    cdef int _rank_from_bases(self) except -1:
        # On entry the table is 1 on the bases and 0 elsewhere.
        _spread_greatest(self.ranks, False)
        return self._rank_from_independent_sets()

    cdef int _rank_from_independent_sets(self) except -1:
        # On entry the table is 1 on the independent sets and 0 elsewhere.
        cdef unsigned char* rank = self.ranks.data()
        cdef mask x
        for x in range(self.full + 1):
            rank[x] *= size(x)
        _spread_greatest(self.ranks, True)
        self.r = rank[self.full]
        return 0

    def __reduce__(self):
        return Table.from_bases, (self.n, self.r, self.bases_bits())

    def __eq__(self, other):
        return isinstance(other, Table) and self.ranks == (<Table>other).ranks

    def check(self, x):
        """Return ``x`` if it is a subset of the ground set."""
        if not 0 <= x <= self.full:
            raise IndexError("not a subset of the ground set")
        return x

    def rank(self, mask x):
        return self.ranks.at(x)

    def closure(self, x):
        return self._closure(self.check(x))

    def extend(self, mask independent, mask within):
        """Add elements of ``within`` to an independent set, least first, for as long as it stays independent."""
        cdef int e
        self.check(independent | within)
        for e in range(self.n):
            if (within >> e) & 1 and self.ranks[independent | (1u << e)] > self.ranks[independent]:
                independent |= 1u << e
        return independent

    cdef mask _closure(self, mask x) noexcept:
        cdef mask flat = x, rest = self.full & ~x, bit
        while rest:
            bit = rest & -rest
            if self.ranks[x | bit] == self.ranks[x]:
                flat |= bit
            rest ^= bit
        return flat

    cdef vector[mask] _flats(self, int k) except *:
        cdef vector[mask] found
        cdef mask x, rest
        spend(self.full)
        for x in range(self.full + 1):
            if self.ranks[x] == k:
                rest = self.full & ~x
                while rest and self.ranks[x | (rest & -rest)] > k:
                    rest &= rest - 1
                if not rest:
                    found.push_back(x)
        return found

    def flats(self, int k):
        return self._flats(k)

    def bases(self):
        cdef mask x
        return [x for x in subsets(self.n, self.r)[0] if self.ranks[x] == self.r]

    def cyclic_flats(self):
        """Return the flats that are unions of circuits, each after all those inside it."""
        if self._cyclic_flats is None:
            self._cyclic_flats = self._cyclic()
        return self._cyclic_flats

    cdef vector[mask] _cyclic(self) except *:
        # A set is a cyclic flat if each element outside it raises its rank, and none inside it does.
        cdef vector[mask] found
        cdef const unsigned char* rank = self.ranks.data()
        cdef vector[unsigned char] passes
        cdef unsigned char* passed
        cdef mask block, x, bit
        spend(4 * self.full)
        passes.assign(self.full + 1, 1)
        passed = passes.data()
        # All elements but the first four, in loops that the compiler turns into vector instructions.
        bit = 16
        while bit <= self.full:
            block = 0
            while block <= self.full:
                _keep_cyclic(rank + block, passed + block, bit)
                block += 2 * bit
            bit *= 2
        for x in range(self.full + 1):
            if passed[x]:
                bit = 1
                while bit & self.full & 15 and (rank[x ^ bit] == rank[x]) == (x & bit != 0):
                    bit *= 2
                if not bit & self.full & 15:
                    found.push_back(x)
        return found

    def circuit_closures(self):
        """Return the closures of the circuits, each after all those inside it."""
        cdef mask x, rest
        cdef int k
        found = set()
        spend(4 * self.full)
        for x in range(1, self.full + 1):
            k = self.ranks[x]
            if k + 1 == size(x):
                rest = x
                while rest and self.ranks[x ^ (rest & -rest)] == k:
                    rest &= rest - 1
                if not rest:
                    found.add(self._closure(x))
        return sorted(found)

    def dual(self):
        cdef Table t = blank(self.n)
        cdef mask x
        for x in range(self.full + 1):
            t.ranks[x] = size(x) + self.ranks[self.full ^ x] - self.r
        t.r = self.n - self.r
        return t

    def minor(self, contract, vector[int] kept):
        """Contract a set and keep the listed elements, which become 0, 1, ... in that order."""
        cdef Table t = blank(kept.size())
        cdef vector[mask] image = vector[mask](t.full + 1, <mask>self.check(contract))
        cdef mask x
        cdef int i, offset = self.ranks[image[0]]
        for i in range(t.n):
            if not 0 <= kept[i] < self.n:
                raise IndexError("not an element")
            for x in range(1u << i):
                image[(1u << i) + x] = image[x] | (1u << kept[i])
        for x in range(t.full + 1):
            t.ranks[x] = self.ranks[image[x]] - offset
        t.r = t.ranks[t.full]
        return t

    def bases_bits(self):
        """Return the bases as `from_bases` reads them."""
        cdef vector[mask]* sets = subsets(self.n, self.r)
        cdef vector[uint8_t] bits = vector[uint8_t]((sets.size() + 7) // 8)
        cdef size_t i
        for i in range(sets.size()):
            bits[i >> 3] |= (self.ranks[sets[0][i]] == self.r) << (i & 7)
        return (<char*>bits.data())[:bits.size()]

    def broken_exchange(self):
        """For a table made from bases: return ``(B1, B2, e)`` where no element of ``B2`` replaces ``e`` in ``B1``."""
        cdef mask x, flat
        if self.r == 0:
            return None
        for x in subsets(self.n, self.r - 1)[0]:
            if self.ranks[x] == self.r - 1:
                flat = self._closure(x)
                if self.ranks[flat] == self.r:
                    return x | (1u << lowest(~flat)), [B for B in self.bases() if not B & ~flat][0], lowest(~flat)
        return None

    def broken_axiom(self):
        """
        Return ``None`` if this is the rank function of a matroid, and otherwise where it is not.

        That is ``(0,)`` if r(∅) is not 0, ``(X, e)`` if r(X + e) − r(X) is neither 0 nor 1, and ``(X, e, f)``
        if r(X) = r(X + e) = r(X + f) < r(X + e + f).
        """
        cdef mask x, grown
        cdef int e, f
        if self.ranks[0]:
            return (0,)
        for x in range(self.full + 1):
            for e in range(self.n):
                if not 0 <= <int>self.ranks[x | (1u << e)] - <int>self.ranks[x] <= 1:
                    return x, e
        for x in range(self.full + 1):
            spend(self.n)
            if self.ranks[self._closure(x)] > self.ranks[x]:
                for e in range(self.n):
                    for f in range(e):
                        grown = x | (1u << e) | (1u << f)
                        if self.ranks[x | (1u << e)] == self.ranks[x | (1u << f)] == self.ranks[x] < self.ranks[grown]:
                            return x, f, e
        return None
