import random
import re
from itertools import combinations, count, product

import pytest

from sage_gammoid import Undecided, matroid_from_cyclic_flats
from sage_gammoid._matroids import from_cyclic_flats

from .. import definitions
from ..support import K4, VAMOS, bases_of, up_to


def by_rank(ranks):
    return {k: [Z for Z in ranks if ranks[Z] == k] for k in set(ranks.values())}


def test_all_small_matroids_come_back():
    for M in up_to(7):
        N = matroid_from_cyclic_flats(M.cyclic_flats(ranks=True), M.groundset())
        assert N.groundset() == M.groundset() and bases_of(N) == bases_of(M)


def rank_function(ranks, E):
    """Return the ranks of the matroid with just these cyclic flats, or None, without the axioms for cyclic flats."""
    r = {X: min(k + len(X - Z) for Z, k in ranks.items()) for X in definitions.subsets(E)}
    if r[frozenset()] or any(
        r[X | {e}] + r[X | {f}] < r[X] + r[X | {e, f}] for X in r for e, f in combinations(E - X, 2)
    ):
        return None
    cyclic = [X for X in r if all(r[X | {e}] > r[X] for e in E - X) and all(r[X - {e}] == r[X] for e in X)]
    return r if {X: r[X] for X in cyclic} == ranks else None


def altered(M, generator):
    E, ranks = M.groundset(), {Z: M.rank(Z) for Z in M.cyclic_flats()}
    Z = generator.choice(list(ranks))
    match generator.randrange(5):
        case 0:
            ranks[Z] = abs(ranks[Z] + generator.choice([-1, 1]))
        case 1:
            del ranks[Z]
        case 2:
            ranks[Z ^ {generator.choice(sorted(E))}] = ranks.pop(Z)
        case _:
            X = frozenset(generator.sample(sorted(E), generator.randrange(len(E))))
            ranks[X] = max(0, min(len(X), M.full_rank()) - 1)
    return ranks


@pytest.mark.parametrize("few", [0, 300], ids=["compiled", "axioms"])
def test_altered_families_against_the_definition(monkeypatch, few):
    monkeypatch.setattr(from_cyclic_flats, "_FEW_FLATS", few)
    generator, outcomes = random.Random(few), set()
    for M in [M for M in up_to(6) if len(M) > 3] * 4:
        E, ranks = M.groundset(), altered(M, generator)
        expected = rank_function(ranks if 0 in ranks.values() else {frozenset(): 0} | ranks, E)
        try:
            N = matroid_from_cyclic_flats(by_rank(ranks), E)
        except ValueError as error:
            assert expected is None, ranks
            outcomes.add(re.search(r"\(Z\d\)", str(error))[0])
        else:
            assert {X: N.rank(X) for X in definitions.subsets(E)} == expected, ranks
            outcomes.add("matroid")
    assert outcomes == {"matroid", "(Z0)", "(Z1)", "(Z2)", "(Z3)"}


def test_as_papers_print_them():
    assert bases_of(matroid_from_cyclic_flats({2: ["abc", "aef", "bdf", "cde"], 3: "abcdef"})) == bases_of(K4)
    vamos = {0: [""], 3: ["abcd", "abef", "cdef", "abgh", "efgh"], 4: [VAMOS.groundset()]}
    assert bases_of(matroid_from_cyclic_flats(vamos)) == bases_of(VAMOS)
    M = matroid_from_cyclic_flats({0: ["1"], 1: ["123"]}, range(1, 5))
    assert (M.loops(), M.coloops(), M.full_rank()) == ({1}, {4}, 2)
    assert matroid_from_cyclic_flats({2: ["123"], 3: [range(1, 6)]}).groundset() == {1, 2, 3, 4, 5}
    assert matroid_from_cyclic_flats({1: [[1, "a", (2, 3)]]}).full_rank() == 1
    assert [matroid_from_cyclic_flats({}, E).full_rank() for E in (None, "abc")] == [0, 3]


def test_a_hundred_elements():
    M = matroid_from_cyclic_flats({k: [range(2 * k)] for k in range(51)})
    assert (len(M), M.full_rank(), M.rank(range(21))) == (100, 50, 11) and M.is_gammoid()


def test_many_flats():
    lines = [range(3 * i, 3 * i + 3) for i in range(12)]
    ranks = {frozenset().union(*(L for L, t in zip(lines, s) if t)): 2 * sum(s) for s in product([0, 1], repeat=12)}
    assert len(matroid_from_cyclic_flats(by_rank(ranks)).components()) == 12
    with pytest.raises(Undecided):
        matroid_from_cyclic_flats(by_rank(ranks), timeout=0)


@pytest.mark.parametrize(
    ("flats", "groundset", "message"),
    [
        ({2: ["abc", "cde"]}, None, r"\(Z0\).*'a', 'b', 'c'.*'c', 'd', 'e'.*ground set was left out"),
        ({0: ["a", "b"], 1: ["abcd"]}, None, r"\(Z0\).*no listed set lies in both"),
        ({1: ["ab", "cd"], 3: ["abcdef", "abcdgh"], 4: ["abcdefgh"]}, None, r"\(Z0\).*no meet"),
        ({1: [""], 2: ["abcd"]}, None, r"\(Z1\).*\{\}, has rank 1"),
        ({2: ["ab"]}, None, r"\(Z2\).*= 2 must lie strictly between 0 and \|Y - X\| = 2"),
        ({2: ["abc", "abd"], 3: ["abcde"]}, None, r"\(Z3\).*2 \+ 2 is less than.*3 \+ 0 \+ 2"),
        ({1: ["abc"], 2: ["cba"]}, None, "ranks 1 and 2"),
        ({1: ["abz"]}, "abc", "'z', which is not in the ground set"),
        ({1: ["aab"]}, None, "twice"),
        ({1: ["ab"]}, "aab", "twice"),
        ({2: ["a b c"]}, None, "ambiguous"),
        ({2: [1, 2, 3]}, None, "list of sets"),
        ({"abc": 2}, None, "keys must be ranks"),
        ({}, range(2001), "limit"),
    ],
)
def test_what_is_wrong_is_said(flats, groundset, message):
    with pytest.raises(ValueError, match=message):
        matroid_from_cyclic_flats(flats, groundset)


def test_a_list_is_not_enough():
    with pytest.raises(TypeError, match="dictionary"):
        matroid_from_cyclic_flats(K4.cyclic_flats())


def test_endless_sets_are_refused_at_once():
    for flats, groundset in [({3: [count()]}, None), ({3: [range(10**12)]}, None), ({1: [[0, 1]]}, count())]:
        with pytest.raises(ValueError, match="past the limit of 2,000 elements"):
            matroid_from_cyclic_flats(flats, groundset)
