"""A document as LaTeX, with its digraphs in TikZ."""

import re
from collections.abc import Iterator
from textwrap import wrap

from sage_gammoid._base import tick
from sage_gammoid._certificates.pictures.layout import BORDER, extent, lay_out

from .document import BLANK, REFERENCES, Block, Document, Figure, LabelledDigraph, Paragraph, PrintedText, Tabular
from .symbols import latex_formula, latex_line, width_in_em

# Digraphs, laid out as ``plot()`` lays them out. The unit is one inch.

_MOST_VERTICES, _MOST_ARCS = 60, 250
_ALONE, _AMONG_OTHERS = (0.8, 6.4, 7.0), (0.55, 3.0, 3.0)  # the greatest scale, width and height
_INCHES_IN_AN_EM = 0.15


def _point(point: complex) -> str:
    return f"({point.real:.2f},{point.imag:.2f})"


def _picture(drawn: LabelledDigraph, alone: bool) -> Iterator[str]:
    (digraph, names, size, caption), (scale, width, height) = drawn, _ALONE if alone else _AMONG_OTHERS
    widths = [_INCHES_IN_AN_EM * width_in_em(f"${name}$") for name in names]
    boxes, routes = lay_out(widths, size, digraph.arcs, digraph.targets)
    corners = [centre + sign * (half + BORDER * (1 + 1j)) for centre, half in boxes for sign in (1, -1)]
    low, high = extent([*corners, *(point for route in routes.values() for curve in route for point in curve)])
    scale = min(scale, width / (high - low).real, height / (high - low).imag)

    # The picture shrinks further if the line is narrower than our own.
    yield r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"
    yield rf"\begin{{tikzpicture}}[x={scale:.3f}in, y={scale:.3f}in, >=latex]"
    for route in routes.values():
        curves = "".join(" .. controls {1} and {2} .. {3}".format(*map(_point, curve)) for curve in route)
        yield rf"\draw[->] {_point(route[0][0])}{curves};"
    for v, (name, (centre, half)) in enumerate(zip(names, boxes)):
        for reach in (half + BORDER * (1 + 1j), half) if v in digraph.targets else (half,):
            # A corner's radius stays a little below half the height, which rounding must not make too small for it.
            style = f"rounded corners={0.96 * scale * reach.imag:.3f}in" if v < size else "sharp corners"
            fill = "white" if v < size or reach != half else "black!15"
            yield rf"\draw[{style}, fill={fill}] {_point(centre - reach)} rectangle {_point(centre + reach)};"
        yield rf"\node[inner sep=0, scale={min(1, 1.2 * scale):.3f}] at {_point(centre)} {{${latex_formula(name)}$}};"
    if caption:
        yield rf"\node[below] at (current bounding box.south) {{{latex_line(caption)}}};"
    yield r"\end{tikzpicture}}" + ("" if alone else r"\hspace{2em}%")


def figure(block: Figure) -> Iterator[str]:
    """Yield the lines of a figure. A digraph that is too large to follow by eye is left out."""
    small = [D for D in block.digraphs if 0 < len(D.names) <= _MOST_VERTICES and len(D.digraph.arcs) <= _MOST_ARCS]
    if any(D.names and D not in small for D in block.digraphs):
        yield f"% A digraph with more than {_MOST_VERTICES} vertices or {_MOST_ARCS} arcs is not drawn.\n"
    if small:
        yield r"\begin{center}\setlength{\lineskip}{1em}"
        yield from (line for drawn in small for line in _picture(drawn, alone=len(block.digraphs) == 1))
        yield r"\par\nobreak{\small Elements are round, extra vertices are square, and targets have a double border.}"
        yield r"\end{center}"


# Tables and text

_PACKAGES = "amsmath,amssymb,booktabs,longtable,tikz"
_PREAMBLE = rf"""\documentclass[a4paper]{{article}}
\usepackage[hmargin=20mm,vmargin=18mm,footskip=8mm]{{geometry}}
\usepackage{{{_PACKAGES}}}"""
_SETTINGS = r"""\setlength{\parindent}{0pt}\setlength{\parskip}{4pt plus 1pt}\clubpenalty=10000 \widowpenalty=10000
\setlength{\LTpre}{4pt}\setlength{\LTpost}{4pt}\setlength{\emergencystretch}{.5\linewidth}"""
_END_OF_A_TABLE = r"\end{longtable}\addtocounter{table}{-1}"  # which leaves the numbers of a paper's own tables alone
_BOX = r"\nopagebreak\leavevmode\nobreak\hspace*{\fill}$\square$"

