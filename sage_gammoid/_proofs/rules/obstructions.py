"""Check that a matroid is not a gammoid, or not base-orderable, by running the rules of ``check.py`` on a view."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from math import inf
from typing import Any

from sage_gammoid import _proofs as proofs
from sage_gammoid._base import PastLimit, tick
from sage_gammoid._proofs import check, limits
from sage_gammoid._proofs.views import LARGEST_TABLE, circuit_closures, mask_of, members, table_of
from sage_gammoid._proofs.views.view import Invalid, View, pick, require

from .compiled import Deduction, check_steps
from .pairings import Pairings

Leaves = dict[tuple[tuple[int, int, bool], ...], dict[tuple[int, ...], int]]  # as `Deduction.refutes` takes them


class _Metered(check.Matroid):
    """A view as the rules of ``check.py`` see it. They stop at the deadline, and once they have taken ``steps``."""

    def __init__(self, view: View, steps: float = inf) -> None:
        super().__init__(view.size, self._rank)
        self._view, self._steps = view, steps

    def _rank(self, X: int) -> int:
        tick()
        return self._view.rank(X)

    def closure(self, X: int) -> int:
        return self._view.closure(X)

    def circuit_closures(self) -> Iterable[int]:
        return circuit_closures(self._view)

    def spend(self, steps: int) -> None:
        tick()
        self._steps -= steps
        if self._steps < 0:
            raise PastLimit("the proof has far more terms or cases than it lists, too many to work out")


def check_obstruction(proof: proofs.NonGammoidMinor, view: View, complete: Callable | None = None) -> None:
    """
    Check the reason for the minor that the proof names.

    ``complete`` may put in what the reason lacks, as it must for some outlines. Whatever it returns is checked.
    """
    minor = check.obstructing_minor(proof, view)
    # The compiled rules confirm each outline that the search on a small matroid finds, in a twentieth of the time that
    # completing it takes. They refuse many flats and large numbers, and an outline from an earlier release can need
    # modular cuts. So if they fail, the outline may still be true.
    if isinstance(proof.reason, proofs.Outline) and minor.size <= LARGEST_TABLE:
        flats, leaves = leaves_of(proof.reason, table := table_of(minor))
        with suppress(Invalid, OverflowError):
            if Deduction(table.ranks, flats).refutes(leaves):
                return
    try:
        match reason := complete(proof.reason, minor) if complete else proof.reason:
            case proofs.NegativeAlpha():
                check.check_negative_alpha(reason, _Metered(minor))
            case proofs.NoStrongExchange():
                check_exchange(proofs.UnorderablePair(reason.bases, True, reason.argument), minor)
            case proofs.Refutation():
                check.check_refutation(reason, _Metered(minor, _allowance(reason)))
            case proofs.Learnt():
                check.check_learnt(reason, _Metered(minor), check_steps)
            case _:
                raise AssertionError(f"no rule knows the reason {reason.kind!r}")
    except check.NotChecked as limit:
        raise PastLimit(str(limit)) from None


def _allowance(reason: proofs.Refutation) -> int:
    """A row can have exponentially many terms. In a true refutation they are about as many as the parts it lists."""
    parts = len(reason.flats) + 3 * len(reason.implications) + len(reason.intersections)
    parts += sum(len(row.intersections) for row in reason.rows)
    for node in (nodes := [reason.tree]):
        nodes += [node.at_most, node.above] if isinstance(node, proofs.Split) else []
        parts += 1 if isinstance(node, proofs.Split) else len(node.rows)
    return limits.FREE_STEPS_OF_A_REFUTATION + limits.STEPS_FOR_A_PART * parts


def leaves_of(outline: proofs.Outline, view: View) -> tuple[list[int], Leaves]:
    """Return the flats and the cases of an outline as bit masks, and check all but that its rows add up."""
    flats, positions = check.listed_flats(outline, view), range(len(outline.flats))
    types = [mask_of(pick(positions, chosen)) for chosen in outline.types]
    require(all(types), "a type of the refutation is empty")
    leaves: Leaves = {}
    nodes: list[tuple[Any, tuple]] = [(outline.tree, ())]
    for node, path in nodes:
        if node.rows is None:
            require(node.bound >= 0, "a split has a negative bound")
            split = check.at(types, node.type), node.bound
            nodes += [(node.at_most, (*path, (*split, False))), (node.above, (*path, (*split, True)))]
            continue
        leaf = leaves[path] = {}
        for row in node.rows:
            require(row.types and row.multiplier > 0, "a row is empty, or has a negative multiplier")
            generators = tuple(pick(types, row.types))
            leaf[generators] = leaf.get(generators, 0) + row.multiplier
    return flats, leaves


def check_exchange(proof: proofs.UnorderablePair, view: View) -> None:
    """
    Check that two bases have no exchange ordering, or no strong one.

    On few elements a proof may do without an argument, which can be far longer than the list of the pairings. Then all
    of them are tried, as in ``check.py``. That is the definition itself, and makes no choice.
    """
    first, second = check.two_bases(proof, view)
    common, half = first & second, (first & ~second).bit_count()
    if proof.argument is None:
        if not proof.strong or 2 * half > LARGEST_TABLE:
            raise PastLimit("the proof does not say why its two bases have no exchange ordering")
        # Every pairing fixes the common elements. Without them, the bases are the two halves of a minor.
        minor = table_of(view.minor(common, members(first ^ common) + members(second ^ common)))
        halves = proofs.NoStrongExchange(([*range(half)], [*range(half, 2 * half)]))
        return check.check_no_strong_exchange(halves, _Metered(minor, limits.MOST_STEPS_FOR_AN_ORDERING))
    for i, claim in enumerate(proof.argument.sets):
        tick()
        Z = view.subset(claim.elements)
        require(not Z & ~(first ^ second), f"set {i} has an element of both bases, or of neither")
        rank = view.rank(Z | common) - common.bit_count()
        require(claim.rank == rank < Z.bit_count(), f"set {i} is not a dependent set of its stated rank")
    for stage in Pairings(proof.bases, proof.argument).stages():
        counts_pairs = isinstance(stage.node, proofs.TooFewPairs)
        require(proof.strong or not counts_pairs, "the argument shows only that there is no strong exchange")
    return None
