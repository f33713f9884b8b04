"""
Values in brackets, on one line or many: JSON, and what Python, Sage, Macaulay2, Julia and polymake print.

Nothing is evaluated: ``frozenset(...)`` and its like are only spellings of a bracket.
"""

import json
import re
from itertools import accumulate, chain

from sage_gammoid._base.clock import tick

from .text import COMMENT, DEEPEST, Lines

MAKER = r"(?i:(?:Vector|Set)\{\w+\}|frozenset|set|list|tuple|BitSet|Int64|Int|Any)\s*"
STRING = r""""[^"\\\n]*+(?:\\.[^"\\\n]*+)*+"|'[^'\\\n]*+'|[“‘][^”’\n]*+[”’]"""
ASIDE = r"(?:\#|//)[^\n]*+|/\*[^*\n]*+\*/"

_NO_BRACKET = re.compile(rf"{STRING}|{ASIDE}|[^][{{}}()\"'“‘#/]++|[^][{{}}()]")
_TOKEN = rf"""(?x)(?:[^\S\n]|[,;]|{ASIDE})*+ (?: (?P<json>\[(?:(?:0|[1-9][0-9]{{0,17}})(?:,\ ?(?!\])|(?=\])))++\]
    | -?(?:0|[1-9][0-9]{{0,999}})(?:\.[0-9]+)?(?:[eE][-+]?[0-9]{{1,2}})?(?![^]}})\s,;:]) | (?=")(?:{STRING}))
    | (?P<open>(?:{MAKER})?[\[{{(]) | (?P<close>[]}})]) | (?P<line>\n) | (?P<string>{STRING})
    | (?P<word>:|[^][{{}}()\s,;:'"\#]++) )"""
_CONSTANTS = {"none": None, "null": None, "true": True, "false": False, ":": ...}


class Members(list):
    """A list, with the line and the bracket that it starts with."""

    line, bracket = 0, "["


class Entries(dict):
    """An object, with the line that it starts in."""

    line = 0


def _depths(text: str, depth: int) -> list[int]:
    return list(accumulate((1 if bracket in "[{(" else -1 for bracket in _NO_BRACKET.sub("", text)), initial=depth))


def gather(start: int, first: str, lines: Lines) -> str:
    """Take further lines until the brackets that are open in the first have closed, and return the whole text."""
    taken, depths, last = list[str](), [0], start
    for number, text in chain([(start, first)], lines):
        # In JSON Lines, a record that was cut short must not swallow the next.
        if taken and re.match(r'\{\s*"', first) and re.match(r'\{\s*"[^"]*"\s*:.*\}$', text):
            lines.returned.append((number, text))
            break
        taken.append("\n" * (number - last) + "#" * bool(COMMENT.match(text) or not text.strip("- ")) + text)
        depths, last = _depths(taken[-1], depths[-1]), number
        if max(depths) > DEEPEST:
            raise ValueError(f"line {number} is past the limit of {DEEPEST} levels of brackets")
        if depths[-1] <= 0:
            break
        later = depths
        for block in lines.ahead() if len(taken) == 100 or len(text) > 1 << 18 else ():  # which minds the limit
            if min(later := _depths(block, later[-1])) <= 0:
                break
    return "".join(taken)


def parse(source: str, line: int = 1) -> tuple[list | dict, str]:
    """
    Return the value with which the text starts, and the rest of the text.

    EXAMPLES::

        >>> parse("{set {0, 1}, set {0, 2}} and so on")
        ([[0, 1], [0, 2]], ' and so on')
    """
    stack, position, match = [Members()], 0, re.compile(_TOKEN).match  # The stack has the lists that are open.
    while not stack[0] and (token := match(source, position)):
        kind, position, text = token.lastgroup, token.end(), token[str(token.lastgroup)]
        if kind == "line":
            line += 1
        elif kind == "open" and len(stack) <= DEEPEST:
            stack.append(Members())
            stack[-1].line, stack[-1].bracket = line, text
        elif kind == "close" and len(stack) > 1 and stack[-1].bracket[-1] + text in ("[]", "{}", "()"):
            stack[-2].append(_closed(stack.pop()))
        elif kind in ("open", "close") or (kind == "word" and re.search(r"\.\.|…|⋮", text)):
            break
        elif kind == "json":
            stack[-1].append(json.loads(text.replace("\t", " ")))
        else:
            stack[-1].append(text[1:-1] if kind == "string" else _CONSTANTS.get(text.lower(), text))
        if position % 1024 < len(token[0]):
            tick()
    if not stack[0]:
        raise ValueError(f"broken JSON or list: it is cut short, or a bracket or quote is not closed, by line {line}")
    return stack[0][0], source[position:]


def _closed(members: Members) -> Members | Entries:
    """Return the value of a pair of brackets. An ellipsis among the members stands for a colon."""
    if ... not in members:
        if len(members) == 1 and isinstance(members[0], list) and re.match(r".+\($", members.bracket):  # a call
            members[:], members.bracket = members[0], "{" if "set" in members.bracket.lower() else "["
        return members
    keys, colons, values = members[::3], members[1::3], members[2::3]
    if len(members) % 3 or ... in values or colons.count(...) < len(keys) or {*map(type, keys)} - {str, int}:
        raise ValueError(f"broken JSON: in the object from line {members.line}, each key needs a colon and a value")
    if len(entries := Entries(zip(map(str, keys), values))) < len(keys):
        raise ValueError("a key occurs twice in one object")
    entries.line = members.line
    return entries
