import bz2
import gzip
import json
import lzma
import subprocess
import threading
from itertools import combinations
from pprint import pformat

import pytest

from sage_gammoid import read_matroids

from ..support import Matroid, bases_of, database, named, newer_sage

REVLEX = "0*****"  # rank 2 on 4 elements, with 0 and 1 parallel
BASES = [[0, 2], [1, 2], [0, 3], [1, 3], [2, 3]]
EXPECTED = set(map(frozenset, BASES))

FORMS = {
    "Macaulay2": f"-- 4 elements, rank 2\n{REVLEX}",
    "ones": "-- 4 elements, rank 2\n011111",
    "Oscar": "r2n4_1f",
    "rank line": "0111122212222222",
    "revlex in JSON": json.dumps({"n": 4, "r": 2, "revlex": REVLEX, "note": "other keys are ignored"}),
    "bases": json.dumps({"groundset": [0, 1, 2, 3], "bases": BASES}),
    "nonbases": json.dumps({"GroundSet": [0, 1, 2, 3], "NONBASES": [[1, 0]]}, indent=2),
    "circuits": json.dumps([{"groundset": [0, 1, 2, 3], "circuits": [[0, 1], [0, 2, 3], [1, 2, 3]]}], indent=1),
    "polymake": json.dumps({"_type": "matroid::Matroid", "N_ELEMENTS": 4, "RANK": 2, "BASES": BASES, "CIRCUITS": []}),
    "polymake's hyperplanes": '{"_type": "matroid::Matroid", "N_ELEMENTS": 4, "MATROID_HYPERPLANES": [[0,1],[2],[3]]}',
    "polymake's vectors": '{"_type": "matroid::Matroid", "VECTORS": [["1","0"], ["-1/2","0"], ["0","1"], ["1","1"]]}',
    "binary vectors": '{"_type": "matroid::Matroid", "BINARY_VECTORS": [[1, 0], [1, 2], [0, 1], [1, 1]]}',
    "cocircuits": '{"n": 4, "cocircuits": [[2, 3], [0, 1, 3], [0, 1, 2]]}',
    "families that agree": json.dumps({"n": 4, "revlex": REVLEX, "r": 2, "bases": BASES, "nonbases": [[0, 1]]}),
    "indices as text": json.dumps({"n": "4", "bases": [[str(e), float(f)] for e, f in BASES]}),
    "JSON with slips": '{"n": 4, "r": 2, // the size and the rank\n "nonbases": [[0, 1],],\n}',
    "wrapped JSON": json.dumps({"matroids": [{"n": 4, "bases": BASES}]}, indent=1),
    "Python's dict": repr({"groundset": [0, 1, 2, 3], "bases": list(map(tuple, BASES))}),
    "Python's list": repr(BASES),
    "Python's frozensets": pformat(list(map(frozenset, BASES)), width=30),
    "Sage's session": f"sage: M.bases()\n{list(map(set, BASES))}",
    "Macaulay2's sets": "i2 : bases M\no2 = {set {0, 2}, set {1, 2}, set {0, 3},\n -----\n set {1, 3}, set {2, 3}}",
    "Macaulay2's braces": "{{0, 2}, {1, 2}, {0, 3}, {1, 3}, {2, 3}}",
    "Julia's vector": "5-element Vector{Vector{Int64}}:\n" + "\n".join(f" {B}" for B in BASES),
    "polymake's print": "\n".join(f"{{{e} {f}}}" for e, f in BASES),
    "named list": f"M1 = {BASES}",
    "named circuits": "-- 4 elements\ncircuits = [[0, 1], [0, 2, 3], [1, 2, 3]]",
    "circuits under a heading": "n = 4\nCircuits:\n0 1\n0 2 3\n1 2 3",
    "a basis a line": "\n".join(f"{e} {f}" for e, f in BASES),
    "a spelt basis a line": "\n".join(f"{e}{f}" for e, f in BASES),
    "numbered bases": "\n".join(f"{i}: {e}, {f}" for i, (e, f) in enumerate(BASES, 1)),
    "NumPy's rows": "\n".join(f"{e:.18e} {f:.18e}" for e, f in BASES),
    "spelt bases": "02 12 03 13 23",
    "counted bases": "7 4 2 5 '02' '12' '03' '13' '23'",
    "named Oscar": "line_with_a_double_point r2n4_1f",
    "numbered Oscar": "1. r2n4_1f",
    "numbered rank line": "(17) 0111122212222222",
    "numbered revlex": f"rank 2\n1: {REVLEX}",
    "size and rank first": f"12 4 2 {REVLEX}",
    "size and rank by name": f"n=4 r=2 {REVLEX}",
    "header in words": f"Matroids of rank 2 on 4 elements\n{REVLEX}",
    "header in two lines": f"# rank: 2\n# size: 4\n{REVLEX}",
    "CSV": f'name,rank,revlex,bases,note\n"M, small",2,{REVLEX},5,*',
    "CSV with semicolons": "Size;Rank;Revlex\n4;2;011111\n;;",
    "CSV with lists": f'id,n,bases\n1,4,"{BASES}"',
    "TSV with lists": "id\tn\tnonbases\n1\t4\t[[0, 1]]",
    "TOPCOM": "4,2:\n0+-+--",
    "Finschi": "IC(4,2,2) = 0+++++",
    "Finschi's columns": "    112123\n    233444\nX = 0++-++",
}

