"""Check that a matroid is not a gammoid, by running the rules of ``check.py`` on a view of it."""

from collections.abc import Callable
from typing import Any

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._proofs import Learnt, NonGammoidMinor, Outline, Refutation, Split, UnorderablePair, check
from sage_gammoid._proofs.limits import FREE_STEPS_OF_A_REFUTATION, STEPS_FOR_A_PART
from sage_gammoid._proofs.obstructions import NegativeAlpha, NoStrongExchange, Reason
from sage_gammoid._proofs.views.view import View

from .exchanges import check_exchange
from .metered import Metered
from .outlines import holds_as_it_stands
from .propagation import check_steps


def check_obstruction(
    proof: NonGammoidMinor, view: View, complete: Callable[[Any, View], Reason] | None = None
) -> None:
    """
    Check the reason for the minor that the proof names.

    ``complete`` may put in what the reason lacks, as it must for some outlines. Whatever it returns is checked.
    """
    minor = check.obstructing_minor(proof, view)
    if isinstance(proof.reason, Outline) and holds_as_it_stands(proof.reason, minor):
        return
    try:
        match reason := complete(proof.reason, minor) if complete else proof.reason:
            case NegativeAlpha():
                check.check_negative_alpha(reason, Metered(minor))
            case NoStrongExchange():
                check_exchange(UnorderablePair(reason.bases, True, reason.argument), minor)
            case Refutation():
                check.check_refutation(reason, Metered(minor, _allowance(reason)))
            case Learnt():
                check.check_learnt(reason, Metered(minor), check_steps)
            case _:
                raise AssertionError(f"no rule knows the reason {reason.kind!r}")
    except check.NotChecked as limit:
        raise PastLimit(str(limit)) from None


def _allowance(reason: Refutation) -> int:
    """A row can have exponentially many terms. In a true refutation they are about as many as the parts it lists."""
    parts = len(reason.flats) + 3 * len(reason.implications) + len(reason.intersections)
    parts += sum(len(row.intersections) for row in reason.rows)
    for node in (nodes := [reason.tree]):
        nodes += [node.at_most, node.above] if isinstance(node, Split) else []
        parts += 1 if isinstance(node, Split) else len(node.rows)
    return FREE_STEPS_OF_A_REFUTATION + STEPS_FOR_A_PART * parts
