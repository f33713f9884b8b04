@cython.final
cdef class Point:
    """
    A value of ρ for each set of the first ``used`` flats: the lower bound, and 1 for each time its type is ``raised``.

    Its x comes from (def), which is a Möbius inversion. The ``solution`` lists U, E(U) and x(U) where x is not zero,
    and ``rho`` has the values on those sets.
    """

    cdef Lattice lattice
    cdef vector[int] support, x, value
    cdef readonly list solution, rho

    def __init__(self, Lattice lattice, vector[int] raised, int used):
        cdef int U, z
        self.value = lattice.low
        for U in raised:
            self.value[U] += 1
        for U in range(1 << used):
            self.x.push_back(ones(lattice.meet[U]) - self.value[lattice.type[U]])
        for z in range(used):
            for U in range(1 << used):
                if not (U >> z) & 1:
                    self.x[U] -= self.x[U | (1 << z)]
        self.lattice, self.support = lattice, [U for U in range(1 << used) if self.x[U]]
        self.solution = [(U, lattice.meet[U], self.x[U]) for U in self.support]
        self.rho = [self.value[lattice.type[U]] for U in self.support]

    cdef bint violates(self, vector[int] family) except -1:
        """Tell whether (Hall) fails for the sets that contain a member of the family."""
        cdef int U, V, total = 0
        cdef word elements = 0
        for U in family:
            elements |= self.lattice.meet[U]
        for V in self.support:
            for U in family:
                if not U & ~V:
                    total += self.x[V]
                    break
        return total + <int>self.lattice.rank(elements) > ones(elements)

    def simplify(self, family, list order):
        """Do without whole flats, then members, then single flats of a member, as long as the row stays violated."""
        cdef int U, V, z, i
        for z in order:
            if self.violates(trial := [U for U in family if not (U >> z) & 1]):
                family = trial
            elif self.violates(trial := [U & ~(1 << z) for U in family]):
                family = trial
        for V in family:
            if self.violates(trial := [U for U in family if U != V]):
                family = trial
        for i in range(len(family)):
            for z in order:
                V = family[i]
                if (V >> z) & 1 and self.violates(trial := [U ^ (1 << z) if U == V else U for U in family]):
                    family = trial
        return family

    def terms(self, family):
        """Expand a row by inclusion and exclusion. Return the type, the coefficient and the ρ of each term."""
        cdef vector[int] signs = vector[int](self.x.size()), total = vector[int](self.value.size())
        cdef int U, G
        for G in family:  # Each member adds itself, less what it shares with those before.
            G &= signs.size() - 1
            for U in reversed(range(signs.size())):
                signs[U | G] -= signs[U]
            signs[G] += 1
        for U in range(signs.size()):
            total[self.lattice.type[U]] += signs[U]
        return [(U, total[U], self.value[U]) for U in range(total.size()) if total[U]]
