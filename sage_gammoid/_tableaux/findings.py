"""
The contents of a tableau: three families and an equivalence, each entry with its own proof.

A `Run` is one call's hold on such contents, which are the user's or else those of a cache.
"""

import threading
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from sage_gammoid._base import CACHE_BYTES, MOST_PAUSED_SEARCHES, PastLimit, Undecided, say, stage
from sage_gammoid._base.public import public
from sage_gammoid._proofs import Digraph

from .goals import EXCLUDED, GAMMOIDS, LINK, Chain, Claim, Entry, Evidence, Goal, Key, Reduction

_BYTES_OF_AN_ENTRY = 2000  # in the cache, beside its key


@public
class TableauFileError(ValueError):
    """
    A tableau file cannot be used.

    Its attribute ``kind`` is ``'truncated'``, ``'foreign'``, ``'tampered'`` or ``'newer'``.
    """

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(kind, message)
        self.kind = kind

    def __str__(self) -> str:
        return self.args[1]


class CheckUnfinished(Undecided, PastLimit):
    """A checker has met a limit. The procedure takes that like any other limit, and a user sees ``Undecided``."""


class Findings:
    """
    Claims about isomorphism classes, each with a proof that refers to no other, so findings join and split freely.

    A proof from a file is checked when `proof` first hands it out.

    Nothing is ever taken out. A claim comes in by one assignment, after the labels and neighbours that it needs, and
    each loop runs over a copy. So a reader sees only whole claims, whatever another thread or Ctrl-C does to a writer.

    EXAMPLES::

        >>> from sage_gammoid._matroids.from_sage.tables import read
        >>> line = Goal(*read(matroids.Uniform(2, 5)))
        >>> findings = Findings().add_dual(line, line.dual())
        >>> [reduction.dual for reduction in findings.path(line.key, line.dual().key)], findings.verdict(line.key)
        ([True], None)
    """

    def __init__(self) -> None:
        self._proofs: dict[Claim, tuple[Any, bool]] = {}  # each with whether it has been checked
        self._neighbours: dict[Key, dict[Key, None]] = {}
        self.labels: dict[Key, tuple[Hashable, ...]] = {}
        # These two only save time, and any part of them may be lost.
        self.done: dict[Key, frozenset[str]] = {}  # the steps that have been run on a matroid still open
        self.paused: dict[Hashable, dict[str, Any]] = {}  # the searches that a deadline cut short; in memory only

    def put(self, claim: Claim, labels: Sequence[tuple], proof: Any, checked: bool = True) -> "Findings":
        """Add a claim, with the labels of its matroids. A checked proof replaces an unchecked one."""
        kind, *keys = claim
        if kind == LINK:
            if keys[0] == keys[1]:
                return self
            claim, proof = (LINK, *sorted(keys)), proof if keys[0] < keys[1] else proof[::-1]
            for key, other in keys, keys[::-1]:
                self._neighbours.setdefault(key, {})[other] = None
        for key, its_labels in zip(keys, labels):
            self.labels.setdefault(key, its_labels)
        if self._proofs.setdefault(claim, (proof, checked))[1] < checked:
            self._proofs[claim] = proof, True
        if kind in (GAMMOIDS, EXCLUDED):
            self.done.pop(keys[0], None)
        return self

    def add(self, family: str, goal: Goal, proof: Entry) -> "Findings":
        """Put a goal into a family. Like the other methods that add something, this returns ``self``."""
        return self.put((family, goal.key), [goal.labels], proof)

    def add_verdict(self, goal: Goal, proof: Evidence) -> "Findings":
        """Put a goal among the gammoids or the excluded matroids."""
        return self.add(GAMMOIDS if isinstance(proof, Digraph) else EXCLUDED, goal, proof)

    def add_link(self, first: Goal, last: Goal, chain: Chain) -> "Findings":
        """Make two goals equivalent."""
        return self.put((LINK, first.key, last.key), [first.labels, last.labels], chain)

    def add_dual(self, goal: Goal, dual: Goal) -> "Findings":
        """Make a goal equivalent to ``goal.dual()``."""
        return self.add_link(goal, dual, (Reduction(goal.key, dual.key, tuple(dual.order), True),))

    def mark_done(self, key: Key, *steps: str) -> None:
        if not self.lists_verdict(key):
            self.done[key] = self.done.get(key, frozenset()).union(steps)

    def join(self, other: "Findings") -> "Findings":
        """Add what ``other`` has."""
        for claim, (proof, checked) in other.entries().items():
            self.put(claim, [other.labels[key] for key in claim[1:]], proof, checked)
        for key, steps in other.done.copy().items():
            self.mark_done(key, *steps)
        return self

    # These check nothing, so no verdict may rest on them.

    def entries(self) -> dict[Claim, tuple[Any, bool]]:
        """Return all claims, each with its proof and whether that has been checked."""
        return self._proofs.copy()

    def members(self, family: str) -> list[Key]:
        return [claim[1] for claim in self.entries() if claim[0] == family]

    def lists_verdict(self, key: Key) -> bool:
        return (GAMMOIDS, key) in self._proofs or (EXCLUDED, key) in self._proofs

    def links(self, key: Key) -> dict[Key, Chain]:
        """Return the matroids that are linked to this one, each with a chain between the two."""
        claims = {other: (LINK, *sorted((key, other))) for other in list(self._neighbours.get(key, ()))}
        return {other: self._proofs[claim][0] for other, claim in claims.items() if claim in self._proofs}

    def goal(self, key: Key, name: str = "G") -> Goal:
        """Return a matroid with the labels under which it first came."""
        return Goal.of(key, self.labels.get(key), name)

    # All that these return has been checked.

    def proof(self, *claim: Any) -> Any:
        """Return the proof of a claim, or ``None`` if it is not listed."""
        proof, checked = self._proofs.get(claim, (None, True))
        if not checked and not self.check(claim, proof):
            what = f"among its {claim[0]}, the proof for a matroid of rank {claim[1][1]} on {claim[1][0]} elements"
            raise TableauFileError("tampered", f"the tableau comes from a tampered file: {what} is false")
        return proof

    def check(self, claim: Claim, proof: Any) -> bool:
        """Tell whether the proof of a claim holds, and if so, note that."""
        from .entry_checks import chain_holds, member_holds  # most runs need no checker

        kind, key, *last = claim
        try:
            holds = chain_holds(key, last[0], proof) if last else member_holds(kind, key, proof)
        except PastLimit as error:
            raise CheckUnfinished(f"a proof in the tableau cannot be checked: {error}") from None
        if holds:
            self._proofs[claim] = proof, True
        return holds

    def verdict(self, key: Key) -> Evidence | None:
        """Return the digraph or the obstruction of a matroid, or ``None`` if it is open."""
        return self.proof(GAMMOIDS, key) or self.proof(EXCLUDED, key)

    def equivalents(self, key: Key, stop_at_verdicts: bool = False) -> Iterator[tuple[Key, Chain]]:
        """Yield the matroid, and then breadth first the others of its class, each with the chain that leads to it."""
        chains: dict[Key, Chain] = {key: ()}
        yield key, ()
        for parent in (queue := [key]):
            for member in (member for member in self.links(parent) if member not in chains):
                link = self.proof(LINK, *sorted((parent, member)))
                chains[member] = chains[parent] + (link if parent < member else link[::-1])
                yield member, chains[member]
                if not (stop_at_verdicts and self.lists_verdict(member)):
                    queue.append(member)

    def path(self, first: Key, last: Key) -> Chain | None:
        """Return a chain from one matroid to another, through any number of links, if they are equivalent."""
        return next((chain for member, chain in self.equivalents(first) if member == last), None)

    def classes(self) -> set[frozenset[Key]]:
        """Return the classes of the equivalence that have more than one member."""
        classes: dict[Key, frozenset[Key]] = {}
        for key in (key for key in self.members(LINK) if key not in classes):
            members = frozenset(dict(self.equivalents(key)))
            classes.update(dict.fromkeys(members, members))
        return set(classes.values())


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
