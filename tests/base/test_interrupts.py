"""Timeouts and Ctrl-C. The bounds on time are loose: they tell stopping from not stopping."""

import pickle
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest

from benchmarks import planting, sparse_paving
from sage_gammoid import MatroidTableau, Undecided
from sage_gammoid._base.clock import OutOfTime, tick, within
from sage_gammoid._tableaux import programs

from ..support import K4, ROOT, VAMOS, Matroid, decided, matroids

HARDEST = planting.load("made")[79]  # for the paper's algorithm
OPEN = sparse_paving.matroid(planting.load("symmetric")[18])  # for the default one, after a minute


@pytest.mark.parametrize("algorithm", [None, "paper"])
def test_a_timeout_raises_and_never_gives_false(algorithm):
    M = planting.matroid(HARDEST) if algorithm else OPEN
    with pytest.raises(Undecided, match="time ran out") as caught:
        M.is_gammoid(algorithm=algorithm, timeout=0.3)
    assert caught.value.tableau.goal() is M and caught.value.tableau.verdict() is None


def test_a_timeout_while_reading_a_large_matroid():
    with pytest.raises(Undecided) as caught:
        matroids.Whirl(15).is_gammoid(timeout=0)
    assert not caught.value.tableau.is_decisive()
    assert decided(matroids.Whirl(15), tableau=caught.value.tableau)


@pytest.mark.parametrize("brief_work", [programs.BRIEF_WORK, 0], ids=["rank program", "small minors"])
def test_short_timeouts_add_up(clock, monkeypatch, brief_work):
    monkeypatch.setattr(programs, "BRIEF_WORK", brief_work)
    M, tableau = planting.matroid(planting.load("made")[20]), None
    start = clock()
    M.is_gammoid(tableau=MatroidTableau())
    timeout = (clock() - start) / 10
    for _ in range(3):
        with pytest.raises(Undecided) as caught:
            M.is_gammoid(tableau=tableau, timeout=timeout)
        tableau = caught.value.tableau
    for _ in range(40):
        with suppress(Undecided):
            M.is_gammoid(tableau=tableau, timeout=timeout)
    assert tableau.verdict() is True and tableau.certificate().verify(M)


def test_undecided_survives_pickling():
    with pytest.raises(Undecided) as caught:
        VAMOS.is_gammoid(algorithm="paper", timeout=1)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert copy.tableau == caught.value.tableau and str(copy) == str(caught.value)


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"timeout": -1}, ValueError),
        ({"timeout": float("nan")}, ValueError),
        ({"timeout": "5"}, TypeError),
        ({"algorithm": "fast"}, ValueError),
        ({"tableau": "file.db"}, TypeError),
        ({"executor": 4}, TypeError),
    ],
)
def test_bad_arguments_are_named(options, error):
    with pytest.raises(error, match=next(iter(options))):
        K4.is_gammoid(**options)


@pytest.mark.parametrize("call", [1, 64], ids=["at the first rank", "at the last rank"])
def test_a_ctrl_c_that_sage_drops_still_stops_it(call):
    class Dropped:
        def __del__(self):  # like Sage's noexcept functions, this cannot raise
            raise KeyboardInterrupt

    calls = []

    def rank(X):
        calls.append(X)
        if len(calls) == call:
            Dropped()
        return K4.rank(X)

    M, hook = Matroid(groundset=K4.groundset(), rank_function=rank), sys.unraisablehook
    with pytest.raises(KeyboardInterrupt):
        M.is_gammoid()
    assert len(calls) == call and sys.unraisablehook is hook
    assert not decided(M)


@pytest.mark.parametrize("call", ["U.cyclic_flats()", "OPEN.is_gammoid()", "M.is_gammoid(algorithm='paper')"])
def test_ctrl_c_stops_it_and_leaves_it_usable(call):
    code = f"""
from benchmarks import large
from tests.support import *
from tests.base.test_interrupts import HARDEST, OPEN, planting
U, M = large.random_linear(2**61 - 1, 15, 30), planting.matroid(HARDEST)
try:
    print("started", flush=True)
    while True:  # in case the call ends before the signal comes
        {call}
except KeyboardInterrupt:
    print("stopped", decided(VAMOS))
"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True, cwd=ROOT) as child:
        try:
            assert child.stdout.readline() == "started\n"
            time.sleep(2)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=20)[0] == "stopped False\n"
        finally:
            child.kill()


@pytest.mark.parametrize("seconds", [None, 1000])
def test_an_inner_block_sees_a_deadline_that_is_brought_forward_later(seconds):
    with within(None) as outer, within(seconds), within(seconds):
        tick()
        outer.time = 0
        with pytest.raises(OutOfTime):
            tick()
    tick()
