"""Saved certificates of every format version, with every kind of proof. All later releases must verify them."""

import json
import pickle
import re

import pytest

from sage_gammoid import Certificate
from sage_gammoid._proofs import Tagged, check

from ..support import DATA, VAMOS, bases_of, has_its_labels


def saved(name):
    """Yield each certificate of a file, once it is sure that its proof is written as it was read."""
    for line in (DATA / name).read_text().splitlines():
        certificate, data = Certificate.from_json(line), json.loads(line)
        again = json.loads(certificate.to_json())
        assert again == {**data, "version": 4, "matroid": data["matroid"] if data["version"] > 2 else again["matroid"]}
        yield certificate


@pytest.mark.parametrize("version", [2, 3, 4])
def test_they_verify_and_are_saved_as_they_were_read(version):
    for certificate in saved(f"certificates-{version}.jsonl"):
        assert certificate.verify() and certificate.verify(certificate.matroid()) and certificate.explain()


def test_those_of_version_1_verify_and_can_be_given_their_reasons():
    for line in (DATA / "certificates-1.jsonl").read_text().splitlines():
        M = (old := Certificate.from_json(line)).matroid()
        assert old.verify() and old.verify(M) and Certificate.from_json(old.to_json()).verify()
        full = Certificate.from_json(old.in_full(M).to_json())
        assert full.verify() and bases_of(full.matroid()) == bases_of(M) and "in_full" not in full.explain()
        assert check.judge(full.to_json())[0] in ((0,) if json.loads(line)["kind"] == "obstruction" else (0, 3))


@pytest.mark.parametrize("version", [3, 4])
def test_pickles_verify(version):
    certificates = pickle.loads((DATA / f"certificates-{version}.pickle").read_bytes())
    assert certificates and all(certificate.verify() for certificate in filter(has_its_labels, certificates))


def test_the_standalone_checker_rejects_none():
    for path in DATA.glob("certificates-[34].jsonl"):
        assert {check.judge(line)[0] for line in path.read_text().splitlines()} == {0, 3}


def test_an_exhaustion_is_refused_by_name():
    """A true one needs 63 elements, so no release could make one. This sample stops after one more element."""
    with pytest.raises(ValueError, match="exhaustion"):
        Certificate.from_json((DATA / "exhaustion-2.json").read_text())


@pytest.mark.parametrize("version", [1, 2, 3, 4])
def test_a_malformed_proof_is_refused_when_it_is_read(version):
    data = json.loads(VAMOS.is_gammoid(certificate=True)[1].to_json())
    with pytest.raises(ValueError, match="malformed"):
        Certificate.from_json(json.dumps({**data, "version": version, "proof": {**data["proof"], "elements": "junk"}}))


def test_a_key_that_stands_twice_is_refused():
    """A reader of the file could go by the first value, and ``verify`` by the last."""
    text = VAMOS.gammoid_obstruction().to_json()
    for key, other in (("kind", '"representation"'), ("rank", "1")):
        with pytest.raises(ValueError, match="a key twice"):
            Certificate.from_json(text.replace(f'"{key}": ', f'"{key}": {other}, "{key}": ', 1))


def test_every_kind_has_a_sample():
    text = "".join(path.read_text() for path in DATA.glob("*-4.json*"))
    alternatives = [Tagged]
    for kind in alternatives:
        alternatives += kind.__subclasses__()
    tags = {kind.__struct_config__.tag for kind in alternatives if not kind.__subclasses__()}
    assert set(re.findall(r'"kind": ?"([a-z ]+)"', text)) == tags | {cls._kind for cls in Certificate.__subclasses__()}
    assert all(f'"{field}"' in text for field in ("vertices", "basepoint", "cases", "argument", "high"))


U23 = {"groundset": ["a", "b", "c"], "r": 2}


def with_record(record):
    """Return a certificate of version 2 for three points on a line, with a record beside it."""
    head = {"format": "sage_gammoid certificate", "version": 2, "kind": "representation", "names": []}
    proof = {"kind": "digraph", "arcs": [[2, 0], [2, 1]], "targets": [0, 1]}
    return Certificate.from_json(json.dumps({**head, "groundset": [*"abc"], "proof": proof, "matroid": U23 | record}))


@pytest.mark.parametrize(
    "record",
    [
        {"revlex": "***"},
        {"nonbases": []},
        {"bases": [[*"ab"], [*"ac"], [*"bc"]]},
        {"circuits": [[*"abc"]]},
        {"cocircuits": [[*"ab"], [*"ac"], [*"bc"]]},
        {"hyperplanes": [["a"], ["b"], ["c"]]},
        {"vectors": [["1", "0"], ["0", "1"], ["1/2", "3"]]},
        {"binary_vectors": [["1", "0"], ["0", "1"], ["1", "1"]]},
        {"ternary_vectors": [["1", "0"], ["0", "1"], ["1", "2"]]},
    ],
)
def test_the_record_beside_an_old_certificate_is_its_matroid(record):
    assert with_record(record).verify() and not with_record({"revlex": "**0"}).verify()


@pytest.mark.parametrize(
    "record",
    [{}, {"revlex": "**"}, {"revlex": "*x*"}, {"revlex": 7}, {"bases": [[*"az"]]}, {"nonbases": [], "dual": True}],
)
def test_a_record_that_cannot_be_used_is_named_and_does_not_hinder_the_proof(record):
    with pytest.raises(ValueError, match="cannot be used"):
        with_record(record).verify()
    assert with_record(record).verify(with_record({"revlex": "***"}).matroid())
