"""
The exact test of Hall's condition for all bases at once, without listing the bases.

Equations on a set of vertices present a transversal matroid, whose dual N is a strict gammoid. A set is independent in
N when the equations have a matching that avoids it. If some independent set of M is dependent in N, then it contains a
circuit of N, and that spans a connected union of equations. So it is enough to list the closures of such unions.

EXAMPLES::

    >>> from sage_gammoid._matroids.closures import Closures
    >>> line = Closures(4, [(0b1111, 2)])
    >>> crowded_set(line, 4, [0b0111, 0b1110]), bin(crowded_set(line, 4, [0b0111, 0b0111]))
    (None, '0b111')
"""

from collections.abc import Sequence

from sage_gammoid._base import MOST_CONNECTED_UNIONS
from sage_gammoid._matroids import Closures, Presented, members


def crowded_set(matroid: Closures, order: int, equations: Sequence[int]) -> int | None:
    """
    Return a set X of vertices that holds more than |X| − r(X ∩ E) of the equations, or ``None`` if there is none.

    The vertices are ``range(order)``, and the first of them are the elements E of the matroid. The equations are bit
    masks, listed as often as they count, and there must be ``order`` − r(E) of them.
    """
    if order < matroid.n or len(equations) != order - matroid.r:
        raise ValueError("the equations must be as many as the vertices outside a basis")
    gammoid = Presented(map(members, equations), range(order))
    if gammoid.r > matroid.r:  # Some equation has no vertex of its own, so the loops hold more than their number.
        return gammoid.closure(0)
    flats = gammoid.connected_unions(MOST_CONNECTED_UNIONS)
    return next((flat for flat, rank in flats if matroid.rank(flat & matroid.full) > rank), None)
