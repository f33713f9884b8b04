"""Digraphs get small, and their gammoids stay the same."""

import json
import pickle
import random
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import planting
from sage_gammoid import Certificate, MatroidTableau, Representation, Undecided
from sage_gammoid._certificates.small_digraphs import pruning
from sage_gammoid._certificates.small_digraphs.equations import Thinner
from sage_gammoid._certificates.small_digraphs.shown import minimal_presentation
from sage_gammoid._matroids.bits import mask_of, members
from sage_gammoid._matroids.digraphs import digraph, extra_vertices, routing, table_of
from sage_gammoid._proofs import Dual, HeldDigraph, Minor, Part, Union, dump

from ..definitions import gammoid_bases
from ..support import G841, VAMOS, gammoids, graphic, matroids, newer_sage, represents, uniform


@st.composite
def digraphs(draw, size=6, most_extra=5):
    order = size + draw(st.integers(0, most_extra))
    vertex = st.integers(0, order - 1)
    arcs = [(u, v) for u in range(order) for v in draw(st.sets(vertex, max_size=4))]
    return digraph(arcs, draw(st.sets(vertex, min_size=1, max_size=4)))


def held_digraph(R):
    """The digraph in the JSON, in the user's labels."""
    data = json.loads(R.to_json())
    name = [*data["groundset"], *(f"v{i + 1}" for i in range(50))]
    return {(name[u], name[v]) for u, v in data["proof"]["arcs"]}, {name[t] for t in data["proof"]["targets"]}


def assert_nothing_to_drop(proof, size):
    bases = table_of(proof, size).bases()
    for arc in proof.arcs:
        assert table_of(digraph(set(proof.arcs) - {arc}, proof.targets), size).bases() != bases
    # Without one of its arcs the gammoid changes, so it does without the vertex.
    assert all(any(v in arc for arc in proof.arcs) for v in extra_vertices(proof, size))


@given(digraphs())
def test_a_minimal_presentation_keeps_the_gammoid_and_has_no_spare_arc(proof):
    minimal = minimal_presentation(proof, 6)
    assert gammoid_bases(minimal.arcs, minimal.targets, range(6)) == gammoid_bases(proof.arcs, proof.targets, range(6))
    assert len(minimal.arcs) <= len(proof.arcs) and all(t < 6 for t in minimal.targets)
    assert_nothing_to_drop(minimal, 6 + len(extra_vertices(minimal, 6)))


@pytest.mark.parametrize("seed", range(10))
def test_a_large_digraph_keeps_its_ranks(seed):
    rng = random.Random(seed)
    arcs = [(u, v) for u in range(70) for v in rng.sample(range(70), rng.choice([1, 1, 2, 2, 3, 6]))]
    proof = digraph(arcs, rng.sample(range(70), 14))
    minimal = minimal_presentation(proof, 40)
    for X in (rng.sample(range(40), rng.randint(1, 16)) for _ in range(100)):
        assert len(routing(proof, X)) == len(routing(minimal, X))


@given(digraphs(), st.data())
def test_thinning_agrees_with_the_definition(proof, data):
    proof = minimal_presentation(proof, 6)
    table, order = table_of(proof, 6), 6 + len(extra_vertices(proof, 6))
    owners = [u for u in range(order) if u not in proof.targets]
    equations = [mask_of([u, *(v for w, v in proof.arcs if w == u)]) for u in owners]

    def is_same(equations):
        arcs = [(u, v) for u, A in zip(owners, equations) for v in members(A) if v != u]
        return gammoid_bases(arcs, proof.targets, range(6)) == gammoid_bases(proof.arcs, proof.targets, range(6))

    # Drop one arc at a time, and keep the change if the gammoid stays the same.
    pairs = [(i, v) for i, u in enumerate(owners) for v in members(equations[i]) if v != u]
    for i, v in data.draw(st.lists(st.sampled_from(pairs), max_size=12)) if pairs else []:
        changed = [A & ~((j == i) << v) for j, A in enumerate(equations)]
        expected = changed if is_same(changed) else equations
        equations = Thinner(table).thin(equations, [(i, v)])
        assert equations == expected


@pytest.mark.parametrize(("r", "n"), [(0, 3), (1, 5), (3, 7), (4, 8), (6, 14), (1, 40), (2, 30), (28, 31), (30, 60)])
def test_uniform_matroids_have_few_arcs(r, n):
    for M in (matroids.Uniform(r, n), matroids.Uniform(n - r, n).dual(), matroids.Uniform(r + 1, n + 1).contract([n])):
        R = M.is_gammoid(certificate=True)[1]
        assert R.digraph().size() == r * (n - r) and len(R.digraph()) == n
        assert R.verify(M) and Certificate.from_json(R.to_json()).verify(M)


def test_uniform_matroids_have_few_arcs_however_they_are_built():
    def by_sets(r, n):
        return HeldDigraph([(e, n + i) for e in range(n) for i in range(r)], list(range(n, n + r)))

    everything = list(range(30))
    for proof in (
        by_sets(12, 30),
        Dual(by_sets(18, 30)),
        Minor([0, 1], [2, 3, 4], by_sets(14, 35)),
        Dual(Minor([0, 1], [2, 3, 4], by_sets(20, 35))),
        Union([Part(everything, by_sets(5, 30)), Part(everything, Dual(by_sets(23, 30)))]),
    ):
        D = Representation(everything, proof).digraph()
        assert (len(D), D.size()) == (30, 12 * 18)


