"""Certificates of every kind, and labels that would act as markup."""

import json
from functools import cache

from sage_gammoid import Certificate, catalog

from ...support import DATA, G841, K4, NOT_STRONGLY_ORDERABLE, VAMOS, matroids, relabel

MARKUP = ["50%", "a_b^c", "$x$", r"\end{tabular}", "} {", "<b>&#~", "α é", "`‹61›'"]
OBJECTS = [(1, "a"), frozenset([2]), 1, "1", "", "漢\n", "W" * 24, "a very long label, " * 12]


@cache
def the_79():
    return [(M, M.is_gammoid(certificate=True)[1]) for M in catalog.excluded_minors(8, 4)]


def with_labels(M, labels):
    return relabel(M, dict(zip(sorted(M.groundset()), labels)))


def every_kind(labels):
    """Return certificates of every class, and obstructions with each reason that the search gives."""
    originals = (VAMOS, NOT_STRONGLY_ORDERABLE, matroids.Wheel(4), G841, matroids.Uniform(3, 8))
    vamos, unorderable, wheel, gammoid, uniform = (with_labels(M, labels) for M in originals)
    methods = [M.is_gammoid for M in (vamos, unorderable, wheel, gammoid)]
    methods += [vamos.is_transversal, uniform.is_transversal, wheel.is_base_orderable, vamos.is_gammoid_excluded_minor]
    return [method(certificate=True)[1] for method in methods]


def learnt(labels="abcdef", steps=1):
    """M(K4) is refuted by one use of (Union), on its four lines. Further steps repeat the contradiction."""
    reason = {"kind": "learnt", "flats": [[0, 1, 2], [0, 4, 5], [1, 3, 5], [2, 3, 4]], "ranks": [2] * 4}
    reason |= {"statements": [], "facts": [["union", [1, 2, 4, 8], []]], "steps": ["0 1"] * steps}
    data = json.loads(with_labels(K4, labels).is_gammoid(certificate=True)[1].to_json())
    elements = [data["groundset"].index(e) for e in labels[:6]]
    data["proof"] = {"contract": [], "elements": elements, "dual": False, "reason": reason}
    return Certificate.from_json(json.dumps(data))


def stored():
    """Return the certificates that are kept in both format versions."""
    files = [DATA / "certificates-1.jsonl", DATA / "certificates-2.jsonl"]
    return [Certificate.from_json(line) for file in files for line in file.read_text().splitlines()]
