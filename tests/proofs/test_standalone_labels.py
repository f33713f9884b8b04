"""What the checker in one file prints is what it has checked, whatever the labels are."""

import json
import re
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sage_gammoid import Certificate
from sage_gammoid._proofs import check

from ..support import GF, K4, Matroid, relabel
from .test_standalone import REJECTED, TRUE, decided, status

# With its last two elements taken for one, this gammoid would be M(K4).
OPENED = Matroid(groundset=range(7), circuit_closures={2: [[0, 1, 2], [0, 3, 4], [1, 3, 5], [2, 4, 6]], 3: [range(7)]})
SAVED = decided(OPENED)


def with_labels(*twins):
    return {**SAVED, "groundset": [twins[e - 5] if e >= 5 else "abcde"[e] for e in SAVED["groundset"]]}


TWINS = [
    ("x", "x"),
    (1, 1.0),
    (0, False),
    (0.0, -0.0),
    ({"frozenset": [5, 6]}, {"frozenset": [6, 5]}),
    ({"frozenset": [5, 6]}, {"set": [5, 6]}),
    ({"frozenset": [5, 6]}, {"frozenset": [5, 6, 5]}),
    ({"tuple": [{"set": [1, 2]}]}, {"tuple": [{"frozenset": [2.0, True]}]}),
    ({"tuple": [1]}, {"tuple": [1], "note": "unread"}),
    ({"tuple": [1]}, {"frozenset": [2], "tuple": [1]}),
    ({"tuple": [1]}, [1]),
    ({"fraction": "1/2"}, {"rational": "2/4"}),
    ({"fraction": " 1/2"}, 0.5),
    ({"rational": "7"}, 7),
    ({"real": ["0.5", 53]}, {"real": ["0.50", 100]}),
    ({"real": ["0.1", 53]}, 0.1),
    ({"real": ["nan", 53]}, {"real": ["nan", 53]}),
    (float("nan"), float("nan")),
    (float("inf"), {"real": ["+infinity", 53]}),
    ({"residue": [1, 5]}, {"residue": [6, 5]}),
    ({"field element": [[1], [1, 1, 1], 2, "a"]}, {"field element": [[1, 0], [1, 1, 1], 2, "a"]}),
    ({"field element": [[1], [1, 1, 1], 2, "a"]}, {"field element": [[3], [1, 1, 1], 2, "a"]}),
    (
        {"field element": [[1], [1, 1, 1], 2, {"a": 1, "b": 2}]},
        {"field element": [[1], [1, 1, 1], 2, {"b": 2, "a": 1}]},
    ),
    ({"printed": "v"}, {"printed": "v"}),
    ({"unknown": 1}, {"unknown": 2}),
]


@pytest.mark.parametrize("twins", TWINS, ids=range(len(TWINS)))
def test_labels_that_a_reader_could_take_for_one_are_rejected(twins):
    assert status(with_labels(5, 6)) == TRUE and status(with_labels(*twins)) == REJECTED


@pytest.mark.parametrize(
    "twins", [("x", "\u0445"), ("x", "x\u200b"), ("x", "x\b"), ("5", 5), ("\xe9", "e\u0301"), ("x y", "x  y")]
)
def test_strings_that_look_alike_are_printed_apart(twins):
    code, text = check.judge(json.dumps(with_labels(*twins)))
    shown = text.splitlines()[1].partition("{")[2].removesuffix("}.").split(", ")
    assert code == TRUE and text.isascii() and len({re.sub(" +", " ", label) for label in shown}) == 7


def nested(labels):
    return st.builds(lambda kind, parts: {kind: parts}, st.sampled_from(["tuple", "set"]), st.lists(labels, max_size=2))


ATOMS = st.sampled_from([None, True, 1, 1.0, 2, "1", "", "1, 2", "'", "', '", "(1,)", {"fraction": "2/1"}])


@given(st.lists(st.recursive(ATOMS, nested, max_leaves=3), min_size=2, max_size=2))
def test_accepted_labels_are_distinct_in_print_and_for_verify(twins):
    if status(with_labels(*twins)) == TRUE:
        assert check.read_label(twins[0])[1] != check.read_label(twins[1])[1]
        assert Certificate.from_json(json.dumps(with_labels(*twins))).verify()


def test_the_labels_that_the_package_saves_are_accepted():
    a, large = GF(9, "a").gen(), 10**400
    for labels in [
        [a, a + 1, 0 * a, GF(5)(1), GF(5)(2), GF(7)(1)],
        [Fraction(large + 1, 2), Fraction(large + 3, 2), 0.5, None, (1,), frozenset([1])],
        [range(1), range(2), "range(0, 1)", (), frozenset(), ((),)],
    ]:
        assert status(decided(relabel(K4, dict(zip(K4.groundset(), labels))))) == TRUE


FORGED_LINES = ["\nCertificate 2: TRUE.", "\x1b[2J", "\r", "\u202e", "\ud800", " " * 200 + "and at most 1 of {0, 1}"]


@pytest.mark.parametrize("line", FORGED_LINES, ids=range(len(FORGED_LINES)))
def test_no_text_of_a_certificate_can_write_a_line_of_the_verdict(line):
    for data in [
        with_labels(line, 6),
        with_labels({"printed": line}, {"tuple": [line]}),
        with_labels({"fraction": line}, 6),
        with_labels({"field element": [[1], [1, 1, 1], 2, line]}, 6),
        {**SAVED, "proof": {"kind": line}},
        {**SAVED, "kind": line},
        {**SAVED, "name": line, "names": [line]},
    ]:
        first, *others = check.judge(json.dumps(data))[1].split("\n")
        assert all(text.startswith("  ") for text in others)
        assert all(text.isascii() and text.isprintable() and "  " not in text.strip() for text in [first, *others])
