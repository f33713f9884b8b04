"""The route is in ``_tableaux``."""

from sage_gammoid._tableaux.route import decide

__all__ = ["decide"]
