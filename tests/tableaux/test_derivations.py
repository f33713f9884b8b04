import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_gammoid import MatroidTableau as Tableau

from ..support import (
    G841,
    K4,
    NOT_STRONGLY_ORDERABLE,
    VAMOS,
    database,
    graphic,
    matroids,
    relabel,
    represents,
    small_matroids,
    uniform,
)


def same(family, *expected):
    return all(
        any(M.is_isomorphic(N) for N in other) for one, other in ((family, expected), (expected, family)) for M in one
    )


@st.composite
def tableaux(draw):
    T = Tableau(draw(small_matroids()))
    for M in [T.goal(), *draw(st.lists(small_matroids(), max_size=3))]:
        M.is_gammoid(tableau=T)
    return T.subtableau(gammoids=T.gammoids()[: draw(st.integers(0, 4))])


def test_the_example_of_the_paper():
    G, dual = G841, G841.dual()
    T1 = Tableau.from_negative_alpha(G, G.groundset()).join(Tableau.from_negative_alpha(dual)).extended()
    assert same(T1.intermediates(), G, dual) and T1.are_equivalent(G, dual) and not T1.is_decisive()
    assert G.is_deflated() and not dual.is_deflated()
    dual7 = dual.delete([8])
    T2 = T1.join(Tableau.from_negative_alpha(dual7)).identify(dual, dual7)
    assert same(T2.intermediates(), G, dual, dual7) and T2.are_equivalent(G, dual7) and T2.verdict() is None
    G7 = dual7.dual()
    T3 = T2.join(Tableau.from_strict_gammoid(G7).subtableau(gammoids=[G7])).extended()
    assert same(T3.intermediates(), G, dual, dual7), "G7 is strict, so it is among the gammoids only"
    assert same(T3.gammoids(), G7, dual7) and T3.are_equivalent(G, G7) and T3.verdict() is True
    assert all(T.is_valid() and T.goal() is G for T in (T1, T2, T3))
    assert represents(T3.certificate(), G) and len(T3.certificate().digraph()) == 11
    with pytest.raises(ValueError, match="is a strict gammoid"):
        Tableau.from_negative_alpha(G7)


def test_the_constructors_of_section_3_1():
    M, N, W = uniform(2, 5), graphic([(0, 1), (0, 1), (1, 2), (2, 0), (2, 0)]), NOT_STRONGLY_ORDERABLE
    fano = matroids.PG(2, 2)
    bases = W.is_strongly_base_orderable(certificate=True)[1].bases()
    for T, sizes in [
        (Tableau.from_strict_gammoid(M), (2, 0, 0)),
        (Tableau.from_series_parallel(N), (2, 0, 0)),
        (Tableau.from_rank_three(fano, fano.groundset()), (0, 0, 2)),
        (Tableau.from_rank_three(fano), (0, 0, 2)),
        (Tableau.from_negative_alpha(VAMOS), (0, 1, 0)),
        (Tableau.from_exchange_failure(fano), (0, 0, 2)),
    ]:
        assert (len(T.gammoids()), len(T.intermediates()), len(T.excluded())) == sizes
        assert T.is_valid() and (sizes[1] or not T.are_equivalent(T.goal(), T.goal().dual()))
    assert Tableau.from_exchange_failure(W, bases).certificate().verify(W)


@pytest.mark.parametrize(
    ("derive", "condition"),
    [
        (lambda: Tableau.from_strict_gammoid(K4), "α ≥ 0"),
        (lambda: Tableau.from_rank_three(VAMOS), "every set X of rank 3"),
        (lambda: Tableau.from_rank_three(VAMOS, "abcdefgh"), r"r\(X\) = 3"),
        (lambda: Tableau.from_negative_alpha(K4, "abc"), r"α\(X\) = 1"),
        (lambda: Tableau.from_series_parallel(uniform(2, 4)), "U.2,4."),
        (lambda: Tableau.from_series_parallel(K4), "M.K4."),
        (lambda: Tableau.from_exchange_failure(VAMOS), "is strongly base-orderable"),
        (lambda: Tableau.from_exchange_failure(K4, ("abd", "abe")), "not bases without"),
        (lambda: Tableau(VAMOS).conclusion(), "not decisive"),
        (lambda: Tableau().certificate(), "no goal"),
        (lambda: Tableau(K4).identify(K4, K4.delete("a")), "neither is a deflate"),
        (lambda: Tableau(K4).identify(uniform(2, 5), uniform(2, 4)), "nor a minor of its goal"),
        (lambda: Tableau(K4).subtableau(excluded=[K4]), "not among the excluded"),
        (lambda: Tableau(K4).subtableau(equivalences=[(K4, VAMOS)]), "not so in this tableau"),
    ],
)
def test_a_failed_condition_is_named(derive, condition):
    with pytest.raises(ValueError, match=condition):
        derive()


