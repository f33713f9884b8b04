"""Proofs by a negative value of Mason's α, in words."""

from collections.abc import Iterator

from sage_gammoid._base.clock import tick
from sage_gammoid._proofs import NegativeAlpha, NegativeSet
from sage_gammoid._proofs.views.masks import mask_of

from .document import BLANK, Block, Paragraph, Table, number
from .names import Names
from .sources import INGLETON_AND_PIFF, MASON

DEFINITION = "$α(X)$ is $|X| − r(X)$ minus the sum of $α$ over the flats properly inside $X$."


def plane(proof: NegativeAlpha, names: Names, M: str) -> Iterator[Block]:
    """Show that the matroid called ``M``, of rank 3, is not a gammoid."""
    lines, size = names.sorted_sets(proof.lines), len(names)
    values = [len(line) - 2 for line in lines]
    yield Paragraph(
        f"${M}$ is simple, has rank 3 and {size} elements, and its lines with more than two points are "
        f"${', '.join(map(names.set, lines))}$."
    )
    yield Paragraph(
        f"Recall that {DEFINITION} So $α$ is zero on the empty set and on each point, and on a line it is two less "
        f"than the number of points. On the ground set it is ${size} − 3 − ({' + '.join(map(str, values))}) = "
        f"{number(size - 3 - sum(values))}$."
    )
    yield Paragraph(
        f"But $α$ is never negative in a strict gammoid ({MASON}), and every gammoid of rank 3 is strict "
        f"({INGLETON_AND_PIFF})."
    )


def _working(size: int, rank: int, inside: int, value: int) -> str:
    """Write how α comes from the size and the rank of a set, and from the sum of α inside it."""
    return f"{size} − {rank} − {inside if inside >= 0 else f'({number(inside)})'} = {number(value)}"


def _flats(proof: NegativeSet, names: Names) -> Iterator[Block]:
    assert proof.flats is not None and proof.rank is not None
    masks, rows = [mask_of(flat.elements) for flat in proof.flats], []
    ranks = [flat.rank for flat in proof.flats]
    for i, flat in enumerate(proof.flats):
        tick()
        inside = [j for j in range(ranks.index(flat.rank)) if not masks[j] & ~masks[i]]
        working = _working(len(flat.elements), flat.rank, sum(proof.flats[j].value for j in inside), flat.value)
        contents = f"${', '.join(f'F_{j + 1}' for j in inside)}$" if inside else BLANK
        rows.append((f"$F_{i + 1}$", f"${names.set(flat.elements)}$", str(flat.rank), contents, f"${working}$"))
    yield Paragraph(
        f"Take $X = {names.set(proof.subset)}$, of rank {proof.rank}. By induction, $α$ is zero on each flat that is "
        "not a union of circuits. It is also zero on each other flat properly inside $X$ that the table leaves out, "
        "because the size minus the rank of such a flat is the sum of the values in the table that lie inside it."
    )
    yield Table(["flat", "elements", "rank", "contains", "$α$"], rows)
    total = sum(flat.value for flat in proof.flats)
    working = _working(len(proof.subset), proof.rank, total, proof.value)
    yield Paragraph(f"These values add up to ${number(total)}$. Hence $α(X) = {working}$, which is negative.")


def negative_set(proof: NegativeSet, names: Names) -> Iterator[Block]:
    """Show that M is not a strict gammoid, or else not transversal."""
    if proof.dual:
        yield Paragraph(
            f"The transversal matroids are the duals of the strict gammoids ({INGLETON_AND_PIFF}). So it is enough to "
            "show that the dual $M*$ is not a strict gammoid. All ranks and flats below are those of $M*$."
        )
    yield Paragraph(f"Recall that {DEFINITION} It is never negative in a strict gammoid ({MASON}).")
    if proof.flats is None:
        yield Paragraph(f"But $α({names.set(proof.subset)}) = {number(proof.value)}$.")
    else:
        yield from _flats(proof, names)
