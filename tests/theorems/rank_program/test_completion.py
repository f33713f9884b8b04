"""Each true outline becomes a refutation that the checker accepts, and no other does."""

from random import Random

import pytest
from msgspec.structs import replace

from sage_gammoid import catalog
from sage_gammoid._base.clock import PastLimit
from sage_gammoid._matroids.bits import members
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._matroids.kinds import Tabled
from sage_gammoid._matroids.oracle import Oracle
from sage_gammoid._proofs import Node, Outline, Row, Split, Sum, check
from sage_gammoid._theorems.rank_program.completion import complete
from sage_gammoid._theorems.rank_program.small import solve_small

from ...support import K4, VAMOS, database


def completed(outline, table):
    """Return the refutation, if there is one. It must pass the checker."""
    if refutation := complete(outline, Tabled(table, range(table.n))):
        check.check_refutation(refutation, check.Matroid(table.n, table.rank))
    return refutation


def test_each_outline_of_the_small_solver_is_completed():
    trees = set()
    for M in [*database(8, 4), *catalog.excluded_minors(9, 4)[::15], *catalog.excluded_minors(9, 5)[::30]]:
        if isinstance(outline := solve_small(table := read(M)[0]), Outline):
            trees.add(type(completed(outline, table).tree))
    assert trees == {Sum, Split}


def test_a_random_outline_is_completed_only_to_a_true_refutation():
    random, accepted = Random(0), 0
    for M in database(8, 4):
        table = read(M)[0]
        flats = table.circuit_closures()
        singles = range(len(flats))
        types = [[i] for i in singles] + [random.sample(singles, min(len(flats), 3)) for _ in range(3)]

        def tree(depth, count):
            if depth and random.random() < 0.4:
                return Node(
                    None, random.randrange(count), random.randint(0, 4), *(tree(depth - 1, count) for _ in "ab")
                )
            rows = [random.sample(range(count), random.randint(1, min(count, 7))) for _ in range(random.randint(0, 2))]
            return Node([Row(row, random.randint(1, 2)) for row in rows])

        for _ in range(8):
            outline = Outline(list(map(members, flats)), list(map(table.rank, flats)), types, tree(2, len(types)))
            if completed(outline, table):
                assert not M.is_gammoid()
                accepted += 1
    assert accepted > 15


def test_huge_numbers_and_empty_cases_do_no_harm():
    outline = solve_small(table := read(VAMOS)[0])
    rows = Node([Row(row.types, row.multiplier * 10**500) for row in outline.tree.rows])
    assert isinstance(completed(replace(outline, tree=Node(None, 0, 10**30, rows, Node([]))), table).tree, Sum)
    assert completed(replace(outline, tree=Node(None, 0, 10**30, Node([]), rows)), table) is None


def test_past_the_size_of_a_table_a_failure_proves_nothing():
    outline = solve_small(table := read(K4)[0])
    with_coloops = Oracle(30, lambda X: table.rank(X & 63) + (X >> 6).bit_count(), range(30))
    check.check_refutation(complete(outline, with_coloops), check.Matroid(30, with_coloops.rank))
    with pytest.raises(PastLimit, match="at most 20 elements"):
        complete(replace(outline, tree=Node([Row([0], 1)])), with_coloops)


def test_the_work_on_an_outline_is_limited(use):
    outline = solve_small(table := read(VAMOS)[0])
    for limit in (100, 50_000):
        use(limits={"MOST_WORK_ON_AN_OUTLINE": limit})
        with pytest.raises(PastLimit, match=f"limit of {limit:,} steps"):
            completed(outline, table)
