"""
Grow the gammoids and the excluded minors of one size and rank from the gammoids on one element fewer.

Together they are the matroids whose one-element minors are all gammoids. Each of them, unless it is free, has
deletions of its own rank, and its *parent* is the one of those that comes first in the list of smaller gammoids. So
each class has one parent, whichever worker meets it, and the workers need not compare notes.

Where the rank is half the size, a matroid and its dual are in the same list, and they have one verdict. The lists may
then be *paired*. The parent of a dual pair is the first deletion of either, and only one of the two is grown.

EXAMPLES:

All matroids on 5 elements are gammoids. Their children of rank 3 are 37 gammoids and M(K4)::

    >>> from sage_gammoid._tableaux.storage.batches import database
    >>> parents = list(database(5, 3))
    >>> batch = grow(range(len(parents)), None, False, Smaller.paired(parents, []))
    >>> len(batch.made), batch.flags.count(Flag.EXCLUDED_MINOR)
    (38, 1)
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from math import comb
from typing import NamedTuple

from sage_gammoid._base import tick
from sage_gammoid._matroids import Table, automorphisms
from sage_gammoid._proofs.rules.compiled import Lemmas
from sage_gammoid._proofs.rules.digraphs import check_digraph
from sage_gammoid._proofs.views import holds, listed
from sage_gammoid._proofs.views.kernels import dual_ranks
from sage_gammoid._tableaux.goals import Key, canonical_key, decode, encode, one_element_minors
from sage_gammoid._tableaux.storage.batches import Batch, Flag
from sage_gammoid._theorems.rank_program.compiled import MOST_FLATS_IN_A_TABLE, SmallProgram
from sage_gammoid._theorems.rank_program.small import proper_closures
from sage_gammoid._theorems.rank_program.solutions import digraph_of

from .batches import Examiner, dual_flags, strictness
from .growth import Allowed, Extender, ranks_of

_WORK = 300_000_000  # for each side of a child, in nanoseconds
_SHORT_TIMEOUT = 1  # seconds, which are more than the work on both sides


class Smaller(NamedTuple):
    """The matroids on one element fewer that may be gammoids. Each field joins their keys, to travel quickly."""

    deletions: bytes  # those of the same rank, which are the parents, in their order
    contractions: bytes  # those of one rank less
    undecided: bytes  # those of either kind that are not known to be gammoids
    is_paired: bool = False  # whether the contractions are the duals of the parents, in the same order

    @staticmethod
    def paired(parents: list[Key], undecided: list[Key]) -> "Smaller":
        """Return the lists for a rank that is half the size, from the parents and those of them that are undecided."""
        return Smaller(b"".join(parents), b"".join(duals(parents)), b"".join(undecided + duals(undecided)), True)


def duals(keys: Iterable[Key]) -> list[Key]:
    return [encode(decode(key).dual()) for key in keys]


def in_order_of_parents(keys: Iterable[Key]) -> list[Key]:
    """
    Sort matroids by their number of bases.

    Any order would do. This one gives a matroid its most special deletion for a parent, and such a parent has few
    extensions and few automorphisms.
    """
    return sorted(keys, key=lambda key: int.from_bytes(key[2:], "little").bit_count())


def _split(joined: bytes) -> Iterator[Key]:
    start = 0
    while start < len(joined):
        end = start + 2 + (comb(joined[start], joined[start + 1]) + 7) // 8
        yield joined[start:end]
        start = end


class _List:
    """A list of matroids of one size and rank, indexed by their deletions."""

    def __init__(self, joined: bytes) -> None:
        self.keys = list(_split(joined))
        self.position = {canonical_key(decode(key)): position for position, key in enumerate(self.keys)}
        self._allowed: dict[Key, Allowed] = {}
        self._over: dict[Key, list[tuple[int, bytes, int]]] = defaultdict(list)
        for position, key in enumerate(self.keys):
            tick()
            for e, deletion, elements in one_element_minors(decode(key), contract=False):
                self._over[deletion.key].append((position, bytes(elements), e))

    def extensions_of(self, deletion: Key) -> Allowed:
        """Return all the labelled extensions of this canonical matroid that are in the list."""
        if deletion not in self._allowed:
            table = decode(deletion)
            members = ((at, decode(self.keys[at]), elements, e) for at, elements, e in self._over[deletion])
            self._allowed[deletion] = Allowed(table, automorphisms(table)[1], members)
        return self._allowed[deletion]


class Nursery:
    """The lists of smaller gammoids, made ready to tell the extensions of each parent."""

    def __init__(self, smaller: Smaller) -> None:
        self._deletions, self._contractions = _List(smaller.deletions), _List(smaller.contractions)
        self.parents, self.is_paired = self._deletions.keys, smaller.is_paired
        position = self._contractions.position
        self._position_of = lambda table: position.get(canonical_key(table), -1)
        undecided = {canonical_key(decode(key)) for key in _split(smaller.undecided)}
        self.gammoids = (self._deletions.position.keys() | position.keys()) - undecided

    def extensions(self, parent: Table, start: int = 0) -> Extender:
        """
        Yield the extensions whose one-element minors are all listed, with no deletion before the position ``start``.

        One comes from each orbit of the automorphisms of the parent, with the size of that orbit. If the lists are
        paired, then no contraction comes before ``start`` either.
        """
        dual_start = start if self.is_paired else -1
        extender = Extender(parent, automorphisms(parent)[1], self._position_of, dual_start)
        # A coloop of the parent stays one, or is in series with the new element. Deleting it then gives the same as
        # contracting it, or else swapping the two is an automorphism. Likewise contracting a loop is deleting it.
        for _, minor, elements in one_element_minors(parent, contract=False):
            extender.demand(self._deletions.extensions_of(minor.key), elements, 0, start)
        for e, minor, elements in one_element_minors(parent, contract=True):
            extender.demand(self._contractions.extensions_of(minor.key), elements, 1 << e, dual_start)
        return extender

    def children(self, position: int) -> Iterator[tuple[Table, bool]]:
        """
        Yield one matroid of each class, or of each dual pair, that has the parent at this position.

        Each comes with whether it also stands for its dual, which is then of another class.
        """
        extender, seen = self.extensions(decode(self.parents[position]), position), set()
        for child, _ in extender:
            # Another orbit can be isomorphic to this one or to its dual, but only if another minor is the parent too.
            if not extender.is_tied:
                yield child, self.is_paired
            elif (key := canonical_key(child)) not in seen:
                keys = {key, canonical_key(child.dual())} if self.is_paired else {key}
                seen |= keys
                yield child, len(keys) == 2


class Siblings:
    """
    Decides the children of one parent together, where their proofs are checked but not kept.

    They differ in a few hyperplanes, so the refutation of one often serves for many. The checker keeps each refutation
    as a lemma, with the facts that it rests on, and most children meet all the facts of an earlier lemma.
    """

    def __init__(self, size: int) -> None:
        self._lemmas = Lemmas(size), Lemmas(size)

    def flags(self, table: Table) -> int | None:
        """Return the flags of a gammoid or an excluded minor, by a proof that has been checked, or else ``None``."""
        ranks = ranks_of(table)
        if self._lemmas[0].cover(ranks) or self._lemmas[1].cover(dual_ranks(ranks)):
            return Flag.EXCLUDED_MINOR
        tick()
        sides = [(proper_closures(side), side, lemmas) for side, lemmas in zip((table, table.dual()), self._lemmas)]
        for flats, side, lemmas in sorted(sides, key=lambda side: len(side[0])):  # One is often far easier.
            if len(flats) <= MOST_FLATS_IN_A_TABLE:
                program, ranks = SmallProgram(side, flats), ranks_of(side)
                solvable = program.run(_WORK)
                if solvable and holds(check_digraph, digraph_of(side, program.solution()), listed.TableView(ranks)):
                    return Flag.GAMMOID | strictness(table)
                if solvable is False and lemmas.prove(ranks, flats, program.leaves):
                    return Flag.EXCLUDED_MINOR
        return None


nursery_for = lru_cache(maxsize=1)(Nursery)  # a worker gets the same lists with every batch


def grow(positions: range, timeout: float | None, keep: bool, smaller: Smaller, only_count: bool = False) -> Batch:
    """
    Return the gammoids, excluded minors and undecided matroids that have the parents at these positions.

    The excluded minors are listed too, unless we ``only_count`` them.
    """
    nursery = nursery_for(smaller)
    examiner = Examiner(timeout, keep, nursery.gammoids)
    # A store needs a proof for each child, an undecided minor needs a closer look, and siblings have no deadline.
    one_by_one = keep or smaller.undecided or (timeout is not None and timeout < _SHORT_TIMEOUT)
    members, counted = [], 0
    for position in positions:
        size, rank = nursery.parents[position][:2]
        siblings = None if one_by_one or rank <= 3 else Siblings(size + 1)  # α settles rank 3
        for table, has_twin in nursery.children(position):
            found = (siblings and siblings.flags(table)) or examiner.flags(table, grown=True)
            if only_count and found == Flag.EXCLUDED_MINOR:
                counted += 1 + has_twin
            elif found & (Flag.KEPT | Flag.EXCLUDED_MINOR):  # an undecided minor lets in others
                members.append((found, encode(table)))
                if has_twin:
                    members.append((dual_flags(found), encode(table.dual())))
    flags, keys = bytes(found for found, _ in members), [key for _, key in members]
    return Batch(flags, keys, {Flag.EXCLUDED_MINOR: counted}, examiner.entries())
