"""Read a Sage matroid of at most ``MAX_SIZE`` elements into a rank table, and write matroids back to Sage."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from contextlib import suppress
from itertools import groupby
from operator import itemgetter
from typing import Any

from sage_gammoid._base import MAX_SIZE, MOST_STEPS_TO_SPOT_CHECK, PastLimit, tick
from sage_gammoid._base.sage import BasisMatroid, CircuitClosuresMatroid, DualMatroid, require_matroid
from sage_gammoid._base.transcription import positions
from sage_gammoid._base.transcription.classes import Transcript, bases_as_bits, read_sets
from sage_gammoid._matroids.bits import labelled, mask_of, members
from sage_gammoid._matroids.closures import Bounds, Packing
from sage_gammoid._matroids.table import Table

from . import reading
from .axioms import Labels, from_bits


def read(matroid: Any) -> tuple[Table, Labels]:
    """Return the rank table and the label of each element. Raise ``ValueError`` if it is too large or not a matroid."""
    require_matroid(matroid)
    if (n := len(matroid)) > MAX_SIZE:
        raise ValueError(f"this needs the rank of every subset, so it takes at most {MAX_SIZE} elements, not {n}")
    if type(matroid) is BasisMatroid:
        labels, r, bits = bases_as_bits(matroid)
        return from_bits(n, r, bits, labels), labels
    transcript = Transcript(matroid)
    return reading.read(transcript).table(), transcript.labels


def write(table: Table, labels: Labels) -> Any:
    """Return a Sage matroid."""
    # Without the rank, Sage 9.5 sorts the labels.
    return BasisMatroid(groundset=labels, rank=table.r, bases=[[labels[i] for i in members(B)] for B in table.bases()])


def write_closures(closures: Bounds, labels: Labels) -> Any:
    """
    Return a Sage matroid that stores only circuit closures, given flats among which they all are.

    Sage's ``is_isomorphic`` compares those lists, so a flat is left out if no circuit spans it. Such a circuit is a set
    of k + 1 elements in the flat that obeys the bounds of lower rank. A flat stays if the search for one is too long.
    """
    by_rank, lower, packing = defaultdict(list), Bounds(closures.n), Packing(MOST_STEPS_TO_SPOT_CHECK)
    for k, bounds in groupby(sorted(closures.bounds(), key=itemgetter(1)), itemgetter(1)):
        for Z in (flats := [Z for Z, _ in bounds]):
            tick()
            with suppress(PastLimit):
                if lower.rank(Z) <= k and packing.independent_subset(lower, Z, k + 1) is None:
                    continue
            by_rank[k].append(labelled(labels, Z))
        for Z in flats:
            lower.add(Z, k)
    return CircuitClosuresMatroid(groundset=labels, circuit_closures=by_rank)


def from_nonbases(labels: Labels, r: int, nonbases: Iterable[Iterable[Hashable]]) -> Any:
    """Validate and return a Sage matroid of any size, without listing its bases. Each set must have ``r`` elements."""
    stored = read_sets("non-basis", [(r - 1, map(frozenset, nonbases))], labels)
    matroid = reading.from_nonbases(labels, r, [X for X, _ in stored.bounds])
    written = write_closures((side := matroid.easier_side()).own_closures(), labels)
    return written if side is matroid else DualMatroid(written)


def from_circuits(labels: Labels, circuits: Iterable[Iterable[Hashable]]) -> Any:
    """Validate and return a Sage matroid of any size."""
    stored = read_sets("circuit", ((len(C) - 1, [C]) for C in dict.fromkeys(map(frozenset, circuits))), labels)
    matroid = reading.from_sets(labels, stored)
    return write(matroid.table(), labels) if matroid.n <= MAX_SIZE else write_closures(matroid.own_closures(), labels)


def subset_mask(labels: Labels, X: Iterable[Hashable]) -> int:
    try:
        return mask_of(map(positions(labels).__getitem__, X))
    except KeyError as error:
        raise ValueError(f"{error} is not an element of the matroid") from None
