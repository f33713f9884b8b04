"""
Show that a digraph links every basis of a matroid, with far fewer lines than there are bases.

Take disjoint trees, each with its arcs towards a target. A set with one element in each tree has disjoint paths to
the targets, so one such forest serves many bases. Sets of bases are bit masks, by the positions of the bases in a list.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_, or_

from sage_gammoid._base.clock import tick
from sage_gammoid._matroids.digraphs.routing import routing
from sage_gammoid._proofs import Digraph
from sage_gammoid._proofs.views.kernels import mask_of, members
from sage_gammoid._proofs.views.view import require

Forest = list[list[int]]  # Each tree begins with its target, and each later vertex has an arc to an earlier one.

MISMATCH = "its digraph does not represent the matroid that it holds"


def _branches(start: int, heads: dict[int, list[int]], forest: Forest) -> dict[int, list[int]]:
    """Return, for each tree that can take a new vertex, a shortest path into it, backwards and without its end."""
    tree_of = {v: i for i, tree in enumerate(forest) for v in tree}
    found: dict[int, list[int]] = {}
    paths, seen = [] if start in tree_of else [[start]], {start}
    for path in paths:
        for v in heads[path[0]]:
            if v in tree_of:
                found.setdefault(tree_of[v], path)
            elif v not in seen:
                seen.add(v)
                paths.append([v, *path])
    return found


def forests(digraph: Digraph, size: int, bases: Sequence[Sequence[int]]) -> Iterator[tuple[Forest, list[int]]]:
    """Yield forests that serve all the bases together, each with the positions of those that it is first to serve."""
    heads, places = defaultdict(list), defaultdict(list)
    for u, v in sorted(digraph.arcs):
        heads[u].append(v)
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
