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
    cdef readonly vector[int] matching  # a vertex of each of the kept equations, all distinct
    cdef vector[int] mate  # for each equation its vertex, or FREE
    cdef vector[int] reached_from, queue, elements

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
        self.first_owner, self.matching = self.owner, self.mate

    cdef bint _augment(self, int start) noexcept:
        """Match an equation along an alternating path, if there is one. It loses any vertex that it had."""
        cdef int j = start, v, end = FREE
        cdef size_t next = 0
        self.mate[start] = FREE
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
        if end != FREE:  # The vertices that a search has reached in vain stay marked, so that no later one tries them.
            self._forget_search()
        return end != FREE

    cdef void _forget_search(self) noexcept:
        for v in self.queue:
            self.reached_from[v] = FREE

    cdef int _block_all(self, X) except -1:
        """Take X out of the matching, and return its size less the number of equations that lose their match."""
        cdef int j, rank = 0
        unpack(X, self.elements, self.order)
        self.owner, self.mate = self.first_owner, self.matching
        self.reached_from.assign(self.order, FREE)
        for v in self.elements:
            if self.owner[v] == FREE:
                self.owner[v] = BLOCKED
                rank += 1
        for v in self.elements:
            j, self.owner[v] = self.owner[v], BLOCKED
            if j >= 0:  # its equation needs another vertex
                rank += self._augment(j)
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
        self.elements = [v for v in range(self.order) if not spare[v]]
        return pack(self.elements)

    def ranks(self, int size):
        """Return the rank table of the first ``size`` vertices."""
        cdef vector[byte] table = _filled(min(size, self.order), 0)
        self._block_all(0)
        self._mark(table.data(), 0, min(size, self.order), self.order - self.vertices.size())
        return _ranks(table)

    cdef int _mark(self, byte* marks, int X, int below, int room) except -1:
        """Mark the independent set X, which is blocked, and those that add up to ``room`` elements below ``below``."""
        cdef int v, j
        marks[X] = True
        if below > 8:
            tick()
        for v in range(below if room else 0):
            j, self.owner[v] = self.owner[v], BLOCKED
            if j == FREE or self._augment(j):
                self._mark(marks, X | (1 << v), v, room - 1)
                self.owner[v] = FREE
            else:
                self.owner[v], self.mate[j] = j, v
                self._forget_search()
        return 0
