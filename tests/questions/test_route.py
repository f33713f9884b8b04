"""The route on circuit closures: on small matroids against the rank table, and then at full size."""

from itertools import combinations
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import families, large, planting
from sage_gammoid import Undecided
from sage_gammoid._base.sage import DualMatroid, MinorMatroid
from sage_gammoid._certificates import Obstruction, Representation
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._proofs import Digraph
from sage_gammoid._proofs.views.reading import view_of
from sage_gammoid._theorems import planes

from ..matroids.forms import listed
from ..routes import by_closures, classes, on_closures, on_the_table
from ..support import (
    NON_VAMOS,
    VAMOS,
    BasisMatroid,
    Matroid,
    bases_of,
    database,
    decided,
    gammoids,
    graphic,
    matroids,
    newer_sage,
    represents,
    small_matroids,
    up_to,
)


def two_sum(M, N):
    p, q = (max(part.groundset() - part.loops() - part.coloops()) for part in (M, N))
    bases = [
        [(0, e) for e in B - {p}] + [(1, e) for e in C - {q}]
        for B in bases_of(M)
        for C in bases_of(N)
        if (p in B) != (q in C)
    ]
    return BasisMatroid(
        groundset=[(0, e) for e in M.groundset() - {p}] + [(1, e) for e in N.groundset() - {q}], bases=bases
    )


def test_closures_and_the_table_agree_on_all_matroids_up_to_8_elements():
    for M in up_to(8):
        assert on_closures(M) == on_the_table(M)


@settings(max_examples=30)
@given(small_matroids())
def test_the_class_makes_no_difference(M):
    assert {on_closures(N) for N in classes(M)} == {on_closures(DualMatroid(M))} == {decided(M)}


@settings(max_examples=25)
@given(small_matroids(7), small_matroids(7))
def test_two_sums(M, N):
    if M.is_connected() and N.is_connected():
        S = two_sum(M, N)
        assert on_closures(S) == decided(S) == (M.is_gammoid() and N.is_gammoid())


def test_the_step_for_sums():
    assert decided(two_sum(NON_VAMOS, NON_VAMOS))
    assert len(two_sum(NON_VAMOS, VAMOS).is_gammoid(certificate=True)[1]._proof.elements) == 8


@settings(max_examples=200)
@given(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=12))
def test_graphs(edges):
    M = graphic(edges)
    assert on_closures(M) == on_closures(M.dual()) == decided(M)


@pytest.mark.parametrize("seed", range(40))
def test_a_k4_deep_in_a_series_parallel_graph(seed):
    random = Random(seed)
    edges = large.series_parallel_edges(60, random)
    for k in range(1000, 1000 + 2 * random.randint(1, 12), 2):
        u, v = edges.pop(random.randrange(len(edges)))
        edges += [(u, k), (u, k + 1), (v, k), (v, k + 1), (k, k + 1), (u, v)]
    assert not decided(graphic(edges)) and not decided(large.linear_of_graph(edges, 2))


def test_planes_of_any_size_agree_with_alpha():
    for M in database(8, 3) + database(9, 3):
        if M.is_simple():
            table, labels = read(M)
            proof = planes.decide_plane(listed(table))
            assert isinstance(proof, Digraph) == M.is_strict_gammoid()
            assert (Representation if isinstance(proof, Digraph) else Obstruction)(labels, proof).verify(M)


@newer_sage
@given(gammoids(7))
def test_presentations_under_wrappers(M):
    G = M.gammoid_representation().gammoid()
    contract = [e for e in [0] if M.rank([e])]
    assert all(map(on_closures, [G, G.dual(), MinorMatroid(G, contract, []).dual()]))
    assert set(G.cyclic_flats()) == set(M.cyclic_flats())


def agrees_on_samples(M, R):
    """The digraph of a large construction cannot be checked in full, but near a basis each error shows."""
    random = Random(0)
    E, B = sorted(M.groundset(), key=repr), set(R.targets() & M.groundset())
    samples = [random.sample(E, random.randint(1, min(len(E), 40))) for _ in range(6)]
    samples += [B ^ set(random.sample(E, 4)) for _ in range(6)]
    view = view_of(M, E)
    return all(len(R.routing(X)) == view.rank(view.subset([E.index(e) for e in X])) for X in samples)


@pytest.mark.parametrize("name", large.CASES)
def test_large_cases(name):
    make, expected = large.CASES[name]
    try:
        M = make()
    except (AttributeError, ImportError):
        pytest.skip("needs a newer Sage")
    verdict, proof = M.is_gammoid(certificate=True)
    assert verdict == expected and proof.from_json(proof.to_json()).verify(M)
    assert not verdict or len(M) > 1000 or agrees_on_samples(M, proof)


