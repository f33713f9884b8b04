"""
Values in brackets, on one line or many: JSON, and what Python, Sage, Macaulay2, Julia and polymake print.

Nothing is evaluated: ``frozenset(...)`` and its like are only spellings of a bracket.
"""

import json
import re
from contextlib import suppress
from itertools import accumulate, chain

from sage_gammoid._base import tick

from .text import COMMENT, DEEPEST, Lines

# What may stand before a bracket, as in frozenset({0, 1}), set {0, 1} or Set{Int64}([1, 2]).
MAKER = r"(?i:(?:Vector|Set)\{\w+\}|frozenset|set|list|tuple|BitSet|Int64|Int|Any)\s*"
# A string in double, single or typographic quotes, and a comment within a value.
STRING = r""""[^"\\\n]*+(?:\\.[^"\\\n]*+)*+"|'[^'\\\n]*+'|[“‘][^”’\n]*+[”’]"""
ASIDE = r"(?:\#|//)[^\n]*+|/\*[^*\n]*+\*/"

# For `bytes.translate`: an opening bracket becomes 1, a closing one -1, and every other byte goes.
_STEPS = bytes.maketrans(b"[{(]})", b"\x01\x01\x01\xff\xff\xff"), bytes({*range(256)} - {*b"[{(]})"})

# A token comes after any spaces, separators and comments. The name of its group is its kind:
#
#   json      [0, 1, 3]  -2.5  "a\n"     read by `json.loads`, which is quick for a whole list of whole numbers
#   open      [  {  (  set {  frozenset(
#   close     ]  }  )
#   string    'a'  “a”
#   word      a colon, or any other run of characters, such as e1, 1/2 or None
_TOKEN = rf"""(?x)(?:[\s,;]|{ASIDE})*+ (?: (?P<json>\[(?:(?:0|[1-9][0-9]{{0,17}})(?:,\ ?(?!\])|(?=\])))++\]
    | -?(?:0|[1-9][0-9]{{0,999}})(?:\.[0-9]+)?(?:[eE][-+]?[0-9]{{1,2}})?(?![^]}})\s,;:]) | (?=")(?:{STRING}))
    | (?P<open>(?:{MAKER})?[\[{{(]) | (?P<close>[]}})]) | (?P<string>{STRING})
    | (?P<word>:|[^][{{}}()\s,;:'"\#]++) )"""
_CONSTANTS = {"none": None, "null": None, "true": True, "false": False, ":": ...}


class Members(list):
    """A list, with the line and the bracket that it starts with."""

    line, bracket = 0, "["


class Entries(dict):
    """An object, with the line that it starts in, or 0 if that is the line of the whole value."""

    def __init__(self, pairs: list[tuple[str, object]], line: int = 0) -> None:
        super().__init__(pairs)
        self.line = line
        if len(self) < len(pairs):
            raise ValueError("a key occurs twice in one object")


def _depths(text: str, depth: int) -> list[int]:
    """Return the depth at the start and after each bracket, except those of innermost pairs, strings and comments."""
    steps = re.sub(f"{STRING}|{ASIDE}", "", text).encode().translate(*_STEPS).replace(b"\x01\xff", b"")
    return list(accumulate(memoryview(steps).cast("b"), initial=depth))


def gather(start: int, first: str, lines: Lines) -> str:
    """Take further lines until the brackets that are open in the first have closed, and return the whole text."""
    taken, depths, last = list[str](), [0], start
    for number, text in chain([(start, first)], lines):
        # In JSON Lines, a record that was cut short must not swallow the next.
        if taken and re.match(r'\{\s*"', first) and re.match(r'\{\s*"[^"]*"\s*:.*\}$', text):
            lines.returned.append((number, text))
            break
        # Blank lines keep their place. Comments, and the rules where Macaulay2 wraps a list, are put behind a #.
        taken.append("\n" * (number - last) + "#" * bool(COMMENT.match(text) or not text.strip("- ")) + text)
        if max(depths := _depths(taken[-1], depths[-1])) > DEEPEST:
            raise ValueError(f"line {number} is past the limit of {DEEPEST} levels of brackets")
        if depths[-1] <= 0:
            break
        # Before a long value is taken line by line, see that it ends within the limit.
        later, last = depths, number
        for block in lines.ahead() if len(taken) == 1000 or len(text) > 1 << 18 else ():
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
    with suppress(ValueError):  # A short line of strict JSON, as in JSON Lines, needs none of our tokens.
        if len(source) < 1 << 16 and "\n" not in source:
            return json.loads(source, object_pairs_hook=Entries, parse_constant=str), ""
    stack, position, match = [Members()], 0, re.compile(_TOKEN).match  # The stack has the lists that are open.
    while not stack[0] and (token := match(source, position)):
        kind, position, text = token.lastgroup, token.end(), token[str(token.lastgroup)]
        line += token[0].count("\n")
        if kind == "open" and len(stack) <= DEEPEST:
            stack.append(Members())
            stack[-1].line, stack[-1].bracket = line, text
        elif kind == "close" and len(stack) > 1 and stack[-1].bracket[-1] + text in ("[]", "{}", "()"):
            stack[-2].append(_closed(stack.pop()))
        elif kind in ("open", "close") or (kind == "word" and re.search(r"\.\.|…|⋮", text)):
            break
        else:
            word = text[1:-1] if kind == "string" else _CONSTANTS.get(text.lower(), text)
            stack[-1].append(json.loads(text, strict=False) if kind == "json" else word)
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
    return Entries([*zip(map(str, keys), values)], members.line)
