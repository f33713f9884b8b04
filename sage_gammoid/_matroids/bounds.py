"""The old home of these names, until its users have moved."""

from .closures import Bounds  # noqa: F401
