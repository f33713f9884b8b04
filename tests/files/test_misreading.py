"""Nothing is skipped in silence, and nothing is guessed."""

import gzip
import json
import pickle
import random
import zlib
from itertools import combinations
from pathlib import Path

import pytest

from sage_gammoid import Undecided, read_matroids

from ..support import bases_of, database

FILES = Path(__file__).parents[1] / "data" / "files"

FIRST = "-- 7 elements, rank 3\n" + "*" * 35
RANK_4 = "0*************0********0****0******"  # which is a matroid of rank 3 as well, but another one
WHEEL, WHIRL = "r3n6_7fbd7", "r3n6_7ffd7"
XML = (FILES / "polymake-xml.mat").read_text()


@pytest.mark.parametrize(
    "header",
    [
        "-- 7 elements rank 4",
        "--7 elements; rank=4",
        "– 7 Elements, Rank 4",
        "# rank 4, 7 elements",
        "% n=7 r=4",
        "// r4n7",
        "7 elements, rank 4",
        "Rank-4 matroids on 7 points",
        "-- rank 4",
        "-- 7 elements, rank 4 (108 matroids)",
    ],
)
def test_a_header_in_another_spelling_is_understood(read, header):
    assert [M.full_rank() for M in read(f"{FIRST}\n{header}\n{RANK_4}")] == [3, 4]


@pytest.mark.parametrize(
    "header",
    [
        "-- 7 elements, rnak 4",
        "-- 7 elemnts, rank 4",
        "-- 7 elements, rank four",
        "-- 7 elements, rank IV",
        "-- 7 elements, rank",
        "-- 7 elements, corank 3",
        "-- 7 elements",
        "-- 7 Elemente, Rang 4",
        "-- 7 elements, rank 3 or 4",
        "# the duals of those of rank 3 on 7 elements",
        "# now their duals",
        "# 7 4",
        "# n7r4",
        "# (n, r) = (7, 4)",
        "# r 4",
        "# U(4,7) and its like",
        "-- (4, 7)",
        "7 4",
    ],
)
def test_no_header_reaches_past_one_that_was_not_understood(read, header):
    for options in ({}, {"size": 7}):
        with pytest.raises(ValueError, match="line [34]: .*(ambiguous|no known format)"):
            read(f"{FIRST}\n{header}\n{RANK_4}", **options)


def test_half_a_header(read):
    assert read("Data set 2, with 7 element examples\n" + RANK_4, rank=4)[0].full_rank() == 4
    assert [len(M) for M in read("rank 2\nn=4 ******\nn=3 ***")] == [4, 3]
    with pytest.raises(ValueError, match="ambiguous without its rank"):
        read("-- 6 elements, rank 3\n-- 7 elements\n" + RANK_4)


def test_families_on_many_elements_are_compared(read):
    record = {"n": 25, "nonbases": [[0, 1]], "revlex": "0" + "*" * 299, "r": 2}
    assert read(json.dumps(record))[0].is_circuit([0, 1])
    with pytest.raises(ValueError, match=r"disagree on whether \{0, [12]\}"):
        read(json.dumps({**record, "nonbases": [[0, 2]]}))


def test_a_doubtful_header_also_stops_the_option(read):
    with pytest.raises(ValueError, match="line 1 has .*no clear header"):
        read(f"-- 7 elements, rnak 4\n{RANK_4}", rank=3)
    with pytest.raises(ValueError, match="has rank 4, but 3 was asked for"):
        read(f"-- 7 elements rank 4\n{RANK_4}", rank=3)


@pytest.mark.parametrize(
    "remark",
    [
        "# checked 2024-01-31",
        "# page 1 of 2",
        "# with a U(2,4) minor",
        "-- Theorem 4.7",
        "# a rank 3 example",
        "-" * 35,
        f"# {WHEEL}",
    ],
)
def test_other_remarks_leave_the_header_alone(read, remark):
    assert [M.full_rank() for M in read(f"{FIRST}\n{remark}\n{RANK_4}")] == [3, 3]


