"""The checker in one file agrees with ``verify``, and all that it accepts is true by brute force."""

import ast
import json
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest

from sage_gammoid._proofs import check

from .. import definitions
from ..support import K4, NON_VAMOS, VAMOS, bases_of
from .forms import by_bases
from .judging import assert_share, random_matroid, some

TRUE, REJECTED, NOTHING, NOT_CHECKED = range(4)
SOURCE = Path(check.__file__).read_text()


def status(data):
    return check.judge(json.dumps(data))[0]


def certificate(kind, size, description, proof):
    head = {"format": "sage_gammoid certificate", "version": 4, "kind": kind, "groundset": list(range(size))}
    return {**head, "names": [], "proof": proof, "matroid": description}


def described(M, labels=None):
    """Describe a matroid by its cyclic flats, found from the definition."""
    labels = labels or range(len(M))
    flats = sorted((M.rank(F), sorted(map(labels.index, F))) for F in definitions.cyclic_flats(M))
    listed = [{"elements": F, "rank": k} for k, F in flats if F and k < M.rank()]
    return {"kind": "flats", "rank": int(M.rank()), "flats": listed}


def saved(proof):
    return json.loads(proof.to_json())


def decided(M):
    return saved(M.is_gammoid(certificate=True)[1])


def independent_sets(size, description):
    bounds = [(set(range(size)), description["rank"])] + [(set(F["elements"]), F["rank"]) for F in description["flats"]]
    return {X for X in definitions.subsets(range(size)) if all(len(X & Z) <= k for Z, k in bounds)}


# The file, as a referee runs it


def run(tmp_path, text, *flags):
    (tmp_path / "check.py").write_text(SOURCE)
    (tmp_path / "proofs.json").write_bytes(text if isinstance(text, bytes) else text.encode())
    command = [sys.executable, "-I", "-S", *flags, "check.py", "proofs.json"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "Traceback" not in result.stderr
    return result.returncode, result.stdout


def test_it_is_short_and_needs_only_the_standard_library():
    nodes = list(ast.walk(ast.parse(SOURCE, feature_version=(3, 8))))
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    imported |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    assert {name.partition(".")[0] for name in imported} <= sys.stdlib_module_names
    newer = {"cache", "pairwise", "lcm", "bit_count", "removeprefix", "removesuffix"}  # than Python 3.8
    assert newer.isdisjoint(getattr(node, "attr", None) or getattr(node, "id", None) for node in nodes)
    assert not any(isinstance(node, ast.Assert) for node in nodes)  # which python -O would skip
    assert SOURCE.isascii() and len(SOURCE.splitlines()) <= 660


@pytest.mark.parametrize("flags", [[], ["-OO"]])
def test_the_exit_status_is_zero_only_if_all_are_true(tmp_path, flags):
    yes, no = decided(NON_VAMOS), decided(VAMOS)
    false, old = {**yes, "matroid": described(VAMOS, yes["groundset"])}, {**no, "version": 2}
    for certificates, expected, summary in [
        ([yes, no], TRUE, "2 true, 0 rejected, 0 not checked"),
        ([false, old, yes], REJECTED, "1 true, 1 rejected, 1 not checked"),
        ([old, yes], NOT_CHECKED, "1 true, 0 rejected, 1 not checked"),
        ([], NOTHING, "0 true"),
    ]:
        code, output = run(tmp_path, "\r\n\n".join(map(json.dumps, certificates)) + "\n", *flags)
        assert code == expected and output.splitlines()[-1].startswith(summary)


def test_it_says_what_is_proved_about_which_matroid(tmp_path):
    data = {**decided(K4), "name": "the Petersen graph"}
    code, output = run(tmp_path, "\ufeff" + json.dumps(data, indent=2))
    assert code == TRUE and output.startswith("Certificate 1: TRUE. M is not a gammoid.")
    assert f"rank 3 on {{{str(data['groundset'])[1:-1]}}}" in output and "Petersen" not in output
    lines = [line.strip(" .").removeprefix("and at most 2 of ") for line in output.splitlines() if "most 2 of" in line]
    assert {frozenset(ast.literal_eval(line)) for line in lines} == set(map(frozenset, K4.nonbases()))


@pytest.mark.parametrize("text", ["[]", "null", "{}", "{", "[" * 100_000, b"\xff\xfe{}"], ids=range(6))
def test_a_file_without_a_certificate_is_no_success(tmp_path, text):
    assert run(tmp_path, text)[0] != TRUE


# Matroids and digraphs, against the definitions


def test_a_description_passes_exactly_if_it_is_a_matroid_with_those_flats():
    random, outcomes = Random(0), []
    for _ in range(600):
        M = random_matroid(random, [(4, 2), (5, 2), (5, 3), (6, 3), (6, 3)])
        size, description = len(M), described(M)
        description["rank"] += random.choice([0] * 8 + [-1, 1])
        description["flats"] = [F for F in description["flats"] if random.random() < 0.8]
        if random.random() < 0.5:
            description["flats"].append({"elements": some(random, range(size), 1, 4), "rank": random.randint(0, 2)})
        family = independent_sets(size, description)
        rank = {X: max(len(I) for I in family if I <= X) for X in definitions.subsets(range(size))}
        flats = [(frozenset(F["elements"]), F["rank"]) for F in description["flats"]]
        outcomes.append(
            all(any(I | {e} in family for e in J - I) for I in family for J in family if len(I) < len(J))
            and max(rank.values()) == description["rank"]
            and len(dict(flats)) == len(flats)
            and all(rank[F] == k < min(len(F), description["rank"]) for F, k in flats)
            and all(rank[F | {e}] > k for F, k in flats for e in range(size) if e not in F)
        )
        description = check.read(description, "matroid", "the matroid")
        if outcomes[-1]:
            N = check.matroid_from_flats(size, description)
            assert all(N.rank(sum(1 << e for e in X)) == k for X, k in rank.items())
        else:
            with pytest.raises(check.Invalid):
                check.matroid_from_flats(size, description)
    assert_share(outcomes)


def test_a_digraph_passes_exactly_if_it_routes_the_independent_sets():
    random, outcomes = Random(0), []
    for _ in range(300):
        size = random.randint(0, 6)
        vertices = [*range(size), *random.sample(range(size, 10**12), random.randint(1, 4))]
        arcs = [random.choices(vertices, k=2) for _ in range(random.randint(2, 3 * len(vertices)))]
        targets = random.choices(vertices, k=random.randint(0, 4))
        M = by_bases(size, definitions.gammoid_bases(arcs, targets, range(size)))
        arcs = [arc for arc in arcs if random.random() < 0.8] + [random.choices(vertices, k=2)]
        outcomes.append(definitions.gammoid_bases(arcs, targets, range(size)) == bases_of(M))
        proof = {"kind": "digraph", "arcs": arcs, "targets": targets}
        assert status(certificate("representation", size, described(M), proof)) == (TRUE if outcomes[-1] else REJECTED)
    assert_share(outcomes)
