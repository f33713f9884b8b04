"""
A matroid as the search sees it, whatever its size and however Sage stores it.

It is held by its ranks (`Oracle`), by the circuit closures of one side (`Listed`, `Colisted`), by its rank table
(`kinds.Tabled`), by a matrix (`images.Linear`) or by a digraph (`by_digraph.Presented`).

Elements are numbered from 0, and sets are bit masks. Ranks, minors and duals come at once. The circuit closures come on
demand, and it can happen that only those of the dual are few enough to list. A caller need not know which are kept.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from math import comb

from sage_gammoid._base import PastLimit, limits

from . import walking
from .bits import image, linked, mask_of, members
from .closures import Closures, all_circuits
from .from_sage.axioms import Labels, check_pairs, from_test, no_matroid, show
from .table import Table

Rank = Callable[[int], int]
Circuits = Callable[[int], dict[int, int]]


class Oracle:
    """
    A matroid on ``range(n)``, known by its ranks. The subclasses know more, and so do their minors and duals.

    ``circuits``, if given, is a quick way to `fundamental_circuits`. A bare `Table` has the same methods
    for ranks, flats, minors and duals, so that the smallest matroids need no wrapper.
    """

    is_cheap = False  # whether `listed` needs no walk over the flats
    has_digraph = False
    equations: list[int] | None = None  # of a strict gammoid, if a digraph plainly shows it to be one
    _listed: "Oracle | None" = None
    _limit: PastLimit | None = None  # the one that `listed` has met

    def __init__(self, n: int, rank: Rank, labels: Labels, circuits: Circuits | None = None) -> None:
        self.n, self.rank, self.labels, self.circuits = n, rank, labels, circuits
        self.full = (1 << n) - 1

    def __str__(self) -> str:
        return f"{self.n} elements of rank {self.r}"

    @property
    def has_only_ranks(self) -> bool:
        """Whether a walk over the flats would go at Python's speed."""
        return type(self) is Oracle

    @property
    def has_long_walk(self) -> bool:
        """Whether `listed` may take more than about a second, for want of a digraph or of closures at hand."""
        most = limits.LONG_WALK_BY_RANKS if self.has_only_ranks else limits.LONG_WALK
        return not (self.is_listed or self.is_cheap or self.has_digraph) and comb(self.n, self.r) > most

    @cached_property
    def r(self) -> int:
        return self.rank(self.full)

    def minor(self, contract: int, kept: Sequence[int]) -> "Oracle":
        """Contract a set, and call the listed elements 0, 1, ..."""
        rank, offset = self.rank, self.rank(contract)
        return Oracle(len(kept), lambda X: rank(contract | image(X, kept)) - offset, [self.labels[e] for e in kept])

    def dual(self) -> "Oracle":
        rank, full, r = self.rank, self.full, self.r
        return Oracle(self.n, lambda X: X.bit_count() + rank(full ^ X) - r, self.labels)

    def table(self) -> Table:
        """Return the rank table, for at most 20 elements."""
        rank, r = self.rank, self.r
        return from_test(self.n, r, lambda X: rank(X) == r, self.labels)

    def first_basis(self, order: Iterable[int] | None = None, start: int = 0) -> int:
        """Return what greed makes of an independent set, taking the elements in this order."""
        for e in range(self.n) if order is None else order:
            if self.rank(start | 1 << e) > start.bit_count():
                start |= 1 << e
        return start

    def extend(self, independent: int, within: int) -> int:
        """Add elements of ``within`` to an independent set, least first, for as long as it stays independent."""
        return self.first_basis(members(within & ~independent), independent)

    def closure(self, X: int) -> int:
        rank = self.rank(X)
        return X | mask_of(e for e in members(self.full ^ X) if self.rank(X | 1 << e) == rank)

    def circuit_in(self, dependent: int) -> int:
        """Return a circuit inside a dependent set."""
        for e in members(dependent):
            if self.rank(smaller := dependent ^ (1 << e)) < smaller.bit_count():
                dependent = smaller
        return dependent

    def fundamental_circuits(self, basis: int) -> dict[int, int]:
        """Return the circuit of each element outside a basis, less that element."""
        if self.circuits is not None:
            return self.circuits(basis)

        def part_among(rows: list[int], e: int) -> int:
            """Find the part of the circuit of ``e`` among ``rows``, by halving."""
            trial = basis ^ mask_of(rows) | 1 << e
            if self.rank(trial) < trial.bit_count():
                return 0
            half = len(rows) // 2
            return part_among(rows[:half], e) | part_among(rows[half:], e) if half else mask_of(rows)

        rows = members(basis)
        return {e: part_among(rows, e) for e in members(self.full ^ basis)}

    def _first_circuits(self) -> list[int]:
        return [rest | (1 << e) for e, rest in self.fundamental_circuits(self.first_basis()).items()]

    def components(self) -> list[int]:
        """Return the connected components. Each loop and each coloop is one."""
        return linked(self._first_circuits(), self.full)

    # What follows may take a walk over the flats, and raises PastLimit if that is too long.

    @property
    def is_listed(self) -> bool:
        """Whether `listed` has its result."""
        return self._listed is not None

    def listed(self) -> "Oracle":
        """Return the same matroid, in a form that has the circuit closures of one side, and quick ranks and minors."""
        if self.is_listed:
            return self._listed or self
        if self._limit is not None:
            raise self._limit
        try:
            self._listed = self._list(either_side=True)
        except PastLimit as limit:
            self._limit = limit
            raise
        return self._listed

    def list_if_few_circuits(self) -> None:
        """Spare `listed` its walk if all circuits can be found, as in a wheel. ``circuits.pxi`` has the proof."""
        with suppress(PastLimit):
            circuits = all_circuits(self.n, self.r, self._first_circuits(), self.circuit_in, limits.MOST_CIRCUITS)
            self._listed = Listed(self._confirmed([(C, C.bit_count() - 1) for C in circuits]), self.labels)

    def easier_side(self) -> "Oracle":
        """Return this very object if its own circuit closures have been listed, and otherwise its dual."""
        return listed.dual() if isinstance(listed := self.listed(), Colisted) else self

    def listed_dual(self) -> "Oracle":
        """List the matroid, and return its dual, which then needs no walk of its own."""
        dual = self.dual()
        dual._listed = self.listed().dual()
        return dual

    def own_closures(self, most_cyclic_flats: int | None = None) -> Closures:
        """Return the circuit closures. With a limit on cyclic flats, return them only if that is enough to get them."""
        if most_cyclic_flats is not None:
            return self.listed().own_closures(most_cyclic_flats)
        if self.is_listed:
            with suppress(PastLimit):
                return self.listed().own_closures()
        self._listed = self._list(either_side=False)
        return self._listed.own_closures()

    def circuit_closures(self) -> list[int]:
        """Return the closures of the circuits, and perhaps other connected flats, each after all those inside it."""
        return self.own_closures().circuit_closures()

    def cyclic_flats(self, limit: int | None = None) -> list[int]:
        """Return the flats that are unions of circuits, each after all those inside it."""
        return self.listed().cyclic_flats(limit)

    def _list(self, either_side: bool) -> "Oracle":
        """Walk each component by itself. Without ``either_side`` the matroid's own side is welcome, but not a must."""
        if self.n > limits.MOST_ELEMENTS:
            raise PastLimit(f"its flats are listed only up to the limit of {limits.MOST_ELEMENTS:,} elements")
        components = [members(part) for part in self.components()]
        if len(components) < 2:
            return self._walk(either_side)
        parts = [(self.minor(0, places)._walk(either_side), places) for places in components]
        return listed_sum(parts, self.labels, either_side)

    def _walk(self, either_side: bool) -> "Oracle":
        """List a connected matroid from its ranks, on the side that needs fewer queries."""
        n, low = self.n, min(self.r, self.n - self.r)
        if 2**low > limits.MOST_FLATS_BY_RANKS:  # the subsets of a basis span different flats
            raise walking.past_the_limit(2**low)
        sides = [self, self.dual()]
        if comb(n, low) <= 20_000:
            costs = [(comb(n, side.r - 1) if side.r else 0.0,) * 2 for side in sides]
        else:
            sides = [side for side in sides if side.r <= 2 * low + 2]  # a much higher rank is not worth an estimate
            costs = [walking.RankWalk(side.rank, side.r, self.labels).estimate() for side in sides]
        (flats, queries), side = min(zip(costs, sides), key=lambda option: option[0][1])
        # These are only estimates.
        if flats > 1.5 * limits.MOST_FLATS_BY_RANKS or queries > 1.5 * limits.MOST_RANK_QUERIES:
            raise walking.past_the_limit(flats)
        try:
            closures = side._confirmed(walking.RankWalk(side.rank, side.r, self.labels).bounds(flats))
        except ValueError as error:
            if side is not self and str(error).startswith("not a matroid"):
                raise ValueError(f"{error} (these are the ranks of the dual)") from None
            raise
        return (Listed if side is self else Colisted)(closures, self.labels)

    def _confirmed(self, bounds: list[tuple[int, int]]) -> Closures:
        """Hold the flats that a walk has found against the axioms, as far as that is quick."""
        closures = Closures(self.n, bounds)
        for Z, k in {*closures.bounds(), *bounds[:1000], (self.full, closures.r)}:
            if self.rank(Z) != k:
                raise no_matroid(
                    f"submodularity fails: {show(self.labels, Z)} has rank {self.rank(Z)}, but a maximal "
                    f"independent subset with {k} elements"
                )
        if len(closures) <= 300:
            with suppress(PastLimit):
                check_pairs(closures, self.labels, limits.MOST_STEPS_TO_SPOT_CHECK)
        return closures


