"""The valid tableaux of the paper's Section 3.1, from which all others are derived."""

from collections.abc import Hashable, Iterable
from typing import Any, Self

from sage_gammoid._matroids.bits import members
from sage_gammoid._matroids.from_sage.tables import read, subset_mask
from sage_gammoid._proofs import UnorderablePair
from sage_gammoid._proofs.rules.exchanges import check_exchange
from sage_gammoid._proofs.views.view import RankFunction, holds
from sage_gammoid._theorems import alpha, orderability, planes
from sage_gammoid._theorems.minors import lift

from . import derivations, steps
from .findings import INTERMEDIATES, Findings
from .goals import Evidence, Goal


class Constructors:
    """The class methods of :class:`MatroidTableau` that make a tableau from one fact about one matroid."""

    @classmethod
    def _of(cls, matroid: Any, findings: Findings, goal: Goal | None = None) -> Self:
        """Wrap some findings, without reading the goal again."""
        self: Any = cls.__new__(cls)
        self._matroid, self._findings = matroid, findings
        if goal is not None:
            self._goal = goal
        return self

    @classmethod
    def _with_dual(cls, M: Any, goal: Goal, proof: Evidence) -> Self:
        """Return the tableau that has this verdict on the goal and on its dual, and nothing else."""
        findings, dual = Findings().add_verdict(goal, proof), goal.dual()
        return cls._of(M, findings.add_verdict(dual, derivations.proof_for_dual(goal, dual, proof)), goal)

    @classmethod
    def from_strict_gammoid(cls, M: Any) -> Self:
        """Return the tableau with 𝒢 = {M, M*}, for a matroid with α ≥ 0 (Corollary 3.13)."""
        goal = Goal(*read(M))
        if alpha.violation(goal.table) is not None:
            raise ValueError("the condition α ≥ 0 fails: the matroid is not a strict gammoid")
        return cls._with_dual(M, goal, alpha.strict_digraph(goal.table))

    @classmethod
    def from_rank_three(cls, M: Any, X: Iterable[Hashable] | None = None) -> Self:
        """
        Return the tableau with 𝒳 = {M, M*}, for a set ``X`` of rank 3 with α(X) < 0 (Corollary 3.14).

        Without ``X``, look for one.
        """
        goal = Goal(*read(M))
        if X is None:
            candidates = goal.table.flats(3)
        else:
            candidates = [_negative(goal, X)]
            if goal.table.rank(candidates[0]) != 3:
                raise ValueError(f"the condition r(X) = 3 fails: the set has rank {goal.table.rank(candidates[0])}")
        for elements in map(members, candidates):
            if (proof := planes.rank_three_obstruction(goal.table.minor(0, elements))) is not None:
                return cls._with_dual(M, goal, lift(proof, elements))
        raise ValueError("the condition α(X) < 0 fails for every set X of rank 3")

    @classmethod
    def from_negative_alpha(cls, M: Any, X: Iterable[Hashable] | None = None) -> Self:
        """
        Return the tableau with ℳ = {M}, for a set ``X`` with α(X) < 0 (Remark 3.15).

        Without ``X``, look for one.
        """
        goal = Goal(*read(M))
        proof = alpha.violation(goal.table, None if X is None else _negative(goal, X))
        if proof is None:
            raise ValueError("the condition α(X) < 0 fails for every set X: the matroid is a strict gammoid")
        return cls._of(M, Findings().add(INTERMEDIATES, goal, proof), goal)

    @classmethod
    def from_series_parallel(cls, M: Any) -> Self:
        """Return the tableau with 𝒢 = {M, M*}, for a matroid with no minor M(K4) or U(2,4) (Corollary 3.16)."""
        goal = Goal(*read(M))
        if (digraph := steps.series_parallel_digraph(goal)) is None:
            raise ValueError("the condition fails: the matroid has a minor isomorphic to M(K4) or to U(2,4)")
        return cls._with_dual(M, goal, digraph)

    @classmethod
    def from_exchange_failure(cls, M: Any, bases: tuple[Iterable[Hashable], Iterable[Hashable]] | None = None) -> Self:
        """
        Return the tableau with 𝒳 = {M, M*}, for two ``bases`` with no strong exchange (Corollary 3.17).

        Without ``bases``, look for two.
        """
        goal = Goal(*read(M))
        if bases is None:
            if (proof := orderability.exchange_obstruction(goal.table)) is None:
                raise ValueError("the condition fails: the matroid is strongly base-orderable")
        else:
            first, second = (subset_mask(goal.labels, basis) for basis in bases)
            claim = UnorderablePair((members(first), members(second)), strong=True)
            if not holds(check_exchange, claim, RankFunction(goal.table.n, goal.table.rank)):
                raise ValueError("the condition fails: the two sets are not bases without a strong exchange")
            proof = orderability.pair_obstruction(first, second)
        return cls._with_dual(M, goal, proof)


def _negative(goal: Goal, X: Iterable[Hashable]) -> int:
    """Return the mask of a set that the user says has α < 0, if it has."""
    mask = subset_mask(goal.labels, X)
    if (value := alpha.alpha(goal.table, mask)) >= 0:
        raise ValueError(f"the condition α(X) < 0 fails: α(X) = {value}")
    return mask
