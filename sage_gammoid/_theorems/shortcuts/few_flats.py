"""
Refute a matroid whose flats cannot all be listed. The rank program of any family of flats will do for that.

Chance picks the sets that are looked at, and what is found there is proved.
"""

from itertools import islice

from sage_gammoid._matroids import Oracle
from sage_gammoid._proofs import NonGammoidMinor
from sage_gammoid._theorems.minors import obstruction
from sage_gammoid._theorems.rank_program.branch_and_bound import refute_on_flats

from . import sampling

_FAMILIES = (8, 16, 40)  # the numbers of flats with which the program is tried
_CLOSURES_TO_SEEK = 120
_BUDGET = 333_000_000  # of work, for one program


def obstruction_by_few_flats(matroid: Oracle) -> NonGammoidMinor | None:
    """Run the rank program on a few circuit closures, with one more ration of rank queries."""
    flats = _by_overlap(matroid, list(islice(sampling.of_dependent_sets(matroid), _CLOSURES_TO_SEEK)))
    rationed = sampling.rationed(matroid)
    for size in sorted({min(size, len(flats)) for size in _FAMILIES} - {0, 1, 2}):
        if refutation := refute_on_flats(rationed, flats[:size], _BUDGET):
            return obstruction(refutation, range(matroid.n))
    return None


def _by_overlap(matroid: Oracle, flats: list[int]) -> list[int]:
    """Order the flats so that each adds as few elements to those before it, for its nullity, as any can."""
    nullity = {flat: flat.bit_count() - matroid.rank(flat) for flat in flats}
    ordered, union = [], 0
    while nullity:
        flat = min(nullity, key=lambda flat: (flat & ~union).bit_count() / nullity[flat])
        del nullity[flat]
        ordered.append(flat)
        union |= flat
    return ordered
