"""Proofs that a matroid is a gammoid. They name its elements by their positions 0 to n − 1."""

from .base import Record, Tagged


class Digraph(Tagged, frozen=True, tag="digraph"):
    """A set is independent when disjoint paths lead from it to the targets. Vertices from n on are not elements."""

    arcs: list[tuple[int, int]]
    targets: list[int]


class HeldDigraph(Tagged, frozen=True, tag="presentation"):
    """
    The digraph by which Sage holds a ``Gammoid``, or the bipartite one of the sets of a ``TransversalMatroid``.

    For a ``Gammoid``, ``vertices`` gives the extra vertices as positions among the certificate's names.
    """

    arcs: list[tuple[int, int]]
    targets: list[int]
    vertices: list[int] | None = None


class Dual(Tagged, frozen=True, tag="dual"):
    """The dual is a gammoid, by ``proof``."""

    proof: "GammoidProof"


class Minor(Tagged, frozen=True, tag="minor"):
    """
    The matroid is a minor of a gammoid.

    That gammoid also has the elements ``contract`` and then ``delete``, as positions among the certificate's names.
    """

    contract: list[int]
    delete: list[int]
    proof: "GammoidProof"


class FreeElement(Tagged, frozen=True):
    """
    A step that takes off an element which lies freely on the flat that ``span`` spans.

    If the span has two elements, ``cases`` shows this by deleting and contracting the others. The cases are the
    nodes of a tree of minors, in depth-first order. ``["branch", f]`` deletes f, and then contracts it instead.
    ``["free", f, g]`` deletes an f that is parallel to g, or a loop if g is left out, and ``"cofree"`` does so in the
    dual. ``["end"]`` closes a case in which the element spans what is left of the line, or in which the other elements
    do not span the element.
    """

    element: int
    span: list[int]
    cases: list[list[str | int]] | None = None


class Free(FreeElement, frozen=True, tag="free"):
    """Delete an element that lies freely on a flat of the matroid."""


class Cofree(FreeElement, frozen=True, tag="cofree"):
    """Contract an element that lies freely on a flat of the dual."""


class Summand(Tagged, frozen=True, tag="summand"):
    """
    Split off ``elements``, which have their own ``proof``, as one side of a direct sum or a 2-sum.

    In a 2-sum, that proof has one more element, which stands for the other side. Then ``contract`` is contracted, and
    ``basepoint`` stays behind and stands for this side.
    """

    elements: list[int]
    proof: "GammoidProof"
    basepoint: int | None = None
    contract: list[int] | None = None

    def __post_init__(self) -> None:
        if (self.basepoint is None) != (self.contract is None):
            raise ValueError("a 2-sum needs both a basepoint and a set to contract")


ConstructionStep = Free | Cofree | Summand


class Construction(Tagged, frozen=True, tag="construction"):
    """Steps that take the matroid apart until nothing is left. Read backwards, each makes gammoids from gammoids."""

    steps: list[ConstructionStep]


class Part(Record, frozen=True):
    """One matroid of a `Union`. Its ``proof`` calls ``elements[i]`` by the position ``i``."""

    elements: list[int]
    proof: "GammoidProof"


class Union(Tagged, frozen=True, tag="union"):
    """The matroid is the union of gammoids. A direct sum is a union whose parts have no element in common."""

    parts: list[Part]


GammoidProof = Digraph | HeldDigraph | Dual | Minor | Construction | Union
