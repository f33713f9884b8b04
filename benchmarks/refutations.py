"""The lengths of the refutations that users are shown."""

from statistics import median
from typing import Any

from sage_gammoid import Certificate, catalog
from sage_gammoid._matroids.bits import mask_of
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._matroids.kinds import Tabled
from sage_gammoid._theorems.rank_program.shortening import draft_of

from .measures import expect, timed

COLUMNS = ("flats", "implications", "rows", "terms", "cases", "multiplier")


def measure(certificate: Any, M: Any) -> dict[str, int]:
    """Measure the refutation that is shown. The terms are counted over all rows, and the multiplier is the largest."""
    proof, (table, labels) = certificate._finished(), read(M)
    place = [labels.index(label) for label in certificate._elements]
    minor = Tabled(table, labels).minor(mask_of(place[e] for e in proof.contract), [place[e] for e in proof.elements])
    draft = draft_of(proof.reason, minor.dual() if proof.dual else minor)
    rows = {row for leaf in draft.leaves.values() for row in leaf}
    terms = sum(len(draft.types.row(row)[0]) for row in rows)
    largest = max(multiplier for leaf in draft.leaves.values() for multiplier in leaf.values())
    figures = len(proof.reason.flats), len(proof.reason.implications), len(rows), terms, len(draft.leaves), largest
    return dict(zip(COLUMNS, figures))


def refutations() -> None:
    """the shortened refutations of the excluded minors of rank 4: all on 8 elements, and each 45th on 9"""
    print(f"{'':22}" + "".join(f"{column:>14}" for column in (*COLUMNS, "ms to shorten")))
    for n, stride in ((8, 1), (9, 45)):
        figures = []
        for M in catalog.excluded_minors(n, 4)[::stride]:
            proof = M.is_gammoid(certificate=True)[1]
            saved, seconds = timed(proof.to_json)
            expect(Certificate.from_json(saved).verify(M), "a shortened proof verifies")
            if proof.reason == "rank program":
                figures.append([*measure(proof, M).values(), 1000 * seconds])
        for name, summary in (("median", median), ("most", max)):
            title = f"{len(figures)} on {n}, {name}"
            print(f"{title:22}" + "".join(f"{summary(column):14.0f}" for column in zip(*figures)))
