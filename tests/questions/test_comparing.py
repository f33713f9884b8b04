"""Sets that tell two matroids apart."""

from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import families
from benchmarks.methods import layered_gammoid
from sage_gammoid import Undecided
from sage_gammoid._questions.comparing import distinguishing_set

from ..routes import classes
from ..support import K4, VAMOS, Matroid, bases_of, database, gammoids, matroids, newer_sage


def assert_tells_apart(X, M, N):
    assert M.is_circuit(X) and N.is_independent(X) or N.is_circuit(X) and M.is_independent(X)


def test_all_pairs_on_six_elements():
    pool = [M for r in (2, 3) for M in database(6, r)]
    for M in filter(lambda M: M.is_gammoid(), pool[::3]):
        for N in pool:
            for X in (distinguishing_set(M, N), distinguishing_set(N, M)):
                assert (X is None) == (bases_of(M) == bases_of(N))
                if X is not None:
                    assert_tells_apart(X, M, N)


@given(gammoids(8), st.data())
def test_a_gammoid_equals_itself_in_any_class(M, data):
    one, other = (data.draw(st.sampled_from(classes(M))) for _ in range(2))
    assert distinguishing_set(one, other) is None


def test_one_relaxed_circuit_is_found_among_many_elements():
    wheel, whirl = matroids.Wheel(15), matroids.Whirl(15)
    assert distinguishing_set(wheel, whirl) == frozenset(range(15, 30))
    assert distinguishing_set(families.laminar(60), families.laminar(60).dual().dual()) is None


@newer_sage
def test_digraphs_with_many_hidden_vertices():
    M, outcomes = layered_gammoid(30, 200, Random(0), rank=7), set()
    for dropped in (0, 1, 5, 250):
        N = layered_gammoid(30, 200, Random(0), dropped, rank=7)
        outcomes.add((X := distinguishing_set(M, N)) is None)
        if X is not None:
            assert M.rank(X) != N.rank(X)
    assert outcomes == {False, True}


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="only N has the element 4"):
        distinguishing_set(matroids.Uniform(2, 4), matroids.Uniform(2, 5))
    for M in (K4, VAMOS):
        with pytest.raises(ValueError, match="neither is"):
            distinguishing_set(M, M)
    with pytest.raises(TypeError):
        distinguishing_set(K4, "K4")
    with pytest.raises(ValueError, match="not a matroid"):
        distinguishing_set(matroids.Uniform(2, 4), Matroid(bases=[[0, 1], [2, 3]]))


def test_the_time_can_run_out(clock):
    M = Matroid(groundset=range(40), rank_function=lambda X: min(4, len(X)))
    with pytest.raises(Undecided, match="the time ran out"):
        distinguishing_set(M, M, timeout=100)
