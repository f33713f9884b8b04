# Exact elimination over a field, in machine words for a prime below 2⁶³ and with Python's objects otherwise.


cdef extern from *:
    """
    /* (x y + u v) / 2^64 modulo an odd p < 2^63, by Montgomery's reduction. Here p q = -1 modulo 2^64. */
    static inline uint64_t montgomery(uint64_t x, uint64_t y, uint64_t u, uint64_t v, uint64_t p, uint64_t q) {
        unsigned __int128 sum = (unsigned __int128)x * y + (unsigned __int128)u * v;
        uint64_t result = (sum + (unsigned __int128)((uint64_t)sum * q) * p) >> 64;
        return result >= p ? result - p : result;
    }
    """
    word montgomery(word x, word y, word u, word v, word p, word q) nogil


cdef enum:
    DELETED = -1
    CONTRACTED = -2


@cython.final
cdef class Matrix:
    """
    A matroid by its reduced matrix: a row for each element of a basis, and a column for each other element.

    The cells are stored column by column, and a cell is 0 exactly when its entry is. If the prime fits a word, it is
    ``p`` and a cell is the entry itself. Otherwise ``p`` is 0 and a cell is a position in ``values``. Rows and columns
    are scaled freely, as that does not change the matroid.
    """

    cdef readonly int size
    cdef readonly object prime
    cdef word p, q, one
    cdef list values
    cdef vector[int] rows, columns
    cdef vector[word] cells

    def __init__(self, list entries, list rows, list columns, prime=0, one=1):
        """
        ``entries`` are listed row by row: integers modulo ``prime``, or members of a field with this ``one``.

        ``rows`` and ``columns`` give their elements, which together must be 0, 1, 2 and so on.
        """
        cdef Py_ssize_t i, j, height = len(rows), width = len(columns)
        if len(entries) != height * width or sorted(rows + columns) != list(range(height + width)):
            raise ValueError("the entries, rows and columns do not fit together")
        self.size, self.prime, self.rows, self.columns = height + width, prime, rows, columns
        self.p = prime if prime < 2**63 else 0
        self.q = -pow(prime, -1, 2**64) % 2**64 if self.p > 2 else 0
        self.values = [one - one]
        self.one = self._store(one)
        self.cells.resize(height * width)
        for i in range(height):
            tick()
            for j in range(width):
                self.cells[j * height + i] = self._store(entries[i * width + j])

    cdef Matrix _blank(self, int size):
        """Return a matrix over the same field, for the caller to fill."""
        cdef Matrix blank = Matrix.__new__(Matrix)
        blank.size, blank.prime, blank.p, blank.q, blank.one = size, self.prime, self.p, self.q, self.one
        blank.values = self.values[:2]
        return blank

    cdef word _store(self, value) except? 0:
        """Return the cell for an entry."""
        if self.prime:
            value %= self.prime
        if self.p or not value:
            return value or 0
        self.values.append(value)
        return len(self.values) - 1

    cdef int _clear(self, word* column, word* by, int row, int height) except -1:
        """Subtract the multiple of ``by`` that would clear this row of ``column``, but leave that one cell as it is."""
        cdef word kept = column[row], pivot = by[row], p = self.p, q = self.q
        cdef int i
        if p > 2:
            for i in range(height):
                column[i] = montgomery(column[i], pivot, by[i], p - kept, p, q)
        elif p == 2:
            for i in range(height):
                column[i] ^= by[i]
        elif self.prime:  # where an inverse would cost far more than a product
            scale, factor = self.values[pivot], self.values[kept]
            for i in range(height):
                if i != row and (column[i] or by[i]):
                    column[i] = self._store(scale * self.values[column[i]] - factor * self.values[by[i]])
        else:
            factor = self.values[kept] / self.values[pivot]
            for i in range(height):
                if i != row and by[i]:
                    column[i] = self._store(self.values[column[i]] - factor * self.values[by[i]])
        column[row] = kept
        return 0

    cdef int _exchange(self, int i, int j) except -1:
        """Pivot, so that the elements of row i and column j change places."""
        cdef size_t k, height = self.rows.size()
        cdef vector[word] entering = vector[word](height, 0)
        tick()
        for k in range(height):
            entering[k], self.cells[j * height + k] = self.cells[j * height + k], 0
        self.cells[j * height + i] = self.one
        for k in range(self.columns.size()):
            if self.cells[k * height + i]:
                self._clear(&self.cells[k * height], entering.data(), i, height)
        self.rows[i], self.columns[j] = self.columns[j], self.rows[i]
        if len(self.values) > 4 * <Py_ssize_t>self.cells.size() + 1000:  # most of them are no longer in use
            values, self.values = self.values, self.values[:2]
            for k in range(self.cells.size()):
                self.cells[k] = self._store(values[self.cells[k]])
        return 0

    cdef Matrix _submatrix(self, vector[int]& rows, vector[int]& columns, int size):
        cdef Matrix part = self._blank(size)
        cdef size_t i, k, height = rows.size()
        cdef word* source
        cdef word* column
        part.cells.resize(height * columns.size())
        for i in range(height):
            part.rows.push_back(self.rows[rows[i]])
        for k in range(columns.size()):
            part.columns.push_back(self.columns[columns[k]])
            source, column = self.cells.data() + columns[k] * self.rows.size(), part.cells.data() + k * height
            for i in range(height):
                column[i] = source[rows[i]]
        for k in range(0 if self.p else part.cells.size()):
            if part.cells[k]:
                part.values.append(self.values[part.cells[k]])
                part.cells[k] = len(part.values) - 1
        return part

    def entries(self):
        """Return the first three arguments from which this matrix could be made."""
        cdef size_t i, j, height = self.rows.size()
        cells = [self.cells[j * height + i] for i in range(height) for j in range(self.columns.size())]
        return cells if self.p else [self.values[cell] for cell in cells], self.rows, self.columns

    def rank(self, X):
        """For the basis B, this is |X ∩ B| plus the rank of the block in the rows B − X and the columns X − B."""
        cdef vector[int] elements, rows, columns
        cdef vector[char] inside = vector[char](self.size, False)
        cdef int i, j, k, height, stride
        cdef word* column
        unpack(X, elements, self.size)
        for i in elements:
            inside[i] = True
        for i in range(<int>self.rows.size()):
            if not inside[self.rows[i]]:
                rows.push_back(i)
        columns = [j for j in range(<int>self.columns.size()) if inside[self.columns[j]]]
        cdef Matrix block = self._submatrix(rows, columns, 0)
        # Each pivot uses up a row, and the last row takes its place.
        height = stride = rows.size()
        for j in range(<int>columns.size()):
            column, i = block.cells.data() + <size_t>j * stride, 0
            while i < height and not column[i]:
                i += 1
            if i == height:
                continue
            if height > 32 or not self.p:
                tick()
            for k in range(1, <int>columns.size() - j):
                if column[k * stride + i]:
                    block._clear(column + k * stride, column, i, height)
                column[k * stride + i] = column[k * stride + height - 1]
            height -= 1
        return self.rows.size() - height

    def minor(self, contracted, list elements):
        """Return the matrix of the minor whose element i is ``elements[i]``."""
        cdef vector[int] role = vector[int](self.size, DELETED), positions, rows, columns
        cdef int i, j, best, height = self.rows.size()
        unpack(contracted, positions, self.size)
        for i in positions:
            role[i] = CONTRACTED
        for i, j in enumerate(elements):
            if role.at(j) != DELETED:
                raise ValueError("the minor names an element twice")
            role[j] = i
        columns = [j for j in range(<int>self.columns.size()) if role[self.columns[j]] != DELETED]
        rows = range(height)
        cdef Matrix work = self._submatrix(rows, columns, 0)
        for i in range(height):
            work.rows[i] = role[work.rows[i]]
        cdef int width = columns.size()
        for j in range(width):
            work.columns[j] = role[work.columns[j]]
        # Bring contracted elements into the basis, at the expense of deleted ones where there is a choice.
        for j in range(width):
            best = -1
            for i in range(height if work.columns[j] == CONTRACTED else 0):
                if work.cells[j * height + i] and work.rows[i] != CONTRACTED and (best < 0 or work.rows[i] == DELETED):
                    best = i
            if best >= 0:
                work._exchange(best, j)
        # Take deleted elements out of the basis. One that has to stay has a row of zeros in the minor.
        for i in range(height):
            for j in range(width if work.rows[i] == DELETED else 0):
                if work.columns[j] >= 0 and work.cells[j * height + i]:
                    work._exchange(i, j)
                    break
        rows = [i for i in range(height) if work.rows[i] >= 0]
        columns = [j for j in range(width) if work.columns[j] >= 0]
        return work._submatrix(rows, columns, len(elements))

    def dual(self):
        """Return the transpose."""
        cdef Matrix transpose = self._blank(self.size)
        cdef size_t i, j
        transpose.rows, transpose.columns, transpose.values = self.columns, self.rows, self.values[:]
        for i in range(self.rows.size()):
            for j in range(self.columns.size()):
                transpose.cells.push_back(self.cells[j * self.rows.size() + i])
        return transpose

    def loops(self):
        """Return the list of the loops."""
        cdef size_t j, height = self.rows.size()
        cdef word* cells = self.cells.data()
        return [self.columns[j] for j in range(self.columns.size()) if not _support(cells + j * height, height)]


cdef inline int _support(word* column, int length) noexcept nogil:
    """Count the cells that are not zero."""
    return length - count(column, column + length, <word>0)
