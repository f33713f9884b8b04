"""All that the checker accepts in a learnt refutation is true, and forgeries fail."""

from functools import cache, reduce
from itertools import combinations, permutations, product
from operator import and_, or_
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_gammoid._proofs import Learnt, check, parse
from sage_gammoid._proofs.rules import compiled

from ..support import database
from .extensions import Extension, listed, mask, strict_extension
from .judging import assert_share, is_strict, some

FLATS_IN_A_FACT = {"order": 0, "split": 0, "drop": 1, "nest": 2}


def matroid(r):
    return check.Matroid(len(r).bit_length() - 1, r.__getitem__)


def fault(function, *arguments):
    try:
        return function(*arguments)
    except (check.Invalid, ValueError) as error:
        return str(error)


def fault_in(reason, r):
    """Read and check the reason as ``check.py`` does and as ``verify`` does. They must agree on whether it holds."""
    alone = fault(lambda: check.check_learnt(check.read(reason, "reason", "the reason"), matroid(r)))
    inside = fault(lambda: check.check_learnt(parse(reason, Learnt), matroid(r), compiled.check_steps))
    assert (alone is None) == (inside is None) and ("empty clause" in str(alone)) == ("empty clause" in str(inside))
    return alone


# Facts, against the ranks in an extension


def sigma(S, sets):
    """Work out the sum in (Union) term by term."""
    parts = [J for k in range(1, len(sets) + 1) for J in combinations(sets, k)]
    return sum(-((-1) ** len(J)) * S.rank(reduce(and_, [S.W[U] for U in J])) for J in parts)


def with_sums(S, random):
    """Return the rules with some random sums and all their parts, the list of those, and the true σ of each name."""
    families, sums = [(U,) for U in range(len(S.W))], []
    least = check.LearntRules(S.flats, [], matroid(S.r)).least

    @cache
    def name(A):
        if len(A) == 1:
            return min(A)
        last = frozenset([max(A)])
        sums.append([name(A - last), name(last), name(least(U | max(A) for U in A - last))])
        families.append(tuple(A))
        return len(families) - 1

    for _ in range(8):
        name(least(mask(some(random, range(len(S.flats)), 1, 2)) for _ in range(4)))
    return check.LearntRules(S.flats, sums, matroid(S.r)), sums, [sigma(S, A) for A in families]


def the_truth(rules, values):
    """Suppose just what is true. If a rule failed on any true suppositions, it would fail on these."""
    return [(v == value, rules.name[A], v) for A, value in enumerate(values) for v in (value, value + 1)]


def test_the_bounds_and_types_are_true_in_strict_gammoids():
    above_low, at_high, absorbed, random = 0, 0, 0, Random(0)
    for S in map(strict_extension, range(60)):
        rules, _, values = with_sums(S, random)
        assert all(low <= value <= high for low, value, high in zip(rules.low, values, rules.high, strict=True))
        for U, T in enumerate(rules.type):
            assert rules.E[U] == S.E[U] and S.W[T] == S.W[U] and T & U == U and rules.type[T] == T
            above_low += rules.low[U] < S.rho[U]
            at_high += rules.low[U] < S.rho[U] == rules.high[U]
            absorbed += T != U
    assert min(above_low, at_high, absorbed) > 100


@pytest.mark.parametrize("rule", FLATS_IN_A_FACT)
def test_no_false_fact_passes_in_a_strict_gammoid_but_one_that_is_next_to_it_may(rule):
    random, passed = Random(0), 0
    for S in map(strict_extension, range(30)):
        rules, _, values = with_sums(S, random)
        truth, sets, sums = the_truth(rules, values), sorted(set(rules.type)), list(rules.parts)
        for A in some(random, {"split": sums, "nest": sets}.get(rule, sets + sums), 12, 12):
            for flats in some(random, list(product(range(len(S.flats)), repeat=FLATS_IN_A_FACT[rule])), 8, 8):
                assert not rules.fails(rule, [A, *flats], truth)
                passed += rules.fails(rule, [A, *flats], [*truth, (False, A, values[A])])
    assert passed > 50


