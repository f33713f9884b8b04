"""The digraph that a certificate shows or saves has the gammoid of the proof that ``verify`` checks."""

import json
import pickle
from random import Random

import pytest
from msgspec.structs import replace

from benchmarks import large
from sage_gammoid import Certificate, Representation
from sage_gammoid._certificates.small_digraphs.shown import Simplifier, show
from sage_gammoid._matroids.digraphs import assemble, digraph
from sage_gammoid._proofs import (
    Bypass,
    Cofree,
    Construction,
    Drawing,
    Drop,
    Dual,
    Free,
    Minor,
    Part,
    Redraw,
    Summand,
    Union,
    dump,
)
from sage_gammoid._proofs.rules import drawings
from sage_gammoid._proofs.views.routed import Routed, equations_of
from sage_gammoid._proofs.views.view import Invalid, holds

from ..definitions import gammoid_bases
from ..support import K4, matroids, newer_sage
from .judging import assert_share, some


def sparse_digraph(random, size, extra=4):
    vertices = range(size + random.randint(0, extra))
    arcs = [(u, v) for u in vertices for v in some(random, vertices, random.random() < 0.9, 3)]
    return digraph(arcs, some(random, vertices, 1, 3))


def nested_proof(random, size, depth=0):
    kind = random.choice([None, Dual, Minor, Union, Construction]) if depth < 2 else None
    if kind is Dual:
        return Dual(nested_proof(random, size, depth + 1))
    if kind is Minor:
        return Minor([0], [1], nested_proof(random, size + 2, depth + 1))
    if kind is Union:
        sides = [some(random, range(size), 2) for _ in range(2)]
        return Union([Part(side, nested_proof(random, len(side), depth + 1)) for side in sides])
    if kind is Construction and size > 2:
        step = random.choice([Free, Cofree])(size - 1, some(random, range(size - 1), 0, 3))
        return Construction([step, Summand(list(range(size - 1)), nested_proof(random, size - 1, depth + 1))])
    return sparse_digraph(random, size)


def bases(proof, size):
    return gammoid_bases(proof.arcs, proof.targets, range(size))


def test_the_moves_of_a_true_simplification_are_accepted():
    random, kinds = Random(0), set()
    for _ in range(250):
        proof = nested_proof(random, 5)
        expected = bases(assemble(proof, 5), 5)
        targets = sorted(random.choice(list(expected))) if random.random() < 0.5 else None
        shown = show(Drawing(proof, targets, acyclic=random.random() < 0.5), 5)
        assert bases(shown.digraph, 5) == expected and targets in (None, shown.digraph.targets)
        if shown.moves is not None:
            drawings.check_moves(proof, 5, shown.moves, shown.digraph)
            kinds.update(type(move) for move in shown.moves)
    assert kinds == {Redraw, Drop, Bypass}


def random_move(random, closed):
    vertices = sorted(set(range(4)).union(*closed.values()))
    u, v = random.choice(vertices), vertices[-random.randint(1, 2)]
    shared_out = {random.choice(A): A for A in closed.values() if random.random() < 0.95}
    return random.choice(
        [
            Redraw(shared_out),
            Drop(set(some(random, vertices, 0, 2)), set(some(random, vertices[-3:], 0, 1))),
            Bypass([v], {}),
            Bypass([v], {v: u}),
            Redraw(closed | {w: [w, *some(random, vertices, 1, 3)] for w in some(random, closed, 1, 2)}),
            Redraw(closed | {w: sorted({w, *closed[w]} ^ {u}) for w in some(random, closed, 1, 2)}),
        ]
    )


def test_an_accepted_move_keeps_the_gammoid():
    random, outcomes = Random(0), {Redraw: [], Drop: [], Bypass: []}
    for _ in range(4000):
        proof = sparse_digraph(random, 4, extra=3)
        equations = equations_of(proof, 4)
        closed = {A[0]: A for A in equations}
        move = random_move(random, closed)
        try:
            after = drawings._follow(equations, 4, [Redraw(closed), move])
        except Invalid:
            outcomes[type(move)].append(False)
            continue
        outcomes[type(move)].append(True)
        targets = set(range(4)).union(*after) - {A[0] for A in after}
        assert bases(digraph([(A[0], v) for A in after for v in A[1:]], targets), 4) == bases(proof, 4), (proof, move)
    for accepted in outcomes.values():
        assert_share(accepted, least=0.04)


