"""Making digraphs, renumbering their vertices, and finding their gammoids."""

from collections.abc import Container, Iterable, Sequence

from sage_gammoid._matroids.router import Router
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs import Digraph, HeldDigraph


def digraph(arcs: Iterable[Sequence[int]], targets: Iterable[int]) -> Digraph:
    """Return the digraph with its arcs and targets sorted, so that equal digraphs compare equal."""
    return Digraph(sorted((u, v) for u, v in arcs), sorted(targets))


def extra_vertices(proof: Digraph, size: int) -> list[int]:
    """List the vertices that are not among the ``size`` elements."""
    return sorted(v for v in set(proof.targets).union(*proof.arcs) if v >= size)


def restrict(proof: Digraph, kept: Sequence[int]) -> Digraph:
    """Make the listed vertices the elements 0, 1, ...; all others become extra vertices."""
    new = {v: i for i, v in enumerate(kept)}
    for v in extra_vertices(proof, 0):
        new.setdefault(v, len(new))
    return digraph(((new[u], new[v]) for u, v in proof.arcs), (new[v] for v in proof.targets))


def router(proof: Digraph, size: int) -> Router:
    """Return the router of a digraph that has at least ``size`` vertices."""
    return Router(1 + max({size - 1}.union(proof.targets, *proof.arcs)), proof.arcs, proof.targets)


def table_of(proof: Digraph, size: int) -> Table:
    """Return the rank table of the gammoid on the first ``size`` vertices."""
    return router(restrict(proof, range(size)), size).table(size)


def from_equations(equations: Sequence[Sequence[int]], order: int, basis: Iterable[int]) -> Digraph:
    """
    Return the strict gammoid on ``range(order)`` whose dual has this transversal presentation.

    The vertices outside the basis are matched to the equations, and each points to the rest of its own.
    """
    targets = set(basis)
    if len(equations) + len(targets) != order:
        raise AssertionError("the equations are not as many as the vertices outside the basis")
    if len(matched := matching(equations, targets)) < len(equations):
        raise AssertionError("the equations cannot be matched to the vertices outside the basis")
    return digraph(((u, v) for u, i in matched.items() for v in equations[i] if v != u), targets)


def with_targets(proof: Digraph, size: int, basis: Iterable[int]) -> Digraph:
    """Make a basis the targets, given a digraph with as many targets, no gap in its numbers and no arc out of them."""
    return from_equations(equations_of_digraph(proof, size), size + len(extra_vertices(proof, size)), basis)


def equations_of_digraph(proof: Digraph | HeldDigraph, size: int) -> list[list[int]]:
    """List the closed out-neighbourhoods of the vertices that are not targets, each with its own vertex first."""
    closed = {v: {v: None} for v in sorted(set(range(size)).union(*proof.arcs).difference(proof.targets))}
    for u, v in proof.arcs:
        if u in closed:
            closed[u][v] = None
    return list(map(list, closed.values()))


def matching(sets: Sequence[Sequence[int]], avoided: Container[int] = ()) -> dict[int, int]:
    """Match as many sets as can be to members that are not ``avoided``, and return the position of each one's set."""
    first = 1 + max(set().union(*sets), default=0)  # the vertex of the first set, which has an arc to each member
    arcs = [(u, v) for u, some in enumerate(sets, first) for v in some]
    paths = Router(first + len(sets), arcs, [v for v in range(first) if v not in avoided])
    return {paths.path(u)[1]: u - first for u in paths.route(range(first, first + len(sets)))}
