"""Check a value of Mason's α, by working it out again from the connected flats."""

from functools import reduce
from operator import or_

from sage_gammoid._base import PastLimit, tick
from sage_gammoid._proofs import NegativeSet
from sage_gammoid._proofs.limits import MOST_FLATS_FOR_ALPHA
from sage_gammoid._proofs.views import View, chosen, connected_flats, members, require, spread


def alpha_inside(view: View, X: int) -> list[tuple[int, int]]:
    """List the flats properly inside X on which α is not zero, with its values. They are connected, loops aside."""
    elements = members(X)
    inside = connected_flats(view.minor(0, elements))
    if len(inside) > MOST_FLATS_FOR_ALPHA:
        raise PastLimit(f"α needs more than the limit of {MOST_FLATS_FOR_ALPHA:,} connected flats")
    # Sets of the flats that have been found are masks too: those through each element, and those with each value.
    found, through, valued = list[tuple[int, int]](), [0] * view.size, dict[int, int]()
    for Z, rank in sorted(inside.items(), key=lambda item: item[1]):
        tick()
        flat = spread(Z, elements)
        below = ~reduce(or_, chosen(X ^ flat, through), 0)
        value = Z.bit_count() - rank - sum(value * (below & some).bit_count() for value, some in valued.items())
        if value and (view.full == X or view.closure(flat) == flat):
            valued[value] = valued.get(value, 0) | (bit := 1 << len(found))
            for e in members(flat):
                through[e] |= bit
            found.append((flat, value))
    return found


def check_alpha(proof: NegativeSet, view: View) -> None:
    require(proof.value < 0, "the value that is claimed for α is not negative")
    view, X = (view.dual() if proof.dual else view).held(), view.subset(proof.subset)
    inside, rank = alpha_inside(view, X), view.rank(X)
    value = X.bit_count() - rank - sum(value for _, value in inside)
    require(value == proof.value, f"α is {value} on the set, which is not the value that is claimed")
    if proof.flats is not None:
        require(proof.rank == rank, f"the set has rank {rank}, which is not the rank that is claimed")
        listed = [(view.subset(flat.elements), flat.value) for flat in proof.flats]
        require(sorted(listed) == sorted(inside), "the flats or their values are not those on which α is not zero")
        ranks = [flat.rank for flat in proof.flats]
        require(ranks == sorted(ranks) == [view.rank(Z) for Z, _ in listed], "the ranks of the flats are wrong")
