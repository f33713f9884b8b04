"""The batches of a census: how they are cut and named, what their flags mean, and their progress file."""

import os
import re
import zlib
from base64 import b64decode, b64encode
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from hashlib import sha256
from itertools import compress
from math import comb
from pathlib import Path
from typing import NamedTuple, TypeVar

from msgspec import MsgspecError, Struct, json

from sage_gammoid._matroids import StoredMatroid
from sage_gammoid._matroids.from_sage.axioms import revlex_bits
from sage_gammoid._tableaux.goals import Key

from .records import VERSION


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

_FORMAT = b"sage_gammoid census progress, version "
_TITLE = _FORMAT + b"%d\n" % VERSION

# Bytes of JSON in one line, which is room for about 200,000 gammoids. A longer one is passed over, since a line could
# unpack to a thousand times its length.
LONGEST_BATCH = 1 << 24

StrPath = str | os.PathLike[str]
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
        try:
            children = {key for key in self.made if key.startswith(shape) and StoredMatroid(key)}
        except ValueError:  # one of them is not a matroid
            return False
        return len(children) == len(self.made) and {*self.flags, *self.counted} <= _IF_GROWN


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


class ProgressFile:
    """
    The progress of a census without its proofs: for each finished batch, the counts and the gammoids.

    For `classify`, it has the flags of each matroid. Several runs on one machine may share it.

    After a first line that names the format, each line is a batch, as JSON in zlib's compression in base 64. Lines are
    only ever appended. zlib has a checksum, so a line that was cut short or damaged is passed over, and its batch is
    run again.
    """

    def __init__(self, path: StrPath) -> None:
        self._path = Path(path).resolve()
        if not self._path.parent.is_dir():
            raise FileNotFoundError(f"cannot write {self._path}: there is no folder {self._path.parent}")
        self._lines: dict[str, list[bytes]] = defaultdict(list)  # by name. Each stays packed until it is asked for.
        with self._path.open("rb" if self._path.exists() else "ab+") as file:
            title = file.readline(100)
            version = re.fullmatch(_FORMAT + rb"(\d+)\s*", title)
            if _FORMAT.startswith(title):  # the file is new, or was cut inside its title
                with self._path.open("r+b") as anew:
                    anew.write(_TITLE)
                return
            if not version:
                raise ValueError(f"{self._path} is not the progress file of a census; it was left as it is")
            if int(version[1]) > VERSION:
                raise ValueError(f"{self._path} has a newer format version; upgrade sage_gammoid to read it")
            for line in file:
                with suppress(ValueError, zlib.error):
                    start = zlib.decompressobj().decompress(packed := b64decode(line), 200)
                    if name := re.search(rb'"name": *"([^"]*)"', start):
                        self._lines[name[1].decode()].append(packed)

    def finished(self, name: str, keys: list[Key]) -> Batch | None:
        """Return the last whole batch with this name and input that the file had when it was opened."""
        for packed in reversed(self._lines.get(name, [])):
            with suppress(ValueError, zlib.error, MsgspecError):
                unpacker = zlib.decompressobj()
                text = unpacker.decompress(packed, LONGEST_BATCH)
                if unpacker.eof and (batch := json.decode(text, type=BatchRecord).batch()).settles(name, keys):
                    return batch
        return None

    def append(self, name: str, batch: Batch) -> Batch:
        """Add a finished batch, and return it as the file has it, where a census lists only the gammoids."""
        if max(batch.flags, default=0) >= Flag.UNDECIDED:  # The next run will try it again.
            return batch
        if batch.made:
            kept = [flags & Flag.GAMMOID for flags in batch.flags]
            counted = Counter(batch.counted) + Counter(flags for flags in batch.flags if not flags & Flag.GAMMOID)
            batch = Batch(bytes(compress(batch.flags, kept)), list(compress(batch.made, kept)), counted)
        with self._path.open("ab+") as file:
            file.seek(-1, os.SEEK_END)
            start = b"" if file.read(1) == b"\n" else b"\n"  # a run may have been killed as it wrote
            file.write(start + b64encode(zlib.compress(BatchRecord.text(batch, name), 9)) + b"\n")
        return batch
