import json
import os
import pickle
import signal
import sqlite3
from contextlib import closing
from hashlib import sha256

import pytest

from sage_gammoid import MatroidTableau, TableauFileError, Undecided
from sage_gammoid._matroids.table import canonical_order

from ..routes import using
from ..support import DATA, G841, K4, ROOT, VAMOS, database, relabel, run_python


def sample():
    T = MatroidTableau(G841)
    odd = relabel(K4, dict(zip("abcdef", ["'); DROP TABLE entries; --", (1, 2), frozenset([3]), 4, None, "é"])))
    for M in [G841, VAMOS, odd, *database(8, 4)[::10]]:
        M.is_gammoid(tableau=T)
    return T.extended()


@pytest.fixture
def saved(tmp_path):
    sample().save(path := tmp_path / "a file?#%.db")
    return path


def execute(path, *statements):
    with closing(sqlite3.connect(path)) as db, db:
        for statement in statements:
            db.execute(statement)


def refusal(path):
    with pytest.raises(TableauFileError) as caught:
        MatroidTableau.load(path)
    assert caught.value.kind in str(caught.value)
    return caught.value.kind


def test_round_trip(saved):
    T = MatroidTableau.load(saved)
    assert sample() == T and T.is_valid() and T.certificate().verify(G841)
    assert "'); DROP TABLE entries; --" in T.excluded()[0].groundset()


def test_a_file_of_format_1_still_opens():
    T = MatroidTableau.load(DATA / "tableau-1.db")
    assert T.is_valid() and T.verdict() is True and T.goal().groundset() == G841.groundset()
    assert [len(T.gammoids()), len(T.intermediates()), len(T.excluded())] == [4, 30, 2]


def rows(path, query="SELECT record FROM entries"):
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as db:
        return [value for (value,) in db.execute(query)]


def reasons(path):
    return {entry["proof"]["reason"]["kind"] for entry in map(json.loads, rows(path)) if entry["in"] == "excluded"}


def test_a_file_of_format_2_still_opens():
    T = MatroidTableau.load(DATA / "tableau-2.db")
    assert T.is_valid() and T.verdict() is False and T.certificate().verify(VAMOS)
    assert T.are_equivalent(G841, G841.dual())
    assert reasons(DATA / "tableau-2.db") == {"negative alpha", "no strong exchange", "rank program", "refutation"}


def test_a_file_of_format_4_still_opens():
    T = MatroidTableau.load(DATA / "tableau-4.db")
    assert T.verdict() is True and rows(DATA / "tableau-4.db", "PRAGMA user_version") == [4]
    assert [len(T.gammoids()), len(T.intermediates()), len(T.excluded())] == [4, 11, 5]
    assert reasons(DATA / "tableau-4.db") == {"negative alpha", "no strong exchange", "rank program", "learnt"}


@pytest.mark.parametrize(
    "path", sorted(set(DATA.glob("*.db")) - {DATA / "shared-pages.db"}), ids=lambda path: path.name
)
def test_every_stored_file_opens_whole_and_can_be_saved_again(path, tmp_path):
    T = MatroidTableau.load(path)
    T.save(tmp_path / "again.db")
    again = MatroidTableau.load(tmp_path / "again.db")
    assert T.is_valid() and again.is_valid() and again == T and T.gammoids() + T.excluded()
    if not rows(path, "SELECT name FROM batches"):  # a store may have a class twice
        assert len(rows(tmp_path / "again.db")) == len(rows(path))


@pytest.mark.parametrize("version", [1, 2, 3, 4])
def test_pickles_still_open(version):
    T = pickle.loads((DATA / f"tableau-{version}.pickle").read_bytes())
    assert T.is_valid() and T.certificate().verify(G841)


def test_a_file_from_a_release_with_another_canonical_form(tmp_path):
    with using(limits={"goals.canonical_order": lambda table: canonical_order(table)[1:] + canonical_order(table)[:1]}):
        sample().save(tmp_path / "other.db")
    T = MatroidTableau.load(tmp_path / "other.db")
    assert sample() == T and T.is_valid() and T.certificate().verify(G841)


def test_finished_steps_are_saved(tmp_path, capsys, clock):
    with pytest.raises(Undecided) as caught:
        VAMOS.is_gammoid(algorithm="paper", timeout=500)
    caught.value.tableau.save(tmp_path / "open.db")
    with pytest.raises(Undecided):
        VAMOS.is_gammoid(algorithm="paper", tableau=MatroidTableau.load(tmp_path / "open.db"), verbose=1, timeout=500)
    assert {line.split()[1] for line in capsys.readouterr().out.splitlines() if line.startswith("Step")} == {"3", "13"}


@pytest.mark.parametrize("kept", [0, 10, 60, 100, 4096, 20000, -4096, -1])
def test_truncated(saved, kept):
    saved.write_bytes(saved.read_bytes()[:kept])
    assert refusal(saved) == "truncated"


def test_foreign_files_are_neither_read_nor_overwritten(tmp_path):
    text, other = tmp_path / "thesis.tex", tmp_path / "other.db"
    text.write_text("x" * 5000)
    execute(other, "CREATE TABLE entries (record)")
    for path in (text, other):
        before = path.read_bytes()
        assert refusal(path) == "foreign"
        with pytest.raises(TableauFileError, match="not overwritten"):
            MatroidTableau().save(path)
        assert path.read_bytes() == before
    with pytest.raises(FileNotFoundError):
        MatroidTableau.load(tmp_path / "missing.db")
    assert not (tmp_path / "missing.db").exists()


