"""
Check that a digraph represents a matroid.

Two matroids of the same rank are equal if each set that is dependent in one is dependent in the other. Each of the two
directions goes by what defines the first matroid, in a fixed order of ways. Both may as well be checked on the duals.
A false proof raises `Differ`, with a set on which the two ranks differ.
"""

from collections.abc import Iterable
from math import comb
from random import Random

from sage_gammoid._base import stage, tick
from sage_gammoid._proofs import Digraph
from sage_gammoid._proofs.check import Differ
from sage_gammoid._proofs.limits import ALL_SETS_ARE_QUICK, MOST_FLATS_TIMES_VERTICES, TABLES_ARE_QUICK
from sage_gammoid._proofs.views import LARGEST_TABLE, Routed, equations_through, mask_of, members, spread
from sage_gammoid._proofs.views.flats import components, table_of, walk_flats
from sage_gammoid._proofs.views.listed import SumView, TableView
from sage_gammoid._proofs.views.view import TooManyFlats, View

_ROUTES_TOO_MUCH = "the digraph routes a set that is dependent in the matroid"
_ROUTES_TOO_LITTLE = "the digraph does not route a set that is independent in the matroid"

_FEW_CONNECTED_FLATS = 300
_SETS_FOR_A_CONNECTED_FLAT = 5000  # a walk passes about this many sets while one connected flat is made
_MOST_ROUNDS = 30  # of colour refinement


def check_digraph(proof: Digraph, view: View) -> None:
    check_equal(Routed.of_digraph(view.size, proof.arcs, proof.targets), view)


def check_equal(gammoid: Routed, view: View) -> None:
    view = view.held()
    _compare(gammoid, view, [view.full])
    if view.size <= (TABLES_ARE_QUICK if isinstance(view, TableView) else ALL_SETS_ARE_QUICK):
        if (own := table_of(gammoid)).ranks != (other := table_of(view)).ranks:
            _compare(own, other, range(view.full + 1))
    elif isinstance(view, SumView):
        _check_parts(gammoid, view, view.parts)
    elif not 0 < view.full_rank() < view.size or isinstance(view, Routed) and are_alike(gammoid, view):
        return
    elif view.size > LARGEST_TABLE and view.bounds() is None and (sides := _summands(gammoid)):
        _check_parts(gammoid, view, [(view.minor(0, members(side)), members(side)) for side in sides])
    else:
        _check_large(gammoid, view)


def _compare(gammoid: View, view: View, sets: Iterable[int]) -> None:
    for X in sets:
        if (routed := gammoid.rank(X)) != (rank := view.rank(X)):
            raise Differ(_ROUTES_TOO_MUCH if routed > rank else _ROUTES_TOO_LITTLE, X)


def _summands(gammoid: Routed) -> list[int]:
    sides = components(gammoid)
    return sides if len(sides) > 1 and sum(map(gammoid.rank, sides)) == gammoid.full_rank() else []


def _check_parts(gammoid: Routed, view: View, parts: list[tuple[View, list[int]]]) -> None:
    """One of the two is the direct sum of its parts. If these have the same ranks in the other, then so is that."""
    _compare(gammoid, view, [mask_of(elements) for _, elements in parts])
    for part, elements in parts:
        try:
            check_equal(gammoid._minor(0, elements), part)
        except Differ as error:
            raise Differ(str(error), spread(error.subset, elements)) from None


def _check_large(gammoid: Routed, view: View) -> None:
    """Walks are shorter on the side of lower rank, unless the other has far more parallel elements."""
    lower, upper = (gammoid, view), (gammoid.dual(), view.dual())
    if 2 * view.full_rank() > view.size:
        lower, upper = upper, lower
    try:
        try:
            _check_both_ways(*lower)
        except TooManyFlats:
            _spot_check(gammoid, view)
            _check_both_ways(*upper)
    except Differ as error:  # Where two matroids of the same rank differ on a set, their duals differ on the rest.
        _compare(gammoid, view, [error.subset, view.full ^ error.subset])
        raise


