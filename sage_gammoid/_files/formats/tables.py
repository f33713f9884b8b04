"""CSV and other tables. A row of keys names the columns, and each row after it is a record."""

import csv
import re
from itertools import chain

from sage_gammoid._files.brackets import parse
from sage_gammoid._files.headers import Context, Found, body
from sage_gammoid._files.keys import KINDS, LISTS, meaning
from sage_gammoid._files.text import LONGEST, Lines

_COLUMN = re.compile(r"[^\W\d][-\w.:#?()/ ]*")  # a name that a column may have, such as "found by (year)"
# Spaces separate the columns only under a heading such as "name rank revlex", which cannot be a title.
_SPACED = re.compile(r"(?i)(?:\w+ +)*r(?:ank)? +(?:\w+ +)*(?:revlex|chirotope)")


def separator(text: str) -> str | None:
    """Return what separates the keys in this line, if it is the heading of a table."""
    for mark in ",;\t|" + " " * bool(_SPACED.fullmatch(text[:99])):
        keys = [key.strip(' "') for key in text[:2000].split(mark)]
        others = [key for key in keys if meaning(key) is None]
        # A title such as "Bases, one on each line" is no heading.
        is_plain = all(_COLUMN.fullmatch(X) and not (" " in X and f", {X}" in text) for X in others)
        if is_plain and len(set(keys) - {""}) > 1 and not {*KINDS, "matroid", "r"}.isdisjoint(map(meaning, keys)):
            return mark
    return None


def read(lines: Lines, context: Context) -> Found:
    csv.field_size_limit(max(LONGEST, csv.field_size_limit()))
    mark, keys = "", list[str]()
    for line in body(lines, context, lambda text: re.search(r"[\w*+]", text) and (keys or separator(text))):
        mark = mark or separator(line.text) or ","
        texts = (f"{text}\n" for _, text in chain([(0, line.raw)], lines))  # A cell in quotes may take more lines.
        cells = [cell.strip() for cell in next(csv.reader(texts, delimiter=mark, skipinitialspace=True))]
        if not keys or (separator(line.text) and {*keys} & {*cells} - {""}):  # Tables that were joined have several.
            keys[:] = cells
        else:
            yield line, line.context.attempt(_entries, keys, cells)


def _entries(keys: list[str], cells: list[str]) -> dict:
    filled = [(key, cell) for key, cell in zip(keys, cells) if cell]
    if any(cells[len(keys) :]) or len(dict(filled)) < len(filled):
        raise ValueError("this row has more cells than the table has different columns; put any list in quotes")
    # A column of bases counts as a bare list, which needs no size, unless an unknown column may give that.
    is_bare = "bases" in map(meaning, keys) and all(map(meaning, keys))
    return {key: _value(meaning(key), cell) for key, cell in filled} | {"bare": "named" if is_bare else None}


def _value(name: str | None, cell: str) -> object:
    if name in (*LISTS, "matroid", "groundset", "ranks") and re.search(r"[\[{(]", cell):
        values, _ = parse(f"[{cell}\n]")
        return values[0] if len(values) == 1 else values
    is_list = name in LISTS and not re.fullmatch(r"[1-9][\d.]*|\w(?:[\s,]+\w)+", cell)  # a count, or only one set
    return re.split(r"\s*[;|]\s*" if re.search("[;|]", cell) else r"[\s,]+", cell) if is_list else cell
