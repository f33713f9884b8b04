"""What one call of ``is_gammoid`` carries with it: its tableau, its searches and its options."""

import threading
from collections.abc import Hashable
from typing import Any

from sage_gammoid._base.clock import say
from sage_gammoid._base.limits import CACHE_BYTES, MOST_PAUSED_SEARCHES
from sage_gammoid._base.progress import stage
from sage_gammoid._proofs import Digraph

from .findings import Findings
from .goals import EXCLUDED, GAMMOIDS, Evidence, Goal, Key

_BYTES_OF_AN_ENTRY = 2000  # beside its key


class _Cache(threading.local):
    """The verdicts of calls that bring no tableau. No answer depends on it, so it starts afresh when it is full."""

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self.findings, self.size = Findings(), 0


cache = _Cache()


class Run:
    """
    One call. It reads and adds to the ``findings``, or else to the cache. A ``brief`` one leaves out the long
    attempts of the route, and so takes about a second at most.

    A search that is under way belongs to the run alone. It is taken out of the tableau by `resume`, and only `pause`
    puts it back. So a search that Ctrl-C has struck in the middle of a change is never seen again.
    """

    def __init__(self, findings: Findings | None = None, verbose: int = 0, workers: Any = None, brief: bool = False):
        if cache.size > CACHE_BYTES:
            cache.clear()
        self.is_shown = findings is not None  # whether anybody sees the tableau or the steps
        self.findings = cache.findings if findings is None else findings
        self.verbose, self.workers, self.is_brief = verbose, workers, brief
        self.goals: dict[Key, Goal] = {}  # the small matroids met so far
        self.searches: dict[Hashable, dict[str, Any]] = {}  # for each open matroid, by name

    def meet(self, goal: Goal) -> Goal:
        """Remember a matroid's name and labels, unless an isomorphic one came first."""
        self.goals.setdefault(goal.key, goal)
        return goal

    def learn(self, goal: Goal, proof: Evidence) -> None:
        """Put a verdict into the tableau."""
        cache.size += 0 if self.is_shown else _BYTES_OF_AN_ENTRY + len(goal.key)
        self.findings.add_verdict(goal, proof)
        self.say(f"  finds {goal.name} → {GAMMOIDS if isinstance(proof, Digraph) else EXCLUDED}")

    def resume(self, key: Hashable) -> dict[str, Any]:
        """Return the searches on a matroid, which an earlier call may have begun."""
        return self.searches.setdefault(key, self.findings.paused.pop(key, {}))

    def pause(self) -> Findings:
        """Return the tableau, with the searches of this run in it. Of the cache, give only what this run has met."""
        findings = self.findings if self.is_shown else Findings()
        for goal in () if self.is_shown else self.goals.values():
            if (proof := self.findings.verdict(goal.key)) is not None:
                findings.add_verdict(goal, proof)
        for stale in list(findings.paused)[:-MOST_PAUSED_SEARCHES]:
            findings.paused.pop(stale, None)
        findings.paused.update({key: searches for key, searches in self.searches.items() if searches})
        return findings

    def step(self, name: str, advice: str = "") -> stage:
        """Name a step as it starts, in print if that was asked for, and on the progress bar."""
        self.say(name)
        return stage(name, advice=advice)

    def say(self, line: str) -> None:
        if self.verbose:
            say(line)
