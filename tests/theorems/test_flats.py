"""The paper's tests on circuit closures: against the rank table, and on matroids that no table could hold."""

from random import Random

import pytest
from hypothesis import given

from sage_gammoid import Certificate, Undecided
from sage_gammoid._base.clock import PastLimit
from sage_gammoid._matroids.by_digraph import read_digraph
from sage_gammoid._matroids.digraphs import digraph, table_of
from sage_gammoid._matroids.from_sage import reading, tables
from sage_gammoid._matroids.kinds import Tabled
from sage_gammoid._matroids.oracle import Listed
from sage_gammoid._theorems import alpha, deflation

from ..matroids.forms import band, by_closures, by_ranks, free_spike, generic, laminar, listed, padded
from ..support import (
    GF,
    K4,
    NOT_STRONGLY_ORDERABLE,
    Matroid,
    bases_of,
    database,
    gammoids,
    matrix,
    matroids,
    newer_sage,
    up_to,
)

METHODS = ["alpha_invariant", "cyclic_flats", "is_strict_gammoid", "is_transversal", "deflate", "is_deflated"]
METHODS += ["is_base_orderable", "is_strongly_base_orderable"]


def assert_agrees_with_its_table(table):
    closures = listed(table)
    assert alpha.on_flats(closures) == alpha.on_flats(table)
    assert all(alpha.alpha(closures, X) == alpha.alpha(table, X) for X in range(0, table.full + 1, 7))
    X = alpha.negative(closures)
    assert (X is None) == (alpha.negative(table) is None)
    if X is None:
        assert sorted(alpha.equations(closures)) == sorted(alpha.equations(table))
    else:
        assert alpha.witness(closures, X) == alpha.witness(table, X) and alpha.alpha(table, X) < 0
    small, elements = deflation.deflate(closures)
    assert (small.table(), elements) == deflation.deflate(table)
    if alpha.negative(small) is None:
        assert table_of(deflation.inflate(alpha.strict_digraph(small), closures, elements, small.n), table.n) == table


def test_all_matroids_up_to_eight_elements():
    for M in up_to(8):
        assert_agrees_with_its_table(tables.read(M)[0])


@given(gammoids(10))
def test_random_gammoids_and_their_duals(M):
    assert_agrees_with_its_table(tables.read(M)[0])
    assert_agrees_with_its_table(tables.read(M)[0].dual())


def answers(M):
    """Ask all the tests, verify the witnesses, and return what does not depend on the route."""
    found = [M.alpha_invariant(), set(M.cyclic_flats()), M.is_deflated(), len(M.deflate())]
    found.append(M.alpha_invariant(sorted(M.groundset())[1:]))
    ranks = list(map(M.rank, M.cyclic_flats()[:100]))
    assert ranks == sorted(ranks)
    return found + [verified(M, M.is_strict_gammoid), verified(M, M.is_transversal)]


def verified(M, test):
    verdict, witness = test(certificate=True)
    assert Certificate.from_json(witness.to_json()).verify(M)
    return verdict


def test_the_methods_take_either_route_to_the_same_answers(monkeypatch, use):
    random = Random(0)
    forms = [Matroid(matrix(GF(3), r, 9, random.choices(range(3), k=9 * r))) for r in range(2, 8) for _ in range(2)]
    for M in database(7, 3)[::12] + database(8, 4)[::80]:
        forms += [by_ranks(M), Matroid(groundset=M.groundset(), circuit_closures=M.circuit_closures()).dual()]
    expected = list(map(answers, forms))

    def without_a_table(source):
        matroid = usual(source)
        return Listed(matroid.own_closures(), matroid.labels) if isinstance(matroid, Tabled) else matroid

    usual = reading.read
    monkeypatch.setattr(reading, "read", without_a_table)
    use(limits={"_questions.MAX_SIZE": 0})
    assert list(map(answers, forms)) == expected
    for M in forms:
        N = M.deflate()
        assert bases_of(N) == bases_of(M.delete(M.groundset() - N.groundset()))


def test_uniform_matroids():
    for r, n in [(2, 21), (12, 24), (30, 90)]:
        M = matroids.Uniform(r, n)
        E = M.groundset()
        assert answers(M) == [{E: n - r}, {E, frozenset()}, False, r, n - r - 1, True, True]


