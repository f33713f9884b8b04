"""
Minors and duals of gammoids are gammoids (Mason 1972), so an obstruction carries over to whatever has it as a minor.

EXAMPLES::

    >>> from sage_gammoid._matroids.from_sage.tables import read
    >>> from sage_gammoid._theorems.alpha import violation
    >>> K4 = obstruction(violation(read(matroids.Wheel(3))[0]), range(6))
    >>> larger = lift(K4, [1, 2, 3, 4, 5, 6], contract=0b1)
    >>> larger.contract, larger.elements
    ([0], [1, 2, 3, 4, 5, 6])
"""

from collections.abc import Sequence

from sage_gammoid._matroids import members
from sage_gammoid._proofs import Dual, NonGammoidMinor, Proof, Reason


def obstruction(reason: Reason, elements: Sequence[int], contract: int = 0) -> NonGammoidMinor:
    """Say that ``reason`` rules out the minor on ``elements`` after contracting an independent set."""
    return NonGammoidMinor(members(contract), list(elements), False, reason)


def lift(proof: NonGammoidMinor, kept: Sequence[int], contract: int = 0) -> NonGammoidMinor:
    """Carry an obstruction of the minor on ``kept`` up to the matroid."""
    contracted = sorted(members(contract) + [kept[e] for e in proof.contract])
    return NonGammoidMinor(contracted, [kept[e] for e in proof.elements], proof.dual, proof.reason)


def dualise(proof: NonGammoidMinor, size: int) -> NonGammoidMinor:
    """Carry an obstruction of a matroid on ``size`` elements to its dual."""
    deleted = sorted(set(range(size)).difference(proof.contract, proof.elements))
    return NonGammoidMinor(deleted, proof.elements, not proof.dual, proof.reason)


def for_the_dual(proof: Proof, size: int) -> Proof:
    """Carry a proof of either verdict to the dual."""
    return dualise(proof, size) if isinstance(proof, NonGammoidMinor) else Dual(proof)
