"""How small the digraphs and the matrices are."""

from collections import defaultdict
from collections.abc import Callable
from itertools import islice
from statistics import mean
from time import process_time
from typing import Any

from sage_gammoid import Undecided

from . import planting
from .measures import expect

# isort: split
import sage.matroids.matroids_catalog as matroids

_PER_SIZE = 5
_SECONDS = 60


def _cpu_timed(function: Callable, *arguments: Any) -> tuple[Any, float]:
    start = process_time()
    return function(*arguments), process_time() - start


def digraphs() -> None:
    """arcs of hard cases as planted, in the certificate and from gammoid_representation(); entries of their matrices"""
    by_size = defaultdict(list)
    for case in planting.load("planted", "made"):
        if case["gammoid"]:
            by_size[case["n"]].append(case)
    print("size  cases  planted  certificate  pruned  seconds  largest entry  seconds")
    for size, cases in sorted(by_size.items()):
        rows = []
        for case in islice(cases, _PER_SIZE):
            M = planting.matroid(case)
            try:
                first = M.is_gammoid(certificate=True, timeout=_SECONDS)[1]
            except Undecided:
                continue
            pruned, pruning = _cpu_timed(M.gammoid_representation)  # the verdict is in the cache by now
            N, solving = _cpu_timed(pruned.linear_matroid)
            expect(pruned.verify(M), "the pruned digraph represents the matroid")
            entry = max(abs(int(x)) for x in N.representation().list())
            rows.append((len(case["arcs"]), first.digraph().size(), pruned.digraph().size(), pruning, entry, solving))
        if rows:
            planted, shown, least, pruning, entries, solving = zip(*rows)
            print(
                f"{size:4}  {len(rows):5}  {mean(planted):7.1f}  {mean(shown):11.1f}  {mean(least):6.1f}  "
                f"{max(pruning):7.2f}  {max(entries):13}  {max(solving):7.2f}"
            )


def arcs() -> None:
    """the fewest arcs of every gammoid on 1 to 7 elements, and of U(4,8)"""
    seconds = []
    for M in (M for n in range(1, 8) for M in matroids.AllMatroids(n, type="gammoid")):
        R, time = _cpu_timed(M.gammoid_representation, "arcs")
        dual = M.dual().gammoid_representation("arcs")
        expect(R.verify(M) and R.digraph().size() == dual.digraph().size(), "the dual needs as many arcs")
        seconds.append(time)
    print(f"{len(seconds)} gammoids: {sum(seconds):.1f} s in all, and at most {max(seconds):.2f} s")
    R, time = _cpu_timed(matroids.Uniform(4, 8).gammoid_representation, "arcs")
    print(f"U(4,8): {R.digraph().size()} arcs in {time:.1f} s")
