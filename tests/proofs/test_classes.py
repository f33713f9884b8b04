"""Each class of Sage is read rightly, and each method of comparing it with a digraph agrees with the definition."""

from random import Random

import pytest

from sage_gammoid import Representation
from sage_gammoid._base.sage import BasisMatroid
from sage_gammoid._proofs import limits
from sage_gammoid._proofs.rules import digraphs
from sage_gammoid._proofs.rules.alpha import alpha_inside
from sage_gammoid._proofs.rules.digraphs import are_alike
from sage_gammoid._proofs.views import flats, listed, reading, routed
from sage_gammoid._proofs.views.kernels import mask_of, members
from sage_gammoid._proofs.views.reading import view_of
from sage_gammoid._proofs.views.routed import Routed

from ..definitions import alpha
from ..support import GF, Matroid, bases_of, matrix, newer_sage
from .forms import forms_near, gammoid_of, listed_forms, nudged, other_forms, random_digraph, ranks_of

pytestmark = pytest.mark.usefixtures("proof_alone")


@pytest.fixture(params=["tables", "hall", "walks"])
def method(request, monkeypatch):
    """Let small matroids take the ways that large ones do."""
    if request.param != "tables":
        for module, name in [(limits, "ALL_SETS_ARE_QUICK"), (flats, "LARGEST_TABLE"), (reading, "LARGEST_TABLE")]:
            monkeypatch.setattr(module, name, 0)
        for name in ("ALL_SETS_ARE_QUICK", "TABLES_ARE_QUICK", "LARGEST_TABLE"):
            monkeypatch.setattr(digraphs, name, 0)
    if request.param == "walks":
        monkeypatch.setattr(limits, "MOST_FLATS_FROM_EQUATIONS", 0)
        monkeypatch.setattr(routed, "_FEW_EQUATIONS", 0)
        monkeypatch.setattr(reading, "MOST_INTERSECTIONS", 0)
        monkeypatch.setattr(digraphs, "_FEW_CONNECTED_FLATS", 0)
    return Random(request.param)


def _alpha(view, X):
    return X.bit_count() - view.rank(X) - sum(value for _, value in alpha_inside(view, X))


def cases(random, count):
    """Yield a matroid in some class, the same by its bases, and a digraph that is likely to be near it."""
    for _ in range(count):
        size = random.randint(4, 7)
        digraph = random_digraph(random, size)
        for form, M in [*forms_near(random, digraph, size), *other_forms(random, size)]:
            yield form, M, digraph


def test_ranks_closures_and_alpha_agree_with_the_definitions(method):
    for form, M, _ in cases(method, 5):
        view, value = view_of(form, range(len(M))), alpha(M)
        assert all(view.rank(mask_of(X)) == rank for X, rank in ranks_of(M).items()), form
        for X in (M.groundset(), *(frozenset(method.sample(range(len(M)), k)) for k in (2, len(M) - 1))):
            assert set(members(view.closure(mask_of(X)))) == M.closure(X), form
            assert _alpha(view.held(), mask_of(X)) == value(X), form
        assert _alpha(view.dual().held(), view.full) == alpha(M.dual())(M.groundset()), form


def test_a_digraph_verifies_exactly_against_its_own_matroid(method):
    outcomes = []
    for form, M, near in cases(method, 16):
        own = [M.gammoid_representation()._shown()] if M.is_gammoid() else []
        for digraph in [near, *own, *(nudged(method, D, len(M)) for D in [near, *own])]:
            outcomes.append(Representation(range(len(M)), digraph).verify(form))
            assert outcomes[-1] == (bases_of(gammoid_of(digraph, len(M))) == bases_of(M)), (form, digraph)
    assert 0.3 < sum(outcomes) / len(outcomes) < 0.8


def test_each_way_of_listing_flats_finds_the_same_connected_ones(monkeypatch):
    def connected(found, M):
        return {Z for Z in found if M.delete(M.loops() | M.groundset().difference(members(Z))).is_connected()}

    monkeypatch.setattr(limits, "ALL_SETS_ARE_QUICK", 0)
    monkeypatch.setattr(flats, "LARGEST_TABLE", 0)
    random = Random(0)
    for _ in range(40):
        digraph = random_digraph(random, 8)
        view, M = Routed.of_digraph(8, digraph.arcs, digraph.targets), gammoid_of(digraph, 8)
        wanted = connected([mask_of(F) for k in range(M.rank()) for F in M.flats(k) if len(F - M.loops()) > k], M)
        for found in (
            flats._from_equations(view, False),
            *(way(view, True, False) for way in (flats._own_flats, flats._from_the_dual)),
        ):
            assert connected(found, M) - {mask_of(M.loops())} == wanted


def test_the_matrix_of_a_digraph_has_its_gammoid(method):
    for _ in range(40):
        digraph = random_digraph(method, 12)
        found = next(Routed.of_digraph(5, digraph.arcs, digraph.targets).matrices())
        assert all(found.rank(mask_of(X)) == rank for X, rank in ranks_of(gammoid_of(digraph, 5)).items())


@pytest.mark.parametrize("size", [0, 1, 7, 8, 9, 11])
def test_rank_tables_agree_with_sage(size):
    random = Random(size)
    for rank in range(size + 1):
        M = BasisMatroid(Matroid(matrix(GF(2), rank, size, [random.randrange(2) for _ in range(rank * size)])))
        view = view_of(M, range(size)).held()
        assert list(view.ranks) == [M.rank(members(X)) for X in range(1 << size)]
        assert flats.table_of(listed.Bounded(size, [*view.bounds(), (view.full, M.rank())])).ranks == view.ranks


@newer_sage
def test_sums_and_their_duals_and_minors(method):
    for _ in range(15):
        parts = [gammoid_of(random_digraph(method, size), size) for size in (4, 3)]
        whole = parts[0].direct_sum(parts[1])
        form = method.choice(list(listed_forms(parts[0]))).direct_sum(method.choice(list(listed_forms(parts[1]))))
        for change in (lambda M: M, lambda M: M.dual(), lambda M: M.minor([(0, 1)], [(1, 2)])):
            M = change(whole)
            labels = sorted(M.groundset())
            bases = {frozenset(map(labels.index, B)) for B in M.bases()}
            own = M.gammoid_representation()
            assert own.verify(change(form))
            digraph = nudged(method, random_digraph(method, len(M)), len(M))
            expected = bases_of(gammoid_of(digraph, len(M))) == bases
            assert Representation(labels, digraph).verify(change(form)) == expected


def test_digraphs_are_alike_after_renaming_and_only_if_equal():
    random, found = Random(0), 0
    for _ in range(300):
        digraph = random_digraph(random, 8)
        name = [*range(5), *random.sample(range(5, 20), 6)]
        renamed = Routed.of_digraph(
            5, [(name[u], name[v]) for u, v in digraph.arcs], [name[t] for t in digraph.targets]
        )
        found += are_alike(Routed.of_digraph(5, digraph.arcs, digraph.targets), renamed)
        other = nudged(random, digraph, 8)
        if are_alike(Routed.of_digraph(5, other.arcs, other.targets), renamed):
            assert bases_of(gammoid_of(other, 5)) == bases_of(gammoid_of(digraph, 5))
    assert found >= 295
