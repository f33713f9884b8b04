"""One matroid in many of Sage's classes, and the families of large matroids that the tests read."""

from itertools import combinations
from random import Random

from sage_gammoid._base.transcription.classes import Transcript, in_order
from sage_gammoid._base.transcription.copies import private_copy
from sage_gammoid._matroids.bits import labelled
from sage_gammoid._matroids.from_sage import reading
from sage_gammoid._matroids.kinds import closures_of
from sage_gammoid._matroids.oracle import Listed
from sage_gammoid._matroids.table import Table

from ..support import GF, Matroid, matrix

PRIME = 2**61 - 1


def read(M):
    return reading.read(Transcript(M))


def listed(table):
    """The same matroid, by its circuit closures alone."""
    return Listed(closures_of(table), range(table.n))


def sage_table(M):
    """Ask Sage for every rank."""
    labels, rank = in_order(M.groundset()), private_copy(M).rank
    return Table.from_ranks(len(M), bytes(rank(labelled(labels, X)) for X in range(1 << len(M))))


def by_closures(n, ranks):
    closures = {}
    for Z, r in ranks.items():
        closures.setdefault(r, []).append(Z)
    return Matroid(groundset=range(n), circuit_closures=closures)


def by_ranks(M):
    return Matroid(groundset=M.groundset(), rank_function=M.rank)


def generic(n, sets, prime=PRIME):
    """The transversal matroid of the sets, as a matrix."""
    random = Random(0)
    return Matroid(matrix(GF(prime), [[random.randrange(1, prime) * (e in S) for e in range(n)] for S in sets]))


def band(n, width=3):
    """The sets of a lattice path matroid."""
    return [range(max(0, 2 * i - width + 1), min(n, 2 * i + width + 1)) for i in range(n // 2)]


def laminar(n):
    """The halves, their halves and so on each have a rank a little below what their parts allow."""
    ranks = {}

    def rank_of(elements):
        if len(elements) < 3:
            return len(elements)
        half = len(elements) // 2
        ranks[elements] = rank_of(elements[:half]) + rank_of(elements[half:]) - (2 if len(elements) > 8 else 1)
        return ranks[elements]

    rank_of(range(n))
    return by_closures(n, ranks)


def free_spike(r):
    legs = [(2 * i, 2 * i + 1) for i in range(r)]
    return by_closures(2 * r, {**{A + B: 3 for A, B in combinations(legs, 2)}, range(2 * r): r})


def padded(M, n):
    """Add elements freely, up to ``n`` in all. The matroid must be on ``range(len(M))``."""
    ranks = {Z: k for k, closures in M.circuit_closures().items() for Z in closures if k < M.full_rank()}
    return by_closures(n, {**ranks, range(n): M.full_rank()})
