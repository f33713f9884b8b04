"""
That a digraph represents a matroid, in words: separators bound the sets that have paths, and forests link bases.

Take disjoint trees, each with its arcs towards a target. A set with one element in each tree has disjoint paths to
the targets, so one such forest serves many bases. Sets of bases are bit masks, by the positions of the bases in a list.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations
from math import comb, inf
from operator import and_, or_
from typing import NamedTuple

from sage_gammoid._base import count, tick
from sage_gammoid._matroids.digraphs import equations_of_digraph, extra_vertices, restrict, routing, separator
from sage_gammoid._proofs import Digraph, Flat, Flats, TransversalSets
from sage_gammoid._proofs.views import mask_of, members, require

from .definition import ITEMS_IN_A_LINE, matroid_view
from .document import BLANK, Block, Detail, Figure, Gap, LabelledDigraph, Paragraph, Tabular, need_room
from .names import Names
from .writer import Writer, in_rows

Forest = list[list[int]]  # Each tree begins with its target, and each later vertex has an arc to an earlier one.

MISMATCH = "its digraph does not represent the matroid that it holds"


def _branches(start: int, heads: dict[int, list[int]], forest: Forest) -> dict[int, list[int]]:
    """Return, for each tree that can take a new vertex, a shortest path into it, backwards and without its end."""
    tree_of = {v: i for i, tree in enumerate(forest) for v in tree}
    found: dict[int, list[int]] = {}
    paths, seen = [] if start in tree_of else [[start]], {start}
    for path in paths:
        for v in heads.get(path[0], ()):
            if v in tree_of:
                found.setdefault(tree_of[v], path)
            elif v not in seen:
                seen.add(v)
                paths.append([v, *path])
    return found


def forests(digraph: Digraph, size: int, bases: Sequence[Sequence[int]]) -> Iterator[tuple[Forest, list[int]]]:
    """Yield forests that serve all the bases together, each with the positions of those that it is first to serve."""
    heads, places = {u: sorted(rest) for u, *rest in equations_of_digraph(digraph, size)}, defaultdict(list)
    for i, basis in enumerate(bases):
        for e in basis:
            places[e].append(i)
    holding = {e: mask_of(positions) for e, positions in places.items()}
    waiting = (1 << len(bases)) - 1

    def served(forest: Forest) -> int:
        return reduce(and_, (reduce(or_, (holding.get(v, 0) for v in tree)) for tree in forest), waiting)

    while waiting:
        tick()
        basis = bases[(waiting & -waiting).bit_length() - 1]
        forest = sorted(path[::-1] for path in routing(digraph, basis))
        require(len(forest) == len(basis), MISMATCH)
        for e in range(size):
            branches = _branches(e, heads, forest).items()
            grown = [[*forest[:i], forest[i] + branch, *forest[i + 1 :]] for i, branch in branches]
            forest = max([*grown, forest], key=lambda forest: served(forest).bit_count())
        yield forest, members(done := served(forest))
        waiting ^= done


# The bases are listed only if there are at most so many sets of their size, for each line of room and in all.
_SETS_FOR_A_LINE, _MOST_SETS = 20, 200_000

LINKED = "Call a set of elements linked if it has disjoint paths to the targets, one from each of its elements."
_NO_MORE = (
    "A linked set has no more elements than there are targets. Each path from a set in the next table to a target "
    "meets the separator beside it, so a linked set has no more elements in that set than the separator has vertices. "
    "Hence each linked set is independent."
)
_NO_MORE_IF_UNIFORM = "A linked set has no more elements than there are targets, so it is independent."
_CONVERSE = "Conversely, a subset of a linked set is linked, so it remains to link each basis."
_FORESTS = (
    "Each row of the next table has disjoint lists of vertices. A list begins with a target, and each later vertex has "
    "an arc to an earlier one. So a set with one element in each list of a row is linked. Every basis is such a set."
)


class Comparison(NamedTuple):
    """A digraph that is ``drawn``, and the ``matroid`` that it should represent."""

    drawn: LabelledDigraph
    names: Names
    matroid: Flats

    def separators(self) -> Iterator[list[str]]:
        limits = sorted(self.matroid.flats, key=lambda flat: (flat.rank, self.names.ordered(flat.elements)))
        if len(set(self.drawn.digraph.targets)) > self.matroid.rank:
            limits.append(Flat(list(range(self.drawn.size)), self.matroid.rank))
        for flat in limits:
            tick()
            elements, cut = self.names.set(flat.elements), separator(self.drawn.digraph, flat.elements)
            require(len(cut) <= flat.rank, MISMATCH)
            yield [f"${elements}$", str(flat.rank), f"${self.drawn.set(cut)}$"]

    def bases(self) -> list[tuple[int, ...]]:
        view, elements = matroid_view(self.matroid, len(self.names)), self.names.ordered(range(len(self.names)))
        return [B for B in combinations(elements, self.matroid.rank) if view.rank(mask_of(B)) == len(B)]


def _table(parts: Sequence[Comparison], header: list[str], rows_of: Sequence[list[list[str]]]) -> Tabular:
    """Put the rows of all parts into one table. If they are several, it says where each begins."""
    if len(parts) == 1:
        return Tabular(header, rows_of[0])
    rows = [[p.drawn.caption * (i == 0), *row] for p, rows in zip(parts, rows_of) for i, row in enumerate(rows)]
    return Tabular(["minor", *header], rows)


def _linked_sets_are_independent(parts: Sequence[Comparison]) -> Iterator[Block]:
    table = _table(parts, ["set", "at most", "separator"], [list(part.separators()) for part in parts])
    yield from (Paragraph(_NO_MORE), table) if table.rows else [Paragraph(_NO_MORE_IF_UNIFORM)]


def _bases_are_linked(parts: Sequence[Comparison], room: int) -> Iterator[Block]:
    rows_of: list[list[list[str]]] = [[] for _ in parts]
    index = []
    for part, rows in zip(parts, rows_of):
        (digraph, names, size, caption), bases, row_of = part.drawn, part.bases(), dict[int, int]()
        for row, (forest, served) in enumerate(forests(digraph, size, bases), 1):
            need_room(1, room := room - 1)
            rows.append([str(row), ", ".join(f"$({', '.join(names[v] for v in tree)})$" for tree in forest) or BLANK])
            row_of |= dict.fromkeys(served, row)
        entries = ", ".join(f"${part.names.set(basis)}:{row_of[i]}$" for i, basis in enumerate(bases))
        subject = f"{caption or '$M$'} has {count(len(bases), 'basis', 'bases')}"
        index.append(Paragraph(f"{subject}, each given with its row: {entries}."))
    yield from (Paragraph(f"{_CONVERSE} {_FORESTS}"), _table(parts, ["row", "lists"], rows_of), Detail(index))


def comparisons(parts: Sequence[Comparison], room: int) -> Iterator[Block]:
    """Show that the linked sets of each digraph are the independent sets of its matroid, if that is given by flats."""
    if not parts:
        yield Gap(
            "That is a finite check, which `verify` makes. It is not written out, since a reader would need a list of "
            "the flats of $M$, and the certificate has none."
        )
        return
    require(all(part.matroid.rank >= 0 for part in parts), "a rank is negative")
    summary = "Each linked set is independent, as small separators show. They are left out here."
    yield Detail(_linked_sets_are_independent(parts), summary, sum(len(part.matroid.flats) for part in parts))
    sets = sum(comb(part.drawn.size, part.matroid.rank) for part in parts)
    summary = f"{_CONVERSE} That is a finite check, which is left out here."
    yield Detail(_bases_are_linked(parts, room), summary, sets / _SETS_FOR_A_LINE if sets <= _MOST_SETS else inf)


def _is_matroid(writer: Writer, drawn: LabelledDigraph, linked: str, they: str) -> Iterator[Block]:
    yield Paragraph(f"{LINKED} The linked sets are {linked}, so we must show that they are {they} of $M$.")
    held = writer.names.held
    yield from comparisons([Comparison(drawn, writer.names, held)] if isinstance(held, Flats) else [], writer.room)


class DigraphWriter(Writer[Digraph]):
    """A representation. Its picture can show a routing, so `Representation.plot` draws that itself."""

    def claim(self) -> str:
        return "a gammoid" if extra_vertices(self.proof, len(self.names)) else "a strict gammoid"

    def text(self) -> Iterator[Block]:
        drawn = self.names.digraph(self.proof)
        summary = "Its digraph is too large to list here, but `digraph()` and `targets()` give it."
        yield Detail(self._argument(drawn), summary, len(self.proof.arcs) // ITEMS_IN_A_LINE)

    def _argument(self, drawn: LabelledDigraph) -> Iterator[Block]:
        held, elements = self.names.held, range(len(self.names))
        if isinstance(held, Digraph) and restrict(held, elements) == restrict(self.proof, elements):
            yield from (Paragraph("This is so by the definition of $M$."), Detail([Figure([drawn])]))
        else:
            yield Paragraph(f"Take the digraph on the ground set of $M$ with {drawn.in_words()}.")
            yield Detail([Figure([drawn])])
            yield from _is_matroid(self, drawn, f"the independent sets of {self.claim()}", "those")

    def summary(self) -> list[str]:
        drawn = self.names.digraph(self.proof)
        sets = [f"$E = {drawn.set(range(drawn.size))}$", f"$T = {drawn.set(self.proof.targets)}$"]
        return ["$M = Γ(D, T, E)$", *sets, *in_rows(drawn.fans())]


class PresentationWriter(Writer[TransversalSets]):
    """A set is a partial transversal when it is linked in the digraph with an arc from each element to its sets."""

    def claim(self) -> str:
        return "transversal"

    def text(self) -> Iterator[Block]:
        sets = count(len(self.proof.sets), "set")
        summary = f"The {sets} of its presentation are too long to list here. `sets()` gives them."
        yield Detail(self._argument(), summary, sum(map(len, self.proof.sets)) // ITEMS_IN_A_LINE)

    def _argument(self) -> Iterator[Block]:
        size, ends = len(self.names), [f"A_{i + 1}" for i in range(len(self.proof.sets))]
        sets = "; ".join(f"${A} = {self.names.in_braces(members)}$" for A, members in zip(ends, self.proof.sets))
        arcs = [(e, target) for target, members in enumerate(self.proof.sets, size) for e in members]
        digraph = Digraph(arcs, list(range(size, size + len(ends))))
        family = f"the sets {sets}" if sets else "the empty family"
        yield Paragraph(f"Take {family}. Make each set a target, with an arc to it from each of its elements.")
        drawn = LabelledDigraph(digraph, [*(self.names[e] for e in range(size)), *ends], size)
        yield from _is_matroid(self, drawn, "the partial transversals", "the independent sets")

    def sets(self) -> tuple[str, dict[str, list[int]]]:
        sets = {f"$A_{i}$": members for i, members in enumerate(self.proof.sets, 1)}
        return "the independent sets are the partial transversals of these sets", sets
