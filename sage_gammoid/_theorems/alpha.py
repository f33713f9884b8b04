"""
A matroid is a strict gammoid exactly when α is negative on no subset (Mason 1972).

Each flat F of a strict gammoid, taken α(F) times, is one of its equations. These are the maximal presentation of its
dual, so each is the closure of a circuit (Bondy and Welsh).

EXAMPLES::

    >>> from sage_gammoid._matroids.from_sage.tables import read
    >>> wheel, whirl = read(matroids.Wheel(3))[0], read(matroids.Whirl(3))[0]
    >>> alpha(wheel, wheel.full), negative(whirl), len(equations(whirl))
    (-1, None, 3)
"""

from collections import Counter
from contextlib import suppress
from functools import cache
from itertools import combinations
from random import Random

from sage_gammoid._base import FEW_CYCLIC_FLATS, PastLimit
from sage_gammoid._matroids import Closures, Oracle, Presented, Table, Tabled, from_equations, image, members
from sage_gammoid._proofs import AlphaFlat, Digraph, NegativeSet

from .compiled import negative_set, recursion
from .connected_unions import crowded_set
from .shortcuts import sampling

Values = dict[int, int]  # α on flats, where it is not zero

_GUESSES = 40


def on_flats(matroid: Table | Oracle) -> Values:
    """Return the values of α on all flats. It is zero on those that are not cyclic, or not connected but for loops."""
    if isinstance(matroid, (Table, Tabled)):
        return recursion(matroid.n, [(Z, matroid.rank(Z)) for Z in matroid.cyclic_flats()])
    if matroid.equations is not None:
        return dict(Counter(matroid.equations))
    if (side := matroid.easier_side()) is not matroid:
        with suppress(PastLimit):
            return recursion(matroid.n, side.own_closures().flats_of_dual(FEW_CYCLIC_FLATS))
        if guess := guess_if_strict(matroid.listed()):
            return on_flats(guess)
        with suppress(PastLimit):
            return recursion(matroid.n, side.own_closures().flats_of_dual())
    # The values take far longer than the flats, so list those first in case they are past the limit.
    return recursion(matroid.n, list(matroid.own_closures().connected_flats()))


def _inside(matroid: Table | Oracle, X: int) -> Values:
    """Return the values of α on the flats that lie properly inside a set. Only its closure has to be listed."""
    elements = members(matroid.closure(X))
    if len(elements) == matroid.n or isinstance(matroid, (Table, Tabled)) or matroid.equations is not None:
        values = on_flats(matroid)
    else:
        values = {image(flat, elements): value for flat, value in on_flats(matroid.minor(0, elements)).items()}
    return {flat: value for flat, value in values.items() if flat != X and not flat & ~X}


def alpha(matroid: Table | Oracle, X: int) -> int:
    """Return α on any set."""
    return X.bit_count() - matroid.rank(X) - sum(_inside(matroid, X).values())


def _repeated(values: Values) -> list[int]:
    """List each flat as often as its value says."""
    return [flat for flat, value in values.items() for _ in range(value)]


def _on_circuit_closures(matroid: Closures) -> Values:
    """Run the recursion for α over circuit closures and components alone, up to the first negative value."""
    loops = matroid.closure(0)
    components = [part | loops for part in matroid.components() if part & (part - 1)]
    ranks = {**dict(matroid.bounds()), **{Z: matroid.rank(Z) for Z in components}}
    return recursion(matroid.n, sorted(ranks.items(), key=lambda flat: (flat[0].bit_count(), flat)), True)


def _fault(matroid: Closures, values: Values) -> int | None:
    """Return a flat with a negative value, or a set that holds more of the flats than its nullity, or ``None``."""
    negative = next((flat for flat, value in values.items() if value < 0), None)
    if negative is not None:
        return negative
    # Only connected unions of the flats matter, and each single flat holds just as many as its nullity.
    loops = matroid.closure(0)
    if all(F & G in (loops, F, G) for F, G in combinations(values, 2)):
        return None
    return crowded_set(matroid, matroid.n, _repeated(values))


def negative(matroid: Table | Oracle) -> int | None:
    """Return a set on which α is negative, or ``None`` if the matroid is a strict gammoid."""
    if isinstance(matroid, (Table, Tabled)):
        return negative_set(matroid if isinstance(matroid, Table) else matroid.table())
    if matroid.equations is not None:
        return None
    closures = matroid.own_closures()
    # In a strict gammoid the short recursion is α. If it fails on a set, then so does α somewhere in its closure.
    if (suspect := _fault(closures, _on_circuit_closures(closures))) is None:
        return None
    elements = members(closures.closure(suspect))
    restriction = closures.minor(0, elements)
    found = _fault(restriction, recursion(restriction.n, restriction.connected_flats(), stop_if_negative=True))
    assert found is not None
    return image(found, elements)


def violation(table: Table, X: int | None = None) -> NegativeSet | None:
    """Return a brief proof that the matroid is not strict, from the negative set ``X`` if given; or ``None``."""
    X = negative_set(table) if X is None else X
    return None if X is None else NegativeSet(members(X), alpha(table, X), dual=False)


def witness(matroid: Table | Oracle, X: int) -> NegativeSet:
    """Return the proof that α is negative on a set, with all the flats that a reader needs to work that out."""
    rank = matroid.rank
    inside = sorted((rank(flat), flat, value) for flat, value in _inside(matroid, X).items())
    flats = [AlphaFlat(members(flat), k, value) for k, flat, value in inside]
    return NegativeSet(members(X), X.bit_count() - rank(X) - sum(flat.value for flat in flats), False, rank(X), flats)


def equations(matroid: Table | Oracle) -> list[list[int]]:
    """List the equations of a strict gammoid."""
    if isinstance(matroid, (Table, Tabled)) or matroid.equations is not None:
        return list(map(members, _repeated(on_flats(matroid))))
    return list(map(members, _repeated(_on_circuit_closures(matroid.own_closures()))))


def strict_digraph(matroid: Table | Oracle) -> Digraph:
    """Return a digraph on the ground set alone, for a strict gammoid."""
    return from_equations(equations(matroid), matroid.n, members(matroid.extend(0, matroid.full)))


def guess_if_strict(matroid: Oracle) -> Oracle | None:
    """
    Given only the circuit closures of the dual, return the matroid with its equations if it is found to be strict.

    Its own circuit closures can be listed only by way of all cyclic flats, which may be far too many. But its equations
    are few, and each is the closure of a fundamental circuit for some basis. So guess them from a few bases, and prove
    the guess right by comparing the two matroids exactly. A guess that is too free points to the next basis.
    """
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
        guess = Presented(map(members, _repeated(values)), matroid.labels)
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
