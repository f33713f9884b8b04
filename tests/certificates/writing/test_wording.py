"""How a proof defines and names its matroid, what it calls a flat, and how long it may be."""

import json
import re

import pytest
from sage.misc.latex import latex

from benchmarks import families, large
from sage_gammoid import Certificate

from ...support import G841, GF, K4, VAMOS, Matroid, matrix, matroids, named, newer_sage, relabel
from .examples import every_kind, learnt, the_79, with_labels
from .reader import accepts, proved

NOT_A_GAMMOID = "M is not a gammoid."
ONE_PAGE, FIVE_PAGES = 55, 290  # lines


def certificate(M):
    return M.is_gammoid(certificate=True)[1]


def words(text):
    return " ".join(text.split())


def test_every_kind_defines_its_matroid_and_needs_nothing_else():
    for proof in every_kind("abcdefgh"):
        assert proof.explain().startswith("Let M be the ") and proved(proof.explain(full=True))


def _vectors(field):
    """Return a matroid on 24 elements that has M(K4) on its first six."""
    lines = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, -1, 0], [1, 0, -1], [0, 1, -1]]
    columns = [[*v, 0, 0] for v in lines] + [[k % 3, k % 5, k % 2, k // 4, 1] for k in range(18)]
    return Matroid(matrix(field, columns).transpose() if field else matrix(columns).transpose())


@pytest.mark.parametrize(
    ("make", "start"),
    [
        (lambda: matroids.CompleteGraphic(7), "the cycle matroid"),
        (lambda: _vectors(GF(7)), "the matroid of these vectors over the integers modulo 7"),
        (lambda: _vectors(None), "the matroid of these vectors over the rational numbers"),
        (lambda: families.hidden_vamos(24), "the matroid of rank"),
    ],
    ids=["graph", "prime field", "rationals", "flats"],
)
def test_a_large_matroid_is_defined_as_the_certificate_holds_it(make, start):
    M = make()
    text = certificate(M).explain()
    assert words(text).startswith(f"Let M be {start}") and proved(text) == proved(text, M) == NOT_A_GAMMOID


@newer_sage
def test_a_large_gammoid_without_a_list_of_flats_is_an_outline_unless_its_digraph_defines_it():
    text = words(certificate(large.graphic(40)).explain())
    assert "Outline of the proof." in text and "the certificate has none" in text
    data = json.loads(certificate(large.gammoid(30)).to_json())
    data |= {"proof": data["matroid"], "names": []}
    proof = Certificate.from_json(json.dumps(data))
    assert proof.verify() and "Proof. This is so by the definition of M." in proof.explain()


def test_a_certificate_without_a_matroid_says_so():
    data = json.loads(certificate(VAMOS).to_json())
    del data["matroid"]
    proof = Certificate.from_json(json.dumps(data))
    assert accepts(proof.explain(), VAMOS)
    assert "holds no definition of M" in words(proof.explain()) and not accepts(proof.explain())


def test_the_matroid_can_be_given_a_name():
    for proof in every_kind("abcdefgh"):
        assert proof.explain(name="Q") == re.sub(r"\bM\b", "Q", proof.explain())
        assert not re.search(r"\bM\b", proof.to_latex(name="Q8"))
    assert "$Q_{8}$" in proof.to_latex(name="Q8") == proof.to_latex(name="Q_8") == proof.to_latex(name="Q_{8}")
    assert r"\input" not in proof.to_latex(name=r"\input")


@pytest.mark.parametrize(
    ("names", "typeset"),
    [
        (["TQ_8", "TQ8", "TQ_{8}"], "TQ_{8}"),
        (["R_10", "R10"], "R_{10}"),
        (["U_{2,4}", "U_2,4"], "U_{2{,}4}"),
        (["F_7^*", "F7*", "F_{7}^{*}"], "{F_{7}^{*}}"),
        (["F_7^-"], "{F_{7}^{{-}}}"),
        (["P8''", "P_8′′"], r"{P_{8}^{\prime \prime }}"),
        (["M(K_4)", "M(K4)"], "M{(}K_{4}{)}"),
        (["AG(3,2)"], "AG{(}3{,}2{)}"),
        (["W^3"], "{W^{3}}"),
        (["M_α"], r"M_{{\alpha }}"),
        (["Vámos"], r"\mathrm{V\acute {a}mos}"),
        (["my_own"], r"\mathtt{my{\_}own}"),
        ([r"T_{\x}"], r"\mathtt{T{\_}{\{}{\backslash}x{\}}}"),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_a_name_is_typeset_as_in_a_paper_or_else_as_text(names, typeset):
    proof = certificate(VAMOS)
    for name in names:
        assert f"Let ${typeset}$ be" in proof.to_latex(name=name) and f"Let {name} be" in proof.explain(name=name)


def test_a_letter_that_the_user_has_taken_gets_a_prime():
    text = words(certificate(VAMOS.extension("i")).explain(name="N"))
    assert r"N′ = N \ i is not" in text
    assert "a strict gammoid S′," in words(certificate(VAMOS).explain(name="S_8"))
    text = words(certificate(with_labels(VAMOS, "ABSXYZcd")).explain())
    assert "a strict gammoid S′," in text and "[A′] ∩ [B′] ⊆ [Z′]" in text


@pytest.mark.parametrize(
    ("name", "error"),
    [(8, TypeError), (None, TypeError), ("", ValueError), ("a\nb", ValueError), ("M" * 41, ValueError)],
)
def test_what_is_no_name(name, error):
    proof = certificate(VAMOS)
    for write in (proof.explain, proof.to_latex):
        with pytest.raises(error, match="name must be"):
            write(name=name)


def test_digits_are_not_run_together():
    text = certificate(with_labels(VAMOS, range(8))).explain().partition("Remark.")[0]
    assert "[0,1,4,5]" in text and "{0, 1, 2, 3}" in text and not re.search(r"\d\d", text.replace("1972", ""))


def test_an_intersection_with_a_name_is_not_known_to_be_a_closure():
    """Had two of its sets been a modular pair, then their intersection would have given it a simpler name."""
    seen = 0
    P8pp = relabel(named.P8pp(), dict(zip("abcdefgh", range(8))))
    for M, proof in [(P8pp, certificate(P8pp)), *the_79()]:
        if "Minors and duals" not in (text := proof.explain()):
            for definition in re.findall(r"\n  W\d+ +(\[.*?\])(?:   |\n)", text):
                A, B, *_ = (set(map(int, X.split(","))) for X in re.findall(r"\[(.*?)\]", definition))
                assert M.rank(A) + M.rank(B) > M.rank(A | B) + M.rank(A & B)
                seen += 1
    assert seen > 100


def test_a_short_set_gets_no_name():
    text = certificate(with_labels(named.P8pp(), [f"element{i}" for i in range(8)])).explain()
    named_sets = re.findall(r"\n  F\d+ +(.*)", text)
    assert named_sets and all(", " in elements for elements in named_sets)
    assert "[∅]" in text and re.search(r"\[element\d\]", text) and proved(text) == NOT_A_GAMMOID


@pytest.mark.parametrize(
    "make",
    [
        lambda: VAMOS.is_gammoid_excluded_minor(certificate=True)[1],
        lambda: certificate(matroids.Uniform(7, 15)),
        lambda: certificate(matroids.Uniform(100, 200)),
        lambda: matroids.Uniform(60, 200).is_transversal(certificate=True)[1],
    ],
    ids=["excluded minor", "many bases", "many arcs", "large sets"],
)
def test_a_long_proof_is_cut_to_five_pages_and_says_so(make):
    proof = make()
    text = proof.explain()
    assert len(text.splitlines()) <= FIVE_PAGES and not accepts(text)
    for short in (text, proof.to_latex(), proof._repr_html_()):
        assert "Outline of the proof." in short and "explain(full=True)" in short and len(short) < 70_000


def test_a_long_refutation_is_summarised_and_then_given_in_full(use):
    use(limits={"FIVE_PAGES": 60})
    proof = certificate(named.P8pp())
    assert "too long to give here" in words(proof.explain()) and "(U1)" not in proof.explain()
    assert proved(proof.explain(full=True)) == NOT_A_GAMMOID
    assert r"\square" in proof.to_latex(full=True) and r"\square" not in proof.to_latex()


def test_a_gammoid_is_proved_without_the_list_of_its_bases_if_that_is_long():
    M = matroids.Uniform(4, 17)
    text = certificate(M).explain()
    assert "each given with its row" not in words(text) and "is a strict gammoid" in proved(text, M)
    assert "each given with its row" in words(certificate(G841).explain())


def test_a_learnt_refutation_is_explained_on_one_page():
    proof = learnt(steps=12_345)
    assert proof.verify(K4) and "not a gammoid" in repr(proof)
    text = proof.explain()
    assert len(text.splitlines()) <= ONE_PAGE and text == proof.explain(full=True) and not accepts(text)
    for part in ("abc, aef, bdf and cde", "1 clause,", "12,345", "verify()", "sage-gammoid checker", "check.py FILE"):
        assert part in words(text) and part.split()[0] in proof._repr_html_().replace("<i>", "").replace("</i>", "")
    assert "no solution on the flats" in latex(proof)
    assert "Outline of the proof." in proof.explain(name="Q") and r"\square" not in proof.to_latex()
