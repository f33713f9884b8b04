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
from operator import and_
from typing import Any, NamedTuple

from sage_gammoid._base import tick
from sage_gammoid._proofs import Refutation, Split, Sum
from sage_gammoid._proofs.views import View, mask_of, members, require

from .document import need_room

Flat = tuple[int, ...]
SkewStep = tuple[int, int, int]  # a use of (Skew), by which the closures of the sets A and B meet within that of Z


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
    are, if there is a ``view``. A new step may rename a flat that was met earlier, so names are final only
    once a whole working has brought no new step.
    """

    def __init__(self, proof: Refutation, view: View | None) -> None:
        self.sets = sets = [view.subset(flat) if view else mask_of(flat) for flat in proof.flats]
        self._view, self._ranks = view, dict[int, int]()
        self.steps = [(sets[step.first], sets[step.second], sets[step.within]) for step in proof.implications]
        for (A, B, Z), step in zip(self.steps, proof.implications):
            self._ranks.update(zip((A | Z, B | Z, A | B | Z), step.ranks))
        for part in proof.intersections:
            require(part.flats, "an intersection has no flats")
            self._ranks[elements_of(tuple(sets[i] for i in part.flats))] = part.low
            if part.high is not None:
                self._ranks[sets[part.high.first] | sets[part.high.second]] = part.high.union
        self._ranks.update((X, proof.ranks[i]) for i, X in enumerate(sets))
        pairs = [(sets[part.high.first], sets[part.high.second]) for part in proof.intersections if part.high]
        self.steps += [(A, B, A & B) for A, B in pairs if A != B and self.is_skew(A, B, A & B)]
        self._slots: dict[int, tuple[int, int]] = {}

    def ranks(self, *sets: int) -> list[int]:
        """Return the ranks of sets, or an empty list if one is not known."""
        if self._view is not None:
            self._ranks.update((X, self._view.rank(X)) for X in sets if X not in self._ranks)
        return [self._ranks[X] for X in sets] if self._ranks.keys() >= set(sets) else []

    def is_skew(self, A: int, B: int, Z: int) -> bool:
        ranks = self.ranks(A | Z, B | Z, A | B | Z, Z)
        return bool(ranks) and sum(ranks[:2]) == sum(ranks[2:])

    def _new_steps(self, sets: Iterable[int]) -> list[SkewStep]:
        """Return the steps whose A and B each contain one of the sets, but whose Z does not."""
        tick()
        state = 0  # It has three bits for each step, which say so for its A, its B and its Z.
        for X in sets:
            seen, bits = self._slots.get(X, (0, 0))
            for k in range(seen, len(self.steps)):
                bits |= sum(1 << i for i, Y in enumerate(self.steps[k]) if not X & ~Y) << 3 * k
            self._slots[X] = len(self.steps), bits
            state |= bits
        first_bits = (1 << 3 * len(self.steps)) // 7
        return [self.steps[bit // 3] for bit in members(first_bits & state & (state >> 1) & ~(state >> 2))]

    def _follow(self, sets: Iterable[int]) -> Flat:
        known = set(sets)
        while steps := self._new_steps(known):
            known.update(Z for _, _, Z in steps)
        return tuple(sorted((X for X in known if not covered(X, known - {X})), key=members))

    def meet(self, sets: Flat) -> Flat:
        """Return the intersection of the closures of these sets."""
        sets = self._follow(sets)
        while step := next(((A, B, A & B) for A, B in combinations(sets, 2) if self.is_skew(A, B, A & B)), None):
            self.steps.append(step)
            sets = self._follow(sets)
        return sets

    def definition(self, flat: Flat) -> Flat:
        """Return some of the least sets of a flat that define it. None can be spared, and small ones are preferred."""
        kept = flat
        for X in sorted(flat, key=int.bit_count)[::-1]:
            if self._follow(fewer := tuple(Y for Y in kept if Y != X)) == flat:
                kept = fewer
        return kept

    def _route(self, given: Flat, Z: int) -> list[SkewStep]:
        """Return few steps which, in this order, put the intersection of the given sets inside the closure of Z."""
        for A, B in combinations(given, 2):
            if self.is_skew(A, B, Z):
                return [(A, B, Z)]
        # As in Dijkstra's algorithm, each round adds the set that takes the fewest steps.
        routes: dict[int, list[SkewStep]] = {X: [] for X in given}
        while not covered(Z, routes):
            offers = []
            for step in self._new_steps(routes):
                first, second = (min((routes[X] for X in routes if not X & ~Y), key=len) for Y in step[:2])
                offers.append(list(dict.fromkeys([*first, *second, step])))
            route = min(offers, key=len)
            routes[route[-1][2]] = route
        return route

    def derivation(self, given: Flat, wanted: Iterable[int]) -> list[SkewStep]:
        """Do the same for each of several sets."""
        steps: list[SkewStep] = []
        for Z in wanted:
            if not covered(Z, known := (*given, *(step[2] for step in steps))):
                steps += self._route(known, Z)
        return steps


Flats = tuple[Flat, ...]  # none of which lies in another
Terms = dict[Flat, int]  # the coefficient of each rank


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
    """A use of (Union). The elements in its ``flats`` have this ``rank``. It is the first to need the ``sums``."""

    flats: Flats
    rank: int
    terms: Terms
    sums: list[Addition]


class RankCondition(NamedTuple):
    """The rank of a ``flat`` is at least the ``bound`` if it is a ``lower`` one, and at most the bound if not."""

    flat: Flat
    bound: int
    lower: bool


Conditions = tuple[RankCondition, ...]


class WorkedCase(NamedTuple):
    """
    The ``rows``, each with a multiplier, show that the sum of the ``terms`` is ``at_least`` one number. But the
    ``bounds``, of which some come from the ``conditions``, show that it is ``at_most`` another.
    """

    conditions: Conditions
    rows: list[tuple[int, int]]
    terms: Terms
    bounds: dict[Flat, RankCondition]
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
    the conditions under which it is asked and its two answers. A question that the bounds answer is left out.
    """

    def __init__(self, proof: Refutation, view: View | None, room: int) -> None:
        self.proof, self.closures, self._room = proof, Intersections(proof, view), room
        while not self._work_out():
            pass
        self.cases = [self._add_up(node, conditions) for node, conditions in self._leaves]

    def _work_out(self) -> bool:
        """Start afresh, and tell whether that has brought no new step."""
        proof, sets, steps = self.proof, self.closures.sets, len(self.closures.steps)
        self._meet = cache(self.closures.meet)
        self._listed = [self._meet(tuple(sets[i] for i in part.flats)) for part in proof.intersections]
        self._pairs: dict[Flat, list[tuple[int, int]]] = {}
        for flat, part in zip(self._listed, proof.intersections):
            if part.high is not None:
                pair = sets[part.high.first], sets[part.high.second]
                require(inside(flat, pair), "nothing shows that an intersection lies in the flats of its upper bound")
                self._pairs.setdefault(flat, []).append(pair)
        self.splits: list[tuple[Conditions, RankCondition, RankCondition]] = []
        self._leaves = list(self._walk(proof.tree, ()))
        self.additions: dict[Flats, Addition] = {}
        self._equalities = 0
        rows = dict.fromkeys(k for node, _ in self._leaves for k, _ in node.rows)
        self.inequalities = {k: self._inequality(k) for k in rows}
        return steps == len(self.closures.steps)

    # Bounds

    def lower_bound(self, flat: Flat) -> int:
        """Return the rank of the elements in a flat that the certificate lists, or in a closure."""
        require(ranks := self.closures.ranks(elements_of(flat)), "a sum has a term for an unlisted intersection")
        return ranks[0]

    def upper_bound(self, flat: Flat) -> tuple[Any, int, int]:
        """Return the best bound that (Meet) is known to give, which may be infinite, and its two sets."""
        pairs = [*combinations(flat, 2), *self._pairs.get(flat, ())] if len(flat) > 1 else [flat * 2]
        known = [(r[0] + r[1] - r[2], A, B) for A, B in pairs if (r := self.closures.ranks(A, B, A | B))]
        return min(known, key=lambda bound: bound[0], default=(inf, 0, 0))

    def _bound(self, flat: Flat, lower: bool, conditions: Conditions) -> RankCondition:
        """Return the best bound from one side. Each condition is stronger than what was known before it."""
        always = RankCondition(flat, self.lower_bound(flat) if lower else self.upper_bound(flat)[0], lower)
        return next((known for known in conditions[::-1] if (known.flat, known.lower) == (flat, lower)), always)

    # Sums of inclusion and exclusion

    def _terms(self, flats: Flats) -> Terms:
        """Return the σ of some flats."""
        if len(flats) > 1 and flats not in self.additions:
            self.additions[flats] = self._add(flats)
        return self.additions[flats].terms if len(flats) > 1 else {flats[0]: 1}

    def _add(self, flats: Flats) -> Addition:
        self._equalities += len(flats) - 1
        need_room(self._equalities, self._room)
        earlier, last = flats[:-1], flats[-1]  # which is the least simple
        meets = [self._meet(min(flat, last) + max(flat, last)) for flat in earlier]
        largest = _largest(meets)
        terms = _combined([(1, self._terms(earlier)), (1, {last: 1}), (-1, self._terms(largest))])
        return Addition(flats, earlier, last, meets, largest, terms)

    def _inequality(self, k: int) -> Inequality:
        row, before = self.proof.rows[k], len(self.additions)
        require(flats := _largest(self._listed[i] for i in row.intersections), "a row has no flats")
        if len(flats) == 2:  # This sum fits into a sentence, so it stays out of the numbered additions.
            return Inequality(flats, row.rank, (pair := self._add(flats)).terms, [pair])
        return Inequality(flats, row.rank, self._terms(flats), list(self.additions.values())[before:])

    # Cases

    def _walk(self, node: Sum | Split, conditions: Conditions) -> Iterator[tuple[Sum, Conditions]]:
        if isinstance(node, Sum):
            yield node, conditions
            return
        flat = self._listed[node.intersection]
        low, high = (self._bound(flat, lower, conditions).bound for lower in (True, False))
        if low <= node.bound < high:
            at_most, above = RankCondition(flat, node.bound, False), RankCondition(flat, node.bound + 1, True)
            self.splits.append((conditions, at_most, above))
            need_room(len(self.splits), self._room)
            yield from self._walk(node.at_most, (*conditions, at_most))
            yield from self._walk(node.above, (*conditions, above))
        else:
            yield from self._walk(node.above if node.bound < low else node.at_most, conditions)

    def _add_up(self, node: Sum, conditions: Conditions) -> WorkedCase:
        terms = _combined((m, self.inequalities[k].terms) for k, m in node.rows)
        bounds = {flat: self._bound(flat, c < 0, conditions) for flat, c in terms.items()}
        at_least = sum(m * self.inequalities[k].rank for k, m in node.rows)
        at_most = sum(c * bounds[flat].bound for flat, c in terms.items())
        require(at_least > at_most and all(m > 0 for _, m in node.rows), "a sum does not contradict the bounds")
        return WorkedCase(conditions, node.rows, terms, bounds, at_least, at_most)
