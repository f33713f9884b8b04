@cython.final
cdef class Lattice:
    """
    The type of U, its intersection E(U), and bounds on ρ(U), for every set U of a few flats, which is a bit mask.

    The lower bound is the rank of E(U). The upper bound comes from (Drop), by which ρ(U + z) is less than ρ(U) by at
    least r(E(U) ∪ Z) − r(Z). Where the two agree, E(U) spans W(U), so by (Absorb) U may take in each flat above E(U).
    """

    cdef readonly object rank
    cdef readonly vector[word] meet
    cdef readonly vector[int] type, low, high

    def __init__(self, rank, ground_set, vector[word] flats):
        cdef int U, V, z, count = flats.size()
        cdef unordered_map[word, int] place  # for each intersection X, where `ranks` has r(X ∪ Z) − r(Z) and r(X)
        cdef vector[int] ranks
        cdef int* own
        self.rank, self.meet = rank, [ground_set]
        self.type.resize(1 << count)
        self.high.assign(1 << count, rank(ground_set))
        for z in range(count):
            for U in range(1 << z):
                self.meet.push_back(self.meet[U] & flats[z])
        for U in range(1 << count):  # Each set has its bound and its flats from its subsets, and passes them on.
            if not place.count(self.meet[U]):
                place[self.meet[U]] = ranks.size()
                for Z in flats:
                    ranks.push_back(rank(self.meet[U] | Z) - rank(Z))
                ranks.push_back(rank(self.meet[U]))
            own = &ranks[place[self.meet[U]]]
            self.low.push_back(own[count])
            for z in range(count):
                if (U >> z) & 1 or (self.low[U] == self.high[U] and not own[z]):
                    self.type[U] |= 1 << z
            for z in range(count):
                V = U | (1 << z)
                self.high[V] = min(self.high[V], self.high[U] - own[z])
                self.type[V] |= self.type[U]
        for U in reversed(range(1 << count)):  # The flats that a set has taken in may lead to more.
            self.type[U] = self.type[self.type[U]]
