"""``classify`` on matroids of every size and class, and with names."""

import os
import pickle

import pytest

from benchmarks import families, planting
from sage_gammoid import MatroidTableau, Undecided, classify

from ..base.test_interrupts import HARDEST
from ..routes import by_closures
from ..support import (
    GF,
    K4,
    NOT_STRONGLY_ORDERABLE,
    ROOT,
    VAMOS,
    BasisMatroid,
    Matroid,
    graphic,
    matrix,
    matroids,
    named,
    newer_sage,
    run_python,
)
from ..tableaux.census.test_census import Counting

METHODS = {
    "gammoids": "is_gammoid",
    "strict": "is_strict_gammoid",
    "transversal": "is_transversal",
    "strongly_base_orderable": "is_strongly_base_orderable",
    "base_orderable": "is_base_orderable",
    "excluded_minors": "is_gammoid_excluded_minor",
}


@pytest.fixture
def pool():
    with Counting(1) as executor:
        yield executor


def agrees_with_the_methods(C, family):
    for column, method in METHODS.items():
        assert list(C.verdicts(column).items()) == [(name, getattr(M, method)()) for name, M in family.items()]
        assert sum(row[column] for row in C) == sum(C.verdicts(column).values())
    return not any(C.verdicts("undecided").values())


def by_ranks(M):
    return Matroid(groundset=M.groundset(), rank_function=M.rank)


def test_the_catalog_of_sage():
    family = {name: getattr(named, name)() for name in dir(named) if name[0].isupper()}
    C = classify(family, workers=1)
    assert max(map(len, family.values())) == 24 and agrees_with_the_methods(C, family)
    assert [line.split()[0] for line in repr(C).splitlines()] == ["name", *family]


def test_large_matroids_of_each_class():
    class Label:
        """No worker knows this class."""

    class Loops(BasisMatroid):
        def __init__(self):
            super().__init__(matroids.Uniform(2, 22))

    cycle = [(k, (k + 1) % 300) for k in range(300)]
    family = {
        "graphic": graphic(cycle),
        "wheel": matroids.Wheel(15),
        ("dual", 1): matroids.Whirl(12).dual(),
        "ranks": by_ranks(matroids.Wheel(11)),
        7: K4,
        "closures": by_closures(matroids.Uniform(3, 22)),
        "minor": matroids.Uniform(12, 26).minor([0], [1]),
        "labels": Matroid(groundset=[Label() for _ in range(21)], reduced_matrix=matrix(GF(2), [[1] * 20])),
        "subclass": Loops(),
        "excluded minor": families.m_beta(6),
    }
    C = classify(family, workers=1)
    assert agrees_with_the_methods(C, family)
    assert list(C[22, 11].members("matroids")) == [family["ranks"]] and list(C[30, 15].members("gammoids")) == []
    assert list(C[30, 15].members("matroids")) == [family["wheel"]]


@newer_sage
def test_a_digraph_is_taken_at_its_word_and_sums_need_no_pickle(pool):
    G = matroids.Uniform(2, 21).gammoid_representation().gammoid()
    C = classify({"digraph": G, "sum": G.direct_sum(VAMOS)}, executor=pool)
    assert C.verdicts() == {"digraph": True, "sum": False} and len(pool.futures) == 1


def test_a_pool_of_threads_leaves_matrices_to_the_main_thread():
    """In another thread, PARI would crash the process as soon as it is asked for a new field."""
    code = """
from tests.questions.test_classify import *
A = matrix(GF(1009), [[x**k for x in range(24)] for k in range(3)])
with Counting(1) as pool:
    print(classify({"matrix": Matroid(A), "closures": matroids.Uniform(3, 24)}, executor=pool).verdicts())
print([future.result() is None for future in pool.futures])
"""
    assert run_python(code, cwd=ROOT).stdout == "{'matrix': True, 'closures': True}\n[True, False]\n"


def test_a_progress_file_keeps_every_size_and_serves_other_names(pool, tmp_path):
    family = {"K4": K4, "Vamos": VAMOS, "wheel": matroids.Wheel(12), "whirl": matroids.Whirl(7)}
    first = classify(family, executor=pool, progress=tmp_path / "progress")
    before = len(pool.futures)
    assert classify(family, executor=pool, progress=tmp_path / "progress") == first
    again = classify(dict(zip("abcd", family.values())), executor=pool, progress=tmp_path / "progress")
    assert again.verdicts() == {"a": False, "b": False, "c": False, "d": True} and len(pool.futures) == before > 0
    assert [M.groundset() for M in again[8, 4].members("excluded_minors")] == [VAMOS.groundset()]
    other = classify({**family, "wheel": matroids.Whirl(12)}, executor=pool, progress=tmp_path / "progress")
    assert other.verdicts()["wheel"] is True


