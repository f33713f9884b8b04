"""
What a checker sees of a matroid, and how it says that a claim fails.

The elements of a view are 0, 1, 2 and so on, and its sets are bit masks.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from sage_gammoid._base import PastLimit, tick
from sage_gammoid._proofs.check import Invalid, pick, require

from .kernels import Matrix, mask_of, members, spread

Bound = tuple[int, int]  # a set, and a number that its rank does not exceed


class TooManyFlats(PastLimit):
    """The check has met one of its limits on the flats that it passes, or on the work to reach them."""


def too_many(flats: str, limit: int) -> TooManyFlats:
    return TooManyFlats(f"the check needs more than its limit of {limit:,} {flats}")


def holds(check: Callable[..., None], *arguments: Any) -> bool:
    """Run a checker. If it meets a limit, it raises ``PastLimit``, which is neither answer."""
    try:
        check(*arguments)
    except Invalid:
        return False
    return True


class View:
    """A rank function. Each subclass holds the matroid in one way, and may offer that as bounds or as matrices."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.full = (1 << size) - 1
        self._full_rank: int | None = None

    def rank(self, X: int) -> int:
        raise NotImplementedError

    def full_rank(self) -> int:
        if self._full_rank is None:
            self._full_rank = self.rank(self.full)
        return self._full_rank

    def closure(self, X: int) -> int:
        tick()
        rank = self.rank(X)
        if rank == self.full_rank():
            return self.full
        return X | mask_of([e for e in members(self.full ^ X) if self.rank(X | 1 << e) == rank])

    def basis(self, X: int) -> int:
        """Return a largest independent subset."""
        found = 0
        for e in members(X):
            if self.rank(found | 1 << e) > found.bit_count():
                found |= 1 << e
        return found

    def subset(self, positions: Sequence[int]) -> int:
        """Return the set that a proof lists."""
        return mask_of(pick(range(self.size), positions))

    def dual(self) -> "View":
        return DualView(self)

    def minor(self, contracted: int, elements: Sequence[int]) -> "View":
        """Return the minor whose element i is ``elements[i]``, in the quickest form that this view can give it."""
        require(not contracted & self.subset(elements), "the proof both contracts and keeps an element")
        return self._minor(contracted, list(elements))

    def _minor(self, contracted: int, elements: list[int]) -> "View":
        return MinorView(self, contracted, elements)

    def held(self) -> "View":
        """Return the view in its final form. Only a view of a Sage object puts off reading until this is called."""
        return self

    def bounds(self) -> Iterable[Bound] | None:
        """If the view holds them, return bounds such that a set of the full rank's size within all is a basis."""
        return None

    def matrices(self) -> Iterator[Matrix]:
        """
        Yield matrices whose independent sets are all independent here.

        One may have more dependent sets by accident, and then the next one is likely not to.
        """
        return iter(())


class DualView(View):
    """The dual of a view, by the formula for its rank."""

    def __init__(self, primal: View) -> None:
        super().__init__(primal.size)
        self.primal = primal

    def rank(self, X: int) -> int:
        return X.bit_count() + self.primal.rank(self.full ^ X) - self.primal.full_rank()

    def dual(self) -> View:
        return self.primal

    def _minor(self, contracted: int, elements: list[int]) -> View:
        return self.primal._minor(self.full ^ contracted ^ mask_of(elements), elements).dual()

    def bounds(self) -> Iterable[Bound] | None:
        bounds, corank = self.primal.bounds(), self.size - self.primal.full_rank()
        return None if bounds is None else ((self.full ^ Z, corank - Z.bit_count() + k) for Z, k in bounds)

    def matrices(self) -> Iterator[Matrix]:
        return (matrix.dual() for matrix in self.primal.matrices() if matrix.rank(self.full) == self.primal.full_rank())


class MinorView(View):
    """A minor of a view, by the formula for its rank."""

    def __init__(self, whole: View, contracted: int, elements: list[int]) -> None:
        super().__init__(len(elements))
        self._whole, self._contracted, self._elements = whole, contracted, elements
        self._offset = whole.rank(contracted) if contracted else 0

    def rank(self, X: int) -> int:
        return self._whole.rank(spread(X, self._elements) | self._contracted) - self._offset

    def _minor(self, contracted: int, elements: list[int]) -> View:
        contracted = self._contracted | spread(contracted, self._elements)
        return self._whole._minor(contracted, [self._elements[e] for e in elements])

    def matrices(self) -> Iterator[Matrix]:
        for matrix in self._whole.matrices():
            if matrix.rank(self._contracted) == self._offset:
                yield matrix.minor(self._contracted, self._elements)


class RankFunction(View):
    """A matroid of which nothing is known but a rank function."""

    def __init__(self, size: int, rank: Callable[[int], int]) -> None:
        super().__init__(size)
        self.rank = rank  # type: ignore[assignment, method-assign]


def positions_of(elements: Iterable[Any]) -> dict[Any, int]:
    return {e: i for i, e in enumerate(elements)}
