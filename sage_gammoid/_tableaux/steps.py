"""Steps 3 to 13 of the paper, with the corrections that ``doc/mathematics.rst`` lists."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations
from typing import Any

from sage_gammoid._base.clock import PastLimit, tick
from sage_gammoid._base.sage import BasisMatroid
from sage_gammoid._matroids.bits import least, mask_of, members
from sage_gammoid._matroids.digraphs import assemble, restrict
from sage_gammoid._matroids.from_sage.tables import write
from sage_gammoid._matroids.fundamental_graph import FundamentalGraph
from sage_gammoid._matroids.oracle import Oracle
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs import Construction, Digraph, NonGammoidMinor
from sage_gammoid._theorems import alpha, deflation, orderability, planes, sums
from sage_gammoid._theorems.minors import dualise

from . import derivations
from .extensions import Extensions
from .findings import EXCLUDED, GAMMOIDS, INTERMEDIATES, Findings
from .goals import Goal
from .run import Run, Step

_EXTENSIONS_PER_TURN = 200
_LEAVE_THE_PAPER = "leave out algorithm='paper', as Step 13 cannot say no"


def excluded(goal: Goal, obstruction: NonGammoidMinor | None) -> Findings | None:
    """Return the tableau that excludes the goal, if there is an obstruction."""
    return None if obstruction is None else Findings().add(EXCLUDED, goal, obstruction)


def alpha_test(goal: Goal) -> Findings:
    """The goal as a gammoid if it is strict, and as an intermediate if not."""
    violation = alpha.violation(goal.table)
    if violation is None:
        return Findings().add(GAMMOIDS, goal, alpha.strict_digraph(goal.table))
    return Findings().add(INTERMEDIATES, goal, violation)


def series_parallel_digraph(goal: Goal) -> Digraph | None:
    """Return a digraph for the goal, if series and parallel reductions leave nothing of it."""
    left, steps = sums.series_parallel_steps(FundamentalGraph(Oracle(goal.table.n, goal.table.rank, goal.labels)))
    return None if left else assemble(Construction(steps), goal.table.n)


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
    return excluded(goal, derivations.excluded_minor(run.findings, goal))


def _k4_minor(goal: Goal, run: Run) -> Findings | None:
    """Step 4: M(K4) is not a gammoid."""
    found = _find_minor(goal.table, _k4())
    return None if found is None else excluded(goal, planes.plane_obstruction(goal.table.rank, *found))


def _binary(goal: Goal, run: Run) -> Findings | None:
    """Step 5: a matroid with neither a U(2,4) nor an M(K4) minor is series-parallel, and so a gammoid."""
    # Building the digraph proves again that Step 4 found no M(K4).
    digraph = None if _find_minor(goal.table, _u24()) else series_parallel_digraph(goal)
    return None if digraph is None else Findings().add(GAMMOIDS, goal, digraph)


def _strict(goal: Goal, run: Run) -> Findings | None:
    """Step 6: the α test, unless the tableau knows that it fails."""
    return None if run.findings.proof(INTERMEDIATES, goal.key) else alpha_test(goal)


def _transversal(goal: Goal, run: Run) -> Findings:
    """Step 7: the α test of the dual, which is equivalent to the goal."""
    dual = run.meet(goal.dual())
    return (_strict(dual, run) or Findings()).add_dual(goal, dual)


def _orderable(goal: Goal, run: Run) -> Findings | None:
    """Step 8: a gammoid is strongly base-orderable."""
    return excluded(goal, orderability.exchange_obstruction(goal.table))


def _rank_three(goal: Goal, run: Run) -> Findings | None:
    """Step 9: each minor of rank 3 of a gammoid is strict."""
    return excluded(goal, planes.rank_three_obstruction(goal.table))


def _corank_three(goal: Goal, run: Run) -> Findings | None:
    """Step 10: the same holds for the dual."""
    found = planes.rank_three_obstruction(goal.table.dual())
    return None if found is None else excluded(goal, dualise(found, goal.table.n))


def _deflate(goal: Goal, run: Run) -> Findings | None:
    """Step 11: the goal is equivalent to its least deflate, which gets the α test."""
    table, elements = deflation.deflate(goal.table)
    if table.n == goal.table.n:
        return None
    labels = [goal.labels[e] for e in elements]
    small = run.meet(Goal(table, labels, "\\".join([goal.name, *map(str, labels[table.n :])])))
    return (_strict(small, run) or Findings()).add_link(goal, small, derivations.deflation_chain(goal, small, elements))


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
    found = Findings()
    with run.resumed(goal, "extensions", lambda: Extensions(goal)) as listing:
        for _ in range(_EXTENSIONS_PER_TURN):
            if (extension := listing.peek()) is None:
                raise PastLimit("Step 13 has no extension left to try")
            if run.findings.verdict(extension.key) is None and (tested := _strict(extension, run)):
                run.learn(tested)  # at once, so that a deadline loses nothing
                found.join(tested)
            if (digraph := run.findings.proof(GAMMOIDS, extension.key)) is not None:
                # The conclusion tableau of the extension has its restriction among the gammoids.
                return found.add(GAMMOIDS, goal, restrict(digraph, extension.places()[: goal.table.n]))
            listing.advance()
    return found


KNOWN_MINOR = Step("Step 3 (known minors)", _known_minor, lasting=False)
K4_MINOR = Step("Step 4 (M(K4) minor)", _k4_minor)
BINARY = Step("Step 5 (U(2,4) minor)", _binary)
STRICT = Step("Step 6 (α test)", _strict, quick=True)
TRANSVERSAL = Step("Step 7 (α test of the dual)", _transversal, quick=True)
ORDERABLE = Step("Step 8 (strong base-orderability)", _orderable, quick=True)
RANK_THREE = Step("Step 9 (minors of rank 3)", _rank_three, quick=True)
CORANK_THREE = Step("Step 10 (minors of corank 3)", _corank_three, quick=True)
DEFLATE = Step("Step 11 (deflation)", _deflate)
DEFLATE_DUAL = Step("Step 12 (deflation of the dual)", _deflate_dual)
EXTEND = Step("Step 13 (extensions)", _extend, lasting=False, endless=True, advice=_LEAVE_THE_PAPER)