@pytest.mark.parametrize("r", [9, 12])
def test_whirls_and_wheels(r):
    assert on_closures(matroids.Whirl(9)) if r == 9 else decided(matroids.Whirl(r).dual())
    assert not decided(matroids.Wheel(r))


def test_what_is_past_the_limits_is_undecided_or_refused():
    with pytest.raises(Undecided, match="minor on 60 elements of rank 30 is past a limit: .* flats"):
        Matroid(groundset=range(60), rank_function=lambda X: min(len(X), 30)).is_gammoid()
    with pytest.raises(ValueError, match="2,000 elements"):
        Matroid(groundset=range(10**5), rank_function=len).is_gammoid()


def test_large_matroids_given_by_bases():
    lines = [range(k, k + 3) for k in range(0, 24, 3)]
    assert decided(BasisMatroid(groundset=range(25), rank=3, nonbases=lines))
    assert decided(BasisMatroid(groundset=range(25), bases=list(combinations(range(25), 2))))


def test_a_plane_of_any_size():
    lines = {2: [range(k, k + 3) for k in range(0, 12, 3)]}
    assert decided(Matroid(groundset=range(301), circuit_closures={**lines, 3: [range(301)]}))


def test_a_plane_whose_obstruction_is_large():
    random, lines = Random(0), []
    while len(lines) < 200:
        line = set(random.sample(range(150), 3))
        if all(len(line & other) < 2 for other in lines):
            lines.append(line)
    M = Matroid(groundset=range(150), circuit_closures={2: lines, 3: [range(150)]})
    verdict, proof = M.is_gammoid(certificate=True)
    assert not verdict and proof.verify(M) and len(proof._proof.elements) > 50


SLOW = ("free_swirl(13)", "positroid(26, 13)", "vandermonde(5, 60)")  # which make benchmark runs


@pytest.mark.parametrize(
    ("case", "verdict"),
    [(case, verdict) for verdict, cases in families.CASES.items() for case in cases if case not in SLOW],
)
def test_families(case, verdict):
    try:
        M = families.make(case)
    except (AttributeError, ImportError):
        pytest.skip("needs a newer Sage")
    assert decided(M) == verdict


@pytest.mark.parametrize("position", [0, 11, 15, 23, 26])
def test_random_gammoids_as_matrices_and_as_closures(position):
    M = families.hidden_digraph(planting.load("wide")[position], prime=2**31 - 1)
    R, N = M.gammoid_representation(), by_closures(M)
    assert R.verify(M) and R.verify(N) and decided(N.dual())


def test_a_few_flats_say_no_where_the_walk_is_past_its_limit():
    assert not decided(families.m_beta(8, families.by_rank_function))


def test_the_limit_on_circuit_closures_is_named(use):
    use(limits={"MOST_CLOSURES_IN_A_PROGRAM": 3, "MOST_FLATS_FOR_ANNEALING": 0})
    with pytest.raises(Undecided, match="the rank program takes 3 circuit closures"):
        families.hidden_digraph(planting.load("wide")[23]).is_gammoid()
    assert not decided(families.m_beta(6))


def test_too_many_cyclic_flats_for_modular_cuts(use):
    use(limits={"_MOST_CYCLIC_FLATS": 0})
    for M in database(8, 4)[::7]:
        assert on_closures(M) == M.is_gammoid()


@newer_sage
def test_sums_and_unions_go_by_their_parts():
    G, U = NON_VAMOS.gammoid_representation().gammoid(), matroids.Uniform(12, 24)
    S = G.direct_sum([U, MinorMatroid(G, ["a"], []).dual(), G])
    assert decided(S) and decided(MinorMatroid(S, [(0, "a")], [(3, "b")]).dual())
    bad = U.direct_sum(VAMOS)
    assert not decided(bad) and not decided(bad.dual()) and decided(MinorMatroid(bad, [], [(1, "a")]))
    small = MinorMatroid(G.direct_sum(G), [(0, "a")], [(1, e) for e in "ab"])
    assert represents(
        small.gammoid_representation(), NON_VAMOS.direct_sum(NON_VAMOS).minor([(0, "a")], [(1, "a"), (1, "b")])
    )
    # A union can be a gammoid although a part is not.
    assert decided(families.vamos_like(7).union(matroids.Uniform(3, 14)))


def test_each_step_is_named_as_it_starts(capsys):
    families.hidden_digraph(planting.load("wide")[23]).is_gammoid(verbose=1)
    firsts = [line.split()[0] for line in capsys.readouterr().out.splitlines() if line.strip()]
    steps = iter(firsts)
    assert all(word in steps for word in ["reading", "taking", "finding", "deflating", "rank"])
