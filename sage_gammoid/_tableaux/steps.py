"""Steps 3 to 13 of the paper, with the corrections that ``doc/mathematics.rst`` lists."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations
from typing import Any, NamedTuple

from sage_gammoid._base.clock import PastLimit, tick
from sage_gammoid._base.sage import BasisMatroid
from sage_gammoid._matroids.bits import least, mask_of, members
from sage_gammoid._matroids.digraphs import assemble, restrict
from sage_gammoid._matroids.from_sage.tables import write
from sage_gammoid._matroids.fundamental_graph import FundamentalGraph
from sage_gammoid._matroids.kinds import Tabled
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs import Construction, Digraph
from sage_gammoid._theorems import deflation, orderability, planes

from . import derivations, quick
from .extensions import Extensions
from .findings import GAMMOIDS, INTERMEDIATES, Findings
from .goals import Evidence, Goal, inverse
from .run import Run

_EXTENSIONS_PER_TURN = 200


class Step(NamedTuple):
    """
    A step takes a goal and returns a small tableau, or nothing. It runs once for each isomorphism class.

    One that is not ``lasting`` depends on more than the matroid, so each call of the procedure runs it anew.
    """

    name: str
    action: Callable[[Goal, Run], Findings | None]
    lasting: bool = True


def _with(goal: Goal, proof: Evidence | None) -> Findings | None:
    """Return the tableau that has this verdict on the goal, if there is one."""
    return None if proof is None else Findings().add_verdict(goal, proof)


def _by(test: Callable[[Table], Evidence | None]) -> Callable[[Goal, Run], Findings | None]:
    return lambda goal, run: _with(goal, test(goal.table))


def series_parallel_digraph(goal: Goal) -> Digraph | None:
    """Return a digraph for the goal, if series and parallel reductions leave nothing of it."""
    left, steps = FundamentalGraph(Tabled(goal.table, goal.labels)).reduce(goal.table.full)
    return None if left else assemble(Construction(list(steps)), goal.table.n)


@cache
def _k4() -> Any:
    return BasisMatroid(groundset=range(6), nonbases=[(0, 1, 2), (0, 3, 4), (1, 3, 5), (2, 4, 5)])


@cache
def _u24() -> Any:
    return BasisMatroid(groundset=range(4), bases=list(combinations(range(4), 2)))


def _find_minor(table: Table, minor: Any) -> tuple[list[int], int] | None:
    """Return the elements and the contraction of a copy of a simple minor, by Sage's ``has_minor``."""
    for contracted, points in _hosts(table, minor.full_rank()):
        tick()
        if len(points) >= len(minor):
            found, how = write(table.minor(contracted, points), points).has_minor(minor, certificate=True)
            if found:
                return sorted(set(points) - how[0] - how[1]), contracted | mask_of(how[0])
    return None


def _hosts(table: Table, rank: int) -> Iterator[tuple[int, list[int]]]:
    """Sage's search cannot be interrupted, so a large matroid goes to it one simplified contraction at a time."""
    if table.n <= 10:
        yield 0, list(range(table.n))
        return
    for flat in table.flats(table.r - rank):
        points = {least(table.closure(flat | 1 << e) ^ flat) for e in members(table.full ^ flat)}
        yield table.extend(0, flat), sorted(points)


def _known_minor(goal: Goal, run: Run) -> Findings | None:
    """Step 3: a minor among the tableau's excluded matroids excludes the goal."""
    return _with(goal, derivations.excluded_minor(run.findings, goal))


def _k4_minor(goal: Goal, run: Run) -> Findings | None:
    """Step 4: M(K4) is not a gammoid."""
    found = _find_minor(goal.table, _k4())
    return None if found is None else _with(goal, planes.plane_obstruction(goal.table.rank, *found))


def _binary(goal: Goal, run: Run) -> Findings | None:
    """Step 5: a matroid with neither a U(2,4) nor an M(K4) minor is series-parallel, and so a gammoid."""
    # Building the digraph proves again that Step 4 found no M(K4).
    return None if _find_minor(goal.table, _u24()) else _with(goal, series_parallel_digraph(goal))


def _strict(goal: Goal, run: Run) -> Findings:
    """Step 6: the α test, unless the tableau knows that it fails."""
    return Findings() if run.findings.proof(INTERMEDIATES, goal.key) else derivations.alpha_test(goal)


def _transversal(goal: Goal, run: Run) -> Findings:
    """Step 7: the α test of the dual, which is equivalent to the goal."""
    dual = run.meet(goal.dual())
    return _strict(dual, run).add_dual(goal, dual)


def _deflate(goal: Goal, run: Run) -> Findings | None:
    """Step 11: the goal is equivalent to its least deflate, which gets the α test."""
    small, chain = derivations.least_deflate(goal)
    return _strict(run.meet(small), run).add_link(goal, small, chain) if chain else None


def _deflate_dual(goal: Goal, run: Run) -> Findings | None:
    """Step 12: the same, for the dual."""
    if next(deflation.deflatable(goal.table.dual()), None) is None:
        return None
    dual = run.meet(goal.dual())
    return (_deflate(dual, run) or Findings()).add_dual(goal, dual)


def _extend(goal: Goal, run: Run) -> Findings:
    """
    Step 13: give the next few extensions the α test. A strict one proves that the goal is a gammoid.

    The paper says no at the end of the list. That has 63 elements for the smallest non-gammoid, and is out of reach.
    """
    found, listing = Findings(), run.resume(goal.key).setdefault("extensions", Extensions(goal))
    for _ in range(_EXTENSIONS_PER_TURN):
        if (extension := listing.peek()) is None:
            raise PastLimit("Step 13 has no extension left to try")
        if run.findings.verdict(extension.key) is None:
            run.findings.join(tested := _strict(extension, run))  # at once, so that a deadline loses nothing
            found.join(tested)
        if (digraph := run.findings.proof(GAMMOIDS, extension.key)) is not None:
            # The conclusion tableau of the extension has its restriction among the gammoids.
            return found.add(GAMMOIDS, goal, restrict(digraph, inverse(extension.order)[: goal.table.n]))
        listing.advance()
    return found


STEPS = (
    Step("Step 3 (known minors)", _known_minor, lasting=False),
    Step("Step 4 (M(K4) minor)", _k4_minor),
    Step("Step 5 (U(2,4) minor)", _binary),
    Step("Step 6 (α test)", _strict),
    Step("Step 7 (α test of the dual)", _transversal),
    # A gammoid is strongly base-orderable, and each minor of rank 3 of it or its dual is strict.
    Step("Step 8 (strong base-orderability)", _by(orderability.exchange_obstruction)),
    Step("Step 9 (minors of rank 3)", _by(planes.rank_three_obstruction)),
    Step("Step 10 (minors of corank 3)", _by(quick.corank_three_obstruction)),
    Step("Step 11 (deflation)", _deflate),
    Step("Step 12 (deflation of the dual)", _deflate_dual),
)
EXTEND = Step("Step 13 (extensions)", _extend, lasting=False)  # which takes turns among the goals, after all others
