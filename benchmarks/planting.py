"""
Hard cases: read them, and make more. ``python -m benchmarks.planting 18 20`` prints cases of those sizes.

A *planted* case is the gammoid of a random digraph. It is 3-connected, deflated on both sides, and neither strict nor
transversal, so no cheap step decides it. A *near* case is a planted one with one basis made a circuit-hyperplane.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

from sage_gammoid._matroids.bits import mask_of, members
from sage_gammoid._matroids.digraphs import digraph, table_of
from sage_gammoid._matroids.from_sage.axioms import from_test
from sage_gammoid._matroids.from_sage.tables import write
from sage_gammoid._matroids.table import Table
from sage_gammoid._theorems import alpha, deflation, sums

CASES = Path(__file__).parent / "cases"
_PER_SIZE = 10


def load(*names: str) -> list[dict[str, Any]]:
    return [json.loads(line) for name in names for line in (CASES / f"{name}.jsonl").read_text().splitlines()]


def matroid(case: dict[str, Any]) -> Any:
    from sage.matroids.constructor import Matroid

    n, r = case["n"], case["r"]
    if "revlex" in case:
        return Matroid(groundset=range(n), rank=r, revlex=case["revlex"])
    planted = table_of(digraph(case["arcs"], case["targets"]), n)
    dropped = mask_of(case.get("circuit-hyperplane", []))
    return write(from_test(n, r, lambda X: dropped != X and planted.rank(X) == r, range(n)), range(n))


def _faults(table: Table, rank: int) -> int:
    dual = table.dual()
    faults = 4 * abs(table.r - rank) + sum(1 for side in (table, dual) for _ in deflation.deflatable(side))
    return faults or sums.is_separable(table) + sum(alpha.violation(side) is None for side in (table, dual))


def plant(n: int, random: Random) -> tuple[dict[str, Any], Table]:
    """Redraw the arcs of one vertex at a time, and keep each change that adds no fault."""
    rank = n // 2 - random.choice([0, 0, 0, 2])
    while True:
        order = n + random.randint(3, n * 3 // 4)
        targets = random.sample(range(order), rank)
        heads: dict[int, list[int]] = {}
        fewest = 10 * n
        for turn in range(250):
            trial = dict(heads)
            for v in [random.choice(list(heads))] if turn else sorted(set(range(order)) - set(targets)):
                trial[v] = random.sample([w for w in range(order) if w != v], random.randint(2, rank // 2 + 1))
            proof = digraph(((u, v) for u in trial for v in trial[u]), targets)
            table = table_of(proof, n)
            if (faults := _faults(table, rank)) == 0:
                return {"n": n, "r": rank, "targets": proof.targets, "arcs": proof.arcs, "gammoid": True}, table
            if faults <= fewest:
                heads, fewest = trial, faults


def cases(n: int, count: int, seed: int = 0) -> Iterator[dict[str, Any]]:
    """Yield ``count`` planted cases, each followed by a near one if it has a basis that can be dropped."""
    random = Random(1000 * seed + n)
    for _ in range(count):
        case, table = plant(n, random)
        yield case
        bases = table.bases()
        for B in random.sample(bases, len(bases)):
            if all(table.rank(B ^ 1 << e | 1 << f) == table.r for e in members(B) for f in members(table.full ^ B)):
                yield {**case, "circuit-hyperplane": members(B), "gammoid": None}
                break


if __name__ == "__main__":
    for size in sys.argv[1:]:
        for made in cases(int(size), _PER_SIZE):
            print(json.dumps(made, separators=(",", ":")), flush=True)
