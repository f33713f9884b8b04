# Sets as small numbers, so that compiled loops can remember facts about them.


cdef class Numbering:
    """Gives the sets that it is shown the numbers 0, 1, 2, ... Two sets get one number only if they are equal."""

    def __init__(self, int words):
        self.words = words
        self.slots.assign(64, -1)

    cdef const word* at(self, int i) noexcept:
        """Return the set with this number. The pointer holds until the next new set."""
        return &self.sets[<size_t>i * self.words]

    cdef size_t _slot(self, const word* X) noexcept:
        """Return the slot of the hash table that holds the set, or the empty one in which it belongs."""
        cdef word mixed = 0
        cdef int w
        cdef size_t last = self.slots.size() - 1
        for w in range(self.words):
            mixed = (mixed ^ X[w] ^ (mixed >> 29)) * <word>0x9E3779B97F4A7C15ULL
        cdef size_t slot = (mixed >> 36) & last
        while self.slots[slot] >= 0 and not equal(X, X + self.words, self.at(self.slots[slot])):
            slot = (slot + 1) & last
        return slot

    cdef int number(self, const word* X) except -1:
        cdef size_t slot = self._slot(X)
        cdef int i
        if self.slots[slot] >= 0:
            return self.slots[slot]
        self.sets.insert(self.sets.end(), X, X + self.words)
        self.slots[slot] = self.count
        self.count += 1
        if 2 * <size_t>self.count > self.slots.size():
            self.slots.assign(2 * self.slots.size(), -1)
            for i in range(self.count):
                self.slots[self._slot(self.at(i))] = i
        return self.count - 1
