"""A reader that has only the printed text accepts each proof, and no altered one."""

import json
import pickle
import re

import pytest
from hypothesis import given

from benchmarks import families
from sage_gammoid import Certificate, Obstruction, catalog
from sage_gammoid._files.building import build

from ...support import (
    DATA,
    G841,
    K4,
    NON_VAMOS,
    NOT_STRONGLY_ORDERABLE,
    VAMOS,
    matroids,
    newer_sage,
    small_matroids,
    up_to,
)
from .examples import the_79, with_labels
from .reader import accepts, proved

TESTS = ["is_gammoid", "is_strict_gammoid", "is_transversal", "is_strongly_base_orderable", "is_base_orderable"]
NOT_A_GAMMOID = "M is not a gammoid."


def claim(proof, M):
    return proved(proof.explain(full=True), M)


def shortest_with(words):
    """Return one of the 79 whose proof has these words, with labels that are not numbers."""
    M, proof = min(((M, p) for M, p in the_79() if words in p.explain()), key=lambda pair: len(pair[1].explain()))
    data = json.loads(proof.to_json())
    data["groundset"] = ["abcdefgh"[e] for e in data["groundset"]]
    return with_labels(M, "abcdefgh"), Certificate.from_json(json.dumps(data))


def test_the_79_excluded_minors_of_rank_4_on_8_elements():
    assert [claim(proof, M) for M, proof in the_79()] == [NOT_A_GAMMOID] * 79
    texts = " ".join(proof.explain() for _, proof in the_79())
    assert "Ranks are integers" in texts and "(Pairs)" in texts and "Case 1.1." in texts


def test_a_sample_on_9_elements():
    sample = [*list(catalog.excluded_minors(9, 4))[1::255], *catalog.excluded_minors(9, 3)]
    sample += [NOT_STRONGLY_ORDERABLE.extension("i"), *(M.dual() for M in sample[::5])]
    proofs = [M.is_gammoid(certificate=True)[1] for M in sample]
    assert {claim(proof, M) for M, proof in zip(sample, proofs)} == {NOT_A_GAMMOID}
    assert {proof.reason for proof in proofs} == {"rank program", "no strong exchange", "negative alpha"}


def check_all_claims(M):
    for name in TESTS:
        verdict, proof = getattr(M, name)(certificate=True)
        assert proof is None or ("is not" in claim(proof, M)) != verdict


def test_every_kind_on_the_smallest_matroids():
    for M in up_to(4):
        check_all_claims(M)


@given(small_matroids())
def test_every_kind(M):
    check_all_claims(M)


@pytest.mark.parametrize("M", [K4, VAMOS, NOT_STRONGLY_ORDERABLE])
def test_an_excluded_minor(M):
    assert "excluded minor" in claim(M.is_gammoid_excluded_minor(certificate=True)[1], M)


@pytest.mark.parametrize(
    "make",
    [
        lambda: families.hidden_vamos(24),
        lambda: families.vamos_like(12),
        lambda: families.m_alpha(2, 2, 2, 2),
        lambda: families.m_beta(4),
        pytest.param(lambda: matroids.Z(6), marks=newer_sage),
        lambda: matroids.Wheel(12),
    ],
    ids=["hidden Vámos", "Vámos-like", "M_alpha", "M_beta", "binary spike", "wheel"],
)
def test_large_matroids(make):
    M = make()
    assert claim(M.is_gammoid(certificate=True)[1], M) == NOT_A_GAMMOID


@pytest.mark.parametrize("M", [families.m_alpha(2, 2, 2, 2), families.m_beta(4), matroids.Wheel(8)], ids=range(3))
def test_exchanges_in_large_matroids(M):
    assert claim(M.is_strongly_base_orderable(certificate=True)[1], M) == "M is not strongly base-orderable."


def test_a_question_that_the_bounds_answer_makes_no_cases():
    plain = VAMOS.is_gammoid(certificate=True)[1]
    data = json.loads(plain.to_json())
    reason = data["proof"]["reason"]
    leaf = reason["tree"]
    for k in reason["rows"][0]["intersections"]:  # Each is a plane, so these splits do no harm.
        reason["tree"] = {"kind": "split", "intersection": k, "bound": 3, "at most": reason["tree"], "above": leaf}
    proof = Certificate.from_json(json.dumps(data))
    assert proof.verify(VAMOS) and proof.explain() == plain.explain()


