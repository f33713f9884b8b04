"""HiGHS runs on one thread, and the user's own programs keep theirs."""

import os
from concurrent.futures import ThreadPoolExecutor

import highspy
import pytest

from sage_gammoid._theorems.rank_program.linear_program import LinearProgram


def our_answers():
    """Ask whether x + y can be at least 1, and then at least 3, for x and y between 0 and 1."""
    program, answers = LinearProgram(), []
    for unknown in (0, 1):
        program.add_unknown(unknown, 0, 1, cost=1)
    for bound in (1, 3):
        program.add_row((bound,), ({0: 1, 1: 1}, bound))
        answers.append(isinstance(program.solve({}), list))
    return answers


def users_program_runs(threads):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", threads)
    highs.addVar(0, 1)
    return highs.run() == highspy.HighsStatus.kOk


@pytest.fixture(autouse=True)
def no_pool_afterwards():
    yield
    highspy.Highs.resetGlobalScheduler(True)


def test_we_ask_for_one_thread(monkeypatch):
    asked, run = set(), highspy.Highs.run
    monkeypatch.setattr(highspy.Highs, "run", lambda self: asked.add(self.getOptionValue("threads")[1]) or run(self))
    assert our_answers() == [True, False] and asked == {1}


def test_the_user_may_ask_for_more_threads_afterwards():
    assert our_answers() == [True, False]
    assert users_program_runs(threads=3)


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="counts threads as Linux lists them")
def test_the_users_own_pool_serves_and_stays():
    before = set(os.listdir("/proc/self/task"))
    assert users_program_runs(threads=3)
    pool = set(os.listdir("/proc/self/task")) - before
    assert our_answers() == [True, False]
    assert len(pool) == 2 and set(os.listdir("/proc/self/task")) - before == pool


def test_threads_of_python_do_not_disturb_each_other():
    with ThreadPoolExecutor(3) as threads:
        assert list(threads.map(lambda _: our_answers(), range(300))) == [[True, False]] * 300
