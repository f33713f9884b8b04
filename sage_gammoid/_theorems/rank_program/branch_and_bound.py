"""
Solve or refute the rank program of one matroid, by branch and bound with cutting planes.

The program starts with the types of single flats and no rows. A violated row brings the types that it mentions. Leaving
out rows only relaxes the program, so a refutation of this part refutes the whole. And a point extends to all other
types by x = 0, so a point that violates no row solves the whole.

EXAMPLES::

    >>> from sage_gammoid._matroids.closures import Closures
    >>> lines = [(0b000111, 2), (0b011001, 2), (0b101010, 2), (0b110100, 2)]
    >>> for count in (3, 4):  # the whirl, and M(K4)
    ...     search = BranchAndBound(Closures(6, [*lines[:count], (0b111111, 3)]))
    ...     while search.answer is None:
    ...         search.step()
    ...     print(type(search.answer).__name__)
    Digraph
    Refutation
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import filterfalse
from math import floor, inf

from sage_gammoid._base import PastLimit
from sage_gammoid._matroids import Closures, Oracle, Table
from sage_gammoid._proofs import Digraph, Refutation

from .cases import Box, Generators, Leaves, Path, narrowed
from .compiled import Separator
from .linear_program import LinearProgram
from .refutation import in_full
from .solutions import Solution, digraph_of, missed_rows
from .types import SkewTypes, Types, types_of

_WHOLE = 1e-6  # a value this near to an integer is taken to be that integer
_LONG_ROW = 1000  # terms; a longer row is taken only when there is no other
_SAMPLES = 2000  # families, before a point is taken to violate no row, or gets the exact test
_SAMPLES_OF_AN_ORACLE = 100


class BranchAndBound:
    """
    A depth-first search. It ends with a ``solution``, or with no ``open`` path and exact ``leaves``.

    The solver is asked for the least Σ |U|^depth ρ(U). A positive ``depth`` keeps the intersections of many flats
    smallest, and so asks for few extra vertices. It changes only how long the search takes.

    A deadline may cut `step` short, and the next call then does that step again. After any other exception, Ctrl-C
    among them, the search must be dropped.
    """

    def __init__(self, matroid: Table | Closures | Types, depth: float = 2) -> None:
        self.types = matroid if isinstance(matroid, Types) else types_of(matroid)
        self.program = LinearProgram()
        self.open: list[Path] = [()]
        self.leaves: Leaves = {}
        self.solution: Solution | None = None
        self.work = 0
        self._depth = depth
        self._separator = Separator(self.types.matroid, len(self.types.flats))
        self.add_types(self.types.join(1 << i) for i in range(len(self.types.flats)))

    @property
    def finished(self) -> bool:
        return self.solution is not None or not self.open

    @property
    def answer(self) -> Digraph | Refutation | None:
        if self.solution is None:
            return None if self.open else in_full(self.types, self.leaves)
        # x has come through floating point, so (def) is worked again in integers where the proof needs it.
        for i, flat in enumerate(self.types.flats):
            if sum(x for U, _, x in self.solution if U >> i & 1) != flat.bit_count() - self.types.rank(flat):
                raise AssertionError("the solution gives a flat the wrong rank")
        return digraph_of(self.types.matroid, self.solution)

    def add_types(self, types: Iterable[int]) -> None:
        """Make ρ(U) an unknown for each of these types, unless it is one."""
        for U in filterfalse(self.program.box.__contains__, types):
            cost = max((U.bit_count() / len(self.types.flats)) ** self._depth, 1e-4)
            self.program.add_unknown(U, *self.types.box[U], cost)
            self._separator.add(U, self.types.meet[U])

    def step(self) -> None:
        """Solve the relaxation of the last open branch. Then close the branch, add rows, split it, or finish."""
        ranges = narrowed(self.program.box, self.open[-1])
        outcome = self.program.solve(ranges)
        if isinstance(outcome, dict):
            self.leaves[self.open.pop()] = outcome
        elif outcome is None or not self._follow(outcome, ranges):
            # Go on without the solver. Any split makes the box smaller, and a single point is decided exactly.
            splits = [(U, (low + high) // 2) for U, (low, high) in {**self.program.box, **ranges}.items() if low < high]
            if not splits:
                raise AssertionError("the solver accepts an integer point that violates one of its rows")
            self._branch(*splits[0])

    def _follow(self, point: Sequence[float], ranges: Box) -> bool:
        """Act on the solver's point, and tell whether it was of any use."""
        rounded, known_types = list(map(round, point)), len(self.types.box)
        fractional = {U: rho for U, rho, whole in zip(self.program.box, point, rounded) if abs(rho - whole) > _WHOLE}
        x, rows = self.invert(point if fractional else rounded), len(self.program.rows)
        holds = self.separate(x)
        size = 200 + self.program.coefficients + 5 * len(point) + 100 * (len(self.types.box) - known_types)
        self.work += 333 * size + self._separator.work
        if len(self.program.rows) > rows:
            return True
        if not fractional:
            self.solution = self._solution(x) if holds else None
            return holds
        # A type with few flats is near the top of the lattice, and its rank constrains the most.
        U = max(fractional, key=lambda U: abs(fractional[U] - round(fractional[U])) * (U > 0) * U.bit_count() ** -2)
        low, high = ranges.get(U) or self.program.box[U]
        if is_inside := low <= fractional[U] < high:
            self._branch(U, floor(fractional[U]))
        return is_inside

    def _branch(self, U: int, bound: int) -> None:
        path = self.open.pop()
        self.open += [(*path, (U, bound, False)), (*path, (U, bound, True))]

    def invert(self, point: Sequence[float]) -> dict[int, float]:
        """Return x by (def), where it is not zero. The separator keeps it."""
        return self._separator.invert(point)

    def _solution(self, x: dict[int, float]) -> Solution:
        return [(U, self.types.meet[U], round(value)) for U, value in x.items()]

    def separate(self, x: dict[int, float]) -> bool:
        """Add cutting planes against the point, and tell whether it violates no row. At a whole point that is exact."""
        # Rows with few generators bring few types and hold up best, so those are picked from a larger sample.
        kept = 10 if len(self.program.rows) < 200 else 25
        violated = self._violated_rows(x, 4 * kept)
        new = sorted([generators for generators in violated if generators not in self.program.rows], key=len)
        rows = {generators: self.types.row(generators) for generators in new[:1]}
        with suppress(PastLimit):  # The first row is needed, and the others only help.
            for generators in new[1:kept]:
                rows[generators] = self.types.row(generators, _LONG_ROW)
        for generators, row in rows.items():
            self.add_types(row[0])
            self.program.add_row(generators, row)
        return not violated

    def _violated_rows(self, x: dict[int, float], wanted: int) -> list[Generators]:
        """An `Oracle` comes with only some of its flats. So a solution proves nothing, and it gets no exact test."""
        matroid, is_whole = self.types.matroid, all(value == round(value) for value in x.values())
        if not isinstance(matroid, Closures):
            return self._separator.violated_rows(wanted, _SAMPLES_OF_AN_ORACLE, is_whole)
        if (rows := self._separator.violated_rows(wanted, _SAMPLES, is_whole)) or not is_whole:
            return rows
        return missed_rows(matroid, self._solution(x), self._separator)


def refute_on_flats(matroid: Oracle, flats: Sequence[int], budget: int, most_cases: float = inf) -> Refutation | None:
    """Return a refutation of the program of these flats alone, if one is found within the budget of work."""
    with suppress(PastLimit):
        search = BranchAndBound(SkewTypes(matroid, flats))
        while not search.finished and search.work < budget and len(search.leaves) <= most_cases:
            search.step()
        if not search.open:
            return in_full(search.types, search.leaves)
    return None
