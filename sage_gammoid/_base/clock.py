"""
Deadlines and Ctrl-C. Every long loop calls `tick`, which is also where Ctrl-C reaches compiled code.

The deadline is a context variable, and each public call runs in a copy of its caller's context (see `isolated`). So
however a call ends, its deadlines end with it, and the next call depends on no clean-up.
"""

import sys
import threading
from collections.abc import Callable
from contextvars import ContextVar, copy_context
from functools import partial
from math import inf
from numbers import Real
from time import monotonic
from typing import Any, TypeVar

from . import signals
from .progress import UNWATCHED, Watch, running

Result = TypeVar("Result")


class Deadline:
    """
    A time on the monotonic clock, which another thread may bring forward, and the progress bar if there is one yet.

    It has also passed once the ``outer`` one has, which is that of the enclosing block.
    """

    dropped: KeyboardInterrupt | None = None  # a Ctrl-C that Sage has swallowed

    def __init__(self, time: float, watch: Watch | None, outer: "Deadline | None") -> None:
        self.time, self.watch, self.outer = time, watch, outer


_deadline: ContextVar[Deadline | None] = ContextVar("deadline", default=None)


class Unfinished(Exception):
    """The work stops without an answer, for one of the two reasons below. The message says why."""

    advice: tuple[str, ...] = ()  # what a user can try next


class PastLimit(Unfinished):
    """The matroid is past a limit of this method. Another method may still get through."""


class OutOfTime(Unfinished):
    """The deadline has passed."""


def _out_of_time() -> OutOfTime:
    """Say what was running: the outermost stage, and the innermost two."""
    stages = running()
    message = "the time ran out"
    if stages:
        message += f" during {stages[0]}"
    if len(stages) > 1:
        message += ", at the step " + " of ".join(map(str, reversed(stages[1:][-2:])))
    error = OutOfTime(message)
    error.advice = tuple(dict.fromkeys(part.advice for part in stages if part.advice))
    return error


def tick() -> None:
    """Raise `OutOfTime` if the deadline has passed, and keep the progress bar up to date."""
    now, deadline = monotonic(), _deadline.get()
    watch = deadline and deadline.watch
    while deadline is not None:
        if now > deadline.time:
            raise _out_of_time()
        deadline = deadline.outer
    if watch and now > watch.due:
        watch.draw(now)


def say(line: str) -> None:
    """Print a line at once, without running into the progress bar."""
    if (deadline := _deadline.get()) and deadline.watch:
        deadline.watch.erase()
    print(line, flush=True)


def seconds(timeout: Any) -> float | None:
    """Check the argument ``timeout`` of a public function."""
    if timeout is None:
        return None
    if isinstance(timeout, (str, bytes, bool)) or not (isinstance(timeout, Real) or hasattr(timeout, "__float__")):
        raise TypeError(f"timeout must be a number of seconds, not {timeout!r}")
    if not float(timeout) >= 0:
        raise ValueError(f"timeout must be a number of seconds that is not negative, not {timeout!r}")
    return float(timeout)


class within:
    """
    Within ``with within(seconds)``, the deadline is at most that many seconds away.

    The outermost block shows a progress bar if it lasts, unless it is not to be ``watched``.
    """

    def __init__(self, seconds: float | None, watched: bool = True) -> None:
        self._seconds, self._watched = seconds, watched

    def __enter__(self) -> Deadline:
        outer = _deadline.get()
        self._own_watch = None if outer and outer.watch else Watch() if self._watched else UNWATCHED
        time = inf if self._seconds is None else monotonic() + self._seconds
        self._deadline = Deadline(time, self._own_watch or (outer.watch if outer else None), outer)
        self._token = _deadline.set(self._deadline)
        return self._deadline

    def __exit__(self, *_: object) -> None:
        _deadline.reset(self._token)
        if self._own_watch is not None:
            self._own_watch.erase()
        if self._deadline.dropped is not None:
            raise self._deadline.dropped from None


def isolated(function: Callable[..., Result], /, *arguments: Any, **keywords: Any) -> Result:
    """
    Call the function under the present deadline, but so that no deadline or stage of its own can outlast it.

    Some of Sage's compiled functions cannot raise, so they drop a Ctrl-C and return a wrong value. When that happens
    in the call, the work stops at the next `tick`, and the interrupt is raised in place of any result.
    """
    return copy_context().run(_call, function, arguments, keywords)


def _call(function: Callable[..., Result], arguments: tuple, keywords: dict[str, Any]) -> Result:
    if threading.get_ident() != threading.main_thread().ident:  # which alone receives signals
        return function(*arguments, **keywords)
    outer, usual_hook = _deadline.get(), sys.unraisablehook
    _deadline.set(deadline := Deadline(inf, outer.watch if outer else None, outer))
    try:
        sys.unraisablehook = partial(_rescue, usual_hook)
        return function(*arguments, **keywords)
    finally:
        sys.unraisablehook = usual_hook
        if outer is None:
            signals.release()
        if deadline.dropped is not None:
            raise deadline.dropped from None


def _rescue(usual_hook: Callable, event: "sys.UnraisableHookArgs") -> None:
    """End all deadlines of the running call at a dropped Ctrl-C. Outside a call, this is the usual hook."""
    deadline = _deadline.get()
    if deadline is None or not isinstance(event.exc_value, KeyboardInterrupt):
        usual_hook(event)
        return
    while deadline is not None:
        deadline.time, deadline.dropped = -inf, event.exc_value
        deadline = deadline.outer
