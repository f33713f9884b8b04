"""The contents of a tableau: three families and an equivalence, each entry with its own proof."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.public import public
from sage_gammoid._base.undecided import Undecided
from sage_gammoid._proofs import Digraph

from .goals import EXCLUDED, GAMMOIDS, LINK, Chain, Claim, Entry, Evidence, Goal, Key, Reduction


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
            raise TableauFileError(
                "tampered",
                f"the tableau comes from a tampered file: among its {claim[0]}, the proof for a matroid of rank "
                f"{claim[1][1]} on {claim[1][0]} elements is false",
            )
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
