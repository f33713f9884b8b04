"""
Gammoids as systems of equations.

An *equation* is a list of vertices. Think of it as a homogeneous linear equation in them, whose coefficients are
independent unknowns. A set of elements is independent if the solutions take all values on it. The equations of a
digraph are the closed out-neighbourhoods of the vertices that are not targets (Ingleton and Piff). So each operation on
gammoids is a line or two of linear algebra. The elements are the vertices below ``size``.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count

from .view import pick, require

System = list[list[int]]


def renamed(equations: System, elements: Sequence[int], fresh: Iterator[int]) -> System:
    """Call the element i ``elements[i]``, and give the extra vertices, in increasing order, numbers from ``fresh``."""
    name = {v: elements[v] if v < len(elements) else next(fresh) for v in sorted(set().union(*equations))}
    return [[name[v] for v in A] for A in equations]


def of_digraph(size: int, arcs: Collection[tuple[int, int]], targets: Iterable[int]) -> System:
    """Any numbers from ``size`` on may name the extra vertices. They are numbered again, in the same order."""
    vertices = sorted(set(range(size)).union(targets := set(targets), *arcs))
    require(min(vertices, default=0) >= 0, "the digraph has a vertex with a negative number")
    number = {v: i for i, v in enumerate(vertices)}
    equations = {v: [number[v]] for v in vertices if v not in targets}
    for u, v in sorted({(u, v) for u, v in arcs if u != v and u not in targets}):
        equations[u].append(number[v])
    return list(equations.values())


def transposed(equations: System, size: int) -> System:
    """The dual consists of the combinations of the equations that vanish on the extra vertices."""
    columns = defaultdict(list, {e: [e] for e in range(size)})
    for multiplier, A in enumerate(equations, size):
        for v in A:
            columns[v].append(multiplier)
    return [columns[v] for v in sorted(columns)]


def united(size: int, parts: Iterable[tuple[System, list[int]]]) -> System:
    """In a union, each element is a combination of its copies in the parts, which come with their elements."""
    fresh, sums, equations = count(size), [[e] for e in range(size)], []
    for system, elements in parts:
        copies = [next(fresh) for _ in elements]
        for equation, copy in zip(pick(sums, elements), copies):
            equation.append(copy)
        equations += renamed(system, copies, fresh)
    return sums + equations