def altered(text):
    """Yield the text with one number changed, for each number: in both directions, or in a long text in turns."""
    for i, found in enumerate(re.finditer(r"\d+", text.partition("Remark.")[0])):
        for change in (1, -1) if len(text) < 5000 else ((-1) ** i,):
            yield text[: found.start()] + str(int(found[0]) + change).replace("-", "−") + text[found.end() :]


@pytest.mark.parametrize(
    "example",
    [
        lambda: (VAMOS, VAMOS.is_gammoid(certificate=True)[1]),
        lambda: shortest_with("Ranks are integers"),
        lambda: shortest_with("Case 1.1."),
        lambda: (K4, K4.is_gammoid(certificate=True)[1]),
        lambda: (K4, K4.is_base_orderable(certificate=True)[1]),
        lambda: (VAMOS, VAMOS.is_transversal(certificate=True)[1]),
    ],
    ids=["Vámos", "cases", "exchange", "plane", "too few partners", "alpha"],
)
def test_a_text_with_one_number_changed_is_rejected(example):
    M, proof = example()
    texts = list(altered(proof.explain()))
    assert accepts(proof.explain(), M) and len(texts) > 20
    assert [text for text in texts if accepts(text, M)] == []


@pytest.mark.parametrize("words", ["Ranks are integers", "Case 1.1."])
def test_a_text_with_one_line_left_out_is_rejected(words):
    M, proof = shortest_with(words)
    text = proof.explain()
    blocks = text.split("\n\n")
    needed = [
        i for i, block in enumerate(blocks) if not block.startswith(("We write", "Here N is", "Remark."))
    ]  # mere aids
    shorter = ["\n\n".join(blocks[:i] + blocks[i + 1 :]) for i in needed]
    shorter += [text.replace(row, "") for row in re.findall(r"\n  [^ -].*\d.*", text)]
    assert [text for text in shorter if accepts(text, M)] == []


def test_a_proof_about_another_matroid_is_rejected():
    texts = [M.is_gammoid(certificate=True)[1].explain() for M in (VAMOS, NON_VAMOS)]
    assert not accepts(texts[0], NON_VAMOS) and not accepts(texts[1], VAMOS)
    definitions, proofs = zip(*(text.split("Claim.") for text in texts))
    accepted = [[accepts(f"{definition}Claim.{proof}") for proof in proofs] for definition in definitions]
    assert accepted == [[True, False], [False, True]]


def test_a_gammoid_with_one_arc_or_one_row_less_is_rejected():
    M = with_labels(G841, "abcdefgh")
    text = M.gammoid_representation().explain()
    start, end = text.index("the arcs"), text.index(", and the targets")
    heads = [found.span() for found in re.finditer(r",\s\w+(?=[,;])", text) if start < found.start() < end]
    shorter = [text[:i] + text[j:] for i, j in heads]
    shorter += [text.replace(row, "") for row in re.findall(r"\n  \w+ .*[})]", text)]
    assert accepts(text) and len(heads) > 4 and len(shorter) > 15
    assert [text for text in shorter if accepts(text)] == []


def test_certificates_of_format_1_are_outlined_until_they_are_given_the_matroid():
    outlined = set()
    for line in (DATA / "certificates-1.jsonl").read_text().splitlines():
        old, M = Certificate.from_json(line), build(json.loads(line)["matroid"])
        new = old.in_full(M)
        if new is not old:
            outlined.add(old.reason if isinstance(old, Obstruction) else type(old).__name__)
            assert "in_full(M)" in old.explain() and not accepts(old.explain(), M)
        assert type(new) is type(old) and new.verify(M) and new.in_full(M) is new
        assert len(M) > 14 or claim(new, M) in old.explain()
    assert outlined == {"rank program", "no strong exchange", "AlphaViolation", "ExchangeFailure"}
    old = pickle.loads((DATA / "certificate-1.pickle").read_bytes())
    assert claim(old.in_full(VAMOS), VAMOS) == NOT_A_GAMMOID
    with pytest.raises(ValueError, match="does not verify"):
        old.in_full(NON_VAMOS)


def test_the_text_is_a_string_that_shows_as_lines():
    text = G841.is_gammoid(certificate=True)[1].explain()
    assert isinstance(text, str) and "\n" in text and repr(text) == str(text)
    assert json.loads(json.dumps(text)) == text and type(pickle.loads(pickle.dumps(text))) is str
    formatters = pytest.importorskip("IPython.core.formatters")
    assert formatters.DisplayFormatter().format(text)[0] == {"text/plain": str(text)}
