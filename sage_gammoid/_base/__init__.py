"""What all other parts rest on: finding Sage, deadlines, limits, progress bars and workers."""

# Other parts import these names from here.
# ruff: noqa: F401

from . import sage  # first, as it says what to do if there is no Sage
from .clock import OutOfTime, PastLimit, Unfinished, isolated, say, seconds, tick, within
from .interrupts import load
from .limits import *  # noqa: F403
from .progress import is_shown, open_bar, stage
from .sage import QQ, BasisMatroid, DiGraph, Integer, LinearMatroid, Matroid, MinorMatroid, require_matroid
from .text import aligned, count, html_table
from .undecided import Undecided
