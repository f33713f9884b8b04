"""
The door for certificates of format versions 1 and 2, which hold no description of their matroid.

``decide --certificates`` wrote a record of a file beside them, and that is read here. The proofs of all versions have
today's types. Those of version 1 lack some reasons, which ``completion.py`` reads from the matroid as for a draft.
"""

from collections.abc import Hashable
from fractions import Fraction
from itertools import combinations
from math import comb
from typing import Any

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.limits import MOST_ELEMENTS, MOST_SUBSETS
from sage_gammoid._base.sage import QQ, BasisMatroid, LinearMatroid
from sage_gammoid._base.transcription.classes import Transcript
from sage_gammoid._matroids.from_sage import reading, tables
from sage_gammoid._proofs.views.labels import locate
from sage_gammoid._proofs.views.view import Invalid

from .labels import decode
from .subject import Decided, Subject

_FIELDS = {"vectors": 0, "binary_vectors": 2, "ternary_vectors": 3}
_FAMILIES = ("revlex", "bases", "circuits", "cocircuits", "hyperplanes", *_FIELDS, "nonbases")


def subject_of(record: Any, labels: list[Hashable]) -> Subject:
    """Return the matroid of a record. If that is of no use, ``verify(M)`` can still check the proof."""
    try:
        matroid = _matroid_of(record)
        return Decided(matroid, locate(labels, matroid.groundset()), None)
    except (Invalid, PastLimit, ValueError) as error:
        subject = Subject()
        subject.why_none = f"the record under its key 'matroid' cannot be used: {error}"
        return subject


def _matroid_of(record: Any) -> Any:
    """Return the Sage matroid, or raise ``ValueError``. The families of one record were seen to agree."""
    try:
        labels, family = [_label(e) for e in record["groundset"]], next(key for key in _FAMILIES if key in record)
        if unknown := record.keys() - {"groundset", "r", *_FAMILIES}:
            raise ValueError(f"it has the key {min(unknown)[:40]!r}, which the command decide did not write")
        if not len(set(labels)) == len(labels) <= MOST_ELEMENTS:
            raise ValueError("its ground set has an element twice, or too many")
        if family in _FIELDS:
            return _from_vectors(labels, record[family], _FIELDS[family])
        if family == "revlex":
            return _from_revlex(labels, record["r"], record[family])
        return _from_sets(labels, record.get("r"), family, [[_label(e) for e in X] for X in record[family]])
    except (ArithmeticError, AttributeError, LookupError, RecursionError, StopIteration, TypeError):
        raise ValueError("it is not a record as the command decide writes them") from None


def _label(data: Any) -> Hashable:
    return tuple(map(_label, data)) if isinstance(data, list) else decode(data)


def _from_revlex(labels: list[Hashable], rank: int, marks: str) -> Any:
    if len(marks) != comb(len(labels), rank):
        raise ValueError("its revlex string has the wrong length")
    subsets = zip(combinations(labels[::-1], rank), marks[::-1])  # in the reverse of colex order
    return _from_sets(labels, rank, "nonbases", [list(X) for X, mark in subsets if mark == "0"])


def _from_sets(labels: list[Hashable], rank: int | None, family: str, sets: list[list[Hashable]]) -> Any:
    if family == "circuits":
        return tables.from_circuits(labels, sets)
    if family in ("cocircuits", "hyperplanes"):
        return tables.from_circuits(labels, sets if family == "cocircuits" else [{*labels} - {*H} for H in sets]).dual()
    rank = len(sets[0]) if rank is None else rank
    if any(len(set(X)) != rank for X in sets) or not 0 <= rank <= len(labels):
        raise ValueError(f"its {family} do not all have {rank} elements")
    if comb(len(labels), rank) > MOST_SUBSETS:
        if family == "bases":
            raise ValueError("it has too many possible bases")
        return tables.from_nonbases(labels, rank, sets)
    matroid = BasisMatroid(groundset=labels, rank=rank, **{family: sets})
    reading.validate(Transcript(matroid))
    return matroid


def _from_vectors(labels: list[Hashable], vectors: list[list[str]], prime: int) -> Any:
    from sage.matrix.constructor import matrix
    from sage.rings.finite_rings.finite_field_constructor import GF

    rows = [[QQ(Fraction(*map(int, str(x).split("/"))).as_integer_ratio()) for x in vector] for vector in vectors]
    return LinearMatroid(matrix(GF(prime) if prime else QQ, rows).transpose(), groundset=labels)
