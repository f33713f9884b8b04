"""
Finish a proof. Nothing here is trusted, as the rules check each result.

Drafts from the search, the entries of tableaux and certificates of format version 1 leave some reasons to be read from
the matroid, and those are put in. When a draft is first shown or saved, its refutation is also shortened, or its
digraph reduced. ``verify`` never waits for that, so these results are checked here before anyone sees them.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import cache
from typing import Any

from msgspec.structs import replace

from sage_gammoid import _proofs as proofs
from sage_gammoid._base import PastLimit
from sage_gammoid._matroids import Oracle, Rank, Table, Tabled
from sage_gammoid._proofs import Digraph, Drawing, GammoidProof, NonGammoidMinor, Shown, check, undrawn
from sage_gammoid._proofs.rules import alpha_inside, check_obstruction, leaves_of
from sage_gammoid._proofs.rules.drawings import check_shown
from sage_gammoid._proofs.views import Invalid, RankFunction, View, circuit_closures, connected_flats, require, table_of
from sage_gammoid._proofs.views.kernels import LARGEST_TABLE, mask_of, members, spread
from sage_gammoid._theorems.exchange_arguments import argue

_FEW_PAIRINGS = 10  # elements, on which trying the 120 pairings of two bases is quicker than finding an argument


def with_reasons(proof: Any, view: View) -> Any:
    """Return a proof, or an obstruction's reason, with all that a reader needs. A false one may raise `Invalid`."""
    match proof:
        case NonGammoidMinor():
            return replace(proof, reason=with_reasons(proof.reason, check.obstructing_minor(proof, view)))
        case proofs.Outline():
            return _refutation(proof, view)
        case proofs.NoStrongExchange(argument=None) | proofs.UnorderablePair(argument=None):
            return replace(proof, argument=_argument(proof, view, getattr(proof, "strong", True)))
        case proofs.NegativeSet(flats=None):
            view, X = view.dual() if proof.dual else view, view.subset(proof.subset)
            inside = sorted((view.rank(Z), Z, value) for Z, value in alpha_inside(view, X))
            flats = [proofs.AlphaFlat(members(Z), k, value) for k, Z, value in inside]
            return replace(proof, rank=view.rank(X), flats=flats)
    return proof


def checkable(reason: Any, minor: View) -> Any:
    """Return the reason of an obstruction with as much as the rules need."""
    can_wait = isinstance(reason, proofs.NoStrongExchange) and minor.size <= _FEW_PAIRINGS
    return reason if can_wait else with_reasons(reason, minor)


def _argument(proof: Any, view: View, strong: bool) -> proofs.ExchangeArgument | None:
    first, second = check.two_bases(proof, view)
    differing = members(first ^ second)
    minor = view.minor(first & second, differing)
    # A walk gives only enough closures to make the others by joins. Those few nearly always do.
    for listing in (circuit_closures, connected_flats) if minor.bounds() is None else (circuit_closures,):
        sets = [(spread(Z, differing), rank) for Z, rank in listing(minor).items()]
        if argument := argue(first & ~second, second & ~first, sets, strong):
            break
    # Single exchanges need only a matching, so on few elements the search does not give up on them.
    may_have_given_up = sets and (strong or minor.size > LARGEST_TABLE)
    require(argument or may_have_given_up, "the two bases have an exchange ordering")
    return argument


def _refutation(outline: proofs.Outline, view: View) -> proofs.Refutation:
    from sage_gammoid._theorems.rank_program.completion import complete

    leaves_of(outline, view)  # which rejects a malformed one
    matroid = Oracle(view.size, view.rank, range(view.size))
    if view.size <= LARGEST_TABLE:
        matroid = Tabled(Table.from_ranks(view.size, table_of(view).ranks), range(view.size))
    if (refutation := complete(outline, matroid)) is None:
        raise Invalid("the rows of a case of the refutation do not add up to a contradiction")
    return refutation


def shortened(draft: NonGammoidMinor, rank: Rank, labels: Sequence[Hashable], view: View | None) -> NonGammoidMinor:
    """
    Return a short proof with all its reasons, for the same minor. It may argue about the dual.

    ``rank`` is the search's rank function. The checker's own ``view`` is used for the check, if there is one.
    """
    from sage_gammoid._theorems.rank_program.shortening import shorten

    matroid = Oracle(len(labels), rank, labels)
    view = view or RankFunction(matroid.n, cache(matroid.rank))
    try:
        check_obstruction(proof := with_reasons(draft, view), view)
    except (Invalid, PastLimit):  # It may come from a tableau file that has been tampered with. `verify` will say so.
        return draft
    if isinstance(proof.reason, (proofs.Refutation, proofs.Learnt)):
        minor = matroid.minor(mask_of(proof.contract), proof.elements)
        reason, flipped = shorten(proof.reason, minor.dual() if proof.dual else minor)
        if reason is not proof.reason:
            _must_hold(check_obstruction, proof := replace(proof, dual=proof.dual ^ flipped, reason=reason), view)
    return proof


def reduced(proof: GammoidProof | Drawing, size: int, shown: Shown | None = None) -> Digraph:
    """Return the digraph to show for a proof, once it is sure that both have the same gammoid. It may be given."""
    from .small_digraphs.shown import show

    shown = shown or show(proof, size)
    _must_hold(check_shown, undrawn(proof), size, shown)
    return shown.digraph


def _must_hold(rule: Callable[..., None], *arguments: Any) -> None:
    try:
        rule(*arguments)
    except Invalid as error:
        raise AssertionError(f"finishing has spoilt a proof, which is a bug in sage_gammoid: {error}") from None
