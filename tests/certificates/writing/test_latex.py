"""What ``to_latex()`` and ``latex()`` give compiles under pdflatex, at the first run and within the margins."""

import random
import re
import shutil
import subprocess

import pytest
from sage.misc.latex import latex

from benchmarks import families
from sage_gammoid import MatroidTableau

from ...support import G841, VAMOS, matroids, uniform
from .examples import MARKUP, OBJECTS, every_kind, learnt, stored, the_79, with_labels

needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")


def pages(source, folder):
    """Compile a file once, and return its number of pages. Any complaint of TeX is a failure."""
    (folder / "proof.tex").write_text(source, encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "proof.tex"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    assert result.returncode == 0, result.stdout[-1500:]
    log = (folder / "proof.log").read_text(errors="replace")
    assert re.findall("Overfull.*|Missing character.*|.*Rerun.*", log) == []
    return int(re.search(r"\((\d+) page", log)[1])


def paper(pieces, packages="amsmath,amssymb,booktabs,longtable,tikz"):
    preamble = r"\documentclass{article}" + (rf"\usepackage{{{packages}}}" if packages else "")
    return "\n".join([preamble, r"\begin{document}", *pieces, r"\end{document}"])


@needs_pdflatex
def test_vamos_takes_one_page(tmp_path):
    assert pages(VAMOS.is_gammoid(certificate=True)[1].to_latex(standalone=True), tmp_path) == 1


@needs_pdflatex
def test_a_learnt_refutation_takes_one_page(tmp_path):
    assert pages(learnt(steps=10_000).to_latex(standalone=True, name="50% & $"), tmp_path) == 1


@needs_pdflatex
def test_the_longest_of_the_79_take_at_most_four_pages(tmp_path):
    sources = sorted((proof.to_latex(standalone=True) for _, proof in the_79()), key=len)
    assert max(pages(source, tmp_path) for source in sources[-3:]) <= 4


@needs_pdflatex
@pytest.mark.parametrize("labels", [MARKUP, OBJECTS], ids=["markup", "objects"])
def test_every_kind_fits_into_a_paper_whatever_its_labels(labels, tmp_path):
    assert pages(paper(proof.to_latex() for proof in every_kind(labels)), tmp_path) > 5


@needs_pdflatex
def test_large_small_and_stored_proofs_fit_into_a_paper(tmp_path):
    sizes = [families.hidden_vamos(24), families.m_beta(4), matroids.Uniform(5, 70), uniform(0, 0), uniform(1, 1)]
    proofs = [*stored(), *(M.is_gammoid(certificate=True)[1] for M in sizes)]
    assert pages(paper(proof.to_latex() for proof in proofs), tmp_path) > 5


@needs_pdflatex
def test_a_table_with_a_very_wide_cell_becomes_a_list(tmp_path, use):
    use(limits={"_WIDEST_CELL": 5})
    source = VAMOS.is_transversal(certificate=True)[1].to_latex(standalone=True)
    assert "tabular" not in source and source.count("rank: 3;") == 5 and pages(source, tmp_path) == 1


@needs_pdflatex
def test_the_summaries_compile_without_any_package(tmp_path):
    T = MatroidTableau(with_labels(G841, MARKUP))
    T.goal().is_gammoid(tableau=T)
    things = [T, learnt(), *every_kind(MARKUP), *every_kind(OBJECTS), *stored()]
    # A summary is one box, as wide as its labels make it, so here it gets no line to fill.
    boxes = [rf"\sbox0{{${latex(thing)}$}}" for thing in things]
    assert pages(paper([*boxes, "Done."], packages=""), tmp_path) == 1


@needs_pdflatex
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_labels_are_printed_and_not_obeyed(tmp_path):
    pages(with_labels(G841, MARKUP).gammoid_representation().to_latex(standalone=True), tmp_path)
    printed = subprocess.run(["pdftotext", "proof.pdf", "-"], cwd=tmp_path, capture_output=True, text=True, check=True)
    for label in ["50%", "$x$", r"\end{tabular}", "<b>&#", "α"]:
        assert label in "".join(printed.stdout.split())


@needs_pdflatex
def test_any_name_compiles_also_with_a_star_behind_it(tmp_path):
    rng, proof = random.Random(0), VAMOS.is_transversal(certificate=True)[1]
    pieces = [*"TQv8_^*'′(),-+= {}é漢²α\\%$", "_{2,4}", "^{*}", "_8", "^2", "TQ", "Fano"]
    names = ["F" + "".join(rng.choices(pieces, k=rng.randint(0, 4))) for _ in range(400)]
    duals = [re.search(r"the\sdual\s(\$.*?\$)\sis\snot", proof.to_latex(name=name), re.DOTALL)[1] for name in names]
    assert pages(paper(dual + r"\par" for dual in duals), tmp_path) > 1


@needs_pdflatex
def test_the_tables_of_a_paper_keep_their_numbers(tmp_path):
    piece = G841.gammoid_representation().to_latex()
    pages(paper([piece, r"\typeout{tables: \thetable.}"]), tmp_path)
    assert "longtable}" in piece and "tables: 0." in (tmp_path / "proof.log").read_text(errors="replace")


def test_a_piece_has_no_preamble_and_draws_each_arc():
    R = G841.gammoid_representation()
    piece = R.to_latex()
    assert r"\documentclass" not in piece and piece.split("\n", 1)[1] in R.to_latex(standalone=True)
    assert piece.count(r"\draw[->]") == R.digraph().size() and piece.count(r"\node") == R.digraph().order()
