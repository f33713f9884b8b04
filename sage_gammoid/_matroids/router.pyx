"""Disjoint paths to the targets of a digraph, and so the ranks and closures of its gammoid."""

cimport cython
from libcpp.algorithm cimport find
from libcpp.vector cimport vector

from .table cimport Table, blank, mask, spend
from .words cimport has, pack, put, unpack, word, words_for

cdef enum:
    FREE = -1  # a target at which no path ends
    TAKEN = -2  # a vertex at which a path starts, or the one to avoid


@cython.final
cdef class Router:
    """
    A digraph on ``range(order)``, with the routing that was found last.

    The routing is held as a matching: a vertex on a path is matched to the next one, and any other to itself
    (Ingleton and Piff). A search costs only as much as the part of the digraph that it visits.
    """

    cdef vector[vector[int]] heads, tails
    cdef vector[char] is_target
    cdef vector[int] before, after  # the vertex that is matched to this one, and the one that this is matched to
    cdef vector[int] came_from  # for the vertices that the present search has reached, or an earlier one in vain
    cdef vector[int] queue, touched  # the vertices that the last search reached, and those that `route` has moved
    cdef bint is_whole  # whether the routing is one that `rank` has left, and can go on from

    def __init__(self, int order, arcs, targets):
        cdef int u, v
        self.heads.resize(order)
        self.tails.resize(order)
        self.is_target.assign(order, False)
        self.came_from.assign(order, FREE)
        for v in targets:
            self.is_target[self._vertex(v)] = True
        for v in range(order):
            self.before.push_back(FREE if self.is_target[v] else v)
        self.after = self.before
        for u, v in arcs:
            self._link(self._vertex(u), self._vertex(v))

    cdef int _vertex(self, int v) except -1:
        if not 0 <= v < <int>self.heads.size():
            raise IndexError(f"there is no vertex {v}")
        return v

    cdef int _link(self, int u, int v) except -1:
        if u != v and not self.is_target[u]:
            self.heads[u].push_back(v)
            self.tails[v].push_back(u)
        return 0

    def set_heads(self, int u, heads):
        """Replace the arcs that leave ``u``."""
        cdef int v
        self._reset()
        for v in self.heads[self._vertex(u)]:
            self.tails[v].erase(find(self.tails[v].begin(), self.tails[v].end(), u))
        self.heads[u].clear()
        for v in heads:
            self._link(u, self._vertex(v))

    cdef void _reset(self) noexcept:
        """Go back to the routing that has no path."""
        cdef int i, v
        for i in range(<int>(self.heads.size() if self.is_whole else self.touched.size())):
            v = i if self.is_whole else self.touched[i]
            self.before[v] = self.after[v] = FREE if self.is_target[v] else v
            self.came_from[v] = FREE
        self.touched.clear()
        self.is_whole = False

    def route(self, candidates, avoided=None):
        """Go through the candidates, and return those from which one more path can start. None meets ``avoided``."""
        cdef int v
        self._reset()
        if avoided is not None:
            v = self._vertex(avoided)
            self.touched.push_back(v)
            self.before[v], self.after[v] = TAKEN, FREE
        return [v for v in candidates if self._is_open(self._vertex(v)) and self._augment(v)]

    cdef inline bint _is_open(self, int v) noexcept:
        return self.came_from[v] == FREE and self.before[v] != TAKEN

    cdef int _augment(self, int start) except -1:
        """Search for an alternating path that leaves no vertex matched to ``start``, and switch along it."""
        cdef int u, v, w, end = start
        cdef size_t i = 0, j
        self.queue.assign(1, start)
        self.came_from[start] = start
        while self.before[end] != FREE and i < self.queue.size():
            v, u = self.queue[i], self.before[self.queue[i]]
            i += 1
            for j in range(self.heads[u].size() + 1):
                w = self.heads[u][j - 1] if j else u
                if self._is_open(w):
                    self.came_from[w], end = v, w
                    self.queue.push_back(w)
                    if self.before[w] == FREE:
                        break
        if not self.is_whole:
            self.touched.insert(self.touched.end(), self.queue.begin(), self.queue.end())
        spend(10 * i)
        if self.before[end] != FREE:
            return False
        while end != start:
            u = self.before[self.came_from[end]]
            self.before[end], self.after[u] = u, end
            end = self.came_from[end]
        self.before[start] = TAKEN
        for v in self.queue:
            self.came_from[v] = FREE
        return True

    def path(self, int start):
        """Return the path of the routing that starts at this vertex."""
        if self.before[self._vertex(start)] != TAKEN:
            raise ValueError(f"no path starts at {start}")
        path = [start]
        while self.after[start] != FREE:
            start = self.after[start]
            path.append(start)
        return path

    cdef vector[word] _outside(self) except *:
        """Return the set of the vertices at which one more path can start."""
        cdef int u, v, order = self.heads.size()
        cdef size_t i = 0, j
        cdef vector[word] outside = vector[word](words_for(order))
        spend(10 * order)
        self.queue.clear()
        for v in range(order):
            if self.before[v] == FREE:
                put(outside.data(), v)
                self.queue.push_back(v)
        while i < self.queue.size():
            v = self.queue[i]
            i += 1
            for j in range(self.tails[v].size() + 1):
                u = self.after[self.tails[v][j - 1] if j else v]
                if u != FREE and not has(outside.data(), u):
                    put(outside.data(), u)
                    self.queue.push_back(u)
        return outside

    def closure(self):
        """Return the vertices at which no further path can start, among the targets and those that have an arc out."""
        cdef vector[word] outside = self._outside()
        cdef int v, order = self.heads.size()
        return [v for v in range(order) if not has(outside.data(), v) and (self.is_target[v] or self.heads[v].size())]

    cpdef int rank(self, subset) except -1:
        """Return the rank of a bit mask. The last routing is changed no more than need be."""
        cdef int v, rank = 0, order = self.heads.size()
        cdef vector[word] X = vector[word](words_for(order))
        unpack(subset, X.data(), X.size())
        if not self.is_whole:
            self._reset()
        self.is_whole = True
        for v in range(order):
            self.came_from[v] = FREE
            if self.before[v] < 0:
                self.before[v] = TAKEN if has(X.data(), v) else FREE
        for v in range(order):
            if has(X.data(), v):
                rank += self.before[v] == TAKEN or self._is_open(v) and self._augment(v)
        return rank

    def flat(self, subset):
        """Return the closure of a bit mask among all vertices, and its rank."""
        cdef int rank = self.rank(subset)
        cdef vector[word] outside = self._outside()
        return ((<object>1 << self.heads.size()) - 1) ^ pack(outside.data(), outside.size()), rank

    def table(self, int n):
        """Return the rank table of the gammoid on the first ``n`` vertices."""
        cdef Table table = blank(n)
        if n > <int>self.heads.size():
            raise ValueError("an element is not a vertex")
        table.r = self.rank(table.full)
        self.rank(0)
        self._mark_bases(table, 0, 0, table.r)
        table._rank_from_bases()
        return table

    cdef int _mark_bases(self, Table table, mask independent, int first, int missing) except -1:
        """Mark the bases that add ``missing`` elements from ``first`` on to the set that has its paths."""
        cdef int e, v
        table.ranks[independent] = missing == 0
        for e in range(first, table.n - missing + 1 if missing else 0):
            if self._augment(e):
                self._mark_bases(table, independent | (1u << e), e + 1, missing - 1)
                self.before[e] = FREE
            else:
                for v in self.queue:
                    self.came_from[v] = FREE
        return 0
