"""On true and on altered certificates, the checker in one file agrees with ``verify`` and with brute force."""

import copy
import json
from functools import partial
from random import Random

import pytest

from sage_gammoid import Certificate
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._proofs import check, dump

from ..support import K4, NON_VAMOS, NOT_STRONGLY_ORDERABLE, VAMOS, database, named, represents, up_to
from .forms import by_bases
from .judging import assert_share, is_gammoid, renumbered, some
from .test_forgeries import mutations
from .test_random_obstructions import has_ordering
from .test_refutations import BRANCHING, honest_attempt, refuted
from .test_standalone import (
    NOT_CHECKED,
    REJECTED,
    TRUE,
    certificate,
    decided,
    described,
    independent_sets,
    saved,
    status,
)


def verifies(data):
    try:
        return Certificate.from_json(json.dumps(data)).verify()
    except ValueError:
        return False


def agreed(data):
    """Return the verdict of both checkers."""
    assert status(data) == (TRUE if (verdict := verifies(data)) else REJECTED), data
    return verdict


def obstruction(M, reason):
    proof = {"contract": [], "elements": list(range(len(M))), "dual": False, "reason": reason}
    return json.loads(json.dumps(certificate("obstruction", len(M), described(M), proof)))


def matroid_of(data):
    family = independent_sets(len(data["groundset"]), data["matroid"])
    M = by_bases(len(data["groundset"]), [X for X in family if len(X) == data["matroid"]["rank"]])
    assert M.is_valid() and all(map(M.is_independent, family))
    return M


def alterations(data, select=list):
    """Yield the certificate with one change, to its proof or to its matroid."""
    yield from mutations(data, select)
    yield from ({**data, "matroid": changed["proof"]} for changed in mutations({"proof": data["matroid"]}, select))


def sample(random, most):
    return lambda changes: random.sample(changes, min(most, len(changes)))


def test_all_that_the_package_saves_is_accepted():
    reasons = set()
    for M in [*up_to(5), K4, *database(7, 4)[::4], *database(8, 4)[::15], named.P8pp(), named.TicTacToe()]:
        answer, proof = M.is_gammoid(certificate=True)
        code, text = check.judge(proof.to_json())
        assert code == TRUE and text.startswith("TRUE. M is a gammoid." if answer else "TRUE. M is not a gammoid.")
        reasons.add(answer or proof.reason)
    assert reasons == {True, "negative alpha", "no strong exchange", "rank program"}


def test_an_altered_certificate_passes_only_if_its_claim_is_still_true():
    random, outcomes = Random(0), []
    candidates = database(6, 3) + database(7, 3) + database(7, 4)
    for M in random.sample(candidates, 15) + [M for M in candidates if not is_gammoid(M)]:
        true = decided(M)
        true["proof"].get("reason", {}).pop("argument", None)
        for data in [true, *alterations(true, sample(random, 10))]:
            outcomes.append(agreed(data))
            if outcomes[-1] and data["kind"] == "obstruction":
                assert not is_gammoid(matroid_of(data))
            elif outcomes[-1]:
                R = Certificate.from_json(json.dumps({**data, "groundset": list(range(len(M)))}))
                assert represents(R, matroid_of(data))
    assert_share(outcomes, least=0.04)


@pytest.mark.parametrize("M", [VAMOS, BRANCHING])
def test_altered_refutations(M):
    true = obstruction(renumbered(M, read(M)[1]), dump(refuted(M)[1]))
    assert agreed(true)
    outcomes = [agreed(data) for data in alterations(true, sample(Random(0), 120))]
    assert outcomes.count(True) < len(outcomes) / 20


def test_no_attempt_with_the_right_numbers_refutes_a_gammoid():
    random, accepted = Random(0), 0
    for M in database(8, 4)[::12]:
        table, labels = read(M)
        for attempt in honest_attempt(table, random) if table.circuit_closures() else ():
            reason = json.loads(json.dumps(dump(attempt)))
            try:
                check.check_refutation(check.read(reason, "reason", "it"), check.Matroid(8, table.rank))
            except check.Invalid:
                continue
            assert not M.is_gammoid() and verifies(obstruction(renumbered(M, labels), reason))
            accepted += 1
    assert accepted >= 2


def test_two_bases_are_judged_by_all_pairings_and_not_by_the_argument():
    true = decided(NOT_STRONGLY_ORDERABLE)
    reason = true["proof"]["reason"]
    assert agreed(true) and reason["argument"]
    assert not agreed({**true, "matroid": {**true["matroid"], "flats": true["matroid"]["flats"][1:]}})
    reason["argument"]["sets"] = []
    assert status(true) == TRUE and not verifies(true)


