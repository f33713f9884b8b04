"""
A progress bar for long calls, at a terminal or in a notebook.

The code names what it is doing with `stage`. Each public call has a `Watch`, which the clock consults
whenever it looks at the deadline. So there is no thread, and a quick call pays almost nothing.
"""

import os
import sys
import threading
from contextvars import ContextVar
from math import inf
from typing import Any

from .interrupts import load

_DELAY = 3.0  # seconds before a call shows a bar
_REFRESH = 0.2
_SWITCH = "SAGE_GAMMOID_PROGRESS"

_current: ContextVar["stage | None"] = ContextVar("stage", default=None)
_wanted: bool | None = None


def show_progress(flag: bool | None) -> None:
    """
    Turn progress bars on or off, for all later calls.

    INPUT:

    - ``flag`` -- ``False`` for no bars, ``True`` for bars wherever the output goes, or ``None`` for the usual choice

    Usually a call that has lasted three seconds shows a bar at a terminal or in a notebook, and nowhere else. Setting
    the environment variable ``SAGE_GAMMOID_PROGRESS`` to ``0`` turns that off, also for the command ``sage-gammoid``.

    EXAMPLES::

        >>> from sage_gammoid import show_progress
        >>> show_progress(False)
        >>> matroids.Whirl(4).is_gammoid()
        True
        >>> show_progress(None)
    """
    global _wanted
    _wanted = None if flag is None else bool(flag)


def is_shown() -> bool:
    """Tell whether anyone is there to see a bar, and wants one."""
    if _wanted is not None:
        return _wanted
    if os.environ.get(_SWITCH) == "0":
        return False
    return "ipykernel" in sys.modules or all(stream and stream.isatty() for stream in (sys.stdout, sys.stderr))


def open_bar(title: str, total: int | None, unit: str, **options: Any) -> Any:
    """Return a bar of ``tqdm``, which leaves nothing behind when it is closed."""

    class Bar(load("tqdm").tqdm):  # type: ignore[misc]
        monitor_interval = 0

    # With its usual lock, tqdm would fix the start method of the user's process.
    Bar.set_lock(threading.RLock())
    return Bar(desc=title, total=total, unit=f" {unit}", leave=False, **options)


class stage:
    """
    A named part of the work. Within ``with stage(...) as progress``, add what is finished to ``progress.done``.

    A user whose time runs out here is told the name, and the ``advice``, which is a clause in the imperative.
    """

    def __init__(self, name: str, total: int | None = None, unit: str = "", advice: str = "") -> None:
        self.name, self.total, self.unit, self.advice = name, total, unit, advice
        self.done = 0

    def __str__(self) -> str:
        share = f"{self.done:,} of about {self.total:,}" if self.total and self.total >= self.done else f"{self.done:,}"
        return f'"{self.name}" ({share} {self.unit})' if self.unit else f'"{self.name}"'

    def __enter__(self) -> "stage":
        self.outer = _current.get()
        self._token = _current.set(self)
        return self

    def __exit__(self, *_: object) -> None:
        _current.reset(self._token)


def running() -> list[stage]:
    """Return the stages that are under way, from the outermost to the innermost."""
    stages, inner = [], _current.get()
    while inner is not None:
        stages.append(inner)
        inner = inner.outer
    return stages[::-1]


class Watch:
    """The bar of one public call. It shows the innermost stage, and how long the whole call has taken."""

    due = -inf  # when `draw` next has something to do
    _start: float | None = None
    _bar: Any = None
    _stage: stage | None = None

    def draw(self, now: float) -> None:
        if self._start is None:
            self._start, self.due = now, now + _DELAY
        elif not is_shown() or threading.current_thread() is not threading.main_thread():
            self.due = inf
        else:
            self.due = now + _REFRESH
            self._show(_current.get() or _UNNAMED, now - self._start)

    def _show(self, current: stage, seconds: float) -> None:
        if current is not self._stage:
            self.erase()
            counts = " {n_fmt}{unit}" if current.unit else ""
            meter = " {percentage:3.0f}%|{bar}|" if current.total else ""
            layout = "{desc}:" + meter + counts + "{postfix}"
            self._stage = current
            self._bar = open_bar(current.name, current.total, current.unit, bar_format=layout, unit_scale=bool(meter))
        # A total may be an estimate, which the count can pass.
        self._bar.n, self._bar.total = current.done, current.total and max(current.total, current.done)
        self._bar.set_postfix_str(f"{seconds:.0f} s")

    def erase(self) -> None:
        """Take the bar away. The next `draw` brings it back."""
        if self._bar is not None:
            self._bar.close()
            self._bar = self._stage = None


_UNNAMED = stage("working")

UNWATCHED = Watch()
UNWATCHED.due = inf
