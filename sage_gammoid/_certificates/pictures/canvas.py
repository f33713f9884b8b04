"""Sage graphics on which one unit is one inch, so that the size of text is known when things are placed."""

from cmath import exp, pi
from collections.abc import Sequence
from math import copysign
from typing import Any

from .layout import extent

try:
    from sage.plot import graphics, line, polygon, text
except ImportError as error:
    raise ImportError("pictures need Sage's plotting: pip install passagemath-plot") from error


def width(words: str, size: int = 11) -> float:
    """Return an upper estimate of the width of text."""
    return sum(1.0 if c in "MWmw@%" or not c.isascii() else 0.64 for c in words) * size / 72


class Canvas:
    """A picture in the making. Its points are complex numbers, and its colours are names or as in ``'#ff8000'``."""

    def __init__(self) -> None:
        self._graphics = graphics.Graphics()
        self._corners: list[complex] = []

    def line(self, points: Sequence[complex], colour: str, thickness: float, style: str = "solid", z: int = 1) -> None:
        self._corners += points
        pairs = [(p.real, p.imag) for p in points]
        self._graphics += line.line(pairs, rgbcolor=colour, thickness=thickness, linestyle=style, zorder=z)

    def shape(self, points: Sequence[complex], fill: str = "white", thickness: float = 1, z: int = 5) -> None:
        self._graphics += polygon.polygon([(p.real, p.imag) for p in points], rgbcolor=fill, thickness=0, zorder=z)
        if thickness:
            self.line([*points, points[0]], "black", thickness, z=z)

    def arrow(self, points: Sequence[complex], colour: str, thickness: float, z: int) -> None:
        tip, length = points[-1], 0.1 + 0.02 * thickness
        shaft = [p for p in points if abs(p - tip) > length]
        back = (shaft[-1] - tip) * length / abs(shaft[-1] - tip)
        self.line([*shaft, tip + back], colour, thickness, z=z)
        self.shape([tip, tip + back * (1 + 1j / 3), tip + back * (1 - 1j / 3)], colour, 0, z)

    def text(self, words: str, at: complex, size: int = 11, align: str = "center", upward: bool = False) -> None:
        long = max(width(part, size) for part in words.split("\n"))
        start = {"center": -long / 2, "left": 0, "right": -long}[align]
        self._corners += [at - 0.1, at + 0.1 + long * 1j] if upward else [at + start - 0.1j, at + start + long + 0.1j]
        words = words.replace("$", r"\$")  # An unescaped dollar sign would start matplotlib's formula mode.
        style = {"rgbcolor": "black", "fontsize": size, "zorder": 9, "horizontal_alignment": align}
        turned = {"rotation": 90, "vertical_alignment": "bottom"} if upward else {}
        self._graphics += text.text(words, (at.real, at.imag), **style, **turned)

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
