"""
The proofs, with one type for each kind. ``doc/checker.rst`` describes their JSON.

A proof is only data: the search makes it, and the checkers test it. Its shape is checked once, by `parse`, when
it comes from outside.
"""

# ruff: noqa: F401

from .base import Record, dump, parse
from .exchanges import DependentSet, ExchangeArgument, ExchangeCase, Partners, TooFewPairs, TooFewPartners
from .gammoids import (
    Cofree,
    Construction,
    ConstructionStep,
    Digraph,
    Dual,
    Free,
    GammoidProof,
    HeldDigraph,
    Minor,
    Part,
    Summand,
    Union,
)
from .learnt import Fact, Learnt
from .minimality import Minimality
from .obstructions import NegativeAlpha, NonGammoidMinor, NoStrongExchange, Reason
from .outlines import Node, Outline, Row
from .refutations import Implication, Intersection, MeetBound, Refutation, Split, Sum, UnionRow
from .witnesses import AlphaFlat, NegativeSet, TransversalSets, UnorderablePair

Proof = GammoidProof | NonGammoidMinor  # of either verdict