@pytest.mark.parametrize(
    "first",
    [
        f"wheel {WHEEL}",
        f"{WHEEL} the wheel",
        f"wheel: {WHEEL}",
        f'"the wheel";"{WHEEL}"',
        f"#1 {WHEEL}",
        f"[1] {WHEEL}",
        f"(wheel) {WHEEL}",
    ],
)
def test_a_named_first_record_is_read(read, first):
    assert len(read(f"{first}\n{WHIRL}")) == 2


@pytest.mark.parametrize(
    "record",
    [
        'wheel {"n": 3, "bases": [[0]]}',
        "wheel = [(0, 1), (0, 2)]",
        'wheel,"[[0, 1], [0, 2]]"',
        "triangle ab ac bc",
        "a line 01111222",
        "line, rank 2: ***",
    ],
)
def test_a_name_is_no_title_in_any_format(read, record):
    assert len(read(f"{record}\n{record}")) == 2


@pytest.mark.parametrize(
    "first",
    [
        "wheel r3n6-7fbd7",
        "wheel r3n6_7fbdx",
        "wheel 0**x*0",
        "wheel 0+-+0+",
        "0 1 3 0 1 4",
        "--0+]++",
        "IC(4,2,2) =90++",
        "n=4 r=2 0<**",
        "r2n4}1f",
        f"{WHEEL} {WHEEL}",
    ],
)
def test_a_damaged_first_record_is_not_a_title(read, first):
    with pytest.raises(ValueError, match="line 1"):
        read(f"{first}\n{WHIRL}")


@pytest.mark.parametrize("damaged", ["pq", "pqrs", "ppq", "p?q"])
@pytest.mark.parametrize("position", [0, 5, 15])
def test_a_damaged_basis_is_not_left_out(read, damaged, position):
    lines = (FILES / "bases-per-line.txt").read_text().split()
    lines[position] = damaged
    with pytest.raises(ValueError, match=f"line (1|{position + 1}):"):
        read("\n".join(lines))


def test_titles_above_bases_that_are_words(read):
    assert read("Bases, one on each line\nbasis 1: {0, 1}\nbasis 2: {0, 2}")[0].coloops() == {0}
    for title in ("", "Examples\n", "My own matroid\n", "first,second\n"):
        assert len(read(title + "red green\nred blue\ngreen blue")[0].groundset()) == 3
        assert bases_of(read(title + "pq\npr\nqr")[0]) == set(map(frozenset, ["pq", "pr", "qr"]))


def written(M, order, marks):
    subsets = sorted(combinations(range(len(M)), M.full_rank()), key=lambda X: X[::-1] if order == "colex" else X)
    return "".join(marks() if M.is_basis(X) else "0" for X in subsets)


@pytest.mark.parametrize("order", ["colex", "lex"])
def test_chirotopes_in_either_order(read, order):
    matroids, generator = database(6, 3), random.Random(1)
    text = "\n".join(written(M, order, lambda: generator.choice("+--")) for M in matroids)
    assert list(map(bases_of, read(text, rank=3, order=order))) == list(map(bases_of, matroids))
    with pytest.raises(ValueError, match="ambiguous.*--order colex.*--order lex.*order="):
        read(text, rank=3)
    with pytest.raises(ValueError, match="ambiguous without its rank.*n - r"):
        read(text, order=order)


def test_a_chirotope_that_starts_with_minus_signs_is_not_a_remark(read):
    assert len(read("--+-++\n--0+-+\nname --+++0\n------", rank=2, order="lex")) == 4
    assert len(read("4,2:\n------")) == len(read("IC(4,2,1) = ------")) == len(read("--++++", rank=2)) == 1
    assert len(read("Signs\n-----\n------\n++++++", rank=2)) == 2
    with pytest.raises(ValueError, match="has order lex, but colex"):
        read("4,2:\n++0+++", order="colex")
    with pytest.raises(ValueError, match="has order colex, but lex"):
        read("IC(4,2,2) = ++0+++", order="lex")


