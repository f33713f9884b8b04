"""Deciding many matroids on up to 20 elements, against Sage's own methods on the same matroids."""

from collections import Counter
from itertools import islice
from statistics import median

import sage_gammoid
from sage_gammoid._base.sage import BasisMatroid
from sage_gammoid._matroids.from_sage.tables import read

from . import planting
from .measures import expect, peak_megabytes, timed

# isort: split
import sage.matroids.matroids_catalog as matroids

_MINUTE = 60


def common() -> None:
    """all of AllMatroids(9, 4), from an empty cache"""
    K4 = BasisMatroid(matroids.Wheel(3))  # Sage is far slower with a graphic or a regular K4
    tests = {
        "has_minor(K4)": lambda M: M.has_minor(K4),
        "is_gammoid": sage_gammoid.is_gammoid,
        "is_strict_gammoid": sage_gammoid.is_strict_gammoid,
        "is_strongly_base_orderable": sage_gammoid.is_strongly_base_orderable,
        "reading from Sage": lambda M: bool(read(M)),
    }
    seconds, counts = dict.fromkeys(tests, 0.0), Counter[str]()
    database = matroids.AllMatroids(9, 4)
    while block := list(islice(database, 500)):  # in turns, so that a busy moment hits all alike
        for name, test in tests.items():
            count, spent = timed(sum, map(test, block))
            counts[name] += count
            seconds[name] += spent
    total = counts["reading from Sage"]
    print(f"{'':28}{'true for':>9}{'mean ms':>9}{'ratio':>8}")
    for name, spent in seconds.items():
        print(f"{name:28}{counts[name]:9}{1000 * spent / total:9.3f}{spent / seconds['has_minor(K4)']:8.3f}")
    print(f"peak memory {peak_megabytes()} MB")
    expect(list(counts.values())[1:] == [5783, 2806, 55081, 190214], "the counts are the reference values")


def verifying() -> None:
    """verifying the proofs for all of AllMatroids(8, 4), against deciding them from an empty cache"""
    listed = list(matroids.AllMatroids(8, 4))
    first = matroids.catalog.Vamos()
    first.is_gammoid(certificate=True)[1].verify(first)  # which loads the modules
    proofs, deciding = timed(lambda: [M.is_gammoid(certificate=True)[1] for M in listed])
    valid, checking = timed(lambda: [proof.verify(M) for proof, M in zip(proofs, listed)])
    expect(all(valid), "all proofs verify")
    print(f"deciding {deciding:.3f} s, verifying {checking:.3f} s, ratio {checking / deciding:.1f}")


def _by_size(*names: str) -> dict[int, list[dict]]:
    cases = planting.load(*names)
    return {n: [case for case in cases if case["n"] == n] for n in sorted({case["n"] for case in cases})}


def _decide(case: dict, timeout: float | None = None) -> tuple[bool, float, float]:
    """Return the verdict, and the seconds for deciding and for verifying."""
    M = planting.matroid(case)
    (verdict, proof), deciding = timed(M.is_gammoid, True, timeout=timeout)
    valid, verifying = timed(proof.verify, M)
    expect(valid and case["gammoid"] in (None, verdict), f"a case on {len(M)} elements has a right, verified verdict")
    return verdict, deciding, verifying


def hard() -> None:
    """the planted and near cases, against is_valid()"""
    _, loading = timed(matroids.catalog.Vamos().is_gammoid)
    print(f"a first call, which is left out below: {loading:.2f} s")
    print("size  cases  gammoids  is_gammoid s  slowest s  verify s  is_valid s  ratio")
    for n, cases in _by_size("planted", "near").items():
        verdicts, deciding, verifying = zip(*map(_decide, cases))
        line = f"{n:4}{len(cases):7}{sum(verdicts):10}{sum(deciding):14.2f}{max(deciding):11.2f}{sum(verifying):10.2f}"
        if n <= 14:
            baseline = sum(timed(planting.matroid(case).is_valid)[1] for case in cases)
            line += f"{baseline:12.2f}{sum(deciding) / baseline:7.2f}"
        print(line)
    print(f"peak memory {peak_megabytes()} MB")


def frontier() -> None:
    """further cases made the same way, with a minute for each"""
    print("size  cases  decided  gammoids  median s  slowest s  slowest verify s")
    for n, cases in _by_size("made").items():
        results = []
        for case in cases:
            try:
                results.append(_decide(case, _MINUTE))
            except sage_gammoid.Undecided:
                continue
        verdicts, deciding, verifying = zip(*results)
        middle = median([*deciding, *[_MINUTE] * (len(cases) - len(results))])
        print(
            f"{n:4}{len(cases):7}{len(results):9}{sum(verdicts):10}{middle:10.2f}{max(deciding):11.1f}"
            f"{max(verifying):18.1f}"
        )
    print(f"peak memory {peak_megabytes()} MB")
