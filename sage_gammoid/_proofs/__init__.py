"""The ``format`` of the proofs, the ``rules`` and ``check.py`` that test them, and their ``views`` of a matroid."""

from .format import *  # noqa: F403
