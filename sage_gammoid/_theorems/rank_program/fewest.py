"""A representation with the fewest vertices."""

from collections.abc import Callable, Sequence

from sage_gammoid._matroids import Table, extra_vertices
from sage_gammoid._proofs import Digraph

from .branch_and_bound import BranchAndBound
from .cases import least_types


class _FewVertices(BranchAndBound):
    """
    The rank program with a limit on Σ max(0, −x(U)).

    A type on which x has been negative gets an unknown y ≥ −x(U), which goes by the name −U. The limit is a row on the
    sum of the y so far, so each such row relaxes the next.
    """

    _allowed = 0

    def invert(self, point: Sequence[float]) -> dict[int, float]:
        return super().invert([rho for U, rho in zip(self.program.box, point) if U > 0])

    def separate(self, x: dict[int, float]) -> bool:
        types, holds = self.types, super().separate(x)
        new = [U for U, value in x.items() if value < 0 and -U not in self.program.box]
        for U in new:
            # x(U) is the sum over the types above U, less that over the types strictly above it. (def) gives both.
            larger = [types.join(U | (1 << i)) for i in range(len(types.flats)) if not (U >> i) & 1]
            terms = types.expand(least_types(larger))[0] | {U: -1}
            self.add_types(terms)
            self.program.add_unknown(-U, 0, self._allowed, cost=100)
            self._add_own_row(terms | {-U: 1}, sum(c * types.meet[W].bit_count() for W, c in terms.items()))
        if new:
            self.allow(self._allowed)
        return holds and sum(-value for value in x.values() if value < 0) <= self._allowed + 1e-4

    def allow(self, allowed: int) -> None:
        """Set the limit, and go on from any solution. What has been refuted stays refuted."""
        self._allowed, self.solution = allowed, None
        if terms := {y: -1 for y in self.program.box if y < 0}:
            self._add_own_row(terms, -allowed)

    def _add_own_row(self, terms: dict[int, int], bound: int) -> None:
        self.program.add_row((0, len(self.program.rows)), (terms, bound))  # No type is 0.


def fewest_vertices(table: Table, digraph: Digraph, polish: Callable[[Digraph], Digraph]) -> Digraph:
    """
    Improve a digraph for this matroid until the rank program refutes, exactly, that one vertex fewer will do.

    Each better digraph passes through ``polish``, which must not add vertices.
    """
    search: _FewVertices | None = None
    while extra := len(extra_vertices(digraph, table.n)):
        search = search or _FewVertices(table, depth=0)
        search.allow(extra - 1)
        while not search.finished:
            search.step()
        if not search.open or not isinstance(better := search.answer, Digraph):
            break
        digraph = polish(better)
    return digraph
