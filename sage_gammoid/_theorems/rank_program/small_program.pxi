# Branch and bound for a small program, wholly in compiled code.
#
# It takes a fraction of a millisecond on most small matroids, and gives up on large programs.

cdef int ROWS_IN_A_ROUND = 6
cdef long PATIENCE = 20_000  # the work after which listing families gives way to growing them
cdef long MOST_PATIENCE = 30_000_000  # at a whole point, where the listing must come to its end
cdef long WORK_OF_GROWING = 25_000

# The checker's rules for tables take no more than 512 rows in a sum, and 500 splits on a path.
# A sum has at most one row more than there are unknowns, so the size of the simplex method's dictionary bounds it.
cdef size_t MOST_CELLS = 250_000
cdef int MOST_SPLITS = 400


@cython.final
cdef class SmallProgram:
    """The rank program over these ``flats``, which leave out the ground set. A type is a bit mask of positions."""

    cdef Table table
    cdef vector[Entry] entries
    cdef vector[pair[int, int]] listed  # minus the number of flats, and the type
    cdef Simplex simplex
    cdef SmallPoint point
    cdef vector[vector[int]] families  # the least types of each row
    cdef vector[Term] terms, row
    cdef readonly dict leaves
    cdef readonly long work  # of the table and the search together

    def __init__(self, Table table not None, flats):
        if len(flats) > MOST_FLATS_IN_A_TABLE:
            raise ValueError(f"a small program has at most {MOST_FLATS_IN_A_TABLE} flats")
        cdef vector[mask] checked = [table.check(flat) for flat in flats]
        self.table, self.simplex, self.point, self.leaves = table, Simplex(), SmallPoint(table), {}
        tabulate(table, checked, self.entries)
        for i in range(checked.size()):
            self.list_type(self.entries[1 << i].closed)
        self.list_type(0)

    cdef int list_type(self, int U) except -1:
        entry = &self.entries[U]
        if entry.unknown == UNLISTED:
            self.listed.push_back(pair[int, int](-ones(U), U))
            entry.unknown = self.simplex.add_unknown(entry.low, entry.high) if entry.low < entry.high else CONSTANT
        return 0

    cdef int add_row(self, vector[int] generators) except -1:
        """Add the row Σ c(U) ρ(U) ≥ r(⋃ E(U)) of the types above these."""
        cdef Entry* entries = self.entries.data()
        cdef mask elements = 0
        self.families.push_back(generators)
        self.terms.clear()
        for U in generators:
            elements |= entries[U].meet
            # Inclusion and exclusion, and then like terms are collected.
            self.row = self.terms
            self.row.push_back(Term(U, 1))
            for term in self.terms:
                self.row.push_back(Term(entries[term.first | U].closed, -term.second))
            for term in self.row:
                entries[term.first].coefficient += term.second
            self.terms.clear()
            for term in self.row:
                if entries[term.first].coefficient:
                    self.terms.push_back(Term(term.first, entries[term.first].coefficient))
                    entries[term.first].coefficient = 0
        cdef big bound = self.table.ranks[elements]
        self.row.clear()
        for term in self.terms:
            self.list_type(term.first)
            if entries[term.first].unknown == CONSTANT:
                bound -= term.second * entries[term.first].low
            else:
                self.row.push_back(Term(entries[term.first].unknown, term.second))
        return self.simplex.add_row(self.row, bound)

    cdef inline double rho(self, int U) noexcept:
        entry = &self.entries[U]
        return entry.low if entry.unknown == CONSTANT else self.simplex.value(entry.unknown)

    cdef bint invert(self) noexcept:
        """Compute the point x from ρ. Return whether all of it fits; if not, it has the largest types."""
        sort(self.listed.begin(), self.listed.end())
        self.point.length = 0
        for item in self.listed:
            if not self.point.add(item.second, self.entries[item.second].meet, self.rho(item.second)):
                return False
        return True

    cdef bint add_listed_rows(self, long patience) except -1:
        """Add the violated rows with fewest generators, and tell whether any is found with this much work."""
        work = self.point.find_rows(min(patience, MOST_PATIENCE))
        self.simplex.work += work
        spend(work)
        for i in range(min(<int>self.point.violated.size(), ROWS_IN_A_ROUND)):
            self.add_row(self.point.types_at(self.point.violated[i].second))
        return not self.point.violated.empty()

    cdef bint add_grown_rows(self) except -1:
        """Add rows as the general search finds them, and tell whether it finds any."""
        separator = Separator(self.table, MOST_FLATS_IN_A_TABLE)
        for i in range(self.point.length):
            separator.add(self.point.flats[i], self.point.meets[i])
        separator.invert([self.rho(self.point.flats[i]) for i in range(self.point.length)])
        self.simplex.work += WORK_OF_GROWING
        for generators in (rows := separator.violated_rows(ROWS_IN_A_ROUND, 30, False)):
            self.add_row(generators)
        return bool(rows)

    cdef int most_fractional(self) noexcept:
        """Return the type to branch on, or −1. One with few flats is near the top, and its rank constrains the most."""
        cdef double gap, widest = 0
        cdef int best = -1
        for item in self.listed:
            gap = fabs(self.rho(item.second) - llround(self.rho(item.second)))
            if gap > SMALL_ZERO and gap > widest * item.first * item.first:
                widest, best = gap / (item.first * item.first), item.second
        return best

    cdef Outcome explore(self, tuple path, long budget) except *:
        cdef Simplex simplex = self.simplex
        while True:
            outcome = simplex.solve(budget)
            if outcome == INFEASIBLE:
                self.leaves[path] = {tuple(self.families[term.first]): term.second for term in simplex.multipliers}
            if outcome != FEASIBLE:
                return outcome
            if simplex.rows.size() * simplex.low.size() > MOST_CELLS or len(path) > MOST_SPLITS:
                return STUCK
            is_complete = self.invert()
            if self.add_listed_rows(PATIENCE) or (not self.point.is_exact and self.add_grown_rows()):
                continue
            if (U := self.most_fractional()) >= 0:
                break
            if self.point.is_exact or not self.add_listed_rows(budget - simplex.work):
                return FEASIBLE if is_complete and self.point.is_exact else STUCK
        cdef int j = self.entries[U].unknown, bound = <int>floor(simplex.value(j))
        cdef int low = simplex.low[j], high = simplex.high[j]
        simplex.set_box(j, bound + 1, high)
        outcome = self.explore((*path, (U, bound, True)), budget)
        if outcome == INFEASIBLE:
            simplex.set_box(j, low, bound)
            outcome = self.explore((*path, (U, bound, False)), budget)
        if outcome == INFEASIBLE:
            simplex.set_box(j, low, high)
        return outcome

    def run(self, long budget):
        """Return ``True`` if there seems to be a solution, ``False`` if ``leaves`` refute that, and else ``None``."""
        outcome = self.explore((), budget)
        self.work = self.simplex.work + 30 * self.entries.size()
        return None if outcome == STUCK else outcome == FEASIBLE

    def solution(self):
        """Return ``(U, E(U), x(U))`` for each type on which x is not zero. It comes from floating point."""
        return [(self.point.flats[i], self.point.meets[i], llround(self.point.x[i])) for i in range(self.point.length)]
