"""Signals that stop tasks which are already running, as executors themselves cannot."""

import os
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

from sage_gammoid._base.clock import isolated, within

POLL = 0.1  # seconds between two looks at a signal or at a deadline


class StopSignal(ABC):
    """A signal travels to the worker with each task, which is submitted as ``signal.run``."""

    @abstractmethod
    def _test(self) -> Callable[[], bool]:
        """Return a function that tells whether the signal has fired. This is called in the thread of the task."""

    def run(self, function: Callable, *arguments: Any) -> Any:
        """Call the function, on a worker, under a deadline that passes when the signal fires."""
        has_fired = self._test()
        returned = threading.Event()
        with within(None, watched=False) as deadline:

            def watch() -> None:
                while not returned.wait(POLL):
                    if has_fired():
                        deadline.time = 0
                        return

            threading.Thread(target=watch, daemon=True).start()
            try:
                return isolated(function, *arguments)
            finally:
                returned.set()


class FileRemoved(StopSignal):
    """
    Fires when a file is removed from a folder that lasts as long as the caller's process.

    A worker that does not see the folder is on another machine, and its tasks run to the end.
    """

    def __init__(self, path: str) -> None:
        self._path = path

    def _test(self) -> Callable[[], bool]:
        is_near = os.path.isdir(os.path.dirname(self._path))
        return lambda: is_near and not os.path.exists(self._path)


class DaskTaskCancelled(StopSignal):
    """
    Fires when the task is cancelled, or its client is lost.

    A Dask worker notes that, but lets the task run on. Reading its note needs no event or client on the scheduler.
    """

    def _test(self) -> Callable[[], bool]:
        from distributed import get_worker

        worker = get_worker()
        task = worker.state.tasks[worker.get_current_task()]
        return lambda: task.state == "cancelled"
