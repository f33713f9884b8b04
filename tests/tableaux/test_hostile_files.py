"""Files that were made to mislead or to take forever. The bounds on time are loose, and count only CPU time."""

import json
import os
import signal
import sqlite3
import threading
import time
from contextlib import closing

import pytest

from sage_gammoid import MatroidTableau, Undecided
from sage_gammoid._base.clock import PastLimit
from sage_gammoid._proofs.views.labels import Printed
from sage_gammoid._tableaux.storage import store
from sage_gammoid._tableaux.storage.batches import Batch

from ..routes import using
from ..support import DATA, G841, K4
from .test_store import execute, refusal, write

U12 = {"matroid": [2, 1, "03"], "labels": ["a", "b"]}
TRUE_ENTRY = {"in": "gammoids", **U12, "proof": {"kind": "digraph", "arcs": [[1, 0]], "targets": [0]}}


@pytest.fixture
def path(tmp_path):
    start = time.process_time()
    yield tmp_path / "hostile.db"
    assert time.process_time() - start < 10


def test_the_helper_writes_a_sound_file(path):
    T = MatroidTableau.load(write(path, [TRUE_ENTRY], U12))
    assert T.is_valid() and T.verdict() and T.goal().groundset() == {"a", "b"}


def test_pages_that_share_children(path):
    path.write_bytes((DATA / "shared-pages.db").read_bytes())
    assert refusal(path) == "tampered"


def test_pages_of_the_schema_that_share_children(path):
    """Each of 8 inner pages has the next as all its 200 children, and the one leaf has a row that SQLite skips."""
    execute(path, "PRAGMA page_size = 4096", f"PRAGMA application_id = {store.APPLICATION_ID}")
    execute(path, "PRAGMA user_version = 1", "CREATE TABLE t (x)", "PRAGMA writable_schema = ON")
    execute(path, "PRAGMA writable_schema = ON", "UPDATE sqlite_master SET type = 'index', sql = NULL")
    first = path.read_bytes()[:4096]

    def inner(child, header=b""):
        number = child.to_bytes(4, "big")
        start = header + b"\5\0\0" + (200).to_bytes(2, "big") + (3000).to_bytes(2, "big") + b"\0" + number
        pointers = b"".join((3000 + 5 * i).to_bytes(2, "big") for i in range(200))
        return ((start + pointers).ljust(3000, b"\0") + (number + b"\1") * 200).ljust(4096, b"\0")

    leaf = first[100:200] + bytes(100) + first[200:]
    header = first[:28] + (9).to_bytes(4, "big") + first[32:100]
    path.write_bytes(inner(2, header) + b"".join(inner(child) for child in range(3, 10)) + leaf)
    assert refusal(path) == "tampered"


@pytest.mark.parametrize("labels", [["a", "a", "b"], ["a", "a"], ["a"], [1, 1.0], [["a"], "b"], "ab"])
def test_a_goal_or_an_entry_with_wrong_labels(path, labels):
    assert refusal(write(path, [], {**U12, "labels": labels})) == "tampered"
    assert refusal(write(path, [{**TRUE_ENTRY, "labels": labels}])) == "tampered"


def test_labels_that_only_print_alike_are_numbered(path):
    T = MatroidTableau.load(write(path, [], {**U12, "labels": [{"printed": "x"}] * 2}))
    assert T.goal().groundset() == {0, 1}
    T = MatroidTableau.load(write(path, [], {**U12, "labels": [{"printed": "x"}, "x"]}))
    assert T.goal().groundset() == {Printed("x"), "x"}


def nested(depth):
    return json.loads('{"tuple": [' * depth + "1" + "]}" * depth)


def link(*reductions):
    return {"in": "equivalence", "ends": [U12, {"matroid": [1, 1, "01"], "labels": ["a"]}], "hops": list(reductions)}


