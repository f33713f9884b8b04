"""A tableau as a short table, and as a graph to draw."""

import re
from collections import Counter
from collections.abc import Iterator
from heapq import nsmallest
from html import escape
from typing import Any

from sage_gammoid._base import aligned, count, html_table
from sage_gammoid._certificates import Obstruction
from sage_gammoid._certificates.small_digraphs.shown import simplify
from sage_gammoid._matroids.digraphs import extra_vertices

from .findings import Findings
from .goals import EXCLUDED, FAMILIES, GAMMOIDS, INTERMEDIATES, Goal, Key

_MOST_ROWS = 12
MOST_NODES = 40
_STANDINGS = {EXCLUDED: "excluded", GAMMOIDS: "gammoid", INTERMEDIATES: "intermediate", "": "open"}
_HEADER = ("matroid", "size", "rank", "bases", "in", "≃", "reason")
_LETTERS = {GAMMOIDS: r"\mathcal{G}", INTERMEDIATES: r"\mathcal{M}", EXCLUDED: r"\mathcal{X}"}
_SYMBOLS = str.maketrans({"α": r"$\alpha$", "≃": r"$\simeq$", "…": r"$\dots$"})


class Excerpt:
    """The first matroids of a tableau: the goal, then what is equivalent to it, then the smallest."""

    def __init__(self, findings: Findings, goal: Goal | None, most: int = _MOST_ROWS) -> None:
        self._entries, known = findings.entries(), set(findings.labels.copy())
        keys = [] if goal is None else [goal.key]
        for key in keys:
            keys += [other for other in sorted(findings.links(key)) if other not in keys][: most - len(keys)]
        keys += nsmallest(most - len(keys), known - set(keys))
        self._links = {key: findings.links(key) for key in keys}
        self._names = {key: f"M{i + (goal is None)}" if i or goal is None else "G" for i, key in enumerate(keys)}
        self._edges = [
            (i, j, "≃" if len(chain) > 1 else "dual" if chain[0].dual else "deflate")
            for j, key in enumerate(keys)
            for i, other in enumerate(keys[:j])
            if (chain := self._links[key].get(other))
        ]
        for i, j, kind in self._edges:
            if kind == "dual" and not self._names[keys[i]].endswith("*"):
                self._names[keys[j]] = self._names[keys[i]] + "*"
        sizes = Counter(claim[0] for claim in self._entries)
        self._title = (
            f"Matroid tableau with {'no goal' if goal is None else 'goal G'}: {count(sizes[GAMMOIDS], 'gammoid')}, "
            f"{count(sizes[INTERMEDIATES], 'intermediate')}, {sizes[EXCLUDED]} excluded"
        )
        self._footer = f"… and {len(hidden)} more" if (hidden := known - set(keys)) else ""

    def _proofs(self, key: Key) -> dict[str, tuple[Any, bool]]:
        return {family: self._entries[family, key] for family in FAMILIES if (family, key) in self._entries}

    def _reason(self, key: Key) -> str:
        """Sum up the proof that the tableau has for a matroid."""
        proofs = self._proofs(key)
        if not all(checked for _, checked in proofs.values()):
            return "not yet checked"
        if GAMMOIDS in proofs:
            extra = extra_vertices(simplify(proofs[GAMMOIDS][0], key[0]), key[0])  # as a certificate would show it
            return f"digraph on {count(key[0] + len(extra), 'vertex', 'vertices')}"
        if EXCLUDED in proofs:
            size = len((proof := proofs[EXCLUDED][0]).elements)
            return Obstruction(range(key[0]), proof).reason + (f" in a minor of size {size}" if size < key[0] else "")
        return "".join(f"α = {proof.value} on {count(len(proof.subset), 'element')}" for proof, _ in proofs.values())

    def _rows(self) -> Iterator[list[str]]:
        """Yield the cells of each row. The column ≃ names the first matroid shown that is equivalent to the row's."""
        first: dict[Key, str] = {}
        for key, name in self._names.items():
            for member in (members := [key]) if key not in first else ():
                first[member] = name
                members += [other for other in self._links[member] if other in self._names and other not in members]
            numbers = map(str, (key[0], key[1], int.from_bytes(key[2:], "little").bit_count()))
            equivalent = first[key] if self._links[key] else ""
            yield [name, *numbers, ", ".join(self._proofs(key)), equivalent, self._reason(key)]

    def text(self) -> str:
        """Return the table in aligned columns."""
        rows = [_HEADER, *self._rows()] if self._names else []
        return "\n".join([self._title, *aligned(rows), self._footer]).rstrip()

    def html(self) -> str:
        """Return the table for a notebook."""
        table = html_table(_HEADER, [list(map(escape, row)) for row in self._rows()])
        return f"<p><b>{self._title}</b></p>{table}<p>{self._footer}</p>"

    def latex(self) -> str:
        """Return the table as an array, for math mode. It has none of the user's labels, and needs no package."""
        from sage_gammoid._certificates.writing.symbols import latex_array

        rows = [" & ".join(map(_latex_words, _HEADER))]
        for name, *numbers, families, equivalent, reason in self._rows():
            letters = ", ".join(_LETTERS[family] for family in families.split(", ") if family)
            cells = [_latex_name(name), *numbers, letters, _latex_name(equivalent), _latex_words(reason)]
            rows.append(" & ".join(cells))
        table = latex_array(rows, "lrrrlll", has_header=True) if self._names else ""
        footer = self._footer and _latex_words(self._footer)
        return latex_array(filter(None, [_latex_words(self._title), table, footer]))

    def graph(self) -> tuple[list[tuple[int, str, list[str]]], list[tuple[int, int, str]], str]:
        """Return nodes ``(size, family, lines of text)``, labelled edges, and a caption."""
        nodes = []
        for key, name in self._names.items():
            family = next(family for family in _STANDINGS if not family or family in self._proofs(key))
            reason = self._reason(key).replace(" in a minor", "\nin a minor").splitlines()
            nodes.append((key[0], family, [f"{name}: {_STANDINGS[family]}", f"size {key[0]}, rank {key[1]}", *reason]))
        return nodes, self._edges, f"{self._title} {self._footer}".strip()


def _latex_words(words: str) -> str:
    return r"\mbox{" + words.translate(_SYMBOLS).replace("= -", "$= -$") + "}"


def _latex_name(name: str) -> str:
    return re.sub(r"\d+", r"_{\g<0>}", name).replace("*", "^*")
