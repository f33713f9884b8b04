"""
Put in the reasons that a proof leaves to be read from the matroid. Nothing here is trusted, as the result is checked.

Drafts from the search, the entries of tableaux and certificates of format version 1 all lack some reasons.
"""

from msgspec.structs import replace

from sage_gammoid._matroids.kinds import Tabled
from sage_gammoid._matroids.oracle import Oracle
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs import (
    AlphaFlat,
    ExchangeArgument,
    NegativeSet,
    Node,
    NonGammoidMinor,
    NoStrongExchange,
    Outline,
    Refutation,
    UnorderablePair,
    check,
)
from sage_gammoid._proofs.rules.alpha import alpha_inside
from sage_gammoid._proofs.rules.obstructions import check_obstruction
from sage_gammoid._proofs.views.flats import circuit_closures, table_of
from sage_gammoid._proofs.views.kernels import LARGEST_TABLE, mask_of, members, spread
from sage_gammoid._proofs.views.view import Invalid, View, pick, require
from sage_gammoid._theorems.exchange_arguments import argue

Leaves = dict[tuple[tuple[int, int, bool], ...], dict[tuple[int, ...], int]]  # as `Lemmas.prove` takes them

_FEW_PAIRINGS = 10  # elements, on which trying all pairings of two bases is quicker than finding an argument


def check_draft(proof: NonGammoidMinor, view: View) -> None:
    """Check an obstruction that may lack some reasons."""
    can_wait = isinstance(proof.reason, NoStrongExchange) and len(proof.elements) <= _FEW_PAIRINGS
    check_obstruction(proof if can_wait else with_reasons(proof, view), view)


def with_reasons(proof: NonGammoidMinor, view: View) -> NonGammoidMinor:
    """Return an obstruction that the rules can check. One that is seen to be false raises `Invalid`."""
    match reason := proof.reason:
        case Outline():
            return replace(proof, reason=_refutation(reason, check.obstructing_minor(proof, view)))
        case NoStrongExchange(argument=None):
            argument = _argument(reason, check.obstructing_minor(proof, view), strong=True)
            return replace(proof, reason=replace(reason, argument=argument))
    return proof


def with_argument(proof: UnorderablePair, view: View) -> UnorderablePair:
    """Return the two bases with an argument, if they had none and one is found."""
    return proof if proof.argument else replace(proof, argument=_argument(proof, view, proof.strong))


def with_flats(proof: NegativeSet, view: View) -> NegativeSet:
    """Return a set on which α is negative with the flats inside it, which a reader needs to work that out."""
    if proof.flats is not None:
        return proof
    view, X = view.dual() if proof.dual else view, view.subset(proof.subset)
    inside = sorted((view.rank(Z), Z, value) for Z, value in alpha_inside(view, X))
    return replace(proof, rank=view.rank(X), flats=[AlphaFlat(members(Z), k, value) for k, Z, value in inside])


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


def leaves_of(outline: Outline, view: View) -> tuple[list[int], Leaves]:
    """Return the flats and the cases of an outline, with bit masks for its types. Check all but that the rows add up."""
    flats, positions = check.listed_flats(outline, view), range(len(outline.flats))
    types = [mask_of(pick(positions, chosen)) for chosen in outline.types]
    require(all(types), "a type of the refutation is empty")
    leaves: Leaves = {}
    nodes: list[tuple[Node, tuple]] = [(outline.tree, ())]
    for node, path in nodes:
        if node.rows is None:
            position, bound, *children = node.split()
            require(bound >= 0, "a split has a negative bound")
            U = check.at(types, position)
            nodes += [(child, (*path, (U, bound, above))) for child, above in zip(children, (False, True))]
            continue
        leaf = leaves[path] = {}
        for row in node.rows:
            require(row.types and row.multiplier > 0, "a row is empty, or has a negative multiplier")
            generators = tuple(pick(types, row.types))
            leaf[generators] = leaf.get(generators, 0) + row.multiplier
    return flats, leaves


def _refutation(outline: Outline, view: View) -> Refutation:
    from sage_gammoid._theorems.rank_program.completion import complete

    leaves_of(outline, view)
    elements = range(view.size)
    if view.size <= LARGEST_TABLE:
        matroid: Oracle = Tabled(Table.from_ranks(view.size, table_of(view).ranks), elements)
    else:
        matroid = Oracle(view.size, view.rank, elements)
    if (refutation := complete(outline, matroid)) is None:
        raise Invalid("the rows of a case of the refutation do not add up to a contradiction")
    return refutation
