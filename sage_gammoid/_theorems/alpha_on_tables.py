"""The old home of this name, until its users have moved."""

from .alpha import on_flats as alpha_on_flats  # noqa: F401
from .compiled import negative_set  # noqa: F401
