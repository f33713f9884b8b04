"""The compiled search of the rank program, against the plain version and against the definition of a gammoid."""

from hypothesis import given

from sage_gammoid import Obstruction, catalog
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._proofs import Digraph, Outline
from sage_gammoid._theorems.minors import obstruction
from sage_gammoid._theorems.rank_program.compiled import SmallProgram
from sage_gammoid._theorems.rank_program.plain import PlainProgram
from sage_gammoid._theorems.rank_program.small import proper_closures, solve_small

from ...definitions import gammoid_bases
from ...support import VAMOS, bases_of, database, gammoids, small_matroids, uniform, up_to


def solved(M):
    """Return what the search finds, once that has been checked."""
    table, labels = read(M)
    found = solve_small(table)
    if isinstance(found, Digraph):
        bases = gammoid_bases(found.arcs, found.targets, range(table.n))
        assert {frozenset(labels[e] for e in B) for B in bases} == bases_of(M)
    elif found is not None:
        assert Obstruction(labels, obstruction(found, range(table.n))).verify(M)
    return found


def test_it_decides_all_on_up_to_6_elements():
    assert [type(found) for found in map(solved, up_to(6)) if not isinstance(found, Digraph)] == [Outline]


def test_it_finds_the_gammoids_of_rank_4_on_8_elements():
    found = [solve_small(read(M)[0]) for M in database(8, 4)]
    assert sum(isinstance(proof, Digraph) for proof in found) == 545 and found.count(None) <= 5


@given(small_matroids(7))
def test_it_agrees_with_the_plain_version(M):
    solution = next(PlainProgram(M.groundset(), M.rank).solutions(), None)
    assert isinstance(solved(M), Outline if solution is None else Digraph)


@given(gammoids(8))
def test_it_represents_random_gammoids(M):
    assert isinstance(solved(M), Digraph)


def test_a_refutation_with_cases_verifies():
    for M in catalog.excluded_minors(9, 4):
        found = solve_small(read(M)[0])
        assert not isinstance(found, Digraph)
        if found is not None and found.tree.rows is None:
            break
    assert solved(M).tree.rows is None


def test_it_gives_up_when_the_work_runs_out():
    table = read(VAMOS)[0]
    flats = proper_closures(table)
    assert [SmallProgram(table, flats).run(work) for work in (100, 10**7)] == [None, False]
    assert solve_small(read(uniform(2, 13))[0]) is None
