"""The lists as users see them: sequences of Sage matroids, each of which is read when it is asked for."""

import operator
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sage_gammoid._base import Matroid, is_shown, isolated, open_bar, require_matroid
from sage_gammoid._base.public import require_flag
from sage_gammoid._matroids import catalog_files as files
from sage_gammoid._matroids.catalog_files import CatalogEntry
from sage_gammoid._matroids.from_sage import tables
from sage_gammoid._tableaux.census.coordinator import shape

from ._properties import IN_THE_DUAL

_LONG_PASS = 2  # seconds, after which a progress bar appears


class CatalogList(Sequence):
    """
    A list of the catalog, or a part of one. It has a length, indices and slices.

    It is a list of isomorphism classes, so ``in``, ``index`` and ``count`` go by isomorphism. They take milliseconds.

    EXAMPLES::

        >>> from sage_gammoid import catalog
        >>> L = catalog.gammoids(6, 3)
        >>> matroids.Whirl(3) in L, matroids.Wheel(3) in L
        (True, False)
        >>> L[L.index(matroids.Whirl(3))].is_isomorphic(matroids.Whirl(3))
        True
    """

    __module__ = "sage_gammoid.catalog"

    def __init__(self, column: str, n: int, ranks: Iterable[int], positions: Sequence[int] | None = None) -> None:
        """Take these ``positions`` in the lists of one size, which follow each other by rank."""
        self._column, self._n = column, n
        self._lengths = {r: files.length(column, n, min(r, n - r)) for r in ranks}
        self._positions = range(sum(self._lengths.values())) if positions is None else positions

    def __len__(self) -> int:
        return len(self._positions)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return CatalogList(self._column, self._n, self._lengths, self._positions[index])
        return self.entry(index).matroid()

    def __iter__(self) -> Iterator[Any]:
        matroids = map(self.__getitem__, range(len(self)))
        if not is_shown():
            yield from matroids
            return
        with open_bar(self._column.replace("_", " "), len(self), "matroids", delay=_LONG_PASS) as bar:
            for M in matroids:
                yield M
                bar.update()

    def entry(self, index: int) -> CatalogEntry:
        """Return the `CatalogEntry` of ``self[index]``. That has the matroid's own index, which is the one to cite."""
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"the index {index} is out of range, as the list has {len(self):,} matroids")
        position, r = self._positions[index], min(self._lengths)
        while position >= self._lengths[r]:
            position, r = position - self._lengths[r], r + 1
        return CatalogEntry(self._n, r, position, self._column == "gammoids")

    def _position(self, M: object) -> int | None:
        """Return the position of ``M`` in the whole of which this list is a part."""
        if not isinstance(M, Matroid) or len(M) != self._n:
            return None
        entry = files.look_up(isolated(tables.read, M)[0])
        if entry is None or entry.rank not in self._lengths or entry.is_gammoid != (self._column == "gammoids"):
            return None
        return entry.index + sum(length for r, length in self._lengths.items() if r < entry.rank)

    def __contains__(self, M: object) -> bool:
        return (position := self._position(M)) is not None and position in self._positions

    def count(self, M: Any) -> int:
        """Return 1 if a matroid of this list is isomorphic to ``M``, and otherwise 0."""
        return int(M in self)

    def index(self, M: Any, start: int = 0, stop: int = sys.maxsize) -> int:
        """Return the index in this list of the matroid that is isomorphic to ``M``, or raise ``ValueError``."""
        if (position := self._position(M)) is None or position not in self._positions[start:stop]:
            raise ValueError(f"no matroid of this list is isomorphic to {M!r}")
        return self._positions.index(position)

    def where(self, **properties: bool) -> "CatalogList":
        """
        Return the list of those matroids that have or lack each of the given properties.

        The properties are ``simple``, ``connected``, ``three_connected``, ``paving``, ``sparse_paving``, ``self_dual``
        (isomorphic to the dual), ``strict``, ``transversal`` and ``strongly_base_orderable``.

        EXAMPLES::

            >>> from sage_gammoid import catalog
            >>> S = catalog.gammoids(8, 4).where(three_connected=True, strict=False, transversal=False)
            >>> S
            48 of the 545 gammoids of rank 4 on 8 elements
            >>> S.entry(0)
            catalog.gammoids(8, 4)[16]
        """
        n, positions = self._n, self._positions
        for name, wanted in properties.items():
            if name not in IN_THE_DUAL:
                raise TypeError(f"the catalog has no property {name!r}; it has {', '.join(IN_THE_DUAL)}")
            require_flag(name, wanted)
            values = b"".join(
                files.indexed(self._column, n, min(r, n - r), name if 2 * r <= n else IN_THE_DUAL[name])
                for r in self._lengths
            )
            positions = [position for position in positions if values[position] == wanted]
        return CatalogList(self._column, n, self._lengths, positions)

    def __repr__(self) -> str:
        rank = f" of rank {min(self._lengths)}" if len(self._lengths) == 1 else ""
        whole = sum(self._lengths.values())
        share = "The" if len(self) == whole else f"{len(self):,} of the"
        return f"{share} {whole:,} {self._column.replace('_', ' ')}{rank} on {self._n} elements"


