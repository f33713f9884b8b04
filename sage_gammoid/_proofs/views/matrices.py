"""The views of linear and graphic matroids. They do their own elimination, as Sage's pivots can hang or go wrong."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from functools import cache
from math import prod
from random import Random
from typing import Any

from sage_gammoid._base import PastLimit, tick
from sage_gammoid._base.sage import QQ, ZZ, Rational
from sage_gammoid._base.transcription import Entries, StoredMatrix
from sage_gammoid._proofs.limits import MOST_DETERMINANTS, MOST_EDGES_IN_A_MATRIX

from .kernels import Equations, Matrix, chosen, mask_of, members
from .view import View, positions_of

_PRIMES = [2**61 - 1, 2**62 - 57, 2**63 - 25, 2**60 - 93]


def _is_a(entry: Any, *names: str) -> bool:
    return any(cls.__name__ in names for cls in type(entry).__mro__)


def _is_fraction(entry: Any) -> bool:
    return _is_a(entry, "FractionFieldElement", "FpTElement")


def _evaluate(x: Any, field: Any, variable: Callable[[str], Any]) -> Any:
    """Evaluate a polynomial or a rational function over a prime field. Any other entry raises ``TypeError``."""
    if x.parent() in (ZZ, field, field.prime_subfield()):
        return field(x)
    if _is_fraction(x):
        return _evaluate(x.numerator(), field, variable) / _evaluate(x.denominator(), field, variable)
    if not _is_a(x, "Polynomial", "MPolynomial"):
        raise TypeError("the entry cannot be evaluated")
    return _evaluate(x(*map(variable, x.parent().variable_names())), field, variable)


def _image(entries: list[Any], rows: list[int], columns: list[int], attempt: int) -> Matrix | None:
    """
    Map a matrix into a large finite field, with seeded values for its variables, if that can be done.

    What is independent in the image is independent in the matrix.
    """
    from sage.rings.finite_rings.finite_field_constructor import GF

    characteristic = next((int(x.parent().characteristic()) for x in entries if x), 0)
    prime, random = characteristic or _PRIMES[attempt], Random(attempt)
    degree = 1 + 32 // (prime.bit_length() - 1)
    field = GF(prime**degree, "t") if characteristic else QQ
    variable = cache(lambda _: sum(random.randrange(prime) * field.gen() ** k for k in range(degree)))
    with suppress(ArithmeticError, TypeError, ValueError):  # among them, a denominator that vanishes
        values = [_evaluate(x, field, variable) if x else field.zero() for x in entries]
        if degree > 1:
            return Matrix(values, rows, columns, one=field.one())
        return Matrix([int(x if characteristic else x % prime) for x in values], rows, columns, prime)
    return None


class MatrixView(View):
    """A matrix over a field in which arithmetic is quick. ``ring`` is Sage's object, if the matrix came with one."""

    def __init__(self, matrix: Matrix, ring: Any = None) -> None:
        super().__init__(matrix.size)
        self.matrix, self.ring = matrix, ring

    def rank(self, X: int) -> int:
        return self.matrix.rank(X)

    def closure(self, X: int) -> int:
        rest = members(self.full ^ X)
        return X | mask_of([rest[i] for i in self.matrix.minor(X, rest).loops()])

    def dual(self) -> "MatrixView":
        return MatrixView(self.matrix.dual(), self.ring)

    def _minor(self, contracted: int, elements: list[int]) -> "MatrixView":
        return MatrixView(self.matrix.minor(contracted, elements), self.ring)

    def matrices(self) -> Iterator[Matrix]:
        if not self.matrix.prime and (given := self.matrix.entries())[0] and isinstance(given[0][0], Rational):
            yield from filter(None, (_image(*given, attempt) for attempt in range(len(_PRIMES))))
        yield self.matrix


