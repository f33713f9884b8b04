import time
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor

import pytest

from benchmarks import families, planting
from sage_gammoid import MatroidTableau, Undecided
from sage_gammoid._base.clock import OutOfTime, PastLimit, tick
from sage_gammoid._base.workers import LocalPool
from sage_gammoid._tableaux import programs
from sage_gammoid._theorems.rank_program.portfolio import Portfolio

from ..routes import using
from ..support import NON_VAMOS, VAMOS, database, decided

TO_THE_WORKERS = ["quick_tests", "by_tableau", "list_closures", "deflate", "take_apart", "choose_side", "rank_program"]


class Recording(ThreadPoolExecutor):
    def __init__(self, count):
        super().__init__(count)
        self.calls, self.futures = [], []

    def submit(self, function, *arguments):
        self.calls.append(arguments)
        self.futures.append(super().submit(function, *arguments))
        return self.futures[-1]


@pytest.fixture(autouse=True)
def straight_to_the_workers(use):
    """Leave out the other searches, which would settle such small cases."""
    use(methods=TO_THE_WORKERS)


class Idle(Portfolio):
    def advance(self, **_):
        raise PastLimit("this process takes no part")


@pytest.fixture
def only_workers_answer(monkeypatch):
    """Let the search of the calling process meet a limit at once."""
    race = programs._race
    monkeypatch.setattr(programs, "_race", lambda portfolio, workers: race(Idle(portfolio.matroid), workers))


def test_workers_agree_with_one_process(only_workers_answer):
    with Recording(3) as executor:
        for M in database(8, 4)[::3]:
            assert decided(M, executor=executor, tableau=MatroidTableau()) == M.is_gammoid()
    assert {call[0] for call in executor.calls} == {programs._search}


@pytest.mark.parametrize("count", [1, 2, 5])
def test_the_workers_share_out_the_ways_of_searching(count):
    with Recording(count) as executor:
        assert not decided(families.m_beta(6), executor=executor)
    ways = [way for call in executor.calls for way in call[2]]
    assert len(executor.calls) == max(1, count - 1) and len(set(ways)) == len(ways) == (4 if count == 5 else 3)


class Dying(Recording):
    def submit(self, function, *arguments):
        self.futures.append(Future())
        self.futures[-1].set_exception(BrokenExecutor())
        return self.futures[-1]


def test_the_race_outlives_its_workers():
    with Dying(3) as executor:
        assert not decided(VAMOS, executor=executor) and decided(NON_VAMOS, executor=executor) and executor.futures


def test_a_race_that_nobody_finishes_is_undecided(only_workers_answer):
    with Dying(3) as executor, pytest.raises(Undecided):
        VAMOS.is_gammoid(executor=executor)


def test_processes_and_the_joined_tableau(only_workers_answer):
    T = MatroidTableau()
    cases = [case for case in planting.load("near") if case["n"] == 12]
    with LocalPool(2) as executor:
        assert [decided(planting.matroid(case), executor=executor, tableau=T) for case in cases] == [
            case["gammoid"] for case in cases
        ]
        assert decided(NON_VAMOS, executor=executor, tableau=T)
    assert T.is_valid()


def time_out_in_an_endless_race(executor):
    def search(*_):
        try:
            while True:
                tick()
                time.sleep(0.01)
        except OutOfTime:
            return

    def race(portfolio, workers, real=programs._race):
        return real(Idle(portfolio.matroid), workers)

    stand_ins = {"programs._search": search, "programs._race": race}
    with using(TO_THE_WORKERS, limits=stand_ins), pytest.raises(Undecided, match='time ran out.*"rank program'):
        NON_VAMOS.is_gammoid(executor=executor, tableau=MatroidTableau(), timeout=2)


def test_a_timeout_stops_the_workers():
    with Recording(2) as executor:
        time_out_in_an_endless_race(executor)
        assert executor.futures
        for future in executor.futures:
            future.result(timeout=10)
