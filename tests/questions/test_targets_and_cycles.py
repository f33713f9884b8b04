"""Digraphs with given targets and without cycles, against the definitions."""

from itertools import combinations, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import large
from sage_gammoid import Certificate, Undecided, catalog
from sage_gammoid._base.sage import BasisMatroid, DiGraph
from sage_gammoid._matroids.bits import mask_of
from sage_gammoid._matroids.digraphs import digraph, table_of
from sage_gammoid._questions.acyclic import Peeling

from ..certificates.test_small_digraphs import assert_nothing_to_drop
from ..support import G841, GF, VAMOS, Matroid, database, gammoids, matrix, matroids, newer_sage, represents, uniform

GRID = BasisMatroid(groundset="abcdefghi", nonbases=["abc", "def", "ghi", "adg", "beh", "cfi"])


def saved(R):
    return Certificate.from_json(R.to_json())


def assert_acyclic(R, M):
    for copy in (R, saved(R)):
        assert copy.digraph().is_directed_acyclic() and copy.verify(M) and copy.digraph() == R.digraph()


@settings(max_examples=40)
@given(gammoids(7), st.sampled_from([False, "vertices", "arcs"]), st.data())
def test_any_basis_can_be_the_targets(M, minimize, data):
    B = data.draw(st.sampled_from(sorted(map(sorted, M.bases()))))
    R = M.gammoid_representation(minimize, targets=iter(B))
    assert R.targets() == saved(R).targets() == set(B) and represents(R, M) and R.verify(M)
    free = M.gammoid_representation(minimize).digraph()
    if minimize == "arcs":
        assert not any(R.digraph().in_degree(e) for e in M.groundset() - set(B)) and R.digraph().size() >= free.size()
    else:
        assert (len(R.digraph()), R.digraph().size()) == (len(free), free.size())
        assert_nothing_to_drop(R._shown(), len(M))


def test_the_fewest_arcs_of_all_are_the_fewest_for_some_basis():
    M = matroids.Whirl(3)
    arcs = [M.gammoid_representation("arcs", targets=B).digraph().size() for B in M.bases()]
    assert min(arcs) == M.gammoid_representation("arcs").digraph().size() == 6 < max(arcs)


LARGE = {
    "graph": lambda: large.graphic(150).dual(),
    "matrix": lambda: large.two_sums(12),
    "whirl": lambda: matroids.Whirl(15),
    "uniform": lambda: matroids.Uniform(20, 50),
    "gammoid": pytest.param(lambda: large.gammoid(300), marks=newer_sage),
}


