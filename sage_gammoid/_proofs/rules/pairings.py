"""
Work through an `ExchangeArgument` from its own numbers, in time that is proportional to its length and to the rank.

Nothing here looks at a matroid. The checker tests the numbers first, and a written proof prints what comes out.
"""

from collections.abc import Iterator
from typing import NamedTuple

from sage_gammoid._base import tick
from sage_gammoid._proofs import ExchangeArgument, ExchangeCase, Partners, TooFewPairs, TooFewPartners
from sage_gammoid._proofs.views import mask_of, members, require


class Span(NamedTuple):
    """A use of (Span): the set at position ``set`` is spanned by its part in one basis, which is ``spanning``."""

    set: int
    spanning: list[int]
    others: list[int]  # each of which has its partner among the spanning ones


class Stage(NamedTuple):
    """A node of the tree, with the ``pairs`` that are assumed there, and the elements still ``unpaired`` as a mask."""

    pairs: tuple[tuple[int, int], ...]
    unpaired: int
    node: ExchangeCase


class Pairings:
    """
    The bijections that an argument leaves possible. Its sets must lie in the difference of the bases.

    ``sides`` has the elements of each basis that the other lacks, and ``sets`` the dependent sets, all as bit masks.
    """

    def __init__(self, bases: tuple[list[int], list[int]], argument: ExchangeArgument) -> None:
        first, second = map(mask_of, bases)
        self.argument, self.sides = argument, (first & ~second, second & ~first)
        self.sets = [mask_of(Z.elements) for Z in argument.sets]
        self.spans: list[Span] = []
        self._possible = {e: self.sides[1 - k] for k in (0, 1) for e in members(self.sides[k])}
        self._sets_with = dict.fromkeys(self._possible, 0)
        for i, Z in enumerate(self.sets):
            tick()
            for e in argument.sets[i].elements:
                self._sets_with[e] |= 1 << i
            for side in self.sides:
                if (Z & side).bit_count() == argument.sets[i].rank:
                    self.spans.append(Span(i, members(Z & side), members(Z & ~side)))
                    for e in members(Z & ~side):
                        self._possible[e] &= Z
                    for e in members(side & ~Z):
                        self._possible[e] &= ~Z

    def partners(self, e: int, unpaired: int = -1) -> list[int]:
        """Return the partners that (Span) leaves for an element, among the unpaired ones."""
        return members(self._possible[e] & unpaired)

    def alike(self, e: int, f: int) -> bool:
        """Tell whether two elements of one basis lie in the same sets, so that the argument cannot tell them apart."""
        return self._sets_with[e] == self._sets_with[f]

    def stages(self) -> Iterator[Stage]:
        """Yield the nodes of the tree, each before its cases. Raise `Invalid` at one that does not hold."""
        pending = [Stage((), self.sides[0] | self.sides[1], self.argument.tree)]
        while pending:
            tick()
            pairs, unpaired, node = stage = pending.pop()
            if isinstance(node, TooFewPartners):
                self._check_partners(node, unpaired)
            elif isinstance(node, TooFewPairs):
                self._check_pairs(node, stage)
            else:
                self._check_cases(node, unpaired)
                for f, case in reversed(node.cases):
                    pending.append(Stage((*pairs, (node.element, f)), unpaired ^ 1 << node.element ^ 1 << f, case))
            yield stage

    def _unpaired(self, elements: list[int], unpaired: int) -> int:
        is_waiting = all(e in self._possible and unpaired >> e & 1 for e in elements)
        require(is_waiting and len(set(elements)) == len(elements), "a case names a wrong element, or one twice")
        return mask_of(elements)

    def _check_partners(self, node: TooFewPartners, unpaired: int) -> None:
        chosen, reached = self._unpaired(node.elements, unpaired), 0
        for e in node.elements:
            reached |= self._possible[e] & unpaired
        is_stuck = not all(chosen & side for side in self.sides) and reached.bit_count() < len(node.elements)
        require(is_stuck, f"the elements {node.elements} are not elements of one basis with too few partners")

    def _check_pairs(self, node: TooFewPairs, stage: Stage) -> None:
        require(0 <= node.set < len(self.sets), "a case names a dependent set that is not listed")
        Z, cover = self.sets[node.set], self._unpaired(node.cover, stage.unpaired)
        rest = Z & stage.unpaired & ~cover
        is_cover = not cover & ~Z and not any(self._possible[e] & rest for e in members(rest))
        require(is_cover, f"the elements {node.cover} do not cover the possible pairs in set {node.set}")
        most = len(node.cover) + sum((Z >> e) & (Z >> f) & 1 for e, f in stage.pairs)
        require(most < Z.bit_count() - self.argument.sets[node.set].rank, f"set {node.set} may hold enough pairs")

    def _check_cases(self, node: Partners, unpaired: int) -> None:
        self._unpaired([e := node.element], unpaired)
        listed = self._unpaired([f for f, _ in node.cases], unpaired)
        require(not listed & ~self._possible[e], f"a case gives element {e} a partner that it cannot have")
        kinds, needed = ({self._sets_with[f] for f in some} for some in (members(listed), self.partners(e, unpaired)))
        require(needed <= kinds, f"the cases miss a partner of element {e}")
