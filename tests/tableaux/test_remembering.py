"""What the cache and a user's tableau keep from one call to the next, also among threads and after Ctrl-C."""

import pickle
import sys
import threading
from contextlib import suppress
from itertools import count

import pytest

from benchmarks import planting
from sage_gammoid import MatroidTableau, Undecided, catalog
from sage_gammoid._tableaux.findings import cache

from ..routes import decide
from ..support import G841, K4, NON_VAMOS, VAMOS, database, decided


def test_the_cache_is_bounded_and_changes_no_verdict(use):
    use(limits={"CACHE_BYTES": 50_000})
    assert sum(M.is_gammoid() for M in database(8, 4)) == 545
    assert 0 < len(cache.findings.entries()) < 50


def test_the_quick_tests_agree_with_the_route_and_skip_the_cache():
    settled = 0
    for M in database(8, 4)[::3] + database(7, 3) + database(7, 4):
        cache.clear()
        verdict = decided(M)
        settled += not cache.findings.entries()
        assert verdict == decide(M, without=["quick_tests"], tableau=MatroidTableau())[0]
    assert settled > 400


def test_a_tableau_gets_the_chain_of_the_example_in_the_paper():
    T, G7 = MatroidTableau(G841), G841.contract([8])
    assert G841.is_gammoid(tableau=T) and T.is_valid() and T.are_equivalent(G841, G7)
    assert [len(M) for M in T.gammoids()] == [7, 7, 8, 8] and [len(M) for M in T.intermediates()] == [7, 8, 8]


def test_what_is_equivalent_to_a_decided_matroid_is_looked_up(capsys):
    M = next(
        M for M in catalog.excluded_minors(8, 4) if M.is_strongly_base_orderable() and not M.is_isomorphic(M.dual())
    )
    T = MatroidTableau()
    assert not decided(M, tableau=T) and not decided(M.dual(), tableau=T, verbose=1)
    assert capsys.readouterr().out == "Step 1: decisive; G (8 elements, rank 4) is not a gammoid\n"


def test_a_step_is_named_before_it_runs(capsys, use):
    def step(table):
        assert capsys.readouterr().out == "a long step on G (6 elements, rank 3)\n"

    use(limits={"QUICK_TESTS": {"a long step": step}})
    assert not K4.is_gammoid(verbose=1)
    assert capsys.readouterr().out.endswith(
        "  finds G → excluded\nStep 1: decisive; G (6 elements, rank 3) is not a gammoid\n"
    )


READERS = {
    "save": lambda T, path: T.save(path) or MatroidTableau.load(path),
    "pickle": lambda T, _: pickle.loads(pickle.dumps(T)),
    "join": lambda T, _: MatroidTableau().join(T),
    "subtableau": lambda T, _: T.subtableau(),
    "expansion": lambda T, _: T.expansion(),
    "extended": lambda T, _: T.extended(),
    "lists": lambda T, _: (T.gammoids(), T.intermediates(), T.excluded(), T.verdict(), T.are_equivalent(K4, G841)),
    "print": lambda T, _: (repr(T), T._repr_html_(), T._latex_(), T == T),
    "is_valid": lambda T, _: T.is_valid(),
}


@pytest.mark.parametrize("reader", READERS)
def test_a_tableau_can_be_read_while_other_threads_decide(reader, tmp_path):
    T, usual = MatroidTableau(VAMOS), sys.getswitchinterval()
    shares = [database(8, 4)[start::12] for start in (5, 11)]
    threads = [threading.Thread(target=lambda Ms: [M.is_gammoid(tableau=T) for M in Ms], args=[Ms]) for Ms in shares]
    sys.setswitchinterval(1e-4)
    try:
        for thread in threads:
            thread.start()
        seen = [READERS[reader](T, tmp_path / "t.db")]
        while any(thread.is_alive() for thread in threads):
            seen.append(READERS[reader](T, tmp_path / "t.db"))
    finally:
        sys.setswitchinterval(usual)
        for thread in threads:
            thread.join()
    assert all(seen) and (not isinstance(seen[0], MatroidTableau) or seen[len(seen) // 2].is_valid())
    assert all(any(M.is_isomorphic(N) for N in T.gammoids() + T.excluded()) for M in shares[0][:3] + shares[1][-3:])


def interrupted(call, lines):
    """Strike with Ctrl-C after so many lines of ``_tableaux``, and tell whether the call got that far."""
    passed = count()

    def trace(frame, event, _):
        if "_tableaux" not in frame.f_code.co_filename:
            return None
        if event == "line" and next(passed) == lines:
            raise KeyboardInterrupt
        return trace

    usual = sys.gettrace()
    sys.settrace(trace)
    try:
        call()
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(usual)
    return False


@pytest.mark.parametrize("algorithm", ["cache", None, "paper"])
def test_ctrl_c_at_any_line_leaves_the_tableau_right(algorithm):
    assert decided(G841, algorithm="paper") and decided(NON_VAMOS, tableau=MatroidTableau())  # which loads the modules
    for lines in count(0, {"cache": 1, None: 5, "paper": 67}[algorithm]):
        cache.clear()
        T = MatroidTableau(G841)
        options = {} if algorithm == "cache" else {"algorithm": algorithm, "tableau": T}
        if not interrupted(lambda options=options: G841.is_gammoid(**options), lines):
            break
        assert T.is_valid() and pickle.loads(pickle.dumps(T)) == T and T.verdict() in (None, True)
        verdict, proof = G841.is_gammoid(certificate=True, **options)
        assert verdict and proof.verify(G841)
    assert lines > 100


def test_a_search_is_kept_after_a_timeout_and_dropped_after_ctrl_c(clock, use):
    use(without=["small_rank_program", "many_minors"])
    M = planting.matroid(planting.load("made")[20])

    def work(T):
        start = clock()
        assert M.is_gammoid(tableau=T)
        return clock() - start

    def half_done():
        with pytest.raises(Undecided) as caught:
            M.is_gammoid(timeout=whole // 2)
        return caught.value.tableau

    def strike(*_, **__):
        raise KeyboardInterrupt

    whole = work(MatroidTableau())
    assert work(half_done()) < 0.8 * whole
    T = half_done()
    with pytest.MonkeyPatch.context() as patch, suppress(KeyboardInterrupt):
        patch.setattr("sage_gammoid._base.clock.monotonic", lambda: strike() if clock() > soon else 0)
        soon = clock() + whole // 4
        M.is_gammoid(tableau=T)
    assert work(T) > 0.9 * whole
