"""Sets that tell two matroids apart."""

from itertools import combinations
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import comparing, families
from benchmarks.methods import layered_gammoid
from sage_gammoid import Undecided
from sage_gammoid._matroids.bits import mask_of
from sage_gammoid._matroids.by_digraph import Presented
from sage_gammoid._questions.asking import Question
from sage_gammoid._questions.comparing import distinguishing_set
from sage_gammoid._theorems.changed_arcs import suspects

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


def gammoid_of_equations(equations, size, order):
    return Presented(equations.values(), range(order)).minor(0, range(size)).table()


def test_an_arc_is_suspected_exactly_if_it_changes_a_rank():
    random, outcomes = Random(0), set()
    for _ in range(600):
        size, order = random.randint(1, 6), random.randint(7, 14)
        owners = random.sample(range(order), order - random.randint(1, 5))
        fewer = {u: {u, *random.sample(range(order), random.randint(0, 4))} for u in owners}
        u = random.choice(owners)
        more = {**fewer, u: fewer[u] | {random.randrange(order)}}
        one, other = (gammoid_of_equations(equations, size, order) for equations in (fewer, more))
        found = list(suspects(fewer, more, size, 10**6))
        assert bool(found) == (one != other) and all(one.rank(X) < other.rank(X) for X in found)
        outcomes.add(one == other)
    assert outcomes == {False, True}


@newer_sage
@pytest.mark.parametrize("shape", [comparing.acyclic, comparing.layered])
def test_changed_digraphs_agree_with_all_ranks(shape):
    outcomes = set()
    for seed in range(6):
        for M, N in comparing.pairs(shape, 21, 30, 3, 2, seed):
            one, other = Question(M).matroid, Question(N).matroid
            sets = map(mask_of, combinations(range(21), one.r))
            outcomes.add(equal := one.r == other.r and all(one.rank(X) == other.rank(X) for X in sets))
            assert ((X := distinguishing_set(M, N)) is None) == equal
            if not equal:
                assert_tells_apart(X, M, N)
    assert outcomes == {False, True}


@newer_sage
def test_changed_arcs_need_no_walk():
    answers = [distinguishing_set(M, N) for M, N in comparing.pairs(comparing.acyclic, 30, 200, 20, 5)]
    assert answers == [None] * len(comparing.CHANGES)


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
