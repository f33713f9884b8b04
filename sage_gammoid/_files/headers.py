"""
Headers: the comments and titles that say how the records after them are to be read.

A header is made of the clauses in ``_CLAUSE``, each of which gives one *setting*: the size, the rank, the order of the
subsets, the kind of the sets, or the field. Beside its clauses it has only numbers and the words of ``_FILLER``. But a
size and a rank on one line count whatever else the line says, short of a ``_HEDGE``.

Any other line sets nothing. If it speaks of a setting, by a clause or by a word in ``_DOUBTS``, it puts that in
*doubt*. The setting then has neither its earlier value nor its default, so a record that depends on it needs an option.
"""

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from sage_gammoid._base import Unfinished, within

from .keys import LISTS, field_name, meaning, words
from .text import COMMENT, MOST_TITLES, Lines

# All these patterns are for text that `words` has put in lower case. The name of a group is its setting.
#
#   size      7 elements, 7-point, size 7, n=7, |E|=7; but not "3-point lines", nor Julia's "7-element Vector{...}"
#   rank      rank 3, rk 3, r=3, r(M)=3
#   order     lex, colex, reverse lexicographic
#   sets      a name in `LISTS`
#   number    matroid 2, second example; this only starts a new matroid
#   field     GF(2), over F3, over the rationals, binary
#   length    28-element Vector{Vector{Int64}}, by which Julia announces the number of sets
_SHAPE = r"""(?<![.=])(?P<size>\d{1,9})[ -]*(?:element|point)s?(?!\ ?[=:]\ ?\d|\ lines|\ \w+\{)
    | (?:size\ ?[=:]?|(?:n|e\||(?:n\ )?elements)\ ?[=:])\ ?(?P<size_>\d{1,9})
    | (?:(?:rank|rk)\ ?[=:]?|r(?:\(m\))?\ ?[=:])\ ?(?P<rank>\d{1,9})(?!\.\d)"""
_NEW = r"(?:matroid|example)\ \#?\d+|(?:first|second|third|next|another|last)\ (?:matroid|example)"
_CLAUSE = rf"""(?x)\b(?: {_SHAPE} | (?P<order>(?:co\ ?|rev\ ?|reverse\ )?lex)(?:icographic(?:al)?)?
    | (?P<sets>{"|".join(LISTS.values()).replace(" ", "[ ]?")}) | (?P<number>{_NEW})
    | (?P<field>gf\ ?\(\d{{1,9}}(?:\^\d\d?)?\)|(?<=over\ )(?:g?f\ ?\d{{1,9}}|qq?|the\ rationals)|binary|ternary)
    | (?P<length>\d{{1,9}})-element\ vector\{{(?:vector|set|bit\ ?set|n?tuple|any)\S* )(?!\w)"""
_FILLER = r"a|all|and|in|list|of|on|over|the|with|m\d*|matroids?|simple|oriented|chirotopes?|order|field"

# A hedge qualifies the numbers in a line, as in "duals of rank 3", "flats of size 4", "rank 3 to 5" or "at most 7".
_DUAL = r"(?<!self )\bduals?\b|co ?rank"
_PART = r"(?:circuits|hyperplanes|flats|lines|bases) (?:of size|with \d)|rank \d+\W+(?:(?:to|and) )?\d++(?![ -]*[a-z])"
_HEDGE = rf"{_DUAL}|{_PART}|\bnot (?:of )?(?:rank|on|\d)|\d or \d|\b(?:at most|at least|up to) \d|[<>≤≥]=? ?\d"

# The words that speak of each setting outside a clause. For the rank they include "Rang 4", "rank IV", "r 4", "dim 3"
# and a bare "7 4"; for the field, "F2", "Z/2", "PG(2, 2)" and "mod 2".
_RANK_LIKE = r"\br(?:anks?|nak|ang|ak|nk)\W*(?:\d|(?:two|three|four|five|six|[iv]+)\b)|(?:\b|\d)r(?:\(m\))?\W*\d"
_DOUBTS = {
    "size": r"\d[ -]*(?:el[emt]\w*|pts)|\b(?:elements|points)\W*\d",
    "rank": rf"{_DUAL}|{_RANK_LIKE}|\bdim\w*\W*\d|^\W*\d\d?\W+\d\d?\W*$",
    "order": r"\blex\w*",
    "sets": rf"{_DUAL}|\b(?:complements?|flats?|(?:in)?dependents?|co ?bases|spanning|(?:co ?)?circuit\w*|hyperplane\w*"
    r"|planes|blocks|triangles|triangulations?|facets|symmetries|automorphisms|permutations|generators|orbits|cycles"
    r"|matri(?:x|ces)|columns|coordinates|incidences?|co(?:llinear|planar)|configurations?|transversals?|bonds|edges?"
    r"|graphs?|arcs|source\W+target|nb|(?:co)?circs|presentations|set systems?|(?:non ?bases|lines|vectors)\d+)\b",
    "field": r"\b(?:(?:gf|f+|𝔽|z+|[pa]g)\W*\d|[pq] ?= ?\d|(?:fields?|galois|mod\w*|char\w*|over)\b)",
    # This is no setting. A line may say that the vectors are laid out in another way than ours.
    "vectors": r"\b(?:affine (?:points|coordinates)|columns?|transposed?)\b",
}
# A legend may give the marks of a string the opposite meanings, as in "1 = non-basis" or "0 means independent".
_LEGEND = r"[1*](?:[ =:]|for|means|marks|a )+(?:non ?basis|dependent)|\b0(?:[ =:]|for|means|marks|a )+(?:basis|indep)"
# "Ground set: {a, b, c}" gives the size.
_GROUND_SET = r"\bground ?set ?[=:][ {[(]*(\w+(?:[ ,;]+\w+)++)[ })\],;]*$"
_DEFAULTS: dict[str, Any] = {"order": "colex", "sets": "bases", "field": "QQ"}

