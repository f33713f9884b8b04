"""
Matroids that are read through matrices over finite fields, and `read_matrix`, which does so as suits each ring.

An image of a matroid is such a matrix, all of whose independent sets are independent in the matroid: a rational matrix
modulo a prime, or a matrix with numbers in place of its unknowns. If every circuit closure of an image has the same
rank in the matroid, then the two are equal. So the compiled walk does the work, and only a few exact ranks are needed.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import count, islice
from math import comb, gcd, lcm, prod
from random import Random
from typing import Any

from sage_gammoid._base import MAX_SIZE, MOST_FLATS_OF_A_MATRIX, MOST_RANK_OF_A_MATRIX, PastLimit, stage, tick
from sage_gammoid._base.sage import QQ, ZZ, is_prime
from sage_gammoid._base.transcription import Entries, Labels, StoredMatrix, Transcript, positions

from .bits import labelled, least, mask_of, members
from .closures import Closures
from .fundamental_graph import FundamentalGraph
from .kinds import Tabled
from .matrix import FiniteMatrix, Walk, can_compute_in
from .oracle import Colisted, Listed, Oracle
from .table import Table
from .walking import SPARE_THE_WALK

# The image with a given number, or ``None`` if that one has lost rank where a minor or a dual needs it.
Images = Callable[[int], FiniteMatrix | None]

_PRIME_BITS = 62
_PROBES = 300
_WORTH_AN_ESTIMATE = 30_000  # possible bases
_BASES_TO_TRY = 8


@cache
def large_prime(index: int) -> int:
    """Return a prime between 2^62 and 2^63, a different one for each index."""
    return next(filter(is_prime, range(2**63 - 1 - (index << 20), 0, -2)))


def _choose_side(matrix: FiniteMatrix, either_side: bool) -> tuple[Walk, bool, int | None]:
    """Return the walk of a matrix or of its dual, whether it is the dual's, and how many flats it is likely to have."""
    n, r, most = matrix.n, matrix.r, MOST_FLATS_OF_A_MATRIX
    low = min(r, n - r)
    if comb(n, low) <= _WORTH_AN_ESTIMATE:
        is_dual = r > low and (either_side or n > 16)
        return Walk(matrix.dual() if is_dual else matrix), is_dual, None
    options: list[tuple[float, Walk, bool, int]] = []
    # The subsets of a basis span different flats.
    for rank, is_dual in sorted([(r, False), (n - r, True)]) if 2**low <= most else ():
        # A flat costs more the higher the rank is, and so does an estimate, which must not outweigh the other walk.
        price = (rank + 4) ** 2
        if rank <= MOST_RANK_OF_A_MATRIX and all(cost > _PROBES * rank * price * rank for cost, *_ in options):
            walk = Walk(matrix.dual() if is_dual else matrix)
            if (flats := walk.estimate(_PROBES)) <= 2 * most:
                # The dual's closures can be turned into ours only if the cyclic flats are few.
                cost = flats * price * (10 if is_dual and not either_side else 1)
                options.append((cost, walk, is_dual, round(flats)))
    if not options:
        raise PastLimit(f"it and its dual both have more than the limit of {most:,} flats for a matrix")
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


def read_matrix(transcript: Transcript) -> Oracle:
    """Read the base of a transcript, which is a `StoredMatrix`."""
    stored: StoredMatrix = transcript.stored
    ring, labels = stored.ring, transcript.base_labels
    if stored.is_regular:
        return _regular(stored, labels)
    if ring in (ZZ, QQ):
        return _rational(*stored.given(), labels)
    if not ring.is_field():
        return _without_division(ring, *stored.given(), labels)
    if ring.is_finite() and (found := _over_finite_field(stored, labels)):
        return found
    if "FractionField" in type(ring).__name__ and (ring.ngens() > 1 or ring.characteristic() == 0):
        return _without_division(ring.ring(), *stored.given(), labels)
    # In any other field Sage does the pivots.
    copy, position = transcript.function.copy, positions(labels)

    def circuits(basis: int) -> dict[int, int]:
        tick()
        B, others = labelled(labels, basis), members((1 << len(labels)) - 1 ^ basis)
        return {e: mask_of([position[f] for f in copy.fundamental_cycle(B, labels[e])]) & basis for e in others}

    matroid = Oracle(len(labels), transcript.function.on_masks(labelled), labels, circuits)
    # On few elements there are fewer possible bases than ranks that a walk would ask for.
    return Tabled(matroid.table(), labels) if matroid.n <= MAX_SIZE else matroid


