"""
The digraph that a proof describes, by way of its equations.

Each vertex of a digraph but the targets has an *equation*: itself and its out-neighbours. Think of it as a linear one,
with independent unknowns as its coefficients. The gammoid is the matroid of the solutions, on the elements. So each
operation on gammoids is a little linear algebra. The elements are the vertices below ``size``, and the others are
*hidden*.

EXAMPLES::

    >>> line = digraph([(2, 0), (2, 1)], targets=[0, 1])
    >>> equations_of_digraph(line, 3)
    [[2, 0, 1]]
    >>> parallel = assemble(Dual(line), 3)
    >>> len(parallel.arcs), len(parallel.targets)
    (2, 1)
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count

from sage_gammoid._base.clock import tick
from sage_gammoid._proofs import Cofree, Construction, Digraph, Dual, GammoidProof, HeldDigraph, Minor, Summand, Union

from .making import digraph, equations_of_digraph, matching, restrict

System = Iterable[Collection[int]]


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