def test_short_named_strings_are_not_bases(read):
    assert [M.bases_count() for M in read("a 111\nb 011", rank=2)] == [3, 2]


def test_bare_lists(read):
    assert read("Set{Int64}[Set([2, 1]), Set([3, 1])]")[0].coloops() == {1}
    assert read("[[1, 2], [1, 3]]")[0].groundset() == {1, 2, 3}
    assert read("[[1, 2], [1, 3]]", size=5, first_index=1)[0].loops() == {4, 5}
    assert read("[[0, 1]]", size=3, sets="nonbases")[0].full_rank() == 2
    assert read("[[0, 1], [2]]", size=3, sets="hyperplanes")[0].is_circuit([0, 1])
    assert read("[frozenset({(0, 1)}), frozenset({(1, 2)})]")[0].groundset() == {(0, 1), (1, 2)}
    assert [len(M) for M in read("[{0}, {1}] [{0}, {1}, {2}]\n['ab', 'ac']\n[[0, 1]]")] == [2, 3, 3, 2]
    assert [len(M) for M in read("01 02 12\n012 013")] == [3, 4]


def test_what_oscar_and_polymake_save(read):
    saved = json.loads((FILES / "oscar-saved.mrdi").read_text())
    (M,), (N,) = read_matroids(FILES / "oscar-saved.mrdi"), read(XML)
    assert bases_of(M) == {frozenset(e + 1 for e in B) for B in bases_of(N)}
    several = {"_ns": saved["_ns"], "_type": {"name": "Vector", "params": "Matroid"}, "data": [saved["data"]] * 2}
    assert list(map(bases_of, read(json.dumps(several)))) == [bases_of(M)] * 2
    dual = '<property name="DUAL"><object><property name="BASES"><m><v>0</v></m></property></object></property>'
    fuller = XML.replace('version="3.2">', f'xmlns="urn:polymake"><description><![CDATA[K4]]></description>{dual}')
    for text in (fuller, XML.replace("\n", ""), f"A title\n\n{XML}".replace("\n", "\r\n").encode("utf-16")):
        assert bases_of(read(text)[0]) == bases_of(N)
    wide = {"_type": "matroid::Matroid", "POINTS": [[1, 0], [2, 0], [0, 1], {"cols": 2}], "LABELS": list("abc")}
    assert read(json.dumps(wide))[0].is_circuit("ab")
    assert len(read(f"<data><m>{XML.partition('?>')[2] * 2}</m></data>")) == 2


def test_a_key_may_say_what_a_bare_list_holds(read):
    (M,) = read(json.dumps({"type": "circuits", "n": 4, "data": list(combinations(range(4), 3))}))
    assert M.full_rank() == 2


def test_tables_that_were_joined_keep_their_own_headings(read):
    assert [len(M) for M in read("size,rank,revlex\n3,1,***\nrank,size,revlex\n1,4,****")] == [3, 4]


def test_a_groundset_in_a_string(read):
    assert read_matroids(FILES / "string-groundset.json")[0].groundset() == {"a", "b"}
    (M,) = read('{"groundset": "e1 e2 e3", "bases": ["e1,e2", "{e1, e3}"]}')
    assert bases_of(M) == {frozenset(["e1", "e2"]), frozenset(["e1", "e3"])}
    assert read('{"groundset": [1, 2, "2"], "bases": [["1"], ["2"]]}')[0].loops() == {2}


