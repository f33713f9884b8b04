"""
The progress of a census without its proofs: for each finished batch, the counts and the gammoids. For `classify`, it
has the flags of each matroid.

After a first line that names the format, each line is a batch, as JSON in zlib's compression in base 64. Lines are only
ever appended. zlib has a checksum, so a line that was cut short or damaged is passed over, and its batch is run again.
"""

import os
import re
import zlib
from base64 import b64decode, b64encode
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import compress
from pathlib import Path

import msgspec

from .batches import Batch, BatchRecord, Flag
from .store import VERSION, StrPath

_FORMAT = b"sage_gammoid census progress, version "
_TITLE = _FORMAT + b"%d\n" % VERSION

# Bytes of JSON in one line, which is room for about 200,000 gammoids. A longer one is passed over, since a line could
# unpack to a thousand times its length.
LONGEST_BATCH = 1 << 24


class ProgressFile:
    """A file that a census appends to. Several runs on one machine may share it."""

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

    def batches(self, name: str) -> Iterator[Batch]:
        """Yield each whole batch of this name that the file had when it was opened, the last first."""
        for packed in reversed(self._lines.get(name, [])):
            with suppress(ValueError, zlib.error, msgspec.MsgspecError):
                unpacker = zlib.decompressobj()
                text = unpacker.decompress(packed, LONGEST_BATCH)
                if unpacker.eof:
                    yield msgspec.json.decode(text, type=BatchRecord).batch()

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
