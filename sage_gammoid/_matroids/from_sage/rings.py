"""Read a ``LinearMatroid``, in the way that suits its ring."""

from math import gcd, lcm, prod
from random import Random
from typing import Any

from sage_gammoid._base.clock import tick
from sage_gammoid._base.limits import MAX_SIZE
from sage_gammoid._base.sage import QQ, ZZ
from sage_gammoid._base.transcription.classes import Transcript
from sage_gammoid._base.transcription.matrices import Entries, StoredMatrix
from sage_gammoid._matroids.bits import labelled, least, mask_of, members
from sage_gammoid._matroids.fundamental_graph import FundamentalGraph
from sage_gammoid._matroids.images import PRIME_BITS, Linear, large_prime
from sage_gammoid._matroids.kinds import Tabled
from sage_gammoid._matroids.matrix import FiniteMatrix, can_compute_in
from sage_gammoid._matroids.oracle import Oracle

from .axioms import Labels

_BASES_TO_TRY = 8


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
    copy, position = transcript.function.copy, {e: i for i, e in enumerate(labels)}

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
    return Linear(lambda i: FiniteMatrix(large_prime(i), rows, len(labels), integers), labels, bits // PRIME_BITS + 1)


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
