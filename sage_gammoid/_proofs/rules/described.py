"""
The gammoid that a proof describes, whether or not the proof is true of a given matroid.

An *equation* is a list of vertices. Think of it as a homogeneous linear equation in them, whose coefficients are
independent unknowns. A set of elements is independent if the solutions take all values on it. The equations of a
digraph are the closed out-neighbourhoods of the vertices that are not targets (Ingleton and Piff). So each operation on
gammoids is a line or two of linear algebra. The elements are the vertices below ``size``.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count

from sage_gammoid._base.clock import PastLimit, tick
from sage_gammoid._proofs import Construction, Digraph, Dual, Free, GammoidProof, HeldDigraph, Minor, Summand, Union
from sage_gammoid._proofs.limits import DEEPEST_PROOF
from sage_gammoid._proofs.views.routed import Routed
from sage_gammoid._proofs.views.view import pick, require

System = list[list[int]]
_Reader = Callable[[GammoidProof, int], System]


def refuse_deep_nesting(depth: int) -> None:
    if depth > DEEPEST_PROOF:
        raise PastLimit(f"the proof is nested more deeply than the limit of {DEEPEST_PROOF}")


def described_gammoid(proof: GammoidProof, size: int, depth: int = 0) -> Routed:
    return Routed(size, equations_of(proof, size, depth=depth))


def equations_of(proof: GammoidProof, size: int, depth: int = 0) -> System:
    """Return the equations of a proof whose parts fit together."""
    tick()
    refuse_deep_nesting(depth)
    inner = partial(equations_of, depth=depth + 1)
    match proof:
        case Dual():
            return _transposed(inner(proof.proof, size), size)
        case Minor():  # a contracted element is set to zero, and a deleted one becomes an extra vertex
            zero = range(size, size + len(proof.contract))
            return [[v for v in A if v not in zero] for A in inner(proof.proof, zero.stop + len(proof.delete))]
        case Union():
            return _of_union(proof, size, inner)
        case Construction():
            return _of_construction(proof, size, inner)
    return _of_digraph(proof, size)


def renamed(equations: System, elements: Sequence[int], fresh: Iterator[int]) -> System:
    """Call the element i ``elements[i]``, and give the extra vertices, in increasing order, numbers from ``fresh``."""
    name = {v: elements[v] if v < len(elements) else next(fresh) for v in sorted(set().union(*equations))}
    return [[name[v] for v in A] for A in equations]


def _of_digraph(proof: Digraph | HeldDigraph, size: int) -> System:
    vertices, targets = sorted(set(range(size)).union(proof.targets, *proof.arcs)), set(proof.targets)
    require(min(vertices, default=0) >= 0, "the digraph has a vertex with a negative number")
    number = {v: i for i, v in enumerate(vertices)}
    equations = {v: [number[v]] for v in vertices if v not in targets}
    for u, v in sorted({(u, v) for u, v in proof.arcs if u != v and u not in targets}):
        equations[u].append(number[v])
    return list(equations.values())


def _transposed(equations: System, size: int) -> System:
    """The dual consists of the combinations of the equations that vanish on the extra vertices."""
    columns = defaultdict(list, {e: [e] for e in range(size)})
    for multiplier, A in enumerate(equations, size):
        for v in A:
            columns[v].append(multiplier)
    return [columns[v] for v in sorted(columns)]


def _of_union(proof: Union, size: int, inner: _Reader) -> System:
    """Each element is a combination of its copies in the parts."""
    fresh, sums, equations = count(size), [[e] for e in range(size)], []
    for part in proof.parts:
        copies = [next(fresh) for _ in part.elements]
        for equation, copy in zip(pick(sums, part.elements), copies):
            equation.append(copy)
        equations += renamed(inner(part.proof, len(copies)), copies, fresh)
    return sums + equations


def _of_construction(proof: Construction, size: int, inner: _Reader) -> System:
    fresh, equations = count(size), []
    vertex = {e: e for e in range(size)}  # that stands for each element of the minor that is left
    for step in proof.steps:
        named = step.elements if isinstance(step, Summand) else [step.element, *step.span]
        require(vertex.keys() >= set(named), "a step of a construction names an element that is not left")
        require(len(set(named)) == len(named), "a step of a construction names an element twice")
        if isinstance(step, Summand):
            own = [vertex.pop(e) for e in named]
            if step.basepoint is not None:  # the two sides of a 2-sum share an extra vertex
                require(step.basepoint in named, "the basepoint of a 2-sum is outside the summand")
                vertex[step.basepoint] = next(fresh)
                own.append(vertex[step.basepoint])
            equations += renamed(inner(step.proof, len(own)), own, fresh)
        elif isinstance(step, Free):  # the element is a combination of its span
            equations.append([vertex.pop(step.element), *(vertex[f] for f in step.span)])
        else:  # dually, each element of the span is a combination of this one and of what it is in the contraction
            contracted = vertex.pop(step.element)
            for f in step.span:
                before, vertex[f] = vertex[f], next(fresh)
                equations.append([before, vertex[f], contracted])
    require(not vertex, "a construction leaves some elements over")
    return equations
