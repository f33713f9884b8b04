"""Solve or refute the rank program of one matroid, by branch and bound with cutting planes."""

from collections.abc import Sequence
from contextlib import suppress
from math import inf

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.limits import MOST_CLOSURES_IN_A_PROGRAM, TABLE_IS_QUICK
from sage_gammoid._matroids.closures import Closures
from sage_gammoid._matroids.kinds import closures_of
from sage_gammoid._matroids.oracle import Oracle
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs import Digraph, Refutation

from .closure_types import ModularTypes, SkewTypes
from .refutation import in_full
from .search import Search
from .types import TableTypes, Types

_MOST_CYCLIC_FLATS = 2000  # for modular cuts, which try the square of that many pairs


class BranchAndBound:
    """Branch and bound on linear programs. Its ``work`` is counted in steps of about a nanosecond."""

    def __init__(self, matroid: Table | Closures, depth: int = 2) -> None:
        self._search = Search(types_of(matroid), depth)
        self.step = self._search.step

    @property
    def work(self) -> int:
        return 333 * self._search.work

    @property
    def answer(self) -> Digraph | Refutation | None:
        search = self._search
        if not search.finished:
            return None
        return in_full(search.types, search.named_leaves()) if search.solution is None else search.digraph()


def types_of(matroid: Table | Closures) -> Types:
    """Choose the strongest rule for closing types that the matroid can afford."""
    if isinstance(matroid, Table):
        if matroid.n <= TABLE_IS_QUICK or len(matroid.cyclic_flats()) > _MOST_CYCLIC_FLATS:
            return TableTypes(matroid)
        return ModularTypes(closures_of(matroid), matroid.cyclic_flats())
    if len(matroid) > MOST_CLOSURES_IN_A_PROGRAM:
        most = MOST_CLOSURES_IN_A_PROGRAM
        raise PastLimit(f"the rank program takes {most:,} circuit closures, and it has {len(matroid):,}")
    with suppress(PastLimit):
        return ModularTypes(matroid, matroid.cyclic_flats(_MOST_CYCLIC_FLATS))
    return SkewTypes(matroid, matroid.circuit_closures())


def refute_on_flats(matroid: Oracle, flats: Sequence[int], budget: int, most_cases: float = inf) -> Refutation | None:
    """Return a refutation of the program of these flats alone, if one is found within the budget of work."""
    with suppress(PastLimit):
        search = Search(SkewTypes(matroid, flats))
        while not search.finished and 333 * search.work < budget and len(search.leaves) <= most_cases:
            search.step()
        if search.finished and search.solution is None:
            return in_full(search.types, search.named_leaves())
    return None
