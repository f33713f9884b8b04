"""Views that list what they know: the ranks of all sets, bounds on the ranks of some, or their summands."""

from collections import defaultdict
from collections.abc import Iterable

from sage_gammoid._base import tick

from . import kernels
from .kernels import LARGEST_TABLE, Capacities, gather, mask_of, members, spread
from .view import Bound, View, positions_of

Parts = list[tuple[View, list[int]]]  # each with the elements of the whole that its own stand for

_MANY_BOUNDS = 200


class TableView(View):
    """A matroid on at most ``LARGEST_TABLE`` elements, by the ranks of all its subsets."""

    def __init__(self, ranks: bytes) -> None:
        super().__init__(len(ranks).bit_length() - 1)
        self.ranks = ranks

    def rank(self, X: int) -> int:
        return self.ranks[X]

    def dual(self) -> "TableView":
        return TableView(kernels.dual_ranks(self.ranks))

    def _minor(self, contracted: int, elements: list[int]) -> "TableView":
        if elements == list(range(self.size)):
            return self
        return TableView(kernels.minor_ranks(self.ranks, contracted, elements))

    def bounds(self) -> Iterable[Bound]:
        return kernels.cyclic_flats(self.ranks).items()


class Bounded(View):
    """A matroid in which a set is independent if it has at most k elements in Z, for each bound (Z, k)."""

    def __init__(self, size: int, bounds: Iterable[Bound]) -> None:
        super().__init__(size)
        self._bounds = sorted({(Z, k) for Z, k in bounds if Z.bit_count() > k})
        capacities = Capacities(size, self._bounds)
        self.basis, self.closure = capacities.basis, capacities.closure  # type: ignore[method-assign]

    def rank(self, X: int) -> int:
        return self.basis(X).bit_count()

    def _minor(self, contracted: int, elements: list[int]) -> "Bounded":
        basis, position = self.basis(contracted), positions_of(elements)
        return Bounded(len(elements), ((gather(Z, position), k - (Z & basis).bit_count()) for Z, k in self._bounds))

    def bounds(self) -> list[Bound]:
        return self._bounds


def by_bounds(size: int, bounds: list[Bound]) -> View:
    """Return the matroid of `Bounded`, but as a table where that is quicker."""
    if size <= LARGEST_TABLE and len(bounds) > _MANY_BOUNDS:
        return TableView(kernels.ranks_from_bounds(size, bounds))
    return Bounded(size, bounds)


def by_nonbases(size: int, rank: int, dependent: list[int]) -> View:
    """Return the matroid with these non-bases. On the side of lower rank, smaller dependent sets are fewer."""
    full = (1 << size) - 1
    if 2 * rank > size:
        return by_nonbases(size, size - rank, [full ^ X for X in dependent]).dual()
    bounds = [(full, rank)]
    while dependent:
        # The dependent sets that have one element more than Y cover its closure, or everything if Y is dependent.
        covered: dict[int, int] = defaultdict(int)
        for X in dependent:
            tick()
            for e in members(X):
                covered[X ^ 1 << e] |= X
        bounds += {(Z, Y.bit_count()) for Y, Z in covered.items() if full != Z}
        dependent = [Y for Y, Z in covered.items() if full == Z]
    return Bounded(size, bounds)


class SumView(View):
    """A direct sum."""

    def __init__(self, size: int, parts: Parts) -> None:
        super().__init__(size)
        self.parts = parts
        self._places = [(part, mask_of(elements), positions_of(elements)) for part, elements in parts]

    def rank(self, X: int) -> int:
        return sum(part.rank(gather(X & own, position)) for part, own, position in self._places if X & own)

    def closure(self, X: int) -> int:
        shares = (part.closure(gather(X & own, position)) for part, own, position in self._places)
        return sum(spread(share, elements) for share, (_, elements) in zip(shares, self.parts))

    def dual(self) -> "SumView":
        return SumView(self.size, [(part.dual(), elements) for part, elements in self.parts])

    def _minor(self, contracted: int, elements: list[int]) -> View:
        new = positions_of(elements)
        parts = []
        for part, own, position in self._places:
            if kept := [e for e in position if e in new]:
                minor = part._minor(gather(contracted & own, position), [position[e] for e in kept])
                parts.append((minor, [new[e] for e in kept]))
        return SumView(len(elements), parts)
