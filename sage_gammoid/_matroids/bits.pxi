# The loops of bits.py, on bit masks of any length.


cpdef list members(mask):
    """Return the positions of the set bits, in increasing order."""
    cdef int w
    cdef vector[word] X = vector[word](words_for(mask.bit_length()))
    unpack(mask, X.data(), X.size())
    found = []
    for w in range(<int>X.size()):
        while X[w]:
            found.append(64 * w + first(X[w]))
            X[w] &= X[w] - 1
    return found


def mask_of(elements):
    """Return the mask with these bits set."""
    cdef vector[word] X = vector[word](1)
    cdef unsigned int e
    for e in elements:
        if e >> 6 >= X.size():
            X.resize((e >> 6) + 1)
        put(X.data(), e)
    return pack(X.data(), X.size())


@cython.boundscheck(True)
def labelled(labels, mask):
    """Return the set of the labels at the positions in the mask."""
    return frozenset([labels[e] for e in members(mask)])


@cython.boundscheck(True)
def image(mask, places):
    """Return the mask that has bit ``places[e]`` for each bit ``e`` of this one."""
    return mask_of([places[e] for e in members(mask)])


def linked(sets, full=0):
    """Unite the sets that overlap until all are disjoint. Then add each other element of ``full`` by itself."""
    parts = []
    for X in sets:
        spend(100 * len(parts))
        parts = [part for part in parts if not part & X] + [X | sum([part for part in parts if part & X])]
    return parts + [1 << e for e in members(full & ~sum(parts))]
