"""From a digraph to a matrix and its signs, with the exact check that the matrix has the same matroid."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from math import comb
from typing import Any

from sage.categories.fields import Fields
from sage.rings.rational_field import QQ

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.limits import MAX_SIZE, MOST_ELEMENTS, MOST_SUBSETS
from sage_gammoid._base.sage import LinearMatroid
from sage_gammoid._base.undecided import Undecided
from sage_gammoid._matroids.digraphs import table_of
from sage_gammoid._matroids.digraphs.routing import routing
from sage_gammoid._proofs import Digraph
from sage_gammoid._proofs.drawings import Drawing
from sage_gammoid._proofs.rules.digraphs import check_digraph
from sage_gammoid._proofs.views.reading import view_of
from sage_gammoid._proofs.views.view import holds

from .finishing import reduced
from .small_digraphs.determinants import chirotope_of
from .small_digraphs.matrices import Weighting, candidates, random_matrix
from .small_digraphs.pruning import prune


def linear_matroid(proof: Digraph, labels: Sequence[Hashable], field: Any, chance_of_error: Any) -> Any:
    """Do the work of `Representation.linear_matroid`. A ``field`` of ``None`` stands for QQ."""
    field = QQ if field is None else field
    _require_field(field)
    chance = None if chance_of_error is None else _probability(chance_of_error)
    # An integer matrix has the same matroid over every field of characteristic 0.
    searched, weighting = field if field.is_finite() else QQ, _weighting(proof, len(labels))
    try:
        A = _checked_matrix(proof, weighting, searched)
    except PastLimit as error:
        if chance is None:
            raise Undecided(
                f"no matrix can be checked exactly: {error}. For a random matrix that is very likely right, pass "
                "chance_of_error, such as 1e-12"
            ) from None
        A = random_matrix(weighting, searched, chance)
    return LinearMatroid(matrix=A.change_ring(field), groundset=list(labels))


def chirotope(proof: Digraph, order: list[int]) -> str:
    """Do the work of `Representation.chirotope`, for the elements at the positions ``order``."""
    size = len(order)
    rank = len(routing(proof, range(size)))
    if size > MOST_ELEMENTS or comb(size, rank) > MOST_SUBSETS:
        raise ValueError(
            f"a chirotope of rank {rank} on {size} elements is past the limit of {MOST_ELEMENTS:,} elements and "
            f"{MOST_SUBSETS:,} signs"
        )
    return chirotope_of(_checked_matrix(proof, _weighting(proof, size), QQ).matrix_from_columns(order))


def _weighting(proof: Digraph, size: int) -> Weighting:
    """Return a smaller digraph to put weights on. Fewer arcs, and fewer cycles, give smaller entries."""
    if size <= MAX_SIZE:
        return Weighting(prune(proof, table_of(proof, size)), size)
    # A random matrix is never compared with the first digraph, so the checker follows the moves to this one.
    return Weighting(reduced(Drawing(proof), size), size)


def _checked_matrix(proof: Digraph, weighting: Weighting, field: Any) -> Any:
    """Return the first candidate that the checker finds to have the gammoid of ``proof``."""
    elements = list(range(weighting.size))
    for A in candidates(weighting, field):
        if holds(check_digraph, proof, view_of(LinearMatroid(matrix=A, groundset=elements), elements)):
            return A
    raise ValueError(
        f"no matrix was found over {field}. One may still exist; a larger field makes the search easier, and every "
        "field that is large enough has one"
    )


def _require_field(field: Any) -> None:
    if field not in Fields():
        raise TypeError(f"field must be a Sage field, such as QQ or GF(101), not {field!r}")
    if not field.is_exact():
        raise ValueError(f"Sage's ranks are not exact over {field}; take QQ, whose matrix serves there too")
    if field.characteristic() and not field.is_finite():
        raise ValueError(f"field must be finite or have characteristic 0, which {field} does not")


def _probability(chance: Any) -> Fraction:
    if isinstance(chance, (str, bytes, bool)) or not hasattr(chance, "__float__"):
        raise TypeError(f"chance_of_error must be a number, such as 1e-12, not {chance!r}")
    if not 0 < chance < 1:
        raise ValueError(f"chance_of_error must lie strictly between 0 and 1, not {chance!r}")
    exact = chance if hasattr(chance, "as_integer_ratio") else float(chance)
    return Fraction(*map(int, exact.as_integer_ratio()))
