"""
Is a large matroid a strict gammoid? A few flats can say no where the whole is past reading.

α on a set depends only on the flats inside it, so a violation in the restriction to a flat is one in the matroid.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from random import Random

from msgspec.structs import replace

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.limits import FEW_CYCLIC_FLATS, MOST_ELEMENTS
from sage_gammoid._base.progress import stage
from sage_gammoid._matroids.bits import image, members
from sage_gammoid._matroids.closures import Closures
from sage_gammoid._matroids.kinds import Tabled
from sage_gammoid._matroids.oracle import Listed, Oracle, linked
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs import NegativeSet
from sage_gammoid._theorems import alpha

from .guessing import guess_if_strict

Chain = Iterable[int]  # of flats, each inside the next

_SMALL = 16  # elements of a flat that is walked before the whole
_MIDDLING = 24
_VERY_FEW_CYCLIC_FLATS = 500


def _at_hand(matroid: Oracle) -> Table | Oracle | None:
    """Return a rank table or equations, which give α without any circuit closures."""
    return matroid.table() if isinstance(matroid, Tabled) else None if matroid.equations is None else matroid


def for_alpha(matroid: Oracle) -> Table | Oracle:
    """Return the matroid in the form that gives α soonest. Where the dual is listed, avoid many cyclic flats."""
    if (form := _at_hand(matroid)) is not None:
        return form
    listed = matroid.listed()
    with suppress(PastLimit):
        return Listed(listed.own_closures(FEW_CYCLIC_FLATS), matroid.labels)
    with suppress(PastLimit):
        if guess := guess_if_strict(listed):
            return guess
    return Listed(matroid.own_closures(), matroid.labels)


def alpha_of_set(matroid: Oracle, X: int) -> int:
    """Return α on any set. Only the flats inside its closure have to be listed."""
    if (form := _at_hand(matroid)) is not None:
        return alpha.alpha(form, X)
    elements = members(matroid.closure(X))
    restriction = matroid.minor(0, elements) if len(elements) < matroid.n else matroid
    return alpha.alpha(for_alpha(restriction), image(X, {e: i for i, e in enumerate(elements)}))


def strict_or_violation(matroid: Oracle, argued: bool = True) -> Table | Oracle | NegativeSet | None:
    """Return a strict gammoid as :func:`for_alpha` does. Any other gives a negative set, or unless ``argued`` None."""
    if (form := _at_hand(matroid)) is None:
        needs_a_walk = not matroid.is_cheap and matroid.n <= MOST_ELEMENTS
        if needs_a_walk and (found := _violation_in_flats(matroid, _chains(matroid, 1), _SMALL)):
            return found
        if found := _violation_by_dual(matroid.listed(), 2, _VERY_FEW_CYCLIC_FLATS):
            return found
        form = for_alpha(matroid)
    if (X := alpha.negative(form)) is None:
        return form
    return alpha.witness(form, X) if argued else None


def violation_in_large_flats(matroid: Oracle) -> NegativeSet | None:
    """Test flats as large as can be read, in a matroid that is past a limit. This can take as long as any reading."""
    with stage("testing α inside some flats"):
        if matroid.is_listed:
            found = _violation_by_dual(matroid.listed(), 4, FEW_CYCLIC_FLATS)
        else:
            found = _violation_in_flats(matroid, _chains(matroid, 30), _MIDDLING)
        return found or _violation_in_flats(matroid, _chains(matroid, 4), matroid.n - 1)


# Testing the restrictions to some flats.


def _violation_in_flats(
    matroid: Oracle, chains: Iterable[Chain], largest: int, most_cyclic_flats: int = FEW_CYCLIC_FLATS
) -> NegativeSet | None:
    """Test flats with at most ``largest`` elements, and with few cyclic flats where it is their dual that is read."""
    tried = set()
    for chain in chains:
        with suppress(PastLimit):  # the larger flats of the chain would meet the limit too
            for flat in chain:
                if flat.bit_count() > largest:
                    break
                if flat not in tried:
                    tried.add(flat)
                    elements = members(matroid.closure(flat))  # with the loops
                    restriction = Listed(matroid.minor(0, elements).own_closures(most_cyclic_flats), elements)
                    if (X := alpha.negative(restriction)) is not None:
                        return _renamed(alpha.witness(restriction, X), elements)
    return None


def _violation_by_dual(matroid: Oracle, tries: int, most_cyclic_flats: int) -> NegativeSet | None:
    """If only the dual is listed, and the cyclic flats are too many to change that, test some of them."""
    with suppress(PastLimit):
        matroid.own_closures(most_cyclic_flats)
        return None
    chains = _chains_by_dual(matroid.dual().own_closures(), tries)
    return _violation_in_flats(matroid, chains, matroid.n, most_cyclic_flats)


def _renamed(found: NegativeSet, elements: list[int]) -> NegativeSet:
    """Carry a violation in the restriction to these elements over to the matroid."""
    flats = [replace(flat, elements=[elements[e] for e in flat.elements]) for flat in found.flats or ()]
    return replace(found, subset=[elements[e] for e in found.subset], flats=flats)


# Choosing the flats. Chance picks where to look, and what is found there is proved.


def _chains(matroid: Oracle, bases: int) -> Iterator[Chain]:
    """Yield chains of flats, each from a short fundamental circuit of a seeded basis: one for each component."""
    random = Random(0)
    for count in range(bases):
        basis = matroid.first_basis(random.sample(range(matroid.n), matroid.n))
        circuits = sorted((rest | 1 << e for e, rest in matroid.fundamental_circuits(basis).items()), key=int.bit_count)
        components = linked(circuits)
        while circuits:
            start = random.choice(circuits[: 1 + count])
            yield _growing_flats(matroid, start, circuits)
            component = next(part for part in components if part & start)
            circuits = [C for C in circuits if not C & component]


def _growing_flats(matroid: Oracle, start: int, circuits: list[int]) -> Chain:
    """Yield ever larger flats, spanned by one circuit and by those that overlap it and add the least."""
    union, size = start, 6
    while True:
        touching = [C for C in circuits if C & union and C & ~union]
        if union.bit_count() >= size or not touching:
            union = matroid.closure(union)
            size = union.bit_count() * 4 // 3
            yield union
        if not touching:
            return
        union |= min(touching, key=lambda C: (C & ~union).bit_count())


def _chains_by_dual(dual: Closures, tries: int) -> Iterator[Chain]:
    """Yield chains of cyclic flats in each component: the complements of seeded joins of the dual's closures."""
    random, bounds = Random(0), dual.bounds()
    for _ in range(tries):
        # With the small closures first, the last joins miss many elements. Their complements are large for their rank.
        closures = [Z for Z, _ in sorted(bounds, key=lambda bound: (bound[1], random.random()))]
        for part in dual.components():
            joins = [dual.closure(dual.full ^ part)]
            for Z in closures:
                if Z & ~joins[-1] and part & ~(join := dual.closure(joins[-1] | Z)):
                    joins.append(join)
            yield _thinned([dual.full ^ join for join in reversed(joins)])


def _thinned(chain: list[int]) -> Chain:
    """Yield the first few members of a chain, and then ever fewer."""
    place = 0
    while place < len(chain):
        yield chain[place]
        place += 1 + place // 4
