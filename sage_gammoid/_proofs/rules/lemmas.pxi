# Check a refutation on a rank table, and keep what it proves about other matroids.
#
# Let the matroid be a restriction of a strict gammoid S of the same rank, and take some sets Z₀, Z₁, ... of its
# elements. For a bit mask J of their positions, let E(J) be the intersection of those sets, W(J) that of their closures
# in S, and ρ(J) the rank of W(J). For J = 0 these are the whole matroid, S, and their rank. The check uses four rules.
#
# 1. r(E(J)) ≤ ρ(J), and ρ(J + i) ≤ ρ(J).
# 2. ρ(J + i) ≤ ρ(J) + r(Zᵢ) − r(E(J) ∪ Zᵢ), by submodularity.
# 3. If ρ(J) ≤ r(E(J)), then E(J) spans W(J). So W(J) lies in the closure of each Zᵢ that contains E(J).
# 4. (Union) on W(J₁), ..., W(Jₖ), whose union has at least the rank of E(J₁) ∪ ... ∪ E(Jₖ).
#
# These need only *facts* of two kinds: that the ground set or a Zᵢ has at most some rank, and that another set has at
# least some rank. So a refutation proves a *lemma*: no matroid that meets the facts which were used is a gammoid.

ctypedef unsigned char byte
ctypedef long long big

cdef extern from *:
    int lowest "__builtin_ctz"(unsigned int) nogil

cdef enum:
    MOST_ELEMENTS = 20
    MOST_SETS = 16
    MOST_DEPTH = 500
    # With these three, no sum reaches 2^62.
    MOST_IN_A_ROW = 24
    MOST_ROWS = 1 << 9
    MOST_MULTIPLIER = 1 << 24
    MOST_FACTS = 30_000_000  # that are kept, at four bytes each


# A fact is one number. It says that the set in its low bits has at most, or else at least, the rank in its high bits.
cdef enum:
    SET = (1 << MOST_ELEMENTS) - 1
    AT_MOST = 1 << MOST_ELEMENTS
    RANK = MOST_ELEMENTS + 1


cdef inline bint _meets(const byte* ranks, int fact) noexcept:
    return ranks[fact & SET] <= (fact >> RANK) if fact & AT_MOST else ranks[fact & SET] >= (fact >> RANK)