@pytest.mark.parametrize("make", LARGE.values(), ids=LARGE)
def test_the_targets_of_a_large_gammoid(make):
    M, random = make(), Random(0)
    first, elements = M.gammoid_representation(), sorted(M.groundset())
    half = {path[0] for path in first.routing(random.sample(elements, len(M) // 2))}
    paths = M.gammoid_representation().routing(elements[len(M) // 3 :])
    for start in (half, {path[0] for path in paths}):
        B = set(start)
        for e in reversed(elements):
            if len(B) < len(first.targets()) and len(first.routing(B | {e})) > len(B):
                B.add(e)
        R = M.gammoid_representation(targets=B)
        assert R.targets() == saved(R).targets() == B and R.verify(M) and saved(R).verify(M)
    with pytest.raises(ValueError, match="must be a basis"):
        M.gammoid_representation(targets=elements)


def test_bad_arguments():
    for targets, message in (([1, 2], "2 elements of rank 2"), ([1, 3, 7, 8], "of rank 3 in"), ([9], "9 is not an")):
        with pytest.raises(ValueError, match=message):
            G841.gammoid_representation(targets=targets)
    with pytest.raises(TypeError, match="targets must be a set"):
        G841.gammoid_representation(targets=4)
    with pytest.raises(ValueError, match="does not go with"):
        G841.gammoid_representation(True, acyclic=True)
    with pytest.raises(ValueError, match="not a gammoid"):
        VAMOS.gammoid_representation(acyclic=True, targets="abce")
    assert uniform(0, 2).gammoid_representation(targets=[], acyclic=True).targets() == set()


def test_every_gammoid_on_seven_elements_has_an_acyclic_digraph():
    for M in database(7, 3) + database(7, 4):
        if M.is_gammoid():
            R = M.gammoid_representation(acyclic=True)
            assert represents(R, M) and R.digraph().is_directed_acyclic()


def transversal_matrix(random, size, rank):
    sets = [random.sample(range(size), size // 2) for _ in range(rank)]
    return Matroid(matrix(GF(2**31 - 1), [[random.randrange(1, 2**30) * (e in A) for e in range(size)] for A in sets]))


@pytest.mark.parametrize(("size", "rank"), [(9, 4), (13, 5), (22, 4)])
def test_a_transversal_matroid_gets_one_however_it_is_held(size, rank):
    M = transversal_matrix(Random(size), size, rank)
    by_closures = Matroid(groundset=M.groundset(), circuit_closures=M.circuit_closures())
    for N in (M, BasisMatroid(M), by_closures, by_closures.dual().dual(), M.delete([0])):
        assert_acyclic(N.gammoid_representation(acyclic=True), N)


@newer_sage
def test_large_transversal_matroids():
    T = large.transversal(300)
    tangled = T.gammoid_representation().gammoid()
    assert not tangled.digraph().is_directed_acyclic()
    for M in (T, T.direct_sum(matroids.Whirl(12)), T.union(large.transversal(200)), tangled, large.graphic(500)):
        assert_acyclic(M.gammoid_representation(acyclic=True), M)


def test_a_gammoid_that_has_none():
    assert GRID.is_gammoid()
    with pytest.raises(ValueError, match=r"no acyclic digraph exists: within \['a', .* 'i'\]"):
        GRID.extension("j").extension("k", ["ae"]).gammoid_representation(acyclic=True)
    assert_acyclic(GRID.delete("a").gammoid_representation(acyclic=True), GRID.delete("a"))


def test_targets_that_allow_none():
    """Each corner of the whirl lies on two lines, so it cannot come first."""
    M = BasisMatroid(groundset="abcxyz", nonbases=["abz", "acy", "bcx"])
    with pytest.raises(ValueError, match="no acyclic digraph with these targets exists"):
        M.gammoid_representation(acyclic=True, targets="xyz")
    R = M.gammoid_representation(acyclic=True, targets="abx")
    assert R.targets() == set("abx")
    assert_acyclic(R, M)


def test_free_elements_can_come_first():
    M = catalog.gammoids(8, 4)[78]
    R = M.gammoid_representation(acyclic=True, targets=[0, 5, 6, 7])
    assert R.targets() == {0, 5, 6, 7}
    assert_acyclic(R, M)


def test_an_open_case_is_not_called_impossible():
    M = BasisMatroid(groundset=range(8), nonbases=[(0, 1, 2, 3), (0, 1, 4, 5), (2, 4, 6, 7), (3, 5, 6, 7)])
    with pytest.raises(Undecided, match="no acyclic digraph was found, though one may exist") as caught:
        M.gammoid_representation(acyclic=True, targets=[0, 2, 4, 5])
    assert caught.value.best.verify(M) and caught.value.best.targets() == {0, 2, 4, 5}


def test_the_lemma_forbids_no_acyclic_digraph_but_some_others():
    random, forbidden = Random(0), 0
    for _, cycles in product(range(400), (False, True)):
        order = [*random.sample(range(3, 11), 8), 2, 1, 0]
        heads = [random.sample(order if cycles else order[i + 1 :], random.choice([2, 2, 2, 3])) for i in range(8)]
        arcs = [(u, v) for u, own in zip(order, heads) for v in own if u != v]
        table = table_of(digraph(arcs, range(3)), 9)
        flats = list(table.cyclic_flats())
        for spared in (0, 0b111):
            if found := Peeling(9, flats, table.rank, spared).forbidding_set():
                forbidden += 1
                assert not DiGraph(arcs).is_directed_acyclic()
                assert_no_element_can_come_first(table.rank, found, spared)
    assert forbidden


def assert_no_element_can_come_first(rank, elements, spared):
    subsets = [mask_of(X) for k in range(1, 5) for X in combinations(elements, k)]
    dependent = [X for X in subsets if rank(X) < X.bit_count()]
    circuits = [X for X in dependent if not any(Y != X == X | Y for Y in dependent)]
    assert all(C.bit_count() > 2 for C in circuits)
    for e in (e for e in elements if not spared >> e & 1):
        pairs = combinations([C for C in circuits if C >> e & 1], 2)
        assert any(rank(C) + rank(D) - rank(C | D) <= 1 for C, D in pairs)
