"""
Is a large matroid a strict gammoid? A few flats can say no where the whole is past reading.

α on a set depends only on the flats inside it, so a violation in the restriction to a flat is one in the matroid.
"""

from collections.abc import Iterator
from contextlib import suppress
from math import comb
from random import Random

from msgspec.structs import replace

from sage_gammoid._base import FEW_CYCLIC_FLATS, MOST_ELEMENTS, MOST_FLATS_OF_A_MATRIX, PastLimit
from sage_gammoid._matroids import Listed, Oracle, Tabled, linked, members
from sage_gammoid._proofs import NegativeSet
from sage_gammoid._theorems import alpha

from . import sampling

_MIDDLING_FLAT = 24  # elements; many such flats are tested before a listing that may well meet its limit


def strict_or_violation(matroid: Oracle, of_dual: bool, argued: bool) -> Oracle | NegativeSet | None:
    """
    Test the matroid or its dual. Return a strict gammoid in a form that has its equations.

    Any other gives a set on which α is negative if it is to be ``argued``, and otherwise perhaps ``None``.
    """
    side = matroid.dual() if of_dual else matroid
    if not isinstance(side, Tabled) and side.equations is None:
        is_vast = not matroid.is_cheap and comb(side.n, side.r) > MOST_FLATS_OF_A_MATRIX
        if is_vast and (violation := violation_in_flats(side, 30, _MIDDLING_FLAT)):
            return violation
        side = matroid.listed_dual() if of_dual else matroid
        listed = side.listed()
        try:
            side = Listed(listed.own_closures(FEW_CYCLIC_FLATS), side.labels)
        except PastLimit:  # Only the other side is listed, and it would take many cyclic flats to change that.
            if found := alpha.guess_if_strict(listed) or violation_in_flats(listed, 8, side.n - 1):
                return found
            side = Listed(side.own_closures(), side.labels)
    if (X := alpha.negative(side)) is None:
        return side
    return alpha.witness(side, X) if argued else None


def violation_in_flats(matroid: Oracle, bases: int, largest: int) -> NegativeSet | None:
    """Test some flats with at most ``largest`` elements, which come from so many ``bases``."""
    tried = set()
    for chain in _chains(matroid, bases if matroid.n <= MOST_ELEMENTS else 0):
        with suppress(PastLimit):  # the larger flats of the chain would meet the limit too
            for flat in chain:
                if flat.bit_count() > largest:
                    break
                if flat not in tried:
                    tried.add(flat)
                    if found := _violation_in(matroid, members(flat)):
                        return found
    return None


def _violation_in(matroid: Oracle, flat: list[int]) -> NegativeSet | None:
    restriction = Listed(matroid.minor(0, flat).own_closures(FEW_CYCLIC_FLATS), flat)
    if (X := alpha.negative(restriction)) is None:
        return None
    found = alpha.witness(restriction, X)
    flats = [replace(inner, elements=[flat[e] for e in inner.elements]) for inner in found.flats or ()]
    return replace(found, subset=[flat[e] for e in found.subset], flats=flats)


def _chains(matroid: Oracle, bases: int) -> Iterator[Iterator[int]]:
    """Yield chains of flats, each from a small circuit closure: one for each basis and each component."""
    random = Random(0)
    for count, closures in enumerate(sampling.of_seeded_bases(matroid, bases)):
        loops = matroid.closure(0)
        closures = [Z ^ loops for Z in closures if loops != Z]
        for component in linked(closures):
            inside = [Z for Z in closures if Z & component]
            yield _growing_flats(matroid, random.choice(inside[: 1 + count]), inside)


def _growing_flats(matroid: Oracle, start: int, closures: list[int]) -> Iterator[int]:
    """Yield ever larger flats, spanned by one circuit closure and by those that overlap it and add the least."""
    union, size = start, 6
    while True:
        touching = [Z for Z in closures if Z & union and Z & ~union]
        if union.bit_count() >= size or not touching:
            union = matroid.closure(union)
            size = union.bit_count() * 4 // 3
            yield union
        if not touching:
            return
        union |= min(touching, key=lambda Z: (Z & ~union).bit_count())