def _spot_check(gammoid: Routed, view: View) -> None:
    """Compare a seeded sample of hyperplanes. Past the limits, that can still show a proof false."""
    random, samples = Random(0), min(300, 500_000 // view.size**2)
    for _ in range(samples):
        tick()
        spanning, flat = 0, gammoid.closure(0)
        for _ in range(gammoid.full_rank() - 1):
            spanning |= 1 << random.choice(members(view.full ^ flat))
            flat = gammoid.closure(spanning)
        _compare(gammoid, view, [spanning, *(spanning | 1 << e for e in members(view.closure(spanning) ^ flat))])


def _check_both_ways(gammoid: Routed, view: View) -> None:
    """A walk relies on the other direction for smaller sets. That is sound by induction, as both are on one side."""
    # Bounds and Hall's condition come first, as they are quick and show most false proofs.
    bounds = view.bounds()
    for Z, k in bounds or ():
        tick()
        if gammoid.rank(Z) > k:
            raise Differ(_ROUTES_TOO_MUCH, Z)
    is_settled = _by_hall(gammoid, view, _FEW_CONNECTED_FLATS)
    if isinstance(view, Routed):
        if not _by_hall(view, gammoid, _FEW_CONNECTED_FLATS):
            _check_routes_all(view, gammoid)
    elif bounds is None:
        walk_flats(view, gammoid, _ROUTES_TOO_MUCH)
    if not is_settled:
        _check_routes_all(gammoid, view)


def _check_routes_all(gammoid: Routed, other: View) -> None:
    """Check that the gammoid has the independent sets of ``other``. Hall's condition goes further if they are many."""
    most = comb(gammoid.size, gammoid.full_rank() - 1) // _SETS_FOR_A_CONNECTED_FLAT
    most = min(most, MOST_FLATS_TIMES_VERTICES // gammoid.strict.order)
    if most <= _FEW_CONNECTED_FLATS or not _by_hall(gammoid, other, most):
        walk_flats(gammoid, other, _ROUTES_TOO_LITTLE)


def _by_hall(gammoid: Routed, other: View, most: int) -> bool:
    """Check Hall's condition on the connected flats, or on those of the dual. Tell whether either has at ``most``."""
    for is_dual in (False, True):
        side, matroid = (gammoid.dual(), other.dual()) if is_dual else (gammoid, other)
        with stage("checking Hall's condition", unit="flats") as progress:
            for Z, k in side.connected_flats(matroid):
                if Z.bit_count() > k and matroid.rank(Z) > k:
                    raise Differ(_ROUTES_TOO_LITTLE, Z)
                progress.done += 1
                if progress.done > most:
                    break
            else:
                return True
    return False


def are_alike(first: Routed, second: Routed) -> bool:
    """Tell whether the digraphs are seen to differ only in the names of their extra vertices. This needs no flats."""
    return first.size == second.size and _normal_form(first) == _normal_form(second)


def _normal_form(gammoid: Routed) -> list[list[int]]:
    """Return equations for the same gammoid, which depend as little as may be on how its digraph was written."""
    # An extra vertex that is a loop is on no routing. Nor is one that has no arc into it, which is then in only its own
    # equation. What is left is closed to flats, which leaves no choice.
    useless = set(members(gammoid.strict.closure(0) & ~gammoid.full))
    equations = dict(enumerate({*equation} - useless for equation in gammoid.strict.kept))
    through = equations_through(equations)
    pending = list(through)
    for v in pending:
        if v >= gammoid.size and len(through[v]) == 1:
            (j,) = through[v]
            for u in equations.pop(j):
                through[u].remove(j)
                pending.append(u)
    pruned = Routed(gammoid.size, [list(equation) for equation in equations.values()])
    closed = {j: set(members(A)) for j, A in enumerate(pruned.closed_equations())}
    name = _names(closed, gammoid.size)
    return sorted(sorted(name.get(v, v) for v in equation) for equation in closed.values())


def _names(equations: dict[int, set[int]], size: int) -> dict[int, int]:
    """Number the extra vertices by colour refinement. A poor order can only hide that two digraphs are alike."""
    through = equations_through(equations)
    extra = [v for v in through if v >= size]
    colour = {v: hash((min(v, size), 0)) ** 2 for v in through}
    for _ in range(_MOST_ROUNDS):
        tick()
        before = len({colour[v] for v in extra})
        shade = {j: hash((sum(map(colour.__getitem__, equation)), 1)) ** 2 for j, equation in equations.items()}
        colour.update({v: hash((colour[v], sum(map(shade.__getitem__, through[v])))) ** 2 for v in extra})
        if len({colour[v] for v in extra}) == before:
            break
    return {v: size + i for i, v in enumerate(sorted(extra, key=colour.__getitem__))}
