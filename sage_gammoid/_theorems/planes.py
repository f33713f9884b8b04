"""
A gammoid of rank 3 is strict (Ingleton and Piff 1973). So α decides a matroid of that rank, and each such minor.

EXAMPLES::

    >>> from sage_gammoid._matroids.from_sage.tables import read
    >>> rank_three_obstruction(read(matroids.Whirl(4))[0]) is None
    True
    >>> rank_three_obstruction(read(matroids.Wheel(4))[0]).reason.kind
    'negative alpha'
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations

from sage_gammoid._base.clock import tick
from sage_gammoid._matroids.bits import mask_of, members
from sage_gammoid._matroids.digraphs import from_equations
from sage_gammoid._matroids.matchings import augment
from sage_gammoid._matroids.oracle import Oracle
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs import Digraph, NegativeAlpha, NonGammoidMinor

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
    n, rank = matroid.n, matroid.rank
    lines = [members(Z) for Z in matroid.circuit_closures() if rank(Z) == 2]
    crowded = _crowded(lines, range(n))
    if crowded is not None:
        for e in sorted(crowded) if len(crowded) <= _WORTH_SHRINKING else ():
            if e in crowded:
                crowded = _crowded(lines, crowded - {e}) or crowded
        return plane_obstruction(rank, sorted(crowded))
    equations = [line for line in lines for _ in line[2:]]
    equations += [list(range(n))] * (n - 3 - len(equations))
    third = next(e for e in range(2, n) if rank(0b11 | 1 << e) == 3)
    return from_equations(equations, n, [0, 1, third])


def _crowded(all_lines: Iterable[list[int]], within: Iterable[int]) -> set[int] | None:
    """
    Return points of ``within`` on which α is negative in the restriction, if there are any.

    A line of k points owns k − 2 of them. Before a line joins, the earlier ones must be able to give up all its points
    and any one more. If they cannot, the points that they tried hold more lines than α allows.
    """
    points = set(within)
    everything = mask_of(points)
    lines = [0]  # each line that has joined; in the first place is a stand-in, which asks for the point to be given up
    owner: dict[int, int] = {}
    for whole in all_lines:
        line = [p for p in whole if p in points]
        if len(line) < 3:
            continue
        for k, p in enumerate([*line, *points.difference(line)]):
            if p in owner:
                tick()
                lines[0] = 1 << p
                if stuck := augment(0, lines, owner, everything & ~mask_of(line[:k])):
                    return {*members(stuck[1]), *line}
                del owner[p]
        owner.update(dict.fromkeys(line[2:], len(lines)))
        lines.append(mask_of(line))
    return None
