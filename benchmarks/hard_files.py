"""The kinds of small matroid on which the hard cases begin, each with a minute on one core."""

from collections.abc import Callable
from typing import Any

from sage_gammoid import MatroidTableau, Undecided
from sage_gammoid._base.sage import CircuitClosuresMatroid

from . import families, layers, planting, sparse_paving, symmetric_paving
from .measures import expect, peak_megabytes, timed

_MARKS = (1, 10, 60)  # seconds


def _decide(M: Any) -> Any:
    try:
        return M.is_gammoid(True, tableau=MatroidTableau(), timeout=_MARKS[-1])
    except Undecided:
        return None


def _report(cases: list[dict[str, Any]], build: Callable[[dict[str, Any]], Any], known: bool | None = None) -> None:
    print("case  elements  rank  verdict  decide s  verify s")
    times, checks = [], []
    for number, case in enumerate(cases, 1):
        M = build(case)
        found, spent = timed(_decide, M)
        if found is None:
            print(f"{number:4}{len(M):10}{M.full_rank():6}{'open':>9}")
            continue
        verdict, proof = found
        holds, checking = timed(proof.verify, M)
        expect(holds and case.get("gammoid", known) in (None, verdict), "the verdict is right, and its proof verifies")
        times.append(spent), checks.append(checking)
        print(f"{number:4}{len(M):10}{M.full_rank():6}{verdict!s:>9}{spent:10.2f}{checking:10.2f}")
    counts = ", ".join(f"{sum(spent <= mark for spent in times)} in {mark} s" for mark in _MARKS)
    slowest = max(checks, default=0)
    print(f"of {len(cases)} cases: {counts}; the slowest check took {slowest:.1f} s; {peak_megabytes()} MB at most")


def paving(seed: int | None = None) -> None:
    """random sparse paving matroids on 11 to 16 elements"""
    cases = planting.load("paving") if seed is None else sparse_paving.fresh(seed)
    _report(cases, sparse_paving.matroid)


def symmetric(seed: int | None = None) -> None:
    """sparse paving matroids on 12 to 16 elements, whose non-bases are one orbit of a group"""
    _report(planting.load("symmetric") if seed is None else symmetric_paving.fresh(seed), sparse_paving.matroid)


def petersen() -> None:
    """the truncation of the Petersen graph's matroid to rank 5, as an excluded minor"""
    M = sparse_paving.matroid(planting.load("petersen")[0])
    (verdict, proof), spent = timed(M.is_gammoid_excluded_minor, certificate=True)
    holds, checking = timed(proof.verify, M)
    expect(verdict and holds, "it is an excluded minor, and the proof verifies")
    print(f"{spent:.1f} s to decide, and {checking:.1f} s to verify")


def hyperplanes() -> None:
    """paving matroids on 20 to 30 elements, with a few hyperplanes of up to two elements more than their rank"""

    def build(case: dict[str, Any]) -> Any:
        closures = {case["r"] - 1: case["hyperplanes"], case["r"]: [range(case["n"])]}
        return CircuitClosuresMatroid(groundset=range(case["n"]), circuit_closures=closures)

    _report(planting.load("hyperplanes"), build)


def layered(seed: int | None = None) -> None:
    """gammoids of digraphs with hidden layers, on 20 to 40 elements, given as matrices"""
    _report(planting.load("layered") if seed is None else layers.fresh(seed), families.hidden_digraph, known=True)
