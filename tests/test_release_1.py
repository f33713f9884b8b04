"""What a program written against release 1 may rely on, beside the stored files that other tests open."""

import inspect
from operator import attrgetter

import pytest

import sage_gammoid
from sage_gammoid._files.command import _parser

from .support import G841

# The parameters that could be given by position, and after a star those that could only be named.
SIGNATURES = {
    "alpha_invariant": "M X",
    "cyclic_flats": "M",
    "deflate": "M",
    "gammoid_representation": "M minimize",
    "is_base_orderable": "M certificate",
    "is_deflated": "M",
    "is_gammoid": "M certificate * algorithm tableau timeout executor verbose",
    "is_strict_gammoid": "M certificate",
    "is_strongly_base_orderable": "M certificate",
    "is_transversal": "M certificate",
    "read_matroids": "path * size rank first_index",
    "AlphaViolation.subset": "self",
    "CensusRow.members": "self column",
    "Certificate.explain": "self",
    "Certificate.from_json": "text",
    "Certificate.groundset": "self",
    "Certificate.to_json": "self",
    "Certificate.verify": "self M",
    "ExchangeFailure.bases": "self",
    "MatroidTableau.are_equivalent": "self M N",
    "MatroidTableau.certificate": "self",
    "MatroidTableau.conclusion": "self",
    "MatroidTableau.excluded": "self",
    "MatroidTableau.expansion": "self",
    "MatroidTableau.extended": "self",
    "MatroidTableau.from_exchange_failure": "M bases",
    "MatroidTableau.from_negative_alpha": "M X",
    "MatroidTableau.from_rank_three": "M X",
    "MatroidTableau.from_series_parallel": "M",
    "MatroidTableau.from_strict_gammoid": "M",
    "MatroidTableau.gammoids": "self",
    "MatroidTableau.goal": "self",
    "MatroidTableau.identify": "self M N",
    "MatroidTableau.intermediates": "self",
    "MatroidTableau.is_decisive": "self",
    "MatroidTableau.is_valid": "self",
    "MatroidTableau.load": "path",
    "MatroidTableau.plot": "self",
    "MatroidTableau.save": "self path",
    "MatroidTableau.subtableau": "self gammoids intermediates excluded equivalences",
    "MatroidTableau.verdict": "self",
    "Obstruction.minor": "self",
    "Obstruction.plot": "self",
    "Presentation.sets": "self",
    "Representation.digraph": "self",
    "Representation.gammoid": "self",
    "Representation.plot": "self routing",
    "Representation.targets": "self",
    "catalog.excluded_minors": "n r",
    "catalog.gammoids": "n r",
    "census": "n r * store executor workers timeout",
    "classify": "matroids * store executor workers timeout",
}
COMMANDS = [
    "decide f --certificates out --size 4 --rank 2 --first-index 1 --timeout 1.5 --workers 2 --json",
    "verify proofs f --size 4 --rank 2 --first-index 0 --json",
    "census 6 --rank 3 --store s --scheduler address --timeout 1.5 --workers 2 --json",
    "join a b -o out",
    "join a --output out",
    "prompt",
]


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_same_calls_fit(name):
    by_position, _, by_name = (part.split() for part in SIGNATURES[name].partition("*"))
    signature = inspect.signature(attrgetter(name)(sage_gammoid))
    assert list(signature.bind(*by_position, **dict(zip(by_name, by_name))).arguments.items()) == [
        (parameter, parameter) for parameter in signature.parameters if parameter in by_position + by_name
    ]


@pytest.mark.parametrize("command", COMMANDS)
def test_the_same_command_lines_parse(command):
    assert callable(_parser().parse_args(command.split()).run)


@pytest.mark.parametrize("minimize", [True, 1])
def test_true_asks_for_the_fewest_vertices(minimize):
    assert G841.gammoid_representation(minimize) == G841.gammoid_representation("vertices")
