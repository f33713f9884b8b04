"""
List the flats that determine a matroid, in a fixed order of ways for each kind of view.

A table or a list of bounds has them, and a sum is taken apart. A digraph tries the unions of its equations. Any other
view is walked, or else its dual is. The dual comes first if it has bounds, or less than half the rank.

With ``few``, which is for describing a matroid and comparing two, the limits are so low that they are met at once.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import combinations, count, islice
from math import comb, inf, prod
from random import Random

from sage_gammoid._base import stage, tick
from sage_gammoid._proofs import limits
from sage_gammoid._proofs.check import Differ

from .kernels import LARGEST_TABLE, MatrixWalk, mask_of, members, ranks_from_bases, ranks_from_bounds, spread
from .listed import Bounded, SumView, TableView
from .routed import Routed
from .view import Bound, DualView, TooManyFlats, View, too_many

Ranks = dict[int, int]  # some flats, each with its rank

_LOOKS_IN_A_JOIN = 50  # one join takes as long as seeing that this many are not needed


def circuit_closures(view: View, few: bool = False) -> Ranks:
    """
    Return some dependent flats that do not span, and that determine the matroid.

    Each connected flat that does not span is a join of these in which they hang together, loops aside, and each element
    of a circuit that does not span lies in one of these inside its closure. So a dependent set may obey all their
    ranks. To have bounds that define the matroid, take the `connected_flats`.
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
    is_walked = view.bounds() is None and not isinstance(view, SumView)
    if few and is_walked and view.size * view.full_rank() > limits.MOST_CELLS_TO_DESCRIBE:
        raise too_many("entries of a matrix", limits.MOST_CELLS_TO_DESCRIBE)
    parts = view.parts if isinstance(view, SumView) else []
    if is_walked and len(sides := components(view)) > 1:
        parts = [(view.minor(0, members(side)), members(side)) for side in sides]
    if parts:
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


def _own_flats(view: View, connected: bool, few: bool) -> Ranks:
    """Close the bounds of the view if it has them, and otherwise walk it."""
    most = limits.MOST_FLATS_HELD if few else limits.MOST_CLOSURES_TO_JOIN
    if isinstance(view, Bounded):
        if few and len(view.bounds()) > 2 * most:
            raise too_many("circuit closures", 2 * most)
        closures = _closed(view, (Z for Z, _ in view.bounds()))
    else:
        if few:  # Arithmetic on a matrix is about ten times as quick as a rank function.
            _refuse_long_walk(view, limits.MOST_FLATS_TO_DESCRIBE // (1 if next(view.matrices(), None) else 10))
        closures = _proper(view, dict(walk_flats(view, view, "the ranks contradict each other", most)))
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
        joined |= sum(component for component in found if component & joined)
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
            return TableView(view.strict.ranks(view.size))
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


class _Accident(Exception):
    """A set is dependent in one of a view's matrices, though not in the view."""


def _refuse_long_walk(view: View, most: int, holder: str = "the matroid") -> None:
    """
    Raise `TooManyFlats` now, and not after minutes, if a seeded sample shows more than the ``most`` flats.

    Grow a chain of flats F₀, F₁, … by one random element at a time. Then the product of (n − |Fᵢ|) / (|Fₖ| − |Fᵢ|) over
    i < k has as its mean the number of flats of rank k. Besides, the subsets of a basis all span different flats.
    """
    size, top = view.size, view.full_rank()
    total = inf if top > 40 else 0.0
    if not total and sum(comb(size, k) for k in range(top)) > most:
        random, chains = Random(0), 1 + (600 if isinstance(view, Routed) else 60) // top
        for _ in range(chains):
            flat, sizes = view.closure(0), []
            for _ in range(top - 1):
                tick()
                sizes.append(flat.bit_count())
                flat = view.closure(flat | 1 << random.choice(members(view.full ^ flat) or [0]))
                total += prod((size - smaller) / max(1, flat.bit_count() - smaller) for smaller in sizes) / chains
    if total > most:
        raise too_many(f"flats of {holder}", most)


def walk_flats(view: View, other: View, failure: str, most_closures: float = inf) -> list[Bound]:
    """
    Walk the flats of ``view``, and check that the dependent sets on the way are dependent in ``other``.

    Return the closures in ``other`` of their circuits. Both must have the same rank. The walk misses no dependent set
    of ``view``, provided that its smaller independent sets are independent in ``other``; see ``matrix_walk.pxi``.
    """
    found: list[Bound] = []

    def explain(independent: int, e: int) -> Bound:
        size, dependent = independent.bit_count(), independent | 1 << e
        if other.rank(dependent) > size:
            raise _Accident if view.rank(dependent) > size else Differ(failure, dependent)
        if other.rank(independent) != size:
            raise Differ("the two matroids differ on a set that one of them calls independent", independent)
        if len(found) >= most_closures:
            raise too_many("circuit closures", len(found))
        circuit = mask_of([f for f in members(dependent) if other.rank(dependent ^ 1 << f) == size])
        found.append((other.closure(circuit), circuit.bit_count() - 1))
        return found[-1]

    def limited(most: int, holder: str) -> Callable[[int], None]:
        """Return what a walk calls with its number of flats. It may go well past the limit, as it passes some twice."""
        _refuse_long_walk(view if isinstance(view, Routed) else other, most, holder)

        def report(flats: int) -> None:
            progress.done = flats
            if flats > 4 * most:
                raise too_many(f"flats of {holder}", most)

        return report

    with stage("checking the flats", unit="flats") as progress:
        for matrix in view.matrices():
            with suppress(_Accident):
                if matrix.rank(view.full) == view.full_rank():
                    MatrixWalk(matrix).run(explain, limited(limits.MOST_FLATS_OF_A_MATRIX, "a matrix"))
                    return found
        _walk_ranks(view, explain, limited(limits.MOST_FLATS_BY_RANKS, "a rank function"))
    return found


def _walk_ranks(view: View, explain: Callable[[int, int], Bound], report: Callable[[int], None]) -> None:
    """Do what `MatrixWalk` does, with a rank function."""
    rank, top = view.rank, view.full_rank()
    known, visited = list[Bound](), count(1)

    def visit(independent: int, later: list[int]) -> list[int]:
        """Walk the flats that ``independent`` spans with some ``later`` bits. Return those outside its own flat."""
        tick()
        report(next(visited))
        size, outside = independent.bit_count(), []
        for bit in later:
            if rank(independent | bit) > size:
                outside.append(bit)
            elif not any(Z & bit and (Z & independent).bit_count() >= k for Z, k in reversed(known)):
                known.append(explain(independent, bit.bit_length() - 1))
        left = outside
        while size < top - 1 and len(left) > 1:
            if size + len(left) <= top and rank(independent | sum(left)) == size + len(left):
                break
            left = visit(independent | left[0], left[1:])
        return outside

    if top:
        visit(0, [1 << e for e in range(view.size)])
