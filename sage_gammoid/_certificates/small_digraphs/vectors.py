"""
Vectors for the vertices of a digraph with weights on its arcs.

Give each target a unit vector, and each other vertex the weighted sum of the vectors of its out-neighbours. If these
equations have one solution, then a dependent set of the gammoid has dependent vectors, whatever the weights. The
determinant of a basis, times that of the equations, is a nonzero polynomial in the weights. It has degree at most one
in the weights that leave any one vertex. So the vectors represent the gammoid if none of these polynomials vanishes.
"""

from collections.abc import Sequence
from typing import Any

from sage_gammoid._base.clock import tick
from sage_gammoid._base.sage import DiGraph
from sage_gammoid._proofs import Digraph


class Weighting:
    """A digraph whose targets are elements, ready to take a weight for each of its ``arcs``."""

    def __init__(self, proof: Digraph, size: int) -> None:
        self.size, self.arcs, self.targets = size, proof.arcs, proof.targets
        self.rank = len(self.targets)
        self.sources = sorted(set(range(size)).difference(self.targets))
        # Each unknown comes after its out-neighbours, except along cycles. That keeps the equations short.
        parts = DiGraph([list(range(size)), self.arcs], format="vertices_and_edges").strongly_connected_components()
        self.unknowns = [v for part in parts for v in part if v not in self.targets]

    def solve(self, field: Any, weights: Sequence[Any]) -> tuple[Any, list[list[Any]]] | None:
        """
        Return the determinant of the equations, and the vectors of the elements that are not targets.

        The unknowns are eliminated in a fixed order. If that meets a zero pivot, return ``None``.
        """
        rows: dict[int, dict[int, Any]] = {u: {} for u in self.unknowns}  # each as a combination of other vertices
        for (u, v), weight in zip(self.arcs, weights):
            rows[u][v] = field(weight)
        determinant, zero, order = field.one(), field.zero(), list(rows.items())
        # Write each unknown by the targets and the later unknowns. Then go back, and write it by the targets alone.
        for i, (u, row) in enumerate(order):
            if u in row:
                if not (pivot := 1 - row.pop(u)):
                    return None
                determinant *= pivot
                row.update((v, coefficient / pivot) for v, coefficient in row.items())
            _substitute(u, row, order[i + 1 :])
        for i, (u, row) in reversed(list(enumerate(order))):
            _substitute(u, row, order[:i])
        return determinant, [[rows[e].get(t, zero) for t in self.targets] for e in self.sources]


def _substitute(u: int, value: dict[int, Any], rows: list[tuple[int, dict[int, Any]]]) -> None:
    tick()
    for row in (row for _, row in rows if u in row):
        factor = row.pop(u)
        for v, coefficient in value.items():
            row[v] = row[v] + factor * coefficient if v in row else factor * coefficient
