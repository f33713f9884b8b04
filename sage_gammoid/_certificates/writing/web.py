"""A document as HTML, for a notebook."""

import re
from html import escape

from sage_gammoid._base.text import html_table

from .document import LABEL, SUBSCRIPT, Document, Paragraph, Tabular, render, with_labels

_VARIABLE = re.compile(f"{LABEL.pattern}|(?P<letter>[A-Za-z])")


def _formula(formula: str) -> str:
    # Until the letters have their own tags, brackets that no formula uses stand for those of a subscript.
    formula = SUBSCRIPT.sub(r"⌊\1⌋", formula)
    formula = _VARIABLE.sub(lambda match: f"<i>{match[0]}</i>" if match["letter"] else match[0], formula)
    return formula.replace("⌊", "<sub>").replace("⌋", "</sub>").replace("¦", "").replace(" < ", " &lt; ")


def _line(text: str) -> str:
    return with_labels(render(text, escape, _formula, lambda code: f"<code>{escape(code)}</code>"), escape)


def _block(block: Paragraph | Tabular) -> str:
    if isinstance(block, Paragraph):
        return f"<p>{f'<b>{_line(block.tag)}</b> ' if block.tag else ''}{_line(block.text)}</p>"
    header, *rows = ([_line(cell) for cell in row] for row in (block.header, *block.rows))
    return html_table(header, rows, ' style="text-align:left"')


def html(document: Document) -> str:
    # The classes keep MathJax away from any dollar signs in labels.
    body = "\n".join(map(_block, document.without_figures()))
    return f'<div class="tex2jax_ignore mathjax_ignore">\n{body}\n</div>'
