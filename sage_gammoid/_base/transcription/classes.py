"""Take Sage's duals and minors off a matroid, and read what its class stores."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from functools import cache, cached_property
from typing import Any

from sage_gammoid._base.clock import tick
from sage_gammoid._base.limits import MOST_ELEMENTS
from sage_gammoid._base.sage import BasisMatroid, require_matroid

from . import forms
from .copies import hidden, pickled, sage_class
from .forms import Labels, StoredBases, StoredDigraph, StoredFunction, StoredParts, StoredSets, positions

# The methods that give Sage's ranks, and those by which its classes are read here.
_RELIED_ON = {"rank", "full_rank", "_rank", "_corank", "_max_independent", "_circuit", "circuit_closures", "circuits"}
_RELIED_ON |= {"flats", "groundset_to_edges", "digraph", "sets"}


def in_order(labels: Iterable[Hashable]) -> list[Any]:
    """Sort labels, by how they print if they cannot be compared."""
    found: list[Any] = list(labels)
    if all(isinstance(label, str) for label in found) or all(hasattr(label, "__index__") for label in found):
        return sorted(found)
    return sorted(found, key=lambda label: (type(label).__name__, repr(label)))


class Transcript:
    """
    The Sage object ``matroid``, whose element ``labels[i]`` is called i.

    It is ``base / contracted \\ deleted``, or the dual of that. Only the base is read, when it is first wanted. Its
    elements are the ``base_labels``, with the contracted and then the deleted ones last.
    """

    def __init__(self, matroid: Any, labels: Iterable[Hashable] | None = None) -> None:
        require_matroid(matroid)
        self.matroid, self.labels = matroid, in_order(matroid.groundset()) if labels is None else list(labels)
        self.n, self.is_dual = len(self.labels), False
        contracted, deleted = set[Hashable](), set[Hashable]()
        while (name := _class_name(matroid)) in ("DualMatroid", "MinorMatroid"):
            if name == "DualMatroid":
                contracted, deleted, self.is_dual = deleted, contracted, not self.is_dual
            else:
                contracted |= matroid._contractions
                deleted |= matroid._deletions - matroid._contractions
            matroid = matroid._matroid
        self.base, self._name, self.is_minor = matroid, name, bool(contracted or deleted)
        self.contracted, self.deleted = (in_order(contracted), in_order(deleted)) if self.is_minor else ([], [])
        self.base_labels = self.labels + self.contracted + self.deleted

    @cached_property
    def stored(self) -> Any:
        """The base, in one of the ``forms`` or as a `StoredMatrix`."""
        return _READERS[self._name](self.base, self.base_labels) if self._name in _READERS else self.function

    @cached_property
    def function(self) -> StoredFunction:
        """The ranks of the base, as Sage itself gives them."""
        return StoredFunction(self.base, self.base_labels)

    def leaves(self) -> list["Transcript"]:
        """Return the transcripts of the matroids that are left when all sums and unions have been split."""
        if not isinstance(self.stored, StoredParts):
            return [self]
        return [leaf for part, _ in self.stored.parts for leaf in part.leaves()]


def _class_name(matroid: Any) -> str:
    """Name the class of Sage that the matroid behaves as. One that overrides a method is known only by its ranks."""
    return _name_of(matroid.__class__) if _RELIED_ON.isdisjoint(getattr(matroid, "__dict__", ())) else ""


@cache
def _name_of(own: type) -> str:
    foreign = own.__mro__[: own.__mro__.index(sage_class(own))]
    return sage_class(own).__name__ if all(_RELIED_ON.isdisjoint(vars(cls)) for cls in foreign) else ""


def bases_as_bits(matroid: Any) -> tuple[Labels, int, bytes]:
    """Return the labels of a ``BasisMatroid`` in its own order, its rank, and the bits of `StoredBases`."""
    # Sage's pickle holds these bits, and is many times faster to get than the bases.
    labels, rank, _, (_, _, _, length, limbs) = pickled(matroid, BasisMatroid)
    return labels, rank, forms.joined(limbs, length)


def _bases(matroid: Any, labels: Labels) -> StoredBases:
    own, rank, bits = bases_as_bits(matroid)
    return StoredBases(rank, bits, list(map(positions(own).__getitem__, labels)))


def read_sets(noun: str, ranked: Iterable[tuple[Any, Iterable[frozenset]]], labels: Labels) -> StoredSets:
    """Read some ranks, each with a list of sets."""
    bit, bounds = {e: 1 << i for i, e in enumerate(labels)}, []
    try:
        for k, sets in ranked:
            tick()
            bounds += [(sum(map(bit.__getitem__, Z)), int(k)) for Z in sets]
    except KeyError as error:
        raise forms.no_matroid(f"a {noun} has the element {error}, which is not in the ground set") from None
    return StoredSets(noun, sorted(bounds))


def _partition(matroid: Any, labels: Labels) -> StoredSets:
    blocks = defaultdict(list)
    for e, block in hidden(matroid, dict).items():
        blocks[block].append(e)
    return read_sets("block", [(1, map(frozenset, blocks.values()))], labels)


def _gammoid(matroid: Any, labels: Labels) -> StoredDigraph:
    graph = matroid.digraph()
    names = in_order(set(graph).difference(labels))
    position = positions([*labels, *names])
    arcs = {(position[u], position[v]) for u, v in graph.edge_iterator(labels=False)}
    return StoredDigraph(sorted(arcs), sorted(position[t] for t in matroid._roots), names)


def _transversal(matroid: Any, labels: Labels) -> StoredDigraph:
    """Sage takes the matching on trust. One that is no matching of the sets is given the impossible rank −1."""
    position, sets, n, rank = positions(labels), matroid.sets(), len(labels), int(matroid.full_rank())
    if len(sets) <= MOST_ELEMENTS:  # Sage takes quadratic time to show its matching
        _, _, names, matching, _ = pickled(matroid, sage_class(matroid.__class__))
        allowed = {(e, name) for name, elements in zip(names, sets) for e in elements}
        rank = rank if matching.items() <= allowed and Counter(matching.values()) <= Counter(names) else -1
    arcs = {(position[e], n + i) for i, elements in enumerate(sets) for e in elements}
    return StoredDigraph(sorted(arcs), list(range(n, n + len(sets))), rank=rank)


def _parts(matroid: Any, labels: Labels) -> StoredParts:
    position, parts = positions(labels), list(map(Transcript, hidden(matroid, list)))
    is_tagged = _class_name(matroid) == "MatroidSum"
    places = [[position[(i, e) if is_tagged else e] for e in part.labels] for i, part in enumerate(parts)]
    return StoredParts(list(zip(parts, places)), sum(map(len, places)) == len(labels))


_READERS: dict[str, Callable[[Any, Labels], Any]] = {
    "BasisMatroid": _bases,
    "CircuitClosuresMatroid": lambda M, labels: read_sets("circuit closure", M.circuit_closures().items(), labels),
    "CircuitsMatroid": lambda M, labels: read_sets("circuit", ((len(C) - 1, [C]) for C in M.circuits()), labels),
    "FlatsMatroid": lambda M, labels: read_sets("flat", ((k, M.flats(k)) for k in range(M.full_rank() + 1)), labels),
    "PartitionMatroid": _partition,
    "GraphicMatroid": lambda M, labels: forms.StoredGraph([(u, v) for u, v, _ in M.groundset_to_edges(labels)]),
    "Gammoid": _gammoid,
    "TransversalMatroid": _transversal,
    "MatroidSum": _parts,
    "MatroidUnion": _parts,
    **{f"{kind}Matroid": forms.StoredMatrix for kind in ("Linear", "Regular", "Binary", "Ternary", "Quaternary")},
}
