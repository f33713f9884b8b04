"""
Check an `Outline` as it stands, by the compiled rules of the lemmas.

They suffice for all that the search on a small matroid finds, and take a twentieth of the time of completing it.
"""

from contextlib import suppress

from sage_gammoid._proofs import Node, Outline, check
from sage_gammoid._proofs.views.flats import table_of
from sage_gammoid._proofs.views.kernels import LARGEST_TABLE, mask_of
from sage_gammoid._proofs.views.view import Invalid, View, pick, require

from .lemmas import Lemmas

Leaves = dict[tuple[tuple[int, int, bool], ...], dict[tuple[int, ...], int]]  # as `Lemmas.prove` takes them


def holds_as_it_stands(outline: Outline, view: View) -> bool:
    """If not, the outline may still be true. Those of earlier releases can need modular cuts."""
    if view.size <= LARGEST_TABLE:
        flats, leaves = leaves_of(outline, table := table_of(view))
        with suppress(Invalid, OverflowError):  # The rules take only a few flats, and small numbers.
            return Lemmas(view.size).prove(table.ranks, flats, leaves)
    return False


def leaves_of(outline: Outline, view: View) -> tuple[list[int], Leaves]:
    """Return the flats and the cases of an outline as bit masks, and check all but that its rows add up."""
    flats, positions = check.listed_flats(outline, view), range(len(outline.flats))
    types = [mask_of(pick(positions, chosen)) for chosen in outline.types]
    require(all(types), "a type of the refutation is empty")
    leaves: Leaves = {}
    nodes: list[tuple[Node, tuple]] = [(outline.tree, ())]
    for node, path in nodes:
        if node.rows is None:
            position, bound, *children = node.split()
            require(bound >= 0, "a split has a negative bound")
            U = check.at(types, position)
            nodes += [(child, (*path, (U, bound, above))) for child, above in zip(children, (False, True))]
            continue
        leaf = leaves[path] = {}
        for row in node.rows:
            require(row.types and row.multiplier > 0, "a row is empty, or has a negative multiplier")
            generators = tuple(pick(types, row.types))
            leaf[generators] = leaf.get(generators, 0) + row.multiplier
    return flats, leaves
