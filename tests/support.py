"""Matroids and helpers that the tests share. They work on every supported Sage, unless marked ``newer_sage``."""

import subprocess
import sys
from functools import cache
from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import strategies as st
from matroid_database import all_matroids_bases

from sage_gammoid import Certificate, Obstruction, Representation
from sage_gammoid._base.sage import BasisMatroid

from .definitions import gammoid_bases

# isort: split
import sage.matroids.matroids_catalog as matroids
from sage.graphs.graph import Graph
from sage.matrix.constructor import matrix  # noqa: F401
from sage.matroids.constructor import Matroid
from sage.rings.finite_rings.finite_field_constructor import GF  # noqa: F401

ROOT = Path(__file__).parent.parent
DATA = Path(__file__).parent / "data"
COMMAND = [sys.executable, "-m", "sage_gammoid"]

newer_sage = pytest.mark.skipif(not hasattr(matroids, "AllMatroids"), reason="needs a newer Sage")
named = getattr(matroids, "catalog", None) or matroids.named_matroids

# size, rank: all, gammoids, strict, transversal, strongly base-orderable, base-orderable, excluded minors
REFERENCE = {
    (6, 3): (38, 37, 37, 37, 37, 37, 1),
    (7, 3): (108, 100, 100, 92, 101, 101, 1),
    (8, 3): (325, 272, 272, 209, 284, 284, 3),
    (8, 4): (940, 545, 432, 432, 644, 677, 79),
    (9, 3): (1275, 817, 817, 442, 956, 956, 11),
}

G841 = BasisMatroid(
    groundset=range(1, 9), nonbases=[(1, 3, 7, 8), (1, 5, 6, 8), (2, 3, 6, 8), (4, 5, 6, 7), (2, 4, 7, 8)]
)
VAMOS = BasisMatroid(groundset="abcdefgh", nonbases=["abcd", "abef", "cdef", "abgh", "efgh"])
NON_VAMOS = BasisMatroid(groundset="abcdefgh", nonbases=["abcd", "abef", "cdef", "abgh", "efgh", "cdgh"])
NOT_STRONGLY_ORDERABLE = BasisMatroid(groundset="abcdefgh", nonbases=["abef", "acde", "afgh", "bcdf", "begh"])
K4 = BasisMatroid(groundset="abcdef", nonbases=["abc", "aef", "bdf", "cde"])


def uniform(r, n):
    return BasisMatroid(groundset=range(n), bases=list(combinations(range(n), r)))


@cache
def database(n, r):
    if r in (0, n):
        return [uniform(r, n)]
    if 2 * r > n:
        return [M.dual() for M in database(n, n - r)]
    return [BasisMatroid(groundset=range(n), bases=bases) for bases in all_matroids_bases(n, r)]


def up_to(n):
    return [M for size in range(n + 1) for r in range(size + 1) for M in database(size, r)]


def bases_of(M):
    return set(map(frozenset, M.bases()))


def relabel(M, mapping):
    return BasisMatroid(groundset=list(mapping.values()), bases=[frozenset(map(mapping.get, B)) for B in M.bases()])


def graphic(edges):
    return Matroid(Graph([(u, v, i) for i, (u, v) in enumerate(edges)], multiedges=True, loops=True))


def decided(M, **options):
    """Return the verdict, once its certificate has verified, before and after JSON."""
    verdict, proof = M.is_gammoid(certificate=True, **options)
    assert type(verdict) is bool
    assert isinstance(proof, Representation if verdict else Obstruction)
    assert proof.groundset() == M.groundset()
    assert proof.verify(M)
    assert Certificate.from_json(proof.to_json()).verify(M)
    return verdict


def represents(R, M):
    """Compare a representation with a small matroid by the definition."""
    return gammoid_bases(R.digraph().edge_iterator(labels=False), R.targets(), list(M.groundset())) == bases_of(M)


def run_python(code, *arguments, **options):
    return subprocess.run([sys.executable, "-c", code, *map(str, arguments)], capture_output=True, text=True, **options)


@st.composite
def gammoids(draw, most=9):
    size = draw(st.integers(1, most))
    order = size + draw(st.integers(0, 5))
    vertex = st.integers(0, order - 1)
    targets = draw(st.sets(vertex, min_size=min(2, order), max_size=5))
    arcs = [(u, v) for u in range(order) for v in draw(st.sets(vertex, min_size=min(2, order), max_size=3)) if u != v]
    return BasisMatroid(groundset=range(size), bases=list(gammoid_bases(arcs, targets, range(size))))


def small_matroids(most=8):
    shapes = [(n, r) for n, r in [(4, 2), (5, 2), (6, 3), (7, 3), (7, 4), (8, 3), (8, 4), (8, 4)] if n <= most]
    return st.sampled_from(shapes).flatmap(lambda shape: st.sampled_from(database(*shape)))


def has_its_labels(certificate):
    """Upstream Sage unpickles an immutable vector of passagemath as a mutable one, which can be no label."""
    return not any(hasattr(label, "is_mutable") and label.is_mutable() for label in certificate._elements)
