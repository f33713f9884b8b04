# Separation: find the (Hall) rows that a point violates, by growing families of types that overlap.

cdef size_t LARGEST_FAMILY = 20  # that is grown; only the exact test finds a row with more generators
cdef double EXACT = 2.0 ** 40  # A double holds every whole number up to 2^53, so sums of numbers this small are exact.


@cython.final
cdef class Separator:
    """
    The types that are in use, and a point on them. The *sources* are the types with x > 0.

    A violated row stays violated without its least types that are not sources, so only families of sources are tried.

    The matroid has ``n``, ``full`` and ``rank``. One that is held by bounds is asked in compiled code.
    """

    cdef object rank
    cdef Bounds bounds
    cdef int r, words, type_words
    cdef word state  # of a generator of pseudo-random numbers, which only chooses where to look
    # The types, their sets of elements, and their positions by how many flats they lack.
    cdef list types
    cdef vector[word] flats, meets
    cdef vector[vector[int]] levels
    # The positions of the types on which x is not zero, and its values there. From here on, a type goes by its place in
    # these lists. Each source has the types that contain it.
    cdef vector[int] support, sources
    cdef vector[double] x
    cdef vector[vector[int]] above
    # A family of sources: which types contain one of them, the sum of x on those, and their elements.
    cdef vector[char] is_covered
    cdef double mass
    cdef vector[word] elements
    cdef dict rows
    cdef readonly long work  # in growing families from the last point

    def __init__(self, matroid, int flat_count):
        self.rank, self.bounds = matroid.rank, matroid if isinstance(matroid, Bounds) else None
        self.r, self.state, self.types = matroid.rank(matroid.full), 1, []
        self.words, self.type_words = words_for(matroid.n), words_for(flat_count)
        self.levels.resize(flat_count + 1)

    def add(self, U, meet):
        """Add a type, whose flats have the intersection ``meet``."""
        cdef size_t u = len(self.types)
        self.flats.resize((u + 1) * self.type_words)
        self.meets.resize((u + 1) * self.words)
        unpack(U, &self.flats[u * self.type_words], self.type_words)
        unpack(meet, &self.meets[u * self.words], self.words)
        self.levels.at(self.levels.size() - 1 - U.bit_count()).push_back(u)
        self.types.append(U)

    cdef inline bint within(self, int u, int w) noexcept:
        return inside(&self.flats[u * self.type_words], &self.flats[w * self.type_words], self.type_words)

    def invert(self, vector[double] rho):
        """Take ρ on the types in the order of adding. Find x by (def), and return ``{U: x(U)}`` where it is not 0."""
        cdef int u
        cdef double value, total = 0
        if rho.size() != len(self.types):
            raise ValueError("ρ needs one value for each type")
        self.support.clear()
        self.x.clear()
        for level in range(self.levels.size()):
            for u in self.levels[level]:
                meet = &self.meets[u * self.words]
                value = common(meet, meet, self.words) - rho[u]
                spend(self.support.size())
                for i in range(self.support.size()):
                    if self.within(u, self.support[i]):
                        value -= self.x[i]
                if fabs(value) > ZERO:
                    self.support.push_back(u)
                    self.x.push_back(value)
                    total += fabs(value)
        # At a whole point, every number in these sums is whole, and no larger than n + Σ|x|.
        if not total < EXACT:
            raise PastLimit("the numbers in the rank program grew too large to be added up exactly")
        self.find_sources()
        return {self.types[self.support[i]]: self.x[i] for i in range(self.support.size())}

    cdef int find_sources(self) except -1:
        cdef int i, j, types = self.support.size()
        if types > MOST_TYPES_IN_A_POINT:
            raise PastLimit(f"a point of the rank program is not zero on more than {MOST_TYPES_IN_A_POINT:,} types")
        self.rows, self.work = {}, 0
        self.sources.clear()
        self.above.assign(types, vector[int]())
        for i in range(types):
            if self.x[i] > 0:
                spend(types)
                self.sources.push_back(i)
                for j in range(i + 1):
                    if self.within(self.support[i], self.support[j]):
                        self.above[i].push_back(j)
        return 0

    # Families of sources.

    cdef void weigh(self, vector[int]& family) noexcept:
        """Take this family in hand."""
        self.is_covered.assign(self.support.size(), False)
        self.elements.assign(self.words, 0)
        self.mass = 0
        for source in family:
            self.join(source)

    cdef void join(self, int source) noexcept:
        for j in self.above[source]:
            self.mass += self.x[j] * (not self.is_covered[j])
            self.is_covered[j] = True
        for w in range(self.elements.size()):
            self.elements[w] |= self.meets[self.support[source] * self.words + w]

    cdef bint is_violated(self) except -1:
        """Tell whether the family's sum of x exceeds the nullity of its elements."""
        cdef const word* X = self.elements.data()
        cdef int size = common(X, X, self.words)
        if self.mass - size + self.r < VIOLATED:
            return False
        cdef int rank = self.rank(pack(X, self.words)) if self.bounds is None else self.bounds.rank_of(X)
        return self.mass - size + rank >= VIOLATED

    cdef int note_row(self, vector[int] family) except -1:
        """Shrink the family while it stays violated, since a row with k generators may bring 2^k new types."""
        cdef vector[int] fewer
        for i in reversed(range(family.size())):
            spend(family.size() * self.support.size() // 8)
            fewer = family
            fewer.erase(fewer.begin() + i)
            self.weigh(fewer)
            if self.is_violated():
                family = fewer
        self.rows[tuple([self.types[u] for u in sorted([self.support[source] for source in family])])] = None
        return 0

    cdef inline int below(self, int bound) noexcept:
        self.state = self.state * <word>6364136223846793005ULL + <word>1442695040888963407ULL
        return (self.state >> 33) % bound

    cdef int near_source(self, int tries) except -2:
        """Of some sources outside the family, return the one that brings fewest vertices for its equations, or −1."""
        cdef int source, i, best = -1, total = self.sources.size(), start = self.below(total)
        cdef double distance, least = 0
        spend(tries * self.support.size() // 8)
        for i in range(min(tries, total)):
            source = self.sources[(start + i) % total if tries >= total else self.below(total)]
            if not self.is_covered[source]:
                meet = &self.meets[self.support[source] * self.words]
                distance = common(meet, meet, self.words) - common(meet, self.elements.data(), self.words)
                for j in self.above[source]:
                    distance -= self.x[j] * (not self.is_covered[j])
                if best < 0 or distance < least:
                    best, least = source, distance
        return best

    cdef bint grow_family(self, int source, int tries) except -1:
        """Join one near source after another. If the family comes to violate its row, note that and say so."""
        cdef vector[int] family
        self.weigh(family)
        while source >= 0 and family.size() < LARGEST_FAMILY:
            self.work += 250
            family.push_back(source)
            self.join(source)
            if self.is_violated():
                self.note_row(family)
                return True
            source = self.near_source(tries)
        return False

    def violated_rows(self, Py_ssize_t wanted, int samples, bint thorough):
        """
        Return rows that the last point violates, each as its least types, from a sample of families. It may miss some.

        To be ``thorough``, first grow a family from each source, always by the nearest of all the others.
        """
        cdef int total = self.sources.size(), found = 0
        for source in self.sources:
            if thorough and len(self.rows) < wanted:
                self.grow_family(source, total)
        for _ in range(min(samples, 3 * total * total)):  # few sources have few families
            if found < wanted:
                found += self.grow_family(self.sources[self.below(total)], 1 + self.below(12))
        return list(self.rows)

    def rows_among(self, types):
        """Return a row with as few of these types as it needs, if the last point violates that of them all."""
        cdef vector[int] family = [source for source in self.sources if self.types[self.support[source]] in types]
        self.weigh(family)
        if self.is_violated():
            self.note_row(family)
        return list(self.rows)
