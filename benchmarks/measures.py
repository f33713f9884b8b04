"""Clocks and gauges."""

import resource
import sys
from collections.abc import Callable
from time import perf_counter
from typing import Any


def timed(function: Callable, *arguments: Any, **options: Any) -> tuple[Any, float]:
    start = perf_counter()
    return function(*arguments, **options), perf_counter() - start


def peak_megabytes(who: int = resource.RUSAGE_SELF) -> int:
    return resource.getrusage(who).ru_maxrss >> (20 if sys.platform == "darwin" else 10)


def cpu_seconds(who: int) -> float:
    return sum(resource.getrusage(who)[:2])


def expect(condition: bool, claim: str) -> None:
    """A figure for a wrong answer is worth nothing."""
    if not condition:
        sys.exit(f"FAILED: {claim}")
