"""No lemma, however it was offered, may cover a gammoid."""

from functools import cache
from itertools import permutations
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sage_gammoid._matroids.catalog_files import keys
from sage_gammoid._proofs.rules.compiled import Lemmas
from sage_gammoid._proofs.views.kernels import minor_ranks, ranks_from_bounds
from sage_gammoid._proofs.views.view import Invalid
from sage_gammoid._tableaux.census.growth import ranks_of
from sage_gammoid._tableaux.goals import decode
from sage_gammoid._theorems.rank_program.compiled import SmallProgram

LINES = [0b000111, 0b011001, 0b101010, 0b110100]  # of M(K4)
ALL_FOUR = {(): {(1, 2, 4, 8): 1}}  # 3 ≤ 4 · 2 − 6 · 1


def with_lines(lines):
    return ranks_from_bounds(6, [(0b111111, 3), *((line, 2) for line in lines)])


@cache
def listed(column, n, r):
    return list(map(decode, keys(column, n, r)))


def refutation(table):
    flats = [flat for flat in table.circuit_closures() if flat != table.full]
    program = SmallProgram(table, flats)
    return (flats, program.leaves) if program.run(10**7) is False else None


def test_the_lemma_of_k4_covers_just_that_labelled_matroid():
    lemmas = Lemmas(6)
    assert not lemmas.cover(with_lines(LINES))
    assert not lemmas.prove(with_lines(LINES[:3]), LINES, ALL_FOUR) and not lemmas.cover(with_lines(LINES[:3]))
    assert lemmas.prove(with_lines(LINES), LINES, ALL_FOUR)
    every = {
        minor_ranks(ranks_of(table), 0, list(order))
        for r in range(4)
        for table in listed("gammoids", 6, r) + listed("excluded_minors", 6, r)
        for order in permutations(range(6))
    }
    assert list(filter(lemmas.cover, every)) == [with_lines(LINES)]


def test_no_lemma_on_8_elements_covers_a_gammoid():
    lemmas, random = Lemmas(8), Random(0)
    proofs = [(ranks_of(table), refutation(table)) for table in listed("excluded_minors", 8, 4)]
    assert sum(lemmas.prove(ranks, *proof) and lemmas.cover(ranks) for ranks, proof in proofs if proof) == 79
    for table in listed("gammoids", 8, 4) + listed("gammoids", 8, 3):
        ranks = ranks_of(table)
        assert not any(lemmas.cover(minor_ranks(ranks, 0, random.sample(range(8), 8))) for _ in range(20))
        assert not any(lemmas.prove(ranks, *proof) for _, proof in random.sample(proofs, 10))
        assert not lemmas.cover(ranks)


@given(st.data())
def test_nothing_refutes_a_gammoid(data):
    table = data.draw(st.sampled_from(listed("gammoids", 8, 4)))
    sets = data.draw(st.lists(st.sampled_from(table.cyclic_flats()) | st.integers(0, 255), min_size=1, max_size=6))
    name = st.integers(0, len(sets) - 1).map(lambda i: 1 << i) | st.integers(0, 2 ** len(sets) - 1)
    rows = st.dictionaries(st.lists(name, max_size=6).map(tuple), st.integers(0, 3), max_size=3)
    J, bound = data.draw(name), data.draw(st.integers(0, 4))
    cases = data.draw(st.sampled_from([[()], [((J, bound, False),), ((J, bound, True),)], [((J, bound, True),)]]))
    assert not Lemmas(8).prove(ranks_of(table), sets, {case: data.draw(rows) for case in cases})


def test_every_case_must_be_refuted():
    proofs = ((table, refutation(table)) for table in listed("excluded_minors", 9, 4))
    table, (flats, leaves) = next((table, proof) for table, proof in proofs if proof and len(proof[1]) > 1)
    assert Lemmas(9).prove(ranks_of(table), flats, leaves)
    for lost in leaves:
        assert not Lemmas(9).prove(ranks_of(table), flats, {case: leaves[case] for case in leaves if case != lost})
        assert not Lemmas(9).prove(ranks_of(table), flats, {**leaves, lost: {}})


@pytest.mark.parametrize(
    ("size", "sets", "leaves"),
    [
        (7, LINES, ALL_FOUR),
        (6, [64], ALL_FOUR),
        (6, LINES[:3], ALL_FOUR),
        (6, LINES, {(): {(1,): -1}}),
        (6, LINES, {(): {(1,): 2**40}}),
        (6, LINES, {((1, -5, True),): {}}),
    ],
)
def test_what_is_malformed_is_refused(size, sets, leaves):
    with pytest.raises(Invalid):
        Lemmas(size).prove(with_lines(LINES), sets, leaves)
