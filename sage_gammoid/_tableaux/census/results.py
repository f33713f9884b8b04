"""The table that a census gives."""

import pickle
import tempfile
import threading
import weakref
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from html import escape
from typing import Any

from sage_gammoid._base import aligned, html_table
from sage_gammoid._base.public import public
from sage_gammoid._matroids.from_sage.tables import Labels, write
from sage_gammoid._tableaux.goals import decode
from sage_gammoid._tableaux.storage.batches import FLAGS, Flag

COLUMNS = ("size", "rank", "matroids", *FLAGS)
_UNKNOWN_IF_GROWN = ("matroids", "strongly_base_orderable", "base_orderable")

_WORDS = {True: "yes", False: "no", None: "?"}
_HEADINGS = ("strict", "transversal", "SBO", "BO")

Member = tuple[Any, Labels | None, int]  # a key or a Sage matroid; its labels unless they are 0, 1, ...; its flags


class Spool:
    """A temporary file of this process alone, which keeps the members out of memory. A pickle holds its contents."""

    __module__ = "sage_gammoid._pickles"

    def __init__(self, contents: bytes = b"") -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._file.write(contents)
        self._lock = threading.Lock()  # as all readers share one position in the file

    def write(self, members: list[Member]) -> int:
        with self._lock:
            offset = self._file.seek(0, 2)
            pickle.dump(members, self._file)
        return offset

    def read(self, offset: int) -> list[Member]:
        with self._lock:
            self._file.seek(offset)
            return pickle.load(self._file)

    def __reduce__(self) -> tuple:
        with self._lock:
            self._file.seek(0)
            return Spool, (self._file.read(),)


@public
class CensusRow(Mapping):
    """
    The counts for one size and rank, as a read-only dictionary.

    Its keys are ``size``, ``rank``, ``matroids``, ``gammoids``, ``strict``, ``transversal``,
    ``strongly_base_orderable``, ``base_orderable``, ``excluded_minors`` and ``undecided``. A count that cannot be
    known is ``None``. While any matroid is undecided, the other counts may be too low.
    """

    _only_counted: frozenset[int] = frozenset()  # the bytes of flags whose matroids were not kept

    def __init__(self, size: int, rank: int, spool: Spool, grown: bool = False) -> None:
        self._shape = {"size": size, "rank": rank}
        self._spool, self._grown = spool, grown
        self._tally: Counter[int] = Counter()
        self._offsets: list[tuple[int, int | list[Member]]] = []  # the position of each batch, and its members

    def _add(self, position: int, members: list[Member], counted: Mapping[int, int] = {}, spool: bool = True) -> None:
        self._tally.update([flags for _, _, flags in members])
        self._tally.update(counted)
        self._only_counted |= {flags for flags, count in counted.items() if count}
        self._offsets.append((position, self._spool.write(members) if spool else members))

    def _chunks(self) -> Iterator[list[Member]]:
        return (self._spool.read(at) if isinstance(at, int) else at for _, at in sorted(self._offsets))

    def _select(self, wanted: int | None) -> Iterator[Member]:
        return (member for chunk in self._chunks() for member in chunk if wanted is None or member[2] & wanted)

    def members(self, column: str) -> Iterator[Any]:
        """Yield the Sage matroids behind one count, in the order of the input."""
        if column not in COLUMNS[2:]:
            raise ValueError(f"the column must be one of {', '.join(COLUMNS[2:])}, not {column!r}")
        if self[column] is None:
            raise ValueError(f"the column {column} is unknown {'past the database' if self._grown else 'for some'}")
        if any(column == "matroids" or flags & FLAGS[column] for flags in self._only_counted):
            raise ValueError(f"a census with a progress file only counts its {column}; run it without one to list them")
        found = self._select(FLAGS.get(column))
        return (write(decode(M), labels or range(M[0])) if isinstance(M, bytes) else M for M, labels, _ in found)

    def __getitem__(self, column: str) -> int | None:
        if column in self._shape:
            return self._shape[column]
        if self._grown and column in _UNKNOWN_IF_GROWN:
            return None
        if column == "matroids":
            return self._tally.total()
        if any(flags >> 8 & FLAGS[column] for flags in self._tally):
            return None
        return sum(count for flags, count in self._tally.items() if flags & FLAGS[column])

    def __iter__(self) -> Iterator[str]:
        return iter(COLUMNS)

    def __len__(self) -> int:
        return len(COLUMNS)

    def __repr__(self) -> str:
        return repr(dict(self))


