"""The paper's derivations (Section 3) on what tableaux hold. Each carries the proofs along."""

from collections.abc import Callable, Iterator

from sage_gammoid._base import MOST_MINORS, PastLimit, tick
from sage_gammoid._matroids import assemble, members, restrict
from sage_gammoid._proofs import Digraph, Minor, NonGammoidMinor
from sage_gammoid._theorems import alpha, deflation
from sage_gammoid._theorems.minors import lift

from . import goals, route
from .findings import Findings, Run
from .goals import EXCLUDED, GAMMOIDS, INTERMEDIATES, Chain, Evidence, Goal, Key, Reduction, decode, inverse


def transport(chain: Chain, key: Key, proof: Evidence) -> Evidence:
    """Carry a proof from the matroid at the start of a chain to the one at its end."""
    for reduction in chain:
        down = key == reduction.large
        key = reduction.small if down else reduction.large
        ours = reduction.elements if down else inverse(reduction.elements)  # for each element of the next matroid
        if reduction.dual:
            proof = goals.renumbered(goals.dual_evidence(proof, key[0]), ours)
        elif isinstance(proof, Digraph) and down:
            proof = restrict(proof, ours[: key[0]])
        elif isinstance(proof, Digraph):
            proof = deflation.inflate(proof, decode(key), reduction.elements, reduction.small[0])
        else:
            proof = lift(proof, inverse(ours))
            if max(proof.contract + proof.elements) >= key[0]:  # the minor uses an element that the deflate lacks
                proof = route.decide_goal(Goal.of(key), Run())
                if isinstance(proof, Digraph):
                    raise AssertionError("a gammoid is equivalent to an excluded matroid")
    return proof


def expand(findings: Findings, key: Key) -> Findings:
    """Return the verdict on ``key`` for each equivalent matroid that it reaches through open ones."""
    found, proof = Findings(), findings.verdict(key)
    for member, chain in findings.equivalents(key, stop_at_verdicts=True):
        if proof and not findings.lists_verdict(member):
            tick()
            found.add_verdict(findings.goal(member), transport(chain, key, proof))
    return found


def conclude(findings: Findings, key: Key) -> Evidence | None:
    """Step 1: return a matroid's verdict. If only an equivalent one has it, first take the expansion tableau."""
    if (decided := next((m for m, _ in findings.equivalents(key) if findings.lists_verdict(m)), key)) != key:
        findings.join(expand(findings, decided))
    return findings.verdict(key)


def extend(findings: Findings) -> Findings:
    """Return the duals of the gammoids and excluded matroids, linked to them; and the excluded as intermediates."""
    found = Findings()
    for family in GAMMOIDS, EXCLUDED:
        for key in findings.members(family):
            tick()
            goal, proof = findings.goal(key), findings.proof(family, key)
            dual = goal.dual()
            if dual.key != key:
                found.add_dual(goal, dual).add(family, dual, proof_for_dual(goal, dual, proof))
            for member in (goal, dual) if family == EXCLUDED else ():
                found.join(alpha_test(member))
    return found


def proof_for_dual(goal: Goal, dual: Goal, proof: Evidence) -> Evidence:
    return goals.renumbered(goals.dual_evidence(proof, goal.table.n), dual.order)


def alpha_test(goal: Goal) -> Findings:
    """Return the goal as a gammoid if it is strict, and as an intermediate if not."""
    if (violation := alpha.violation(goal.table)) is None:
        return Findings().add(GAMMOIDS, goal, alpha.strict_digraph(goal.table))
    return Findings().add(INTERMEDIATES, goal, violation)


def least_deflate(goal: Goal) -> tuple[Goal, Chain]:
    """Return a least deflate, which may be the goal itself, and the chain to it."""
    table, elements = deflation.deflate(goal.table)
    if table.n == goal.table.n:
        return goal, ()
    labels = [goal.labels[e] for e in elements]
    small = Goal(table, labels, "\\".join([goal.name, *map(str, labels[table.n :])]))
    return small, deflation_chain(goal, small, elements)


