"""
The one type of record. It is the documented JSON object, with each key spelt as in the table, with any string as
revlex, and with all that the headers and the options add. So it can be saved, and read again without them.

A record also has its ``name`` and says how it was ``read_as``. If it comes from a bare list, then ``bare`` says whether
the kind of its sets was ``'named'`` by a heading or an option, or only ``'assumed'``.
"""

import re
from typing import Any

from .headers import Context
from .keys import KINDS, LISTS, as_index, count, field_name, meaning, members, words
from .marks import as_revlex

_READ_AS = {"cyclic_flats": "cyclic flats", "presentation": "transversal presentation"}
_IGNORE = "if it makes no difference, ignore it (--ignore)"

# An unknown key could matter if it holds more than a number or a phrase: a bracket, a truth value or several numbers.
_COMPOUND = r"(?is)\s*(?:[\[{(].*|true|false|yes|no|\d+(?:[\s,;]+\d+)+)\s*"
# It could also matter if it or its value has a word that starts like one of these. Keys such as "num minors" and
# "dual id" only state a fact.
_CHANGE = r"""(?x)(?!(?:n|num|number|has)\ |.*\ (?:id|name|no|number|index|rank|count|size)$).*\b(?:dual|complement|lex
    |transform|transpos|delet|contract|restrict|truncat|relax|minor|simplif|parallel|series|exten|affine|union|multiplic
    |negat|invert|remov|add\b|except|without|omit|ex[tc][rl]|generat|orbit|shift|op\b|operat|apply|sum\b|non\ ?bas)"""


def complete(entries: Any, context: Context, beside: str | None = None) -> dict[str, Any]:
    """
    Return the record that these keys and values stand for. A bare list comes under the key ``matroid``.

    EXAMPLES::

        >>> complete({'ID': 7, 'Chirotope': '0+-+--'}, Context({'rank': 2, 'order': 'lex'}))
        {'first_index': None, 'n': 4, 'r': 2, 'revlex': '0*****', 'name': '7', 'read_as': 'chirotope'}
    """
    record, unknown = _by_meaning(entries, context.options.get("ignore", ()))
    name, number, note = record.pop("name", "").strip(), record.pop("number", "").strip(), record.pop("note", "")
    # What its name and its notes say may tell what a bare list holds, the field or the order, or put them in doubt.
    lex = re.search(r"(?i)(?<![a-z])(?:co|rev)?lex", f"{name} {note}")
    noted = context.after(0, name, True).after(0, note, True) if lex or {"matroid", "vectors"} & {*record} else context
    if "matroid" in record:
        _name_the_list(record, noted)
    # Beside another kind, a number is only a count, and the lines of a higher rank are only a fact.
    for kind in sorted(record.keys() & LISTS, reverse=True):
        is_fact = type(as_index(record[kind])) is int or (kind == "lines" and as_index(record.get("r", 3)) != 3)
        if is_fact and len(record.keys() & KINDS) > 1:
            del record[kind]
    if not (kinds := [kind for kind in KINDS if kind in record]):
        raise ValueError(f"this holds no matroid, under any of the keys {', '.join(KINDS)}; it has {[*entries]!s:.99}")
    _add_shape(record, noted if lex else context)
    if (odd := noted.doubts.keys() & kinds) and "layout" not in context.options.get("ignore", ()):
        raise ValueError(f"{noted.doubts[min(odd)]}the layout may differ from the manual's; if not, --ignore layout")
    if "vectors" in record:  # They are rational only if nothing at all speaks against that.
        noted = noted.stating(0, {"field": field_name(record["field"])}) if "field" in record else noted
        record["field"] = noted.get("field", None if unknown or "polynomial" in record else "QQ")
        if record["field"] is None:
            cause = f"{unknown[0]!r:.40} is not understood, so " if unknown else noted.doubts.get("field", "")
            raise ValueError(f"{cause}the field of the vectors is ambiguous; give the key field, or --field")
    read_as = [f"vectors over {record['field']}" if kind == "vectors" else _READ_AS.get(kind, kind) for kind in kinds]
    return record | {"name": name or number or beside, "read_as": record.get("read_as", " and ".join(read_as))}


def _by_meaning(entries: Any, ignored: Any) -> tuple[dict[str, Any], list[str]]:
    """Return the entries with known keys, under their names in the table, and the other keys that are harmless."""
    if not isinstance(entries, dict):
        raise entries if isinstance(entries, Exception) else ValueError(f"{entries!r:.40} is not an object or a list")
    record, unknown = dict[str, Any](), []
    for key, value in entries.items():
        if value is None or (ignored and words(key) in ignored):
            continue
        if (name := meaning(key)) == "elements":
            name = "n" if type(as_index(value)) is int else "groundset"
        if name is None:
            text, is_change = str(value), re.match(_CHANGE, words(key))
            is_idle = text.lower() in ("0", "false", "no", "[]") if is_change else not re.fullmatch(_COMPOUND, text)
            if not is_idle or re.match(_CHANGE, words(text[:20])):
                raise ValueError(f"{key!r:.40} is not understood, and may change the matroid; {_IGNORE}")
            unknown.append(key)
        if name in ("name", "number", "note", None):
            record[name or "note"] = f"{record.get(name or 'note', '')} {value!s:.2000}"
        elif as_index(record.setdefault(name, value)) != as_index(value):
            raise ValueError(f"{key!r:.40} is given twice, with different values; {_IGNORE}")
        elif name == "vectors" and (field := words(key).removesuffix("vectors").strip()):
            record["field"] = field
    return record, unknown


def _name_the_list(record: dict[str, Any], context: Context) -> None:
    """Move a bare list or string to the key that says what it holds. Beside such a key, a string is only a name."""
    value = record.pop("matroid")
    if not record.keys().isdisjoint(KINDS):
        if not isinstance(value, (str, int)):
            raise ValueError(f"the key matroid, data, sets or family is not understood beside the others; {_IGNORE}")
    elif isinstance(value, str):
        record["chirotope" if re.fullmatch(r"0*[-+][-+0]*", value) else "revlex"] = value
    elif (kind := context.get("sets", "bases")) is None:
        raise ValueError(f"{context.doubts['sets']}this list is ambiguous; say what it holds (--sets)")
    else:
        record |= {kind: value, "bare": "named" if context.get("sets") else "assumed"}


def _add_shape(record: dict[str, Any], context: Context) -> None:
    """Settle the size, the rank and the first index as far as they are given, and turn strings into revlex."""
    n, r, order = count(record.get("n"), "the size"), count(record.get("r"), "the rank"), record.pop("order", None)
    if "groundset" in record:
        record["groundset"] = members(record["groundset"])
        if n not in (None, n := count(len(record["groundset"]), "the size")):
            raise ValueError(f"the size is {record['n']}, but the groundset has {n} elements")
    else:
        record.setdefault("first_index", context.options.get("first_index"))
    if order is not None and (order := Context({}).after(0, str(order)).get("order")) is None:
        raise ValueError(f"the key order must be colex or lex; {_IGNORE}")
    strings = [kind for kind in ("revlex", "chirotope") if kind in record]
    found = [as_revlex(kind, str(record.pop(kind)).strip(), n, r, order, context) for kind in strings]
    found = found or [{"n": context.get("size") if n is None else n, "r": context.get("rank") if r is None else r}]
    if found[0] != found[-1]:
        raise ValueError("the revlex and the chirotope describe different matroids")
    record |= found[0]