BOMB = '<?xml version="1.0"?>\n<!DOCTYPE a [<!ENTITY b "bb"><!ENTITY c "&b;&b;">]>\n<object>&c;</object>'


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("-- 5 elements\n[[1, 2], [1, 3]]", "from 0 or from 1.*--first-index.*first_index="),
        ("nonbases = [[0, 1]]", "give the size"),
        ("matroid_from_bases([[1, 2], [1, 3]], 4)", "no known format"),
        ("Iterator over a system of subsets", "no known format"),
        ("a-b\na-c", "must be a list of labels"),
        ('{"n": 4, "sets": [[0, 1, 2], [0, 1, 3]], "note": "some flats"}', "a note has 'flats'.*--sets"),
        ('id,n,circuits\n1,4,"0 1 2"', "must be a list of lists"),
        ("# these are flats\n[[0, 1], [0, 2]]", "ambiguous.*--sets"),
        ("Some of the circuits\n0 1\n0 2\n1 2", "ambiguous.*--sets"),
        ("[[(0, 1), (0, 2)], [(0, 1), (1, 2)]]", "several matroids, or one whose elements are tuples"),
        ("12 13 23\n12 13 14", "ambiguous.*--format rows.*--format words"),
        ("0 1\n0 2\n\n0 1\n1 2", "occurs twice"),
        ("[[0, 1], [0, 2], ...]", "cut short"),
        ("3-element Vector{Vector{Int64}}:\n [1, 2]\n ⋮\n [1, 3]\n [2, 3]", "not a set"),
        ("[[0, 1], [0, 2]", "not closed"),
        ("1 3 2 3 '01' '02'", "is 3, but 2 bases"),
        ("id,n,bases\n1,3,\n2,3,", "line 2: this holds no matroid"),
        (f"name,matroid\nlost,\nwhirl,{WHIRL}", "line 2: this holds no matroid"),
        ("#DIV/0!,1\n0,2\n1,2\n1,3\n0,3", "line 1"),
        ('{"N_ELEMENTS": 3, "N_BASES": 3, "BASES": [[0, 1], [0, 2]]}', "N_BASES is 3, but 2"),
        ("rank,matroid\n2,r3n6_7fbd7", "another size or rank"),
        ('{"groundset": "0..5", "bases": ["0"]}', "must be a list of labels"),
        ('{"n": 2, "bases": [[true]]}', "True is no label"),
        ('{"n": 3, "bases": [[0], [1]], "nonbases": [[1]]}', "disagree on whether"),
        ('{"n": 3, "bases": [[0], [1]], "nonbases": []}', "disagree on whether"),
        ('{"_type": "matroid::Matroid", "N_ELEMENTS": 2, "BASES": [[0]], "CIRCUITS": [[0]]}', "disagree"),
        ('{"_ns": {}, "_type": "polytope::Polytope", "POINTS": [[1, 0]]}', "Polytope, not a matroid"),
        ('{"vectors": [[0.1, 1]]}', "integers or fractions"),
        ('{"vectors": [["1/0"]]}', "integers or fractions"),
        ('{"n": 3, "hyperplanes": [[0], [0, 1]]}', "complements of the hyperplanes"),
        ("[[1, 0, 1], [0, 1, 1]]", "looks like a matrix"),
        ("[ 1  0 -1]\n[ 0  1  1]", "looks like a matrix"),
        (BOMB, "DOCTYPE"),
        (XML.replace("</m>", ""), "broken XML"),
        (XML[:200], "broken XML"),
        (XML + XML, "more than one document"),
        (gzip.compress(gzip.compress(b"r2n4_1f", mtime=0), mtime=0), "not a text file"),
        (b"BZh91AY&SY" + bytes(20), "damaged"),
        (b"PK\x03\x04....", "zip archive or a spreadsheet"),
    ],
)
def test_what_cannot_be_read_is_said(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_nothing_in_a_file_is_run(read, tmp_path):
    class Trap:
        def __reduce__(self):
            return open, (str(tmp_path / "sprung"), "w")

    call = f"open({str(tmp_path / 'sprung')!r}, 'w')"
    pickled = pickle.dumps(Trap())
    for content in (pickled, zlib.compress(pickled), f"[[{call}], [1]]", json.dumps({"vectors": [[call]]})):
        with pytest.raises(ValueError):
            read(content)
    assert not (tmp_path / "sprung").exists()


def test_reading_takes_a_timeout(read):
    with pytest.raises(Undecided, match="time ran out"):
        read(str(list(combinations(range(30), 3))), timeout=0)
