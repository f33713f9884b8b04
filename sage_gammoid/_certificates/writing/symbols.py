"""Marked-up text in LaTeX. The result is ASCII, and no character of a user's label acts as a command."""

import re
import unicodedata
from collections.abc import Iterable

from .document import SUBSCRIPT, line, render, with_labels

_LETTERS_IN_A_RUN = 8
_INSIDE_A_SET, _INSIDE_A_LABEL = r"\penalty3000 ", r"\penalty5000 "  # places where a line may break if it must
_SET = re.compile(r"\{.*?\}|\[.*?\]|\(.*?\)")

# A symbol in the name of a matroid is a word, a number or a sign, and then perhaps an index, an exponent and marks.
_LETTER = r"[^\W\d_]"
_SCRIPT = rf"(?:[0-9]+|{_LETTER}(?!{_LETTER})|[*+=-]|\{{(?:[^\W_]|[ ,*+=-])+\}})"
_INDEX = rf"(?:_|(?<={_LETTER}))[0-9]+(?:,[0-9]+)*|_{_SCRIPT}"
_SYMBOL = re.compile(rf"({_LETTER}+|[0-9]+|[ (),+-])({_INDEX})?(\^{_SCRIPT})?([*']*)")


def _commands(characters: str, names: str) -> dict[str, str]:
    return {character: f"\\{name} " for character, name in zip(characters, names.split(), strict=True)}


_GREEK = _commands(
    "αβγδεϵζηθϑικλμνξπρσςτυφϕχψωΓΔΘΛΞΠΣΥΦΨΩ",
    "alpha beta gamma delta varepsilon epsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi rho sigma "
    "varsigma tau upsilon varphi phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega",
)
_SIGNS = _commands("∪∩⊆≤≥∅→·…∞±×∈ℓ∂", "cup cap subseteq le ge emptyset to cdot dots infty pm times in ell partial")
_IN_FORMULAS = str.maketrans(
    _GREEK | _SIGNS | {"−": "-", "′": "'", "∑": r"\sum ", "\\": r"\setminus ", "*": "^*", "{": r"\{", "}": r"\}"}
)
_IN_WORDS = str.maketrans({"—": "---", "–": "--"})

