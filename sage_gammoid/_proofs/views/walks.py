"""Walk the flats of a matroid whose view does not list its dependent sets, within a limit on their number."""

from collections.abc import Callable
from math import comb, inf
from random import Random

from sage_gammoid._base.clock import tick
from sage_gammoid._base.progress import stage
from sage_gammoid._proofs.limits import MANY_FLATS, MOST_CELLS_IN_A_WALK, MOST_FLATS_BY_RANKS, MOST_FLATS_OF_A_MATRIX

from .kernels import MatrixWalk as Walk
from .masks import mask_of, members
from .routed import Routed
from .view import Bound, Invalid, View, require, too_many

_GLANCE = 100  # the reports for which a walk goes on although it cannot finish


class _Accident(Exception):
    """A set is dependent in one of a view's matrices, though not in the view."""


def estimated_flats(view: View) -> float:
    """
    Estimate the number of flats. This only chooses a method or declines a walk, and never decides a claim.

    Grow a chain of flats F₀, F₁, … by one random element at a time. Then the product of (n − |Fᵢ|) / (|Fₖ| − |Fᵢ|) over
    i < k has as its mean the number of flats of rank k.
    """
    size, top = view.size, view.full_rank()
    if top > 40:  # the subsets of a basis all span different flats
        return inf
    if (uniform := sum(comb(size, k) for k in range(top))) <= MANY_FLATS:
        return uniform
    random, total, chains = Random(0), 0.0, 1 + (600 if isinstance(view, Routed) else 60) // top
    for _ in range(chains):
        flat, sizes = view.closure(0), []
        for _ in range(top - 1):
            tick()
            sizes.append(flat.bit_count())
            flat = view.closure(flat | 1 << random.choice(members(view.full ^ flat) or [0]))
            estimate = 1.0
            for smaller in sizes:
                estimate *= (size - smaller) / max(1, flat.bit_count() - smaller)
            total += estimate
    return total / chains


def walk_flats(
    view: View,
    other: View,
    failure: str = "the ranks contradict each other",
    note: Callable[[Bound], None] = lambda closure: None,
) -> list[Bound]:
    """
    Walk the flats of ``view``, and check that the dependent sets on the way are dependent in ``other``.

    Return the closures in ``other`` of their circuits. Both must have the same rank. The walk misses no dependent set
    of ``view``, provided that its smaller independent sets are independent in ``other``; see :mod:`.walk`. Each
    closure is passed to ``note`` as it is found.
    """
    found: list[Bound] = []

    def explain(independent: int, e: int) -> Bound:
        size, dependent = independent.bit_count(), independent | 1 << e
        if other.rank(dependent) > size:
            raise _Accident if view.rank(dependent) > size else Invalid(failure)
        require(other.rank(independent) == size, "the two matroids differ on a set that one of them calls independent")
        circuit = mask_of([f for f in members(dependent) if other.rank(dependent ^ 1 << f) == size])
        found.append((other.closure(circuit), circuit.bit_count() - 1))
        note(found[-1])
        return found[-1]

    flats = estimated_flats(view if isinstance(view, Routed) else other)
    # A walk keeps a minor of each rank, so even a glance at a large matrix would fill the memory.
    if flats > MOST_FLATS_OF_A_MATRIX and view.full_rank() ** 2 * (view.size - view.full_rank()) > MOST_CELLS_IN_A_WALK:
        raise too_many("flats", MOST_FLATS_OF_A_MATRIX)
    with stage("checking the flats", unit="flats") as progress:
        for matrix in view.matrices():
            try:
                if matrix.rank(view.full) == view.full_rank():
                    Walk(matrix).run(explain, _reporter(progress, flats, MOST_FLATS_OF_A_MATRIX, "a matrix"))
                    return found
            except _Accident:
                continue
        _walk_ranks(view, explain, _reporter(progress, flats, MOST_FLATS_BY_RANKS, "a rank function"))
    return found


def _reporter(progress: stage, expected: float, limit: int, holder: str) -> Callable[[int], None]:
    """
    Return what a walk calls from time to time with its number of flats, and which stops it at the limit.

    A walk that is expected to pass the limit only takes a glance, which is often enough to show a false proof. Any
    other may go well past the limit, as it can pass a flat more than once.
    """
    reports = 0

    def report(flats: int) -> None:
        nonlocal reports
        progress.done, reports = flats, reports + 1
        if flats > 4 * limit or expected > limit and reports > _GLANCE:
            raise too_many(f"flats of {holder}", limit)

    return report


def _walk_ranks(view: View, explain: Callable[[int, int], Bound], report: Callable[[int], None]) -> None:
    """Do what :class:`Walk` does, with a rank function."""
    rank, top = view.rank, view.full_rank()
    known: list[Bound] = []
    visited = 0

    def visit(independent: int, later: list[int]) -> list[int]:
        """Walk the flats that ``independent`` spans with some ``later`` bits. Return those outside its own flat."""
        nonlocal visited
        visited += 1
        report(visited)
        size, outside = independent.bit_count(), []
        for bit in later:
            if rank(independent | bit) > size:
                outside.append(bit)
            elif not any(Z & bit and (Z & independent).bit_count() >= k for Z, k in reversed(known)):
                known.append(explain(independent, bit.bit_length() - 1))
        left = outside
        while size < top - 1 and len(left) > 1:
            if size + len(left) <= top and rank(independent | sum(left)) == size + len(left):
                break
            left = visit(independent | left[0], left[1:])
        return outside

    if top:
        visit(0, [1 << e for e in range(view.size)])
