"""Matchings in a bipartite graph, in which each vertex of the first side has some options on the second."""

from collections.abc import Mapping, Sequence

from .bits import members


def augment(
    start: int, options: Sequence[int] | Mapping[int, int], owner: dict[int, int], allowed: int
) -> tuple[list[int], int] | None:
    """
    Match one more vertex, by a shortest alternating path. ``owner`` has the partner of each option that is taken.

    The ``options`` of each vertex are a bit mask, of which only the ``allowed`` ones count. If there is no such path,
    return the reason: some vertices, and all their options, which are one fewer.
    """
    before: dict[int, int] = {}  # for each option that was reached, the one before it on the path, or −1
    unseen = allowed
    for u, last in (queue := [(start, -1)]):
        for v in members(options[u] & unseen):
            before[v] = last
            if v not in owner:
                while before[v] >= 0:
                    owner[v], v = owner[before[v]], before[v]
                owner[v] = start
                return None
            queue.append((owner[v], v))
        unseen &= ~options[u]
    return [u for u, _ in queue], allowed ^ unseen
