"""The general search alone, with no other step before it."""

from itertools import count, product

import highspy
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import planting
from sage_gammoid import Obstruction, Representation
from sage_gammoid._base.clock import OutOfTime, PastLimit, within
from sage_gammoid._matroids.by_digraph import read_digraph
from sage_gammoid._matroids.closures import Closures
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._matroids.kinds import closures_of
from sage_gammoid._proofs import Digraph, Split, check
from sage_gammoid._theorems.connected_unions import crowded_set
from sage_gammoid._theorems.minors import obstruction
from sage_gammoid._theorems.rank_program.branch_and_bound import BranchAndBound
from sage_gammoid._theorems.rank_program.linear_program import LinearProgram
from sage_gammoid._theorems.rank_program.plain import PlainProgram

from ...support import G841, K4, VAMOS, database, represents, small_matroids, up_to


def alone(M, search=None):
    """Return what the search finds in the end, once that has verified."""
    table, labels = read(M)
    search = search or BranchAndBound(table)
    while (found := search.answer) is None:
        search.step()
    if isinstance(found, Digraph):
        assert Representation(labels, found).verify(M)
    else:
        assert Obstruction(labels, obstruction(found, range(table.n))).verify(M)
    return found


def test_it_agrees_on_all_small_matroids_and_their_duals():
    branched = 0
    for M in up_to(8) + [M.dual() for M in database(8, 4)]:
        found = alone(M)
        assert isinstance(found, Digraph) == M.is_gammoid()
        branched += not isinstance(found, Digraph) and isinstance(found.tree, Split)
    assert branched, "some of these have a fractional solution"


@given(small_matroids(7), st.sampled_from([0, 2, 4]))
def test_it_agrees_with_the_plain_version(M, depth):
    solution = next(PlainProgram(M.groundset(), M.rank).solutions(), None)
    assert isinstance(alone(M, BranchAndBound(read(M)[0], depth)), Digraph) == (solution is not None)


@pytest.mark.parametrize(
    "limits",
    [
        {"_SAMPLES": 0},  # so that the exact test must find the rows
        {"_MOST_CYCLIC_FLATS": 0},  # so that the types are those of (Skew)
        {"_LONG_ROW": 0},  # so that only one row is taken at a time
    ],
    ids=str,
)
def test_its_ways_for_large_programs_agree(limits, use):
    cases = [
        (M, M.is_gammoid()) for M in [VAMOS, G841, *database(8, 4)[::10], *(M.dual() for M in database(9, 3)[::15])]
    ]
    use(limits={f"rank_program.{name}": value for name, value in limits.items()})
    for M, verdict in cases:
        assert isinstance(alone(M), Digraph) == verdict


@pytest.mark.parametrize("position", [33, 34])
def test_a_larger_matroid_is_refuted(position):
    assert not isinstance(alone(planting.matroid(planting.load("near")[position])), Digraph)


@pytest.mark.parametrize("M", [VAMOS, G841.dual()])
def test_it_goes_on_after_a_deadline_at_any_point(M, clock):
    for looks in count(1):
        search = BranchAndBound(read(M)[0])
        try:
            with within(looks, watched=False):
                while search.answer is None:
                    search.step()
        except OutOfTime:
            assert isinstance(alone(M, search), Digraph) == (M is not VAMOS)
        else:
            break
    assert looks > 10


@pytest.mark.parametrize(
    ("method", "lie"),
    [
        ("getModelStatus", lambda _: highspy.HighsModelStatus.kInfeasible),
        ("getModelStatus", lambda _: highspy.HighsModelStatus.kUnknown),
        ("getDualRay", lambda true: (true[0], True, 0 * true[2] + 1)),
        ("getDualRay", lambda true: (true[0], True, true[2] + float("nan"))),
    ],
)
def test_a_solver_that_lies_cannot_change_a_verdict(method, lie, monkeypatch):
    true = getattr(highspy.Highs, method)
    monkeypatch.setattr(highspy.Highs, method, lambda self: lie(true(self)) if next(calls) < 12 else true(self))
    for M in (G841, VAMOS, K4):
        calls = count()
        assert isinstance(alone(M), Digraph) == (M is G841)


