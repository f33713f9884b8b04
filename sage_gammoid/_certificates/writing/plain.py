"""A document on the screen: as plain text, or as HTML for a notebook."""

import re
from collections.abc import Callable, Iterator
from html import escape
from textwrap import wrap

from sage_gammoid._base.clock import tick
from sage_gammoid._base.text import aligned, html_table

from .document import LABEL, SUBSCRIPT, Document, Paragraph, PrintedText, Tabular, render, with_labels

WIDTH = 100
_LONGEST_UNBROKEN = 30
_WIDEST_COLUMN = 60  # A longer cell pushes the rest of its row to the right.
_TIE = "\0"  # a space at which no line breaks


def _formula(formula: str) -> str:
    return SUBSCRIPT.sub(r"\1", formula).replace("¦", "")


def line(text: str, write_name: Callable[[str], str] = str) -> str:
    """Render marked-up text in one line."""
    return with_labels(render(text, str, _formula, str), str, write_name)


def inline(formula: str) -> str:
    """Render what stands between two dollar signs."""
    return with_labels(_formula(formula), str)


def _tied(formula: str) -> str:
    """Keep a short formula on one line, and let a long one break only after a comma, a relation, a plus or a minus."""
    formula = _formula(formula).replace(" ", _TIE)
    if len(inline(formula)) <= _LONGEST_UNBROKEN:
        return formula
    return re.sub(f"(?<=[,=≤+−]){_TIE}", " ", formula)


def _paragraph(paragraph: Paragraph) -> Iterator[str]:
    text = render(f"{paragraph.tag} {paragraph.text}", str, _tied, lambda code: code.replace(" ", _TIE))
    text = with_labels(text, lambda label: label.replace(" ", _TIE)).strip()
    indent = "    " if paragraph.tag else ""
    lines = wrap(text, WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)
    return (line.replace(_TIE, " ") for line in lines)


def _table(table: Tabular) -> Iterator[str]:
    rows = [[line(cell) for cell in row] for row in (table.header, *table.rows)]
    rows.insert(1, ["-" * min(_WIDEST_COLUMN, max(map(len, column))) for column in zip(*rows)])
    return ("  " + row for row in aligned(rows, gap=3, widest=_WIDEST_COLUMN))


def _block(block: Paragraph | Tabular) -> str:
    tick()
    return "\n".join(_paragraph(block) if isinstance(block, Paragraph) else _table(block))


def text(document: Document) -> PrintedText:
    return PrintedText("\n\n".join(map(_block, document.without_figures())))


# HTML

_VARIABLE = re.compile(f"{LABEL.pattern}|(?P<letter>[A-Za-z])")


def _html_formula(formula: str) -> str:
    # Until the letters have their own tags, brackets that no formula uses stand for those of a subscript.
    formula = SUBSCRIPT.sub(r"⌊\1⌋", formula)
    formula = _VARIABLE.sub(lambda match: f"<i>{match[0]}</i>" if match["letter"] else match[0], formula)
    return formula.replace("⌊", "<sub>").replace("⌋", "</sub>").replace("¦", "").replace(" < ", " &lt; ")


def _html_line(text: str) -> str:
    return with_labels(render(text, escape, _html_formula, lambda code: f"<code>{escape(code)}</code>"), escape)


def _html_block(block: Paragraph | Tabular) -> str:
    if isinstance(block, Paragraph):
        return f"<p>{f'<b>{_html_line(block.tag)}</b> ' if block.tag else ''}{_html_line(block.text)}</p>"
    header, *rows = ([_html_line(cell) for cell in row] for row in (block.header, *block.rows))
    return html_table(header, rows, ' style="text-align:left"')


def html(document: Document) -> str:
    # The classes keep MathJax away from any dollar signs in labels.
    body = "\n".join(map(_html_block, document.without_figures()))
    return f'<div class="tex2jax_ignore mathjax_ignore">\n{body}\n</div>'
