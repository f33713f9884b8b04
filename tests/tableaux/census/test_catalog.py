"""The shipped lists. ``make check-catalog`` checks the long ones for completeness, as these tests do a short one."""

import pickle
from hashlib import sha256
from itertools import islice
from random import Random

import pytest

from benchmarks import completeness
from sage_gammoid import catalog, show_progress
from sage_gammoid._matroids import catalog_files as files
from sage_gammoid._tableaux.census.batches import FLAGS, Examiner
from sage_gammoid._tableaux.goals import Goal, decode
from sage_gammoid.catalog import _building, _sequences

from ...support import VAMOS, BasisMatroid, bases_of, database, matroids, named, newer_sage, relabel, run_python, up_to
from ...sweep import paving

# size, rank: gammoids, excluded minors
COUNTS = {
    (9, 3): (817, 11),
    (9, 4): (5783, 4582),
    (10, 3): (3007, 96),
    (10, 4): (202982, 335963),
    (10, 5): (1071757,),
    (11, 3): (16128, 1053),
    (12, 3): (138940, 16286),
}


@newer_sage
def test_up_to_8_elements_it_is_what_a_rebuild_gives(tmp_path):
    _building.rebuild(workers=1, largest=8, folder=tmp_path)
    for column in files.COLUMNS:
        for n in range(9):
            for r in range(n // 2 + 1):
                assert list(files.keys(column, n, r, tmp_path)) == list(files.keys(column, n, r))
                for what in ("hashes", "cosimple", "copaving", *PROPERTIES):
                    assert files.indexed(column, n, r, what, tmp_path) == files.indexed(column, n, r, what)
    assert [bases_of(M) for M in catalog.gammoids(7, 3)] == [bases_of(M) for M in database(7, 3) if M.is_gammoid()]


@pytest.mark.parametrize("shape", COUNTS)
def test_a_long_list_has_its_length_and_a_sample_is_what_it_says(shape):
    for column, count in zip(files.COLUMNS, COUNTS[shape]):
        keys, examiner = list(files.keys(column, *shape)), Examiner(None, keep=False)
        assert len(keys) == len(set(keys)) == count
        assert all(examiner.flags(decode(key)) & FLAGS[column] for key in keys[:: count // 30 + 1])


def test_every_rank_in_the_catalog_is_there():
    for n in (10, 11, 12):
        for r in {0, 1, 2, 3, n - 3, n - 2, n - 1, n} | ({4, 5, 6} if n == 10 else set()):
            M = catalog.gammoids(n, r)[0]
            assert (M.groundset(), M.full_rank(), M.is_gammoid()) == (set(range(n)), r, True)
            if (n, r) == (10, 5):
                continue
            M = next(iter(catalog.excluded_minors(n, r)), None)
            if min(r, n - r) < 3:
                assert M is None
            else:
                assert (len(M), M.full_rank()) == (n, r) and not M.is_gammoid()
                assert M.delete([0]).is_gammoid() and M.contract([0]).is_gammoid()


@pytest.mark.parametrize("listing", [catalog.gammoids, catalog.excluded_minors])
def test_a_list_that_is_not_there_is_refused_at_once(listing):
    for arguments, message in [
        ((12,), "no list of rank 4 or 5 or 6 or 7 or 8 on 12"),
        ((11, 7), "no list of rank 7 on 11 elements; give a rank from 0 to 3 or from 8 to 11"),
        ((13, 3), "from 0 to 12"),
    ]:
        with pytest.raises(ValueError, match=message):
            listing(*arguments)


def test_only_the_list_that_is_asked_for_is_opened_and_deciding_opens_none():
    code = """
import os, sys
opened = []
sys.addaudithook(lambda event, arguments: event == "open" and opened.append(str(arguments[0])))
def lists():
    return sorted({os.path.basename(name) for name in opened if name.endswith(".zip") and "catalog" in name})
import sage_gammoid
M = sage_gammoid._base.sage.BasisMatroid(groundset="abcdefgh", nonbases=["abcd", "abef", "cdef", "abgh", "efgh"])
print(M.is_gammoid(), len(opened) > 0, lists())
print(sage_gammoid.catalog.gammoids(10, 6)[0].is_gammoid(), lists())
"""
    assert run_python(code).stdout == "False True []\nTrue ['gammoids-10-4.zip']\n"
    assert sum(path.stat().st_size for path in files.FOLDER.glob("*.zip")) < 9 * 10**6


def test_a_rebuild_leaves_a_list_as_it_is_and_says_if_it_differs(tmp_path):
    shipped = list(files.keys("gammoids", 4, 2))
    _building.write_list("gammoids", 4, 2, shipped[::-1], tmp_path)
    _building.write_list("gammoids", 5, 2, list(files.keys("gammoids", 5, 2))[1:], tmp_path)
    with pytest.raises(AssertionError, match="gammoids of size 5 and rank 2 are not those of the catalog"):
        _building.rebuild(workers=1, largest=5, folder=tmp_path)
    assert list(files.keys("gammoids", 4, 2, tmp_path)) == shipped[::-1]


@pytest.mark.parametrize("rank", [5, None])
def test_the_excluded_minors_that_are_only_counted(rank):
    with pytest.raises(ValueError, match=r"only counts the 2\d,\d+,\d+ .*census\(10, 5\)\[5\].members"):
        catalog.excluded_minors(10, rank)


def test_an_index_names_the_same_matroid_in_every_release():
    """Papers cite these positions, so this digest must never change. A new list gets a digest of its own."""
    digest = sha256()
    for column in files.COLUMNS:
        for n in range(13):
            for r in range(n // 2 + 1 if n <= 10 else 4):
                if (column, n, r) != ("excluded_minors", 10, 5):
                    digest.update(b"".join(files.keys(column, n, r)))
    assert digest.hexdigest()[:32] == "470364ca9990e58c06aaea53c057a6f3"


def test_indices_and_slices_are_those_of_a_list():
    L, plain = catalog.gammoids(6), list(catalog.gammoids(6))
    assert len(L) == len(plain) == 97 and [M.full_rank() for M in plain] == sorted(M.full_rank() for M in plain)
    assert [L[i] for i in range(-97, 97)] == 2 * plain and list(reversed(L)) == plain[::-1]
    for part in (slice(5, 60, 7), slice(None, None, -3), slice(-4, 500), slice(9, 2)):
        assert list(L[part]) == plain[part] and list(L[part][1::2]) == plain[part][1::2]
    assert L.index(plain[40]) == 40 and L.count(plain[3]) == 1
    assert plain[3] in L and len(list(L)) == 97
    assert list(pickle.loads(pickle.dumps(L[10:20]))) == plain[10:20]
    for index, error in (97, IndexError), (-98, IndexError), (1.5, TypeError):
        with pytest.raises(error):
            L[index]


def test_positions_on_both_sides_of_the_end_of_a_block():
    L = catalog.gammoids(9, 5)
    assert list(islice(catalog.gammoids(9, 4), 4094, 4099)) == [M.dual() for M in L[4094:4099]]


def test_every_loop_starts_at_the_beginning():
    L = catalog.gammoids(6, 3)
    assert sum(1 for _ in L for _ in L) == 37**2
    assert next(iter(L)) == L[0] and list(L) == [L[i] for i in range(37)]
    assert Random(1).sample(L, 5) == [L[i] for i in Random(1).sample(range(37), 5)]
    with pytest.raises(TypeError):
        next(L)


def shuffled(M, random):
    return relabel(M, dict(zip(M.groundset(), random.sample("abcdefghijklmnop", len(M)))))


def test_in_index_and_count_go_by_isomorphism():
    L, random = catalog.gammoids(6), Random(0)
    for part in (L, L[70:10:-3], L.where(connected=True)):
        listed = list(part)
        for M in up_to(6)[-110:]:
            places = [i for i, N in enumerate(listed) if len(M) == 6 and M.is_isomorphic(N)]
            N = shuffled(M, random)
            assert (N in part, part.count(N)) == (bool(places), len(places))
            assert [part.index(N) for _ in places] == places
    assert VAMOS in catalog.excluded_minors(8, 4) and VAMOS not in catalog.gammoids(8, 4)
    assert "Vamos" not in L and matroids.Uniform(2, 30) not in L and L[3] not in catalog.gammoids(6, 3)
    assert L.index(L[40], 40, 41) == L.index(L[40], -60) == 40
    for arguments in (VAMOS,), (L[40], 41), (L[40], 0, 40):
        with pytest.raises(ValueError, match="no matroid of this list"):
            L.index(*arguments)
    with pytest.raises(ValueError, match="not a matroid"):
        L.count(BasisMatroid(groundset="abcdef", bases=["ab", "cd"]))


def test_identify_agrees_with_deciding():
    for M in up_to(7) + database(8, 4)[::7]:
        entry = catalog.identify(M)
        assert (entry is not None) == (M.is_gammoid() or M.is_gammoid_excluded_minor())
        if entry is not None:
            assert (entry.size, entry.rank, entry.is_gammoid) == (len(M), M.full_rank(), M.is_gammoid())
            assert eval(repr(entry)).is_isomorphic(M) and pickle.loads(pickle.dumps(entry)) == entry


@pytest.mark.parametrize("shape", [*COUNTS, (10, 6), (12, 9), (12, 2)])
def test_a_sample_of_each_long_list_is_found_at_its_place(shape):
    random = Random(0)
    for listing in (catalog.gammoids, catalog.excluded_minors)[: 1 if shape in [(10, 5), (12, 2)] else 2]:
        L = listing(*shape)
        for i in [0, len(L) - 1, *random.sample(range(len(L)), 8)]:
            M = shuffled(L[i], random)
            assert catalog.identify(M) == L.entry(i) and L.index(M) == L.entry(i).index == i


def test_names():
    P7 = named.P7()
    assert [catalog.identify(M).name for M in (P7, P7.dual(), VAMOS)] == ["P7", "dual of P7", "Vamos"]
    assert catalog.identify(matroids.Uniform(4, 9)).name is None


def test_identify_past_the_catalog():
    lines = ["abcij", "abdeh", "abfik", "acfhi", "bcfgh", "bdghj", "befhi", "cdegi", "cdehj", "ceghk"]
    for M in (matroids.Uniform(4, 11), matroids.Uniform(1, 13), BasisMatroid(groundset="abcdefghijk", nonbases=lines)):
        with pytest.raises(ValueError, match="the catalog has no"):
            catalog.identify(M)
    random, found = Random(0), set()
    while len(found) < 3:
        M = paving(random, 10, 5)
        found.add(kind := (M.is_gammoid(), M.is_gammoid_excluded_minor()))
        if kind == (False, True):
            with pytest.raises(ValueError, match="this is an excluded minor, but the catalog only counts"):
                catalog.identify(M)
        else:
            assert (catalog.identify(M) is None) == (kind == (False, False))


PROPERTIES = {
    "simple": lambda M: M.is_simple(),
    "connected": lambda M: M.is_connected(),
    "three_connected": lambda M: M.is_3connected(),
    "paving": lambda M: all(len(C) >= M.full_rank() for C in M.circuits()),
    "sparse_paving": lambda M: PROPERTIES["paving"](M) and PROPERTIES["paving"](M.dual()),
    "self_dual": lambda M: M.is_isomorphic(M.dual()),
    "strict": lambda M: M.is_strict_gammoid(),
    "transversal": lambda M: M.is_transversal(),
    "strongly_base_orderable": lambda M: M.is_strongly_base_orderable(),
}
if hasattr(VAMOS, "is_sparse_paving"):
    PROPERTIES |= {"paving": lambda M: M.is_paving(), "sparse_paving": lambda M: M.is_sparse_paving()}


@pytest.mark.parametrize("name", PROPERTIES)
def test_where_agrees_with_the_methods(name):
    lists = [catalog.gammoids(n) for n in range(1, 7)] + [catalog.excluded_minors(8)]
    long = [catalog.gammoids(10, 5), catalog.gammoids(12, 9), catalog.excluded_minors(10, 6)]
    for L in lists + [L[:: len(L) // 12] for L in long]:
        values = {L.entry(i): PROPERTIES[name](M) for i, M in enumerate(L)}
        for wanted in (True, False):
            S = L.where(**{name: wanted})
            assert list(map(S.entry, range(len(S)))) == [entry for entry in values if values[entry] == wanted]


def test_where_combines_and_refuses():
    L = catalog.gammoids(9, 4)
    assert (len(L.where(strict=True)), len(L.where(transversal=True)), len(L.where())) == (2806, 1804, 5783)
    both = L.where(strict=False, three_connected=True)
    assert list(both[:20]) == list(L.where(three_connected=True).where(strict=False)[:20])
    assert list(pickle.loads(pickle.dumps(both))[:20]) == list(both[:20])
    for arguments, message in ({"graphic": True}, "no property 'graphic'"), ({"simple": "no"}, "True or False"):
        with pytest.raises(TypeError, match=message):
            L.where(**arguments)


def test_a_long_pass_shows_a_bar(monkeypatch, capsys):
    monkeypatch.setattr(_sequences, "_LONG_PASS", 0)
    list(catalog.gammoids(6, 3))
    assert not capsys.readouterr().err
    show_progress(True)
    try:
        list(catalog.gammoids(6, 3))
    finally:
        show_progress(None)
    assert "0/37" in capsys.readouterr().err


CHECKS = [
    lambda classes: completeness.count_labelled(7, 3, classes),
    lambda classes: completeness.compare_with_sage(7, 3, classes, 37)[1],
    lambda classes: completeness.look_up_digraphs(7, 3, classes, 3000),
    lambda classes: completeness.count_on_a_sample(7, 3, classes, 37),
]


@pytest.mark.parametrize("check", CHECKS)
def test_each_check_of_completeness_passes_and_would_notice_a_gap(check):
    classes = completeness.listed(7, 3)
    assert check(classes) > 50
    del classes[list(classes)[10]]
    with pytest.raises(SystemExit, match="FAILED"):
        check(classes)


def test_a_list_that_is_not_closed_under_duality_would_be_noticed():
    classes = completeness.listed(6, 3)
    assert completeness.count_self_dual(classes) == sum(M.is_isomorphic(M.dual()) for M in database(6, 3))
    del classes[next(key for key in classes if Goal(decode(key).dual()).key != key)]
    with pytest.raises(SystemExit, match="FAILED"):
        completeness.count_self_dual(classes)


@pytest.mark.parametrize("check", CHECKS[:2])  # no digraph gives an excluded minor
def test_the_count_and_the_extensions_would_notice_a_missing_excluded_minor(check):
    gammoids = {key: flag for key, flag in completeness.listed(7, 3).items() if flag == FLAGS["gammoids"]}
    assert len(gammoids) == 100
    with pytest.raises(SystemExit, match="FAILED"):
        check(gammoids)
