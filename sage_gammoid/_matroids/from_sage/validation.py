"""
Do given bounds (X, k), such as circuit closures with their ranks, define the independent sets of a matroid?

They do exactly when, for any two that cross, the largest independent sets in their union and in their intersection
have sizes that add up to at most k₁ + k₂. Submodularity makes this necessary. And if circuits C₁ and C₂ through e break
the two bounds while C₁ ∪ C₂ − e is independent, then that set and C₁ ∩ C₂ have k₁ + k₂ + 1 elements between them.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import lru_cache
from itertools import combinations
from math import comb

from sage_gammoid._base.clock import PastLimit, tick
from sage_gammoid._base.limits import MOST_STEPS_TO_VALIDATE
from sage_gammoid._base.progress import stage
from sage_gammoid._matroids.bits import members
from sage_gammoid._matroids.closures import Bounds, Closures, Packing, doubtful_pairs

from . import axioms
from .axioms import Labels, show

_FEW_BOUNDS = 300
_FEW_CIRCUITS = 40


def check_pairs(bounds: Bounds, labels: Labels, steps: int = MOST_STEPS_TO_VALIDATE) -> None:
    """Raise ``ValueError`` unless the bounds define a matroid, or `PastLimit` if the search is too long."""
    pairs, packing = bounds.bounds(), Packing(steps)
    proven = dict(reversed(pairs))  # for some sets, a size that no independent subset exceeds

    @lru_cache(1 << 16)
    def spanned(X: int) -> tuple[int, int]:
        """Return a maximal independent subset, and its closure."""
        basis = bounds.extend(0, X)
        return basis, bounds.closure(basis)

    def require_at_most(X: int, size: int) -> None:
        """No independent set in the closure of ``X`` may have more than ``size`` elements."""
        basis, flat = spanned(X)
        if size < proven.get(flat, flat.bit_count()):
            if (larger := packing.independent_subset(bounds, flat, size + 1)) is not None:
                raise axioms.no_matroid(
                    f"the augmentation axiom fails: {show(labels, basis)} and {show(labels, larger)} are independent, "
                    "but no element of the second can be added to the first"
                )
            proven[flat] = size

    for i, j in doubtful_pairs(bounds, proven.get(bounds.full, bounds.n)):
        (X, a), (Y, b) = pairs[i], pairs[j]
        meet, join = spanned(X & Y)[0], spanned(X | Y)[0]
        if meet.bit_count() + join.bit_count() > a + b:
            raise axioms.no_matroid(
                f"submodularity fails: {show(labels, X)} and {show(labels, Y)} have ranks at most {a} and {b}, but "
                f"{show(labels, join)} in their union and {show(labels, meet)} in their intersection are independent"
            )
        require_at_most(X & Y, meet.bit_count())
        require_at_most(X | Y, a + b - meet.bit_count())


def _follow_from(closures: Closures, given: Bounds) -> bool:
    """Tell whether the given bounds imply those of the closures."""
    listed, lower, packing = set(given.bounds()), Bounds(given.n), Packing(MOST_STEPS_TO_VALIDATE)
    for Z, k in closures.bounds():
        if (Z, k) not in listed:
            # Where the bounds are circuits, each set of k + 1 elements is one or has a smaller dependent subset.
            subsets = map(sum, combinations([1 << e for e in members(Z)], k + 1))
            is_short = comb(Z.bit_count(), k + 1) <= 30 * len(listed)
            is_shown = is_short and all((X, k) in listed or lower.rank(X) <= k for X in subsets)
            if not is_shown and packing.independent_subset(given, Z, k + 1) is not None:
                return False
        tick()
        lower.add(Z, k)
    return True


def valid_closures(labels: Labels, bounds: Iterable[tuple[int, int]]) -> Closures:
    """Return the matroid in which a set is independent if it obeys the bounds. Raise ``ValueError`` if it is none."""
    given = Bounds(len(labels), set(bounds))
    with stage("validating the matroid"):
        if len(given) <= _FEW_BOUNDS:
            check_pairs(given, labels)
            return Closures(given.n, given.bounds())

        # Many bounds shrink to a few if they define a matroid. So test those few, and that they say the same.
        closures = Closures(given.n, given.bounds())
        with suppress(ValueError):
            check_pairs(closures, labels)
            if all(closures.rank(X) <= k for X, k in given.bounds()) and _follow_from(closures, given):
                return closures
        with suppress(PastLimit):
            check_pairs(given, labels)  # to name the sets at fault
    raise axioms.no_matroid("the augmentation axiom fails: the maximal independent subsets of some set differ in size")


def require_circuits(labels: Labels, circuits: list[int]) -> None:
    """Bounds do not tell whether a dependent set is minimal. Raise ``ValueError`` unless these, in order, all are."""
    family = axioms.Family(circuits, len(labels))
    for C in circuits:
        if (smaller := family.inside(C)) != C:
            raise axioms.no_matroid(f"the circuit {show(labels, C)} contains the circuit {show(labels, smaller or 0)}")
    # The test of the bounds would find the rest too, but in other words.
    for C, D in combinations(circuits, 2) if len(circuits) <= _FEW_CIRCUITS else ():
        for e in members(C & D):
            if family.inside((C | D) ^ 1 << e) is None:
                raise axioms.no_matroid(
                    f"the circuit elimination axiom fails: {show(labels, C)} and {show(labels, D)} are circuits "
                    f"through {labels[e]!r}, but {show(labels, (C | D) ^ 1 << e)} contains no circuit"
                )


def require_flats(labels: Labels, flats: list[tuple[int, int]], closure: Callable[[int], int]) -> None:
    """Raise ``ValueError`` unless these are all the flats of the matroid with this closure, each with its rank."""
    listed, full = set(flats), (1 << len(labels)) - 1
    found = {(closure(0), 0)}
    for flat, k in (queue := list(found)):
        tick()
        if (flat, k) not in listed:
            raise axioms.no_matroid(
                f"the other flats make {show(labels, flat)} a flat of rank {k}, and it is not listed"
            )
        rest = full ^ flat
        while rest:
            rest &= ~(cover := closure(flat | rest & -rest))
            if (cover, k + 1) not in found:
                found.add((cover, k + 1))
                queue.append((cover, k + 1))
    for flat, k in listed - found:
        raise axioms.no_matroid(f"{show(labels, flat)} is listed as a flat of rank {k}, which the others contradict")
