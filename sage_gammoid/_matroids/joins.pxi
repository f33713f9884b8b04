# The cyclic flats of a matroid are the joins of its circuit closures. The connected ones are the joins of circuit
# closures that overlap, and they are often far fewer.


cdef list _all_joins(Closures matroid, part, int most, limit):
    """Return the cyclic flats within a component, with the loops, and their ranks. They may number at ``most``."""
    cdef int i, j, w, count, rank, words = matroid.words, top = matroid.rank(part)
    cdef vector[word] join = vector[word](words), elements = join
    cdef vector[int] ranks = [top]
    cdef Numbering flats = Numbering(words)
    cdef const word* Z
    loops = matroid.closure(0)
    matroid.read(part, elements.data())
    matroid.read(part | loops, join.data())
    flats.number(join.data())
    # Join each circuit closure with all that the earlier ones gave, unless they gave it too.
    for i in range(<int>matroid.caps.size()):
        Z, count = &matroid.sets[i * words], flats.count
        if flats.count >= most or not common(Z, elements.data(), words) or flats.number(Z) < count:
            continue
        ranks.push_back(matroid.caps[i])
        for j in range(count if matroid.caps[i] < top - 1 else 0):  # a hyperplane has nothing above it but the top
            if ranks[j] < top - 1 and flats.count < most and not inside(Z, flats.at(j), words):
                for w in range(words):
                    join[w] = flats.at(j)[w] | Z[w]
                spend(4 * matroid.sets.size())
                rank = matroid.closure_of(join.data(), join.data())
                if flats.number(join.data()) == <int>ranks.size():
                    ranks.push_back(rank)
    if flats.count >= most:
        raise PastLimit(f"it has more than the limit of {limit:,} cyclic flats")
    return [(loops, 0), *[(pack(flats.at(j), words), ranks[j]) for j in range(flats.count)]]


cdef class _ConnectedJoins:
    """The connected flats, found rank by rank."""

    cdef Closures matroid
    cdef Numbering flats
    cdef vector[vector[int]] of_rank

    def __init__(self, Closures matroid):
        self.matroid, self.flats = matroid, Numbering(matroid.words)
        self.of_rank.resize(matroid.r + 1)
        for i in range(matroid.caps.size()):
            self.add(&matroid.sets[i * matroid.words], matroid.caps[i])

    cdef int add(self, const word* flat, int rank) except -1:
        cdef int count = self.flats.count
        if self.flats.number(flat) == count:
            self.of_rank[rank].push_back(count)
            if count > MOST_FLATS_FOR_ALPHA:
                raise PastLimit(f"it has more than the limit of {MOST_FLATS_FOR_ALPHA:,} connected flats")
        return 0

    cdef int join_from(self, int k) except -1:
        """
        Join each flat of rank k with each circuit closure that overlaps it. Then rank k + 1 is complete.

        A join that contains one of rank k + 1 is left out, as it will be reached from that one.
        """
        cdef Closures matroid = self.matroid
        cdef int i, j, w, rank, words = matroid.words, loops = matroid.closure(0).bit_count()
        cdef vector[word] join = vector[word](words), flat, covered
        cdef const word* Z
        for j in range(<int>self.of_rank[k].size() if 0 < k < matroid.r else 0):
            flat.assign(self.flats.at(self.of_rank[k][j]), self.flats.at(self.of_rank[k][j]) + words)
            spend(matroid.sets.size())
            covered.assign(words, 0)  # what the joins of rank k + 1 add to the flat
            for i in range(<int>matroid.caps.size()):
                Z = &matroid.sets[i * words]
                if common(Z, covered.data(), words) or inside(Z, flat.data(), words):
                    continue
                if common(Z, flat.data(), words) > loops:
                    for w in range(words):
                        join[w] = flat[w] | Z[w]
                    spend(4 * matroid.sets.size())
                    rank = matroid.closure_of(join.data(), join.data())
                    self.add(join.data(), rank)
                    for w in range(words if rank == k + 1 else 0):
                        covered[w] |= join[w] & ~flat[w]
        return 0
