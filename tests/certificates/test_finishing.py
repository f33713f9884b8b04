"""``verify`` only verifies. A draft is finished when it is shown or saved, and the result is checked first."""

import pickle

import pytest
from msgspec.structs import replace

from sage_gammoid import Certificate
from sage_gammoid._base.clock import OutOfTime, within
from sage_gammoid._certificates.obstruction import certify
from sage_gammoid._matroids.bits import members
from sage_gammoid._theorems.rank_program import shortening

from ..proofs.judging import modules_that_run
from ..support import G841, NOT_STRONGLY_ORDERABLE, VAMOS, Matroid

PROOFS = {
    "refutation": lambda: VAMOS.gammoid_obstruction(),
    "exchange": lambda: NOT_STRONGLY_ORDERABLE.gammoid_obstruction(),
    "digraph": lambda: G841.is_gammoid(certificate=True)[1],
    "construction": lambda: padded(G841, 30).is_gammoid(certificate=True)[1],
    "excluded minor": lambda: VAMOS.is_gammoid_excluded_minor(certificate=True)[1],
}


def padded(M, loops):
    """Add loops, past the size of a rank table."""
    extra = list(range(100, 100 + loops))
    closures = {k: [[*Z, *extra] for Z in flats] for k, flats in M.circuit_closures().items()}
    return Matroid(groundset=[*M.groundset(), *extra], circuit_closures={0: [extra], **closures})


@pytest.mark.parametrize("make", PROOFS.values(), ids=PROOFS)
@pytest.mark.parametrize("use", [Certificate.explain, Certificate.to_json, pickle.dumps, Certificate.verify, repr])
def test_nothing_changes_under_the_users_eyes(make, use):
    proof, twin = make(), make()
    given, result = proof._proof, use(proof)
    assert proof._proof is given and result == use(proof) and proof.verify()
    assert (repr(proof), hash(proof), proof.to_json()) == (repr(twin), hash(twin), twin.to_json())
    copy = pickle.loads(pickle.dumps(proof))
    assert proof == twin == copy and proof.explain() == twin.explain() == copy.explain() and copy.verify()


@pytest.mark.parametrize("make", PROOFS.values(), ids=PROOFS)
def test_verifying_neither_shortens_nor_reduces(make):
    proof = make()

    def finishers(use):
        return {name for name in modules_that_run(use) if "shortening" in name or "small_digraphs" in name}

    assert not finishers(proof.verify)
    assert bool(finishers(proof.explain)) == (make is not PROOFS["exchange"])


@pytest.mark.parametrize("name", ["refutation", "excluded minor"])
def test_a_fault_in_shortening_is_never_shown(name, monkeypatch):
    monkeypatch.setattr(shortening, "shorten", lambda reason, _: (replace(reason, implications=[]), False))
    proof = PROOFS[name]()
    assert proof.verify(VAMOS)
    for use in (proof.explain, proof.to_json, proof.to_latex, lambda: pickle.dumps(proof)):
        with pytest.raises(AssertionError, match="spoilt"):
            use()


def test_finishing_that_is_cut_short_can_start_again():
    proof = VAMOS.gammoid_obstruction()
    with pytest.raises(OutOfTime), within(0):
        proof.to_json()
    assert proof == VAMOS.gammoid_obstruction()


def test_a_false_draft_stays_as_it_is():
    found = VAMOS.gammoid_obstruction()
    draft, labels = found._proof, found._elements
    false = replace(draft, reason=replace(draft.reason, flats=[[0, 99], *draft.reason.flats[1:]]))
    proof = certify(labels, false, lambda X: VAMOS.rank([labels[e] for e in members(X)]))
    assert proof._finished() == false and not proof.verify(VAMOS)
