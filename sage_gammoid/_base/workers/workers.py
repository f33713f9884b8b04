"""One interface to all executors and to a Dask ``Client``."""

import atexit
import logging
import os
import shutil
import sys
import tempfile
import time
import weakref
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cache
from importlib import import_module
from math import inf
from typing import Any, NamedTuple

from sage_gammoid._base.clock import tick
from sage_gammoid._base.limits import MOST_WORKERS

from .pool import LocalPool, cores
from .stopping import POLL, DaskTaskCancelled, FileRemoved, StopSignal

_ATTEMPTS = 4  # at a batch whose worker dies
_UNDER_WAY = 2  # batches for each worker, so that it never waits for the next
_BACKLOG = 50  # finished batches for each worker that may wait for a slow one
_RECOUNT = 2  # seconds after which to ask a cluster for its size again


class _Executor:
    """A ``concurrent.futures.Executor``."""

    def __init__(self, executor: Executor) -> None:
        self.executor = executor

    def capacity(self) -> int:
        return getattr(self.executor, "_max_workers", None) or cores()

    def submit(self, function: Callable, *arguments: Any) -> Future:
        return self.executor.submit(function, *arguments)

    @contextmanager
    def stop_signal(self) -> Iterator[StopSignal]:
        if not os.path.isdir(_folder_for_signals()):  # as old temporary folders get removed
            _folder_for_signals.cache_clear()
        with tempfile.NamedTemporaryFile(dir=_folder_for_signals()) as file:
            yield FileRemoved(file.name)


@cache
def _folder_for_signals() -> str:
    folder = tempfile.mkdtemp(prefix="sage_gammoid-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


class _Cluster:
    """A Dask cluster. Nothing of ours stays on its scheduler when the work is over."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self.executor = client.get_executor(pure=False)
        self._threads, self._counted_at = 1, -inf
        self._open_signals = 0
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
        if time.monotonic() > self._counted_at + _RECOUNT:
            with self._connected():
                self._threads = max(1, sum(self._client.nthreads().values()))
            self._counted_at = time.monotonic()
        return self._threads

    def submit(self, function: Callable, *arguments: Any) -> Future:
        with self._connected():
            return self.executor.submit(function, *arguments)

    @contextmanager
    def stop_signal(self) -> Iterator[StopSignal]:
        self._open_signals += 1
        try:
            yield DaskTaskCancelled()
        finally:
            self._open_signals -= 1
            if not self._open_signals:
                # This cancels our tasks and frees their results, and no others of the client.
                with suppress(BrokenExecutor), self._connected():
                    self.executor.shutdown(wait=False)
                self.executor = self._client.get_executor(pure=False)


class _Task(NamedTuple):
    position: int
    name: Any
    arguments: tuple
    attempt: int = 1


class Workers:
    """Somewhere to run functions. It never shuts down an executor or a client that it was given."""

    def __init__(self, executor: Any) -> None:
        distributed = sys.modules.get("distributed")  # whoever has a client has imported this
        self._place: _Executor | _Cluster
        if distributed is not None and isinstance(executor, distributed.Client):
            self._place = _Cluster(executor)
        elif isinstance(executor, Executor):
            self._place = _Executor(executor)
        else:
            raise TypeError(f"executor must be a concurrent.futures.Executor or a Dask Client, not {executor!r}")
        self._maps: weakref.WeakSet[Generator] = weakref.WeakSet()

    def close(self) -> None:
        """Stop the tasks of each unfinished `map`. After Ctrl-C, the traceback may keep one alive for long."""
        for results in list(self._maps):
            results.close()

    def capacity(self) -> int:
        """Return how many tasks can run at once. That may change, as a cluster grows."""
        return self._place.capacity()

    def submit(self, function: Callable, *arguments: Any) -> Future:
        """Start a task. This raises ``BrokenExecutor`` if the executor or the scheduler is gone."""
        return self._place.submit(function, *arguments)

    @contextmanager
    def stop_signal(self) -> Iterator[StopSignal]:
        """
        Give a signal for tasks that are submitted as ``submit(signal.run, function, *arguments)``.

        To stop them, cancel their futures, which takes those that wait, and leave the block, which takes the rest.
        """
        with self._place.stop_signal() as signal:
            yield signal

    def map(
        self, function: Callable, batches: Iterable[tuple[Any, tuple | None]], ordered: bool = False
    ) -> Iterator[tuple[Any, Any]]:
        """
        Yield ``(name, function(*arguments))`` for each ``(name, arguments)``, with few batches under way at a time.

        A batch whose arguments are ``None`` needs no work, and gives ``None``. One whose worker dies is run again.
        The results come as they are ready, or with ``ordered=True`` in the order of the batches.
        """
        results = self._map(function, batches, ordered)
        self._maps.add(results)
        return results

    def _map(
        self, function: Callable, batches: Iterable[tuple[Any, tuple | None]], ordered: bool
    ) -> Generator[tuple[Any, Any], None, None]:
        waiting = enumerate(batches)
        running: dict[Future, _Task] = {}
        finished: dict[int, tuple[Any, Any]] = {}  # by position
        yielded = 0

        def start(batch: _Task) -> None:
            running[self.submit(stop.run, function, *batch.arguments)] = batch

        def start_next() -> bool:
            """Start one more batch, if there is one and there is room for it."""
            capacity = self.capacity()
            has_room = len(running) < _UNDER_WAY * capacity and len(finished) < _BACKLOG * capacity
            if not has_room or (item := next(waiting, None)) is None:
                return False
            position, (name, arguments) = item
            if arguments is None:
                finished[position] = name, None
            else:
                start(_Task(position, name, arguments))
            return True

        def collect() -> None:
            for future in some_finished(running):
                batch = running.pop(future)
                if not worker_died(future):
                    finished[batch.position] = batch.name, future.result()
                elif batch.attempt < _ATTEMPTS:
                    start(batch._replace(attempt=batch.attempt + 1))
                else:
                    raise BrokenExecutor(f"the workers died {_ATTEMPTS} times on one batch, perhaps for lack of memory")

        with self.stop_signal() as stop:
            try:
                while (started := start_next()) or running:
                    if not started:
                        collect()
                    while finished and (not ordered or yielded in finished):
                        yield finished.pop(yielded if ordered else min(finished))
                        yielded += 1
            finally:
                for future in running:
                    future.cancel()


def worker_died(future: Future) -> bool:
    """Tell whether a task that is done has no result because its worker, or the whole cluster, went away."""
    if future.cancelled():  # as Dask does to all tasks when it loses its scheduler
        return True
    distributed = sys.modules.get("distributed")
    return isinstance(future.exception(), (BrokenExecutor, distributed.KilledWorker) if distributed else BrokenExecutor)


def some_finished(futures: Iterable[Future]) -> set[Future]:
    """Wait until some of these are done, minding the deadline."""
    while not (done := wait(list(futures), POLL, FIRST_COMPLETED).done):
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
        yield stack.enter_context(closing(Workers(executor)))


@contextmanager
def dask_client(address: str) -> Iterator[Any]:
    """Connect to a scheduler, for a command. Dask's own log is held back, as it reports a lost scheduler at length."""
    try:
        from distributed import Client
    except ImportError:
        raise ImportError('--scheduler needs Dask: pip install ".[dask]" in the clone') from None
    loggers = [logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado")]
    with ExitStack() as stack:
        for logger in loggers:
            stack.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL + 1)
        yield stack.enter_context(Client(address))
