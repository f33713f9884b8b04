# Check a stored matroid and label it canonically, in time that grows with the length of its key.
#
# A key is the size, the rank, and a bit for each possible basis. At rank 1 on 20 elements that is five bytes, whereas
# the rank table has a million entries. So reading a file by tables would let a small file take minutes.


cdef enum:
    BASIS = 1 << 30


cdef class StoredMatroid:
    """The independent sets of a key's matroid, or of its dual if that has lower rank. Others raise ``ValueError``."""

    cdef int n, r
    cdef mask full
    cdef mask flip  # a basis ^ flip is a basis of the side that is held
    cdef vector[mask] sets, independent  # ``sets`` has the possible bases, in the order of the key
    cdef vector[mask] addable  # for each independent set, the elements that it can take, or the mark BASIS

    def __cinit__(self, bytes key not None):
        if len(key) < 2 or not key[1] <= key[0] <= MAX_SIZE:
            raise ValueError(f"a matroid has a rank above its size, or more than {MAX_SIZE} elements")
        self.n, self.r = key[0], key[1]
        self.sets = subsets(self.n, self.r)[0]
        if len(key) != 2 + (self.sets.size() + 7) // 8 or key[len(key) - 1] >> ((self.sets.size() - 1) % 8 + 1):
            raise ValueError("a matroid does not have one bit for each possible basis")
        self.full = (1u << self.n) - 1
        self.flip = self.full if 2 * self.r > self.n else 0
        self._list_independent_sets(key)
        if self.independent.empty() or not self._can_augment():
            raise ValueError("it lists bases that are not those of a matroid")

    cdef int _list_independent_sets(self, const unsigned char* key) except -1:
        cdef mask x, rest, bit
        cdef size_t i
        self.addable.assign(self.full + 1, 0)
        for i in range(self.sets.size()):
            if (key[2 + (i >> 3)] >> (i & 7)) & 1:
                self.independent.push_back(self.sets[i] ^ self.flip)
                self.addable[self.sets[i] ^ self.flip] = BASIS
        i = 0
        while i < self.independent.size():
            x = rest = self.independent[i]
            while rest:
                bit = rest & -rest
                if not self.addable[x ^ bit]:
                    self.independent.push_back(x ^ bit)
                self.addable[x ^ bit] |= bit
                rest ^= bit
            i += 1
        return spend(self.full // 8 + self.n * i)

    cdef bint _can_augment(self) noexcept:
        """The sets are a matroid's exactly when, over each of them, being parallel is an equivalence relation."""
        cdef mask x, rest, after, twin
        for x in self.independent:
            rest = self.addable[x] & self.full
            while rest:
                after = self.addable[x | (rest & -rest)]
                twin = 1u << lowest(self.addable[x] & ~after)  # the least element that is parallel to this one
                if self.addable[x | twin] != after:
                    return False
                rest &= rest - 1
        return True

    cdef vector[mask] _cyclic_flats(self) except *:
        """Return the cyclic flats of the key's own matroid, with their ranks."""
        cdef vector[mask] found
        cdef mask x, outside, rest
        for x in self.independent:
            # An element of x is a coloop of the closure if the others span all the rest.
            outside, rest = self.addable[x] & self.full, x
            while rest and self.addable[x ^ (rest & -rest)] != outside | (rest & -rest):
                rest &= rest - 1
            if rest:
                continue
            if self.flip:  # the cyclic flats of the dual are the complements
                found.push_back(ranked(outside, size(outside) + size(x) - (self.n - self.r)))
            else:
                found.push_back(ranked(self.full ^ outside, size(x)))
        sort(found.begin(), found.end())
        found.erase(unique(found.begin(), found.end()), found.end())
        return found

    def canonical(self):
        """Return the key in the canonical labelling, and the old element for each new one."""
        cdef Labelling labelling = Labelling(None)
        cdef vector[unsigned char] key = [self.n, self.r]
        cdef size_t i
        labelling.search(self.n, self._cyclic_flats())
        key.resize(2 + (self.sets.size() + 7) // 8)
        for i in range(self.sets.size()):
            if self.addable[spread(self.sets[i], labelling.order.data()) ^ self.flip] == BASIS:
                key[2 + (i >> 3)] |= 1 << (i & 7)
        return (<char*>key.data())[:key.size()], labelling.order
