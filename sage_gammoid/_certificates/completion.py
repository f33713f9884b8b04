"""
Put in the reasons that a proof leaves to be read from the matroid. Nothing here is trusted, as the result is checked.

Drafts from the search, the entries of tableaux and certificates of format version 1 all lack some reasons.
"""

from typing import Any

from msgspec.structs import replace

from sage_gammoid._matroids.kinds import Tabled
from sage_gammoid._matroids.oracle import Oracle
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs import AlphaFlat, NegativeSet, NoStrongExchange, Outline, Refutation, UnorderablePair, check
from sage_gammoid._proofs.exchanges import ExchangeArgument
from sage_gammoid._proofs.rules.alpha import alpha_inside
from sage_gammoid._proofs.rules.outlines import leaves_of
from sage_gammoid._proofs.views.flats import circuit_closures, table_of
from sage_gammoid._proofs.views.kernels import LARGEST_TABLE, members, spread
from sage_gammoid._proofs.views.view import Invalid, View, require
from sage_gammoid._theorems.exchange_arguments import argue

_FEW_PAIRINGS = 10  # elements, on which trying all pairings of two bases is quicker than finding an argument


def with_reasons(proof: Any, view: View) -> Any:
    """Return a proof, or an obstruction's reason, with all that a reader needs. A false one may raise `Invalid`."""
    match proof:
        case Outline():
            return _refutation(proof, view)
        case NoStrongExchange(argument=None):
            return replace(proof, argument=_argument(proof, view, strong=True))
        case UnorderablePair(argument=None):
            return replace(proof, argument=_argument(proof, view, proof.strong))
        case NegativeSet(flats=None):
            view, X = view.dual() if proof.dual else view, view.subset(proof.subset)
            inside = sorted((view.rank(Z), Z, value) for Z, value in alpha_inside(view, X))
            return replace(proof, rank=view.rank(X), flats=[AlphaFlat(members(Z), k, value) for k, Z, value in inside])
    return proof


def checkable(reason: Any, minor: View) -> Any:
    """Return the reason of an obstruction with as much as the rules need."""
    can_wait = isinstance(reason, NoStrongExchange) and minor.size <= _FEW_PAIRINGS
    return reason if can_wait else with_reasons(reason, minor)


def _argument(proof: NoStrongExchange | UnorderablePair, view: View, strong: bool) -> ExchangeArgument | None:
    first, second = check.two_bases(proof, view)
    differing = members(first ^ second)
    minor = view.minor(first & second, differing)
    sets = [(spread(Z, differing), rank) for Z, rank in circuit_closures(minor).items()]
    argument = argue(first & ~second, second & ~first, sets, strong)
    # Single exchanges need only a matching, so on few elements the search does not give up on them.
    may_have_given_up = sets and (strong or minor.size > LARGEST_TABLE)
    require(argument or may_have_given_up, "the two bases have an exchange ordering")
    return argument


def _refutation(outline: Outline, view: View) -> Refutation:
    from sage_gammoid._theorems.rank_program.completion import complete

    leaves_of(outline, view)  # which rejects a malformed one
    elements = range(view.size)
    if view.size <= LARGEST_TABLE:
        matroid: Oracle = Tabled(Table.from_ranks(view.size, table_of(view).ranks), elements)
    else:
        matroid = Oracle(view.size, view.rank, elements)
    if (refutation := complete(outline, matroid)) is None:
        raise Invalid("the rows of a case of the refutation do not add up to a contradiction")
    return refutation
