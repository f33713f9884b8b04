"""A matroid on ``range(n)`` as the closures of its circuits, with their ranks."""

from libc.string cimport memmove, memset
from libcpp.algorithm cimport equal
from libcpp.map cimport map
from libcpp.vector cimport vector

from .table cimport spend
from .words cimport common, first, has, inside, ones, pack, unpack, word, words_for

from operator import itemgetter

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.limits import MOST_CLOSURES, MOST_CYCLIC_FLATS, MOST_FLATS_FOR_ALPHA
from .table import Table, linked, mask_of, members

include "bounds.pxi"
include "numbering.pxi"
include "packing.pxi"
include "joins.pxi"
include "circuits.pxi"


cdef long _STEPS_FOR_A_CIRCUIT = 300_000


cdef class Closures(Bounds):
    """
    The matroid whose independent sets are those that obey the bounds (X, k). They must define a matroid.

    With ``closed=True``, each X must be a flat of rank k, which saves time. Of the bounds, only the circuit closures
    are kept, and now and then a connected flat for which it is too hard to rule out a spanning circuit. Every flat
    includes the loops. Immutable.
    """

    def __init__(self, int n, bounds=(), bint closed=False):
        cdef Bounds given = Bounds(n, set(bounds))
        cdef int start = 0, stop = 0, count = given.caps.size()
        Bounds.__init__(self, n)
        while start < count:
            while stop < count and given.caps[stop] == given.caps[start]:
                stop += 1
            self._keep_level(given, start, stop, closed)
            start = stop
        self.r = self.rank(self.full)

    cdef int _keep_level(self, Bounds given, int start, int stop, bint closed) except -1:
        """
        Find the circuit closures of rank k from the bounds with cap k, once those of lower rank are known.

        A circuit with k + 1 elements lies in a set with cap k, and has the same closure as that set.
        """
        cdef int i, j, w, words = self.words, k = given.caps[start]
        cdef vector[word] found, basis = vector[word](words)
        cdef word* flat
        cdef const word* X
        for i in range(start, stop):
            X = &given.sets[i * words]
            spend(self.sets.size() + (0 if closed else found.size()))
            if not closed and _is_inside_one(X, found, words) or not self._may_have_spanning_circuit(X, k):
                continue
            found.insert(found.end(), X, X + words)
            if self.caps.size() + found.size() // words > MOST_CLOSURES:
                raise PastLimit(f"it has more than the limit of {MOST_CLOSURES:,} circuit closures")
            if closed:
                continue
            flat = &found[found.size() - words]
            self.rank_of(X)
            unpack(mask_of(members(pack(self._basis.data(), words))[:k]), basis.data(), words)
            self.add_spanned(basis.data(), flat)
            spend((stop - start) * words)
            for j in range(start, stop):
                if inside(basis.data(), &given.sets[j * words], words):
                    for w in range(words):
                        flat[w] |= given.sets[j * words + w]
        for i in range(<int>found.size() // words):
            self.insert(&found[i * words], k)
        return 0

    cdef bint _may_have_spanning_circuit(self, const word* X, int k) except -1:
        """Tell whether k + 1 elements of ``X`` obey the bounds so far. If the search runs too long, say yes."""
        cdef int greedy = self.rank_of(X)
        if greedy != k:
            return greedy > k
        return self.links(self._basis.data(), X) and Packing(_STEPS_FOR_A_CIRCUIT).search(self, X, k + 1) != NONE

    def add(self, X, k):
        raise TypeError("a matroid cannot be changed")

    def __reduce__(self):
        return Closures, (self.n, self.bounds(), True)

    def circuit_closures(self):
        """Return the flats that are held, each after all those inside it."""
        return sorted([Z for Z, _ in self.bounds()])

    def table(self):
        """Return the rank table."""
        return Table.from_bounds(self.n, self.bounds())

    def components(self):
        """Return the connected components. Each loop and each coloop is one."""
        loops = self.closure(0)
        return sorted(linked([Z & ~loops for Z, k in reversed(self.bounds()) if k], self.full))

    def cyclic_flats(self, limit=None):
        """
        Return the flats that are unions of circuits, each after all those inside it.

        Raise `PastLimit` if there are more than ``limit``, which is ``MOST_CYCLIC_FLATS`` by default.
        """
        limit = MOST_CYCLIC_FLATS if limit is None else limit
        flats = [self.closure(0)]
        for part in self.components():
            if part & (part - 1):
                joins = _all_joins(self, part, limit // len(flats), limit)
                flats = [flat | join for flat in flats for join, _ in joins]
        return sorted(flats)

    def connected_flats(self):
        """Yield the flats that have a circuit and are connected but for loops, with their ranks, in order of rank."""
        parts = [part for part in self.components() if part & (part - 1)]
        if loops := self.closure(0):
            yield loops, 0
        yield from _joins(self, parts, True, MOST_FLATS_FOR_ALPHA + 1, f"{MOST_FLATS_FOR_ALPHA:,} connected flats")

    def flats_of_dual(self, limit=None):
        """
        Return the cyclic flats of each component of the dual, with its loops and their ranks, in order of rank.

        They are the complements of ours. Raise `PastLimit` if a component has more than ``limit``.
        """
        limit = MOST_CYCLIC_FLATS if limit is None else limit
        parts = self.components()
        coloops = sum([part for part in parts if part.bit_count() == 1 == self.rank(part)])
        flats = {coloops: 0}
        for part in parts:
            if part & (part - 1):
                rank = self.rank(part)
                for Z, k in _all_joins(self, part, limit, limit):
                    flats[(part & ~Z) | coloops] = (part & ~Z).bit_count() + k - rank
        return sorted(flats.items(), key=itemgetter(1, 0))

    def dual(self, limit=None):
        return Closures(self.n, self.flats_of_dual(limit), True)

    def minor(self, contract, vector[int] kept):
        """Contract a set and keep the listed elements, which become 0, 1, ... in that order."""
        cdef int i, cap, words = self.words
        cdef vector[word] given = vector[word](words), basis = given, elements = given
        cdef const word* Z
        self.read(contract, given.data())
        self.read(self.extend(0, contract), basis.data())
        self.read(mask_of(kept), elements.data())
        bounds = [(_trace(given.data(), kept), 0)]
        for i in range(<int>self.caps.size()):
            Z = &self.sets[i * words]
            cap = self.caps[i] - common(Z, basis.data(), words)
            if common(Z, elements.data(), words) > cap:
                bounds.append((_trace(Z, kept), cap))
        # After deletions alone, a set that still holds a spanning circuit is still a flat of the same rank.
        return Closures(kept.size(), bounds, not contract)


cdef object _trace(const word* X, vector[int]& kept):
    """Return the mask of the positions in ``kept`` that hold elements of ``X``."""
    spend(10 * kept.size())
    return mask_of([j for j in range(<int>kept.size()) if has(X, kept[j])])


cdef bint _is_inside_one(const word* X, vector[word]& sets, int words) noexcept:
    cdef int i
    for i in reversed(range(<int>sets.size() // words)):
        if inside(X, &sets[i * words], words):
            return True
    return False
