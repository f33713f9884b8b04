"""The paper's separate tests, as users call them."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from typing import Any

from msgspec.structs import replace

from sage_gammoid._base import FEW_CYCLIC_FLATS, MAX_SIZE, Integer, MinorMatroid, PastLimit
from sage_gammoid._certificates import AlphaViolation, ExchangeFailure, Presentation, Representation, certify
from sage_gammoid._matroids import labelled
from sage_gammoid._matroids.from_sage import reading, tables
from sage_gammoid._proofs import NegativeSet, NonGammoidMinor, TransversalSets
from sage_gammoid._theorems import alpha, deflation, orderability
from sage_gammoid._theorems.shortcuts import strictness

from .asking import Question, ask

_SMALL_FLAT = 16  # elements; such a flat is tested before the whole matroid is walked


def _strictness(question: Question, certificate: bool, of_dual: bool) -> Any:
    """Test whether the matroid, or its dual, is a strict gammoid."""
    found, labels = _strict_or_witness(question, of_dual, certificate), question.labels
    verdict = not (found is None or isinstance(found, (NegativeSet, NonGammoidMinor)))
    if not certificate:
        return verdict
    if isinstance(found, NonGammoidMinor):
        return question.answer(False, certify(labels, found, reading.lasting_rank(question.M, labels)))
    if not verdict:
        return question.answer(False, AlphaViolation(labels, replace(found, dual=of_dual)))
    if of_dual:
        return question.answer(True, Presentation(labels, TransversalSets(alpha.equations(found))))
    return question.answer(True, Representation(labels, alpha.strict_digraph(found)))


def _strict_or_witness(question: Question, of_dual: bool, argued: bool) -> Any:
    """Return what `strictness.strict_or_violation` does, or a proof that the matroid is no gammoid at all."""
    matroid = question.matroid
    if not matroid.is_cheap and (side := matroid.dual() if of_dual else matroid).equations is None:
        if found := strictness.violation_in_flats(side, 1, _SMALL_FLAT):
            return found
        if side.has_long_walk and isinstance(proof := question.proof(brief=True), NonGammoidMinor):
            return proof
    try:
        return question.by_any_form(lambda form: strictness.strict_or_violation(form, of_dual, argued))
    except PastLimit:
        if isinstance(proof := question.proof(brief=False), NonGammoidMinor):
            return proof
        raise


def is_strict_gammoid(M: Any, certificate: bool = False, *, timeout: float | None = None) -> Any:
    """
    Return whether the matroid is a strict gammoid, which is when α is negative on no subset (Mason).

    INPUT:

    - ``certificate`` -- (default: ``False``) whether to return a proof as well
    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`

    OUTPUT: a bool, or with ``certificate=True`` a pair of a bool and either a `Representation` whose vertices
    are the ground set or an `AlphaViolation`. A matroid with too many flats gets an `Obstruction`
    instead if it is not a gammoid at all, and may otherwise raise `Undecided`.

    EXAMPLES::

        >>> answer, proof = matroids.Whirl(3).is_strict_gammoid(certificate=True)
        >>> answer, len(proof.digraph())
        (True, 6)
        >>> matroids.Uniform(20, 50).is_strict_gammoid()
        True

    .. SEEALSO:: `alpha_invariant`, `is_transversal`
    """
    return ask(M, timeout, "α test on", _strictness, certificate, False)


def is_transversal(M: Any, certificate: bool = False, *, timeout: float | None = None) -> Any:
    """
    Return whether the matroid is transversal, which is when its dual is a strict gammoid (Ingleton and Piff).

    INPUT:

    - ``certificate`` -- (default: ``False``) whether to return a proof as well
    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`

    OUTPUT: a bool, or with ``certificate=True`` a pair of a bool and either a `Presentation` or an
    `AlphaViolation` of the dual. A matroid with too many flats gets an `Obstruction` instead if it is not
    a gammoid at all, and may otherwise raise `Undecided`.

    EXAMPLES::

        >>> M = Matroid(groundset='abcdef', circuit_closures={1: ['ab', 'cd', 'ef'], 2: ['abcdef']})
        >>> M.is_transversal(), M.is_gammoid()
        (False, True)

    .. SEEALSO:: `is_strict_gammoid`
    """
    return ask(M, timeout, "α test on the dual of", _strictness, certificate, True)


def _orderability(question: Question, certificate: bool, strong: bool) -> Any:
    failure = orderability.failure_at_any_size(question.matroid, strong, certificate, question.proof)
    if not certificate:
        return failure is None
    return (True, None) if failure is None else question.answer(False, ExchangeFailure(question.labels, failure))


def is_strongly_base_orderable(M: Any, certificate: bool = False, *, timeout: float | None = None) -> Any:
    """
    Return whether any two bases have a bijection along which every subset can be exchanged.

    INPUT:

    - ``certificate`` -- (default: ``False``) whether to return a witness as well
    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`

    OUTPUT: a bool, or with ``certificate=True`` a pair of a bool and either ``None`` or an `ExchangeFailure`.
    A large matroid is answered if it is a gammoid, if a small minor fails, or if it has few non-bases or few classes of
    clones. Otherwise this may raise `Undecided`.

    EXAMPLES::

        >>> from sage.matroids.advanced import BasisMatroid
        >>> M = BasisMatroid(groundset='abcdefgh', nonbases=['abef', 'acde', 'afgh', 'bcdf', 'begh'])
        >>> M.is_base_orderable(), M.is_strongly_base_orderable()
        (True, False)
        >>> matroids.Uniform(7, 40).is_strongly_base_orderable()
        True
    """
    return ask(M, timeout, "pairing the bases of", _orderability, certificate, True)


def is_base_orderable(M: Any, certificate: bool = False, *, timeout: float | None = None) -> Any:
    """
    Return whether any two bases have a bijection along which each single element can be exchanged, both ways.

    INPUT:

    - ``certificate`` -- (default: ``False``) whether to return a witness as well
    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`

    OUTPUT: a bool, or with ``certificate=True`` a pair of a bool and either ``None`` or an `ExchangeFailure`.
    The limits are those of `is_strongly_base_orderable`.

    EXAMPLES::

        >>> matroids.Wheel(3).is_base_orderable()
        False
        >>> matroids.Whirl(3).is_base_orderable(certificate=True)
        (True, None)
    """
    return ask(M, timeout, "pairing the bases of", _orderability, certificate, False)


def _alpha(question: Question, X: Iterable[Hashable] | None) -> Any:
    if X is None:
        values = question.by_any_form(alpha.on_flats)
        return {labelled(question.labels, flat): Integer(value) for flat, value in values.items()}
    subset = tables.subset_mask(question.labels, X)
    return Integer(question.by_any_form(lambda matroid: alpha.alpha(matroid, subset)))


def alpha_invariant(M: Any, X: Iterable[Hashable] | None = None, *, timeout: float | None = None) -> Any:
    """
    Return Mason's α(X): the nullity of ``X``, less the sum of α over the flats properly inside it.

    INPUT:

    - ``X`` -- (default: ``None``) a subset of the ground set
    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`

    OUTPUT: an integer, or without ``X`` the dictionary ``{flat: value}`` of the flats on which α is not zero. A matroid
    can have α < 0 on a subset though on none of its flats. Too many flats raise `Undecided`.

    EXAMPLES::

        >>> M = matroids.Wheel(3)
        >>> M.alpha_invariant(M.groundset())
        -1
        >>> sorted(M.alpha_invariant().values())
        [-1, 1, 1, 1, 1]

    .. SEEALSO:: `is_strict_gammoid`
    """
    return ask(M, timeout, "working out α on", _alpha, X)


def _cyclic_flats(question: Question) -> dict[int, list[frozenset]]:
    listed = question.by_any_form(lambda matroid: matroid.listed())
    by_rank: dict[int, list[frozenset]] = {}
    for k, flat in sorted([(listed.rank(Z), Z) for Z in listed.cyclic_flats()]):
        by_rank.setdefault(k, []).append(labelled(question.labels, flat))
    return by_rank


def cyclic_flats(M: Any, ranks: bool = False, *, timeout: float | None = None) -> Any:
    """
    Return the flats that are unions of circuits.

    INPUT:

    - ``ranks`` -- (default: ``False``) whether to return their ranks as well
    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`

    OUTPUT: a list of sets, in order of rank; or with ``ranks=True`` the dictionary ``{rank: [sets]}``, which
    `matroid_from_cyclic_flats` takes. Past 20 elements, more than 200,000 of them raise `Undecided`.

    EXAMPLES::

        >>> [len(F) for F in matroids.Whirl(3).cyclic_flats()]
        [0, 3, 3, 3, 6]
        >>> matroids.Uniform(2, 4).cyclic_flats(ranks=True)
        {0: [frozenset()], 2: [frozenset({0, 1, 2, 3})]}
    """
    by_rank = ask(M, timeout, "listing the cyclic flats of", _cyclic_flats)
    return by_rank if ranks else [flat for flats in by_rank.values() for flat in flats]


def is_deflated(M: Any, *, timeout: float | None = None) -> bool:
    """
    Return whether no element lies freely on a flat of the others, so that the matroid is its only deflate.

    INPUT:

    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`

    OUTPUT: a bool. A matroid with too many flats may raise `Undecided`.

    EXAMPLES::

        >>> matroids.Wheel(3).is_deflated(), matroids.Whirl(3).is_deflated()
        (True, False)

    .. SEEALSO:: `deflate`
    """
    return ask(M, timeout, "deflating", Question.by_any_form, deflation.is_deflated)


def _deflate(question: Question) -> Any:
    M, matroid, elements = question.M, question.matroid, question.by_any_form(deflation.elements_of_deflate)
    names = [question.labels[e] for e in elements]
    if matroid.n <= MAX_SIZE:
        return tables.write(matroid.table().minor(0, elements), names)
    if matroid.is_listed:
        with suppress(PastLimit):
            return tables.write_closures(matroid.listed().minor(0, elements).own_closures(FEW_CYCLIC_FLATS), names)
    # Sage's delete() would ask for many ranks, to find out that no coloop is deleted.
    return MinorMatroid(M, [], M.groundset().difference(names)) if len(names) < matroid.n else M


def deflate(M: Any, *, timeout: float | None = None) -> Any:
    """
    Return a deflate with the fewest elements. It is a restriction, and a gammoid exactly when the matroid is.

    INPUT:

    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`

    OUTPUT: a matroid that is held by its bases if this one has at most 20 elements, and otherwise by its circuit
    closures if those are at hand. A matroid with too many flats may raise `Undecided`.

    EXAMPLES::

        >>> matroids.Whirl(3).deflate()
        Matroid of rank 3 on 3 elements with 1 bases
        >>> len(matroids.Uniform(20, 50).deflate())
        20

    .. SEEALSO:: `is_deflated`
    """
    return ask(M, timeout, "deflating", _deflate)
