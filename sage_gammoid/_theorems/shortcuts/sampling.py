"""
Some circuit closures of a matroid whose flats cannot all be listed. Chance picks where to look for them.

EXAMPLES::

    >>> from sage_gammoid._matroids.from_sage.tables import read
    >>> from sage_gammoid._matroids.kinds import Tabled
    >>> sorted({Z.bit_count() for closures in of_seeded_bases(Tabled(*read(matroids.Wheel(3))), 9) for Z in closures})
    [3, 6]
"""

from collections.abc import Iterator
from contextlib import suppress
from random import Random

from sage_gammoid._base import PastLimit, tick
from sage_gammoid._matroids import Bounds, Oracle, members

_QUERIES = 4_000_000  # divided by the size, this is one ration of rank queries


def of_basis(matroid: Oracle, order: list[int]) -> list[int]:
    """Return the closures of the fundamental circuits of the greedy basis in this order, the smallest first."""
    circuits, closures = matroid.fundamental_circuits(matroid.first_basis(order)), []
    for part in set(circuits.values()):
        tick()
        # A part of a basis spans the elements whose fundamental circuits it contains.
        closures.append(part | sum([1 << e for e, other in circuits.items() if not other & ~part]))
    return sorted(closures, key=lambda Z: (Z.bit_count(), Z))


def of_seeded_bases(matroid: Oracle, count: int) -> Iterator[list[int]]:
    """
    Yield the closures for each of so many bases.

    If the dual is listed, then a basis of that is built up along its small closures. So its hyperplanes are large, and
    their complements are short circuits here.
    """
    random = Random(0)
    is_dual = matroid.is_listed and (side := matroid.easier_side()) is not matroid
    for _ in range(count):
        order = random.sample(range(matroid.n), matroid.n)
        if is_dual:
            bounds = sorted(side.own_closures().bounds(), key=lambda bound: (bound[1], random.random()))
            order = list(dict.fromkeys([*(e for Z, _ in bounds for e in members(Z)), *order]))[::-1]
        yield of_basis(matroid, order)


def of_dependent_sets(matroid: Oracle) -> Iterator[int]:
    """
    Yield closures that do not span, until a ration of rank queries is used up or a tenth of it has shown no new one.

    One basis shows the small flats of a sparse matroid. After that, a set that would be a basis by all that is known
    shows a large flat for one query. Every other such set is made of whole classes of elements that lie in the same
    flats so far, which finds flats that a blind draw would never hit.
    """
    matroid, random, known = rationed(matroid), Random(0), Bounds(matroid.n)
    order, kind, idle = list(range(matroid.n)), [0] * matroid.n, 0
    with suppress(PastLimit):
        found = [Z for Z in of_basis(matroid, order) if matroid.full != Z]
        while idle < _QUERIES // matroid.n // 10:
            for Z in found:
                yield Z
                known.add(Z, matroid.rank(Z))
                kind, idle = [2 * flats + ((Z >> e) & 1) for e, flats in enumerate(kind)], 0
            idle, trial = idle + 1, 0
            places = {flats: random.random() * (idle % 2) for flats in kind}
            for _, _, e in sorted([(places[kind[e]], random.random(), e) for e in order]):
                if (trial := known.extend(trial, 1 << e)).bit_count() == matroid.r:
                    break
            found = [matroid.closure(matroid.circuit_in(trial))] if matroid.rank(trial) < trial.bit_count() else []


def rationed(matroid: Oracle) -> Oracle:
    """Return the same matroid, but one that gives up after a ration of rank queries."""
    left = iter(range(_QUERIES // matroid.n))

    def rank(X: int) -> int:
        tick()
        if next(left, None) is None:
            raise PastLimit("the search for a few flats has used up its rank queries")
        return matroid.rank(X)

    return Oracle(matroid.n, rank, matroid.labels, matroid.circuits)
