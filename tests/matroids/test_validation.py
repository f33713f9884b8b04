from itertools import combinations

import pytest

import sage_gammoid
from sage_gammoid._base.sage import QQ, ZZ, CircuitClosuresMatroid, DiGraph, DualMatroid, LinearMatroid, MinorMatroid

from ..support import K4, BasisMatroid, Matroid, decided, matrix, matroids, newer_sage
from .forms import read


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
    with pytest.raises(ValueError, match="not listed|the others contradict"):
        Matroid(flats={0: [""], 1: ["a", "b"], 2: ["abc"]}).is_gammoid()


@newer_sage
def test_a_gammoid_whose_roots_were_an_iterator():
    from sage.matroids.gammoid import Gammoid

    M = Gammoid(DiGraph([(0, 1), (0, 2)]), roots=iter([1, 2]))
    assert decided(M) and len(M.gammoid_representation().targets()) == 2


def test_inexact_matrices_are_refused():
    from sage.rings.real_double import RDF

    with pytest.raises(ValueError, match="not exact"):
        Matroid(matrix(RDF, [[1, 0, 0.1], [0, 1, 0.3]])).is_gammoid()


def test_a_ring_with_zero_divisors_is_named():
    from sage.rings.finite_rings.integer_mod_ring import Zmod

    with pytest.raises(ValueError, match="integers modulo 4"):
        Matroid(matrix(Zmod(4), [[1, 0, 2, 1], [0, 1, 1, 2]])).is_gammoid()


@pytest.mark.parametrize("copies", [1, 8])
def test_a_regular_matroid_that_is_not_unimodular(copies):
    from sage.matroids.advanced import RegularMatroid

    good, bad = (matrix(ZZ, [[1, 0, 1, 1], [0, 1, 1, last]]) for last in (0, -1))
    assert RegularMatroid(matrix.block_diagonal([good] * copies)).is_gammoid()
    with pytest.raises(ValueError, match="not totally unimodular"):
        RegularMatroid(matrix.block_diagonal([good] * (copies - 1) + [bad])).is_gammoid()


def test_polynomials_in_two_unknowns():
    x, y = QQ["x,y"].gens()
    A = matrix([[1, 0, 0, 1, 0, x], [0, 1, 0, 1, 1, 0], [0, 0, 1, 0, 1, y]])
    assert decided(Matroid(A)) and decided(Matroid(reduced_matrix=A[:, 3:]))
    assert decided(Matroid(reduced_matrix=matrix([[1, 0, x / y], [1, 1, 0], [0, 1, 1 / (x + y)]])))
    assert not decided(Matroid(reduced_matrix=matrix([[1, 0, x / y], [1, 1, 0], [0, 1, -x / y]])))


def test_a_subclass_is_read_by_its_own_ranks():
    def with_ranks_of_k4(cls):
        return type("Changed", (cls,), {"_rank": lambda self, X: K4.rank(X)})

    E = "abcdef"
    forms = [
        with_ranks_of_k4(BasisMatroid)(groundset=E, bases=list(combinations(E, 3))),
        with_ranks_of_k4(CircuitClosuresMatroid)(groundset=E, circuit_closures={3: [E]}),
        with_ranks_of_k4(LinearMatroid)(matrix(QQ, [[x**i for x in range(6)] for i in range(3)]), groundset=list(E)),
    ]
    if hasattr(matroids, "AllMatroids"):
        from sage.matroids.gammoid import Gammoid

        forms.append(with_ranks_of_k4(Gammoid)(DiGraph([(u, v) for u in "abc" for v in "def"]), "def"))
    assert not any(M.is_gammoid() or M.is_transversal() or DualMatroid(M).is_gammoid() for M in forms)


@pytest.mark.parametrize(
    "function",
    [
        lambda X: min(3, len(X)) - (X in ({0, 1, 2}, {0, 1, 3})),
        lambda X: min(3, len(X)) - 2 * ({4, 5, 6} == X),
        lambda X: min(3, len(X)) - ({7, 8} == X),
    ],
)
def test_false_ranks_that_a_walk_meets(function):
    with pytest.raises(ValueError, match="not a matroid"):
        read(Matroid(groundset=range(24), rank_function=function)).listed()


def test_too_large_for_a_rank_table():
    M = matroids.Uniform(10, 21)
    for call in (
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
