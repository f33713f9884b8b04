cdef enum:
    PASSES = 4  # over the bases, each with the equations in a new order
    WANTED = 3  # violators from one pass
    MORE = 30  # bases that are tried after the first violator, beyond as many again as came before it


@cython.final
cdef class Violators:
    """
    Finds short rows of (Hall) that an integer point violates.

    The point's x gives equations and new vertices. If the equations cannot be matched to the vertices outside some
    basis, then those that the failed search has reached are a violator, and their types generate a violated row.
    """

    cdef Lattice lattice
    cdef vector[word] bases
    cdef word state  # of a generator of pseudo-random numbers, which only chooses among true rows
    cdef readonly long long work
    cdef vector[int] x, equations, vertices  # The last two list types, each as often as it counts.
    # A set takes `width` words: one for the elements, up to `vertex_width` for the new vertices, and the rest for the
    # equations. Row z of `held` is what the closure of flat z holds, and the last row is everything.
    cdef int used, vertex_width, width
    cdef vector[word] held
    cdef vector[word] options, free, unseen  # Row i of `options` is the vertices of equation i.
    cdef vector[int] matched, owner, waiting, reached, came_from

    def __init__(self, Lattice lattice, bases, word seed):
        self.lattice, self.bases, self.state = lattice, bases, seed

    def add_basis(self, word basis):
        self.bases.insert(self.bases.begin(), basis)

    def solution(self):
        """Return U, E(U) and x(U) for each set on which x was not zero at the last point."""
        return [(U, self.lattice.meet[U], self.x[U]) for U in range(1 << self.used) if self.x[U]]

    def search(self, vector[int] raised, int used):
        """
        Return the generators of some violated rows on the first ``used`` flats. There are none only if all bases fit.

        At the point, each ρ(U) exceeds its lower bound by the number of times that the type U is ``raised``.
        """
        cdef size_t i, end, before
        cdef int equation
        cdef vector[vector[int]] found
        self.invert(raised, used)
        for _ in range(PASSES):
            self.load()
            i, end, before = 0, self.bases.size(), found.size()
            while i < end and found.size() < before + WANTED:
                if not self.fits(self.bases[i]):
                    found.push_back(vector[int]())
                    for equation in self.reached:
                        found.back().push_back(self.equations[equation])
                    self.shrink(found.back())
                    # A basis that has shown one violator is likely to show another, so it moves towards the front.
                    self.bases[i], self.bases[i // 2] = self.bases[i // 2], self.bases[i]
                    end = min(end, 2 * i + MORE)
                i += 1
            if found.empty():
                break
        return found

    cdef int invert(self, vector[int]& raised, int used) except -1:
        """Find x by (def), which is a Möbius inversion, and list the equations and the vertices."""
        cdef vector[int] rho = self.lattice.low
        cdef int U, z
        for U in raised:
            rho[U] += 1
        self.used = used
        self.x.clear()
        for U in range(1 << used):
            self.x.push_back(ones(self.lattice.meet[U]) - rho[self.lattice.type[U]])
        for z in range(used):
            for U in range(1 << used):
                if not (U >> z) & 1:
                    self.x[U] -= self.x[U | (1 << z)]
        self.equations.clear()
        self.vertices.clear()
        for U in range(1 << used):
            self.equations.insert(self.equations.end(), <size_t>max(0, self.x[U]), U)
            self.vertices.insert(self.vertices.end(), <size_t>max(0, -self.x[U]), U)
        if self.equations.size() > MOST_VERTICES_IN_A_POINT:
            raise PastLimit(f"a point of the rank program has more than {MOST_VERTICES_IN_A_POINT:,} vertices")
        self.work += used << used

    cdef void shuffle(self, vector[int]& items) noexcept:
        cdef int i, j
        for i in range(1, <int>items.size()):
            self.state = self.state * <word>6364136223846793005ULL + <word>1442695040888963407ULL
            j = ((self.state >> 32) * (i + 1)) >> 32
            items[i], items[j] = items[j], items[i]

    cdef void load(self) noexcept:
        """Put the equations in a new order, with none of them matched."""
        cdef int z, i, w, used = self.used, count = self.equations.size()
        self.shuffle(self.equations)
        self.vertex_width = 1 + (self.vertices.size() + 63) // 64
        self.width = self.vertex_width + (count + 63) // 64
        self.held.assign((used + 1) * self.width, 0)
        for z in range(used + 1):
            self.held[z * self.width] = self.lattice.meet[1 << z if z < used else 0]
            for i in range(<int>self.vertices.size()):
                if z == used or (self.vertices[i] >> z) & 1:
                    put(&self.held[z * self.width + 1], i)
            for i in range(count):
                if z == used or (self.equations[i] >> z) & 1:
                    put(&self.held[z * self.width + self.vertex_width], i)
        self.options.clear()
        self.waiting.clear()
        for i in range(count):
            self.waiting.push_back(i)
            for w in range(self.vertex_width):
                self.options.push_back(self.part(self.equations[i], w))
        self.free.assign(self.held.begin() + used * self.width, self.held.end())
        self.owner.assign(64 * self.vertex_width, -1)
        self.matched.assign(count, -1)
        self.came_from.resize(count)
        self.work += 4 * used * count + count * self.vertex_width

    cdef word part(self, int U, int w) noexcept:
        """Return one word of the set of all that W(U) holds."""
        cdef word inside = self.held[self.used * self.width + w]
        while U:
            inside &= self.held[first(U) * self.width + w]
            U &= U - 1
        return inside

    cdef bint augment(self, int start, word basis) noexcept:
        """Match one more equation outside the basis. If that fails, ``reached`` is a violator."""
        cdef int i, w, vertex, width = self.vertex_width
        cdef size_t head = 0
        cdef word new
        self.unseen.assign(width, ~<word>0)
        self.unseen[0] ^= basis
        self.reached.assign(1, start)
        self.came_from[start] = -1
        while head < self.reached.size():
            i, head = self.reached[head], head + 1
            self.work += 10 * width
            for w in range(width):
                new = self.options[i * width + w] & self.unseen[w]
                if new & self.free[w]:
                    vertex = 64 * w + first(new & self.free[w])
                    self.free[w] ^= <word>1 << (vertex % 64)
                    while i >= 0:
                        self.owner[vertex] = i
                        self.matched[i], vertex, i = vertex, self.matched[i], self.came_from[i]
                    return True
                self.unseen[w] ^= new
                while new:
                    vertex, new = 64 * w + first(new), new & (new - 1)
                    self.came_from[self.owner[vertex]] = i
                    self.reached.push_back(self.owner[vertex])
        return False

    cdef bint fits(self, word basis) noexcept:
        """Move the matching off this basis, and tell whether it then has all the equations."""
        cdef word displaced = basis & ~self.free[0]
        self.free[0] |= displaced
        while displaced:
            self.waiting.push_back(self.owner[first(displaced)])
            displaced &= displaced - 1
        while not self.waiting.empty() and self.augment(self.waiting.back(), basis):
            self.waiting.pop_back()
        return self.waiting.empty()

    cdef int replace(self, vector[int]& family, vector[int]& trial) except -1:
        """Take the trial for the family if its union too has more equations than its nullity allows. Empty it."""
        cdef int U, w, excess = 0
        cdef word inside
        for w in range(self.width):
            inside = 0
            for U in trial:
                inside |= self.part(U, w)
            excess += ones(inside) if w >= self.vertex_width else -ones(inside)
            if w == 0:
                excess += <int>self.lattice.rank(inside)
        self.work += 100 + 5 * trial.size() * self.width
        if excess > 0:
            family.swap(trial)
            keep_minimal(family)
        trial.clear()
        return excess > 0

    cdef int shrink(self, vector[int]& family) except -1:
        """Do without whole flats, then generators, then single flats of a generator, while the row stays violated."""
        cdef vector[int] order = range(self.used), trial, before
        cdef int z, U, V
        keep_minimal(family)
        self.shuffle(order)
        for z in order:
            for U in family:
                if not (U >> z) & 1:
                    trial.push_back(U)
            if not self.replace(family, trial):
                for U in family:
                    trial.push_back(U & ~(1 << z))
                self.replace(family, trial)
        before = family
        self.shuffle(before)
        for V in before:
            for U in family:
                if U != V:
                    trial.push_back(U)
            self.replace(family, trial)
        before = family
        self.shuffle(before)
        for V in before:
            for z in order:
                if (V >> z) & 1:
                    for U in family:
                        trial.push_back(U ^ (1 << z) if U == V else U)
                    V ^= self.replace(family, trial) << z


cdef void keep_minimal(vector[int]& family) noexcept:
    """A set of flats that contains another adds nothing to the union."""
    cdef size_t i, j, kept = 0
    sort(family.begin(), family.end())
    for i in range(family.size()):
        for j in range(kept):
            if not family[j] & ~family[i]:
                break
        else:
            family[kept] = family[i]
            kept += 1
    family.resize(kept)
