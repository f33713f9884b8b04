"""Work on other processes leaves the caller's process, and a Dask scheduler, as they were."""

import time
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor

import pytest

import sage_gammoid
from sage_gammoid._base.clock import OutOfTime, tick
from sage_gammoid._base.workers import StopSignal, Workers, worker_died, workers_for, workers_of

from ..support import VAMOS, run_python


def test_a_census_leaves_the_start_method_open():
    code = """
import multiprocessing, sage_gammoid
sage_gammoid.census(6, 3, workers=1)
print(multiprocessing.get_start_method(allow_none=True))
multiprocessing.set_start_method("spawn")
sage_gammoid.census(4, 2, workers=1)
print(multiprocessing.get_start_method())
"""
    assert run_python(code).stdout.split() == ["None", "spawn"]


def test_workers_import_the_same_copy_as_their_parent(tmp_path, monkeypatch):
    (tmp_path / "sage_gammoid").mkdir()
    (tmp_path / "sage_gammoid" / "__init__.py").write_text("raise ImportError('another copy')")
    monkeypatch.syspath_prepend(tmp_path)
    with workers_for(None, 1) as workers:
        assert workers.submit(eval, "__import__('sage_gammoid').__file__").result() == sage_gammoid.__file__


def test_a_death_is_told_from_an_error_and_from_a_result():
    distributed = pytest.importorskip("distributed")
    deaths = [BrokenExecutor(), distributed.KilledWorker("task", None, 3)]
    futures = [Future() for _ in range(5)]
    for future, error in zip(futures, [*deaths, ValueError()]):
        future.set_exception(error)
    futures[3].set_result(None)
    futures[4].cancel()
    assert list(map(worker_died, futures)) == [True, True, False, False, True]


def test_an_interrupt_between_two_results_stops_the_running_tasks():
    def work(endless):
        while endless:
            tick()
            time.sleep(0.01)

    with ThreadPoolExecutor(1) as pool:
        with pytest.raises(KeyboardInterrupt), workers_for(pool, None) as workers:
            results = workers.map(work, [("quick", (False,)), ("endless", (True,))])  # a traceback would hold this too
            assert next(results) == ("quick", None)
            raise KeyboardInterrupt
        assert pool.submit(abs, -1).result(timeout=60) == 1


@pytest.fixture(scope="module")
def client():
    """A scheduler in this process and a worker in another, on the loopback interface."""
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None}
    cluster = distributed.LocalCluster(n_workers=1, threads_per_worker=1, **local)
    with cluster, distributed.Client(cluster, set_as_default=False) as client:
        yield client


def held_by(client):
    scheduler = client.cluster.scheduler
    return {
        "keys": set(scheduler.tasks),
        "clients": set(scheduler.clients),
        "events": set(scheduler.extensions["events"]._events),
        "variables": set(scheduler.extensions["variables"].variables),
        "plugins": {*scheduler.plugins, *scheduler.worker_plugins},
    }


def soon(condition):
    end = time.monotonic() + 60
    while not condition() and time.monotonic() < end:
        time.sleep(0.05)
    return condition()


def test_a_scheduler_is_left_as_it_was(client):
    theirs = client.submit(abs, -1)
    assert theirs.result() == 1
    before = held_by(client)
    assert sage_gammoid.census(7, 3, executor=client)[3]["gammoids"] == 100
    assert not VAMOS.is_gammoid(executor=client)
    assert soon(lambda: held_by(client) == before), held_by(client)
    assert theirs.result() == 1


@pytest.mark.parametrize("cancel", [False, True])
def test_a_running_task_is_stopped_and_forgotten(client, tmp_path, cancel):
    def work(folder):
        (folder / "started").touch()
        try:
            while True:
                tick()
                time.sleep(0.01)
        except OutOfTime:
            (folder / "stopped").touch()

    workers = workers_of(client)
    with workers.stop_signal() as stop:
        future = workers.submit(stop.run, work, tmp_path)
        assert soon((tmp_path / "started").exists) and not (tmp_path / "stopped").exists()
        if cancel:
            future.cancel()
    assert soon((tmp_path / "stopped").exists) and soon(lambda: not held_by(client)["keys"])


@pytest.mark.parametrize("hard", [-1, 24], ids=["which can be raised", "which cannot"])
def test_a_low_limit_on_open_files(hard):
    code = """
import resource, sys, sage_gammoid
hard = int(sys.argv[1])
resource.setrlimit(resource.RLIMIT_NOFILE, (21, hard if hard > 0 else resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
print(sage_gammoid.census(8, 4, workers=3)[4]["gammoids"])
"""
    assert run_python(code, hard).stdout == "545\n"


def test_tasks_stop_although_the_machine_has_changed_its_name(monkeypatch):
    def endless():
        while True:
            tick()
            time.sleep(0.01)

    with ThreadPoolExecutor(1) as pool:
        with Workers(pool).stop_signal() as stop:
            monkeypatch.setattr("socket.gethostname", lambda: "elsewhere")
            running, waiting = pool.submit(stop.run, endless), pool.submit(stop.run, endless)
        assert all(isinstance(task.exception(timeout=60), OutOfTime) for task in (running, waiting))


def test_a_worker_on_another_machine_is_not_stopped(tmp_path):
    def slow():
        time.sleep(0.3)
        tick()
        return "finished"

    assert StopSignal(str(tmp_path / "no such folder" / "file")).run(slow) == "finished"
