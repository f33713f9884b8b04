"""Check that two bases have no exchange ordering, or no strong one."""

from sage_gammoid._base.clock import PastLimit, tick
from sage_gammoid._proofs import NoStrongExchange, TooFewPairs, UnorderablePair, check
from sage_gammoid._proofs.limits import MOST_STEPS_FOR_AN_ORDERING
from sage_gammoid._proofs.views.flats import table_of
from sage_gammoid._proofs.views.kernels import LARGEST_TABLE, members
from sage_gammoid._proofs.views.view import View, require

from .metered import Metered
from .pairings import Pairings


def check_exchange(proof: UnorderablePair, view: View) -> None:
    first, second = check.two_bases(proof, view)
    common = first & second
    if proof.argument is None:
        # Every pairing fixes the common elements. Without them, the bases are the two halves of a minor.
        _try_all_pairings(view.minor(common, members(first ^ common) + members(second ^ common)), proof.strong)
        return
    for i, claim in enumerate(proof.argument.sets):
        tick()
        Z = view.subset(claim.elements)
        require(not Z & ~(first ^ second), f"set {i} has an element of both bases, or of neither")
        rank = view.rank(Z | common) - common.bit_count()
        require(claim.rank == rank < Z.bit_count(), f"set {i} is not a dependent set of its stated rank")
    for stage in Pairings(proof.bases, proof.argument).stages():
        counts_pairs = isinstance(stage.node, TooFewPairs)
        require(proof.strong or not counts_pairs, "the argument shows only that there is no strong exchange")


def _try_all_pairings(minor: View, strong: bool) -> None:
    """On few elements, a proof does without an argument if that would be too long."""
    if not strong or minor.size > LARGEST_TABLE:
        raise PastLimit("the proof does not say why its two bases have no exchange ordering")
    half = minor.size // 2
    halves = NoStrongExchange(([*range(half)], [*range(half, minor.size)]))
    check.check_no_strong_exchange(halves, Metered(table_of(minor), MOST_STEPS_FOR_AN_ORDERING))
