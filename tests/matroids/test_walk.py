"""Matrices over prime fields, against elimination with Python's integers."""

from random import Random

import pytest

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._matroids.bits import mask_of, members
from sage_gammoid._matroids.matrix import FiniteMatrix, Walk
from sage_gammoid._matroids.table import Table

PRIMES = [2, 3, 7, 2**61 - 1, 2**64 - 59, 2**64 + 13, 2**128 - 159, 2**521 - 1]


def plain_rank(prime, columns):
    rank = 0
    while columns := [column for column in columns if any(column)]:
        pivot = columns.pop()
        row = next(i for i, value in enumerate(pivot) if value)
        columns = [[(a * pivot[row] - b * column[row]) % prime for a, b in zip(column, pivot)] for column in columns]
        rank += 1
    return rank


def random_columns(prime, rows, n, random):
    """Some columns are combinations of a few others, so that dependencies do not show as zeros."""
    columns = []
    for _ in range(n):
        if len(columns) > 1 and random.random() < 0.5:
            terms = [(random.randrange(prime), v) for v in random.choices(columns, k=random.randint(1, rows))]
            columns.append([sum(c * v[i] for c, v in terms) % prime for i in range(rows)])
        else:
            columns.append([random.randrange(prime) * (random.random() < 0.8) for _ in range(rows)])
    return random.sample(columns, n)


def matrix_of(prime, columns):
    entries = {(i, j): value for j, column in enumerate(columns) for i, value in enumerate(column)}
    return FiniteMatrix(prime, len(columns[0]), len(columns), entries)


def table_of(n, rank):
    return Table.from_ranks(n, bytes(map(rank, range(1 << n))))


def is_connected(table, X):
    parts = (Y for Y in range(1, X) if not Y & ~X)
    return all(table.rank(Y) + table.rank(X ^ Y) > table.rank(X) for Y in parts)


@pytest.mark.parametrize("prime", PRIMES)
def test_ranks_duals_and_minors(prime):
    random = Random(prime)
    for rows in range(1, 7):
        columns = random_columns(prime, rows, 8, random)
        table = table_of(8, lambda X, columns=columns: plain_rank(prime, [columns[e] for e in members(X)]))
        matrix = matrix_of(prime, columns)
        assert table_of(8, matrix.rank) == table and table_of(8, matrix.dual().rank) == table.dual()
        *kept, first, second, _ = random.sample(range(8), 8)
        contract = 1 << first | 1 << second
        assert table_of(5, matrix.minor(contract, kept).rank) == table.minor(contract, kept)
        basis = table.extend(0, table.full)
        for e, circuit in matrix.circuits(basis).items():
            assert circuit == mask_of(b for b in members(basis) if table.rank(basis ^ 1 << b | 1 << e) == table.r)


def test_ranks_of_a_large_matrix_as_the_basis_moves():
    random = Random(0)
    columns = random_columns(3, 40, 100, random)
    matrix, X = matrix_of(3, columns), mask_of(range(62, 100))
    for _ in range(20):
        X ^= 1 << random.randrange(100)
        assert matrix.rank(X) == plain_rank(3, [columns[e] for e in members(X)])


@pytest.mark.parametrize("prime", PRIMES)
def test_the_walk_finds_each_connected_flat_once(prime):
    random = Random(prime)
    for rows, n in [(1, 4), (2, 5), (2, 11), (3, 12), (4, 11), (5, 10), (6, 11), (7, 10)] * 3:
        matrix = matrix_of(prime, random_columns(prime, rows, n, random))
        table = table_of(n, matrix.rank)
        loops = table.closure(0)
        inner = [Z for Z in table.cyclic_flats() if Z not in (loops, table.full) and is_connected(table, Z ^ loops)]
        expected = [(Z, table.rank(Z)) for Z in (loops, *inner, table.full)]
        assert sorted(Walk(matrix).connected_flats(10**6)) == sorted(expected)


def test_the_estimate_and_the_limit():
    random = Random(0)
    matrix = matrix_of(10007, [[random.randrange(10007) for _ in range(7)] for _ in range(24)])
    walk = Walk(matrix)
    estimate = walk.estimate(200)
    walk.connected_flats(10**6)
    assert 0.8 < estimate / walk.visited < 1.25
    with pytest.raises(PastLimit, match="limit of 1,000 flats"):
        Walk(matrix).connected_flats(1000)
