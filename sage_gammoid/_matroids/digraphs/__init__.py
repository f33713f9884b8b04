"""
Operations on the digraphs of gammoids: duals, minors, principal extensions, sums and unions.

In a digraph, the elements are the vertices 0 to n − 1. No checker relies on this package.
"""

from .assembly import assemble
from .making import digraph, extra_vertices, from_equations, matching, restrict, table_of, with_targets

__all__ = [
    "assemble",
    "digraph",
    "extra_vertices",
    "from_equations",
    "matching",
    "restrict",
    "table_of",
    "with_targets",
]
