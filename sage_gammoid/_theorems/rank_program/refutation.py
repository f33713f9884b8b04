"""
Turn the leaves of a finished search into a `Refutation`, which says why its intersections are equal.

The search closes types by a rule that may need all cyclic flats. The refutation records only the (Skew) steps that it
takes to get the same terms and the same upper bounds. Flats are bit masks of elements here.
"""

from collections.abc import Iterable, Sequence
from functools import cache

from sage_gammoid._base import tick
from sage_gammoid._matroids import members
from sage_gammoid._proofs import Implication, Intersection, MeetBound, Refutation, Split, Sum, UnionRow

from .cases import Leaf, Leaves, total, tree_of
from .types import SkewStep, Types, meet_bound


def _covers(known: Iterable[int], flat: int) -> bool:
    """Tell whether the flat contains one of the known flats."""
    return flat in [F | flat for F in known]


class _Reasons:
    """
    A growing list of (Skew) ``steps``, which is to be enough for one refutation.

    A few ``kept`` flats generate all the types that its leaves name, and so all their joins. Steps are added until each
    join in the expansion of a row has the same kept flats as in the search. Then the terms are the same as well.
    """

    def __init__(self, types: Types, named: Iterable[int]) -> None:
        self.types, self.rank = types, cache(types.rank)
        self.steps: list[SkewStep] = []
        self.kept = 0
        for U in sorted(named, key=int.bit_count):
            while (reached := U & self.kept and types.join(U & self.kept)) != U:
                self.kept |= 1 << types.position[types.least_flats(U & ~reached)[0]]
        # Each step has three slots, one for each of its flats. So a few shifts find the steps that apply.
        self._slots: list[int] = []
        self._first_slots = 0
        self._slots_above: dict[int, int] = {}

    def given(self, U: int) -> list[int]:
        """Return the minimal kept flats among these."""
        return self.types.least_flats(U & self.kept)

    def _follow(self, given: Sequence[int]) -> list[int]:
        """Return the given flats and those that the steps derive. With all that contain one, they make up the type."""
        known, above, held = list(given), self._slots_above, 0
        for F in known:
            if F not in above:
                above[F] = sum([1 << i for i, G in enumerate(self._slots) if F & G == F])
            held |= above[F]
            if known[-1] == F and (ready := held & (held >> 1) & (~held >> 2) & self._first_slots):
                known.append(self._slots[(ready & -ready).bit_length() + 1])
        return known

    def _add(self, step: SkewStep) -> None:
        (A, B, Z), shift = step, len(self._slots)
        for F in self._slots_above:
            self._slots_above[F] |= ((F & A == F) + 2 * (F & B == F) + 4 * (F & Z == F)) << shift
        self.steps.append(step)
        self._slots += step
        self._first_slots |= 1 << shift

    def derive(self, U: int, wanted: Iterable[int]) -> None:
        """Add steps, where those so far do not lead from the kept flats of ``U`` to the wanted flats."""
        tick()
        known = self._follow(self.given(U))
        missing = [flat for flat in wanted if not _covers(known, flat)]
        reasons = self.types.reasons(U & self.kept) if missing else []
        for flat in missing:
            self._take(known, flat, reasons)

    def _take(self, known: list[int], flat: int, reasons: Sequence[SkewStep]) -> None:
        """Add the first of the reasons that gives the flat, after those that it rests on. ``known`` grows with them."""
        if not _covers(known, flat):
            k = next(k for k, step in enumerate(reasons) if not step[2] & ~flat)
            for premise in reasons[k][:2]:
                self._take(known, premise, reasons[:k])
            if not _covers(known, flat):
                self._add(reasons[k])
                known[:] = self._follow(known)

    def upper_pair(self, U: int) -> tuple[int, int]:
        """Return two flats of the type for which (Meet) gives the search's upper bound, and derive them."""
        known, high = self._follow(self.given(U)), self.types.box[U][1]
        if pair := self._pair_among(known, high):
            return pair
        derived = [Z for _, _, Z in self.types.reasons(U & self.kept)]
        if pair := self._pair_among([*known, *derived, *self.types.least_flats(U)], high):
            self.derive(U, pair)
            return pair
        raise AssertionError("no two flats of a type give the upper end of its box")

    def _pair_among(self, flats: list[int], high: int) -> tuple[int, int] | None:
        """Return one flat twice, or else the earliest two, whose (Meet) bound is at most ``high``."""
        if self.rank(least := min(flats, key=self.rank)) <= high:
            return least, least
        pairs = ((A, B) for i, B in enumerate(flats) for A in flats[:i])
        return next((pair for pair in pairs if meet_bound(self.rank, *pair) <= high), None)


def in_full(types: Types, leaves: Leaves) -> Refutation:
    """Write the leaves of a finished search with all their reasons."""
    rows = {row: k for k, row in enumerate(dict.fromkeys(row for leaf in leaves.values() for row in leaf))}
    named = dict.fromkeys([*(U for row in rows for U in row), *(U for path in leaves for U, _, _ in path)])
    reasons, joined = _Reasons(types, named), list[int]()
    expanded = {row: types.expand(row, joined=joined) for row in rows}
    for flats, both in {both & reasons.kept: both for both in joined}.items():
        if new := types.join(both) & reasons.kept & ~flats:
            reasons.derive(flats, types.least_flats(new))

    # The terms that are left in some sum are listed too, and those with a positive coefficient need an upper bound.
    terms = [term for leaf in leaves.values() for term in total(leaf, expanded.__getitem__)[0].items()]
    pairs = {U: reasons.upper_pair(U) for U in dict.fromkeys(U for U, c in terms if c > 0)}
    parts = {U: reasons.given(U) for U in named | dict(terms)}

    rank, used = reasons.rank, set[int]().union(*reasons.steps, *parts.values(), *pairs.values())
    number = {F: i for i, F in enumerate(sorted(used, key=lambda F: (-rank(F), F)))}
    position = {U: k for k, U in enumerate(parts)}

    def upper_bound(U: int) -> MeetBound:
        A, B = sorted(pairs[U], key=number.__getitem__)
        return MeetBound(number[A], number[B], rank(A | B), meet_bound(rank, A, B))

    def add_up(leaf: Leaf) -> Sum | Split:
        return Sum([(rows[row], multiplier) for row, multiplier in leaf.items()])

    return Refutation(
        flats=[members(F) for F in number],
        ranks=[rank(F) for F in number],
        implications=[
            Implication(number[A], number[B], number[Z], (rank(A | Z), rank(B | Z), rank(A | B | Z)))
            for A, B, Z in reasons.steps
        ],
        intersections=[
            Intersection(sorted([number[F] for F in given]), types.box[U][0], upper_bound(U) if U in pairs else None)
            for U, given in parts.items()
        ],
        rows=[UnionRow([position[U] for U in row], expanded[row][1]) for row in rows],
        tree=tree_of(leaves, add_up, lambda U, bound, at_most, above: Split(position[U], bound, at_most, above)),
    )
