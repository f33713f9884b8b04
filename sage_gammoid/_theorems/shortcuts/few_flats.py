"""
Refute a matroid whose flats cannot all be listed. The rank program of any family of flats will do for that.

Chance picks the sets that are looked at, and what is found there is proved.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from random import Random

from sage_gammoid._base.clock import PastLimit, tick
from sage_gammoid._matroids.bits import members
from sage_gammoid._matroids.closures import Bounds
from sage_gammoid._matroids.oracle import Oracle
from sage_gammoid._proofs import NonGammoidMinor
from sage_gammoid._theorems.minors import obstruction
from sage_gammoid._theorems.rank_program.branch_and_bound import refute_on_flats

_FAMILIES = (8, 16, 40)  # the numbers of flats with which the program is tried
_CLOSURES_TO_SEEK = 120
_QUERIES = 4_000_000  # divided by the size, this is one ration of rank queries
_BUDGET = 333_000_000  # of work, for one program


def few_closures(matroid: Oracle) -> list[int]:
    """Return the closures of some circuits that do not span, as many as a ration of rank queries shows."""
    flats: list[int] = []
    with suppress(PastLimit):
        for flat in islice(_some_closures(_rationed(matroid), _QUERIES // matroid.n // 10), _CLOSURES_TO_SEEK):
            flats.append(flat)  # noqa: PERF402, since those before a limit must be kept
    return flats


def obstruction_by_few_flats(matroid: Oracle) -> NonGammoidMinor | None:
    """Run the rank program on a few circuit closures, with one more ration of rank queries."""
    flats = _by_overlap(matroid, few_closures(matroid))
    rationed = _rationed(matroid)
    for size in sorted({min(size, len(flats)) for size in _FAMILIES} - {0, 1, 2}):
        if refutation := refute_on_flats(rationed, flats[:size], _BUDGET):
            return obstruction(refutation, range(matroid.n))
    return None


def _rationed(matroid: Oracle) -> Oracle:
    """Return the same matroid, but one that gives up after a ration of rank queries."""
    left = iter(range(_QUERIES // matroid.n))

    def rank(X: int) -> int:
        tick()
        if next(left, None) is None:
            raise PastLimit("the search for a few flats has used up its rank queries")
        return matroid.rank(X)

    return Oracle(matroid.n, rank, matroid.labels, matroid.circuits)


def _some_closures(matroid: Oracle, patience: int) -> Iterator[int]:
    """Yield closures of circuits that do not span, until ``patience`` sets in a row have shown no new one."""
    random, known = Random(0), Bounds(matroid.n)
    classes = [members(matroid.full)]  # of elements that lie in the same flats so far

    def new_closure(circuit: int) -> int:
        known.add(flat := matroid.closure(circuit), circuit.bit_count() - 1)
        halves = ([e for e in whole if (flat >> e) & 1 == side] for whole in classes for side in (0, 1))
        classes[:] = [half for half in halves if half]
        return flat

    # Fundamental circuits show the small flats of a sparse matroid.
    circuits = [rest | (1 << e) for e, rest in matroid.fundamental_circuits(matroid.first_basis()).items()]
    for circuit in sorted(circuits, key=int.bit_count):
        if matroid.r >= circuit.bit_count() == known.rank(circuit):
            yield new_closure(circuit)

    # A set that would be a basis, by all that is known, shows a large flat for one query. Every other time the set is
    # made of whole classes, which finds flats that a blind draw would never hit.
    idle = 0
    while idle < patience:
        idle += 1
        groups = random.sample(classes, len(classes)) if idle % 2 else [members(matroid.full)]
        trial = _independent_in(known, [e for group in groups for e in random.sample(group, len(group))], matroid.r)
        if matroid.rank(trial) < trial.bit_count():
            idle = 0
            yield new_closure(_circuit(matroid, trial))


def _independent_in(known: Bounds, order: list[int], most: int) -> int:
    """Take elements in this order, up to ``most`` of them, as far as the known flats allow."""
    chosen = 0
    for e in order:
        chosen = known.extend(chosen, 1 << e)
        if chosen.bit_count() == most:
            break
    return chosen


def _circuit(matroid: Oracle, dependent: int) -> int:
    """Return a circuit inside a dependent set."""
    circuit = dependent
    for e in members(dependent):
        if matroid.rank(circuit ^ (1 << e)) < circuit.bit_count() - 1:
            circuit ^= 1 << e
    return circuit


def _by_overlap(matroid: Oracle, flats: list[int]) -> list[int]:
    """Order the flats so that each adds as few elements to those before it, for its nullity, as any can."""
    nullity = {flat: flat.bit_count() - matroid.rank(flat) for flat in flats}
    ordered, union = [], 0
    while nullity:
        flat = min(nullity, key=lambda flat: (flat & ~union).bit_count() / nullity[flat])
        del nullity[flat]
        ordered.append(flat)
        union |= flat
    return ordered
