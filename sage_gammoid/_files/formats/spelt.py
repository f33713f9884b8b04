"""One matroid a line, with each set as a word: ``01 02 12``, perhaps after a number, the size, the rank and a count."""

import re

from sage_gammoid._files.headers import STRAY, Context, Found, Lines, body

_COUNTED = re.compile(r"(\w+)[\s,;:]+([1-9]\d{0,3})[\s,;]+([1-9]\d?)[\s,;]+([1-9]\d{0,8})[\s,;]+(\S.*)")
_SET = re.compile(r"(?!.*(.).*\1)(?:\d{2,10}|[^\W\d_]{2,40})")  # digits or letters, and none of them twice


def _split(text: str) -> tuple[str, list[str], int | None] | None:
    """Return the words beside the sets, the sets, and how many are announced, or ``None`` if this is no such line."""
    if counted := _COUNTED.fullmatch(text):
        name, n, r, total, rest = counted.groups()
        sets = re.findall(r"\w+", rest)
        if all(len(X) == int(r) <= int(n) for X in sets) and (rest[0] in "'\"" or int(total) == len(sets) > 1 < int(r)):
            return f"{name}: n={n} r={r}", sets, int(total)
    words, sets = re.findall(r"[^\s,;'\"]+", text), list[str]()
    while words and _SET.fullmatch(words[-1][:41]) and len(words[-1]) == len((sets or words)[-1]):
        sets.append(words.pop())
    return None if len(sets) < 2 or "".join(words).isdigit() else (" ".join(words), sets[::-1], None)


def fits(texts: list[str], is_kind_given: bool) -> bool:
    """Whether these lines are in this format, rather than one set each."""
    lines, others = list(filter(None, map(_split, texts))), [re.findall(r"\w+", t) for t in texts if not _split(t)]
    known = {X for _, sets, _ in lines for X in sets}
    if any(total for _, _, total in lines) or any(X[0] == "0" for X in known):
        return True
    if not _split(texts[-1]) or any(known.intersection(X) or "".join(X).isdigit() for X in others):
        return False
    if (is_clear := len(lines) == 1 or len(set(map(len, known))) > 1 or bool(lines[-1][0])) or is_kind_given:
        return is_clear
    raise ValueError("this is ambiguous: each line may be one set (--format rows) or one matroid (--format words)")


def read(lines: Lines, context: Context) -> Found:
    for line in body(lines, context, _split):
        name, sets, total = _split(line.text) or ("", [], None)
        yield line.beside(name), {"matroid": sets, "n_bases": total} if sets else ValueError(STRAY)
