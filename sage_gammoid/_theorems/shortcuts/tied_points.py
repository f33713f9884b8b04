"""
Deflate a matroid whose flats cannot all be listed.

If an element lies freely on a flat, then the closure of every circuit through it contains that flat. So the element is
*tied*, and cannot be deflated, as soon as it is a coloop of the intersection of a few such closures.
"""

from collections import defaultdict
from contextlib import suppress
from itertools import chain

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.limits import MOST_ELEMENTS
from sage_gammoid._matroids.bits import members
from sage_gammoid._matroids.oracle import Oracle
from sage_gammoid._theorems import deflation

from . import sampling

_BASES = 60


def is_deflated(matroid: Oracle) -> bool:
    """A loop or a parallel pair says no, before any flat is walked."""
    if matroid.is_listed or matroid.equations is not None or matroid.n > MOST_ELEMENTS:
        return deflation.is_deflated(matroid)
    return len(points(matroid)) == matroid.n and len(elements_of_deflate(matroid)) == matroid.n


def elements_of_deflate(matroid: Oracle) -> list[int]:
    """Return the elements of a least deflate. That is the simplification, if a few circuits show it to be deflated."""
    if not matroid.has_long_walk:
        with suppress(PastLimit):
            return deflation.elements_of_deflate(matroid)
    if matroid.n <= MOST_ELEMENTS and all_are_tied(matroid.minor(0, elements := points(matroid))):
        return elements
    return deflation.elements_of_deflate(matroid)


def points(matroid: Oracle) -> list[int]:
    """Return the elements of the simplification. Loops and parallel elements can always be deflated."""
    basis = matroid.first_basis()
    # Parallel elements are spanned by the same part of a basis.
    spanned_by: dict[int, list[int]] = defaultdict(list, {1 << b: [b] for b in members(basis)})
    for e, part in sorted(matroid.fundamental_circuits(basis).items()):
        if part and all(matroid.rank(1 << e | (1 << f)) == 2 for f in spanned_by[part]):
            spanned_by[part].append(e)
    return sorted(e for elements in spanned_by.values() for e in elements)


def all_are_tied(matroid: Oracle) -> bool:
    """Return ``True`` if some circuits show the matroid to be deflated. ``False`` only means that they did not."""
    rank, full = matroid.rank, matroid.full
    around = {e: full for e in range(matroid.n) if rank(full ^ (1 << e)) == matroid.r}  # for the elements not yet tied
    fundamental = chain.from_iterable(sampling.of_seeded_bases(matroid, _BASES))
    closures = chain(fundamental, sampling.of_dependent_sets(matroid))
    while around and (Z := next(closures, None)) is not None:
        for e in members(Z):
            if e in around and around[e] & ~Z:
                around[e] &= Z
                if rank(around[e] ^ (1 << e)) < rank(around[e]):
                    del around[e]
    return not around
