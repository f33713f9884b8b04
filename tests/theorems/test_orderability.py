"""Base-orderability up to interchangeable elements, and the arguments that two bases have no exchange ordering."""

import json
from itertools import combinations, permutations
from random import Random

import pytest

from benchmarks import families
from benchmarks.methods import stored
from sage_gammoid import Certificate, ExchangeFailure
from sage_gammoid._base.clock import PastLimit
from sage_gammoid._matroids.bits import mask_of, members
from sage_gammoid._matroids.closures import Closures
from sage_gammoid._matroids.from_sage.tables import read, write_closures
from sage_gammoid._matroids.oracle import Listed, Oracle
from sage_gammoid._proofs import (
    DependentSet,
    ExchangeArgument,
    Partners,
    TooFewPairs,
    TooFewPartners,
    UnorderablePair,
    dump,
    parse,
)
from sage_gammoid._proofs.rules.obstructions import check_exchange
from sage_gammoid._proofs.views.view import RankFunction, holds
from sage_gammoid._theorems.minors import dualise
from sage_gammoid._theorems.orderability import (
    exchange_argument,
    exchange_failure,
    failure_at_any_size,
    unorderable_pair,
)

from ..matroids.forms import listed
from ..proofs.test_forgeries import mutations
from ..routes import using
from ..support import K4, NOT_STRONGLY_ORDERABLE, database, matroids


def has_ordering(rank, first, second, strong):
    """The definition."""
    r = first.bit_count()
    for partners in permutations(members(second & ~first)):
        pairs = [1 << e | 1 << f for e, f in zip(members(first & ~second), partners)]
        swaps = [sum(chosen) for k in range(1, len(pairs) + 1 if strong else 2) for chosen in combinations(pairs, k)]
        if all(rank(first ^ swap) == rank(second ^ swap) == r for swap in swaps):
            return True
    return False


def accepted(proof, matroid):
    return holds(check_exchange, proof, RankFunction(matroid.n, matroid.rank))


def tables(n, r, stride=1):
    return [read(M)[0] for M in database(n, r)[::stride]]


def by_bounds(n, bounds):
    return Listed(Closures(n, bounds), range(n))


def m_beta(k):
    """Bonin and Savitsky's matroids on 4k elements, which are base-orderable but not strongly."""
    a, b, elements = k // 2, k - k // 2, iter(range(4 * k))
    A, B, C, D, E, F = (mask_of(next(elements) for _ in range(size)) for size in (a, b, k, a, b, k))
    ranks = {A | B | D | E: 2 * k - 1, C | B | E: k + b, C | A | D: k + a, F | E | A: k + b, F | D | B: k + a}
    return by_bounds(4 * k, [*ranks.items(), ((1 << 4 * k) - 1, 2 * k)])


def in_sage(matroid):
    return write_closures(matroid.own_closures(), matroid.labels)


@pytest.mark.parametrize("strong", [False, True])
def test_every_failure_on_8_elements_has_a_short_argument(strong):
    kinds = set()
    for table in tables(8, 4) + tables(8, 3, 3):
        if proof := exchange_failure(table, strong, argued=True):
            assert proof.argument is not None and accepted(proof, table)
            assert len(proof.argument.sets) <= 8 and json.dumps(dump(proof)).count('"kind"') <= 17
            kinds.add(type(proof.argument.tree))
            first, second = map(mask_of, proof.bases)
            complements = (members(table.full ^ first), members(table.full ^ second))
            argument = exchange_argument(listed(table).dual(), table.full ^ first, table.full ^ second, strong)
            assert argument and accepted(UnorderablePair(complements, strong, argument), table.dual())
    assert kinds >= ({TooFewPartners, TooFewPairs} if strong else {TooFewPartners})


def least_failure(table, strong):
    """Return the least difference of two bases with no ordering, by the definition."""
    pairs = sorted(combinations(table.bases(), 2), key=lambda pair: (pair[0] ^ pair[1]).bit_count())
    return next(((A ^ B).bit_count() for A, B in pairs if not has_ordering(table.rank, A, B, strong)), None)


