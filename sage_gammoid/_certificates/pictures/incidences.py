"""Sets of elements: as lines through points in rank 3, or as the rows of a table."""

from cmath import exp, phase, pi
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from math import copysign
from random import Random
from statistics import fmean
from typing import Any

from .canvas import Canvas, box, pill, width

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
