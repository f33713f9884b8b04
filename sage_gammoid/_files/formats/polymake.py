"""polymake's objects: as JSON, as its older XML, and as it prints them."""

import re
from itertools import accumulate
from typing import Any
from xml.etree.ElementTree import ParseError, fromstring

from sage_gammoid._files.headers import Context, Found, Line, body
from sage_gammoid._files.keys import KINDS, as_index, meaning
from sage_gammoid._files.text import DEEPEST, MOST_LINES, Lines

STARTS_XML = re.compile(r"(?i)<(?:\?xml|!doctype|!--|(?:object|data|html)\b)")
# "type: Matroid" as polymake prints it, the first lines of its oldest files, or a bare N_ELEMENTS.
STARTS = re.compile(r"(?i:type:|_type) +(?:\w+::\w+|\w*M(?i:atroid)\b|\w+<)|_application |_version |N_ELEMENTS$")

_VECTORS = {"VECTORS": "QQ", "POINTS": "QQ", "BINARY_VECTORS": "GF(2)", "TERNARY_VECTORS": "GF(3)"}


def entries_of(saved: dict[str, Any], context: Context) -> dict[str, Any]:
    """polymake saves all that it has computed, of this one matroid. Vectors are used only if there are no sets."""
    # A matrix may end with its number of columns.
    own = {key.upper(): X[:-1] if isinstance(X, list) and "{'cols'" in str(X[-1:]) else X for key, X in saved.items()}
    if "matroid" not in str(own.get("_TYPE", "matroid")).lower():
        raise ValueError(f"this is a saved {own['_TYPE']!s:.60}, not a matroid")
    if isinstance(lattice := own.get("LATTICE_OF_CYCLIC_FLATS"), dict):
        own["CYCLIC_FLATS"] = lattice.get("DECORATION")
    families = {key: value for key, value in own.items() if meaning(key) in KINDS and key not in _VECTORS}
    vectors = next(({"vectors": own[key], "field": _VECTORS[key]} for key in _VECTORS if own.get(key)), {})
    entries = {key: value for key, value in families.items() if value} or vectors or families
    # Its other properties are in capitals and only state facts. Any further key is the user's, and must be understood.
    kept = [key for key in saved if key in ("N_ELEMENTS", "RANK", "N_BASES") or not (key.isupper() or key[:1] == "_")]
    entries |= {key: saved[key] for key in kept if key.upper() not in (*families, *_VECTORS)}
    if isinstance(labels := own.get("LABELS"), list):
        return entries | {"groundset": list(map(as_index, labels)), "first_index": 0}
    return entries | ({"first_index": context.options.get("first_index", 0)} if "_NS" in own else {})


def _whole(lines: Lines, context: Context, start: str) -> tuple[Line, str]:
    """Return the first line after any titles, and all the text from there on, without comments."""
    line = next(body(lines, context, re.compile(start).match), Line(1, "", "", context))
    return line, re.sub(r"(?m)(?: # |^#|^```|^%|^//).*", "", f"{line.raw}\n{''.join(lines.ahead())}")


def _property(name: str, text: str) -> Any:
    """Read labels, sets such as ``{0 1} {0 2}``, or vectors. Anything else stays text."""
    if name == "LABELS":
        return [quoted or word for quoted, word in re.findall(r'"([^"]*)"|(\S+)', text)]
    if re.fullmatch(r"<?(?:\{[\d\s]*+\}\s*+)*+>?", text):
        return [members.split() for members in re.findall(r"\{([^{}]*)\}", text)]
    return [row.split() for row in text.splitlines()] if name in _VECTORS else text


def read(lines: Lines, context: Context) -> Found:
    """A printed object has a name and a type, and then each property as a line in capitals above its rows."""
    line, text = _whole(lines, context, r"(?i:name:|type:|_type) |[A-Z_]{4,}$")
    head, *parts = re.split(r"(?m)^ *([A-Z][A-Z0-9_]{3,})[ \t,;]*$", text)
    saved = {name: _property(name, rows.strip()) for name, rows in zip(parts[::2], parts[1::2])}
    if 2 * len(saved) < len(parts) or len(re.findall(r"(?im)^(?:type:|_type) ", text)) > 1:
        raise ValueError("this holds several of polymake's printed objects; put each in a file of its own")
    said = {key.lower().strip("_"): value for key, value in re.findall(r"(?im)^(name|_?type):? +(.*\S)", head)}
    saved |= {"name": said.get("name"), "_type": said.get("type", "Matroid" if "N_ELEMENTS" in saved else "object")}
    # With "type:", polymake itself wrote it.
    yield line, context.attempt(entries_of, saved | ({"_ns": ""} if "type" in said else {}), context)


def read_xml(lines: Lines, context: Context) -> Found:
    line, text = _whole(lines, context, "<")
    if re.search("(?i)<!(?:doctype|entity)|<html", text):  # Entities can expand without bound, or name other files.
        raise ValueError("this is HTML, or XML with a DOCTYPE; only polymake's XML is read")
    # A tag </a> goes up one level, <a> goes down one, and <a/> does neither.
    steps = (-1 if tag[1] else not tag[2] for tag in re.finditer(r"<(/?)\w[^<>]*?(/?)>", text))
    if text.count("<") - text.count("</") > MOST_LINES or max(accumulate(steps), default=0) > DEEPEST:
        raise ValueError(f"this XML is past the limit of {MOST_LINES:,} tags and {DEEPEST} levels")
    try:
        root = fromstring(text.lstrip())
    except ParseError as error:
        raise ValueError(f"this is broken XML, or more than one document: {error}") from None
    # The root is an object or an array of them. Subobjects, such as the dual, do not count.
    for element in root.findall("{*}object") + root.findall("{*}m/{*}object") or [root]:
        saved: dict[str, Any] = {"_ns": "", "_type": element.get("type", "Matroid"), "name": element.get("name")}
        for entry in element.iterfind("{*}property"):
            name, text = entry.get("name", "").upper(), entry.get("value", entry.text or "")
            rows = [None if len(row) else (row.text or "").split() for row in entry.iterfind("{*}m/{*}v")]
            saved[name] = rows or _property(name, text.strip())
        yield line, context.attempt(entries_of, saved, context)
