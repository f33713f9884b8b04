"""The SQLite side of a tableau file: waiting for locks, and refusing a file that is not sound."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from time import monotonic
from typing import Any

from sage_gammoid._base.clock import tick
from sage_gammoid._base.progress import stage
from sage_gammoid._tableaux.findings import TableauFileError

APPLICATION_ID = int.from_bytes(b"GMMD", "big")
VERSION = 4
SCHEMA = (
    "CREATE TABLE batches (name TEXT NOT NULL, record TEXT NOT NULL)",
    "CREATE TABLE entries (record TEXT NOT NULL)",
    "CREATE TABLE summary (goal TEXT NOT NULL, checksum TEXT NOT NULL)",
    "CREATE UNIQUE INDEX batch_names ON batches (name)",
)
PATIENCE = 600.0  # seconds to wait for another process's transaction

_MAGIC = b"SQLite format 3\0"
_GLANCE = 0.05  # seconds for which SQLite itself waits for a lock, deaf to Ctrl-C
_SCHEMA_STEPS = 10_000  # of SQLite's virtual machine; our own schema needs about 100
_SCHEMA_BYTES = 1000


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
        with _on_a_short_leash(db):
            _check_header_and_tables(db, path)
        yield db


@contextmanager
def _on_a_short_leash(db: sqlite3.Connection) -> Iterator[None]:
    """SQLite reads the list of tables before it can test any page, and in a forged file that list can be endless."""
    longest = db.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, _SCHEMA_BYTES)
    db.set_progress_handler(lambda: True, _SCHEMA_STEPS)
    yield
    db.set_progress_handler(None, 0)
    db.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, longest)


def _check_header_and_tables(db: sqlite3.Connection, path: Path) -> None:
    def pragma(name: str) -> int:
        return db.execute(f"PRAGMA {name}").fetchone()[0]

    if pragma("application_id") != APPLICATION_ID:
        raise ValueError("its header is wrong")
    if (version := pragma("user_version")) > VERSION:
        raise TableauFileError(
            "newer", f"{path} has the newer format version {version}; upgrade sage_gammoid to read it"
        )
    if version < 1 or path.stat().st_size < pragma("page_count") * pragma("page_size"):
        raise ValueError("its header is wrong")
    # With exactly our tables there are no views or triggers, so no SQL from the file ever runs.
    if sorted(str(sql) for (sql,) in db.execute("SELECT sql FROM sqlite_master")) != list(SCHEMA):
        raise ValueError("its tables are not those of a tableau")


def check_pages(db: sqlite3.Connection) -> None:
    """Make sure that each page is used once. Pages that share children would let a small file hold endless rows."""
    (report,) = db.execute("PRAGMA integrity_check(1)").fetchone()
    if report != "ok":
        raise ValueError(f"SQLite finds it inconsistent ({report.splitlines()[-1]})")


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
    if page_size == 1:  # which stands for a number that two bytes cannot hold
        page_size = 65536
    if len(header) < 100 or path.stat().st_size < pages * page_size:
        return TableauFileError("truncated", f"{path} is truncated: it ends after {path.stat().st_size} bytes")
    return TableauFileError("tampered", f"{path} has been damaged or tampered with: {cause}")
