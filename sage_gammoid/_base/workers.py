"""
Running functions elsewhere: in local processes, on any ``concurrent.futures.Executor``, or on a Dask cluster.

`Workers` is the one interface to all of them, and `workers_for` gives it.
"""

import atexit
import logging
import os
import resource
import runpy
import shutil
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cache
from importlib import import_module
from typing import Any

from .clock import isolated, tick, within
from .interrupts import load
from .limits import MOST_WORKERS

_START = os.path.join(os.path.dirname(__file__), "worker_start.py")
_FILES_OF_A_WORKER = 16  # seven pipes, and on macOS as many semaphores
_SPARE_FILES = 32  # for the results, a store and imports
_POLL = 0.1  # seconds between two looks at a signal or at a deadline
_ATTEMPTS = 4  # at a batch whose worker dies
_UNDER_WAY = 2  # batches for each worker, so that it never waits for the next
_BACKLOG = 50  # finished batches for each worker that may wait for a slow one
_RECOUNT = 2  # seconds after which to ask a cluster for its size again


Batches = Iterable[tuple[Any, tuple | None]]  # each is a name, and the arguments for a function


def cores() -> int:
    """Return how many cores this process may use."""
    return load("loky").cpu_count()


def _room_for(count: int) -> int:
    """Raise the limit on open files as far as so many processes need, and return how many of them it then allows."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    taken = len(os.listdir("/dev/fd")) + _SPARE_FILES
    if 0 <= soft < (needed := taken + count * _FILES_OF_A_WORKER):
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (needed if hard < 0 else min(needed, hard), hard))
        return max(1, (resource.getrlimit(resource.RLIMIT_NOFILE)[0] - taken) // _FILES_OF_A_WORKER)
    return count


class LocalPool(Executor):
    """
    Processes of which each can die alone. They need no ``__main__`` guard, and they end with their parent.

    An ordinary pool fails as a whole when one of its processes dies, so each process here has a pool of its own.
    """

    def __init__(self, count: int) -> None:
        self._max_workers = count = _room_for(count)  # the name that the executors of the standard library use
        self._pools: dict[int, Any] = {}
        self._tasks: list[list[Future]] = [[] for _ in range(count)]

    def submit(self, function: Callable, /, *arguments: Any, **keywords: Any) -> Future:
        """Give the task to the process that has the fewest. Start that process if it is new, or has died."""
        self._tasks = [[future for future in tasks if not future.done()] for tasks in self._tasks]
        idlest = min(range(self._max_workers), key=lambda i: len(self._tasks[i]))
        try:
            future = self._pools[idlest].submit(function, *arguments, **keywords)
        except (KeyError, BrokenExecutor):
            start = _START, {"PARENT": os.getpid()}
            self._pools[idlest] = load("loky").ProcessPoolExecutor(1, initializer=runpy.run_path, initargs=start)
            future = self._pools[idlest].submit(function, *arguments, **keywords)
        self._tasks[idlest].append(future)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """End the processes, and kill those that are still at work."""
        for i, pool in self._pools.items():
            pool.shutdown(wait, kill_workers=not all(future.done() for future in self._tasks[i]))


class StopSignal:
    """
    Stops tasks that are already running, as executors cannot. It travels with each task, as ``signal.run``.

    It fires when the file ``path`` is removed from a folder that lasts as long as the caller's process. A worker that
    does not see the folder is on another machine, and its tasks run to the end.

    With no path, it fires when a Dask task is cancelled or its client is lost. A Dask worker notes that, but lets the
    task run on. Reading its note needs no event or client on the scheduler.
    """

    def __init__(self, path: str = "") -> None:
        self._path = path

    def _test(self) -> Callable[[], bool]:
        """Return a function that tells whether the signal has fired. This is called in the thread of the task."""
        if self._path:
            is_near = os.path.isdir(os.path.dirname(self._path))
            return lambda: is_near and not os.path.exists(self._path)
        worker = import_module("distributed").get_worker()
        task = worker.state.tasks[worker.get_current_task()]
        return lambda: task.state == "cancelled"

    def run(self, function: Callable, *arguments: Any) -> Any:
        """Call the function, on a worker, under a deadline that passes when the signal fires."""
        has_fired, returned = self._test(), threading.Event()

        def watch() -> None:
            while not returned.wait(_POLL):
                if has_fired():
                    deadline.time = 0

        with within(None, watched=False) as deadline:
            threading.Thread(target=watch, daemon=True).start()
            try:
                return isolated(function, *arguments)
            finally:
                returned.set()


@cache
def _folder_for_signals() -> str:
    folder = tempfile.mkdtemp(prefix="sage_gammoid-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


class Workers:
    """Somewhere to run functions. It never shuts down the executor that it was given."""

    def __init__(self, executor: Executor) -> None:
        self._executor = executor
        self.maps = ExitStack()  # Closing this stops each unfinished `map`, which a traceback may keep alive for long.

    def capacity(self) -> int:
        """Return how many tasks can run at once. That may change, as a cluster grows."""
        return getattr(self._executor, "_max_workers", None) or cores()

    def submit(self, function: Callable, *arguments: Any) -> Future:
        """Start a task. This raises ``BrokenExecutor`` if the executor or the scheduler is gone."""
        return self._executor.submit(function, *arguments)

    @contextmanager
    def stop_signal(self) -> Iterator[StopSignal]:
        """
        Give a signal for tasks that are submitted as ``submit(signal.run, function, *arguments)``. Use one at a time.

        To stop them, cancel their futures, which takes those that wait, and leave the block, which takes the rest.
        """
        if not os.path.isdir(_folder_for_signals()):  # as old temporary folders get removed
            _folder_for_signals.cache_clear()
        with tempfile.NamedTemporaryFile(dir=_folder_for_signals()) as file:
            yield StopSignal(file.name)

    def map(self, function: Callable, batches: Batches, ordered: bool = False) -> Iterator[tuple[Any, Any]]:
        """
        Yield ``(name, function(*arguments))`` for each ``(name, arguments)``, with few batches under way at a time.

        A batch whose arguments are ``None`` needs no work, and gives ``None``. One whose worker dies is run again.
        The results come as they are ready, or with ``ordered=True`` in the order of the batches.
        """
        return self.maps.enter_context(closing(self._map(function, batches, ordered)))

    def _map(self, function: Callable, batches: Batches, ordered: bool) -> Generator[tuple[Any, Any], None, None]:
        waiting, yielded = enumerate(batches), 0
        running: dict[Future, tuple] = {}  # the arguments of `start` for each
        finished: dict[int, tuple[Any, Any]] = {}  # by position

        def start(position: int, name: Any, arguments: tuple | None, deaths: int = 0) -> None:
            if deaths == _ATTEMPTS:
                raise BrokenExecutor(f"the workers died {_ATTEMPTS} times on one batch, perhaps for lack of memory")
            if arguments is None:
                finished[position] = name, None
            else:
                running[self.submit(stop.run, function, *arguments)] = position, name, arguments, deaths

        with self.stop_signal() as stop:
            try:
                while True:
                    capacity = self.capacity()
                    has_room = len(running) < _UNDER_WAY * capacity and len(finished) < _BACKLOG * capacity
                    if has_room and (item := next(waiting, None)):
                        start(item[0], *item[1])
                    elif not running:
                        return
                    else:
                        for future in some_finished(running):
                            position, name, arguments, deaths = running.pop(future)
                            if worker_died(future):
                                start(position, name, arguments, deaths + 1)
                            else:
                                finished[position] = name, future.result()
                    while finished and (not ordered or yielded in finished):
                        yield finished.pop(yielded if ordered else min(finished))
                        yielded += 1
            finally:
                for future in running:
                    future.cancel()


class _Cluster(Workers):
    """A Dask cluster. Nothing of ours stays on its scheduler when the work is over."""

    def __init__(self, client: Any) -> None:
        super().__init__(client.get_executor(pure=False))
        self._client, self._threads, self._counted_at = client, 0, 0.0
        # Sage must be imported on a worker's main thread, which is where this runs.
        with self._connected():
            client.run(import_module, "sage_gammoid", on_error="ignore")

    @contextmanager
    def _connected(self) -> Iterator[None]:
        """Raise ``BrokenExecutor`` if the scheduler is gone, for which Dask has many errors and some long waits."""
        try:
            if self._client.status == "running":
                yield
                return
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError):
                raise
        raise BrokenExecutor("the connection to the Dask scheduler was lost")

    def capacity(self) -> int:
        if not self._threads or time.monotonic() > self._counted_at + _RECOUNT:
            with self._connected():
                self._threads = max(1, sum(self._client.nthreads().values()))
            self._counted_at = time.monotonic()
        return self._threads

    def submit(self, function: Callable, *arguments: Any) -> Future:
        with self._connected():
            return super().submit(function, *arguments)

    @contextmanager
    def stop_signal(self) -> Iterator[StopSignal]:
        try:
            yield StopSignal()
        finally:
            # This cancels our tasks and frees their results, and no others of the client.
            with suppress(BrokenExecutor), self._connected():
                self._executor.shutdown(wait=False)
            self._executor = self._client.get_executor(pure=False)


def workers_of(executor: Any) -> Workers:
    """Return the workers of a user's executor or Dask client."""
    if "distributed" in sys.modules and isinstance(executor, sys.modules["distributed"].Client):
        return _Cluster(executor)
    if not isinstance(executor, Executor):
        raise TypeError(f"executor must be a concurrent.futures.Executor or a Dask Client, not {executor!r}")
    return Workers(executor)


