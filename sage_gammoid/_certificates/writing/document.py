"""
What a written proof consists of, and how it looks on a screen, as plain text or as HTML for a notebook.

A proof has paragraphs, tables and pictures of digraphs. Their text has a little markup. A formula stands between
dollar signs, in Unicode symbols, with ``_`` before a subscript and ``¦`` where a line may break. Python code stands
between backticks. A user's label enters only through `label`, which encodes it, so no character of it is ever taken for
markup.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from html import escape
from itertools import groupby
from textwrap import wrap
from typing import NamedTuple

from sage_gammoid._base import aligned, html_table, tick
from sage_gammoid._proofs import Digraph

BLANK = "—"  # a cell of a table that has nothing to say
SUBSCRIPT = re.compile(r"_([0-9]+|[a-z])")
LABEL = re.compile("([‹«])([0-9a-f]*)›")
_VARIABLE = re.compile(f"{LABEL.pattern}|(?P<letter>[A-Za-z])")

WIDTH = 100
_LONGEST_UNBROKEN = 30
_WIDEST_COLUMN = 60  # A longer cell pushes the rest of its row to the right.
_TIE = "\0"  # a space at which no line breaks


class Paragraph(NamedTuple):
    """Running text. With a ``tag``, such as the name of a fact or of a case, it is an item of a list."""

    text: str
    tag: str = ""

    def plain(self) -> str:
        tick()
        text = render(f"{self.tag} {self.text}", str, _tied, lambda code: code.replace(" ", _TIE))
        text, indent = with_labels(text, lambda label: label.replace(" ", _TIE)).strip(), "    " * bool(self.tag)
        lines = wrap(text, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)
        return "\n".join(lines).replace(_TIE, " ")

    def html(self) -> str:
        return f"<p>{f'<b>{_html_line(self.tag)}</b> ' if self.tag else ''}{_html_line(self.text)}</p>"


class Gap(Paragraph):
    """A paragraph that leaves a part of the proof to a computer. With one of these, the text is only an outline."""


class Tabular(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]

    def without_blank_columns(self) -> "Tabular":
        header, *rows = zip(*(column for column in zip(self.header, *self.rows) if set(column[1:]) != {BLANK}))
        return Tabular(header, rows)

    def plain(self) -> str:
        tick()
        rows = [[line(cell) for cell in row] for row in (self.header, *self.rows)]
        rows.insert(1, ["-" * min(_WIDEST_COLUMN, max(map(len, column))) for column in zip(*rows)])
        return "\n".join("  " + row for row in aligned(rows, gap=3, widest=_WIDEST_COLUMN))

    def html(self) -> str:
        header, *rows = ([_html_line(cell) for cell in row] for row in (self.header, *self.rows))
        return html_table(header, rows, ' style="text-align:left"')


class LabelledDigraph(NamedTuple):
    """A digraph whose vertices have these ``names``. The first ``size`` of them are elements."""

    digraph: Digraph
    names: Sequence[str]
    size: int
    caption: str = ""

    def fans(self) -> list[str]:
        """Write the arcs as one formula for each tail."""
        by_tail = groupby(sorted(self.digraph.arcs), key=lambda arc: arc[0])
        return [f"${self.names[u]} → {', '.join(self.names[v] for _, v in arcs)}$" for u, arcs in by_tail]

    def set(self, vertices: Iterable[int]) -> str:
        return braces([self.names[v] for v in sorted(vertices)])

    def in_words(self) -> str:
        extra = f"the extra vertices ${braces(self.names[self.size :])}$, " * (len(self.names) > self.size)
        arcs = f"the arcs {'; '.join(self.fans())}" if self.digraph.arcs else "no arcs"
        return f"{extra}{arcs}, and the targets ${self.set(self.digraph.targets)}$"


class Figure(NamedTuple):
    """Digraphs side by side. Only LaTeX shows them, so the text must be complete without them."""

    digraphs: Sequence[LabelledDigraph]


class Detail(NamedTuple):
    """
    Some ``blocks`` that may be too long, and then give way to a ``summary``.

    A part with no summary is only an aid, and the proof is complete without it. If the blocks come from a generator,
    they cost nothing unless there is room for at least so many ``lines``. It can give up later by raising `TooLong`.
    """

    blocks: Iterable["Block"]
    summary: str = ""
    lines: float = 0


Block = Paragraph | Tabular | Figure | Detail


class Document(NamedTuple):
    """The ``setting`` defines the matroid and ends with the claim."""

    setting: list[Block]
    proof: list[Block]
    remarks: list[Block]

    def is_complete(self) -> bool:
        return not any(isinstance(block, Gap) for block in self.proof)

    def opening(self) -> str:
        return "Proof." if self.is_complete() else "Outline of the proof."

    def _without_figures(self) -> list[Paragraph | Tabular]:
        """Return all the text in its order."""
        first, *rest = self.proof
        assert isinstance(first, Paragraph)
        blocks = [*self.setting, Paragraph(f"{self.opening()} {first.text}"), *rest, *self.remarks]
        return [block for block in blocks if isinstance(block, Paragraph | Tabular)]

    def plain(self) -> "PrintedText":
        return PrintedText("\n\n".join(block.plain() for block in self._without_figures()))

    def html(self) -> str:
        # The classes keep MathJax away from any dollar signs in labels.
        body = "\n".join(block.html() for block in self._without_figures())
        return f'<div class="tex2jax_ignore mathjax_ignore">\n{body}\n</div>'


class TooLong(Exception):
    """A part of a document does not fit."""


def need_room(lines: float, room: int) -> None:
    if lines > room:
        raise TooLong


class PrintedText(str):
    """A string that shows as its lines at the prompt, and not in quotes."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)

    def __reduce__(self) -> tuple:
        return str, (str(self),)


