"""The door of the package: what each public call does first, methods on every matroid, and Sage's help."""

import ctypes
import gc
import inspect
import sys
from collections.abc import Callable
from functools import cache, partial, wraps
from typing import Any, TypeVar, cast

from .clock import isolated
from .sage import Matroid

_Public = TypeVar("_Public")


def public(item: _Public) -> _Public:
    """
    Return a function or a class as users get it. A class needs this where it is defined, as its objects travel alone.

    Each call is then `isolated`, and has its flags checked. Pickles and tracebacks name the public place, which stays
    when the private modules change.
    """
    if not inspect.isclass(item):
        function = _entrance(cast(Callable, item))
        function.__module__ = "sage_gammoid"
        return cast(_Public, function)
    item.__module__ = "sage_gammoid"
    for base in item.__mro__:
        for name, member in vars(base).copy().items() if base.__module__.startswith("sage_gammoid") else ():
            if name.startswith("_") and not name.endswith("_"):  # Python and IPython call those that also end in it
                continue
            if isinstance(member, (classmethod, staticmethod)):
                setattr(base, name, type(member)(_entrance(member.__func__)))
            elif inspect.isfunction(member):
                setattr(base, name, _entrance(member))
    return item


def _entrance(function: Callable) -> Callable:
    if hasattr(function, "_sage_argspec_"):  # it is one already
        return function
    code = inspect.unwrap(function).__code__
    positional = code.co_varnames[: code.co_argcount]
    flags = [name for name, kind in function.__annotations__.items() if kind is bool and name != "return"]
    places = [(name, positional.index(name) if name in positional else sys.maxsize) for name in flags]

    @wraps(function)
    def entrance(*arguments: Any, **keywords: Any) -> Any:
        for name, place in places:
            require_flag(name, arguments[place] if place < len(arguments) else keywords.get(name, False))
        return isolated(function, *arguments, **keywords)

    # Sage's help takes keyword-only arguments for positional ones and misplaces the defaults, unless it can ask this.
    vars(entrance)["_sage_argspec_"] = partial(_argspec, function)
    return entrance


def require_flag(name: str, value: Any) -> None:
    """Beside Python's own truth values, take NumPy's, and the numbers 0 and 1."""
    if type(value) is not bool and (isinstance(value, str) or str(value) not in ("0", "1", "False", "True")):
        raise TypeError(f"{name} must be True or False, not {value!r}")


def _argspec(function: Callable, first: str | None = None) -> inspect.FullArgSpec:
    spec = inspect.getfullargspec(inspect.unwrap(function))._replace(annotations={})
    return spec if first is None else spec._replace(args=[first, *spec.args[1:]])


@cache
def _method(name: str) -> Callable:
    """Return the public function of this name as a method, whose help calls the matroid ``self``."""
    function = getattr(sys.modules["sage_gammoid"], name).__wrapped__
    method = _entrance(function)
    vars(method)["_sage_argspec_"] = partial(_argspec, function, "self")
    method.__module__, method.__qualname__ = "sage_gammoid._base.sage", f"Matroid.{name}"  # where pickles find it
    return method


class _OnDemand:
    """A method that is loaded when it is first looked up."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, matroid: Any, owner: type | None = None) -> Callable:
        return _method(self._name).__get__(matroid, owner)


def install(*names: str) -> None:
    """Make the public function of each name a method of every matroid, unless Sage has its own."""
    # Matroid is an extension type, which refuses plain assignment.
    (namespace,) = gc.get_referents(Matroid.__dict__)  # the dictionary behind the read-only proxy
    for name in names:
        namespace.setdefault(name, _OnDemand(name))
    ctypes.pythonapi.PyType_Modified(ctypes.py_object(Matroid))
