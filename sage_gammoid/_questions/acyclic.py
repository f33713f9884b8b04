"""Looking for a digraph without cycles, or for a reason why a gammoid has none."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from sage_gammoid._base.clock import PastLimit, tick
from sage_gammoid._base.sage import MinorMatroid
from sage_gammoid._base.undecided import Undecided
from sage_gammoid._certificates import Representation
from sage_gammoid._certificates.small_digraphs.first_elements import Peeling
from sage_gammoid._matroids.bits import mask_of, members
from sage_gammoid._matroids.digraphs import digraph
from sage_gammoid._matroids.digraphs.routing import rank_function, routing
from sage_gammoid._proofs import Cofree, Construction, Free, GammoidProof, Summand

from .decide import is_gammoid
from .methods import cyclic_flats, is_transversal


def without_cycles(M: Any, known: list[Representation], basis: list[int] | None) -> Representation:
    """
    Return an acyclic representation, given some of any kind. Its targets are the ``basis``, if there is one.

    Raise ``ValueError`` if there is none, and ``PastLimit`` if none is found.
    """

    def first_acyclic(certificates: Iterable[Representation]) -> Representation | None:
        return next(filter(None, (certificate._redrawn(basis, acyclic=True) for certificate in certificates)), None)

    def as_certificates(proofs: Iterable[GammoidProof]) -> Iterator[Representation]:
        return (Representation(labels, proof)._about_same(known[0]) for proof in proofs)

    labels, own = known[0]._elements, known[0]._shown()
    position = {e: i for i, e in enumerate(labels)}
    if found := first_acyclic(known) or first_acyclic(as_certificates(_by_sets(M, position))):
        return found
    if (flats := _unless_undecided(cyclic_flats, M)) is None:
        raise PastLimit("the matroid has too many cyclic flats to look further")
    masks = [mask_of(map(position.__getitem__, Z)) for Z in flats]
    peeling = Peeling(len(labels), masks, rank_function(own, len(labels)), mask_of(basis or []))
    steps = [
        Cofree(e, []) if F is None else Free(e, [path[0] for path in routing(own, members(F ^ 1 << e))])
        for e, F in peeling.delete_free_elements()
    ]
    core = members(peeling.left)
    if forbidding := peeling.forbidding_set():
        which, outside = ("", "") if basis is None else (" with these targets", " but the targets")
        raise ValueError(
            f"no acyclic digraph{which} exists: within {[labels[e] for e in forbidding]}, there is no loop or parallel "
            f"pair, and every element{outside} is in two circuits C and D with r(C) + r(D) - r(C | D) <= 1"
        )
    if steps:
        place = {labels[e]: i for i, e in enumerate(core)}
        proofs = _afresh(MinorMatroid(M, [], M.groundset().difference(place)), place)
        if found := first_acyclic(as_certificates(Construction([*steps, Summand(core, proof)]) for proof in proofs)):
            return found
    raise PastLimit("each digraph that was tried has a cycle")


def _unless_undecided(question: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return question(*arguments)
    except Undecided:
        tick()  # which tells a deadline from a limit
        return None


def _by_sets(M: Any, position: dict) -> Iterator[GammoidProof]:
    """Yield the digraph with an arc from each element to each of its sets, if the matroid is transversal."""
    if (answer := _unless_undecided(is_transversal, M, True)) is not None and answer[0]:
        sets = dict(enumerate(answer[1].sets(), len(position)))
        yield digraph(((position[e], target) for target, A in sets.items() for e in A), sets)


def _afresh(M: Any, position: dict) -> Iterator[GammoidProof]:
    yield from _by_sets(M, position)
    if (answer := _unless_undecided(is_gammoid, M, True)) is not None:
        yield Construction([Summand([position[e] for e in answer[1]._elements], answer[1]._shown())])
