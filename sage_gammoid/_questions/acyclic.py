"""
Looking for a digraph without cycles, or for a reason why a gammoid has none.

An element that lies freely on a flat can always come first, as a new source with arcs to that flat. Conversely:

**Lemma.** If a matroid has an acyclic digraph, then some element e is a loop, or is parallel to another, or has
r(C) + r(D) − r(C ∪ D) ≥ 2 for all circuits C and D through it. If the targets are a basis other than the ground set,
then e can be chosen outside it.

*Proof.* Take such a digraph with the fewest vertices and with no arc out of a target. Its sources are elements. Let e
be one of them, outside the basis if there is one. If e is a target, then it is in no circuit. If not, then in the
strict gammoid on all vertices each circuit through e spans the set N of its out-neighbours. So r(C) + r(D) − r(C ∪ D) ≥
r(N). If r(N) = 0, then e is a loop. If r(N) = 1, then one vertex meets all paths from N to the targets. That is an
element, as e could otherwise take its place, and e is parallel to it. ∎

A restriction has the same digraph, so the lemma holds for each restriction too.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import chain
from typing import Any

from sage_gammoid._base import MinorMatroid, PastLimit, Undecided, stage, tick
from sage_gammoid._certificates import Representation
from sage_gammoid._matroids import mask_of, members
from sage_gammoid._matroids.digraphs import digraph, router, routing
from sage_gammoid._proofs import Cofree, Construction, Free, GammoidProof, Summand

from .decide import is_gammoid
from .methods import cyclic_flats, is_transversal


class Peeling:
    """Elements are deleted from a matroid, given its cyclic flats as bit masks, until only some are ``left``."""

    def __init__(self, size: int, flats: list[int], rank: Callable[[int], int], spared: int) -> None:
        self.left = (1 << size) - 1
        self._flats, self._rank, self._spared = sorted(flats, key=int.bit_count), cache(rank), spared

    def delete_free_elements(self) -> list[tuple[int, int | None]]:
        """Delete elements that lie freely on a flat, and return each with that flat. A coloop has ``None``."""
        return [(e, closures[0] if closures else None) for e, closures in self._delete(lambda first, second: False)]

    def forbidding_set(self) -> list[int]:
        """Return a restriction in which no element is as the lemma says, or else no elements."""
        rank = self._rank
        self._delete(lambda first, second: rank(first) + rank(second) - rank(first | second) >= 2)
        return members(self.left) if self.left & ~self._spared else []

    def _delete(self, go_together: Callable[[int, int], bool]) -> list[tuple[int, list[int]]]:
        """The order does not matter, since an element that can go still can when there are fewer circuits."""
        steps, before = [], None
        while self.left != before:
            before = self.left
            with stage("looking for elements that can come first", before.bit_count(), "elements") as progress:
                for e in members(before & ~self._spared):
                    if (closures := self._least_closures(e, go_together)) is not None:
                        self.left ^= 1 << e
                        steps.append((e, closures))
                    progress.done += 1
        return steps

    def _least_closures(self, e: int, go_together: Callable[[int, int], bool]) -> list[int] | None:
        """Return the minimal closures of the circuits through ``e``, or ``None`` if two of them do not go together."""
        least: list[int] = []
        for trace in (Z & self.left for Z in self._flats if Z >> e & 1):
            tick()
            if all(F & ~trace for F in least) and self._rank(trace ^ 1 << e) == self._rank(trace):
                if not all(go_together(F, trace) for F in least):
                    return None
                least.append(trace)
        return least


def without_cycles(M: Any, known: list[Representation], basis: list[int] | None) -> Representation:
    """
    Return an acyclic representation, given some of any kind. Its targets are the ``basis``, if there is one.

    Raise ``ValueError`` if there is none, and ``PastLimit`` if none is found.
    """
    labels = known[0]._elements
    others = (Representation(labels, proof)._about_same(known[0]) for proof in _other_proofs(M, known[0], basis))
    for certificate in chain(known, others):
        if found := certificate._redrawn(basis, acyclic=True):
            return found
    raise PastLimit("each digraph that was tried has a cycle")


def _other_proofs(M: Any, known: Representation, basis: list[int] | None) -> Iterator[GammoidProof]:
    """Yield proofs that may have an acyclic digraph, the cheapest first, unless the lemma shows that none has."""
    labels, position, own = known._elements, known._position, known._shown()
    yield from _by_sets(M, position)
    if (flats := _unless_undecided(cyclic_flats, M)) is None:
        raise PastLimit("the matroid has too many cyclic flats to look further")
    masks = [mask_of(map(position.__getitem__, Z)) for Z in flats]
    peeling = Peeling(len(labels), masks, router(own, len(labels)).rank, mask_of(basis or []))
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
        rest = MinorMatroid(M, [], M.groundset().difference(place))
        yield from (Construction([*steps, Summand(core, proof)]) for proof in _by_sets(rest, place))
        if (answer := _unless_undecided(is_gammoid, rest, True)) is not None:
            yield Construction([*steps, Summand([position[e] for e in answer[1]._elements], answer[1]._shown())])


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
