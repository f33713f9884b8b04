"""
The pictures that ``plot()`` gives, drawn from plain data as Sage graphics.

One unit is one inch, so that the size of text is known when things are placed.
"""

from cmath import exp, phase, pi
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, cycle, pairwise
from math import copysign
from random import Random
from statistics import fmean
from typing import Any

from sage_gammoid._base import load

from .layout import BORDER, Arc, Curve, extent, lay_out, lay_out_boxes

try:
    load("numpy")  # Sage's arrows would import it, unguarded against Ctrl-C.
    from sage.plot.all import Graphics, arrow2d, line2d, polygon2d, text
except ImportError as error:
    raise ImportError("pictures need Sage's plotting: pip install passagemath-plot") from error


def width(words: str, size: int = 11) -> float:
    """Return an upper estimate of the width of text."""
    return sum(1.0 if c in "MWmw@%" or not c.isascii() else 0.64 for c in words) * size / 72


class Canvas:
    """A picture in the making. Its points are complex numbers, and its colours are names or as in ``'#ff8000'``."""

    def __init__(self) -> None:
        self._graphics = Graphics()
        self._corners: list[complex] = []

    def _pairs(self, points: Sequence[complex]) -> list[tuple[float, float]]:
        """Make room for some points, and return them as Sage takes them."""
        self._corners += points
        return [(p.real, p.imag) for p in points]

    def line(self, points: Sequence[complex], colour: str, thickness: float, style: str = "solid") -> None:
        self._graphics += line2d(self._pairs(points), rgbcolor=colour, thickness=thickness, linestyle=style, zorder=1)

    def shape(self, points: Sequence[complex], fill: str = "white", thickness: float = 1, z: int = 5) -> None:
        self._graphics += polygon2d(
            self._pairs(points), rgbcolor=fill, edgecolor="black", thickness=thickness, zorder=z
        )

    def arrow(self, route: Sequence[Curve], colour: str, thickness: float, z: int) -> None:
        path = [self._pairs(route[0]), *(self._pairs(curve[1:]) for curve in route[1:])]
        self._graphics += arrow2d(path=path, rgbcolor=colour, width=thickness, arrowsize=2.6, zorder=z)

    def text(self, words: str, at: complex, size: int = 11, align: str = "center", upward: bool = False) -> None:
        long = max(width(part, size) for part in words.split("\n"))
        start = {"center": -long / 2, "left": 0, "right": -long}[align]
        self._corners += [at - 0.1, at + 0.1 + long * 1j] if upward else [at + start - 0.1j, at + start + long + 0.1j]
        words = words.replace("$", r"\$")  # An unescaped dollar sign would start matplotlib's formula mode.
        style = {"rgbcolor": "black", "fontsize": size, "zorder": 9, "horizontal_alignment": align}
        turned = {"rotation": 90, "vertical_alignment": "bottom"} if upward else {}
        self._graphics += text(words, (at.real, at.imag), **style, **turned)

    def finish(self, caption: str) -> Any:
        """Put a caption below all else, and return Sage ``Graphics``."""
        low, high = extent(self._corners)
        self.text(caption, complex((low + high).real / 2, low.imag - 0.3 - 0.08 * caption.count("\n")), 9)
        low, high = extent(self._corners)
        self._graphics.set_axes_range(low.real, high.real, low.imag, high.imag)
        self._graphics.set_aspect_ratio(1)
        size = 1.04 * (high - low) + 0.35 + 0.35j  # Sage pads the axes by 2%, and matplotlib keeps a margin.
        self._graphics._set_extra_kwds({"axes": False, "figsize": [size.real, size.imag]})
        return self._graphics


def box(centre: complex, half: complex) -> list[complex]:
    """Return the rectangle whose upper right corner lies at ``centre + half``."""
    return [centre - half, centre + half.conjugate(), centre + half, centre - half.conjugate()]


def pill(centre: complex, half: complex) -> list[complex]:
    """Return the circle that is as high as that rectangle, drawn out sideways to its width."""
    circle = [exp(1j * (k + 0.5) * pi / 20) for k in range(40)]
    return [centre + half.imag * p + copysign(half.real - half.imag, p.real) for p in circle]


# A digraph in layers, with the targets at the bottom

_MOST_VERTICES, _MOST_ARCS, _MOST_ARCS_IN_GREY = 120, 600, 20
_LONGEST_NAME = 24
# All are dark enough to print in grey.
_COLOURS = ["#0059b3", "#cc4d00", "#00804d", "#a6268c", "#262626", "#998000", "#0099b3", "#cc0d33"]