def sparse_paving(n, r, tries, random):
    nonbases = []
    for _ in range(tries):
        H = mask_of(random.sample(range(n), r))
        if all((H & G).bit_count() <= r - 2 for G in nonbases):
            nonbases.append(H)
    return by_bounds(n, [*((H, r - 1) for H in nonbases), ((1 << n) - 1, r)])


@pytest.mark.parametrize("strong", [False, True])
def test_the_search_finds_a_nearest_pair_that_the_definition_rejects(strong):
    random, found = Random(0), set()
    pool = tables(6, 3) + tables(7, 3, 2) + tables(8, 4, 9) + [read(NOT_STRONGLY_ORDERABLE)[0]]
    for table in pool + [sparse_paving(9, 4, tries, random).table() for tries in (8, 12, 16)]:
        pair = unorderable_pair(table, strong)
        assert (pair and (pair[0] ^ pair[1]).bit_count()) == least_failure(table, strong)
        assert pair is None or (set(pair) <= set(table.bases()) and not has_ordering(table.rank, *pair, strong))
        found.add(pair and (pair[0] ^ pair[1]).bit_count())
    assert found == ({None, 6, 8} if strong else {None, 6})


def test_few_nonbases_leave_every_two_disjoint_bases_an_ordering():
    """This is the bound by which the search passes over a sparse paving minor."""
    random, covered = Random(3), 0
    for k, tries in [(4, 3), (4, 9), (4, 40), (5, 4), (5, 5), (5, 6)] * 4:
        table = sparse_paving(2 * k, k, tries, random).table()
        nonbases = [Z for Z in table.cyclic_flats() if table.rank(Z) == k - 1]
        close = [sum((H & G).bit_count() == k - 2 for G in nonbases) for H in nonbases]
        near = min(len(nonbases), 2 * max(close) + 2, sum(map(bool, close)) + 2)
        is_covered = near * (k - 1) + 2 * (len(nonbases) - near) < k * (k - 1)
        covered += is_covered
        for B in set(table.bases()).intersection(table.dual().bases()):
            assert has_ordering(table.rank, B, table.full ^ B, is_covered)
    assert covered > 8


@pytest.mark.parametrize("strong", [False, True])
def test_the_search_up_to_clones_agrees_with_that_on_single_elements(strong):
    random, verdicts = Random(1), set()
    for table in tables(8, 4, 3) + tables(7, 3):
        # Take parallel copies of some elements, and then perhaps the union of that matroid with itself.
        copies = sorted([*range(table.n), *random.choices(range(table.n), k=13 - table.n)])
        scale = random.choice([1, 2])
        flats = [(Z, k) for k in range(table.r + 1) for Z in table.flats(k)]
        grown = [(mask_of(i for i, e in enumerate(copies) if Z >> e & 1), scale * k) for Z, k in flats]
        matroid = by_bounds(13, grown)
        large, proof = matroid.table(), exchange_failure(matroid, strong)
        assert large.broken_axiom() is None and (proof is None) == (unorderable_pair(large, strong) is None)
        assert proof is None or not has_ordering(large.rank, *map(mask_of, proof.bases), strong)
        verdicts.add(proof is None)
    assert verdicts == {False, True}


@pytest.mark.parametrize("k", [2, 3, 5, 6])
def test_base_orderable_but_not_strongly(k):
    matroid = m_beta(k)
    assert exchange_failure(matroid, strong=False) is None
    proof = ExchangeFailure(range(4 * k), exchange_failure(matroid, strong=True, argued=True))
    assert len(proof._proof.argument.sets) == 5
    assert Certificate.from_json(proof.to_json()).verify(in_sage(matroid))
    assert not proof.verify(matroids.Uniform(2 * k, 4 * k))


def undecided(brief):
    return None


def unlisted():
    raise PastLimit("no verdict")


@pytest.mark.parametrize("dual", [False, True])
def test_a_large_matroid_that_no_digraph_settles(dual):
    matroid = m_beta(5).dual() if dual else m_beta(5)
    assert failure_at_any_size(matroid, False, True, undecided) is None
    assert accepted(failure_at_any_size(matroid, True, True, undecided), matroid)