MALFORMED = {
    "deep lists": "[" * 200_000,
    "a deep label": {**TRUE_ENTRY, "labels": [nested(200), "b"]},
    "a huge number": json.dumps(TRUE_ENTRY).replace("[0]", f"[{'9' * 1_000_000}]"),
    "a huge fraction": {**TRUE_ENTRY, "labels": [{"fraction": "9" * 500_000 + "/" + "7" * 500_000}, "b"]},
    "a huge size": {**TRUE_ENTRY, "matroid": [10**9, 10**8, "03"]},
    "spare bits": {**TRUE_ENTRY, "matroid": [2, 1, "07"]},
    "a negative vertex": {**TRUE_ENTRY, "proof": {"kind": "digraph", "arcs": [[1, -1]], "targets": [0]}},
    "another kind of proof": {**TRUE_ENTRY, "proof": {"kind": "dual", "proof": TRUE_ENTRY["proof"]}},
    "a foreign element": {"in": "intermediates", **U12, "proof": {"subset": [-1], "value": -1, "dual": False}},
    "an unknown family": {**TRUE_ENTRY, "in": "friends"},
    "a reduction with an element twice": link([[2, 1, "03"], [1, 1, "01"], [0, 0], False]),
    "a reduction that grows": link([[1, 1, "01"], [2, 1, "03"], [0], False]),
    "steps that are not text": {"in": "done", "matroid": [2, 1, "03"], "steps": [[]]},
}


@pytest.mark.parametrize("name", MALFORMED)
def test_a_malformed_record(path, name):
    assert refusal(write(path, [TRUE_ENTRY, MALFORMED[name]])) == "tampered"


def test_a_nested_label_is_written_back_quickly(path):
    T = MatroidTableau.load(write(path, [{**TRUE_ENTRY, "labels": [nested(60), "b"]}]))
    T.save(path)
    assert MatroidTableau.load(path).gammoids()[0].groundset() == T.gammoids()[0].groundset()


@pytest.mark.parametrize("rank", [1, 19])
def test_thousands_of_short_entries_on_20_elements(path, rank):
    matroids = ([20, rank, bits.to_bytes(3, "little").hex()] for bits in range(1, 1 << 20, 400))
    entries = [{**TRUE_ENTRY, "matroid": matroid, "labels": list(range(20))} for matroid in matroids]
    assert not MatroidTableau.load(write(path, entries)).is_valid()
    assert refusal(write(path, [*entries, {**TRUE_ENTRY, "matroid": [4, 2, "21"]}])) == "tampered"


def test_a_long_chain_that_goes_nowhere(path):
    loops = [20, 0, "01"]
    there_and_back = [[loops, [0, 0, "01"], list(range(20)), False]] * 5000
    ends = [{"matroid": loops, "labels": list(range(20))}, U12]
    assert not MatroidTableau.load(
        write(path, [{"in": "equivalence", "ends": ends, "hops": there_and_back}])
    ).is_valid()


def test_a_checker_at_its_limit_gives_undecided(path):
    def give_up(*_):
        raise PastLimit("the checker has met a limit")

    T = MatroidTableau(K4)
    K4.is_gammoid(tableau=T)
    T.save(path)
    T = MatroidTableau.load(path)
    with using(limits={"member_holds": give_up}):
        for use in (T.is_valid, T.verdict, T.excluded, T.extended, T.conclusion, lambda: K4.is_gammoid(tableau=T)):
            with pytest.raises(Undecided, match="met a limit"):
                use()
    assert T.verdict() is False
    with pytest.raises(Undecided, match="time ran out"):
        T.is_valid(timeout=0)


@pytest.fixture
def lock(path):
    MatroidTableau(G841).save(path)
    with closing(sqlite3.connect(path, isolation_level=None, check_same_thread=False)) as db:
        yield lambda sql="BEGIN EXCLUSIVE": db.execute(sql)


def test_a_deadline_holds_while_the_file_is_locked(path, lock, use):
    use(limits={"_LEAST_PATIENCE": 0})
    opened = store.Store(path, timeout=0.2)
    lock()
    for call in (MatroidTableau.load, MatroidTableau().save):
        with pytest.raises(Undecided, match="time ran out"):
            call(path, timeout=0.2)
    for call in (lambda: store.Store(path, timeout=0.2), lambda: opened.append("name", Batch(b"", []))):
        with pytest.raises(TimeoutError, match="locked"):
            call()


def test_ctrl_c_gets_through_while_the_file_is_locked(path, lock):
    opened = store.Store(path)
    lock()
    for call in (MatroidTableau.load, store.Store, lambda _: opened.append("name", Batch(b"", []))):
        threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
        with pytest.raises(KeyboardInterrupt):
            call(path)


def test_a_lock_that_is_let_go_is_waited_for(path, lock):
    lock()
    threading.Timer(0.3, lock, ["COMMIT"]).start()
    assert MatroidTableau.load(path) == MatroidTableau(G841)
