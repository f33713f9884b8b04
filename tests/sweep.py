"""
Random matroids on 9 to 40 elements, each decided in several ways that must agree, with every proof verified.

Up to 14 elements the linear programs and clause learning each try alone. Up to 20 the oracle is the rank table. Past
that it is the dual, a minor, another Sage class, and for some the digraph that the matroid was made from. ``python -m
tests.sweep FIRST LAST`` runs those seeds, and the test suite runs the first few.
"""

import sys
from collections import Counter
from itertools import combinations
from math import comb
from random import Random

from benchmarks.families import hidden_digraph
from sage_gammoid import Undecided
from sage_gammoid._base.sage import MinorMatroid
from sage_gammoid._theorems.rank_program.branch_and_bound import BranchAndBound
from sage_gammoid._theorems.rank_program.portfolio import learning

from .definitions import gammoid_bases
from .routes import by_closures, on_closures, on_the_table, verdict_by, verified
from .support import GF, BasisMatroid, Matroid, bases_of, decided, graphic, matrix, relabel

_PATIENCE = 20  # seconds for one matroid
_WORK = 100_000_000  # nanoseconds, about, for each kind of search alone

COMPARED = Counter()  # the verdicts that both the linear programs and learning have proved


def sparse_matrix(random, size):
    prime, rank = random.choice([2, 3, 5, 7, 10007]), random.randint(3, size - 3)
    rows = [[0] * (size - rank) for _ in range(rank)]
    for column in range(size - rank):
        for row in random.sample(rows, random.choice([2, 2, 2, 3, min(4, rank)])):
            row[column] = random.randrange(1, prime)
    return Matroid(reduced_matrix=matrix(GF(prime), rows))


def paving(random, size, rank):
    """Hyperplanes of any length that pairwise share at most ``rank − 2`` elements."""
    planes = []
    for attempt in range(random.choice([5, 10, 20, 80])):
        longest = size // 2 + 1 if attempt < 2 else rank + 1
        plane = set(random.sample(range(size), random.randint(rank, max(rank, longest))))
        if all(len(plane & other) <= rank - 2 for other in planes):
            planes.append(plane)
    return Matroid(groundset=range(size), circuit_closures={rank - 1: planes, rank: [range(size)]})


def plane(random, size):
    return paving(random, size, 3)


def space(random, size):
    return paving(random, size, random.randint(4, 5)) if size <= 13 or random.random() < 0.5 else plane(random, size)


def graph(random, size):
    order = random.randint(size // 2, size - 2)
    return graphic([(random.randrange(order), random.randrange(order)) for _ in range(size)])


def routed(random, size):
    size = min(size, 13)
    order = size + random.randint(0, 8)
    arcs = [(u, v) for u in range(order) for v in random.sample(range(order), random.randint(2, 3)) if u != v]
    bases = gammoid_bases(arcs, random.sample(range(order), random.randint(3, 6)), range(size))
    return BasisMatroid(groundset=range(size), bases=list(bases))


def truncated(random, size):
    M = sparse_matrix(random, min(size, 13))
    subsets = {X for B in bases_of(M) for X in combinations(sorted(B), len(B) - 1)}
    return BasisMatroid(groundset=M.groundset(), bases=list(subsets))


def planted(random, size):
    """The gammoid of a random digraph, as a matrix. The rank keeps the walk over its flats short."""
    rank = random.choice([r for r in range(3, size // 2 + 1) if comb(size, r) < 500_000][-3:])
    order, most = size + random.randint(size // 4, size * 3 // 4), 2 + rank // 5
    targets = random.sample(range(order), rank)
    fans = {u: random.sample(range(order), random.randint(2, most)) for u in range(order) if u not in targets}
    return hidden_digraph({"n": size, "targets": targets, "arcs": [(u, v) for u in fans for v in fans[u] if u != v]})


def near(random, size):
    """A planted gammoid with one more circuit-hyperplane, if a basis is found that allows it."""
    M = by_closures(planted(random, size))
    E, r, closures = M.groundset(), M.full_rank(), M.circuit_closures()
    for _ in range(200):
        B = frozenset(random.sample(sorted(E), r))
        if r > 1 and all(len(B & Z) < k for k in closures if k < r for Z in closures[k] if Z):
            return Matroid(groundset=E, circuit_closures={**closures, r - 1: [*closures.get(r - 1, ()), B], r: [E]})
    return M


MAKERS = [sparse_matrix, planted, plane, space, graph, routed, truncated, sparse_matrix, near]
SIZES = [9, 10, 10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 25, 28, 34, 40]


def _forms(M, random):
    """Yield the matroid and its dual, in several classes."""
    yield from (M, M.dual())
    if len(M) <= 20 or comb(len(M), M.full_rank()) < 1_000_000:
        yield by_closures(M)
    if len(M) <= 16:
        plain = relabel(M, dict(zip(M.groundset(), random.sample(range(100), len(M)))))
        yield from (plain, plain.dual())
    if len(M) <= 13:
        yield Matroid(groundset=M.groundset(), rank_function=M.rank)


def _check(M, random):
    verdict = decided(M, timeout=_PATIENCE)
    for form in _forms(M, random):
        assert verified(form, timeout=_PATIENCE) == verdict
    if len(M) <= 20:
        assert on_the_table(M, timeout=_PATIENCE) == on_closures(M, timeout=_PATIENCE) == verdict
    if len(M) <= 14:
        both = [verdict_by(method, M, work=_WORK) for method in (BranchAndBound, learning)]
        assert all(found in (None, verdict) for found in both)
        COMPARED[verdict] += None not in both
    if len(M) <= 12 or comb(len(M), M.full_rank()) < 100_000:
        for test in (M.is_strict_gammoid, M.is_transversal):
            answer, witness = test(certificate=True)
            assert witness.verify(M) and (verdict or not answer)

    # A minor of a gammoid is one, and the minor of an obstruction is not.
    if verdict:
        e, f, *deleted = random.sample(sorted(M.groundset()), random.randint(2, len(M) // 2))
        assert verified(MinorMatroid(M, M.max_independent([e, f]), deleted), timeout=_PATIENCE)
    elif len(minor := MinorMatroid(M, *M.gammoid_obstruction().minor())) <= 20:
        assert not on_the_table(minor, timeout=_PATIENCE)
    return verdict


def check(seed):
    """Return the name of the maker and the verdict, or ``None`` for a matroid that stays undecided."""
    random = Random(seed)
    make = MAKERS[seed % len(MAKERS)]
    try:
        verdict = _check(make(random, random.choice(SIZES)), random)
    except Undecided as error:
        print(f"seed {seed}, {make.__name__}: {error}", flush=True)
        return make.__name__, None
    assert verdict or make not in (routed, planted)
    return make.__name__, verdict


if __name__ == "__main__":
    tally = Counter()
    for seed in range(*map(int, sys.argv[1:3])):
        try:
            tally[check(seed)] += 1
        except Exception:
            print("failed at seed", seed, file=sys.stderr)
            raise
    for (maker, verdict), count in sorted(tally.items(), key=str):
        print(f"{maker:14} {str(verdict):6} {count}")
    print(f"both kinds of search proved {COMPARED[True]} gammoids and {COMPARED[False]} others")