DRESSINGS = {
    "plain": lambda text: text.encode(),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "CRLF and blanks": lambda text: f"\n{text}\n \n".replace("\n", " \r\n\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "comments": lambda text: f"# mine\n// too\n{text}  # this one\n% end".encode(),
    "title": lambda text: f"Matroïdes de rang 2\n{text}".encode("cp1252"),
    "upper case": lambda text: text.upper().encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16"), mtime=0),
    "UTF-32": lambda text: text.encode("utf-32-le"),
    "two titles": lambda text: f"*** My examples ***\n=======\nSaved on 2024-01-31 (see [3])\n\n{text}\n".encode(),
    "Markdown": lambda text: f"```text\n{text}\n```".encode(),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_in_every_dressing(read, form):
    for dressing, dress in DRESSINGS.items():
        (M,) = read(dress(FORMS[form]))
        assert bases_of(M) == EXPECTED and M.groundset() == {0, 1, 2, 3}, dressing


@pytest.mark.parametrize(
    ("format", "form"),
    {
        "revlex": "Macaulay2",
        "oscar": "Oscar",
        "ranks": "rank line",
        "chirotope": "Finschi",
        "topcom": "TOPCOM",
        "lists": "Python's list",
        "json": "bases",
        "rows": "a basis a line",
        "words": "spelt bases",
        "csv": "CSV",
    }.items(),
)
def test_a_format_can_be_named_and_is_then_the_only_one(read, format, form):
    assert [bases_of(M) for M in read(FORMS[form], format=format)] == [EXPECTED]
    with pytest.raises(ValueError, match="line"):
        read(f"{FORMS[form]}\n4 2 0*****\nr2n4_1f", format=format)


def test_an_option_that_is_not_understood_is_refused(read):
    for option in ({"format": "yaml"}, {"sets": "flats"}, {"order": "up"}, {"first_index": 2}, {"field": 6}):
        with pytest.raises(ValueError, match=next(iter(option))):
            read("r2n4_1f", **option)


def test_the_content_says_how_a_file_is_compressed(tmp_path):
    (tmp_path / "plain.gz").write_text("r2n4_1f")
    (tmp_path / "packed.txt").write_bytes(gzip.compress(b"r2n4_1f"))
    assert [bases_of(*read_matroids(tmp_path / name)) for name in ("plain.gz", "packed.txt")] == [EXPECTED] * 2


def test_unpacking_starts_no_process_and_leaves_no_thread(read, monkeypatch):
    monkeypatch.setattr(subprocess, "Popen", None)
    before = threading.active_count()
    for module in (gzip, bz2, lzma):
        assert bases_of(*read(module.compress(b"r2n4_1f"))) == EXPECTED and threading.active_count() == before


def test_the_files_of_the_database(read):
    from importlib.resources import files

    content = files("matroid_database").joinpath("_all/allr3n07.txt.xz").read_bytes()
    assert list(map(bases_of, read(content, rank=3))) == list(map(bases_of, database(7, 3)))


def test_fano_rank_lines_and_hints(read):
    assert read("r3n7_3f7eefd6f")[0].is_isomorphic(named.Fano())
    assert [(len(M), M.full_rank()) for M in read("NULL\n00\n01\n0111\n0112")] == [
        (0, 0),
        (1, 0),
        (1, 1),
        (2, 1),
        (2, 2),
    ]
    assert [len(read("0111", **hint)[0]) for hint in ({"size": 2}, {"rank": 1}, {"rank": 3})] == [2, 4, 4]
    assert bases_of(read(REVLEX, size=4)[0]) == EXPECTED


def test_labels_and_indices(read):
    (M,) = read('{"groundset": [[1, 2], "a", {"frozenset": [3]}], "bases": [["a"], [[1, 2]]]}')
    assert M.groundset() == {(1, 2), "a", frozenset([3])} and M.loops() == {frozenset([3])}
    assert bases_of(read('{"groundset": "abc", "bases": ["ab", "ca"]}')[0]) == bases_of(Matroid(bases=["ab", "ac"]))
    assert read('{"N_ELEMENTS": 3, "BASES": [[1], [3]]}')[0].groundset() == {1, 2, 3}
    assert read('{"N_ELEMENTS": 3, "BASES": [[1], [2]]}', first_index=1)[0].loops() == {3}
    assert read('{"_ns": {"polymake": []}, "N_ELEMENTS": 3, "BASES": [[1], [2]]}')[0].loops() == {0}


def test_more_than_20_elements(read):
    revlex = "".join("0" if B == (0, 24) else "*" for B in sorted(combinations(range(25), 2), key=lambda B: B[::-1]))
    assert list(map(set, read(revlex, rank=2)[0].nonbases())) == [{0, 24}]


@newer_sage
def test_circuits_on_more_than_20_elements(read):
    assert read(json.dumps({"groundset": list(range(30)), "circuits": [[0, 1, 2]]}))[0].is_gammoid()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f"\n\n{REVLEX}", "line 3: a string is ambiguous without its rank"),
        ("0111", "ambiguous: give the size"),
        ("-- 4 elements, rank 2\n0**x**", "line 2: .*no known format"),
        ('{"r": 2, "revlex": "**x*****0*"}', "line 1: .*not 'x'"),
        ("-- 4 elements, rank 2\n0****", "length 6, not 5"),
        ("-- 4 elements, rank 2\n000000", "no basis"),
        ("-- 4 elements, rank 2\n*0000*", "basis exchange axiom"),
        ("r2n4_1f\nr2n4_f", "line 2: .*2 hexadecimal digits"),
        ("r2n4_ff", "6 bits"),
        ("r2n4_1f\nA second title", "line 2: .*no known format"),
        ("0122", "not a matroid"),
        ("011122", "power of 2"),
        ("012", "only set.*--sets"),
        ('{"N_ELEMENTS": 3, "BASES": [[1], [2]]}', "may count from 0 or from 1"),
        ('{"N_ELEMENTS": 3, "BASES": [[0], [3]]}', "both 0 and 3"),
        ('{"bases": [[1]]}', "give the groundset"),
        ('{"groundset": [1, 2], "bases": [[3]]}', "3, which is not in the ground set"),
        ('{"groundset": [1, 1], "bases": [[1]]}', "twice"),
        ('{"groundset": [1, 2], "bases": [[1, 1]]}', "twice"),
        ('{"groundset": [1, 2], "bases": [[1], [1, 2]]}', "must all have 1"),
        ('{"groundset": [1, 2], "bases": []}', "no basis"),
        ('{"groundset": [1, 2], "nonbases": [[1], [2]]}', "no basis"),
        ('{"groundset": [1, 2], "nonbases": []}', "without the rank"),
        ('{"groundset": [1, 2], "bases": [[1]], "circuits": [[1]]}', "the bases and the circuits disagree"),
        ('{"groundset": [1, 2], "bases": [[1]], "BASES": [[2]]}', "given twice"),
        ('{"groundset": [1, 2], "bases": [[1]], "bases": [[2]]}', "occurs twice"),
        ('{"groundset": [1, 2], "bases": 7}', "list of lists"),
        ('{"groundset": [1, 2], "r": 2, "circuits": [[2]]}', "the circuits give the rank 1"),
        ('{"groundset": [1, 2, 3, 4, 5], "circuits": [[1, 2, 3], [3, 4, 5]]}', "circuit elimination"),
        ('[\n{"n": 1, "r": 1, "revlex": "*"},\n\n{"n": 1, "r": 2, "revlex": "*"}\n]', "line 4: the rank 2 is larger"),
        ('{\n"n": 1,\n"r" 1\n}', "line 1: broken JSON"),
        ("[1]", "no known format"),
        ('{"groundset": ["é"], "bases": [[]]}'.encode("cp1252"), "save the file as UTF-8"),
        (b"\x89PNG\r\n\x1a\n\0\0\0", "not a text file"),
        (gzip.compress(b"r2n4_1f\n" * 99, mtime=0)[:-9], "truncated archive"),
    ],
)
def test_what_is_wrong_is_said(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


ABSURD = {
    "size": lambda: '{"n": 1000000000000, "r": 500000000, "revlex": "*"}',
    "digits": lambda: "r5n" + "9" * 10_000 + "_ff",
    "bases": lambda: '{"N_ELEMENTS": 100, "BASES": [' + str(list(range(30))) + "]}",
    "nesting": lambda: '{"groundset": ' + "[" * 10**6,
    "line": lambda: "*" * (33 << 20),
    "expansion": lambda: gzip.compress(b"r2n4_1f\n" * (1 << 17), mtime=0) * 300,
    "bzip2": lambda: bz2.compress(bytes(1 << 22)) * 70,
    "XML nesting": lambda: "<object>" * 10**5,
    "printed nesting": lambda: "((" * 10**5,
    "vectors": lambda: '{"vectors": [{"999999999": "1"}]}',
    "blanks": lambda: "\n" * 200_000,
}


@pytest.mark.parametrize("kind", ABSURD)
def test_absurd_files_meet_a_limit(read, kind):
    with pytest.raises(ValueError, match="limit|whole number"):
        read(ABSURD[kind]())


LONG = {
    "sets": ("", "0 1 2\n", 2_001_000, ""),
    "sets in braces": ("", "{0 1 2}\n", 2_001_000, ""),
    "tags": ('<object><property name="BASES"><m>\n', "<v>0</v>\n", 2_001_000, "</m></property></object>"),
    "tags in one line": ('<?xml version="1.0"?>\n<object>', "<v/>", 2_001_000, "</object>"),
    "value": ("[\n", "[0, 1, 2],\n", 3_200_000, "]"),
    "JSON": ('{"n": 3, "bases": [\n', '["alpha", "beta"],\n', 1_800_000, "]}"),
}


@pytest.mark.parametrize("kind", LONG)
def test_a_record_past_a_limit_is_refused_before_it_is_parsed(read, kind):
    start, piece, times, end = LONG[kind]
    with pytest.raises(ValueError, match="limit"):
        read(start + piece * times + end)


def test_the_look_ahead_loses_nothing_of_long_records(read):
    bases = list(combinations(range(14), 5))
    rows = [" ".join(map(str, B)) for B in bases]
    for text in ("rank 5\n" + "\n".join(rows), "[" + "\n".join(f"({row})" for row in rows) + "]"):
        assert [M.bases_count() for M in read(f"{text}\n" * 2)] == [len(bases)] * 2
