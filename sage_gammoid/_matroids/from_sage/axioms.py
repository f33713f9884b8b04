"""
Sage accepts objects that are not matroids. Test tables, bases, non-bases and bounds, and say which axiom fails.

Bounds (X, k), such as circuit closures with their ranks, define the independent sets of a matroid exactly when, for any
two that cross, the largest independent sets in their union and in their intersection have sizes that add up to at most
k₁ + k₂. Submodularity makes this necessary. And if circuits C₁ and C₂ through e break the two bounds while C₁ ∪ C₂ − e
is independent, then that set and C₁ ∩ C₂ have k₁ + k₂ + 1 elements between them.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import lru_cache, reduce
from itertools import combinations
from math import comb
from operator import and_

from sage_gammoid._base import MOST_STEPS_TO_VALIDATE, PastLimit, stage, tick
from sage_gammoid._base.transcription import Labels, no_matroid, show
from sage_gammoid._matroids.bits import least, mask_of, members
from sage_gammoid._matroids.closures import Bounds, Closures, Packing, doubtful_pairs
from sage_gammoid._matroids.table import Table

_FEW_BOUNDS = 300
_FEW_CIRCUITS = 40


def _exchange_error(labels: Labels, first: int, second: int, e: int) -> ValueError:
    return no_matroid(
        f"the basis exchange axiom fails: {show(labels, first)} and {show(labels, second)} are bases, but no element "
        f"of the second can replace {labels[e]!r} in the first"
    )


def rank_error(labels: Labels, rank: Callable[[int], int], failure: tuple[int, ...]) -> ValueError:
    """Word a result of `Table.broken_axiom`."""
    X, *added = failure
    sets = [X, *(X | 1 << e for e in added)] + [X | mask_of(added)] * (len(added) == 2)
    axiom = ["the empty set must have rank 0", "one element must raise the rank by 0 or 1", "submodularity fails"]
    return no_matroid(f"{axiom[len(added)]}: " + ", ".join(f"r({show(labels, Y)}) = {rank(Y)}" for Y in sets))


def validated(table: Table, labels: Labels) -> Table:
    """Return the table if it is that of a matroid."""
    if (failure := table.broken_axiom()) is not None:
        raise rank_error(labels, table.rank, failure)
    return table


def _finder(sets: list[int], n: int) -> Callable[[int], int | None]:
    """Return a quick function that gives the first of these sets inside a given one, or ``None``."""
    bits = [bytearray(len(sets) // 8 + 1) for _ in range(n)]
    for i, X in enumerate(sets):
        tick()
        for e in members(X):
            bits[e][i >> 3] |= 1 << (i & 7)
    lacking = [int.from_bytes(row, "little") ^ (1 << len(sets)) - 1 for row in bits]

    def inside(X: int) -> int | None:
        tick()
        found = reduce(and_, map(lacking.__getitem__, members((1 << n) - 1 & ~X)), (1 << len(sets)) - 1)
        return sets[least(found)] if found else None

    return inside


def from_bits(n: int, r: int, bits: bytes, labels: Labels) -> Table:
    """Return the matroid with these bases, given as `Table.from_bases` takes them."""
    table = Table.from_bases(n, r, bits) if any(bits) else None
    if table is None or table.r != r:
        raise no_matroid("it has no basis")
    if (failure := table.broken_exchange()) is not None:
        raise _exchange_error(labels, *failure)
    return table


def from_test(n: int, r: int, is_basis: Callable[[int], bool], labels: Labels) -> Table:
    """Return the matroid whose bases are the ``r``-subsets that pass a test."""
    # Lexicographic order on falling elements, reversed, is colex order.
    subsets = combinations([1 << e for e in reversed(range(n))], r)
    digits = "".join(["1" if is_basis(sum(subset)) else "0" for subset in subsets])
    return from_bits(n, r, revlex_bits(digits[::-1]), labels)


def revlex_bits(revlex: str) -> bytes:
    """Turn one character for each subset in colex order, ``0`` for a non-basis, into one bit for each."""
    return int(revlex[::-1].replace("*", "1") or "0", 2).to_bytes((len(revlex) + 7) // 8, "little")


def _completions(sets: Iterable[int]) -> dict[int, int]:
    """For each set that is one element short of a given one, return the elements that complete it to a given one."""
    completions: dict[int, int] = defaultdict(int)
    for X in sets:
        tick()
        for e in members(X):
            completions[X ^ 1 << e] |= 1 << e
    return completions


def validate_bases(labels: Labels, bases: list[int]) -> None:
    """The elements that complete a set to a basis must meet every basis."""
    if not bases:
        raise no_matroid("it has no basis")
    inside = _finder(bases, len(labels))
    for cocircuit, rest in {cocircuit: rest for rest, cocircuit in _completions(bases).items()}.items():
        if (other := inside(~cocircuit)) is not None:
            raise _exchange_error(labels, rest | 1 << least(cocircuit), other, least(cocircuit))


def validate_nonbases(labels: Labels, r: int, nonbases: set[int]) -> None:
    """The elements that do not complete an independent set to a basis must, with that set, contain no basis."""
    full = (1 << len(labels)) - 1
    if len(nonbases) == comb(len(labels), r):
        raise no_matroid("it has no basis")
    for hyperplane, rest in {rest | others: rest for rest, others in _completions(nonbases).items()}.items():
        if hyperplane != full:
            for subset in combinations([1 << e for e in members(hyperplane)], r):
                tick()
                if sum(subset) not in nonbases:
                    e = least(full ^ hyperplane)
                    raise _exchange_error(labels, rest | 1 << e, sum(subset), e)


def closures_of_nonbases(n: int, r: int, dependent: set[int]) -> Closures:
    """Return the matroid of rank ``r`` with these non-bases, which must be those of a matroid."""
    full = (1 << n) - 1
    flats = {(full, r)}
    for k in reversed(range(r)):
        # A k-set is dependent if all larger sets are. Otherwise those that are make up its closure.
        closures = {X: X | others for X, others in _completions(dependent).items()}
        flats.update((flat, k) for flat in closures.values() if flat != full)
        dependent = {X for X, flat in closures.items() if flat == full}
    return Closures(n, flats, closed=True)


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
                raise no_matroid(
                    f"the augmentation axiom fails: {show(labels, basis)} and {show(labels, larger)} are independent, "
                    "but no element of the second can be added to the first"
                )
            proven[flat] = size

    for i, j in doubtful_pairs(bounds, proven.get(bounds.full, bounds.n)):
        (X, a), (Y, b) = pairs[i], pairs[j]
        meet, join = spanned(X & Y)[0], spanned(X | Y)[0]
        if meet.bit_count() + join.bit_count() > a + b:
            raise no_matroid(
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
    raise no_matroid("the augmentation axiom fails: the maximal independent subsets of some set differ in size")


def require_circuits(labels: Labels, circuits: list[int]) -> None:
    """Bounds do not tell whether a dependent set is minimal. Raise ``ValueError`` unless these, in order, all are."""
    inside = _finder(circuits, len(labels))
    for C in circuits:
        if (smaller := inside(C)) != C:
            raise no_matroid(f"the circuit {show(labels, C)} contains the circuit {show(labels, smaller or 0)}")
    # The test of the bounds would find the rest too, but in other words.
    for C, D in combinations(circuits, 2) if len(circuits) <= _FEW_CIRCUITS else ():
        for e in members(C & D):
            if inside((C | D) ^ 1 << e) is None:
                raise no_matroid(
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
            raise no_matroid(f"the other flats make {show(labels, flat)} a flat of rank {k}, and it is not listed")
        rest = full ^ flat
        while rest:
            rest &= ~(cover := closure(flat | rest & -rest))
            if (cover, k + 1) not in found:
                found.add((cover, k + 1))
                queue.append((cover, k + 1))
    for flat, k in listed - found:
        raise no_matroid(f"{show(labels, flat)} is listed as a flat of rank {k}, which the others contradict")
