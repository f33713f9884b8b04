"""A validated Sage matroid from one family of sets, as a user's file or an old certificate lists it."""

from collections.abc import Sequence
from itertools import combinations
from math import comb
from typing import Any

from sage_gammoid._base import MAX_SIZE, MOST_SUBSETS, BasisMatroid
from sage_gammoid._base.transcription import Transcript

from .from_cyclic_flats import matroid_from_cyclic_flats
from .from_sage import axioms, reading, tables


def subset_count(n: int, r: int) -> int:
    """Return the number of possible bases, where they have to be listed."""
    if r > n:
        raise ValueError(f"the rank {r} is larger than the size {n}")
    if comb(n, r) > MOST_SUBSETS or r > 32:
        raise ValueError(f"size {n} with rank {r} is past the limit of rank 32 and {MOST_SUBSETS:,} possible bases")
    return comb(n, r)


def from_family(labels: list, r: Any, kind: str, family: Any, ranks: Sequence[int] = ()) -> Any:
    """
    Return the matroid with these ``bases``, ``nonbases``, ``circuits``, ``cocircuits`` or ``hyperplanes``.

    The family may also be a transversal ``presentation``, the ``lines`` of a plane, ``cyclic_flats`` with their
    ``ranks``, or a ``revlex`` string of the right length. Only that and an empty list need the rank ``r``.

    EXAMPLES::

        >>> from_family(list('abc'), None, 'hyperplanes', ['ab', 'c']).is_circuit('ab')
        True
    """
    if kind == "revlex":
        marks, (kind, mark) = family, ("nonbases", "0") if 2 * family.count("0") < len(family) else ("bases", "*")
        subsets = combinations(labels[::-1], r)  # the reverse of colex order
        family = [X for X, own in zip(subsets, marks[::-1]) if own == mark]
        if len(labels) <= MAX_SIZE:
            axioms.from_bits(len(labels), r, axioms.revlex_bits(marks), labels)  # which validates it
            return BasisMatroid(groundset=labels, rank=r, **{kind: family})
    if kind in ("bases", "nonbases"):
        return _from_bases(labels, r, kind, family)
    if kind == "presentation":
        return _from_presentation(labels, family)
    if kind == "cyclic_flats":
        return _from_cyclic_flats(labels, r, list(zip(family, ranks)))
    if kind == "lines":  # Those with three points or more are the cyclic flats of rank 2.
        if (r or 3) > 3 or (family and max(map(len, family)) < 3):
            raise ValueError("lines give a matroid only in rank 3, and if one has three points; give its cyclic flats")
        return _from_cyclic_flats(labels, 3, [(line, 2) for line in family if len(line) > 2])
    if kind == "circuits":
        return tables.from_circuits(labels, family)
    cocircuits = family if kind == "cocircuits" else [{*labels} - {*H} for H in family]
    try:
        return tables.from_circuits(labels, cocircuits).dual()
    except ValueError as error:
        raise ValueError(f"{error} (these are circuits of the dual, the complements of the hyperplanes)") from None


def _from_bases(labels: list, r: int | None, kind: str, sets: list) -> Any:
    if not sets and r is None and kind == "nonbases":
        raise ValueError("an empty list of nonbases is ambiguous without the rank")
    r = len(sets[0]) if r is None and sets else r or 0
    if (odd := next((X for X in sets if len(set(X)) != r), None)) is not None:
        raise axioms.no_matroid(f"the {kind} must all have {r} elements, but {str(odd)[:60]} has {len(set(odd))}")
    if len(set(map(frozenset, sets))) == (comb(len(labels), r) if kind == "nonbases" else 0):
        raise axioms.no_matroid("it has no basis")
    if kind == "nonbases" and len(labels) > MAX_SIZE:
        return tables.from_nonbases(labels, r, sets)  # which never lists the bases
    subset_count(len(labels), r)
    matroid = BasisMatroid(groundset=labels, rank=r, **{kind: sets})
    reading.read(Transcript(matroid))  # which validates it
    return matroid


def _from_presentation(labels: list, sets: list) -> Any:
    """A set is independent if its elements can be matched to different sets that hold them."""
    try:
        from sage.matroids.transversal_matroid import TransversalMatroid
    except ImportError:  # which older Sages lack; the matroid is a union of matroids of rank 1
        parts = [BasisMatroid(groundset=labels, bases=[[e] for e in X] or [[]]) for X in sets]
        return BasisMatroid(groundset=labels, bases=[[]]).union(parts)
    return TransversalMatroid(sets, groundset=labels)


def _from_cyclic_flats(labels: list, r: int | None, flats: list[tuple[list, int]]) -> Any:
    # Papers leave the ground set out. That shows where the flats are too low to make up the rank, even with coloops.
    if r is not None and all(k < r < k + len(labels) - len(Z) for Z, k in flats or [([], 0)]):
        flats = [*flats, (labels, r)]
    return matroid_from_cyclic_flats({k: [Z for Z, own in flats if own == k] for k in {k for _, k in flats}}, labels)
