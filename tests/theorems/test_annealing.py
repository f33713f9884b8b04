"""Annealing guesses, so all rests on the exact test of its guess."""

from random import Random

import pytest

from benchmarks import families, layers, planting
from sage_gammoid._base.clock import PastLimit
from sage_gammoid._matroids.bits import mask_of, members
from sage_gammoid._matroids.digraphs import table_of
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._matroids.kinds import closures_of
from sage_gammoid._theorems.annealing import annealer

from ..definitions import gammoid_bases
from ..support import VAMOS, BasisMatroid, decided


def annealed(table):
    search = annealer.Annealing(table)
    while search.answer is None:
        search.step()
    return search.answer


def layered(n, r, hidden, seed):
    case = layers.layered(n, r, hidden, Random(seed))
    bases = gammoid_bases(list(map(tuple, case["arcs"])), case["targets"], range(n))
    return read(BasisMatroid(groundset=range(n), bases=list(bases)))[0]


@pytest.mark.parametrize("seed", range(5))
def test_it_finds_a_true_digraph_and_always_the_same(seed):
    table = layered(11, 5, 2, seed)
    assert table_of(digraph := annealed(table), 11) == table and annealed(table) == digraph


def test_it_gives_up_on_a_matroid_that_is_no_gammoid(use):
    use(limits={"annealer._RUNS": 2})
    with pytest.raises(PastLimit, match="nothing in 2 runs"):
        annealed(read(VAMOS)[0])


def test_a_guess_passes_exactly_if_it_gives_the_matroid():
    """The bases of a system of equations are the complements of its transversals."""
    random, passed = Random(0), []

    def transversals(equations):
        found = {0}
        for equation in equations:
            found = {X | 1 << v for X in found for v in members(equation & ~X)}
        return found

    def bases(equations):
        return {511 ^ X for X in transversals(equations) if X >> 6 == 7}

    for _ in range(1500):
        equations = [1 << e | mask_of(random.sample(range(6, 9), random.randint(1, 3))) for e in range(6)]
        if true := bases(equations):
            table = read(BasisMatroid(groundset=range(6), bases=list(map(members, true))))[0]
            equations[random.randrange(6)] ^= 1 << random.randrange(9)
            passed.append(annealer.digraph_if_right(closures_of(table), equations) is not None)
            assert passed[-1] == (bases(equations) == true)
    assert 20 < sum(passed) < len(passed) - 20


def test_a_layered_gammoid_on_which_the_linear_programs_stall():
    assert decided(families.hidden_digraph(planting.load("layered")[19]))
