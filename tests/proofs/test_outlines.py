"""A true refutation of format version 1 is never called false, however large the matroid."""

import json
from contextlib import suppress

import pytest

from sage_gammoid import Certificate, Undecided

from ..support import DATA, Matroid

SAVED = [
    json.loads(line) for line in (DATA / "certificates-1.jsonl").read_text().splitlines() if "rank program" in line
]


def with_loops(data, count):
    """Return the certificate and its matroid, with loops added to the minor and to each of its flats."""
    M, proof, loops = Certificate.from_json(json.dumps(data)).matroid(), data["proof"], list(range(8, 8 + count))
    closures = {k: [[*Z, *loops] for Z in flats] for k, flats in {0: [[]], **M.circuit_closures()}.items()}
    reason = {**proof["reason"], "flats": [Z + loops for Z in proof["reason"]["flats"]]}
    proof = {**proof, "elements": proof["elements"] + loops, "reason": reason}
    data = {**data, "groundset": data["groundset"] + loops, "proof": proof, "matroid": None}
    return data, Matroid(groundset=data["groundset"], circuit_closures=closures)


@pytest.mark.parametrize("saved", SAVED)
def test_loops_do_not_make_it_false(saved):
    data, M = with_loops(saved, 5)
    assert Certificate.from_json(json.dumps(data)).verify(M)
    for count in (13, 40):
        data, M = with_loops(saved, count)
        try:
            assert Certificate.from_json(json.dumps(data)).verify(M)
        except Undecided as error:
            assert "modular cuts" in str(error)


@pytest.mark.parametrize(
    "tree",
    [
        {"rows": []},
        {"rows": [{"types": [0, 1], "multiplier": 1}]},
        {"rows": [{"types": [0, -1], "multiplier": 1}]},
        {"rows": [{"types": [0, 0], "multiplier": 1}]},
        {"rows": [{"types": [], "multiplier": 1}]},
        {"rows": [{"types": [0, 1], "multiplier": -1}]},
        {"rows": [{"types": [0, 1], "multiplier": 10**100}]},
        {"type": 0, "bound": 10**100, "at most": {"rows": []}, "above": {"rows": []}},
        {"type": 99, "bound": 1, "at most": {"rows": []}, "above": {"rows": []}},
    ],
)
def test_a_false_one_is_never_accepted(tree):
    """Past 20 elements the completion lacks modular cuts, so it cannot always tell that an outline is false."""
    for count in (0, 5, 13):
        data, M = with_loops(SAVED[0], count)
        data["proof"]["reason"]["tree"] = tree
        with suppress(*[Undecided] * (len(M) > 20)):
            assert not Certificate.from_json(json.dumps(data)).verify(M)
