"""A learnt refutation on one page: its method, its size, and how to check it."""

from collections.abc import Iterator, Sized

from sage_gammoid._base.text import count

from .document import Block, Detail, Paragraph, listing
from .rank_argument import UNION, FlatsWriter, supposition

_DROP = Paragraph(
    "If a flat $W$ of $S$ contains a set $X$, then $r(W ∩ [Z]) ≤ r(W) + r(Z) − r(X ∪ Z)$, by submodularity.",
    "(Drop)",
)
_ABSORB = Paragraph(
    "If a flat $W$ of $S$ contains a set $X$ of the same rank, then $W = [X]$. So it lies in each flat that holds $X$.",
    "(Absorb)",
)
_HOW_TO_CHECK = [
    Paragraph(
        "The clauses are too many to print. `verify()` checks each one, with no solver and no search. To check them "
        "without Sage, save the text of `to_json()` as FILE. The first command below writes a short checker in plain "
        "Python, and the second runs it."
    ),
    Paragraph("`sage-gammoid checker > check.py`"),
    Paragraph("`python3 check.py FILE`"),
]


def _many(items: Sized, noun: str) -> str:
    return f"{len(items):,} {noun}{'s' * (len(items) != 1)}"


class LearntWriter(FlatsWriter):
    """This says how a computer showed that the matroid is not a gammoid."""

    def text(self) -> Iterator[Block]:
        proof, M = self.proof, self.M
        start = f"The proof takes {count(len(proof.flats), 'flat')} of ${M}$"
        sets = [f"${self.names.set(flat)}$" for flat in self.names.sorted_sets(proof.flats)]
        images = f", or is the image of one under an automorphism of ${M}$"
        yield from (supposition(M), UNION, _DROP, _ABSORB)
        yield Detail([Paragraph(f"{start}: {listing(sets)}." if sets else f"{start}.")], f"{start}.")
        yield Paragraph(
            "It is about the intersections of their closures in $S$. A statement says that the rank of one of those, "
            "or the sum in (Union) for several, is at least a certain number. A clause is a list of statements and "
            "their negations, of which at least one is true. "
            f"The proof has {_many(proof.statements, 'statement')}. It begins with "
            f"{_many(proof.facts, 'clause')}, each of which follows at once from the facts above and the ranks in "
            f"${M}$. A search by clause learning found {len(proof.steps):,} more, each of which follows from earlier "
            f"ones by unit propagation{images * bool(proof.symmetries)}. The last is empty, which is a contradiction."
        )
        yield from _HOW_TO_CHECK