def test_a_free_extension_deflates_to_the_same_size():
    for M in database(8, 4)[::100]:
        if M.is_connected() and M.groundset() in M.circuit_closures()[4]:
            assert len(padded(M, 70).deflate()) == len(M.deflate())


def test_exponentially_many_cyclic_flats_are_not_listed():
    M = laminar(100)
    assert verified(M, M.is_strict_gammoid) and not verified(M, M.is_transversal)
    assert sum(M.alpha_invariant().values()) == 100 - M.full_rank() == 100 - len(M.deflate())
    spike = free_spike(24)
    assert not verified(spike, spike.is_strict_gammoid) and spike.is_deflated()
    assert spike.alpha_invariant(range(6)) == -1
    triangles = by_closures(150, {range(i, i + 3): 2 for i in range(0, 150, 3)})
    assert verified(triangles, triangles.is_transversal) and len(triangles.alpha_invariant()) == 50
    with pytest.raises(Undecided, match="limit of 200,000 cyclic flats"):
        triangles.cyclic_flats()


def test_equations_are_guessed_from_the_closures_of_the_dual_only_where_they_are_right():
    for M in up_to(5) + database(6, 3) + database(7, 4)[::3] + database(8, 4)[::30]:
        table = tables.read(M)[0]
        guess = alpha.guess_if_strict(listed(table.dual()).dual())
        assert (None if guess is None else guess.table()) == (table if alpha.negative(table) is None else None)


def test_a_transversal_matroid_that_shows_only_its_circuit_closures():
    arcs = [(e, 70 + i) for i, elements in enumerate(band(70)) for e in elements]
    closures = read_digraph(digraph(arcs, range(70, 105)), range(70)).own_closures()
    M = tables.write_closures(closures, range(70))
    with pytest.raises(PastLimit, match="cyclic flats"):
        closures.dual(10_000)
    assert verified(M, M.is_transversal)


def test_a_small_flat_speaks_for_a_matrix_past_the_limit():
    random = Random(0)
    M = Matroid(matrix(GF(2), 30, 70, random.choices([0] * 7 + [1], k=2100)))
    assert not verified(M, M.is_strict_gammoid)
    with pytest.raises(Undecided, match="limit of 250,000,000 flats"):
        M.cyclic_flats()


@newer_sage
def test_a_lattice_path_matroid_in_two_classes():
    from sage.matroids.transversal_matroid import TransversalMatroid

    assert answers(TransversalMatroid(band(22, 2))) == answers(generic(22, band(22, 2), 2**31 - 1))
    M = TransversalMatroid(band(60, 2))
    union = M.union(matroids.Uniform(3, 60))
    assert verified(M, M.is_transversal) and M.is_strict_gammoid() and len(M.deflate()) == 30
    assert len(union.is_transversal(certificate=True)[1].sets()) == 33


def test_orderability_past_the_table():
    assert laminar(40).is_strongly_base_orderable(certificate=True) == (True, None)
    for small, is_orderable in ((K4, False), (NOT_STRONGLY_ORDERABLE, True)):
        for n in (16, 30):
            ranks = {Z: k for k, flats in relabel_by_position(small).circuit_closures().items() for Z in flats}
            M = by_closures(n, {**ranks, range(len(small), n): 3})
            assert not verified(M, M.is_strongly_base_orderable) and M.is_base_orderable() == is_orderable


def relabel_by_position(M):
    return tables.write(tables.read(M)[0], range(len(M)))


@pytest.mark.parametrize("method", METHODS)
def test_each_method_has_a_timeout(method, clock):
    M = Matroid(groundset=range(40), rank_function=lambda X: min(4, len(X)))
    with pytest.raises(Undecided, match="the time ran out"):
        getattr(M, method)(timeout=100)


def test_cyclic_flats_come_with_their_ranks():
    for M in [*up_to(4), matroids.Whirl(4), laminar(30), laminar(30).dual()]:
        by_rank = M.cyclic_flats(ranks=True)
        assert [(k, Z) for k in by_rank for Z in by_rank[k]] == [(M.rank(Z), Z) for Z in M.cyclic_flats()]
        assert list(by_rank) == sorted(by_rank)
