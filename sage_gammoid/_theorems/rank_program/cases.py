"""
Rows, the cases of a tree of branch and bound, and the Farkas certificate that closes a case.

A row ``(c, b)`` says that Σ c[U] ρ(U) ≥ b. A Farkas certificate gives multipliers to some rows, such that their sum
fails at every point of the box. All of this is in integers.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

Row = tuple[dict[int, int], int]
Generators = tuple[int, ...]  # the least types of a family, which name its row
Leaf = dict[Generators, int]  # the multiplier of each row
Path = tuple[tuple[int, int, bool], ...]  # each entry has a type, a bound, and whether ρ is above that or at most that
Leaves = dict[Path, Leaf]
Box = Mapping[int, tuple[int, int]]  # the least and the greatest value of ρ on each type

Tree = TypeVar("Tree")


def least_types(types: Iterable[int]) -> Generators:
    """Name the row of these types. One that contains another adds nothing to the union, and is left out."""
    distinct = sorted(set(types))
    return tuple(U for k, U in enumerate(distinct) if all(W & ~U for W in distinct[:k]))


def narrowed(box: Box, path: Path) -> Box:
    """Return the ranges that the case changes."""
    ranges: dict[int, tuple[int, int]] = {}
    for U, bound, above in path:
        low, high = ranges.get(U) or box[U]
        ranges[U] = (max(low, bound + 1), high) if above else (low, min(high, bound))
    return ranges


def total(leaf: Leaf, row: Callable[[Generators], Row]) -> Row:
    """Add up the multiples of the rows, and leave out the terms that cancel."""
    terms: dict[int, int] = {}
    at_least = 0
    for generators, multiplier in leaf.items():
        coefficients, bound = row(generators)
        at_least += multiplier * bound
        for U, c in coefficients.items():
            terms[U] = terms.get(U, 0) + multiplier * c
    return {U: c for U, c in terms.items() if c}, at_least


def fails(row: Row, box: Box, ranges: Box) -> bool:
    """
    Tell whether the row fails at every point of the box, once the ``ranges`` have replaced some of its own.

    EXAMPLES::

        >>> fails(({1: 2, 3: -1}, 4), {1: (0, 2), 3: (0, 1)}, {})
        False
        >>> fails(({1: 2, 3: -1}, 4), {1: (0, 2), 3: (0, 1)}, {3: (1, 1)})
        True
    """
    terms, at_least = row
    return sum([c * (ranges.get(U) or box[U])[c > 0] for U, c in terms.items()]) < at_least


def tree_of(leaves: Leaves, close: Callable[[Leaf], Tree], split: Callable[[int, int, Tree, Tree], Tree]) -> Tree:
    """Build the tree. A split is made from its type, its bound, and its branches "at most" and "above"."""
    splits = {path[:depth]: path[depth][:2] for path in leaves for depth in range(len(path))}

    def below(path: Path) -> Tree:
        if path in leaves:
            return close(leaves[path])
        U, bound = splits[path]
        return split(U, bound, below((*path, (U, bound, False))), below((*path, (U, bound, True))))

    return below(())
