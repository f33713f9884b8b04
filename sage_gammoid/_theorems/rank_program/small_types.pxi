# The types of a small program, from one pass over all sets of its flats, by (Drop) and (Absorb).
#
# These rules merge fewer sets than modular cuts do, but they are ten times as quick. They merge no others, since they
# hold in the extension by a point in any modular cut. So a refutation over these types can always be completed.

MOST_FLATS_IN_A_TABLE = 16

cdef enum:
    UNLISTED = -2
    CONSTANT = -1


cdef struct Entry:
    # What is known about one set J of the flats.
    int closed  # the least type that contains J
    mask meet  # E(J)
    int low  # the box of ρ(J), by (Meet)
    int high
    int dropped  # an upper bound by (Drop), which may be lower still
    int unknown  # the number of ρ(J) in the simplex method, or UNLISTED, or CONSTANT
    big coefficient  # while a row is built, and otherwise zero


cdef int tabulate(Table table, vector[mask]& flats, vector[Entry]& entries) except -1:
    """
    Make an entry for each set of the flats.

    Each further flat lowers the rank by (Drop). Where that reaches the rank of E(J), the intersection is spanned by its
    elements, and so it lies in every flat that has them. Otherwise the box takes a drop only from a set that is spanned
    in that way, since this is a use of (Meet), which a refutation can state.
    """
    cdef const unsigned char* rank = table.ranks.data()
    cdef int J, rest, drop, k = flats.size()
    cdef mask flat
    spend(k << k)
    new = Entry(0, table.full, table.r, table.r, table.r, UNLISTED, 0)  # Cython 3.0 cannot pass this directly.
    entries.assign(1 << k, new)
    for J in range(1, 1 << k):
        flat = entries[J & (J - 1)].meet & flats[first(J)]
        new, rest = Entry(J, flat, rank[flat], table.r, table.r, UNLISTED, 0), J
        while rest:
            less, flat = &entries[J ^ (rest & -rest)], flats[first(rest)]
            drop = rank[less.meet | flat] - rank[flat]
            new.dropped = min(new.dropped, less.dropped - drop)
            new.high = min(new.high, less.high - drop * (less.high == less.low))
            new.closed |= less.closed
            rest &= rest - 1
        if new.dropped == new.low:
            new.high = new.low
            for i in range(k):
                new.closed |= (not new.meet & ~flats[i]) << i
        entries[J] = new
    for J in reversed(range(1 << k)):
        entries[J].closed = entries[entries[J].closed].closed
    return 0
