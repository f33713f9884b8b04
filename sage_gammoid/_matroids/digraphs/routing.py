"""The two sides of Menger's theorem, in a digraph whose vertices are numbered from 0."""

from collections.abc import Callable, Sequence

from sage_gammoid._proofs import Digraph

from .making import router


def routing(proof: Digraph, starts: Sequence[int]) -> list[list[int]]:
    """
    Return as many disjoint paths as can lead from ``starts`` to the targets.

    Their first vertices are the greedy basis of ``starts``, in its order. Each ends at the first target that it meets.
    """
    paths = router(proof, 1 + max(starts, default=0))
    return [paths.path(v) for v in paths.route(starts)]


def separator(proof: Digraph, starts: Sequence[int]) -> list[int]:
    """
    Return as few vertices as can meet every path from ``starts`` to a target.

    They are those at which a path can leave the closure of ``starts``, or end in it: one on each path of a routing.
    """
    paths = router(proof, 1 + max(starts, default=0))
    basis, closure = paths.route(starts), set(paths.closure())
    return [[v for v in paths.path(start) if v in closure][-1] for start in basis]


def rank_function(proof: Digraph, size: int) -> Callable[[int], int]:
    """Return the rank function of the gammoid on ``size`` elements, which takes bit masks."""
    return router(proof, size).rank
