from itertools import combinations

import pytest

import sage_gammoid
from sage_gammoid._sage import MinorMatroid

from ..support import K4, BasisMatroid, Matroid, decided, matrix, matroids, newer_sage


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda X: 1, "the empty set must have rank 0"),
        (lambda X: 2 * (len(X) > 1), "raise the rank by 0 or 1"),
        (lambda X: len(X) // 2, "submodularity fails"),
        (lambda X: -len(X), "the rank of"),
    ],
)
def test_false_rank_functions(function, message):
    with pytest.raises(ValueError, match=message):
        Matroid(groundset="abcd", rank_function=function).is_gammoid()


@pytest.mark.parametrize("size", [5, 30])
def test_false_bases_at_any_size_and_under_wrappers(size):
    M = BasisMatroid(groundset=range(size), bases=[(0, 1), (2, 3)])
    for N in (M, MinorMatroid(M, [], [4])):
        with pytest.raises(ValueError, match="basis exchange"):
            N.is_gammoid()


@pytest.mark.parametrize(
    ("size", "closures"),
    [
        (6, {2: [(0, 1, 2), (0, 1, 3)], 3: [range(6)]}),
        (30, {2: [(0, 1, 2), (0, 1, 3)], 3: [range(30)]}),
        (30, {2: [(0, 1, 2), (0, 1, 3), *((k, k + 1, k + 2) for k in range(4, 28, 2))], 3: [range(30)]}),
        (40, {2: [(0, 1, 2), (2, 3, 4)], 20: [range(40)]}),
        (60, {10: [range(30), range(10, 40)], 30: [range(60)]}),
    ],
)
def test_false_circuit_closures(size, closures):
    with pytest.raises(ValueError, match="not a matroid"):
        Matroid(groundset=range(size), circuit_closures=closures).is_gammoid()


@newer_sage
def test_false_circuits_and_flats():
    with pytest.raises(ValueError, match="contains the circuit"):
        Matroid(circuits=["ab", "abc"]).is_gammoid()
    with pytest.raises(ValueError, match="circuit elimination"):
        Matroid(groundset=range(30), circuits=[(1, 2, 3), (3, 4, 5)]).is_gammoid()
    with pytest.raises(ValueError, match="not a matroid"):
        Matroid(circuits=list(combinations(range(8), 4))[1:-1] + [(0, 1, 2, 3, 9)]).is_gammoid()
    with pytest.raises(ValueError, match="do not partition"):
        Matroid(flats={0: [""], 1: ["a", "b"], 2: ["abc"]}).is_gammoid()


@newer_sage
def test_a_gammoid_whose_roots_were_an_iterator():
    from sage.graphs.digraph import DiGraph
    from sage.matroids.gammoid import Gammoid

    M = Gammoid(DiGraph([(0, 1), (0, 2)]), roots=iter([1, 2]))
    assert decided(M) and len(M.gammoid_representation().targets()) == 2


def test_inexact_matrices_are_refused():
    from sage.rings.real_double import RDF

    with pytest.raises(ValueError, match="not exact"):
        Matroid(matrix(RDF, [[1, 0, 0.1], [0, 1, 0.3]])).is_gammoid()


def test_too_large_for_a_rank_table():
    M = matroids.Uniform(10, 21)
    for call in (
        M.is_strict_gammoid,
        M.cyclic_flats,
        lambda: M.is_gammoid(algorithm="paper"),
        lambda: M.gammoid_representation(True),
    ):
        with pytest.raises(ValueError, match="at most 20 elements, not 21"):
            call()


def test_what_is_not_a_matroid_or_an_element():
    with pytest.raises(TypeError, match="expected a Sage matroid"):
        sage_gammoid.is_gammoid([[1, 2]])
    with pytest.raises(ValueError, match="'z' is not an element"):
        K4.alpha_invariant("az")
