"""The paper's tests where the circuit closures of the matroid itself cannot be listed."""

from random import Random

import pytest

from benchmarks import families
from benchmarks.methods import bicircular
from sage_gammoid import AlphaViolation, Obstruction, Undecided
from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.sage import CircuitClosuresMatroid
from sage_gammoid._matroids.by_digraph import read_digraph
from sage_gammoid._matroids.digraphs import digraph, table_of
from sage_gammoid._matroids.from_sage import tables
from sage_gammoid._matroids.kinds import DirectSum, Tabled
from sage_gammoid._matroids.oracle import Oracle
from sage_gammoid._theorems import alpha, deflation
from sage_gammoid._theorems.shortcuts import sampling

from ..matroids.forms import band, by_closures, by_ranks, laminar, listed
from ..routes import using
from ..support import GF, Matroid, database, matrix, matroids, newer_sage, up_to

SMALL = [tables.read(M)[0] for M in up_to(7) + database(8, 4)[::10]]


def assert_is_a_least_deflate(elements, table):
    """It must be reached by taking away free elements one by one, and be as small as the rank table's."""
    kept = list(range(table.n))
    while kept != elements:
        free = [kept[i] for i in deflation.deflatable(table.minor(0, kept))]
        kept.remove(next(e for e in free if e not in elements))
    assert len(elements) == deflation.deflate(table)[0].n


def test_deflation_by_the_closures_of_the_dual():
    for table in SMALL:
        assert_is_a_least_deflate(deflation.least_deflate_by_dual(listed(table.dual())), table)


def test_a_few_circuits_tie_only_the_elements_that_are_not_free(use):
    use(limits={"sampling._QUERIES": 100})
    for table in SMALL:
        matroid = Tabled(table, range(table.n))
        assert deflation.all_are_tied(matroid) == (next(deflation.deflatable(table), None) is None)
        closures = {table.closure(1 << e) for e in range(table.n)} - {table.closure(0)}
        assert sorted(table.closure(1 << e) for e in deflation.points(matroid)) == sorted(closures)


def test_the_equations_of_a_digraph_agree_with_the_rank_table():
    random, found = Random(0), [0, 0]
    for _ in range(600):
        n = random.randint(0, 8)
        order = n + random.randint(0, 6)
        arcs = {(u, random.randrange(order)) for u in range(order) for _ in range(random.randint(0, 4))}
        proof = digraph({(u, v) for u, v in arcs if u != v}, random.sample(range(order), min(order, 4)))
        matroid, table = read_digraph(proof, range(n)), table_of(proof, n)
        if n > 2 and random.random() < 0.5:
            first, second, *kept = random.sample(range(n), n)
            contract, n = 1 << first | random.getrandbits(1) << second, n - 2
            matroid, table = matroid.dual().minor(contract, kept), table.dual().minor(contract, kept)
        for is_dual, (side, expected) in enumerate([(matroid, table), (matroid.dual(), table.dual())]):
            if (strict := side).equations is not None:
                found[is_dual] += 1
                assert alpha.on_flats(strict) == alpha.on_flats(expected)
                assert table_of(alpha.strict_digraph(strict), n) == expected
                assert_is_a_least_deflate(deflation.least_deflate(strict)[0], expected)
                assert_is_a_least_deflate(deflation.least_deflate_by_dual(strict), expected.dual())
    assert min(found) > 200


def test_the_sampled_flats_are_closures_of_circuits():
    for table in SMALL:
        for matroid in (listed(table), listed(table.dual()).dual()):
            assert set().union(*sampling.of_seeded_bases(matroid, 3)) <= set(table.circuit_closures())


def test_the_few_circuits_that_are_listed_are_all():
    for table in SMALL:
        matroid = Oracle(table.n, table.rank, range(table.n))
        matroid.list_if_few_circuits()
        assert matroid.is_listed and matroid.listed().table() == table


def test_a_wheel_goes_by_its_circuits():
    """A fan with three spokes or more is the join of its triangles, which use up its nullity."""
    M = matroids.Wheel(30)
    assert sorted(M.alpha_invariant().values()) == [-1] + [1] * 31 and M.alpha_invariant(M.groundset()) == -1
    assert M.is_deflated() and len(M.deflate()) == 60


@newer_sage
def test_alpha_goes_by_the_cyclic_flats_of_the_dual():
    from sage.graphs.graph_generators import graphs

    M = bicircular(graphs.DodecahedralGraph())
    values = M.alpha_invariant()
    assert sum(values.values()) == 10 and M.alpha_invariant(M.groundset()) == values.get(M.groundset(), 0)
    flat = min(values, key=len)
    assert values[flat] == len(flat) - M.rank(flat)


