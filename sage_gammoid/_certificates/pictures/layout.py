"""
Where the vertices of a digraph or the boxes of a diagram go, and which way the lines between them run.

A point is a complex number, and the unit is one inch. Nothing here draws, so one layout serves both Sage and TikZ.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import atan2, radians, sin, tan
from typing import NamedTuple

from .layers import Arc, Layers

Curve = tuple[complex, ...]  # the four points of a cubic Bézier curve

RADIUS = 0.17  # half the height of a vertex
BORDER = 0.05  # from the inner border of a target to its outer one

_GAPS = (0.15, 0.22, 0.55)  # between two neighbours in a layer, by how many of them are vertices
_LEAST_RISE, _MOST_RISE = 0.85, 2.6
_WIDEST_ANGLE, _ANGLE_BETWEEN_ARCS = radians(66), radians(30)  # where arcs meet a vertex, from the vertical
_ROOM_FOR_AN_ARC = 0.045
_ROUNDS = 60
_BOXES_CLOSER, _BOXES_LOWER = 0.14, 0.6  # Lines without arrows need less room than arcs, sideways and in height.


class Layout(NamedTuple):
    """
    The centre and half the width of each vertex, and the route of each arc.

    An element is a circle of radius ``RADIUS``, drawn out sideways to its width, and an extra vertex is a rectangle of
    the same height. A route is a list of curves, from the border of the arc's tail to that of its head.
    """

    centres: list[complex]
    half_widths: list[float]
    routes: dict[Arc, list[Curve]]


def lay_out(label_widths: Sequence[float], size: int, arcs: Sequence[Arc], targets: Sequence[int]) -> Layout:
    """Lay out a digraph without its loops, with the targets at the bottom. The first ``size`` vertices are elements."""
    layers = Layers(len(label_widths), [(u, v) for u, v in arcs if u != v], targets)
    # A vertex grows with its label, and with the arcs that need room on one side of it.
    sides = (max(len(above), len(below)) for above, below in zip(layers.above, layers.below))
    half = [max(RADIUS, label / 2 + 0.06, _ROOM_FOR_AN_ARC * (most - 1)) for label, most in zip(label_widths, sides)]
    places = _places(layers, half)

    # Each end of an arc gets a point on the border of its vertex, and a slope dx/dy there.
    ends: dict[tuple[Arc, int], tuple[complex, float]] = {}
    for end, upward in ((0, 1), (-1, -1)):
        for v in range(len(half)):
            ways = {
                arc: places[chain[end + upward]] - places[v] for arc, chain in layers.chains.items() if chain[end] == v
            }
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
    return Layout(places[: len(half)], half, routes)


def lay_out_boxes(count: int, half: complex, links: Sequence[Arc]) -> tuple[list[complex], dict[Arc, list[complex]]]:
    """Put the first box of each link below the second. Return the centres, and the corners of a line for each link."""
    layers = Layers(count, links, sorted(set(range(count)) - {low for low, _ in links}))
    places = _places(layers, [half.real - _BOXES_CLOSER] * count)
    centres = [complex(p.real, -2 * k * half.imag - _BOXES_LOWER * p.imag) for p, k in zip(places, layers.level)]
    ends = [(centre + half.imag * 1j, centre - half.imag * 1j) for centre in centres]
    return centres[:count], {link: [p for x in chain for p in ends[x]][1:-1] for link, chain in layers.chains.items()}


def _nearest_apart(wishes: Sequence[float], weights: Sequence[float], gaps: Sequence[float]) -> list[float]:
    """Return the numbers nearest to ``wishes``, by weighted squares, of which each exceeds the last by its gap."""
    offsets = list(accumulate(gaps, initial=0.0))
    # Without the offsets, the numbers need only increase. Neighbours that would not are pooled at their mean.
    pools: list[tuple[float, float, int]] = []
    for wish, weight, offset in zip(wishes, weights, offsets):
        mean, members = wish - offset, 1
        while pools and pools[-1][0] > mean:
            other, other_weight, others = pools.pop()
            mean = (mean * weight + other * other_weight) / (weight + other_weight)
            weight, members = weight + other_weight, members + others
        pools.append((mean, weight, members))
    means = [mean for mean, _, members in pools for _ in range(members)]
    return [mean + offset for mean, offset in zip(means, offsets)]


def _places(layers: Layers, half: Sequence[float]) -> list[complex]:
    """Return a point for each node. Each layer in turn moves towards its neighbours, which straightens the arcs."""
    order, xs = len(half), [0.0] * len(layers.level)
    reach = [*half, *xs[order:]]
    for row in (layers.rows + layers.rows[::-1]) * (_ROUNDS // 2):
        # Long arcs pull hardest, since a bend in one is what misleads the eye.
        pulls = [[(y, 1 + 3 * (min(x, y) >= order)) for y in layers.below[x] + layers.above[x]] for x in row]
        weights = [0.01 + sum(force for _, force in pull) for pull in pulls]
        wishes = [sum(xs[y] * force for y, force in pull) / weight for pull, weight in zip(pulls, weights)]
        gaps = [reach[x] + reach[y] + _GAPS[(x < order) + (y < order)] for x, y in pairwise(row)]
        for x, value in zip(row, _nearest_apart(wishes, weights, gaps)):
            xs[x] = value
    # Two layers lie further apart if arcs run far sideways between them.
    runs = [max((abs(xs[x] - xs[y]) for x in row for y in layers.below[x]), default=0) for row in layers.rows[1:]]
    ys = list(accumulate((min(_MOST_RISE, max(_LEAST_RISE, 0.3 + 0.36 * run)) for run in runs), initial=0.0))
    return [complex(x, ys[k]) for x, k in zip(xs, layers.level)]


def _fan(angles: Sequence[float], half_width: float) -> list[float]:
    """Move increasing angles apart, so that the heads of the arrows at one vertex do not overlap."""
    last = len(angles) - 1
    gap = min(_ANGLE_BETWEEN_ARCS * RADIUS / half_width, 2 * _WIDEST_ANGLE / max(1, last))
    apart = _nearest_apart(angles, [1] * len(angles), [gap] * last)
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
