"""The canonical labelling and the automorphism groups, against brute force and known groups."""

from itertools import combinations, permutations
from math import factorial
from random import Random

import pytest

from sage_gammoid._matroids.bits import mask_of
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._matroids.table import StoredMatroid, Table, automorphisms, canonical_order
from sage_gammoid._tableaux.goals import Goal, decode, encode

from ..support import database, matroids, named


def form(table):
    return table.minor(0, canonical_order(table)).bases_bits()


def shuffled(table, random):
    return table.minor(0, random.sample(range(table.n), table.n))


def generated(generators, n):
    group = {tuple(range(n))}
    for element in (queue := list(group)):
        for product in {tuple(generator[e] for e in element) for generator in generators} - group:
            group.add(product)
            queue.append(product)
    return group


@pytest.mark.parametrize("n", range(7))
def test_the_group_is_that_of_the_definition(n):
    for table in (read(M)[0] for r in range(n + 1) for M in database(n, r)):
        group = {image for image in permutations(range(n)) if table.minor(0, image) == table}
        order, generators = automorphisms(table)
        assert order == len(group) and generated(generators, n) == group


def test_the_form_tells_classes_apart_and_counts_labelled_matroids():
    random = Random(0)
    tables = [read(M)[0] for M in database(8, 4)]
    assert len(set(map(form, tables))) == 940
    assert all(form(shuffled(table, random)) == form(table) for table in tables for _ in range(5))
    # A matroid of rank 2 is a set of loops and a partition of the rest into two or more classes. So with Bell's number
    # B(9) = 21147 there are B(9) − 2⁸ on 8 labelled elements.
    assert sum(factorial(8) // automorphisms(read(M)[0])[0] for M in database(8, 2)) == 21147 - 2**8


def paving(n, r, hyperplanes):
    return Table.from_bounds(n, [((1 << n) - 1, r), *((mask_of(H), r - 1) for H in hyperplanes)])


def cycles(*lengths):
    """Rank 4, with two clones for each vertex and a plane for each edge. Refining tells no two cycles apart."""
    starts = [sum(lengths[:i]) for i in range(len(lengths))]
    edges = [(start + i, start + (i + 1) % k) for start, k in zip(starts, lengths) for i in range(k)]
    return paving(2 * sum(lengths), 4, [(2 * u, 2 * u + 1, 2 * v, 2 * v + 1) for u, v in edges])


SYMMETRIC = {
    "U(10,20)": (lambda: paving(20, 10, []), factorial(20)),
    "AG(4,2)": (lambda: read(matroids.AG(4, 2))[0], 322560),
    "PG(2,3)": (lambda: read(matroids.PG(2, 3))[0], 5616),
    "S(5,6,12)": (lambda: read(named.ExtendedTernaryGolayCode())[0], 95040),
    "M(K6)": (lambda: read(matroids.CompleteGraphic(6))[0], 720),
    "nine parallel pairs": (lambda: Table.from_bounds(18, [(3 << 2 * i, 1) for i in range(9)]), 2**9 * factorial(9)),
    "cycles 3, 3, 4": (lambda: cycles(3, 3, 4), 2**10 * 6 * 6 * 2 * 8),
    "cycles 4, 5": (lambda: cycles(4, 5), 2**9 * 8 * 10),
    "planes of a Latin square": (
        lambda: paving(15, 3, [(i, 5 + j, 10 + (i + j) % 5) for i in range(5) for j in range(5)]),
        600,
    ),
}


@pytest.mark.parametrize("name", SYMMETRIC)
def test_large_groups(name):
    make, expected = SYMMETRIC[name]
    table, random = make(), Random(0)
    for copy in (shuffled(table, random) for _ in range(3)):
        order, generators = automorphisms(copy)
        assert order == expected and all(copy.minor(0, image) == copy for image in generators)
        assert form(copy) == form(table)


def test_regular_structures_with_few_symmetries():
    """Latin squares give every element the same view, so here all rests on the tree."""
    random = Random(1)
    for _ in range(30):
        rows = []
        while len(rows) < 5:
            row = random.sample(range(5), 5)
            if all(a != b for other in rows for a, b in zip(row, other)):
                rows.append(row)
        table = paving(15, 3, [(i, 5 + j, 10 + rows[i][j]) for i in range(5) for j in range(5)])
        copies = [shuffled(table, random) for _ in range(4)]
        # There are two main classes of Latin squares of order 5.
        assert {automorphisms(copy)[0] for copy in copies} in ({600}, {72})
        assert all(form(one) == form(other) for one, other in combinations(copies, 2))


@pytest.mark.parametrize(("n", "r"), [(0, 0), (3, 0), (3, 3), (4, 1), (4, 2), (5, 2), (5, 3), (5, 4)])
def test_a_stored_matroid_is_one_that_has_basis_exchange(n, r):
    subsets = sorted(map(frozenset, combinations(range(n), r)), key=mask_of)
    for bits in range(1 << len(subsets)):
        bases = {B for i, B in enumerate(subsets) if bits >> i & 1}
        key = bytes((n, r)) + bits.to_bytes((len(subsets) + 7) // 8, "little")
        if bases and all(any(A - {a} | {b} in bases for b in B - A) for A in bases for B in bases for a in A - B):
            assert StoredMatroid(key).canonical()[0] == Goal(decode(key)).key
        else:
            with pytest.raises(ValueError, match="not those of a matroid"):
                StoredMatroid(key)


def test_stored_matroids_agree_with_tables_near_those_on_8_elements():
    random = Random(0)
    for table in (shuffled(read(M)[0], random) for r in (3, 4, 5) for M in database(8, r)):
        key, order = StoredMatroid(encode(table)).canonical()
        assert key == Goal(table).key == encode(table.minor(0, order))
        changed = bytearray(encode(table))
        changed[random.randrange(2, 9)] ^= 1 << random.randrange(8)
        try:
            accepted = bool(StoredMatroid(bytes(changed)))
        except ValueError:
            accepted = False
        assert accepted == (any(changed[2:]) and decode(bytes(changed)).broken_exchange() is None)
