"""
Step 13's list: the extensions of a matroid up to the paper's bound, by Sage's ``extensions``.

EXAMPLES::

    >>> [extension.table.n for extension in extensions(Goal(read(matroids.Uniform(1, 1))[0])) if extension]
    [2, 2, 3, 3, 3]
"""

from collections.abc import Iterator

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.limits import LARGEST_TO_EXTEND, MOST_EXTENSIONS, MOST_HYPERPLANES_TO_EXTEND
from sage_gammoid._matroids.from_sage.tables import read, write

from .goals import Goal, Key, decode, encode


def extensions(goal: Goal) -> Iterator[Goal | None]:
    """
    Yield the proper extensions of the same rank, smallest first and one of each class.

    Each is made from a table whose first elements are the goal's. For a class that has come before, yield ``None``, so
    that the caller never waits long for its next look at the clock.
    """
    bound = goal.table.r**2 * goal.table.n + goal.table.r + goal.table.n  # elements of some strict extension
    seen: set[Key] = set()
    for key in (parents := [goal.key]):
        if (n := key[0]) == bound:
            return
        if n > LARGEST_TO_EXTEND:
            raise PastLimit(f"Step 13 extends matroids of at most {LARGEST_TO_EXTEND} elements")
        parent = write(decode(key), range(n))
        if len(list(parent.hyperplanes())) > MOST_HYPERPLANES_TO_EXTEND:
            raise PastLimit(f"Step 13 extends matroids of at most {MOST_HYPERPLANES_TO_EXTEND} hyperplanes")
        for table, labels in map(read, parent.extensions(n)):
            if len(seen) >= MOST_EXTENSIONS:
                raise PastLimit(f"Step 13 reached its limit of {MOST_EXTENSIONS:,} extensions of one matroid")
            extension = Goal(table := table.minor(0, [labels.index(e) for e in range(n + 1)]))
            if is_new := extension.key not in seen:
                seen.add(extension.key)
                parents.append(encode(table))
            yield extension if is_new else None
