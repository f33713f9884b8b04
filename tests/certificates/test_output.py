"""Certificates as files, sentences, LaTeX, HTML and pictures."""

import json
import pickle
from itertools import combinations

import pytest

from benchmarks import planting
from sage_gammoid import Certificate, MatroidTableau
from sage_gammoid._files.building import build

from ..support import DATA, G841, K4, NOT_STRONGLY_ORDERABLE, VAMOS, bases_of, matroids, named, newer_sage, relabel

NASTY = ["$x$", r"\end{array}", "a_b^c", "<b>&", "100%#~", "é {", "$", "'"]


def all_kinds(mapping):
    for M in (G841, VAMOS, NOT_STRONGLY_ORDERABLE, matroids.Wheel(4), matroids.Whirl(4)):
        N = relabel(M, dict(zip(M.groundset(), mapping)))
        for test in (N.is_gammoid, N.is_strict_gammoid, N.is_transversal, N.is_strongly_base_orderable):
            if (witness := test(certificate=True)[1]) is not None:
                yield N, witness


def test_json_and_pickles():
    for M, proof in all_kinds(range(8)):
        for copy in (Certificate.from_json(proof.to_json()), pickle.loads(pickle.dumps(proof))):
            assert copy == proof and copy.verify(M) and copy.explain() == proof.explain()
        assert b"sage_gammoid._" not in pickle.dumps(proof)


def test_certificates_of_format_1_still_verify():
    kinds = set()
    for line in (DATA / "certificates-1.jsonl").read_text().splitlines():
        proof = Certificate.from_json(line)
        assert proof.verify(build(json.loads(line)["matroid"])) and proof.explain()
        kinds.add(type(proof).__name__)
    assert len(kinds) == 5
    assert pickle.loads((DATA / "certificate-1.pickle").read_bytes()).verify(VAMOS)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "Expecting value"),
        ("[]", "lacks"),
        ("[" * 10**5, "cannot read"),
        ('{"format": "sage_gammoid certificate"}', "no 'version'"),
        ('{"format": "sage_gammoid certificate", "version": 99}', "needs a newer"),
        ('{"format": "sage_gammoid certificate", "version": 1}', "missing or malformed"),
    ],
    ids=range(6),
)
def test_what_is_no_certificate(text, message):
    with pytest.raises(ValueError, match=message):
        Certificate.from_json(text)


def test_extra_vertices_avoid_the_labels():
    M = relabel(G841, dict(zip(range(1, 9), ["v1", "vv2", "v3", 0, 1, 2, 8, 9])))
    assert set(M.gammoid_representation(minimize=True).digraph()) - M.groundset() == {"vvv1", "vvv2", "vvv3"}


@newer_sage
def test_the_sage_gammoid_of_a_representation():
    G = G841.gammoid_representation().gammoid()
    assert {frozenset(B) for B in combinations(G841.groundset(), 4) if G.rank(B) == 4} == bases_of(G841)


def test_labels_stay_text_in_latex_and_html():
    from sage.misc.latex import latex

    for _, proof in all_kinds(NASTY):
        source = str(latex(proof))
        bare = source.replace("\\\\", "")
        for escaped in (r"\$", r"\%", r"\#", r"\&", r"\{", r"\}"):
            bare = bare.replace(escaped, "")
        assert not set(bare) & set("$%#&~") and bare.count("{") == bare.count("}") and source.isascii()
        assert source.count(r"\end{array}") == source.count(r"\begin{array}") <= 1
        assert "<b>&" not in proof._repr_html_()


def overlapping_labels(graphics, path):
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    graphics.save(str(path / "picture.png"))
    figure = graphics.matplotlib(figsize=graphics._extra_kwds["figsize"], axes=False)
    renderer = FigureCanvasAgg(figure).get_renderer()
    figure.tight_layout()
    figure.draw(renderer)
    boxes = [text.get_window_extent(renderer) for text in figure.axes[0].texts]
    assert len(boxes) > 3
    return sum(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_pictures_have_no_overlapping_labels(tmp_path):
    hard = next(planting.matroid(case) for case in planting.load("planted") if case["n"] == 14)
    T = MatroidTableau(G841)
    for M in (G841, VAMOS, K4):
        M.is_gammoid(tableau=T, algorithm="paper" if M is G841 else None)
    long = [f"element ${k}" for k in range(8)]
    pictures = [T.plot(), G841.gammoid_representation().plot([1, 2, 3]), hard.gammoid_representation().plot()]
    pictures += [M.is_gammoid(certificate=True)[1].plot() for M in (named.P7(), named.Pappus())]
    for M in (G841, VAMOS, NOT_STRONGLY_ORDERABLE, matroids.Wheel(4)):
        pictures += [relabel(M, dict(zip(M.groundset(), names))).is_gammoid(True)[1].plot() for names in (long, NASTY)]
    assert [overlapping_labels(picture, tmp_path) for picture in pictures] == [0] * len(pictures)


def test_a_routing_is_drawn_bold_or_refused():
    R = G841.gammoid_representation()

    def bold(graphics):
        return sum(part.options().get("thickness", 0) > 2 for part in graphics)

    assert bold(R.plot()) == 0 < bold(R.plot([1, 2]))
    with pytest.raises(ValueError, match="4 elements but rank 3"):
        R.plot([1, 3, 7, 8])
    with pytest.raises(ValueError, match="not an element"):
        R.plot([0])
    with pytest.raises(ValueError, match="at most 120 vertices"):
        matroids.Uniform(50, 100).gammoid_representation().plot()
