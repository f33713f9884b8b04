"""
A file has one format, which its first lines settle. Each module here reads one, or a few that are alike.

Its function ``read(lines, context)`` yields each record's line, with the record's keys and values or with an error. An
error that it raises ends the file.
"""

import csv
import pickle
import re
import tempfile
from collections.abc import Callable, Generator, Iterator
from functools import partial
from typing import Any

from sage_gammoid._base import seconds
from sage_gammoid._files import building, headers, keys, records, text

from . import lists, polymake, rows, spelt, strings, tables, topcom

Records = Iterator[tuple[int, Any]]  # each record with its line, or an error in its place

# Each format with its reader, and with a test that only a line of that format passes. The first that fits wins.
FORMATS: dict[str, tuple[Callable[..., headers.Found], Callable[[str], Any] | None]] = {
    "xml": (polymake.read_xml, polymake.STARTS_XML.match),
    "polymake": (polymake.read, polymake.STARTS.match),
    "csv": (tables.read, tables.separator),
    "topcom": (topcom.read, topcom.HEADER.match),
    "json": (lists.read, None),
    "lists": (lists.read, lists.START.search),
    **{name: (partial(strings.read, name), test.search) for name, test in strings.SURE.items()},
    "words": (spelt.read, None),
    "rows": (rows.read, None),
}
CHOICES: dict = {"format": [*FORMATS], "first_index": [0, 1], "order": ["colex", "lex"], "sets": [*keys.LISTS]}

# Each option with what puts it in its normal form.
OPTIONS: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(["format", "order"], str),
    **{name: partial(keys.count, name=f"the {name}") for name in ("size", "rank", "first_index")},
    "sets": lambda kind: keys.meaning(str(kind)) or kind,
    "field": keys.field_name,
    "ignore": lambda names: {keys.words(str(key)) for key in ([names] if isinstance(names, str) else names)},
    "timeout": seconds,
}

_MACAULAY2 = """this is a program from Macaulay2's saveMatroid, and is not run; in Macaulay2, write it with \
M = readFromFile FILE; "M.txt" << "{n: " << #M.groundSet << ", first_index: 0, bases: " << toString bases M << "}" \
<< close"""


def checked(given: dict[str, Any]) -> dict[str, Any]:
    """Return the options among these arguments, each in its normal form, or say which is wrong."""
    options = {name: normal(given[name]) for name, normal in OPTIONS.items() if given.get(name) is not None}
    if wrong := [name for name in CHOICES if name in options and options[name] not in CHOICES[name]]:
        raise ValueError(f"{wrong[0]} must be one of {CHOICES[wrong[0]]}, not {options[wrong[0]]!r}")
    return options


def place(path: Any, line: int = 0) -> str:
    return ("standard input" if path == "-" else str(path)) + f", line {line}" * (line > 0)


def records_in(path: Any, options: dict[str, Any]) -> Generator[tuple[int, Any], None, None]:
    """Yield each record of a file with its line, or what is wrong with it. An error that ends the file has line 0."""
    try:
        with text.open_lines(path) as lines:
            read, _ = FORMATS[options.get("format") or _format(lines, options)]
            yield from _one_message(_completed(read(lines, headers.Context(options))))
    except (ValueError, csv.Error) as error:  # The latter is a cell past the limit.
        yield 0, ValueError(str(error))


def _format(lines: text.Lines, options: dict[str, Any]) -> str:
    head, texts, name = [], list[str](), None
    for number, line in lines:
        head.append((number, line))
        if not text.COMMENT.match(line) and (line := headers.trimmed(headers.REMARK.sub("", line))[:2000]):
            texts.append(line)
            name = next((name for name, (_, test) in FORMATS.items() if test and test(line)), None)
        if name or len(texts) == text.MOST_TITLES:
            break
    lines.returned += head[::-1]
    if any(re.match(r"matroidRing = |new Matroid from \{", line) for line in texts):
        raise ValueError(_MACAULAY2)
    if texts and all(map(_is_graph, texts)):
        raise ValueError("this is graph6 or sparse6; in Sage, use [Matroid(Graph(s.strip())) for s in open(FILE)]")
    # No single line tells the other formats, since all of them may be mere numbers.
    is_binary = texts and "sets" not in options and strings.BINARY.search(texts[-1])
    return name or ("revlex" if is_binary else "words" if texts and spelt.fits(texts, "sets" in options) else "rows")


def _is_graph(line: str) -> Any:
    """In graph6 the first character gives the number n of vertices, and each other one gives six possible edges."""
    fits = 1 < len(line) == 1 + ((n := ord(line[0]) - 63) * (n - 1) // 2 + 5) // 6
    return re.fullmatch(r">>(?:graph|sparse)6<<.*|:[?-~]+" + "|[?-~]+" * fits, line)


def _completed(found: headers.Found) -> Records:
    """Bare sets are bases only by assumption. So from the first such list on, all are tried before any is let out."""
    with tempfile.SpooledTemporaryFile(1 << 20) as spool:
        held = 0
        for line, entries in found:
            record = line.context.attempt(records.complete, entries, line.context, line.name)
            is_assumed = isinstance(record, dict) and record.get("bare") == "assumed"
            if is_assumed and isinstance(fault := line.context.attempt(building.build, record), ValueError):
                advice = f"So no list here is taken for bases; say what they hold (--sets): {', '.join(keys.LISTS)}"
                raise ValueError(f"line {line.number}: {fault}. {advice}")
            if held := held + (is_assumed or held > 0):
                pickle.dump((line.number, record), spool)
            else:
                yield line.number, record
        spool.seek(0)
        yield from (pickle.load(spool) for _ in range(held))


def _one_message(found: Records) -> Records:
    """If no record can be read, and some line is not even of the format, then the whole file is foreign."""
    held = []
    for line, record in found:
        held.append((line, record))
        if not isinstance(record, ValueError) or len(held) == text.MOST_TITLES:
            break
    if len(held) > 1 and isinstance(record, ValueError) and any("no known format" in str(error) for _, error in held):
        raise ValueError(f"line {held[0][0]}: {held[0][1]}; no record was read, so the file may be in no known format")
    yield from held
    yield from found