def test_two_bases_without_an_argument_pass_exactly_if_they_have_no_strong_exchange():
    random, outcomes = Random(0), []
    for M in [M for M in database(6, 3) + database(7, 3) + database(7, 4) if not is_gammoid(M)]:
        data = obstruction(M, None)
        for first in random.sample(sorted(map(sorted, M.bases())), 12):
            second = some(random, M.groundset() - set(first), 3, 3) + first[3:]
            data["proof"]["reason"] = {"kind": "no strong exchange", "bases": [first, second]}
            outcomes.append(M.is_basis(second) and not has_ordering(M, first, second, strong=True))
            assert agreed(data) == outcomes[-1]
    assert_share(outcomes)


def test_excluded_minors():
    true = saved(VAMOS.is_gammoid_excluded_minor(certificate=True)[1])
    assert check.judge(json.dumps(true))[1].startswith("TRUE. M is not a gammoid, but all its proper minors are.")
    assert not all(agreed(data) for data in list(alterations(true, partial(Random(0).sample, k=40))))
    proof = true["proof"]
    assert not agreed({**true, "proof": {**proof, "deletions": proof["contractions"]}})
    assert not agreed({**true, "proof": {**proof, "contractions": proof["contractions"][:-1]}})
    assert not agreed({**true, "proof": {**proof, "deletions": proof["deletions"][:1] * 8}})


def test_an_obstruction_that_holds_only_its_minor_is_about_that_minor():
    whole = decided(K4)
    order = [whole["groundset"][e] for e in whole["proof"]["elements"]]
    proof = {**whole["proof"], "contract": [0, 1], "elements": list(range(50, 56))}
    held = {"kind": "minor", "matroid": described(K4, order)}
    data = certificate("obstruction", 100, held, proof)
    code, text = check.judge(json.dumps(data))
    assert code == TRUE and "ONLY THIS MINOR" in text and "rank 3 on {50, 51, 52, 53, 54, 55}" in text
    for change in ({"contract": [50]}, {"contract": [100]}, {"elements": [50] * 6}):
        assert status({**data, "proof": {**proof, **change}}) == REJECTED
    assert status({**data, "matroid": {"kind": "minor", "matroid": held}}) == REJECTED
    yes = decided(NON_VAMOS)
    assert status({**yes, "matroid": {"kind": "minor", "matroid": yes["matroid"]}}) == REJECTED


# Hostile input


def places(node, path=()):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        yield (*path, key), value
        if isinstance(value, (dict, list)):
            yield from places(value, (*path, key))


def replaced(data, path, value):
    changed = node = copy.deepcopy(data)
    for key in path[:-1]:
        node = node[key]
    node[path[-1]] = value
    return changed


@pytest.mark.parametrize("M", [K4, NON_VAMOS, VAMOS, NOT_STRONGLY_ORDERABLE])
def test_nothing_passes_for_a_value_of_another_type(M):
    """In Python each of these could pass for the true value: −1 as an index, ``True`` as 1, and ``""`` as a list."""
    true = decided(M)
    for path, value in places({key: true[key] for key in ("version", "kind", "proof", "matroid")}):
        if "argument" in path:
            continue
        if type(value) is int:
            others = [float(value), bool(value), value - len(M) if value < len(M) else -1, str(value)]
        else:
            others = [None, 0, {} if type(value) is list else [], {**value, "x": 0} if type(value) is dict else ""]
        for other in others[path[-1] == "high" :]:  # which may be null
            assert status(replaced(true, path, other)) != TRUE


def test_repeated_keys_are_rejected():
    text = json.dumps(decided(K4))
    assert check.judge(text)[0] == TRUE
    assert check.judge(text.replace('"dual": ', '"dual": true, "dual": '))[0] == REJECTED
    assert check.judge('{"matroid": null, ' + text[1:])[0] == REJECTED


def test_what_is_too_large_or_unknown_is_not_checked(monkeypatch):
    free = {"kind": "flats", "rank": 21, "flats": []}
    digraph = {"kind": "digraph", "arcs": [], "targets": list(range(21))}
    no, yes = decided(VAMOS), decided(NON_VAMOS)
    assert status(certificate("representation", 21, free, digraph)) == NOT_CHECKED
    assert status({key: value for key, value in no.items() if key != "matroid"}) == NOT_CHECKED
    assert status({**no, "version": 5}) == NOT_CHECKED
    assert status({**yes, "proof": {"kind": "dual", "proof": yes["proof"]}}) == NOT_CHECKED
    assert status({**yes, "matroid": yes["proof"]}) == NOT_CHECKED
    assert status(saved(VAMOS.is_strict_gammoid(certificate=True)[1])) == NOT_CHECKED
    monkeypatch.setattr(check, "MOST_TERMS", 3)
    assert status(no) == NOT_CHECKED
