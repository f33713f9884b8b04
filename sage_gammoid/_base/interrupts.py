"""Import a library in such a way that Ctrl-C cannot leave it half loaded."""

from contextlib import suppress
from importlib import import_module
from threading import Thread
from typing import Any

_loaded: set[str] = set()


def load(name: str) -> Any:
    """
    Import a module that has compiled parts, such as a solver, and return it.

    A compiled module whose set-up was cut short often cannot be imported again. Only the main thread receives Ctrl-C,
    so another thread does the import, and finishes it whatever happens here. This is not for parts of Sage, which
    must be imported on the main thread.

    EXAMPLES::

        >>> load("highspy").Highs
        <class 'highspy.highs.Highs'>
    """
    if name not in _loaded:
        thread = Thread(target=_import, args=[name])
        thread.start()
        thread.join()
    return import_module(name)  # If the thread has failed, this raises its error.


def _import(name: str) -> None:
    with suppress(Exception):
        import_module(name)
        _loaded.add(name)
