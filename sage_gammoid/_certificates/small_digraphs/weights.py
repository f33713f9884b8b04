"""
Choose the weights of a digraph's arcs one at a time, with an eye on the determinant of every basis.

As a function of one weight, each determinant is affine (see ``vectors.py``). So two evaluations tell for each value of
that weight which bases it would spoil.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from math import comb, log
from random import Random
from typing import Any

import numpy
from sage.rings.finite_rings.finite_field_constructor import GF

from sage_gammoid._base.clock import tick
from sage_gammoid._base.progress import stage

from .determinants import colex_subsets
from .vectors import Weighting

_PRIME = 2**31 - 1  # a product of two residues fits in 63 bits
_MOST_DETERMINANTS_IN_ALL = 40_000_000  # which take a few seconds

# The search over a finite field
_MOST_STEPS = 2500
_SLOWER_WITHOUT_RESIDUES = 40  # how much slower the field's own elements are than machine integers
_VALUES_TRIED = 16  # for one weight in one step
_NOISE = 0.05  # the share of steps that take any value, to leave a local optimum


def random_unit(field: Any, random: Random) -> Any:
    """Return a uniformly random nonzero element of a finite field."""
    number, p = random.randrange(1, int(field.order())), int(field.characteristic())
    return sum(field(number // p**i % p) * field.gen() ** i for i in range(field.degree()))


def sweeps_affordable(weighting: Weighting) -> int:
    """Return how often there is time to go through all the weights."""
    # Solving for one vertex takes about as long as 300 determinants do.
    step = comb(weighting.size, weighting.rank) + 300 * len(weighting.unknowns)
    return _MOST_DETERMINANTS_IN_ALL // (step * len(weighting.arcs) + 1)


class _Determinants:
    """The determinants of all sets of r elements, over one finite field. The first is that of the targets."""

    def __init__(self, weighting: Weighting, field: Any) -> None:
        self.weighting, self.field = weighting, field
        # Residues modulo a small prime are machine integers; all others stay elements of the field.
        self.modulus = int(field.order()) if field.degree() == 1 and field.order() <= _PRIME else None
        depth = min(weighting.rank, len(weighting.sources))
        self._levels = list(zip(colex_subsets(len(weighting.sources), depth), colex_subsets(weighting.rank, depth)))

    def _array(self, elements: Any) -> Any:
        return numpy.array(elements, dtype=object).astype(numpy.int64 if self.modulus else object)

    def _reduced(self, array: Any) -> Any:
        return array % self.modulus if self.modulus else array

    def at(self, weights: Sequence[Any]) -> Any:
        """Return them as an array, or ``None`` if the vectors cannot be found."""
        if (solution := self.weighting.solve(self.field, weights)) is None:
            return None
        scale, vectors = self._array([[solution[0]]]), self._array(solution[1])
        # They are the square minors of the vectors, each expanded along its last row into the next smaller ones.
        minors = [scale]
        for (rows, fewer_rows), (columns, fewer_columns) in self._levels:
            tick()
            last, smaller = vectors[rows[:, -1]], minors[-1][fewer_rows[:, -1]]
            terms = (
                self._reduced(last[:, column] * smaller[:, rest]) for column, rest in zip(columns.T, fewer_columns.T)
            )
            minors.append(self._reduced(sum(-term if j % 2 else term for j, term in enumerate(terms))))
        return numpy.concatenate([level.ravel() for level in minors])

    def allows(self, weights: list[Any], i: int, weight: Any) -> bool:
        """Tell whether the vectors can still be found when weight ``i`` takes this value."""
        return self.weighting.solve(self.field, _with(weights, i, weight)) is not None

    def varying(self, weights: list[Any], values: Any, i: int) -> Callable[[Any], Any] | None:
        """Given their ``values`` at these weights, return them as a function of weight ``i``, if it may change."""
        old = self.field(weights[i])
        for other in (old + 1, old - 1, self.field.zero()):
            if other != old and (changed := self.at(_with(weights, i, other))) is not None:
                rise, run = self._reduced(changed - values), other - old
                return lambda weight: self._reduced(values + rise * self._array([(weight - old) / run]))
        return None


def _with(weights: list[Any], i: int, weight: Any) -> list[Any]:
    return [*weights[:i], weight, *weights[i + 1 :]]


def _generic(determinants: _Determinants, random: Random) -> tuple[list[Any], Any]:
    """Return random weights modulo the large prime, and their determinants. Almost surely no basis is spoilt."""
    while True:
        weights = [random.randrange(1, _PRIME) for _ in determinants.weighting.arcs]
        if (values := determinants.at(weights)) is not None:
            return weights, values


def _traffic(arcs: list[tuple[int, int]]) -> list[int]:
    """Estimate how many short walks pass through each arc."""
    ending, starting = Counter[int](), Counter[int]()
    for u, v in arcs + arcs[::-1]:
        ending[v] += 1 + ending[u]
        starting[u] += 1 + starting[v]
    return [(1 + ending[u]) * (1 + starting[v]) for u, v in arcs]


def small_integer_weights(weighting: Weighting, random: Random) -> Iterator[list[int]]:
    """
    Yield lists of small weights, without end.

    Start from generic weights modulo a prime, and replace each in turn by the least integer that spoils no basis. What
    is not zero modulo the prime is not zero over the integers.
    """
    determinants, traffic = _Determinants(weighting, GF(_PRIME)), _traffic(weighting.arcs)
    while True:
        weights, values = _generic(determinants, random)
        bases = numpy.count_nonzero(values)
        with stage("choosing small weights", len(weights), "arcs") as progress:
            # The early weights can be the smallest, so those that are a factor in most entries come first.
            for i in sorted(range(len(weights)), key=lambda i: -log(traffic[i]) - random.random()):
                if (values_at := determinants.varying(weights, values, i)) is not None:
                    sign = random.choice([1, 1, 1, -1])
                    for weight in (k * s for k in count(1) for s in (sign, -sign)):
                        tick()
                        values = values_at(weight)
                        if numpy.count_nonzero(values) >= bases and determinants.allows(weights, i, weight):
                            weights[i] = weight
                            break
                progress.done += 1
        yield weights


def weights_in(field: Any, weighting: Weighting, random: Random) -> list[Any] | None:
    """Search a finite field, by giving one weight after another the value that spoils the fewest bases."""
    bases = numpy.count_nonzero(_generic(_Determinants(weighting, GF(_PRIME)), random)[1])
    determinants = _Determinants(weighting, field)
    sweeps = sweeps_affordable(weighting) // (1 if determinants.modulus else _SLOWER_WITHOUT_RESIDUES)
    steps = min(_MOST_STEPS, sweeps * len(weighting.arcs)) + 1
    weights: list[Any] = []
    values = None
    with stage("searching for weights", steps, "steps") as progress:
        for step in range(steps):
            progress.done += 1
            if values is None or step % (20 * len(weights)) == 0:  # start afresh from time to time
                weights = [random_unit(field, random) for _ in weighting.arcs]
                values = determinants.at(weights)
            elif values_at := determinants.varying(weights, values, i := random.randrange(len(weights))):
                tried = 1 if random.random() < _NOISE else _VALUES_TRIED
                units = list(dict.fromkeys(random_unit(field, random) for _ in range(tried)))
                weight = units[numpy.argmax([numpy.count_nonzero(values_at(unit)) for unit in units])]
                if determinants.allows(weights, i, weight):
                    weights[i], values = weight, values_at(weight)
            if values is not None and numpy.count_nonzero(values) >= bases:
                return weights
    return None
