"""The digraph that a certificate shows for a proof of a gammoid, and the moves that lead from the one to the other."""

from .base import Record, Tagged
from .gammoids import Digraph, GammoidProof


class Drawing(Tagged, frozen=True, tag="drawing"):
    """
    A ``proof`` whose digraph is to be shown with these ``targets``, or without cycles if that can be done, or both.

    It stands only at the top of a certificate, and only past 20 elements. A smaller one holds the digraph itself.
    """

    proof: GammoidProof
    targets: list[int] | None = None
    acyclic: bool = False


def undrawn(proof: GammoidProof | Drawing) -> GammoidProof:
    return proof.proof if isinstance(proof, Drawing) else proof


class Redraw(Record, frozen=True):
    """Give the equations to these vertices, as their closed out-neighbourhoods. All other vertices are targets."""

    equations: dict[int, list[int]]


class Drop(Record, frozen=True):
    """Drop the arcs at the ``loops``, which reach no target, and then the extra vertices that no element reaches."""

    loops: set[int]
    unreached: set[int]


class Bypass(Record, frozen=True):
    """
    Remove extra vertices in turn, and join their neighbours. Each has at most one arc in or at most one arc out.

    Or else it is the only out-neighbour of one of the ``heirs``, which then takes its place.
    """

    vertices: list[int]
    heirs: dict[int, int]


class Repoint(Record, frozen=True):
    """Give some vertices new closed out-neighbourhoods, each with the same closure as the old one."""

    equations: dict[int, list[int]]


Move = Redraw | Drop | Bypass | Repoint


class Shown(Record, frozen=True):
    """
    A digraph, with the ``moves`` that lead to it from the equations of the proof.

    A digraph that was found in another way has ``None`` for its moves, and is compared with the matroid itself.
    """

    digraph: Digraph
    moves: list[Move] | None