def test_a_laminar_matroid_and_its_dual():
    M = laminar(300)
    verdict, witness = M.is_transversal(certificate=True)
    assert not verdict and isinstance(witness, AlphaViolation) and witness.verify(M)
    assert M.dual().is_deflated() and len(M.dual().deflate()) == 300
    with pytest.raises(Undecided, match="limit of 200,000 cyclic flats"):
        M.dual().alpha_invariant()


def test_a_parallel_extension_of_a_matroid_with_many_cyclic_flats():
    ranks = {Z: k for k, closures in laminar(100).circuit_closures().items() for Z in closures}
    # Put 100 in series with 0, which makes them parallel in the dual.
    through = {Z | {100}: k + 1 for Z, k in ranks.items() if 0 in Z}
    M = by_closures(101, {**through, **{Z - {0}: k for Z, k in ranks.items()}}).dual()
    assert not M.is_deflated() and len(M.deflate()) == len(laminar(100).dual().deflate()) == 100
    assert M.deflate().is_deflated()


@newer_sage
def test_a_transversal_matroid_is_transversal_at_any_size():
    random = Random(0)
    M = families.transversal([random.sample(range(100), 8) for _ in range(30)])
    for N in (M, M.union(matroids.Uniform(2, 100))):
        verdict, witness = N.is_transversal(certificate=True)
        assert verdict and len(witness.sets()) == N.full_rank() and (N is not M or witness.verify(M))
        assert sum(N.dual().alpha_invariant().values()) == N.full_rank()
    D = families.transversal(band(300)).deflate()
    assert len(D) == 150 and D.is_deflated() and D.is_transversal()


def test_a_gammoid_past_the_limit_goes_by_the_digraph_that_decides_it():
    M = matroids.Whirl(30)
    assert M.is_strict_gammoid() and M.is_transversal() and not M.is_deflated() and len(M.deflate()) == 30
    values = M.alpha_invariant()
    assert len(values) == 30 and {(len(F), M.rank(F), value) for F, value in values.items()} == {(3, 2, 1)}


def test_a_non_gammoid_past_the_limit_is_neither_strict_nor_transversal():
    for M in (matroids.Wheel(30), families.m_alpha(3, 3, 4, 4, families.by_rank_function)):
        for test in (M.is_strict_gammoid, M.is_transversal):
            verdict, witness = test(certificate=True)
            assert verdict is False and isinstance(witness, Obstruction) and witness.verify(M)


def test_a_few_circuits_show_a_matroid_past_the_limit_to_be_deflated():
    M = matroids.CompleteGraphic(15)
    assert M.is_deflated() and M.deflate().groundset() == M.groundset()
    A = matrix(GF(2), M.graph().incidence_matrix())
    doubled = Matroid(A.augment(A[:, :7]).augment(0 * A[:, :1]))
    assert not doubled.is_deflated() and len(doubled.deflate()) == 105


@newer_sage
def test_a_sum_past_the_limit_is_not_deflated_if_only_its_simplification_is(monkeypatch):
    def past_the_limit(*_, **__):
        raise PastLimit("too many cyclic flats")

    K4 = CircuitClosuresMatroid(matroids.Wheel(3))
    simple, doubled = (K4.direct_sum([K4, K4, K4, matroids.Uniform(1, n)]) for n in (1, 2))
    assert simple.is_deflated() and not doubled.is_deflated()
    monkeypatch.setattr(DirectSum, "_list", past_the_limit)
    assert simple.is_deflated() and not doubled.is_deflated()


def test_where_nothing_helps_the_limit_is_named(use):
    use(without=["many_minors"], limits={"MOST_FLATS_BY_RANKS": 100, "sampling._QUERIES": 10_000, "MOST_CIRCUITS": 50})
    M = by_ranks(matroids.Uniform(10, 22))
    for method in ("alpha_invariant", "cyclic_flats", "is_strict_gammoid", "is_transversal", "deflate", "is_deflated"):
        with pytest.raises(Undecided, match="limit of 100 flats"):
            getattr(M, method)()


def test_whole_classes_show_a_failure_among_too_many_bases():
    for M, test in [
        (families.m_beta(30), "is_strongly_base_orderable"),
        (families.m_alpha(9, 9, 9, 9), "is_base_orderable"),
    ]:
        verdict, witness = getattr(M, test)(certificate=True)
        assert not verdict and witness.verify(M)
    with using(limits={"MOST_STEPS_ON_PAIRS": 10**6}), pytest.raises(Undecided, match="limit of 1,000,000 steps"):
        families.m_beta(30).is_base_orderable()