def test_newer(saved):
    execute(saved, "PRAGMA user_version = 5")
    assert refusal(saved) == "newer"


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE entries SET record = replace(record, 'excluded', 'gammoids')",
        "UPDATE entries SET record = x'00ff' WHERE rowid = 1",
        "DELETE FROM entries WHERE rowid = 3",
        "UPDATE summary SET goal = 'null'",
        "DELETE FROM summary",
        "DROP TABLE batches",
        "CREATE TRIGGER t AFTER INSERT ON entries BEGIN DELETE FROM entries; END",
    ],
)
def test_tampered(saved, statement):
    execute(saved, statement)
    assert refusal(saved) == "tampered"


def seal(db):
    """Make the checksum anew, as the page on the format defines it."""
    query = "SELECT goal FROM summary UNION ALL SELECT * FROM entries UNION ALL SELECT name || record FROM batches"
    total = sum(int(sha256(text.encode()).hexdigest(), 16) for (text,) in db.execute(query)) % 2**256
    db.execute("UPDATE summary SET checksum = ?", (f"{total:x}",))


def write(path, entries, goal=None):
    """Write any records, with the right checksum."""
    path.unlink(missing_ok=True)
    MatroidTableau().save(path)
    with closing(sqlite3.connect(path)) as db, db:
        db.executemany(
            "INSERT INTO entries VALUES (?)", [[e if isinstance(e, str) else json.dumps(e)] for e in entries]
        )
        db.execute("UPDATE summary SET goal = ?", (json.dumps(goal),))
        seal(db)
    return path


def forge(path, change):
    """Write a file whose goal is Vámos, and whose entries about G841 have been changed."""
    T = MatroidTableau(VAMOS)
    G841.is_gammoid(tableau=T)
    T.save(path)
    entries, (goal,) = list(map(json.loads, rows(path))), map(json.loads, rows(path, "SELECT goal FROM summary"))
    change(entries, goal)
    write(path, entries, goal)


def largest(entries, kind):
    return max((entry for entry in entries if entry["in"] == kind), key=lambda entry: entry.get("matroid", []))


@pytest.mark.parametrize(
    "change",
    [
        lambda entries, vamos: largest(entries, "gammoids").update(vamos),
        lambda entries, vamos: largest(entries, "equivalence")["ends"].__setitem__(0, vamos),
    ],
)
def test_a_forged_entry_with_a_good_checksum_decides_nothing(tmp_path, change):
    forge(tmp_path / "forged.db", change)
    T = MatroidTableau.load(tmp_path / "forged.db")
    assert not T.is_valid()
    joint = MatroidTableau().join(T)
    for use in (T.verdict, lambda: VAMOS.is_gammoid(tableau=joint), lambda: T.expansion().verdict()):
        with pytest.raises(TableauFileError, match="tampered"):
            use()


@pytest.mark.parametrize("family", ["gammoids", "intermediates", "excluded"])
def test_a_false_entry_makes_a_tableau_invalid(saved, family):
    entries = list(map(json.loads, rows(saved)))
    assert MatroidTableau.load(write(saved, entries)).is_valid()
    entry = largest(entries, family)
    entry["matroid"] = largest(entries, "excluded")["matroid"] if family == "gammoids" else [8, 4, "ff" * 8 + "3f"]
    assert not MatroidTableau.load(write(saved, [entry])).is_valid()


def test_a_false_deflate_makes_a_tableau_invalid(tmp_path):
    """Two parallel elements deflate to one, but two coloops do not."""
    point = {"matroid": [1, 1, "01"], "labels": ["a"]}
    for large, is_true in ([2, 1, "03"], True), ([2, 2, "01"], False):
        ends, hop = [{"matroid": large, "labels": ["a", "b"]}, point], [large, point["matroid"], [0, 1], False]
        path = write(tmp_path / "link.db", [{"in": "equivalence", "ends": ends, "hops": [hop]}])
        assert MatroidTableau.load(path).is_valid() == is_true


@pytest.mark.parametrize("matroid", [[4, 2, "21"], [4, 2, "00"], [99, 2, "ff"], "x"])
def test_an_entry_that_is_no_matroid(tmp_path, matroid):
    forge(tmp_path / "forged.db", lambda entries, _: largest(entries, "gammoids").update(matroid=matroid))
    assert refusal(tmp_path / "forged.db") == "tampered"


@pytest.mark.parametrize("fate", ["kill", "full disk"])
def test_a_save_that_fails_leaves_the_old_file_whole(saved, fate):
    code = """
import resource, signal, sys
from tests.tableaux.test_store import *
T = sample()
signal.signal(signal.SIGXFSZ, signal.SIG_DFL if sys.argv[2] == "kill" else signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000))
T.save(sys.argv[1])
"""
    MatroidTableau(K4).save(saved)
    result = run_python(code, saved, fate, cwd=ROOT)
    assert result.returncode == -signal.SIGXFSZ if fate == "kill" else "OSError: cannot" in result.stderr
    assert MatroidTableau.load(saved) == MatroidTableau(K4)
    assert fate == "kill" or list(saved.parent.iterdir()) == [saved]


def test_a_save_syncs_the_folder_once_the_file_is_in_place(tmp_path, monkeypatch):
    synced = []
    monkeypatch.setattr("os.fsync", lambda folder: synced.append(os.listdir(folder)))
    MatroidTableau(K4).save(tmp_path / "tableau.db")
    assert synced == [["tableau.db"]]
