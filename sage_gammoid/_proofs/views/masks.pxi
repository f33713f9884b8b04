# Sets as bit masks of any length: the element ``i`` is the bit ``1 << i`` of a Python integer.

cdef extern from *:
    int lowest "__builtin_ctzll"(word) nogil


cdef inline int popcount(word x) noexcept nogil:
    x -= (x >> 1) & 0x5555555555555555ULL
    x = (x & 0x3333333333333333ULL) + ((x >> 2) & 0x3333333333333333ULL)
    return (((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0fULL) * 0x0101010101010101ULL) >> 56


cdef int unpack(object mask, vector[int]& positions, Py_ssize_t size) except -1:
    """Put the members of the set, which must all be less than ``size``, into ``positions``."""
    cdef Py_ssize_t i, length = mask.bit_length()
    cdef word bits
    if length > size:
        raise ValueError("the set is not inside the ground set")
    positions.clear()
    cdef bytes data = mask.to_bytes((length + 7) // 8, "little")
    for i in range(len(data)):
        bits = <unsigned char>data[i]
        while bits:
            positions.push_back(8 * i + lowest(bits))
            bits &= bits - 1
    return 0


cdef object pack(vector[int]& positions):
    cdef vector[byte] data
    for i in positions:
        if i < 0:
            raise ValueError("a position is negative")
        data.resize(max(data.size(), <size_t>(i >> 3) + 1))
        data[i >> 3] |= 1 << (i & 7)
    return int.from_bytes((<char*>data.data())[:data.size()], "little")


def members(mask):
    """Return the members of the set, in increasing order."""
    cdef vector[int] positions
    unpack(mask, positions, INT_MAX)
    return positions


def mask_of(items):
    """Return the set with these members."""
    cdef vector[int] positions = items
    return pack(positions)


def chosen(mask, list items):
    """Return the items whose positions are in the set."""
    cdef vector[int] positions
    unpack(mask, positions, len(items))
    return [items[i] for i in positions]


def spread(mask, list elements):
    """Return the set of the ``elements[i]`` with ``i`` in the given set."""
    return mask_of(chosen(mask, elements))


def gather(mask, dict position):
    """Return the set of the ``position[e]``, for those ``e`` in the given set that have one."""
    return mask_of([position[e] for e in members(mask) if e in position])


cdef class Capacities:
    """The sets that have at most k elements in X, for each of the given pairs (X, k)."""

    cdef vector[vector[int]] through  # for each element, the pairs that have it
    cdef vector[int] capacity, room, taken

    def __init__(self, int size, bounds):
        self.through.resize(size)
        for X, k in bounds:
            unpack(X, self.taken, size)
            for e in self.taken:
                self.through[e].push_back(self.capacity.size())
            self.capacity.push_back(k)

    cdef bint _fits(self, int e) noexcept:
        for i in self.through[e]:
            if self.room[i] <= 0:
                return False
        return True

    def basis(self, X):
        """Take elements of X for as long as there is room."""
        cdef vector[int] elements
        unpack(X, elements, self.through.size())
        self.room = self.capacity
        self.taken.clear()
        for e in elements:
            if self._fits(e):
                self.taken.push_back(e)
                for i in self.through[e]:
                    self.room[i] -= 1
        return pack(self.taken)

    def closure(self, X):
        cdef int e
        self.basis(X)
        for e in range(<int>self.through.size()):
            if not self._fits(e):
                self.taken.push_back(e)
        return pack(self.taken)
