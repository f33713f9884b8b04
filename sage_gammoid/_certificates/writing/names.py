"""Names for a user's elements and sets, which are short where the labels allow it, and never ambiguous."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from copy import copy

from sage_gammoid._matroids.digraphs import extra_vertices
from sage_gammoid._proofs import Description, Digraph

from .document import Block, Detail, LabelledDigraph, Paragraph, braces, label, listing

_LONGEST_LABEL, _LONGEST_NAME = 24, 40
_LETTERS_IN_A_RUN = 8
_BRACKETED = re.compile(r"\([^()\[\]{}]*\)|\[[^()\[\]{}]*\]|\{[^()\[\]{}]*\}")


def _stands_alone(element: Hashable, name: str) -> bool:
    """Tell whether a list of such names shows where each one starts and ends."""
    if isinstance(element, str):
        return re.fullmatch(r"[\w.+*/-][\w.+*/'-]*", name) is not None
    while (bare := _BRACKETED.sub("_", name)) != name:
        name = bare
    return re.fullmatch(r"[^,;()\[\]{}]+", name) is not None


def distinct_names(labels: Sequence[Hashable]) -> list[str]:
    """Return a name for each label: as it prints, but in quotes if it could be misread, as with ``1`` and ``'1'``."""
    names = [str(e) for e in labels]
    uses = Counter(names)
    for i, (e, name) in enumerate(zip(labels, names)):
        if not (name.isprintable() and _stands_alone(e, name)) or (isinstance(e, str) and uses[name] > 1):
            names[i] = f"'{name}'" if name.isprintable() and "'" not in name else repr(name)
    uses = Counter(names)  # Different objects can print alike.
    return [name if uses[name] == 1 else f"{name}#{i + 1}" for i, name in enumerate(names)]


def new_names(letter: str, how_many: int, labels: Iterable[Hashable]) -> list[str]:
    """Return ``v1``, ``v2`` and so on for the letter ``v``, which is repeated if the labels use those names."""
    taken, prefix = set(map(str, labels)), letter
    while any(f"{prefix}{i + 1}" in taken for i in range(how_many)):
        prefix += letter
    return [f"{prefix}{i + 1}" for i in range(how_many)]


class Names:
    """
    Markup for the elements at some positions, and for sets of them. All of it belongs inside a formula.

    If each label is one small letter, the names are ``compact``, and a set is written as in abcd. ``held`` is the
    matroid as the certificate holds it. ``symbols`` says what to print for a capital letter of our own formulas, if not
    itself: M becomes the matroid's ``name``, and a letter that the user has taken gets a prime.
    """

    def __init__(self, labels: Sequence[Hashable], name: str = "M", held: Description | None = None) -> None:
        if not isinstance(name, str):
            raise TypeError(f"name must be a string, not {type(name).__name__}")
        if not (name.strip() and name.isprintable() and len(name) <= _LONGEST_NAME):
            raise ValueError(f"name must be one line of 1 to {_LONGEST_NAME} printable characters, not {name[:60]!r}")
        self.labels, self.held, self._plain = labels, held, distinct_names(labels)
        self.compact = all(re.fullmatch("[a-z]", text) for text in self._plain)
        taken = [text for text in (name, *self._plain) if re.fullmatch(r"[A-Z]([\d_^].*)?", text)]
        self.symbols = {text[0]: text[0] + "′" for text in taken if text[0] != "M"}
        if name != "M":
            self.symbols["M"] = label(name, is_name=True)
        long = [i for i, text in enumerate(self._plain) if len(text) > _LONGEST_LABEL]
        self._abbreviations = []
        for i, short in zip(long, new_names("x", len(long), labels)):
            self._abbreviations.append(f"${label(short)}$ for ${label(self._plain[i])}$")
            self._plain[i] = short
        self._places: Sequence[int] = range(len(labels))

    def __len__(self) -> int:
        return len(self._places)

    def __getitem__(self, position: int) -> str:
        return label(self._plain[self._places[position]])

    def of_minor(self, positions: Sequence[int]) -> "Names":
        """Return the same names for a minor that calls the element at ``positions[i]`` by the position ``i``."""
        names = copy(self)
        names._places = [self._places[i] for i in positions]
        return names

    def ordered(self, positions: Iterable[int]) -> list[int]:
        """Sort positions by the order of the user's ground set."""
        return sorted(positions, key=self._places.__getitem__)

    def sorted_sets(self, sets: Iterable[list[int]]) -> list[list[int]]:
        return sorted(sets, key=lambda members: sorted(self._places[i] for i in members))

    def in_braces(self, positions: Iterable[int]) -> str:
        return braces([self[i] for i in self.ordered(positions)])

    def set(self, positions: Iterable[int]) -> str:
        members = [self[i] for i in self.ordered(positions)]
        if not (self.compact and members):
            return braces(members)
        runs = range(0, len(members), _LETTERS_IN_A_RUN)
        return "¦".join("".join(members[i : i + _LETTERS_IN_A_RUN]) for i in runs)

    def bare(self, positions: Sequence[int]) -> str:
        """Write a set for use between brackets of its own."""
        written = self.set(positions)
        return written.removeprefix("{").removesuffix("}").replace(", ", ",¦")

    def digraph(self, digraph: Digraph, caption: str = "") -> LabelledDigraph:
        """Name the vertices of a digraph whose first vertices are these elements."""
        extra = map(label, new_names("v", len(extra_vertices(digraph, len(self))), self.labels))
        return LabelledDigraph(digraph, [*(self[e] for e in range(len(self))), *extra], len(self), caption)

    def legend(self) -> list[Paragraph]:
        """Return a paragraph that gives the labels which were too long to repeat, if there are any."""
        return [Paragraph(f"Write {listing(self._abbreviations)}.")] if self._abbreviations else []

    def notation(self) -> list[Block]:
        """Return the legend, or else a paragraph that shows how a set is written, if that is without braces."""
        if self.compact and len(self) > 1:
            return [Paragraph(f"We write ${self.set([0, 1])}$ for the set ${self.in_braces([0, 1])}$, and so on.")]
        brief = f"Labels of more than {_LONGEST_LABEL} characters are abbreviated."
        return [Detail(self.legend(), brief)] if self._abbreviations else []
