"""The search that learns clauses, against the linear programs, and its real proofs against both checkers."""

import json
import os
import signal
from functools import partial
from itertools import combinations
from pathlib import Path
from random import Random
from threading import Timer

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import planting, sparse_paving, symmetric_paving
from sage_gammoid import Certificate, MatroidTableau, Obstruction, Undecided
from sage_gammoid._base.clock import PastLimit
from sage_gammoid._certificates.obstruction import certify
from sage_gammoid._matroids.bits import mask_of
from sage_gammoid._matroids.closures import Closures
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._matroids.kinds import closures_of
from sage_gammoid._proofs import Learnt, NonGammoidMinor, Refutation, check
from sage_gammoid._theorems.rank_program.learning import learner
from sage_gammoid._theorems.rank_program.portfolio import learning

from ...routes import proof_by, verdict_by
from ...support import VAMOS, database, decided

by_learning = partial(verdict_by, learning)
paving = sparse_paving.matroid


def stored(line, name="paving"):
    return paving(planting.load(name)[line - 1])


def learnt(matroid, seed=0):
    search = learner.Learner(matroid, seed)
    while search.answer is None:
        search.step()
    return search.answer


@pytest.mark.parametrize("held", [lambda table: table, closures_of], ids=["table", "closures"])
def test_it_agrees_with_the_linear_programs_on_the_database(held):
    verdicts = [(by_learning(M, held), M.is_gammoid()) for M in [*database(7, 3), *database(8, 4)[::3]]]
    assert all(ours in (None, theirs) for ours, theirs in verdicts)
    assert min(sum(ours is verdict for ours, _ in verdicts) for verdict in (True, False)) > 100


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.integers(4, 9))
def test_it_agrees_on_sparse_paving_matroids_and_their_duals(seed, count):
    M = paving(sparse_paving.paving(10, 5, count, Random(seed)))
    assert by_learning(M) == by_learning(M.dual()) == M.is_gammoid()


def test_a_row_that_was_not_sampled_is_not_overlooked(monkeypatch):
    monkeypatch.setattr(learner, "_SAMPLED_FAMILIES", 0)
    assert all(by_learning(M, closures_of) in (None, M.is_gammoid()) for M in database(8, 4)[::11])
    assert by_learning(VAMOS, closures_of) is False


def test_a_solution_for_some_of_the_flats_is_no_answer(monkeypatch):
    monkeypatch.setattr(learner, "MOST_FLATS_FOR_LEARNING", 4)
    with pytest.raises(PastLimit, match="those do not rule it out"):
        learnt(read(VAMOS)[0])


@pytest.mark.parametrize("line", [7, 11, 19])
def test_cases_on_which_the_linear_programs_stall(line):
    M = stored(line)
    proof, again = (M.is_gammoid(certificate=True, tableau=MatroidTableau())[1] for _ in range(2))
    assert isinstance(proof._proof.reason, Learnt) and proof._proof == again._proof
    assert Certificate.from_json(proof.to_json()).verify() and len(proof.explain().splitlines()) < 60


@pytest.mark.parametrize("line", [1, 15, 21])
def test_lemmas_are_moved_by_symmetries_that_both_checkers_confirm(line):
    M = stored(line, "symmetric")
    reason = learnt(read(M)[0])
    assert reason.sums and reason.symmetries and accepted(text := as_saved(M, reason))
    data = json.loads(text)
    symmetry = data["proof"]["reason"]["symmetries"][0]
    symmetry[:2] = symmetry[1::-1]
    assert not accepted(json.dumps(data))


def test_symmetries_serve_when_the_flats_are_too_many_to_take_all():
    M = paving(symmetric_paving.symmetric(symmetric_paving.cyclic(18), 4, Random(0)))
    assert len(M.nonbases()) == 18 and by_learning(M) is False


def test_the_stored_refutation_of_version_4_verifies():
    text = (Path(__file__).parents[2] / "data" / "learnt-4.jsonl").read_text()
    reason = json.loads(text)["proof"]["reason"]
    assert reason["symmetries"] and {fact[0] for fact in reason["facts"]} == {"order", "drop", "nest", "split"}
    assert accepted(text)


def test_a_row_with_thousands_of_terms_is_stated_in_small_steps():
    case = sparse_paving.paving(24, 12, 13, Random(1))
    search = learner.Learner(Closures(24, [*((mask_of(X), 11) for X in case["nonbases"]), (2**24 - 1, 12)]))
    for _ in range(8):
        before = search.work
        search.step()
        assert search.work - before < 10**8
    assert search.used >= 12 and search.work > 10**8


