# Modular cuts of a matroid on at most 64 elements, held by their minimal flats. No hyperplanes are listed.
#
# A set of flats that is closed upward is a modular cut if with each modular pair it holds the intersection. It is
# enough to test the pairs (A ∨ C, B ∨ D), where A and B are minimal and C and D are cyclic flats; doc/mathematics.rst
# has the proof.

ctypedef pair[word, int] Ranked  # a flat and its rank

cdef size_t MOST_REMEMBERED = 3_000_000  # ranks, joins and meets


@cython.final
cdef class ModularCuts:
    """The parts of ``listed`` in modular cuts. ``cyclic`` must hold all cyclic flats of the matroid."""

    cdef Closures matroid
    cdef word full
    cdef vector[word] listed, cyclic
    cdef unordered_map[word, int] known_ranks
    cdef unordered_map[word, vector[Ranked]] known_joins
    cdef unordered_map[word, unordered_map[word, vector[word]]] known_meets
    cdef size_t remembered
    cdef double work, budget
    # The cut in hand: its minimal flats in the order of finding, and the (Skew) steps that gave them. A flat that is no
    # longer minimal is replaced by the ground set, which is in every cut.
    cdef vector[word] found
    cdef list steps

    def __init__(self, Closures matroid not None, listed, cyclic, double budget):
        self.matroid, self.full, self.listed, self.cyclic, self.budget = matroid, matroid.full, listed, cyclic, budget

    cdef int spend(self, long work) except -1:
        self.work += work
        if self.work > self.budget:
            raise PastLimit(f"the modular cuts take more than the limit of {self.budget:,.0f} steps to work out")
        return spend(work)

    cdef int rank(self, word X) except -1:
        cdef int* known = &self.known_ranks[X]  # the rank plus one, or else zero
        if not known[0]:
            known[0] = 1 + self.matroid.rank_of(&X)
            self.remembered += 1
        return known[0] - 1

    cdef inline int meet_bound(self, word A, word B) except -1:
        return self.rank(A) + self.rank(B) - self.rank(A | B)

    cdef vector[Ranked] joins(self, word A, word avoided) except *:
        """Return A and the proper flats A ∨ C for the cyclic flats C, but for those that contain the avoided one."""
        cdef vector[Ranked] joins
        cdef word F
        if not self.known_joins.count(A):
            self.spend(2 * self.cyclic.size() * self.matroid.sets.size())
            ranks = {A: self.rank(A)}
            for C in self.cyclic:
                F = A | C
                rank = self.matroid.closure_of(&F, &F)
                ranks[F] = rank
            self.known_joins[A] = list(ranks.items())
            self.remembered += len(ranks)
        for join in self.known_joins[A]:
            if avoided & ~join.first:
                joins.push_back(join)
        return joins

    cdef vector[word]* meets_above(self, word A, word B) except NULL:
        """Return intersections of modular pairs above A and B, which generate those of all such pairs."""
        cdef vector[word] meets
        cdef word Z
        if not self.known_meets[A].count(B):
            # A flat that contains both A and B meets the other of its pair in a flat that is in the cut already.
            firsts, seconds = self.joins(A, B), self.joins(B, A)
            for F in firsts:
                self.spend(100 + 3 * seconds.size())
                for G in seconds:
                    Z, least = F.first & G.first, F.second + G.second - self.matroid.r
                    if ones(Z) >= least and not is_above_one(Z, meets) and self.rank(Z) >= least:
                        if self.rank(Z) + self.rank(F.first | G.first) == F.second + G.second:
                            meets.push_back(Z)
            self.known_meets[A][B] = meets
            self.remembered += 1 + meets.size()
        return &self.known_meets[A][B]

    cdef bint take(self, word F) except -1:
        """Put a flat into the cut, and tell whether it is new there."""
        if is_above_one(F, self.found):
            return False
        for i in range(self.found.size()):
            if not F & ~self.found[i]:
                self.found[i] = self.full
        self.found.push_back(F)
        return True

    cdef int test_pair(self, word A, word B, bint with_joins) except -1:
        """Take the intersection of two flats if they are a modular pair, or those of the modular pairs above them."""
        if A == self.full or B == self.full:
            return 0
        if with_joins:
            for Z in self.meets_above(min(A, B), max(A, B))[0]:
                if self.take(Z):
                    self.steps.append((A, B, Z))
        elif self.meet_bound(A, B) == self.rank(A & B) and self.take(A & B):
            self.steps.append((A, B, A & B))
        return self.spend(20)

    def reasons(self, vector[word] generators):
        """Find the least cut with these flats. Return (Skew) steps that lead to it in turn, each as three flats."""
        cdef size_t directly = 0, fully = 0, j
        if self.remembered > MOST_REMEMBERED:
            self.known_ranks.clear()
            self.known_joins.clear()
            self.known_meets.clear()
            self.remembered = 0
        self.found.clear()
        self.steps = []
        for F in generators:
            self.take(F)
        # Each flat is paired with those before it. They are often modular pairs themselves, which is cheap to see.
        while fully < self.found.size():
            while directly < self.found.size():
                for j in range(directly):
                    self.test_pair(self.found[j], self.found[directly], False)
                directly += 1
            for j in range(fully):
                self.test_pair(self.found[j], self.found[fully], True)
            fully += 1
        return self.steps

    def close(self, generators):
        """
        Return ``(U, meet, high, minimal)`` for the least cut with these flats.

        ``U`` holds the positions of the listed flats in the cut, and ``meet`` is their intersection. ``high`` is the
        least r(A) + r(B) − r(A ∪ B) over the cut, and ``minimal`` has its minimal flats but for the ground set.
        """
        cdef vector[word] minimal, U = vector[word](words_for(self.listed.size()))
        cdef word meet = self.full
        cdef int high = self.matroid.r
        self.reasons(generators)
        for A in self.found:
            if A != self.full:
                meet &= A
                minimal.push_back(A)
                for B in minimal:
                    high = min(high, self.meet_bound(A, B))
        for i in range(self.listed.size()):
            if is_above_one(self.listed[i], minimal) or self.listed[i] == self.full:
                put(U.data(), i)
        return pack(U.data(), U.size()), meet, high, minimal


cdef inline bint is_above_one(word F, vector[word]& flats) noexcept:
    for G in flats:
        if not G & ~F:
            return True
    return False
