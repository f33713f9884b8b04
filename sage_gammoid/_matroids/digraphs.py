"""
The digraphs of gammoids: making them, routing in them, and finding the one that a proof describes.

Each vertex of a digraph but the targets has an *equation*: itself and its out-neighbours. Think of it as a linear one,
with independent unknowns as its coefficients. The gammoid is the matroid of the solutions, on the elements. So each
operation on gammoids is a little linear algebra. The elements are the vertices below ``size``, and the others are
*hidden*. No checker relies on this module.

EXAMPLES::

    >>> line = digraph([(2, 0), (2, 1)], targets=[0, 1])
    >>> equations_of_digraph(line, 3)
    [[2, 0, 1]]
    >>> parallel = assemble(Dual(line), 3)
    >>> len(parallel.arcs), len(parallel.targets)
    (2, 1)
"""

from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from itertools import count

from sage_gammoid._base import tick
from sage_gammoid._proofs import Cofree, Construction, Digraph, Dual, GammoidProof, HeldDigraph, Minor, Summand, Union

from .router import Router
from .table import Table

System = Iterable[Collection[int]]


# Digraphs and their equations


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


# The two sides of Menger's theorem


def routing(proof: Digraph, starts: Sequence[int]) -> list[list[int]]:
    """
    Return as many disjoint paths as can lead from ``starts`` to the targets.

    Their first vertices are the greedy basis of ``starts``, in its order. Each ends at the first target that it meets.
    """
    paths = router(proof, 1 + max(starts, default=0))
    return [paths.path(v) for v in paths.route(starts)]


def separator(proof: Digraph, starts: Sequence[int]) -> list[int]:
    """
    Return as few vertices as can meet every path from ``starts`` to a target.

    They are those at which a path can leave the closure of ``starts``, or end in it: one on each path of a routing.
    """
    paths = router(proof, 1 + max(starts, default=0))
    basis, closure = paths.route(starts), set(paths.closure())
    return [[v for v in paths.path(start) if v in closure][-1] for start in basis]


# Operations on gammoids


def assemble(proof: GammoidProof, size: int) -> Digraph:
    """Return the digraph that a true proof of any kind describes, for a gammoid on ``size`` elements."""
    if isinstance(proof, (Digraph, HeldDigraph)):
        return digraph({(u, v) for u, v in proof.arcs if u != v}, set(proof.targets))
    return restrict(drawn(eliminated(_system(proof, size), size), size), range(size))


def drawn(system: System, size: int) -> Digraph:
    """Match as many equations as can be to vertices, as they imply the rest. The other vertices are the targets."""
    lists = [sorted(equation, reverse=True) for equation in system]  # A hidden vertex should rather be no target.
    owned = matching(lists)
    arcs = [(u, v) for u, i in owned.items() for v in lists[i] if v != u]
    return digraph(arcs, set(range(size)).union(*lists).difference(owned))


def transposed(system: System, size: int) -> System:
    """Return the equations of the dual. Equations and vertices change places."""
    columns = defaultdict(list, {e: [e] for e in range(size)})
    for i, equation in enumerate(system):
        for v in equation:
            columns[v].append(size + i)
    return columns.values()


def eliminated(system: System, size: int) -> System:
    """
    Eliminate as many hidden vertices as can go, each by solving its shortest equation for it.

    The coefficients stay independent if that has at most one other vertex, or is put into at most one other equation.
    """
    equations, through = dict(enumerate(map(set, system))), defaultdict(set)
    for i, equation in equations.items():
        for v in equation:
            through[v].add(i)
    waiting = {v for v in through if v >= size}
    while waiting:
        tick()
        v = waiting.pop()
        shortest = min(through[v], key=lambda i: len(equations[i]), default=None)
        if shortest is not None and (len(equations[shortest]) <= 2 or len(through[v]) <= 2):
            solved, others = equations.pop(shortest) - {v}, through.pop(v) - {shortest}
            for u in solved:
                through[u].remove(shortest)
                through[u] |= others
            for i in others:
                equations[i].remove(v)
                equations[i] |= solved
                if len(equations[i]) <= 2:
                    waiting.update(u for u in equations[i] if u >= size)
            waiting.update(u for u in solved if u >= size)
    return equations.values()


def _system(proof: GammoidProof, size: int) -> System:
    match proof:
        case Dual():
            return transposed(_system(proof.proof, size), size)
        case Minor():  # Contracting a vertex sets it to zero, and deleting it hides it.
            hidden = size + len(proof.contract)
            whole = _system(proof.proof, hidden + len(proof.delete))
            return [[v for v in equation if not size <= v < hidden] for equation in whole]
        case Union():  # Each part has its own copies of the elements, and an element is a sum of its copies.
            fresh, sums = count(size), [[e] for e in range(size)]
            copies = [[next(fresh) for _ in part.elements] for part in proof.parts]
            for part, own in zip(proof.parts, copies):
                for e, copy in zip(part.elements, own):
                    sums[e].append(copy)
            return sums + [A for part, own in zip(proof.parts, copies) for A in _placed(part.proof, own, fresh)]
        case Construction():
            return _of_construction(proof, size)
    return equations_of_digraph(proof, size)


def _placed(proof: GammoidProof, elements: Sequence[int], fresh: Iterator[int]) -> System:
    """Return the equations of a part, with these vertices as its elements and fresh ones as its hidden vertices."""
    vertex = defaultdict(lambda: next(fresh), enumerate(elements))
    return [[vertex[v] for v in equation] for equation in _system(proof, len(elements))]


def _of_construction(proof: Construction, size: int) -> System:
    """After each step, some vertex stands for each element that is left. At first that is the element itself."""
    fresh, vertex, system = count(size), list(range(size)), list[Collection[int]]()
    for step in proof.steps:
        if isinstance(step, Summand):
            elements = [vertex[e] for e in step.elements]
            if step.basepoint is not None:  # a new vertex, which both sides of the 2-sum have
                vertex[step.basepoint] = next(fresh)
                elements.append(vertex[step.basepoint])
            system += _placed(step.proof, elements, fresh)
        elif isinstance(step, Cofree):  # The span changes by multiples of the contracted element.
            for f in step.span:
                system.append([vertex[f], vertex[step.element], after := next(fresh)])
                vertex[f] = after
        else:
            system.append([vertex[e] for e in (step.element, *step.span)])
    return system
