"""A tableau as a graph: a box for each matroid, and a line for each equivalence."""

from collections.abc import Sequence
from typing import Any

from .diagrams import BLUE, ORANGE, plot_cards

_IN_A_ROW = 4
_COLOURS = {"gammoids": BLUE, "excluded": ORANGE}


def plot_tableau(nodes: Sequence[tuple[int, str, list[str]]], edges: Sequence[tuple], caption: str) -> Any:
    """Draw matroids, each given by its size, its family and some lines of text, with the largest on top."""
    order = sorted(range(len(nodes)), key=lambda i: -nodes[i][0])
    links = {(j, i) if order.index(i) < order.index(j) else (i, j): word for i, j, word in edges}
    cards = [(lines[0], "", _COLOURS.get(family, "white"), lines[1:]) for _, family, lines in nodes]
    # Links that are not drawn hang each box below an earlier one, which keeps the rows short.
    return plot_cards(cards, links, caption, zip(order[_IN_A_ROW:], order))
