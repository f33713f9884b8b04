"""``verify`` refuses small forgeries at once, tells a limit from a false proof, and can be stopped."""

import json
import signal
from contextlib import nullcontext
from itertools import combinations
from random import Random

import pytest

from sage_gammoid import AlphaViolation, Certificate, Presentation, Representation, Undecided
from sage_gammoid._base.sage import BasisMatroid, DiGraph
from sage_gammoid._proofs import (
    Cofree,
    Construction,
    Digraph,
    Dual,
    Free,
    Minor,
    NegativeSet,
    Part,
    Summand,
    TransversalSets,
    Union,
    limits,
)
from sage_gammoid._proofs.rules import digraphs
from sage_gammoid._proofs.views import routed
from sage_gammoid._proofs.views.reading import view_of
from sage_gammoid._proofs.views.routed import Routed

from ..support import G841, GF, K4, Matroid, matrix, matroids, newer_sage, uniform
from .forms import QQ, PolynomialRing, gammoid_of, held_digraph, random_digraph
from .test_classes import _alpha

pytestmark = pytest.mark.usefixtures("proof_alone")


def certificate(kind, size, proof):
    head = {"format": "sage_gammoid certificate", "version": 1, "kind": kind, "names": []}
    return Certificate.from_json(json.dumps({**head, "groundset": list(range(size)), "proof": proof}))


def obstruction(size, reason):
    return certificate(
        "obstruction", size, {"contract": [], "elements": [*range(size)], "dual": False, "reason": reason}
    )


def by_sets(size, sets):
    arcs = [(e, size + i) for i, members in enumerate(sets) for e in members]
    return Representation(range(size), Digraph(arcs, list(range(size, size + len(sets)))))


def generic(size, sets, prime=2**61 - 1):
    random = Random(0)
    return matrix(GF(prime), [[random.randrange(1, prime) * (e in members) for e in range(size)] for members in sets])


def test_a_parallel_element_is_not_free_on_a_line(capsys):
    free = {"kind": "free", "element": 2, "span": [0, 1], "cases": [["end"]]}
    steps = [free, *({"kind": "cofree", "element": e, "span": []} for e in (0, 1))]
    R = certificate("representation", 3, {"kind": "construction", "steps": steps})
    assert R.verify(uniform(2, 3), verbose=True)
    assert not R.verify(BasisMatroid(groundset=range(3), bases=[(0, 1), (1, 2)]), verbose=True)
    accepted, refused = capsys.readouterr().out.splitlines()
    assert accepted == "The certificate verifies." and "step 1" in refused and "freely" in refused


@pytest.mark.parametrize(("rank", "size"), [(2, 32), (3, 60), (8, 20)])
def test_a_row_with_too_many_terms_to_list_is_refused(rank, size, clock):
    single, tree = [[i] for i in range(size)], {"rows": [{"types": list(range(size)), "multiplier": 1}]}
    reason = {"kind": "rank program", "flats": single, "ranks": [1] * size, "types": single, "tree": tree}
    with pytest.raises(Undecided) if size > 20 else nullcontext():
        assert not obstruction(size, reason).verify(matroids.Uniform(rank, size), timeout=1000)


def test_large_bases_that_have_an_ordering_are_refused(clock):
    for strong in (False, True):
        claim = certificate("exchange failure", 60, {"bases": [[*range(30)], [*range(30, 60)]], "strong": strong})
        assert not claim.verify(matroids.Uniform(30, 60), timeout=2000)


def test_two_large_bases_without_an_argument_are_left_open(clock):
    M = Matroid(generic(120, [range(120)] * 60))
    for strong in (False, True):
        claim = certificate("exchange failure", 120, {"bases": [[*range(60)], [*range(60, 120)]], "strong": strong})
        with pytest.raises(Undecided, match="limit"):
            claim.verify(M, timeout=30_000)


def test_a_walk_stops_once_its_closures_are_too_many_to_be_joined(monkeypatch, clock):
    monkeypatch.setattr(limits, "MOST_CLOSURES_TO_JOIN", 100)
    random = Random(0)
    M = Matroid(matrix(GF(3), [[random.randrange(3) for _ in range(30)] for _ in range(6)]))
    with pytest.raises(Undecided, match="100 circuit closures"):
        AlphaViolation(range(30), NegativeSet(list(range(30)), -1, False)).verify(M, timeout=1000)


def test_no_walk_starts_on_a_matrix_whose_minors_would_fill_the_memory():
    with pytest.raises(Undecided, match="500,000,000 flats"):
        AlphaViolation(range(800), NegativeSet(list(range(800)), -1, False)).verify(matroids.Whirl(400))


def test_a_digraph_verifies_against_an_equal_matroid_that_is_held_otherwise():
    assert matroids.Uniform(9, 30).gammoid_representation().verify(matroids.Uniform(21, 30).dual())
    legs = [(2 * i, 2 * i + 1) for i in range(30)]
    spike = Matroid(
        groundset=range(60), circuit_closures={3: [A + B for A, B in combinations(legs, 2)], 31: [range(60)]}
    )
    arcs = [(60, 0), (60, 1), *((a, v) for a, b in legs[1:] for v in (b, 60))]
    assert Representation(range(60), Digraph(arcs, [0, *range(1, 60, 2)])).verify(spike)


