"""The old home of this name, until its users have moved."""

from sage_gammoid._matroids.router import Router as Paths  # noqa: F401
