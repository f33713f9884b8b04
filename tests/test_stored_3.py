"""Pickles and files that release 3 wrote, all of which must go on opening."""

import json
import pickle

from sage_gammoid import Certificate, MatroidTableau, Undecided, catalog, census
from sage_gammoid._base.sage import QQ

from .support import DATA, G841, K4, NOT_STRONGLY_ORDERABLE, VAMOS, bases_of, has_its_labels, matroids, relabel


def stored(name):
    return pickle.loads((DATA / f"{name}-3.pickle").read_bytes())


def test_catalog_lists():
    from sage.misc.persist import load

    lists, L = stored("catalog"), catalog.gammoids(8, 4)
    assert list(lists["whole"]) == list(load(str(DATA / "catalog-3.sobj"))) == list(L)
    assert list(lists["slice"]) == list(L[10:200:7]) and lists["slice"].index(L[17]) == 1
    assert list(lists["all ranks, begun"]) == list(catalog.excluded_minors(8))
    assert list(lists["reversed"].where(simple=True)) == list(catalog.gammoids(6).where(simple=True))[::-1]


def test_censuses():
    table = stored("census")
    assert table == census(6, workers=1) and len(list(table[3].members("gammoids"))) == 37
    (M,) = stored("classified")[8, 4].members("excluded_minors")
    assert bases_of(M) == bases_of(VAMOS)


def test_errors():
    error = stored("undecided")
    assert len(error.tableau.intermediates()) == 415 and VAMOS.is_gammoid(tableau=error.tableau) is False
    error = stored("undecided-limit")
    assert type(error) is Undecided and "250,000,000 flats" in str(error)


def test_certificates_of_every_class():
    from sage.modules.free_module_element import vector

    printed = relabel(VAMOS, {e: vector(QQ, [i, 1], immutable=True) for i, e in enumerate("abcdefgh")})
    whirl = matroids.Whirl(3)
    subjects = [
        G841,
        VAMOS,
        K4,
        NOT_STRONGLY_ORDERABLE,
        VAMOS,
        printed,
        VAMOS,
        whirl,
        K4,
        K4,
        matroids.Whirl(12),
        whirl,
    ]
    for proof, M in zip(stored("certificates"), subjects, strict=True):
        if M is printed and not has_its_labels(proof):
            continue
        assert proof.verify(M) and proof.verify() and proof.explain()
        assert Certificate.from_json(proof.to_json()).verify(M)


def test_learnt_refutations():
    for line in (DATA / "learnt-3.jsonl").read_text().splitlines():
        assert json.loads(line)["proof"]["reason"]["kind"] == "learnt"
        proof = Certificate.from_json(line)
        assert proof.verify() and Certificate.from_json(proof.to_json()).verify(proof.matroid()) and proof.explain()
    for T in stored("learnt-tableau"), MatroidTableau.load(DATA / "learnt-3.db"):
        assert T.is_valid() and T.verdict() is False and T.certificate().verify(T.goal())
