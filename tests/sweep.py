"""
Random matroids past the database, each decided along several routes that must agree, with every proof verified.

``python -m tests.sweep FIRST LAST`` runs those seeds. The test suite runs the first few.
"""

import sys
from collections import Counter
from itertools import combinations
from random import Random

from sage_gammoid import Undecided

from .definitions import gammoid_bases
from .support import GF, BasisMatroid, Matroid, bases_of, decided, graphic, matrix, relabel

_PATIENCE = 20  # seconds for one matroid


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
    return paving(random, size, random.randint(4, 5)) if size <= 13 else plane(random, size)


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


MAKERS = [sparse_matrix, sparse_matrix, plane, space, graph, routed, truncated]


def check(seed):
    """Return the name of the maker and the verdict, or ``None`` for a matroid that stays undecided."""
    random = Random(seed)
    make, size = MAKERS[seed % len(MAKERS)], random.choice([9, 10, 10, 11, 12, 13, 14, 15, 16, 22, 28])
    M = make(random, size)
    forms = [M, M.dual()]
    if len(M) <= 16:
        labels = random.sample(range(100), len(M))
        plain = relabel(M, dict(zip(M.groundset(), labels)))
        forms += [plain, plain.dual()]
    try:
        (verdict,) = {decided(form, timeout=_PATIENCE) for form in forms}
    except Undecided:
        return make.__name__, None
    assert verdict or make is not routed
    if len(M) <= 12:
        for test in (plain.is_strict_gammoid, plain.is_transversal):
            answer, witness = test(certificate=True)
            assert witness.verify(plain) and (verdict or not answer)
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
