"""A census that keeps only its counts and its gammoids."""

import json
import pickle
import shutil
import tracemalloc
import zlib
from base64 import b64decode, b64encode

import pytest

from sage_gammoid import census, classify
from sage_gammoid._files.command import main

from ...support import DATA, G841, K4, bases_of, matroids
from . import test_census
from .test_census import reference


def grown(executor, path, timeout=None):
    return test_census.grown(8, 4, executor=executor, progress=path, timeout=timeout)


def gammoids(row):
    return list(map(bases_of, row.members("gammoids")))


def test_it_gives_the_same_row_and_resumes_without_work(here, idle, tmp_path):
    whole, first = grown(here, None), grown(here, tmp_path / "progress")
    assert first == whole and gammoids(first) == gammoids(whole) and first["excluded_minors"] == 79
    moved = shutil.move(tmp_path / "progress", tmp_path / "moved")
    again = grown(idle, moved)
    assert again == whole and gammoids(again) == gammoids(whole) and moved.stat().st_size < 10_000
    for row in first, again:
        with pytest.raises(ValueError, match="only counts its excluded_minors; run it without"):
            row.members("excluded_minors")


def test_a_row_of_the_database_keeps_all_its_counts(here, tmp_path):
    for _ in range(2):
        row = census(7, 3, progress=tmp_path / "progress", executor=here)[3]
        assert dict(row) == reference(7, 3) and len(list(row.members("transversal"))) == 92
        for column in ("matroids", "base_orderable"):
            with pytest.raises(ValueError, match="only counts"):
                row.members(column)


def test_lines_that_are_cut_short_or_damaged_are_run_again(here, tmp_path):
    path = tmp_path / "progress"
    whole = grown(here, path)
    lines = path.read_bytes().splitlines(keepends=True)
    middle = len(lines[2]) // 2
    lines[2] = lines[2][:middle] + lines[2][middle:].swapcase()
    path.write_bytes(b"".join(lines)[:-9])
    for _ in range(2):
        again = grown(here, path)
        assert again == whole and gammoids(again) == gammoids(whole)
        assert len(path.read_bytes().splitlines()) == len(lines) + 2


def test_a_file_that_is_cut_anywhere_gives_the_right_row(here, tmp_path):
    path = tmp_path / "progress"
    census(6, 3, progress=path, executor=here)
    whole = path.read_bytes()
    for length in [*range(45), *range(45, len(whole), 23)]:
        path.write_bytes(whole[:length])
        for _ in range(2):
            assert dict(census(6, 3, progress=path, executor=here)[3]) == reference(6, 3)
        assert path.read_bytes().splitlines()[-1] == whole.splitlines()[-1]


def batches_in(path):
    return [json.loads(zlib.decompress(b64decode(line))) for line in path.read_bytes().splitlines()[1:]]


def rewrite(path, texts):
    title = path.read_bytes().splitlines()[0]
    path.write_bytes(b"\n".join([title, *(b64encode(zlib.compress(text.encode())) for text in texts), b""]))


@pytest.mark.parametrize("run", [lambda *to: census(6, 3, executor=to[0], progress=to[1])[3], grown])
@pytest.mark.parametrize(
    "change",
    [
        lambda batch: {"made": [], "flags": "", "counted": {"1": -1000}},
        lambda batch: {"counted": {"32": -1}},
        lambda batch: {"counted": {"1": 5}},
        lambda batch: {"counted": {"999": 1}},
        lambda batch: {"counted": {"32": 0.5}},
        lambda batch: {"flags": batch["flags"] + "01"},
        lambda batch: {"flags": "ff" * len(batch["made"])},
        lambda batch: {"made": batch["made"][:1] * len(batch["made"])},
        lambda batch: {"made": [key[:4] + "00" * (len(key) // 2 - 2) for key in batch["made"]]},
        lambda batch: {"made": ["not hexadecimal"]},
    ],
)
def test_a_batch_that_cannot_be_true_is_run_again(here, tmp_path, run, change):
    right = run(here, path := tmp_path / "progress")
    rewrite(path, [json.dumps(batch | change(batch)) for batch in batches_in(path)])
    again = run(here, path)
    assert again == right and gammoids(again) == gammoids(right)


def test_a_line_that_unpacks_to_a_thousand_times_its_length_meets_a_limit(here, tmp_path):
    census(6, 3, progress=(path := tmp_path / "progress"), executor=here)
    (batch,) = batches_in(path)
    rewrite(path, [f'{{"name": "{batch["name"]}", "flags": "", "made": [' + '"0000",' * 15_000_000 + '""]}'])
    tracemalloc.start()
    try:
        assert dict(census(6, 3, progress=path, executor=here)[3]) == reference(6, 3)
        assert tracemalloc.get_traced_memory()[1] < 60_000_000
    finally:
        tracemalloc.stop()


def test_the_undecided_are_tried_again(here, tmp_path):
    census(7, 3, executor=here, progress=tmp_path / "progress")
    assert grown(here, tmp_path / "progress", timeout=0)["undecided"] == 545 + 79
    assert grown(here, tmp_path / "progress") == grown(here, None)


def test_a_file_of_version_3_still_resumes(idle, tmp_path):
    row = grown(idle, shutil.copy(DATA / "progress-3.txt", tmp_path))
    assert (row["gammoids"], row["strict"], row["excluded_minors"]) == (545, 432, 79)


def test_a_file_and_a_pickle_of_version_4_still_serve(idle, tmp_path):
    path = shutil.copy(DATA / "progress-4.txt", tmp_path)
    assert dict(census(7, 3, progress=path, executor=idle)[3]) == reference(7, 3)
    C = classify({"K4": K4, "G841": G841, "U": matroids.Uniform(12, 24)}, progress=path, executor=idle)
    saved = pickle.loads((DATA / "classified-4.pickle").read_bytes())
    assert saved == C and saved.verdicts() == {"K4": False, "G841": True, "U": True}
    assert [len(M) for M in saved[12].members("strict")] == [24]


def test_other_files_are_refused_and_left_alone(here, tmp_path):
    path = tmp_path / "file"
    for contents, message in [
        ((DATA / "store-2.db").read_bytes(), "not the progress file of a census"),
        (b"sage_gammoid census progress, version 5\n", "newer format"),
    ]:
        path.write_bytes(contents)
        with pytest.raises(ValueError, match=message):
            census(4, progress=path, executor=here)
        assert path.read_bytes() == contents
    with pytest.raises(ValueError, match="not both"):
        census(4, progress=tmp_path / "one", store=tmp_path / "other", executor=here)
    with pytest.raises(FileNotFoundError, match="no folder"):
        census(4, progress=tmp_path / "nowhere" / "progress", executor=here)


def test_the_command_takes_the_file(tmp_path, capsys):
    assert main(["census", "6", "--rank", "3", "--json", "--workers", "1", "--progress", str(tmp_path / "file")]) == 0
    assert json.loads(capsys.readouterr().out) == reference(6, 3)
    assert len((tmp_path / "file").read_text().splitlines()) == 2
