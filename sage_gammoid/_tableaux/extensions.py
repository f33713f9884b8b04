"""Step 13's list: the extensions of a matroid up to the paper's bound, by Sage's ``extensions``."""

from collections import deque
from collections.abc import Iterator
from typing import Any

from sage_gammoid._base.clock import PastLimit, tick
from sage_gammoid._base.limits import LARGEST_TO_EXTEND, MOST_EXTENSIONS, MOST_HYPERPLANES_TO_EXTEND
from sage_gammoid._matroids.from_sage.tables import read, write

from .goals import Goal, Key, decode, encode


class Extensions:
    """
    The proper extensions of the same rank, smallest first and one of each class. A deadline loses none of them.

    Each is made from a table whose first elements are the goal's, and is labelled by that table.
    """

    def __init__(self, goal: Goal) -> None:
        self.seen: dict[Key, None] = {}
        n, r = goal.table.n, goal.table.r
        self._bound = r * r * n + r + n  # a gammoid has a strict extension of its rank on at most this many elements
        self._parents = deque([goal.key] if goal.table.n < self._bound else [])
        self._children: Iterator[Any] | None = None
        self._child: Any = None
        self._current: Goal | None = None

    def advance(self) -> None:
        """Move past the extension that :meth:`peek` returns."""
        self._current = None

    def peek(self) -> Goal | None:
        """Return the extension that the list has come to, or ``None`` at its end."""
        while self._current is None and self._parents:
            tick()
            n = self._parents[0][0]
            if self._children is None:
                if n > LARGEST_TO_EXTEND:
                    raise PastLimit(f"Step 13 extends matroids of at most {LARGEST_TO_EXTEND} elements")
                parent = write(decode(self._parents[0]), range(n))
                if len(list(parent.hyperplanes())) > MOST_HYPERPLANES_TO_EXTEND:
                    raise PastLimit(f"Step 13 extends matroids of at most {MOST_HYPERPLANES_TO_EXTEND} hyperplanes")
                self._children = iter(parent.extensions(n))
            if self._child is None:
                self._child = next(self._children, None)
            if self._child is None:
                self._children = None
                self._parents.popleft()
                continue
            table, labels = read(self._child)
            table = table.minor(0, [labels.index(e) for e in range(n + 1)])
            extension = Goal(table)
            if len(self.seen) >= MOST_EXTENSIONS:
                raise PastLimit(f"Step 13 reached its limit of {MOST_EXTENSIONS:,} extensions of one matroid")
            self._child = None
            if extension.key not in self.seen:
                self.seen[extension.key] = None
                if n + 1 < self._bound:
                    self._parents.append(encode(table))
                self._current = extension
        return self._current
