"""What Sage's ``latex()`` gives for each kind of certificate: its data in a few lines, for math mode."""

import re
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any

from sage_gammoid._base.text import count
from sage_gammoid._proofs import (
    Digraph,
    Learnt,
    Minimality,
    NegativeAlpha,
    NegativeSet,
    NonGammoidMinor,
    NoStrongExchange,
    Record,
    TransversalSets,
    UnorderablePair,
)

from .claims import one_element_minors
from .definition import minor_formula
from .document import Drawing, number
from .names import Names, braces
from .paths import drawing, fans, targets
from .symbols import latex_formula, latex_line

_IN_A_LINE = 3
_MOST_ROWS = 30


def latex_lines(lines: Iterable[str]) -> str:
    """Put formulas below each other."""
    return "\\begin{array}{l}\n" + " \\\\\n".join("{}" + line for line in lines) + "\n\\end{array}"


def _rows(formulas: Iterable[str]) -> list[str]:
    written = [latex_formula(formula) for formula in islice(formulas, _IN_A_LINE * _MOST_ROWS + 1)]
    if len(written) > _IN_A_LINE * _MOST_ROWS:
        written[-1] = r"\dots"
    return [r";\quad ".join(written[i : i + _IN_A_LINE]) for i in range(0, len(written), _IN_A_LINE)]


def _with_legend(lines: Iterable[str], names: Names) -> str:
    legend = [rf"\mbox{{{latex_line(paragraph.text)}}}" for paragraph in names.legend()]
    # No line breaks in an array, and MathJax knows no penalties.
    return re.sub(r"\\penalty\d+ ", "", latex_lines([*lines, *legend]))


def _obstruction(proof: NonGammoidMinor, names: Names) -> list[str]:
    reason = proof.reason
    if isinstance(reason, NegativeAlpha):
        heading, sets = r"\mbox{rank 3, and } \alpha < 0 \mbox{ by the lines}", reason.lines
    elif isinstance(reason, NoStrongExchange):
        heading, sets = r"\mbox{no strong exchange between the bases}", list(reason.bases)
    elif isinstance(reason, Learnt):
        heading, sets = (
            rf"\mbox{{a learnt refutation in {count(len(reason.steps), 'step')}, on the flats}}",
            reason.flats,
        )
    else:
        heading, sets = r"\mbox{the rank program has no solution on the flats}", reason.flats
    claim = latex_formula(minor_formula(proof, names, proof.dual)) + r" \mbox{ is not a gammoid:}"
    return [claim, heading, *_rows(map(names.of_minor(proof.elements).set, sets))]


def obstruction(proof: NonGammoidMinor, names: Names) -> str:
    return _with_legend(_obstruction(proof, names), names)


def _digraph(drawn: Drawing, M: str) -> list[str]:
    heading = [f"{M} = Γ(D, T, E)", f"E = {braces(drawn.names[: drawn.size])}", f"T = {targets(drawn)}"]
    return [*map(latex_formula, heading), *_rows(fans(drawn))]


def representation(digraph: Digraph, names: Names) -> str:
    return _with_legend(_digraph(drawing(digraph, names), "M"), names)


def excluded_minor(proof: Minimality, names: Names) -> str:
    lines = _obstruction(proof.obstruction, names)
    for minor in one_element_minors(proof):
        drawn = drawing(minor.digraph, names.of_minor(minor.elements))
        formulas = [f"T = {targets(drawn)}", *fans(drawn)]
        lines.append(latex_formula(minor.formula(names)) + r"\colon\ " + r";\ ".join(map(latex_formula, formulas)))
    return _with_legend(lines, names)


def presentation(proof: TransversalSets, names: Names) -> str:
    sets = _rows(f"A_{i + 1} = {names.set(members)}" for i, members in enumerate(proof.sets))
    return _with_legend([r"M \mbox{ is transversal}" + (r"\mbox{, by the sets}" if sets else ""), *sets], names)


def alpha_violation(proof: NegativeSet, names: Names) -> str:
    value = latex_formula(f"({names.set(proof.subset)}) = {number(proof.value)}")
    return _with_legend([rf"\alpha_{{M{'^*' * proof.dual}}}{value}"], names)


def exchange_failure(proof: UnorderablePair, names: Names) -> str:
    claim = rf"M \mbox{{ is not {'strongly ' * proof.strong}base-orderable, by the bases}}"
    return _with_legend([claim, *_rows(map(names.set, proof.bases))], names)


def summary(proof: Record, names: Names) -> str:
    return _WRITERS[type(proof)](proof, names)


_WRITERS: dict[type, Callable[[Any, Names], str]] = {
    NonGammoidMinor: obstruction,
    Minimality: excluded_minor,
    Digraph: representation,
    TransversalSets: presentation,
    NegativeSet: alpha_violation,
    UnorderablePair: exchange_failure,
}
