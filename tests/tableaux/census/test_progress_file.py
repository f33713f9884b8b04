"""A census that keeps only its counts and its gammoids."""

import json
import shutil

import pytest

from sage_gammoid import census
from sage_gammoid._base.workers import Workers
from sage_gammoid._files.command import main
from sage_gammoid._tableaux.census import batches, coordinator, growing

from ...support import DATA, bases_of
from .test_census import reference


def grown(executor, path, timeout=None):
    return coordinator.Coordinator(Workers(executor), None, timeout, path).grow(8, 4)


def gammoids(row):
    return list(map(bases_of, row.members("gammoids")))


def test_it_gives_the_same_row_and_resumes_without_work(here, tmp_path, monkeypatch):
    whole, first = grown(here, None), grown(here, tmp_path / "progress")
    assert first == whole and gammoids(first) == gammoids(whole) and first["excluded_minors"] == 79
    moved = shutil.move(tmp_path / "progress", tmp_path / "moved")
    monkeypatch.setattr(growing, "Examiner", None)
    monkeypatch.setattr(batches, "Examiner", None)
    again = grown(here, moved)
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


def test_the_undecided_are_tried_again(here, tmp_path):
    coordinator.Coordinator(Workers(here), None, None, tmp_path / "progress").row(7, 3)
    assert grown(here, tmp_path / "progress", timeout=0)["undecided"] == 545 + 79
    assert grown(here, tmp_path / "progress") == grown(here, None)


def test_a_file_of_version_3_still_resumes(here, tmp_path, monkeypatch):
    monkeypatch.setattr(growing, "Examiner", None)
    monkeypatch.setattr(batches, "Examiner", None)
    row = grown(here, shutil.copy(DATA / "progress-3.txt", tmp_path))
    assert (row["gammoids"], row["strict"], row["excluded_minors"]) == (545, 432, 79)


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
