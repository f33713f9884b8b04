"""Labels come back from JSON equal, whatever the hash seed. Those that cannot are matched by print, or not at all."""

import json
import os
from fractions import Fraction

import pytest

from sage_gammoid import Certificate
from sage_gammoid._base.sage import QQ, ZZ
from sage_gammoid._certificates.labels import decode, encode
from sage_gammoid._proofs.views.labels import Printed, locate

from ..support import GF, K4, BasisMatroid, relabel, run_python

# isort: split
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.real_double import RDF
from sage.rings.real_mpfr import RR, RealField
from sage.sets.set import Set

EXACT = [
    *[Set([]), Set("ab"), Set([Set([1]), (2, "x")]), Set(GF(3)), frozenset([Set([QQ(1) / 3]), RR(2.5)])],
    *[RR(0.5), RR(1) / 3, RR(-1e300) ** 3, RR("inf"), RR("-inf"), RealField(200)(2).sqrt(), RealField(2)(3), RDF(0.1)],
    *[GF(7)(3), Zmod(12)(10), GF(2**127 - 1)(-1), (GF(2)(1), GF(5)(4))],
    *[GF(9).gen(), GF(9, "a").gen() + 2, GF(9, "a").zero(), GF(9, "i", modulus=[1, 0, 1]).gen()],
    *[GF(2**70, "b").gen() ** 99, GF(2**70).gen(), GF(3**30, "c").gen() ** -1],
    *[None, True, 0.1, "", ZZ(5), QQ(-2) / 3, Fraction(1, 2), ((), (1,))],
]


def through_json(label):
    return decode(json.loads(json.dumps(encode(label), allow_nan=False)))


@pytest.mark.parametrize("label", EXACT)
def test_a_label_comes_back_equal(label):
    assert {through_json(label)} == {label} and encode(through_json(label)) == encode(label)


def test_saved_labels_are_elements_of_the_matroid():
    labels = [RR(0.5), RR(1) / 3, GF(7)(3), Set("ab"), GF(4).gen(), (GF(9, "a").gen(), 1)]
    M = relabel(K4, dict(zip("abcdef", labels)))
    proof = Certificate.from_json(M.gammoid_obstruction().to_json())
    assert proof.verify(M) and proof.groundset() == proof.matroid().groundset() == M.groundset()
    assert set(proof.matroid().bases()) == set(M.bases())


def test_a_saved_proof_verifies_under_another_hash_seed():
    code = """
import sys, itertools, collections, sage_gammoid as sg
from sage.matroids.constructor import Matroid
from sage.graphs.graph import Graph
from sage.sets.set import Set
Edge = collections.namedtuple("Edge", "ends weight")
for label in (Set, lambda ends: Edge(frozenset(ends), 1j), lambda ends: Set([*ends, 1j])):
    M = Matroid(Graph([(u, v, label([u, v])) for u, v in itertools.combinations("abcd", 2)]))
    print(sg.Certificate.from_json(input()).verify(M) if sys.argv[1:] else M.gammoid_obstruction().to_json())
"""
    saved = run_python(code, env={**os.environ, "PYTHONHASHSEED": "1"}).stdout
    again = run_python(code, "verify", input=saved, env={**os.environ, "PYTHONHASHSEED": "2"})
    assert again.stdout.split() == ["True"] * 3


def test_prints_match_whatever_the_order_inside_their_sets():
    """This is also how release 2 saved Sage's sets, reals and residues."""
    actual = [Set("ab"), (1j, frozenset([Set("xy"), "z"])), (2, 1j), (1j, 2), RR(0.5), GF(7)(3)]
    for texts in (
        ["{'a', 'b'}", "(1j, frozenset({'z', {'y', 'x'}}))"],
        ["{'b', 'a'}", "(1j, frozenset({{'x', 'y'}, 'z'}))"],
    ):
        labels = [Printed(text) for text in [*texts, "(2, 1j)", "(1j, 2)", "0.500000000000000", "3"]]
        assert locate(labels, set(actual)) == actual


def test_a_print_that_matches_nothing_is_an_error_and_not_false():
    def made(label):
        return BasisMatroid(groundset=["a", label], bases=[["a"]])

    M = made(object())
    proof = Certificate.from_json(M.gammoid_representation().to_json())
    assert proof.verify(M) and proof.verify() and proof.verify(proof.matroid())
    with pytest.raises(ValueError, match="only by how it prints"):
        proof.verify(made(object()))
    assert not proof.verify(BasisMatroid(groundset=["b", object()], bases=[["b"]]))
    assert not proof.verify(K4)


def test_labels_that_print_alike():
    alike = type("Alike", (), {"__repr__": lambda self: "x"})
    labels = [alike(), alike()]
    M = BasisMatroid(groundset=labels, bases=[labels[:1]])
    proof = Certificate.from_json(M.gammoid_representation().to_json())
    assert proof.verify()
    with pytest.raises(ValueError, match="print alike"):
        proof.verify(M)
    with pytest.raises(ValueError, match="print alike"):
        proof.matroid()


@pytest.mark.parametrize(
    "data",
    [
        *({"real": parts} for parts in (["1+1", 53], ["pi", 53], ["1.0", 1], ["1.0", 10**9], ["NaN", 53], [1.0, 53])),
        *({"residue": parts} for parts in ([7, 7], [-1, 7], [0, 0], [1, 2**4000], ["1", 7])),
        {"field element": [[1], [1, 1, 1], 2, "a)+f("]},
        {"field element": [[1], [1, 0, 1], 2, "a"]},
        {"field element": [[1], [1, 0, 1], 3, None]},
        {"field element": [[1], [1, 1, 1], 4, "a"]},
        {"field element": [["x"], [1, 1, 1], 2, "a"]},
        {"field element": [[1], [1] * 9999, 2, "a"]},
        {"field element": [[], [], 2, "a"]},
        {"set": "ab"},
        {"set": [[1]]},
    ],
)
def test_bad_labels_are_refused(data):
    with pytest.raises(ValueError):  # noqa: PT011
        decode(data)
