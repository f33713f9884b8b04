"""
Every gammoid is strongly base-orderable (Mason 1972).

That is, any two bases have a bijection under which each subset of one can be exchanged with its image. Base-orderable
asks this only of single elements. Both properties pass to minors, duals and direct sums.

EXAMPLES::

    >>> from sage_gammoid._matroids.from_sage.tables import read
    >>> [exchange_failure(read(M)[0], strong=True) is None for M in (matroids.Whirl(3), matroids.Wheel(3))]
    [True, False]
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import compress
from sys import maxsize

from sage_gammoid import _proofs as proofs
from sage_gammoid._base import PastLimit, limits
from sage_gammoid._matroids import Closures, Listed, Oracle, Table, Tabled, image, mask_of, members
from sage_gammoid._matroids.from_sage.axioms import check_pairs
from sage_gammoid._proofs import NonGammoidMinor, UnorderablePair

from .compiled import PairSearch
from .exchange_arguments import argue
from .minors import obstruction

Bases = tuple[int, int]


def _listed(matroid: Table | Oracle) -> Oracle:
    return Tabled(matroid, range(matroid.n)) if isinstance(matroid, Table) else matroid.listed()


def exchange_failure(
    matroid: Table | Oracle, strong: bool, argued: bool = False, steps: int | None = None
) -> UnorderablePair | None:
    """
    Return a proof that the matroid is not (strongly) base-orderable, or ``None`` if it is.

    A certificate should get an ``argued`` proof. Past so many ``steps``, or another limit, this raises `PastLimit`.
    """
    pair = _unorderable_bases(_listed(matroid), strong, limits.MOST_STEPS_ON_PAIRS if steps is None else steps)
    if pair is None:
        return None
    argument = exchange_argument(matroid, *pair, strong) if argued else None
    return UnorderablePair((members(pair[0]), members(pair[1])), strong, argument)


def failure_at_any_size(
    matroid: Oracle, strong: bool, argued: bool, decide: Callable[[bool], proofs.Proof | None]
) -> UnorderablePair | None:
    """
    Do as `exchange_failure`, but also ask whether the matroid is a gammoid, which often settles the question.

    Either way may be the quick one, so they take turns. ``decide(brief)`` returns a proof either way, or ``None``.
    """
    for may_walk, share, brief in ((False, 300, True), (True, 100, True), (True, 5, False)):
        steps = limits.MOST_STEPS_ON_PAIRS // share
        if matroid.is_cheap or (may_walk and not matroid.has_long_walk):
            with suppress(PastLimit):
                return exchange_failure(matroid, strong, argued, steps)
        if isinstance(proof := decide(brief), NonGammoidMinor):
            with suppress(PastLimit):
                if failure := _failure_in_minor(matroid, proof, strong, steps):
                    return failure
        elif proof is not None:
            return None
    return exchange_failure(matroid, strong, argued)


def _failure_in_minor(matroid: Oracle, proof: NonGammoidMinor, strong: bool, steps: int) -> UnorderablePair | None:
    """
    Look for two bases in the minor of an obstruction, and extend them to bases of the matroid.

    A large minor is not read. If the flats of its refutation define a matroid, then two bases of that are a guess.
    """
    from sage_gammoid._proofs.rules.obstructions import check_exchange
    from sage_gammoid._proofs.views.view import RankFunction, holds

    contracted, places = mask_of(proof.contract), proof.elements
    minor = matroid.minor(contracted, places)
    model: Oracle | None = None
    if minor.n <= limits.ALL_PAIRS_ARE_QUICK:
        model = _listed(minor.table())
    elif isinstance(proof.reason, (proofs.Refutation, proofs.Learnt)) and not matroid.is_cheap:
        model = _defined_by(proof.reason, minor.dual() if proof.dual else minor)
        model = model and (model.dual() if proof.dual else model)
    if model is None or (pair := _unorderable_bases(model, strong, steps)) is None:
        return None
    argument = exchange_argument(model, *pair, strong, places)
    first, second = (image(basis, places) for basis in pair)
    others = matroid.full ^ contracted ^ mask_of(places)
    rest = matroid.first_basis([*proof.contract, *members(first), *members(others)]) & ~first
    failure = UnorderablePair((members(first | rest), members(second | rest)), strong, argument)
    return failure if holds(check_exchange, failure, RankFunction(matroid.n, matroid.rank)) else None


def _defined_by(reason: proofs.Refutation | proofs.Learnt, matroid: Oracle) -> Oracle | None:
    """Return the matroid of the same rank whose only bounds are the flats of a refutation, if there is one."""
    model = Closures(matroid.n, [*zip(map(mask_of, reason.flats), reason.ranks), (matroid.full, matroid.r)])
    try:
        check_pairs(model, matroid.labels, limits.MOST_STEPS_TO_SPOT_CHECK)
    except ValueError:
        return None
    return Listed(model, matroid.labels)


def exchange_argument(
    matroid: Table | Oracle, first: int, second: int, strong: bool, places: Sequence[int] = ()
) -> proofs.ExchangeArgument | None:
    """
    Argue that two bases have no (strong) exchange ordering.

    ``places``, if given, has the position by which the argument names each element. The result is ``None`` if no
    argument is found but the checker can do without.
    """
    places = places or range(matroid.n)
    differing = members(first ^ second)
    minor, names = _listed(matroid).minor(first & second, differing), [places[e] for e in differing]
    side = minor.easier_side()
    flats = [Z for Z in side.circuit_closures() if side.rank(Z) < side.r]
    # The dual has the complementary bases, and so the complements of its flats rule out the same bijections.
    sets = [(image(X, names), minor.rank(X)) for X in (flats if side is minor else [minor.full ^ Z for Z in flats])]
    argument = argue(image(first & ~second, places), image(second & ~first, places), sets, strong)
    if argument is None and minor.n > limits.MAX_SIZE:
        raise PastLimit("two bases have no exchange ordering, but the argument for that is too long to write down")
    return argument


def _unorderable_bases(matroid: Oracle, strong: bool, steps: int) -> Bases | None:
    """Search each component of the side that is listed. One that is past the limits matters only if no other fails."""
    if matroid.n <= limits.TABLE_IS_QUICK:
        return unorderable_pair(matroid.table(), strong)
    side, limit = matroid.easier_side(), None
    closures = side.own_closures()
    for component in sorted([part for part in closures.components() if part.bit_count() >= 6], key=int.bit_count):
        places = members(component)
        try:
            if pair := _in_component(closures.minor(0, places), strong, steps):
                rest = closures.extend(0, matroid.full ^ component) ^ (0 if side is matroid else matroid.full)
                return rest ^ image(pair[0], places), rest ^ image(pair[1], places)
        except PastLimit as error:
            limit = error
    if limit is not None:
        raise limit
    return None


def _in_component(matroid: Closures, strong: bool, steps: int) -> Bases | None:
    """Search up to clones, which are elements that lie in the same circuit closures."""
    bounds, classes, distances = matroid.bounds(), [matroid.full], _distances(matroid)
    if not distances:
        return None
    for Z, _ in bounds:
        classes = [part for X in classes for part in (X & Z, X & ~Z) if part]
        if len(classes) > limits.MOST_CLONE_CLASSES:
            raise PastLimit(f"it has more than the limit of {limits.MOST_CLONE_CLASSES} classes of clones")
    flats = [(mask_of([a for a, X in enumerate(classes) if X & Z]), rank) for Z, rank in bounds]
    search = PairSearch([X.bit_count() for X in classes], flats, matroid.r, strong)
    # A near pair has a short argument. But where the classes are large, the farthest pairs are by far the fewest.
    for order in (distances, distances[::-1]):
        with suppress(PastLimit):
            counts = search.find(order, steps // 20)
            break
    else:
        counts = search.find(distances, steps)
    if counts is None:
        return None
    first, second = (mask_of(e for X, count in zip(classes, side) for e in members(X)[:count]) for side in counts)
    return first, second


def _distances(matroid: Table | Closures) -> range:
    """Two bases that differ in at most two elements always have an ordering."""
    return range(3, min(matroid.r, matroid.n - matroid.r) + 1)


def unorderable_pair(table: Table, strong: bool) -> Bases | None:
    """Return two bases with no (strong) exchange ordering that differ in as few elements as can be, or ``None``."""
    search = PairSearch([1] * table.n, [(Z, table.rank(Z)) for Z in table.cyclic_flats()], table.r, strong)
    if (counts := search.find(_distances(table), maxsize)) is None:
        return None
    first, second = (mask_of(compress(range(table.n), side)) for side in counts)
    return first, second


def exchange_obstruction(table: Table) -> NonGammoidMinor | None:
    """Return a least minor that is not strongly base-orderable, if there is one."""
    pair = unorderable_pair(table, True)
    return None if pair is None else pair_obstruction(*pair)


def pair_obstruction(first: int, second: int) -> NonGammoidMinor:
    """Two bases with no strong exchange still have none once what they share is contracted."""
    elements = members(first ^ second)
    one, other = ([i for i, e in enumerate(elements) if basis >> e & 1] for basis in (first, second))
    return obstruction(proofs.NoStrongExchange((one, other)), elements, first & second)
