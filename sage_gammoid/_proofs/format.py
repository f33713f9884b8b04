"""
The proofs, with one type for each kind. ``doc/checker.rst`` describes their JSON.

A proof is only data: the search makes it, and the rules test it. Its shape is checked once, by `parse`, when it comes
from outside. It names the elements of its matroid by their positions 0 to n − 1.
"""

from typing import Any, Literal

import msgspec


class Record(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A proof, or a part of one. A field that has its default value is left out of the JSON."""


class Tagged(Record, frozen=True, tag_field="kind"):
    """One of several alternatives, which the field ``"kind"`` of its JSON tells apart."""

    @property
    def kind(self) -> str:
        """The name of this alternative, for messages. To tell alternatives apart, test the type."""
        return str(self.__struct_config__.tag)


def parse(data: object, expected: Any, what: str = "proof") -> Any:
    """
    Return the proof of the ``expected`` type, or union of types, that plain data describe.

    This checks the shape alone, but strictly: a missing field, an unknown one or a value of another type raises a
    ``ValueError`` that says where it is.
    """
    try:
        return msgspec.convert(data, expected)
    except msgspec.ValidationError as error:
        raise ValueError(f"the {what} is malformed: {str(error)[:300]}") from None
    except RecursionError:
        raise ValueError(f"the {what} is nested too deeply") from None


def dump(proof: Record) -> dict[str, Any]:
    """Return the proof as dictionaries, lists, tuples, strings and integers, which `parse` reads."""
    return msgspec.to_builtins(proof)


# 1. A gammoid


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


# 2. The digraph that is shown for a gammoid, and the moves that lead to it. The moves are never saved.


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
    """Take another digraph of the same strict gammoid: these closed out-neighbourhoods, and all others as targets."""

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


Move = Redraw | Drop | Bypass


class Shown(Record, frozen=True):
    """
    A digraph, with the ``moves`` that lead to it from the equations of the proof.

    A digraph that was found in another way has ``None`` for its moves, and is compared with the matroid itself.
    """

    digraph: Digraph
    moves: list[Move] | None


# 3. An argument that two bases B1 and B2 have no exchange ordering, or no strong one.
#
# Such a bijection fixes the common elements, so those are contracted, and all ranks here are taken after that. The
# bijection then splits the other elements into *pairs*, each with one element of B1 and one of B2. Two facts restrict
# it.
#
# (Span)  If the part of a set Z in one basis spans Z, then each other element of Z has its partner in Z.
# (Pairs) If the ordering is strong, then a set Z contains at least |Z| − r(Z) whole pairs.
#
# A pair is *possible* unless (Span) forbids it. A node of the tree assumes the pairs on the way to it, and speaks only
# of the elements that are still unpaired.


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


# 4. A refutation of the rank program, with every number that a reader needs to work through it.
#
# Suppose that the matroid is a restriction of a strict gammoid S, and write [X] for the closure of X in S. Three facts
# about S then lead to a contradiction.
#
# (Union) The rank of a union of flats of S is at most the alternating sum of the ranks of their intersections.
# (Meet)  r(A ∩ B) ≤ r([A] ∩ [B]) ≤ r(A) + r(B) − r(A ∪ B).
# (Skew)  If r(A ∪ Z) + r(B ∪ Z) = r(A ∪ B ∪ Z) + r(Z), then [A] ∩ [B] ⊆ [Z].
#
# The parts of a refutation name flats, intersections and rows by their positions in its lists.


class Implication(Record, frozen=True):
    """
    A use of (Skew): the closures of the flats A = ``first`` and B = ``second`` meet ``within`` that of the flat Z.

    The ``ranks`` are those of A ∪ Z, B ∪ Z and A ∪ B ∪ Z. If Z = A ∩ B, then A and B are a modular pair.
    """

    first: int
    second: int
    within: int
    ranks: tuple[int, int, int]


class MeetBound(Record, frozen=True):
    """
    A use of (Meet): an intersection inside the closures of two flats has rank at most ``value``.

    The ``value`` is the sum of their ranks less the rank of their ``union``. The two flats may be the same.
    """

    first: int
    second: int
    union: int
    value: int


class Intersection(Record, frozen=True):
    """
    The intersection of the closures of these ``flats``, with bounds on its rank.

    ``low`` is the rank of the intersection of the flats themselves. ``high`` is there if the refutation needs it.
    """

    flats: list[int]
    low: int
    high: MeetBound | None = None


class UnionRow(Record, frozen=True):
    """A use of (Union), on these ``intersections``. The elements of the matroid in their union have this ``rank``."""

    intersections: list[int]
    rank: int


class Sum(Tagged, frozen=True, tag="sum"):
    """A case that ends in a contradiction: pairs of a row and a positive multiplier, whose sum breaks the bounds."""

    rows: list[tuple[int, int]]


class Split(Tagged, frozen=True, tag="split"):
    """Two cases: the rank of an ``intersection`` is ``at_most`` the ``bound``, or ``above`` it."""

    intersection: int
    bound: int
    at_most: "Sum | Split" = msgspec.field(name="at most")
    above: "Sum | Split"


class Refutation(Tagged, frozen=True, tag="refutation"):
    """
    No strict gammoid has intersections of these ``flats`` that obey the ``rows``, in any case of the ``tree``.

    The *type* of an intersection is the set of listed flats whose closures are known to contain it: its own flats,
    those above them, and those that the ``implications`` add. Intersections of the same type are equal.
    """

    flats: list[list[int]]
    ranks: list[int]
    implications: list[Implication]
    intersections: list[Intersection]
    rows: list[UnionRow]
    tree: Sum | Split


# 5. A refutation that was found by learning clauses. It is too long to read, and is checked by unit propagation.
#
# Suppose that the matroid is a restriction of a strict gammoid S. The proof lists k flats of the matroid, and a bit
# mask U names a set of them. Then ρ(U) is the rank in S of the intersection of their closures. For a family A of such
# sets, σ(A) is the sum that inclusion and exclusion form from these ranks, so σ({U}) = ρ(U). ``check.py`` has the rules
# with their proofs, and ``doc/checker.rst`` defines the format.


Rule = Literal["order", "drop", "nest", "split", "union"]
Fact = tuple[Rule, list[int], list[int]]


class Learnt(Tagged, frozen=True, tag="learnt"):
    """
    The ``facts`` about the closures of these ``flats`` contradict one another.

    A number below 2ᵏ names the family that has just that set. The next numbers name the ``sums``, each of which is
    given by the names of two families that it unites, and of the family of the joins of their members.

    A *statement* is a pair of a name and v, and says that σ(A) ≥ v. A *literal* is the number of a statement, counted
    from 1, or the negative of that number for its negation. A *clause* is a list of literals, and says that at least
    one is true. A *fact* is a rule, what it is about, and a clause that holds by one use of the rule.

    The facts and then the ``steps`` are numbered from 1. A step is a string of integers: a clause, then 0, then the
    numbers of the earlier clauses from which it follows by unit propagation, as in LRAT. Or it ends in 0, −g and c, and
    its clause is the image of clause c under number g of the ``symmetries``. The clause of the last step is empty.
    """

    flats: list[list[int]]
    ranks: list[int]
    statements: list[tuple[int, int]]
    facts: list[Fact]
    steps: list[str]
    sums: list[tuple[int, int, int]] = []
    symmetries: list[list[int]] = []


# 6. An outline of a refutation, as the search on a small matroid leaves it


class Row(Record, frozen=True):
    """A multiple of the (Union) row of the family that these types generate."""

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
    at_most: "Node | None" = msgspec.field(default=None, name="at most")
    above: "Node | None" = None

    def __post_init__(self) -> None:
        if any((part is None) == (self.rows is None) for part in (self.type, self.bound, self.at_most, self.above)):
            raise ValueError("a node needs either rows, or a type, a bound and two children")
        if self.rows:  # The search can round a multiplier to 0, and no text should mention such a row.
            self.rows[:] = [row for row in self.rows if row.multiplier]


class Outline(Tagged, frozen=True, tag="rank program"):
    """
    The rank program on these ``flats`` has no integer solution. Each type is a list of positions in ``flats``.

    An outline is quick to write and short to store, but it lacks the reasons for its steps. So before it is shown,
    or if the rules of the lemmas cannot confirm it, untrusted code completes it to a `Refutation`.
    """

    flats: list[list[int]]
    ranks: list[int]
    types: list[list[int]]
    tree: Node


# 7. An obstruction, and an excluded minor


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


Proof = GammoidProof | NonGammoidMinor  # of either verdict


class Minimality(Record, frozen=True):
    """
    The matroid is not a gammoid, by the ``obstruction``, but every minor on one element fewer is.

    ``deletions[e]`` is about the minor that deletes ``e``, and ``contractions[e]`` about the one that contracts it.
    """

    obstruction: NonGammoidMinor
    deletions: list[Part]
    contractions: list[Part]


# 8. The paper's separate tests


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


# The forms in which a certificate holds its matroid. A graph, a matrix or a digraph always gives a matroid. A list of
# flats need not, so the checker tests it.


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
