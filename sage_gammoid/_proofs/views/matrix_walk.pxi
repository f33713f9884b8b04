# A walk over the flats of a matrix, which reports its dependent sets.
#
# Each step stands at a minor, with an independent set I contracted, and takes the element e of its last row. If e is a
# coloop there, it lies in no circuit and is dropped. Otherwise the walk contracts e, and later deletes it. Each f that
# is parallel to e in the minor is reported, as the dependent set I + e + f, and dropped from both branches: whatever f
# would span, e spans too.


cdef cppclass Level:
    vector[word] cells
    vector[int] rows, columns


@cython.final
cdef class MatrixWalk:
    cdef Matrix matrix
    cdef vector[Level] minors  # one for each size of I
    cdef vector[word] contracted  # the set I
    cdef vector[word] flats  # the flats that ``explain`` has given, one after another
    cdef vector[int] ranks
    cdef vector[vector[int]] through  # for each element the flats that have it, with the most useful near the front
    cdef vector[pair[word, int]] slopes
    cdef vector[int] is_parallel
    cdef object explain, report
    cdef long long work, visited

    def __init__(self, Matrix matrix):
        self.matrix = matrix
        self.minors.resize(matrix.rows.size() + 1)
        for depth in range(self.minors.size()):
            self.minors[depth].rows = matrix.rows
        self.contracted.resize(matrix.size // 64 + 1)
        self.through.resize(matrix.size)

    def run(self, explain, report):
        """
        Call ``explain(I, f)`` for the dependent sets I + f that the walk meets, but for those that span the matrix.

        It must return a pair (Z, k), and is not called again where I + f has more than k elements in Z, f among them.
        ``report`` is called from time to time with the number of flats so far.
        """
        cdef Level* top = &self.minors[0]
        cdef size_t i, j, height = self.matrix.rows.size()
        self.explain, self.report = explain, report
        loops = set(self.matrix.loops())
        for j in range(self.matrix.columns.size()):
            if self.matrix.columns[j] in loops:
                self._meet(self.matrix.columns[j])
            else:
                top.columns.push_back(self.matrix.columns[j])
                for i in range(height):
                    top.cells.push_back(self.matrix.cells[j * height + i])
        self._visit(0, height, top.columns.size(), True)

    cdef int _visit(self, int depth, int height, int width, bint spanning) except -1:
        """Walk a minor without loops. It is ``spanning`` if its rank and that of I add up to that of the matrix."""
        if not (height and width):
            return 0
        cdef Level* minor = &self.minors[depth]
        cdef word* cells = minor.cells.data()
        cdef int* columns = minor.columns.data()
        cdef int j, last, pivot, stride = height
        cdef Py_ssize_t stored = len(self.matrix.values)
        if spanning and height == 2:
            self.visited += width
            if self.matrix.p > 2:
                width = self._keep_parallel(cells, columns, width)
        while width and height > spanning:
            self._spend(height * width)
            last = height - 1
            if _last_entry(cells + last, stride, width) < 0:
                height, spanning = last, False
                continue
            width = self._contract(depth, stride, height, width, spanning)
            # To delete e, give its row to an element that it helps to span.
            pivot = _last_entry(cells + last, stride, width)
            if pivot >= 0:
                for j in range(pivot):
                    if cells[j * stride + last]:
                        self.matrix._clear(cells + j * stride, cells + pivot * stride, last, height)
                minor.rows[last] = columns[pivot]
                width -= 1
                columns[pivot] = columns[width]
                _copy(cells + pivot * stride, cells + width * stride, height)
        if not self.matrix.p:
            del self.matrix.values[stored:]
        return 0

    cdef int _contract(self, int depth, int stride, int height, int width, bint spanning) except -1:
        """Contract the last row, drop the columns that are parallel to it, and return how many are left."""
        cdef Level* minor = &self.minors[depth]
        cdef Level* child = &self.minors[depth + 1]
        cdef word* column
        cdef int i, j = 0, last = height - 1, e = minor.rows[last]
        if <int>child.columns.size() < width:
            child.columns.resize(width)
            child.cells.resize(width * minor.rows.size())
        self.visited += 1
        self.contracted[e >> 6] ^= <word>1 << (e & 63)
        while j < width:
            column, i = minor.cells.data() + j * stride, 0
            while i < last and not column[i]:
                i += 1
            if i < last:
                _copy(child.cells.data() + j * last, column, last)
                child.columns[j] = minor.columns[j]
                j += 1
            else:
                self._meet(minor.columns[j])
                width -= 1
                minor.columns[j] = minor.columns[width]
                _copy(column, minor.cells.data() + width * stride, height)
        if last > spanning and not (spanning and width == 1 and _support(child.cells.data(), last) == last):
            for i in range(last):
                child.rows[i] = minor.rows[i]
            self._visit(depth + 1, last, width, spanning)
        self.contracted[e >> 6] ^= <word>1 << (e & 63)
        return width

    cdef int _keep_parallel(self, word* cells, int* columns, int width) except -1:
        """In rank 2, keep only the columns that are parallel to another element, and return how many those are."""
        cdef word p = self.matrix.p, q = self.matrix.q
        cdef int j, k, kept = 0
        self._spend(8 * width)
        self.is_parallel.assign(width, False)
        if width > 32:
            self._sort_by_slope(cells, width)
        else:
            for j in range(width):
                for k in range(j):
                    if not montgomery(cells[2 * j], cells[2 * k + 1], p - cells[2 * j + 1], cells[2 * k], p, q):
                        self.is_parallel[j] = self.is_parallel[k] = True
        for j in range(width):
            if self.is_parallel[j] or not cells[2 * j] or not cells[2 * j + 1]:
                cells[2 * kept], cells[2 * kept + 1], columns[kept] = cells[2 * j], cells[2 * j + 1], columns[j]
                kept += 1
        return kept

    cdef void _sort_by_slope(self, word* cells, int width) noexcept:
        """Mark the columns (x, y) that share y / x. All slopes are scaled by the product of the x."""
        cdef word p = self.matrix.p, q = self.matrix.q, before = 1, after = 1
        cdef int j
        self.slopes.resize(width)
        for j in range(width):
            self.slopes[j].first, self.slopes[j].second = montgomery(before, cells[2 * j + 1], 0, 0, p, q), j
            before = montgomery(before, cells[2 * j] or 1, 0, 0, p, q)
        for j in range(width - 1, -1, -1):
            self.slopes[j].first = montgomery(self.slopes[j].first, after, 0, 0, p, q)
            after = montgomery(after, cells[2 * j] or 1, 0, 0, p, q)
        sort(self.slopes.begin(), self.slopes.end())
        for j in range(1, width):
            if self.slopes[j].first == self.slopes[j - 1].first:
                self.is_parallel[self.slopes[j].second] = self.is_parallel[self.slopes[j - 1].second] = True

    cdef int _meet(self, int f) except -1:
        """Make sure that some flat accounts for the dependent set I + f."""
        cdef vector[int]* flats = &self.through[f]
        cdef size_t i, w, words = self.contracted.size()
        cdef int inside, flat
        for i in range(flats.size()):
            flat, inside = flats[0][i], 0
            for w in range(words):
                inside += popcount(self.flats[flat * words + w] & self.contracted[w])
            if inside >= self.ranks[flat]:
                flats[0][i], flats[0][i // 4] = flats[0][i // 4], flat
                self.work += i
                return 0
        return self._ask(f)

    cdef int _ask(self, int f) except -1:
        cdef vector[int] elements
        cdef size_t start = self.flats.size()
        cdef int e
        elements = [e for e in range(self.matrix.size) if (self.contracted[e >> 6] >> (e & 63)) & 1]
        Z, k = self.explain(pack(elements), f)
        unpack(Z, elements, self.matrix.size)
        self.flats.resize(start + self.contracted.size())
        for e in elements:
            self.flats[start + (e >> 6)] |= <word>1 << (e & 63)
            self.through[e].push_back(self.ranks.size())
        self.ranks.push_back(k)
        return 0

    cdef inline int _spend(self, int work) except -1:
        self.work += work if self.matrix.p else 100 * work
        if self.work > 1_000_000:
            self.work = 0
            tick()
            self.report(self.visited)
        return 0


cdef inline void _copy(word* to, word* source, int length) noexcept nogil:
    cdef int i
    for i in range(length):
        to[i] = source[i]


cdef inline int _last_entry(word* row, int stride, int width) noexcept nogil:
    """Return the last column in which the row is not zero, or −1."""
    while width and not row[(width - 1) * stride]:
        width -= 1
    return width - 1
