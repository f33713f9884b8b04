"""Look for a small minor that is not a gammoid. Chance picks where to look, and what is found there is proved."""

from collections.abc import Iterator
from random import Random

from sage_gammoid._matroids import FundamentalGraph, Oracle, least, mask_of, members
from sage_gammoid._proofs import NonGammoidMinor
from sage_gammoid._theorems.minors import lift
from sage_gammoid._theorems.sums import Decide

Minor = tuple[int, list[int]]  # the set to contract, and the elements to keep

_SAMPLES_PER_BASIS = 25


def wheel(graph: FundamentalGraph, S: int, decide: Decide) -> NonGammoidMinor | None:
    """Try one minor on six elements, which is M(K4) if the matroid is binary and not series-parallel."""
    S = graph.reduce(S, binary=True)[0]
    chunk = S.bit_count()
    while chunk > 1:
        chunk = (chunk + 1) // 2
        elements = members(S)
        for start in range(0, len(elements), chunk):
            if S & (dropped := mask_of(elements[start : start + chunk])):
                S = graph.reduce(S & ~dropped, binary=True)[0] or S
    if not S:
        return None
    # A least graph that does not reduce has six vertices or is a cycle (Bandelt and Mulder). A cycle is the graph of a
    # wheel or whirl; exchanging two neighbours and dropping them makes it shorter.
    walk = members(S)
    if len(walk) > 6:
        walk = [least(S)]
        while S := S ^ 1 << walk[-1]:
            walk.append(least(graph.adjacent[walk[-1]] & S))
    contracted = graph.basis & ~mask_of(walk[:6]) ^ mask_of(walk[6:])
    return try_minor(graph.matroid, contracted, sorted(walk[:6]), decide)


def sample(graph: FundamentalGraph, sizes: list[int]) -> Iterator[Minor]:
    """Yield one connected minor of each of these sizes."""
    matroid, random = graph.matroid, Random(len(sizes))
    for count, size in enumerate(sizes, 1):
        if count % _SAMPLES_PER_BASIS == 0:
            graph = FundamentalGraph(matroid, random.sample(range(matroid.n), matroid.n))
        S = _connected_set(graph, size, random)
        yield graph.basis & ~S, members(S)


def try_minor(matroid: Oracle, contracted: int, elements: list[int], decide: Decide) -> NonGammoidMinor | None:
    proof = decide(matroid.minor(contracted, elements))
    return lift(proof, elements, contracted) if isinstance(proof, NonGammoidMinor) else None


def _connected_set(graph: FundamentalGraph, size: int, random: Random) -> int:
    """Grow a set from a short circuit or cocircuit, preferring close ties and an even split of rank and corank."""
    adjacent, n = graph.adjacent, graph.matroid.n
    start = min(random.choices(range(n), k=8), key=lambda e: (adjacent[e].bit_count() - 2) % n)
    S, border = 1 << start, adjacent[start]
    while border and S.bit_count() < size:
        options = members(border)
        excess = 2 * (S & graph.basis).bit_count() - S.bit_count()
        weights = [
            ((adjacent[e] & S).bit_count() ** 2 / adjacent[e].bit_count()) ** 2
            * 3.0 ** (-excess if graph.basis >> e & 1 else excess)
            for e in options
        ]
        (e,) = random.choices(options, weights)
        S |= 1 << e
        border = (border | adjacent[e]) & ~S
    return S
