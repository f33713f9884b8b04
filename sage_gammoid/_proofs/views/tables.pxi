# Small matroids as rank tables: ``bytes`` in which the entry X is the rank of the set with the bit mask X.

LARGEST_TABLE = 20


cdef vector[byte] _filled(int size, byte value) except *:
    if not 0 <= size <= LARGEST_TABLE:
        raise ValueError(f"a rank table cannot have {size} elements")
    return vector[byte](1 << size, value)


cdef bytes _frozen(vector[byte]& table):
    return (<char*>table.data())[:table.size()]


cdef inline void _raise_runs(byte* raised, byte* by, size_t length, size_t bit) noexcept nogil:
    cdef size_t run, X
    for run in range(length // (2 * bit)):
        for X in range(2 * bit * run, 2 * bit * run + bit):
            raised[X] = max(raised[X], by[X])


cdef void _maximise(vector[byte]& table, bint upward) noexcept nogil:
    """Replace each entry by the greatest on a subset if ``upward``, and else by the greatest on a superset."""
    cdef size_t bit = 1
    while bit < table.size():
        _raise_runs(table.data() + bit * upward, table.data() + bit * (not upward), table.size(), bit)
        bit *= 2


cdef bytes _ranks(vector[byte]& table):
    """Turn marks on the independent sets into ranks."""
    cdef size_t X
    for X in range(table.size()):
        table[X] = popcount(X) if table[X] else 0
    _maximise(table, True)
    return _frozen(table)


def ranks_from_bases(int size, int rank, bits):
    """Return the table, where bit i of ``bits`` tells whether the i-th set of this rank in colex order is a basis."""
    cdef vector[byte] table = _filled(size, 0)
    cdef bytes data = bits.to_bytes(table.size() // 8 + 1, "little")
    if not 0 <= rank <= size:
        raise ValueError(f"a matroid on {size} elements cannot have rank {rank}")
    cdef size_t X = (1 << rank) - 1, i = 0, least
    while X < table.size():
        table[X] = (<byte>data[i >> 3] >> (i & 7)) & 1
        i, least = i + 1, X & -X
        if not least:
            break
        X = (X + least) | (((X ^ (X + least)) // least) >> 2)  # the next set of this size (Gosper)
    _maximise(table, False)
    return _ranks(table)


def ranks_from_bounds(int size, bounds):
    """Return the table, where a set is independent if it has at most k elements in Z for each pair (Z, k)."""
    cdef vector[byte] table = _filled(size, 0)
    cdef size_t X
    # The entry X first becomes size − k for the least k with a pair (Z, k) where Z contains X.
    for Z, k in bounds:
        table[(table.size() - 1) & Z] = max(table.at(Z), size - max(k, 0))
    _maximise(table, False)
    for X in range(table.size()):
        table[X] = popcount(X) > size - table[X]
    _maximise(table, True)
    for X in range(table.size()):
        table[X] = not table[X]
    return _ranks(table)


def dual_ranks(bytes ranks):
    cdef size_t X, full = len(ranks) - 1
    cdef vector[byte] table = vector[byte](full + 1)
    for X in range(full + 1):
        table[X] = popcount(X) + ranks[full ^ X] - ranks[full]
    return _frozen(table)


def minor_ranks(bytes ranks, size_t contracted, list elements):
    """Return the table of the minor whose element i is ``elements[i]``."""
    cdef vector[byte] table = _filled(len(elements), 0)
    cdef vector[int] image = vector[int](table.size(), contracted)
    cdef size_t X, bit, half = 1
    for e in elements:
        bit = 1 << e
        for X in range(half):
            image[half + X] = image[X] | bit
        half *= 2
    if image.back() >= len(ranks):
        raise ValueError("the minor is not inside the ground set")
    for X in range(table.size()):
        table[X] = ranks[image[X]] - ranks[contracted]
    return _frozen(table)


def cyclic_flats(bytes ranks):
    """Return ``{flat: rank}`` for the flats that are unions of circuits."""
    cdef size_t X, bit, length = len(ranks)
    cdef dict found = {}
    for X in range(length):
        bit = 1
        # Each element must keep the rank when it leaves the set, and change it when it joins.
        while bit < length and (ranks[X ^ bit] == ranks[X]) == ((X & bit) != 0):
            bit *= 2
        if bit >= length:
            found[X] = ranks[X]
    return found


def is_matroid(bytes ranks):
    """Test ranks that are the sizes of largest independent subsets: what a set spans singly, it must span together."""
    cdef size_t X, bit, flat, length = len(ranks)
    for X in range(length):
        flat, bit = 0, 1
        while bit < length:
            flat |= bit * (ranks[X | bit] == ranks[X])
            bit *= 2
        if ranks[flat] != ranks[X]:
            return False
    return True