def _columns(entries: Entries, n: int) -> list[dict[int, Any]]:
    columns: list[dict[int, Any]] = [{} for _ in range(n)]
    for (i, j), value in entries.items():
        columns[j][i] = value
    return columns


def over_prime_field(prime: int, rows: int, entries: Entries, labels: Labels) -> Oracle:
    return Linear(lambda _: FiniteMatrix(prime, rows, len(labels), entries), labels)


def _over_finite_field(stored: StoredMatrix, labels: Labels) -> Oracle | None:
    """Return ``None`` if the field is too large for compiled code, or is not one that Sage's ``GF`` makes."""
    from sage.rings.finite_rings.finite_field_base import FiniteField

    field, prime = stored.ring, int(stored.ring.characteristic())
    if field.order() == prime:
        return over_prime_field(prime, *stored.given(), labels) if can_compute_in(prime, 1) else None
    degree = int(field.degree()) if isinstance(field, FiniteField) else 0
    if prime**degree != field.order() or not can_compute_in(prime, degree):
        return None
    modulus, (rows, entries) = field.modulus().monic().list(), stored.given()
    coefficients = {at: value.polynomial().list() for at, value in entries.items()}
    return Linear(lambda _: FiniteMatrix(prime, rows, len(labels), coefficients, modulus), labels)


