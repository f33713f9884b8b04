"""
The least modular cut that has some given flats of a small matroid.

A modular cut is determined by its hyperplanes. They form a *linear subclass*: with two hyperplanes over a coline, it
has the whole *pencil* of hyperplanes over that coline (Crapo).
"""

include "../views/words.pxi"

from sage_gammoid._base.clock import tick


cdef class Subclasses:
    cdef bytes ranks
    cdef vector[int] flats, planes
    cdef vector[vector[int]] over  # for each of the flats, the hyperplanes that contain it
    cdef vector[int] pencil_start, pencil_planes  # the pencils with more than two hyperplanes, one after another
    cdef vector[int] plane_start, plane_pencils  # likewise for each hyperplane the pencils that have it
    cdef vector[unsigned char] is_chosen, met
    cdef vector[int] chosen, positions
    cdef readonly long long work

    def __init__(self, bytes ranks, list flats):
        cdef int X, i, plane, left, length = len(ranks), top = ranks[length - 1]
        cdef vector[int] number = vector[int](length, 0), colines
        self.ranks, self.flats = ranks, flats
        for X in range(length):
            if top - 2 <= ranks[X] < top and self._is_flat(X):
                number[X] = self.planes.size()
                if ranks[X] == top - 1:
                    self.planes.push_back(X)
                else:
                    colines.push_back(X)
        self.over.resize(self.flats.size())
        for i in range(<int>self.flats.size()):
            if i % 64 == 63:
                tick()
            for plane in range(<int>self.planes.size()):
                if not self.flats[i] & ~self.planes[plane]:
                    self.over[i].push_back(plane)
        self.pencil_start.push_back(0)
        for X in colines:
            left = (length - 1) ^ X
            while left:
                plane = self._cover(X | left & -left, left)
                left &= ~plane
                self.pencil_planes.push_back(number[plane])
            if <int>self.pencil_planes.size() - self.pencil_start.back() > 2:
                self.pencil_start.push_back(self.pencil_planes.size())
            self.pencil_planes.resize(self.pencil_start.back())
        self._invert()
        self.is_chosen.resize(self.planes.size())
        self.met.resize(self.pencil_start.size())

    cdef bint _is_flat(self, int X) noexcept:
        cdef int left = (len(self.ranks) - 1) ^ X
        while left and self.ranks[X | left & -left] > self.ranks[X]:
            left &= left - 1
        return not left

    cdef int _cover(self, int X, int candidates) noexcept:
        """Return X with those of the candidates that it spans."""
        cdef int flat = X
        while candidates:
            if self.ranks[X | candidates & -candidates] == self.ranks[X]:
                flat |= candidates & -candidates
            candidates &= candidates - 1
        return flat

    cdef int _invert(self) except -1:
        cdef int pencil, k
        self.plane_start.assign(self.planes.size() + 1, 0)
        for k in self.pencil_planes:
            self.plane_start[k] += 1
        for k in range(<int>self.planes.size()):
            self.plane_start[k + 1] += self.plane_start[k]
        self.plane_pencils.resize(self.pencil_planes.size())
        for pencil in range(<int>self.pencil_start.size() - 1):
            for k in range(self.pencil_start[pencil], self.pencil_start[pencil + 1]):
                self.plane_start[self.pencil_planes[k]] -= 1
                self.plane_pencils[self.plane_start[self.pencil_planes[k]]] = pencil
        return 0

    cdef inline void _choose(self, int plane) noexcept:
        if not self.is_chosen[plane]:
            self.is_chosen[plane] = True
            self.chosen.push_back(plane)

    def close(self, members):
        """
        Close a set of positions in ``flats`` to all those in its least modular cut.

        Return that set, the intersection of its flats, and whether the intersection is in the cut too.
        """
        cdef int i, j, k, pencil, plane, meet = len(self.ranks) - 1, most = 0
        cdef size_t next = 0
        unpack(members, self.positions, self.flats.size())
        self.chosen.clear()
        self.is_chosen.assign(self.is_chosen.size(), False)
        self.met.assign(self.met.size(), 0)
        for i in self.positions:
            meet &= self.flats[i]
            self.work += self.over[i].size()
            for plane in self.over[i]:
                self._choose(plane)
        for plane in self.planes:
            most += not meet & ~plane
        while next < self.chosen.size() < <size_t>most:
            plane = self.chosen[next]
            next += 1
            for k in range(self.plane_start[plane], self.plane_start[plane + 1]):
                pencil = self.plane_pencils[k]
                self.met[pencil] += 1
                if self.met[pencil] == 2:
                    for j in range(self.pencil_start[pencil], self.pencil_start[pencil + 1]):
                        self._choose(self.pencil_planes[j])
        self.work += self.planes.size() // 10 + 20 * next
        self.positions.clear()
        for i in range(<int>self.flats.size()):
            if not meet & ~self.flats[i]:
                for plane in self.over[i]:
                    if not self.is_chosen[plane]:
                        break
                else:
                    self.positions.push_back(i)
        return pack(self.positions), meet, self.chosen.size() == <size_t>most
