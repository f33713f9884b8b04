"""What the writers of all kinds of proof share."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, Generic, TypeVar

from sage_gammoid._proofs.views.view import View

from .definition import definition
from .document import Block, Paragraph
from .names import Names
from .plain import inline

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
        from sage_gammoid._certificates.pictures.incidences import plot_incidences

        labels = {e: inline(self.names[e]) for e in columns or self.names.ordered(range(len(self.names)))}
        return plot_incidences(labels, rows, self.caption(caption), arches)
