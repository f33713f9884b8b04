"""
Finish a draft from the search, when it is first shown or saved: shorten its refutation, or reduce its digraph.

``verify`` never waits for this. So each result is checked here, by the same rules, before anyone sees it.
"""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache

from msgspec.structs import replace

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._matroids.bits import mask_of
from sage_gammoid._matroids.oracle import Oracle, Rank
from sage_gammoid._proofs import Digraph, GammoidProof, Learnt, NonGammoidMinor, Refutation
from sage_gammoid._proofs.check import obstructing_minor
from sage_gammoid._proofs.drawings import Drawing, Shown, undrawn
from sage_gammoid._proofs.rules.drawings import check_shown
from sage_gammoid._proofs.rules.obstructions import check_obstruction
from sage_gammoid._proofs.views.view import Invalid, RankFunction, View

from .completion import with_reasons


def shortened(draft: NonGammoidMinor, rank: Rank, labels: Sequence[Hashable], view: View | None) -> NonGammoidMinor:
    """
    Return a short proof with all its reasons, for the same minor. It may argue about the dual.

    ``rank`` is the search's rank function. The checker's own ``view`` is used for the check, if there is one.
    """
    from sage_gammoid._theorems.rank_program.shortening import shorten

    matroid = Oracle(len(labels), rank, labels)
    view = view or RankFunction(matroid.n, cache(matroid.rank))
    try:
        proof = replace(draft, reason=with_reasons(draft.reason, obstructing_minor(draft, view)))
        check_obstruction(proof, view)
    except (Invalid, PastLimit):  # It may come from a tableau file that has been tampered with. `verify` will say so.
        return draft
    if isinstance(proof.reason, (Refutation, Learnt)):
        minor = matroid.minor(mask_of(proof.contract), proof.elements)
        reason, flipped = shorten(proof.reason, minor.dual() if proof.dual else minor)
        if reason is not proof.reason:
            with _must_hold():
                check_obstruction(proof := replace(proof, dual=proof.dual ^ flipped, reason=reason), view)
    return proof


def reduced(proof: GammoidProof | Drawing, size: int, shown: Shown | None = None) -> Digraph:
    """Return the digraph to show for a proof, once it is sure that both have the same gammoid. It may be given."""
    from .small_digraphs.shown import show

    shown = shown or show(proof, size)
    with _must_hold():
        check_shown(undrawn(proof), size, shown)
    return shown.digraph


@contextmanager
def _must_hold() -> Iterator[None]:
    try:
        yield
    except Invalid as error:
        raise AssertionError(f"finishing has spoilt a proof, which is a bug in sage_gammoid: {error}") from None
