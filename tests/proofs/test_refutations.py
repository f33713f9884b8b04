"""Whatever the checker of refutations accepts is true, and a forged refutation cannot keep it busy."""

import json
from functools import cache, reduce
from itertools import combinations
from operator import and_, or_
from random import Random

import pytest
from msgspec.structs import replace

from sage_gammoid import Certificate
from sage_gammoid._base.clock import OutOfTime, PastLimit, within
from sage_gammoid._matroids.bits import mask_of, members
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._proofs import (
    Implication,
    Intersection,
    MeetBound,
    NonGammoidMinor,
    Refutation,
    Split,
    Sum,
    UnionRow,
    dump,
    parse,
)
from sage_gammoid._proofs.rules.obstructions import check_obstruction
from sage_gammoid._proofs.views.view import Invalid, RankFunction, holds
from sage_gammoid._theorems.rank_program.branch_and_bound import BranchAndBound

from ..support import DATA, VAMOS, BasisMatroid, database
from .test_forgeries import mutations

pytestmark = pytest.mark.usefixtures("proof_alone")

BRANCHING = BasisMatroid(
    groundset=range(8), nonbases=[(0, 1, 2, 3), (0, 1, 4, 5), (0, 2, 4, 6), (1, 3, 6, 7), (2, 3, 5, 7)]
)


def view(table):
    return RankFunction(table.n, table.rank)


def check_refutation(proof, view):
    check_obstruction(NonGammoidMinor([], list(range(view.size)), False, proof), view)


@cache
def refuted(M):
    table = read(M)[0]
    search = BranchAndBound(table)
    while search.answer is None:
        search.step()
    return table, search.answer


def is_true(proof, rank, n):
    """Work a refutation again, slowly, with sets of flats and all the terms of inclusion and exclusion."""
    flats = [mask_of(flat) for flat in proof.flats]
    steps = [[flats[i] for i in (step.first, step.second, step.within)] for step in proof.implications]

    @cache
    def type_of(given):
        more = {F for F in flats if any(G & F == G for G in given)} | {Z for A, B, Z in steps if {A, B} <= given}
        return given if more == given else type_of(frozenset(more))

    types = [type_of(frozenset(flats[i] for i in part.flats)) for part in proof.intersections]

    def refutes(node, low, high):
        if isinstance(node, Split):
            U = types[node.intersection]
            below = refutes(node.at_most, low, {**high, U: node.bound})
            return below and refutes(node.above, {**low, U: node.bound + 1}, high)
        total, needed = {}, 0
        for k, multiplier in node.rows:
            row = [types[i] for i in proof.rows[k].intersections]
            needed += multiplier * proof.rows[k].rank
            for size in range(1, len(row) + 1):
                for chosen in combinations(row, size):
                    U = type_of(frozenset().union(*chosen))
                    total[U] = total.get(U, 0) - (-1) ** size * multiplier
        at_most = sum(c * (high[U] if c > 0 else low[U]) for U, c in total.items() if c)
        return min(multiplier for _, multiplier in node.rows) > 0 and at_most < needed

    meets = [reduce(and_, U) for U in types]
    highs = {U: part.high for U, part in zip(types, proof.intersections) if part.high}
    pairs = {U: (flats[high.first], flats[high.second]) for U, high in highs.items()}
    return (
        proof.ranks == [rank(F) for F in flats]
        and all(rank(F | 1 << e) > rank(F) for F in flats for e in range(n) if not F >> e & 1)
        and [step.ranks for step in proof.implications]
        == [(rank(A | Z), rank(B | Z), rank(A | B | Z)) for A, B, Z in steps]
        and all(rank(A | Z) + rank(B | Z) == rank(A | B | Z) + rank(Z) for A, B, Z in steps)
        and [part.low for part in proof.intersections] == [rank(meet) for meet in meets]
        and all({A, B} <= U and highs[U].union == rank(A | B) for U, (A, B) in pairs.items())
        and all(highs[U].value == rank(A) + rank(B) - rank(A | B) for U, (A, B) in pairs.items())
        and all(row.rank == rank(reduce(or_, [meets[i] for i in row.intersections])) for row in proof.rows)
        and refutes(proof.tree, dict(zip(types, map(rank, meets))), {U: high.value for U, high in highs.items()})
    )


@pytest.mark.parametrize("M", [VAMOS, BRANCHING])
def test_a_changed_refutation_passes_only_if_all_of_it_is_true(M):
    table, proof = refuted(M)
    assert is_true(proof, table.rank, 8) and isinstance(proof.tree, Split) == (M is BRANCHING)
    outcomes = []
    for data in mutations({"proof": json.loads(json.dumps(dump(proof)))}):
        try:
            changed = parse(data["proof"], Refutation)
        except ValueError:
            continue
        outcomes.append(holds(check_refutation, changed, view(table)))
        assert not outcomes[-1] or is_true(changed, table.rank, 8)
    assert outcomes.count(True) < len(outcomes) / 20


