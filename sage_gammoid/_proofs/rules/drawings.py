"""
Check that the digraph which is shown for a proof has the same gammoid.

A large digraph can seldom be compared with the matroid directly. But the proof can, and it describes a system of
equations (see ``routed.py``). So it is enough to follow the moves that turn those equations into the digraph's, and
to see that each keeps the gammoid.
"""

from collections import Counter
from itertools import count

from sage_gammoid._base import tick
from sage_gammoid._proofs import Bypass, Digraph, Drop, GammoidProof, Move, Redraw, Shown
from sage_gammoid._proofs.limits import ALL_SETS_ARE_QUICK
from sage_gammoid._proofs.views import require, table_of
from sage_gammoid._proofs.views.kernels import Equations, mask_of
from sage_gammoid._proofs.views.routed import System, described_gammoid, equations_of, equations_through, renamed

_Closed = dict[int, set[int]]  # a digraph, by the closed out-neighbourhood of each vertex that is not a target

_NOT_DERIVED = "the digraph that is shown does not follow from the proof"


def check_shown(proof: GammoidProof, size: int, shown: Shown) -> None:
    """Check that the digraph has the gammoid that the proof describes, by all its ranks if they are few."""
    if shown.digraph == proof:
        return
    if shown.moves is None or size <= ALL_SETS_ARE_QUICK:
        wanted, found = (table_of(described_gammoid(each, size)).ranks for each in (proof, shown.digraph))
        require(wanted == found, _NOT_DERIVED)
    else:
        check_moves(proof, size, shown.moves, shown.digraph)


def check_moves(proof: GammoidProof, size: int, moves: list[Move], digraph: Digraph) -> None:
    """Check that the moves lead from the equations of the proof to those of the digraph, up to the extra names."""
    systems = _follow(equations_of(proof, size), size, moves), equations_of(digraph, size)
    derived, wanted = (Counter(map(frozenset, renamed(each, range(size), count(size)))) for each in systems)
    require(derived == wanted, _NOT_DERIVED)


def _follow(equations: System, size: int, moves: list[Move]) -> System:
    if not moves:
        return equations
    assert isinstance(moves[0], Redraw)  # the other moves need a digraph
    closed = _redraw(equations, moves[0])
    for move in moves[1:]:
        tick()
        if isinstance(move, Redraw):
            closed = _redraw(_listed(closed), move)
        elif isinstance(move, Drop):
            closed = _drop(closed, size, move)
        else:
            _bypass(closed, size, move)
    return _listed(closed)


def _listed(closed: _Closed) -> System:
    """Each vertex comes first in its own equation, where a matching finds it at once."""
    return [[u, *A - {u}] for u, A in closed.items()]


def _redraw(old: System, move: Redraw) -> _Closed:
    """
    As many equations as can be matched imply the others, and each may be replaced by its closure (Bondy and Welsh).

    So two systems have the same strict gammoid if the equations in which they differ have the same closures.
    """
    new = {u: set(A) for u, A in move.equations.items()}
    require(all(u in A for u, A in new.items()), _NOT_DERIVED)
    order = 1 + max(set().union(*old, *new.values()), default=0)
    first, second = Equations(order, old), Equations(order, _listed(new))
    before, after = (Counter(map(frozenset, strict.kept)) for strict in (first, second))
    require(_closures(first, before - after) == _closures(second, after - before), _NOT_DERIVED)
    return new


def _closures(strict: Equations, equations: Counter) -> Counter:
    closures: Counter = Counter()
    for A, times in equations.items():
        tick()
        closures[strict.closure(mask_of(list(A)))] += times
    return closures


def _drop(closed: _Closed, size: int, move: Drop) -> _Closed:
    """No path from an element to a target meets these vertices."""
    loops, unreached = move.loops, move.unreached
    require(all(v in closed and closed[v] <= loops for v in loops), _NOT_DERIVED)
    require(all(v >= size for v in unreached), _NOT_DERIVED)
    left = {u: A - loops for u, A in closed.items() if u not in loops and u not in unreached}
    require(all(map(unreached.isdisjoint, left.values())), _NOT_DERIVED)
    return left | {e: {e} for e in loops if e < size}


def _bypass(closed: _Closed, size: int, move: Bypass) -> None:
    """
    Solve one equation for the vertex, and put that into the others.

    The coefficients stay independent if the equation has at most one other vertex, or is put into at most one other.
    """
    through = equations_through(closed)

    def remove(u: int) -> set[int]:
        for w in closed[u]:
            through[w].remove(u)
        return closed.pop(u)

    for v in move.vertices:
        heir = move.heirs.get(v, v)
        require(v >= size and v in closed and heir in through[v], _NOT_DERIVED)
        solved = remove(heir) - {v}
        require(len(solved) <= 1 or len(through[v]) <= 1, _NOT_DERIVED)
        for u in through.pop(v):
            closed[u].remove(v)
            closed[u] |= solved
            for w in solved:
                through[w].add(u)
        if heir != v:
            closed[heir] = remove(v)
            for w in closed[heir]:
                through[w].add(heir)
