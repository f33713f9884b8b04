"""Obstructions that are minimal, and the certificate of an excluded minor."""

import json
import pickle
from random import Random

import pytest
from hypothesis import given, settings

from benchmarks import families, planting, sparse_paving, symmetric_paving
from sage_gammoid import Certificate, ExcludedMinorCertificate, Obstruction, Representation, Undecided
from sage_gammoid._questions import excluded_minors as _excluded_minors

from ..support import (
    DATA,
    G841,
    K4,
    REFERENCE,
    VAMOS,
    Matroid,
    database,
    matroids,
    named,
    newer_sage,
    relabel,
    represents,
    small_matroids,
)


def is_excluded_by_definition(M):
    minors = [minor([e]) for e in M.groundset() for minor in (M.delete, M.contract)]
    return not M.is_gammoid() and all(N.is_gammoid() for N in minors)


@pytest.mark.parametrize("shape", [(6, 3), (7, 3), (8, 3)])
def test_counts(shape):
    assert sum(M.is_gammoid_excluded_minor() for M in database(*shape)) == REFERENCE[shape][-1]


@newer_sage
def test_the_database_can_filter_by_it():
    assert sum(1 for _ in matroids.AllMatroids(8, 4, type="gammoid_excluded_minor")) == 79


@settings(max_examples=40)
@given(small_matroids())
def test_each_answer_has_its_proof(M):
    answer, proof = M.is_gammoid_excluded_minor(certificate=True)
    assert answer is is_excluded_by_definition(M) and proof.verify(M)
    if M.is_gammoid():
        assert isinstance(proof, Representation)
    else:
        assert isinstance(proof, ExcludedMinorCertificate) if answer else any(proof.minor())
        least = M.gammoid_obstruction(minimize=True)
        assert least.verify(M) and Certificate.from_json(least.to_json()).verify(M)
        assert is_excluded_by_definition(M.minor(*least.minor()))


def test_larger_matroids_shrink_to_excluded_minors():
    planes = [{0, 1, i, i + 1} for i in range(2, 24, 2)] + [set(range(i, i + 4)) for i in range(2, 22, 2)]
    vamos_like = Matroid(groundset=range(24), circuit_closures={3: planes, 4: [range(24)]})
    for M in (named.Pappus(), named.TicTacToe(), matroids.PG(3, 2).dual(), matroids.CompleteGraphic(9), vamos_like):
        proof = M.gammoid_obstruction(minimize=True)
        assert isinstance(proof, Obstruction) and proof.verify(M)
        assert is_excluded_by_definition(M.minor(*proof.minor()))
    assert not vamos_like.is_gammoid_excluded_minor() and not matroids.Uniform(20, 40).is_gammoid_excluded_minor()


def test_an_excluded_minor_among_hard_minors():
    M = families.hidden_vamos(20)
    assert M.minor(*M.gammoid_obstruction(minimize=True).minor()).is_isomorphic(VAMOS)


def test_a_large_excluded_minor():
    M = families.m_beta(6)
    answer, proof = M.is_gammoid_excluded_minor(certificate=True)
    assert len(M) == 24 and answer and Certificate.from_json(proof.to_json()).verify(M)


@pytest.mark.parametrize("seed", range(3))
def test_the_minors_of_the_petersen_case_need_no_search(seed):
    """The time for ``python -m benchmarks petersen`` is thus that of the one refutation."""
    M = sparse_paving.matroid(symmetric_paving.relabelled(planting.load("petersen")[0], Random(seed)))
    for N in (minor([e]) for e in M.groundset() for minor in (M.delete, M.contract)):
        answer, proof = N.is_strict_gammoid(certificate=True)
        assert answer and proof.verify(N)


def test_the_certificate():
    M = relabel(VAMOS, dict(zip("abcdefgh", [1, "1", (2, 3), "$", 5, 6, frozenset([7]), "v1"])))
    answer, proof = M.is_gammoid_excluded_minor(certificate=True)
    assert answer and proof.obstruction().minor() == (frozenset(), frozenset())
    for e in M.groundset():
        assert represents(proof.deletion(e), M.delete([e])) and represents(proof.contraction(e), M.contract([e]))
    for copy in (Certificate.from_json(proof.to_json()), pickle.loads(pickle.dumps(proof))):
        assert copy == proof and copy.verify(M) and copy.explain() == proof.explain()
    assert b"sage_gammoid._" not in pickle.dumps(proof)
    assert proof.explain().split().count("targets") == 16 and len(proof.plot()) > 0
    with pytest.raises(ValueError, match="'a' is not an element"):
        proof.deletion("a")


def test_a_saved_certificate_still_verifies():
    assert Certificate.from_json((DATA / "excluded-minor-2.json").read_text()).verify(K4)


def test_forgeries_fail():
    data = json.loads(K4.is_gammoid_excluded_minor(certificate=True)[1].to_json())
    true = data["proof"]
    deletions, contractions = true["deletions"], true["contractions"]
    for change in (
        {"deletions": deletions[:-1]},
        {"deletions": [], "contractions": []},
        {"deletions": [deletions[0]] * 6},
        {"deletions": contractions},
        {
            "contractions": [
                *contractions[:-1],
                {"elements": [], "proof": {"kind": "digraph", "arcs": [], "targets": []}},
            ]
        },
        {"obstruction": {**true["obstruction"], "elements": [0, 1, 2]}},
    ):
        assert not Certificate.from_json(json.dumps({**data, "proof": true | change})).verify(K4)


def test_a_gammoid_has_no_obstruction():
    with pytest.raises(ValueError, match="is a gammoid"):
        G841.gammoid_obstruction()


def test_verbose(capsys):
    assert VAMOS.is_gammoid_excluded_minor() and not capsys.readouterr().out
    assert VAMOS.is_gammoid_excluded_minor(verbose=1) and capsys.readouterr().out.count("leaves a gammoid") == 16


def test_an_open_minor_never_gives_a_verdict(monkeypatch):
    decide = _excluded_minors.is_gammoid

    def give_up_on_deleting_a(M, **options):
        if M.groundset() == set("bcdefgh") and M.rank() == 4:
            raise Undecided("undecided: too hard")
        return decide(M, **options)

    monkeypatch.setattr(_excluded_minors, "is_gammoid", give_up_on_deleting_a)
    for call in (VAMOS.is_gammoid_excluded_minor, lambda: VAMOS.gammoid_obstruction(minimize=True)):
        with pytest.raises(Undecided, match="deleting 'a' .* too hard") as caught:
            call()
        assert pickle.loads(pickle.dumps(caught.value)).best.verify(VAMOS)


def test_timeouts():
    for call in (named.TicTacToe().is_gammoid_excluded_minor, named.TicTacToe().gammoid_obstruction):
        with pytest.raises(Undecided, match="time ran out"):
            call(True, timeout=0)
