"""Verifying never changes the user's matroid, and nothing that Sage was asked before changes its answer."""

import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from random import Random

import pytest

from sage_gammoid import Certificate
from sage_gammoid._base.sage import QQ, ZZ, DiGraph, DualMatroid, LinearMatroid, MinorMatroid
from sage_gammoid._base.sage import Matroid as AnyMatroid
from sage_gammoid._base.transcription.copies import private_copy
from sage_gammoid._proofs.views.flats import table_of
from sage_gammoid._proofs.views.reading import view_of

from ..support import GF, BasisMatroid, Matroid, matrix, matroids, newer_sage
from .forms import by_determinants

# isort: split
from sage.matroids.advanced import RegularMatroid
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

ROOT_FIVE = QQ["z"].quotient(QQ["z"].gen() ** 2 - 5)
RINGS = [GF(2), GF(3), GF(4, "a"), GF(7), ZZ, QQ, ROOT_FIVE, GF(5)["t"].fraction_field(), QQ["x,y"]]


def whirl(ring, r):
    rows = [[int(j in (i, i + 1)) for j in range(r)] for i in range(r)]
    rows[-1][0] = ring.gen() + 2
    return Matroid(reduced_matrix=matrix(ring, rows))


def ranks(M):
    return table_of(view_of(M, sorted(M.groundset()))).ranks


def moved(M):
    """Make Sage hold the last basis, from which any pass over the ranks would move it."""
    M.rank(sorted(M.groundset())[-M.full_rank() :])
    return M


class Wrapper(AnyMatroid):
    def __init__(self, inner):
        self.inner, self.me = inner, self

    def groundset(self):
        return self.inner.groundset()

    def _rank(self, X):
        return self.inner.rank(X)


class OwnDual(DualMatroid):
    def _rank(self, X):
        return super()._rank(X)


@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_reading_pivots_no_matrix(ring):
    M = moved(whirl(ring, 3))
    before, expected = M.basis(), ranks(whirl(ring, 3))
    forms = [M, MinorMatroid(M, [], []), Matroid(groundset=range(6), rank_function=M.rank), Wrapper(M)]
    forms += [DualMatroid(OwnDual(M))] if ring.is_field() else []
    for N in forms if ring.is_field() else forms[:2]:
        assert ranks(N) == expected and M.basis() == before


@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_earlier_ranks_make_no_difference(ring):
    saved = Certificate.from_json(whirl(ring, 3).is_gammoid(certificate=True)[1].to_json())
    for X in list(combinations(range(6), 3))[::4]:
        M = whirl(ring, 3)
        M.rank(X)
        assert saved.verify(M)


def test_large_matroids_keep_their_basis():
    few_bases = BasisMatroid(groundset=range(22), bases=[[0, i, j] for i in (1, 2, 3) for j in range(4, 22)])
    for M in map(moved, [few_bases, whirl(GF(2), 60), whirl(GF(3), 11), matroids.Wheel(11)]):
        before, proof = M.basis(), M.is_gammoid(certificate=True)[1]
        assert proof.verify(M) and Certificate.from_json(proof.to_json()).verify(M) and M.basis() == before


def test_subclasses_are_copied_with_their_attributes():
    class Truncated(LinearMatroid):
        def _rank(self, X):
            return min(self.most, super()._rank(X))

        def __reduce__(self):
            return str, ("a pickle of its own",)

    M = Truncated(whirl(QQ, 4).representation())
    M.most = 3
    before = moved(M).basis()
    assert max(ranks(M)) == 3 and M.basis() == before and private_copy(M) is not M


@newer_sage
def test_digraphs_matchings_and_parts_are_left_alone():
    from sage.matroids.gammoid import Gammoid
    from sage.matroids.transversal_matroid import TransversalMatroid

    T, L = moved(TransversalMatroid([[0, 1, 4], [1, 2, 3]])), moved(whirl(QQ, 2))
    G = Gammoid(DiGraph([(0, 5), (1, 5)]), [5])
    before, forms = (T.basis(), L.basis()), [T, T.union(L)]
    assert [ranks(Wrapper(M)) for M in forms] == list(map(ranks, forms))
    assert private_copy(G)._D == G._D and private_copy(G)._D is not G._D  # Sage's ranks add a vertex to that digraph
    assert (T.basis(), L.basis()) == before


def test_two_threads_verify_one_matroid():
    M, start = whirl(ROOT_FIVE, 4), threading.Barrier(2)
    proof = M.gammoid_representation()

    def verify(_):
        start.wait()
        return proof.verify(Wrapper(M), timeout=60)

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(verify, range(2))) == [True, True]


def with_variables(pattern):
    ring = PolynomialRing(QQ, "t", max(2, "".join(pattern).count("x")))
    variables = iter(ring.gens())
    return matrix(ring, [[next(variables) if c == "x" else int(c == "1") for c in row] for row in pattern])


def test_a_matrix_of_variables_needs_no_long_determinants(monkeypatch):
    M = Matroid(with_variables(["x...x...x.", "..x.xxx...", "x..x...x..", "x.xxxx.xx.", "xx.xx...x."]))
    proof = M.gammoid_representation()
    monkeypatch.setattr("sage_gammoid._proofs.views.matrices._larger_minors", None)
    assert proof.verify(M)


@pytest.mark.parametrize("seed", range(12))
def test_matrices_with_variables_have_the_ranks_of_their_determinants(seed):
    random = Random(seed)
    A = with_variables(["".join(random.choices("x11..", k=6)) for _ in range(3)])
    A = A.stack(A[0] + A[1]) if seed % 3 == 0 else A
    expected = by_determinants(A)
    assert ranks(Matroid(A)) == ranks(expected)


def test_a_matrix_that_is_not_unimodular_is_refused_however_it_is_padded():
    rows = [[1, 0, 1] + [1, 0, 0] * 20, [1, 1, 0] + [0, 1, 0] * 20, [0, 1, 1] + [0, 0, 1] * 20]
    proof = Matroid(reduced_matrix=matrix(QQ, rows)).is_gammoid(certificate=True)[1]
    with pytest.raises(ValueError, match="not totally unimodular"):
        proof.verify(RegularMatroid(reduced_matrix=matrix(rows)))


@newer_sage
def test_a_matching_that_is_not_largest_is_refused():
    from sage.matroids.transversal_matroid import TransversalMatroid

    sets = [[0, 1], [1, 2], [2, 3]]
    proof = TransversalMatroid(sets).gammoid_representation()
    with pytest.raises(ValueError, match="not a largest matching"):
        proof.verify(TransversalMatroid(sets, set_labels="abc", matching={0: "a"}))
