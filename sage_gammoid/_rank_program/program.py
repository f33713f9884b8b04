"""Linear programs with integer data and boxed unknowns. HiGHS suggests; only integer arithmetic refutes."""

from collections import defaultdict
from collections.abc import Mapping

import highspy
import numpy as np

from .._kernel.clock import Unfinished, tick

Box = Mapping[int, tuple[int, int]]

_MOST_COEFFICIENTS = 5_000_000
_SLICE = 0.25  # seconds in HiGHS between looks at the deadline and at Ctrl-C
_SCALES = (1, 2, 3, 4, 6, 12, 60, 2**10, 2**20, 2**36)
_Status = highspy.HighsModelStatus


class Program:
    """Rows ``Σ c[j] ρ[j] ≥ b``, which are only ever added, over a box that each solve may narrow."""

    def __init__(self) -> None:
        self.box: list[tuple[int, int]] = []
        self.rows: list[tuple[dict[int, int], int]] = []
        self.coefficients = 0
        self._costs: list[float] = []
        self._narrowed: Box = {}
        self._highs: highspy.Highs | None = None

    def add_unknown(self, low: int, high: int, cost: float = 1) -> int:
        self.box.append((low, high))
        self._costs.append(cost)
        return len(self.box) - 1

    def add_row(self, terms: dict[int, int], bound: int) -> None:
        if self.coefficients > _MOST_COEFFICIENTS:
            raise Unfinished(f"the rank program grew past its limit of {_MOST_COEFFICIENTS:,} coefficients")
        self.rows.append((terms, bound))
        self.coefficients += len(terms)

    def bounds(self, j: int, narrowed: Box) -> tuple[int, int]:
        return narrowed.get(j) or self.box[j]

    def refutes(self, multipliers: Mapping[int, int], narrowed: Box) -> bool:
        """Tell whether this non-negative combination of rows fails on the whole box."""
        total: dict[int, int] = defaultdict(int)
        needed = 0
        for i, multiplier in multipliers.items():
            terms, bound = self.rows[i]
            needed += multiplier * bound
            for j, c in terms.items():
                total[j] += multiplier * c
        return sum(c * self.bounds(j, narrowed)[c > 0] for j, c in total.items()) < needed

    def solve(self, narrowed: Box) -> list[float] | dict[int, int] | None:
        """Return a point, which may be inexact; or multipliers that are sure to refute; or ``None`` for neither."""
        if not self.rows:
            return [self.bounds(j, narrowed)[0] for j in range(len(self.box))]
        highs = self._load(narrowed)
        for _attempt in ("warm", "cold"):
            status = self._run(highs)
            if status == _Status.kOptimal:
                return highs.getSolution().col_value
            if status == _Status.kInfeasible and (multipliers := self._round_ray(highs, narrowed)):
                return multipliers
            highs.clearSolver()
        # HiGHS gives no ray for a row with no terms. And once the box is a point, one row settles it.
        for i in range(len(self.rows)):
            if self.refutes({i: 1}, narrowed):
                return {i: 1}
        corner = [self.bounds(j, narrowed) for j in range(len(self.box))]
        return [low for low, _ in corner] if all(low == high for low, high in corner) else None

    def _load(self, narrowed: Box) -> highspy.Highs:
        """Pass on what is new since the last solve, so that HiGHS starts from its last basis."""
        if self._highs is None:
            self._highs = highspy.Highs()
            for option, value in (("output_flag", False), ("presolve", "off"), ("solver", "simplex")):
                self._highs.setOptionValue(option, value)
        highs = self._highs
        if box := self.box[(known := highs.getNumCol()) :]:
            low, high = np.array(box, dtype=float).T.copy()
            nothing = np.zeros(0, dtype=np.int32)
            costs = np.array(self._costs[known:], dtype=float)
            highs.addCols(len(box), costs, low, high, 0, np.zeros(len(box), dtype=np.int32), nothing, np.zeros(0))
        if rows := self.rows[highs.getNumRow() :]:
            starts, columns, values = [], [], []
            for terms, _ in rows:
                starts.append(len(columns))
                columns += terms
                values += terms.values()
            highs.addRows(
                len(rows),
                np.array([bound for _, bound in rows], dtype=float),
                np.full(len(rows), highspy.kHighsInf),
                len(columns),
                np.array(starts, dtype=np.int32),
                np.array(columns, dtype=np.int32),
                np.array(values, dtype=float),
            )
        if narrowed != self._narrowed:
            for j in {*narrowed, *self._narrowed}:
                highs.changeColBounds(j, *self.bounds(j, narrowed))
            self._narrowed = narrowed
        return highs

    @staticmethod
    def _run(highs: highspy.Highs) -> _Status:
        while True:
            tick()
            # The limit counts all the runs of one Highs object.
            highs.setOptionValue("time_limit", highs.getRunTime() + _SLICE)
            highs.run()
            if (status := highs.getModelStatus()) != _Status.kTimeLimit:
                return status

    def _round_ray(self, highs: highspy.Highs, narrowed: Box) -> dict[int, int] | None:
        _, found, ray = highs.getDualRay()
        if not found or not np.isfinite(ray).all() or not np.any(ray):
            return None
        weights = np.abs(ray)
        (used,) = np.nonzero(weights > 1e-9 * weights.max())
        weights = (weights[used] / weights[used].min()).tolist()
        for scale in _SCALES:
            multipliers = {i: round(weight * scale) for i, weight in zip(used.tolist(), weights)}
            if self.refutes(multipliers, narrowed):
                return multipliers
        return None
