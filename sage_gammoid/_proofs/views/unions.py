"""The view of a union of matroids. A direct sum is a union whose parts have no element in common."""

from contextlib import suppress

from sage_gammoid._base.clock import tick
from sage_gammoid._proofs.limits import MOST_INTERSECTIONS

from .flats import all_cyclic_flats, circuit_closures
from .kernels import mask_of, spread
from .listed import Parts, SumView, by_bounds
from .routed import Routed, united
from .view import Bound, TooManyFlats, View, too_many


def union_of(size: int, parts: Parts) -> View | None:
    """Return the union as a sum, a digraph or bounds, or ``None`` if its parts have too many cyclic flats."""
    if sum(part.size for part, _ in parts) == size:
        return SumView(size, parts)
    gammoids = [(routed.strict.kept, elements) for part, elements in parts if (routed := _routed(part))]
    if len(gammoids) == len(parts):
        return Routed(size, united(size, gammoids))
    with suppress(TooManyFlats):
        return by_bounds(size, _intersections(size, parts))
    return None


def _routed(view: View) -> Routed | None:
    """Return the view as a digraph, if it is one already or is plainly uniform."""
    bounds = view.bounds()
    if bounds is not None and all(Z in (0, view.full) for Z, _ in bounds):
        return Routed.of_sets(view.size, [range(view.size)] * view.full_rank())
    return view if isinstance(view, Routed) else None


def _intersections(size: int, parts: Parts) -> list[Bound]:
    """A circuit of the union spans a cyclic flat in each part, and has one element more than their ranks' sum."""
    full = (1 << size) - 1
    bounds = {full: 0}
    for part, elements in parts:
        flats = all_cyclic_flats(part, circuit_closures(part))
        if len(bounds) * len(flats) > MOST_INTERSECTIONS:
            raise too_many("intersections of cyclic flats", MOST_INTERSECTIONS)
        before, bounds = bounds, {}
        for flat, rank in flats.items():
            tick()
            flat = spread(flat, elements) | full ^ mask_of(elements)
            for Z, k in before.items():
                if k + rank < bounds.get(Z & flat, (Z & flat).bit_count()):
                    bounds[Z & flat] = k + rank
    return list(bounds.items())
