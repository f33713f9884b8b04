import copy
import json
import os
import pickle
import pty
import signal
import sqlite3
import subprocess
import threading
import time
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import closing, suppress

import pytest

from sage_gammoid import MatroidTableau, census, classify
from sage_gammoid._base.clock import tick
from sage_gammoid._base.workers import LocalPool, Workers
from sage_gammoid._proofs import Digraph
from sage_gammoid._tableaux.census.results import COLUMNS

from ...routes import using
from ...support import COMMAND, DATA, K4, REFERENCE, VAMOS, Matroid, bases_of, database

GROWN = ("gammoids", "strict", "transversal", "excluded_minors", "undecided")


class Counting(ThreadPoolExecutor):
    def __init__(self, count):
        super().__init__(count)
        self.futures = []

    def submit(self, *arguments):
        self.futures.append(super().submit(*arguments))
        return self.futures[-1]


def reference(n, r):
    return dict(zip(COLUMNS, (n, r, *REFERENCE[n, r], 0)))


def grown(n, r, **options):
    """Return a row as if the database ended just before it."""
    with using(limits={"LARGEST_LISTED": [n - 1] * 5}):
        return census(n, r, **options)[r]


def batch_count(path):
    with suppress(sqlite3.Error), closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as db:
        return db.execute("SELECT count(*) FROM batches").fetchone()[0]
    return 0


def test_the_census_on_8_elements_with_no_set_up():
    C = census(8)
    assert [row["rank"] for row in C] == list(range(9))
    assert dict(C[4]) == reference(8, 4) and dict(C[8, 3]) == reference(8, 3)
    assert (C[5]["strict"], C[5]["transversal"]) == (209, 272)
    assert [bases_of(M) for M in C[5].members("matroids")] == [bases_of(M) for M in database(8, 5)]
    assert [bases_of(M) for M in C[4].members("strict")] == [
        bases_of(M) for M in database(8, 4) if M.is_strict_gammoid()
    ]


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text("import sage_gammoid\nprint(sage_gammoid.census(6, 3)[3]['gammoids'])\n")
    result = subprocess.run([COMMAND[0], tmp_path / "script.py"], capture_output=True, text=True, timeout=300)
    assert (result.stdout, result.stderr) == ("37\n", "")


def test_classify_reads_lazily_and_keeps_labels(use):
    read, lead = [0], []

    class Watching(Counting):
        def submit(self, *arguments):
            lead.append(read[0] - 10 * sum(future.done() for future in self.futures))
            return super().submit(*arguments)

    def stream():
        for M in [*database(8, 3), Matroid(groundset="abcdef", rank_function=K4.rank)]:
            read[0] += 1
            yield M

    use(limits={"MOST_IN_A_BATCH": 10})
    with Watching(1) as executor:
        C = classify(stream(), executor=executor)
    assert dict(C[8, 3]) == reference(8, 3) and max(lead) <= 30
    assert [bases_of(M) for M in C[6, 3].members("excluded_minors")] == [bases_of(K4)]


def test_bad_input_is_named(here):
    with pytest.raises(ValueError, match="item 1 of the matroids: not a matroid"):
        classify([K4, Matroid(bases=["ab", "cd"])], executor=here)
    for arguments, message in [((21,), "size"), ((-1,), "size"), ((5, 6), "rank")]:
        with pytest.raises(ValueError, match=message):
            census(*arguments)
    with pytest.raises(ValueError, match="workers"):
        census(5, workers=0)


def test_the_undecided_are_listed_and_tried_again(here, tmp_path):
    C = classify([VAMOS, K4], executor=here, timeout=0, store=tmp_path / "store.db")
    assert C[8, 4]["undecided"] == 1 and C[8, 4]["gammoids"] == 0
    assert [bases_of(M) for M in C[8, 4].members("undecided")] == [bases_of(VAMOS)]
    C = classify([VAMOS, K4], executor=here, store=tmp_path / "store.db")
    assert C[8, 4]["undecided"] == 0 and C[8, 4]["excluded_minors"] == 1
    assert MatroidTableau.load(tmp_path / "store.db").is_valid()


def test_a_false_certificate_stops_a_census(here, use):
    use(limits={"QUICK_TESTS": {"a liar": lambda table: Digraph([], [])}})
    with pytest.raises(AssertionError, match="does not verify"):
        census(4, 2, executor=here)


