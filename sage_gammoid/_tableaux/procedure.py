"""Deciding a goal in a tableau that the user sees: by the route, or by the procedure of the paper's Section 4."""

from collections import Counter
from contextlib import suppress

from sage_gammoid._base.clock import PastLimit, Unfinished, tick
from sage_gammoid._proofs import Digraph, NonGammoidMinor

from . import derivations, route
from .findings import EXCLUDED, GAMMOIDS, INTERMEDIATES, LINK, Findings
from .goals import Evidence, Goal, Key
from .run import Run
from .steps import EXTEND, STEPS, Step

Turns = Counter[tuple[Key, str]]  # how often this call has taken each step on each matroid

_LEAVE_THE_PAPER = "leave out algorithm='paper', as Step 13 cannot say no"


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
    """Decide the goal. Unless a quick test excludes it, the tableau also gets the matroids that are equivalent."""
    proof = route.take_quick_tests(goal, run)
    if not isinstance(proof, NonGammoidMinor):
        derivations.add_equivalents(run.findings, goal)
    if proof is not None:
        run.learn(goal, proof)
    proof = derivations.conclude(run.findings, goal.key) or route.decide_goal(goal, run, is_tested=True)
    if isinstance(proof, Digraph):  # an obstruction might have to be found anew for a deflate
        run.findings.join(derivations.expand(run.findings, goal.key))


def _choose(goal: Goal, findings: Findings, turns: Turns) -> tuple[Key, Step]:
    """Step 2: pick one of the matroids that are equivalent to the goal, and the step to take on it."""
    keys = [goal.key, *(member for member, _, _ in findings.equivalents(goal.key))]
    # Small matroids are the cheapest. Of two of one size, stay with the one that is further along.
    keys.sort(key=lambda key: (key[0], -len(findings.done.get(key, ()))))
    for key in keys:
        for step in STEPS:
            if not turns[key, step.name] and step.name not in findings.done.get(key, ()):
                return key, step
    return min(keys, key=lambda key: turns[key, EXTEND.name]), EXTEND


def _take(key: Key, step: Step, run: Run, turns: Turns) -> None:
    """Run one step on one matroid, take the extended tableau of what it found, and join that to ours."""
    goal = run.goals.get(key) or run.meet(run.findings.goal(key, f"M{len(run.goals)}"))
    with run.step(f"{step.name} on {goal}", advice=_LEAVE_THE_PAPER if step is EXTEND else ""):
        found = _hand_out_extensions(goal, run) if step is EXTEND and run.workers else step.action(goal, run)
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
    parts = []
    for family in GAMMOIDS, EXCLUDED, INTERMEDIATES:
        if keys := found.members(family):
            names = [goals[key].name for key in keys if key in goals]
            more = [f"{len(keys) - len(names)} more"] if len(keys) > len(names) else []
            parts.append(f"{', '.join(names + more)} → {family}")
    links = [keys for kind, *keys in found.entries() if kind == LINK and set(keys) <= goals.keys()]
    return "; ".join(parts + [" ≃ ".join(goals[key].name for key in keys) for keys in links])


def _hand_out_extensions(goal: Goal, run: Run) -> Findings:
    """Step 13 on workers: each lists the extensions of one of the matroids that are equivalent to the goal."""
    keys = sorted([goal.key, *(member for member, _, _ in run.findings.equivalents(goal.key))])
    for key, found in run.workers.map(_extend_to_the_end, ((key, (key,)) for key in keys)):
        if found.lists_verdict(key):
            return found
        run.findings.join(found)
    raise PastLimit("Step 13 reached its limits")


def _extend_to_the_end(key: Key) -> Findings:
    goal, run = Goal.of(key), Run(Findings())
    with suppress(Unfinished):
        while not run.findings.lists_verdict(key):
            run.findings.join(EXTEND.action(goal, run) or Findings())
    return run.findings
