"""Walk the flats of a matroid whose view does not list its dependent sets, within a limit on their number."""

from collections.abc import Callable
from contextlib import suppress
from math import comb, inf, prod
from random import Random

from sage_gammoid._base.clock import tick
from sage_gammoid._base.progress import stage
from sage_gammoid._proofs.check import Differ
from sage_gammoid._proofs.limits import MOST_FLATS_BY_RANKS, MOST_FLATS_OF_A_MATRIX

from .kernels import MatrixWalk, mask_of, members
from .routed import Routed
from .view import Bound, View, too_many


class _Accident(Exception):
    """A set is dependent in one of a view's matrices, though not in the view."""


def refuse_long_walk(view: View, most: int, holder: str = "the matroid") -> None:
    """
    Raise `TooManyFlats` now, and not after minutes, if a seeded sample shows more than the ``most`` flats.

    Grow a chain of flats F₀, F₁, … by one random element at a time. Then the product of (n − |Fᵢ|) / (|Fₖ| − |Fᵢ|) over
    i < k has as its mean the number of flats of rank k. Besides, the subsets of a basis all span different flats.
    """
    size, top = view.size, view.full_rank()
    total = inf if top > 40 else 0.0
    if not total and sum(comb(size, k) for k in range(top)) > most:
        random, chains = Random(0), 1 + (600 if isinstance(view, Routed) else 60) // top
        for _ in range(chains):
            flat, sizes = view.closure(0), []
            for _ in range(top - 1):
                tick()
                sizes.append(flat.bit_count())
                flat = view.closure(flat | 1 << random.choice(members(view.full ^ flat) or [0]))
                total += prod((size - smaller) / max(1, flat.bit_count() - smaller) for smaller in sizes) / chains
    if total > most:
        raise too_many(f"flats of {holder}", most)


def walk_flats(
    view: View, other: View, failure: str = "the ranks contradict each other", most_closures: float = inf
) -> list[Bound]:
    """
    Walk the flats of ``view``, and check that the dependent sets on the way are dependent in ``other``.

    Return the closures in ``other`` of their circuits. Both must have the same rank. The walk misses no dependent set
    of ``view``, provided that its smaller independent sets are independent in ``other``; see ``matrix_walk.pxi``.
    """
    found: list[Bound] = []

    def explain(independent: int, e: int) -> Bound:
        size, dependent = independent.bit_count(), independent | 1 << e
        if other.rank(dependent) > size:
            raise _Accident if view.rank(dependent) > size else Differ(failure, dependent)
        if other.rank(independent) != size:
            raise Differ("the two matroids differ on a set that one of them calls independent", independent)
        if len(found) >= most_closures:
            raise too_many("circuit closures", len(found))
        circuit = mask_of([f for f in members(dependent) if other.rank(dependent ^ 1 << f) == size])
        found.append((other.closure(circuit), circuit.bit_count() - 1))
        return found[-1]

    def limited(most: int, holder: str) -> Callable[[int], None]:
        """Return what a walk calls with its number of flats. It may go well past the limit, as it passes some twice."""
        refuse_long_walk(view if isinstance(view, Routed) else other, most, holder)

        def report(flats: int) -> None:
            progress.done = flats
            if flats > 4 * most:
                raise too_many(f"flats of {holder}", most)

        return report

    with stage("checking the flats", unit="flats") as progress:
        for matrix in view.matrices():
            with suppress(_Accident):
                if matrix.rank(view.full) == view.full_rank():
                    MatrixWalk(matrix).run(explain, limited(MOST_FLATS_OF_A_MATRIX, "a matrix"))
                    return found
        _walk_ranks(view, explain, limited(MOST_FLATS_BY_RANKS, "a rank function"))
    return found


def _walk_ranks(view: View, explain: Callable[[int, int], Bound], report: Callable[[int], None]) -> None:
    """Do what `MatrixWalk` does, with a rank function."""
    rank, top = view.rank, view.full_rank()
    known: list[Bound] = []
    visited = 0

    def visit(independent: int, later: list[int]) -> list[int]:
        """Walk the flats that ``independent`` spans with some ``later`` bits. Return those outside its own flat."""
        nonlocal visited
        tick()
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
