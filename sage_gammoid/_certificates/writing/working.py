"""
Work out all that a written refutation prints.

Write σ for the sum of inclusion and exclusion over the ranks of some flats. A certificate gives only the flats of each
such sum. A reader gets the sum one flat at a time, so that each equality is about an intersection of just two flats.

The flats are intersections of closures in a strict gammoid that extends the matroid, each under its simplest name.
Sets of elements are bit masks. An intersection is held as the least sets whose closures are known to contain it, so it
is the closure of one set exactly when there is only one.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache, reduce
from itertools import combinations
from math import inf
from operator import and_, or_
from typing import Any, NamedTuple

from sage_gammoid._base.clock import tick
from sage_gammoid._proofs import Refutation, Split, Sum
from sage_gammoid._proofs.views.kernels import mask_of, members
from sage_gammoid._proofs.views.view import Invalid, View

from .document import need_room

Flat = tuple[int, ...]


class SkewStep(NamedTuple):
    """A use of (Skew): the closures of ``A`` and ``B`` meet within that of ``Z``."""

    A: int
    B: int
    Z: int


def covered(X: int, sets: Iterable[int]) -> bool:
    """Tell whether X contains one of the sets."""
    return any(not A & ~X for A in sets)


def inside(first: Flat, second: Flat) -> bool:
    return all(covered(X, first) for X in second)


def elements_of(flat: Flat) -> int:
    return reduce(and_, flat)


class Intersections:
    """
    The ``steps`` of a refutation, and what follows from them.

    A certificate has only the steps that its sums need. A reader also wants to know that two planes through a line
    meet in just that line. So each modular pair that turns up becomes a step too, as far as the ranks are known: all
    are, if there is a ``view``. A new step may rename a flat that was met earlier, and then ``settle`` says so.
    """

    def __init__(self, proof: Refutation, view: View | None) -> None:
        self.sets = sets = [view.subset(flat) if view else mask_of(flat) for flat in proof.flats]
        self._view = view
        self._ranks: dict[int, int] = {}
        self.steps = [SkewStep(sets[step.first], sets[step.second], sets[step.within]) for step in proof.implications]
        for (A, B, Z), step in zip(self.steps, proof.implications):
            self._ranks.update(zip((A | Z, B | Z, A | B | Z), step.ranks))
        for part in proof.intersections:
            if not part.flats:
                raise Invalid("an intersection has no flats")
            self._ranks[elements_of(tuple(sets[i] for i in part.flats))] = part.low
            if part.high is not None:
                self._ranks[sets[part.high.first] | sets[part.high.second]] = part.high.union
        self._ranks.update((X, proof.ranks[i]) for i, X in enumerate(sets))
        pairs = [(sets[part.high.first], sets[part.high.second]) for part in proof.intersections if part.high]
        self.steps += [SkewStep(A, B, A & B) for A, B in pairs if A != B and self.is_skew(A, B, A & B)]
        self._slots: dict[int, tuple[int, int]] = {}
        self._settled = len(self.steps)
        self.meet = cache(self._meet)

    def rank(self, X: int) -> int | None:
        if X not in self._ranks and self._view is not None:
            self._ranks[X] = self._view.rank(X)
        return self._ranks.get(X)

    def ranks(self, *sets: int) -> list[int]:
        """Return the ranks of sets, or an empty list if one is not known."""
        ranks = [rank for X in sets if (rank := self.rank(X)) is not None]
        return ranks if len(ranks) == len(sets) else []

    def is_skew(self, A: int, B: int, Z: int) -> bool:
        ranks = self.ranks(A | Z, B | Z, A | B | Z, Z)
        return bool(ranks) and sum(ranks[:2]) == sum(ranks[2:])

    def settle(self) -> bool:
        """Tell whether there has been no new step since the last call, so that all names since then are final."""
        before, self._settled = self._settled, len(self.steps)
        if before < self._settled:
            self.meet.cache_clear()
        return before == self._settled

    def _state(self, sets: Iterable[int]) -> int:
        """Return three bits for each step, which say whether its A, its B and its Z contain one of the sets."""
        state = 0
        for X in sets:
            seen, bits = self._slots.get(X, (0, 0))
            for k in range(seen, len(self.steps)):
                bits |= sum(1 << i for i, Y in enumerate(self.steps[k]) if not X & ~Y) << 3 * k
            self._slots[X] = len(self.steps), bits
            state |= bits
        return state

    def _applying(self, state: int) -> int:
        """Return the first bit of each step whose A and B are both in a state."""
        return state & state >> 1 & (1 << 3 * len(self.steps)) // 7

    def _follow(self, sets: Iterable[int]) -> Flat:
        tick()
        known = set(sets)
        state = self._state(known)
        while ready := self._applying(state) & ~(state >> 2):
            Z = self.steps[ready.bit_length() // 3].Z
            known.add(Z)
            state |= self._state([Z])
        return tuple(sorted((X for X in known if not covered(X, known - {X})), key=members))

    def _meet(self, sets: Flat) -> Flat:
        """Return the intersection of the closures of these sets."""
        while True:
            sets = self._follow(sets)
            pair = next(((A, B) for A, B in combinations(sets, 2) if self.is_skew(A, B, A & B)), None)
            if pair is None:
                return sets
            self.steps.append(SkewStep(*pair, pair[0] & pair[1]))

    def definition(self, flat: Flat) -> Flat:
        """Return some of the least sets of a flat that define it. None can be spared, and small ones are preferred."""
        kept = flat
        for X in sorted(flat, key=int.bit_count)[::-1]:
            if self._follow(fewer := tuple(Y for Y in kept if Y != X)) == flat:
                kept = fewer
        return kept

    def _routes(self, given: Flat) -> Iterator[tuple[int, tuple[SkewStep, ...]]]:
        """Yield sets whose closures contain the intersection of the given ones, each with its steps, fewest first."""
        routes: dict[int, tuple[SkewStep, ...]] = dict.fromkeys(given, ())
        yield from routes.items()
        state = self._state(given)
        while ready := self._applying(state) & ~(state >> 2):
            tick()
            offers = []
            for step in (self.steps[bit // 3] for bit in members(ready)):
                first, second = (min((routes[X] for X in routes if not X & ~Y), key=len) for Y in step[:2])
                offers.append(tuple(dict.fromkeys([*first, *second, step])))
            route = min(offers, key=len)
            routes[route[-1].Z] = route
            state |= self._state([route[-1].Z])
            yield route[-1].Z, route

    def derivation(self, given: Flat, wanted: Iterable[int]) -> list[SkewStep]:
        """Return few steps which, in this order, put the intersection of the given sets inside each wanted closure."""
        steps: list[SkewStep] = []
        for Z in wanted:
            known = (*given, *(step.Z for step in steps))
            if not covered(Z, known):
                direct = ((SkewStep(A, B, Z),) for A, B in combinations(known, 2) if self.is_skew(A, B, Z))
                found = next(direct, ())
                steps += found or next(route for X, route in self._routes(known) if not X & ~Z)
        return steps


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