def test_the_moves_must_end_at_the_digraph():
    random = Random(1)
    for _ in range(40):
        proof = nested_proof(random, 25)
        shown = show(Drawing(proof), 25)
        assert holds(drawings.check_moves, proof, 25, shown.moves, shown.digraph)
        for arc in some(random, shown.digraph.arcs, 1, 1):
            other = replace(shown.digraph, arcs=[a for a in shown.digraph.arcs if a != arc])
            assert not holds(drawings.check_moves, proof, 25, shown.moves, other)
        first, second = (Routed(25, equations_of(each, 25)) for each in (proof, shown.digraph))
        assert all(first.rank(X) == second.rank(X) for X in (random.getrandbits(25) for _ in range(10)))


MATROIDS = {
    "small": lambda: matroids.Whirl(4),
    "middling": lambda: large.graphic(18),
    "graph": lambda: large.graphic(300),
    "matrix": lambda: large.two_sums(8),
    "uniform": lambda: matroids.Uniform(15, 40),
    "gammoid": pytest.param(lambda: large.gammoid(200).dual(), marks=newer_sage),
    "transversal": pytest.param(lambda: large.transversal(200), marks=newer_sage),
}


@pytest.mark.parametrize("make", MATROIDS.values(), ids=MATROIDS)
def test_a_fault_in_simplifying_is_never_shown(make, monkeypatch):
    M, right = make(), Simplifier.digraph
    monkeypatch.setattr(Simplifier, "digraph", lambda self: replace(D := right(self), arcs=D.arcs[1:]))
    R = M.is_gammoid(certificate=True)[1]
    assert R.verify(M)
    for use in (R.digraph, R.targets, R.explain, R.__repr__, *[R.to_json] * (len(M) <= 20)):
        with pytest.raises(AssertionError, match="spoilt"):
            use()


@pytest.mark.parametrize("make", MATROIDS.values(), ids=MATROIDS)
def test_a_copy_shows_the_same_digraph(make):
    M = make()
    R = M.is_gammoid(certificate=True)[1]
    for copy in (Certificate.from_json(R.to_json()), pickle.loads(pickle.dumps(R))):
        assert copy.verify(M) and (copy.digraph(), copy.targets()) == (R.digraph(), R.targets())
    assert R.verify(M)


@newer_sage
def test_a_large_certificate_verifies_against_its_own_gammoid():
    for M in (large.gammoid(300), large.transversal(300).dual(), large.two_sums(30)):
        R = M.is_gammoid(certificate=True)[1]
        assert R.verify(R.gammoid()) and Certificate.from_json(R.to_json()).verify(R.gammoid())


@newer_sage
def test_a_damaged_construction_is_false_for_a_digraph_too():
    M = large.two_sums(8)
    R = M.is_gammoid(certificate=True)[1]
    data = {**json.loads(R.to_json()), "matroid": None}
    del data["proof"]["steps"][-1]
    damaged = Certificate.from_json(json.dumps(data))
    assert damaged.verify(M) is False and damaged.verify(R.gammoid()) is False


@newer_sage
def test_one_flat_digraph_is_saved_on_up_to_20_elements():
    G, T = large.gammoid(20), large.transversal(22)
    forms = [G, G.dual(), T.minor([0], [1]), large.graphic(20), large.two_sums(3), G.union(large.transversal(15))]
    for M in [*forms, matroids.Whirl(4).direct_sum(matroids.Whirl(5))]:
        text = M.is_gammoid(certificate=True)[1].to_json()
        data = json.loads(text)
        assert (data["proof"]["kind"], data["names"]) == ("digraph", []) and Certificate.from_json(text).verify(M)


def test_the_minors_of_an_excluded_minor_are_saved_as_digraphs():
    for M in (K4, matroids.Wheel(3), matroids.CompleteGraphic(4)):
        proof = json.loads(M.is_gammoid_excluded_minor(certificate=True)[1].to_json())["proof"]
        assert {part["proof"]["kind"] for part in proof["deletions"] + proof["contractions"]} == {"digraph"}


def test_a_drawing_whose_targets_are_no_basis_is_false():
    proof = digraph([(2, 0)], [0, 1])
    M = Representation(range(3), proof).linear_matroid()
    assert Representation(range(3), dump(Drawing(proof, [1, 2]))).verify(M)
    for targets in ([0, 2], [0], [1, 1], [0, 1, 2], [0, 3], [0, -2]):
        assert not Representation(range(3), dump(Drawing(proof, targets))).verify(M)
