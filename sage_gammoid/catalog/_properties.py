"""The properties by which a list can be searched. All but the last three are read from the cyclic flats."""

from sage_gammoid._matroids import Table
from sage_gammoid._matroids.catalog_files import canonical_form
from sage_gammoid._theorems.alpha import negative
from sage_gammoid._theorems.orderability import unorderable_pair

# Each property that users can ask for, and the one that the dual of such a matroid has.
IN_THE_DUAL = {
    "simple": "cosimple",
    "connected": "connected",
    "three_connected": "three_connected",
    "paving": "copaving",
    "sparse_paving": "sparse_paving",
    "self_dual": "self_dual",
    "strict": "transversal",
    "transversal": "strict",
    "strongly_base_orderable": "strongly_base_orderable",
}


def properties(table: Table, is_gammoid: bool) -> dict[str, bool]:
    """
    Return those properties of a matroid, and of its dual.

    The cyclic flats of the dual are the complements. A side of a separation can be made a cyclic flat, unless there is
    a loop or a coloop, or for a 2-separation a parallel or series pair.
    """
    n, r, full, dual = table.n, table.r, table.full, table.dual()
    flats = table.cyclic_flats()
    least_rank = min((table.rank(Z) for Z in flats if Z), default=n + 2)
    least_corank = min((dual.rank(full ^ Z) for Z in flats if full != Z), default=n + 2)
    least_connectivity = min((table.rank(Z) + table.rank(full ^ Z) - r for Z in flats if 0 < Z < full), default=2)
    connected = n < 2 or min(least_rank, least_corank, least_connectivity) >= 1
    return {
        "simple": least_rank >= 2,
        "cosimple": least_corank >= 2,
        "connected": connected,
        "three_connected": connected and (n < 4 or min(least_rank, least_corank, least_connectivity) >= 2),
        "paving": least_rank >= r - 1,
        "copaving": least_corank >= n - r - 1,
        "sparse_paving": least_rank >= r - 1 and least_corank >= n - r - 1,
        "self_dual": n == 2 * r and canonical_form(table) == canonical_form(dual),
        "strict": is_gammoid and negative(table) is None,
        "transversal": is_gammoid and negative(dual) is None,
        "strongly_base_orderable": is_gammoid or unorderable_pair(table, True) is None,
    }