def add_equivalents(findings: Findings, goal: Goal) -> None:
    """Add what duality and deflation make of a matroid, with the α test of each, down to those that are strict."""
    seen = {goal.key}
    for member in (queue := [goal]):
        if member is goal or not (findings.lists_verdict(member.key) or findings.proof(INTERMEDIATES, member.key)):
            findings.join(alpha_test(member))
        if findings.proof(INTERMEDIATES, member.key) is not None:
            dual, (small, chain) = member.dual(), least_deflate(member)
            findings.add_dual(member, dual).add_link(member, small, chain)
            queue += [other for other in (dual, small) if other.key not in seen]
            seen |= {dual.key, small.key}


def minors(goal: Goal, worth_it: Callable[[Goal], bool]) -> Iterator[tuple[Goal, list[int], int]]:
    """
    Yield the goal and its minors, one of each class, depth first; go below only those that are ``worth_it``.

    Each comes with the goal's element for each of its own, and with the independent set that it contracts.
    """
    seen = {goal.key}
    stack = [(goal, list(range(goal.table.n)), 0)]
    while stack:
        yield (entry := stack.pop())
        parent, elements, contracted = entry
        for minor, kept, contract in parent.minors() if worth_it(parent) else ():
            tick()
            if minor.key not in seen:
                seen.add(minor.key)
                below = contracted | sum(1 << elements[e] for e in members(contract))
                stack.append((minor, [elements[e] for e in kept], below))
        if len(seen) > MOST_MINORS:
            raise PastLimit(f"the matroid has more than {MOST_MINORS:,} minors up to isomorphism")


def has_minor(goal: Goal, key: Key) -> bool:
    """Tell whether the goal has a minor with this key."""
    n, r = key[:2]
    large_enough = minors(goal, lambda minor: minor.table.r >= r and minor.table.n - minor.table.r >= n - r)
    return any(minor.key == key for minor, _, _ in large_enough)


def excluded_minor(findings: Findings, goal: Goal) -> NonGammoidMinor | None:
    """Case (ii) of decisiveness: return the obstruction that a minor among the excluded matroids gives."""
    shapes = {(key[1], key[0] - key[1]) for key in findings.members(EXCLUDED)}

    def worth_it(minor: Goal) -> bool:
        rank, corank = minor.table.r, minor.table.n - minor.table.r
        fits = any(r <= rank and c <= corank and r + c < minor.table.n for r, c in shapes)
        return fits and findings.proof(GAMMOIDS, minor.key) is None

    for minor, elements, contracted in minors(goal, worth_it):
        if (proof := findings.proof(EXCLUDED, minor.key)) is not None:
            return lift(proof, elements, contracted)
    return None


def decisive_proof(findings: Findings, goal: Goal) -> Evidence | None:
    """
    Return the goal's proof, if case (i) or (ii) of decisiveness holds.

    Case (iii) never does. It needs intermediates on at least 63 elements, and a tableau holds none past 20.
    """
    for key, chain in findings.equivalents(goal.key):
        if (digraph := findings.proof(GAMMOIDS, key)) is not None:  # case (i)
            return transport(chain[::-1], key, digraph)
    return excluded_minor(findings, goal)


def minors_of_gammoid(goal: Goal, digraph: Digraph) -> Findings:
    """The conclusion in case (i): all minors of a gammoid are gammoids."""
    found = Findings()
    for minor, elements, contracted in minors(goal, lambda _: True):
        kept = elements + members(contracted)
        proof = Minor(contract=list(range(len(elements), len(kept))), delete=[], proof=restrict(digraph, kept))
        found.add(GAMMOIDS, minor, assemble(proof, len(elements)))
    return found


def deflation_chain(large: Goal, small: Goal, elements: list[int]) -> Chain:
    """Link two goals, given that ``small`` was made from the deflate on the first of ``elements``."""
    return (Reduction(large.key, small.key, (*(elements[i] for i in small.order), *elements[small.table.n :]), False),)


def find_deflation(large: Goal, key: Key) -> Chain | None:
    """Return the link from a goal to a deflate of it with this key, if it has one."""
    seen, stack = set(), [(large.table, list(range(large.table.n)))]
    while stack:
        tick()
        table, elements = stack.pop()
        if (small := Goal(table)).key == key:
            return deflation_chain(large, small, elements)
        for e in deflation.deflatable(table) if table.n > key[0] and small.key not in seen else ():
            kept = [f for f in range(table.n) if f != e]
            stack.append((table.minor(0, kept), [elements[f] for f in (*kept, e)] + elements[table.n :]))
        seen.add(small.key)
    return None
