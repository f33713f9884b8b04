"""The old home of this name, until its users have moved."""

from .compiled import crowded_set  # noqa: F401
