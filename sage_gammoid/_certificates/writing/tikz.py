"""Digraphs in TikZ, laid out as ``plot()`` lays them out. The unit is one inch."""

from collections.abc import Iterator

from sage_gammoid._certificates.pictures.layout import BORDER, RADIUS, extent, lay_out

from .document import Figure, LabelledDigraph
from .symbols import latex_formula, latex_line, width_in_em

_MOST_VERTICES, _MOST_ARCS = 60, 250
_ALONE, _AMONG_OTHERS = (0.8, 6.4, 7.0), (0.55, 3.0, 3.0)  # the greatest scale, width and height
_INCHES_IN_AN_EM = 0.15


def _point(point: complex) -> str:
    return f"({point.real:.2f},{point.imag:.2f})"


def _picture(drawn: LabelledDigraph, alone: bool) -> Iterator[str]:
    (digraph, names, size, caption), (scale, width, height) = drawn, _ALONE if alone else _AMONG_OTHERS
    widths = [_INCHES_IN_AN_EM * width_in_em(f"${name}$") for name in names]
    centres, half_widths, routes = lay_out(widths, size, digraph.arcs, digraph.targets)
    halves = [complex(half, RADIUS) for half in half_widths]
    corners = [centre + sign * (half + BORDER * (1 + 1j)) for centre, half in zip(centres, halves) for sign in (1, -1)]
    low, high = extent([*corners, *(point for route in routes.values() for curve in route for point in curve)])
    scale = min(scale, width / (high - low).real, height / (high - low).imag)

    # The picture shrinks further if the line is narrower than our own.
    yield r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"
    yield rf"\begin{{tikzpicture}}[x={scale:.3f}in, y={scale:.3f}in, >=latex]"
    for route in routes.values():
        curves = "".join(" .. controls {1} and {2} .. {3}".format(*map(_point, curve)) for curve in route)
        yield rf"\draw[->] {_point(route[0][0])}{curves};"
    for v, (name, centre, half) in enumerate(zip(names, centres, halves)):
        for reach in (half + BORDER * (1 + 1j), half) if v in digraph.targets else (half,):
            # A corner's radius stays a little below half the height, which rounding must not make too small for it.
            style = f"rounded corners={0.96 * scale * reach.imag:.3f}in" if v < size else "sharp corners"
            fill = "white" if v < size or reach != half else "black!15"
            yield rf"\draw[{style}, fill={fill}] {_point(centre - reach)} rectangle {_point(centre + reach)};"
        yield rf"\node[inner sep=0, scale={min(1, 1.2 * scale):.3f}] at {_point(centre)} {{${latex_formula(name)}$}};"
    if caption:
        yield rf"\node[below] at (current bounding box.south) {{{latex_line(caption)}}};"
    yield r"\end{tikzpicture}}" + ("" if alone else r"\hspace{2em}%")


def figure(block: Figure) -> Iterator[str]:
    """Yield the lines of a figure. A digraph that is too large to follow by eye is left out."""
    small = [D for D in block.digraphs if 0 < len(D.names) <= _MOST_VERTICES and len(D.digraph.arcs) <= _MOST_ARCS]
    if any(D.names and D not in small for D in block.digraphs):
        yield f"% A digraph with more than {_MOST_VERTICES} vertices or {_MOST_ARCS} arcs is not drawn.\n"
    if small:
        yield r"\begin{center}\setlength{\lineskip}{1em}"
        yield from (line for drawn in small for line in _picture(drawn, alone=len(block.digraphs) == 1))
        yield r"\par\nobreak{\small Elements are round, extra vertices are square, and targets have a double border.}"
        yield r"\end{center}"
