"""The one place that finds Sage, whichever distribution it is."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

try:
    # The modules that hold the names of a Sage prompt. They must be imported before any other part of Sage.
    GLOBALS = ["sage.all"] if find_spec("sage.all") else ["sage.all__sagemath_modules", "sage.all__sagemath_graphs"]
    for _module in GLOBALS:
        import_module(_module)
except ModuleNotFoundError as error:
    raise ImportError(
        "sage_gammoid needs SageMath, and this Python has none. In the clone, either run `python -m pip install .` "
        "with the Python that runs your Sage (sys.executable at its prompt), or let pip bring Sage as wheels: "
        'pip install ".[passagemath]".'
    ) from error

# Every Sage brings gmpy2, though not always PARI. The test of Baillie, Pomerance, Selfridge and Wagstaff is exact for
# numbers below 2⁶⁴.
from gmpy2 import is_strong_bpsw_prp as is_prime  # type: ignore  # noqa: F401
from sage.graphs.digraph import DiGraph as DiGraph
from sage.matroids.basis_matroid import BasisMatroid as BasisMatroid
from sage.matroids.circuit_closures_matroid import CircuitClosuresMatroid as CircuitClosuresMatroid
from sage.matroids.dual_matroid import DualMatroid as DualMatroid
from sage.matroids.linear_matroid import LinearMatroid as LinearMatroid
from sage.matroids.matroid import Matroid as Matroid
from sage.matroids.minor_matroid import MinorMatroid as MinorMatroid
from sage.rings.integer import Integer as Integer
from sage.rings.integer_ring import ZZ as ZZ
from sage.rings.rational import Rational as Rational
from sage.rings.rational_field import QQ as QQ


def require_matroid(matroid: Any) -> None:
    if not isinstance(matroid, Matroid):
        raise TypeError(f"expected a Sage matroid, not an object of type {type(matroid).__name__}")
