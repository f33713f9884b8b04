"""The rank program of a small matroid, by the compiled search, which needs neither HiGHS nor NumPy."""

from collections.abc import Sequence

from sage_gammoid._base import TABLE_IS_QUICK
from sage_gammoid._matroids import Table, members
from sage_gammoid._proofs import Digraph, Node, Outline, Row

from .cases import Leaves, tree_of
from .compiled import MOST_FLATS_IN_A_TABLE, SmallProgram
from .solutions import digraph_of

_BUDGET = 30_000_000  # by when the general search does better


def solve_small(table: Table) -> Digraph | Outline | None:
    """
    Return a digraph for the matroid or a refutation, or ``None`` if the program is too large for this search.

    The refutation is exact. The digraph comes from floating point, so the caller must compare it with the matroid.
    """
    if table.n > TABLE_IS_QUICK or len(flats := proper_closures(table)) > MOST_FLATS_IN_A_TABLE:
        return None
    program = SmallProgram(table, flats)
    if (solvable := program.run(_BUDGET)) is None:
        return None
    return digraph_of(table, program.solution()) if solvable else outline(table, flats, program.leaves)


def proper_closures(table: Table) -> list[int]:
    """Return the closures of the circuits that do not span."""
    return [flat for flat in table.circuit_closures() if flat != table.full]


def outline(table: Table, flats: Sequence[int], leaves: Leaves) -> Outline:
    """Write out the tree of cases as it was found, over all the flats."""
    positions: dict[int, int] = {}

    def position(U: int) -> int:
        return positions.setdefault(U, len(positions))

    tree = tree_of(
        leaves,
        lambda leaf: Node([Row(list(map(position, row)), multiplier) for row, multiplier in leaf.items()]),
        lambda U, bound, at_most, above: Node(None, position(U), bound, at_most, above),
    )
    return Outline(list(map(members, flats)), list(map(table.rank, flats)), list(map(members, positions)), tree)
