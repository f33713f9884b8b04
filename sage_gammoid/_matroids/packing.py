"""The old home of these names, until its users have moved."""

from .closures import Packing, doubtful_pairs  # noqa: F401
