"""
A direct sum or 2-sum is a gammoid exactly when its summands are. This splits a matroid into 3-connected ones.

The summands are minors of the sum, and their digraphs can be glued at the base point. That every matroid is such a sum
of 3-connected ones is in Section 8.3 of Oxley's *Matroid Theory*.

EXAMPLES::

    >>> from sage_gammoid._matroids.from_sage.tables import read
    >>> [is_separable(read(matroids.Wheel(k))[0]) for k in (2, 3)]
    [True, False]
"""

from collections.abc import Callable

from sage_gammoid._base import PastLimit, tick
from sage_gammoid._matroids import FundamentalGraph, Oracle, Table, least, mask_of, members
from sage_gammoid._proofs import Construction, ConstructionStep, NonGammoidMinor, Proof, Summand

from .minors import lift

Decide = Callable[[Oracle], Proof]
# A summand's elements. In a 2-sum the last stands for the rest, and the basepoint and the set to contract follow.
_Piece = tuple[list[int], int | None, list[int] | None]


def is_separable(table: Table) -> bool:
    """Tell whether a simple, cosimple matroid fails to be 3-connected. One side can then be made a cyclic flat."""
    return any(
        2 <= Z.bit_count() <= table.n - 2 and table.rank(Z) + table.rank(table.full ^ Z) <= table.r + 1
        for Z in table.cyclic_flats()
    )


def decide_summands(
    graph: FundamentalGraph, summands: list[_Piece], steps: list[ConstructionStep], decide: Decide
) -> Proof:
    """Decide the smallest summands first."""
    failure = None
    taken_off: dict[int, Summand] = {}
    for i, (elements, basepoint, contract) in sorted(enumerate(summands), key=lambda entry: len(entry[1][0])):
        minor, contracted = graph.minor(elements)
        try:
            proof = decide(minor)
        except PastLimit as error:  # another summand may still settle it
            failure = error
            continue
        if isinstance(proof, NonGammoidMinor):
            return lift(proof, elements, contracted)
        taken_off[i] = Summand(elements if basepoint is None else elements[:-1], proof, basepoint, contract)
    if failure is not None:
        raise failure
    return Construction([*steps, *(taken_off[i] for i in range(len(summands)))])


def split(graph: FundamentalGraph, left: int) -> list[_Piece]:
    """Return the summands, in the order in which they come off."""
    summands: list[_Piece] = []
    for component in graph.components(left):
        root = least(component)
        # Each entry is one side of a 2-separation, and an element that stands for the other side.
        stack = [(component ^ 1 << root, root)]
        while stack:
            side, outside = stack[-1]
            side &= left
            if (inner := _separation(graph, side | 1 << outside, outside)) is not None:
                stack.append(inner)
                continue
            stack.pop()
            elements = [*members(side), outside]
            basepoint = contract = None
            if stack:
                basepoint = least(side & graph.adjacent[outside])
                side ^= 1 << basepoint
                contract = members(side & graph.basis)
            summands.append((elements, basepoint, contract))
            left &= ~side
    return summands


def _separation(graph: FundamentalGraph, S: int, root: int) -> tuple[int, int] | None:
    """Return the side without ``root`` of a 2-separation of a connected minor, and a neighbour of that side."""
    if S.bit_count() < 4:
        return None
    # Some edge of a spanning tree crosses the separation, and any third element is on one side or the other.
    edges = graph.tree(S)
    for edge in edges[len(edges) // 2 :] + edges[: len(edges) // 2]:  # the middle first, for even splits
        seed = least(S ^ mask_of(edge))
        for x, y in (edge, edge[::-1]):
            side = _least_side(graph, S, x, y, seed)
            if side != S ^ 1 << y:
                return (S ^ side, x) if side >> root & 1 else (side, y)
    return None


def _least_side(graph: FundamentalGraph, S: int, x: int, y: int, seed: int) -> int:
    """
    Return the least set with ``x`` and ``seed`` that has connectivity 1 and leaves out their neighbour ``y``.

    That is when no edge crosses after a pivot on xy (Truemper). The graph shows this but for the 4-cycles through xy.
    """
    tick()
    adjacent, allowed, r = graph.adjacent, S ^ 1 << y, (graph.basis & S).bit_count()
    side, new, untried = 1 << x, 1 << seed, 0
    while True:
        while new:
            side |= new
            untried |= new & adjacent[y]
            forced = 0
            for u in members(new):
                forced |= adjacent[u] ^ adjacent[x] if adjacent[u] >> y & 1 else adjacent[u]
            new = forced & allowed & ~side
        if side == allowed or graph.rank(S, side) + graph.rank(S, S ^ side) == r + 1:
            return side
        while not new:
            if not untried:
                raise ValueError(
                    "not a matroid: the rank function is not submodular, or its ranks disagree with its bases"
                )
            u = least(untried)
            untried ^= 1 << u
            pivoted = graph.basis & S ^ mask_of((u, x, y))
            new = mask_of(v for v in members(adjacent[u] & allowed & ~side) if graph.rank(S, pivoted ^ 1 << v) == r)
