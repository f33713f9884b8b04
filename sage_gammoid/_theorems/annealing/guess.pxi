# A guess at a digraph, as equations on some hidden vertices, and how far it is from Hall's condition.
#
# Each element has one equation, which makes it a free point in the span of a few hidden vertices. The other equations,
# the *links*, are among the hidden vertices alone, and bring their rank down to that of the matroid. A set X of hidden
# vertices has rank at most |X| less the number of links inside it. It is a *violator* if the elements that it spans
# need more rank than that. With no violator, each independent set of the matroid is independent in the guess.

cdef enum:
    RANKS_KEPT = 16  # as a power of two


cdef struct Violator:
    word vertices
    int shortfall


@cython.final
cdef class Guess:
    """Equations 0 to n − 1 belong to the elements. At first all equations are empty."""

    cdef Bounds matroid
    cdef int n, r, hidden, count
    cdef word elements, links, vertices  # all the equations of elements, all the others, and all hidden vertices
    cdef word members[64]  # the hidden vertices of each equation
    cdef word through[64]  # the equations of each hidden vertex
    cdef readonly long work

    cdef vector[Violator] violators, found
    cdef int shortfall, allowance
    cdef vector[word] asked  # a cache of ranks, by a hash of the set
    cdef vector[int] answered

    def __init__(self, Bounds matroid, int hidden):
        self.matroid, self.n, self.r, self.hidden = matroid, matroid.n, matroid.r, hidden
        self.count = self.n + hidden - self.r
        if not 0 < self.r < hidden or self.count > 64:
            raise ValueError("the hidden vertices must be more than the rank, and the equations at most 64")
        self.elements, self.vertices = matroid.full, (<object>1 << hidden) - 1
        self.links = (<object>1 << self.count) - 1 - matroid.full
        self.asked.resize(1 << RANKS_KEPT)
        self.answered.resize(1 << RANKS_KEPT)

    def equations(self):
        """Return the equations as sets of vertices, with the hidden ones numbered from n."""
        return [(<object>self.members[i] << self.n) | (<word>(i < self.n) << i) for i in range(self.count)]

    cdef void put(self, int i, word members) noexcept:
        cdef word changed = self.members[i] ^ members
        self.members[i] = members
        while changed:
            self.through[first(changed)] ^= <word>1 << i
            changed &= changed - 1

    cdef word inside(self, word X) noexcept:
        """Return the equations that have no hidden vertex outside X."""
        cdef word outside = self.vertices & ~X, inside = self.elements | self.links
        while outside:
            inside &= ~self.through[first(outside)]
            outside &= outside - 1
        return inside

    cdef int shortfall_of(self, word X, word inside) noexcept:
        """Return the rank that X lacks. It does not count if some vertex is in just one equation, and so could go."""
        cdef word spanned = inside & self.elements
        cdef int rank = ones(X) - ones(inside & self.links)
        if rank >= self.r or ones(spanned) <= rank:
            return 0
        while X:
            if ones(self.through[first(X)] & inside) < 2:
                return 0
            X &= X - 1
        cdef size_t slot = (spanned * <word>0x9E3779B97F4A7C15ULL) >> (64 - RANKS_KEPT)
        if self.asked[slot] != spanned:
            self.asked[slot], self.answered[slot] = spanned, self.matroid.rank_of(&spanned)
            self.work += 4 * self.matroid.sets.size()
        return max(0, self.answered[slot] - rank)

    cdef bint search(self, word X, word undecided, word possible) noexcept:
        """
        Add to ``found`` the violators that consist of X and some undecided vertices. Fail once the allowance is spent.

        The ``possible`` equations are those that have no vertex which has been ruled out.
        """
        cdef word rest = undecided, equations
        cdef int v, weight, busiest = 0, most = -1
        self.work += 25 + 3 * ones(undecided)
        while rest:
            v, rest = first(rest), rest & (rest - 1)
            equations = self.through[v] & possible
            if not equations & (equations - 1):
                undecided, possible = undecided ^ (<word>1 << v), possible ^ equations
        if ones(X) - ones(possible & self.links) >= self.r or ones(possible) <= ones(X):
            return True
        rest = X
        while rest:
            equations, rest = self.through[first(rest)] & possible, rest & (rest - 1)
            if not equations & (equations - 1):
                return True
        if not undecided:
            weight = self.shortfall_of(X, possible)
            if weight:
                self.found.push_back(Violator(X, weight))
                self.allowance -= weight
            return self.allowance >= 0
        rest = undecided
        while rest:
            v, rest = first(rest), rest & (rest - 1)
            weight = ones(self.through[v] & possible) + 2 * ones(self.through[v] & possible & self.links)
            if weight > most:
                busiest, most = v, weight
        undecided ^= <word>1 << busiest
        return self.search(X, undecided, possible & ~self.through[busiest]) and self.search(
            X | (<word>1 << busiest), undecided, possible
        )

    cdef void find_violators(self) noexcept:
        self.found.clear()
        self.allowance = 1 << 30
        self.search(0, self.vertices, self.elements | self.links)
        self.violators, self.shortfall = self.found, (1 << 30) - self.allowance

    cdef bint move(self, int i, word members, int most_rise) noexcept:
        """Give an equation other members and say so, unless the total shortfall would rise by more than this."""
        cdef word before = self.members[i]
        cdef Violator violator
        self.allowance = self.shortfall + most_rise
        self.work += 5 + 2 * self.violators.size()
        for violator in self.violators:  # Leaving a violator is the only way to gain.
            if before & ~violator.vertices or not members & ~violator.vertices:
                self.allowance -= violator.shortfall
        if self.allowance < 0:
            return False
        self.put(i, members)
        self.found.clear()
        self.allowance = self.shortfall + most_rise
        for violator in self.violators:
            if members & ~violator.vertices:
                if not before & ~violator.vertices:
                    violator.shortfall = self.shortfall_of(violator.vertices, self.inside(violator.vertices))
                if violator.shortfall:
                    self.found.push_back(violator)
                    self.allowance -= violator.shortfall
        if self.allowance < 0 or not self.search(members, self.vertices & ~members, self.elements | self.links):
            self.put(i, before)
            return False
        self.violators.swap(self.found)
        self.shortfall += most_rise - self.allowance
        return True
