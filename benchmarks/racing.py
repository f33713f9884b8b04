"""One hard matroid at a time, in one process and as a race between two workers."""

from typing import Any

from loky import ProcessPoolExecutor

from sage_gammoid import MatroidTableau

from . import families, planting
from .measures import expect, timed


def _alone(M: Any) -> tuple[bool, Any]:
    return M.is_gammoid(True, tableau=MatroidTableau())


def _raced(M: Any) -> tuple[bool, Any]:
    """The pool is new, so the time includes starting the workers, which import Sage."""
    with ProcessPoolExecutor(2) as pool:
        return M.is_gammoid(True, tableau=MatroidTableau(), executor=pool)


def racing() -> None:
    """the slowest cases that we have made, with no executor and with two workers"""
    print("elements  verdict   alone s  two workers s  gain")
    times = []
    for case in planting.load("slow"):
        M = planting.matroid(case) if case["n"] <= 20 else families.hidden_digraph(case)
        (verdict, _), alone = timed(_alone, M)
        (raced_verdict, proof), raced = timed(_raced, M)
        expect(verdict == raced_verdict and proof.verify(M), "the race gives the same verdict, with a valid proof")
        print(f"{len(M):8}{verdict!s:>9}{alone:10.1f}{raced:15.1f}{alone / raced:6.2f}")
        times.append((alone, raced))
    alone, raced = map(sum, zip(*times))
    print(f"in all: {alone:.0f} s against {raced:.0f} s, a gain of {alone / raced:.2f}")
