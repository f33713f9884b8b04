"""Import these from `kernels`."""

from .kernels import *  # noqa: F403
