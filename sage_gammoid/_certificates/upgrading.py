"""
The door for certificates of format versions 1 and 2, which hold no description of their matroid.

``decide --certificates`` wrote a record of a file beside them, and that is read here. The proofs of all versions have
today's types. Those of version 1 lack some reasons, which ``finishing.py`` reads from the matroid as for a draft.
"""

from collections.abc import Hashable
from math import comb
from typing import Any

from sage_gammoid._base import MOST_ELEMENTS, PastLimit
from sage_gammoid._matroids.from_families import from_family
from sage_gammoid._matroids.from_vectors import linear_matroid
from sage_gammoid._proofs.views import Invalid, locate

from .labels import decode
from .subject import Decided, Subject

_FIELDS = {"vectors": "QQ", "binary_vectors": "GF(2)", "ternary_vectors": "GF(3)"}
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
        data = record[family]
        if family in _FIELDS:
            return linear_matroid(labels, data, _FIELDS[family])
        if family == "revlex" and (len(data) != comb(len(labels), record["r"]) or data.strip("*0")):
            raise ValueError("its revlex string is malformed")
        if family != "revlex" and not set(labels).issuperset(e for X in data for e in map(_label, X)):
            raise ValueError("a set has an element that is not in its ground set")
        sets = data if family == "revlex" else [list(map(_label, X)) for X in data]
        return from_family(labels, record.get("r"), family, sets)
    except (ArithmeticError, AttributeError, LookupError, RecursionError, StopIteration, TypeError):
        raise ValueError("it is not a record as the command decide writes them") from None


def _label(data: Any) -> Hashable:
    return tuple(map(_label, data)) if isinstance(data, list) else decode(data)
