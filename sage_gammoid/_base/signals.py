"""
Keep Ctrl-C from jumping out of PARI and NTL.

Sage's handler for Ctrl-C and ``alarm`` leaves a library in the middle of an operation. That corrupts PARI's stack,
with or without this package: a bare loop over ``x.polynomial()`` in GF(3⁵⁰) fails within a few dozen interrupts, and
Sage may then hang or crash. So a call that computes in such a ring lets Python receive the signals, which it does
between operations, and hands them to Sage from there.

Sage's handlers come back when the public call ends. If even that is cut short, the next signal puts them back.
"""

import signal
import threading
from typing import Any

from cysignals.pysignals import getossignal, setsignal  # type: ignore[import-untyped]

_usual: dict[int, tuple[Any, Any]] = {}  # for each signal that is held, its handlers in Python and in the system


def hold() -> None:
    """Until `release`, let no interrupt arrive inside a compiled function."""
    if signal.getsignal(signal.SIGALRM) is not _hand_over and threading.current_thread() is threading.main_thread():
        release()  # in case the last one was cut short
        for number in (signal.SIGINT, signal.SIGALRM):
            if (handler := signal.getsignal(number)) is not None:
                _usual[number] = handler, getossignal(number)
                signal.signal(number, _hand_over)


def is_holding() -> bool:
    return bool(_usual)


def release() -> None:
    """Put Sage's handlers back, unless others have been set meanwhile."""
    if _usual and threading.current_thread() is threading.main_thread():
        for number, handlers in reversed(list(_usual.items())):
            # An interrupt may have come between the two halves of ``setsignal``, of which Python's is the first.
            if signal.getsignal(number) in (_hand_over, handlers[0]):
                setsignal(number, *handlers)
        _usual.clear()


def _hand_over(number: int, _frame: object) -> None:
    release()
    signal.raise_signal(number)
