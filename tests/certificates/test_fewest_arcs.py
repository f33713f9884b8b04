"""Standard representations with the fewest arcs. ``python -m benchmarks arcs`` runs all on up to 7 elements."""

from itertools import combinations

import pytest

from sage_gammoid import Certificate, Undecided

from ..definitions import gammoid_bases
from ..support import bases_of, database, relabel, represents, run_python, uniform, up_to


def least(M, **options):
    """Return the fewest arcs, once the representation has proved to be a standard one."""
    R = M.gammoid_representation(minimize="arcs", **options)
    assert_standard(R, M)
    assert Certificate.from_json(R.to_json()).digraph() == R.digraph()
    return R.digraph().size()


def assert_standard(R, M):
    D, T = R.digraph(), R.targets()
    assert represents(R, M) and R.verify(M) and T in bases_of(M)
    assert all((D.out_degree(e) if e in T else D.in_degree(e)) == 0 for e in M.groundset())


def has_standard_representation(M, arcs):
    """Try all digraphs with this many arcs and one extra vertex. That is enough for up to 6 arcs on 5 elements."""
    E, bases = list(M.groundset()), bases_of(M)
    for T in bases:
        possible = [(u, v) for u in [*set(E) - T, "v"] for v in [*T, "v"] if u != v]
        if any(gammoid_bases(chosen, T, E) == bases for chosen in combinations(possible, arcs)):
            return True
    return False


def test_against_all_digraphs():
    for M in up_to(5):
        arcs = least(M)
        assert arcs <= 6 and (arcs == 0 or not has_standard_representation(M, arcs - 1))


def test_a_matroid_its_dual_and_a_relabelling_need_the_same_number():
    for M in database(6, 3)[::3] + database(7, 3)[::8]:
        if M.is_gammoid():
            assert least(M) == least(M.dual()) == least(relabel(M, dict(zip(M.groundset(), "gfedcba"))))


def test_the_numbers_of_the_components_add_up():
    for M in [M for M in database(8, 4) if not M.is_connected() and M.is_gammoid()][::4]:
        assert least(M) == sum(least(M.delete(M.groundset() - part)) for part in M.components())


def test_uniform_matroids():
    assert [least(uniform(r, n)) for r, n in ((3, 6), (3, 7), (3, 8), (4, 8))] == [9, 12, 15, 15]


def test_routings_that_are_added_late(use):
    sample = [M for M in database(7, 3)[3::16] if M.is_gammoid()]
    expected = [least(M) for M in sample]
    use(limits={"_BASES_AT_ONCE": 2})
    assert [least(M) for M in sample] == expected


def test_a_timeout_hands_back_a_standard_representation(capsys):
    M = uniform(5, 10)
    M.gammoid_representation()
    with pytest.raises(Undecided, match="fewest arcs are undecided") as caught:
        M.gammoid_representation("arcs", timeout=1.5, verbose=1)
    assert_standard(caught.value.best, M)
    assert f"standard representation with {caught.value.best.digraph().size()} arcs" in capsys.readouterr().out


def test_ctrl_c_reaches_the_user():
    code = """
import os, signal, threading, sage_gammoid
from sage.matroids.matroids_catalog import Uniform
Uniform(2, 4).gammoid_representation("arcs")
threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    Uniform(5, 10).gammoid_representation("arcs")
except KeyboardInterrupt:
    print(Uniform(3, 6).gammoid_representation("arcs").digraph().size())
"""
    assert run_python(code, timeout=200).stdout.strip() == "9"
