"""Types, their boxes and their rows, against the definitions."""

from itertools import combinations
from random import Random

from hypothesis import given
from hypothesis import strategies as st

from benchmarks import planting
from sage_gammoid._matroids.bits import mask_of, members
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._matroids.kinds import closures_of
from sage_gammoid._theorems.rank_program.plain import PlainProgram
from sage_gammoid._theorems.rank_program.types import ModularTypes, SkewTypes, types_of

from ...support import VAMOS, database, gammoids, small_matroids


@given(st.one_of(small_matroids(), gammoids(8)), st.data())
def test_types_are_the_parts_of_modular_cuts(M, data):
    table = read(M)[0]
    plain = PlainProgram(range(table.n), lambda X: table.rank(mask_of(X)))
    listed = sorted(map(mask_of, data.draw(st.sampled_from([plain.closures, plain.flats]))))[-40:]
    modular, skew = types_of(table, listed), SkewTypes(closures_of(table), listed)
    assert isinstance(modular, ModularTypes)
    for _ in range(5):
        chosen = data.draw(st.sets(st.sampled_from(listed), min_size=1, max_size=4))
        given_flats = frozenset(frozenset(members(F)) for F in chosen)
        cut, allowed = set(map(mask_of, plain.modular_cut(given_flats))), plain.ranks_allowed(given_flats)
        U, W = modular.generated_by(chosen), skew.generated_by(chosen)
        assert {listed[i] for i in members(U)} == cut.intersection(listed)
        assert modular.box[U] == (allowed[0], allowed[-1]) and modular.meet[U] == mask_of(plain.E(given_flats))
        # The weaker rule derives nothing that the modular cut lacks.
        assert chosen <= {skew.flats[i] for i in members(W)} <= cut and skew.box[W][1] >= allowed[-1]


def test_joins_of_the_weaker_rule_do_not_depend_on_the_order():
    closures = closures_of(read(VAMOS)[0])
    types = SkewTypes(closures, closures.circuit_closures())
    for a, b, c in combinations([1 << i for i in range(len(types.flats))], 3):
        assert types.join(types.join(a | b) | c) == types.join(a | types.join(b | c)) == types.join(a | b | c)


def test_a_row_counts_each_type_above_its_generators_once():
    types = types_of(read(VAMOS)[0])
    every = {types.join(flats) for flats in range(1, 1 << len(types.flats))}
    for generators in combinations(sorted(every)[::3], 3):
        terms, _ = types.row(generators)
        for U in every:
            assert sum(c for W, c in terms.items() if W & U == W) == any(W & U == W for W in generators)


def test_the_reasons_are_skew_and_derive_the_whole_type():
    random, longest = Random(0), 0
    for M in [*database(8, 4)[::7], *map(planting.matroid, planting.load("near")[::5])]:
        types = types_of(read(M)[0])
        rank, count = types.rank, len(types.flats)
        for _ in range(12):
            chosen = random.sample(range(count), min(count, random.randint(2, 5)))
            known, U = [types.flats[i] for i in chosen], types.join(mask_of(chosen))
            steps = types.reasons(mask_of(chosen))
            for A, B, Z in steps:
                assert A in known and B in known
                assert rank(A | Z) + rank(B | Z) == rank(A | B | Z) + rank(Z)
                assert types.matroid.closure(Z) == Z
                known.append(Z)
            assert mask_of(i for i, F in enumerate(types.flats) if any(not Z & ~F for Z in known)) == U
            longest = max(longest, len(steps))
    assert longest > 4