def _require_listed(size: int, ranks: Iterable[int]) -> None:
    most = files.most_rank(size)
    if missing := [rank for rank in ranks if min(rank, size - rank) > most]:
        raise ValueError(
            f"the catalog has no list of rank {' or '.join(map(str, missing))} on {size} elements; "
            f"give a rank from 0 to {most} or from {size - most} to {size}"
        )


def _only_counted(size: int, rank: int) -> str:
    return (
        f"the catalog only counts the {files.ONLY_COUNTED['excluded_minors', size, rank]:,} excluded minors of rank "
        f"{rank} on {size} elements; census({size}, {rank})[{rank}].members('excluded_minors') lists them, "
        "in a few hours"
    )


def _listing(column: str, n: int, r: int | None) -> CatalogList:
    size, ranks = shape(n, r, files.LARGEST)
    _require_listed(size, ranks)
    for rank in ranks:
        if (column, size, rank) in files.ONLY_COUNTED:
            raise ValueError(_only_counted(size, rank))
    return CatalogList(column, size, ranks)


def identify(M: Any) -> CatalogEntry | None:
    """
    Return the `CatalogEntry` that is isomorphic to a matroid.

    OUTPUT: the entry, or ``None`` if ``M`` is neither a gammoid nor an excluded minor. If the catalog does not reach
    ``M``, this raises ``ValueError``. For an excluded minor of rank 5 on 10 elements, the error says that it is one.

    EXAMPLES::

        >>> from sage_gammoid import catalog
        >>> entry = catalog.identify(matroids.Whirl(4))
        >>> entry, entry.name
        (catalog.gammoids(8, 4)[171], 'Whirl4')
        >>> catalog.identify(matroids.Wheel(4)) is None
        True
    """
    require_matroid(M)
    if len(M) > files.LARGEST:
        raise ValueError(f"the catalog has no matroid on more than {files.LARGEST} elements, and this has {len(M)}")
    table = isolated(tables.read, M)[0]
    n, r = table.n, table.r
    _require_listed(n, [r])
    entry = files.look_up(table)
    if entry is None and ("excluded_minors", n, r) in files.ONLY_COUNTED:
        minors = (table.minor(contract, [*range(e), *range(e + 1, n)]) for e in range(n) for contract in (0, 1 << e))
        if all(found is not None and found.is_gammoid for found in map(files.look_up, minors)):
            raise ValueError(f"this is an excluded minor, but {_only_counted(n, r)}")
    return entry


def gammoids(n: int, r: int | None = None) -> CatalogList:
    """
    Return the gammoids of one size, one of each isomorphism class.

    INPUT:

    - ``n`` -- the number of elements, at most 12
    - ``r`` -- (default: ``None``) the rank, or ``None`` for every rank. On 11 or 12 elements, the rank or the corank
      must be at most 3.

    OUTPUT:

    A `CatalogList` of matroids on ``range(n)``. An index names the same matroid in every release. A list that is not
    in the catalog raises ``ValueError`` at once.

    EXAMPLES::

        >>> from sage_gammoid import catalog
        >>> L = catalog.gammoids(8, 4)
        >>> len(L), L[100]
        (545, Matroid of rank 4 on 8 elements with 59 bases)
        >>> L[::50]
        11 of the 545 gammoids of rank 4 on 8 elements
        >>> catalog.gammoids(11, 5)
        Traceback (most recent call last):
        ...
        ValueError: the catalog has no list of rank 5 on 11 elements; give a rank from 0 to 3 or from 8 to 11

    SEEALSO: `excluded_minors`, and `sage_gammoid.census`, which computes these lists.
    """
    return _listing("gammoids", n, r)


def excluded_minors(n: int, r: int | None = None) -> CatalogList:
    """
    Return the excluded minors for gammoids of one size, one of each isomorphism class.

    These are the matroids that are not gammoids, although all their proper minors are.

    INPUT:

    - ``n`` -- the number of elements, at most 12
    - ``r`` -- (default: ``None``) the rank, or ``None`` for every rank, within the limits of `gammoids`. Those
      of rank 5 on 10 elements are only counted, and asking for them raises a ``ValueError`` that says how to list them.

    OUTPUT: a list of matroids on ``range(n)``, as for `gammoids`

    EXAMPLES::

        >>> from sage_gammoid import catalog
        >>> list(catalog.excluded_minors(6))
        [Matroid of rank 3 on 6 elements with 16 bases]
    """
    return _listing("excluded_minors", n, r)
