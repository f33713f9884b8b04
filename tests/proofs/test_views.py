"""The checker's ranks and flats against brute force. A wrong rank or a missed flat could let a false proof through."""

from itertools import combinations
from random import Random

import pytest

from sage_gammoid import ExchangeFailure
from sage_gammoid._base.clock import PastLimit
from sage_gammoid._proofs import Flat, Flats, UnorderablePair, limits
from sage_gammoid._proofs.rules import descriptions
from sage_gammoid._proofs.views import flats
from sage_gammoid._proofs.views.flats import circuit_closures, connected_flats
from sage_gammoid._proofs.views.kernels import Matrix, is_matroid, mask_of, members, ranks_from_bounds
from sage_gammoid._proofs.views.matrices import MatrixView
from sage_gammoid._proofs.views.routed import Routed
from sage_gammoid._proofs.views.view import holds

from ..support import GF, Matroid, matrix


def test_the_ranks_of_equations_are_those_of_their_matchings():
    random = Random(0)
    for _ in range(300):
        order, size = random.randint(5, 8), 5
        equations = [random.sample(range(order), random.randint(0, 3)) for _ in range(random.randint(0, 7))]
        matched = {0}
        for A in equations:
            matched |= {Y | 1 << v for Y in matched for v in A}
        largest = [max(Y.bit_count() for Y in matched if not Y & X) for X in range(1 << size)]
        ranks = [X.bit_count() + k - largest[0] for X, k in enumerate(largest)]
        view = Routed(size, equations)
        assert list(view.strict.ranks(size)) == ranks
        for X, k in enumerate(ranks):
            assert view.rank(X) == k
            assert view.closure(X) == mask_of([e for e in range(size) if ranks[X | 1 << e] == k])
        for Z, k in view.connected_flats():
            assert ranks[Z] <= k
        bounds = [*view.connected_flats(), (view.full, ranks[-1])]
        assert list(ranks_from_bounds(size, bounds)) == ranks


@pytest.mark.parametrize("prime", [2, 3, 101, 2**61 - 1, 2**89 - 1])
@pytest.mark.parametrize(("rank", "size", "trials"), [(2, 40, 5), (3, 37, 1), (4, 9, 30), (6, 10, 15)])
def test_a_walk_accounts_for_every_dependent_set(prime, rank, size, trials, monkeypatch):
    monkeypatch.setattr(limits, "ALL_SETS_ARE_QUICK", 0)
    monkeypatch.setattr(flats, "LARGEST_TABLE", 0)
    random, elements = Random(0), list(range(size))
    for _ in range(trials):
        entries = [random.choice([0, 1, 2, random.randrange(prime)]) for _ in range(rank * size)]
        view = MatrixView(Matrix(entries, list(range(size, size + rank)), elements, prime).minor(0, elements))
        found, connected = circuit_closures(view), connected_flats(view)
        for X in (mask_of(X) for k in range(1, view.full_rank() + 1) for X in combinations(elements, k)):
            k = view.rank(X)
            assert (k == X.bit_count()) == all((X & Z).bit_count() <= j for Z, j in connected.items())
            if k < X.bit_count() and all(view.rank(X ^ 1 << e) == k for e in members(X)):
                inside = [Z for Z in found if not Z & ~view.closure(X)]
                assert all(any(Z >> e & 1 for Z in inside) for e in members(X))


def test_flats_that_pass_the_test_for_large_matroids_define_a_matroid(monkeypatch):
    monkeypatch.setattr(descriptions, "LARGEST_TABLE", 0)
    random, outcomes = Random(0), set()
    for _ in range(3000):
        ranks = random.choices([1, 2, 3], k=random.randint(2, 4))
        listed = {mask_of(random.sample(range(8), k + random.randint(1, 2))): k for k in ranks}
        description = Flats(4, [Flat(members(Z), k) for Z, k in listed.items()])
        try:
            passes = holds(descriptions.described_matroid, description, 8)
        except PastLimit:
            continue
        assert not passes or is_matroid(ranks_from_bounds(8, [*listed.items(), (255, 4)]))
        outcomes.add(passes)
    assert outcomes == {False, True}


def test_an_exchange_argument_may_need_flats_that_the_walk_leaves_to_be_joined():
    rows = ["000120", "110010", "101201", "000102", "002100", "022222"]
    M = Matroid(reduced_matrix=matrix(GF(3), [list(map(int, row)) for row in rows]))
    bases = list(range(6)), list(range(6, 12))
    assert ExchangeFailure(range(12), UnorderablePair(bases, strong=False)).verify(M)
