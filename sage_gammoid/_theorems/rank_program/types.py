"""
The types of a matroid, and the rows over them. A type is a bit mask of positions in ``flats``.

Types are made only when a row needs them, so the lattice of all types is never listed.

EXAMPLES::

    >>> from sage_gammoid._matroids.closures import Closures
    >>> lines = [0b000111, 0b011001, 0b101010, 0b110100]
    >>> types = types_of(Closures(6, [(line, 2) for line in lines] + [(0b111111, 3)]))
    >>> terms, bound = types.row(tuple(types.generated_by([line]) for line in lines[:2]))
    >>> [(c, types.box[U]) for U, c in terms.items()], bound  # Two lines of M(K4), less their point, span the plane.
    ([(1, (2, 2)), (1, (2, 2)), (-1, (1, 1))], 3)
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, reduce
from itertools import combinations
from math import inf
from operator import and_, or_

from sage_gammoid._base import MOST_CLOSURES_IN_A_PROGRAM, MOST_TYPES, PastLimit, tick
from sage_gammoid._matroids import Closures, Oracle, Rank, Table, closures_of, mask_of

from .cases import Generators, Row
from .compiled import ModularCuts

SkewStep = tuple[int, int, int]  # flats A, B and Z, as sets of elements, where (Skew) puts [A] ∩ [B] inside [Z]
_Rule = tuple[int, int, SkewStep]  # the listed flats that a step needs, those that it brings, and the step

_MOST_ELEMENTS = 64  # for modular cuts, which hold a flat in one word
_MOST_CYCLIC_FLATS = 2000  # for modular cuts, which try the square of that many pairs
_MOST_MODULAR_PAIRS = 50_000  # that are tried, for types by (Skew)


class Types:
    """The types met so far, each with the ``box`` of its ρ and its ``meet`` E(U). A subclass closes sets of flats."""

    def __init__(self, matroid: Closures | Oracle, flats: Iterable[int], budget: float) -> None:
        self.matroid, self.rank = matroid, matroid.rank
        self.flats = sorted({*flats, matroid.full})
        self.position = {F: i for i, F in enumerate(self.flats)}
        self.box: dict[int, tuple[int, int]] = {}
        self.meet: dict[int, int] = {}
        self.work, self.budget = 0, budget
        self._above = [0] * len(self.flats)
        self._joins: dict[int, int] = {}
        self._rows: dict[Generators, Row] = {}

    def _close(self, flats: int, parts: Sequence[int]) -> tuple[int, int, int]:
        """Return the least type with these flats, its intersection, and the upper bound of (Meet) on its ρ."""
        raise NotImplementedError

    def reasons(self, flats: int) -> list[SkewStep]:
        """Return steps that lead in turn from these flats to the minimal flats of their type."""
        raise NotImplementedError

    def join(self, flats: int, *parts: int) -> int:
        """Return the least type with these flats. If they are the union of some types, naming those may save time."""
        U = self._joins.get(flats)
        if U is None:
            U, meet, high = self._close(flats, parts)
            self.work += 5000
            if U not in self.box:
                if len(self.box) > MOST_TYPES:
                    raise PastLimit(f"the rank program grew past its limit of {MOST_TYPES:,} types")
                self.meet[U], self.box[U] = meet, (self.rank(meet), high)
            if len(self._joins) > 4 * MOST_TYPES:
                self._joins.clear()
            self._joins[flats] = self._joins[U] = U
        return U

    def generated_by(self, flats: Iterable[int]) -> int:
        """Return the least type with these listed flats, given as sets of elements."""
        return self.join(mask_of([self.position[F] for F in (*flats, self.matroid.full)]))

    def least_flats(self, U: int) -> list[int]:
        """Return the minimal flats of a type, as sets of elements."""
        found = []
        while U:  # Each flat is listed before those that contain it.
            found.append(self.flats[i := (U & -U).bit_length() - 1])
            U &= ~self.above(i)
        return found

    def above(self, i: int) -> int:
        """Return the listed flats that contain the i-th."""
        if not self._above[i]:
            self.spend(50 * len(self.flats))
            self._above[i] = mask_of([j for j, G in enumerate(self.flats) if not self.flats[i] & ~G])
        return self._above[i]

    def expand(self, generators: Generators, most_terms: int = MOST_TYPES, joined: list[int] | None = None) -> Row:
        """
        Work out the row of the types above these, by inclusion and exclusion, one generator at a time.

        It raises `PastLimit` past ``most_terms``. The sets of flats that it closes on the way are added to ``joined``.
        """
        terms: dict[int, int] = {}
        known = self._joins.get
        for generator in generators:
            self.spend(200 * len(terms))
            if joined is not None:
                joined += [W | generator for W in terms]
            grown = terms.copy()
            grown[generator] = grown.get(generator, 0) + 1
            for W, c in terms.items():
                U = known(W | generator) or self.join(W | generator, W, generator)
                grown[U] = grown.get(U, 0) - c
            terms = {U: c for U, c in grown.items() if c}
            if len(terms) > most_terms:
                raise PastLimit(f"a row of the rank program grew past its limit of {most_terms:,} terms")
        return terms, self.rank(reduce(or_, [self.meet[U] for U in generators], 0))

    def row(self, generators: Generators, most_terms: int = MOST_TYPES) -> Row:
        """As `expand`, but each row is worked out only once."""
        if generators not in self._rows:
            self._rows[generators] = self.expand(generators, most_terms)
        return self._rows[generators]

    def spend(self, work: int) -> None:
        tick()
        self.work += work
        if self.work > self.budget:
            raise PastLimit(f"the rows of the refutation take more than the limit of {self.budget:,} steps to work out")


class ModularTypes(Types):
    """Types as modular cuts. This is the strongest rule, and it needs all the cyclic flats."""

    def __init__(self, matroid: Closures, flats: Iterable[int], cyclic: Sequence[int], budget: float = inf) -> None:
        super().__init__(matroid, flats, budget)
        self._cuts = ModularCuts(matroid, self.flats, cyclic, budget)
        self._minimal: dict[int, list[int]] = {}  # the minimal flats of each cut

    def _close(self, flats: int, parts: Sequence[int]) -> tuple[int, int, int]:
        U, meet, high, minimal = self._cuts.close(
            [F for W in parts for F in self._minimal[W]] or self.least_flats(flats)
        )
        self._minimal[U] = minimal
        return U, meet, high

    def reasons(self, flats: int) -> list[SkewStep]:
        return self._cuts.reasons(self.least_flats(flats))


class SkewTypes(Types):
    """
    Types as sets of listed flats that are closed upward and under (Skew). This asks only for ranks.

    If some ``steps`` among the flats are given, only those are used. Otherwise all are, and the intersections of
    modular pairs are listed too, since (Skew) often leads through them.
    """

    def __init__(
        self, matroid: Closures | Oracle, flats: Sequence[int], steps: list[SkewStep] | None = None, budget: float = inf
    ) -> None:
        rank = lru_cache(1 << 18)(matroid.rank)
        super().__init__(matroid, _with_modular_meets(rank, flats) if steps is None else flats, budget)
        self.rank, self._given_rules = rank, None if steps is None else list(map(self._rule, steps))
        self._known_rules: dict[tuple[int, int], list[_Rule]] = {}

    def _rule(self, step: SkewStep) -> _Rule:
        A, B, Z = map(self.position.__getitem__, step)
        return (1 << A) | (1 << B), self.above(Z), step

    def _rules_for(self, U: int) -> Iterator[_Rule]:
        """Where two flats are skew, so are any two inside them. So it is enough to try the minimal ones."""
        for A, B in combinations(self.least_flats(U), 2):
            if (A, B) not in self._known_rules:
                self.spend(100 * len(self.flats))
                rank, rest = self.rank, [Z for Z in self.flats if not A & B & ~Z and A & ~Z and B & ~Z]
                skew = [Z for Z in rest if rank(A | Z) + rank(B | Z) == rank(A | B | Z) + rank(Z)]
                self._known_rules[A, B] = [self._rule((A, B, Z)) for Z in skew]
            yield from self._known_rules[A, B]

    def _derive(self, flats: int) -> tuple[int, list[SkewStep]]:
        """Return the least type with these flats, and the steps that lead to it."""
        U, before, steps = 0, -1, []
        while rest := flats & ~U:
            U |= self.above((rest & -rest).bit_length() - 1)
        while before != U:
            before = U
            for needs, brings, step in self._rules_for(U) if self._given_rules is None else self._given_rules:
                if U & needs == needs and brings & ~U:
                    U |= brings
                    steps.append(step)
        return U, steps

    def _close(self, flats: int, parts: Sequence[int]) -> tuple[int, int, int]:
        if (U := self._derive(flats)[0]) in self.box:
            return U, self.meet[U], self.box[U][1]
        least = self.least_flats(U)
        self.spend(500 * len(least) ** 2)
        high = min([meet_bound(self.rank, A, B) for i, A in enumerate(least) for B in least[: i + 1]])
        return U, reduce(and_, least), high

    def reasons(self, flats: int) -> list[SkewStep]:
        return self._derive(flats)[1]


def types_of(matroid: Table | Closures, flats: Sequence[int] | None = None) -> Types:
    """Choose the strongest rule that the matroid can afford. The flats are its circuit closures, unless given."""
    closures = closures_of(matroid) if isinstance(matroid, Table) else matroid
    flats = closures.circuit_closures() if flats is None else flats
    if len(flats) > (most := MOST_CLOSURES_IN_A_PROGRAM):
        raise PastLimit(f"the rank program takes {most:,} circuit closures, and it has {len(flats):,}")
    with suppress(PastLimit):
        if closures.n <= _MOST_ELEMENTS:
            return ModularTypes(closures, flats, closures.cyclic_flats(_MOST_CYCLIC_FLATS))
    return SkewTypes(closures, flats)


def meet_bound(rank: Rank, A: int, B: int) -> int:
    """The upper bound of (Meet)."""
    return rank(A) + rank(B) - rank(A | B)


def _with_modular_meets(rank: Rank, flats: Sequence[int]) -> list[int]:
    """Return the flats, and after them intersections of modular pairs, until they are about four times as many."""
    found, known = list(flats), set(flats)
    for i, A in enumerate(found):
        if len(found) > 4 * len(flats) + 20 or i * i > 2 * _MOST_MODULAR_PAIRS:
            break
        tick()
        for B in found[:i]:
            if A & B not in known and meet_bound(rank, A, B) == rank(A & B):
                known.add(A & B)
                found.append(A & B)
    return found