def test_a_progress_file_serves_a_new_process_whatever_the_labels(tmp_path):
    code = """
from tests.questions.test_classify import *
from tests.routes import DualMatroid
from tests.support import relabel
import sys
W = relabel(matroids.Uniform(3, 22), {e: f"e{e}" for e in range(22)})
family = [VAMOS, by_closures(W), DualMatroid(by_closures(W)), matroids.Wheel(12)]
family += [W.gammoid_representation().gammoid()] if hasattr(matroids, "AllMatroids") else []
with Counting(1) as pool:
    classify(family, executor=pool, progress=sys.argv[1])
print(len(pool.futures))
"""
    runs = [run_python(code, tmp_path / "file", cwd=ROOT, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12"]
    assert [(run.stdout.strip() == "0", run.stderr) for run in runs] == [(False, ""), (True, "")]


def test_a_store_keeps_the_proofs_up_to_20_elements(pool, tmp_path):
    family = {"K4": K4, "whirl": matroids.Whirl(7), "wheel": matroids.Wheel(12)}
    for batches in 2, 3:
        C = classify(family, executor=pool, store=tmp_path / "store.db")
        assert agrees_with_the_methods(C, family) and len(pool.futures) == batches
    T = MatroidTableau.load(tmp_path / "store.db")
    assert T.is_valid() and max(map(len, T.gammoids())) == 14


def test_a_timeout_is_never_a_no_and_the_next_run_tries_again(pool, tmp_path):
    family = {"hard": planting.matroid(HARDEST), "ranks": by_ranks(matroids.Uniform(2, 21)), "small": VAMOS}
    C = classify(family, executor=pool, timeout=0, progress=tmp_path / "progress")
    assert all(C.verdicts(column) == dict.fromkeys(family) for column in METHODS)
    assert all(C.verdicts("undecided").values()) and repr(C).count("?") == 18
    del family["hard"]
    assert classify(family, executor=pool, progress=tmp_path / "progress").verdicts() == {"ranks": True, "small": False}


def test_a_column_may_stay_unknown_beside_a_verdict(pool, tmp_path, use):
    def too_slow(M, timeout):
        raise Undecided("the time ran out")

    use(limits={"classify.is_transversal": too_slow})
    for batches in 1, 2:
        C = classify({"W": matroids.Whirl(11)}, executor=pool, progress=tmp_path / "progress")
        assert [C.verdicts(column)["W"] for column in METHODS] == [True, True, None, True, True, False]
        assert [C[11][column] for column in ("gammoids", "transversal", "undecided")] == [1, None, 0]
        assert len(pool.futures) == batches
    with pytest.raises(ValueError, match="transversal is unknown"):
        C[11].members("transversal")


def test_up_to_20_elements_every_column_has_its_value(pool, use):
    def padded(M):
        return BasisMatroid(groundset=[*M.groundset(), *range(100, 105)], bases=list(M.bases()))

    use(limits={"SECONDS_FOR_A_COLUMN": 0})
    family = {"wheel": matroids.Wheel(7), "uniform": matroids.Uniform(3, 20)}
    family |= {"Vamos": padded(VAMOS), "not strongly": padded(NOT_STRONGLY_ORDERABLE)}
    assert agrees_with_the_methods(classify(family, executor=pool), family)


def test_a_graph_that_is_too_large_for_the_other_methods_gets_its_verdict(pool):
    cycle = [(k, (k + 1) % 2100) for k in range(2100)]
    family = {"cycle": graphic(cycle), "with two chords": graphic([*cycle, (0, 2), (1, 3)])}
    assert classify(family, executor=pool, timeout=30).verdicts() == {"cycle": True, "with two chords": False}


def test_names_are_saved_and_stay_text(pool):
    C = classify({"<b>&": K4, "wheel": matroids.Wheel(12)}, executor=pool)
    again = pickle.loads(pickle.dumps(C))
    assert again == C and again.verdicts() == {"<b>&": False, "wheel": False}
    assert list(again[24, 12].members("matroids")) == [matroids.Wheel(12)]
    assert "&lt;b&gt;&amp;" in C._repr_html_()
    assert classify({}, executor=pool).verdicts() == {}


def test_bad_input_is_named(pool):
    with pytest.raises(TypeError, match="item 'Fano' of the matroids"):
        classify({"K4": K4, "Fano": named.Fano}, executor=pool)
    with pytest.raises(ValueError, match="item 'bad' of the matroids: not a matroid"):
        classify({"bad": BasisMatroid(groundset=range(14), bases=[(0, 1), (2, 3)])}, executor=pool)
    with pytest.raises(ValueError, match="no names"):
        classify([K4], executor=pool).verdicts()
    with pytest.raises(ValueError, match="must be one of"):
        classify({"K4": K4}, executor=pool).verdicts("binary")
