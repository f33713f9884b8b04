"""
Decide whether a SageMath matroid is a gammoid, with a proof either way.

Importing this adds its tests as methods to every Sage matroid. Only the names in ``__all__`` are public.

EXAMPLES::

    >>> import sage_gammoid
    >>> matroids.Whirl(4).is_gammoid(), matroids.Wheel(4).is_gammoid()
    (True, False)
"""

from ._certificates import AlphaViolation, Certificate, ExchangeFailure, Obstruction, Presentation, Representation
from ._decide import Undecided, gammoid_representation, is_gammoid
from ._install import install as _install
from ._methods import (
    alpha_invariant,
    cyclic_flats,
    deflate,
    is_base_orderable,
    is_deflated,
    is_strict_gammoid,
    is_strongly_base_orderable,
    is_transversal,
)
from ._tableau.ledger import TableauFileError
from ._tableau.tableau import MatroidTableau

__version__ = "1.0.0"

_install(
    alpha_invariant,
    cyclic_flats,
    deflate,
    gammoid_representation,
    is_base_orderable,
    is_deflated,
    is_gammoid,
    is_strict_gammoid,
    is_strongly_base_orderable,
    is_transversal,
)
