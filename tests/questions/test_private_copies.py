"""No question changes the user's matroid, and nothing that Sage was asked before changes an answer."""

import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, count, product
from random import Random

import pytest

import sage_gammoid
from sage_gammoid import MatroidTableau, Undecided
from sage_gammoid._base import clock as _clock
from sage_gammoid._base.sage import QQ, ZZ, DiGraph, DualMatroid, LinearMatroid, MinorMatroid
from sage_gammoid._base.transcription.classes import Transcript
from sage_gammoid._base.transcription.copies import private_copy
from sage_gammoid._matroids.from_sage import reading, tables

from ..matroids.forms import sage_table
from ..support import GF, K4, VAMOS, BasisMatroid, Matroid, bases_of, matrix, matroids, named, newer_sage

# isort: split
from sage.matroids.advanced import RegularMatroid

METHODS = [name for name in sage_gammoid.__all__ if hasattr(K4, name)]
ROOT_FIVE = QQ["z"].quotient(QQ["z"].gen() ** 2 - 5)
RINGS = [GF(2), GF(3), GF(4, "a"), GF(7), GF(2**70, "a"), ZZ, QQ, ROOT_FIVE, GF(5)["t"].fraction_field()]
POLYNOMIALS = [QQ["x,y"], ZZ["s"], GF(3)["u,v"], QQ["x,y"].fraction_field()]


def whirl(ring, r, corner=None):
    """A wheel or a whirl, by a reduced matrix."""
    rows = [[int(j in (i, i + 1)) for j in range(r)] for i in range(r)]
    rows[-1][0] = ring.gen() + 2 if corner is None else corner
    return Matroid(reduced_matrix=matrix(ring, rows))


def ask_everything(M):
    """Return the answer of each method. A certificate is finished, which is work that is put off."""
    found = []
    for name in METHODS:
        try:
            found.append(getattr(M, name)())
        except ValueError as error:
            found.append(str(error))
    found.append(M.is_gammoid(certificate=True)[1])
    return [answer.to_json() if hasattr(answer, "to_json") else str(answer) for answer in found]


def wrappers(M):
    e, f, *_ = sorted(M.groundset())
    forms = [M, DualMatroid(M), MinorMatroid(M, [f], [e])]
    if len(M) < 10:
        forms.append(Matroid(groundset=M.groundset(), rank_function=M.rank))
    if len(M) < 10 and hasattr(M, "direct_sum"):
        forms += [M.direct_sum(matroids.Uniform(1, 2)), M.union(matroids.Uniform(1, 2))]
    return forms


def moved(M):
    """Make Sage hold the last basis, from which any pass over the ranks would move it."""
    M.rank(sorted(M.groundset())[-M.full_rank() :])
    return M


@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_no_question_pivots_a_matrix(ring):
    for M in (moved(whirl(ring, 2)), moved(Matroid(whirl(ring, 2).representation()))):
        before = M.basis(), M.__reduce__()[1][1][1:]
        for N in wrappers(M):
            ask_everything(N)
        M.is_gammoid(algorithm="paper")
        MatroidTableau(M).are_equivalent(M, M)
        with ThreadPoolExecutor(1) as pool:
            sage_gammoid.classify([M], executor=pool)
        assert (M.basis(), M.__reduce__()[1][1][1:]) == before


def test_no_question_moves_the_basis_of_a_large_matroid():
    few_bases = BasisMatroid(groundset=range(22), bases=[[0, i, j] for i in (1, 2, 3) for j in range(4, 22)])
    for M in map(moved, [few_bases, whirl(GF(2**70, "a"), 11), RegularMatroid(matroids.Wheel(11).representation())]):
        before = M.basis()
        for N in wrappers(M)[::2] if isinstance(M, LinearMatroid) else wrappers(M):
            N.is_gammoid(certificate=True)[1].to_json()
        assert M.basis() == before


def test_finishing_a_proof_moves_nothing():
    ranks = {**dict.fromkeys(VAMOS.nonbases(), 3), frozenset("abcdefghijklmn"): 4}
    bases = [B for B in combinations("abcdefghijklmn", 4) if frozenset(B) not in ranks]
    M = moved(BasisMatroid(groundset="abcdefghijklmn", bases=bases))
    before = M.basis()
    assert M.gammoid_obstruction(minimize=True).explain() and M.gammoid_obstruction().explain()
    assert M.basis() == before


@newer_sage
def test_the_parts_of_a_union_are_left_alone():
    from sage.matroids.gammoid import Gammoid
    from sage.matroids.transversal_matroid import TransversalMatroid

    T, G = moved(TransversalMatroid([[0, 1, 4], [1, 2, 3]])), Gammoid(DiGraph([(0, 5), (1, 5)]), [5])
    union, before, G._D = T.union([G, whirl(QQ, 3)]), T.basis(), None  # Sage's ranks add a vertex to that digraph
    assert sage_table(union) == tables.read(union)[0]
    assert T.basis() == before


def test_subclasses_and_wrappers_of_the_user():
    class Truncated(LinearMatroid):
        def _rank(self, X):
            return min(self.most, super()._rank(X))

    class Wrapper(BasisMatroid.__mro__[2]):
        def __init__(self, inner):
            self.inner, self.me = inner, self

        def groundset(self):
            return self.inner.groundset()

        def _rank(self, X):
            return self.inner.rank(X)

    M, inner = moved_copy = Truncated(whirl(QQ, 4).representation()), moved(whirl(QQ, 4))
    M.most = 3
    before = [moved(N).basis() for N in moved_copy]
    assert tables.read(M)[0].r == 3 and Wrapper(inner).is_gammoid()
    assert [M.basis(), inner.basis()] == before


