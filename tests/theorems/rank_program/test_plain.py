"""The plain version of the rank program, against the definition of a gammoid and against the package."""

from hypothesis import given

from sage_gammoid._theorems.rank_program.plain import PlainProgram

from ...definitions import gammoid_bases
from ...support import G841, K4, NON_VAMOS, NOT_STRONGLY_ORDERABLE, VAMOS, bases_of, database, gammoids, up_to


def is_solvable(M):
    """Solve the program. The digraph of a solution must represent the matroid."""
    program = PlainProgram(M.groundset(), M.rank)
    if (x := next(program.solutions(), None)) is not None:
        assert gammoid_bases(*program.digraph(x), M.groundset()) == bases_of(M)
    return x is not None


def test_it_knows_the_examples():
    assert [*map(is_solvable, (G841, NON_VAMOS, K4, VAMOS, NOT_STRONGLY_ORDERABLE))] == [True] * 2 + [False] * 3


@given(gammoids(6))
def test_each_gammoid_has_a_solution(M):
    assert is_solvable(M)


def test_the_package_agrees_on_all_small_matroids():
    for M in up_to(7):
        assert M.is_gammoid() == is_solvable(M)


def test_the_fewest_vertices_are_those_of_the_best_solution():
    counts = set()
    for M in database(6, 4) + database(7, 4) + database(7, 5):
        if M.is_gammoid() and not M.is_strict_gammoid():
            solutions = PlainProgram(M.groundset(), M.rank).solutions()
            counts.add(extra := min(sum(-value for value in x.values() if value < 0) for x in solutions))
            assert len(M.gammoid_representation(minimize=True).digraph()) == len(M) + extra
    assert counts >= {1, 2}