cdef class Deduction:
    """What the four rules give for these ``sets``, each a bit mask, in the matroid with this table of ``ranks``."""

    cdef bytes ranks
    cdef vector[int] facts  # those that have been used, with the upper bounds first, from the last set back
    cdef vector[byte] is_noted  # for each set of elements, whether its lower bound is among them
    cdef vector[int] low, high  # for each J, bounds on ρ(J)
    cdef vector[int] same  # and a mask that contains J and has the same W
    cdef vector[int] meet  # E(J)
    cdef vector[int] types  # the masks that are their own `same`, in decreasing order
    cdef vector[big] in_row, in_sum  # the coefficient of each ρ(J)

    def __init__(self, bytes ranks not None, vector[int] sets):
        cdef const byte* rank = ranks
        cdef int full = len(ranks) - 1, count = sets.size(), J, rest, i, less, bound, high, same, union_
        require(0 <= full <= SET and not full & (full + 1), "the ranks are not a table")
        require(count <= MOST_SETS and all([0 <= Z <= full for Z in sets]), "the sets are too many, or not sets")
        self.ranks = ranks
        self.is_noted.resize(full + 1)
        for i in reversed(range(count)):
            self.facts.push_back(sets[i] | AT_MOST | (rank[sets[i]] << RANK))
        self.facts.push_back(full | AT_MOST | (rank[full] << RANK))
        self.meet.assign(1 << count, full)
        self.low.assign(1 << count, self._at_least(full))
        self.high.assign(1 << count, rank[full])
        self.same.resize(1 << count)
        self.in_row.resize(1 << count)
        self.in_sum.resize(1 << count)
        for J in range(1, 1 << count):
            high, same, rest, union_ = rank[full], J, J, 0
            while rest:
                i, less = lowest(rest), J ^ (rest & -rest)
                same |= self.same[less]
                bound = self.high[less] + rank[sets[i]] - rank[self.meet[less] | sets[i]]
                if self.high[less] <= min(high, bound):  # rule 1, which needs no fact
                    high, union_ = self.high[less], 0
                elif bound < high:  # rule 2
                    high, union_ = bound, self.meet[less] | sets[i]
                rest &= rest - 1
            self._at_least(union_)
            self.meet[J] = self.meet[J & (J - 1)] & sets[lowest(J)]
            self.low[J] = self._at_least(self.meet[J])
            if high <= self.low[J]:  # rule 3
                for i in range(count):
                    same |= (not self.meet[J] & ~sets[i]) << i
            self.high[J], self.same[J] = high, same
        for J in reversed(range(1 << count)):
            self.same[J] = self.same[self.same[J]]
            if self.same[J] == J:
                self.types.push_back(J)

    cdef inline int _at_least(self, int X) except -1:
        """Return the rank of a set, for use as a lower bound."""
        cdef int rank = (<const byte*>self.ranks)[X]
        if rank and not self.is_noted[X]:
            self.is_noted[X] = True
            self.facts.push_back(X | (rank << RANK))
        return rank

    cdef inline int _named(self, size_t J) except -1:
        if J >= self.same.size():
            raise Invalid("the refutation names a set that does not exist")
        return self.same[J]

    cpdef bint refutes(self, dict leaves, tuple path=()) except -1:
        """
        Tell whether the leaves refute the case ``path``, to which the bounds have been narrowed.

        A leaf is named by a tuple of cases ``(J, bound, whether ρ(J) is above it)``, and the leaves must cover all
        cases. Each gives a multiplier to some tuples ``(J₁, ..., Jₖ)``, which are uses of rule 4. Leaves that are
        malformed raise an exception, after which this object is of no use.
        """
        cdef int J, bound, low, high
        if path in leaves:
            return self._adds_up(leaves[path])
        tick()
        below = [leaf for leaf in leaves if leaf[: len(path)] == path]
        if not below:
            return False
        # A rank is an integer, so it is at most the bound or above it.
        name, bound, _ = below[0][len(path)]
        require(len(path) < MOST_DEPTH and 0 <= bound <= MOST_ELEMENTS, "a split is too deep, or its bound is no rank")
        J = self._named(name)
        low, high = self.low[J], self.high[J]
        self.high[J] = min(high, bound)
        cdef bint refuted = self.refutes(leaves, (*path, (name, bound, False)))
        self.low[J], self.high[J] = max(low, bound + 1), high
        refuted = refuted and self.refutes(leaves, (*path, (name, bound, True)))
        self.low[J] = low
        return refuted

    cdef bint _adds_up(self, dict rows) except -1:
        """Tell whether this sum of uses of rule 4 demands more than the bounds allow."""
        cdef big multiplier, demanded = 0, allowed = 0
        cdef tuple members
        cdef int J, K, union_
        for members, multiplier in rows.items():
            if not 0 <= multiplier <= MOST_MULTIPLIER or len(members) > MOST_IN_A_ROW or len(rows) > MOST_ROWS:
                raise Invalid("a multiplier is negative, or a sum is too large")
            union_ = 0
            for member in members:
                # A new member adds itself, and takes away its intersection with the union so far. That only changes
                # the coefficients of types which this loop has passed.
                J = self._named(member)
                union_ |= self.meet[J]
                for K in self.types:
                    self.in_row[self.same[K | J]] -= self.in_row[K]
                self.in_row[J] += 1
            demanded += multiplier * self._at_least(union_)
            for K in self.types:
                self.in_sum[K] += multiplier * self.in_row[K]
                self.in_row[K] = 0
        for J in self.types:
            allowed += self.in_sum[J] * (self.high[J] if self.in_sum[J] > 0 else self.low[J])
            self.in_sum[J] = 0
        return demanded > allowed


cdef class Lemmas:
    """The lemmas that have been proved about matroids on ``size`` elements."""

    cdef int size
    # The lemmas are filed by their first fact. In a file, each is its number of further facts and then those.
    cdef dict file_of
    cdef vector[int] headings
    cdef vector[vector[int]] files
    cdef size_t kept

    def __init__(self, int size):
        require(0 <= size <= MOST_ELEMENTS, "a table cannot have that many elements")
        self.size, self.file_of = size, {}

    def prove(self, bytes ranks not None, sets, dict leaves not None):
        """Tell whether the leaves refute that the matroid is a gammoid. If they do, keep their lemma."""
        require(len(ranks) == 1 << self.size, "the table has another number of elements")
        cdef Deduction lemma = Deduction(ranks, sets)
        if not lemma.refutes(leaves):
            return False
        cdef size_t k = self.file_of.setdefault(lemma.facts[0], self.files.size())
        if k == self.files.size():
            self.headings.push_back(lemma.facts[0])
            self.files.resize(k + 1)
        if self.kept < MOST_FACTS:
            self.files[k].push_back(lemma.facts.size() - 1)
            self.files[k].insert(self.files[k].end(), lemma.facts.begin() + 1, lemma.facts.end())
            self.kept += lemma.facts.size()
        return True

    def cover(self, bytes ranks not None):
        """Tell whether the matroid meets all the facts of some lemma, so that it is not a gammoid."""
        if len(ranks) != 1 << self.size:
            raise Invalid("the table has another number of elements")
        cdef const byte* rank = ranks
        cdef const int* fact
        cdef const int* last
        cdef const int* end
        cdef size_t k
        for k in range(self.files.size()):
            if _meets(rank, self.headings[k]):
                fact, end = self.files[k].data(), self.files[k].data() + self.files[k].size()
                while fact < end:
                    last = fact + fact[0]
                    while fact < last and _meets(rank, fact[1]):
                        fact += 1
                    if fact == last:
                        return True
                    fact = last + 1
        return False
