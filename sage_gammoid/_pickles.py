"""
The one place that pickles name for our private classes, so that the classes themselves are free to move.

Pickles of releases 2 and 3 name the modules that the classes were in then, and those names lead here as well.
"""

import sys
from pkgutil import resolve_name

_HOMES = {
    "Listing": "catalog:CatalogList",
    "Matroids": "catalog:CatalogList",
    "Printed": "_proofs.views.labels:Printed",
    "Spool": "_tableaux.census.results:Spool",
    "UndecidedValueError": "_base.undecided:Undecided",
}

for _name in "_census", "_census.results", "_checkers", "_checkers.labels", "_undecided", "catalog._lists":
    sys.modules[f"sage_gammoid.{_name}"] = sys.modules[__name__]


def __getattr__(name: str) -> type:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__} has no attribute {name!r}")
    return resolve_name(f"sage_gammoid.{_HOMES[name]}")
