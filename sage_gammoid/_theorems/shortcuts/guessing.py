"""
Find the equations of a strict gammoid that is held only by the circuit closures of its dual.

Its own circuit closures can then be listed only by way of all cyclic flats, which may be far too many. But its
equations are few, and each is the closure of a fundamental circuit for some basis. So guess them from a few bases,
and prove the guess right by comparing the two matroids exactly. A guess that is too free points to the next basis.
"""

from functools import cache
from itertools import combinations
from random import Random

from sage_gammoid._matroids.bits import mask_of, members
from sage_gammoid._matroids.by_digraph import Routed
from sage_gammoid._matroids.matchings import matching_rank
from sage_gammoid._matroids.oracle import Listed, Oracle
from sage_gammoid._theorems.compiled import recursion

_GUESSES = 40


def _equations(n: int, ranks: dict[int, int]) -> list[int]:
    """Run the recursion for α over some flats, given with their ranks, and repeat each as often as it says."""
    values = recursion(n, sorted(ranks.items(), key=lambda flat: flat[0].bit_count()), skip_if_negative=True)
    return [flat for flat, value in values.items() for _ in range(value)]


def guess_if_strict(matroid: Oracle) -> Oracle | None:
    """Return the matroid with its own circuit closures if it is found to be strict, and otherwise ``None``."""
    n, random, dual = matroid.n, Random(0), matroid.dual().own_closures()
    order, equations = list(range(n)), list[int]()

    @cache
    def cyclic_part(flat: int) -> int:
        rank = matroid.rank(flat)
        return mask_of(e for e in members(flat) if matroid.rank(flat ^ 1 << e) == rank)

    ranks = {cyclic_part(matroid.full): matroid.rank(cyclic_part(matroid.full))}
    for _ in range(_GUESSES):
        # An equation that is missing may be counted twice, in two flats around it. Then it is in their intersection.
        circuits = matroid.fundamental_circuits(matroid.first_basis(order))
        flats = {matroid.closure(rest | 1 << e) for e, rest in circuits.items()}
        flats.update(cyclic_part(F & G) for F, G in combinations(set(equations), 2))
        ranks.update((flat, matroid.rank(flat)) for flat in flats)
        equations = _equations(n, ranks)
        if len(equations) > 3 * dual.r:  # far too many to be mended by a few that are missing
            return None
        order = random.sample(range(n), n)

        # The equations must present the dual. A set to which they give too high a rank shows that one is missing.
        through = [[i for i, X in enumerate(equations) if X >> e & 1] for e in range(n)]
        presented = Oracle(n, matching_rank(through, len(equations)), range(n))
        if not len(equations) == presented.r == dual.r:
            continue
        if too_free := [Z for Z, k in dual.bounds() if presented.rank(Z) > k]:
            false_basis = presented.first_basis([*members(random.choice(too_free)), *order])
            order = [e for e in order if not false_basis >> e & 1] + members(false_basis)
            continue

        # All that is dependent in the matroid is now dependent in the guess. It remains to show the converse.
        closures = Routed(map(members, equations), range(n)).own_closures()
        if all(matroid.rank(Z) == k for Z, k in closures.bounds()):
            return Listed(closures, matroid.labels)
    return None
