"""
Where the vertices of a digraph or the boxes of a diagram go, and which way the lines between them run.

This is Sugiyama's method: put the vertices into layers, order each layer so that few arcs cross, and then choose the
coordinates. A point is a complex number, and the unit is one inch. Nothing here draws, so it serves both Sage and TikZ.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations, pairwise, product
from math import atan2, radians, sin, tan
from random import Random

from sage_gammoid._base import tick

# Layers and their order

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
            # Two links cross if their lower ends come in the other order than their upper ones.
            lower_ends = (
                [end for x in row for end in sorted(map(position.__getitem__, self.below[x]))] for row in rows
            )
            yield sum(a > b for ends in lower_ends for a, b in combinations(ends, 2)), rows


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


# Coordinates

Curve = tuple[complex, ...]  # the four points of a cubic Bézier curve

RADIUS = 0.17  # half the height of a vertex
BORDER = 0.05  # from the inner border of a target to its outer one

_GAPS = (0.15, 0.22, 0.55)  # between two neighbours in a layer, by how many of them are vertices
_LEAST_RISE, _MOST_RISE = 0.85, 2.6
_WIDEST_ANGLE, _ANGLE_BETWEEN_ARCS = radians(66), radians(30)  # where arcs meet a vertex, from the vertical
_ROOM_FOR_AN_ARC = 0.045
_ROUNDS = 60
_BOXES_CLOSER, _BOXES_LOWER = 0.14, 0.6  # Lines without arrows need less room than arcs, sideways and in height.


def lay_out(label_widths: list[float], size: int, arcs: Sequence[Arc], targets: Sequence[int]) -> tuple[list, dict]:
    """
    Lay out a digraph without its loops, with the targets at the bottom. The first ``size`` vertices are elements.

    Return the box of each vertex, as its centre and the way from there to its upper right corner. An element is a
    circle that is drawn out sideways to fill its box. Also return the route of each arc, as a list of curves from the
    border of its tail to that of its head.
    """
    layers = Layers(len(label_widths), [(u, v) for u, v in arcs if u != v], targets)
    # A vertex grows with its label, and with the arcs that need room on one side of it.
    sides = (max(len(above), len(below)) for above, below in zip(layers.above, layers.below))
    half = [max(RADIUS, label / 2 + 0.06, _ROOM_FOR_AN_ARC * (most - 1)) for label, most in zip(label_widths, sides)]
    places = _places(layers, half)

    # Each end of an arc gets a point on the border of its vertex, and a slope dx/dy there.
    ends: dict[tuple[Arc, int], tuple[complex, float]] = {}
    for (end, upward), v in product([(0, 1), (-1, -1)], range(len(half))):
        ways = {arc: places[chain[end + upward]] - places[v] for arc, chain in layers.chains.items() if chain[end] == v}
        mine = sorted(ways, key=lambda arc: ways[arc].real)
        aims = [max(-_WIDEST_ANGLE, min(_WIDEST_ANGLE, atan2(ways[a].real, abs(ways[a].imag)))) for a in mine]
        for arc, angle, aim in zip(mine, _fan(aims, half[v]), aims):
            dx, dy = _border(angle, half[v], BORDER * (v in targets), is_round=v < size)
            ends[arc, end] = places[v] + complex(dx, upward * dy), upward * tan((angle + aim) / 2)

    routes = {}
    for arc, chain in layers.chains.items():
        (low, low_slope), (high, high_slope) = ends[arc, 0], ends[arc, -1]
        curves = _smooth([low, *(places[x] for x in chain[1:-1]), high], low_slope, high_slope)
        routes[arc] = curves if chain[0] == arc[0] else [curve[::-1] for curve in reversed(curves)]
    return [(centre, complex(width, RADIUS)) for centre, width in zip(places, half)], routes


def lay_out_boxes(count: int, half: complex, links: Sequence[Arc]) -> tuple[list[complex], dict[Arc, list[complex]]]:
    """Put the first box of each link below the second. Return the centres, and the corners of a line for each link."""
    layers = Layers(count, links, sorted(set(range(count)) - {low for low, _ in links}))
    places = _places(layers, [half.real - _BOXES_CLOSER] * count)
    centres = [complex(p.real, -2 * k * half.imag - _BOXES_LOWER * p.imag) for p, k in zip(places, layers.level)]
    ends = [(centre + half.imag * 1j, centre - half.imag * 1j) for centre in centres]
    return centres[:count], {link: [p for x in chain for p in ends[x]][1:-1] for link, chain in layers.chains.items()}


def _apart(wishes: Sequence[float], gaps: Sequence[float]) -> list[float]:
    """Return numbers near the ``wishes``, of which each exceeds the last by its gap."""
    offsets = list(accumulate(gaps, initial=0.0))
    # Without the offsets, the numbers need only increase. Take the mean of pushing them all right and all left.
    bare = [wish - offset for wish, offset in zip(wishes, offsets)]
    right, left = accumulate(bare, max), list(accumulate(bare[::-1], min))[::-1]
    return [offset + (x + y) / 2 for offset, x, y in zip(offsets, right, left)]


def _places(layers: Layers, half: Sequence[float]) -> list[complex]:
    """Return a point for each node. Each layer in turn moves towards its neighbours, which straightens the arcs."""
    order, xs = len(half), [0.0] * len(layers.level)
    reach = [*half, *xs[order:]]
    for row in (layers.rows + layers.rows[::-1]) * (_ROUNDS // 2):
        # Long arcs pull hardest, since a bend in one is what misleads the eye.
        pulls = [[(y, 1 + 3 * (min(x, y) >= order)) for y in layers.below[x] + layers.above[x]] for x in row]
        wishes = [sum(xs[y] * force for y, force in pull) / (0.01 + sum(force for _, force in pull)) for pull in pulls]
        gaps = [reach[x] + reach[y] + _GAPS[(x < order) + (y < order)] for x, y in pairwise(row)]
        for x, value in zip(row, _apart(wishes, gaps)):
            xs[x] = value
    # Two layers lie further apart if arcs run far sideways between them.
    runs = [max((abs(xs[x] - xs[y]) for x in row for y in layers.below[x]), default=0) for row in layers.rows[1:]]
    ys = list(accumulate((min(_MOST_RISE, max(_LEAST_RISE, 0.3 + 0.36 * run)) for run in runs), initial=0.0))
    return [complex(x, ys[k]) for x, k in zip(xs, layers.level)]


def _fan(angles: Sequence[float], half_width: float) -> list[float]:
    """Move increasing angles apart, so that the heads of the arrows at one vertex do not overlap."""
    last = len(angles) - 1
    gap = min(_ANGLE_BETWEEN_ARCS * RADIUS / half_width, 2 * _WIDEST_ANGLE / max(1, last))
    apart = _apart(angles, [gap] * last)
    return [min(max(angle, gap * i - _WIDEST_ANGLE), _WIDEST_ANGLE - gap * (last - i)) for i, angle in enumerate(apart)]


def _border(angle: float, half_width: float, margin: float, is_round: bool) -> tuple[float, float]:
    """Return where, from its centre, an arc at this angle from the vertical meets the top of a vertex."""
    radius, stretch = RADIUS + margin, half_width - RADIUS
    if not is_round:
        return (radius + stretch) * angle / _WIDEST_ANGLE, radius
    x = (radius + stretch) * sin(angle)
    return x, (radius**2 - max(0, abs(x) - stretch) ** 2) ** 0.5


def _smooth(points: Sequence[complex], first_slope: float, last_slope: float) -> list[Curve]:
    """Join rising points by curves that have these slopes dx/dy at the ends, and no kink or overshoot between."""
    chords = [(q - p).real / (q - p).imag for p, q in pairwise(points)]
    inner = [2 * a * b / (a + b) if a * b > 0 else 0 for a, b in pairwise(chords)]
    # An arc must pass a layer steeply, or it would touch the vertex next to it.
    slopes = [first_slope, *(max(-0.7, min(0.7, slope)) for slope in inner), last_slope]
    pieces = zip(pairwise(points), pairwise((slope + 1j) / 3 for slope in slopes))
    return [(p, p + s * (q - p).imag, q - t * (q - p).imag, q) for (p, q), (s, t) in pieces]


def extent(points: Sequence[complex]) -> tuple[complex, complex]:
    """Return the lower left and the upper right corner of the least rectangle around some points."""
    xs, ys = [p.real for p in points] or [0], [p.imag for p in points] or [0]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))
