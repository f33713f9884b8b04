# Ranks in a strict gammoid, by matchings.
#
# Call a vertex that is not a target, together with its out-neighbours, an *equation*. A set can be routed to the
# targets exactly when the equations can be matched to distinct vertices of their own outside that set (Ingleton and
# Piff).


cdef enum:
    FREE = -1
    BLOCKED = -2


cdef class Equations:
    """The strict gammoid on ``range(order)`` that is dual to the transversal matroid of these lists of vertices."""

    cdef readonly int order
    cdef readonly list kept  # as many of the lists as can be matched, which present the same matroid
    cdef vector[vector[int]] vertices, through  # of each equation, and the equations through each vertex
    cdef vector[int] first_owner, owner  # for each vertex the equation matched to it, or FREE, or BLOCKED
    cdef vector[int] first_mate, mate  # for each equation its vertex, or FREE
    cdef vector[int] reached_from, queue, elements
    cdef vector[int] stuck  # vertices that a search has reached in vain, and that later ones need not try

    def __init__(self, int order, list equations):
        cdef int j, v
        self.order, self.kept = order, []
        self.owner.assign(order, FREE)
        self.reached_from.assign(order, FREE)
        self.through.resize(order)
        for equation in equations:
            j = self.vertices.size()
            if j % 256 == 255:
                tick()
            self.vertices.push_back(equation)
            self.mate.push_back(FREE)
            for v in self.vertices[j]:
                if not 0 <= v < order:
                    raise ValueError(f"{v} is not a vertex")
            if self._augment(j):
                self.kept.append(equation)
                for v in self.vertices[j]:
                    self.through[v].push_back(j)
            else:
                self.vertices.pop_back()
                self.mate.pop_back()
        self.first_owner, self.first_mate = self.owner, self.mate

    def matching(self):
        """Return a vertex of each of the kept equations, all distinct."""
        return self.first_mate

    cdef bint _augment(self, int start) noexcept:
        """Match one more equation along an alternating path, if there is one."""
        cdef int j = start, v, end = FREE
        cdef size_t next = 0
        self.queue.clear()
        while True:
            for v in self.vertices[j]:
                if self.reached_from[v] == FREE and self.owner[v] != BLOCKED:
                    self.reached_from[v] = j
                    self.queue.push_back(v)
                    if self.owner[v] == FREE:
                        end = v
                        break
            if end != FREE or next == self.queue.size():
                break
            j = self.owner[self.queue[next]]
            next += 1
        v = end
        while v != FREE:
            j = self.reached_from[v]
            self.owner[v] = j
            self.mate[j], v = v, self.mate[j]
        for v in self.queue:
            if end == FREE:
                self.stuck.push_back(v)
            else:
                self.reached_from[v] = FREE
        return end != FREE

    cdef void _release(self) noexcept:
        """Let searches try all vertices again, as they must once a blocked vertex is free."""
        for v in self.stuck:
            self.reached_from[v] = FREE
        self.stuck.clear()

    cdef int _reset(self) except -1:
        self.owner, self.mate = self.first_owner, self.first_mate
        self._release()
        return 0

    cdef bint _block(self, int v) noexcept:
        """Take the vertex out of the matching, and tell whether that leaves the matching as large as it was."""
        cdef int j = self.owner[v]
        self.owner[v] = BLOCKED
        if j == FREE:
            return True
        self.mate[j] = FREE
        return self._augment(j)

    cdef int _block_all(self, X) except -1:
        cdef int rank = 0
        unpack(X, self.elements, self.order)
        self._reset()
        for v in self.elements:
            if self.owner[v] == FREE:
                self.owner[v] = BLOCKED
                rank += 1
        for v in self.elements:
            if self.owner[v] != BLOCKED:
                rank += self._block(v)
        return rank

    def rank(self, X):
        return self._block_all(X)

    def closure(self, X):
        """Return X with the vertices that every largest matching outside X needs."""
        cdef int v
        cdef size_t next = 0
        cdef vector[char] spare = vector[char](self.order, False)
        self._block_all(X)
        self.queue.clear()
        for v in range(self.order):
            if self.owner[v] == FREE:
                spare[v] = True
                self.queue.push_back(v)
        while next < self.queue.size():
            for j in self.through[self.queue[next]]:
                v = self.mate[j]
                if v != FREE and not spare[v]:
                    spare[v] = True
                    self.queue.push_back(v)
            next += 1
        self.elements.clear()
        for v in range(self.order):
            if not spare[v]:
                self.elements.push_back(v)
        return pack(self.elements)

    def independent_sets(self, int size):
        """Return a byte for each subset of the first ``size`` vertices, which tells whether it is independent."""
        if not 0 <= size <= min(self.order, 24):
            raise ValueError(f"cannot list the subsets of {size} vertices")
        cdef vector[char] marks = vector[char](1 << size, False)
        self._reset()
        self._mark(marks.data(), 0, size, self.order - self.vertices.size())
        return marks.data()[:marks.size()]

    cdef int _mark(self, char* marks, int X, int below, int room) except -1:
        """Mark the independent set X, which is blocked, and those that add up to ``room`` elements below ``below``."""
        cdef int v, j
        marks[X] = True
        if below > 8:
            tick()
        for v in range(below if room else 0):
            j = self.owner[v]
            if self._block(v):
                self._mark(marks, X | (1 << v), v, room - 1)
                self.owner[v] = FREE
            else:
                self.owner[v], self.mate[j] = j, v
                self._release()
        return 0
