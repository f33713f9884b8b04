"""Proofs that a matroid is not a gammoid, not strict, or not base-orderable. They name elements by their positions."""

from msgspec import field

from .base import Record, Tagged
from .exchanges import ExchangeArgument
from .learnt import Learnt
from .refutations import Refutation


class NegativeAlpha(Tagged, frozen=True, tag="negative alpha"):
    """The matroid is simple and has rank 3, and its ``lines`` with more than two points make α negative."""

    lines: list[list[int]]


class NoStrongExchange(Tagged, frozen=True, tag="no strong exchange"):
    """No bijection between these two bases lets every subset be exchanged. Without an argument, all are tried."""

    bases: tuple[list[int], list[int]]
    argument: ExchangeArgument | None = None


class Row(Record, frozen=True):
    """A multiple of the (Hall) row of the family that these types generate."""

    types: list[int]
    multiplier: int


class Node(Record, frozen=True):
    """
    A node in the tree of cases of an `Outline`.

    A leaf has only ``rows``, which add up to a contradiction. An inner node has the other four fields: the ρ of its
    ``type`` is ``at_most`` the ``bound``, or ``above`` it.
    """

    rows: list[Row] | None = None
    type: int | None = None
    bound: int | None = None
    at_most: "Node | None" = field(default=None, name="at most")
    above: "Node | None" = None

    def __post_init__(self) -> None:
        if any((part is None) == (self.rows is None) for part in (self.type, self.bound, self.at_most, self.above)):
            raise ValueError("a node needs either rows, or a type, a bound and two children")
        if self.rows:  # The search can round a multiplier to 0, and no text should mention such a row.
            self.rows[:] = [row for row in self.rows if row.multiplier]

    def split(self) -> tuple[int, int, "Node", "Node"]:
        """Return the type, the bound and the two children of an inner node."""
        assert self.type is not None and self.bound is not None and self.at_most and self.above
        return self.type, self.bound, self.at_most, self.above


class Outline(Tagged, frozen=True, tag="rank program"):
    """
    The rank program on these ``flats`` has no integer solution. Each type is a list of positions in ``flats``.

    An outline is quick to write and short to store, but it lacks the reasons for its steps. No rule reads it. It is
    first completed to a `Refutation`, by code that need not be trusted.
    """

    flats: list[list[int]]
    ranks: list[int]
    types: list[list[int]]
    tree: Node


Reason = NegativeAlpha | NoStrongExchange | Refutation | Learnt | Outline


class NonGammoidMinor(Record, frozen=True):
    """
    The minor on ``elements`` after contracting ``contract``, or its dual, is not a gammoid.

    The ``reason`` names the elements of the minor by their positions in ``elements``.
    """

    contract: list[int]
    elements: list[int]
    dual: bool
    reason: Reason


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
