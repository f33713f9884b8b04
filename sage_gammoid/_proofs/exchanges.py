"""
An argument that two bases B1 and B2 have no exchange ordering, or no strong one.

Such a bijection fixes the common elements, so those are contracted, and all ranks here are taken after that. The
bijection then splits the other elements into *pairs*, each with one element of B1 and one of B2. Two facts restrict it.

(Span)
    If the part of a set Z in one basis spans Z, then each other element of Z has its partner in Z.
(Pairs)
    If the ordering is strong, then a set Z contains at least |Z| − r(Z) whole pairs.

A pair is *possible* unless (Span) forbids it. A node of the tree assumes the pairs on the way to it, and speaks only of
the elements that are still unpaired.
"""

from .base import Record, Tagged


class DependentSet(Record, frozen=True):
    """A set of elements that each lie in just one of the bases. Its ``rank`` is less than its size."""

    elements: list[int]
    rank: int


class TooFewPartners(Tagged, frozen=True, tag="too few partners"):
    """These unpaired ``elements`` of one basis have, all together, fewer possible partners than there are of them."""

    elements: list[int]


class TooFewPairs(Tagged, frozen=True, tag="too few pairs"):
    """
    The dependent set at position ``set`` cannot hold as many pairs as (Pairs) asks.

    Besides the pairs that the case assumes, each possible pair in it has an element of its subset ``cover``. The
    size of the cover and the number of assumed pairs in the set add up to less than its nullity.
    """

    set: int
    cover: list[int]


class Partners(Tagged, frozen=True, tag="partners"):
    """
    One case for each possible partner of an unpaired ``element``, as pairs of that partner and what follows.

    Partners that lie in the same dependent sets of the argument are alike, and one of them stands for all.
    """

    element: int
    cases: "list[tuple[int, TooFewPartners | TooFewPairs | Partners]]"


ExchangeCase = TooFewPartners | TooFewPairs | Partners


class ExchangeArgument(Record, frozen=True):
    """(Span), on each of the ``sets`` to which it applies, leaves some possible pairs. The ``tree`` rules them out."""

    sets: list[DependentSet]
    tree: ExchangeCase
