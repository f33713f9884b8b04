import io
import json
import signal
import subprocess
from itertools import combinations
from pathlib import Path

import pytest

from sage_gammoid import MatroidTableau
from sage_gammoid._files.command import main
from sage_gammoid._proofs import check

from ..support import COMMAND, DATA, G841, K4, ROOT, VAMOS

FILES = DATA / "files"
VAMOS_JSON = '{"groundset": "abcdefgh", "nonbases": ["abcd", "abef", "cdef", "abgh", "efgh"]}'
FANO, LINE = '{"revlex": "r3n7_3f7eefd6f"}', '{"revlex": "r2n4_1f"}'
MIXED = f'{FANO}\n{{"revlex": "0*****"}}\n{{"groundset": [1, 2], "bases": [[1]\n{VAMOS_JSON}\n\n{LINE}\n'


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
    assert status == 1 and "line 2: a string is ambiguous" in errors and "line 3: broken JSON" in errors


def test_standard_input():
    result = subprocess.run(
        [*COMMAND, "decide", "-", "--rank", "2"], input="0*****\n".encode("utf-16"), capture_output=True
    )
    assert (result.returncode, result.stdout, result.stderr) == (0, b"line 1: gammoid [read as revlex]\n", b"")


def _heed_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job inherits that it is ignored


def test_ctrl_c_stops_a_command_that_waits_for_input():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "decide", "-"], text=True, preexec_fn=_heed_ctrl_c, **pipes) as process:
        print(f"{LINE}\n[[0, 1],", file=process.stdin, flush=True)
        assert process.stdout.readline() == "line 1: gammoid [read as revlex]\n"
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130 and process.stderr.read() == "sage-gammoid: interrupted\n"


def test_a_timeout_gives_null(run):
    lines = run("decide", "mixed.txt", "--json", "--timeout", "0")[1]
    assert [json.loads(line)["gammoid"] for line in lines] == [None] * 3


def test_certificates_verify_alone_and_against_the_file(run, tmp_path):
    run("decide", "mixed.txt", "--certificates", "proofs.jsonl")
    expected = ["line 1: verified: not a gammoid", "line 2: verified: not a gammoid", "line 3: verified: gammoid"]
    assert run("verify", "proofs.jsonl") == (0, expected, "")
    status, lines, errors = run("verify", "proofs.jsonl", "mixed.txt")
    assert (status, lines) == (0, expected) and "(lines 2, 3), which cannot be read" in errors
    (tmp_path / "other.txt").write_text(MIXED.replace('"efgh"]', '"efgh", "cdgh"]'))
    status, lines, _ = run("verify", "proofs.jsonl", "other.txt", "--json")
    assert status == 1 and [json.loads(line)["valid"] for line in lines] == [True, False, True]
    reason = json.loads(lines[1])["reason"]
    assert reason and run("verify", "proofs.jsonl", "other.txt")[1][1].endswith(f"does not prove its claim: {reason}")


def test_the_checker_is_printed_as_it_is(capsysbinary):
    assert main(["checker"]) == 0
    assert capsysbinary.readouterr() == (Path(check.__file__).read_bytes(), b"")


def test_verify_names_the_matroids_without_a_certificate(run):
    status, lines, errors = run("verify", f"{FILES}/verify-partial.jsonl", f"{FILES}/verify-partial.matroids.jsonl")
    assert (status, lines) == (3, ["line 1: verified: not a gammoid"])
    assert "no certificate for 2 of its 3 records (lines 2, 3)" in errors


