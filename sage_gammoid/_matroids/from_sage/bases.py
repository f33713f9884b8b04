"""Matroids given by their bases or by their non-bases."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import combinations
from math import comb

from sage_gammoid._base.clock import tick
from sage_gammoid._matroids.bits import least, members
from sage_gammoid._matroids.closures import Closures
from sage_gammoid._matroids.table import Table

from . import axioms
from .axioms import Labels


def from_bits(n: int, r: int, bits: bytes, labels: Labels) -> Table:
    """Return the matroid with these bases, given as `Table.from_bases` takes them."""
    table = Table.from_bases(n, r, bits) if any(bits) else None
    if table is None or table.r != r:
        raise axioms.no_matroid("it has no basis")
    if (failure := table.broken_exchange()) is not None:
        raise axioms.exchange_error(labels, *failure)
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
        raise axioms.no_matroid("it has no basis")
    family = axioms.Family(bases, len(labels))
    for cocircuit, rest in {cocircuit: rest for rest, cocircuit in _completions(bases).items()}.items():
        if (other := family.inside(~cocircuit)) is not None:
            raise axioms.exchange_error(labels, rest | 1 << least(cocircuit), other, least(cocircuit))


def validate_nonbases(labels: Labels, r: int, nonbases: set[int]) -> None:
    """The elements that do not complete an independent set to a basis must, with that set, contain no basis."""
    full = (1 << len(labels)) - 1
    if len(nonbases) == comb(len(labels), r):
        raise axioms.no_matroid("it has no basis")
    for hyperplane, rest in {rest | others: rest for rest, others in _completions(nonbases).items()}.items():
        if hyperplane != full:
            for subset in combinations([1 << e for e in members(hyperplane)], r):
                tick()
                if sum(subset) not in nonbases:
                    e = least(full ^ hyperplane)
                    raise axioms.exchange_error(labels, rest | 1 << e, sum(subset), e)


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
