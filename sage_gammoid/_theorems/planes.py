"""
A gammoid of rank 3 is strict (Ingleton and Piff 1973). So α decides a matroid of that rank, and each such minor.

EXAMPLES::

    >>> from sage_gammoid._matroids.from_sage.tables import read
    >>> rank_three_obstruction(read(matroids.Whirl(4))[0]) is None
    True
    >>> rank_three_obstruction(read(matroids.Wheel(4))[0]).reason.kind
    'negative alpha'
"""

from collections.abc import Sequence

from sage_gammoid._matroids import Oracle, Table, members
from sage_gammoid._proofs import Digraph, NegativeAlpha, NonGammoidMinor

from . import alpha
from .compiled import rank_three_failure
from .minors import obstruction

_WORTH_SHRINKING = 50  # points of an obstruction; trying to drop one takes as long as finding it


def plane_obstruction(matroid: Table | Oracle, points: Sequence[int], contract: int = 0) -> NonGammoidMinor:
    """Return the obstruction of a simple minor of rank 3 whose ground set has negative α."""
    plane = matroid.minor(contract, points)
    lines = sorted(members(Z) for Z in plane.circuit_closures() if plane.full != Z)
    return obstruction(NegativeAlpha(lines), points, contract)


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
    return plane_obstruction(matroid, points)
