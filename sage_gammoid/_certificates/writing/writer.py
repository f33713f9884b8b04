"""What the writers of all kinds of proof share, and how the text of one is cut to length."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Generic, TypeVar

from sage_gammoid._base import tick
from sage_gammoid._proofs.views import View

from . import document
from .definition import definition
from .document import Block, Detail, Document, Figure, Gap, Paragraph, Tabular, TooLong, inline, line, need_room, render
from .names import Names

_Proof = TypeVar("_Proof")

_IN_A_ROW, _MOST_IN_A_SUMMARY = 3, 90  # formulas

# for a proof that lacks its reasons
ONLY_AN_OUTLINE = Gap(
    "This is only an outline, because the certificate leaves the reasons for its steps to `verify(M)`, which reads "
    "them from the matroid. `in_full(M)` looks for a proof that a reader can check."
)


def in_rows(formulas: Iterable[str]) -> list[str]:
    """Put formulas into the lines of a summary, and cut off a long list."""
    shown = list(islice(formulas, _MOST_IN_A_SUMMARY + 1))
    shown[_MOST_IN_A_SUMMARY:] = ["$…$"] * (len(shown) > _MOST_IN_A_SUMMARY)
    return ["; ".join(shown[i : i + _IN_A_ROW]) for i in range(0, len(shown), _IN_A_ROW)]


def require_case(case: int, cases: int) -> None:
    if not 1 <= case <= cases:
        raise ValueError(f"case must be {f'a number from 1 to {cases}' if cases > 1 else 1}, not {case}")


@dataclass
class Writer(Generic[_Proof]):
    """
    One kind of proof as a text, a summary and a picture, in the markup of ``document.py``.

    Unless the text is wanted in ``full``, it is cut to length. The reason of an obstruction is about a minor or its
    dual, which the formulas call by the letter ``M``. Its ranks are in the ``view``, if the certificate holds them, and
    a picture says ``where`` it lies. A writer that serves only as a reason needs no `claim`.
    """

    proof: _Proof
    names: Names
    full: bool
    M: str = "M"
    view: View | None = None
    where: str = ""
    obstruction: Any = None  # which the writer of an obstruction fills in

    def __post_init__(self) -> None:
        """Work out what several methods need."""

    @property
    def room(self) -> int:
        """The number of lines that the whole text may have."""
        return IN_FULL if self.full else FIVE_PAGES

    def document(self) -> Document:
        """Return the whole text of a proof, with no `Detail` left in it."""
        setting = _fit([definition(self.names, self.obstruction), *self.names.notation()], self.room // 2)
        proof = _fit(self.text(), self.room - sum(map(_lines, setting)))
        if any(isinstance(block, _Summary) for block in setting + proof):
            proof.append(Gap(_TOO_LONG_IN_FULL if self.full else _HOW_TO_GET_IT))
        parts = [*setting, Paragraph(f"$M$ is {self.claim()}.", "Claim.")], proof, self.remarks()
        return Document(*([_with_symbols(block, self.names.symbols) for block in part] for part in parts))

    def claim(self) -> str:
        """Return the words that follow "M is"."""
        raise NotImplementedError

    def text(self) -> Iterator[Block]:
        """Yield the proof, which begins with a paragraph. Each part that can be long is a `Detail`."""
        raise NotImplementedError

    def remarks(self) -> Iterable[Block]:
        """Return what follows the proof, and is no part of it."""
        return ()

    def sets(self) -> tuple[str, Mapping[str, Sequence[int]]]:
        """Return the gist of the proof, and the sets that it is about, each under its title."""
        raise NotImplementedError

    def summary(self) -> list[str]:
        """Return the data of the proof in a few lines, for Sage's ``latex()``."""
        gist, sets = self.sets()
        return [gist, *in_rows(f"{title}: ${self.names.set(X)}$" for title, X in sets.items())]

    def picture(self) -> Any:
        """Return Sage ``Graphics`` that use the names of the text."""
        return self.plot_sets(self.names.ordered(range(len(self.names))))

    def plot(self, case: int) -> Any:
        """Draw one case of the proof. Most proofs have only one."""
        require_case(case, 1)
        return self.picture()

    def caption(self, words: str) -> str:
        return self.where + words + "\nlong labels are abbreviated as in explain()" * bool(self.names.legend())

    def plot_sets(self, columns: list[int], arches: Iterable[tuple[int, int]] = (), key: str = "") -> Any:
        """Draw the sets as the rows of a table, whose ``columns`` are elements. The ``key`` explains any ``arches``."""
        from sage_gammoid._certificates.pictures.plots import plot_incidences

        (gist, sets), labels = self.sets(), {e: inline(self.names[e]) for e in columns}
        rows = {line(title): X for title, X in sets.items()}
        return plot_incidences(labels, rows, self.caption(line(gist) + key), arches)


# Cutting a text to length

FIVE_PAGES, IN_FULL = 280, 1_000_000  # lines
_LINES_OF_A_DRAWING, _LINES_OF_ONE_AMONG_OTHERS = 30, 4

_HOW_TO_CHECK = "`verify()` checks the whole proof, and `to_json()` saves it."
_HOW_TO_GET_IT = (
    "Parts of this text were summarised, to keep it to about five pages. `explain(full=True)` and "
    f"`to_latex(full=True)` write them out. {_HOW_TO_CHECK}"
)
_TOO_LONG_IN_FULL = f"Parts of this text are too long to write out even in full. {_HOW_TO_CHECK}"


class _Summary(Paragraph):
    """What stands in the place of a detail that does not fit."""


def _lines(block: Block) -> int:
    """Estimate the lines that a block takes, in plain text or typeset."""
    tick()
    if isinstance(block, Paragraph):
        return 2 + len(line(block.tag + block.text)) // (document.WIDTH - 12)
    if isinstance(block, Tabular):
        return 1 + sum(1 + len(row) // (document.WIDTH + 10) for row in block.plain().split("\n"))
    if isinstance(block, Figure):
        return _LINES_OF_A_DRAWING if len(block.digraphs) == 1 else _LINES_OF_ONE_AMONG_OTHERS * len(block.digraphs)
    return _lines(Paragraph(block.summary)) if block.summary else 0


def _written(detail: Detail, room: int) -> list[Block]:
    """Return the blocks of a detail if there is room for them, and else its summary."""
    blocks = []
    try:
        need_room(detail.lines, room)
        for block in detail.blocks:
            blocks.append(block)
            need_room(0, room := room - _lines(block))
    except TooLong:
        return [_Summary(detail.summary)] if detail.summary else []
    return blocks


def _fit(parts: Iterable[Block], room: int) -> list[Block]:
    """Put in each detail for which there is room, and the mere aids last."""
    blocks = list(parts)
    room -= sum(map(_lines, blocks))
    while details := [(i, block) for i, block in enumerate(blocks) if isinstance(block, Detail)]:
        i, detail = min(details, key=lambda pair: not pair[1].summary)
        blocks[i : i + 1] = written = _written(detail, room := room + _lines(detail))
        room -= sum(map(_lines, written))
    return blocks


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
    return type(block)(*map(reword, block))