_ACCENTS = _commands(
    "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030c",
    "grave acute hat tilde bar breve dot ddot mathring check",
)
_TEXT_ACCENTS = _commands("\u030b\u0327\u0323", "H c d")
_IN_LABELS = (
    _GREEK
    | _SIGNS
    | {c: "\\" + c for c in "#$%&_{} "}
    | {c: rf"\mbox{{{command}}}" for c, command in _commands("ßæÆœŒøØłŁı", "ss ae AE oe OE o O l L i").items()}
    | {c: rf"{{}}_{digit}" for digit, c in enumerate("₀₁₂₃₄₅₆₇₈₉")}
    | {c: rf"{{}}^{digit}" for digit, c in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
    | {"\\": r"\backslash", "^": r"\hat{\ }", "~": r"\sim", "'": r"\texttt{'}", "′": r"{}^\prime"}
)


def _character(character: str) -> str:
    """Typeset one character of a label. If TeX's own fonts lack it, give its number in Unicode."""
    if character.isascii() and character.isalnum():
        return character
    if character in _IN_LABELS or character.isascii():
        return "{" + _IN_LABELS.get(character, character) + "}"  # The braces keep a sign from acting as an operator.
    base, *marks = list(unicodedata.normalize("NFD", character))
    if len(marks) == 1 and (base.isascii() and base.isalpha() or base in _GREEK):
        if marks[0] in _ACCENTS:
            letter = r"\imath" if base == "i" else _character(base)
            return f"{_ACCENTS[marks[0]]}{{{letter}}}"
        if marks[0] in _TEXT_ACCENTS and base.isascii():
            return rf"\texttt{{{_TEXT_ACCENTS[marks[0]]}{base}}}"
    return rf"\langle U{{+}}{ord(character):04X}\rangle "


def latex_label(name: str) -> str:
    """Typeset a label: a letter as a variable, with any number as its index, and a word in typewriter type."""
    if indexed := re.fullmatch("([A-Za-z])([0-9]{1,4})('*)", name):
        return "{}_{{{}}}{}".format(*indexed.groups())
    characters = [_character(character) for character in name]
    if len(name) == 1 and not characters[0].startswith(r"\langle"):
        return characters[0]
    wrap = "{}" if re.fullmatch("[0-9]+", name) else r"\mathtt{{{}}}"
    # Each run is narrow enough for any column of a table. A character that is given by its number is a run by itself.
    step = 1 if any(c.startswith(r"\langle") for c in characters) else _LETTERS_IN_A_RUN
    return _INSIDE_A_LABEL.join(wrap.format("".join(characters[i : i + step])) for i in range(0, len(name), step))


def _letters(text: str) -> str:
    """Typeset a part of a name. A word with small letters stands upright, as in Vámos."""
    typeset = "".join(map(_character, text)).replace("{*}", "*")
    return rf"\mathrm{{{typeset}}}" if re.search("[a-z]", text) and re.search(_LETTER * 2, text) else typeset


def _symbols(name: str) -> list[tuple[str, ...]]:
    """Split a name into its symbols, or return none if it has anything else."""
    symbols = _SYMBOL.findall(name.replace("′", "'"))
    return symbols if sum(len("".join(symbol)) for symbol in symbols) == len(name) else []


def latex_name(name: str) -> str:
    r"""
    Typeset the name of a matroid as it would stand in a paper, or else as a label. No character acts as a command.

    EXAMPLES::

        >>> print(*map(latex_name, ["TQ_8", "TQ8", "U_{2,4}", "F_7^*", "M(K4)", "Vamos", "a_b_c"]))
        TQ_{8} TQ_{8} U_{2{,}4} {F_{7}^{*}} M{(}K_{4}{)} \mathrm{Vamos} \mathtt{a{\_}b{\_}c}
    """
    if not (symbols := _symbols(name)):
        return latex_label(name)
    typeset = ""
    for base, index, exponent, marks in symbols:
        above = _letters(exponent.strip("^{}")) + marks.replace("'", r"\prime ")
        typeset += _letters(base) + f"_{{{_letters(index.strip('_{}'))}}}" * bool(index) + f"^{{{above}}}" * bool(above)
    return f"{{{typeset}}}" if "^" in typeset else typeset  # The braces let a formula add a star of its own.


def _formula(formula: str) -> str:
    formula = _SET.sub(lambda found: found[0].replace(", ", ",¦").replace("¦", "\0"), formula)
    formula = SUBSCRIPT.sub(r"_{\1}", formula.translate(_IN_FORMULAS))
    formula = formula.replace(", ", ",¦").replace("¦", r"\allowbreak ").replace("\0", _INSIDE_A_SET)
    return re.sub("  +", " ", formula.strip())


def latex_formula(formula: str) -> str:
    """Render what stands between two dollar signs, for math mode."""
    return with_labels(_formula(formula), latex_label, latex_name)


def _code(source: str) -> str:
    return r"\texttt{" + source.replace("_", r"\_").replace(").", r").\allowbreak ") + "}"


def latex_line(text: str) -> str:
    """Render marked-up text, for text mode."""
    return render(text, lambda words: words.translate(_IN_WORDS), lambda formula: f"${latex_formula(formula)}$", _code)


def width_in_em(text: str) -> float:
    """Return an upper estimate of the width of marked-up text, once it is typeset."""
    characters = line(text, lambda name: re.sub("[_^{}]", "", name) if _symbols(name) else name)
    narrow = sum(c in " ()[]," for c in characters)
    wide = sum(c in "mw+=" or c.isupper() or not c.isascii() for c in characters)
    given_by_number = latex_line(text).count(r"\langle")
    return 0.4 * narrow + 1.05 * wide + 0.56 * (len(characters) - narrow - wide) + 4.5 * given_by_number


def latex_cell(text: str) -> str:
    """Render marked-up text for a cell of an array in math mode, where no line breaks. MathJax knows no penalties."""
    typeset = render(text, lambda words: words and rf"\mbox{{{words}}}", latex_formula, _code)
    return re.sub(r"\\(penalty\d+|allowbreak) ", " ", typeset)


def latex_array(rows: Iterable[str], columns: str = "l", has_header: bool = False) -> str:
    """Put rows below each other, in math mode and without any package."""
    body = " \\\\\n".join(r"\hline " * (has_header and i == 1) + "{}" + row for i, row in enumerate(rows))
    return f"\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}"
