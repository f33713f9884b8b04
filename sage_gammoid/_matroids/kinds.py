"""Matroids whose circuit closures need no walk: rank tables, direct sums, and those with a way to list them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache

from sage_gammoid._base import PastLimit

from .bits import image, mask_of
from .closures import Closures
from .from_sage.axioms import Labels
from .oracle import Oracle, listed_sum
from .table import Table


def closures_of(table: Table) -> Closures:
    """Return the same matroid, held by its circuit closures."""
    return Closures(table.n, [(Z, table.rank(Z)) for Z in table.circuit_closures()], closed=True)


class Tabled(Oracle):
    """A matroid that is given by its rank table."""

    is_cheap = is_listed = True

    def __init__(self, table: Table, labels: Labels) -> None:
        self._table, self.n, self.r, self.full, self.rank = table, table.n, table.r, table.full, table.rank
        self.labels, self.circuits = labels, None

    def minor(self, contract: int, kept: Sequence[int]) -> Oracle:
        return Tabled(self._table.minor(contract, kept), [self.labels[e] for e in kept])

    def dual(self) -> Oracle:
        return Tabled(self._table.dual(), self.labels)

    def table(self) -> Table:
        return self._table

    def own_closures(self, most_cyclic_flats: int | None = None) -> Closures:
        return closures_of(self._table)

    def circuit_closures(self) -> list[int]:
        return self._table.circuit_closures()

    def cyclic_flats(self, limit: int | None = None) -> list[int]:
        flats = self._table.cyclic_flats()
        if limit is not None and len(flats) > limit:
            raise PastLimit(f"it has more than the limit of {limit:,} cyclic flats")
        return flats


class Listable(Oracle):
    """A matroid that answers ranks as ``plain`` does, and has a ``way`` to list it that is tried before any walk."""

    def __init__(self, plain: Oracle, way: Callable[[], Oracle]) -> None:
        super().__init__(plain.n, plain.rank, plain.labels, plain.circuits)
        self._plain, self._way = plain, cache(way)

    def minor(self, contract: int, kept: Sequence[int]) -> Oracle:
        return Listable(self._plain.minor(contract, kept), lambda: self._way().minor(contract, kept))

    def dual(self) -> Oracle:
        return Listable(self._plain.dual(), lambda: self._way().dual())

    def table(self) -> Table:
        return self.listed().table()

    def _list(self, either_side: bool) -> Oracle:
        with suppress(PastLimit):
            return self._way()
        return self._plain._list(either_side)


class DirectSum(Oracle):
    """The direct sum of parts, each with the positions of its elements."""

    def __init__(self, parts: Sequence[tuple[Oracle, Sequence[int]]], labels: Labels) -> None:
        super().__init__(len(labels), self._rank, labels, self._circuits)
        self.is_cheap = all(part.is_cheap for part, _ in parts)
        self._parts = parts
        self._masks = [mask_of(places) for _, places in parts]
        self._local = {e: i for _, places in parts for i, e in enumerate(places)}

    def _shares(self, X: int) -> list[int]:
        """Return what each part has of a set, in its own numbering."""
        return [X & mask and image(X & mask, self._local) for mask in self._masks]

    def _rank(self, X: int) -> int:
        return sum([part.rank(share) for (part, _), share in zip(self._parts, self._shares(X)) if share])

    def _circuits(self, basis: int) -> dict[int, int]:
        return {
            places[e]: image(rest, places)
            for (part, places), share in zip(self._parts, self._shares(basis))
            for e, rest in part.fundamental_circuits(share).items()
        }

    def minor(self, contract: int, kept: Sequence[int]) -> Oracle:
        wanted, parts = mask_of(kept), []
        for (part, _), mask, share in zip(self._parts, self._masks, self._shares(contract)):
            if mask & wanted:
                places = [i for i, e in enumerate(kept) if mask >> e & 1]
                parts.append((part.minor(share, [self._local[kept[i]] for i in places]), places))
        minor = parts[0][0] if len(parts) == 1 else DirectSum(parts, kept)
        minor.labels = [self.labels[e] for e in kept]
        return minor

    def dual(self) -> Oracle:
        return DirectSum([(part.dual(), places) for part, places in self._parts], self.labels)

    def table(self) -> Table:
        return self.listed().table()

    def _list(self, either_side: bool) -> Oracle:
        return listed_sum([(part.listed(), places) for part, places in self._parts], self.labels, either_side)
