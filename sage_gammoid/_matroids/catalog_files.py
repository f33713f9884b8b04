"""
The files of the catalog, and finding a matroid in them. Only the catalog and the printing of proofs read them.

The lists hold ranks up to half the size, and the others are their duals. A matroid is held as the bytes n, r and bases,
as in the store of a census, so all those in one list are equally long. A list is in a zip archive, whose member
``n-r-k`` is its k-th block. Reading one matroid unpacks one block. A list that has been released is never written
again, since papers cite its matroids by their positions.

``index.zip`` is computed from the lists. For each of them it has a byte for each matroid and property, and three bytes
of a hash of each canonical form. A hash only proposes positions, and the matroids there are compared exactly.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from math import comb
from pathlib import Path
from typing import Any
from zipfile import ZipFile
from zlib import crc32

from .from_sage.tables import write
from .table import Table, canonical_order

COLUMNS = ("gammoids", "excluded_minors")
LARGEST = 12
ONLY_COUNTED = {("excluded_minors", 10, 5): 22_826_644}  # too many to ship
FOLDER = Path(__file__).parents[1] / "catalog"
BLOCK = 4096  # matroids

_HASH_BYTES = 3


@dataclass(frozen=True, repr=False)
class CatalogEntry:
    """
    The place of an isomorphism class in the catalog. It prints as the call that gives its matroid.

    It has the attributes ``size``, ``rank``, ``index`` and ``is_gammoid``. The index is that in ``gammoids(size,
    rank)`` for a gammoid, and otherwise in ``excluded_minors(size, rank)``.

    EXAMPLES::

        >>> from sage_gammoid import catalog
        >>> entry = catalog.identify(matroids.Wheel(3))
        >>> entry
        catalog.excluded_minors(6, 3)[0]
        >>> entry.name, entry.is_gammoid, entry.matroid().is_isomorphic(matroids.Wheel(3))
        ('K4', False, True)
    """

    __module__ = "sage_gammoid.catalog"

    size: int
    rank: int
    index: int
    is_gammoid: bool

    @property
    def name(self) -> str | None:
        """The name in Sage's ``matroids.catalog``, or ``'dual of'`` and such a name, or ``None``."""
        return _names().get(repr(self))

    def matroid(self) -> Any:
        """Return the matroid, on ``range(size)``."""
        n, r = self.size, self.rank
        table = decode(key(COLUMNS[not self.is_gammoid], n, min(r, n - r), self.index))
        return write(table if table.r == r else table.dual(), range(n))

    def __repr__(self) -> str:
        return f"catalog.{COLUMNS[not self.is_gammoid]}({self.size}, {self.rank})[{self.index}]"


def most_rank(n: int) -> int:
    """Return the greatest rank or corank that is listed on ``n`` elements, or -1 if none is."""
    return n // 2 if n <= 10 else 3 if n <= LARGEST else -1


def file_name(column: str, n: int, r: int) -> str:
    return f"{column}-{n}-{r}.zip" if n >= 9 and r >= 3 else f"{column}-small.zip"


def _width(n: int, r: int) -> int:
    return 2 + (comb(n, r) + 7) // 8


@cache
def length(column: str, n: int, r: int, folder: Path = FOLDER) -> int:
    with ZipFile(folder / file_name(column, n, r)) as archive:
        blocks = [block for block in archive.infolist() if block.filename.startswith(f"{n}-{r}-")]
    return sum(block.file_size for block in blocks) // _width(n, r)


@lru_cache(maxsize=64)
def _member(folder: Path, file: str, name: str) -> bytes:
    with ZipFile(folder / file) as archive:
        return archive.read(name)


def key(column: str, n: int, r: int, position: int, folder: Path = FOLDER) -> bytes:
    k, i = divmod(position, BLOCK)
    width = _width(n, r)
    return _member(folder, file_name(column, n, r), f"{n}-{r}-{k}")[i * width : (i + 1) * width]


def keys(column: str, n: int, r: int, folder: Path = FOLDER) -> Iterator[bytes]:
    """Yield one shipped list, of a rank up to half the size."""
    return (key(column, n, r, position, folder) for position in range(length(column, n, r, folder)))


def decode(key: bytes) -> Table:
    return Table.from_bases(key[0], key[1], key[2:])


def indexed(column: str, n: int, r: int, what: str, folder: Path = FOLDER) -> bytes:
    """Return the ``hashes`` of a list, or the values of one of its properties."""
    return _member(folder, "index.zip", f"{column}-{n}-{r}-{what}")


@cache
def _names() -> dict[str, str]:
    return json.loads(_member(FOLDER, "index.zip", "names"))


def canonical_form(table: Table) -> bytes:
    return table.minor(0, canonical_order(table)).bases_bits()


def short_hash(form: bytes) -> bytes:
    return crc32(form).to_bytes(4, "little")[:_HASH_BYTES]


def look_up(table: Table, folder: Path = FOLDER) -> CatalogEntry | None:
    """Return the entry that is isomorphic to a matroid, or ``None`` if no list has one."""
    n, r = table.n, min(table.r, table.n - table.r)
    if r > most_rank(n):
        return None
    form = canonical_form(table if table.r == r else table.dual())
    for column in (column for column in COLUMNS if (column, n, r) not in ONLY_COUNTED):
        hashes, start = indexed(column, n, r, "hashes", folder), -1
        while (start := hashes.find(short_hash(form), start + 1)) >= 0:
            position, offset = divmod(start, _HASH_BYTES)
            if not offset and canonical_form(decode(key(column, n, r, position, folder))) == form:
                return CatalogEntry(n, table.r, position, column == "gammoids")
    return None
