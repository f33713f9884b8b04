"""The batches of a census, as files record them: how they are cut and named, and what their flags mean."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from hashlib import sha256
from math import comb
from typing import NamedTuple, TypeVar

from msgspec import Struct, json

from sage_gammoid._matroids.from_sage.tables import revlex_bits
from sage_gammoid._matroids.table import StoredMatroid
from sage_gammoid._tableaux.goals import Key


class Flag:
    """What is known of a matroid is one byte, with these bits."""

    GAMMOID, STRICT, TRANSVERSAL, STRONGLY_ORDERABLE, ORDERABLE, EXCLUDED_MINOR, UNDECIDED = 1, 2, 4, 8, 16, 32, 64
    BOTH_ORDERABLE = STRONGLY_ORDERABLE | ORDERABLE
    KEPT = GAMMOID | UNDECIDED  # which may be parents


_COLUMNS = "gammoids strict transversal strongly_base_orderable base_orderable excluded_minors undecided"
FLAGS = {column: 1 << bit for bit, column in enumerate(_COLUMNS.split())}

# The bytes that a decided matroid can have.
_GAMMOIDS = {Flag.GAMMOID | kind for kind in (0, Flag.STRICT, Flag.TRANSVERSAL, Flag.STRICT | Flag.TRANSVERSAL)}
_IF_GROWN = _GAMMOIDS | {Flag.EXCLUDED_MINOR}
_IF_EXAMINED = {flags | Flag.BOTH_ORDERABLE for flags in _GAMMOIDS}
_OTHERS = {0, Flag.ORDERABLE, Flag.BOTH_ORDERABLE}
_IF_EXAMINED |= _OTHERS | {flags | Flag.EXCLUDED_MINOR for flags in _OTHERS}

# A batch is named by its contents, so cutting them otherwise would keep old files from resuming.
MOST_IN_A_BATCH = 1000
_SUBSETS_IN_A_BATCH = 1 << 19

# The most elements for which a census reads the database, by the lesser of rank and corank, up to 4. Later
# databases may list more, but growing is far quicker there: rank 3 on 12 elements has 32 million matroids.
LARGEST_LISTED = (20, 12, 12, 11, 9)

Item = TypeVar("Item", bound=Sequence)


class Batch(NamedTuple):
    """
    A finished batch: some matroids, with a byte of flags for each.

    `classify` knows its matroids by their places, so it lists them only for a store. For a large matroid it has a
    second byte, with the bits of the columns that stay unknown.
    """

    flags: Sequence[int]
    made: Sequence[Key] = ()
    counted: Mapping[int, int] = {}  # how many further matroids, which are not listed, have each byte of flags
    entries: Sequence[str] = ()  # the proofs, on their way from a worker to a store

    def settles(self, name: str, keys: list[Key]) -> bool:
        """Tell whether this can be the result of the batch with this name and input, with nothing undecided."""
        if name.startswith("classify"):
            return len(self.flags) == len(keys) and set(self.flags) <= _IF_EXAMINED
        if len(self.flags) != len(self.made) or any(flags & Flag.KEPT or n < 0 for flags, n in self.counted.items()):
            return False
        if name.startswith("examine"):
            is_whole = len(self.made) + sum(self.counted.values()) == len(keys) and Counter(self.made) <= Counter(keys)
            return is_whole and {*self.flags, *self.counted} <= _IF_EXAMINED
        shape = bytes((keys[0][0] + 1, keys[0][1]))
        children = {key for key in self.made if key.startswith(shape) and _is_a_matroid(key)}
        return len(children) == len(self.made) and {*self.flags, *self.counted} <= _IF_GROWN


def _is_a_matroid(key: Key) -> bool:
    try:
        StoredMatroid(key)
    except ValueError:
        return False
    return True


class BatchRecord(Struct, omit_defaults=True, kw_only=True):
    """A batch as JSON. A store has the name in a column of its own, and lists all its matroids."""

    name: str = ""
    flags: str
    made: list[str]
    counted: dict[int, int] = {}

    def batch(self) -> Batch:
        return Batch(bytes.fromhex(self.flags), list(map(bytes.fromhex, self.made)), self.counted)

    @classmethod
    def text(cls, batch: Batch, name: str = "") -> bytes:
        made = [key.hex() for key in batch.made]
        return json.encode(cls(name=name, flags=bytes(batch.flags).hex(), made=made, counted=dict(batch.counted)))


def name_of(prefix: str, keys: Iterable[Key]) -> str:
    """Return the name of the batch that has this input."""
    return f"{prefix} {sha256(b''.join(keys)).hexdigest()}"


def chunks(items: Iterable[Item], most: int | None = None) -> Iterator[list[Item]]:
    """Cut matroids into batches, which are shorter where the matroids are large. Each item starts with its size."""
    chunk, subsets = [], 0
    for item in items:
        chunk.append(item)
        subsets += 1 << item[0]
        if len(chunk) == (most or MOST_IN_A_BATCH) or subsets >= _SUBSETS_IN_A_BATCH:
            yield chunk
            chunk, subsets = [], 0
    if chunk:
        yield chunk


def in_database(n: int, r: int) -> bool:
    return n <= LARGEST_LISTED[min(r, n - r, 4)]


def database(n: int, r: int) -> Iterator[Key]:
    """Yield the matroids of ``matroids.AllMatroids(n, r)``, in its order, without building Sage objects."""
    try:
        from matroid_database import all_matroids_revlex
    except ImportError:
        raise ImportError("a census needs Sage's matroid database: pip install matroid-database") from None
    shape = bytes((n, r))
    for revlex in all_matroids_revlex(n, min(r, n - r)) if comb(n, r) > 1 else ["*"]:
        # Complements come in the reverse order.
        yield shape + revlex_bits(revlex if 2 * r <= n else revlex[::-1])
