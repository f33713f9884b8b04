"""Check that two matroids of a tableau are both gammoids or both not."""

from sage_gammoid._proofs.views.flats import table_of
from sage_gammoid._proofs.views.kernels import cyclic_flats, minor_ranks
from sage_gammoid._proofs.views.view import View, pick, require


def check_reduction(large: View, small: View, positions: list[int], dual: bool) -> None:
    """``small`` must be the dual of ``large``, or a deflate of it; its element i is ``positions[i]`` of ``large``."""
    elements, size = pick(range(large.size), positions), small.size
    require(len(elements) == large.size >= size and (not dual or size == large.size), "the sizes do not fit")
    ranks = table_of(large.dual() if dual else large).ranks
    require(minor_ranks(ranks, 0, elements[:size]) == table_of(small).ranks, "the two matroids do not fit")
    for k in range(size, large.size):
        # The flats that span an element have a least member exactly when the cyclic flats that have it do.
        through = [Z for Z in cyclic_flats(minor_ranks(ranks, 0, elements[: k + 1])) if Z >> k]
        require(through and not any(through[0] & ~Z for Z in through), "an element does not lie freely on a flat")
