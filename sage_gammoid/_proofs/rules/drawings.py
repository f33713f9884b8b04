"""
Check that the digraph which is shown for a proof has the same gammoid.

A large digraph can seldom be compared with the matroid directly. But the proof can, and it describes a system of
equations (see ``described.py``). So it is enough to follow the moves that turn those equations into the digraph's, and
to see that each keeps the gammoid.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import count

from sage_gammoid._base.clock import tick
from sage_gammoid._proofs import Bypass, Digraph, Drop, GammoidProof, Move, Redraw, Repoint, Shown
from sage_gammoid._proofs.limits import ALL_SETS_ARE_QUICK
from sage_gammoid._proofs.views.flats import table_of
from sage_gammoid._proofs.views.kernels import Equations, mask_of
from sage_gammoid._proofs.views.routed import Routed
from sage_gammoid._proofs.views.view import require

from .described import System, described_gammoid, equations_of, renamed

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
    """Check that the moves lead from the equations of the proof to those of the digraph."""

    def up_to_names(equations: System) -> Counter:
        return _as_sets(renamed(equations, range(size), count(size)))

    derived = _follow(equations_of(proof, size), size, moves)
    require(dict(up_to_names(derived)) == up_to_names(equations_of(digraph, size)), _NOT_DERIVED)


def _follow(equations: System, size: int, moves: list[Move]) -> System:
    if not moves:
        return equations
    first, *others = moves
    assert isinstance(first, Redraw)  # the other moves need a digraph
    closed = _redraw(equations, first)
    for move in others:
        tick()
        match move:
            case Redraw():
                closed = _redraw(list(closed.values()), move)
            case Drop():
                closed = _drop(closed, size, move)
            case Bypass():
                _bypass(closed, size, move)
            case Repoint():
                closed = _repoint(closed, move)
    return [[u, *sorted(closed[u] - {u})] for u in sorted(closed)]


def _redraw(equations: Sequence[Iterable[int]], move: Redraw) -> _Closed:
    """As many equations as can be matched to vertices of their own imply the others."""
    closed, given = _owned(move.equations), _as_sets(equations)
    require(all(times <= given[A] for A, times in _as_sets(closed.values()).items()), _NOT_DERIVED)
    require(len(closed) == len(equations) or len(closed) == len(_strict(equations).kept), _NOT_DERIVED)
    return closed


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
    through = defaultdict(set)
    for u, A in closed.items():
        for v in A:
            through[v].add(u)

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


def _repoint(old: _Closed, move: Repoint) -> _Closed:
    """
    An equation may take in any vertex of its closure in the strict gammoid (Bondy and Welsh).

    So both digraphs have the strict gammoid of the one with the arcs of both.
    """
    require(move.equations.keys() <= old.keys(), _NOT_DERIVED)
    new = old | _owned(move.equations)
    order = 1 + max(map(max, (*old.values(), *new.values())), default=0)
    for own, other in ((old, new), (new, old)):
        if grown := [u for u in move.equations if not other[u] <= own[u]]:
            rank = Equations(order, [[u, *A] for u, A in own.items()]).rank
            for u in grown:
                tick()
                require(rank(mask_of(list(own[u] | other[u]))) == rank(mask_of(list(own[u]))), _NOT_DERIVED)
    return new


def _owned(equations: dict[int, list[int]]) -> _Closed:
    closed = {u: set(A) for u, A in equations.items()}
    require(all(u in A for u, A in closed.items()), _NOT_DERIVED)
    return closed


def _as_sets(equations: Iterable[Iterable[int]]) -> Counter:
    return Counter(map(frozenset, equations))


def _strict(equations: Sequence[Iterable[int]]) -> Equations:
    return Routed(0, [list(A) for A in equations]).strict
