"""A digraph in layers, with the targets at the bottom."""

from collections.abc import Sequence
from itertools import cycle, pairwise
from typing import Any

from .canvas import Canvas, box, pill, width
from .layout import BORDER, RADIUS, Curve, lay_out

_MOST_VERTICES, _MOST_ARCS, _MOST_ARCS_IN_GREY = 120, 600, 20
_LONGEST_NAME = 24
# All are dark enough to print in grey.
_COLOURS = ["#0059b3", "#cc4d00", "#00804d", "#a6268c", "#262626", "#998000", "#0099b3", "#cc0d33"]


def points_on(route: Sequence[Curve], steps: int = 24) -> list[complex]:
    """Return points along a route, from its start to its end."""
    shares = [(1 - k / steps, k / steps) for k in range(steps + 1)]
    return [s**3 * a + 3 * s * t * (s * b + t * c) + t**3 * d for a, b, c, d in route for s, t in shares]


def plot_digraph(names: Sequence[str], size: int, arcs: Sequence, targets: Sequence[int], paths: Sequence) -> Any:
    """Draw a digraph whose first ``size`` vertices are elements, with these paths in bold."""
    if len(names) > _MOST_VERTICES or len(arcs) > _MOST_ARCS:
        limit = f"{_MOST_VERTICES} vertices and {_MOST_ARCS} arcs"
        raise ValueError(f"a picture holds at most {limit}, not {len(names)} and {len(arcs)}")
    names = [name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…" for name in names]
    centres, half_widths, routes = lay_out([width(name) for name in names], size, arcs, targets)
    bold, on_path = {arc for path in paths for arc in pairwise(path)}, set().union(*paths)
    in_colour = len(arcs) > _MOST_ARCS_IN_GREY and not paths
    # The colours go round in the order of reading, so that vertices which lie close together differ.
    tails = sorted({u for u, _ in routes}, key=lambda u: (-centres[u].imag, centres[u].real))
    colour = dict(zip(tails, cycle(_COLOURS if in_colour else ["#a6a6a6" if paths else "#333333"])))

    canvas = Canvas()
    for arc, route in routes.items():
        canvas.arrow(points_on(route), *(("black", 2.8, 3) if arc in bold else (colour[arc[0]], 1.1, 2)))
    for v, (name, centre, half) in enumerate(zip(names, centres, half_widths)):
        outline, fill = (pill, "white") if v < size else (box, "lightgrey")
        thickness = 2.4 if v in on_path else 1
        if v in targets:
            canvas.shape(outline(centre, complex(half + BORDER, RADIUS + BORDER)), "white", thickness)
        canvas.shape(outline(centre, complex(half, RADIUS)), fill, 1 if v in targets else thickness, z=6)
        canvas.text(name, centre)
    key = ";  bold: routing" if paths else "\nthe arcs from one vertex share a colour" if in_colour else ""
    return canvas.finish("round: element;  square: extra vertex;  double border: target" + key)