def test_a_killed_run_resumes(tmp_path):
    store = tmp_path / "store.db"
    with subprocess.Popen(
        [*COMMAND, "census", "10", "--rank", "3", "--store", store], stdout=subprocess.DEVNULL
    ) as run:
        while batch_count(store) < 12 and run.poll() is None:
            time.sleep(0.02)
        run.kill()
    with Counting(1) as executor:
        row = census(10, 3, store=store, executor=executor)[3]
    assert [row[key] for key in ("matroids", *GROWN)] == [10037, 3007, 3007, 873, 96, 0]
    assert len(executor.futures) <= batch_count(store) - 12
    with pytest.raises(FileExistsError, match="progress of a census"):
        MatroidTableau().save(store)


def test_two_runs_share_a_store(tmp_path):
    command = [*COMMAND, "census", "8", "--store", tmp_path / "store.db", "--json", "--workers", "1"]
    runs = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) for _ in range(2)]
    first, second = (run.communicate(timeout=600) for run in runs)
    assert first == second and first[1] == "", "and no progress bar in a pipe"
    assert json.loads(first[0].splitlines()[4]) == reference(8, 4)
    T = MatroidTableau.load(tmp_path / "store.db")
    assert sum(len(M) == 8 and M.full_rank() == 4 for M in T.gammoids()) == 545


@pytest.mark.parametrize("version", [1, 4])
def test_a_stored_store_still_resumes(tmp_path, idle, version):
    (tmp_path / "store.db").write_bytes((DATA / f"store-{version}.db").read_bytes())
    assert dict(census(6, 3, store=tmp_path / "store.db", executor=idle)[3]) == reference(6, 3)


def test_a_terminal_gets_a_progress_bar():
    import fcntl
    import struct
    import termios

    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 100, 0, 0))
    subprocess.run([*COMMAND, "census", "6", "--rank", "3"], stdout=theirs, stderr=theirs, check=True, timeout=300)
    assert b"0/38" in os.read(ours, 10000)
    os.close(ours), os.close(theirs)


def die_once(marker, number):
    if number == 3 and not os.path.exists(marker):
        open(marker, "w").close()
        os.kill(os.getpid(), signal.SIGKILL)
    with open(f"{marker}.log", "a") as log:
        log.write(f"{number}\n")
    return number * number


def test_a_worker_that_dies_costs_only_its_batch(tmp_path):
    marker = tmp_path / "died"
    with LocalPool(2) as pool:
        results = list(Workers(pool).map(die_once, ((k, (marker, k)) for k in range(12)), ordered=True))
    assert marker.exists() and results == [(k, k * k) for k in range(12)]
    assert sorted(map(int, (tmp_path / "died.log").read_text().split())) == list(range(12))


def test_lost_workers_are_one_line_that_names_the_store(tmp_path):
    class Dying(Executor):
        def submit(self, *_):
            (future := Future()).set_exception(BrokenExecutor())
            return future

    with pytest.raises(BrokenExecutor, match=r"^the census stopped: the workers died .* resume from .*store\.db$"):
        census(4, 2, executor=Dying(), store=tmp_path / "store.db")


def test_an_interrupt_stops_a_task_that_has_a_timeout_of_its_own(here, use):
    def endless(table):
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        while True:
            tick()
            time.sleep(0.01)

    use(limits={"QUICK_TESTS": {"endless": endless}})
    with pytest.raises(KeyboardInterrupt):
        classify([VAMOS], executor=here, timeout=100)
    assert here.submit(abs, -1).result(timeout=50) == 1


def test_threads_may_read_one_row(here, use):
    use(limits={"MOST_IN_A_BATCH": 1})
    row = classify([K4] * 40, executor=here)[3]
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: len(list(row.members("excluded_minors"))), range(60))) == {40}


def test_a_census_can_be_saved(here, tmp_path):
    from sage.misc.persist import load, save

    C = classify([K4, VAMOS, *database(6, 3)], executor=here)
    save(C, str(tmp_path / "census.sobj"))
    for again in (load(str(tmp_path / "census.sobj")), pickle.loads(pickle.dumps(C)), copy.deepcopy(C)):
        assert again == C and again[6, 3]["gammoids"] == 37
        assert [bases_of(M) for M in again[8, 4].members("excluded_minors")] == [bases_of(VAMOS)]
    assert len(list(pickle.loads(pickle.dumps(C[6, 3])).members("matroids"))) == 39