@pytest.mark.parametrize(
    ("name", "verdicts"),
    {
        "stale-header.txt": [True, False],
        "first-record-dropped.txt": [False, True],
        "string-groundset.json": [True],
        "timeout-ignored.json": [True],
        "oscar-leading-zero.txt": [False, True],
        "oscar-saved.mrdi": [False],
        "polymake-xml.mat": [False],
        "polymake-other-property.json": [False],
        "two-families.json": [False],
        "indices-as-text.json": [True],
        "extra-column.csv": [False, True],
        "chirotope.txt": [True, False],
        "bases-per-line.txt": [False],
        "bases-printed.txt": [False],
        "id-size-rank-bases.txt": [True, False],
        "other-archive.txt.bz2": [False],
    }.items(),
)
def test_files_from_other_tools(run, name, verdicts):
    status, lines, errors = run("decide", str(FILES / name), "--json", "--certificates", "proofs.jsonl")
    assert (status, errors) == (0, "") and [json.loads(line)["gammoid"] for line in lines] == verdicts
    assert run("verify", "proofs.jsonl")[0] == run("verify", "proofs.jsonl", str(FILES / name))[0] == 0


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ((FILES / "matrix.txt").read_bytes(), "Matroid(matrix("),
        (b"1 0 1\n" * 5000, "Matroid(matrix("),
        ((FILES / "graph6.txt").read_bytes(), "Matroid(Graph("),
        (b">>graph6<<C~\n", "Matroid(Graph("),
        (b"Dhc\nDQc\nD~{\n" * 500, "Matroid(Graph("),
        ((FILES / "saved-in-sage.sobj").read_bytes(), "load("),
        ((ROOT / "tests" / "conftest.py").read_bytes(), "no known format"),
        (b"This is prose.\nIt goes on, and on.\nAnd on!\n" * 900, "no known format"),
    ],
    ids=["matrix", "long matrix", "graph", "graph with a header", "graphs", "sobj", "program", "prose"],
)
def test_a_file_in_another_format_gets_one_message(run, tmp_path, content, message):
    (tmp_path / "other").write_bytes(content)
    status, lines, errors = run("decide", "other")
    assert (status, lines, len(errors.splitlines())) == (1, [], 1) and message in errors


def test_the_same_fault_in_many_lines_is_summed_up(run, tmp_path):
    (tmp_path / "many.txt").write_text("0*****\n" * 100 + "n=4 r=2 0*****")
    status, lines, errors = run("decide", "many.txt")
    assert (status, lines) == (1, ["line 101: gammoid [read as revlex]"])
    assert len(errors.splitlines()) == 3 and "98 more records, up to line 100" in errors


@pytest.mark.parametrize("workers", ["1", "2"])
def test_the_timeout_covers_reading_and_validating(run, tmp_path, workers):
    spoilt = [B for B in combinations(range(30), 3) if B not in [(26, 27, 28), (27, 28, 29)]]  # not a matroid
    marks = "00" + "*" * len(spoilt)
    (tmp_path / "slow.txt").write_text(f"{spoilt}\n{{n: 30, r: 3, revlex: '{marks[::-1]}'}}")
    status, lines, errors = run("decide", "slow.txt", "--json", "--timeout", "0", "--workers", workers)
    assert (status, errors) == (0, "")
    assert [(row["size"], row["gammoid"]) for row in map(json.loads, lines)] == [(None, None)] * 2


def test_a_check_that_runs_out_of_time_neither_passes_nor_fails(run):
    run("decide", "mixed.txt", "--certificates", "proofs.jsonl")
    status, lines, _ = run("verify", "proofs.jsonl", "--timeout", "0", "--json")
    assert status == 3 and [json.loads(line)["valid"] for line in lines] == [None] * 3


def test_a_few_nonbases_on_many_elements(run, tmp_path):
    whirl = [[0, 1, 2], [0, 4, 5], [1, 3, 5]]
    cases = [(200, whirl), (1000, [*whirl, [2, 3, 4]]), (1000, [[0, 1, 2], [0, 1, 3]])]
    records = [{"n": n, "nonbases": nonbases} for n, nonbases in cases]
    (tmp_path / "wide.jsonl").write_text("\n".join(map(json.dumps, records)))
    _, verdicts, errors = run("decide", "wide.jsonl", "--json", "--certificates", "proofs.jsonl", "--timeout", "60")
    assert [json.loads(line)["gammoid"] for line in verdicts] == [True, False] and "line 3: not a matroid" in errors
    assert run("verify", "proofs.jsonl", "--timeout", "60")[0] == 0


def test_a_certificate_that_does_not_hold_its_matroid_needs_it(run, tmp_path):
    data = json.loads(VAMOS.is_gammoid(certificate=True)[1].to_json())
    (tmp_path / "whole.json").write_text(json.dumps(data))
    assert run("verify", "whole.json")[0] == 0
    del data["matroid"]
    (tmp_path / "proof.json").write_text(json.dumps(data))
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


def test_a_name_that_the_terminal_cannot_show_does_not_stop_the_verdicts(tmp_path, monkeypatch):
    (path := tmp_path / "named.json").write_text('{"name": "V\\u00e1mos", "n": 2, "bases": [[0], [1]]}')
    monkeypatch.setattr("sys.stdout", terminal := io.TextIOWrapper(io.BytesIO(), encoding="ascii"))
    assert main(["decide", str(path)]) == 0
    assert terminal.buffer.getvalue() == b"line 1: gammoid [V\\xe1mos, read as bases]\n"
