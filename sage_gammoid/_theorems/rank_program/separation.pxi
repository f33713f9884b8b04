# Separation: find the (Hall) rows that a point violates, by maximum flows that start from the flow for the last basis.

cdef size_t SHORT_ROW = 10  # generators
cdef double EXACT = 2.0 ** 40  # A double holds every whole number up to 2^53, so sums of numbers this small are exact.


@cython.final
cdef class Separator:
    """
    The types that are in use, a point on them, and the transportation problem that (Hall) sets for each basis.

    Nodes 0 to n − 1 are the elements, and node n + i is the i-th type on which x is not zero. The *sources* are the
    types with x > 0. Each may send to its elements outside the basis, and to the types above it that have x < 0.

    The matroid has ``n``, ``full``, ``rank`` and ``extend``. One that is held by bounds is asked in compiled code.
    """

    cdef object matroid
    cdef Bounds bounds
    cdef int n, r, words, type_words, nodes
    cdef word state  # of a generator of pseudo-random numbers, which only chooses where to look
    # The types, their sets of elements, and their positions by how many flats they lack.
    cdef list types
    cdef vector[word] flats, meets
    cdef vector[vector[int]] levels
    # The positions of the types on which x is not zero, and its values there.
    cdef vector[int] support
    cdef vector[double] x
    # The network and its flow.
    cdef vector[word] basis, everything
    cdef vector[int] sources, reached
    cdef vector[char] visited
    cdef vector[vector[int]] sinks_of, sources_of, above
    cdef vector[double] spare
    cdef vector[vector[double]] flow  # into each sink, from each source
    # A family of sources: how many of them lie below each node, the sum of x above them, and their elements.
    cdef vector[int] count
    cdef double mass
    cdef vector[word] elements
    cdef dict rows

    def __init__(self, matroid, int flat_count):
        self.matroid, self.bounds = matroid, matroid if isinstance(matroid, Bounds) else None
        self.n, self.r, self.state, self.types = matroid.n, matroid.rank(matroid.full), 1, []
        self.words, self.type_words = words_for(self.n), words_for(flat_count)
        self.levels.resize(flat_count + 1)
        self.basis = self.everything = vector[word](self.words)
        unpack(matroid.full, self.everything.data(), self.words)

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
                value = common(&self.meets[u * self.words], self.everything.data(), self.words) - rho[u]
                spend(self.support.size())
                for i in range(self.support.size()):
                    if self.within(u, self.support[i]):
                        value -= self.x[i]
                if fabs(value) > ZERO:
                    self.support.push_back(u)
                    self.x.push_back(value)
                    total += fabs(value)
        # At a whole point, every number in these sums and in the flows is whole, and no larger than n + Σ|x|.
        if not total < EXACT:
            raise PastLimit("the numbers in the rank program grew too large for its flows to be exact")
        return {self.types[self.support[i]]: self.x[i] for i in range(self.support.size())}

    # Flows.

    cdef int build_network(self) except -1:
        cdef int n = self.n, i, j, types = self.support.size()
        if types > MOST_TYPES_IN_A_FLOW:
            raise PastLimit(f"a point of the rank program is not zero on more than {MOST_TYPES_IN_A_FLOW:,} types")
        self.nodes, self.rows = n + types, {}
        self.sources.clear()
        self.sinks_of = self.sources_of = self.above = vector[vector[int]](self.nodes)
        self.spare.assign(self.nodes, 1)
        self.flow.assign(self.nodes, vector[double](self.nodes))
        for i in range(types):
            spend(types)
            self.spare[n + i] = fabs(self.x[i])
            if self.x[i] > 0:
                self.sources.push_back(n + i)
                for j in range(types):
                    if self.within(self.support[i], self.support[j]):
                        self.above[n + i].push_back(n + j)
                        if self.x[j] < 0:
                            self.sinks_of[n + i].push_back(n + j)
                for j in range(n):
                    if has(&self.meets[self.support[i] * self.words], j):
                        self.sinks_of[n + i].push_back(j)
                for j in self.sinks_of[n + i]:
                    self.sources_of[j].push_back(n + i)
        return 0

    cdef double push(self, int source, double amount) except -1:
        """Send up to this much along a path that avoids the ``visited`` nodes, and return how much went."""
        cdef int sink, other
        self.visited[source] = True
        self.reached.push_back(source)
        spend(self.nodes)
        for sink in self.sinks_of[source]:
            if self.spare[sink] > ZERO and not self.visited[sink]:
                amount = min(amount, self.spare[sink])
                self.spare[sink] -= amount
                self.flow[sink][source] += amount
                return amount
        for sink in self.sinks_of[source]:
            if not self.visited[sink]:
                self.visited[sink] = True
                for other in self.sources_of[sink]:
                    if self.flow[sink][other] > ZERO and not self.visited[other]:
                        if sent := self.push(other, min(amount, self.flow[sink][other])):
                            self.flow[sink][other] -= sent
                            self.flow[sink][source] += sent
                            return sent
        return 0

    cdef int try_basis(self) except -1:
        """Move the flow off the ``basis``. Note a row for each source that cannot send all, and count those."""
        cdef int e, source, failures = 0
        cdef vector[char] blocked = vector[char](self.nodes)
        for e in range(self.n):
            blocked[e] = has(self.basis.data(), e)
            if blocked[e] and self.spare[e] != 1:
                self.spare[e] = 1
                for source in self.sources_of[e]:
                    self.spare[source] += self.flow[e][source]
                    self.flow[e][source] = 0
        for source in self.sources:
            while self.spare[source] > ZERO:
                self.visited = blocked
                self.reached.clear()
                if not (sent := self.push(source, self.spare[source])):
                    failures += 1
                    self.note_row(self.reached)  # which is a minimum cut
                    break
                self.spare[source] -= sent
        return failures

    # Families of sources.

    cdef void weigh(self, int source, int step) noexcept:
        """Add a source to the family, or with the step −1 take it out."""
        for node in self.above[source]:
            if self.count[node] == (step < 0):
                self.mass += step * self.x[node - self.n]
            self.count[node] += step
        for node in self.sinks_of[source]:
            if node < self.n:
                if self.count[node] == (step < 0):
                    self.elements[node >> 6] ^= <word>1 << (node & 63)
                self.count[node] += step

    cdef void weigh_nothing(self) noexcept:
        self.count.assign(self.nodes, 0)
        self.elements.assign(self.words, 0)
        self.mass = 0

    cdef bint is_violated(self, int rank=-1) except -1:
        """Tell whether the family's sum of x exceeds the nullity of its elements, whose rank may be given."""
        cdef const word* X = self.elements.data()
        if rank < 0:
            rank = self.matroid.rank(pack(X, self.words)) if self.bounds is None else self.bounds.rank_of(X)
        return self.mass - common(X, X, self.words) + rank >= VIOLATED

    cdef int note_row(self, vector[int] family) except -1:
        """Shrink the family while it stays violated, since a row with k generators may bring 2^k new types."""
        cdef int i, before = 0
        self.weigh_nothing()
        for source in family:
            self.weigh(source, 1)
        if not self.is_violated():
            return 0
        while before != <int>family.size():
            before = family.size()
            spend(before * self.nodes)
            for i in reversed(range(before)):
                self.weigh(family[i], -1)
                if self.is_violated():
                    family.erase(family.begin() + i)
                else:
                    self.weigh(family[i], 1)
        self.rows[tuple([self.types[u] for u in sorted([self.support[source - self.n] for source in family])])] = None
        return 0

    # Choosing bases, which should have many elements inside a union of overlapping sources.

    cdef int grow(self, const word* X) except -1:
        """Add elements of ``X`` to ``basis`` while that stays independent, and return its size."""
        cdef word* basis = self.basis.data()
        if self.bounds is not None:
            spend(self.bounds.sets.size())
            return self.bounds.grow(basis, X)
        if common(basis, basis, self.words) < self.r:
            unpack(self.matroid.extend(pack(basis, self.words), pack(X, self.words)), basis, self.words)
        return common(basis, basis, self.words)

    cdef inline int below(self, int bound) noexcept:
        self.state = self.state * <word>6364136223846793005ULL + <word>1442695040888963407ULL
        return (self.state >> 33) % bound

    cdef int near_source(self, int tries) except -2:
        """Of some sources outside the family, return the one that brings fewest vertices for its equations, or −1."""
        cdef int source, i, best = -1, total = self.sources.size(), start = self.below(total)
        cdef double distance, least = 0
        for i in range(min(tries, total)):
            source = self.sources[(start + i) % total if tries >= total else self.below(total)]
            if not self.count[source]:
                distance = 0
                for node in self.sinks_of[source]:
                    distance += node < self.n and not self.count[node]
                for node in self.above[source]:
                    if not self.count[node]:
                        distance -= self.x[node - self.n]
                spend(self.sinks_of[source].size() + self.above[source].size())
                if best < 0 or distance < least:
                    best, least = source, distance
        return best

    cdef int grow_family(self, int source, int tries) except -1:
        """
        Join one near source after another, and let the ``basis`` grow with their union.

        If the family itself comes to violate its row, note that. Such rows are short, which a flow's need not be.
        """
        cdef int rank = 0
        cdef vector[int] family
        self.weigh_nothing()
        self.basis.assign(self.words, 0)
        while source >= 0 and (rank < self.r or family.size() < SHORT_ROW):
            family.push_back(source)
            self.weigh(source, 1)
            if rank < self.r:
                rank = self.grow(self.elements.data())
            if self.is_violated(rank):
                self.note_row(family)
                break
            source = self.near_source(tries)
        return self.grow(self.everything.data())

    def violated_rows(self, Py_ssize_t wanted, int samples, bint thorough):
        """
        Return rows that the last point violates, each as its least types, from a sample of bases. It may miss some.

        To be ``thorough``, first grow a family from each source, always by the nearest of all the others.
        """
        cdef Py_ssize_t failures = 0
        self.build_network()
        cdef int total = self.sources.size()
        for source in self.sources:
            if thorough and len(self.rows) < wanted:
                self.grow_family(source, total)
        for _ in range(min(samples, 3 * total * total)):  # few sources have few families
            if self.rows and failures >= wanted:
                break
            self.grow_family(self.sources[self.below(total)], 1 + self.below(12))
            failures += self.try_basis()
        return list(self.rows)

    def rows_at(self, *bases):
        """Return a few violated rows that these bases show, if they show any."""
        self.build_network()
        for basis in bases:
            unpack(basis, self.basis.data(), self.words)
            if self.try_basis() and len(self.rows) >= ROWS_IN_A_ROUND:
                break
        return list(self.rows)
