"""Past the size at which all ranks are listed, a digraph is rejected exactly if it is false, with a set to show it."""

from itertools import combinations
from random import Random

import pytest

from sage_gammoid._matroids.bits import members
from sage_gammoid._matroids.digraphs import table_of
from sage_gammoid._proofs import Digraph
from sage_gammoid._proofs.check import Differ
from sage_gammoid._proofs.rules import digraphs
from sage_gammoid._proofs.views.reading import view_of

from ..support import GF, Matroid, matrix
from .forms import NEWER, by_bases, held_digraph, nudged, random_digraph, weighted
from .judging import assert_share

FIELD = GF(2**61 - 1)


def differing_set(digraph, M):
    try:
        digraphs.check_digraph(digraph, view_of(M, range(len(M))))
    except Differ as error:
        return error.subset
    return None


def forms_of(random, digraph, size):
    M = by_bases(size, map(members, table_of(digraph, size).bases()))
    yield M
    yield Matroid(groundset=range(size), circuit_closures=M.circuit_closures())
    yield Matroid(groundset=range(size), rank_function=M.rank)
    yield Matroid(weighted(digraph, size, FIELD, lambda: FIELD(random.getrandbits(60))))
    yield from [held_digraph(digraph, size)] if NEWER else []


@pytest.mark.parametrize("few", [0, 3, 300], ids=["walks", "mixed", "hall"])
def test_against_the_ranks_of_all_sets(few, monkeypatch):
    monkeypatch.setattr(digraphs, "_FEW_CONNECTED_FLATS", few)
    random, outcomes = Random(few), []
    for _ in range(25):
        size = random.randint(11, 12)
        true = random_digraph(random, size)
        others = [nudged(random, true, size) for _ in range(4)]
        for M in forms_of(random, true, size):
            for digraph in others:
                table, X = table_of(digraph, size), differing_set(digraph, M)
                outcomes.append(X is None)
                assert table == table_of(true, size) if X is None else table.rank(X) != M.rank(members(X))
    assert_share(outcomes, least=0.05)


def test_the_set_is_carried_out_of_a_summand_and_back_from_the_dual():
    """Each summand has rank 9 on 12 elements. In the second, the matrix has one cocircuit that the digraph lacks."""
    random = Random(0)
    digraph = Digraph([(e, t) for k in (0, 12) for e in range(k, k + 3) for t in range(k + 3, k + 12)], [])
    digraph = Digraph(digraph.arcs, sorted({t for _, t in digraph.arcs}))
    rows = [[random.getrandbits(60) * (e // 12 == k) for e in range(24)] for k in (0, 1) for _ in range(3)]
    assert differing_set(digraph, Matroid(matrix(FIELD, rows)).dual()) is None
    for e, f, g in random.sample(list(combinations(range(12, 24), 3)), 5):
        M = Matroid(matrix(FIELD, [[*row[:e], row[f] + row[g], *row[e + 1 :]] for row in rows])).dual()
        X = set(members(differing_set(digraph, M)))
        assert M.rank(X) < min(9, len(X)) and set(range(12, 24)) >= X
