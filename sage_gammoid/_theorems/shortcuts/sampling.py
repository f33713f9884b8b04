"""
Some circuit closures of a matroid whose flats cannot all be listed. Chance picks the bases that they come from.

EXAMPLES::

    >>> from sage_gammoid._matroids.from_sage.tables import read
    >>> from sage_gammoid._matroids.kinds import Tabled
    >>> sorted({Z.bit_count() for closures in of_seeded_bases(Tabled(*read(matroids.Wheel(3))), 9) for Z in closures})
    [3, 6]
"""

from collections.abc import Iterator
from random import Random

from sage_gammoid._base.clock import tick
from sage_gammoid._matroids.bits import members
from sage_gammoid._matroids.oracle import Oracle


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