def _rational(rows: int, entries: Entries, labels: Labels) -> Oracle:
    """A determinant that is not zero has few large prime factors, by Hadamard's bound. So a few images are enough."""
    integers: dict[tuple[int, int], int] = {}
    squares = []
    for j, column in enumerate(_columns(entries, len(labels))):
        tick()
        scale = lcm(*[int(value.denominator()) for value in column.values()])
        scaled = {i: int(value * scale) for i, value in column.items()}
        common = gcd(*scaled.values())
        integers.update(((i, j), value // common) for i, value in scaled.items())
        squares.append(sum((value // common) ** 2 for value in scaled.values()) or 1)
    bits = prod(sorted(squares, reverse=True)[:rows]).bit_length() // 2 + 1
    return Linear(lambda i: FiniteMatrix(large_prime(i), rows, len(labels), integers), labels, bits // _PRIME_BITS + 1)


def _regular(stored: StoredMatrix, labels: Labels) -> Oracle:
    """Sage computes as if the matrix were totally unimodular, so its ranks are wrong if it is not."""
    (basis, reduced), (height, given) = stored.reduced(), stored.given()
    rows, both = len(basis), {**given, **{(height + i, j): value for (i, j), value in reduced.items()}}
    rational = _rational(rows, reduced, labels)
    if all(abs(value) == 1 for value in reduced.values()) and _rational(height + rows, both, labels).r == rows:
        # Series and parallel reductions keep a matrix totally unimodular, or not so.
        graph = FundamentalGraph(rational, basis)
        left, _ = graph.reduce(rational.full)
        signs = {(basis[i], j): int(value) for (i, j), value in reduced.items()}
        if all(_seems_unimodular(graph, part, signs) for part in graph.components(left)):
            return rational
    raise ValueError(
        "the matrix of this RegularMatroid is not totally unimodular, so Sage's ranks for it are wrong; "
        "give the matrix over QQ with Matroid(matrix)"
    )


def _seems_unimodular(graph: FundamentalGraph, part: int, signs: Entries) -> bool:
    """
    A reduced matrix of 0 and ±1 is totally unimodular exactly when it has the same matroid over GF(2) as over GF(3).

    Past the size of a rank table, test the signs, and compare the two matroids around some seeded bases. That can miss
    only a matrix whose matroid over GF(2) is not regular.
    """
    elements, rows = members(part), members(part & graph.basis)
    n, random = len(elements), Random(0)

    def matrices() -> list[FiniteMatrix]:
        place = dict(zip(elements, random.sample(range(n), n)))
        entries = {(i, place[e]): signs[b, e] for i, b in enumerate(rows) for e in members(graph.adjacent[b] & part)}
        entries.update(((i, place[b]), 1) for i, b in enumerate(rows))
        return [FiniteMatrix(prime, len(rows), n, entries) for prime in (2, 3)]

    if n <= MAX_SIZE:
        binary, ternary = (Linear([matrix].__getitem__, elements).table() for matrix in matrices())
        return binary == ternary
    for _ in range(_BASES_TO_TRY):
        even, odd = matrices()
        basis = mask_of(even.basis())
        if basis != mask_of(odd.basis()) or even.circuits(basis) != odd.circuits(basis):
            return False
    return _has_right_signs(graph, part, signs)


def _has_right_signs(graph: FundamentalGraph, part: int, signs: Entries) -> bool:
    """
    Camion: the entries on a cycle without chords must add up to a multiple of 4.

    Add the vertices one by one. A shortest path from each neighbour of the new one to an earlier neighbour closes such
    a cycle, and these cycles fix all signs, up to scaling.
    """

    def sign(u: int, v: int) -> int:
        return signs[u, v] if graph.basis >> u & 1 else signs[v, u]

    placed = 1 << least(part)
    for v, first in graph.tree(part):
        tick()
        wanted, unseen = graph.adjacent[v] & placed ^ 1 << first, placed ^ 1 << first
        for u, total in (queue := [(first, sign(v, first))]):
            if not wanted:
                break
            for w in members(graph.adjacent[u] & unseen):
                if wanted >> w & 1 and (total + sign(u, w) + sign(w, v)) % 4:
                    return False
                queue.append((w, sign(v, w) if wanted >> w & 1 else total + sign(u, w)))
            wanted, unseen = wanted & ~graph.adjacent[u], unseen & ~graph.adjacent[u]
        placed |= 1 << v
    return True


def _without_division(ring: Any, rows: int, entries: Entries, labels: Labels) -> Oracle:
    """Over polynomials, Sage's pivots can spend for ever on greatest common divisors. Determinants need none."""
    columns = _columns(entries, len(labels))
    for column in columns:
        tick()
        denominators = {i: value.denominator() for i, value in column.items() if value.parent() != ring}
        for i, value in column.items() if denominators else ():
            others = set(denominators.values()) - {denominators.get(i)}
            column[i] = prod(others, start=value.numerator() if i in denominators else value)

    def exact_rank(X: int) -> int:
        return _rank_by_determinants([columns[e] for e in members(X)], rows)

    if "PolynomialRing" not in type(ring).__name__ or ring.base_ring() not in (ZZ, QQ):
        return Oracle(len(labels), exact_rank, labels)

    def evaluated(index: int) -> FiniteMatrix:
        random = Random(index)
        point = [ZZ(random.getrandbits(40)) for _ in range(ring.ngens())]
        values = {(i, j): QQ(value(*point)) for j, column in enumerate(columns) for i, value in column.items()}
        scale = lcm(*[int(value.denominator()) for value in values.values()])
        return FiniteMatrix(large_prime(index), rows, len(labels), {at: value * scale for at, value in values.items()})

    first = evaluated(0)

    def rank(X: int) -> int:
        most = min(X.bit_count(), rows)
        return most if first.rank(X) == most else exact_rank(X)

    return Linear(evaluated, labels, exact=Oracle(len(labels), rank, labels))


def _rank_by_determinants(columns: list[dict[int, Any]], rows: int) -> int:
    """
    Return the rank of some columns, given by their entries that are not zero, over any integral domain.

    This keeps the maximal minors of the independent columns so far, by their sets of rows, and expands along each
    new column. The column is independent of the others if one of the larger minors is not zero.
    """
    rank, minors = 0, {0: 1}
    for column in sorted(columns, key=len):
        if rank == rows:
            break
        larger: dict[int, Any] = {}
        for used, minor in minors.items():
            tick()
            for i, value in column.items():
                if not used >> i & 1:
                    term = -minor * value if (used >> i).bit_count() % 2 else minor * value
                    larger[used | 1 << i] = larger.get(used | 1 << i, 0) + term
        if larger := {used: minor for used, minor in larger.items() if minor}:
            rank, minors = rank + 1, larger
    return rank