def test_a_subclass_with_its_own_pickle():
    for cls, M in [(BasisMatroid, matroids.Whirl(3)), (LinearMatroid, whirl(ROOT_FIVE, 3).representation())]:
        N = type("Named", (cls,), {"__reduce__": lambda self: (str, ("a name",))})(M)
        assert N.is_gammoid() and N.is_transversal() and bases_of(private_copy(N)) == bases_of(N)


@pytest.mark.parametrize("ring", [ROOT_FIVE, GF(101)["t"].fraction_field()], ids=["quotient", "functions"])
def test_an_interrupt_drops_what_was_read_for_later(ring, monkeypatch):
    M = whirl(ring, 11)
    rank, sets = reading.lasting_rank(M, range(22)), [Random(k).getrandbits(22) for k in range(20)]
    expected = [private_copy(M).rank([e for e in range(22) if X >> e & 1]) for X in sets]
    reads, read = count(), reading.read
    monkeypatch.setattr(reading, "read", lambda source: (next(reads), read(source))[1])
    assert list(map(rank, sets)) == expected
    with pytest.raises(_clock.OutOfTime), _clock.within(0):
        rank(sets[0])
    assert list(map(rank, sets)) == expected and next(reads) == 2


def test_two_threads_share_a_matroid():
    M, start = whirl(ROOT_FIVE, 5), threading.Barrier(2)

    def decide(_):
        start.wait()
        return M.is_gammoid(timeout=60)

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(decide, range(2))) == [True, True]


@pytest.mark.parametrize("ring", RINGS + POLYNOMIALS, ids=str)
def test_earlier_ranks_make_no_difference(ring):
    for r in (2, 3):
        for X in list(combinations(range(2 * r), r))[::3]:
            M = whirl(ring, r)
            M.rank(X)
            assert tables.read(M) == tables.read(whirl(ring, r))
            assert tables.read(M.dual())[0] == tables.read(M)[0].dual()
        assert ask_everything(M) == ask_everything(whirl(ring, r))


@pytest.mark.parametrize("q", [2, 3, 4])
def test_reduced_matrices_over_the_smallest_fields(q, clock):
    field, random = GF(q, "a"), Random(q)
    for shape in [(0, 3), (3, 0), (3, 4), (2, 70)]:
        M = moved(Matroid(reduced_matrix=matrix(field, *shape, random.choices(list(field), k=shape[0] * shape[1]))))
        matroid = reading.read(Transcript(M))
        assert all(matroid.rank(sum(1 << e for e in X)) == M.rank(X) for X in combinations(range(len(M)), 2))
        assert len(M) > 20 or matroid.table() == sage_table(M)

    # Sage would pivot at length to hand out this matrix, and would not look at the clock meanwhile.
    M = Matroid(reduced_matrix=matrix(field, 60, 60, random.choices(list(field), k=3600)))
    before = moved(M).basis()
    with pytest.raises(Undecided, match="time ran out"):
        M.is_gammoid(timeout=10)
    assert M.basis() == before and M.__reduce__()[1][1][2] is not None


@newer_sage
@pytest.mark.parametrize("matching", [{0: "a"}, {0: "a", 1: "b", 3: "a"}, {0: "c", 1: "a", 2: "b"}])
def test_a_false_matching_is_refused(matching):
    from sage.matroids.transversal_matroid import TransversalMatroid

    sets = [[0, 1, 3], [1, 2], [2, 3]]
    assert TransversalMatroid([*sets, []], set_labels="abcd", matching={0: "a", 1: "b", 2: "c"}).is_gammoid()
    for loops in (0, 30):
        T = TransversalMatroid(sets, range(4 + loops), set_labels="abc", matching=matching)
        for M, method in product([T, DualMatroid(T)], ["is_gammoid", "is_transversal"]):
            with pytest.raises(ValueError, match="not a largest matching"):
                getattr(M, method)()


def test_a_matrix_that_is_not_unimodular_is_refused_however_it_is_padded():
    cycle, fano = [[1, 0, 1], [1, 1, 0], [0, 1, 1]], [[1, 1, 0, 1], [1, 0, 1, 1], [0, 1, 1, 1]]
    padded = [[row + [int(i == j % 3) for j in range(60)] for i, row in enumerate(rows)] for rows in (cycle, fano)]
    long_cycle = whirl(QQ, 31, corner=1).representation(reduced=True, labels=False)
    for rows in [*padded, long_cycle.rows()]:
        with pytest.raises(ValueError, match="not totally unimodular"):
            RegularMatroid(reduced_matrix=matrix(ZZ, rows)).is_gammoid()
    for M in (matroids.Wheel(31), Matroid(matroids.CompleteGraphic(8).graph(), regular=True), named.R10()):
        assert isinstance(M, RegularMatroid) and not M.is_gammoid() and not moved(M).dual().is_gammoid()


def test_small_signed_matrices_are_refused_exactly_when_a_determinant_is_large(monkeypatch):
    random, outcomes = Random(0), set()
    for trial in range(150):
        monkeypatch.setattr("sage_gammoid._matroids.images.MAX_SIZE", 20 * (trial % 2))
        D = matrix(ZZ, 4, 4, random.choices([0, 0, 1, 1, -1], k=16))
        is_unimodular = all(abs(minor) <= 1 for k in (2, 3, 4) for minor in D.minors(k))
        outcomes.add(is_unimodular)
        try:
            tables.read(RegularMatroid(reduced_matrix=D))
        except ValueError:
            assert not is_unimodular
        else:
            assert is_unimodular
    assert outcomes == {False, True}
