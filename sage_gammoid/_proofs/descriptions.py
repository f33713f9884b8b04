"""
The forms in which a certificate holds its matroid. They name its elements by their positions 0 to n − 1.

A graph, a matrix or a digraph always gives a matroid. A list of flats need not, so the checker tests it.
"""

from .format import Digraph, Record, Tagged


class Flat(Record, frozen=True):
    """A flat with its rank."""

    elements: list[int]
    rank: int


class Flats(Tagged, frozen=True, tag="flats"):
    """
    A set is independent if it has at most ``rank`` elements, and at most r(F) in each F of the ``flats``.

    The flats are dependent and do not span. Those of a sparse paving matroid are its non-bases.
    """

    rank: int
    flats: list[Flat]


class Graph(Tagged, frozen=True, tag="graph"):
    """Element i is the edge ``edges[i]``, and a set is independent if it has no cycle."""

    edges: list[tuple[int, int]]


class Vectors(Tagged, frozen=True, tag="vectors"):
    """Element i is ``vectors[i]``, over the prime field of this ``characteristic``, which is 0 for the rationals."""

    characteristic: int
    vectors: list[list[int]]


Whole = Flats | Graph | Vectors | Digraph


class OnlyMinor(Tagged, frozen=True, tag="minor"):
    """Just the minor of an obstruction, before any dual is taken, by positions in the obstruction's ``elements``."""

    matroid: Whole


Description = Whole | OnlyMinor
