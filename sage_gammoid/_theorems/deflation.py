"""
If an element lies freely on a flat, then the matroid is a gammoid exactly when it is one without it (Albrecht 2018).

An element lies freely on a flat exactly when the closures of the circuits through it have a least member. Every order
of deflating ends in the same matroid, up to isomorphism; ``doc/mathematics.rst`` has the proof.

EXAMPLES::

    >>> from sage_gammoid._matroids.from_sage.tables import read
    >>> [len(list(deflatable(read(M)[0]))) for M in (matroids.Whirl(3), matroids.Wheel(3))]
    [3, 0]
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial, reduce
from itertools import chain
from operator import or_
from typing import TypeVar

from sage_gammoid._base import MAX_SIZE, MOST_ELEMENTS, MOST_FLATS_FOR_A_DUAL, TABLE_IS_QUICK, PastLimit, tick
from sage_gammoid._matroids import Listed, Oracle, Table, assemble, mask_of, members
from sage_gammoid._proofs import Construction, ConstructionStep, Digraph, Free, NonGammoidMinor, Proof, Summand

from .minors import for_the_dual, lift
from .shortcuts import sampling

Matroid = TypeVar("Matroid", Table, Oracle)

_STEPS_FOR_A_DUAL = 4_000_000_000  # each cyclic flat takes the square of the number of circuit closures
_BASES = 60  # whose circuits may show that no element can be deflated


def _closures_by_rank(matroid: Table | Oracle) -> list[int]:
    """List the circuit closures. The equations of a strict gammoid will do, as every other is a union of them."""
    if isinstance(matroid, Table) or matroid.equations is None:
        return sorted(matroid.circuit_closures(), key=matroid.rank)
    return list(dict.fromkeys(matroid.equations))


def _free_flat(matroid: Table | Oracle, closures: list[int], kept: int, e: int) -> int | None:
    """
    Return the flat on which ``e`` lies freely in the restriction to ``kept``, or ``None`` if there is none.

    The circuit closures of a restriction are traces of those of the matroid, so no restriction has to be built.
    """
    tick()
    least, bit = None, 1 << e
    for Z in closures:
        if Z & bit and (least is None or least & ~Z):
            trace = Z & kept
            if matroid.rank(trace ^ bit) == matroid.rank(trace):  # a circuit through e is left in it
                if least is not None:
                    return None
                least = trace
            elif least is None and matroid.rank(kept ^ bit) < matroid.rank(kept):  # nor in any other
                return None
    return least


def deflatable(matroid: Table | Oracle) -> Iterator[int]:
    """Yield, last first, the elements that lie freely on a flat of the others."""
    closures = _closures_by_rank(matroid)
    return (e for e in reversed(range(matroid.n)) if _free_flat(matroid, closures, matroid.full, e) is not None)


def least_deflate(matroid: Table | Oracle) -> tuple[list[int], list[int]]:
    """Return the elements of a least deflate, and the others in the order of adding."""
    closures = _closures_by_rank(matroid)
    kept, before, removed = matroid.full, None, []
    while kept != before:
        before = kept
        for e in reversed(members(kept)):
            if _free_flat(matroid, closures, kept, e) is not None:
                kept ^= 1 << e
                removed.append(e)
                if matroid.n <= MAX_SIZE:  # few elements allow a fresh start, so that always the last one goes
                    break
    return members(kept), removed[::-1]


def deflate(matroid: Matroid) -> tuple[Matroid, list[int]]:
    """Return a least deflate, and all elements: first those of the deflate, then the rest in the order of adding."""
    elements, others = least_deflate(matroid)
    return matroid.minor(0, elements) if others else matroid, elements + others


def deflatable_by_dual(dual: Oracle) -> Iterator[int]:
    """
    Yield elements that can be taken away one after another, from a matroid of which only the dual's closures are known.

    Its cyclic flats are the complements of the dual's. So e lies freely on a flat exactly when the dual's circuit
    closures without e do not span e. It stays free for as long as what has been taken away does not help them to.
    """
    closures, taken = _closures_by_rank(dual), 0
    for e in reversed(range(dual.n)):
        tick()
        without = reduce(or_, [Z for Z in closures if not Z >> e & 1], taken)
        if not dual.closure(without) >> e & 1:
            taken |= 1 << e
            yield e


def least_deflate_by_dual(dual: Oracle) -> list[int]:
    """Return the elements of a least deflate of the matroid with this dual."""
    elements = list(range(dual.n))
    while taken := mask_of(deflatable_by_dual(dual)):
        kept = members(dual.full ^ taken)
        dual = dual.minor(taken, kept)
        elements = [elements[e] for e in kept]
    return elements


def _side_at_hand(matroid: Oracle) -> tuple[Oracle, bool]:
    """Return the matroid or its dual, whichever has equations or is easier to list, and whether that is the dual."""
    if matroid.equations is not None:
        return matroid, False
    if matroid.has_digraph and (dual := matroid.dual()).equations is not None:
        return dual, True
    side = matroid.easier_side()
    return side.listed(), side is not matroid


def is_deflated(matroid: Oracle) -> bool:
    """Where the flats are not at hand, a loop or a parallel pair says no before any of them is walked."""
    if not matroid.is_listed and matroid.equations is None and matroid.n <= MOST_ELEMENTS:
        return len(points(matroid)) == matroid.n and len(elements_of_deflate(matroid)) == matroid.n
    side, is_dual = _side_at_hand(matroid)
    return next(deflatable_by_dual(side) if is_dual else deflatable(side), None) is None


def elements_of_deflate(matroid: Oracle) -> list[int]:
    """Return the elements of a least deflate. That is the simplification, if a few circuits show it to be deflated."""
    found = None
    with suppress(PastLimit):
        found = None if matroid.has_long_walk else _side_at_hand(matroid)
    if not found and matroid.n <= MOST_ELEMENTS and all_are_tied(matroid.minor(0, elements := points(matroid))):
        return elements
    side, is_dual = found or _side_at_hand(matroid)
    return least_deflate_by_dual(side) if is_dual else least_deflate(side)[0]


def points(matroid: Oracle) -> list[int]:
    """Return the elements of the simplification. Loops and parallel elements can always be deflated."""
    basis = matroid.first_basis()
    # Parallel elements are spanned by the same part of a basis.
    spanned_by: dict[int, list[int]] = defaultdict(list, {1 << b: [b] for b in members(basis)})
    for e, part in sorted(matroid.fundamental_circuits(basis).items()):
        if part and all(matroid.rank(1 << e | (1 << f)) == 2 for f in spanned_by[part]):
            spanned_by[part].append(e)
    return sorted(e for elements in spanned_by.values() for e in elements)


def all_are_tied(matroid: Oracle) -> bool:
    """
    Return ``True`` if some circuits show the matroid to be deflated. ``False`` only means that they did not.

    If an element lies freely on a flat, then the closure of every circuit through it contains that flat. So it is
    *tied*, and cannot be deflated, as soon as it is a coloop of the intersection of a few such closures.
    """
    rank, full = matroid.rank, matroid.full
    around = {e: full for e in range(matroid.n) if rank(full ^ (1 << e)) == matroid.r}  # for the elements not yet tied
    fundamental = chain.from_iterable(sampling.of_seeded_bases(matroid, _BASES))
    closures = chain(fundamental, sampling.of_dependent_sets(matroid))
    while around and (Z := next(closures, None)) is not None:
        for e in members(Z):
            if e in around and around[e] & ~Z:
                around[e] &= Z
                if rank(around[e] ^ (1 << e)) < rank(around[e]):
                    del around[e]
    return not around


def inflate(digraph: Digraph, matroid: Table | Oracle, elements: Sequence[int], size: int) -> Digraph:
    """Turn a digraph for the deflate on ``elements[:size]`` into one for the matroid, as in the paper's Lemma 1.10."""
    steps: list[ConstructionStep] = [Summand(list(elements[:size]), digraph)]
    closures, kept = _closures_by_rank(matroid), mask_of(elements[:size])
    for e in elements[size:]:
        kept |= 1 << e
        flat = _free_flat(matroid, closures, kept, e)
        assert flat is not None
        steps.append(Free(e, members(matroid.extend(0, flat ^ 1 << e))))
    return assemble(Construction(steps[::-1]), matroid.n)


