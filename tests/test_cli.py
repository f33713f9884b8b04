import json
import subprocess

import pytest

from sage_gammoid import MatroidTableau
from sage_gammoid._cli import main

from .support import COMMAND, G841, K4, VAMOS

VAMOS_JSON = '{"groundset": "abcdefgh", "nonbases": ["abcd", "abef", "cdef", "abgh", "efgh"]}'
MIXED = f'r3n7_3f7eefd6f\n0*****\n{{"groundset": [1, 2], "bases": [[1]\n{VAMOS_JSON}\n\nr2n4_1f\n'


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mixed.txt").write_text(MIXED)

    def run(*arguments):
        status = main(arguments)
        out, err = capsys.readouterr()
        return status, out.splitlines(), err

    return run


@pytest.mark.parametrize("workers", ["1", "2"])
def test_bad_lines_do_not_stop_the_others(run, workers):
    status, lines, errors = run("decide", "mixed.txt", "--json", "--workers", workers)
    assert [(row["line"], row["gammoid"]) for row in map(json.loads, lines)] == [(1, False), (4, False), (6, True)]
    assert status == 1 and "line 2: a revlex string is ambiguous" in errors and "line 3: broken JSON" in errors


def test_standard_input():
    result = subprocess.run(
        [*COMMAND, "decide", "-", "--rank", "2"], input="0*****\n".encode("utf-16"), capture_output=True
    )
    assert (result.returncode, result.stdout, result.stderr) == (0, b"line 1: gammoid\n", b"")


def test_a_timeout_gives_null(run):
    lines = run("decide", "mixed.txt", "--json", "--timeout", "0")[1]
    assert [json.loads(line)["gammoid"] for line in lines] == [None] * 3


def test_certificates_verify_alone_and_against_the_file(run, tmp_path):
    run("decide", "mixed.txt", "--certificates", "proofs.jsonl")
    expected = ["line 1: verified: not a gammoid", "line 2: verified: not a gammoid", "line 3: verified: gammoid"]
    assert run("verify", "proofs.jsonl") == run("verify", "proofs.jsonl", "mixed.txt") == (0, expected, "")
    (tmp_path / "other.txt").write_text(MIXED.replace('"efgh"]', '"efgh", "cdgh"]'))
    status, lines, _ = run("verify", "proofs.jsonl", "other.txt", "--json")
    assert status == 1 and [json.loads(line)["valid"] for line in lines] == [True, False, True]


def test_a_certificate_from_python_needs_its_matroid(run, tmp_path):
    (tmp_path / "proof.json").write_text(VAMOS.is_gammoid(certificate=True)[1].to_json())
    (tmp_path / "vamos.json").write_text(VAMOS_JSON)
    assert run("verify", "proof.json", "vamos.json")[0] == 0
    assert "without its matroid" in run("verify", "proof.json")[2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["decide", "missing.txt"], "No such file"),
        (["decide", "."], "directory"),
        (["decide", "empty.txt"], "holds no matroid"),
        (["verify", "empty.txt"], "holds no certificate"),
        (["verify", "mixed.txt"], "line 1"),
        (["decide", "mixed.txt", "--certificates", "./mixed.txt"], "would overwrite"),
        (["decide", "mixed.txt", "--timeout", "-1"], "timeout"),
        (["decide", "mixed.txt", "--workers", "0"], "workers"),
        (["census", "99"], "size must be"),
        (["census", "3", "--store", "mixed.txt"], "foreign"),
        (["join", "mixed.txt", "-o", "out.db"], "foreign"),
    ],
)
def test_errors_are_messages(run, tmp_path, arguments, message):
    (tmp_path / "empty.txt").touch()
    status, _, errors = run(*arguments)
    assert status == 1 and message in errors and (tmp_path / "mixed.txt").read_text() == MIXED


def test_join_keeps_what_the_output_had(run):
    tableaux = [MatroidTableau.from_negative_alpha(M) for M in (G841, VAMOS, K4)]
    for T, name in zip(tableaux, ("a.db", "b.db", "out.db")):
        T.save(name)
    assert run("join", "a.db", "b.db", "--output", "out.db")[0] == 0
    assert MatroidTableau.load("out.db") == MatroidTableau.join(*tableaux)
