"""
List the flats that determine a matroid, in a fixed order of ways for each kind of view.

A table or a list of bounds has them, and a sum is taken apart. A digraph tries the unions of its equations. Any other
view is walked, or else its dual is. The dual comes first if it has bounds, or less than half the rank.

With ``few``, which is for describing a matroid and comparing two, the limits are so low that they are met at once.
"""

from collections.abc import Iterable
from contextlib import suppress
from itertools import combinations, islice

from sage_gammoid._base.clock import tick
from sage_gammoid._proofs import limits

from .kernels import LARGEST_TABLE, members, ranks_from_bases, ranks_from_bounds, ranks_from_marks, spread
from .listed import Bounded, SumView, TableView
from .routed import Routed
from .view import DualView, TooManyFlats, View, too_many
from .walks import refuse_long_walk, walk_flats

Ranks = dict[int, int]  # some flats, each with its rank

_LOOKS_IN_A_JOIN = 50  # one join takes as long as seeing that this many are not needed


def circuit_closures(view: View, few: bool = False) -> Ranks:
    """
    Return some dependent flats that do not span, and that determine the matroid.

    Each connected flat that does not span is a union of these in which they hang together, loops aside.
    """
    return _flats(view.held(), False, few)


def connected_flats(view: View, few: bool = False) -> Ranks:
    """Return all the dependent, connected flats that do not span, and perhaps other flats."""
    return _flats(table_of(view) if view.size <= LARGEST_TABLE and not few else view.held(), True, few)


def _flats(view: View, connected: bool, few: bool) -> Ranks:
    if isinstance(view, TableView) or view.size <= limits.ALL_SETS_ARE_QUICK:
        return _proper(view, dict(table_of(view).bounds()))
    if isinstance(view, Bounded):
        return _own_flats(view, connected, few)
    if (
        few
        and view.size * view.full_rank() > limits.MOST_CELLS_TO_DESCRIBE
        and view.bounds() is None
        and not isinstance(view, SumView)
    ):
        raise too_many("entries of a matrix", limits.MOST_CELLS_TO_DESCRIBE)
    if parts := view.parts if isinstance(view, SumView) else _summands(view):
        flats = (spread(Z, elements) for part, elements in parts for Z in [*_flats(part, connected, few), part.full])
        return _closed(view, flats)
    if isinstance(view, Routed):
        with suppress(TooManyFlats):
            return _from_equations(view, few)
    first, second = _own_flats, _from_the_dual
    if isinstance(view.dual(), Bounded) or 3 * view.full_rank() > 2 * view.size:
        first, second = second, first
    try:
        return first(view, connected, few)
    except TooManyFlats:
        with suppress(TooManyFlats):
            return second(view, connected, few)
        raise


def _summands(view: View) -> list[tuple[View, list[int]]]:
    if view.bounds() is not None or len(sides := components(view)) < 2:
        return []
    return [(view.minor(0, members(side)), members(side)) for side in sides]


