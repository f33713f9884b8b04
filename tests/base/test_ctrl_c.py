"""Ctrl-C at any moment leaves the prompt as it was."""

import contextvars
import sys
from itertools import count

import pytest

from sage_gammoid import Certificate, Undecided
from sage_gammoid._base.clock import OutOfTime, tick, within
from sage_gammoid._base.progress import stage

from ..support import K4, VAMOS, matroids, run_python


def interrupted(call, moment):
    """Raise KeyboardInterrupt at the given entry to or exit from a function. Tell whether the call got that far."""
    events = count()

    def profile(frame, event, _):
        if event in ("call", "c_return") and next(events) == moment:
            raise KeyboardInterrupt

    try:
        sys.setprofile(profile)
        call()
    except KeyboardInterrupt:
        return True
    except Undecided:
        pass
    finally:
        sys.setprofile(None)
    return False


SAVED = K4.gammoid_obstruction().to_json()
CALLS = {
    "is_gammoid": lambda: K4.is_gammoid(timeout=1000),
    "a call that times out": lambda: matroids.Uniform(3, 30).is_gammoid(timeout=0),
    "is_transversal": lambda: K4.is_transversal(timeout=1000),
    "verify": lambda: Certificate.from_json(SAVED).verify(K4, timeout=1000),
}


@pytest.mark.parametrize("name", CALLS)
def test_no_deadline_stage_or_hook_is_left_behind(name):
    interrupted(CALLS[name], -1)  # which loads the modules
    before = dict(contextvars.copy_context()), sys.unraisablehook
    for moment in count():
        if not interrupted(CALLS[name], moment):
            break
        assert (dict(contextvars.copy_context()), sys.unraisablehook) == before
    assert moment > 20 and VAMOS.is_gammoid() is False


@pytest.mark.parametrize("library", ["highspy._core", "pysolvers"])
def test_a_solver_is_never_left_half_loaded(library):
    code = """
import signal, sys, threading, time
from sage_gammoid._base.interrupts import load
def interrupt(event, arguments):
    if event == "import" and arguments[0] == sys.argv[1] and not sent:
        sent.append(threading.current_thread() is threading.main_thread())
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        time.sleep(0.2)
sent, name = [], "pysat.solvers" if sys.argv[1] == "pysolvers" else "highspy"
sys.addaudithook(interrupt)
try:
    load(name)
except KeyboardInterrupt:
    print(sent, load(name).__name__ == name, sys.argv[1] in sys.modules)
"""
    assert run_python(code, library).stdout == "[False] True True\n"


def test_a_timeout_is_told_in_a_sentence():
    with pytest.raises(OutOfTime) as caught, within(None) as deadline:
        deadline.time = 0
        with stage("deciding"), stage("taking apart"), stage("the search"), stage("cutting", unit="rounds"):
            tick()
    assert str(caught.value) == 'the time ran out during "deciding", at the step "cutting" (0 rounds) of "the search"'


@pytest.mark.parametrize("call", ["plot", "linear_matroid"])
def test_numpy_is_never_loaded_where_ctrl_c_arrives(call):
    """It cannot be imported a second time, so one interrupt would break it for the whole session."""
    code = """
import sys, threading
import sage_gammoid
from sage.matroids.matroids_catalog import Whirl
def note(event, arguments):
    if event == "import" and arguments[0] == "numpy" and threading.current_thread() is threading.main_thread():
        print("on the main thread")
R = Whirl(4).gammoid_representation()
sys.addaudithook(note)
getattr(R, sys.argv[1])()
print("done")
"""
    assert run_python(code, call).stdout == "done\n"
