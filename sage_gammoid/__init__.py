"""
Decide whether a SageMath matroid is a gammoid, with a proof either way.

Importing this adds its tests as methods to every Sage matroid. Only the names in ``__all__`` are public.

EXAMPLES::

    >>> import sage_gammoid
    >>> matroids.Whirl(4).is_gammoid(), matroids.Wheel(4).is_gammoid()
    (True, False)
"""

import ast as _ast
import importlib as _importlib
import pathlib as _pathlib

from ._base import built as _built  # noqa: F401

# isort: split
from . import _pickles  # noqa: F401
from ._base import public as _door
from ._questions import decide as _decide  # noqa: F401

__version__ = "4.0.0"

# The import loads only what is_gammoid needs for a small matroid. Any other name is loaded when it is first used, from
# the home that __init__.pyi gives it.
_STUB = _ast.parse(_pathlib.Path(__file__).with_suffix(".pyi").read_text(encoding="utf-8"))
_HOMES = {line.names[0].name: line.module for line in _STUB.body if isinstance(line, _ast.ImportFrom)}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> object:
    if name == "catalog":
        return _importlib.import_module(".catalog", __name__)
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = _door.public(getattr(_importlib.import_module(f".{_HOMES[name]}", __name__), name))
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


_door.install("is_gammoid", "gammoid_representation", "gammoid_obstruction", "is_gammoid_excluded_minor")
_door.install("is_strict_gammoid", "is_transversal", "is_base_orderable", "is_strongly_base_orderable")
_door.install("alpha_invariant", "cyclic_flats", "deflate", "is_deflated")
