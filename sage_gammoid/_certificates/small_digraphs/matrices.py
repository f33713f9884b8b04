"""
Matrices for the gammoid of a digraph, from weights on its arcs. Each is compared with the digraph exactly.

Give each target a unit vector, and each other vertex the weighted sum of the vectors of its out-neighbours. If these
equations have one solution, then a dependent set of the gammoid has dependent vectors, whatever the weights. The
determinant of a basis, times that of the equations, is a nonzero polynomial in the weights. It has degree at most one
in the weights that leave any one vertex. So the vectors represent the gammoid if none of these polynomials vanishes.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import count
from math import ceil, comb, gcd, lcm, log
from random import Random, SystemRandom
from typing import Any

from sage.categories.fields import Fields
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_gammoid._base import MAX_SIZE, MOST_ELEMENTS, MOST_SUBSETS, PastLimit, Undecided, load, stage, tick
from sage_gammoid._base.sage import DiGraph, LinearMatroid
from sage_gammoid._certificates.finishing import reduced
from sage_gammoid._matroids.digraphs import routing, table_of
from sage_gammoid._proofs import Digraph, Drawing
from sage_gammoid._proofs.rules.digraphs import check_digraph
from sage_gammoid._proofs.views import holds, view_of

from .pruning import prune

numpy = load("numpy")

# From weights to vectors


class Weighting:
    """A digraph whose targets are elements, ready to take a weight for each of its ``arcs``."""

    def __init__(self, proof: Digraph, size: int) -> None:
        self.size, self.arcs, self.targets = size, proof.arcs, proof.targets
        self.rank = len(self.targets)
        self.sources = sorted(set(range(size)).difference(self.targets))
        # Each unknown comes after its out-neighbours, except along cycles. That keeps the equations short.
        parts = DiGraph([list(range(size)), self.arcs], format="vertices_and_edges").strongly_connected_components()
        self.unknowns = [v for part in parts for v in part if v not in self.targets]

    def solve(self, field: Any, weights: Sequence[Any]) -> tuple[Any, list[list[Any]]] | None:
        """
        Return the determinant of the equations, and the vectors of the elements that are not targets.

        The unknowns are eliminated in a fixed order. If that meets a zero pivot, return ``None``.
        """
        rows: dict[int, dict[int, Any]] = {u: {} for u in self.unknowns}  # each as a combination of other vertices
        for (u, v), weight in zip(self.arcs, weights):
            rows[u][v] = field(weight)
        determinant, zero, order = field.one(), field.zero(), list(rows.items())
        # Write each unknown by the targets and the later unknowns. Then go back, and write it by the targets alone.
        for i, (u, row) in enumerate(order):
            if u in row:
                if not (pivot := 1 - row.pop(u)):
                    return None
                determinant *= pivot
                row.update((v, coefficient / pivot) for v, coefficient in row.items())
            _substitute(u, row, order[i + 1 :])
        for i, (u, row) in reversed(list(enumerate(order))):
            _substitute(u, row, order[:i])
        return determinant, [[rows[e].get(t, zero) for t in self.targets] for e in self.sources]


def _substitute(u: int, value: dict[int, Any], rows: list[tuple[int, dict[int, Any]]]) -> None:
    tick()
    for row in (row for _, row in rows if u in row):
        factor = row.pop(u)
        for v, coefficient in value.items():
            row[v] = row[v] + factor * coefficient if v in row else factor * coefficient


# All the determinants of a matrix at once, each by expanding along its last row into the next smaller ones

_AT_ONCE = 20_000  # determinants between two looks at the clock


def _colex_subsets(size: int, depth: int) -> Iterator[tuple[Any, Any]]:
    """For k = 1 to ``depth``, list the k-subsets, and for each member of each the position of the subset without it."""
    subsets = smaller = numpy.zeros((1, 0), dtype=numpy.int32)
    for k in range(1, depth + 1):
        tick()
        # The subsets whose largest member is t come from the first C(t, k − 1) smaller ones.
        counts = numpy.array([comb(t, k - 1) for t in range(size)], dtype=numpy.int32)
        largest = numpy.repeat(numpy.arange(size, dtype=numpy.int32), counts)
        rest = numpy.concatenate([numpy.arange(count, dtype=numpy.int32) for count in counts])
        subsets = numpy.column_stack([subsets[rest], largest])
        smaller = numpy.column_stack([smaller[rest] + counts[largest][:, None], rest])
        yield subsets, smaller


def _chirotope_of(A: Any) -> str:
    """Return the signs of the largest determinants of a rational matrix with independent rows, in colex order."""
    rank, size = A.dimensions()
    if 2 * rank <= size:
        signs = _signs(A)
    else:
        # The complements, which come in the reverse order, have these determinants in the orthogonal space.
        signs = _signs(A.right_kernel_matrix(basis="pivot"), alternate=True)[::-1]
        # That leaves one sign open, which the first basis settles.
        signs = signs * signs[numpy.flatnonzero(signs)[0]] * int(A[:, A.pivots()].det().sign())
    return numpy.frombuffer(b"-0+", dtype="S1")[signs + 1].tobytes().decode()


def _signs(A: Any, alternate: bool = False) -> Any:
    """Return the signs as an array. To ``alternate`` is to negate every other column first."""
    rank, size = A.dimensions()
    determinants = numpy.array([1], dtype=object)
    with stage("finding the signs", sum(comb(size, k + 1) for k in range(rank)), "determinants") as progress:
        for i, (subsets, smaller) in enumerate(_colex_subsets(size, rank)):
            row = numpy.array([int(x) for x in A[i] * A[i].denominator()], dtype=object)
            row[1::2] *= -1 if alternate else 1
            larger = numpy.zeros(len(subsets), dtype=object)
            for part in (slice(start, start + _AT_ONCE) for start in range(0, len(subsets), _AT_ONCE)):
                for j in range(i + 1):  # the signs of the terms alternate, and the last is positive
                    tick()
                    larger[part] = row[subsets[part, j]] * determinants[smaller[part, j]] - larger[part]
                progress.done += len(larger[part])
            determinants = larger
    return numpy.sign(determinants).astype(numpy.int8)


# Choosing the weights one at a time. Each determinant is affine in one weight, so two evaluations tell for each of its
# values which bases it would spoil.

_PRIME = 2**31 - 1  # a product of two residues fits in 63 bits
_MOST_DETERMINANTS_IN_ALL = 40_000_000  # which take a few seconds
_MOST_LISTS = 12  # of small integers

# The search in a finite field
_MOST_STEPS, _SWEEPS_FROM_ONE_START = 2500, 10
_SLOWER_WITHOUT_RESIDUES = 40  # how much slower the field's own elements are than machine integers
_VALUES_TRIED = 16  # for one weight in one step


def random_unit(field: Any, random: Random) -> Any:
    """Return a uniformly random nonzero element of a finite field."""
    number, p = random.randrange(1, int(field.order())), int(field.characteristic())
    return sum(field(number // p**i % p) * field.gen() ** i for i in range(field.degree()))


def _sweeps(weighting: Weighting, field: Any) -> int:
    """Return how often to go through all the weights. That is never if they are too many, or random ones will do."""
    sets, arcs = comb(weighting.size, weighting.rank), len(weighting.arcs)
    # Solving for one vertex takes about as long as 300 determinants do.
    affordable = _MOST_DETERMINANTS_IN_ALL // ((sets + 300 * len(weighting.unknowns)) * arcs + 1)
    if not field.is_finite():
        return min(affordable, 1 + affordable // 20, _MOST_LISTS)
    slowness = 1 if field.degree() == 1 else _SLOWER_WITHOUT_RESIDUES
    return 0 if field.order() > 10 * sets else min(_MOST_STEPS // (arcs + 1), affordable // slowness)


class _WeightSearch:
    """Some ``weights`` in a finite field, and the ``values`` that they give the determinants of all sets of size r."""

    def __init__(self, weighting: Weighting, field: Any) -> None:
        self.weighting, self.field = weighting, field
        # Residues modulo a small prime are machine integers; all others stay elements of the field.
        self.modulus = int(field.order()) if field.degree() == 1 and field.order() <= _PRIME else None
        depth = min(weighting.rank, len(weighting.sources))
        self._levels = list(zip(_colex_subsets(len(weighting.sources), depth), _colex_subsets(weighting.rank, depth)))

    def _array(self, elements: Any) -> Any:
        return numpy.array(elements, dtype=object).astype(numpy.int64 if self.modulus else object)

    def _reduced(self, array: Any) -> Any:
        return array % self.modulus if self.modulus else array

    def _determinants(self, weights: list[Any]) -> Any:
        """Return them as an array, or ``None`` if the vectors cannot be found."""
        if (solution := self.weighting.solve(self.field, weights)) is None:
            return None
        minors, vectors = [self._array([[solution[0]]])], self._array(solution[1])
        # They are the square minors of the vectors, each expanded along its last row into the next smaller ones.
        for (rows, fewer_rows), (columns, fewer_columns) in self._levels:
            tick()
            last, smaller = vectors[rows[:, -1]], minors[-1][fewer_rows[:, -1]]
            terms = (self._reduced(last[:, j] * smaller[:, rest]) for j, rest in zip(columns.T, fewer_columns.T))
            minors.append(self._reduced(sum(-term if k % 2 else term for k, term in enumerate(terms))))
        return numpy.concatenate([level.ravel() for level in minors])

    def restart(self, random: Random) -> int:
        """Draw all weights at random, and count the bases. Modulo the large prime, almost surely none is spoilt."""
        self.weights = [random_unit(self.field, random) for _ in self.weighting.arcs]
        self.values = self._determinants(self.weights)
        return int(numpy.count_nonzero(self.values))

    def change(self, i: int, options: Iterable[Any], bases: int) -> None:
        """Give one weight the first option that leaves all the ``bases``, or else the first that leaves the most."""
        values, old, before, after = self.values, self.field(self.weights[i]), self.weights[:i], self.weights[i + 1 :]
        if values is None or (raised := self._determinants([*before, old + 1, *after])) is None:
            return
        rise, most = self._reduced(raised - values), 0
        for weight in options:
            tick()
            trial = self._reduced(values + rise * self._array([weight - old]))
            left = int(numpy.count_nonzero(trial))
            if left > most and self.weighting.solve(self.field, [*before, weight, *after]):
                self.weights[i], self.values, most = weight, trial, left
                if most >= bases:
                    return


def _traffic(arcs: list[tuple[int, int]]) -> list[int]:
    """Estimate how many short walks pass through each arc."""
    ending, starting = Counter[int](), Counter[int]()
    for u, v in arcs + arcs[::-1]:
        ending[v] += 1 + ending[u]
        starting[u] += 1 + starting[v]
    return [(1 + ending[u]) * (1 + starting[v]) for u, v in arcs]


def _options(field: Any, random: Random) -> Iterable[Any]:
    """Return the values to try for one weight: some of a finite field, or else the nonzero integers in their order."""
    if field.is_finite():
        return dict.fromkeys(random_unit(field, random) for _ in range(_VALUES_TRIED))
    sign = random.choice([1, 1, 1, -1])
    return (k * s for k in count(1) for s in (sign, -sign))


def _good_weights(weighting: Weighting, field: Any, random: Random) -> Iterator[list[Any]]:
    """
    Give one weight after another a value that spoils the fewest bases, and yield the lists that spoil none.

    Integers take the places of generic weights modulo a prime. What is not zero there is not zero over the integers.
    """
    if not (sweeps := _sweeps(weighting, field)):
        return
    generic, traffic = _WeightSearch(weighting, GF(_PRIME)), _traffic(weighting.arcs)
    bases, search = generic.restart(random), _WeightSearch(weighting, field) if field.is_finite() else generic
    with stage("choosing weights", sweeps * len(traffic), "steps") as progress:
        for sweep in range(sweeps):
            if search is generic or sweep % _SWEEPS_FROM_ONE_START == 0 or search.values is None:
                search.restart(random)
            # The early weights can be the smallest, so those that are a factor in most entries come first.
            for i in sorted(range(len(traffic)), key=lambda i: -log(traffic[i]) - random.random()):
                search.change(i, _options(field, random), bases)
                progress.done += 1
            if numpy.count_nonzero(search.values) >= bases:
                yield search.weights


# From vectors to matrices

_RANDOM_TRIES = 12
_TWO_DIGITS = 10  # below this, an identity matrix among the columns is worth more than smaller entries


def candidates(weighting: Weighting, field: Any) -> Iterator[Any]:
    """Yield some matrices over a finite field, or else integer matrices over QQ without end, the smallest first."""
    random = Random(0)
    lists = _good_weights(weighting, field, random)
    found: Iterable[Any] = (A for weights in lists if (A := _matrix(weighting, field, weights)) is not None)
    if not field.is_finite():
        # Small weights need not give small entries, so take the best of several.
        found = sorted(found, key=_entries)
        if found and _entries(found[0]) >= [_TWO_DIGITS]:
            found = sorted([*found, *map(_reduce_rows, found)], key=_entries)
    yield from found
    # Weights that are drawn at random come last. Over QQ their range grows, so that this cannot fail for long.
    for attempt in range(_RANDOM_TRIES) if field.is_finite() else count():
        if (A := _at_random(weighting, field, 2 ** (attempt + 1), random)) is not None:
            yield A


def random_matrix(weighting: Weighting, field: Any, chance: Fraction) -> Any:
    """
    Return a matrix, over a finite field or QQ, that fails to represent the gammoid with at most this chance.

    With k unknowns, each of the C(n, r) determinants and each of the k leading minors of the equations has a degree of
    at most k in the weights. By the Schwartz–Zippel lemma, the chance that one of them vanishes is at most
    (C(n, r) + k)·k/s if each weight is drawn from s values. Drawing again after a zero pivot only lowers that chance.
    """
    k = len(weighting.unknowns)
    spread = max(1, ceil((comb(weighting.size, weighting.rank) + k) * k / chance))
    if field.is_finite() and field.order() <= spread:
        raise ValueError(
            f"the field is too small for a random matrix with a chance of error of at most {float(chance):g}; one with "
            f"2^{spread.bit_length()} elements or more will do"
        )
    while (A := _at_random(weighting, field, spread, SystemRandom())) is None:
        pass
    return A


def _at_random(weighting: Weighting, field: Any, spread: int, random: Random) -> Any:
    """Draw the weights from the nonzero elements of a finite field, or else from 1 to ``spread``."""
    weights = [random_unit(field, random) if field.is_finite() else random.randint(1, spread) for _ in weighting.arcs]
    return _matrix(weighting, field, weights)


def _matrix(weighting: Weighting, field: Any, weights: Sequence[Any]) -> Any:
    """Return the matrix with the elements' vectors as its columns, or ``None`` if they cannot be found."""
    if (solution := weighting.solve(field, weights)) is None:
        return None
    vectors = solution[1]
    if not field.is_finite():
        # Scaling a vector, or one coordinate of all those that are not unit vectors, keeps the matroid.
        vectors = [_primitive(vector) for vector in vectors]
        coordinates = [_primitive(coordinate) for coordinate in zip(*vectors)]
        vectors = [_primitive(vector) for vector in zip(*coordinates)]
    units = [(target, [int(t == target) for t in weighting.targets]) for target in weighting.targets]
    entries = [x for _, column in sorted([*units, *zip(weighting.sources, vectors)]) for x in column]
    return matrix(field, weighting.size, weighting.rank, entries).transpose()


