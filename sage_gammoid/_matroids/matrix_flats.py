"""The old home of these names, until its users have moved."""

from .matrix import Walk  # noqa: F401
