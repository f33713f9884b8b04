"""
The paper's Steps 6 to 10 as compiled tests, which settle most small matroids in microseconds.

EXAMPLES::

    >>> from sage_gammoid._matroids.from_sage.tables import read
    >>> [type(settle(read(M)[0])).__name__ for M in (matroids.Whirl(3), matroids.Wheel(3))]
    ['Digraph', 'NonGammoidMinor']
"""

from collections.abc import Callable

from sage_gammoid._matroids.digraphs import assemble
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs import Digraph, Dual, NonGammoidMinor
from sage_gammoid._theorems import alpha, orderability, planes
from sage_gammoid._theorems.minors import dualise

from .goals import Evidence

_LARGEST_TO_ORDER = 10  # on more elements, trying all pairs of bases costs more than the rank program


def dual_evidence(proof: Evidence, size: int) -> Evidence:
    """Turn a digraph or an obstruction into one for the dual."""
    return assemble(Dual(proof), size) if isinstance(proof, Digraph) else dualise(proof, size)


def corank_three_obstruction(table: Table) -> Evidence | None:
    found = planes.rank_three_obstruction(table.dual())
    return found and dual_evidence(found, table.n)


def _strict(table: Table) -> Digraph | None:
    return alpha.strict_digraph(table) if alpha.negative(table) is None else None


def _transversal(table: Table) -> Evidence | None:
    found = _strict(table.dual())
    return found and dual_evidence(found, table.n)


def _unorderable(table: Table) -> NonGammoidMinor | None:
    return orderability.exchange_obstruction(table) if table.n <= _LARGEST_TO_ORDER else None


# The most telling come first.
QUICK_TESTS: dict[str, Callable[[Table], Evidence | None]] = {
    "Step 9 (minors of rank 3)": planes.rank_three_obstruction,
    "Step 6 (α test)": _strict,
    "Step 10 (minors of corank 3)": corank_three_obstruction,
    "Step 7 (α test of the dual)": _transversal,
    f"Step 8 (strong base-orderability, up to {_LARGEST_TO_ORDER} elements)": _unorderable,
}


def settle(table: Table) -> Evidence | None:
    """Return the proof that one of the quick tests gives, or ``None``."""
    for test in QUICK_TESTS.values():
        if (proof := test(table)) is not None:
            return proof
    return None
