"""Values in brackets: printed lists of sets or vectors, and JSON or Python's dictionaries, each perhaps with a name."""

import re

from sage_gammoid._files.brackets import ASIDE, MAKER, STRING, gather, parse
from sage_gammoid._files.headers import STRAY, Context, Found, Line, Lines, body, trimmed

from .objects import WHOLE, unpacked

# What shows that a line starts a value, and is no single set or title. In the order of the pattern:
#
#   [[  {set {  [(     two brackets, but not those of a call such as f([
#   [                  a bracket that ends the line
#   = []               an empty list with a name
#   {"n":  {n:         a key
#   ['013'  ["abd"     a set that is spelt as a word
#   ["r3n7_  ['0**     a whole matroid
START = re.compile(rf"""(?x)(?:{MAKER}\(?)? (?: (?:[\[{{]|(?<![a-zA-Z])\()\s*(?:{MAKER})?[\[{{(] | [\[{{]\s*$
    | (?<==\ )\[\s*\] | \{{\s*(?:{STRING}|\w+)\s*: | [\[{{]\s*["'](?:\d\d+|[a-zA-Z]{{2,}})["']|\[["'](?:{WHOLE}))""")


def _start(text: str) -> re.Match[str] | None:
    """Return where a value starts in a line of a file that is known to hold values."""
    return START.search(text, 0, 2000) or re.match(r".{0,200}?=\s*(?=[\[{])|(?=[\[{].*[]}]$|\{\s*\")", text)


def read(lines: Lines, context: Context) -> Found:
    points, is_topcom = 0, False  # how long the list before is, and whether its symmetries have followed
    for position, line in enumerate(body(lines, context, _start, "sets", "size")):
        # A call is not evaluated, and its other arguments may matter.
        if (start := _start(line.text)) is None or re.search(r"\([^)]*$", line.text[: start.start()]):
            yield line, ValueError(STRAY)
            continue
        name = line.text[: start.start() if start.re is START else start.end()]
        source = gather(line.number, line.text[len(name) :], lines)
        # One value may hold many records, and it has at least a colon for each.
        parsed = line.context.attempt(parse, source, line.number, records=1 + source.count(":"))
        value, rest = (parsed, "") if isinstance(parsed, Exception) else parsed
        if re.search(r"[][{}]|^\)", rest := trimmed(re.sub(ASIDE, "", rest))):  # another value, or a stray bracket
            lines.returned.append((line.number + source.count("\n"), rest))
            rest = ""
        # TOPCOM follows its points with their symmetries, and then perhaps with triangulations.
        is_topcom = (is_topcom and source[0] == "{") or (isinstance(value, list) and _permute(value, points))
        if is_topcom and not name and line.context.get("sets") == "vectors":
            continue
        if is_topcom and not name and line.context.get("sets") is None:
            raise ValueError("this looks like TOPCOM's points and their symmetries; if so, give --sets vectors")
        points = len(value) if isinstance(value, list) else 0
        if remarks := "".join(re.findall(f"{STRING}|({ASIDE})", source)):
            line = line._replace(context=line.context.after(line.number, remarks, is_name=True))
        _require_no_size(trimmed(f"{name} {rest}"), position, value, line)
        yield from unpacked(value, line.beside(f"{name} {rest}") if name or rest else line)


def _permute(rows: list, n: int) -> bool:
    """Whether these may be permutations of ``n`` points."""
    fit = n > 2 and all(isinstance(row, list) and len(row) == n for row in rows)
    return fit and (not rows or any(all(e in row for e in range(n)) for row in rows))


def _require_no_size(word: str, position: int, sets: object, line: Line) -> None:
    """A bare number beside a list may be its size. It is a name if it counts the lists, or can add no element."""
    if re.fullmatch("[0-9]{1,4}", word) and isinstance(sets, list) and int(word) not in (position, position + 1):
        is_settled = line.context.get("size") or "number" in line.context.options.get("ignore", ())
        if not is_settled and int(word) > len({str(e) for X in sets if isinstance(X, (list, str)) for e in X}):
            advice = f"Write n={word} for a size, or give --ignore number. Sets that are not bases need --sets"
            raise ValueError(f"line {line.number}: is {word} the size of the matroid, or only its number? {advice}")