def honest_attempt(table, random):
    """Return a refutation in which each number is right, with random rows and cases, and all the steps that hold."""
    rank, closures = table.rank, table.circuit_closures()
    given = random.sample(closures, min(len(closures), 5))
    flats = list(dict.fromkeys([*given, *(A & B for A, B in combinations(given, 2)), reduce(and_, given)]))
    steps = [
        Implication(i, j, k, (rank(A | Z), rank(B | Z), rank(A | B | Z)))
        for (i, A), (j, B) in combinations(enumerate(flats), 2)
        for k, Z in enumerate(flats)
        if A & ~Z and B & ~Z and rank(A | Z) + rank(B | Z) == rank(A | B | Z) + rank(Z)
    ]
    proof = Refutation(list(map(members, flats)), list(map(rank, flats)), steps, [], [], Sum([]))

    def type_of(U):
        more = {j for i in members(U) for j, G in enumerate(flats) if flats[i] & G == flats[i]}
        more |= {step.within for step in steps if {step.first, step.second} <= more}
        return U if mask_of(more) == U else type_of(mask_of(more))

    parts, meets = [], []
    for U in dict.fromkeys(type_of(chosen) for chosen in range(1, 1 << len(given))):
        bounds = [(i, j, rank(flats[i] | flats[j])) for i in members(U) for j in members(U)]
        highs = [MeetBound(i, j, union, proof.ranks[i] + proof.ranks[j] - union) for i, j, union in bounds]
        meets.append(reduce(and_, [flats[i] for i in members(U)]))
        parts.append(Intersection(members(U), rank(meets[-1]), min(highs, key=lambda high: high.value)))
    singles = [k for k, meet in enumerate(meets) if meet in given]
    chosen = [singles, *(random.sample(singles, min(len(singles), size)) for size in (3, 4))]
    chosen.append(random.sample(range(len(parts)), min(len(parts), 2)))
    rows = [UnionRow(row, rank(reduce(or_, [meets[k] for k in row]))) for row in chosen]

    def tree(depth):
        if depth and random.random() < 0.3:
            return Split(random.randrange(len(parts)), random.randint(0, 3), tree(depth - 1), tree(depth - 1))
        return Sum([(k, random.randint(1, 2)) for k in random.sample(range(4), random.randint(1, 2))])

    return [replace(proof, intersections=parts, rows=rows, tree=tree(2)) for _ in range(8)]


def test_no_attempt_with_the_right_numbers_refutes_a_gammoid():
    random, accepted = Random(0), 0
    for M in database(8, 4)[::3]:
        table = read(M)[0]
        for proof in honest_attempt(table, random) if table.circuit_closures() else ():
            if holds(check_refutation, proof, view(table)):
                assert not M.is_gammoid()
                accepted += 1
    assert accepted > 20


@pytest.mark.parametrize(
    ("change", "claim"),
    [
        (lambda p: replace(p, tree=Sum([(0, 0)])), "multiplier is not positive"),
        (lambda p: replace(p, tree=Sum([(0, -1)])), "multiplier is not positive"),
        (lambda p: replace(p, tree=Sum([(-1, 1)])), "position that does not exist"),
        (lambda p: replace(p, tree=Split(-1, 0, p.tree, p.tree)), "position that does not exist"),
        (lambda p: replace(p, tree=Sum([])), "does not contradict"),
        (lambda p: replace(p, ranks=[0, *p.ranks[1:]]), "stated rank"),
        (lambda p: replace(p, implications=[]), "outside the type"),
        (lambda p: replace(p, rows=[replace(row, rank=9) for row in p.rows]), "row is empty, or has a wrong rank"),
        (lambda p: replace(p, intersections=[replace(i, high=None) for i in p.intersections]), "has no bound"),
    ],
)
def test_the_failing_claim_is_named(change, claim):
    table, proof = refuted(VAMOS)
    with pytest.raises(Invalid, match=claim):
        check_refutation(change(proof), view(table))


def test_a_row_with_too_many_terms_meets_the_limit():
    """No implication says that these points of a line meet in nothing, so the row has 2³² terms."""
    points = [[i] for i in range(32)]
    parts = [Intersection(point, 1) for point in points]
    proof = Refutation(points, [1] * 32, [], parts, [UnionRow(list(range(32)), 2)], Sum([(0, 1)]))
    line = RankFunction(32, lambda X: min(X.bit_count(), 2))
    with pytest.raises(PastLimit, match="too many"):
        check_refutation(proof, line)
    with pytest.raises(OutOfTime), within(0.05):
        check_refutation(proof, line)


def test_a_long_multiplier_counts_as_work():
    points = [[i] for i in range(16)]
    parts, rows = [Intersection(point, 1) for point in points], [UnionRow(list(range(16)), 2)]
    line = RankFunction(16, lambda X: min(X.bit_count(), 2))
    assert not holds(check_refutation, Refutation(points, [1] * 16, [], parts, rows, Sum([(0, 1)])), line)
    with pytest.raises(PastLimit, match="too many"):
        check_refutation(Refutation(points, [1] * 16, [], parts, rows, Sum([(0, 10**10_000)])), line)


def test_saved_refutations_and_exchange_arguments_still_verify():
    lines = (DATA / "arguments-2.jsonl").read_text().splitlines()
    for saved in map(json.loads, lines):
        proof = Certificate.from_json(json.dumps(saved["certificate"]))
        assert proof.verify(BasisMatroid(groundset=saved["groundset"], nonbases=saved["nonbases"]))
        assert json.loads(proof.to_json())["proof"] == saved["certificate"]["proof"]
    assert len(lines) == 5
