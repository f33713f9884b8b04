"""The old home of these names, until its users have moved."""

from .table import StoredMatroid  # noqa: F401