def _own_flats(view: View, connected: bool, few: bool) -> Ranks:
    """Close the bounds of the view if it has them, and otherwise walk it."""
    most = limits.MOST_FLATS_HELD if few else limits.MOST_CLOSURES_TO_JOIN
    if isinstance(view, Bounded):
        if few and len(view.bounds()) > 2 * most:
            raise too_many("circuit closures", 2 * most)
        closures = _closed(view, (Z for Z, _ in view.bounds()))
    else:
        if few:  # Arithmetic on a matrix is about ten times as quick as a rank function.
            refuse_long_walk(view, limits.MOST_FLATS_TO_DESCRIBE // (1 if next(view.matrices(), None) else 10))
        closures = _proper(view, dict(walk_flats(view, view, most_closures=most)))
    return _joins(view, closures, True, few) if connected else closures


def _from_the_dual(view: View, connected: bool, few: bool) -> Ranks:
    """The cyclic flats are the complements of the cyclic flats of the dual."""
    dual = view.dual()
    return _closed(view, (view.full ^ Z for Z in all_cyclic_flats(dual, _own_flats(dual, False, few), few)))


def _from_equations(view: Routed, few: bool) -> Ranks:
    """Each connected flat is the part among the elements of a connected flat of the strict gammoid."""
    most = limits.MOST_FLATS_HELD if few else limits.MOST_FLATS_FROM_EQUATIONS
    most = min(most, limits.MOST_FLATS_TIMES_VERTICES // view.strict.order)
    if len(sets := [Z for Z, _ in islice(view.connected_flats(), most)]) == most:
        raise too_many("connected flats of a digraph", most)
    return _closed(view, sets)


def _proper(view: View, flats: Ranks) -> Ranks:
    """Keep the flats that are dependent and do not span."""
    return {Z: k for Z, k in flats.items() if k < view.full_rank() and Z.bit_count() > k}


def _closed(view: View, sets: Iterable[int]) -> Ranks:
    flats = {}
    for Z in sets:
        tick()
        flats[view.closure(Z)] = view.rank(Z)
    return _proper(view, flats)


def components(view: View) -> list[int]:
    """Return the connected components, but with all loops as one and all coloops as one."""
    view = view.dual() if 2 * view.full_rank() > view.size else view  # which has the same components
    basis = view.basis(view.full)
    # The components are what the fundamental cocircuits of a basis hold together.
    found: list[int] = []
    for b in members(basis):
        tick()
        joined = view.full ^ view.closure(basis ^ 1 << b)
        for component in found:
            joined |= component if component & joined else 0
        found = [component for component in found if not component & joined] + [joined]
    coloops = sum(component for component in found if component.bit_count() == 1)
    return [X for X in [view.full ^ sum(found), coloops, *(X for X in found if X & ~coloops)] if X]


def all_cyclic_flats(view: View, closures: Ranks, few: bool = False) -> Ranks:
    """Return all cyclic flats, which are the joins of the `circuit_closures`, and perhaps other flats."""
    return {view.closure(0): 0, view.full: view.full_rank(), **_joins(view, closures, False, few)}


def _joins(view: View, generators: Ranks, connected: bool, few: bool) -> Ranks:
    """Return the joins of these flats that do not span, or if ``connected`` only joins of flats that meet."""
    top, loops, work = view.full_rank(), view.closure(0), 0
    most = limits.MOST_JOINS_TO_DESCRIBE if few else limits.MOST_JOINS
    found, unions, queue = dict(generators), set(generators), list(generators)
    for flat in queue:
        tick()
        if found[flat] < top - 1:
            new = {flat | Z for Z in generators if not connected or Z & flat != loops} - unions
            unions |= new
            work += len(new) + len(generators) // _LOOKS_IN_A_JOIN
            if work > most:
                raise too_many("joins of circuit closures", most)
            for union in new:
                tick()
                if (rank := view.rank(union)) < top and (join := view.closure(union)) not in found:
                    found[join] = rank
                    queue.append(join)
    return found


def table_of(view: View) -> TableView:
    """Return the table of a view on at most ``LARGEST_TABLE`` elements."""
    match view := view.held():
        case TableView():
            return view
        case DualView():
            return table_of(view.primal).dual()
        case Routed():
            return TableView(ranks_from_marks(view.size, view.strict.independent_sets(view.size)))
        case Bounded():
            return TableView(ranks_from_bounds(view.size, view.bounds()))
    rank = view.full_rank()
    if view.size > limits.ALL_SETS_ARE_QUICK and (isinstance(view, SumView) or next(view.matrices(), None)):
        with suppress(TooManyFlats):  # Single ranks are slow here.
            return TableView(ranks_from_bounds(view.size, [*_flats(view, True, False).items(), (view.full, rank)]))
    # The bases alone take the fewest calls of a rank function.
    subsets = sorted(map(sum, combinations([1 << e for e in range(view.size)], rank)))
    bits = "".join("1" if view.rank(X) == rank else "0" for X in reversed(subsets))
    return TableView(ranks_from_bases(view.size, rank, int(bits, 2)))