# Markup


def label(text: str, is_name: bool = False) -> str:
    """Return the markup for the label of an element, or for the name of a matroid. It belongs inside a formula."""
    return f"{'«' if is_name else '‹'}{text.encode().hex()}›"


def with_labels(text: str, write: Callable[[str], str], write_name: Callable[[str], str] | None = None) -> str:
    """Put in the labels and names, each as its function gives it. This is the last step of a rendering."""
    writers = {"‹": write, "«": write_name or write}
    return LABEL.sub(lambda match: writers[match[1]](bytes.fromhex(match[2]).decode()), text)


def render(text: str, words: Callable[[str], str], formula: Callable[[str], str], code: Callable[[str], str]) -> str:
    """Pass each piece of marked-up text through the function for its kind."""
    kinds = {"$": formula, "`": code}
    pieces = re.split(r"(\$[^$]*\$|`[^`]*`)", text)
    return "".join(kinds[piece[0]](piece[1:-1]) if i % 2 else words(piece) for i, piece in enumerate(pieces))


def _formula(formula: str) -> str:
    return SUBSCRIPT.sub(r"\1", formula).replace("¦", "")


def line(text: str, write_name: Callable[[str], str] = str) -> str:
    """Render marked-up text in one line."""
    return with_labels(render(text, str, _formula, str), str, write_name)


def inline(formula: str) -> str:
    """Render what stands between two dollar signs."""
    return with_labels(_formula(formula), str)


def _tied(formula: str) -> str:
    """Keep a short formula on one line, and let a long one break only after a comma, a relation, a plus or a minus."""
    formula = _formula(formula).replace(" ", _TIE)
    if len(inline(formula)) <= _LONGEST_UNBROKEN:
        return formula
    return re.sub(f"(?<=[,=≤+−]){_TIE}", " ", formula)


def _html_formula(formula: str) -> str:
    # Until the letters have their own tags, brackets that no formula uses stand for those of a subscript.
    formula = SUBSCRIPT.sub(r"⌊\1⌋", formula)
    formula = _VARIABLE.sub(lambda match: f"<i>{match[0]}</i>" if match["letter"] else match[0], formula)
    return formula.replace("⌊", "<sub>").replace("⌋", "</sub>").replace("¦", "").replace(" < ", " &lt; ")


def _html_line(text: str) -> str:
    return with_labels(render(text, escape, _html_formula, lambda code: f"<code>{escape(code)}</code>"), escape)


# Phrases and formulas


def listing(items: Iterable[str], conjunction: str = "and") -> str:
    """Join one or more items as in "a, b and c"."""
    *first, last = items
    return f"{', '.join(first)} {conjunction} {last}" if first else last


def braces(members: Sequence[str]) -> str:
    return "{" + ", ".join(members) + "}" if members else "∅"


def number(value: int) -> str:
    """Write an integer with a true minus sign."""
    return str(value).replace("-", "−")


def combination(terms: Iterable[tuple[int, str]]) -> str:
    """Write a sum of symbols, each with its coefficient. The symbol of a constant is empty."""
    written = " ".join(
        f"{'+' if c > 0 else '−'} {abs(c) if abs(c) > 1 or not symbol else ''}{symbol}" for c, symbol in terms if c
    )
    return "−" + written[2:] if written.startswith("−") else written[2:] or "0"


# The publications that written proofs cite

MASON = "Mason 1972"
INGLETON_AND_PIFF = "Ingleton and Piff 1973"

REFERENCES = {
    INGLETON_AND_PIFF: "A. W. Ingleton and M. J. Piff, Gammoids and transversal matroids, "
    "J. Combinatorial Theory Ser. B 15 (1973), 51–68.",
    MASON: "J. H. Mason, On a class of matroids arising from paths in graphs, "
    "Proc. London Math. Soc. (3) 25 (1972), 55–74.",
}
