"""Find the minor of an obstruction in the catalog. This is for the reader alone: no verdict or check depends on it."""

from collections.abc import Callable
from contextlib import suppress
from itertools import combinations

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._matroids.bits import mask_of
from sage_gammoid._matroids.catalog_files import LARGEST, look_up, most_rank
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs import NonGammoidMinor
from sage_gammoid._proofs.views.view import Invalid, RankFunction, View

from .definition import minor_view
from .document import label
from .plain import line


def place_in_catalog(minor: View | None) -> str:
    """Say which excluded minor of the catalog a matroid is, in markup, or else nothing. It takes at most 253 ranks."""
    if minor is None or not 0 <= min(rank := minor.full_rank(), (size := minor.size) - rank) <= most_rank(size):
        return ""
    subsets = sorted(map(mask_of, combinations(range(size), rank)))  # in colex order
    bases = mask_of(i for i, X in enumerate(subsets) if minor.rank(X) == rank)
    entry = look_up(Table.from_bases(size, rank, bases.to_bytes(len(subsets) // 8 + 1, "little")))
    if entry is None or entry.is_gammoid:
        return ""
    _, dual, name = (entry.name or "").rpartition("dual of ")
    return f"{'the dual of ' * bool(dual)}${label(name, True)}$, " * bool(name) + f"the excluded minor `{entry!r}`"


def clause_on_minor(proof: NonGammoidMinor, size: int, rank: Callable[[int], int] | None, describe: Callable) -> str:
    """Say the same for the print of a certificate. A ``rank`` function spares it from describing the whole matroid."""
    place = ""
    with suppress(Invalid, LookupError, OverflowError, PastLimit):  # A damaged certificate still prints.
        if len(proof.elements) <= LARGEST:
            place = place_in_catalog(minor_view(proof, size, RankFunction(size, rank) if rank else describe()))
    return place and line(f"; it is {place}")