def _entries(A: Any) -> list[Any]:
    """List the absolute values of the entries, the largest first."""
    return sorted(map(abs, A.list()), reverse=True)


def _reduce_rows(A: Any) -> Any:
    """
    Take a short basis of the integer vectors in the row space, by the LLL algorithm, and scale the columns down.

    Each entry of a matrix that contains an identity is a whole determinant. This spreads its size over all the rows.
    """
    try:
        from sage.libs.pari import pari
    except ImportError:  # a Sage that is installed in parts may lack it
        return A
    for _ in range(2):
        tick()
        lattice = pari.matrix(A.ncols(), A.nrows(), [int(x) for x in A.transpose().list()]).matrixqz(-2)
        short = lattice * lattice.qflll()
        columns = [_primitive([QQ(int(short[e, i])) for i in range(A.nrows())]) for e in range(A.ncols())]
        A = matrix(QQ, columns).transpose()
    return A


def _primitive(rationals: Sequence[Any]) -> list[Any]:
    """Scale rational numbers to integers with no common factor."""
    tick()
    factor = QQ((lcm(*(int(x.denom()) for x in rationals)), gcd(*(int(x.numer()) for x in rationals)) or 1))
    return [x * factor for x in rationals]


# Checking a candidate, and what users call


def linear_matroid(proof: Digraph, labels: Sequence[Hashable], field: Any, chance_of_error: Any) -> Any:
    """Do the work of `Representation.linear_matroid`. A ``field`` of ``None`` stands for QQ."""
    field = QQ if field is None else field
    _require_field(field)
    chance = None if chance_of_error is None else _probability(chance_of_error)
    # An integer matrix has the same matroid over every field of characteristic 0.
    searched, weighting = field if field.is_finite() else QQ, _weighting(proof, len(labels))
    try:
        A = _checked_matrix(proof, weighting, searched)
    except PastLimit as error:
        if chance is None:
            raise Undecided(
                f"no matrix can be checked exactly: {error}. For a random matrix that is very likely right, pass "
                "chance_of_error, such as 1e-12"
            ) from None
        A = random_matrix(weighting, searched, chance)
    return LinearMatroid(matrix=A.change_ring(field), groundset=list(labels))


