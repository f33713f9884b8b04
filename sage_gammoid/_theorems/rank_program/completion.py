"""
Work out an `Outline`, which has only rows and cases, into a `Refutation` with all its reasons.

An outline is quicker to write and shorter to store. Its types are those of modular cuts, and its boxes those of (Meet).
"""

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.limits import MAX_SIZE
from sage_gammoid._matroids.bits import mask_of
from sage_gammoid._matroids.kinds import closures_of
from sage_gammoid._matroids.oracle import Oracle
from sage_gammoid._proofs import Outline, Refutation

from .drafts import Draft
from .refutation import in_full
from .types import ModularTypes, SkewTypes, Types

MOST_WORK_ON_AN_OUTLINE = 5_000_000_000  # It may come from a file, and a row can have exponentially many terms.


def complete(outline: Outline, matroid: Oracle) -> Refutation | None:
    """
    Return the rows and cases with their reasons, or ``None`` if they do not refute the matroid.

    The outline may be false, but its flats must be flats, and its positions must lie in their lists.
    """
    flats = [mask_of(flat) for flat in outline.flats]
    if matroid.n <= MAX_SIZE:
        closures = closures_of(matroid.table())
        types: Types = ModularTypes(closures, flats, closures.cyclic_flats(), MOST_WORK_ON_AN_OUTLINE)
    else:
        types = SkewTypes(matroid, flats, budget=MOST_WORK_ON_AN_OUTLINE)
    draft = Draft.of(outline, types)
    if all(m > 0 for leaf in draft.leaves.values() for m in leaf.values()) and draft.is_valid():
        return in_full(types, draft.with_fewer_cases().leaves)
    if matroid.n > MAX_SIZE:
        raise PastLimit(f"the outline of a refutation may need modular cuts, which take at most {MAX_SIZE} elements")
    return None
