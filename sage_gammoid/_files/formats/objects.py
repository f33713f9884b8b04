"""Find the records in a value: in an array, under ``"matroids"``, in a dictionary of names, or as Oscar saves them."""

import re
from typing import Any

from sage_gammoid._files.headers import Found, Line
from sage_gammoid._files.keys import KINDS, meaning

from .polymake import entries_of

WHOLE = r"r\d+n\d+_|0*\*[*0]{2}"  # how Oscar's short form starts, or a revlex string with stars
_NESTED = "this may list several matroids, or one whose elements are tuples; give each a line, or else --sets bases"
_NUMBERED = "the keys may be the ranks of cyclic flats or the numbers of matroids; say what the lists hold (--sets)"


def unpacked(value: Any, line: Line) -> Found:
    """Yield the keys and values of each record in this value. A bare list or string comes under the key ``matroid``."""
    line, sets = line._replace(number=getattr(value, "line", 0) or line.number), line.context.get("sets")
    if isinstance(value, list) and _has_objects(value):
        yield from (found for member in value for found in unpacked(member, line))
    elif isinstance(value, list):
        # The elements may be tuples, such as the edges of a graph, but that is clear only within a set.
        nested = [(X, X[0]) for X in value[:1] if isinstance(X, list) and X and isinstance(X[0], list)]
        is_clear = sets or all(getattr(X, "bracket", "") + getattr(e, "bracket", "") == "{(" for X, e in nested)
        yield line, {"matroid": value} if is_clear else ValueError(_NESTED)
    elif not isinstance(value, dict):
        yield line, {"matroid": value} if isinstance(value, str) else value
    elif key := _holder(value):
        yield from _held(value[key], {own: entry for own, entry in value.items() if own != key}, line)
    elif {"_type", "_ns"} & set(map(str.lower, value)):
        yield line, line.context.attempt(entries_of, value, line.context)
    elif not value or not all(map(_is_named, value, value.values())):
        yield line, value
    elif sets in (None, "cyclic_flats") and all(map(_may_be_flats, value, value.values())):
        yield line, {"matroid": value} if sets else ValueError(_NUMBERED)
    else:
        for name, member in value.items():
            yield from unpacked(member, line._replace(name=name, context=line.context.after(line.number, name, True)))


def _has_objects(value: Any) -> bool:
    """Whether this is an object, or an array of objects or of strings that can only be whole matroids."""
    members = value if isinstance(value, list) else [value] * isinstance(value, dict)
    return any(isinstance(X, dict) or (isinstance(X, str) and re.match(WHOLE, X)) for X in members)


def _holder(value: dict) -> str | None:
    """Return the key under which this object holds records, unless it is a record itself."""
    may_hold = "matroid" in str(value.get("_type", "matroid")).lower() and KINDS.keys().isdisjoint(map(meaning, value))
    return next((key for key in value if may_hold and meaning(key) == "matroid" and _has_objects(value[key])), None)


def _held(inner: Any, outer: dict, line: Line) -> Found:
    """The keys around the records hold for them all, but the name of a collection is not that of its members."""
    if "gs2num" in outer and isinstance(inner, dict):  # Oscar keeps polymake's object beside its own labels.
        inner, outer = {"_ns": "Oscar", **inner, "LABELS": outer.get("groundset")}, {}
    for own_line, entries in unpacked(inner, line):
        if isinstance(entries, dict) and "_type" not in outer:
            own = set(map(meaning, entries)) - {None, "note"} | (set() if entries is inner else {"name", "number"})
            own |= {"n", "groundset"} if own & {"n", "groundset", "vectors"} else set()
            # A note around the records counts beside their own, so a space keeps its key apart from theirs.
            entries = {k + " " * (meaning(k) == "note"): X for k, X in outer.items() if meaning(k) not in own} | entries
        yield own_line, entries


def _is_named(key: str, member: Any) -> bool:
    """Whether this is a matroid under its name, and not an entry of one record."""
    is_string = isinstance(member, str) and re.fullmatch(r"[-+*01]+|r\d+n\d+_\w+", member)
    is_family = isinstance(member, list) and all(isinstance(X, (list, dict, str)) for X in member)
    return bool(is_string or is_family or isinstance(member, dict)) and (meaning(key) is None or key in "NPQR")


def _may_be_flats(key: str, sets: Any) -> bool:
    """Whether these could be the flats of this rank, which have at least so many elements."""
    return key.isdecimal() and isinstance(sets, list) and all(len(X) >= int(key[:9]) for X in sets)
