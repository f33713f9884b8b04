"""Strings with a mark for each subset. Each becomes a revlex string: ``*`` for a basis, else ``0``, in colex order."""

import re
from itertools import combinations
from math import comb

from sage_gammoid._base import MOST_ELEMENTS
from sage_gammoid._matroids.from_families import subset_count

from .headers import Context
from .keys import count

_STARS = str.maketrans("+-1", "***")
_NO_RANK = "a string is ambiguous without its rank, as r and n - r give one length; give --rank, or a clear header"
_NO_ORDER = "the order is ambiguous: give --order colex (123, 124, 134, as Finschi has) or --order lex (123, 124, 125)"


def as_revlex(kind: str, text: str, n: int | None, r: int | None, order: str | None, context: Context) -> dict:
    """Return the size, the rank and the marks of a ``revlex`` string, or of a ``chirotope``, whatever its signs are."""
    if oscar := re.fullmatch(r"(?i)r(\d+)n(\d+)_(\w*)", text):
        return _from_oscar(count(oscar[2], "the size"), count(oscar[1], "the rank"), oscar[3], n, r)
    if stray := re.search("[^*01]" if kind == "revlex" else "[^-+0]", text):
        raise ValueError(f"revlex has only *, 1 and 0, and a chirotope only +, - and 0, but not {stray[0]!r}")
    if context.get("sets") not in (None, "bases"):
        raise ValueError(f"{context.get('sets')} were announced, but a string of marks gives the bases")
    n = count(context.get("size"), "the size") if n is None else n
    r = count(context.get("rank"), "the rank") if r is None else r
    # Only the middle rank is told by the size and the length.
    if r is None and (n is None or n % 2 or comb(n, r := n // 2) != len(text)):
        raise ValueError(context.doubts.get("rank", "") + _NO_RANK)
    if n is None and r == 0:
        raise ValueError("a string of rank 0 is ambiguous without its size; give the size (--size)")
    if n is None:
        n = next((k for k in range(r, MOST_ELEMENTS) if comb(k, r) >= len(text)), MOST_ELEMENTS)
    if subset_count(n, r) != len(text):
        raise ValueError(f"size {n} with rank {r} needs a string of length {comb(n, r)}, not {len(text)}")
    marks, order = text.translate(_STARS), order or context.get("order", "colex" if kind == "revlex" else None)
    # Colex is the order of the bit masks. If none is given, the order must make no difference.
    if order != "colex":
        masks = map(sum, combinations([1 << e for e in range(n)], r))
        given, marks = marks, "".join(mark for _, mark in sorted(zip(masks, marks)))
        if order is None and marks != given:
            raise ValueError(context.doubts.get("order", "") + _NO_ORDER)
    return {"n": n, "r": r, "revlex": marks}


def _from_oscar(n: int, r: int, digits: str, size: int | None, rank: int | None) -> dict:
    if size not in (None, n) or rank not in (None, r):
        raise ValueError(f"the record gives another size or rank than r{r}n{n}")
    length = subset_count(n, r)
    lengths = ((length + 3) // 4, length // 4 + 1)  # Older versions pad with a whole digit when none is needed.
    if not re.fullmatch(r"[0-9a-fA-F]+", digits) or len(digits) not in lengths or int(digits, 16) >> length:
        raise ValueError(f"size {n} with rank {r} needs {length} bits, as {lengths[0]} hexadecimal digits")
    return {"n": n, "r": r, "revlex": f"{int(digits, 16):0{length}b}".translate(_STARS)}
