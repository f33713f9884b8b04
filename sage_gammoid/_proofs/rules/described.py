"""The gammoid that a proof describes, as a system of equations, whether or not the proof is true of a matroid."""

from collections.abc import Callable
from functools import partial
from itertools import count

from sage_gammoid._base.clock import PastLimit, tick
from sage_gammoid._proofs import Construction, Dual, Free, GammoidProof, Minor, Summand, Union
from sage_gammoid._proofs.limits import DEEPEST_PROOF
from sage_gammoid._proofs.views.routed import Routed, System, of_digraph, renamed, transposed, united
from sage_gammoid._proofs.views.view import require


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
            return transposed(inner(proof.proof, size), size)
        case Minor():  # a contracted element is set to zero, and a deleted one becomes an extra vertex
            zero = range(size, size + len(proof.contract))
            return [[v for v in A if v not in zero] for A in inner(proof.proof, zero.stop + len(proof.delete))]
        case Union():
            return united(size, ((inner(part.proof, len(part.elements)), part.elements) for part in proof.parts))
        case Construction():
            return _of_construction(proof, size, inner)
    return of_digraph(size, proof.arcs, proof.targets)


def _of_construction(proof: Construction, size: int, inner: Callable[[GammoidProof, int], System]) -> System:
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
