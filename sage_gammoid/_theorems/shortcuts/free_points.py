"""Deflation without a rank table: prove, by cases, that an element lies freely on a line of the matroid or its dual."""

from sage_gammoid._matroids import FundamentalGraph, Oracle, least, mask_of, members
from sage_gammoid._proofs import Cofree, Free

_MOST_CASES = 2000
_MOST_TRIANGLES = 4


def free_step(graph: FundamentalGraph) -> Free | Cofree | None:
    """Return a step of a construction that takes one element off a fundamental triangle or triad, if one is found."""
    corners = [e for e, neighbours in enumerate(graph.adjacent) if neighbours.bit_count() == 2]
    for corner in corners[:_MOST_TRIANGLES]:
        dual = bool(graph.basis >> corner & 1)
        triangle = [corner, *members(graph.adjacent[corner])]
        for e in triangle:
            span = [f for f in triangle if f != e]
            cases = _cases(graph.matroid.dual() if dual else graph.matroid, e, mask_of(span))
            if cases is not None:
                return (Cofree if dual else Free)(e, span, cases)
    return None


def _cases(matroid: Oracle, e: int, span: int) -> list[list] | None:
    """
    Show that whatever spans ``e`` spans the line, by deleting or contracting the other elements in turn.

    Series and parallel reductions need no branch, which keeps this short on matroids as thin as a whirl.
    """
    rank, point = matroid.rank, 1 << e
    script: list[list] = []
    pending = [(0, matroid.full ^ span ^ point)]
    for _ in range(_MOST_CASES):
        if not pending:
            return script
        contracted, others = pending.pop()
        with_point = rank(contracted | point)
        if rank(contracted | span) == with_point or rank(contracted | others | point) > rank(contracted | others):
            script.append(["end"])
            continue
        if with_point == contracted.bit_count():
            return None
        elements = [e, *members(span), *members(others)]
        graph = FundamentalGraph(matroid.minor(contracted, elements))
        left, steps = graph.reduce(graph.matroid.full, spared=0b111)
        for step in steps:
            f = step.element
            script.append([step.kind, *(elements[i] for i in (f, *step.span))])
            others ^= 1 << elements[f]
            contracted |= isinstance(step, Cofree) << elements[f]
        if left == 0b111:
            pending.append((contracted, others))
            continue
        near = (graph.adjacent[0] | graph.adjacent[1] | graph.adjacent[2]) & left
        f = elements[least((near >> 3 or left >> 3) << 3)]
        script.append(["branch", f])
        pending += [(contracted | 1 << f, others ^ 1 << f), (contracted, others ^ 1 << f)]
    return None
