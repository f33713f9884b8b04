# The connected flats of a matrix over a finite field, by a depth-first walk over its flats.
#
# Each flat is reached once, by adding the elements of its first basis in order. At a flat F the walk holds the matrix
# of M/F. Adding an element is a pivot, and the columns that vanish join the flat with it. A flat is connected only if
# some column vanishes at its last step, so the walk goes no further where the later columns are independent.


cdef word[MOST_LIMBS] _ZERO


cdef cppclass Level:
    # A flat whose rank is the number of this level.
    vector[word] columns  # of the contraction, one after another; only those in ``outside`` are current
    vector[int] outside  # the elements outside the flat; those before ``later`` come before its last basis element
    int later, count
    vector[word] flat
    word components[64]  # for each place in the first basis, the places in its component
    int pivot, row  # where the walk went on from here


@cython.final
cdef class Walk:
    """One walk over a matrix. ``visited`` counts the flats that it has reached."""

    cdef readonly long long visited, limit, reported
    cdef Field field
    cdef int n, r, limbs, words
    cdef vector[Level] levels
    cdef vector[word] scratch, coefficients, one, found
    cdef vector[int] joining, doubled, ranks
    cdef unsigned char seen[4096]
    cdef object progress

    def __init__(self, FiniteMatrix matrix):
        cdef int i, e, k, n = matrix.n, r = matrix.r, limbs = matrix.field.limbs, words = words_for(matrix.n)
        if r > MOST_RANK_OF_A_MATRIX:
            raise ValueError(f"the walk takes a matrix of rank at most {MOST_RANK_OF_A_MATRIX}")
        self.field, self.n, self.r, self.limbs, self.words = matrix.field, n, r, limbs, words
        self.scratch.resize((r * r + 3 * n + 3) * limbs)
        self.coefficients.resize(<size_t>n * (r + 1) * limbs)
        self.one.resize(limbs)
        is_scaled = matrix.prime > 2 and self.field.degree == 1  # by the factor R of field.pxd
        unpack((<object>1 << (64 * limbs)) % matrix.prime if is_scaled else 1, self.one.data(), limbs)
        self.levels.resize(r + 1)
        for k in range(r + 1):
            self.levels[k].columns.resize(<size_t>n * limbs * (r - k))
            self.levels[k].outside.resize(n)
            self.levels[k].flat.resize(words)

        cdef Level* top = &self.levels[0]
        top.later = top.count = 0
        for e in range(n):
            for i in range(r):
                memcpy(self.column(0, e) + i * limbs, matrix.at(i, e), 8 * limbs)
            if is_zero(self.column(0, e), r * limbs):
                put(top.flat.data(), e)
            else:
                top.outside[top.count] = e
                top.count += 1

    cdef inline word* column(self, int k, int e) noexcept:
        return self.levels[k].columns.data() + e * (self.r - k) * self.limbs

    cdef inline bint vanishes(self, int k, int e) noexcept:
        """Carry a column from level k to the next, and tell whether it becomes zero."""
        cdef int limbs = self.limbs, last = (self.r - k - 1) * limbs, row = self.levels[k].row
        cdef const word* pivot = self.column(k, self.levels[k].pivot)
        cdef const word* old = self.column(k, e)
        cdef word* new = self.column(k + 1, e)
        combine(&self.field, new, pivot + row, old, old + row, pivot, self.r - k - 1)
        if row != last:  # the last row takes the place of the pivot's
            combine(&self.field, new + row, pivot + row, old + last, old + row, pivot + last, 1)
        return is_zero(new, last)

    cdef void carry_later(self, int k, int place) noexcept:
        """Pivot on the element at this place of level k, in the later columns. ``joining`` gets those that vanish."""
        cdef Level* old = &self.levels[k]
        cdef Level* new = old + 1
        cdef int i, e
        old.pivot, old.row = old.outside[place], (self.r - k - 1) * self.limbs
        while is_zero(self.column(k, old.pivot) + old.row, self.limbs):
            old.row -= self.limbs
        self.joining.clear()
        new.later = new.count = place
        for i in range(place + 1, old.count):
            e = old.outside[i]
            if self.vanishes(k, e):
                self.joining.push_back(e)
            else:
                new.outside[new.count] = e
                new.count += 1

    cdef bint carry_earlier(self, int k) noexcept:
        """Finish the pivot. Return ``False`` if an earlier column vanishes, so that this basis is not the first."""
        cdef Level* old = &self.levels[k]
        cdef int i
        for i in reversed(range(old[1].later)):
            old[1].outside[i] = old.outside[i]
            if self.vanishes(k, old.outside[i]):
                return False
        return True

    cdef word linked_places(self, int k, bint must_link_all) noexcept:
        """
        Return the component of the new basis element, at place k, from the circuits of the ``joining`` elements.

        These come by back substitution. With ``must_link_all``, stop as soon as some place is left out for good.
        """
        cdef word total[MOST_LIMBS]
        cdef word linked = <word>1 << k, component
        cdef int f, i, j, row, limbs = self.limbs, count = self.joining.size()
        cdef word* factors  # that of the joining element, then those of the places k, k − 1, ...
        cdef const word* pivot
        for j in reversed(range(k + 1)):
            row = self.levels[j].row
            pivot = self.column(j, self.levels[j].pivot) + row
            component = self.levels[k].components[j] if j < k else linked
            for f in range(count):
                factors = &self.coefficients[f * (self.r + 1) * limbs]
                if j == k:
                    memcpy(factors, self.one.data(), 8 * limbs)
                combine(&self.field, total, _ZERO, _ZERO, factors, self.column(j, self.joining[f]) + row, 1)
                for i in range(j + 1, k + 1):
                    combine(
                        &self.field, total, self.one.data(), total,
                        factors + (k + 1 - i) * limbs, self.column(j, self.levels[i].pivot) + row, 1,
                    )
                if not is_zero(total, limbs):
                    linked |= component
                    combine(&self.field, factors, pivot, factors, _ZERO, factors, k + 1 - j)
                memcpy(factors + (k + 1 - j) * limbs, total, 8 * limbs)
            if must_link_all and first(component) == j and not linked & component:
                break
        return linked

    cdef int form_flat(self, int k, bint is_last) except -1:
        """Make the flat of level k + 1, and record it if it is connected and has a circuit."""
        cdef Level* old = &self.levels[k]
        cdef Level* new = old + 1
        cdef word linked = self.linked_places(k, is_last) if self.joining.size() else <word>1 << k
        cdef int e, j
        new.flat = old.flat
        put(new.flat.data(), old.pivot)
        for e in self.joining:
            put(new.flat.data(), e)
        for j in range(k + 1):
            new.components[j] = linked if (linked >> j) & 1 else old.components[j]
        if self.joining.size() and linked == (<word>2 << k) - 1:
            self.found.insert(self.found.end(), new.flat.begin(), new.flat.end())
            self.ranks.push_back(k + 1)
            if self.ranks.size() > <size_t>MOST_CONNECTED_FLATS_OF_A_MATRIX:
                raise PastLimit(f"it has more than the limit of {MOST_CONNECTED_FLATS_OF_A_MATRIX:,} connected flats")
        return 0

    cdef int independent_tail(self, int k) noexcept:
        """Return the first place from which the columns of level k are independent."""
        cdef Level* level = &self.levels[k]
        cdef int rows[64]
        cdef int place = level.count, found = 0, height = self.r - k, length = height * self.limbs
        cdef word* column
        while place > level.later and found < height:
            column = &self.scratch[found * length]
            memcpy(column, self.column(k, level.outside[place - 1]), 8 * length)
            rows[found] = _reduce(&self.field, column, self.scratch.data(), rows, found, height)
            if rows[found] < 0:
                break
            found += 1
            place -= 1
        return place

    cdef void find_parallel_pairs(self, int k) noexcept:
        """At corank 2, list in ``doubled`` places of later columns, among them all that are parallel to a later one."""
        cdef Level* level = &self.levels[k]
        cdef int i, j, other, limbs = self.limbs, count = level.count - level.later
        cdef const int* later = level.outside.data() + level.later
        cdef word* product = self.scratch.data()
        cdef word* slope
        cdef word key
        cdef const word* u
        self.doubled.clear()
        if count < 2:
            return

        # Bring the slopes y / x to one denominator: multiply each y by all other x, from the left and from the right.
        for j in range(2):
            memcpy(product, self.one.data(), 8 * limbs)
            for i in range(count):
                i = count - 1 - i if j else i
                u, slope = self.column(k, later[i]), product + (i + 1) * limbs
                if not is_zero(u, limbs):
                    combine(&self.field, slope, product, <const word*>slope if j else u + limbs, _ZERO, _ZERO, 1)
                    combine(&self.field, product, u, product, _ZERO, _ZERO, 1)
                else:
                    slope[0] = ~<word>0
        # Equal slopes have equal lowest words. A false match only costs a pivot.
        # ``seen`` marks the hashes that this call has met. A mark left by an earlier call only costs a comparison.
        for i in reversed(range(count)):
            key = product[(i + 1) * limbs]
            j = (key * <word>0x9E3779B97F4A7C15ULL) >> 52
            if self.seen[j] == <unsigned char>self.visited:
                for other in range(i + 1, count):
                    if product[(other + 1) * limbs] == key:
                        self.doubled.push_back(level.later + i)
                        break
            self.seen[j] = <unsigned char>self.visited

    cdef int descend(self, int k) except -1:
        """Walk below the flat of level k, whose corank is at least 3."""
        cdef Level* level = &self.levels[k]
        cdef int place, corank = self.r - k
        for place in range(level.later, self.independent_tail(k)):
            self.carry_later(k, place)
            self.visited += 1
            if corank > 3:
                if self.carry_earlier(k):
                    self.form_flat(k, False)
                    self.descend(k + 1)
                continue
            # Most flats of corank 2 show nothing, and that is seen without the earlier columns.
            self.visited += level[1].count - level[1].later
            self.find_parallel_pairs(k + 1)
            if (self.joining.size() or self.doubled.size()) and self.carry_earlier(k):
                self.form_flat(k, self.doubled.empty())
                self.form_hyperplanes(k + 1)
        if self.visited > self.reported + 20_000:
            self.report()
        return 0

    cdef int form_hyperplanes(self, int k) except -1:
        cdef int place
        for place in self.doubled:
            self.carry_later(k, place)
            spend(self.n * self.limbs * self.limbs)
            if self.carry_earlier(k):
                self.form_flat(k, True)
        return 0

    cdef int report(self) except -1:
        spend(50 * self.limbs * self.limbs * self.field.degree * (self.visited - self.reported))
        self.reported = self.visited
        if self.progress is not None:
            self.progress.done = self.visited
        if self.visited > self.limit:
            raise PastLimit(f"its matrix has more than the limit of {self.limit:,} flats")
        return 0

    def connected_flats(self, long long limit, progress=None):
        """
        Return the loops, the connected flats with a circuit, and the ground set, each with its rank.

        Raise `PastLimit` after ``limit`` flats. ``progress.done`` follows the count.
        """
        self.limit, self.progress = limit, progress
        if self.r > 2:
            self.descend(0)
        elif self.r == 2:
            self.find_parallel_pairs(0)
            self.form_hyperplanes(0)
        flats = [(pack(&self.found[i * self.words], self.words), self.ranks[i]) for i in range(self.ranks.size())]
        return [(pack(self.levels[0].flat.data(), self.words), 0), *flats, ((<object>1 << self.n) - 1, self.r)]

    def estimate(self, int probes):
        """Estimate how many flats the walk will reach, from seeded random paths down its tree (Knuth)."""
        cdef Level* level
        cdef vector[double] sizes
        cdef double weight, pick, total = 0
        cdef int i, k, place, count
        uniform = Random(0).random
        for _ in range(probes):
            weight = 1
            for k in range(self.r - 2):
                spend(self.n * self.r * self.limbs * self.limbs)
                level = &self.levels[k]
                count = self.independent_tail(k) - level.later
                if count == 0:
                    break
                # A child is chosen about as often as its share of the tree would be in a uniform matroid.
                sizes.assign(1, 1)
                pick = 1
                for i in range(1, count):
                    pick *= (level.count - level.later - i) / <double>(level.count - level.later - i + self.r - k - 2)
                    sizes.push_back(sizes.back() + pick)
                pick, place = uniform() * sizes.back(), 0
                while place < count - 1 and sizes[place] < pick:
                    place += 1
                weight *= sizes.back() / (sizes[place] - (sizes[place - 1] if place else 0))
                self.carry_later(k, level.later + place)
                total += weight * (1 + (level[1].count - level[1].later if k == self.r - 3 else 0))
                if not self.carry_earlier(k):
                    break
        return total / probes
