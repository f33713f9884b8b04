"""
Find a short description of a matroid, and make a Sage matroid from one.

What is too long or too slow is settled by counts and not by the clock, so a certificate is the same in each run.
"""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any

from sage_gammoid._base import QQ, DiGraph, LinearMatroid, PastLimit
from sage_gammoid._base.transcription import StoredMatrix
from sage_gammoid._matroids import Bounds, Table
from sage_gammoid._matroids.from_sage.tables import write, write_closures
from sage_gammoid._proofs import Digraph, Flat, Flats, Graph, Vectors, Whole, limits
from sage_gammoid._proofs.rules.descriptions import as_it_is_held, at_most, described_matroid
from sage_gammoid._proofs.views import LARGEST_TABLE, Bounded, SageView, connected_flats, mask_of, members, table_of
from sage_gammoid._proofs.views.view import Invalid, View, positions_of, require

# isort: split
from sage.graphs.graph import Graph as SageGraph
from sage.matrix.constructor import matrix
from sage.matroids.constructor import Matroid
from sage.matroids.graphic_matroid import GraphicMatroid
from sage.matroids.linear_matroid import BinaryMatroid, TernaryMatroid
from sage.rings.finite_rings.finite_field_constructor import GF


def describe(view: View) -> Whole | None:
    """Return the description, or ``None`` if it would be too long or too slow to find."""
    is_matrix = isinstance(view, SageView) and isinstance(view.transcript.stored, StoredMatrix)
    if is_matrix and view.size * view.transcript.base.full_rank() > 2 * limits.MOST_ENTRIES_HELD:  # type: ignore[attr-defined]
        return None  # without reading it
    # The standalone checker reads only flats, and only on few elements.
    for way in (_by_flats, as_it_is_held) if view.size <= LARGEST_TABLE else (as_it_is_held, _by_flats):
        with suppress(PastLimit, Invalid):  # An obstruction to a large object may not have met its flaws as a matroid.
            if (description := way(view.held())) is not None:
                return description
    return None


def _by_flats(view: View) -> Flats:
    """List the circuit closures. Past a table, the checker needs all connected flats to see that it is a matroid."""
    is_small, rank = view.size <= limits.ALWAYS_BY_FLATS, view.full_rank()
    flats = {} if is_small else connected_flats(view, few=True)
    if view.size <= LARGEST_TABLE:
        listed = view if is_small else Bounded(view.size, [*flats.items(), (view.full, rank)])
        table = Table.from_ranks(view.size, table_of(listed).ranks)
        flats = {Z: k for Z in table.circuit_closures() if (k := table.rank(Z)) < rank}
    description = Flats(rank, [Flat(Z, k) for k, Z in sorted((k, members(Z)) for Z, k in flats.items())])
    if not is_small:
        at_most(len(flats), limits.MOST_FLATS_HELD)
        described_matroid(description, view.size, limits.MOST_STEPS_TO_DESCRIBE)
    return description


def sage_matroid(description: Whole, labels: Sequence[Hashable]) -> Any:
    """Return the matroid that is described, with these labels. This raises ``Invalid`` if it is none."""
    require(len(set(labels)) == len(labels), "two of its elements have the same label, or print alike")
    view, labels = described_matroid(description, len(labels)), list(labels)
    if isinstance(description, Flats):
        bounds = [(mask_of(flat.elements), flat.rank) for flat in description.flats] + [(view.full, description.rank)]
        if view.size <= limits.ALWAYS_BY_FLATS:
            return write(Table.from_bounds(view.size, bounds), labels)
        return write_closures(Bounds(view.size, bounds), labels)
    if isinstance(description, Vectors):
        prime, vectors = description.characteristic, description.vectors
        columns = matrix(GF(prime) if prime else QQ, len(vectors), len(vectors[0]) if vectors else 0, vectors)
        return {2: BinaryMatroid, 3: TernaryMatroid}.get(prime, LinearMatroid)(columns.transpose(), groundset=labels)
    # Sage's graphs sort their labels here and there, and take None for no label.
    with suppress(ImportError, TypeError):
        if None not in labels:
            return _from_graph(description, labels) if isinstance(description, Graph) else _gammoid(description, labels)
    position = positions_of(labels)
    return Matroid(groundset=labels, rank_function=lambda X: view.rank(mask_of([position[e] for e in X])))


def _from_graph(description: Graph, labels: list[Hashable]) -> Any:
    edges = [(u, v, e) for (u, v), e in zip(description.edges, labels)]
    return GraphicMatroid(SageGraph(edges, format="list_of_edges", loops=True, multiedges=True))


def _gammoid(description: Digraph, labels: list[Hashable]) -> Any:
    from sage.matroids.gammoid import Gammoid

    from .writing.names import new_names

    extra = sorted(set(description.targets).union(*description.arcs).difference(range(len(labels))))
    name = dict(enumerate(labels)) | dict(zip(extra, new_names("v", len(extra), labels)))
    arcs = [(name[u], name[v]) for u, v in set(description.arcs) if u != v]
    graph = DiGraph([list(name.values()), arcs], format="vertices_and_edges")
    return Gammoid(graph, roots=[name[t] for t in set(description.targets)], groundset=labels)
