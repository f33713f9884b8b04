"""Check the entries of a tableau: the proof of each member, and the chain of reductions between equivalent ones."""

from collections.abc import Sequence
from typing import Any

from sage_gammoid._certificates.finishing import checkable
from sage_gammoid._proofs.rules import check_alpha, check_gammoid, check_obstruction
from sage_gammoid._proofs.views import View, holds, pick, require, table_of, view_of_bases
from sage_gammoid._proofs.views.kernels import cyclic_flats, minor_ranks

from .goals import EXCLUDED, GAMMOIDS, INTERMEDIATES, Chain, Key


def member_holds(family: str, key: Key, proof: Any) -> bool:
    if family == GAMMOIDS:
        return holds(check_gammoid, proof, _view(key))
    if family == EXCLUDED:
        return holds(check_obstruction, proof, _view(key), checkable)
    return family == INTERMEDIATES and proof.dual is False and holds(check_alpha, proof, _view(key))


def chain_holds(key: Key, last: Key, chain: Chain) -> bool:
    for step in chain:
        large, small = _view(step.large), _view(step.small)
        if key not in (step.large, step.small) or not holds(_check_reduction, large, small, step.elements, step.dual):
            return False
        key = step.small if key == step.large else step.large
    return key == last


def _view(key: Key) -> View:
    return view_of_bases(key[0], key[1], int.from_bytes(key[2:], "little"))


def _check_reduction(large: View, small: View, positions: Sequence[int], dual: bool) -> None:
    """``small`` must be the dual of ``large``, or a deflate of it; its element i is ``positions[i]`` of ``large``."""
    elements, size = pick(range(large.size), positions), small.size
    require(len(elements) == large.size >= size and (not dual or size == large.size), "the sizes do not fit")
    ranks = table_of(large.dual() if dual else large).ranks
    require(minor_ranks(ranks, 0, elements[:size]) == table_of(small).ranks, "the two matroids do not fit")
    for k in range(size, large.size):
        # The flats that span an element have a least member exactly when the cyclic flats that have it do.
        through = [Z for Z in cyclic_flats(minor_ranks(ranks, 0, elements[: k + 1])) if Z >> k]
        require(through and not any(through[0] & ~Z for Z in through), "an element does not lie freely on a flat")
