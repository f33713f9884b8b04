"""
A matroid from its cyclic flats and their ranks.

THEOREM (Sims; Bonin and de Mier, arXiv:math/0505689). Some sets, each with an integer r, are the cyclic flats of a
matroid with their ranks exactly if:

- (Z0) they form a lattice under inclusion;
- (Z1) the least of them has rank 0;
- (Z2) 0 < r(Y) − r(X) < |Y − X| whenever X ⊂ Y;
- (Z3) r(X) + r(Y) ≥ r(X ∨ Y) + r(X ∧ Y) + |(X ∩ Y) − (X ∧ Y)| for all X and Y.

A set is then independent if it has at most r(Z) elements in each Z.
"""

from collections.abc import Hashable, Iterable, Mapping
from itertools import islice
from typing import Any

from sage_gammoid._base import MOST_ELEMENTS, PastLimit, Undecided, Unfinished, seconds, tick, within
from sage_gammoid._base.transcription.classes import in_order

from .bits import least, mask_of, members
from .closures import Closures
from .from_sage.axioms import Labels, show, valid_closures
from .from_sage.tables import write_closures

_FEW_FLATS = 300  # all pairs of so many are tried in a twentieth of a second


def matroid_from_cyclic_flats(
    flats: Mapping[int, Iterable[Iterable[Hashable]]],
    groundset: Iterable[Hashable] | None = None,
    *,
    timeout: float | None = None,
) -> Any:
    """
    Return the matroid that has these cyclic flats. Its bases are never listed, so it may be large.

    INPUT:

    - ``flats`` -- a dictionary from each rank to the list of all cyclic flats of that rank, as ``cyclic_flats`` gives
      it with ``ranks=True``. A string such as ``'abcd'`` is the set of its characters. The flat of rank 0 holds the
      loops, and may be left out if it is empty. The greatest flat must be there, as it gives the rank of the matroid.
    - ``groundset`` -- (default: ``None``) the elements, if there are coloops, which lie in no cyclic flat
    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`

    OUTPUT: a Sage matroid. If no matroid has these cyclic flats, ``ValueError`` names the flats and the axiom that
    fails, among (Z0) to (Z3) of J. E. Bonin and A. de Mier, *The lattice of cyclic flats of a matroid*.

    EXAMPLES::

        >>> from sage_gammoid import matroid_from_cyclic_flats
        >>> M = matroid_from_cyclic_flats({2: ['abc', 'cde', 'aef'], 3: ['abcdef']})
        >>> M.is_isomorphic(matroids.Whirl(3))
        True
        >>> matroid_from_cyclic_flats({1: ['ab'], 2: ['abc']})
        Traceback (most recent call last):
        ...
        ValueError: not the cyclic flats of a matroid: axiom (Z2) fails for X = {'a', 'b'} and Y = {'a', 'b', 'c'}: ...
    """
    listed = _listed(flats)
    labels = _labels([flat for _, flat in listed], groundset)
    # Papers write 123 for {1, 2, 3}, so a character stands for the element that prints as it.
    position = {e: i for i, e in enumerate(labels)}
    spelt = {str(e): i for i, e in enumerate(labels)} | position
    try:
        ranked = [(mask_of([(spelt if isinstance(Z, str) else position)[e] for e in Z]), k) for k, Z in listed]
    except KeyError as error:
        raise ValueError(f"a cyclic flat has the element {error}, which is not in the ground set") from None
    try:
        with within(seconds(timeout)):
            return _from_ranked(labels, ranked)
    except Unfinished as error:
        raise Undecided(f"the matroid was not made: {error}") from None


def _listed(flats: Any) -> list[tuple[int, Any]]:
    """Return each rank with a flat, which is a string or a list."""
    if not isinstance(flats, Mapping):
        raise TypeError(f"the cyclic flats must be a dictionary {{rank: [sets]}}, not a {type(flats).__name__}")
    listed: list[tuple[int, Any]] = []
    for k, sets in flats.items():
        if isinstance(k, bool) or not hasattr(k, "__index__") or k < 0:
            raise ValueError(f"the keys must be ranks, which are whole numbers, and {k!r} is not one")
        for given in [sets] if isinstance(sets, str) or not isinstance(sets, Iterable) else sets:
            if not isinstance(given, Iterable):
                raise ValueError(f"rank {k} must have a list of sets, even for one set, and {given!r} is not a set")
            flat = _unspaced(given) if isinstance(given, str) else _few(given)
            if len(set(flat)) < len(flat):
                raise ValueError(f"the cyclic flat {flat!r} has an element twice")
            listed.append((int(k), flat))
    return listed


def _few(elements: Iterable[Hashable]) -> list[Hashable]:
    """List some elements, and refuse too many before they have all been looked at."""
    if len(listed := list(islice(elements, MOST_ELEMENTS + 1))) > MOST_ELEMENTS:
        raise ValueError(f"the ground set is past the limit of {MOST_ELEMENTS:,} elements")
    return listed