@public
class Census:
    """
    A table with one `CensusRow` for each size and rank. Iterating gives the rows.

    ``C[n, r]`` is one row, and so is ``C[r]`` if only one row has that rank. Sage's ``save`` and ``load`` keep a
    census with all its members. If `classify` was given names, the table has a line for each name, and `verdicts` has
    its columns.
    """

    _named: dict[Any, tuple[int, int, int]] | None = None  # the size, the rank and the flags of each name

    def __init__(self, rows: Iterable[CensusRow], named: dict[Any, tuple[int, int, int]] | None = None) -> None:
        self._rows = dict(sorted(((row._shape["size"], row._shape["rank"]), row) for row in rows))
        self._named = named

    def verdicts(self, column: str = "gammoids") -> dict[Any, bool | None]:
        """
        Return for each name that `classify` was given whether its matroid is a gammoid, or ``None`` if that is open.

        INPUT:

        - ``column`` -- (default: ``'gammoids'``) another key of a `CensusRow`, to ask about that property

        EXAMPLES::

            >>> from sage_gammoid import classify
            >>> C = classify({'W3': matroids.Wheel(3), 'W4': matroids.Wheel(4), 'U': matroids.Uniform(2, 4)})
            >>> C.verdicts(), C.verdicts('excluded_minors')
            ({'W3': False, 'W4': False, 'U': True}, {'W3': True, 'W4': False, 'U': False})
        """
        if self._named is None:
            raise ValueError("these matroids have no names; give classify a dictionary, such as dict(enumerate(L))")
        if column not in FLAGS:
            raise ValueError(f"the column must be one of {', '.join(FLAGS)}, not {column!r}")
        return {name: _answer(flags, FLAGS[column]) for name, (_, _, flags) in self._named.items()}

    def __getitem__(self, index: Any) -> CensusRow:
        found = [row for shape, row in self._rows.items() if index == (shape if isinstance(index, tuple) else shape[1])]
        if len(found) != 1:
            raise KeyError(f"{len(found)} rows match {index!r}; the sizes and ranks are {list(self._rows)}")
        return found[0]

    def __iter__(self) -> Iterator[CensusRow]:
        return iter(self._rows.values())

    def __len__(self) -> int:
        return len(self._rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Census) and (self._rows, self._named) == (other._rows, other._named)

    def _cells(self) -> list[list[str]]:
        if self._named is None:
            header = ["size", "rank", "matroids", "gammoids", *_HEADINGS, "excluded minors", "undecided"]
            return [header, *(["-" if count is None else str(count) for count in row.values()] for row in self)]
        lines = [["name", "size", "rank", "gammoid", *_HEADINGS, "excluded minor"]]
        for name, (size, rank, flags) in self._named.items():
            answers = [_answer(flags, flag) for flag in FLAGS.values() if flag != Flag.UNDECIDED]
            lines.append([str(name), str(size), str(rank), *map(_WORDS.__getitem__, answers)])
        return lines

    def __repr__(self) -> str:
        return "\n".join(aligned(self._cells(), right=True))

    def _repr_html_(self) -> str:
        header, *lines = self._cells()
        return html_table(header, [list(map(escape, line)) for line in lines])


def _answer(flags: int, flag: int) -> bool | None:
    is_open = flags >> 8 & flag or flags & Flag.UNDECIDED and flag != Flag.UNDECIDED
    return None if is_open else bool(flags & flag)
