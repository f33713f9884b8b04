"""
Tableau files: SQLite, with a format version and a checksum. ``doc/formats.rst`` describes them.

First comes connecting, which waits for locks and refuses a file that is not sound, and then reading and writing.
"""

import hashlib
import os
import re
import shutil
import sqlite3
import uuid
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from itertools import chain, combinations_with_replacement
from pathlib import Path
from time import monotonic
from typing import Any

from sage_gammoid._base import MAX_SIZE, stage, tick
from sage_gammoid._tableaux.findings import Findings, TableauFileError
from sage_gammoid._tableaux.goals import Goal, Key

from . import records
from .batches import Batch, BatchRecord, Flag, StrPath, chunks, database, in_database, name_of

APPLICATION_ID = int.from_bytes(b"GMMD", "big")
SCHEMA = (
    "CREATE TABLE batches (name TEXT NOT NULL, record TEXT NOT NULL)",
    "CREATE TABLE entries (record TEXT NOT NULL)",
    "CREATE TABLE summary (goal TEXT NOT NULL, checksum TEXT NOT NULL)",
    "CREATE UNIQUE INDEX batch_names ON batches (name)",
)
PATIENCE = 600.0  # seconds to wait for another process's transaction

_STAMP = f"PRAGMA user_version = {records.VERSION}"
_MAGIC = b"SQLite format 3\0"
_GLANCE = 0.05  # seconds for which SQLite itself waits for a lock, deaf to Ctrl-C
_SCHEMA_STEPS = 10_000  # of SQLite's virtual machine; our own schema needs about 100
_SCHEMA_BYTES = 1000
_LEAST_PATIENCE = 2.0  # seconds; so that runs with a very short timeout can still share a store


class _Connection(sqlite3.Connection):
    """A connection that waits for a lock in short spells, so that Ctrl-C and deadlines get through."""

    path: Path
    patience: float

    def execute(self, sql: str, parameters: Any = (), /) -> sqlite3.Cursor:
        start = monotonic()
        with stage(f"waiting for {self.path.name}"):
            while True:
                try:
                    return super().execute(sql, parameters)
                except sqlite3.OperationalError as error:
                    if _code(error) != sqlite3.SQLITE_BUSY:
                        raise
                tick()
                if monotonic() - start > self.patience:
                    raise TimeoutError(f"another process has kept {self.path} locked for {self.patience:g} s")


def _code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR) & 0xFF


@contextmanager
def connect(path: Path, patience: float = PATIENCE) -> Iterator[sqlite3.Connection]:
    """Open an existing file. SQLite's complaints about the disk become ``OSError``."""
    try:
        # Read-write where allowed, so that SQLite can roll back the transaction of a run that was killed.
        uri = f"{path.resolve().as_uri()}?mode=rw"
        with closing(_Connection(uri, uri=True, isolation_level=None, timeout=_GLANCE)) as db:
            db.path, db.patience = path, patience
            db.execute("PRAGMA trusted_schema = OFF")
            yield db
    except sqlite3.OperationalError as error:
        if _code(error) in (sqlite3.SQLITE_ERROR, sqlite3.SQLITE_INTERRUPT):
            raise
        raise OSError(f"cannot use {path}: {error}") from None


@contextmanager
def reading(path: Path, patience: float = PATIENCE) -> Iterator[sqlite3.Connection]:
    """Hold a read transaction on a tableau file of a version that we know. Malformed data count against the file."""
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder, not a tableau file")
    if not path.is_file():
        raise FileNotFoundError(f"there is no tableau file {path}")
    with blaming(path), connect(path, patience) as db:
        db.execute("BEGIN")
        # SQLite reads the list of tables before it can test any page, and in a forged file that list can be endless.
        longest = db.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, _SCHEMA_BYTES)
        db.set_progress_handler(lambda: True, _SCHEMA_STEPS)
        _check_header_and_tables(db, path)
        db.set_progress_handler(None, 0)
        db.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, longest)
        yield db


