"""Worker processes on this machine."""

import os
import resource
import runpy
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import suppress
from pathlib import Path
from typing import Any

from sage_gammoid._base.interrupts import load

_START = str(Path(__file__).with_name("start.py"))
_FILES_OF_A_WORKER = 16  # seven pipes, and on macOS as many semaphores
_SPARE_FILES = 32  # for the results, a store and imports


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
        self._pools: list[Any] = [None] * count  # each is started when it is first needed
        self._tasks: list[list[Future]] = [[] for _ in range(count)]

    def submit(self, function: Callable, /, *arguments: Any, **keywords: Any) -> Future:
        """Give the task to the process that has the fewest, and start that process anew if it has died."""
        self._tasks = [[future for future in tasks if not future.done()] for tasks in self._tasks]
        idlest = min(range(self._max_workers), key=lambda i: len(self._tasks[i]))
        future = None
        if self._pools[idlest] is not None:
            with suppress(BrokenExecutor):
                future = self._pools[idlest].submit(function, *arguments, **keywords)
        if future is None:
            self._pools[idlest] = _pool_of_one()
            future = self._pools[idlest].submit(function, *arguments, **keywords)
        self._tasks[idlest].append(future)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """End the processes, and kill those that are still at work."""
        for pool, tasks in zip(self._pools, self._tasks):
            if pool is not None:
                pool.shutdown(wait, kill_workers=not all(future.done() for future in tasks))


def _pool_of_one() -> Executor:
    return load("loky").ProcessPoolExecutor(1, initializer=runpy.run_path, initargs=(_START, {"PARENT": os.getpid()}))
