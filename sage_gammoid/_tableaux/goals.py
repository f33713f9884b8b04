"""What a tableau speaks of: isomorphism classes of matroids, each in a canonical labelling, and claims about them."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Final, NamedTuple

from sage_gammoid._matroids import Table, assemble, canonical_order, restrict
from sage_gammoid._proofs import Digraph, Dual, NegativeSet, NonGammoidMinor
from sage_gammoid._theorems.minors import dualise, lift

Key = bytes
Evidence = Digraph | NonGammoidMinor  # the proof of a verdict, as a tableau holds it

GAMMOIDS: Final = "gammoids"
INTERMEDIATES: Final = "intermediates"
EXCLUDED: Final = "excluded"
FAMILIES = GAMMOIDS, INTERMEDIATES, EXCLUDED
LINK = "equivalence"

Entry = Digraph | NegativeSet | NonGammoidMinor  # the proof for a member of each family
Claim = tuple  # (family, key), or (LINK, first, last) with first < last


class Reduction(NamedTuple):
    """
    The reason why two matroids are both gammoids or both not: ``small`` is the dual or a deflate of ``large``.

    Element i of ``small`` is ``elements[i]`` of ``large``. For a deflate, the rest of ``elements`` is the order in
    which it is extended to ``large``.
    """

    large: Key
    small: Key
    elements: tuple[int, ...]
    dual: bool


Chain = tuple[Reduction, ...]  # from one matroid to another; each reduction may be taken in either direction


def encode(table: Table) -> Key:
    """Return the size, the rank and the bases. Equal keys are equal matroids, however they were labelled."""
    return bytes((table.n, table.r)) + table.bases_bits()


def decode(key: Key) -> Table:
    """Return the rank table of a key."""
    return Table.from_bases(key[0], key[1], key[2:])


def canonical_key(table: Table) -> Key:
    """Return the key that all isomorphic matroids share."""
    return encode(table.minor(0, canonical_order(table)))


def inverse(order: Sequence[int]) -> list[int]:
    """Return the inverse of a permutation."""
    return sorted(range(len(order)), key=order.__getitem__)


def renumbered(proof: Evidence, order: Sequence[int]) -> Evidence:
    """Turn a digraph or an obstruction into one for the matroid whose element i was element ``order[i]``."""
    return restrict(proof, order) if isinstance(proof, Digraph) else lift(proof, inverse(order))


def dual_evidence(proof: Evidence, size: int) -> Evidence:
    """Turn a digraph or an obstruction into one for the dual."""
    return assemble(Dual(proof), size) if isinstance(proof, Digraph) else dualise(proof, size)


class Goal:
    """
    A matroid in its canonical labelling, which all proofs in a tableau use.

    Element ``i`` was element ``order[i]`` of the table that it was made from, and has the label ``labels[i]``.

    EXAMPLES::

        >>> from sage_gammoid._matroids.from_sage.tables import read
        >>> goal = Goal(*read(matroids.Wheel(3)))
        >>> print(goal.dual())
        G* (6 elements, rank 3)
        >>> goal.dual().key == goal.key, len({minor.key for minor, _, _ in goal.minors()})
        (True, 2)
    """

    __slots__ = ("key", "labels", "name", "order", "table")

    def __init__(self, table: Table, labels: Sequence[Hashable] | None = None, name: str = "G") -> None:
        self.order = canonical_order(table)
        self.table = table.minor(0, self.order)
        self.key = encode(self.table)
        self.labels = tuple(self.order if labels is None else [labels[e] for e in self.order])
        self.name = name

    @classmethod
    def of(cls, key: Key, labels: Sequence[Hashable] | None = None, name: str = "G") -> "Goal":
        """Return the goal with this key, which is already canonical."""
        self = cls.__new__(cls)
        self.key, self.table, self.order, self.name = key, decode(key), list(range(key[0])), name
        self.labels = tuple(self.order if labels is None else labels)
        return self

    def __str__(self) -> str:
        return f"{self.name} ({self.table.n} elements, rank {self.table.r})"

    def dual(self) -> "Goal":
        """Return the dual, in its own canonical labelling."""
        return Goal(self.table.dual(), self.labels, self.name[:-1] if self.name.endswith("*") else self.name + "*")

    def minors(self) -> Iterator[tuple["Goal", list[int], int]]:
        """Yield each minor on one element fewer, with our element for each of its own, and what it contracts."""
        for contract, sign in enumerate("\\/"):
            for e, minor, elements in one_element_minors(self.table, bool(contract)):
                minor.labels, minor.name = tuple(self.labels[f] for f in elements), f"{self.name}{sign}{self.labels[e]}"
                yield minor, elements, contract << e

    def carry_back(self, proof: Evidence) -> Evidence:
        """Turn a digraph or an obstruction into one for the original table."""
        return renumbered(proof, inverse(self.order))


def one_element_minors(table: Table, contract: bool) -> Iterator[tuple[int, Goal, list[int]]]:
    """
    Delete each element but the coloops, or contract each but the loops.

    Yield the element, the minor, and our element for each of the minor's.
    """
    for e in range(table.n):
        kept = [f for f in range(table.n) if f != e]
        if (minor := table.minor(contract << e, kept)).r == table.r - contract:
            goal = Goal(minor)
            yield e, goal, [kept[i] for i in goal.order]