def deflate_both_sides(matroid: Oracle) -> tuple[Oracle, Callable[[Proof], Proof]]:
    """
    Deflate the matroid and its dual in turn, as in the paper's Steps 11 and 12, until neither gives way.

    Return what is left, and the function that turns a proof about that into one about the matroid.
    """
    side = matroid.easier_side()
    undoings: list[Callable[[Proof], Proof]] = [] if side is matroid else [partial(for_the_dual, size=side.n)]
    side, other_side_is_deflated = Listed(side.own_closures(), side.labels), False
    while True:
        smaller, elements = deflate(side)
        if smaller.n < side.n:
            undoings.append(partial(_inflated, matroid=side, elements=elements, size=smaller.n))
        elif other_side_is_deflated:
            break
        side = smaller
        if side.n <= TABLE_IS_QUICK or (dual := by_own_closures(side.dual())) is None:
            break
        undoings.append(partial(for_the_dual, size=side.n))
        side, other_side_is_deflated = dual, True
    return side, lambda proof: reduce(lambda found, undo: undo(found), reversed(undoings), proof)


def _inflated(proof: Proof, matroid: Oracle, elements: list[int], size: int) -> Proof:
    if isinstance(proof, NonGammoidMinor):
        return lift(proof, elements)
    return inflate(assemble(proof, size), matroid, elements, size)


def by_own_closures(matroid: Oracle) -> Oracle | None:
    """List the matroid's own side, unless that needs more of the dual's cyclic flats than it is worth."""
    steps = 1 + len(matroid.easier_side().own_closures()) ** 2
    with suppress(PastLimit):
        return Listed(matroid.own_closures(min(MOST_FLATS_FOR_A_DUAL, _STEPS_FOR_A_DUAL // steps)), matroid.labels)
    return None
