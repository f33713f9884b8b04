"""Matrices for gammoids."""

import random
from fractions import Fraction
from math import comb

import pytest
from hypothesis import given, settings

from benchmarks import planting
from sage_gammoid import Representation, Undecided
from sage_gammoid._base.sage import LinearMatroid
from sage_gammoid._certificates.small_digraphs import matrices
from sage_gammoid._certificates.small_digraphs.matrices import Weighting
from sage_gammoid._matroids.digraphs import digraph

from ..support import G841, GF, bases_of, gammoids, matroids, named, relabel, uniform

# isort: split
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF


def linear_matroid(M, *arguments, **options):
    """Return the entries, once Sage agrees that the matrix represents the matroid."""
    N = M.is_gammoid(certificate=True)[1].linear_matroid(*arguments, **options)
    assert isinstance(N, LinearMatroid) and N.groundset() == M.groundset() and bases_of(N) == bases_of(M)
    assert N.base_ring() == (arguments[0] if arguments else QQ)
    return N.representation().list()


@settings(max_examples=30)
@given(gammoids())
def test_random_gammoids(M):
    assert all(x in ZZ for x in linear_matroid(M))
    linear_matroid(M, GF(101))


def test_labels_and_trivial_matroids():
    for M in (relabel(G841, dict(zip(range(1, 9), [0, "0", (1, 2), "v1", -1, 8, "x", 3]))), uniform(0, 0)):
        linear_matroid(M)
    for field in (QQ, GF(2), GF(4)):
        assert linear_matroid(uniform(0, 3), field) == [] and sum(map(bool, linear_matroid(uniform(3, 3), field))) == 3


def test_entries_are_small():
    for M, most in ((uniform(2, 4), 1), (matroids.Whirl(5), 1), (uniform(4, 8), 5), (G841, 5), (uniform(6, 12), 12)):
        assert max(map(abs, linear_matroid(M))) <= max(2, most)


@pytest.mark.parametrize(
    ("M", "q"),
    [(uniform(3, 4), 2), (uniform(2, 4), 3), (matroids.Whirl(4), 3), (uniform(3, 6), 4), (named.P6(), 5), (G841, 9)],
    ids=range(6),
)
def test_small_fields(M, q):
    linear_matroid(M, GF(q))


def test_large_fields():
    for field in (GF(2**61 - 1), GF(2**20)):
        linear_matroid(G841, field)


def test_a_field_that_is_too_small():
    for M, q in ((uniform(2, 4), 2), (uniform(2, 5), 3)):
        with pytest.raises(ValueError, match="no matrix was found .* may still exist"):
            M.gammoid_representation().linear_matroid(GF(q))


def test_a_wrong_candidate_is_never_returned(monkeypatch):
    ones = lambda weighting, field: iter([matrices._matrix(weighting, field, [1] * 4)])  # noqa: E731
    monkeypatch.setattr(matrices, "candidates", ones)
    with pytest.raises(ValueError, match="no matrix was found"):
        uniform(2, 4).gammoid_representation().linear_matroid(GF(7))


def test_bad_arguments():
    R = G841.gammoid_representation()
    for field, error in ((ZZ, TypeError), (7, TypeError), ("QQ", TypeError), (RDF, ValueError)):
        with pytest.raises(error, match="field|exact"):
            R.linear_matroid(field)
    for chance, error in ((0, ValueError), (1, ValueError), (float("nan"), ValueError), (True, TypeError)):
        with pytest.raises(error, match="chance_of_error"):
            R.linear_matroid(chance_of_error=chance)
    with pytest.raises(Undecided, match="time ran out"):
        R.linear_matroid(timeout=0)


def test_past_the_limit_of_the_exact_check():
    R = matroids.Uniform(20, 44).gammoid_representation()
    with pytest.raises(Undecided, match="chance_of_error"):
        R.linear_matroid()
    with pytest.raises(ValueError, match="field is too small"):
        R.linear_matroid(GF(2**61 - 1), chance_of_error=1e-12)
    for field in (QQ, GF(2**127 - 1)):
        A = R.linear_matroid(field, chance_of_error=1e-12).representation()
        assert all(A[:, random.Random(seed).sample(range(44), 20)].rank() == 20 for seed in range(2))


def test_random_weights_come_from_enough_values(monkeypatch):
    spreads = []
    monkeypatch.setattr(matrices, "_at_random", lambda weighting, field, spread, random: spreads.append(spread) or 1)
    complete = digraph([(u, v) for u in range(3, 8) for v in range(3)], range(3))
    matrices.random_matrix(Weighting(complete, 8), QQ, Fraction(1, 1000))
    # Each basis has a determinant of degree at most 3.
    assert spreads[0] >= 1000 * 3 * comb(8, 3)


def test_hard_cases_have_small_entries():
    for case in [case for case in planting.load("planted") if case["n"] == 14][:3]:
        R = Representation(range(14), digraph(case["arcs"], case["targets"]))
        N = R.linear_matroid()
        assert bases_of(N) == bases_of(planting.matroid(case)) and max(map(abs, N.representation().list())) < 100
