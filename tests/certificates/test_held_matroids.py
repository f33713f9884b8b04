"""A certificate holds its matroid, gives it back, and verifies against it."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_gammoid import Certificate, Undecided, cyclic_flats, matroid_from_cyclic_flats
from sage_gammoid._base.sage import QQ, DiGraph, DualMatroid, MinorMatroid
from sage_gammoid._proofs import Flat, Flats
from sage_gammoid._proofs.rules import descriptions
from sage_gammoid._proofs.views.flats import connected_flats, table_of
from sage_gammoid._proofs.views.kernels import mask_of
from sage_gammoid._proofs.views.listed import Bounded
from sage_gammoid._proofs.views.reading import view_of
from sage_gammoid._proofs.views.view import holds

from ..definitions import subsets
from ..proofs import forms
from ..support import (
    GF,
    K4,
    NON_VAMOS,
    VAMOS,
    BasisMatroid,
    Graph,
    Matroid,
    bases_of,
    matrix,
    matroids,
    newer_sage,
    up_to,
)


def reloaded(proof, /, **changes):
    data = {**json.loads(proof.to_json()), **changes}
    return Certificate.from_json(json.dumps({key: value for key, value in data.items() if value is not None}))


def held_kind(proof):
    return json.loads(proof.to_json()).get("matroid", {}).get("kind")


def assert_same_ranks(M, N):
    """Compare random sets of about the size of a basis, and the closures of small ones."""
    assert M.groundset() == N.groundset() and M.full_rank() == N.full_rank()
    random, labels = Random(0), sorted(M.groundset(), key=repr)
    for size in [M.full_rank(), M.full_rank() // 2, 3] * 5:
        X = random.sample(labels, size)
        assert M.rank(X) == N.rank(X)
    assert M.closure(labels[:2]) == N.closure(labels[:2])


def by_ranks(M):
    return Matroid(groundset=M.groundset(), rank_function=M.rank)


def test_every_small_matroid_comes_back():
    for M in up_to(5):
        copy = reloaded(M.is_gammoid(certificate=True)[1])
        assert copy.verify() and copy.matroid().groundset() == M.groundset() and bases_of(copy.matroid()) == bases_of(M)


@pytest.mark.parametrize(
    "method",
    ["is_gammoid", "is_strict_gammoid", "is_transversal", "is_base_orderable", "is_gammoid_excluded_minor"],
)
def test_every_kind_of_certificate_holds_its_matroid(method):
    for M in (K4, matroids.Whirl(3)):
        if (proof := getattr(M, method)(certificate=True)[1]) is not None:
            for copy in (proof, reloaded(proof), pickle.loads(pickle.dumps(proof)), proof.in_full(M)):
                assert copy.verify() and bases_of(copy.matroid()) == bases_of(M) and copy.to_json() == proof.to_json()


def test_the_parts_of_an_excluded_minor_hold_their_matroids():
    proof = reloaded(VAMOS.is_gammoid_excluded_minor(certificate=True)[1])
    minors = VAMOS, VAMOS.delete("a"), VAMOS.contract("c")
    for part, M in zip([proof.obstruction(), proof.deletion("a"), proof.contraction("c")], minors):
        assert reloaded(part).verify() and bases_of(part.matroid()) == bases_of(M)


@pytest.mark.parametrize("seed", range(3))
def test_every_class_gives_the_same_description(seed):
    random = Random(seed)
    for M, plain in [*forms.forms_near(random, forms.random_digraph(random, 6), 6), *forms.other_forms(random, 6)]:
        copy = reloaded(M.is_gammoid(certificate=True)[1])
        assert bases_of(copy.matroid()) == bases_of(plain) and copy.verify() and copy.verify(M)


@pytest.mark.parametrize("seed", range(4))
def test_the_methods_for_large_matroids_find_all_circuit_closures(seed, monkeypatch):
    monkeypatch.setattr("sage_gammoid._proofs.limits.ALL_SETS_ARE_QUICK", 0)
    random = Random(seed)
    pairs = [*forms.forms_near(random, forms.random_digraph(random, 7), 7), *forms.other_forms(random, 8)]
    for M in [matroids.Wheel(6), matroids.Whirl(6), *(M for M, _ in pairs)]:
        view = view_of(M, range(len(M))).held()
        for side in (view, view.dual()):
            listed = Bounded(side.size, [*connected_flats(side, few=True).items(), (side.full, side.full_rank())])
            assert list(table_of(listed).ranks) == list(map(side.rank, range(side.full + 1)))


def whirl(ring, r, corner=2):
    rows = [[int(j in (i, i + 1)) for j in range(r)] for i in range(r)]
    rows[-1][0] = corner
    return Matroid(reduced_matrix=matrix(ring, rows))


def lines(count):
    """Disjoint lines of three points, in rank 4."""
    listed = {2: [range(3 * i, 3 * i + 3) for i in range(count)], 4: [range(3 * count)]}
    return Matroid(groundset=range(3 * count), circuit_closures=listed)


def ladder(size):
    from sage.matroids.gammoid import Gammoid

    return Gammoid(DiGraph([(u, u + k) for u in range(size) for k in (3, 5)]), range(size, size + 5), range(size))


def transversal(size):
    from sage.matroids.transversal_matroid import TransversalMatroid

    return TransversalMatroid([range(i, i + 6) for i in range(0, size - 5, 3)], range(size))


LARGE = [
    ("flats", lambda: matroids.Wheel(9)),
    ("flats", lambda: matroids.Uniform(30, 70)),
    ("flats", lambda: lines(20)),
    ("flats", lambda: DualMatroid(lines(8))),
    ("flats", lambda: MinorMatroid(lines(9), [0], [3, 6])),
    ("flats", lambda: by_ranks(lines(7))),
    ("flats", lambda: BasisMatroid(groundset=range(22), nonbases=[[0, 1, 2], [2, 3, 4]])),
    ("flats", lambda: matroids.PG(2, 4)),
    ("graph", lambda: Matroid(matroids.CompleteGraphic(12).graph())),
    ("vectors", lambda: DualMatroid(Matroid(matroids.CompleteGraphic(8).graph()))),
    ("vectors", lambda: matroids.PG(4, 2)),
    ("vectors", lambda: matroids.Whirl(20)),
    ("vectors", lambda: whirl(GF(7), 11).dual()),
    ("vectors", lambda: whirl(QQ, 15)),
    pytest.param("digraph", lambda: transversal(60), marks=newer_sage),
    pytest.param("digraph", lambda: DualMatroid(transversal(30)), marks=newer_sage),
    pytest.param("digraph", lambda: transversal(30).union(matroids.Uniform(2, 30)), marks=newer_sage),
    pytest.param("flats", lambda: lines(8).direct_sum(K4), marks=newer_sage),
]


@pytest.mark.parametrize(("kind", "make"), LARGE)
def test_large_matroids_come_back(kind, make):
    M = make()
    proof = M.is_gammoid(certificate=True)[1]
    copy = reloaded(proof)
    assert held_kind(proof) == kind and copy.verify() and copy.verify(M) and proof.verify(N := copy.matroid())
    if kind != "digraph":  # whose ranks are slow in Sage
        assert_same_ranks(M, N)


@newer_sage
def test_a_large_gammoid_comes_back_by_its_digraph():
    M = ladder(200)
    copy = reloaded(M.gammoid_representation())
    assert held_kind(copy) == "digraph" and copy.verify() and copy.verify(M) and copy.verify(copy.matroid())


@pytest.mark.parametrize("n", [9, 17, 24])
def test_the_matroid_that_comes_back_has_just_its_circuit_closures(n):
    """No circuit spans the ground set of a direct sum."""
    two_lines = Matroid(groundset=range(n), circuit_closures={2: [range(4), range(4, n)]})
    plane = Matroid(groundset=range(n), circuit_closures={1: [(0, 1), (2, 3)], 2: [range(5)], 3: [range(n)]})
    fan = Matroid(groundset=range(n), circuit_closures={1: [(0, 1)], 2: [(0, 1, 2, 3)], 4: [range(n)]})
    for M in (two_lines, plane, fan):
        exact = BasisMatroid(M).circuit_closures()
        copies = [
            reloaded(M.is_gammoid(certificate=True)[1]).matroid(),
            matroid_from_cyclic_flats(cyclic_flats(M, ranks=True)),
        ]
        assert all(N.circuit_closures() == exact and N.is_isomorphic(M) for N in copies)


def test_an_obstruction_to_a_matroid_with_no_short_description_holds_its_minor(capsys):
    M = matroids.PG(4, 4)
    proof = M.gammoid_obstruction()
    copy = reloaded(proof)
    N = copy.matroid()
    assert held_kind(proof) == "minor" and "Only the minor" in repr(N)
    assert bases_of(N) == bases_of(M.minor(*proof.minor()))
    assert copy.verify(verbose=True) and "for its minor" in capsys.readouterr().out
    assert copy.verify(M) and copy.verify(N) and not copy.verify(BasisMatroid(groundset=N.groundset(), bases=[[]]))
    for contract in ([10**6], proof._proof.elements[:1]):
        assert not reloaded(proof, proof={**json.loads(proof.to_json())["proof"], "contract": contract}).verify()


def test_any_other_certificate_then_holds_nothing():
    field = GF(4, "a")
    M = whirl(field, 30, corner=field.gen())
    large, stripped = M.gammoid_representation(), reloaded(K4.gammoid_obstruction(), matroid=None)
    assert reloaded(large).verify(M) and stripped.verify(K4)
    for proof, cause in [(large, "too long or too slow"), (stripped, "saved without one")]:
        assert held_kind(proof) is None
        for method in (proof.verify, proof.matroid):
            with pytest.raises(ValueError, match=cause):
                method()


def test_deciding_and_verifying_do_not_describe(monkeypatch):
    monkeypatch.setattr("sage_gammoid._certificates.describing.describe", None)
    for M in (VAMOS, matroids.Whirl(3), matroids.Wheel(12)):
        proof = M.is_gammoid(certificate=True)[1]
        assert proof.verify(M) and repr(proof) and proof in {proof}


def test_a_proof_that_is_true_of_another_matroid_does_not_verify_for_it(capsys):
    """Each pair differs only outside the minor."""
    edges = [(u, v) for u, v in combinations(range(4), 2)] + [(3 + i, 4 + i) for i in range(20)]

    def graph(size, last, regular):
        G = Graph([(u, v, e) for e, (u, v) in enumerate([*edges[:size], last])], multiedges=True)
        return Matroid(groundset=[e for *_, e in G.edges(sort=True)], graph=G, regular=regular)

    for size, regular in product((8, 26), (False, True)):
        M, N = graph(size, (4, 5), regular), graph(size, (3, 4), regular)
        proof = M.gammoid_obstruction()
        assert reloaded(proof, matroid=None).verify(N)
        for other in (N, by_ranks(N)):
            assert not proof.verify(other) and not reloaded(proof).verify(other, verbose=True)
            assert "holds another matroid" in capsys.readouterr().out
        assert reloaded(proof).verify(by_ranks(M))


@pytest.mark.parametrize("field", [GF(3), GF(10007), QQ])
def test_a_held_matrix_is_compared_without_its_flats(field, monkeypatch):
    random = Random(0)
    A = matrix(field, 4, 24, [random.randrange(3) for _ in range(96)])
    M, proof = Matroid(A), reloaded(Matroid(A).is_gammoid(certificate=True)[1])
    A[:, 23] = A[:, 22]
    assert held_kind(proof) == "vectors" and not proof.verify(Matroid(A))
    monkeypatch.setattr(descriptions, "connected_flats", None)
    M.rank(range(18, 24))  # which moves Sage's basis
    assert proof.verify(M)


def test_a_matrix_is_saved_and_compared_outside_the_main_thread():
    M = Matroid(matrix(GF(10007), [[x**k for x in range(24)] for k in range(3)]))
    proof = M.is_gammoid(certificate=True)[1]
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(lambda: reloaded(proof).verify(M)).result()


def test_where_two_matroids_are_too_large_to_compare_the_proof_must_hold_for_both(monkeypatch):
    monkeypatch.setattr(descriptions, "is_the_same", lambda *matroids: False)
    other = json.loads(NON_VAMOS.gammoid_representation().to_json())["matroid"]
    proof = VAMOS.gammoid_obstruction()
    assert reloaded(proof).verify(VAMOS) and not reloaded(proof, matroid=other).verify(VAMOS)


def flats(rank, *listed):
    return {"kind": "flats", "rank": rank, "flats": [{"elements": Z, "rank": k} for Z, k in listed]}


@pytest.mark.parametrize(
    "description",
    [
        flats(3),
        flats(3, ([0, 1, 2], 2), ([0, 1, 3], 2)),
        flats(3, ([0, 1, 9], 2)),
        flats(-1),
        flats(7),
        {"kind": "graph", "edges": [[0, 1]]},
        {"kind": "vectors", "characteristic": 4, "vectors": [[1]] * 6},
        {"kind": "vectors", "characteristic": 2, "vectors": [[1]] * 5 + [[]]},
        {"kind": "digraph", "arcs": [[0, -1]], "targets": []},
        {"kind": "minor", "matroid": flats(3)},
    ],
)
def test_a_false_description_does_not_verify(description):
    copy = reloaded(K4.gammoid_obstruction(), matroid=description)
    assert not copy.verify() and not copy.verify(K4)


def test_bad_descriptions_get_clear_errors():
    proof = matroids.Whirl(3).gammoid_representation()
    for description in ["K4", {"kind": "flats"}, {**flats(3), "field": 2}, {"kind": "minor", "matroid": flats(3)}]:
        with pytest.raises(ValueError, match="the matroid is malformed"):
            reloaded(proof, matroid=description)
    with pytest.raises(ValueError, match="do not define a matroid"):
        reloaded(proof, matroid=flats(3, ([0, 1, 2], 2), ([0, 1, 3], 2))).matroid()
    with pytest.raises(Undecided, match="characteristic"):
        reloaded(proof, matroid={"kind": "vectors", "characteristic": 2**521 - 1, "vectors": [[1]] * 6}).verify()
    assert not reloaded(proof, groundset=[0, 0, 1, 2, 3, 4]).verify()


@settings(max_examples=300, deadline=None)
@given(st.integers(2, 4), st.lists(st.tuples(st.sets(st.integers(0, 6), min_size=1), st.integers(0, 3)), max_size=4))
def test_flats_are_accepted_only_if_they_define_a_matroid(rank, drawn):
    """The method for large matroids runs here on small ones, where the exchange axiom can be tried on all sets."""
    listed = [(Z, min(k, rank - 1, len(Z) - 1)) for Z, k in drawn]
    description = Flats(rank, [Flat(sorted(Z), k) for Z, k in listed])
    independent = {X for X in subsets(range(7)) if len(X) <= rank and all(len(X & Z) <= k for Z, k in listed)}
    pairs = ((X, Y) for X in independent for Y in independent if len(Y) == len(X) + 1)
    is_matroid = all(any(X | {e} in independent for e in Y - X) for X, Y in pairs)
    with pytest.MonkeyPatch.context() as patch:
        for largest in (20, 0):
            patch.setattr(descriptions, "LARGEST_TABLE", largest)
            try:
                accepted = holds(descriptions.described_matroid, description, 7)
            except descriptions.PastLimit:
                continue
            if accepted:
                view = descriptions.described_matroid(description, 7)
                assert is_matroid and independent == {
                    X for X in subsets(range(7)) if view.rank(mask_of(list(X))) == len(X)
                }
