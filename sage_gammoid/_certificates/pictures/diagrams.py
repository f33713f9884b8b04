"""Boxes of text with lines between them, such as the terms of a refutation, or flats with their α."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .canvas import Canvas, box, width
from .layers import Arc
from .layout import lay_out_boxes

MOST_BOXES = 80

_SIZE, _LINE = 9, 0.17  # of the text, and the height of one of its lines
BLUE, ORANGE = "#d1e6ff", "#ffe0c2"

Card = tuple[str, str, str, Sequence[str]]  # a title, a note beside it, the colour behind them, and more lines


def plot_cards(cards: Sequence[Card], links: Mapping[Arc, str], caption: str, unseen: Iterable[Arc] = ()) -> Any:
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
        for k, text in enumerate(lines):
            canvas.text(text, band - 1j * _LINE * (k + 1.25 + (most_lines - len(lines)) / 2), _SIZE)
    return canvas.finish(caption)


def plot_lattice(sets: Sequence[tuple[str, int, Sequence[str], int]], caption: str) -> Any:
    """Draw the Hasse diagram of some sets, each given by a title, a value, more lines of text, and its bit mask."""
    masks = [mask for *_, mask in sets]
    above = [{j for j, Y in enumerate(masks) if j != i and not X & ~Y} for i, X in enumerate(masks)]
    covers = {(i, j): "" for i, larger in enumerate(above) for j in larger.difference(*(above[k] for k in larger))}
    cards = [(title, f"{c:+}".replace("-", "−"), BLUE if c > 0 else ORANGE, lines) for title, c, lines, _ in sets]
    return plot_cards(cards, covers, caption)