# A comment at the end of a line, unless it is within quotes or is a number such as #7.
REMARK = re.compile(r'\s(?:#(?!\d)|//|%|--\s)[^"]{0,2000}+$')
# What may be a damaged record, and so is never taken for a title or a header: something like Oscar's short form, a run
# of stars or signs, or only numbers.
_DAMAGED = r"r\d+n\d+[^\s.][\da-f]+\b|0\S?\*\*|\*\*\S?[*0]|\+[-+0]\S?[-+0]|[-+0]{2}\S?\+|^\d+(?:[\s,;]+\d+)+$"
# Nor are sets that are spelt as words, with their letters in order, as in "abc abd acd".
_DAMAGED += r"|(?:^|: )(?:\b(?=\w\w)a?b?c?d?e?f?g?h?i?j?k?l?m?n?o?p?q?r?s?t?u?v?w?x?y?z?\b\W*+){2,}$"


def _understood(text: str, is_name: bool) -> tuple[dict[str, Any], dict[str, list]]:
    """
    Return the settings that a text gives, and the values or words by which it speaks of each setting.

    EXAMPLES::

        >>> _understood('all circuits', False)[0], _understood('some circuits', False)[0]
        ({'sets': 'circuits'}, {})
    """
    named: dict[str, list] = {setting: [] for setting in (*_DOUBTS, "length", "number")}
    for clause in re.finditer(_CLAUSE, text):
        setting, word = str(clause.lastgroup).rstrip("_"), clause[str(clause.lastgroup)]
        value = {"order": "lex" if word == "lex" else "colex", "sets": meaning(word), "field": field_name(word, word)}
        named[setting].append(int(word) if word.isdigit() else value.get(setting, word))
    rest, hedges = re.sub(_CLAUSE, " ", text), re.findall(_HEDGE, text)
    stated = {setting: values[0] for setting, values in named.items() if len(set(values)) == 1 and not hedges}
    if not re.fullmatch(rf"(?:\W|\d++(?!-)|(?:{_FILLER})\b)*+", rest):
        shape = {setting: stated[setting] for setting in stated.keys() & {"size", "rank"}}
        stated = shape if is_name or len(shape) == 2 else {}
    spoken = {key: re.findall(_DOUBTS[key], rest) + (named[key] and hedges + named[key]) for key in _DOUBTS}
    if named["size"] and not named["rank"] and not stated:  # This may be a header with another rank.
        spoken["rank"].append(f"{named['size'][0]} elements")
    return stated, spoken | {"revlex": re.findall(_LEGEND, text)}


