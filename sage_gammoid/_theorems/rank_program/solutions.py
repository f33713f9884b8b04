"""From a solution of the rank program to a digraph, as in the second half of the theorem's proof."""

from collections.abc import Sequence

from sage_gammoid._matroids import Closures, Oracle, Table, from_equations, mask_of, members
from sage_gammoid._proofs import Digraph
from sage_gammoid._theorems.connected_unions import crowded_set

from .cases import Generators
from .compiled import Separator

Solution = Sequence[tuple[int, int, int]]  # U, E(U) and x(U), for each type on which x is not zero


def equations_of(n: int, solution: Solution) -> tuple[list[int], int]:
    """Make −x(U) new vertices or x(U) equations of each type U. Return the equations, and how many vertices."""
    extra = list(enumerate([U for U, _, x in solution for _ in range(-x)], n))
    equations = [meet | mask_of([v for v, W in extra if not U & ~W]) for U, meet, x in solution for _ in range(x)]
    return equations, n + len(extra)


def missed_rows(matroid: Closures, solution: Solution, separator: Separator) -> list[Generators]:
    """Test (Hall) exactly at a whole point, which the separator must hold. Return a violated row, if there is one."""
    equations, order = equations_of(matroid.n, solution)
    if (crowded := crowded_set(matroid, order, equations)) is None:
        return []
    types = [U for U, _, x in solution for _ in range(x)]
    if rows := separator.rows_among({U for U, equation in zip(types, equations) if not equation & ~crowded}):
        return rows
    raise AssertionError("the equations inside a crowded set violate no row")


def digraph_of(matroid: Table | Closures | Oracle, solution: Solution) -> Digraph:
    """Return the strict gammoid that the solution describes, with the first basis as its targets."""
    equations, order = equations_of(matroid.n, solution)
    return from_equations(list(map(members, equations)), order, members(matroid.extend(0, matroid.full)))
