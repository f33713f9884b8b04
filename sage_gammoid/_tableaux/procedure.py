"""
The procedure of the paper's Section 4, with the corrections that ``doc/mathematics.rst`` lists.

It adds to a tableau that the user sees, until that is decisive. By default the route stands in for Steps 2 to 13.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from contextvars import Context
from functools import partial
from typing import NamedTuple

from sage_gammoid._base import LARGEST_TO_EXTEND, MOST_EXTENSIONS, MOST_HYPERPLANES_TO_EXTEND, PastLimit, tick
from sage_gammoid._base.sage import BasisMatroid
from sage_gammoid._matroids import FundamentalGraph, Table, Tabled, assemble, least, members, restrict
from sage_gammoid._matroids.from_sage.tables import read, write
from sage_gammoid._proofs import Construction, Digraph, NonGammoidMinor
from sage_gammoid._theorems import alpha, orderability, planes

from . import derivations, route
from .findings import Findings, Run
from .goals import GAMMOIDS, INTERMEDIATES, LINK, Evidence, Goal, Key, decode, encode, inverse

_EXTENSIONS_PER_TURN = 200
_TRIANGLES_OF_K4 = (0, 1, 2), (0, 3, 4), (1, 3, 5), (2, 4, 5)
_LEAVE_THE_PAPER = "leave out algorithm='paper', as Step 13 cannot say no"

Action = Callable[[Goal, Run], Findings | None]
Turns = Counter[tuple[Key, str]]  # how often this call has taken each step on each matroid


class PaperStep(NamedTuple):
    """
    A step takes a goal and returns a small tableau, or nothing. It runs once for each isomorphism class.

    One that is not ``lasting`` depends on more than the matroid, so each call of the procedure runs it anew.
    """

    name: str
    action: Action
    lasting: bool = True


def decide(goal: Goal, run: Run, as_in_the_paper: bool) -> Evidence:
    """Add to the tableau until it is decisive for the goal."""
    run.meet(goal)
    turns: Turns = Counter()
    while (proof := derivations.conclude(run.findings, goal.key)) is None:
        tick()
        if as_in_the_paper:
            _take(*_choose(goal, run.findings, turns), run, turns)
        else:
            _take_the_route(goal, run)
    run.say(f"Step 1: decisive; {goal} is {'a' if isinstance(proof, Digraph) else 'not a'} gammoid")
    return proof


def _take_the_route(goal: Goal, run: Run) -> None:
    """Decide the goal. Unless it is strict or a quick test excludes it, the tableau also gets its equivalents."""
    if (proof := route.take_quick_tests(goal, run)) is not None:
        run.learn(goal, proof)
        if isinstance(proof, NonGammoidMinor) or alpha.negative(goal.table) is None:
            return
    derivations.add_equivalents(run.findings, goal)
    proof = derivations.conclude(run.findings, goal.key) or route.decide_goal(goal, run, is_tested=True)
    if isinstance(proof, Digraph):  # an obstruction might have to be found anew for a deflate
        run.findings.join(derivations.expand(run.findings, goal.key))


def _choose(goal: Goal, findings: Findings, turns: Turns) -> tuple[Key, PaperStep]:
    """Step 2: pick one of the matroids that are equivalent to the goal, and the step to take on it."""
    # Small matroids are the cheapest. Of two of one size, stay with the one that is further along.
    keys = sorted(dict(findings.equivalents(goal.key)), key=lambda key: (key[0], -len(findings.done.get(key, ()))))
    for key in keys:
        for step in STEPS:
            if not turns[key, step.name] and step.name not in findings.done.get(key, ()):
                return key, step
    return min(keys, key=lambda key: turns[key, EXTEND.name]), EXTEND


def _take(key: Key, step: PaperStep, run: Run, turns: Turns) -> None:
    """Run one step on one matroid, take the extended tableau of what it found, and join that to ours."""
    goal = run.goals.get(key) or run.meet(run.findings.goal(key, f"M{len(run.goals)}"))
    with run.step(f"{step.name} on {goal}", advice=_LEAVE_THE_PAPER if step is EXTEND else ""):
        found = step.action(goal, run)
        if found is not None and found.labels:
            if found.lists_verdict(key):
                run.meet(goal.dual())
            run.findings.join(found.join(derivations.extend(found)))
            run.say(f"  finds {_describe(found, run.goals)}")
    turns[key, step.name] += 1
    if step.lasting:
        run.findings.mark_done(key, step.name)


def _describe(found: Findings, goals: dict[Key, Goal]) -> str:
    """Say in one line what a step's tableau holds."""
    parts, unnamed = [], Counter[str]()
    for kind, *keys in found.entries():
        if all(key in goals for key in keys):
            parts.append(" ≃ ".join(goals[key].name for key in keys) + f" → {kind}" * (kind != LINK))
        elif kind != LINK:
            unnamed[kind] += 1
    return "; ".join(parts + [f"{count} more → {family}" for family, count in unnamed.items()])


def _with(goal: Goal, proof: Evidence | None) -> Findings | None:
    """Return the tableau that has this verdict on the goal, if there is one."""
    return None if proof is None else Findings().add_verdict(goal, proof)


def _by(test: route.Test) -> Action:
    """Make a step of a test that may give a verdict."""
    return lambda goal, run: _with(goal, test(goal.table))


def _known_minor(goal: Goal, run: Run) -> Findings | None:
    """Step 3: a minor among the tableau's excluded matroids excludes the goal."""
    return _with(goal, derivations.excluded_minor(run.findings, goal))


