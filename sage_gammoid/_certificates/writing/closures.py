"""
Intersections of closures in a strict gammoid that extends the matroid, each under its simplest name.

Sets of elements are bit masks. An intersection is held as the least sets whose closures are known to contain it, so it
is the closure of one set exactly when there is only one.
"""

from collections.abc import Iterable, Iterator
from functools import cache, reduce
from itertools import combinations
from operator import and_
from typing import NamedTuple

from sage_gammoid._base.clock import tick
from sage_gammoid._proofs import Refutation
from sage_gammoid._proofs.views.kernels import mask_of, members
from sage_gammoid._proofs.views.view import Invalid, View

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
