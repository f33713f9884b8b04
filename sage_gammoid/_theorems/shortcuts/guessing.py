"""
Find the equations of a strict gammoid that is held only by the circuit closures of its dual.

Its own circuit closures can then be listed only by way of all cyclic flats, which may be far too many. But its
equations are few, and each is the closure of a fundamental circuit for some basis. So guess them from a few bases,
and prove the guess right by comparing the two matroids exactly. A guess that is too free points to the next basis.
"""

from functools import cache
from itertools import combinations
from random import Random

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._matroids.bits import members
from sage_gammoid._matroids.by_digraph import Presented
from sage_gammoid._matroids.oracle import Oracle
from sage_gammoid._theorems.compiled import recursion

from . import sampling

_GUESSES = 40


def guess_if_strict(matroid: Oracle) -> Oracle | None:
    """Return the matroid with its equations if it is found to be strict, and otherwise ``None``."""
    n, full, random, dual = matroid.n, matroid.full, Random(0), matroid.dual().own_closures()
    cyclic_part = cache(lambda flat: full ^ dual.closure(full ^ flat))
    order, flats, values = list(range(n)), {cyclic_part(full)}, dict[int, int]()
    for _ in range(_GUESSES):
        # An equation that is missing may be counted twice, in two flats around it. Then it is in their intersection.
        flats.update(sampling.of_basis(matroid, order), (cyclic_part(F & G) for F, G in combinations(values, 2)))
        values = recursion(n, [(F, matroid.rank(F)) for F in sorted(flats, key=int.bit_count)], skip_if_negative=True)
        if (count := sum(values.values())) > 3 * dual.r:  # far too many to be mended by a few that are missing
            return None
        order = random.sample(range(n), n)
        if count != dual.r:
            continue

        # The equations must present the dual. A set to which they give too high a rank shows that one is missing.
        guess = Presented([members(F) for F, value in values.items() for _ in range(value)], matroid.labels)
        if too_free := [Z for Z, k in dual.bounds() if Z.bit_count() + guess.rank(full ^ Z) - guess.r > k]:
            Z = random.choice(too_free)
            order = members(guess.first_basis([*(e for e in order if not (Z >> e) & 1), *order])) + order
        elif guess.r == matroid.r:
            # All that is dependent in the matroid is now dependent in the guess. It remains to show the converse.
            try:
                if all(matroid.rank(Z) == k for Z, k in guess.own_closures().bounds()):
                    return guess
            except PastLimit:
                break
    return None