def test_text_json_and_digraph_agree_whichever_comes_first():
    M, T = uniform(4, 8), MatroidTableau(uniform(4, 8))
    M.is_gammoid(tableau=T, algorithm="paper")
    for make in (lambda: M.is_gammoid(True)[1], lambda: M.is_strict_gammoid(True)[1], T.certificate):
        arcs, targets = held_digraph(make())
        R = make()
        assert "16 arcs" in repr(make()) and len(arcs) == 16
        assert (set(R.digraph().edge_iterator(labels=False)), R.targets()) == (arcs, targets)
        assert pickle.loads(pickle.dumps(make())).explain() == R.explain() and make() == R


def test_a_saved_digraph_is_shown_as_it_is():
    wasteful = digraph([(u, v) for u in (2, 3) for v in range(4) if u != v], [0, 1])
    R = Representation(range(4), dump(wasteful))
    assert R.digraph().size() == 6 and Certificate.from_json(R.to_json()).digraph().size() == 6
    assert R.verify(uniform(2, 4)) and Representation(range(4), wasteful).digraph().size() == 4


def test_a_long_ladder_is_simplified():
    M = graphic([edge for i in range(0, 1000, 2) for edge in ((i, i + 1), (i, i + 2), (i + 1, i + 3))])
    R = M.gammoid_representation()
    rng = random.Random(0)
    assert all(len(R.routing(X)) == M.rank(X) for X in (rng.sample(range(1500), 1100), rng.sample(range(1500), 700)))


@settings(max_examples=40)
@given(gammoids(), st.sampled_from([False, "vertices"]))
def test_nothing_can_be_dropped(M, minimize):
    R = M.gammoid_representation(minimize)
    assert represents(R, M) and R.verify(M)
    assert_nothing_to_drop(R._shown(), len(M))


def test_hard_cases_come_back_with_fewer_arcs_than_were_planted():
    cases = [case for case in planting.load("planted") if case["n"] in (12, 14)][::6]
    assert len(cases) >= 4
    arcs = 0
    for case in cases:
        planted = digraph(case["arcs"], case["targets"])
        table = table_of(planted, case["n"])
        pruned = pruning.prune(planted, table)
        assert table_of(pruned, case["n"]).bases() == table.bases()
        assert_nothing_to_drop(pruned, case["n"])
        arcs += len(pruned.arcs)
    assert arcs < 0.9 * sum(len(case["arcs"]) for case in cases)


def test_a_digraph_with_many_vertices_is_pruned_too(use):
    rng = random.Random(1)
    layers = [range(8), *(range(8 + 5 * k, 13 + 5 * k) for k in range(30))]
    arcs = [(u, v) for upper, lower in zip(layers, layers[1:]) for u in upper for v in rng.sample(lower, 3)]
    proof = digraph(arcs, layers[-1])
    table = table_of(proof, 8)
    for most in (34, 0):  # With no room for equations, rank tables alone judge each arc.
        use(limits={"pruning._MOST_EQUATIONS": most})
        pruned = pruning.prune(proof, table)
        assert table_of(pruned, 8).bases() == table.bases() and len(pruned.arcs) <= (15 if most else 30)
        assert_nothing_to_drop(pruned, 8)


@newer_sage
def test_a_gammoid_of_sage_with_needless_vertices():
    from sage.graphs.digraph import DiGraph
    from sage.matroids.gammoid import Gammoid

    D = DiGraph([*combinations(range(12), 2), (20, 21)])
    M = Gammoid(D, roots=[9, 10, 11], groundset=range(6))
    R = M.gammoid_representation()
    assert (len(R.digraph()), R.digraph().size()) == (6, 9) and R.verify(M)


def test_a_fault_in_pruning_is_never_shown(monkeypatch):
    monkeypatch.setattr("sage_gammoid._questions.represent.prune", lambda D, *_, **__: digraph(D.arcs[1:], D.targets))
    with pytest.raises(AssertionError, match="spoilt"):
        uniform(2, 4).gammoid_representation()


def test_the_values_of_minimize(capsys):
    assert {len(G841.dual().gammoid_representation(m).digraph()) for m in (True, "vertices")} == {10}
    assert G841.gammoid_representation(None) == G841.gammoid_representation(0)
    assert not capsys.readouterr().out
    G841.gammoid_representation(minimize=True, verbose=1)
    assert "3 extra vertices" in capsys.readouterr().out
    with pytest.raises(ValueError, match="'vertices' or 'arcs', not 'edges'"):
        G841.gammoid_representation("edges")
    with pytest.raises(ValueError, match="at most 20 elements"):
        matroids.Uniform(2, 21).gammoid_representation("vertices")
    with pytest.raises(ValueError, match="has no representation"):
        VAMOS.gammoid_representation("vertices")


def test_a_timeout_hands_back_the_best_digraph(monkeypatch):
    from sage_gammoid._base import clock as _clock
    from sage_gammoid._questions import represent as _represent

    def run_out(*_):
        with _clock.within(0):
            while True:
                _clock.tick()

    monkeypatch.setattr(_represent, "fewest_vertices", run_out)
    with pytest.raises(Undecided, match="fewest vertices are undecided") as caught:
        G841.gammoid_representation(True, timeout=100)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert copy.best == caught.value.best and copy.best.verify(G841) and G841.is_gammoid(tableau=copy.tableau)
    assert Undecided("open").best is None
