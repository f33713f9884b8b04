"""A refutation of the rank program by its rows and cases alone, as the search on a small matroid leaves it."""

from msgspec import field

from .base import Record, Tagged


class Row(Record, frozen=True):
    """A multiple of the (Hall) row of the family that these types generate."""

    types: list[int]
    multiplier: int


class Node(Record, frozen=True):
    """
    A node in the tree of cases of an `Outline`.

    A leaf has only ``rows``, which add up to a contradiction. An inner node has the other four fields: the ρ of its
    ``type`` is ``at_most`` the ``bound``, or ``above`` it.
    """

    rows: list[Row] | None = None
    type: int | None = None
    bound: int | None = None
    at_most: "Node | None" = field(default=None, name="at most")
    above: "Node | None" = None

    def __post_init__(self) -> None:
        if any((part is None) == (self.rows is None) for part in (self.type, self.bound, self.at_most, self.above)):
            raise ValueError("a node needs either rows, or a type, a bound and two children")
        if self.rows:  # The search can round a multiplier to 0, and no text should mention such a row.
            self.rows[:] = [row for row in self.rows if row.multiplier]

    def split(self) -> tuple[int, int, "Node", "Node"]:
        """Return the type, the bound and the two children of an inner node."""
        assert self.type is not None and self.bound is not None and self.at_most and self.above
        return self.type, self.bound, self.at_most, self.above


class Outline(Tagged, frozen=True, tag="rank program"):
    """
    The rank program on these ``flats`` has no integer solution. Each type is a list of positions in ``flats``.

    An outline is quick to write and short to store, but it lacks the reasons for its steps. So before it is shown,
    or if the rules of the lemmas cannot confirm it, untrusted code completes it to a `Refutation`.
    """

    flats: list[list[int]]
    ranks: list[int]
    types: list[list[int]]
    tree: Node
