"""
Symmetric sparse paving matroids. ``python -m benchmarks.symmetric_paving 7`` prints the cases of the seed 7.

The non-bases are the orbit of a random r-set under a cyclic or dihedral group, or a product of two cyclic groups. An
orbit is kept if any two of its sets differ in at least two elements, and if it has more than n − r of them.
``cases/symmetric.jsonl`` holds 32 such cases.
"""

import json
import sys
from itertools import combinations
from random import Random
from typing import Any

Permutation = list[int]


def cyclic(order: int, copies: int = 1, fixed: int = 0) -> list[Permutation]:
    """Return the generator that turns several cycles at once, and fixes some more elements."""
    moved = order * copies
    return [[e - e % order + (e + 1) % order for e in range(moved)] + list(range(moved, moved + fixed))]


def dihedral(corners: int, copies: int = 1, fixed: int = 0) -> list[Permutation]:
    (turn,) = cyclic(corners, copies, fixed)
    return [turn, [e - e % corners + -e % corners if turn[e] != e else e for e in range(len(turn))]]


def product(rows: int, columns: int) -> list[Permutation]:
    return [*cyclic(columns, rows), [(e + columns) % (rows * columns) for e in range(rows * columns)]]


# The generators and the rank, each for two cases.
SHAPES = [
    *((cyclic(n), r) for n, r in [(12, 5), (13, 5), (13, 6), (14, 5), (14, 6), (15, 5), (16, 5)]),
    (cyclic(11, fixed=1), 6),
    (dihedral(5, 3), 7),
    (dihedral(6, 2), 5),
    (dihedral(7, 2), 5),
    (dihedral(7, 2), 6),
    (product(2, 6), 5),
    (product(4, 4), 5),
    (product(2, 8), 5),
    (cyclic(12, fixed=2), 6),
]


def orbit(X: frozenset[int], generators: list[Permutation]) -> list[frozenset[int]]:
    sets = [X]
    for Y in sets:
        for g in generators:
            if (Z := frozenset(g[e] for e in Y)) not in sets:
                sets.append(Z)
    return sets


def symmetric(generators: list[Permutation], r: int, random: Random) -> dict[str, Any]:
    n = len(generators[0])
    while True:
        sets = orbit(frozenset(random.sample(range(n), r)), generators)
        if len(sets) > n - r and all(len(X - Y) >= 2 for X, Y in combinations(sets, 2)):
            return {"n": n, "r": r, "nonbases": sorted(map(sorted, sets))}


def relabelled(case: dict[str, Any], random: Random) -> dict[str, Any]:
    labels = random.sample(range(case["n"]), case["n"])
    return {**case, "nonbases": [[labels[e] for e in X] for X in case["nonbases"]]}


def fresh(seed: int) -> list[dict[str, Any]]:
    """Return 32 new cases."""
    random = Random(seed)
    return [symmetric(generators, r, random) for generators, r in SHAPES for _ in range(2)]


if __name__ == "__main__":
    for case in fresh(int(sys.argv[1])):
        print(json.dumps(case, separators=(",", ":")))
