"""Tableau files: SQLite, with a format version and a checksum. ``doc/formats.rst`` describes them."""

import hashlib
import os
import shutil
import sqlite3
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from sage_gammoid._base.clock import tick
from sage_gammoid._tableaux.findings import Findings, TableauFileError
from sage_gammoid._tableaux.goals import Goal

from . import records
from .batches import Batch, BatchRecord
from .database import APPLICATION_ID, PATIENCE, SCHEMA, VERSION, blaming, check_pages, connect, reading

_LEAST_PATIENCE = 2.0  # seconds; so that runs with a very short timeout can still share a store

StrPath = str | os.PathLike[str]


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


def _read_checked(db: sqlite3.Connection, kept: list[str] | None = None) -> tuple[str, dict[str, str]]:
    """Return the goal and the census batches, once the whole file is found sound. The entries go into ``kept``."""
    check_pages(db)
    summary = list(_texts(db, "SELECT goal, checksum FROM summary"))
    if len(summary) != 1:
        raise ValueError("it does not have exactly one summary")
    ((goal, claimed),) = summary
    batches = dict(_texts(db, "SELECT name, record FROM batches"))
    if kept is not None:
        kept.extend(_entries(db))
    total = checksum(_entries(db) if kept is None else kept, checksum([goal]))
    if f"{checksum((name + record for name, record in batches.items()), total):x}" != claimed:
        raise ValueError("its checksum is wrong")
    return goal, batches


def _read_batch(text: str) -> Batch:
    batch = records.shaped(records.load(text), BatchRecord).batch()
    if len(batch.made) not in (0, len(batch.flags)) or batch.counted:
        raise ValueError("a batch does not have one byte of flags for each matroid")
    return batch


def load(path: StrPath) -> tuple[Goal | None, Findings, dict[str, Batch]]:
    """Read the goal, the entries and any batches of a file. This checks its form, and leaves its proofs unchecked."""
    path, entries = Path(path), list[str]()
    with reading(path) as db:
        goal_text, batch_texts = _read_checked(db, entries)
    # The file is closed by now, so that a census that is writing to it need not wait for the slow part.
    with blaming(path):
        goal = records.load(goal_text)
        batches = {name: _read_batch(text) for name, text in batch_texts.items()}
        return None if goal is None else records.read_goal(goal), records.read_findings(entries), batches


@contextmanager
def _draft(path: Path, goal: Goal | None, texts: Iterable[str]) -> Iterator[Path]:
    """Write a whole file beside ``path``, for the block to put in its place."""
    if not path.parent.is_dir():
        raise FileNotFoundError(f"cannot write {path}: there is no folder {path.parent}")
    draft = path.with_name(f".{uuid.uuid4().hex}.draft")
    try:
        draft.touch()
        with connect(draft) as db:
            db.execute("PRAGMA journal_mode = OFF")  # a draft that fails is thrown away
            db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            db.execute(f"PRAGMA user_version = {VERSION}")
            db.execute("BEGIN")
            for statement in SCHEMA:
                db.execute(statement)
            db.executemany("INSERT INTO entries VALUES (?)", zip(texts))
            summary = records.dump(goal and records.write_goal(goal.key, goal.labels))
            total = checksum(_entries(db), checksum([summary]))
            db.execute("INSERT INTO summary VALUES (?, ?)", (summary, f"{total:x}"))
            db.execute("COMMIT")
        yield draft
        folder = os.open(path.parent, os.O_RDONLY)
        with suppress(OSError):  # not every file system can sync a folder
            os.fsync(folder)
        os.close(folder)
    finally:
        draft.unlink(missing_ok=True)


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
    with _draft(path, goal, records.write_findings(findings)) as draft:
        if path.exists():
            shutil.copymode(path, draft)
        # SQLite would apply a journal that is left under this name to the new file.
        path.with_name(path.name + "-journal").unlink(missing_ok=True)
        draft.replace(path)


class Store:
    """
    A tableau file that a census appends to, one finished batch in each transaction. Several runs may share it.

    If another process keeps it locked for longer than the census's ``timeout``, that raises ``TimeoutError``.
    """

    def __init__(self, path: StrPath, timeout: float | None = None) -> None:
        self._patience = PATIENCE if timeout is None else min(PATIENCE, max(timeout, _LEAST_PATIENCE))
        self._path = Path(path).resolve()
        if _is_vacant(self._path):
            with _draft(self._path, None, []) as draft:
                try:
                    os.link(draft, self._path)  # unlike a rename, this loses to a run that got there first
                except OSError:
                    if _is_vacant(self._path):
                        draft.replace(self._path)
        with reading(self._path, self._patience) as db:
            self.records = _read_checked(db)[1]  # of the batches that are finished by now, by name

    def batches(self, name: str) -> list[Batch]:
        """Return the batch of this name, if the store had it when it was opened."""
        with blaming(self._path):
            return [_read_batch(self.records[name])] if name in self.records else []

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
                db.execute(f"PRAGMA user_version = {VERSION}")  # the new entries may have newer kinds of proof
                db.execute("COMMIT")
        return batch
