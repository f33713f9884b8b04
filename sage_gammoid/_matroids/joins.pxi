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


def _connected_joins(Closures matroid):
    """
    Yield the connected flats with their ranks, rank by rank.

    Once each flat of rank k has been joined with each circuit closure that overlaps it, rank k + 1 is complete. A join
    that contains one of rank k + 1 is left out, as it will be reached from that one.
    """
    cdef int i, j, k, w, rank, count, words = matroid.words, loops = matroid.closure(0).bit_count()
    cdef vector[word] join = vector[word](words), flat, covered
    cdef vector[vector[int]] of_rank = vector[vector[int]](matroid.r + 1)
    cdef Numbering flats = Numbering(words)
    cdef const word* Z
    for i in range(<int>matroid.caps.size()):
        of_rank[matroid.caps[i]].push_back(flats.number(&matroid.sets[i * words]))
    for k in range(matroid.r + 1):
        yield from [(pack(flats.at(j), words), k) for j in of_rank[k]]
        for j in range(<int>of_rank[k].size() if 0 < k < matroid.r else 0):
            flat.assign(flats.at(of_rank[k][j]), flats.at(of_rank[k][j]) + words)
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
                    rank, count = matroid.closure_of(join.data(), join.data()), flats.count
                    if flats.number(join.data()) == count:
                        of_rank[rank].push_back(count)
                    for w in range(words if rank == k + 1 else 0):
                        covered[w] |= join[w] & ~flat[w]
            if flats.count > MOST_FLATS_FOR_ALPHA:
                raise PastLimit(f"it has more than the limit of {MOST_FLATS_FOR_ALPHA:,} connected flats")