@pytest.mark.parametrize(("rank", "size"), [(3, 70), (4, 40), (9, 21)])
@pytest.mark.parametrize("prime", [2**61 - 1, 2**89 - 1])
def test_one_hidden_circuit_in_a_matrix_is_found(rank, size, prime):
    random, A = Random(0), generic(size, [range(size)] * rank, prime)
    R = by_sets(size, [range(size)] * rank)
    assert R.verify(Matroid(A)) and Representation(range(size), Dual(R._proof)).verify(Matroid(A).dual())
    for _ in range(4):
        e, *others = random.sample(range(size), rank)
        B = A.with_rescaled_col(e, 0)
        for f in others:
            B.add_multiple_of_column(e, f, random.randrange(1, prime))
        assert not R.verify(Matroid(B))


def test_a_rational_dependency_that_holds_only_modulo_the_first_prime_does_no_harm():
    points = [*range(11), 2**61 - 1]
    assert by_sets(12, [range(12)] * 4).verify(Matroid(matrix(QQ, [[x**i for x in points] for i in range(4)])))


def test_past_a_limit_a_true_proof_is_undecided_and_a_plainly_false_one_is_false():
    sets = [range(40)] * 15
    with pytest.raises(Undecided, match="limit of 500,000,000 flats of a matrix"):
        by_sets(40, sets).verify(Matroid(generic(40, sets)))
    with pytest.raises(Undecided, match="flats of a rank function"):
        by_sets(40, sets).verify(Matroid(groundset=range(40), rank_function=lambda X: min(len(X), 15)))
    assert not by_sets(40, [range(10), *sets[1:]]).verify(Matroid(generic(40, sets)))
    assert not by_sets(40, sets).verify(Matroid(generic(40, [range(10), *sets[1:]])))


def test_a_failed_check_is_not_repeated_for_each_minor_around_it(monkeypatch):
    proof, calls = Digraph([], [0]), []
    for _ in range(100):
        proof = Minor([], [], proof)
    monkeypatch.setattr(Routed, "rank", lambda self, X: calls.append(self) or 1)
    assert not Representation(range(4), proof).verify(uniform(2, 4)) and len(calls) == 1


@pytest.mark.parametrize("assembled", [False, True])
def test_nesting_has_a_limit_that_comes_before_pythons(assembled):
    def nested(depth):
        proof = Digraph([(0, 1)], [1])
        for _ in range(depth):
            proof = Construction([Summand([0], proof, 0, []), Free(0, [1]), Cofree(1, [])])
        return Representation(range(2), Union([Part([0, 1], proof)]) if assembled else proof)

    assert nested(148).verify(uniform(1, 2))
    with pytest.raises(Undecided, match="nested more deeply"):
        nested(151).verify(uniform(1, 2))


@newer_sage
def test_a_gammoid_that_holds_the_same_digraph_verifies_at_any_size():
    random = Random(0)
    arcs = [(u, v) for u in range(300) for v in random.sample(range(300), 3) if u != v]
    digraph = Digraph(arcs, random.sample(range(300), 80))
    for R in (Representation(range(200), digraph), Representation(range(200), Dual(digraph))):
        assert R.verify(R.gammoid())


