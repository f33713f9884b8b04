"""An obstruction whose minor is an excluded minor of the catalog says which one it is."""

import json
import pickle
import re

import pytest
from hypothesis import given, settings

from benchmarks import families
from sage_gammoid import Certificate, catalog

from ...support import K4, VAMOS, matroids, named, small_matroids
from .examples import the_79


def cited(text):
    """Return the matroids of the catalog that a text cites."""
    places = re.findall(r"catalog\.excluded\\?_minors\((\d+),\s(\d+)\)\[(\d+)\]", text)
    return [catalog.excluded_minors(int(n), int(r))[int(i)] for n, r, i in places]


def test_the_minor_of_p8_is_p7():
    M = named.P8()
    proof = M.gammoid_obstruction(minimize=True)
    N = M.minor(*proof.minor())
    name = "P7" if N.rank() == 3 else "the dual of P7"
    assert named.P7().is_isomorphic(N if N.rank() == 3 else N.dual())
    for copy in (proof, Certificate.from_json(proof.to_json()), pickle.loads(pickle.dumps(proof))):
        for text in (repr(copy), copy.explain(), copy.to_latex(), copy._repr_html_()):
            (entry,) = cited(text)
            assert entry.is_isomorphic(N)
        assert all(f"is {name}, the excluded minor" in " ".join(text.split()) for text in (repr(copy), copy.explain()))
        assert "$P_{7}$" in copy.to_latex()


def test_each_entry_cites_itself():
    for i, (_, proof) in enumerate(the_79()):
        assert repr(proof).endswith(f"catalog.excluded_minors(8, 4)[{i}]")
    proof = VAMOS.is_gammoid_excluded_minor(certificate=True)[1]
    assert "it is Vamos, the excluded minor" in repr(proof) and "M is Vamos," in proof.explain()
    assert "it is the dual of P7," in repr(named.P7().dual().gammoid_obstruction())


@settings(max_examples=40)
@given(small_matroids())
def test_just_the_excluded_minors_are_cited(M):
    verdict, proof = M.is_gammoid(certificate=True)
    N = M if verdict else M.minor(*proof.minor())
    for text in (repr(proof), proof.explain()):
        assert [entry.is_isomorphic(N) for entry in cited(text)] == [True] * N.is_gammoid_excluded_minor()


def test_the_remark_is_about_the_minor_even_if_the_proof_takes_its_dual():
    M = named.P7().dual().extension("x")
    proof = M.gammoid_obstruction(minimize=True)
    text = " ".join(proof.explain().split())
    assert re.search(r"N = \(.*\)\* is not a gammoid", text) and "isomorphism, N* is the dual of P7," in text


@pytest.mark.parametrize("make", [lambda: matroids.CompleteGraphic(40), lambda: families.hidden_vamos(24)], ids="KV")
def test_a_small_minor_of_a_large_matroid(make):
    M = make()
    proof = M.gammoid_obstruction(minimize=True)
    for copy in (proof, Certificate.from_json(proof.to_json())):
        assert cited(repr(copy))[0].is_isomorphic(K4 if len(M) > 24 else VAMOS)


def test_a_certificate_that_lacks_its_matroid_or_is_damaged_still_prints():
    data = json.loads(VAMOS.gammoid_obstruction().to_json())
    lacking = {key: value for key, value in data.items() if key != "matroid"}
    for changed in (lacking, *({**data, "proof": data["proof"] | {"contract": [e]}} for e in (-1, 0, 99))):
        assert repr(Certificate.from_json(json.dumps(changed))).endswith("is not a gammoid (rank program)")
