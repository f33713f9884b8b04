"""One string a line: revlex, Oscar's short form, rank lines, or chirotopes as in Finschi's catalogue."""

import re
from math import comb

from sage_gammoid._base import MAX_SIZE
from sage_gammoid._files.headers import STRAY, Context, Found, Line, Lines, body
from sage_gammoid._matroids import Table
from sage_gammoid._matroids.from_sage.axioms import validated


def _word(pattern: str) -> re.Pattern[str]:
    """Match the pattern only as a whole word, between separators or quotes, or after a name with ``:`` or ``=``."""
    return re.compile(rf"""(?<![^\s,;|"':=])(?:{pattern})(?![^\s,;|"'])""")


# What can only be a string of each format:
#
#   chirotope   three signs or more, with a + or with both - and 0; or any signs after "IC(4,2,1) = "
#   revlex      three marks or more, with a *
#   ranks       digits that start as a rank line does and reach 2, or NULL
SURE = {
    "oscar": _word(r"(?i:r\d+n\d+_\w*)"),
    "chirotope": _word(r"(?=[-+0]{3})(?:[-0]*+\+|0*+-++0|0++-)[-+0]*+|(?<=\) = )[-+0]++"),
    "revlex": _word(r"(?=[*01]{3})[01]*+\*[*01]*+"),
    "ranks": _word(r"0[01](?:[01]++[2-9]|22)\d*+|^(?i:null)$"),
}
# What can be one in a file of that format: also a short string alone on its line, or one of only 0 and 1, or only -.
_POSSIBLE = SURE | {
    "chirotope": _word(r"(?:^|(?<== ))[-+0]++$|[-+0]{3,}+"),
    "revlex": _word(rf"^[*01]++$|(?!10+\b)(?:[01]{{3,}}+$|[01]{{6,}}+)|{SURE['revlex'].pattern}"),  # not a round number
    "ranks": _word(r"0[01]\d\d++|(?:0[01]|^0|(?i:null))$"),
}
BINARY = _word(r"[01]{5,}+|(?:^|(?<=[^\d\s,;]\W))[01]{3,4}$")  # unlikely to be one number of a set

_SUBSETS = r"(?=0*+[1-9])\w+"  # one of the rows above chirotopes, whose columns spell out the subsets


def read(format: str, lines: Lines, context: Context) -> Found:
    above, since, stated = list[str](), 0, dict[str, object]()
    is_record = re.compile(_POSSIBLE[format].pattern + f"|^{_SUBSETS}$" * (format == "chirotope")).search
    for line in body(lines, context, is_record, *([] if format in ("oscar", "ranks") else ["order"])):
        if format == "chirotope" and re.fullmatch(_SUBSETS, line.text):
            above, since = [*above[-32:], line.text], line.number
            continue
        stated, above = _columns(above) if above else stated, []
        line = line._replace(context=line.context.stating(since, stated)) if since > line.context.header else line
        # Dashes are a rule across the page, unless there are as many as a chirotope has signs.
        r = line.context.said.get("rank", context.options.get("rank", 0))
        if line.text.strip("-") or len(line.text) in [comb(n, r) for n in range(100)]:
            found = line.context.attempt(_record, format, line)
            yield (line, found) if isinstance(found, Exception) else found


def _columns(rows: list[str]) -> dict:
    """Return the size, the rank and the order of the subsets, if the columns of these rows are sorted either way."""
    columns = list(zip(*(rows := [row for row in rows if len(row) == len(rows[-1])])))
    n, is_colex = len(set("".join(rows))), columns == sorted(set(columns), key=lambda X: X[::-1])
    is_whole = comb(n, len(rows)) == len(columns) and (is_colex or columns == sorted(set(columns)))
    return {"size": n, "rank": len(rows), "order": "colex" if is_colex else "lex"} if is_whole else {}


def _record(format: str, line: Line) -> tuple[Line, dict]:
    """Find the one string in a line. The size and the rank may precede it, as in ``IC(4,2,1) =`` or ``4 2``."""
    found = list(_POSSIBLE[format].finditer(line.text))
    found = [each for each in found if len(found) > 1 and SURE[format].match(line.text, each.start())] or found[-1:]
    if len(found) != 1:
        raise ValueError(f"this line holds {len(found)} records; put each on a line of its own" if found else STRAY)
    string, before, after = found[0][0], line.text[: found[0].start()][-2000:], line.text[found[0].end() :]
    own = {}
    if before and (shape := re.search(r"(?i)\bIC\s*\(\s*(\d+)\s*,\s*(\d+)\s*,\s*\d+\s*\)", before)):
        line = line._replace(context=line.context.stating(0, {"order": line.context.said.get("order", "colex")}))
        own = {"n": shape[1], "r": shape[2]}
    elif before and (shape := re.search(r"\b(\d{1,3})[\s,;|]+(\d\d?)[\s,;|\"']+$", before)):
        own = {"n": shape[1], "r": shape[2]} if comb(int(shape[1]), int(shape[2])) == len(string) else {}
        before = before[: shape.start()] if own else before
    if before or after:
        line = line.beside(f"{before} {after if re.search('[a-zA-Z]', after) else ''}")
    # A rank line of rank 1 has only 0 and 1, as a revlex string may.
    n = len(string).bit_length() - 1
    may_be_ranks = format == "revlex" and string[0] == "0" and len(string) == 1 << n and "*" not in string and not own
    if may_be_ranks and line.context.get("size") is line.context.get("rank") is None:
        raise ValueError("this is ambiguous: give the size (--size) for a rank line, or the rank (--rank) for revlex")
    if format == "ranks" or (may_be_ranks and line.context.get("size") == n):
        return line, _from_ranks("0" if string.isalpha() else string)
    return line, own | {"chirotope" if format == "chirotope" else "revlex": string}


def _from_ranks(digits: str) -> dict:
    """Validate the rank of each subset, by bit mask, and return the same matroid as a revlex string."""
    if len(digits) != 1 << (n := len(digits).bit_length() - 1) or n > MAX_SIZE:
        raise ValueError(f"a rank line has a power of 2 of digits, up to the limit of 2^{MAX_SIZE}, not {len(digits)}")
    table = validated(Table.from_ranks(n, bytes(map(int, digits))), range(n))
    bits = f"{int.from_bytes(table.bases_bits(), 'little'):0{comb(n, table.r)}b}"
    return {"n": n, "r": table.r, "revlex": bits[::-1], "order": "colex", "read_as": "rank line"}