def _check_header_and_tables(db: sqlite3.Connection, path: Path) -> None:
    def pragma(name: str) -> int:
        return db.execute(f"PRAGMA {name}").fetchone()[0]

    if pragma("application_id") != APPLICATION_ID:
        raise ValueError("its header is wrong")
    if (version := pragma("user_version")) > records.VERSION:
        raise TableauFileError("newer", f"{path} has the newer format version {version}; upgrade sage_gammoid")
    if version < 1 or path.stat().st_size < pragma("page_count") * pragma("page_size"):
        raise ValueError("its header is wrong")
    # With exactly our tables there are no views or triggers, so no SQL from the file ever runs.
    if sorted(str(sql) for (sql,) in db.execute("SELECT sql FROM sqlite_master")) != list(SCHEMA):
        raise ValueError("its tables are not those of a tableau")


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Turn a complaint about what was read from the file into a `TableauFileError`."""
    try:
        yield
    except TableauFileError:
        raise
    except (sqlite3.DatabaseError, ValueError) as error:
        raise _diagnose(path, error) from None


def _diagnose(path: Path, cause: Exception) -> TableauFileError:
    """Tell a foreign file from a truncated one and from a damaged one, by SQLite's header of 100 bytes."""
    with path.open("rb") as file:
        header = file.read(100)
    if not _MAGIC.startswith(header[:16]) or (len(header) == 100 and header[68:72] != b"GMMD"):
        return TableauFileError("foreign", f"{path} is a foreign file, not a tableau")
    page_size, pages = int.from_bytes(header[16:18], "big"), int.from_bytes(header[28:32], "big")
    # A page size of 1 stands for a number that two bytes cannot hold.
    if len(header) < 100 or path.stat().st_size < pages * (65536 if page_size == 1 else page_size):
        return TableauFileError("truncated", f"{path} is truncated: it ends after {path.stat().st_size} bytes")
    return TableauFileError("tampered", f"{path} has been damaged or tampered with: {cause}")


def checksum(texts: Iterable[str], start: int = 0) -> int:
    """A sum, so that appending needs no second look at what is there."""
    return sum((int.from_bytes(hashlib.sha256(text.encode()).digest(), "big") for text in texts), start) % (1 << 256)


def _texts(db: sqlite3.Connection, query: str) -> Iterator[Any]:
    """Yield the rows of a query. SQLite lets a column hold values of any type, but ours are all text."""
    for row in db.execute(query):
        tick()
        if not all(type(value) is str for value in row):
            raise ValueError("it holds a value that is not text")
        yield row


def _entries(db: sqlite3.Connection) -> Iterator[str]:
    return (text for (text,) in _texts(db, "SELECT record FROM entries ORDER BY rowid"))


def _read_checked(db: sqlite3.Connection) -> tuple[str, dict[str, str]]:
    """Return the goal and the census batches, once the whole file is found sound."""
    # Pages that share children would let a small file hold endless rows.
    if (report := db.execute("PRAGMA integrity_check(1)").fetchone()[0]) != "ok":
        raise ValueError(f"SQLite finds it inconsistent ({report.splitlines()[-1]})")
    summary = list(_texts(db, "SELECT goal, checksum FROM summary"))
    if len(summary) != 1:
        raise ValueError("it does not have exactly one summary")
    ((goal, claimed),) = summary
    batches = dict(_texts(db, "SELECT name, record FROM batches"))
    if f"{checksum(chain([goal], _entries(db), map(''.join, batches.items()))):x}" != claimed:
        raise ValueError("its checksum is wrong")
    return goal, batches


def _read_batch(text: str) -> Batch:
    batch = records.parse(records.load(text), BatchRecord, "batch").batch()
    if len(batch.made) not in (0, len(batch.flags)) or batch.counted:
        raise ValueError("a batch does not have one byte of flags for each matroid")
    return batch


def load(path: StrPath) -> tuple[Goal | None, Findings, dict[str, Batch]]:
    """Read the goal, the entries and any batches of a file. This checks its form, and leaves its proofs unchecked."""
    with reading(path := Path(path)) as db:
        (goal_text, batch_texts), entries = _read_checked(db), list(_entries(db))
    # The file is closed by now, so that a census that is writing to it need not wait for the slow part.
    with blaming(path):
        goal = records.load(goal_text)
        batches = {name: _read_batch(text) for name, text in batch_texts.items()}
        return None if goal is None else records.read_goal(goal), records.read_findings(entries), batches


def _fill(path: Path, goal: Goal | None, texts: Iterable[str], patience: float = PATIENCE) -> None:
    """Make a tableau file in one transaction, unless another process has got there first."""
    if not path.parent.is_dir():
        raise FileNotFoundError(f"cannot write {path}: there is no folder {path.parent}")
    path.touch()
    with connect(path, patience) as db:
        db.execute("BEGIN EXCLUSIVE")
        if not db.execute("SELECT 1 FROM sqlite_master").fetchone():
            for statement in f"PRAGMA application_id = {APPLICATION_ID}", _STAMP, *SCHEMA:
                db.execute(statement)
            db.executemany("INSERT INTO entries VALUES (?)", zip(texts))
            summary = records.dump(goal and records.write_goal(goal.key, goal.labels))
            db.execute("INSERT INTO summary VALUES (?, ?)", (summary, f"{checksum(chain([summary], _entries(db))):x}"))
            db.execute("COMMIT")


def _is_vacant(path: Path) -> bool:
    return not path.exists() or (path.is_file() and path.stat().st_size == 0)


