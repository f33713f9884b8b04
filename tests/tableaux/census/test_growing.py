import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sage_gammoid import MatroidTableau, census
from sage_gammoid._base.clock import PastLimit
from sage_gammoid._matroids import catalog_files
from sage_gammoid._matroids.from_sage.tables import read, write
from sage_gammoid._tableaux.census import batches, growing
from sage_gammoid._tableaux.goals import Goal, decode, encode

from ...support import DATA, bases_of, database
from .test_census import GROWN, grown


def key_of(M):
    return Goal(read(M)[0]).key


@given(st.sampled_from([(3, 2), (4, 1), (4, 2), (5, 2), (5, 3), (6, 3)]), st.randoms(use_true_random=False))
def test_the_extensions_are_those_of_sage_whose_minors_are_listed(shape, random):
    n, r = shape
    lists = [[M for M in database(n, rank) if random.random() < 0.85] or database(n, rank) for rank in (r, r - 1)]
    nursery = growing.Nursery(growing.Smaller(*(b"".join(encode(read(M)[0]) for M in part) for part in lists), b""))
    classes = {key_of(M) for part in lists for M in part}

    def is_wanted(N):
        minors = [M for e in N.groundset() for M in (N.delete([e]), N.contract([e]))]
        return all(key_of(M) in classes for M in minors)

    table = read(random.choice(lists[0]))[0]
    wanted = [N for N in write(table, range(n)).extensions(n) if is_wanted(N)]
    found = list(nursery.extensions(table))
    assert sum(copies for _, copies in found) == len(wanted)
    assert {Goal(child).key for child, _ in found} == set(map(key_of, wanted))
    assert all(bases_of(write(child, range(n + 1))) in map(bases_of, wanted) for child, _ in found)


@pytest.mark.parametrize(("n", "r"), [(n, r) for n in range(1, 9) for r in range(n + 1)] + [(9, 3), (10, 2)])
def test_growing_gives_the_database(n, r, here):
    rows = grown(n, r, executor=here), census(n, r, executor=here)[r]
    assert rows[0]["matroids"] is None and all(rows[0][column] == rows[1][column] for column in GROWN)
    for column in ("gammoids", "excluded_minors"):
        assert sorted(map(key_of, rows[0].members(column))) == sorted(map(key_of, rows[1].members(column)))


def test_shared_lemmas_give_the_database_on_9_elements():
    parents, contractions = (b"".join(catalog_files.keys("gammoids", 8, r)) for r in (4, 3))
    batch = growing.grow(range(545), None, False, growing.Smaller(parents, contractions, b""))
    for column in catalog_files.COLUMNS:
        ours = (key for key, found in zip(batch.made, batch.flags) if found & batches.FLAGS[column])
        classes = [sorted(Goal(decode(key)).key for key in keys) for keys in (ours, catalog_files.keys(column, 9, 4))]
        assert classes[0] == classes[1]


@pytest.mark.parametrize("lie", [True, False, None])
def test_no_word_of_the_compiled_search_is_taken_on_trust(lie, use):
    class Liar:
        def __init__(self, *arguments, honest=growing.SmallProgram):
            self.honest = honest(*arguments)

        def __getattr__(self, name):
            return getattr(self.honest, name)

        def run(self, work):
            self.honest.run(work)
            return lie

        def solution(self):
            return [(1, 255, 4)]  # the uniform matroid

    smaller = growing.Smaller.paired(growing.duals(catalog_files.keys("gammoids", 7, 3)), [])
    honest = growing.grow(range(100), None, False, smaller)
    use(limits={"growing.SmallProgram": Liar})
    assert growing.grow(range(100), None, False, smaller) == honest


def test_past_the_database(here, tmp_path):
    C, dual = (census(13, r, executor=here, store=tmp_path / "store.db") for r in (2, 11))
    # A matroid of rank 2 is a set of loops and a partition of the rest into at least two classes.
    assert C[2]["gammoids"] == dual[11]["gammoids"] == dual[11]["transversal"] == 359
    assert C[2]["matroids"] is None and C[2]["base_orderable"] is None and dual[11]["strict"] == C[2]["transversal"]
    assert {M.full_rank() for M in dual[11].members("strict")} == {11}
    with pytest.raises(ValueError, match="unknown past the database"):
        C[2].members("matroids")


@pytest.mark.parametrize("r", [3, 9])
def test_rank_3_on_12_elements_is_grown_even_if_the_database_lists_it(here, monkeypatch, r):
    class Asked(Exception):
        pass

    def all_matroids_revlex(n, r):
        raise Asked(n)

    monkeypatch.setattr("matroid_database.all_matroids_revlex", all_matroids_revlex)
    with pytest.raises(Asked, match="11"):
        census(12, r, executor=here)


def test_a_grown_row_resumes_and_its_store_is_valid(here, idle, tmp_path):
    first, again = (grown(8, 4, executor=executor, store=tmp_path / "store.db") for executor in (here, idle))
    assert again == first and (first["gammoids"], first["excluded_minors"]) == (545, 79)
    assert MatroidTableau.load(tmp_path / "store.db").is_valid()


def test_a_row_that_release_1_grew_resumes(idle, tmp_path):
    shutil.copy(DATA / "grown-1.db", tmp_path / "store.db")
    row = census(13, 1, store=tmp_path / "store.db", executor=idle)[1]
    assert sorted(len(M.loops()) for M in row.members("gammoids")) == list(range(13))


def test_an_undecided_minor_leaves_no_false_excluded_minor(here, use):
    def give_up_on_k4(table):
        if Goal(table).key == k4:
            raise PastLimit("not today")

    (k4,) = (key_of(M) for M in database(6, 3) if not M.is_gammoid())
    use(limits={"QUICK_TESTS": {"giving up": give_up_on_k4}})
    row = grown(7, 3, executor=here)
    assert (row["gammoids"], row["excluded_minors"]) == (100, 1)


def test_a_short_timeout_holds_for_siblings_too():
    smaller = growing.Smaller.paired(growing.duals(catalog_files.keys("gammoids", 7, 3)), [])
    hurried, patient = (growing.grow(range(100), timeout, False, smaller) for timeout in (0, 1000))
    assert hurried.made == patient.made and all(flags & batches.FLAGS["undecided"] for flags in hurried.flags)
    assert sum(flags & batches.FLAGS["gammoids"] for flags in patient.flags) == 545
