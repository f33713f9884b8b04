"""The K4 minor that rules out a graph, held against the checker."""

from random import Random

import pytest

from sage_gammoid import is_gammoid

# isort: split
from sage.graphs.graph import Graph
from sage.matroids.constructor import Matroid


def verified_verdict(edges):
    M = Matroid(Graph([(u, v, i) for i, (u, v) in enumerate(edges)], multiedges=True, loops=True))
    verdict, proof = is_gammoid(M, certificate=True)
    assert proof.verify(M)
    return verdict


def test_random_graphs_with_several_components():
    random, verdicts = Random(0), set()
    for _ in range(100):
        parts = [range(10 * i, 10 * i + random.randint(3, 9)) for i in range(random.randint(1, 3))]
        edges = [random.choices(part, k=2) for part in parts for _ in range(random.randint(len(part), 3 * len(part)))]
        verdicts.add(verified_verdict(random.sample(edges, len(edges))))
    assert verdicts == {False, True}


@pytest.mark.parametrize("k", [3, 4, 100])
def test_wheels_and_prisms_need_their_whole_rim(k):
    rim = [(i, (i + 1) % k) for i in range(k)]
    assert not verified_verdict(rim + [(i, k) for i in range(k)])
    assert not verified_verdict(rim + [(u + k, v + k) for u, v in rim] + [(i, i + k) for i in range(k)])