def _k4_minor(table: Table) -> Evidence | None:
    """Step 4: M(K4) is not a gammoid. Sage's search cannot be interrupted, so it gets one simple plane at a time."""
    k4 = BasisMatroid(groundset=range(6), rank=3, nonbases=_TRIANGLES_OF_K4)
    for flat in table.flats(table.r - 3):
        tick()
        points = sorted({least(table.closure(flat | 1 << e) ^ flat) for e in members(table.full ^ flat)})
        if len(points) >= 6:
            found, how = write(table.minor(flat, points), points).has_minor(k4, certificate=True)
            if found:
                return planes.plane_obstruction(table, sorted(set(points) - how[1]), table.extend(0, flat))
    return None


def series_parallel_digraph(table: Table) -> Digraph | None:
    """
    Step 5: a matroid with neither a U(2,4) nor an M(K4) minor is a gammoid.

    These are just the matroids of which series and parallel reductions leave nothing.
    """
    left, steps = FundamentalGraph(Tabled(table, range(table.n))).reduce(table.full)
    return None if left else assemble(Construction(list(steps)), table.n)


def _strict(goal: Goal, run: Run) -> Findings:
    """Step 6: the α test, unless the tableau knows that it fails."""
    return Findings() if run.findings.proof(INTERMEDIATES, goal.key) else derivations.alpha_test(goal)


def _deflate(goal: Goal, run: Run) -> Findings | None:
    """Step 11: the goal is equivalent to its least deflate, which gets the α test."""
    small, chain = derivations.least_deflate(goal)
    return _strict(run.meet(small), run).add_link(goal, small, chain) if chain else None


def _on_the_dual(action: Action, goal: Goal, run: Run) -> Findings | None:
    """Steps 7 and 12 are Steps 6 and 11 on the dual, which is equivalent to the goal."""
    dual = run.meet(goal.dual())
    return (found := action(dual, run)) and found.add_dual(goal, dual)


def extensions(goal: Goal) -> Iterator[Goal | None]:
    """
    Yield the proper extensions of the same rank up to the paper's bound, smallest first and one of each class.

    Each is made from a table whose first elements are the goal's. For a class that has come before, yield ``None``, so
    that the caller never waits long for its next look at the clock.

    EXAMPLES::

        >>> [extension.table.n for extension in extensions(Goal(read(matroids.Uniform(1, 1))[0])) if extension]
        [2, 2, 3, 3, 3]
    """
    bound = goal.table.r**2 * goal.table.n + goal.table.r + goal.table.n  # elements of some strict extension
    seen: set[Key] = set()
    for key in (parents := [goal.key]):
        if (n := key[0]) == bound:
            return
        if n > LARGEST_TO_EXTEND:
            raise PastLimit(f"Step 13 extends matroids of at most {LARGEST_TO_EXTEND} elements")
        parent = write(decode(key), range(n))
        if len(list(parent.hyperplanes())) > MOST_HYPERPLANES_TO_EXTEND:
            raise PastLimit(f"Step 13 extends matroids of at most {MOST_HYPERPLANES_TO_EXTEND} hyperplanes")
        for table, labels in map(read, parent.extensions(n)):
            if len(seen) >= MOST_EXTENSIONS:
                raise PastLimit(f"Step 13 reached its limit of {MOST_EXTENSIONS:,} extensions of one matroid")
            extension = Goal(table := table.minor(0, [labels.index(e) for e in range(n + 1)]))
            if is_new := extension.key not in seen:
                seen.add(extension.key)
                parents.append(encode(table))
            yield extension if is_new else None


def _extend(goal: Goal, run: Run) -> Findings:
    """
    Step 13: give the next few extensions the α test. A strict one proves that the goal is a gammoid.

    The paper says no at the end of the list. That has 63 elements for the smallest non-gammoid, and is out of reach.
    """
    found, listing = Findings(), run.resume(goal.key).setdefault("extensions", extensions(goal))
    for _ in range(_EXTENSIONS_PER_TURN):
        extension = None
        while extension is None:
            tick()
            extension = Context().run(next, listing, goal)  # with no deadline, which would end the list for good
        if extension is goal:
            raise PastLimit("Step 13 has no extension left within its limits")
        if run.findings.verdict(extension.key) is None:
            run.findings.join(tested := _strict(extension, run))  # at once, so that a deadline loses nothing
            found.join(tested)
        places = inverse(extension.order)[: goal.table.n]
        if (digraph := run.findings.proof(GAMMOIDS, extension.key)) and extension.table.minor(0, places) == goal.table:
            # The conclusion tableau of the extension has its restriction among the gammoids.
            return found.add(GAMMOIDS, goal, restrict(digraph, places))
    return found


STEPS = (
    PaperStep("Step 3 (known minors)", _known_minor, lasting=False),
    PaperStep("Step 4 (M(K4) minor)", _by(_k4_minor)),
    PaperStep("Step 5 (U(2,4) minor)", _by(series_parallel_digraph)),
    PaperStep("Step 6 (α test)", _strict),
    PaperStep("Step 7 (α test of the dual)", partial(_on_the_dual, _strict)),
    # A gammoid is strongly base-orderable, and each minor of rank 3 of it or its dual is strict.
    PaperStep("Step 8 (strong base-orderability)", _by(orderability.exchange_obstruction)),
    PaperStep("Step 9 (minors of rank 3)", _by(planes.rank_three_obstruction)),
    PaperStep("Step 10 (minors of corank 3)", _by(route.of_the_dual(planes.rank_three_obstruction))),
    PaperStep("Step 11 (deflation)", _deflate),
    PaperStep("Step 12 (deflation of the dual)", partial(_on_the_dual, _deflate)),
)
# This one takes turns among the goals, after all others.
EXTEND = PaperStep("Step 13 (extensions)", _extend, lasting=False)
