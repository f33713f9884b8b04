"""One set or vector a line. The lines up to the next header are one matroid."""

import re
from itertools import groupby

from sage_gammoid._base import tick
from sage_gammoid._files.brackets import MAKER
from sage_gammoid._files.headers import Context, Found, Line, body
from sage_gammoid._files.text import MOST_LINES, Lines

# A row may start with a tag: "3. ", "B3 =", "basis 3:", or a number before a bracket. For a flat that is its rank,
# which may also follow the bracket, as in "{0, 1, 2}: 2".
_TAG = r"^(?:[a-zA-Z]++ )?(\w{1,40})\s*(?:[:=]|(?<=\d)[.)]\s|(?<=\d)\s(?=[\[{(]))\s*|(?<=[]})]):?\s*(\d+)$"
# The rest of a row is bare entries, such as "0, 1, 3" or "1/2 -1 2*a^2", or else sets in brackets.
_ROW = re.compile(r"(?:[-+/^.\w\s,;|\"'\ufffd]|\*(?=[a-z]))*+|(?:\(?[\[{(][^][{}()]*+[]})]\)?[\s,;]*+)++")
# A title starts with two letters or a date, unless it is a row such as "Set([1, 2])" or "basis 1: 0 1".
_TITLE = re.compile(rf"(?!{MAKER}[\[{{(]|\w++ ?\d*+\s*[:=]\W*\w\b)[^\w#]*[^\W\d_]{{2}}|\d{{4}}-\d\d-")
# The names of columns, such as "x,y,z" or "e1 e2 e3". They differ, unlike the vector "a a" over GF(4).
_HEADING = re.compile(r"(?!.*\b(\w+)\b.*\b\1\b)\"?[a-zA-Z]\w*(?:[\s,;|\"]+[a-zA-Z]\w*)+\"?")
_WORD = re.compile(r"[^\W\d_]{2}")  # two letters in a row


def _is_record(text: str) -> bool:
    """Whether a line is no header, and casts no doubt. It may still be a title."""
    text = re.sub(r"^rank \d+:(?=\s*\S)|^\w++ ?\d*+\s*[:=]\s*(?=[\[{(])", "", text)
    context = Context({}).after(1, text) if re.search("[a-zA-Z]", text) else Context({})
    return bool(re.search(r"[\w{\[]", text)) and not (context.said or context.doubts)


def read(lines: Lines, context: Context) -> Found:
    is_found, rows = False, None
    for _, group in groupby(body(lines, context, _is_record, "sets", "size"), key=lambda line: line.context.header):
        rows = list[Line]()
        for total, line in enumerate(group, 1):
            rows.append(line)
            for block in lines.ahead() if total == 2000 else ():  # up to any line that could be a header
                if re.search("[a-zA-Z]{3}|=|r[0-9]", block) or (total := total + block.count("\n")) > MOST_LINES:
                    break
            if total > MOST_LINES:
                raise ValueError(f"the list from line {rows[0].number} is past the limit of {MOST_LINES:,} lines")
        while rows and not is_found and _is_title(rows[0].text, [row.text for row in rows[1:100]], line.context):
            del rows[0]
        if is_found := bool(rows):
            # A comment or a remark in the list may cast doubt on it, and so may the name of its first row.
            first = rows[0].beside(re.sub(r"(?<![:=])[^:=]*$", "", rows[0].text[:40]).replace("rank", "")).context
            own = first._replace(doubts=first.doubts | line.context.doubts)
            yield rows[0]._replace(context=own), own.attempt(_entries, rows, own)
    if rows is not None and not is_found:
        raise ValueError("this is in no known format")


def _is_title(text: str, later: list[str], context: Context) -> bool:
    """Whether this is a line of words above rows of numbers or letters, or has little in common with the rows."""
    is_wordy, kind = later and _WORD.search(re.sub(f"{_TAG}|{MAKER}", "", later[-1])), context.get("sets")
    unit = r"\w" if is_wordy and later[-1].isalnum() and " " not in text else r"\w+"
    parts, known = re.findall(unit, text), set(re.findall(unit, " ".join(later)))
    if not is_wordy:  # Two bases that share no element have others between them, so x y z is no basis above numbers.
        is_above_numbers = kind in (None, "bases", "vectors") and "".join(X[0] for X in known).isdigit()
        is_row = known >= {*parts} if later else re.fullmatch("[a-z]+", text)
        return bool((is_above_numbers and _HEADING.fullmatch(text[:200])) or _TITLE.match(text)) and not is_row
    # Other sets than bases need have nothing in common, so above those only a sentence or another shape shows a title.
    may_be = kind in (None, "bases") or later[-1].isalnum() != text.isalnum() or re.match("[A-Z][a-z]+ [a-z]", text)
    return bool(may_be) and 2 * sum(part in known for part in parts) < len(parts)


def _entries(rows: list[Line], context: Context) -> dict:
    sets, tags, is_plain = list[str | list](), [], True
    for row in rows:
        tick()
        text = re.sub(rf"{_TAG}|{MAKER}(?=[\[{{(])", "", row.text)
        if not _ROW.fullmatch(text) or re.match(r"(?=[^;]*+;)[^[{(]*\d,\d", text):  # 0,5;1 may have a decimal comma.
            raise ValueError(f"{row.text!r:.40} in line {row.number} is not a set, and is in no known format")
        is_plain &= not (groups := re.findall(r"[\[{(]([^][{}()]*)[]})]", text))
        sets += [re.findall(r"[^\s,;|\"']+", group) for group in groups or [text]]
        tags += ["".join((re.findall(_TAG, row.text) or ["?"])[-1])] * (len(groups) or 1)
    wordy = [X for X in sets if _WORD.search(" ".join(X))]
    # A row of one word spells its set, as abd does. A label such as e1 does not.
    if is_plain and all(len(X) < 2 and not re.fullmatch(r"[a-zA-Z]_?\d+", "".join(X)) for X in sets):
        sets = sets if context.get("sets") == "vectors" else ["".join(X) for X in sets]
    # A few rows of words are strays. Among bases only a single one need be, as the axioms will tell the others.
    elif 0 < 2 * len(wordy) <= len(sets) and (len(wordy) == 1 or context.get("sets") not in (None, "bases")):
        raise ValueError(f"{' '.join(wordy[0])!r:.40} is not like the other sets, and is in no known format")
    if len(sets) == 1 and not (context.get("sets") or context.get("rank")):
        raise ValueError("this is in no known format; if it is the only set of a matroid, say what it is (--sets)")
    if context.get("length") not in (None, len(sets)):
        raise ValueError(f"line {context.header} announces {context.get('length')} sets, but the list has {len(sets)}")
    return {"matroid": sets, "ranks": tags if context.get("sets") == "cyclic_flats" else None}
