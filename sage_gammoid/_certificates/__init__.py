"""Proofs as users see them: in their own labels, with their JSON and their wording."""

# ruff: noqa: F401

from .base import Certificate
from .obstruction import ExcludedMinorCertificate, Obstruction, certify
from .representation import Representation
from .witnesses import AlphaViolation, ExchangeFailure, Presentation