@settings(max_examples=25)
@given(tableaux(), tableaux(), tableaux())
def test_joining(A, B, C):
    assert A.join(B).join(C) == A.join(B.join(C)) == A.join(B, C)
    assert A.join(A) == A
    assert Tableau().join(A, B) == Tableau().join(B, A)
    assert A.join(B).goal() is A.goal()


@settings(max_examples=25)
@given(tableaux())
def test_derivations_keep_tableaux_valid_and_leave_them_alone(T):
    before = T.join()
    derived = [T.expansion(), T.extended(), T.extended().expansion(), T.subtableau(intermediates=[], equivalences=[])]
    derived += [T.conclusion()] if T.is_decisive() else []
    for D in derived:
        assert D.is_valid() and D.verdict() in (T.goal().is_gammoid(), None)
    assert T == before == pickle.loads(pickle.dumps(T))
    assert same(derived[1].excluded(), *T.excluded(), *(M.dual() for M in T.excluded()))
    assert all(any(M.is_isomorphic(N) for N in derived[1].intermediates()) for M in derived[1].excluded())


def test_the_conclusion_lists_all_minors_or_excludes_the_goal():
    T = Tableau.from_strict_gammoid(uniform(2, 4)).conclusion()
    assert sorted((M.full_rank(), len(M) - M.full_rank()) for M in T.gammoids()) == [
        (r, c) for r in range(3) for c in range(3)
    ]
    wheel = matroids.Wheel(4)
    T = Tableau(wheel).join(Tableau.from_rank_three(K4))
    assert same(T.conclusion().excluded(), K4, wheel) and T.certificate().verify(wheel)
    assert not Tableau(matroids.Whirl(4)).join(T).is_decisive()


def test_expansion_carries_an_obstruction_down_to_a_deflate():
    """The obstruction of the larger matroid may contract the very element that deflating takes away."""
    moved = 0
    for M in database(8, 4):
        if not M.is_deflated() and not M.is_gammoid():
            T = Tableau(M)
            M.is_gammoid(tableau=T)
            T = T.identify(M.deflate(), M).expansion()
            assert T.is_valid() and any(N.is_isomorphic(M.deflate()) for N in T.excluded())
            moved += 1
    assert moved > 10


def test_a_sub_tableau_can_keep_just_the_ends_of_a_chain():
    T = Tableau(G841)
    G841.is_gammoid(tableau=T)
    G7 = G841.contract([8])
    S = T.subtableau(gammoids=[G7], intermediates=[], equivalences=[(G841, G7)])
    assert S.is_valid() and S.are_equivalent(G841, G7) and not S.are_equivalent(G841, G841.dual())
    assert S.certificate().verify(G841) and same(S.expansion().gammoids(), G7, G841)


@given(small_matroids(), st.permutations(range(8)))
def test_keys_are_isomorphism_classes(M, permutation):
    assert Tableau(M) == Tableau(relabel(M, dict(zip(M.groundset(), permutation))))


def test_different_classes_have_different_keys():
    T = Tableau()
    for M in database(8, 4):
        M.is_gammoid(tableau=T)
    assert sum(len(M) == 8 for M in T.gammoids() + T.excluded()) == 940


def test_a_tableau_prints_as_a_short_table():
    T = Tableau(K4)
    for M in database(7, 3):
        M.is_gammoid(tableau=T)
    lines = repr(T).splitlines()
    assert len(lines) == 15 and "100 gammoids" in lines[0] and lines[-1] == "… and 97 more"
    assert T._repr_html_().count("<tr>") == 13
