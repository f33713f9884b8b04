"""Proofs for the paper's separate tests. They name elements by their positions."""

from .base import Record
from .exchanges import ExchangeArgument


class TransversalSets(Record, frozen=True):
    """The independent sets are the partial transversals of these sets."""

    sets: list[list[int]]


class AlphaFlat(Record, frozen=True):
    """A flat, with its rank and the ``value`` of Mason's α on it."""

    elements: list[int]
    rank: int
    value: int


class NegativeSet(Record, frozen=True):
    """
    Mason's α has this negative ``value`` on ``subset``, in the matroid or in its dual.

    ``rank`` is that of the subset, and ``flats`` are all the flats properly inside it on which α is not zero, in order
    of rank. Proofs of format version 1 have neither.
    """

    subset: list[int]
    value: int
    dual: bool
    rank: int | None = None
    flats: list[AlphaFlat] | None = None

    def __post_init__(self) -> None:
        if (self.rank is None) != (self.flats is None):
            raise ValueError("the rank of the subset and the flats inside it go together")


class UnorderablePair(Record, frozen=True):
    """No bijection between the two bases lets each element be exchanged, or each subset if ``strong``."""

    bases: tuple[list[int], list[int]]
    strong: bool
    argument: ExchangeArgument | None = None