@given(st.lists(st.tuples(st.lists(st.integers(-3, 3), min_size=3, max_size=3), st.integers(-4, 4)), max_size=5))
def test_a_linear_program_gives_a_point_or_a_farkas_certificate(rows):
    program = LinearProgram()
    for j in range(3):
        program.add_unknown(j, 0, 3, cost=1)
    for i, (terms, bound) in enumerate(rows):
        program.add_row((i,), ({j: c for j, c in enumerate(terms) if c}, bound))

    def slack(i, point):
        return sum(c * value for c, value in zip(rows[i][0], point)) - rows[i][1]

    if isinstance(found := program.solve({0: (1, 2)}), dict):
        assert min(found.values()) > 0
        for corner in product((1, 2), (0, 3), (0, 3)):
            assert sum(multiplier * slack(i, corner) for (i,), multiplier in found.items()) < 0
    else:
        assert 1 - 1e-6 < found[0] < 2 + 1e-6 and all(slack(i, found) > -1e-6 for i in range(len(rows)))


def test_a_point_too_large_for_exact_sums_is_refused():
    search = BranchAndBound(read(VAMOS)[0])
    assert search.invert([3] * len(search.program.box))
    with pytest.raises(PastLimit, match="too large to be added up exactly"):
        search.invert([2**53 + 1] * len(search.program.box))


@given(small_matroids(7), st.data())
def test_the_exact_test_against_all_subsets(M, data):
    table = read(M)[0]
    order = table.n + data.draw(st.integers(0, 3))
    vertices = st.sets(st.integers(0, order - 1), min_size=data.draw(st.integers(1, min(order, table.r + 1))))
    equations = [sum(1 << v for v in data.draw(vertices)) for _ in range(order - table.r)]

    def is_crowded(X):
        return sum(not equation & ~X for equation in equations) > X.bit_count() - table.rank(X & table.full)

    found = crowded_set(closures_of(table), order, equations)
    assert not any(map(is_crowded, range(1 << order))) if found is None else is_crowded(found)


def test_fewest_vertices_of_the_example():
    for M, fewest in ((G841, 11), (G841.dual(), 10)):
        R = M.gammoid_representation(minimize=True)
        assert len(R.digraph()) == fewest and represents(R, M)


def test_fewest_vertices_against_all_extensions():
    counts = set()
    for M in database(7, 4) + database(7, 5):
        if M.is_gammoid() and not M.is_strict_gammoid():
            extra = len(M.gammoid_representation(minimize=True).digraph()) - 7
            assert (extra == 1) == any(N.is_strict_gammoid() for N in M.extensions())
            counts.add(extra)
    assert counts >= {1, 2}


def test_highs_is_given_no_lists(monkeypatch):
    """If Ctrl-C comes while its bindings convert a list, they raise a TypeError in its place."""
    called = set()
    for name in ("addCols", "addRows"):

        def spy(self, *arguments, name=name, true=getattr(highspy.Highs, name)):  # noqa: B008
            called.add(name)
            assert all(
                type(a) is int or (a.dtype.name in ("float64", "int32") and a.flags.contiguous) for a in arguments
            )
            return true(self, *arguments)

        monkeypatch.setattr(highspy.Highs, name, spy)
    alone(planting.matroid(planting.load("near")[33]))
    assert len(called) == 2


@pytest.mark.parametrize("size", [64, 65, 70])
def test_it_decides_on_both_sides_of_the_size_of_a_word(size):
    """The lines of M(K4), or all but one, lie on the last six elements, and the other elements are free."""
    lines = [(line << (size - 6), 2) for line in (0b000111, 0b011001, 0b101010, 0b110100)]
    for count_of_lines in (3, 4):
        matroid = Closures(size, [*lines[:count_of_lines], (2**size - 1, 3)])
        search = BranchAndBound(matroid)
        while (found := search.answer) is None:
            search.step()
        assert isinstance(found, Digraph) == (count_of_lines == 3)
        if isinstance(found, Digraph):
            rank, last = read_digraph(found, range(size)).rank, range(0, 2**size, 2 ** (size - 8))
            assert list(map(rank, last)) == list(map(matroid.rank, last))
        else:
            check.check_refutation(found, check.Matroid(size, matroid.rank))
