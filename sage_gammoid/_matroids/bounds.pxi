# Bounds (X, k) on ``range(n)``. A set is independent if it has at most k elements in X, for each of them.
#
# Ranks and closures are found greedily, so they are those of a matroid only if the bounds define one.


cdef class Bounds:
    """A list of bounds, which may grow."""

    def __init__(self, int n, bounds=()):
        if n < 0:
            raise ValueError(f"a matroid cannot have {n} elements")
        self.n, self.words, self.full = n, words_for(n), (<object>1 << n) - 1
        self._given = self._basis = self._open = vector[word](self.words)
        for k, X in sorted([(k, X) for X, k in bounds]):
            self.add(X, k)

    cdef int read(self, mask, word* X) except -1:
        if not 0 <= mask <= self.full:
            raise IndexError("not a subset of the ground set")
        return unpack(mask, X, self.words)

    cdef int insert(self, const word* X, int cap) except -1:
        cdef size_t i = self.caps.size()
        spend(100)
        while i and self.caps[i - 1] > cap:
            i -= 1
        self.caps.insert(self.caps.begin() + i, cap)
        self.sets.insert(self.sets.begin() + i * self.words, X, X + self.words)
        self._live.push_back(0)
        self._room.push_back(0)
        self._parts.push_back(0)
        return 0

    def add(self, X, k):
        """Allow at most ``k`` elements of ``X``."""
        if k < 0:
            raise ValueError("a bound cannot be negative")
        self.read(X, self._given.data())
        self.insert(self._given.data(), min(k, self.n))

    def __len__(self):
        return self.caps.size()

    def bounds(self):
        """Return the pairs (X, k), in order of k."""
        return [(pack(&self.sets[i * self.words], self.words), self.caps[i]) for i in range(self.caps.size())]

    cdef int grow(self, word* independent, const word* X) noexcept nogil:
        """Add elements of ``X`` to an independent set, least first, for as long as it stays independent."""
        cdef word* part = self._parts.data()
        cdef int* room = self._room.data()
        cdef const int* caps = self.caps.data()
        cdef const word* sets = self.sets.data()
        cdef const word* Z
        cdef word waiting
        cdef int e, i, w, count, most, total = self.caps.size(), words = self.words
        cdef int size = common(independent, independent, words)
        for w in range(words):
            # Only the bounds that the elements of this word could break have to be followed.
            waiting, count = X[w] & ~independent[w], 0
            most = size + ones(waiting)
            for i in range(total):
                if caps[i] >= most:
                    break
                Z = sets + i * words
                part[count], room[count] = Z[w], caps[i] - (common(Z, independent, words) if size else 0)
                if room[count] <= 0:
                    waiting &= ~Z[w]
                count += 0 < room[count] < ones(Z[w] & waiting)
            while waiting:
                e = first(waiting)
                independent[w] |= waiting & -waiting
                waiting &= waiting - 1
                size += 1
                for i in range(count):
                    room[i] -= (part[i] >> e) & 1
                    waiting &= ~part[i] | -<word>(room[i] > 0)  # a bound with no room left shuts out its set
        return size

    cdef int rank_of(self, const word* X) noexcept nogil:
        """Return the rank, and leave the first basis of ``X`` in ``_basis``."""
        memset(self._basis.data(), 0, 8 * self.words)
        return Bounds.grow(self, self._basis.data(), X)

    cdef void add_spanned(self, const word* independent, word* X) noexcept nogil:
        """Add to ``X`` the set of each bound that an independent set fills."""
        cdef int i, w, words = self.words, size = common(independent, independent, words)
        for i in range(<int>self.caps.size()):
            if self.caps[i] > size:
                break
            if common(&self.sets[i * words], independent, words) == self.caps[i]:
                for w in range(words):
                    X[w] |= self.sets[i * words + w]

    cdef int closure_of(self, const word* X, word* closure) noexcept nogil:
        cdef int rank = self.rank_of(X)
        memmove(closure, X, 8 * self.words)
        self.add_spanned(self._basis.data(), closure)
        return rank

    cdef bint links(self, const word* basis, const word* X) noexcept:
        """
        Tell whether the fundamental circuits of a basis of ``X`` link all of that basis together.

        The circuit of an element is its part of the first bound through it that the basis fills. An element in no such
        bound counts as having the whole basis in its circuit.
        """
        cdef int i, w, words = self.words, size = common(basis, basis, words), count = 0, before = -1
        cdef word* rest = self._open.data()
        cdef const word* Z
        for w in range(words):
            rest[w] = X[w] & ~basis[w]
        for i in range(<int>self.caps.size()):
            Z = &self.sets[i * words]
            if self.caps[i] > size:
                break
            if common(Z, basis, words) == self.caps[i] and common(Z, rest, words):
                for w in range(words):
                    rest[w] &= ~Z[w]
                self._live[count] = i
                count += self.caps[i] > 0
        if size == 0 or common(rest, rest, words):
            return True

        cdef word* reached = rest
        while common(reached, reached, words) > before:
            before = common(reached, reached, words)
            for i in range(count):
                Z = &self.sets[self._live[i] * words]
                if i == 0 or common(Z, reached, words):
                    for w in range(words):
                        reached[w] |= Z[w] & basis[w]
        return inside(basis, reached, words)

    def rank(self, X):
        spend(self.sets.size())
        self.read(X, self._given.data())
        return self.rank_of(self._given.data())

    def closure(self, X):
        spend(self.sets.size())
        self.read(X, self._given.data())
        self.closure_of(self._given.data(), self._given.data())
        return pack(self._given.data(), self.words)

    def extend(self, independent, within):
        """Add elements of ``within`` to an independent set, least first, for as long as it stays independent."""
        spend(self.sets.size())
        self.read(independent, self._basis.data())
        self.read(within, self._given.data())
        self.grow(self._basis.data(), self._given.data())
        return pack(self._basis.data(), self.words)

    def is_linked(self, basis, X):
        """Tell whether ``X``, of which a basis is given, is connected but for loops."""
        self.read(basis, self._basis.data())
        self.read(X, self._given.data())
        return self.links(self._basis.data(), self._given.data())

    def fundamental_circuits(self, basis):
        """Return the circuit of each element outside a basis, less that element."""
        circuits = {}
        rest = self.full & ~basis
        for Z, k in self.bounds():
            if Z & rest and (Z & basis).bit_count() == k:
                circuits.update(dict.fromkeys(members(Z & rest), Z & basis))
                rest &= ~Z
        return circuits
