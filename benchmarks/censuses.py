"""Whole censuses: their speed, how they scale, growing them past the database, and what their gammoids need."""

import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from random import Random
from resource import RUSAGE_CHILDREN, RUSAGE_SELF
from statistics import mean
from time import process_time
from typing import Any

from sage_gammoid import census
from sage_gammoid._base.workers import workers_for
from sage_gammoid._matroids import catalog_files
from sage_gammoid._matroids.digraphs import extra_vertices
from sage_gammoid._matroids.from_sage.tables import write
from sage_gammoid._tableaux.census import growing as growth
from sage_gammoid._tableaux.census.batches import FLAGS, decide
from sage_gammoid._tableaux.census.coordinator import Coordinator
from sage_gammoid._tableaux.goals import Goal, Key, decode
from sage_gammoid._tableaux.storage.batches import database
from sage_gammoid._theorems.rank_program.fewest import fewest_vertices

from .completeness import shipped
from .families import matroids
from .measures import cpu_seconds, expect, peak_megabytes, timed

_GROWN = ("gammoids", "strict", "transversal", "excluded_minors", "undecided")
_REFERENCE = {  # the number of matroids, and then the columns above
    (9, 3): [1275, 817, 817, 442, 11, 0],
    (9, 4): [190214, 5783, 2806, 1804, 4582, 0],
}
_BASELINE_SAMPLE = 3000


def baseline() -> None:
    """the census on 9 elements with one worker, beside Sage's test for an M(K4) minor on a sample of its matroids"""
    before = cpu_seconds(RUSAGE_CHILDREN)
    command = [sys.executable, "-m", "sage_gammoid", "census", "9", "--workers=1", "--json"]
    rows = [json.loads(line) for line in subprocess.check_output(command).splitlines()]
    ours = cpu_seconds(RUSAGE_CHILDREN) - before
    expect(rows[4]["gammoids"] == 5783, "the census gives the published table")
    everything = [key for r in range(10) for key in database(9, r)]
    sample = [write(decode(key), range(9)) for key in Random(0).sample(everything, _BASELINE_SAMPLE)]
    K4 = matroids.Wheel(3)
    theirs = len(everything) * mean(_cpu_timed(M.has_minor, K4)[1] for M in sample)
    print(f"{len(everything):,} matroids: the census {ours:.0f} s of CPU, has_minor {theirs:.0f} s")
    print(f"ratio {ours / theirs:.3f}")


def scaling() -> None:
    """the whole census on 9 elements, from nothing, with a store"""
    tables, seconds = [], []
    for workers in (2, 1):
        before = [cpu_seconds(who) for who in (RUSAGE_SELF, RUSAGE_CHILDREN)]
        with tempfile.TemporaryDirectory() as folder:
            table, spent = timed(census, 9, store=Path(folder, "store.db"), workers=workers)
            megabytes = Path(folder, "store.db").stat().st_size / 1e6
        ours, theirs = (cpu_seconds(who) - start for who, start in zip((RUSAGE_SELF, RUSAGE_CHILDREN), before))
        tables.append(table), seconds.append(spent)
        print(
            f"{workers} worker(s): {spent:.0f} s, store {megabytes:.0f} MB. The coordinator used {ours:.1f} s of CPU, "
            f"{ours / (ours + theirs):.2%} of all, so it could feed {theirs / ours:.0f} workers."
        )
    print(tables[0])
    print(f"speed-up {seconds[1] / seconds[0]:.2f}")
    print(f"peak memory: worker {peak_megabytes(RUSAGE_CHILDREN)} MB, coordinator {peak_megabytes()} MB")
    expect(tables[0] == tables[1], "both runs give one table")
    for shape, counts in _REFERENCE.items():
        expect([tables[0][shape][column] for column in ("matroids", *_GROWN)] == counts, f"{shape} is as published")


def _classes(keys: Iterable[Key]) -> list[Key]:
    return sorted(Goal(decode(key)).key for key in keys)


def growing() -> None:
    """growing against the database, class by class"""
    with workers_for(None, None) as workers:
        coordinator = Coordinator(workers, None, None)
        for n, r in [*((9, r) for r in range(9)), (10, 3), (11, 3)]:
            grown = coordinator.grow(n, r)
            for column in catalog_files.COLUMNS:
                # At these sizes the catalog is the census of the database.
                ours = _classes(key for key, _, _ in grown._select(FLAGS[column]))
                expect(ours == _classes(shipped(column, n, r)), f"growing gives the {column} of {n, r}")
            print(f"agrees: {grown}")


def _cpu_timed(function: Any, *arguments: Any) -> tuple[Any, float]:
    start = process_time()
    return function(*arguments), process_time() - start


def _estimate(smaller: growth.Smaller, count: int) -> None:
    """Print what growing would cost and find, from one random parent in each of ``count`` runs of the list."""
    parents, random = len(growth.nursery_for(smaller).parents), Random(0)
    import_module("highspy")  # a worker loads HiGHS once
    estimates = defaultdict(list)
    for k in range(count):
        run = range(k * parents // count, (k + 1) * parents // count)
        position = random.choice(run)
        result, spent = _cpu_timed(growth.grow, range(position, position + 1), None, False, smaller, True)
        found = {"CPU hours": spent / 3600, "gammoids": len(result.made), "excluded": sum(result.counted.values())}
        for name, value in found.items():
            estimates[name].append(len(run) * value)
    print(f"estimates from {count} of {parents} parents, with all their children")
    for name, values in estimates.items():
        # Neighbouring runs are alike, so their differences show the error of the sample.
        error = sum((a - b) ** 2 for a, b in zip(values[::2], values[1::2])) ** 0.5
        print(f"{name}: {sum(values):,.3f}, with a standard error of {error:,.3f}")


def rank_4() -> None:
    """the cost of growing rank 4 on 10 elements, from a random sample of its parents"""
    parents = growth.in_order_of_parents(shipped("gammoids", 9, 4))
    _estimate(growth.Smaller(b"".join(parents), b"".join(shipped("gammoids", 9, 3)), b""), 400)


def rank_5() -> None:
    """the cost of growing rank 5 on 10 elements, from a random sample of its parents"""
    _estimate(growth.Smaller.paired(growth.in_order_of_parents(shipped("gammoids", 9, 5)), []), 200)


def most_vertices(n: int, r: int) -> int:
    """Return the most vertices that a gammoid of this size and rank needs."""
    found = [(table, decide(table)) for table in map(decode, shipped("gammoids", n, r))]
    most = 0
    # Only a gammoid whose digraph beats the record needs the exact search.
    for table, digraph in sorted(found, key=lambda pair: -len(extra_vertices(pair[1], n))):
        if len(extra_vertices(digraph, n)) > most:
            fewest = fewest_vertices(table, digraph, polish=lambda same: same)
            most = max(most, len(extra_vertices(fewest, n)))
    return n + most


def vertices() -> None:
    """the most vertices that a gammoid needs, by rank from 0 up, with the paper's bound in brackets"""
    for n in range(1, 10):
        print(f"{n} elements:", *(f"{most_vertices(n, r)} ({r * r * n + r + n})" for r in range(n + 1)), sep="  ")
