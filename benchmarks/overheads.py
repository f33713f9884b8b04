"""What comes on top of deciding: files, the import, and the wait after a deadline."""

import os
import subprocess
import sys
import tempfile
from itertools import islice
from pathlib import Path
from statistics import median

from sage_gammoid import MatroidTableau, Undecided
from sage_gammoid._base.sage import GLOBALS

from . import large, planting
from .measures import expect, timed

# isort: split
import sage.matroids.matroids_catalog as matroids


def storage() -> None:
    """loading and joining tableau files"""
    database, tableau, seconds = matroids.AllMatroids(9, 4), MatroidTableau(), []
    with tempfile.TemporaryDirectory() as folder:
        for entries in (10_000, 100_000):
            while (missing := entries - sum(1 for _ in tableau._findings.entries())) > 0:
                for M in islice(database, 1 + missing // 50):
                    M.is_gammoid(tableau=tableau)
            tableau.save(Path(folder, str(entries)))
        del tableau
        for path in sorted(Path(folder).iterdir()):
            seconds.append(
                min(timed(lambda p=path: MatroidTableau().join(MatroidTableau.load(p)))[1] for _ in range(3))
            )
            print(f"{path.name:>7} entries, {path.stat().st_size / 1e6:5.1f} MB: {seconds[-1]:.2f} s")
    print(f"ratio {seconds[1] / seconds[0]:.1f}")


def _in_new_processes(*lines: str) -> list[float]:
    """Return the seconds that each line of code takes in a new Python, as the median of nine."""
    code = "\n".join(
        ["from time import perf_counter as now", *(f"start = now(); {line}; print(now() - start)" for line in lines)]
    )
    root = Path(__file__).parent.parent
    # An installed package has its bytecode, which the first of these runs writes.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    outputs = [subprocess.check_output([sys.executable, "-c", code], cwd=root, env=environment) for _ in range(9)]
    runs = [map(float, output.split()) for output in outputs]
    return [median(seconds) for seconds in zip(*runs)]


def startup() -> None:
    """the import, after Sage's own, as the median of nine processes"""
    sage, ours = _in_new_processes(f"import {', '.join(GLOBALS)}", "import sage_gammoid")
    print(f"Sage {sage:.2f} s, sage_gammoid {ours:.3f} s more, ratio {ours / sage:.3f}")


def first_call() -> None:
    """what the first hard question costs beyond the same one again, against importing Sage and the package"""
    cases = {
        "Vámos": "sage_gammoid._base.sage.BasisMatroid("
        "groundset='abcdefgh', nonbases='abcd abef cdef abgh efgh'.split())",
        "planted, 10 elements": "planting.matroid(planting.load('planted')[0])",
        "planted, 14 elements, which needs HiGHS": "planting.matroid(planting.load('made')[8])",
    }
    ask = "M.is_gammoid(True)[1].verify(M)"
    print(f"{'':40}{'import s':>9}{'first s':>9}{'again s':>9}{'ratio':>7}")
    for name, matroid in cases.items():
        importing, _, first, _, again = _in_new_processes(
            "import sage_gammoid",
            f"from benchmarks import planting; M = {matroid}",
            ask,
            "sage_gammoid._tableaux.findings.cache.clear()",
            ask,
        )
        print(f"{name:40}{importing:9.2f}{first:9.3f}{again:9.3f}{(first - again) / importing:7.2f}")


def deadlines() -> None:
    """the longest wait past a timeout, over timeouts from 0.05 s to 3 s"""
    made = planting.load("made")
    calls = {
        "hard, 16 elements": (planting.matroid(made[21]), None),
        "hard, 20 elements": (planting.matroid(made[61]), None),
        "the paper's algorithm, 8 elements": (matroids.catalog.Vamos(), "paper"),
        "the paper's algorithm, 14 elements": (planting.matroid(made[0]), "paper"),
        "the paper's algorithm, 20 elements": (planting.matroid(made[60]), "paper"),
        "generic 15 x 40 matrix": (large.random_linear(10007, 15, 40), None),
    }
    for name, (M, algorithm) in calls.items():
        waits = []
        for timeout in (0.05, 0.2, 0.5, 1, 2, 3):
            stopped, spent = timed(_stops, M, algorithm, timeout)
            waits += [spent - timeout] * stopped
        expect(bool(waits), f"some call on {name} runs out of time")
        print(f"{name:36}{max(waits):6.2f} s")


def _stops(M: object, algorithm: str | None, timeout: float) -> bool:
    try:
        M.is_gammoid(algorithm=algorithm, timeout=timeout, tableau=MatroidTableau())
    except Undecided:
        return True
    return False
