"""The paper's algorithm, with a test for each correction."""

from collections import Counter

import pytest

from sage_gammoid import MatroidTableau, Undecided
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._tableaux.goals import Goal
from sage_gammoid._tableaux.procedure import STEPS, extensions

from ..routes import using
from ..support import G841, K4, NON_VAMOS, VAMOS, database, decided, matroids, represents, uniform, up_to


def steps_4_to_12(M):
    try:
        with using(limits={"MOST_EXTENSIONS": 0}):
            return M.is_gammoid(algorithm="paper")
    except Undecided:
        return None


def trace(capsys):
    return [line.split(":")[0] for line in capsys.readouterr().out.splitlines() if "finds" not in line]


@pytest.fixture(scope="module")
def left_open():
    verdicts = [(M, steps_4_to_12(M)) for M in up_to(8)]
    assert all(verdict in (None, M.is_gammoid()) for M, verdict in verdicts)
    return [M for M, verdict in verdicts if verdict is None]


def test_steps_4_to_12_agree_with_the_default_and_leave_70_open(left_open):
    assert len(left_open) == 70 and {(len(M), M.full_rank()) for M in left_open} == {(8, 4)}


def test_step_13_finds_a_strict_extension_and_concludes(left_open):
    easy = [M for M in left_open if M.is_gammoid() and len(M.gammoid_representation(True).digraph()) == 9]
    assert len(easy) >= 3
    for M in easy:
        T = MatroidTableau(M)
        assert decided(M, algorithm="paper", tableau=T)
        assert represents(T.certificate(), M) and any(len(N) == 9 for N in T.gammoids())


def test_the_order_of_the_steps_and_that_each_runs_once(capsys, clock):
    with pytest.raises(Undecided) as caught:
        VAMOS.is_gammoid(algorithm="paper", verbose=1, timeout=1000)
    steps = trace(capsys)
    assert [int(step.split()[1]) for step in steps[:11]] == list(range(3, 14))
    assert {step for step, count in Counter(steps).items() if count > 1} <= {steps[10]}
    T = caught.value.tableau
    assert any(M.is_isomorphic(VAMOS) for M in T.intermediates()), "a failed α test is recorded"
    before = len(T.intermediates())
    with pytest.raises(Undecided):
        VAMOS.is_gammoid(algorithm="paper", verbose=1, timeout=4000, tableau=T)
    assert {step.split()[1] for step in trace(capsys)} <= {"3", "13"} and len(T.intermediates()) > before


def test_step_13_takes_turns_among_equivalent_goals(capsys, left_open, use):
    use(limits={"MOST_EXTENSIONS": 500})
    M = next(M for M in left_open if not M.is_gammoid() and not M.is_isomorphic(M.dual()))
    with pytest.raises(Undecided, match="limit of 500 extensions") as caught:
        M.is_gammoid(algorithm="paper", verbose=1)
    turns = [step for step in trace(capsys) if step.startswith("Step 13")]
    assert turns[0] != turns[1] and turns[:2] == turns[2:4]
    assert len(caught.value.tableau.intermediates()) <= 1002, "memory is bounded"


def test_k4_is_never_called_a_gammoid_for_lack_of_a_u24_minor():
    assert not decided(K4, algorithm="paper")
    with using(limits={"STEPS": STEPS[2:3], "MOST_EXTENSIONS": 100}), pytest.raises(Undecided, match="Step 13"):
        K4.is_gammoid(algorithm="paper")


@pytest.mark.parametrize(("r", "n", "bound"), [(0, 3, 3), (1, 1, 3), (1, 2, 5), (1, 3, 7), (2, 2, 12)])
def test_the_extensions_up_to_the_true_bound(r, n, bound):
    sizes = Counter(extension.table.n for extension in extensions(Goal(read(uniform(r, n))[0])) if extension)
    has_restriction = (lambda M: len(M) - len(M.loops()) >= n) if r else (lambda M: True)
    assert sizes == {size: sum(map(has_restriction, database(size, r))) for size in range(n + 1, bound + 1)}
    assert not MatroidTableau(uniform(r, n)).is_decisive()


def test_knowledge_carries_over(capsys):
    T = MatroidTableau(VAMOS)
    assert not decided(VAMOS, tableau=T)
    bigger = VAMOS.extension("x", ["abcd", "efgh"]).coextension("y", ["abc"])
    assert not decided(bigger, algorithm="paper", tableau=T, verbose=1) and T.goal() is VAMOS
    assert [step.split()[1] for step in trace(capsys)] == ["3", "1"]


def test_the_cache_never_feeds_the_algorithm_of_the_paper():
    assert decided(NON_VAMOS) and not decided(VAMOS)
    with pytest.raises(Undecided):
        VAMOS.is_gammoid(algorithm="paper", timeout=0.3)


def test_large_matroids_go_to_has_minor_in_pieces():
    assert not decided(matroids.Wheel(6), algorithm="paper")
    assert decided(matroids.Whirl(6), algorithm="paper") and decided(G841, algorithm="paper")


def test_step_13_does_not_start_what_it_could_not_stop(use):
    use(limits={"STEPS": ()})
    with pytest.raises(Undecided, match="at most 500 hyperplanes"):
        matroids.Uniform(7, 13).is_gammoid(algorithm="paper")
