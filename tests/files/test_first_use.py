"""Files as people type them, on matroids that differ from what a misreading would give."""

import json
from itertools import combinations

import pytest

from sage_gammoid._files.building import build
from sage_gammoid._files.formats import records_in
from sage_gammoid._files.headers import Context
from sage_gammoid._files.records import complete

from ..support import bases_of

STAR = "***000"  # In lex order 0 is a coloop. In colex order 3 is a loop.
PAIRS = "0 1\n0 2\n0 3\n1 2\n1 3\n2 3\n"
VECTORS = "1 0 1 1\n0 1 1 2\n"


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"n": 4, "r": 2, "revlex": STAR, "note": "in lex order"}),
        json.dumps({"note": "lex order", "matroids": [{"r": 2, "revlex": STAR, "note": "simple"}]}),
        f"n,r,revlex,comment\n4,2,{STAR},lexicographic order",
    ],
)
def test_a_note_gives_the_order(read, text):
    assert read(text)[0].coloops() == {0}
    assert read(text.replace("lex order", "colex order").replace("lexico", "reverse lexico"))[0].loops() == {3}


def test_other_notes_leave_a_string_alone(read):
    assert read('# rank 1\n{"revlex": "****", "note": "a complex of rank 3"}')[0].full_rank() == 1


def test_a_header_gives_the_order_of_topcoms_signs(read):
    assert read("# colex order\n4,2:\n+++000")[0].loops() == {3}
    assert read("4,2:\n# colex order\n+++000")[0].loops() == {3}


def test_a_legend_with_the_opposite_marks_is_refused(read):
    for legend in "1 = non-basis", "0 marks a basis", "* for dependent sets", "0: independent":
        with pytest.raises(ValueError, match="layout may differ|string of marks gives the bases"):
            read(f"# {legend}\n{STAR}", rank=2)
    assert read(f"# * = basis, 0 = non-basis\n{STAR}", rank=2)[0].loops() == {3}


@pytest.mark.parametrize(
    ("text", "options", "message", "remedy"),
    [
        (json.dumps({"r": 2, "revlex": STAR, "note": "sorted by lex"}), {}, "a note has 'lex'", {"order": "lex"}),
        (f"{STAR}\n# The marks above are in lex order.", {"rank": 2}, "below the last record", {"order": "lex"}),
        (f"{PAIRS}# These were the circuits.", {}, "below the last record", {"sets": "circuits", "size": 4}),
        ("bases: [[0, 1], [0, 2]]\nn: 5", {}, "below the last record", {"size": 5}),
        (f"# edge list of K4\n{PAIRS}", {}, "'edge'", {"sets": "bases"}),
        (f"source,target\n{PAIRS}", {}, "'source,target'", {"sets": "bases"}),
        ("circs = [[0, 1], [0, 2], [1, 2]]", {}, "'circs'", {"sets": "circuits", "size": 3}),
        (f"The vectors are columns\n{VECTORS}", {"sets": "vectors"}, "'columns'", {"ignore": "layout"}),
        (f"Affine points\n{VECTORS}", {"sets": "vectors"}, "'affine points'", {"ignore": "layout"}),
        ("01 02 03\n12 13 23", {}, "join them", {"format": "words"}),
        ("name,bases,ground\nA,01 02,4", {}, "do not show every element", {"size": 4}),
    ],
)
def test_a_doubt_is_raised_and_an_option_settles_it(read, text, options, message, remedy):
    with pytest.raises(ValueError, match=message):
        read(text, **options)
    assert read(text, **options, **remedy)


@pytest.mark.parametrize("footer", ["# 2 matroids in all", "o2 : List", "# bases", "# 2 elements, rank 1"])
def test_a_harmless_line_may_end_the_file(read, footer):
    assert len(read(f"[[0, 1]]\n[[0], [1]]\n{footer}")) == 2


@pytest.mark.parametrize("first", ["abc abd acd", "triangle: ab, ac, bc"])
@pytest.mark.parametrize("rest", ["r3n6_7fbd7", "[[0, 1], [0, 2]]"])
def test_spelt_sets_are_no_title(read, first, rest):
    with pytest.raises(ValueError, match="line 1.*one format"):
        read(f"{first}\n{rest}")


def test_no_spelt_set_is_lost_as_a_name(read):
    for text in ("Circuits: 01, 234", "circuits: ab cde"):
        assert sorted(map(len, read(text, size=5)[0].circuits())) == [2, 3]
    with pytest.raises(ValueError, match="is 'ab' a name"):
        read("ab cde cdf cef def", sets="circuits", size=6)


def test_a_title_with_a_colon_holds_no_sets(read):
    assert [len(M) for M in read("Author: John Smith\nab ac bc")] == [3]


def test_spelt_matroids_of_one_rank(read):
    lines = (" ".join(map("".join, combinations(letters, 2))) for letters in ("abcde", "abcdef"))
    assert [len(M) for M in read("\n".join(lines))] == [5, 6]


def test_no_row_is_lost_as_a_title(read):
    assert read("inf 1\ninf 2\ninf 3\n1 2\n1 3\n2 3")[0].size() == 4


@pytest.mark.parametrize("heading", ["x,y", "e1;e2", "V1\tV2", '"x","y"'])
def test_columns_of_numbers_may_have_names(read, heading):
    assert bases_of(*read(f"{heading}\n{PAIRS}")) == bases_of(*read(PAIRS))
    assert len(read(f"{heading}\n{PAIRS}", sets="vectors")[0]) == 6


def test_a_decimal_comma_is_no_separator(read):
    with pytest.raises(ValueError, match="'0,5;1' in line 2"):
        read("Vectors:\n0,5;1\n1,5;1")


def test_a_ground_set_or_an_ordinal_is_a_header(read):
    assert read(f"Ground set: {{0, 1, 2, 3, 4}}\n{PAIRS}")[0].loops() == {4}
    assert [len(M) for M in read("# first matroid\n0 1\n0 2\n0 3\n# second matroid\n1 2\n1 3\n2 3")] == [4, 3]


def test_a_printed_list_of_strings(read):
    assert [len(M) for M in read('["r3n6_7fbd7", "r2n4_3f"]')] == [6, 4]
    assert [M.bases_count() for M in read(str([STAR, "0*****"]), rank=2)] == [3, 5]


def test_tables_with_spaces_or_without_a_size(read):
    assert [M.full_rank() for M in read("name rank revlex\nA 1 ****\nB 3 ****")] == [1, 3]
    assert [len(M) for M in read(',bases,graphic\n0,"[[0], [1]]",TRUE\n1,01 02 12,TRUE')] == [2, 3]


def test_a_record_can_be_read_again(tmp_path):
    (path := tmp_path / "rows").write_text(PAIRS)
    ((_, record),) = records_in(path, {})
    assert bases_of(build(complete(json.loads(json.dumps(record)), Context({})))) == bases_of(build(record))


def test_a_long_value_leaves_the_later_lines_their_numbers(read):
    rows = ",\n".join(str(list(B)) for B in combinations(range(25), 3))
    with pytest.raises(ValueError, match="line 2303: this line is in no known format"):
        read(f"[{rows}]\n\n[[0]]\nstray words", sets="bases")
