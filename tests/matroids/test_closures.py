"""Circuit closures against the rank table."""

import pickle
from itertools import combinations
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._matroids.bits import mask_of, members
from sage_gammoid._matroids.closures import Bounds, Closures, Packing
from sage_gammoid._matroids.from_sage.tables import read

from ..support import database, up_to


def circuits(table):
    dependent = [X for X in range(table.full + 1) if table.rank(X) < X.bit_count()]
    return [X for X in dependent if all(table.rank(X ^ 1 << e) == X.bit_count() - 1 for e in members(X))]


def assert_same(closures, table):
    assert (closures.n, closures.r, closures.full) == (table.n, table.r, table.full)
    assert closures.circuit_closures() == table.circuit_closures()
    assert closures.cyclic_flats() == table.cyclic_flats()
    assert closures.table() == table


def test_closures_agree_with_the_table():
    random = Random(0)
    for M in up_to(6) + database(7, 4)[::4] + database(8, 4)[::25]:
        table = read(M)[0]
        subsets = range(table.full + 1)
        matroid = Closures(table.n, [(C, C.bit_count() - 1) for C in circuits(table)])
        assert_same(matroid, table)
        assert_same(Closures(table.n, [(X, table.rank(X)) for X in subsets]), table)
        assert_same(pickle.loads(pickle.dumps(matroid)), table)
        assert_same(matroid.dual(), table.dual())
        for X in subsets:
            assert (matroid.rank(X), matroid.closure(X)) == (table.rank(X), table.closure(X))
            basis = table.extend(0, X)
            assert matroid.extend(basis, table.full) == table.extend(basis, table.full)
        for contract in (0, random.choice(subsets)):
            kept = random.sample(range(table.n), random.randint(0, table.n))
            assert_same(matroid.minor(contract, kept), table.minor(contract, kept))


def test_several_words():
    random = Random(0)
    for M in database(7, 3)[::9] + database(8, 4)[::90]:
        table = read(M)[0]
        places = random.sample(range(200), table.n)
        spread = [mask_of(places[e] for e in members(X)) for X in range(table.full + 1)]
        matroid = Closures(200, [(spread[C], C.bit_count() - 1) for C in circuits(table)])
        for X, image in enumerate(spread):
            assert (matroid.rank(image), matroid.closure(image)) == (table.rank(X), spread[table.closure(X)])
        assert_same(matroid.dual().minor(0, places), table.dual())


def test_greed_over_several_words():
    random = Random(0)
    for _ in range(40):
        pairs = [(random.getrandbits(150) & random.getrandbits(150), random.randint(0, 25)) for _ in range(8)]
        X, basis = random.getrandbits(150), 0
        for e in members(X):
            if all((Z & (basis | 1 << e)).bit_count() <= k for Z, k in pairs):
                basis |= 1 << e
        bounds = Bounds(150, pairs)
        assert bounds.extend(0, X) == bounds.extend(basis & 2**70 - 1, X) == basis


def test_a_spike_keeps_only_its_pairs_of_legs():
    unions = [legs for k in range(2, 11) for legs in combinations(range(12), k)]
    bounds = [(sum(3 << 2 * leg for leg in legs), len(legs) + 1) for legs in unions]
    spike = Closures(24, [*bounds, (2**24 - 1, 12)], closed=True)
    assert len(spike.circuit_closures()) == 66 + 1
    assert len(spike.cyclic_flats()) == len(unions) + 2


def test_a_direct_sum_has_a_dual_but_too_many_cyclic_flats():
    triangles = Closures(300, [(7 << 3 * i, 2) for i in range(100)])
    assert triangles.dual().bounds() == [(7 << 3 * i, 1) for i in range(100)]
    with pytest.raises(PastLimit, match="200,000 cyclic flats"):
        triangles.cyclic_flats()


@given(st.lists(st.tuples(st.integers(0, 511), st.integers(0, 5)), max_size=9), st.integers(0, 511))
def test_the_search_for_a_large_independent_set(pairs, X):
    def obeys(Y):
        return not Y & ~X and all((Y & Z).bit_count() <= k for Z, k in pairs)

    most = max(Y.bit_count() for Y in range(512) if obeys(Y))
    packing, bounds = Packing(10**7), Bounds(9, pairs)
    found = packing.independent_subset(bounds, X, most)
    assert obeys(found) and found.bit_count() == most
    assert packing.independent_subset(bounds, X, most + 1) is None