# Widths are in em. The narrowest line that we plan for is that of LaTeX's article class.
_LINE, _OUR_LINE, _GAP = 34, 48, 1.2
_WIDEST_NARROW_COLUMN = 6
_LEAST_SHARE = 10
_MOST_LINES_UNBROKEN = 10  # A longer table may go on to the next page.
_WIDEST_CELL = 250  # A row cannot go over two pages, so a table with a wider cell becomes a list.


def _columns(widths: list[float]) -> list[str]:
    """Give each column its natural width if all fit on a line. If not, the wide ones share what the others leave."""
    if sum(widths) + _GAP * (len(widths) - 1) <= _LINE:
        return [f"p{{{width:.1f}em}}" for width in widths]  # To find them itself, LaTeX would need a second run.
    fixed = sum(width for width in widths if width <= _WIDEST_NARROW_COLUMN)
    free = _OUR_LINE - _GAP * (len(widths) - 1)
    # On a line of our own, only the widest columns are cut down.
    most = max(w for w in range(_LEAST_SHARE, _OUR_LINE) if w == _LEAST_SHARE or sum(min(w, x) for x in widths) <= free)
    shares = [min(max(width, _LEAST_SHARE), most) * (width > _WIDEST_NARROW_COLUMN) for width in widths]
    rest = rf"(\linewidth-{fixed:.1f}em-{2 * len(widths) - 2}\tabcolsep)"
    return [
        rf"p{{\dimexpr{rest}*{int(99 * share / sum(shares))}/100\relax}}" if share else f"p{{{width:.1f}em}}"
        for width, share in zip(widths, shares)
    ]


def _table(table: Tabular) -> Iterator[str]:
    widths = [max(map(width_in_em, column)) for column in zip(table.header, *table.rows)]
    if max(widths) > _WIDEST_CELL:
        for first, *cells in table.rows:
            entries = (f"{title}: {cell}" for title, cell in zip(table.header[1:], cells) if cell not in (BLANK, ""))
            yield _paragraph(Paragraph("; ".join(entries) + ".", first))
        return
    is_short = sum(1 + max(map(width_in_em, row)) // (3 * _LEAST_SHARE) for row in table.rows) <= _MOST_LINES_UNBROKEN
    end = r" \tabularnewline" + "*" * is_short  # The star forbids a new page.
    typeset = ([r"\raggedright " + latex_line(cell) for cell in row] for row in (table.header, *table.rows))
    header, *rows = (" & ".join(row) + end for row in typeset)
    yield r"\begin{longtable}{@{}" + "".join(_columns(widths)) + "@{}}"
    yield from (r"\toprule", header, r"\midrule", r"\endhead", *rows, r"\bottomrule", _END_OF_A_TABLE)


def _paragraph(paragraph: Paragraph) -> str:
    text, tag = map(latex_line, paragraph)
    return (rf"{{\raggedright\hangindent=2em \textbf{{{tag}}} {text}\par}}" if tag else text) + "\n"


def _lines(blocks: list[Block]) -> Iterator[str]:
    for block in blocks:
        tick()
        if isinstance(block, Paragraph):
            yield _paragraph(block)
        elif isinstance(block, Tabular):
            yield from _table(block)
        elif isinstance(block, Figure):
            yield from figure(block)


def _short_lines(source: str) -> Iterator[str]:
    """Break a long line of source at its spaces, since TeX limits the length of a line."""
    for long in source.split("\n"):
        # A backslash before a space is a command, which must stay whole.
        lines = wrap(re.sub(r"(?<=\\) (?=})", "\0", long), 110, break_long_words=False, break_on_hyphens=False)
        yield "\n".join(lines).replace("\0", " ")


def latex(document: Document, standalone: bool) -> PrintedText:
    """Return a whole LaTeX file, or else a piece for the body of a paper."""
    proof = "\n".join([rf"\emph{{{document.opening()}}}", *_lines(document.proof)]).rstrip()
    proof += _BOX * document.is_complete()
    lines = [r"\begingroup", _SETTINGS, "", *_lines(document.setting), proof, "", *_lines(document.remarks)]
    body = "\n".join([*_short_lines("\n".join(lines)), r"\endgroup"])
    if not standalone:
        return PrintedText("\n".join([rf"% This needs \usepackage{{{_PACKAGES}}}.", body, ""]))
    cited = [latex_line(reference) for citation, reference in REFERENCES.items() if citation in proof]
    references = [rf"{{\footnotesize\raggedright\noindent {reference}\par}}" for reference in cited]
    return PrintedText("\n".join([_PREAMBLE, r"\begin{document}", body, r"\medskip", *references, "\\end{document}\n"]))
