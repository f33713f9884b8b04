"""Files that earlier readers took for another matroid or could not read, and others of the same kinds."""

import json
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from sage_gammoid import Undecided
from sage_gammoid._files.command import main
from sage_gammoid._files.formats import CHOICES

from ..support import K4, bases_of, matroids
from .test_reading import FORMS

FILES = Path(__file__).parents[1] / "data" / "files"
POINTS = "[[0,0,1],[1,1,1],[2,4,1],[3,9,1],[4,16,1]]"


@pytest.fixture
def decide(capsys):
    def decide(path, *options):
        status = main(["decide", str(path), "--json", *options])
        out, err = capsys.readouterr()
        assert status == bool(err)
        rows = map(json.loads, out.splitlines())
        return [(row["gammoid"], row["size"], row["rank"]) for row in rows], err.splitlines()

    return decide


@pytest.mark.parametrize(
    ("name", "options", "verdicts", "message"),
    [
        ("unknown-key.json", "", [], "'generators' is not understood"),
        ("unknown-key.json", "--ignore generators", [(True, 7, 3)], None),
        ("points-symmetries.dat", "", [], "--sets vectors"),
        ("points-symmetries.dat", "--sets vectors", [(True, 5, 3)], None),
        ("size-then-sets.txt", "", [], "--sets"),
        ("size-then-sets.txt", "--sets presentation", [], "is 4 the size"),
        ("size-then-sets.txt", "--sets presentation --ignore number", [(True, 3, 2), (True, 4, 2), (True, 3, 1)], None),
        ("chirotope-wrapped.chiro", "", [(False, 10, 3)], None),
        ("chirotope-symmetries.chiro", "", [(False, 6, 3)], None),
        ("order-in-a-sentence.txt", "", [(True, 5, 3)] * 2, None),
        ("title-with-numbers.txt", "", [(True, 7, 3), (False, 7, 3)], None),
        ("polymake-cyclic-flats.json", "", [(True, 5, 3)], None),
        ("field-wide-digit.csv", "", [(False, 6, 3)], "line 2: ３ is not understood as a field"),
        ("heading-only.csv", "", [], "holds no matroid"),
        ("rank-nan.json", "", [], "the rank must be a whole number"),
    ],
)
def test_each_gets_its_verdicts_and_at_most_one_message(decide, name, options, verdicts, message):
    found, errors = decide(FILES / "faults" / name, *options.split())
    assert found == verdicts and [message in error for error in errors] == [True] * bool(message)


@pytest.mark.parametrize(
    "family", [{"bases": [[0, 1], [0, 2]]}, {"nonbases": [[1, 2]], "first_index": 0}, {"r": 2, "revlex": "**0"}]
)
@pytest.mark.parametrize(
    "extra",
    [{"extra_bases": [[1, 2]]}, {"omit": 2}, {"group": "(0 1 2)"}, {"closed": True}, {"x": {}}, {"mode": "dual"}],
    ids=str,
)
def test_an_unknown_key_that_could_matter_is_refused_by_name(read, family, extra):
    ((key, value),) = extra.items()
    record = {"n": 3, **family, key: value}
    table = ";".join(record) + "\n" + ";".join(map(str, record.values()))
    for text in (json.dumps(record), json.dumps({key: value, "matroids": [{"n": 3, **family}]}), table):
        with pytest.raises(ValueError, match=f"'{key}' is not understood"):
            read(text)
        assert bases_of(*read(text, ignore=key)) == {frozenset([0, 1]), frozenset([0, 2])}


def test_an_unknown_number_or_phrase_does_no_harm(read):
    assert len(read('{"n": 3, "bases": [[0, 1]], "automorphisms": 2, "found by": "a search", "dual": false}')) == 1


@pytest.mark.parametrize("belying", ["[[0], [1, 2]]", "[[0, 1], [2, 3]]", "[[0, 0], [1, 0]]", "[[1, -1], [1, 2]]"])
def test_one_list_that_is_not_of_bases_stops_all_verdicts(decide, tmp_path, belying):
    (path := tmp_path / "lists").write_text(f"[[0, 1], [0, 2]]\n{belying}\n[[0, 1]]")
    verdicts, (message,) = decide(path)
    assert verdicts == [] and "line 2" in message and "--sets" in message
    assert decide(path, "--sets", "bases")[0][0] == (True, 3, 2)