def _unspaced(word: str) -> str:
    if any(letter.isspace() or letter in ",;{}" for letter in map(str, _few(word))):
        raise ValueError(f"{word!r} is ambiguous; give a set as one word like 'abc', or as a list of its elements")
    return word


def _labels(flats: list[Any], groundset: Iterable[Hashable] | None) -> list[Hashable]:
    if groundset is None:
        named = {e for flat in flats if not isinstance(flat, str) for e in flat}
        letters = {e for flat in flats if isinstance(flat, str) for e in flat}
        return in_order(_few(named | (letters - set(map(str, named)))))
    labels = _few(_unspaced(groundset) if isinstance(groundset, str) else groundset)
    if len(set(labels)) < len(labels):
        raise ValueError("the ground set has an element twice")
    return labels


def _from_ranked(labels: Labels, ranked: Iterable[tuple[int, int]]) -> Any:
    """Validate cyclic flats, each a mask with its rank, and return the Sage matroid."""
    ranks: dict[int, int] = {}
    for Z, k in ranked:
        if ranks.setdefault(Z, k) != k:
            raise _no_matroid(f"{show(labels, Z)} is given with the ranks {ranks[Z]} and {k}")
    if 0 not in ranks.values():
        ranks.setdefault(0, 0)
    if len(ranks) <= _FEW_FLATS or (closures := _confirmed(labels, ranks)) is None:
        _check_axioms(labels, ranks)
        closures = Closures(len(labels), ranks.items(), closed=True)
    return write_closures(closures, labels)


def _confirmed(labels: Labels, ranks: dict[int, int]) -> Closures | None:
    """Make the matroid in compiled code, and return it if it has just these cyclic flats. That spares trying pairs."""
    try:
        closures = valid_closures(labels, ranks.items())
        return closures if {Z: closures.rank(Z) for Z in closures.cyclic_flats(len(ranks))} == ranks else None
    except (PastLimit, ValueError):
        return None


def _no_matroid(cause: str) -> ValueError:
    return ValueError(f"not the cyclic flats of a matroid: {cause}")


def _check_axioms(labels: Labels, ranks: dict[int, int]) -> None:
    def failure(axiom: str, X: int, Y: int, cause: str) -> ValueError:
        return _no_matroid(f"axiom ({axiom}) fails for X = {show(labels, X)} and Y = {show(labels, Y)}: {cause}")

    # A set of flats is a mask of positions. In this order, its first is minimal and its last is maximal.
    flats = sorted(ranks, key=lambda Z: (Z.bit_count(), Z))
    bottom, top = flats[0], flats[-1]
    for Z in flats:
        if Z & ~top:
            advice = "if the ground set was left out, add it, without any coloops, under its rank"
            raise failure("Z0", Z, top, f"no listed set contains both, so they do not form a lattice; {advice}")
        if bottom & ~Z:
            raise failure("Z0", bottom, Z, "no listed set lies in both, so they do not form a lattice")
    if ranks[bottom]:
        raise _no_matroid(f"axiom (Z1) fails: the least set, {show(labels, bottom)}, has rank {ranks[bottom]}, not 0")

    above, below = [0] * len(flats), list[int]()
    for j, Y in enumerate(flats):
        below.append(mask_of([i for i, X in enumerate(flats[: j + 1]) if not X & ~Y]))
        for i in members(below[j]):
            above[i] |= 1 << j
            rise, more = ranks[Y] - ranks[X := flats[i]], (Y ^ X).bit_count()
            if i < j and not 0 < rise < more:
                raise failure("Z2", X, Y, f"r(Y) - r(X) = {rise} must lie strictly between 0 and |Y - X| = {more}")
        tick()
        for i, X in enumerate(flats[:j]):
            lower = below[i] & below[j]
            meet = flats[greatest := lower.bit_length() - 1]
            if others := lower & ~below[greatest]:
                both = f"{show(labels, meet)} and {show(labels, flats[others.bit_length() - 1])}"
                raise failure("Z0", X, Y, f"both contain {both} as maximal sets, so they have no meet in a lattice")

    # With all meets and a greatest set, there are all joins too.
    for j, Y in enumerate(flats):
        tick()
        for i, X in enumerate(flats[:j]):
            meet, join = flats[(below[i] & below[j]).bit_length() - 1], flats[least(above[i] & above[j])]
            if ranks[X] + ranks[Y] < ranks[join] + ranks[meet] + (shared := (X & Y ^ meet).bit_count()):
                sets = f"their join is J = {show(labels, join)} and their meet is K = {show(labels, meet)}"
                left = f"r(X) + r(Y) = {ranks[X]} + {ranks[Y]}"
                right = f"r(J) + r(K) + |X ∩ Y - K| = {ranks[join]} + {ranks[meet]} + {shared}"
                raise failure("Z3", X, Y, f"{sets}, and {left} is less than {right}")
