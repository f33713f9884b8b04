"""A real scheduler and real workers, as separate processes on the loopback interface."""

import json
import os
import signal
import subprocess
import sys
import threading
import time

import pytest

from sage_gammoid import census, classify

from ...support import COMMAND, NON_VAMOS, VAMOS, decided, matroids
from ..test_parallel import time_out_in_an_endless_race
from .test_census import batch_count, reference

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dask")
    shared = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    shared += ["--scheduler-file", folder / "scheduler.json"]
    worker = ["worker", "--nthreads", "1", "--no-nanny", "--preload", "sage_gammoid", "--local-directory", folder]
    processes = [
        subprocess.Popen([sys.executable, "-m", "dask", *role, *shared], stderr=subprocess.DEVNULL, cwd=folder)
        for role in (["scheduler", "--port", "0"], worker, worker)
    ]
    try:
        with distributed.Client(
            scheduler_file=str(folder / "scheduler.json"), timeout=120, set_as_default=False
        ) as client:
            client.wait_for_workers(2, timeout=120)
            yield client
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_one_matroid_on_a_cluster(client):
    assert decided(NON_VAMOS, executor=client) and not decided(VAMOS, executor=client)


def test_large_matroids_are_classified_on_a_cluster(client):
    family = {"matrix": matroids.Whirl(12), "closures": matroids.Uniform(12, 24), "small": VAMOS}
    assert classify(family, executor=client).verdicts() == {"matrix": True, "closures": True, "small": False}


def test_a_timeout_frees_the_cluster(client):
    time_out_in_an_endless_race(client)
    for address in client.nthreads():
        assert client.submit(abs, -1, workers=[address], pure=False).result(timeout=15) == 1


def test_the_command_with_a_scheduler(client):
    command = [*COMMAND, "census", "8", "--rank", "4", "--json", "--scheduler", client.scheduler.address]
    result = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert json.loads(result.stdout) == reference(8, 4) and result.returncode == 0


def test_a_census_outlives_a_worker(client):
    victim = next(iter(client.run(os.getpid).values()))

    def kill_when_busy():
        while not all(client.processing().values()):
            time.sleep(0.02)
        os.kill(victim, signal.SIGKILL)

    threading.Thread(target=kill_when_busy, daemon=True).start()
    row = census(10, 3, executor=client)[3]
    assert (row["matroids"], row["gammoids"], row["undecided"]) == (10037, 3007, 0) and len(client.nthreads()) == 1


def test_a_lost_scheduler_is_one_line(client, tmp_path):
    """This ends the cluster, so it comes last."""
    store, scheduler = tmp_path / "store.db", client.run_on_scheduler(os.getpid)
    command = [*COMMAND, "census", "9", "--rank", "4", "--store", store, "--scheduler", client.scheduler.address]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as run:
        while not batch_count(store) and run.poll() is None:
            time.sleep(0.05)
        os.kill(scheduler, signal.SIGKILL)
        output, errors = run.communicate(timeout=120)
    assert (run.returncode, output) == (1, "") and errors.splitlines() == [
        "sage-gammoid: the census stopped: the connection to the Dask scheduler was lost; "
        f"run it again, and it will resume from {store}"
    ]
