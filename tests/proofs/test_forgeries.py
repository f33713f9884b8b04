"""The checkers must reject whatever does not prove its claim."""

import copy
import json
from functools import cache

import pytest

from benchmarks import large
from sage_gammoid import Certificate, Obstruction, Representation
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._proofs import NonGammoidMinor, Outline, check, dump
from sage_gammoid._theorems.rank_program.small import solve_small

from ..support import (
    G841,
    K4,
    NON_VAMOS,
    NOT_STRONGLY_ORDERABLE,
    VAMOS,
    BasisMatroid,
    Matroid,
    database,
    graphic,
    matroids,
    newer_sage,
    relabel,
    represents,
    uniform,
)

pytestmark = pytest.mark.usefixtures("proof_alone")


def data_of(proof):
    """Leave out the matroid, so that nothing but the proof can be at fault."""
    return {**json.loads(proof.to_json()), "matroid": None}


def accepts(data, M):
    try:
        return Certificate.from_json(json.dumps(data)).verify(M)
    except ValueError:
        return False


def mutations(data, select=list):
    """Yield the proof with one entry changed, or one member of a list dropped. ``select`` picks among the changes."""

    def walk(node, path):
        for key, value in node.items() if isinstance(node, dict) else enumerate(node):
            if isinstance(node, list):
                yield path, node[:key] + node[key + 1 :]
            if isinstance(value, (dict, list)):
                yield from walk(value, (*path, key))
            elif isinstance(value, bool):
                yield (*path, key), not value
            elif isinstance(value, int):
                yield from (((*path, key), other) for other in (value + 1, value - 1))
            elif value in ("free", "cofree"):
                yield (*path, key), {"free": "cofree", "cofree": "free"}[value]

    for path, value in select(list(walk(data["proof"], ("proof",)))):
        changed = node = copy.deepcopy(data)
        for key in path[:-1]:
            node = node[key]
        node[path[-1]] = value
        yield changed


def outline_of(M):
    """Return the data of a refutation of the kind "rank program", or ``None`` if the matroid is a gammoid."""
    table, labels = read(M)
    reason = solve_small(table)
    if isinstance(reason, Outline):
        return data_of(Obstruction(labels, NonGammoidMinor([], list(range(len(M))), False, reason)))
    return None


@cache
def branching_refutation():
    for M in database(8, 4):
        if (data := outline_of(M)) and "type" in data["proof"]["reason"]["tree"]:
            return M, data
    raise AssertionError("some refutation on 8 elements branches")


@pytest.mark.parametrize("M", [G841, NON_VAMOS])
def test_a_changed_digraph_passes_only_if_it_still_represents(M):
    outcomes = []
    for data in mutations(data_of(M.gammoid_representation())):
        outcomes.append(accepts(data, M))
        assert not outcomes[-1] or represents(Certificate.from_json(json.dumps(data)), M)
    assert outcomes.count(False) > len(outcomes) / 2


@pytest.mark.parametrize("M", [K4, VAMOS, NOT_STRONGLY_ORDERABLE])
def test_no_change_makes_an_obstruction_fit_a_gammoid(M):
    data = data_of(M.is_gammoid(certificate=True)[1])
    relaxed = [BasisMatroid(groundset=list(M.groundset()), bases=[*M.bases(), H]) for H in M.nonbases()]
    gammoid = next(N for N in relaxed if N.is_gammoid())
    assert accepts(data, M)
    assert not any(accepts(changed, gammoid) for changed in [data, *mutations(data)])


def test_no_obstruction_fits_any_gammoid_on_the_same_labels():
    answers = [(M, *M.is_gammoid(certificate=True)) for M in database(8, 4)]
    proofs = [proof for _, verdict, proof in answers if not verdict][::4]
    assert not any(proof.verify(M) for M, verdict, _ in answers[::8] if verdict for proof in proofs)


def test_true_rows_on_a_gammoid_never_refute():
    """With the flats and ranks right, only the arithmetic stands between a gammoid and a false proof."""
    data = outline_of(VAMOS)
    assert accepts(data, VAMOS) and not accepts(data, NON_VAMOS)
    for multiplier in (-1, 0, 2, 10**30):
        data["proof"]["reason"]["tree"]["rows"][0]["multiplier"] = multiplier
        assert not accepts(data, NON_VAMOS)


def test_each_outline_that_verifies_is_saved_as_a_refutation_for_the_standalone_checker():
    """Different rules check the two, so this also holds the compiled ones against ``check.py``."""
    answers = [M.is_gammoid(certificate=True)[1] for M in database(8, 4)]
    proofs = [proof for proof in answers if isinstance(getattr(proof._proof, "reason", None), Outline)][::3]
    assert len(proofs) > 10
    assert all(proof.verify() and check.judge(proof.to_json())[0] == 0 for proof in proofs)


def test_a_row_with_the_multiplier_zero_is_no_part_of_the_proof():
    data = outline_of(VAMOS)
    plain = Certificate.from_json(json.dumps(data))
    data["proof"]["reason"]["tree"]["rows"].append({"types": [0, 1], "multiplier": 0})
    assert accepts(data, VAMOS) and Certificate.from_json(json.dumps(data)).explain() == plain.explain()


