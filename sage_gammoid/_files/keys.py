"""
The one table of keys, which also name the columns of a table and the lists under a heading, and how values are spelt.

A spelling is a pattern in lower case. Where it has a space, a file may also have a hyphen, an underscore or nothing.
"""

import re
from functools import lru_cache
from typing import Any

from sage_gammoid._base import MOST_ELEMENTS, Integer

# What a bare list may hold.
LISTS = {
    "bases": "bas[ei]s",
    "nonbases": "non bas[ei]s",
    "circuits": "circuits",
    "cocircuits": "co circuits",
    "hyperplanes": "(?:matroid )?hyperplanes",
    "cyclic_flats": "cyclic flats(?: (?:with|and) (?:their )?ranks)?",
    "lines": "(?:(?:long|non trivial|(?:three|3-?) point) )?lines",
    "presentation": "(?:(?:maximal )?transversal )?presentation",
    "vectors": "vectors",
}
# The keys that give a matroid.
KINDS = {"revlex": "revlex(?: basis encoding)?", "chirotope": "chirotope"} | LISTS

_KEYS = KINDS | {
    "vectors": "(?:binary |ternary )?vectors",
    "matroid": "matroids?|data|sets|family",  # records, a string or a bare list
    "n": "n|size|(?:n|num) (?:elements|points)",
    "r": "r|rank",
    "groundset": "ground set|labels",
    "elements": "e|elements|points",  # the ground set, or its size
    "order": "(?:subset )?order(?:ing)?",  # of the marks in a string
    "field": "(?:(?:finite|base) )?(?:field|ring)(?: size| order)?|over|gf|q|p|prime|characteristic|mod(?:ulo|ulus)?",
    "polynomial": "(?:(?:irreducible|minimal|defining) )?polynomial",
    # The ranks are those of cyclic flats. The last two keys are our own, and are explained in ``records``.
    **{name: name.replace("_", " ") for name in ("first_index", "n_bases", "ranks", "read_as", "bare")},
    "name": "_?name|title|label|(?:matroid|catalog(?:ue)?) name",
    "number": r"#?|unnamed: 0|(?:matroid |catalog(?:ue)? )?(?:_?id|n[or]\.?|num|number|index|idx|key)",
    "note": "notes?|comments?|remarks?|description|source|origin|authors?|date|year|version|url|doi|references?|tags"
    "|licen[cs]e|verdict|expected|(?:is )?(?:gammoid|simple|connected|(?:sparse )?paving|self dual|graphic|regular)",
}
_KEY = re.compile("|".join(f"(?P<{name}>{spelling.replace(' ', ' ?')})" for name, spelling in _KEYS.items()))
# A number as a spreadsheet or NumPy may write it: 3, 3.0 or 3.0e+00.
_NUMBER = re.compile(r"\s*-?[0-9]{1,15}(?:\.[0-9]{0,30})?(?:[eE]\+[01][0-9])?\s*")
# A rational matrix has the same matroid over each field of characteristic 0.
_ZERO = r"(?:the )?(?:qq?|rr?|cc?|zz?|[ℚℝℂℤ]|0|(?:rational|real)(?:s| field| numbers)?|integer(?:s| ring))"
# GF(4), F_4, 2^2, or "Finite Field in a of size 2^2". The groups are the base and the exponent.
_FINITE = r"(?:gf|ff?|𝔽|finite field(?: in \w+)? of size)?[ ({]*([0-9]{1,18})(?:(?:\^|\*\*)([0-9]{1,2}))?[)}]?"


def words(text: str) -> str:
    """
    Write the start of a text in lower case, with single spaces between its words.

    EXAMPLES::

        >>> words('nonBases'), words('NON_BASES'), words('non-bases')
        ('non bases', 'non bases', 'non bases')
    """
    return " ".join(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=.)_|(?<!\d)-", " ", text[:2000]).lower().split())


@lru_cache(1000)
def meaning(key: str) -> str | None:
    """Return the name of this key in the table, if it is there."""
    return match.lastgroup if (match := _KEY.fullmatch(words(key))) else None


def as_index(value: Any) -> Any:
    """Turn ``"3"``, ``3.0`` and ``"3.0e+00"`` into 3, and leave anything else as it is."""
    number = float(value) if isinstance(value, str) and _NUMBER.fullmatch(value) else value
    return int(number) if isinstance(number, float) and number.is_integer() and abs(number) < 2**53 else value


def count(value: Any, name: str) -> Any:
    """Check a size or a rank, which may be ``None``."""
    if (value := as_index(value)) is None:
        return None
    if isinstance(value, bool) or not hasattr(value, "__index__") or not 0 <= value <= MOST_ELEMENTS:
        raise ValueError(f"{name} must be a whole number up to the limit of {MOST_ELEMENTS:,}, not {value!r:.40}")
    return int(value)


def members(given: Any) -> list:
    """Return a set as a list. A string such as ``"a, b"`` or ``"{a b}"`` holds words, and ``"ab"`` holds letters."""
    if isinstance(given, str) and re.fullmatch(r"[][{}()\w\s,;]*", given):
        return list(given) if given.isalnum() else re.findall(r"\w+", given)
    if not isinstance(given, list):
        raise ValueError(f"a set must be a list of labels, not {given!r:.40}")
    return given


def field_name(value: Any, default: str | None = None) -> str:
    """
    Return the name of a field that is written as people write it.

    EXAMPLES::

        >>> [field_name(value) for value in (2, 'F_3', 'GF(2^2)', 'the rationals')]
        ['GF(2)', 'GF(3)', 'GF(4)', 'QQ']
    """
    text = "" if re.search(r"-\s*\d", str(value)) else words(str(as_index(value)))
    if re.fullmatch(_ZERO, text):
        return "QQ"
    match = re.fullmatch(_FINITE, {"binary": "2", "ternary": "3"}.get(text, text))
    if match and (size := Integer(int(match[1]) ** int(match[2] or 1))).is_prime_power():
        return f"GF({size})"
    if default is None:
        raise ValueError(f"{value!s:.40} is not understood as a field; write it like QQ, GF(2) or GF(4)")
    return default
