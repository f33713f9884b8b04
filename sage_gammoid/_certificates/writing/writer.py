"""What the writers of all kinds of proof share, and how the text of one is cut to length."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Generic, TypeVar

from sage_gammoid._base.clock import tick
from sage_gammoid._proofs.views.view import View

from .definition import definition
from .document import Block, Detail, Document, Figure, Paragraph, Tabular, TooLong, need_room, render
from .names import Names
from .plain import WIDTH, inline, line

_Proof = TypeVar("_Proof")

_IN_A_ROW, _MOST_IN_A_SUMMARY = 3, 90  # formulas

# for a proof that lacks its reasons
ONLY_AN_OUTLINE = Paragraph(
    "This is only an outline, because the certificate leaves the reasons for its steps to `verify(M)`, which reads "
    "them from the matroid. `in_full(M)` looks for a proof that a reader can check."
)


def in_rows(formulas: Iterable[str]) -> list[str]:
    """Put formulas into the lines of a summary, and cut off a long list."""
    shown = list(islice(formulas, _MOST_IN_A_SUMMARY + 1))
    shown[_MOST_IN_A_SUMMARY:] = ["$…$"] * (len(shown) > _MOST_IN_A_SUMMARY)
    return ["; ".join(shown[i : i + _IN_A_ROW]) for i in range(0, len(shown), _IN_A_ROW)]


@dataclass
class Writer(Generic[_Proof]):
    """
    One kind of proof as a text, a summary and a picture, in the markup of ``document.py``.

    The whole text has ``room`` for so many lines. The reason of an obstruction is about a minor or its dual, which the
    formulas call by the letter ``M``. Its ranks are in the ``view``, if the certificate holds them, and a picture says
    ``where`` it lies. A writer that serves only as a reason needs no `claim`.
    """

    proof: _Proof
    names: Names
    room: int
    M: str = "M"
    view: View | None = None
    where: str = ""

    def setting(self) -> list[Block]:
        """Define the matroid, and say how sets are written."""
        return [definition(self.names), *self.names.notation()]

    def claim(self) -> str:
        """Return the words that follow "M is"."""
        raise NotImplementedError

    def text(self) -> Iterator[Block]:
        """Yield the proof, which begins with a paragraph. Each part that can be long is a `Detail`."""
        raise NotImplementedError

    def remarks(self) -> Iterable[Block]:
        """Return what follows the proof, and is no part of it."""
        return ()

    def is_complete(self) -> bool:
        """Tell whether the text, with all its details, leaves nothing to a computer."""
        return True

    def summary(self) -> list[str]:
        """Return the data of the proof in a few lines, for Sage's ``latex()``."""
        raise NotImplementedError

    def pictures(self) -> int:
        """Count the cases, each of which has a picture."""
        return 1

    def picture(self, case: int) -> Any:
        """Return Sage ``Graphics`` that use the names of the text. The cases are counted from 1."""
        raise NotImplementedError

    def rows_of_sets(self, sets: Iterable[list[int]]) -> list[str]:
        return in_rows(f"${self.names.set(X)}$" for X in sets)

    def caption(self, words: str) -> str:
        return self.where + words + "\nlong labels are abbreviated as in explain()" * bool(self.names.legend())

    def plot_sets(
        self, rows: Mapping[str, Iterable[int]], caption: str, columns: Sequence[int] = (), arches: Iterable = ()
    ) -> Any:
        """Draw sets as the rows of a table. Its ``columns`` are elements, by default all. ``arches`` join pairs."""
        from sage_gammoid._certificates.pictures.plots import plot_incidences

        labels = {e: inline(self.names[e]) for e in columns or self.names.ordered(range(len(self.names)))}
        return plot_incidences(labels, rows, self.caption(caption), arches)


# Cutting a text to length

FIVE_PAGES, IN_FULL = 280, 1_000_000  # lines
_LINES_OF_A_DRAWING, _LINES_OF_ONE_AMONG_OTHERS = 30, 4

_HOW_TO_CHECK = "`verify()` checks the whole proof, and `to_json()` saves it."
_HOW_TO_GET_IT = (
    "Parts of this text were summarised, to keep it to about five pages. `explain(full=True)` and "
    f"`to_latex(full=True)` write them out. {_HOW_TO_CHECK}"
)
_TOO_LONG_IN_FULL = f"Parts of this text are too long to write out even in full. {_HOW_TO_CHECK}"


def _lines(block: Block) -> int:
    """Estimate the lines that a block takes, in plain text or typeset."""
    tick()
    if isinstance(block, Paragraph):
        return 2 + len(line(block.tag + block.text)) // (WIDTH - 12)
    if isinstance(block, Tabular):
        widths = [[len(line(cell)) for cell in row] for row in block.rows]
        padded = sum(min(WIDTH // 2, max(column)) for column in zip(*widths))
        return 3 + sum(1 + max(padded, sum(row)) // (WIDTH + 10) for row in widths)
    if isinstance(block, Figure):
        return _LINES_OF_A_DRAWING if len(block.digraphs) == 1 else _LINES_OF_ONE_AMONG_OTHERS * len(block.digraphs)
    return _lines(Paragraph(block.summary)) if block.summary else 0


def _written(detail: Detail, room: int) -> list[Block]:
    need_room(detail.lines, room)
    blocks = []
    for block in detail.blocks:
        blocks.append(block)
        room -= _lines(block)
        need_room(0, room)
    return blocks


def _fit(parts: Iterable[Block], room: int) -> tuple[list[Block], bool]:
    """Put in each detail for which there is room, and the mere aids last. Tell whether that leaves nothing out."""
    blocks, is_whole = list(parts), True
    room -= sum(map(_lines, blocks))
    while details := [(i, block) for i, block in enumerate(blocks) if isinstance(block, Detail)]:
        i, detail = min(details, key=lambda pair: not pair[1].summary)
        room += _lines(detail)
        try:
            written = _written(detail, room)
        except TooLong:
            written = [Paragraph(detail.summary)] if detail.summary else []
            is_whole &= not detail.summary
        blocks[i : i + 1] = written
        room -= sum(map(_lines, written))
    return blocks, is_whole


def _with_symbols(block: Block, symbols: dict[str, str]) -> Block:
    """Replace the capital letters in the formulas of a block."""
    letters = str.maketrans(symbols)

    def reword(text: str) -> str:
        return render(text, str, lambda formula: f"${formula.translate(letters)}$", "`{}`".format)

    if isinstance(block, Tabular):
        return Tabular([*map(reword, block.header)], [[*map(reword, row)] for row in block.rows])
    if isinstance(block, Figure):
        return Figure([drawn._replace(caption=reword(drawn.caption)) for drawn in block.digraphs])
    assert isinstance(block, Paragraph)
    return Paragraph(*map(reword, block))


def document(writer: Writer) -> Document:
    """Return the whole text of a proof, with no `Detail` left in it."""
    setting, is_defined = _fit(writer.setting(), writer.room // 2)
    proof, is_whole = _fit(writer.text(), writer.room - sum(map(_lines, setting)))
    if not (is_defined and is_whole):
        proof.append(Paragraph(_TOO_LONG_IN_FULL if writer.room == IN_FULL else _HOW_TO_GET_IT))
    setting.append(Paragraph(f"$M$ is {writer.claim()}.", "Claim."))
    parts = [setting, proof, list(writer.remarks())]
    if symbols := writer.names.symbols:
        parts = [[_with_symbols(block, symbols) for block in part] for part in parts]
    return Document(parts[0], parts[1], parts[2], is_whole and writer.is_complete())
