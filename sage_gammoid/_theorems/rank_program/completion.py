"""Work out an `Outline`, which has only rows and cases, into a `Refutation` with all its reasons."""

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.limits import MAX_SIZE
from sage_gammoid._matroids.bits import mask_of
from sage_gammoid._matroids.oracle import Oracle
from sage_gammoid._proofs import Outline, Refutation

from .closure_types import SkewTypes
from .drafts import Draft, renamed
from .outlines import leaves_of
from .refutation import in_full
from .tight_types import CutTypes


def complete(outline: Outline, matroid: Oracle) -> Refutation | None:
    """Return the same rows and cases with their reasons, or ``None`` if they do not refute the matroid."""
    flats = [mask_of(flat) for flat in outline.flats]
    if matroid.n > MAX_SIZE:
        skew = SkewTypes(matroid, flats)
        if leaves := renamed(leaves_of(outline, skew), skew.join):
            return in_full(skew, leaves)
        raise PastLimit(f"an outline may need modular cuts, which are found on at most {MAX_SIZE} elements")
    types = CutTypes(matroid.table(), flats)
    draft = Draft(types, renamed(leaves_of(outline, types), types.join), False).with_fewer_cases()
    return in_full(types, draft.leaves) if draft.is_valid() else None
