"""Obstructions and excluded minors, whose writers build on the others, and the list of all writers."""

from collections.abc import Iterator, Sequence
from typing import Any

from sage_gammoid import _proofs as proofs
from sage_gammoid._proofs import Flat, Flats

from .definition import minor_definition, minor_formula, minor_view, place_in_catalog
from .document import INGLETON_AND_PIFF, MASON, Block, Detail, Figure, LabelledDigraph, Paragraph, inline
from .failed_exchange import ExchangeWriter
from .negative_alpha import AlphaWriter, PlaneWriter
from .paths import LINKED, Comparison, DigraphWriter, PresentationWriter, comparisons
from .rank_argument import FlatsWriter, LearntWriter, RefutationWriter
from .writer import Writer

_LONGEST_FORMULA_IN_A_CAPTION = 44


class ObstructionWriter(Writer[Any]):
    """This says which minor is meant, and leaves the rest to the writer of the reason."""

    def __post_init__(self) -> None:
        self.obstruction = proof = self.proof.obstruction if isinstance(self.proof, proofs.Minimality) else self.proof
        self._formula = formula = minor_formula(proof, self.names, proof.dual)
        self._minor = minor_view(proof, len(self.names), self.names.held)
        where = f"in {inline(formula) if len(inline(formula)) <= _LONGEST_FORMULA_IN_A_CAPTION else 'a minor'}: "
        M, where = ("M", "") if formula == "M" else ("N", where)
        view = self._minor.dual() if self._minor and proof.dual else self._minor
        reason, names = proof.reason, self.names.of_minor(proof.elements)
        self._reason = WRITERS[type(reason)](reason, names, self.full, M, view, where)

    def claim(self) -> str:
        return "not a gammoid"

    def text(self) -> Iterator[Block]:
        reason = self._reason
        if reason.M == "N":
            start = f"Minors and duals of gammoids are gammoids ({MASON}; {INGLETON_AND_PIFF}). So it is enough to show"
            minor = f"{'the dual of ' * self.obstruction.dual}the minor on {len(reason.names)} elements"
            summary = f"{start} that $N$ is not a gammoid, where $N$ is {minor} that `minor()` gives."
            yield Detail([Paragraph(f"{start} that $N = {self._formula}$ is not a gammoid.")], summary)
            if reason.view is not None and not isinstance(reason, PlaneWriter):  # which lists the lines in any case
                yield Detail(minor_definition(reason.view, reason.names))
        yield from reason.text()

    def remarks(self) -> Iterator[Block]:
        if place := place_in_catalog(self._minor):
            minor = "M" if len(self.obstruction.elements) == len(self.names) else "N" + "*" * self.obstruction.dual
            yield Paragraph(f"Up to isomorphism, ${minor}$ is {place} of `sage_gammoid`.", "Remark.")

    def summary(self) -> list[str]:
        return [f"${'N = ' * (self._reason.M == 'N')}{self._formula}$ is not a gammoid:", *self._reason.summary()]

    def plot(self, case: int) -> Any:
        return self._reason.plot(case)


def _of_minor(matroid: Flats, e: int, contracts: bool, elements: Sequence[int]) -> Flats:
    """Return the limits that define a minor on one element fewer, which is neither a loop nor a coloop."""
    place, rank = {f: i for i, f in enumerate(elements)}, matroid.rank - contracts
    limits = [
        Flat([place[f] for f in flat.elements if f != e], flat.rank - (contracts and e in flat.elements))
        for flat in matroid.flats
    ]
    return Flats(rank, [flat for flat in limits if flat.rank < min(rank, len(flat.elements))])


class ExcludedMinorWriter(ObstructionWriter):
    """An obstruction, and then a digraph for each minor with one element fewer."""

    def _minors(self) -> Iterator[tuple[int, bool, list[int], LabelledDigraph]]:
        """Yield the element that goes, whether it is contracted, the elements that stay, and their digraph."""
        for e, parts in enumerate(zip(self.proof.deletions, self.proof.contractions)):
            for sign, part in zip("\\/", parts):
                drawn = self.names.of_minor(part.elements).digraph(part.proof, f"$M {sign} {self.names[e]}$")
                yield e, sign == "/", part.elements, drawn

    def claim(self) -> str:
        return "an excluded minor for the class of gammoids"

    def text(self) -> Iterator[Block]:
        yield from (Paragraph("First we show that $M$ is not a gammoid."), *super().text())
        yield Paragraph(
            f"Minors of gammoids are gammoids ({MASON}), so it remains to give a digraph for each minor with one "
            "element fewer. Its vertices include the elements of that minor."
        )
        summary = f"The {2 * len(self.names)} digraphs are left out here. `deletion(e)` and `contraction(e)` give them."
        yield Detail(self._digraphs(), summary)

    def _digraphs(self) -> Iterator[Block]:
        digraphs, parts, held = [], [], self.names.held
        for e, contracts, elements, drawn in self._minors():
            yield Paragraph(f"has a digraph with {drawn.in_words()}.", drawn.caption)
            digraphs.append(drawn)
            if isinstance(held, Flats):
                parts.append(Comparison(drawn, self.names.of_minor(elements), _of_minor(held, e, contracts, elements)))
        limits = (
            " The definition of $M$ limits how many elements an independent set has in all, and in certain sets. "
            "Deleting an element keeps these limits. Contracting it takes one off the first, and off that of each set "
            "that has the element."
        )
        goal = "We must show that the linked sets of each digraph are the independent sets of its minor."
        yield from (Detail([Figure(digraphs)]), Paragraph(f"{LINKED} {goal}{limits * bool(parts)}"))
        yield from comparisons(parts, self.room)

    def summary(self) -> list[str]:
        minors = ("; ".join([f"{D.caption}: $T = {D.set(D.digraph.targets)}$", *D.fans()]) for *_, D in self._minors())
        return [*super().summary(), *minors]


WRITERS: dict[type, type[Writer]] = {
    proofs.Digraph: DigraphWriter,
    proofs.TransversalSets: PresentationWriter,
    proofs.NegativeSet: AlphaWriter,
    proofs.UnorderablePair: ExchangeWriter,
    proofs.NonGammoidMinor: ObstructionWriter,
    proofs.Minimality: ExcludedMinorWriter,
    proofs.NegativeAlpha: PlaneWriter,
    proofs.NoStrongExchange: ExchangeWriter,
    proofs.Refutation: RefutationWriter,
    proofs.Outline: FlatsWriter,
    proofs.Learnt: LearntWriter,
}
