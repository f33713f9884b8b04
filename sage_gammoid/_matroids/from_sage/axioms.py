"""Sage accepts objects that are not matroids. Find them, and say which axiom fails."""

from collections.abc import Callable, Hashable, Iterable

from sage_gammoid._base.clock import tick
from sage_gammoid._base.transcription.forms import Labels as Labels
from sage_gammoid._base.transcription.forms import no_matroid as no_matroid
from sage_gammoid._base.transcription.forms import show as show
from sage_gammoid._matroids.bits import least, mask_of, members
from sage_gammoid._matroids.table import Table


def exchange_error(labels: Labels, first: int, second: int, e: int) -> ValueError:
    return no_matroid(
        f"the basis exchange axiom fails: {show(labels, first)} and {show(labels, second)} are bases, but no element "
        f"of the second can replace {labels[e]!r} in the first"
    )


def rank_error(labels: Labels, rank: Callable[[int], int], failure: tuple[int, ...]) -> ValueError:
    """Word a result of `Table.broken_axiom`."""
    X, *added = failure
    sets = [X, *(X | 1 << e for e in added)] + [X | mask_of(added)] * (len(added) == 2)
    axiom = ["the empty set must have rank 0", "one element must raise the rank by 0 or 1", "submodularity fails"]
    return no_matroid(f"{axiom[len(added)]}: " + ", ".join(f"r({show(labels, Y)}) = {rank(Y)}" for Y in sets))


def validated(table: Table, labels: Labels) -> Table:
    """Return the table if it is that of a matroid."""
    if (failure := table.broken_axiom()) is not None:
        raise rank_error(labels, table.rank, failure)
    return table


def masks(labels: Labels, sets: Iterable[Iterable[Hashable]], noun: str) -> list[int]:
    """Turn sets of labels into masks. ``noun`` names such a set in the error for an unknown label."""
    position = {e: i for i, e in enumerate(labels)}
    found = []
    try:
        for elements in sets:
            tick()
            found.append(mask_of([position[e] for e in elements]))
        return found
    except KeyError as error:
        raise no_matroid(f"a {noun} has the element {error}, which is not in the ground set") from None


class Family:
    """A list of sets that tells quickly which of them lie inside a given set, or around it."""

    def __init__(self, sets: list[int], n: int) -> None:
        self._sets = sets
        self._all = (1 << len(sets)) - 1
        self._full = (1 << n) - 1
        having = [bytearray(len(sets) // 8 + 1) for _ in range(n)]
        for i, mask in enumerate(sets):
            tick()
            for e in members(mask):
                having[e][i >> 3] |= 1 << (i & 7)
        self.having = [int.from_bytes(bits, "little") for bits in having]

    def inside(self, mask: int) -> int | None:
        """Return the first set inside this one, or ``None``."""
        tick()
        outside = 0
        for e in members(self._full & ~mask):
            outside |= self.having[e]
        return None if outside == self._all else self._sets[least(self._all & ~outside)]

    def around(self, mask: int) -> int:
        """Return the positions of the sets that contain this one, as a mask."""
        tick()
        found = self._all
        for e in members(mask):
            found &= self.having[e]
        return found