@pytest.mark.parametrize("dual", [False, True])
def test_the_flats_of_a_refutation_suggest_two_bases(dual):
    closures = m_beta(6)
    draft = in_sage(closures).is_gammoid(certificate=True)[1]._proof
    matroid = Oracle(24, closures.rank, range(24))
    matroid, draft = (matroid.dual(), dualise(draft, 24)) if dual else (matroid, draft)
    matroid.listed = unlisted
    assert accepted(failure_at_any_size(matroid, True, True, lambda brief: draft), matroid)
    with pytest.raises(PastLimit, match="no verdict"):
        failure_at_any_size(matroid, False, True, lambda brief: draft)


def test_a_failure_in_a_minor_extends_to_the_matroid():
    M = matroids.CompleteGraphic(8)
    proof = M.is_gammoid(certificate=True)[1]
    labels = proof._elements
    matroid = Oracle(len(M), lambda X: M.rank([labels[e] for e in members(X)]), labels)
    for strong in (False, True):
        assert ExchangeFailure(labels, failure_at_any_size(matroid, strong, True, lambda brief: proof._proof)).verify(M)


def test_components_are_searched_one_by_one():
    wheel = read(K4)[0]
    lines = [(Z << 40, wheel.rank(Z)) for Z in wheel.circuit_closures()]
    matroid = by_bounds(46, [((1 << 40) - 1, 7), *lines])
    assert accepted(exchange_failure(matroid, False, argued=True), matroid)
    assert exchange_failure(by_bounds(40, [((1 << 40) - 1, 7)]), True) is None


def test_too_many_bases_give_no_answer():
    lines = [(7 << 2 * i, 2) for i in range(24)]
    planes = [((1 << 2 * k + 1) - 1 << 2 * i, k + 1) for k in range(2, 5) for i in range(25 - k)]
    with using(limits={"MOST_STEPS_ON_PAIRS": 1000}), pytest.raises(PastLimit, match="limit of 1,000 steps"):
        exchange_failure(by_bounds(49, [*lines, *planes, ((1 << 49) - 1, 6)]), True)


def test_a_changed_argument_passes_only_if_its_claim_is_true():
    pool, outcomes = tables(8, 4, 9), []
    for table in [read(NOT_STRONGLY_ORDERABLE)[0], *pool[::4]]:
        if proof := exchange_failure(table, True, argued=True):
            for data in mutations({"proof": json.loads(json.dumps(dump(proof)))}):
                try:
                    changed = parse(data["proof"], UnorderablePair)
                except ValueError:
                    continue
                for other in (table, *pool[::10]):
                    outcomes.append(accepted(changed, other))
                    assert not (outcomes[-1] and has_ordering(other.rank, *map(mask_of, changed.bases), changed.strong))
    assert 0 < outcomes.count(True) < len(outcomes) / 10


def test_a_random_argument_passes_only_if_its_claim_is_true():
    """The bases, sets and ranks are right, so only the reasoning stands between an ordering and a false proof."""
    random, passed = Random(2), set()

    def tree(sets, depth):
        some = random.sample(range(8), random.choice([0, 1, 1, 2, 2, 3]))
        if depth and random.random() < 0.3:
            return Partners(random.randrange(8), [(f, tree(sets, depth - 1)) for f in some])
        return random.choice([TooFewPartners(some), TooFewPairs(random.randrange(len(sets)), some)])

    for table in tables(8, 4, 4):
        sets = [DependentSet(members(Z), table.rank(Z)) for Z in table.circuit_closures()]
        halves = [B for B in table.bases() if table.rank(table.full ^ B) == 4]
        failing = [B for B in halves[:12] if not has_ordering(table.rank, B, table.full ^ B, True)]
        halves = halves[:2] + failing[:2]
        for _ in range(100 if sets and halves else 0):
            B, strong = random.choice(halves), random.random() < 0.7
            proof = UnorderablePair(
                (members(B), members(table.full ^ B)), strong, ExchangeArgument(sets, tree(sets, 2))
            )
            if accepted(proof, table):
                assert not has_ordering(table.rank, B, table.full ^ B, strong)
                passed.add(type(proof.argument.tree))
    assert passed >= {TooFewPartners, TooFewPairs}


def test_few_nonbases_need_no_verdict():
    for M in (families.hidden_vamos(18), families.hidden_vamos(40), stored("paving", 30), stored("petersen", 1)):
        with using(methods=[]):
            assert M.is_base_orderable() and M.is_strongly_base_orderable()