def worker_died(future: Future) -> bool:
    """Tell whether a task that is done has no result because its worker, or the whole cluster, went away."""
    if future.cancelled():  # as Dask does to all tasks when it loses its scheduler
        return True
    distributed = sys.modules.get("distributed")
    return isinstance(future.exception(), (BrokenExecutor, distributed.KilledWorker) if distributed else BrokenExecutor)


def some_finished(futures: Iterable[Future]) -> set[Future]:
    """Wait until some of these are done, minding the deadline."""
    while not (done := wait(list(futures), _POLL, FIRST_COMPLETED).done):
        tick()
    return done


@contextmanager
def workers_for(executor: Any, count: int | None) -> Iterator[Workers]:
    """Use the executor, or else start ``count`` local processes, by default one for each core."""
    if executor is not None and count is not None:
        raise ValueError("give either an executor or a number of workers, not both")
    if count is not None and not (hasattr(count, "__index__") and 1 <= count <= MOST_WORKERS):
        raise ValueError(f"the number of workers must be an integer from 1 to {MOST_WORKERS}, not {count!r}")
    with ExitStack() as stack:
        if executor is None:
            executor = stack.enter_context(LocalPool(cores() if count is None else int(count)))
        with (workers := workers_of(executor)).maps:
            yield workers


def dask_client(address: str) -> Any:
    """Connect to a scheduler, for a command. Dask's own log is turned off, as it reports a lost scheduler at length."""
    try:
        from distributed import Client
    except ImportError:
        raise ImportError('--scheduler needs Dask: pip install ".[dask]" in the clone') from None
    for name in "distributed", "distributed.client", "tornado":
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    return Client(address)
