# The exact test of Hall's condition for all bases at once, without listing the bases.
#
# Equations on a set of vertices present a transversal matroid, whose dual N is a strict gammoid. A set is independent
# in N when the equations have a matching that avoids it. If some independent set of M is dependent in N, then it
# contains a circuit of N, and that spans a connected union of equations. So it is enough to list the closures of those.


cdef class _Unions:
    cdef Bounds matroid
    cdef Numbering seen
    cdef int words, count, order, top, limit
    cdef vector[word] equations, everything, elements, part
    # One entry for each rank of the current flat: the vertex matched to each equation; the vertices that are neither
    # matched nor in the flat's basis; the flat; and for each vertex outside it, where its equation can move.
    cdef vector[vector[int]] matched, owner, way_out
    cdef vector[vector[word]] unused, flat
    cdef vector[int] waiting
    cdef object crowded

    def __init__(self, Bounds matroid, int order, equations, int limit):
        cdef int i
        self.matroid, self.order, self.count, self.limit = matroid, order, len(equations), limit
        self.words = words_for(order)
        self.top = matroid.rank(matroid.full)
        self.seen = Numbering(self.words)
        self.equations.resize(self.count * self.words)
        for i in range(self.count):
            unpack(equations[i], &self.equations[i * self.words], self.words)
        self.everything.resize(self.words)
        self.elements.resize(self.words)
        self.part.resize(self.words)
        unpack((<object>1 << order) - 1, self.everything.data(), self.words)
        unpack(matroid.full, self.elements.data(), self.words)
        self.matched.assign(self.top + 1, vector[int](self.count, -1))
        self.owner.assign(self.top + 1, vector[int](order, -1))
        self.way_out.assign(self.top + 1, vector[int](self.count, -1))
        self.unused.assign(self.top + 1, self.everything)
        self.flat.assign(self.top + 1, self.everything)

    cdef int close(self, int k) except -1:
        """Find the flat of rank k: the vertices from which no alternating path leads to an unused vertex."""
        cdef word* flat = self.flat[k].data()
        cdef const word* equation
        cdef word outside
        cdef int i, w, q, left = 0, before = -1
        for w in range(self.words):
            flat[w] = self.everything[w] & ~self.unused[k][w]
        self.waiting.resize(self.count)
        for q in range(self.count):
            self.way_out[k][q] = -1
            self.waiting[left] = q
            left += 1
        while left != before:
            before, left = left, 0
            spend(4 * before * self.words)
            for i in range(before):
                q = self.waiting[i]
                equation = &self.equations[q * self.words]
                for w in range(self.words):
                    outside = equation[w] & ~flat[w]
                    if outside:
                        self.way_out[k][q] = 64 * w + first(outside)
                        if self.matched[k][q] >= 0:
                            _remove(flat, self.matched[k][q])
                        break
                else:
                    self.waiting[left] = q
                    left += 1
        return 0

    cdef void take(self, int k, int q, int v) noexcept:
        """Give a vertex outside the flat to the equation q, or to the basis if q is −1. Its owner moves on."""
        cdef int displaced
        while True:
            displaced, self.owner[k][v] = self.owner[k][v], q
            if q >= 0:
                self.matched[k][q] = v
            if displaced < 0:
                _remove(self.unused[k].data(), v)
                return
            q, v = displaced, self.way_out[k][displaced]

    cdef int span(self, int k, const word* equation) except -1:
        """Add an equation to the flat of rank k. Return the new rank, or the rank of M if that is reached."""
        cdef int w
        for w in range(self.words):
            while k < self.top and equation[w] & ~self.flat[k][w]:
                if k + 1 == self.top:
                    return self.top
                self.matched[k + 1], self.owner[k + 1] = self.matched[k], self.owner[k]
                self.way_out[k + 1], self.unused[k + 1] = self.way_out[k], self.unused[k]
                self.take(k + 1, -1, 64 * w + first(equation[w] & ~self.flat[k][w]))
                k += 1
                self.close(k)
        return k

    cdef bint search(self, int k, bint at_bottom) except -1:
        """Look for a flat above the current one in which M has more rank than N."""
        cdef int q, w, above, known
        cdef const word* equation
        for w in range(self.words):
            self.part[w] = self.flat[k][w] & self.elements[w]
        spend(self.matroid.sets.size())
        if common(self.part.data(), self.part.data(), self.words) > k and self.matroid.rank_of(self.part.data()) > k:
            self.crowded = pack(self.flat[k].data(), self.words)
            return True
        if self.seen.count > self.limit:
            raise PastLimit(f"the equations have more than {self.limit:,} connected unions")
        for q in range(self.count if k + 1 < self.top else 0):
            equation = &self.equations[q * self.words]
            if inside(equation, self.flat[k].data(), self.words):
                continue
            if at_bottom or common(equation, self.flat[k].data(), self.words):
                above, known = self.span(k, equation), self.seen.count
                if above < self.top and self.seen.number(self.flat[above].data()) == known:
                    if self.search(above, False):
                        return True
        return False

    def run(self):
        cdef int q
        for q in range(self.count):
            self.close(0)
            if self.way_out[0][q] < 0:  # the flat holds more equations than vertices
                return pack(self.flat[0].data(), self.words)
            self.take(0, q, self.way_out[0][q])
        self.close(0)
        return self.crowded if self.search(0, True) else None


cdef inline void _remove(word* X, int e) noexcept:
    X[e >> 6] &= ~(<word>1 << (e & 63))


def crowded_set(Bounds matroid, int order, equations, int limit=MOST_CONNECTED_UNIONS):
    """
    Return a set X of vertices that holds more than |X| − r(X ∩ E) of the equations, or ``None`` if there is none.

    The vertices are ``range(order)``, and the first of them are the elements E of the matroid. The equations are bit
    masks, listed as often as they count, and there must be ``order`` − r(E) of them.
    """
    equations = list(equations)
    if order < matroid.n or len(equations) != order - matroid.rank(matroid.full):
        raise ValueError("the equations must be as many as the vertices outside a basis")
    return _Unions(matroid, order, equations, limit).run()
