"""One matroid a line, with each set as a word: ``01 02 12``, perhaps after a number, the size, the rank and a count."""

import re

from sage_gammoid._files.headers import STRAY, Context, Found, Lines, body

# The name, the size, the rank, the number of bases and the bases, as in 1 3 2 3 '01' '02' '12'.
_COUNTED = re.compile(r"(\w+)[\s,;:]+([1-9]\d{0,3})[\s,;]+([1-9]\d?)[\s,;]+([1-9]\d{0,8})[\s,;]+(\S.*)")
_SET = re.compile(r"(?=(?:\d{2,10}|[^\W\d_]{2,40})$)(?!.*(.).*\1)")  # digits or letters, and none of them twice


def _split(text: str) -> tuple[str, list[str], int | None] | None:
    """
    Return the words beside the sets, the sets, and how many are announced, or ``None`` if this is no such line.

    The sets go back from the end of the line as far as they have one length. After a colon they may have any, if their
    letters are in order, unlike those of a title.

    EXAMPLES::

        >>> _split('triangle ab ac bc'), _split('M: ab cde')
        (('triangle', ['ab', 'ac', 'bc'], None), ('M:', ['ab', 'cde'], None))
    """
    if counted := _COUNTED.fullmatch(text):
        name, n, r, total, rest = counted.groups()
        sets = re.findall(r"\w+", rest)
        if all(len(X) == int(r) <= int(n) for X in sets) and (rest[0] in "'\"" or int(total) == len(sets) > 1 < int(r)):
            return f"{name}: n={n} r={r}:", sets, int(total)
    words, sets, colon = re.findall(r"[^\s,;:'\"]*:|[^\s,;:'\"]+", text), list[str](), ":" in text
    while words and _SET.match(X := words[-1]) and (len(X) == len((sets or [X])[0]) or (colon and [*X] == sorted(X))):
        sets.append(words.pop())
    return None if len(sets) < 2 or "".join(words).isdigit() else (" ".join(words), sets[::-1], None)


def fits(texts: list[str], is_kind_given: bool) -> bool:
    """Whether these lines are in this format, rather than one set each, or one list that was wrapped."""
    lines, others = list(filter(None, map(_split, texts))), [re.findall(r"\w+", t) for t in texts if not _split(t)]
    known, counts = {X for _, sets, _ in lines for X in sets}, [len(sets) for _, sets, _ in lines]
    # Lines with names, or with sets of different sizes, do not belong together.
    are_apart = len(lines) == 1 or len(set(map(len, known))) > 1 or any(name for name, _, _ in lines[-1:])
    is_sure = any(total for _, _, total in lines) or any(X[0] == "0" for X in known)  # 01 is no number
    has_rows = not _split(texts[-1]) or any(known.intersection(X) or "".join(X).isdigit() for X in others)
    if not is_sure and (has_rows or (is_kind_given and not are_apart)):
        return False
    # Rows that are bases are equally long, and have hardly more elements than it takes letters to name them.
    # Different matroids tend to share a set, and the lines of one wrapped list do not.
    if are_apart or (len(known) < sum(counts) and (is_sure or max(counts) > min(counts) > len({*"".join(known)}))):
        return True
    raise ValueError("ambiguous: is a line a set (--format rows) or a matroid (--format words)? If neither, join them")


def read(lines: Lines, context: Context) -> Found:
    for line in body(lines, context, _split, "sets", "size"):
        name, sets, total = _split(line.text) or ("", [], None)
        # Sets other than bases may differ in size, so the size does not show where they start.
        if (line := line.beside(name)).context.get("sets") not in (None, "bases") and name[-1:].isalnum():
            raise ValueError(f"line {line.number}: is {name!r:.40} a name? Put a name and a colon before the sets")
        yield line, {"matroid": sets, "n_bases": total} if sets else ValueError(STRAY)
