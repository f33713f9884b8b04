# Sets as bit masks of any length: the element ``i`` is the bit ``1 << i`` of a Python integer.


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
    cdef vector[int] positions
    cdef size_t k
    unpack(mask, positions, len(elements))
    for k in range(positions.size()):
        positions[k] = elements[positions[k]]
    return pack(positions)


def gather(mask, dict position):
    """Return the set of the ``position[e]``, for those ``e`` in the given set that have one."""
    cdef vector[int] elements, positions
    unpack(mask, elements, INT_MAX)
    for e in elements:
        if (i := position.get(e)) is not None:
            positions.push_back(i)
    return pack(positions)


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

    cdef int _fill(self, X) except -1:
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
        return self.taken.size()

    def rank(self, X):
        return self._fill(X)

    def basis(self, X):
        self._fill(X)
        return pack(self.taken)

    def closure(self, X):
        cdef int e
        self._fill(X)
        for e in range(<int>self.through.size()):
            if not self._fits(e):
                self.taken.push_back(e)
        return pack(self.taken)