class Polynomials(View):
    """A matrix over any integral domain. No entry is ever divided, so no common factor has to be found."""

    def __init__(self, size: int, height: int, entries: Entries) -> None:
        super().__init__(size)
        self._height, self._entries, self._image = height, entries, cache(self._make_image)
        self._vectors: list[dict[int, Any]] = [{} for _ in range(size)]
        for (i, e), x in entries.items():
            self._vectors[e][i] = (x.numerator(), x.denominator()) if _is_fraction(x) else (x, 1)
        for vector in self._vectors:
            denominators = {d for _, d in vector.values()}
            vector.update({i: x * prod(denominators - {d}) for i, (x, d) in vector.items()})

    def _make_image(self, attempt: int) -> Matrix | None:
        rows, elements = range(self._height), list(range(self.size))
        entries = [self._entries.get((i, e), 0) for i in rows for e in elements]
        return (image := _image(entries, [self.size + i for i in rows], elements, attempt)) and image.minor(0, elements)

    def matrices(self) -> Iterator[Matrix]:
        return filter(None, map(self._image, range(len(_PRIMES))))

    def rank(self, X: int) -> int:
        # An image bounds the rank from below, and a largest matching of the columns with their rows from above.
        vectors = sorted(chosen(X, self._vectors), key=len)
        least = 0 if (image := next(self.matrices(), None)) is None else image.rank(X)
        if least == len(Equations(self._height, list(map(list, vectors))).kept):
            return least
        # Keep the largest minors of the columns so far, by their rows. A column is new if some larger minor is not 0.
        rank, minors = 0, {0: 1}
        for vector in vectors:
            if larger := _larger_minors(minors, vector):
                minors, rank = larger, rank + 1
        return rank


def view_of_matrix(stored: StoredMatrix, size: int) -> View:
    """Over a field without variables, start from Sage's reduced matrix. Over other rings, pivots swell the entries."""
    ring = stored.ring
    if ring is not ZZ and (not ring.is_field() or _is_fraction(ring.one())):
        return Polynomials(size, *stored.given())
    prime = int(ring.characteristic()) if ring.is_finite() and ring.order() == ring.characteristic() else 0
    number = int if prime else Rational if ring in (ZZ, QQ) else ring
    rows, entries = stored.reduced()
    column = positions_of(sorted(set(range(size)).difference(rows)))
    cells = [number(0)] * (len(rows) * len(column))
    for (i, e), x in entries.items():
        if e in column:
            cells[i * len(column) + column[e]] = number(x)
    return MatrixView(Matrix(cells, rows, list(column), prime, number(1)), ring)


def _larger_minors(minors: dict[int, Any], column: dict[int, Any]) -> dict[int, Any]:
    """Return the minors with one more column that are not zero, by Laplace's expansion along it."""
    if len(minors) > MOST_DETERMINANTS:
        raise PastLimit(f"a rank over the matrix's ring needs more than {MOST_DETERMINANTS:,} determinants")
    larger: dict[int, Any] = {}
    for rows, minor in minors.items():
        tick()
        for b, x in column.items():
            if not rows >> b & 1:
                larger[rows | 1 << b] = larger.get(rows | 1 << b, 0) + (-1) ** (rows >> b).bit_count() * x * minor
    return {rows: minor for rows, minor in larger.items() if minor}


class Forest:
    """The components of a graph that grows edge by edge."""

    def __init__(self) -> None:
        self._merged: dict[Hashable, Hashable] = {}

    def root(self, v: Hashable) -> Hashable:
        while v in self._merged:  # Each vertex on the way is hung one step higher.
            parent = self._merged[v]
            self._merged[v], v = self._merged.get(parent, parent), parent
        return v

    def join(self, u: Hashable, v: Hashable) -> bool:
        """Add an edge, and tell whether it joins two components. The root of ``v`` stays a root."""
        u, v = self.root(u), self.root(v)
        if u != v:
            self._merged[u] = v
        return u != v


class Graphic(View):
    """A graph, by the two ends of each edge."""

    def __init__(self, edges: list[tuple[Hashable, Hashable]]) -> None:
        super().__init__(len(edges))
        self.edges = edges

    def rank(self, X: int) -> int:
        tick()
        forest = Forest()
        return sum(forest.join(u, v) for u, v in chosen(X, self.edges))

    def closure(self, X: int) -> int:
        return mask_of([e for e, (u, v) in enumerate(self._minor(X, list(range(self.size))).edges) if u == v])

    def _minor(self, contracted: int, elements: list[int]) -> "Graphic":
        forest = Forest()
        for u, v in chosen(contracted, self.edges):
            forest.join(u, v)
        return Graphic([(forest.root(self.edges[e][0]), forest.root(self.edges[e][1])) for e in elements])

    def matrices(self) -> Iterator[Matrix]:
        if self.size <= MOST_EDGES_IN_A_MATRIX:
            vertices = dict.fromkeys(v for edge in self.edges for v in edge)
            entries = [(u == w) ^ (v == w) for w in vertices for u, v in self.edges]
            elements = list(range(self.size))
            yield Matrix(entries, [self.size + i for i in range(len(vertices))], elements, 2).minor(0, elements)