def test_changed_multipliers_types_and_branches():
    M, original = branching_refutation()

    def leaf(reason):
        node = reason["tree"]
        while "rows" not in node:
            node = node["above"]
        return node

    changes = [
        lambda reason: [row.update(multiplier=0) for row in leaf(reason)["rows"]],
        lambda reason: [row.update(multiplier=-row["multiplier"]) for row in leaf(reason)["rows"]],
        lambda reason: [row.update(multiplier=float(row["multiplier"])) for row in leaf(reason)["rows"]],
        lambda reason: leaf(reason).update(rows=[]),
        lambda reason: reason["tree"].pop("above"),
        lambda reason: reason.update(tree=reason["tree"]["at most"]),
        lambda reason: reason["tree"].update(above=reason["tree"]["at most"]),
        lambda reason: reason["tree"].update(bound=reason["tree"]["bound"] + 1),
        lambda reason: reason["types"].__setitem__(reason["tree"]["type"], [0]),
        lambda reason: reason["types"][0].clear(),
        lambda reason: reason["flats"][0].pop(),
        lambda reason: reason["ranks"].__setitem__(0, reason["ranks"][0] - 1),
    ]
    assert accepts(original, M)
    for change in changes:
        data = copy.deepcopy(original)
        change(data["proof"]["reason"])
        assert not accepts(data, M)


@pytest.mark.parametrize(
    "test", ["is_strict_gammoid", "is_transversal", "is_strongly_base_orderable", "is_base_orderable"]
)
def test_witnesses_of_the_other_tests(test):
    answers = [(M, *getattr(M, test)(certificate=True)) for M in database(7, 3)]
    for M, verdict, witness in answers[::3]:
        for N, other, _ in answers if witness else ():
            if witness.verify(N):
                assert other == verdict and (not verdict or N is M)


def test_a_certificate_is_for_its_own_labels():
    proof = G841.gammoid_representation()
    assert not proof.verify(relabel(G841, {e: e + 1 for e in range(1, 9)}))
    assert not proof.verify(relabel(G841, {e: 9 - e for e in range(1, 9)}))
    assert not proof.verify(uniform(4, 9))


def construction_cases():
    from random import Random

    edges = large.series_parallel_edges(14, Random(1))
    return [graphic(edges), large.linear_of_graph(edges, 3), large.two_sums(2), matroids.Whirl(9)]


@pytest.mark.parametrize("position", range(4))
def test_a_changed_construction_passes_only_if_its_digraph_is_right(position):
    from sage_gammoid._matroids.digraphs import table_of

    M = construction_cases()[position]
    R = M.is_gammoid(certificate=True)[1]
    data = data_of(R) | {"proof": json.loads(json.dumps(dump(R._proof)))}
    assert data["proof"]["kind"] == "construction"
    table = read(M)[0]
    changed = list(mutations(data))[:: 1 + 6 * (position == 3)]
    passed = [other for other in changed if accepts(other, M)]
    assert len(passed) < len(changed) / 2
    assert all(table_of(Certificate.from_json(json.dumps(other))._shown(), len(M)) == table for other in passed)


def test_large_certificates_do_not_fit_their_neighbours():
    whirl, wheel = matroids.Whirl(15), matroids.Wheel(15)
    assert not whirl.gammoid_representation().verify(wheel) and not wheel.is_gammoid(True)[1].verify(whirl)
    proof = matroids.Uniform(50, 100).gammoid_representation()
    crowded = Matroid(groundset=range(100), circuit_closures={49: [range(50)], 50: [range(100)]})
    assert not any(proof.verify(M) for M in (matroids.Uniform(49, 100), matroids.Uniform(51, 100), crowded))
    assert not crowded.gammoid_representation().verify(matroids.Uniform(50, 100))
    data = data_of(proof)
    data["proof"]["arcs"] = [arc for arc in data["proof"]["arcs"] if arc[0] != 99]
    assert not accepts(data, matroids.Uniform(50, 100))


@newer_sage
@pytest.mark.parametrize("make", [large.gammoid, large.transversal])
def test_a_presentation_must_be_the_one_that_sage_holds(make):
    M = make(60)
    data = data_of(M.dual().gammoid_representation())
    assert accepts(data, M.dual()) and not accepts(data, M)
    held = data["proof"]["proof"]
    cut_off = next(u for u, _ in held["arcs"] if u < 60 and u not in held["targets"])
    held["arcs"] = [arc for arc in held["arcs"] if arc[0] != cut_off]
    assert not accepts(data, M.dual())


@pytest.mark.parametrize("junk", [None, -1, 1.0, "1", [], {}, [[]], True, 10**40])
def test_junk_anywhere_is_rejected_without_a_crash(junk):
    for M in (G841, VAMOS):
        data = data_of(M.is_gammoid(certificate=True)[1])
        for key, value in data["proof"].items():
            if junk != value and not (junk is True and key == "dual"):
                assert not accepts({**data, "proof": {**data["proof"], key: junk}}, M)


def test_swapping_the_kind_proves_nothing():
    for M, kind in ((G841, Obstruction), (VAMOS, Representation)):
        assert not accepts({**data_of(M.is_gammoid(certificate=True)[1]), "kind": kind._kind}, M)
