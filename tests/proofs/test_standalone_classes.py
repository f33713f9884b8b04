"""Whatever the package saves about a matroid on up to 16 elements, in any class, the checker in one file accepts."""

import json
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

from sage_gammoid import Certificate, MatroidTableau, catalog
from sage_gammoid._proofs import check

from ..support import (
    G841,
    GF,
    K4,
    NON_VAMOS,
    VAMOS,
    Matroid,
    graphic,
    matrix,
    matroids,
    named,
    newer_sage,
    relabel,
    uniform,
)
from .forms import forms_near, held_digraph, listed_forms, other_forms, random_digraph
from .test_standalone import TRUE, independent_sets

CLAIMS = {True: "TRUE. M is a gammoid.", False: "TRUE. M is not a gammoid."}


def accepted(proof):
    status, text = check.judge(proof.to_json())
    assert status == TRUE, text
    return text


def assert_checked(M, **options):
    answer, proof = M.is_gammoid(certificate=True, **options)
    assert accepted(proof).startswith(CLAIMS[answer])
    return proof


@pytest.mark.parametrize("seed", range(3))
def test_every_class_is_checked_and_is_saved_as_the_matroid_that_it_is(seed):
    random = Random(seed)
    pairs = [*forms_near(random, random_digraph(random, 7), 7), *other_forms(random, 7)]
    for M, same in pairs + [(form, VAMOS) for form in listed_forms(VAMOS) if not seed]:
        data = json.loads(assert_checked(M).to_json())
        family = independent_sets(len(M), data["matroid"])
        bases = {frozenset(data["groundset"][e] for e in X) for X in family if len(X) == same.rank()}
        assert bases == set(map(frozenset, same.bases()))


def fan(size):
    return graphic([(i // 2 + 1, 0 if i % 2 == 0 else i // 2 + 2) for i in range(size)])


LARGER = {
    "a fan": lambda: fan(16),
    "its dual": lambda: fan(13).dual(),
    "a complete graph": lambda: graphic(combinations(range(6), 2)),
    "a whirl": lambda: matroids.Whirl(6),
    "a minor": lambda: matroids.Whirl(20).minor(range(13), range(20, 35)),
    "a matrix over GF(4)": lambda: Matroid(matrix(GF(4), [[x**k for x in GF(4)] * 3 for k in range(3)])),
    "a uniform matroid": lambda: matroids.Uniform(3, 13),
    "no elements": lambda: uniform(0, 0),
}


@pytest.mark.parametrize("name", LARGER)
def test_larger_matroids(name):
    assert_checked(LARGER[name]())


@newer_sage
def test_what_sage_holds_as_digraphs_sets_sums_and_unions():
    from sage.matroids.transversal_matroid import TransversalMatroid

    random = Random(0)
    G = held_digraph(random_digraph(random, 30), 30).minor(range(12, 18), range(18, 30))
    T = TransversalMatroid([random.sample(range(12), 5) for _ in range(4)], range(12))
    for M in [G, G.dual(), T, T.dual(), T.union(matroids.Uniform(1, 12)), G841.direct_sum(uniform(2, 4))]:
        assert_checked(M)
    assert_checked(VAMOS.direct_sum(uniform(2, 4)))


def test_the_other_ways_to_a_certificate():
    tableau = MatroidTableau(VAMOS)
    VAMOS.is_gammoid(tableau=tableau)
    proofs = [
        tableau.certificate(),
        assert_checked(VAMOS, tableau=tableau),
        assert_checked(G841, algorithm="paper"),
        named.P8pp().extension("i").gammoid_obstruction(minimize=True),
        G841.gammoid_representation(minimize=True),
        G841.dual().delete([8]).dual().is_strict_gammoid(certificate=True)[1],
        *(M.is_gammoid_excluded_minor(certificate=True)[1] for M in [K4, VAMOS, catalog.excluded_minors(9, 4)[0]]),
    ]
    for proof in proofs:
        assert accepted(proof) == accepted(Certificate.from_json(proof.to_json()))


def test_labels_of_every_kind_are_shown():
    x = GF(7)["x"].gen()
    labels = [(0, ("a", None)), frozenset([1]), Fraction(1, 2), 2.5, GF(9, "t").gen(), x + 1, "é", (x, 1)]
    for M in (VAMOS, NON_VAMOS):
        text = accepted(assert_checked(relabel(M, dict(zip("abcdefgh", labels)))))
        assert all(
            part in text.splitlines()[1] for part in ["(0, ('a', None))", "{1}", "1/2", "2.5", "x + 1", r"'\xe9'"]
        )
