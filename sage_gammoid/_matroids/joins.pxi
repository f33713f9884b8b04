# The cyclic flats of a matroid are the joins of its circuit closures. The connected ones are the joins of circuit
# closures that overlap, and they are often far fewer.


def _joins(Closures matroid, parts, bint connected, int most, limit):
    """
    Yield the cyclic flats within some components, or only the ``connected`` ones, with their ranks, in order of rank.

    Each includes the loops, which are not yielded themselves. At ``most`` of them, raise `PastLimit` and name
    the ``limit``. Unless ``connected`` is set, there must be only one component.

    Once each flat of rank k has been joined with each circuit closure, rank k + 1 is complete. A join that contains one
    of rank k + 1 is left out, as it will be reached from that one. Above a hyperplane there is only the component.
    """
    loops, within = matroid.closure(0), sum(parts)
    cdef int i, j, k, w, rank, count, words = matroid.words, top = matroid.rank(within)
    cdef int apart = loops.bit_count() if connected else -1  # sets with so many common elements are not joined
    cdef Bounds closures = Bounds(matroid.n, [bound for bound in matroid.bounds() if bound[0] & within])
    cdef vector[word] join = vector[word](words), flat, covered
    cdef vector[vector[int]] of_rank = vector[vector[int]](matroid.r + 1)
    cdef Numbering flats = Numbering(words)
    cdef const word* Z
    for given, rank in dict(closures.bounds() + [(part | loops, matroid.rank(part)) for part in parts]).items():
        unpack(given, join.data(), words)
        of_rank[rank].push_back(flats.number(join.data()))
    for k in range(top + 1):
        yield from [(pack(flats.at(j), words), k) for j in of_rank[k]]
        for j in list(of_rank[k]):
            if flats.count >= most:
                raise PastLimit(f"it has more than the limit of {limit}")
            flat.assign(flats.at(j), flats.at(j) + words)
            covered.assign(words, 0)  # what the joins of rank k + 1 add to the flat
            spend(closures.sets.size())
            for i in range(<int>closures.caps.size() if k < top - 1 else 0):
                Z = &closures.sets[i * words]
                if common(Z, covered.data(), words) or inside(Z, flat.data(), words):
                    continue
                if common(Z, flat.data(), words) > apart:
                    for w in range(words):
                        join[w] = flat[w] | Z[w]
                    spend(4 * matroid.sets.size())
                    rank, count = matroid.closure_of(join.data(), join.data()), flats.count
                    if flats.number(join.data()) == count:
                        of_rank[rank].push_back(count)
                    for w in range(words if rank == k + 1 else 0):
                        covered[w] |= join[w] & ~flat[w]


cdef list _all_joins(Closures matroid, part, int most, limit):
    """Return the loops and the other cyclic flats within a component, with their ranks. They may number at ``most``."""
    return [(matroid.closure(0), 0), *_joins(matroid, [part], False, most, f"{limit:,} cyclic flats")]
