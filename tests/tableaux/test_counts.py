"""``is_valid()`` on a census store holds the counts against the proofs."""

import json
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from sage_gammoid import MatroidTableau, Undecided, census, classify
from sage_gammoid._tableaux.storage.batches import FLAGS

from ..support import DATA, G841, K4, NOT_STRONGLY_ORDERABLE, VAMOS
from .test_store import seal


def forged(original, folder, change=None, sql="SELECT 1"):
    """Load a copy of a store in which the last batch is changed, and the checksum made anew."""
    path = shutil.copy(original, folder / "forged.db")
    with closing(sqlite3.connect(path)) as db, db:
        name, text = db.execute("SELECT name, record FROM batches ORDER BY rowid DESC").fetchone()
        record = json.loads(text)
        if change:
            change(record)
        db.execute("UPDATE batches SET record = ? WHERE name = ?", (json.dumps(record), name))
        db.execute(sql)
        seal(db)
    return MatroidTableau.load(path)


def flip(position, bits):
    def change(record):
        flags = bytearray.fromhex(record["flags"])
        flags[position] ^= bits
        record["flags"] = flags.hex()

    return change


@pytest.fixture(scope="module")
def classified(tmp_path_factory):
    path = tmp_path_factory.mktemp("counts") / "store.db"
    with ThreadPoolExecutor(1) as here:
        classify([G841, K4, VAMOS, NOT_STRONGLY_ORDERABLE, K4.extension("x"), K4], store=path, executor=here)
    return path


@pytest.mark.parametrize("name", ["store-1.db", "grown-1.db", None])
def test_no_flag_can_be_changed(name, classified, tmp_path):
    original = DATA / name if name else classified
    assert forged(original, tmp_path).is_valid()
    for position in range(6) if name != "grown-1.db" else [3]:
        for bit in [*(FLAGS[column] for column in FLAGS if column != "undecided"), 128]:
            assert not forged(original, tmp_path, flip(position, bit)).is_valid()


@pytest.mark.parametrize("name", ["store-1.db", "grown-1.db", None])
@pytest.mark.parametrize("sql", ["DELETE FROM entries", "DELETE FROM entries WHERE record LIKE '%\"gammoids\"%'"])
def test_counts_need_their_proofs(name, sql, classified, tmp_path):
    assert not forged(DATA / name if name else classified, tmp_path, sql=sql).is_valid()


def test_the_matroids_of_a_batch_cannot_be_changed(classified, tmp_path):
    def repeat(record):
        record.update(flags=record["flags"] + record["flags"][:2], made=record["made"] + record["made"][:1])

    assert not forged(classified, tmp_path, repeat).is_valid()
    assert not forged(DATA / "grown-1.db", tmp_path, repeat).is_valid()
    assert not forged(DATA / "store-1.db", tmp_path, lambda record: record.update(flags="1f" * 37)).is_valid()
    assert not forged(DATA / "grown-1.db", tmp_path, lambda record: record["made"].__setitem__(0, "ff")).is_valid()


def test_a_batch_of_version_1_that_is_not_from_the_database(classified, tmp_path):
    def unlisted(record):
        record["made"] = []

    def impossible(record):
        unlisted(record)
        flip(1, FLAGS["gammoids"])(record)

    assert forged(classified, tmp_path, unlisted).is_valid()
    assert not forged(classified, tmp_path, impossible).is_valid()
    assert not forged(classified, tmp_path, unlisted, "DELETE FROM entries").is_valid()


def test_a_store_with_undecided_matroids_is_valid(tmp_path):
    with ThreadPoolExecutor(1) as here:
        assert classify([VAMOS, K4], timeout=0, store=tmp_path / "store.db", executor=here)[4]["undecided"]
    assert MatroidTableau.load(tmp_path / "store.db").is_valid()


def test_a_long_search_gives_undecided_unless_a_timeout_allows_it(classified, use):
    use(limits={"SECONDS_FOR_COUNTS": 0})
    T = MatroidTableau.load(classified)
    with pytest.raises(Undecided, match="give a timeout"):
        T.is_valid()
    assert T.is_valid(timeout=1000)


def test_adding_to_a_store_of_version_1_makes_it_the_newest(tmp_path):
    def version():
        with closing(sqlite3.connect(path)) as db:
            return db.execute("PRAGMA user_version").fetchone()[0]

    path = shutil.copy(DATA / "store-1.db", tmp_path / "store.db")
    with ThreadPoolExecutor(1) as here:
        census(6, 3, store=path, executor=here)
        assert version() == 1
        census(7, 3, store=path, executor=here)
    assert version() == 4 and MatroidTableau.load(path).is_valid()