class Listed(Oracle):
    """A matroid that is given by its circuit closures."""

    is_cheap = is_listed = True

    def __init__(self, closures: Closures, labels: Labels) -> None:
        super().__init__(closures.n, closures.rank, labels, closures.fundamental_circuits)
        self._closures, self.r = closures, closures.r

    def minor(self, contract: int, kept: Sequence[int]) -> Oracle:
        return Listed(self._closures.minor(contract, kept), [self.labels[e] for e in kept])

    def dual(self) -> Oracle:
        return Colisted(self._closures, self.labels)

    def table(self) -> Table:
        return self._closures.table()

    def extend(self, independent: int, within: int) -> int:
        return self._closures.extend(independent, within)

    def closure(self, X: int) -> int:
        return self._closures.closure(X)

    def own_closures(self, most_cyclic_flats: int | None = None) -> Closures:
        return self._closures

    def cyclic_flats(self, limit: int | None = None) -> list[int]:
        return self._closures.cyclic_flats(limit)


class Colisted(Oracle):
    """A matroid that is given by the circuit closures of its dual."""

    is_cheap = is_listed = True
    _own: Closures | None = None

    def __init__(self, of_dual: Closures, labels: Labels) -> None:
        rank, full, r = of_dual.rank, of_dual.full, of_dual.r
        super().__init__(of_dual.n, lambda X: X.bit_count() + rank(full ^ X) - r, labels, self._cocircuits)
        self._of_dual = of_dual

    def _cocircuits(self, basis: int) -> dict[int, int]:
        """The fundamental circuits are those of the dual, transposed."""
        circuits = dict.fromkeys(members(self.full ^ basis), 0)
        for b, rest in self._of_dual.fundamental_circuits(self.full ^ basis).items():
            for e in members(rest):
                circuits[e] |= 1 << b
        return circuits

    def minor(self, contract: int, kept: Sequence[int]) -> Oracle:
        deleted = self.full & ~contract & ~mask_of(kept)
        return Colisted(self._of_dual.minor(deleted, kept), [self.labels[e] for e in kept])

    def dual(self) -> Oracle:
        return Listed(self._of_dual, self.labels)

    def table(self) -> Table:
        return self._of_dual.table().dual()

    def own_closures(self, most_cyclic_flats: int | None = None) -> Closures:
        if self._own is None:
            self._own = self._of_dual.dual(most_cyclic_flats)
        return self._own

    def cyclic_flats(self, limit: int | None = None) -> list[int]:
        return [self.full ^ Z for Z in reversed(self._of_dual.cyclic_flats(limit))]


def listed_sum(parts: Sequence[tuple[Oracle, Sequence[int]]], labels: Labels, either_side: bool) -> Oracle:
    """List the direct sum of listed parts, which lie at the given positions. All have to be brought to one side."""

    def joined(side: Callable[[Oracle], Oracle]) -> Oracle:
        sides = [(side(part).own_closures(), places) for part, places in parts]
        loops = sum(image(closures.closure(0), places) for closures, places in sides)
        bounds = [(image(Z, places) | loops, k) for closures, places in sides for Z, k in closures.bounds()]
        return side(Listed(Closures(len(labels), bounds, closed=True), labels))

    # The side on which more circuit closures are known goes first.
    lead = sum(len(part.easier_side().own_closures()) * (1 if part.easier_side() is part else -1) for part, _ in parts)
    sides = [lambda matroid: matroid, lambda matroid: matroid.dual()]
    first, second = sides[::-1] if either_side and lead < 0 else sides
    with suppress(PastLimit):
        return joined(first)
    return joined(second)
