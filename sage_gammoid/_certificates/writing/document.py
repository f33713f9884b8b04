"""
What a written proof consists of: paragraphs, tables and pictures of digraphs.

Their text has a little markup. A formula stands between dollar signs, in Unicode symbols, with ``_`` before a subscript
and ``¦`` where a line may break. Python code stands between backticks. A user's label enters only through
`label`, which encodes it, so no character of it is ever taken for markup.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from sage_gammoid._proofs import Digraph

BLANK = "—"  # a cell of a table that has nothing to say
SUBSCRIPT = re.compile(r"_([0-9]+|[a-z])")
LABEL = re.compile("([‹«])([0-9a-f]*)›")
ITEMS_IN_A_LINE = 30  # No line holds more arcs or elements than this.


class Paragraph(NamedTuple):
    """Running text. With a ``tag``, such as the name of a fact or of a case, it is an item of a list."""

    text: str
    tag: str = ""


class Tabular(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str]]

    def without_blank_columns(self) -> "Tabular":
        header, *rows = zip(*(column for column in zip(self.header, *self.rows) if set(column[1:]) != {BLANK}))
        return Tabular(header, rows)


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
    """The ``setting`` defines the matroid and ends with the claim. A proof that is not ``complete`` says so."""

    setting: list[Block]
    proof: list[Block]
    remarks: list[Block]
    complete: bool

    def opening(self) -> str:
        return "Proof." if self.complete else "Outline of the proof."

    def without_figures(self) -> list[Paragraph | Tabular]:
        """Return all the text in its order."""
        first, *rest = self.proof
        assert isinstance(first, Paragraph)
        blocks = [*self.setting, Paragraph(f"{self.opening()} {first.text}"), *rest, *self.remarks]
        return [block for block in blocks if isinstance(block, Paragraph | Tabular)]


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
