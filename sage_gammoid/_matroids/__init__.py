"""The ways in which the search holds a matroid. Elements are numbered from 0, and sets are bit masks."""

# Other parts import these names from here.
# ruff: noqa: F401

from .bits import image, labelled, least, linked, mask_of, members
from .by_digraph import Presented, read_digraph
from .closures import Bounds, Closures
from .digraphs import assemble, digraph, extra_vertices, from_equations, restrict, table_of, with_targets
from .fundamental_graph import FundamentalGraph
from .kinds import Tabled, closures_of
from .oracle import Listed, Oracle, Rank
from .table import StoredMatroid, Table, automorphisms, canonical_order
