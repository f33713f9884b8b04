"""
The checker's own ways to see a matroid.

``reading`` makes a view of each form of transcript, from ``listed``, ``matrices`` and ``routed``. ``flats`` lists the
flats of any view. All that is compiled is in ``kernels``.
"""

# Other parts import these names from here.
# ruff: noqa: F401

from .flats import circuit_closures, connected_flats, table_of
from .kernels import LARGEST_TABLE, chosen, mask_of, members, spread
from .labels import locate
from .listed import Bounded
from .reading import SageView, view_of, view_of_bases
from .routed import Routed, System, equations_of, equations_through
from .view import Invalid, RankFunction, View, holds, pick, positions_of, require