def chirotope(proof: Digraph, order: list[int]) -> str:
    """Do the work of `Representation.chirotope`, for the elements at the positions ``order``."""
    size = len(order)
    rank = len(routing(proof, range(size)))
    if size > MOST_ELEMENTS or comb(size, rank) > MOST_SUBSETS:
        raise ValueError(
            f"a chirotope of rank {rank} on {size} elements is past the limit of {MOST_ELEMENTS:,} elements and "
            f"{MOST_SUBSETS:,} signs"
        )
    return _chirotope_of(_checked_matrix(proof, _weighting(proof, size), QQ).matrix_from_columns(order))


def _weighting(proof: Digraph, size: int) -> Weighting:
    """Return a smaller digraph to put weights on. Fewer arcs, and fewer cycles, give smaller entries."""
    if size <= MAX_SIZE:
        return Weighting(prune(proof, table_of(proof, size)), size)
    # A random matrix is never compared with the first digraph, so the checker follows the moves to this one.
    return Weighting(reduced(Drawing(proof), size), size)


def _checked_matrix(proof: Digraph, weighting: Weighting, field: Any) -> Any:
    """Return the first candidate that the checker finds to have the gammoid of ``proof``."""
    elements = list(range(weighting.size))
    for A in candidates(weighting, field):
        if holds(check_digraph, proof, view_of(LinearMatroid(matrix=A, groundset=elements), elements)):
            return A
    raise ValueError(
        f"no matrix was found over {field}. One may still exist; a larger field makes the search easier, and every "
        "field that is large enough has one"
    )


def _require_field(field: Any) -> None:
    if field not in Fields():
        raise TypeError(f"field must be a Sage field, such as QQ or GF(101), not {field!r}")
    if not field.is_exact():
        raise ValueError(f"Sage's ranks are not exact over {field}; take QQ, whose matrix serves there too")
    if field.characteristic() and not field.is_finite():
        raise ValueError(f"field must be finite or have characteristic 0, which {field} does not")


def _probability(chance: Any) -> Fraction:
    if isinstance(chance, (str, bytes, bool)) or not hasattr(chance, "__float__"):
        raise TypeError(f"chance_of_error must be a number, such as 1e-12, not {chance!r}")
    if not 0 < chance < 1:
        raise ValueError(f"chance_of_error must lie strictly between 0 and 1, not {chance!r}")
    exact = chance if hasattr(chance, "as_integer_ratio") else float(chance)
    return Fraction(*map(int, exact.as_integer_ratio()))
