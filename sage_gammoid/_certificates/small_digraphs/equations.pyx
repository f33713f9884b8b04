"""
Drop arcs from a digraph on at most 64 vertices, as long as it still routes each independent set of a matroid.

An equation is a closed out-neighbourhood, as a bit mask, and the elements are the first vertices. A set of elements
can be routed exactly when the equations have a transversal that avoids it (Ingleton and Piff).
"""

from libc.stdint cimport uint64_t as vertices
from libcpp.vector cimport vector

from sage_gammoid._matroids.table cimport Table, spend


cdef extern from *:
    int first "__builtin_ctzll"(vertices) nogil
    int how_many "__builtin_popcountll"(vertices) nogil


cdef class Thinner:
    """Holds equations against the matroid of a rank table."""

    cdef Table table
    cdef vector[vertices] equations
    cdef public long long work  # the steps taken so far, by which a search can limit itself reproducibly

    def __init__(self, Table table not None):
        self.table = table

    def thin(self, equations, incidences):
        """
        Take vertices out of equations, as long as every independent set can still be routed, and return the equations.

        ``incidences`` lists the pairs of an equation's position and a vertex, in the order in which to try them.
        """
        cdef int i, v
        cdef vertices bit, everything
        self.equations = equations
        everything = (<object>1 << len(equations)) - 1  # which raises OverflowError past 64 equations
        for i, v in incidences:
            bit = self.equations.at(i) & (<vertices>1 << v)
            self.equations[i] ^= bit
            # Only a union that has shrunk can break Hall's condition: it has this equation, and lacks the vertex.
            if self.breaks_hall(self.equations[i], 1, everything ^ (<vertices>1 << i), 0, bit):
                self.equations[i] ^= bit
        return self.equations

    cdef int breaks_hall(self, vertices union_, int count, vertices open_, vertices refused, vertices lost) except -1:
        """
        Tell whether adding ``open_`` equations to this union of ``count`` gives k equations with a union U that lacks
        the vertex ``lost`` and has |U| − k < r(U ∩ E). Some independent set then has no routing, by Hall's theorem.
        """
        cdef vertices rest, new, bit, chosen = 0
        cdef int slack, fewest = 65
        cdef bint grown = True
        # An equation that brings at most one new vertex can only help, so it is added without a choice.
        while grown:
            grown, chosen, fewest, rest = False, 0, 65, open_ | refused
            spend(how_many(rest))
            self.work += how_many(rest)
            while rest:
                bit = rest & -rest
                rest ^= bit
                new = self.equations[first(bit)] & ~union_
                if new & lost:
                    open_ &= ~bit
                elif (new & (new - 1)) == 0:
                    if bit & refused:  # the branch that took this equation has been searched already
                        return False
                    union_, count, open_, grown = union_ | new, count + 1, open_ ^ bit, True
                elif (bit & open_) and new != self.equations[first(bit)] and how_many(new) < fewest:
                    chosen, fewest = bit, how_many(new)
        slack = how_many(union_) - count - self.table.ranks[union_ & self.table.full]
        if slack < 0:
            return True
        # Each further equation lowers the slack by at most one, and a least violation is a connected union.
        if slack >= how_many(open_) or not chosen:
            return False
        return (
            self.breaks_hall(union_ | self.equations[first(chosen)], count + 1, open_ ^ chosen, refused, lost)
            or self.breaks_hall(union_, count, open_ ^ chosen, refused | chosen, lost)
        )
