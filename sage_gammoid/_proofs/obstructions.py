"""Proofs that a matroid is not a gammoid. They name elements by their positions."""

from .base import Record, Tagged
from .exchanges import ExchangeArgument
from .learnt import Learnt
from .outlines import Outline
from .refutations import Refutation


class NegativeAlpha(Tagged, frozen=True, tag="negative alpha"):
    """The matroid is simple and has rank 3, and its ``lines`` with more than two points make α negative."""

    lines: list[list[int]]


class NoStrongExchange(Tagged, frozen=True, tag="no strong exchange"):
    """No bijection between these two bases lets every subset be exchanged. Without an argument, all are tried."""

    bases: tuple[list[int], list[int]]
    argument: ExchangeArgument | None = None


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