def test_a_union_passes_exactly_if_its_inequality_fails():
    """It can fail here, because these extensions are not strict."""
    random, outcomes = Random(0), []
    for M in random.sample(database(8, 4), 60):
        size, planes = random.choice([7, 8, 8]), some(random, list(map(sorted, M.nonbases())), 6, 6)
        S = Extension(8, M.bases(), size, [X for X in planes if max(X) < size])
        rules = check.LearntRules(S.flats, [], matroid(S.r))
        for _ in range(8):
            sets = some(random, [1 << z for z in range(len(S.flats))], 3) + some(random, range(1, len(S.W)), 0, 1)
            outcomes.append(rules.fails("union", sets, the_truth(rules, S.rho)))
            assert outcomes[-1] == (sigma(S, sets) < S.r[reduce(or_, [S.E[U] for U in sets], 0)])
        assert not any(outcomes[-8:]) or not is_strict(M)
    assert_share(outcomes, least=0.03)


def test_a_sum_with_other_parts_passes_only_if_it_is_their_sum():
    random, outcomes = Random(0), []
    for S in map(strict_extension, range(30)):
        _, sums, values = with_sums(S, random)
        for parts in sums:
            forged = list(parts)
            forged[random.randrange(3)] = random.randrange(len(values))
            outcomes.append("empty clause" in fault_in({**S.reason([], []), "sums": [*sums, forged]}, S.r))
            if outcomes[-1]:
                family = check.LearntRules(S.flats, [*sums, forged], matroid(S.r)).family[-1]
                assert sigma(S, family) == values[forged[0]] + values[forged[1]] - values[forged[2]]
    assert_share(outcomes, least=0.02)


@settings(max_examples=200)
@given(
    st.integers(0, 5),
    st.lists(st.lists(st.integers(-1, 70), min_size=3, max_size=3), max_size=1),
    st.lists(st.tuples(st.integers(-1, 70), st.integers(-1, 6)).map(list), max_size=4),
    st.sampled_from([*FLATS_IN_A_FACT, "union", "inside"]),
    st.lists(st.integers(-1, 8), max_size=4),
    st.lists(st.integers(-4, 4), max_size=4),
)
def test_a_fact_of_any_form_is_judged_alike_by_both_checkers(seed, sums, statements, rule, about, clause):
    S = strict_extension(seed)
    assert fault_in({**S.reason(statements, [[rule, about, clause]]), "sums": sums}, S.r)


# Symmetries


def test_a_symmetry_passes_exactly_if_it_is_an_automorphism():
    outcomes = []
    for M in database(5, 2)[::3] + database(5, 3)[::3]:
        S, bases = Extension(5, M.bases(), 5, []), set(M.bases())
        for g in [*permutations(range(5)), (0, 0, 1, 2, 3), (0, 1, 2, 3), (0, 1, 2, 3, 5), (0, 1, 2, 3, -1)]:
            outcomes.append("empty clause" in fault_in({**S.reason([], []), "symmetries": [list(g)]}, S.r))
            assert outcomes[-1] == (sorted(g) == [*range(5)] and {frozenset(g[e] for e in B) for B in bases} == bases)
    assert_share(outcomes)


def test_a_step_by_symmetry_gives_the_image_of_its_clause_and_no_other():
    """The flats are the first three of four pairs, which the symmetry turns round, and ρ({Z}) ≥ 2 for each."""
    r = [min(4, X.bit_count()) for X in range(2**8)]
    flats = {"kind": "learnt", "flats": [listed(3 << 2 * z) for z in range(3)], "ranks": [2] * 3}
    statements = [[1 << z, v] for v in (2, 3) for z in range(3)]
    facts = [["order", [1 << z], [z + 1]] for z in range(3)]
    reason = {**flats, "statements": statements, "facts": facts, "symmetries": [[(e + 2) % 8 for e in range(8)]]}
    steps = [f"{x} 0 {-g} {c}" for x in range(-6, 7) for g in (1, 2) for c in range(5)]
    assert [step for step in steps if "empty" in fault_in({**reason, "steps": [step]}, r)] == ["2 0 -1 1", "3 0 -1 2"]


# Steps, against a table of truth values


