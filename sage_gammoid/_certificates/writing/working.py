"""
Work out all that a written refutation prints.

Write σ for the sum of inclusion and exclusion over the ranks of some flats. A certificate gives only the flats of each
such sum. A reader gets the sum one flat at a time, so that each equality is about an intersection of just two flats.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import combinations
from math import inf
from operator import or_
from typing import Any, NamedTuple

from sage_gammoid._proofs import Refutation, Split, Sum
from sage_gammoid._proofs.views.kernels import members
from sage_gammoid._proofs.views.view import Invalid, View

from .closures import Flat, Intersections, elements_of, inside
from .document import need_room

Flats = tuple[Flat, ...]  # none of which lies in another
Terms = dict[Flat, int]  # the coefficient of each rank

_MOST_FLATS_TO_ORDER = 12


class Addition(NamedTuple):
    """
    The σ of some ``flats`` is that of the ``earlier`` ones, plus the rank of the ``last``, minus the σ of its ``meets``
    with them. Of these only the ``largest`` count.
    """

    flats: Flats
    earlier: Flats
    last: Flat
    meets: list[Flat]
    largest: Flats
    terms: Terms


class Inequality(NamedTuple):
    """A use of (Union). Its flats hold the ``elements``, of this ``rank``. It is the first to need the ``sums``."""

    flats: Flats
    elements: int
    rank: int
    terms: Terms
    sums: list[Addition]


class RankCondition(NamedTuple):
    """The rank of a ``flat`` is at least the ``bound`` if it is a ``lower`` one, and at most the bound if not."""

    flat: Flat
    bound: int
    lower: bool


class WorkedCase(NamedTuple):
    """
    The ``rows``, each with a multiplier, show that the sum of the ``terms`` is ``at_least`` one number. But the
    ``bounds``, of which some come from the ``conditions``, show that it is ``at_most`` another.
    """

    conditions: tuple[RankCondition, ...]
    rows: list[tuple[int, int]]
    terms: Terms
    bounds: dict[Flat, int]
    at_least: int
    at_most: int


def _combined(summands: Iterable[tuple[int, Terms]]) -> Terms:
    total: Counter[Flat] = Counter()
    for multiplier, terms in summands:
        total.update({flat: multiplier * c for flat, c in terms.items()})
    return {flat: c for flat, c in total.items() if c}


def _largest(flats: Iterable[Flat]) -> Flats:
    distinct = set(flats)
    kept = (X for X in distinct if not any(X != Y and inside(X, Y) for Y in distinct))
    return tuple(sorted(kept, key=lambda flat: (len(flat), -elements_of(flat).bit_count(), [*map(members, flat)])))


class Working:
    """
    A refutation with its working, of at most ``room`` equalities.

    ``inequalities`` is keyed by the rows that the ``cases`` use. ``splits`` has, for each question that makes cases,
    the conditions under which it is asked and its first answer. A question that the bounds answer is left out.
    """

    def __init__(self, proof: Refutation, view: View | None, room: int) -> None:
        self.proof, self.closures, self._room = proof, Intersections(proof, view), room
        self._work_out()
        while not self.closures.settle():
            self._work_out()
        self.cases = [self._add_up(node, conditions) for node, conditions in self._leaves]

    def _work_out(self) -> None:
        proof, sets = self.proof, self.closures.sets
        self._listed = [self.closures.meet(tuple(sets[i] for i in part.flats)) for part in proof.intersections]
        self._pairs: dict[Flat, list[tuple[int, int]]] = {}
        for flat, part in zip(self._listed, proof.intersections):
            if part.high is not None:
                pair = sets[part.high.first], sets[part.high.second]
                if not inside(flat, pair):
                    raise Invalid("nothing shows that an intersection lies in the flats of its upper bound")
                self._pairs.setdefault(flat, []).append(pair)
        self.splits: list[tuple[tuple[RankCondition, ...], RankCondition]] = []
        self._leaves = list(self._walk())
        self.additions: dict[Flats, Addition] = {}
        self._equalities = 0
        rows = dict.fromkeys(k for node, _ in self._leaves for k, _ in node.rows)
        self.inequalities = {k: self._inequality(k) for k in rows}

    # Bounds

    def lower_bound(self, flat: Flat) -> int:
        """Return the rank of the elements in a flat that the certificate lists, or in a closure."""
        rank = self.closures.rank(elements_of(flat))
        if rank is None:
            raise Invalid("a sum has a term for an intersection that is not listed")
        return rank

    def upper_bound(self, flat: Flat) -> tuple[int, int, int] | None:
        """Return the best bound that (Meet) is known to give, and its two sets."""
        pairs = [*combinations(flat, 2), *self._pairs.get(flat, ())] if len(flat) > 1 else [flat * 2]
        known = [(r[0] + r[1] - r[2], A, B) for A, B in pairs if (r := self.closures.ranks(A, B, A | B))]
        return min(known, key=lambda bound: bound[0], default=None)

    def _range(self, flat: Flat, conditions: Iterable[RankCondition]) -> tuple[int, Any]:
        low, high = self.lower_bound(flat), (self.upper_bound(flat) or (inf,))[0]
        for other, bound, lower in conditions:
            if other == flat:
                low, high = (bound, high) if lower else (low, bound)
        return low, high

    # Sums of inclusion and exclusion

    def _terms(self, flats: Flats) -> Terms:
        """Return the σ of some flats."""
        if len(flats) == 1:
            return {flats[0]: 1}
        if flats not in self.additions:
            self.additions[flats] = self._add(flats)
        return self.additions[flats].terms

    def _add(self, flats: Flats) -> Addition:
        self._equalities += len(flats) - 1
        need_room(self._equalities, self._room)
        # The best flat to take last is one that leaves little to work out.
        choices = [self._split_off(flats, last) for last in flats[::-1][:_MOST_FLATS_TO_ORDER]]
        earlier, last, meets, largest = min(choices, key=lambda c: self._cost(c[0]) + self._cost(c[3]))
        terms = _combined([(1, self._terms(earlier)), (1, {last: 1}), (-1, self._terms(largest))])
        return Addition(flats, earlier, last, meets, largest, terms)

    def _split_off(self, flats: Flats, last: Flat) -> tuple[Flats, Flat, list[Flat], Flats]:
        earlier = tuple(flat for flat in flats if flat != last)
        meets = [self.closures.meet(min(flat, last) + max(flat, last)) for flat in earlier]
        return earlier, last, meets, _largest(meets)

    def _cost(self, flats: Flats) -> int:
        return 0 if flats in self.additions else len(flats) * (len(flats) - 1)

    def _inequality(self, k: int) -> Inequality:
        row, before = self.proof.rows[k], len(self.additions)
        flats = _largest(self._listed[i] for i in row.intersections)
        if not flats:
            raise Invalid("a row has no flats")
        elements = reduce(or_, map(elements_of, flats))
        if len(flats) == 2:  # This sum fits into a sentence, so it stays out of the numbered additions.
            return Inequality(flats, elements, row.rank, (pair := self._add(flats)).terms, [pair])
        return Inequality(flats, elements, row.rank, self._terms(flats), list(self.additions.values())[before:])

    # Cases

    def _walk(self) -> Iterator[tuple[Sum, tuple[RankCondition, ...]]]:
        pending: list[tuple[Sum | Split, tuple[RankCondition, ...]]] = [(self.proof.tree, ())]
        while pending:
            node, conditions = pending.pop()
            if isinstance(node, Sum):
                yield node, conditions
                continue
            flat = self._listed[node.intersection]
            low, high = self._range(flat, conditions)
            if low <= node.bound < high:
                at_most, above = RankCondition(flat, node.bound, False), RankCondition(flat, node.bound + 1, True)
                self.splits.append((conditions, at_most))
                need_room(len(self.splits), self._room)
                pending += [(node.above, (*conditions, above)), (node.at_most, (*conditions, at_most))]
            else:
                pending.append((node.above if node.bound < low else node.at_most, conditions))

    def _add_up(self, node: Sum, conditions: tuple[RankCondition, ...]) -> WorkedCase:
        terms = _combined((m, self.inequalities[k].terms) for k, m in node.rows)
        bounds = {flat: self._range(flat, conditions)[c > 0] for flat, c in terms.items()}
        at_least = sum(m * self.inequalities[k].rank for k, m in node.rows)
        at_most = sum(c * bounds[flat] for flat, c in terms.items())  # which is infinite if an upper bound is lacking
        if at_least <= at_most or any(m <= 0 for _, m in node.rows):
            raise Invalid("a sum does not contradict the bounds")
        return WorkedCase(conditions, node.rows, terms, bounds, at_least, at_most)