def save(path: StrPath, goal: Goal | None, findings: Findings) -> None:
    """Put a new file in the place of an old tableau file, or of none, in one step."""
    path = Path(path).resolve()
    if not _is_vacant(path):
        try:
            with reading(path) as db:
                if db.execute("SELECT 1 FROM batches").fetchone():
                    raise FileExistsError(f"{path} holds the progress of a census, which saving over it would lose")
        except TableauFileError as error:
            if error.kind in ("foreign", "newer"):
                raise TableauFileError(error.kind, f"{error}; it was not overwritten") from None
    draft = path.with_name(f".{uuid.uuid4().hex}.draft")
    try:
        _fill(draft, goal, records.write_findings(findings))
        if path.exists():
            shutil.copymode(path, draft)
        # SQLite would apply a journal that is left under this name to the new file.
        Path(f"{path}-journal").unlink(missing_ok=True)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    folder = os.open(path.parent, os.O_RDONLY)
    with suppress(OSError):  # This makes the renaming outlast a power cut, where the file system can sync a folder.
        os.fsync(folder)
    os.close(folder)


class Store:
    """
    A tableau file that a census appends to, one finished batch in each transaction. Several runs may share it.

    If another process keeps it locked for longer than the census's ``timeout``, that raises ``TimeoutError``.
    """

    def __init__(self, path: StrPath, timeout: float | None = None) -> None:
        self._patience = PATIENCE if timeout is None else min(PATIENCE, max(timeout, _LEAST_PATIENCE))
        self._path = Path(path).resolve()
        if _is_vacant(self._path):
            _fill(self._path, None, [], self._patience)
        with reading(self._path, self._patience) as db:
            self.records = _read_checked(db)[1]  # of the batches that are finished by now, by name

    def finished(self, name: str, keys: list[Key]) -> Batch | None:
        """Return the batch with this name and input, if the store had it when it was opened, and with no open case."""
        with blaming(self._path):
            batch = _with_matroids(_read_batch(self.records[name]), keys) if name in self.records else None
        return batch if batch and batch.settles(name, keys) else None

    def append(self, name: str, batch: Batch) -> Batch:
        """Add a finished batch with its proofs. It replaces a batch of that name, which had something undecided."""
        text = BatchRecord.text(batch._replace(counted={})).decode()
        added = checksum(batch.entries, checksum([name + text]))
        with connect(self._path, self._patience) as db:
            db.execute("BEGIN EXCLUSIVE")  # so that all waiting is done here
            ((claimed,),) = db.execute("SELECT checksum FROM summary")
            old = [name + old for (old,) in db.execute("SELECT record FROM batches WHERE name = ?", (name,))]
            if old != [name + text]:
                db.execute("INSERT OR REPLACE INTO batches VALUES (?, ?)", (name, text))
                db.executemany("INSERT INTO entries VALUES (?)", zip(batch.entries))
                total = checksum([], int(claimed, 16) + added - checksum(old))
                db.execute("UPDATE summary SET checksum = ?", (f"{total:x}",))
                db.execute(_STAMP)  # the new entries may have newer kinds of proof
                db.execute("COMMIT")
        return batch


# The rest is all that is known about older stores. Version 1 kept the flags of an examined batch, but of its matroids
# only the hash in its name. And release 1 chose each matroid's parent by igraph's canonical form, so the batches that
# it grew do not mix with later ones.


def _with_matroids(batch: Batch, keys: list[Key]) -> Batch:
    """Return a batch that lists its matroids, given the input that its name stands for."""
    return batch._replace(made=keys) if batch.flags and not batch.made else batch


def find_matroids(batches: dict[str, Batch], shapes: set[tuple[int, int]]) -> set[int]:
    """
    Complete each batch whose matroids came from Sage's database. The store has proofs of these sizes and ranks.

    Take out the other batches that list no matroids, and return the flags of their decided ones.
    """
    unlisted = {name for name, batch in batches.items() if name.startswith("examine ") and not batch.made}
    with suppress(ImportError):
        for r, n in combinations_with_replacement(range(MAX_SIZE + 1), 2):
            for keys in chunks(database(n, r)) if unlisted and in_database(n, r) else ():
                tick()
                if (name := name_of("examine", keys)) in unlisted:
                    batches[name] = _with_matroids(batches[name], keys)
                    unlisted.remove(name)
                elif (n, r) not in shapes or not unlisted:  # without such proofs, the first batch was worth a look
                    break
    return {flags for name in unlisted for flags in batches.pop(name).flags if not flags & Flag.UNDECIDED}


def grown_by_version_1(store: Store, parents: list[Key]) -> list[Batch | None]:
    """Return the batches that release 1 has grown from these parents, if the store has all of them."""
    for prefix in sorted({name.rpartition(" ")[0] for name in store.records if re.match(r"grow \d+\.", name)}):
        inputs = chunks(parents, 20 if parents[0][1] <= 3 else 1)
        if all(grown := [store.finished(name_of(prefix, keys), keys) for keys in inputs]):
            return grown
    return []
