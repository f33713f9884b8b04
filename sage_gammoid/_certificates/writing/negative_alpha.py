"""Proofs by a negative value of Mason's α."""

from collections.abc import Iterator
from typing import Any

from sage_gammoid._base import count, tick
from sage_gammoid._proofs import AlphaFlat, NegativeAlpha, NegativeSet
from sage_gammoid._proofs.views import mask_of

from .document import BLANK, INGLETON_AND_PIFF, MASON, Block, Detail, Paragraph, Tabular, inline, line, number
from .writer import ONLY_AN_OUTLINE, Writer

DEFINITION = "$α(X)$ is $|X| − r(X)$ minus the sum of $α$ over the flats properly inside $X$."

_LONGEST_SET_IN_A_BOX = 22  # characters


class PlaneWriter(Writer[NegativeAlpha]):
    """A matroid of rank 3 with too many lines."""

    def _alpha(self) -> str:
        return number(len(self.names) - 3 - sum(len(L) - 2 for L in self.proof.lines))

    def text(self) -> Iterator[Block]:
        fact = f"${self.M}$ has rank 3 and a negative value of $α$, which no gammoid has ({INGLETON_AND_PIFF})."
        yield Detail(self._argument(), f"{fact} Its {len(self.proof.lines)} long lines are too many to list here.")

    def _argument(self) -> Iterator[Block]:
        lines, size = self.names.sorted_sets(self.proof.lines), len(self.names)
        yield Paragraph(
            f"${self.M}$ is simple, has rank 3 and {size} elements, and its lines with more than two points are "
            f"${', '.join(map(self.names.set, lines))}$."
        )
        yield Paragraph(
            f"Recall that {DEFINITION} So $α$ is zero on the empty set and on each point, and on a line it is two less "
            f"than the number of points. On the ground set it is ${size} − 3 − "
            f"({' + '.join(str(len(L) - 2) for L in lines)}) = {self._alpha()}$."
        )
        strict = f"every gammoid of rank 3 is strict ({INGLETON_AND_PIFF})"
        yield Paragraph(f"But $α$ is never negative in a strict gammoid ({MASON}), and {strict}.")

    def sets(self) -> tuple[str, dict[str, list[int]]]:
        lines = {f"line {i}": L for i, L in enumerate(self.proof.lines, 1)}
        return f"rank 3, with too many lines: $α = {self._alpha()}$", lines

    def picture(self) -> Any:
        from sage_gammoid._certificates.pictures.plots import MOST_POINTS, plot_plane

        if len(self.names) > MOST_POINTS:
            return super().picture()
        points = [inline(self.names[e]) for e in range(len(self.names))]
        return plot_plane(points, self.proof.lines, self.caption(line(self.sets()[0])))


def _working(size: int, rank: int | None, inside: int, value: int) -> str:
    """Write how α comes from the size and the rank of a set, and from the sum of α inside it."""
    return f"{size} − {rank} − {inside if inside >= 0 else f'({number(inside)})'} = {number(value)}"


class AlphaWriter(Writer[NegativeSet]):
    """A set on which α is negative, in the matroid or in its dual."""

    def claim(self) -> str:
        return "not transversal" if self.proof.dual else "not a strict gammoid"

    def text(self) -> Iterator[Block]:
        proof, size = self.proof, count(len(self.proof.subset), "element")
        fact = f"In $M{'*' * proof.dual}$, Mason's $α$ has the value ${number(proof.value)}$ on a set of {size}, "
        fact += f"which `subset()` gives. But it is never negative in a strict gammoid ({MASON})."
        if proof.flats is None:
            yield from (Paragraph(fact), ONLY_AN_OUTLINE)
        else:
            yield Detail(self._argument(proof.flats), f"The proof is too long to give here. {fact}", len(proof.flats))

    def _argument(self, flats: list[AlphaFlat]) -> Iterator[Block]:
        proof, names = self.proof, self.names
        if proof.dual:
            yield Paragraph(
                f"The transversal matroids are the duals of the strict gammoids ({INGLETON_AND_PIFF}). So it is enough "
                "to show that the dual $M*$ is not a strict gammoid. All ranks and flats below are those of $M*$."
            )
        yield Paragraph(f"Recall that {DEFINITION} It is never negative in a strict gammoid ({MASON}).")
        yield Paragraph(
            f"Take $X = {names.set(proof.subset)}$, of rank {proof.rank}. By induction, $α$ is zero on each flat that "
            "is not a union of circuits. It is also zero on each other flat properly inside $X$ that the table leaves "
            "out, because the size minus the rank of such a flat is the sum of the values in the table that lie "
            "inside it."
        )
        masks, rows = [mask_of(flat.elements) for flat in flats], []
        for i, flat in enumerate(flats):
            tick()
            inside = [j for j in range(i) if not masks[j] & ~masks[i]]  # They come in the order of their ranks.
            working = _working(len(flat.elements), flat.rank, sum(flats[j].value for j in inside), flat.value)
            contents = f"${', '.join(f'F_{j + 1}' for j in inside)}$" if inside else BLANK
            rows.append((f"$F_{i + 1}$", f"${names.set(flat.elements)}$", str(flat.rank), contents, f"${working}$"))
        yield Tabular(["flat", "elements", "rank", "contains", "$α$"], rows)
        total = sum(flat.value for flat in flats)
        working = _working(len(proof.subset), proof.rank, total, proof.value)
        yield Paragraph(f"These values add up to ${number(total)}$. Hence $α(X) = {working}$, which is negative.")

    def sets(self) -> tuple[str, dict[str, list[int]]]:
        return f"in $M{'*' * self.proof.dual}$: $α(X) = {number(self.proof.value)}$", {"$X$": self.proof.subset}

    def picture(self) -> Any:
        from sage_gammoid._certificates.pictures.plots import MOST_BOXES, plot_lattice

        proof, where, boxes = self.proof, "in M*: " * self.proof.dual, []
        if proof.flats is None or len(proof.flats) >= MOST_BOXES:
            return super().picture()
        flats = [(f"F{i}", flat.elements, flat.rank, flat.value) for i, flat in enumerate(proof.flats, 1)]
        for title, elements, rank, value in [("X", proof.subset, proof.rank, proof.value), *flats]:
            written = inline(self.names.set(elements))
            lines = [written] * (len(written) <= _LONGEST_SET_IN_A_BOX) + [f"size {len(elements)}", f"rank {rank}"]
            boxes.append((title, value, lines, mask_of(elements)))
        return plot_lattice(boxes, self.caption(f"{where}α, in each corner, is size − rank − the sum of α below"))
