"""
Decide whether a SageMath matroid is a gammoid, with a proof either way.

Importing this adds its tests as methods to every Sage matroid. Only the names in ``__all__`` are public.

EXAMPLES::

    >>> import sage_gammoid
    >>> matroids.Whirl(4).is_gammoid(), matroids.Wheel(4).is_gammoid()
    (True, False)
"""

import importlib as _importlib
import typing as _typing

from ._base import built as _built  # noqa: F401

# isort: split
from . import _pickles  # noqa: F401
from ._base.public import install as _install
from ._base.public import public as _public
from ._questions import decide as _decide  # noqa: F401

__version__ = "4.0.0"

__all__ = [
    "AlphaViolation",
    "Census",
    "CensusRow",
    "Certificate",
    "ExchangeFailure",
    "ExcludedMinorCertificate",
    "MatroidTableau",
    "Obstruction",
    "Presentation",
    "Representation",
    "TableauFileError",
    "Undecided",
    "alpha_invariant",
    "catalog",
    "census",
    "classify",
    "cyclic_flats",
    "deflate",
    "distinguishing_set",
    "gammoid_obstruction",
    "gammoid_representation",
    "is_base_orderable",
    "is_deflated",
    "is_gammoid",
    "is_gammoid_excluded_minor",
    "is_strict_gammoid",
    "is_strongly_base_orderable",
    "is_transversal",
    "matroid_from_cyclic_flats",
    "read_matroids",
    "show_progress",
]

# The import loads only what is_gammoid needs for a small matroid. Any other name is loaded when it is first used.
if _typing.TYPE_CHECKING:
    from . import catalog
    from ._base.progress import show_progress
    from ._base.undecided import Undecided
    from ._certificates import (
        AlphaViolation,
        Certificate,
        ExchangeFailure,
        ExcludedMinorCertificate,
        Obstruction,
        Presentation,
        Representation,
    )
    from ._files import read_matroids
    from ._matroids.from_cyclic_flats import matroid_from_cyclic_flats
    from ._questions.classify import classify
    from ._questions.comparing import distinguishing_set
    from ._questions.decide import is_gammoid
    from ._questions.excluded_minors import gammoid_obstruction, is_gammoid_excluded_minor
    from ._questions.methods import (
        alpha_invariant,
        cyclic_flats,
        deflate,
        is_base_orderable,
        is_deflated,
        is_strict_gammoid,
        is_strongly_base_orderable,
        is_transversal,
    )
    from ._questions.represent import gammoid_representation
    from ._tableaux.census.coordinator import census
    from ._tableaux.census.results import Census, CensusRow
    from ._tableaux.findings import TableauFileError
    from ._tableaux.tableau import MatroidTableau
else:

    def __getattr__(name: str) -> object:
        if name == "catalog":
            return _importlib.import_module(".catalog", __name__)
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = _public(getattr(_importlib.import_module(_HOMES[name], __name__), name))
        return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


# Where the names are defined. Those in the first table are also methods of every matroid.
_METHODS = {
    "._questions.decide": ["is_gammoid"],
    "._questions.excluded_minors": ["gammoid_obstruction", "is_gammoid_excluded_minor"],
    "._questions.methods": [
        *["alpha_invariant", "cyclic_flats", "deflate", "is_deflated", "is_strict_gammoid", "is_transversal"],
        *["is_base_orderable", "is_strongly_base_orderable"],
    ],
    "._questions.represent": ["gammoid_representation"],
}
_OTHERS = {
    "._base.progress": ["show_progress"],
    "._base.undecided": ["Undecided"],
    "._certificates": [
        *["Certificate", "Representation", "Obstruction", "ExcludedMinorCertificate"],
        *["AlphaViolation", "ExchangeFailure", "Presentation"],
    ],
    "._files": ["read_matroids"],
    "._matroids.from_cyclic_flats": ["matroid_from_cyclic_flats"],
    "._questions.classify": ["classify"],
    "._questions.comparing": ["distinguishing_set"],
    "._tableaux.census.coordinator": ["census"],
    "._tableaux.census.results": ["Census", "CensusRow"],
    "._tableaux.findings": ["TableauFileError"],
    "._tableaux.tableau": ["MatroidTableau"],
}
_HOMES = {name: home for home, names in (_METHODS | _OTHERS).items() for name in names}

_install(*(name for names in _METHODS.values() for name in names))
