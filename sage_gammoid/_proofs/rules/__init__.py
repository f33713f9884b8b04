"""
The rules behind ``verify``, starting from ``gammoids`` and ``obstructions``, which runs those of ``check.py``.

They share no code with the search. Each takes a proof and a view of the matroid, trusts nothing but the types of the
proof's fields, and computes exactly. It raises ``Invalid`` if a claim fails, and ``PastLimit`` at a limit.
"""

# Other parts import these names from here.
# ruff: noqa: F401

from .alpha import alpha_inside, check_alpha
from .gammoids import check_gammoid, check_transversal
from .obstructions import check_exchange, check_obstruction, leaves_of
