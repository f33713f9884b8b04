from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sage_gammoid._matroids.bits import mask_of, members
from sage_gammoid._matroids.from_sage.tables import read, write
from sage_gammoid._matroids.table import Table

from ..support import bases_of, small_matroids, uniform


@given(small_matroids(), st.data())
def test_ranks_duals_and_minors_are_those_of_sage(M, data):
    table, labels = read(M)
    assert all(table.rank(X) == M.rank([labels[e] for e in members(X)]) for X in range(table.full + 1))
    assert bases_of(write(table.dual(), labels)) == bases_of(M.dual())
    first, second, *kept = data.draw(st.permutations(range(table.n)))
    minor = write(table.minor(1 << first, kept), [labels[e] for e in kept])
    assert bases_of(minor) == bases_of(M.minor([labels[first]], [labels[second]]))


def test_the_exchange_axiom_on_every_family_of_pairs():
    pairs = sorted(map(mask_of, combinations(range(5), 2)))
    for chosen in range(1, 1 << len(pairs)):
        bases = {pairs[i] for i in members(chosen)}
        holds = all(
            any(B ^ 1 << e ^ 1 << f in bases for f in members(C & ~B))
            for B in bases
            for C in bases
            for e in members(B & ~C)
        )
        table = Table.from_bases(5, 2, chosen.to_bytes(2, "little"))
        assert (table.broken_exchange() is None) == (table.broken_axiom() is None) == holds


def test_the_kernel_checks_its_bounds():
    table = read(uniform(2, 4))[0]
    for call in (lambda: table.rank(16), lambda: table.closure(-1), lambda: table.minor(0, [4])):
        with pytest.raises(IndexError):
            call()
    with pytest.raises(ValueError, match="at most 20"):
        Table.from_bases(21, 1, b"\xff\xff\xff")