@pytest.mark.parametrize("rest", ["", "[]", "[[4,3,2,1,0]]", "[\n[4,3,2,1,0],\n]\n[]\n{{0,1,2},\n{0,2,3}}\n{{0,1,4}}"])
def test_what_follows_topcoms_points_and_signs_is_no_matroid(read, rest):
    uniform = bases_of(matroids.Uniform(3, 5))
    assert [bases_of(M) for M in read(f"{POINTS}\n{rest}", sets="vectors")] == [uniform]
    assert [bases_of(M) for M in read(f"5, 3:\n++++\n------\n{rest}\n5,3:{'+' * 10}")] == [uniform] * 2
    with pytest.raises(ValueError, match="length 10, not 9"):
        read(f"5,3:\n++++\n-----\n{rest}")


def test_numbers_that_count_the_lists_are_names_and_a_size_is_written_out(read):
    assert len(read("\n".join(f"{i} [[0], [1]]" for i in range(1, 9)))) == 8
    assert [len(M) for M in read("n=4 [{1, 2}, {2, 3}]", sets="presentation", first_index=1)] == [4]


def test_chirotopes_under_a_heading_in_lex_order(read):
    for heading in ("111223\n234344", "4 elements, rank 2, lexicographic order"):
        assert list(map(set, read(f"{heading}\n++0+++")[0].nonbases())) == [{0, 3}]


def test_the_advice_for_macaulay2_keeps_the_loops(read):
    with pytest.raises(ValueError, match=r'"\{n: " << #M.groundSet << ", first_index: 0, bases: "'):
        read("new Matroid from {symbol groundSet => set {0, 1}}")
    assert read("{n: 4, first_index: 0, bases: {set {1}, set {2}}}")[0].loops() == {0, 3}


def test_titles_and_numbers_part_lists_of_rows(read):
    text = "Some examples\n# Matroid 1\n0 1\n0 2\n# Matroid 2\n0 1\n1 2\n1 3"
    assert [M.bases_count() for M in read(text)] == [2, 3]


def test_vectors_over_a_field_that_is_not_prime(read):
    assert read("1 0\n0 1\n1 1\n1 a\n1 a+1", sets="vectors", field="GF(4)")[0].is_isomorphic(matroids.Uniform(2, 5))
    record = {"field": 9, "vectors": [[1, "x"], ["x", 2]]}
    assert read(json.dumps({**record, "polynomial": "x^2 + 1"}))[0].full_rank() == 1
    with pytest.raises(ValueError, match="ambiguous what x is"):
        read(json.dumps(record))


def test_a_timeout_leaves_no_deadline_behind(read):
    with pytest.raises(Undecided):
        read("r3n6_7fbd7\n" * 10, timeout=0)
    assert not read("r3n6_7fbd7")[0].is_gammoid() and not K4.is_gammoid()


SAMPLES = [*FORMS.values(), *(path.read_text("latin-1") for path in sorted(FILES.glob("**/*.*")))]
PIECES = [*"[]{}(),:;|\"'*+-=#019\n\t ²３é\\.", "null", "true", "[]", "{}", "1e99", "-1", "NaN", "2001", '"matroids"']
PIECES += [f'"{key}": ' for key in ("n", "r", "groundset", *CHOICES["sets"], "ranks", "field", "data", "_type")]
PIECES += ["rank 0", "n=", "Circuits:\n", "over GF(4)", "IC(", "N_ELEMENTS", "<v>", "LABELS"]
OPTIONS = {name: st.sampled_from(values) for name, values in CHOICES.items()}
OPTIONS |= {"size": st.integers(0, 7), "rank": st.integers(0, 4), "field": st.sampled_from([2, 4, 9])}


@settings(max_examples=400, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from(SAMPLES),
    st.lists(st.tuples(st.integers(0, 600), st.integers(0, 12), st.sampled_from(["", *PIECES])), max_size=4),
    st.just({}) | st.fixed_dictionaries({}, optional=OPTIONS),
)
def test_no_damage_gives_a_traceback(read, text, edits, options):
    for position, length, piece in edits:
        position %= len(text) + 1
        text = text[:position] + piece + text[position + length :]
    try:
        found = read(text, timeout=20, **options)
    except (Undecided, ValueError) as error:
        assert "input" in str(error)  # the name of the file
    else:
        assert all(M.rank(M.groundset()) == M.full_rank() for M in found)
