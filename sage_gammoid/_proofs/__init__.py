"""
The proofs, with one type for each kind. ``doc/certificates.rst`` describes their JSON.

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
    TransversalSets,
    Union,
)
from .learnt import Fact, Learnt
from .minimality import Minimality
from .obstructions import (
    AlphaFlat,
    NegativeAlpha,
    NegativeSet,
    Node,
    NonGammoidMinor,
    NoStrongExchange,
    Outline,
    Reason,
    Row,
    UnorderablePair,
)
from .refutations import Implication, Intersection, MeetBound, Refutation, Split, Sum, UnionRow

Proof = GammoidProof | NonGammoidMinor  # of either verdict