def refute(clauses):
    """Branch on the five statements in turn. Return the steps of a refutation, or ``None`` if there is none."""
    steps, known = [], list(clauses)

    def branch(false):
        """Derive the clause of these literals, and return its number."""
        used, now = [], set(false)
        while left := [(len(rest), i, rest) for i, C in enumerate(known, 1) if is_unit(rest := set(C) - now, now)]:
            _, i, rest = min(left)
            used.append(i)
            if not rest:
                break
            now.add(-rest.pop())
        else:
            x = next((x for x in range(1, 6) if not {x, -x} & set(false)), None)
            used = [x and branch([*false, x]), x and branch([*false, -x])]
            if not all(used):
                return None
        steps.append([*false, 0, *used])
        known.append(false)
        return len(known)

    def is_unit(rest, now):
        return len(rest) <= 1 and not any(-x in now for x in rest)

    return branch([]) and steps


def altered_steps(random):
    """Yield random clauses with steps that refute them, and the same after one change to a clause or a step."""
    for _ in range(100):
        facts = [[x * random.choice([1, -1]) for x in random.sample(range(1, 6), 3)] for _ in range(35)]
        for change in range(12) if (true := refute(facts)) else ():
            steps, clauses = [list(step) for step in true], [list(C) for C in facts]
            if change:
                row = random.choice(random.choice([steps, clauses]))
                i = random.randrange(len(row))
                row[i : i + 1] = random.choice([[], [-row[i]], [row[i] + 1 or 1], [row[i]] * 2])
            yield change, clauses, [" ".join(map(str, step)) for step in steps]


def steps_pass(count, clauses, steps):
    """Both loops must agree. The one symmetry changes the sign of each literal."""

    def image(g, x):
        check.require(g == 1)
        return -x

    faults = [fault(module.check_steps, count, clauses, steps, image) for module in (check, compiled)]
    assert (faults[0] is None) == (faults[1] is None)
    return faults[0] is None


def test_steps_pass_only_if_the_facts_contradict_one_another():
    outcomes, worlds = [], [set(world) for world in product(*[(x, -x) for x in range(1, 7)])]
    for change, clauses, steps in altered_steps(Random(0)):
        outcomes.append(steps_pass(6, clauses, steps))
        assert not any(all(world & set(C) for C in clauses) for world in worlds) if outcomes[-1] else change
    assert_share(outcomes)


MALFORMED_STEPS = ["", "0", "1 2", "0 1 2 ", " 0 1 2", "0  1 2", "0 1 +2", "0 1 0_2", "0 1 \uff12", "0 1\t2", "0 1 2\n"]
MALFORMED_STEPS += ["0 1 -1", "0 1 0 2", "0 1 3", "0 1 2 2", "0 1 --2", f"0 1 {2**32 + 2}", "1 0 2 1", "2 0 1 2"]
MALFORMED_STEPS += ["00000000000 1 2", "00 1 2", "-0 1 2", "0 01 2", "0 -1", "0 -1 1 2", "0 -1 -1", "0 -1 1"]


@pytest.mark.parametrize("step", MALFORMED_STEPS)
def test_a_step_has_just_one_form(step):
    assert steps_pass(1, [[1], [-1]], ["0 1 2"]) and not steps_pass(1, [[1], [-1]], [step])


@settings(max_examples=300)
@given(st.lists(st.sampled_from(["0", "0", "1", "2", "3", "-1", "-2", "-0", "01", "-", ""]), max_size=5))
def test_both_loops_agree_on_a_step_of_any_form(numbers):
    assert steps_pass(1, [[1], [-1]], ["-1 0 -1 1", "0 1 3"])
    steps_pass(1, [[1], [-1]], [" ".join(numbers), "0 1 2"])


# Limits


@pytest.mark.parametrize(("flats", "symmetries"), [(17, []), (1, [list(range(21))])])
def test_a_proof_past_the_limits_is_refused_before_any_rank_is_asked_for(flats, symmetries):
    proof = Learnt([[e] for e in range(flats)], [1] * flats, [], [], [], [], symmetries)
    with pytest.raises(check.NotChecked, match="16 flats, and symmetries on 20 elements"):
        check.check_learnt(proof, check.Matroid(21, pytest.fail))
