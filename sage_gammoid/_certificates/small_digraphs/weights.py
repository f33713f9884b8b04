"""
Choose the weights of a digraph's arcs one at a time, with an eye on the determinant of every basis.

As a function of one weight, each determinant is affine (see ``vectors.py``). So two evaluations tell for each value of
that weight which bases it would spoil.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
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


class _WeightSearch:
    """Some ``weights`` in a finite field, and the ``values`` that they give the determinants of all sets of size r."""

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

    def change(self, i: int, options: Iterable[Any], least: int, enough: int) -> None:
        """Give one weight the best option that leaves at ``least`` so many bases, or the first with ``enough``."""
        values, old, before, after = self.values, self.field(self.weights[i]), self.weights[:i], self.weights[i + 1 :]
        for other in (old + 1, old - 1, self.field.zero()):
            if other != old and (changed := self._determinants([*before, other, *after])) is not None:
                break
        else:
            return
        rise = self._reduced(changed - values)
        for weight in options:
            tick()
            trial = self._reduced(values + rise * self._array([(weight - old) / (other - old)]))
            bases = int(numpy.count_nonzero(trial))
            if bases >= least and self.weighting.solve(self.field, [*before, weight, *after]):
                self.weights[i], self.values, least = weight, trial, bases + 1
                if bases >= enough:
                    return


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
    search, traffic = _WeightSearch(weighting, GF(_PRIME)), _traffic(weighting.arcs)
    while True:
        bases = search.restart(random)
        with stage("choosing small weights", len(traffic), "arcs") as progress:
            # The early weights can be the smallest, so those that are a factor in most entries come first.
            for i in sorted(range(len(traffic)), key=lambda i: -log(traffic[i]) - random.random()):
                sign = random.choice([1, 1, 1, -1])
                search.change(i, (k * s for k in count(1) for s in (sign, -sign)), least=bases, enough=bases)
                progress.done += 1
        yield search.weights


def weights_in(field: Any, weighting: Weighting, random: Random) -> list[Any] | None:
    """Search a finite field, by giving one weight after another the value that spoils the fewest bases."""
    bases, search = _WeightSearch(weighting, GF(_PRIME)).restart(random), _WeightSearch(weighting, field)
    sweeps = sweeps_affordable(weighting) // (1 if search.modulus else _SLOWER_WITHOUT_RESIDUES)
    steps = min(_MOST_STEPS, sweeps * len(weighting.arcs)) + 1
    with stage("searching for weights", steps, "steps") as progress:
        for step in range(steps):
            progress.done += 1
            if step % (20 * len(weighting.arcs) + 1) == 0 or search.values is None:  # start afresh from time to time
                search.restart(random)
            else:
                units = [random_unit(field, random) for _ in range(1 if random.random() < _NOISE else _VALUES_TRIED)]
                search.change(random.randrange(len(weighting.arcs)), dict.fromkeys(units), least=0, enough=bases)
            if numpy.count_nonzero(search.values) >= bases:
                return search.weights
    return None
