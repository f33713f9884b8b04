"""
Linear programs with integer data and boxed unknowns, for HiGHS's dual simplex method.

Nothing that HiGHS says is trusted. A point is only a suggestion, and a ray counts once it is a Farkas certificate.
"""

from math import inf, isfinite
from typing import Any

from sage_gammoid._base import MOST_COEFFICIENTS, PastLimit, load, tick

from .cases import Box, Generators, Leaf, Row, fails, total

_OPTIONS = {
    "output_flag": False,
    "presolve": "off",  # which would discard the basis and the ray
    "solver": "simplex",
    "threads": 1,  # or else HiGHS starts threads for half of the cores, in every worker
    "simplex_dual_edge_weight_strategy": 1,  # Devex; steepest edge would be set up anew after each new row
    "simplex_scale_strategy": 0,  # the coefficients are small integers
}
_SLICE = 0.25  # seconds in HiGHS between looks at the deadline and at Ctrl-C
_SCALES = (1, 2, 3, 4, 6, 12, 60, 2**10, 2**20, 2**36)  # by which a ray is multiplied before it is rounded


class LinearProgram:
    """
    Minimise a linear cost over rows and a box. Unknowns and rows are only ever added, so the basis stays warm.

    A point lists its values in the order of the ``box``.
    """

    def __init__(self) -> None:
        self.box: dict[int, tuple[int, int]] = {}
        self.column: dict[int, int] = {}
        self.rows: dict[Generators, Row] = {}
        self.coefficients = 0  # in all the rows
        self._costs: list[float] = []
        self._ranges: Box = {}  # which the solver has in place of those of the box
        self._highs: Any = None

    def add_unknown(self, U: int, low: int, high: int, cost: float) -> None:
        self.column[U], self.box[U] = len(self.box), (low, high)
        # Equal costs would make most pivots degenerate. Multiples of the golden ratio spread evenly.
        self._costs.append(cost * (1 + len(self.box) * 0.6180339887 % 1))

    def add_row(self, name: Generators, row: Row) -> None:
        """Add a row under a name that is new."""
        if self.coefficients > MOST_COEFFICIENTS:
            raise PastLimit(f"the rank program grew past its limit of {MOST_COEFFICIENTS:,} coefficients")
        self.rows[name] = row
        self.coefficients += len(row[0])

    def solve(self, ranges: Box) -> list[float] | Leaf | None:
        """Return a point or a Farkas certificate, for the box with these ranges; or ``None`` if the solver fails."""
        if self.rows:
            self._pass_on(ranges)
            for _attempt in ("warm", "cold"):
                if self._run():
                    return self._highs.getSolution().col_value
                weights = self._ray()
                for scale in _SCALES:
                    leaf = {name: m for name, weight in weights.items() if (m := round(weight * scale))}
                    if fails(total(leaf, self.rows.__getitem__), self.box, ranges):
                        return leaf
                self._highs.clearSolver()
        # HiGHS gives no ray for a row with no terms. And once the box is a point, one row settles it.
        for name, row in self.rows.items():
            if fails(row, self.box, ranges):
                return {name: 1}
        box = {**self.box, **ranges}.values()
        return [low for low, _ in box] if not self.rows or all(low == high for low, high in box) else None

    def _pass_on(self, ranges: Box) -> None:
        """Tell HiGHS what is new since the last solve. It gets arrays: in converting a list, it would mask a Ctrl-C."""
        if self._highs is None:
            self._highs = load("highspy").Highs()
            for option, value in _OPTIONS.items():
                self._highs.setOptionValue(option, value)
        highs, array = self._highs, load("numpy").array
        if costs := self._costs[highs.getNumCol() :]:
            (low, high), starts = zip(*list(self.box.values())[-len(costs) :]), array([0] * len(costs), "int32")
            highs.addCols(len(costs), *array([costs, low, high], float), 0, starts, starts[:0], array([], float))
        if rows := list(self.rows.values())[highs.getNumRow() :]:
            starts = array([0] + [len(terms) for terms, _ in rows[:-1]]).cumsum(dtype="int32")
            columns = array([self.column[U] for terms, _ in rows for U in terms], "int32")
            values = array([c for terms, _ in rows for c in terms.values()], float)
            low, high = array([[bound for _, bound in rows], [inf] * len(rows)], float)
            highs.addRows(len(rows), low, high, len(columns), starts, columns, values)
        if ranges != self._ranges:
            for U in {*ranges, *self._ranges}:
                highs.changeColBounds(self.column[U], *(ranges.get(U) or self.box[U]))
            self._ranges = ranges

    def _run(self) -> bool:
        """
        Run HiGHS, leave its pool of threads as it was, and tell whether it has found a point.

        The first run in a thread fixes the size of that pool, and HiGHS refuses a later run that asks for another size.
        """
        highspy, highs = load("highspy"), self._highs
        while True:
            tick()
            highs.setOptionValue("time_limit", highs.getRunTime() + _SLICE)  # which counts all runs together
            if highs.run() != highspy.HighsStatus.kError:
                highspy.Highs.resetGlobalScheduler(True)  # so that the user's own programs may still ask for more
            else:  # The user has a larger pool, which 0 accepts and the serial simplex method leaves idle.
                highs.setOptionValue("threads", 0)
                highs.run()
                highs.setOptionValue("threads", 1)
            if highs.getModelStatus() != highspy.HighsModelStatus.kTimeLimit:
                return highs.getModelStatus() == highspy.HighsModelStatus.kOptimal

    def _ray(self) -> dict[Generators, float]:
        """Return the weights of the rows in a dual ray, scaled so that the least is 1; none if there is no ray."""
        _, found, ray = self._highs.getDualRay()
        weights = abs(ray).tolist() if found else []
        noise = 1e-9 * max(weights, default=0) if isfinite(sum(weights)) else inf
        used = {name: weight for name, weight in zip(self.rows, weights) if weight > noise}
        least = min(used.values(), default=1)
        return {name: weight / least for name, weight in used.items()}
