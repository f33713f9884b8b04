"""The old home of this name, until its users have moved."""

from .orderability import unorderable_pair  # noqa: F401
