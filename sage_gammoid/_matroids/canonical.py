"""The old home of these names, until its users have moved."""

from .table import automorphisms, canonical_order  # noqa: F401
