"""Each kind of certificate has a picture and a page for the notebook, in which labels stay text."""

import json
import re
from collections import Counter
from html.parser import HTMLParser

import pytest
from sage.misc.latex import latex

from sage_gammoid import Certificate, Undecided

from ...support import K4, VAMOS, matroids
from .examples import MARKUP, OBJECTS, every_kind, learnt, stored, the_79


def texts(graphics):
    return [part.string for part in graphics if hasattr(part, "string")]


def test_a_refutation_is_drawn_as_its_lattice():
    picture = VAMOS.is_gammoid(certificate=True)[1].plot()
    shown = Counter(texts(picture))
    assert [shown[text] for text in ("+1", "−1", "rank = 3", "rank = 2", "rank = 0", "[∅]")] == [4, 3, 3, 3, 1, 1]
    # Each of three lines lies in two planes, and has the point below it.
    assert sum(part.options().get("thickness") == 0.8 for part in picture) == 9


def test_each_case_has_its_own_picture():
    proof = next(proof for _, proof in the_79() if "Ranks are integers" in proof.explain())
    for case, (least, most) in enumerate(re.findall(r"(\d+) ≤ (\d+),\swhich\sis\sfalse", proof.explain()), 1):
        shown = texts(proof.plot(case))
        coefficients = [int(text.replace("−", "-")) for text in shown if re.fullmatch(r"[+−]\d+", text)]
        bounds = [int(text.split()[-1]) for text in shown if text.startswith("rank ")]
        assert sum(c * bound for c, bound in zip(coefficients, bounds, strict=True)) == int(most)
        assert f"at least {least} " in shown[-1] and f"case {case} of" in shown[-1]
    with pytest.raises(ValueError, match=f"from 1 to {case}, not 9"):
        proof.plot(9)
    with pytest.raises(ValueError, match="case must be 1"):
        K4.is_gammoid(certificate=True)[1].plot(2)


def test_every_kind_has_a_picture(tmp_path):
    proofs = every_kind(MARKUP)
    assert {type(proof) for proof in proofs} == {cls for cls in Certificate.__subclasses__() if cls.__name__[0] != "_"}
    for proof in proofs:
        proof.plot().save(str(tmp_path / "picture.png"))
    assert {r"'\$x\$'", "'50%'", r"'\end{tabular}'"} <= set(texts(proofs[1].plot()))
    assert all(len(proof.plot()) > 0 for proof in [learnt(), *stored()] if len(proof.groundset()) <= 10)


def test_many_points_in_rank_3_are_drawn_as_a_table():
    M = matroids.PG(2, 3)
    data, lines = json.loads(M.gammoid_obstruction().to_json()), M.flats(2)
    lines = [sorted(map(data["groundset"].index, line)) for line in lines]
    data["proof"] |= {"contract": [], "elements": list(range(13)), "dual": False}
    data["proof"]["reason"]["lines"] = lines
    proof = Certificate.from_json(json.dumps(data))
    assert proof.verify(M) and {"line 13", "rank 3, with too many lines: α = −16"} <= set(texts(proof.plot()))


class Notebook(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.bold, self.text = 0, ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.bold += tag == "b"

    def handle_endtag(self, tag):
        self.bold -= tag == "b"

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("labels", [MARKUP, OBJECTS], ids=["markup", "objects"])
def test_a_notebook_shows_the_same_proof(labels):
    for proof in every_kind(labels):
        page, text = Notebook(proof._repr_html_()), re.sub(r"(?m)^[ -]+$", "", proof.explain())
        assert page.bold == 0 and "".join(page.text.split()) == "".join(text.split())


def test_the_text_has_each_label_as_it_is():
    text = every_kind(MARKUP)[3].explain()
    assert [label for label in MARKUP if label not in text] == []


@pytest.mark.parametrize("wrong", ["-1", "0", "7", "99", "10000000000000"])
def test_a_damaged_certificate_is_written_out_or_gets_a_clear_error(wrong):
    refused = 0
    for proof in [*every_kind(range(8))[:-1], *stored()[2:4]]:
        data = json.loads(proof.to_json())
        text = json.dumps(data["proof"])
        for found in re.finditer(r"-?\d+", text):
            data["proof"] = json.loads(text[: found.start()] + wrong + text[found.end() :])
            try:
                damaged = Certificate.from_json(json.dumps(data))
                assert damaged.explain() and latex(damaged)
            except (ValueError, Undecided) as error:
                assert re.search("damaged|cannot read|a position is negative", str(error)), data["proof"]
                refused += 1
    assert refused
