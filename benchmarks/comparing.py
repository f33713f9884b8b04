"""Pairs of acyclic digraphs with hidden vertices, as they are compared in the study of causal models."""

from collections.abc import Callable, Iterator
from itertools import product
from random import Random
from typing import Any

from sage_gammoid import Undecided, distinguishing_set
from sage_gammoid._base.sage import DiGraph

from .measures import expect, timed

Arcs = set[tuple[int, int]]  # Each leads to a higher number. The elements come first, and the targets last.

_SECONDS = 3


def acyclic(size: int, order: int, rank: int, degree: int, random: Random) -> Arcs:
    """Each vertex has arcs to any later hidden ones."""
    later = {u: range(max(size, u + 1), order) for u in range(order - rank)}
    return {(u, v) for u in later for v in random.sample(later[u], min(degree, len(later[u])))}


def layered(size: int, order: int, rank: int, degree: int, random: Random) -> Arcs:
    """Each vertex has arcs to the next layer. The layers are as wide as the ground set, but for the last two."""
    starts = [*range(0, order - rank - size + 1, size), order - rank, order]
    layers = list(map(range, starts, starts[1:]))
    return {
        (u, v)
        for one, later in zip(layers, layers[1:])
        for u in one
        for v in random.sample(later, min(degree, len(later)))
    }


def added(arcs: Arcs, hidden: range, random: Random) -> Arcs:
    u = random.choice(sorted(arcs))[0]
    return arcs | {(u, random.randrange(max(u + 1, hidden.start), max(v for _, v in arcs) + 1))}


def deleted(arcs: Arcs, hidden: range, random: Random) -> Arcs:
    return arcs - {random.choice(sorted(arcs))}


def moved(arcs: Arcs, hidden: range, random: Random) -> Arcs:
    return deleted(added(arcs, hidden, random), hidden, random)


def renamed(arcs: Arcs, hidden: range, random: Random) -> Arcs:
    name = dict(zip(hidden, random.sample(hidden, len(hidden))))
    return {(name.get(u, u), name.get(v, v)) for u, v in arcs}


def split(arcs: Arcs, hidden: range, random: Random) -> Arcs:
    w = random.choice(hidden)
    return {(-1 if u == w else u, v) for u, v in arcs} | {(w, -1)}


def bypassed(arcs: Arcs, hidden: range, random: Random) -> Arcs:
    w = random.choice(hidden)
    around = product([u for u, v in arcs if v == w], [v for u, v in arcs if u == w])
    return {arc for arc in arcs if w not in arc}.union(around)


CHANGES: list[Callable[[Arcs, range, Random], Arcs]] = [added, deleted, moved, renamed, split, bypassed]


def pairs(
    shape: Callable[..., Arcs], size: int, hidden: int, rank: int, degree: int, seed: int = 0
) -> Iterator[list[Any]]:
    """Yield the gammoid of one digraph with that of each of its changes."""
    from sage.matroids.gammoid import Gammoid

    random, order = Random(seed), size + hidden
    arcs, targets = shape(size, order, rank, degree, random), range(order - rank, order)
    for change in CHANGES:
        graphs = [DiGraph(sorted(some)) for some in (arcs, change(arcs, range(size, order - rank), random))]
        for graph in graphs:
            graph.add_vertices([*range(size), *targets])
        yield [Gammoid(graph, targets, range(size)) for graph in graphs]


def _outcome(M: Any, N: Any) -> str:
    try:
        X = distinguishing_set(M, N, timeout=_SECONDS)
    except Undecided:
        return "?"
    expect(X is None or M.rank(X) != N.rank(X), "the set has different ranks")
    return "=" if X is None else " "


def comparing() -> None:
    """seconds to compare digraphs with 30 elements and 200 hidden vertices; = is equal, and ? is Undecided"""
    print(f"{'':8}{'rank':>5}{'degree':>7}" + "".join(f"{change.__name__:>9} " for change in CHANGES))
    for shape, rank, degree in product((acyclic, layered), (5, 10, 15, 20), (2, 3, 5)):
        cells = (timed(_outcome, M, N) for M, N in pairs(shape, 30, 200, rank, degree))
        print(f"{shape.__name__:8}{rank:5}{degree:7}" + "".join(f"{spent:9.2f}{outcome}" for outcome, spent in cells))
