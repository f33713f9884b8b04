# Separation for a small program. Families with few least types give the best rows, so those are listed first.

cdef enum:
    WORD = 64
    MOST_GENERATORS = 24  # which the checker takes in a row

cdef double SMALL_ZERO = 1e-6

cdef extern from *:
    int leading_zeros "__builtin_clzll"(word)


cdef inline int last(word X) noexcept:
    return 63 - leading_zeros(X)


@cython.final
cdef class SmallPoint:
    """
    The types on which x is not zero, each before those that it contains. A word is a set of positions among them.

    ``violated`` holds the least types of each row that was found, after a number that ranks the rows. If there is
    none and ``is_exact``, then (Hall) holds.
    """

    cdef Table table
    cdef int length
    cdef word[WORD] flats, above
    cdef mask[WORD] meets
    cdef double[WORD] x
    cdef vector[pair[double, word]] violated
    cdef long patience
    cdef bint is_exact

    def __init__(self, Table table not None):
        self.table = table

    cdef bint add(self, word flats, mask meet, double rho) noexcept:
        """Compute x on the next type by (def). Return whether the types still fit in a word."""
        cdef word above = 0
        cdef int i
        for i in range(self.length):
            above |= <word>(not flats & ~self.flats[i]) << i
        cdef double value = ones(meet) - rho - self.mass(above)
        if fabs(value) > SMALL_ZERO:
            i = self.length
            if i == WORD:
                return False
            self.flats[i], self.meets[i], self.x[i], self.above[i] = flats, meet, value, above | (<word>1 << i)
            self.length += 1
        return True

    cdef long find_rows(self, long patience) except -1:
        """Set ``violated``, with the best rows first. Stop when ``patience`` is spent, and return the work done."""
        cdef word sources = 0
        cdef int i, room = 1
        for i in range(self.length):
            sources |= <word>(self.x[i] > 0) << i
        self.violated.clear()
        self.patience = patience
        while self.widen(0, 0, 0, 0, sources, room) and self.violated.empty() and room < MOST_GENERATORS:
            room += 1
        self.is_exact = self.patience > 0 and room < MOST_GENERATORS
        sort(self.violated.begin(), self.violated.end())
        return patience - self.patience

    cdef vector[int] types_at(self, word positions) except *:
        cdef vector[int] types
        while positions:
            types.push_back(self.flats[first(positions)])
            positions &= positions - 1
        return types

    cdef inline double mass(self, word positions) noexcept:
        cdef double total = 0
        while positions:
            total += self.x[first(positions)]
            positions &= positions - 1
        return total

    cdef bint widen(self, word family, word covered, mask elements, double mass, word options, int room) noexcept:
        # Try each way to add ``room`` of the options to the least types of a family, and note the violated rows.
        # Return whether a still larger family might be violated.
        cdef const unsigned char* rank = self.table.ranks.data()
        cdef double excess, grown, gain = self.mass(options) + (mass - ones(elements) + rank[elements])
        cdef mask union_
        cdef int i
        cdef bint more = False
        while options and gain > VIOLATED and self.patience > 0:  # no excess below here is greater than the gain
            self.patience -= 15
            i = last(options)
            options ^= <word>1 << i
            union_ = elements | self.meets[i]
            grown = mass + self.mass(self.above[i] & ~covered)
            if room > 1:
                more |= self.widen(
                    family | (<word>1 << i), covered | self.above[i], union_, grown, options & ~self.above[i], room - 1
                )
            else:
                excess = grown - ones(union_) + rank[union_]
                if excess > VIOLATED:
                    self.violated.push_back(pair[double, word](-excess, family | (<word>1 << i)))
                more |= (options & ~self.above[i]) != 0
            gain -= self.x[i]
        return more