def test_the_solver_leaves_ctrl_c_to_python():
    """PySAT's own handler would raise another error, from the middle of the solver."""
    search = learner.Learner(read(stored(19, "symmetric"))[0])
    while search.work < 10**9:
        search.step()
    with pytest.raises(KeyboardInterrupt):
        Timer(0.05, os.kill, [os.getpid(), signal.SIGINT]).start()
        while search.answer is None:
            search.step()


def test_a_short_written_refutation_takes_the_place_of_a_learnt_one():
    for M in (VAMOS, stored(12)):
        table, labels = read(M)
        proof = certify(labels, proof_by(learning, M)._proof, table.rank)
        assert isinstance(proof._proof.reason, Learnt)
        assert proof.verify(M) and isinstance(proof._finished().reason, Refutation)


def test_the_proof_of_either_side_is_a_proof_for_the_matroid():
    for line, verdict in [(14, True), (15, False)]:
        tableau = MatroidTableau()
        assert decided(stored(line).dual(), tableau=tableau) is verdict and tableau.is_valid()


def test_paving_matroids_with_larger_hyperplanes():
    hyperplanes = [{*X, 12 + i % 2} for i, X in enumerate(planting.load("paving")[6]["nonbases"][:2])]
    hyperplanes += map(set, planting.load("paving")[6]["nonbases"][2:])
    M = paving({"n": 14, "nonbases": [X for H in hyperplanes for X in combinations(H, 5)]})
    assert by_learning(M, closures_of) is False and not decided(M)


def test_a_search_that_is_stopped_again_and_again_finds_the_same_proof():
    M, tableau, stops = stored(10), MatroidTableau(), 0
    while True:
        try:
            proof = M.is_gammoid(certificate=True, tableau=tableau, timeout=0.2)[1]
            break
        except Undecided:
            stops += 1
    assert stops and proof._proof == M.is_gammoid(certificate=True, tableau=MatroidTableau())[1]._proof
    assert not decided(M, tableau=tableau) and tableau.is_valid()


def as_saved(M, reason):
    """Return the text of a certificate that gives this reason for the matroid, whether or not it is true."""
    proof = Obstruction(sorted(M.groundset()), NonGammoidMinor([], list(range(len(M))), False, reason))
    return proof._about(M).to_json()


def accepted(text):
    """Return the verdict of both checkers, which must agree."""
    try:
        ours = Certificate.from_json(text).verify()
    except ValueError:
        ours = False
    assert ours == (check.judge(text)[0] == 0)
    return ours


def alter(reason, random):
    """Change one number or drop one part of a learnt refutation, as it is saved."""
    part = reason.get(random.choice(["statements", "facts", "facts", "steps", "ranks", "sums"])) or reason["facts"]
    k = random.randrange(len(part))
    if random.random() < 0.2:
        del part[k]
    elif isinstance(part[k], str):
        numbers = part[k].split()
        numbers[random.randrange(len(numbers))] = str(random.randrange(-20, 20))
        part[k] = " ".join(numbers)
    elif isinstance(part[k], int):
        part[k] += random.choice([-1, 1])
    elif numbers := (part[k] if isinstance(part[k][0], int) else random.choice(part[k][1:])):
        numbers[random.randrange(len(numbers))] += random.choice([-2, -1, 1, 2])


def test_no_real_refutation_can_be_moved_to_a_gammoid():
    """The forger takes a gammoid with one non-basis less, puts in its ranks, and alters the proof a little."""
    random, forged, kept = Random(0), 0, 0
    for line in range(24):
        case = sparse_paving.paving(9, 4, 7, Random(line))
        if (M := paving(case)).is_gammoid():
            continue
        reason = learnt(read(M)[0])
        assert accepted(true := as_saved(M, reason))
        relaxed = (paving({**case, "nonbases": [X for X in case["nonbases"] if X != Y]}) for Y in case["nonbases"])
        for G in filter(lambda N: N.is_gammoid(), relaxed):
            for _ in range(5):
                data = json.loads(as_saved(G, reason))
                data["proof"]["reason"]["ranks"] = [int(G.rank(flat)) for flat in reason.flats]
                for _ in range(random.randrange(3)):
                    alter(data["proof"]["reason"], random)
                assert not accepted(json.dumps(data))
                forged += 1
        for _ in range(10):
            data = json.loads(true)
            alter(data["proof"]["reason"], random)
            kept += accepted(json.dumps(data))
    assert forged > 50 and kept < forged
