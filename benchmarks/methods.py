"""Every method of a matroid, against small and large matroids of different classes."""

from collections.abc import Callable
from functools import partial
from random import Random
from typing import Any

import sage_gammoid
from sage_gammoid import Undecided
from sage_gammoid._base.sage import BasisMatroid, DiGraph

from . import families, large, planting
from .measures import timed

# isort: split
import sage.matroids.matroids_catalog as matroids
from sage.graphs.graph_generators import graphs
from sage.matroids.constructor import Matroid

_SECONDS = 10


def stored(name: str, line: int) -> Any:
    case = planting.load(name)[line - 1]
    return BasisMatroid(groundset=range(case["n"]), nonbases=case["nonbases"])


def bicircular(graph: Any) -> Any:
    edges = sorted(map(sorted, graph.edge_iterator(labels=False)))
    return families.transversal([[i for i, edge in enumerate(edges) if v in edge] for v in graph])


def random_transversal(size: int, rank: int, width: int) -> Any:
    random = Random(0)
    return families.transversal([random.sample(range(size), width) for _ in range(rank)])


def layered_gammoid(size: int, hidden: int, random: Random, dropped: int = 0, rank: int = 12, degree: int = 3) -> Any:
    """An acyclic digraph whose elements come first and whose targets come last, less some of its arcs."""
    from sage.matroids.gammoid import Gammoid

    order = size + hidden
    arcs = [(u, v) for u in range(order - rank) for v in random.sample(range(max(size, u + 1), order), degree)]
    graph = DiGraph([range(order), random.sample(arcs, len(arcs))[dropped:]], format="vertices_and_edges")
    return Gammoid(graph, range(order - rank, order), range(size))


MATROIDS: dict[str, Callable[[], Any]] = {
    "P8": lambda: matroids.catalog.P8(),
    "Golay code, ternary": lambda: matroids.catalog.ExtendedTernaryGolayCode(),
    "Golay code, binary": lambda: matroids.catalog.ExtendedBinaryGolayCode(),
    "PG(3, 3)": lambda: matroids.PG(3, 3),
    "Uniform(50, 100)": lambda: matroids.Uniform(50, 100),
    "Whirl(9)": lambda: matroids.Whirl(9),
    "Whirl(20)": lambda: matroids.Whirl(20),
    "Wheel(30)": lambda: matroids.Wheel(30),
    "K10": lambda: matroids.CompleteGraphic(10),
    "grid graph, 5 x 5": lambda: Matroid(graphs.Grid2dGraph(5, 5)),
    "series-parallel, 200": lambda: large.graphic(200),
    "paving, line 30": partial(stored, "paving", 30),
    "truncated Petersen": partial(stored, "petersen", 1),
    "hidden_vamos(18)": partial(families.hidden_vamos, 18),
    "hidden_vamos(40)": partial(families.hidden_vamos, 40),
    "m_beta(5)": partial(families.m_beta, 5),
    "vamos_like(12), by ranks": partial(families.vamos_like, 12, families.by_rank_function),
    "laminar(100)": partial(families.laminar, 100),
    "free_spike(12)": partial(families.free_spike, 12),
    "positroid(24, 12)": partial(families.positroid, 24, 12),
    "bicircular dodecahedron": lambda: bicircular(graphs.DodecahedralGraph()),
    "transversal, 60": partial(random_transversal, 60, 20, 8),
    "Gammoid, 40": partial(large.gammoid, 40),
    "2-sum of 10": partial(large.two_sums, 9),
}

METHODS: dict[str, Callable[..., Any]] = {
    "gammoid": sage_gammoid.is_gammoid,
    "digraph": sage_gammoid.gammoid_representation,
    "obstr.": sage_gammoid.gammoid_obstruction,
    "excl.": sage_gammoid.is_gammoid_excluded_minor,
    "strict": sage_gammoid.is_strict_gammoid,
    "transv.": sage_gammoid.is_transversal,
    "α": sage_gammoid.alpha_invariant,
    "α(E)": lambda M, timeout: M.alpha_invariant(M.groundset(), timeout=timeout),
    "cyclic": sage_gammoid.cyclic_flats,
    "deflated": sage_gammoid.is_deflated,
    "deflate": sage_gammoid.deflate,
    "BO": sage_gammoid.is_base_orderable,
    "SBO": sage_gammoid.is_strongly_base_orderable,
}


def _ending(method: Callable[..., Any], M: Any) -> str:
    try:
        method(M, timeout=_SECONDS)
    except Undecided:
        return "?"
    except ValueError:  # a digraph was asked of a matroid that has none, or an obstruction of one that has
        return "-"
    return " "


def methods() -> None:
    """seconds for each method on each matroid; ? is Undecided, and - is a proof that there is no such thing"""
    print(f"{'':26}{'n':>4}{'r':>4}" + "".join(f"{name:>8} " for name in METHODS))
    for name, make in MATROIDS.items():
        M = make()
        cells = (timed(_ending, method, M) for method in METHODS.values())
        print(f"{name:26}{len(M):4}{M.full_rank():4}" + "".join(f"{spent:8.2f}{ending}" for ending, spent in cells))
