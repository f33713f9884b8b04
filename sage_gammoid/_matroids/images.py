"""
Matroids that are read through matrices over finite fields.

An image of a matroid is such a matrix, all of whose independent sets are independent in the matroid: a rational matrix
modulo a prime, or a matrix with numbers in place of its unknowns. If every circuit closure of an image has the same
rank in the matroid, then the two are equal. So the compiled walk does the work, and only a few exact ranks are needed.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import count, islice
from math import comb

from sage_gammoid._base.clock import PastLimit, tick
from sage_gammoid._base.limits import MOST_FLATS_OF_A_MATRIX, MOST_RANK_OF_A_MATRIX
from sage_gammoid._base.progress import stage
from sage_gammoid._base.sage import is_prime

from .closures import Closures
from .from_sage.axioms import Labels
from .matrix import FiniteMatrix, Walk
from .oracle import Colisted, Listed, Oracle
from .table import Table
from .walking import SPARE_THE_WALK

# The image with a given number, or ``None`` if that one has lost rank where a minor or a dual needs it.
Images = Callable[[int], FiniteMatrix | None]

PRIME_BITS = 62
_PROBES = 300
_WORTH_AN_ESTIMATE = 30_000  # possible bases


@cache
def large_prime(index: int) -> int:
    """Return a prime between 2^62 and 2^63, a different one for each index."""
    return next(filter(is_prime, range(2**63 - 1 - (index << 20), 0, -2)))


def _choose_side(matrix: FiniteMatrix, either_side: bool) -> tuple[Walk, bool, int | None]:
    """Return the walk of a matrix or of its dual, whether it is the dual's, and how many flats it is likely to have."""
    n, r = matrix.n, matrix.r
    low = min(r, n - r)
    if comb(n, low) <= _WORTH_AN_ESTIMATE:
        is_dual = r > low and (either_side or n > 16)
        return Walk(matrix.dual() if is_dual else matrix), is_dual, None
    options: list[tuple[float, Walk, bool, int]] = []
    # The subsets of a basis span different flats.
    for rank, is_dual in sorted([(r, False), (n - r, True)]) if 2**low <= MOST_FLATS_OF_A_MATRIX else ():
        # A flat costs more the higher the rank is, and so does an estimate, which must not outweigh the other walk.
        price = (rank + 4) ** 2
        if rank <= MOST_RANK_OF_A_MATRIX and all(cost > _PROBES * rank * price * rank for cost, *_ in options):
            walk = Walk(matrix.dual() if is_dual else matrix)
            if (flats := walk.estimate(_PROBES)) <= 2 * MOST_FLATS_OF_A_MATRIX:
                # The dual's closures can be turned into ours only if the cyclic flats are few.
                cost = flats * price * (10 if is_dual and not either_side else 1)
                options.append((cost, walk, is_dual, round(flats)))
    if not options:
        raise PastLimit(
            f"it and its dual both have more than the limit of {MOST_FLATS_OF_A_MATRIX:,} flats for a matrix"
        )
    return min(options, key=lambda option: option[0])[1:]


class Linear(Oracle):
    """
    A matroid with images. Of any ``enough`` of them, some image keeps each basis; 1 means that the first is exact.

    Where no such number is known, ``exact`` gives the ranks.
    """

    def __init__(self, images: Images, labels: Labels, enough: int = 1, exact: Oracle | None = None) -> None:
        self._images, self._enough, self._exact = cache(images), enough, exact
        if exact is not None:
            super().__init__(len(labels), exact.rank, labels, exact.circuits)
        elif enough == 1:
            matrix = next(self._matrices())
            super().__init__(len(labels), matrix.rank, labels, matrix.circuits)
        else:
            super().__init__(len(labels), self._greatest_rank, labels, self._all_circuits)

    def _matrices(self) -> Iterator[FiniteMatrix]:
        """Yield the images without end."""
        for index in count():
            tick()
            if (matrix := self._images(index)) is not None:
                yield matrix

    def _greatest_rank(self, X: int) -> int:
        """No image raises a rank, and one of any ``enough`` keeps it."""
        rank, most = 0, X.bit_count() if self.full == X else min(X.bit_count(), self.r)
        for matrix in islice(self._matrices(), self._enough):
            if (rank := max(rank, matrix.rank(X))) == most:
                break
        return rank

    def _all_circuits(self, basis: int) -> dict[int, int]:
        """A fundamental circuit is the union of those in ``enough`` images that keep the basis."""
        circuits: dict[int, int] = {}
        suited = (matrix for matrix in self._matrices() if matrix.rank(basis) == self.r)
        for matrix in islice(suited, self._enough):
            circuits = {e: rest | circuits.get(e, 0) for e, rest in matrix.circuits(basis).items()}
            if all(rest == basis for rest in circuits.values()):
                break
        return circuits

    def minor(self, contract: int, kept: Sequence[int]) -> Oracle:
        images, offset = self._images, self.rank(contract)

        def minor(index: int) -> FiniteMatrix | None:
            matrix = images(index)
            return None if matrix is None or matrix.rank(contract) < offset else matrix.minor(contract, kept)

        exact = self._exact and self._exact.minor(contract, kept)
        return Linear(minor, [self.labels[e] for e in kept], self._enough, exact)

    def dual(self) -> Oracle:
        images, r = self._images, self.r

        def dual(index: int) -> FiniteMatrix | None:
            matrix = images(index)
            return None if matrix is None or matrix.r < r else matrix.dual()

        return Linear(dual, self.labels, self._enough, self._exact and self._exact.dual())

    def _walks(self, either_side: bool) -> Iterator[tuple[list[tuple[int, int]], bool]]:
        """Yield the connected flats of one image after another, and whether they are those of its dual."""
        for matrix in self._matrices():
            if matrix.r == self.r:
                walk, is_dual, expected = _choose_side(matrix, either_side)
                with stage("walking the flats of the matrix", expected, "flats", SPARE_THE_WALK) as progress:
                    flats = walk.connected_flats(MOST_FLATS_OF_A_MATRIX, progress)
                yield flats, is_dual

    def _agrees(self, bounds: list[tuple[int, int]], is_dual: bool) -> bool:
        """Tell whether sets that are dependent in an image, or in its dual, are so in the matroid."""
        if self._exact is None and self._enough == 1:
            return True
        rank = self.dual().rank if is_dual else self.rank
        return all(rank(Z) == k for Z, k in bounds)

    def table(self) -> Table:
        flats, is_dual = next(found for found in self._walks(True) if self._agrees(*found))
        table = Table.from_bounds(self.n, flats)
        return table.dual() if is_dual else table

    def _walk(self, either_side: bool) -> Oracle:
        sides = ((Closures(self.n, flats, closed=True), is_dual) for flats, is_dual in self._walks(either_side))
        closures, is_dual = next(side for side in sides if self._agrees(side[0].bounds(), side[1]))
        return (Colisted if is_dual else Listed)(closures, self.labels)