class Context(NamedTuple):
    """What the user's options and the lines so far say about the next record."""

    options: dict[str, Any]  # by their names in `read_matroids`, and as ``timeout`` the seconds to parse one record
    said: dict[str, Any] = {}  # the settings that headers give
    doubts: dict[str, str] = {}  # the settings that are in doubt, each with the cause
    header: int = 0  # the line of the last header
    record: int = 0  # the line of the last record

    def after(self, number: int, text: str, is_name: bool = False) -> "Context":
        """
        Return the context after a line that is no record, or after the words that stand beside a record.

        EXAMPLES::

            >>> context = Context({}).after(1, '-- 7 elements, rank 3')
            >>> context.get('rank'), context.after(2, '# and now their duals').get('rank')
            (3, None)
        """
        # A record that was commented out says nothing, nor does it matter that a matroid is named as a dual.
        text = words(re.sub(r"r\d+n\d+_\w+" + "|(?i:dual)" * is_name, "", text[:2000]))
        text = re.sub(_GROUND_SET, lambda listed: f"size {len(re.findall('[a-z0-9]+', listed[1]))}", text)
        stated, spoken = _understood(re.sub(r"\b(?:all|simple)?r(\d+)n(\d+)\b", r"rank \1 size \2", text), is_name)
        now, numbers = _DEFAULTS | self.options | self.said, {*map(int, re.findall(r"(?<![\d.])\d++(?!\.\d)", text))}
        # The strings of rank r and of rank n - r have one length, so a line with both n and n - r casts doubt.
        if {n := now.get("size", -1), other := n - now.get("rank", 0)} <= numbers and other not in (n, now.get("rank")):
            spoken["rank"].append(f"{n} and {other}")
        # The option settles the rank only of a whole file, and not against a line that plainly gives another.
        if "rank" in self.options and not self.record and (re.search(_HEDGE, text) or not re.search(_RANK_LIKE, text)):
            del spoken["rank"]
        odd = {key: word for key in spoken.keys() - stated.keys() for word in spoken[key][::-1] if word != now.get(key)}
        where = f"line {number}" if number else "a note"
        doubts = {key: f"{where} has {word!r} in no clear header, so " for key, word in odd.items()}
        # A line such as "Flats:" gives no setting, but it ends the list above it as a header does.
        context = self.stating(number, stated, is_name) if stated or (doubts and text.endswith(":")) else self
        return context._replace(doubts=context.doubts | doubts)

    def stating(self, number: int, stated: dict[str, Any], is_name: bool = False) -> "Context":
        """Take in a header. A size and a rank belong together, though they may stand on a line each."""
        shape = [(key, stated[key]) for key in ("size", "rank") if key in stated]
        # The old pair goes if a record has used it, or if this header contradicts it.
        is_stale = (self.record > self.header and not is_name) or any(self.said.get(k, v) != v for k, v in shape)
        stale = ("length", "size", "rank") if shape and is_stale else ("length",)
        said = {key: value for key, value in self.said.items() if key not in stale} | stated
        return self._replace(said=said, doubts={k: v for k, v in self.doubts.items() if k not in stated}, header=number)

    def get(self, setting: str, default: Any = None) -> Any:
        """Return what a header or an option gives, or else the default, unless the setting is in doubt."""
        asked = self.options.get(setting)
        if setting in self.doubts:
            return None if setting == "rank" else asked
        if asked not in (None, value := self.said.get(setting, default if asked is None else asked)):
            raise ValueError(f"the file has {setting} {value}, but {asked} was asked for")
        return value

    def attempt(self, read: Callable, *arguments: Any, records: int = 1) -> Any:
        """Return the result, or the error in its place, so that one bad record does not hide those after it."""
        try:
            with within(self.options.get("timeout", float("inf")) * records, watched=False):
                return read(*arguments)
        except (ValueError, Unfinished) as error:
            return error


class Line(NamedTuple):
    """A line that should hold a record, with what is known there."""

    number: int
    text: str  # without its remark, and without what a spreadsheet adds
    raw: str  # without its remark
    context: Context
    name: str | None = None

    def beside(self, text: str) -> "Line":
        """Take in the words that stand beside a record. What is left of them is its name."""
        name = re.sub(rf"(?ix)\b(?:{_SHAPE})\b", "", text[:2000]).strip(" \t,;|:='\"").removesuffix(".")
        name = re.sub(r"^[\[(#]([^][()]*)[])]?$", r"\1", name) if meaning(name) not in LISTS else ""
        return self._replace(context=self.context.after(self.number, text, True), name=name or self.name)


# What the reader of a format yields for each record: its line, and its keys with their values or else an error.
Found = Iterator[tuple[Line, Any]]
STRAY = "this line is in no known format, or not in that of the file; a file has one format (--format)"


def trimmed(text: str) -> str:
    """Return a line without the quotes and the empty cells that a spreadsheet adds."""
    text = text.strip(",; \t\xa0")
    return text[1:-1].strip() if text.count('"') == 2 and text[0] == text[-1] == '"' else text


def body(lines: Lines, context: Context, is_record: Callable[[str], Any], *settings: str) -> Iterator[Line]:
    """
    Yield the lines that should hold records, and take in the others. Titles stand only before the first record.

    If the last record was read without one of the ``settings``, a line below it that speaks of that is an error.
    """
    last, titles, used = 0, 0, context
    for number, whole in lines:
        text = trimmed(raw := REMARK.sub("", whole))
        if (is_comment := COMMENT.match(whole)) or not is_record(text):
            context = context._replace(record=last).after(number, whole)
            is_title = (context.header == number or not last) and not re.search(_DAMAGED, text[:2000])
            if (titles := titles + (not is_comment and not last)) > MOST_TITLES:
                break
            if is_comment or is_title or not text.strip("-=_~|:,; "):
                continue
        last, used = number, context
        yield Line(number, text, raw, context if raw == whole else context.after(number, whole[len(raw) :], True))
    for key, default in ((key, _DEFAULTS.get(key)) for key in settings if last and key not in used.said):
        # A size with a rank sums up the file, or heads a part that is empty.
        if context.get(key, default) != used.get(key, default) and not (key == "size" and "rank" in context.said):
            raise ValueError(f"a line below the last record speaks of the {key}; move it above them, or give --{key}")
    if titles and not last:
        raise ValueError(f"this is in no known format, and holds no matroid within the limit of {MOST_TITLES:,} lines")
