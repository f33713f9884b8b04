"""Put the vertices of a digraph into layers, and order each layer so that few arcs cross (Sugiyama's method)."""

from bisect import bisect, insort
from collections.abc import Iterator, Sequence
from itertools import pairwise
from random import Random

from sage_gammoid._base.clock import tick

Arc = tuple[int, int]

_SWEEPS = 8
_MOST_STARTS, _MOST_LINKS_IN_ALL_STARTS = 100, 15_000


class Layers:
    """
    A digraph in layers, of which layer 0 holds the targets.

    An arc gets a *waypoint* in each layer that it passes. The vertices and then the waypoints are the *nodes*, numbered
    from 0. ``rows[k]`` lists the nodes of layer k from left to right, and ``chains[arc]`` those of an arc from its
    lower end to its upper one. ``below[x]`` and ``above[x]`` list the nodes next to ``x`` on its arcs.

    EXAMPLES::

        >>> Layers(6, [(u, v) for u in (3, 4, 5) for v in (0, 1, 2)], targets=[0, 1, 2]).crossings
        9
    """

    def __init__(self, order: int, arcs: Sequence[Arc], targets: Sequence[int]) -> None:
        self.level = _levels(order, arcs, targets)
        self.chains: dict[Arc, list[int]] = {}
        for arc in arcs:
            low, high = sorted(arc, key=self.level.__getitem__)
            passed = range(self.level[low] + 1, self.level[high])
            self.chains[arc] = [low, *range(len(self.level), len(self.level) + len(passed)), high]
            self.level += passed
        self.below, self.above = ([list[int]() for _ in self.level] for _ in range(2))
        for low, high in (link for chain in self.chains.values() for link in pairwise(chain)):
            self.below[high].append(low)
            self.above[low].append(high)
        self.crossings, self.rows = min(self._orders())

    def _orders(self) -> Iterator[tuple[int, list[list[int]]]]:
        """From several random orders, sweep up and down and sort by barycentres. Yield crossings and rows."""
        random = Random(0)
        rows = [[x for x, j in enumerate(self.level) if j == k] for k in range(1 + max(self.level, default=-1))]
        for _ in range(min(_MOST_STARTS, 1 + _MOST_LINKS_IN_ALL_STARTS // (1 + sum(map(len, self.below))))):
            tick()
            rows = [random.sample(row, len(row)) for row in rows]
            position = {x: i for row in rows for i, x in enumerate(row)}
            for step, neighbours in [(1, self.below), (-1, self.above)] * (_SWEEPS // 2):
                for row in rows[::step]:
                    _sort(row, neighbours, position)
                yield (crossings := self._crossings(rows, position)), [list(row) for row in rows]
                if not crossings:
                    return

    def _crossings(self, rows: list[list[int]], position: dict[int, int]) -> int:
        total = 0
        for row in rows:
            ends: list[int] = []
            for end in (end for x in row for end in sorted(position[y] for y in self.below[x])):
                total += len(ends) - bisect(ends, end)
                insort(ends, end)
        return total


def _sort(row: list[int], neighbours: list[list[int]], position: dict[int, int]) -> None:
    """Sort the nodes by the mean position of their neighbours. Those with none stay where they are."""
    movable = [x for x in row if neighbours[x]]
    ordered = sorted(movable, key=lambda x: sum(position[y] for y in neighbours[x]) / len(neighbours[x]))
    for i, x in zip([position[x] for x in movable], ordered):
        row[i], position[x] = x, i


def _levels(order: int, arcs: Sequence[Arc], targets: Sequence[int]) -> list[int]:
    """Put each vertex above its out-neighbours. A cycle is broken where that sends the fewest arcs upward."""
    heads = [{w for u, w in arcs if u == v} for v in range(order)]
    tails = [{u for u, w in arcs if w == v} for v in range(order)]
    level: dict[int, int] = {}

    def readiness(v: int) -> tuple[bool, bool, bool, int]:
        """Prefer a target, then a vertex with all its out-neighbours placed, then one with some of them placed."""
        waiting = len(heads[v] - level.keys())
        return v in targets, waiting == 0, waiting < len(heads[v]), len(tails[v] - level.keys()) - waiting

    while len(level) < order:
        v = max((v for v in range(order) if v not in level), key=readiness)
        placed = [level[w] for w in heads[v] | tails[v] if w in level]
        level[v] = 1 + max(placed, default=-1 if v in targets or not targets else 0)
    return [level[v] for v in range(order)]