def plot_digraph(names: Sequence[str], size: int, arcs: Sequence, targets: Sequence[int], paths: Sequence) -> Any:
    """Draw a digraph whose first ``size`` vertices are elements, with these paths in bold."""
    if len(names) > _MOST_VERTICES or len(arcs) > _MOST_ARCS:
        limit = f"{_MOST_VERTICES} vertices and {_MOST_ARCS} arcs"
        raise ValueError(f"a picture holds at most {limit}, not {len(names)} and {len(arcs)}")
    names = [name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…" for name in names]
    boxes, routes = lay_out([width(name) for name in names], size, arcs, targets)
    bold, on_path = {arc for path in paths for arc in pairwise(path)}, set().union(*paths)
    in_colour = len(arcs) > _MOST_ARCS_IN_GREY and not paths
    # The colours go round in the order of reading, so that vertices which lie close together differ.
    tails = sorted({u for u, _ in routes}, key=lambda u: (-boxes[u][0].imag, boxes[u][0].real))
    colour = dict(zip(tails, cycle(_COLOURS if in_colour else ["#a6a6a6" if paths else "#333333"])))

    canvas = Canvas()
    for arc, route in routes.items():
        canvas.arrow(route, *(("black", 2.8, 3) if arc in bold else (colour[arc[0]], 1.1, 2)))
    for v, (centre, half) in enumerate(boxes):
        outline, fill = (pill, "white") if v < size else (box, "lightgrey")
        thickness = 2.4 if v in on_path else 1
        if v in targets:
            canvas.shape(outline(centre, half + BORDER * (1 + 1j)), "white", thickness)
        canvas.shape(outline(centre, half), fill, 1 if v in targets else thickness, z=6)
        canvas.text(names[v], centre)
    key = ";  bold: routing" if paths else "\nthe arcs from one vertex share a colour" if in_colour else ""
    return canvas.finish("round: element;  square: extra vertex;  double border: target" + key)


# Sets of elements: as lines through points in rank 3, or as the rows of a table

MOST_POINTS = 9
_MOST_CELLS = 6000


def _along(points: Sequence[complex], line: Sequence[int]) -> tuple[list[complex], complex]:
    """Return all the points in a frame whose real axis best fits those of a line, and the direction of that axis."""
    centre = sum(points[e] for e in line) / len(line)
    direction = exp(0.5j * phase(sum((points[e] - centre) ** 2 for e in line)))
    return [(p - centre) / direction for p in points], direction


def _straighten(points: list[complex], lines: Sequence[list[int]]) -> tuple[float, list[complex]]:
    """Pull points onto their lines, and push them apart and off other lines. Return how good it looks, and them."""
    for push in [0.3] * 110 + [0] * 40:
        points = [p + push * sum((p - q) * max(0, 0.9 / abs(p - q) - 1) for q in points if q != p) for p in points]
        clearance, crookedness = min(abs(p - q) for p, q in combinations(points, 2)), 0.0
        for line in lines:
            framed, direction = _along(points, line)
            for e, offset in enumerate(p.imag for p in framed):
                if e in line:
                    crookedness = max(crookedness, abs(offset))
                    points[e] -= offset * direction * 1j
                else:
                    clearance = min(clearance, 1.5 * abs(offset))
                    points[e] += push * copysign(max(0, 0.4 - abs(offset)), offset) * direction * 1j
        # Stretch the picture so that it spreads equally far in all directions.
        framed, direction = _along(points, range(len(points)))
        x, y = (fmean(p.real**2 for p in framed) ** 0.5, fmean(p.imag**2 for p in framed) ** 0.5 + 1e-9)
        points = [complex(p.real / x, p.imag / y) * direction for p in framed]
    return clearance - crookedness, points


def plot_plane(names: Sequence[str], lines: Sequence[list[int]], caption: str) -> Any:
    """Sage's own picture draws all lines alike and lets points and labels collide, so this places them itself."""
    random, canvas, half = Random(0), Canvas(), [max(0.17, width(name) / 2 + 0.06) for name in names]
    starts = ([complex(random.gauss(), random.gauss()) for _ in names] for _ in range(20))
    points = max((_straighten(start, lines) for start in starts), key=lambda pair: pair[0])[1]
    scale = max(1, (2 * max(half) + 0.3) / max(0.2, min(abs(p - q) for p, q in combinations(points, 2))))
    for i, line in enumerate(lines):
        framed = _along(points, line)[0]
        corners = [scale * points[e] for _, e in sorted((framed[e].real, e) for e in line)]
        # Lines that no plane allows must bend, and then their styles tell them apart.
        canvas.line(corners, ["black", "dimgrey"][i // 3 % 2], 2.2, ["solid", "dashed", "dashdot"][i % 3])
    for name, point, reach in zip(names, points, half):
        canvas.shape(pill(scale * point, reach + 0.17j))
        canvas.text(name, scale * point)
    return canvas.finish(caption)


def plot_incidences(names: Mapping[int, str], rows: Mapping[str, Iterable[int]], caption: str, arches: Iterable) -> Any:
    """Draw a table with a column for each element that has a name, and a row for each set. ``arches`` join pairs."""
    if len(names) * len(rows) > _MOST_CELLS:
        raise ValueError(f"a picture holds at most {_MOST_CELLS:,} cells, not {len(rows)} × {len(names)}")
    canvas, cell = Canvas(), 0.34
    x, widest = {e: j * cell for j, e in enumerate(names)}, max(map(width, names.values()), default=0)
    upward = widest >= cell - 0.04
    for e, name in names.items():
        canvas.text(name, complex(x[e], 0.7 * cell if upward else cell), upward=upward)
    for e, f in arches:
        centre = complex((x[e] + x[f]) / 2, 0.8 * cell + widest if upward else 1.45 * cell)
        canvas.line([centre + abs(x[e] - x[f]) / 2 * exp(1j * pi * k / 40) for k in range(41)], "#333333", 1)
    for i, (title, members) in enumerate(rows.items()):
        canvas.text(title, complex(-0.8 * cell, -i * cell), align="right")
        for e in names:
            fill = "#4d4d4d" if e in members else "white"
            canvas.shape(box(complex(x[e], -i * cell), cell * (0.5 + 0.5j)), fill, 0.6)
    return canvas.finish(caption)


# Boxes of text with lines between them: the terms of a refutation, flats with their α, or a tableau

MOST_BOXES, _IN_A_ROW = 80, 4

_SIZE, _LINE = 9, 0.17  # of the text, and the height of one of its lines
_BLUE, _ORANGE = "#d1e6ff", "#ffe0c2"

Card = tuple[str, str, str, Sequence[str]]  # a title, a note beside it, the colour behind them, and more lines


def _plot_cards(cards: Sequence[Card], links: Mapping[Arc, str], caption: str, unseen: Iterable[Arc] = ()) -> Any:
    """Each link puts one box below another. Unless it is ``unseen`` it is drawn, with its word if there is room."""
    texts = [text for title, note, _, lines in cards for text in (f"{title}   {note}", *lines)]
    most_lines = max((len(lines) for *_, lines in cards), default=0)
    half = complex(max((width(text, _SIZE) for text in texts), default=0) + 0.1, _LINE * (1.5 + most_lines)) / 2
    centres, routes = lay_out_boxes(len(cards), half, sorted({*links, *unseen}))
    canvas, taken = Canvas(), list[complex]()
    for link, word in links.items():
        canvas.line(routes[link], "dimgrey", 0.8, "dashed" if word == "dual" else "solid")
        spot = sum(routes[link][:2]) / 2
        if word and all(abs(spot - other) > 0.55 for other in taken):
            taken.append(spot)
            canvas.shape(box(spot, width(word, 8) / 2 + 0.08j), thickness=0)
            canvas.text(word, spot, 8)
    for (title, note, colour, lines), centre in zip(cards, centres):
        band = centre + 1j * (half.imag - 0.6 * _LINE)
        canvas.shape(box(centre, half))
        canvas.shape(box(band, complex(half.real, 0.6 * _LINE)), colour, z=6)
        canvas.text(title, band - half.real + 0.04, _SIZE, "left")
        canvas.text(note, band + half.real - 0.04, _SIZE, "right")
        for k, words in enumerate(lines):
            canvas.text(words, band - 1j * _LINE * (k + 1.25 + (most_lines - len(lines)) / 2), _SIZE)
    return canvas.finish(caption)


def plot_lattice(sets: Sequence[tuple[str, int, Sequence[str], int]], caption: str) -> Any:
    """Draw the Hasse diagram of some sets, each given by a title, a value, more lines of text, and its bit mask."""
    masks = [mask for *_, mask in sets]
    above = [{j for j, Y in enumerate(masks) if j != i and not X & ~Y} for i, X in enumerate(masks)]
    covers = {(i, j): "" for i, larger in enumerate(above) for j in larger.difference(*(above[k] for k in larger))}
    cards = [(title, f"{c:+}".replace("-", "−"), _BLUE if c > 0 else _ORANGE, lines) for title, c, lines, _ in sets]
    return _plot_cards(cards, covers, caption)


def plot_tableau(nodes: Sequence[tuple[int, str, list[str]]], edges: Sequence[tuple], caption: str) -> Any:
    """Draw matroids, each given by its size, its family and some lines of text, with the largest on top."""
    order = sorted(range(len(nodes)), key=lambda i: -nodes[i][0])
    links = {(j, i) if order.index(i) < order.index(j) else (i, j): word for i, j, word in edges}
    colours = {"gammoids": _BLUE, "excluded": _ORANGE}
    cards = [(lines[0], "", colours.get(family, "white"), lines[1:]) for _, family, lines in nodes]
    # Links that are not drawn hang each box below an earlier one, which keeps the rows short.
    return _plot_cards(cards, links, caption, zip(order[_IN_A_ROW:], order))
