# Modular cuts, held by their minimal flats. No hyperplanes are listed, so the size of the matroid does not matter.
#
# A set of flats that is closed upward is a modular cut if with each modular pair it holds the intersection. It is
# enough to test the pairs (A ∨ C, B ∨ D), where A and B are minimal and C and D are cyclic flats; doc/mathematics.rst
# has the proof. Flats go by their numbers here.

cdef size_t MOST_PAIRS = 3_000_000  # of flats, about which anything is remembered


cdef struct SkewStep:
    # Two flats are skew over the third, which is the intersection of a modular pair above them.
    int A
    int B
    int Z


cdef inline long long pair_key(int A, int B) noexcept:
    return (<long long>min(A, B) << 32) | max(A, B)


@cython.final
cdef class ModularCuts:
    """The modular cuts that members of ``listed`` generate. ``cyclic`` must hold all cyclic flats of the matroid."""

    cdef Closures matroid
    cdef Numbering flats
    cdef int words, listed
    cdef vector[int] ranks, cyclic
    cdef vector[word] scratch
    cdef unordered_map[int, vector[int]] known_joins
    cdef unordered_map[int, vector[word]] known_above
    cdef unordered_map[long long, int] union_ranks
    cdef unordered_map[long long, vector[int]] known_meets
    # The cut in hand: its flats in the order of finding, which of them are still minimal, and how it got them.
    cdef vector[int] found
    cdef vector[char] minimal
    cdef vector[SkewStep] steps
    cdef double work, budget

    def __init__(self, Closures matroid not None, listed, cyclic, double budget):
        self.matroid, self.words, self.listed = matroid, matroid.words, len(listed)
        self.flats, self.budget = Numbering(self.words), budget
        self.scratch.resize(self.words)
        for flat in listed:
            matroid.read(flat, self.scratch.data())
            self.number()
        for flat in cyclic:
            matroid.read(flat, self.scratch.data())
            self.cyclic.push_back(self.number())

    cdef int spend(self, long work) except -1:
        self.work += work
        if self.work > self.budget:
            raise PastLimit(f"the modular cuts take more than the limit of {self.budget:,.0f} steps to work out")
        return spend(work)

    cdef int number(self) except -1:
        """Return the number of the flat in ``scratch``."""
        cdef int F = self.flats.number(self.scratch.data())
        if F == <int>self.ranks.size():
            self.ranks.push_back(self.matroid.rank_of(self.scratch.data()))
        return F

    cdef inline const word* at(self, int F) noexcept:
        return &self.flats.sets[F * self.words]

    cdef inline bint within(self, int F, int G) noexcept:
        return inside(self.at(F), self.at(G), self.words)

    cdef inline word* unite(self, int F, int G) noexcept:
        for w in range(self.words):
            self.scratch[w] = self.at(F)[w] | self.at(G)[w]
        return self.scratch.data()

    cdef inline word* intersect(self, int F, int G) noexcept:
        for w in range(self.words):
            self.scratch[w] = self.at(F)[w] & self.at(G)[w]
        return self.scratch.data()

    cdef int meet_bound(self, int A, int B) except -1:
        """Return r(A) + r(B) − r(A ∪ B)."""
        known = self.union_ranks.find(pair_key(A, B))
        if known != self.union_ranks.end():
            return self.ranks[A] + self.ranks[B] - dereference(known).second
        self.spend(self.matroid.sets.size())
        self.union_ranks[pair_key(A, B)] = self.matroid.rank_of(self.unite(A, B))
        return self.meet_bound(A, B)

    cdef vector[int] joins(self, int A, int avoided) except *:
        """Return the flats A ∨ C for the cyclic flats C, with A itself first, but for those that contain a flat."""
        cdef vector[int] joins
        cdef int C, F
        if not self.known_joins.count(A):
            self.spend(2 * self.cyclic.size() * self.matroid.sets.size())
            numbers = {A: None}
            for C in self.cyclic:
                if self.matroid.closure_of(self.unite(A, C), self.scratch.data()) < self.matroid.r:
                    numbers[self.number()] = None
            self.known_joins[A] = list(numbers)
        for F in self.known_joins[A]:
            if not self.within(avoided, F):
                joins.push_back(F)
        return joins

    cdef vector[int]* meets_above(self, int A, int B) except NULL:
        """Return intersections of modular pairs above A and B, which generate those of all such pairs."""
        known = self.known_meets.find(pair_key(A, B))
        if known != self.known_meets.end():
            return &dereference(known).second
        # A flat that contains both A and B meets the other of its pair in a flat that is in the cut already.
        cdef vector[int] firsts = self.joins(A, B), seconds = self.joins(B, A), meets
        cdef int F, G, Z, total
        for F in firsts:
            self.spend(100 + 3 * seconds.size())
            for G in seconds:
                total = self.ranks[F] + self.ranks[G]
                if common(self.at(F), self.at(G), self.words) + self.matroid.r < total:
                    continue
                self.intersect(F, G)
                for Z in meets:
                    if inside(self.at(Z), self.scratch.data(), self.words):
                        break
                else:
                    Z = self.number()
                    if self.ranks[Z] + self.matroid.r >= total:
                        if self.ranks[Z] + self.matroid.rank_of(self.unite(F, G)) == total:
                            meets.push_back(Z)
        self.known_meets[pair_key(A, B)] = meets
        return &self.known_meets[pair_key(A, B)]

    cdef bint take(self, int F) except -1:
        """Put a flat into the cut, and tell whether it is new there."""
        for i in range(self.found.size()):
            if self.minimal[i] and self.within(self.found[i], F):
                return False
        for i in range(self.found.size()):
            if self.minimal[i] and self.within(F, self.found[i]):
                self.minimal[i] = False
        self.found.push_back(F)
        self.minimal.push_back(True)
        return True

    cdef int test_directly(self, size_t i) except -1:
        """Take the intersection of one minimal flat with each earlier one with which it forms a modular pair."""
        cdef int A, B, Z, bound
        for j in range(i if self.minimal[i] else 0):
            if self.minimal[i] and self.minimal[j]:
                A, B = self.found[j], self.found[i]
                bound = self.meet_bound(A, B)
                if common(self.at(A), self.at(B), self.words) >= bound:
                    self.intersect(A, B)
                    Z = self.number()
                    if self.ranks[Z] == bound and self.take(Z):
                        self.steps.push_back(SkewStep(A, B, Z))
        return self.spend(20 * i)

    cdef int generate(self, vector[int]& generators) except -1:
        """Find the minimal flats of the least cut with these flats."""
        cdef size_t direct = 0, i = 1, j = 0
        cdef int F
        if self.flats.count > MOST_FLATS_IN_MODULAR_CUTS:
            raise PastLimit(f"the rank program met more than {MOST_FLATS_IN_MODULAR_CUTS:,} flats in closing its types")
        if self.union_ranks.size() > MOST_PAIRS:
            self.union_ranks.clear()
            self.known_meets.clear()
        self.found.clear()
        self.minimal.clear()
        self.steps.clear()
        for F in generators:
            if not 0 <= F < self.flats.count:
                raise IndexError("no flat has this number")
            self.take(F)
        # The minimal flats themselves are often modular pairs, which is cheap to see. So that test always goes first.
        while i < self.found.size():
            if direct < self.found.size():
                self.test_directly(direct)
                direct += 1
            elif j == i or not self.minimal[i]:
                i, j = i + 1, 0
            else:
                if self.minimal[j]:
                    for F in self.meets_above(self.found[j], self.found[i])[0]:
                        if self.take(F):
                            self.steps.push_back(SkewStep(self.found[j], self.found[i], F))
                j += 1
        return 0

    cdef const word* listed_above(self, int F) except NULL:
        cdef vector[word]* above = &self.known_above[F]
        if above.empty():
            above.resize(words_for(self.listed))
            for i in range(self.listed):
                if self.within(F, i):
                    put(above.data(), i)
        return above.data()

    def close(self, vector[int] generators):
        """
        Return ``(U, meet, high, minimal)`` for the least cut with these flats. A listed flat's number is its position.

        ``U`` holds the positions of the listed flats in the cut, and ``meet`` is their intersection. ``high`` is the
        least r(A) + r(B) − r(A ∪ B) over the cut, and ``minimal`` has the numbers of its minimal flats.
        """
        cdef vector[int] least
        cdef vector[word] U = vector[word](words_for(self.listed)), meet = vector[word](self.words, ~<word>0)
        cdef int A, B, high = self.matroid.r
        self.generate(generators)
        for i in range(self.found.size()):
            if self.minimal[i]:
                A = self.found[i]
                above = self.listed_above(A)
                for w in range(U.size()):
                    U[w] |= above[w]
                for w in range(meet.size()):
                    meet[w] &= self.at(A)[w]
                high = min(high, self.ranks[A])
                for B in least:
                    high = min(high, self.meet_bound(A, B))
                least.push_back(A)
        return pack(U.data(), U.size()), pack(meet.data(), self.words), high, tuple(least)

    def reasons(self, vector[int] generators):
        """Return (Skew) steps, each as three sets of elements, that lead in turn to the least cut with these flats."""
        self.generate(generators)
        return [tuple([pack(self.at(F), self.words) for F in (step.A, step.B, step.Z)]) for step in self.steps]
