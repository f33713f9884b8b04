"""
A gammoid of rank 3 is strict (Ingleton and Piff 1973). So α decides a matroid of that rank, and each such minor.

EXAMPLES::

    >>> from sage_gammoid._matroids.from_sage.tables import read
    >>> rank_three_obstruction(read(matroids.Whirl(4))[0]) is None
    True
    >>> rank_three_obstruction(read(matroids.Wheel(4))[0]).reason.kind
    'negative alpha'
"""

from collections.abc import Callable, Sequence
from itertools import combinations

from sage_gammoid._matroids.bits import mask_of, members
from sage_gammoid._matroids.oracle import Oracle
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs import Digraph, NegativeAlpha, NonGammoidMinor

from . import alpha
from .compiled import rank_three_failure
from .minors import obstruction

_WORTH_SHRINKING = 50  # points of an obstruction; trying to drop one takes as long as finding it


def long_lines(rank: Callable[[int], int], points: Sequence[int], contract: int = 0) -> list[list[int]]:
    """Return the lines with more than two points, as positions in ``points``, of a simple minor of rank 3."""
    lines: list[list[int]] = []
    joined = [0] * len(points)
    bits = [1 << e for e in points]
    two = contract.bit_count() + 2
    for a, b in combinations(range(len(points)), 2):
        if not joined[a] >> b & 1:
            pair = contract | bits[a] | bits[b]
            if further := [c for c in range(b + 1, len(points)) if rank(pair | bits[c]) == two]:
                lines.append([a, b, *further])
                line = mask_of(lines[-1])
                for c in lines[-1]:
                    joined[c] |= line
    return lines


def plane_obstruction(rank: Callable[[int], int], points: Sequence[int], contract: int = 0) -> NonGammoidMinor:
    """Return the obstruction of a simple minor of rank 3 whose ground set has negative α."""
    return obstruction(NegativeAlpha(long_lines(rank, points, contract)), points, contract)


def rank_three_obstruction(table: Table) -> NonGammoidMinor | None:
    """Return a minor of rank 3 that is not strict, if there is one."""
    found = rank_three_failure(table)
    if found is None:
        return None
    flat, points, lines = found
    return obstruction(NegativeAlpha(lines), members(points), table.extend(0, flat))


def decide_plane(matroid: Oracle) -> Digraph | NonGammoidMinor:
    """Decide a simple matroid of rank 3 and any size, in polynomial time."""
    if (X := alpha.negative(matroid)) is None:
        return alpha.strict_digraph(matroid)
    # Drop points for as long as the rest is not strict: first many at a time, and in the end one by one.
    points, chunk = members(X), X.bit_count()
    while chunk > 1 + len(points) // _WORTH_SHRINKING:
        chunk = (chunk + 1) // 2
        for dropped in [set(points[start : start + chunk]) for start in range(0, len(points), chunk)]:
            rest = [e for e in points if e not in dropped]
            if (X := alpha.negative(matroid.minor(0, rest))) is not None:
                points = [rest[i] for i in members(X)]
    return plane_obstruction(matroid.rank, points)
