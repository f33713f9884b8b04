"""
A graph's matroid is a gammoid exactly when the graph is series-parallel, which is when it has no K4 minor.

Steps 4 and 5 of the paper (Albrecht 2018) rest on this, and on its extension to binary matroids.

EXAMPLES::

    >>> K4 = [(u, v, e) for e, (u, v) in enumerate(['ab', 'ac', 'ad', 'bc', 'bd', 'cd'])]
    >>> [type(decide_graph(edges)).__name__ for edges in (K4[:5], K4)]
    ['Construction', 'NonGammoidMinor']
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable

from sage_gammoid._base import tick
from sage_gammoid._proofs import Cofree, Construction, Free, NegativeAlpha, NonGammoidMinor, Proof

Edge = tuple[Hashable, Hashable, int]
Adjacency = dict[Hashable, dict[Hashable, int]]


def decide_graph(edges: list[Edge]) -> Proof:
    graph, steps = _reduce(edges)
    if not graph:
        return Construction(list(steps))
    graph, more = _reduce(_cycle_and_tree(graph))
    elements = sorted({e for star in graph.values() for e in star.values()})
    # The triangles of K4 are the complements of its stars.
    lines = [[i for i, e in enumerate(elements) if e not in star.values()] for star in graph.values()]
    contract = sorted(step.element for step in steps + more if isinstance(step, Cofree))
    return NonGammoidMinor(contract, elements, False, NegativeAlpha(lines))


def _reduce(edges: Iterable[Edge]) -> tuple[Adjacency, list[Free | Cofree]]:
    """Return the simple graph of least degree 3 that series and parallel reductions leave, and those steps."""
    graph: Adjacency = defaultdict(dict)
    steps: list[Free | Cofree] = []

    def insert(u: Hashable, v: Hashable, e: int) -> None:
        if u == v or v in graph[u]:
            steps.append(Free(e, [] if u == v else [graph[u][v]]))
        else:
            graph[u][v] = graph[v][u] = e

    for edge in edges:
        tick()
        insert(*edge)
    pending = list(graph)
    while pending:
        tick()
        v = pending.pop()
        if v in graph and len(graph[v]) <= 2:
            star = graph.pop(v)
            for u in star:
                del graph[u][v]
            if star:
                e, *twins = star.values()
                steps.append(Cofree(e, twins))
                if twins:
                    u, w = star
                    insert(u, w, twins[0])
            pending += star
    return graph, steps


def _cycle_and_tree(graph: Adjacency) -> list[Edge]:
    """
    Return the edges of a cycle, and of a forest with one tree that meets it three times. They reduce to K4.

    The graph must be simple and of least degree 3. A tree grows by any neighbour without which the rest still has a
    cycle. A neighbour that it cannot take is a *foot*, and lies on all cycles of the rest. If the growth ended with
    two feet or fewer, then the rest less one foot would be a forest with two leaves, and one of these would have
    degree at most 2. So a third foot turns up, and then only one cycle is left. This takes linear time.
    """
    degrees = {v: len(star) for v, star in graph.items()}  # in the 2-core of the rest, where all its cycles are
    waiting: list[tuple[Hashable, list[Edge]]] = [(v, []) for v in graph]
    seen, feet, edges = set(), 0, []
    while feet < 3:
        tick()
        v, entry = waiting.pop()
        if v in seen:
            continue
        seen.add(v)
        edges += entry
        peeled = [v] if degrees.pop(v, 0) else []
        for u in peeled:
            for w in filter(degrees.__contains__, graph[u]):
                degrees[w] -= 1
                if degrees[w] < 2:
                    del degrees[w]
                    peeled.append(w)
        if degrees:
            waiting += [(u, [(v, u, e)]) for u, e in graph[v].items() if u not in seen]
        else:
            core, feet = set(peeled), feet + 1
            degrees = {u: len(core.intersection(graph[u])) for u in peeled}
    return edges + list({e: (u, v, e) for u in degrees for v, e in graph[u].items() if v in degrees}.values())
