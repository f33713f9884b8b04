"""
Random sparse paving matroids. ``python -m benchmarks.sparse_paving 7`` prints the cases of the seed 7.

The non-bases are drawn one by one, each to differ from all the others in at least two elements.
``cases/paving.jsonl`` holds 32 such cases.
"""

import json
import sys
from random import Random
from typing import Any

from sage_gammoid._base.sage import BasisMatroid

# The number of elements, the rank, and the four numbers of non-bases.
SHAPES = [
    (11, 5, (6, 8, 10, 14)),
    (12, 5, (7, 9, 11, 15)),
    (12, 6, (6, 8, 10, 14)),
    (13, 6, (7, 9, 11, 15)),
    (14, 5, (9, 11, 13, 17)),
    (14, 7, (7, 9, 11, 15)),
    (16, 4, (12, 14, 16, 20)),
    (16, 5, (11, 13, 15, 19)),
]


def paving(n: int, r: int, count: int, random: Random) -> dict[str, Any]:
    nonbases: list[set[int]] = []
    while len(nonbases) < count:
        X = set(random.sample(range(n), r))
        if all(len(X - Y) >= 2 for Y in nonbases):
            nonbases.append(X)
    return {"n": n, "r": r, "nonbases": sorted(map(sorted, nonbases))}


def matroid(case: dict[str, Any]) -> Any:
    return BasisMatroid(groundset=range(case["n"]), nonbases=case["nonbases"])


def fresh(seed: int) -> list[dict[str, Any]]:
    """Return 32 new cases, of the same shapes and in the same order as the stored ones."""
    random = Random(seed)
    return [paving(n, r, count, random) for n, r, counts in SHAPES for count in counts]


if __name__ == "__main__":
    for case in fresh(int(sys.argv[1])):
        print(json.dumps(case, separators=(",", ":")))
