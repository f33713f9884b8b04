"""The refutations that users are shown are short, and true."""

import pytest

from benchmarks import planting
from benchmarks.refutations import measure
from sage_gammoid import Certificate, catalog

from ...support import VAMOS


def shown(M):
    """Return the certificate as it is saved, once that has verified."""
    proof = M.is_gammoid(certificate=True)[1]
    assert Certificate.from_json(proof.to_json()).verify(M)
    return proof


def test_vamos_takes_one_row():
    size = measure(shown(VAMOS), VAMOS)
    assert size["rows"] == 1 and size["terms"] <= 12 and size["implications"] <= 6


def test_the_excluded_minors_on_8_elements_have_short_proofs():
    proofs = [(shown(M), M) for M in catalog.excluded_minors(8, 4)]
    sizes = [measure(proof, M) for proof, M in proofs if proof.reason == "rank program"]
    assert all(size["implications"] <= 30 and size["cases"] <= 2 for size in sizes)
    terms = sorted(size["terms"] for size in sizes)
    assert terms[len(terms) // 2] <= 30 and terms[-7] <= 60 and terms[-1] <= 90


@pytest.mark.parametrize("position", [0, 20, 34])
def test_a_larger_refutation_is_short(position):
    M = planting.matroid(planting.load("near")[position])
    assert measure(shown(M), M)["terms"] <= 100


def test_a_matroid_too_large_for_a_new_search_keeps_a_true_proof():
    M = planting.matroid(planting.load("made")[37])
    proof = shown(M)
    assert len(proof.minor()[0] | proof.minor()[1]) < len(M) - 14
    assert measure(proof, M)["implications"] < len(proof._proof.reason.implications)