def test_alpha_is_checked_past_20_elements():
    """Three parallel classes on a line have a dual with α = −1. Here each class has 15 elements."""
    classes = [range(k, k + 15) for k in (0, 15, 30)]
    forms = [
        Matroid(groundset=range(45), circuit_closures={1: classes, 2: [range(45)]}),
        Matroid(matrix(QQ, [[x**i for x in range(3) for _ in range(15)] for i in range(2)])),
        BasisMatroid(groundset=range(45), bases=[B for B in combinations(range(45), 2) if B[0] // 15 != B[1] // 15]),
    ]
    for M in forms:
        assert AlphaViolation(range(45), NegativeSet(list(range(45)), -1, True)).verify(M)
        assert not AlphaViolation(range(45), NegativeSet(list(range(45)), -2, True)).verify(M)


def test_alpha_is_checked_through_the_dual_if_that_has_far_fewer_flats():
    """Three parallel classes on a line again, now with 30 free points."""
    classes = [{0, 1}, {2, 3}, {4, 5}]
    M = Matroid(groundset=range(36), rank_function=lambda X: min(2, len(X) - sum(pair <= X for pair in classes)))
    assert AlphaViolation(range(36), NegativeSet(list(range(36)), -1, True)).verify(M)
    assert not AlphaViolation(range(36), NegativeSet(list(range(36)), -2, True)).verify(M)


def tangle(size, rank, order, degree):
    """Return a random digraph with many extra vertices, whose gammoid is likely to be uniform."""
    random = Random(1)
    arcs = [(u, v) for u in range(order - rank) for v in random.sample(range(size, order), degree)]
    return Digraph(arcs, [*range(order - rank, order)])


def test_many_extra_vertices_are_eliminated_or_meet_a_limit(monkeypatch):
    monkeypatch.setattr(digraphs, "_FEW_CONNECTED_FLATS", 0)
    monkeypatch.setattr(routed, "MOST_EXTRA_VERTICES", 200)
    R = Representation._exactly(range(12), tangle(12, 4, 400, 4))
    assert R.verify(matroids.Uniform(4, 12))
    monkeypatch.setattr(routed, "MOST_EXTRA_VERTICES", 10)
    with pytest.raises(Undecided, match="extra vertices"):
        R.verify(matroids.Uniform(4, 12))


def test_the_limit_counts_the_flats_of_each_component():
    sets = [range(k, k + 16) for k in range(0, 80, 16) for _ in range(6)]
    M = Matroid(generic(80, sets))
    assert by_sets(80, sets).verify(M) and not by_sets(80, [range(17), *sets[1:]]).verify(M)
    assert not AlphaViolation(range(80), NegativeSet(list(range(80)), -1, False)).verify(M)


@newer_sage
def test_a_union_of_circuit_closures_is_read_from_its_parts():
    halves = Matroid(groundset=range(60), circuit_closures={5: [range(30), range(30, 60)], 10: [range(60)]})
    sets = [range(30)] * 5 + [range(30, 60)] * 5 + [range(20, 50)] * 8
    M = halves.union(Matroid(groundset=range(20, 50), circuit_closures={8: [range(20, 50)]}))
    assert by_sets(60, sets).verify(M) and not by_sets(60, [*sets[:-1], range(20, 51)]).verify(M)


def test_many_equal_sets_take_few_steps(clock):
    sets = TransversalSets([list(range(400))] * 200)
    assert Presentation(range(400), sets).verify(matroids.Uniform(200, 400), timeout=50)


def test_alpha_is_checked_on_20_elements_with_thousands_of_flats():
    random = Random(0)
    M = Matroid(matrix(GF(3), [[random.randrange(3) for _ in range(20)] for _ in range(7)]))
    value = int(M.alpha_invariant(range(20)))
    assert _alpha(view_of(M, range(20)).held(), 2**20 - 1) == value


def test_the_timeout_and_ctrl_c_stop_a_walk():
    R, M = by_sets(30, [range(30)] * 14), Matroid(generic(30, [range(30)] * 14))
    with pytest.raises(Undecided, match="time ran out"):
        R.verify(M, timeout=0.05)
    with pytest.raises(TypeError, match="timeout"):
        R.verify(M, timeout="1")
    usual = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.1)
            R.verify(M)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, usual)


@pytest.mark.parametrize("error", [TypeError, ValueError, KeyError, RecursionError])
@pytest.mark.parametrize("M", [G841, K4])
def test_an_error_of_the_matroid_comes_through(M, error):
    def rank(X):
        raise error("mine")

    with pytest.raises(error, match="mine"):
        M.is_gammoid(certificate=True)[1].verify(Matroid(groundset=M.groundset(), rank_function=rank))


@newer_sage
def test_a_subclass_is_known_by_its_own_ranks():
    digraph = random_digraph(Random(3), 6)
    M = gammoid_of(digraph, 6)
    holders = [held_digraph(digraph, 6), M, matroids.Uniform(3, 6), Matroid(generic(6, [range(6)] * 3)), M.dual()]
    for holder in holders:
        changed = type("Changed", (type(holder),), {"_rank": lambda self, X: min(len(X), 1)})
        if isinstance(getattr(holder, "_G", None), DiGraph):
            other = held_digraph(digraph, 6, changed)
        else:
            other = changed(holder.representation()) if hasattr(holder, "representation") else changed(holder)
        assert not holder.gammoid_representation().verify(other)
        assert uniform(1, 6).gammoid_representation().verify(other)


def test_matrices_that_sage_cannot_pivot():
    from sage.matroids.linear_matroid import RegularMatroid
    from sage.rings.finite_rings.integer_mod_ring import Zmod

    R = uniform(2, 4).gammoid_representation()
    with pytest.raises(ValueError, match="unimodular"):
        R.verify(RegularMatroid(matrix([[1, 0, 1, 1], [0, 1, 1, -1]])))
    with pytest.raises(ValueError, match="integers modulo 4"):
        R.verify(Matroid(matrix(Zmod(4), [[1, 0, 1, 1], [0, 1, 1, 2]])))
    x, y = PolynomialRing(QQ, "x,y").gens()
    M = Matroid(matrix([[1, 0, 0, 1, 0, x], [0, 1, 0, 1, 1, 0], [0, 0, 1, 0, 1, y]]))
    whirl = BasisMatroid(groundset=range(6), nonbases=[(0, 1, 3), (1, 2, 4), (0, 2, 5)])
    assert whirl.gammoid_representation().verify(M) and not uniform(3, 6).gammoid_representation().verify(M)
