"""
Find a short argument that two disjoint bases have no (strong) exchange ordering.

``_proofs/format.py`` states the two facts, (Span) and (Pairs), on which it rests. Sets are bit masks here.
"""

from collections.abc import Sequence

from sage_gammoid._base import tick
from sage_gammoid._matroids import Oracle, members
from sage_gammoid._matroids.router import Router
from sage_gammoid._proofs import DependentSet, ExchangeArgument, ExchangeCase, Partners, TooFewPairs, TooFewPartners

Dependent = tuple[int, int]  # a set and its rank
Pairs = tuple[int, ...]  # each of two elements

# Work is counted in matchings and their possible pairs, in units of about two microseconds each.
_WORK_TO_FIND = 2_000_000
_WORK_TO_SHORTEN = 50_000
_FEW_SETS = 30
_DEEPEST = 100  # so that JSON can hold the tree


class _GaveUp(Exception):
    """The search has used up its work."""


class _Ordering(Exception):
    """These pairs obey all the sets that the search was given."""

    def __init__(self, pairs: Pairs) -> None:
        self.pairs = pairs


def argue(first: int, second: int, sets: Sequence[Dependent], strong: bool) -> ExchangeArgument | None:
    """
    Return an argument, or ``None`` if that takes too much work or the bases have an ordering after all.

    The ``sets`` must decide which of the subsets of the two bases are bases, as the closures of the circuits do.
    """
    spanned = [(Z, rank) for Z, rank in sets if rank in ((Z & first).bit_count(), (Z & second).bit_count())]
    usable = sorted(sets if strong else spanned, key=lambda claim: (claim[0].bit_count(), claim))
    named = usable if len(usable) <= _FEW_SETS else spanned
    search = _Search(first, second, strong, _WORK_TO_FIND)

    # Name more sets, until they leave no bijection.
    while True:
        try:
            best = search.run(named)
            break
        except _Ordering as found:
            broken = [(Z, rank) for Z, rank in usable if _pairs_inside(Z, found.pairs) < Z.bit_count() - rank]
            if not broken:
                return None
            named = [*named, broken[0]]
        except _GaveUp:
            return None

    # Leave out each set that does not pay for itself.
    search.work_left = _WORK_TO_SHORTEN
    for dropped in named[::-1]:
        fewer = [claim for claim in named if claim != dropped]
        try:
            other = search.run(fewer)
        except _Ordering:
            continue
        except _GaveUp:
            break
        if len(other.sets) + _size(other.tree) <= len(best.sets) + _size(best.tree):
            best, named = other, fewer
    return best


def _pairs_inside(Z: int, pairs: Pairs) -> int:
    return sum(not pair & ~Z for pair in pairs)


def _size(node: ExchangeCase) -> int:
    """Count the nodes of a tree."""
    return 1 + sum(_size(case) for _, case in node.cases) if isinstance(node, Partners) else 1


class _Search:
    """Tries out partners, depth first, until a matching shows that too few partners or too few pairs are left."""

    def __init__(self, first: int, second: int, strong: bool, work: int) -> None:
        self.first, self.second, self.strong, self.work_left = first, second, strong, work

    def run(self, sets: Sequence[Dependent]) -> ExchangeArgument:
        """Return the argument from just these sets, or raise `_Ordering`."""
        self.sets = sets
        self.possible = dict.fromkeys(members(self.first), self.second)
        self.possible.update(dict.fromkeys(members(self.second), self.first))
        self.counted = []  # the sets about which (Pairs) says more than (Span)
        for i, (Z, rank) in enumerate(sets):
            spanning = [side for side in (self.first, self.second) if (Z & side).bit_count() == rank]
            for side in spanning:
                for e in members(Z & ~side | side & ~Z):
                    self.possible[e] &= Z if Z >> e & 1 else ~Z
            if self.strong and not spanning:
                self.counted.append(i)
        self.kind = {e: tuple(Z >> e & 1 for Z, _ in sets) for e in self.possible}
        everything = self.first | self.second
        tree = self._ending((), everything) or self._cases((), everything)
        return ExchangeArgument([DependentSet(members(Z), rank) for Z, rank in sets], tree)

    def _cases(self, pairs: Pairs, unpaired: int) -> Partners:
        """Split by the partners of the element that leaves the fewest cases open, and then the fewest in all."""
        if not unpaired:
            raise _Ordering(pairs)
        if len(pairs) >= _DEEPEST:
            raise _GaveUp
        trials = []
        for e in self._one_of_each_kind(unpaired):
            partners = self._one_of_each_kind(self.possible[e] & unpaired)
            endings = {f: self._ending((*pairs, 1 << e | 1 << f), unpaired ^ 1 << e ^ 1 << f) for f in partners}
            # An element that lies in many sets is more likely to matter.
            trials.append(((list(endings.values()).count(None), len(endings), -sum(self.kind[e])), e, endings))
        _, e, endings = min(trials, key=lambda trial: trial[0])
        cases = [
            (f, ending or self._cases((*pairs, 1 << e | 1 << f), unpaired ^ 1 << e ^ 1 << f))
            for f, ending in endings.items()
        ]
        return Partners(e, cases)

    def _one_of_each_kind(self, elements: int) -> list[int]:
        found: dict[tuple, int] = {}
        for e in members(elements):
            found.setdefault((self.first >> e & 1, self.kind[e]), e)
        return list(found.values())

    def _ending(self, pairs: Pairs, unpaired: int) -> TooFewPartners | TooFewPairs | None:
        """Return a reason why the pairs cannot be completed, if a matching shows one."""
        if self._matcher(unpaired, self.first).rank(unpaired & self.first) < (unpaired & self.first).bit_count():
            # By Hall's theorem, a circuit of the transversal matroid on either side has too few partners.
            n, sides = unpaired.bit_length(), (self.first, self.second)
            stuck = [Oracle(n, self._matcher(unpaired, side).rank, ()).circuit_in(unpaired & side) for side in sides]
            return TooFewPartners(members(min(stuck, key=int.bit_count)))
        for i in self.counted:
            Z, rank = self.sets[i]
            if (missing := Z.bit_count() - rank - _pairs_inside(Z, pairs)) > 0:
                paths = self._matcher(unpaired & Z, self.first)
                if len(matched := paths.route(members(unpaired & Z & self.first))) < missing:
                    # By König's theorem, one end of each pair of the matching makes a cover.
                    closure = paths.closure()
                    cover = [f if f in closure else e for e, f in map(paths.path, matched)]
                    return TooFewPairs(i, sorted(cover))
        return None

    def _matcher(self, within: int, side: int) -> Router:
        """Draw an arc from each element on one side to each of its possible partners, which are the targets."""
        tick()
        arcs = [(e, f) for e in members(within & side) for f in members(self.possible[e] & within)]
        self.work_left -= 1 + len(arcs) // 8
        if self.work_left < 0:
            raise _GaveUp
        return Router(within.bit_length(), arcs, members(within & ~side))
