"""The fundamental graph of a basis. It shows much of a matroid's structure for few rank queries."""

from collections.abc import Iterable, Iterator, Sequence

from sage_gammoid._base import tick
from sage_gammoid._proofs import Cofree, Free

from .bits import least, mask_of, members
from .oracle import Oracle


class FundamentalGraph:
    """
    A basis, with an edge from each other element to the rest of its fundamental circuit.

    A set S stands for the minor that contracts the basis outside S and deletes all else outside S. The graph of that
    minor is the subgraph on S.
    """

    def __init__(self, matroid: Oracle, order: Iterable[int] | None = None) -> None:
        self.matroid = matroid
        self.basis = matroid.first_basis(order)
        circuits = matroid.fundamental_circuits(self.basis)
        self.adjacent = [circuits.get(e, 0) for e in range(matroid.n)]
        for e, circuit in circuits.items():
            tick()
            for b in members(circuit):
                self.adjacent[b] |= 1 << e
        self._apart: set[tuple[int, int]] = set()

    def rank(self, S: int, X: int) -> int:
        contracted = self.basis & ~S
        return self.matroid.rank(X | contracted) - contracted.bit_count()

    def minor(self, elements: Sequence[int]) -> tuple[Oracle, int]:
        """Return the minor on these elements, and what it contracts."""
        contracted = self.basis & ~mask_of(elements)
        return self.matroid.minor(contracted, elements), contracted

    def tree(self, S: int) -> list[tuple[int, int]]:
        """Return a spanning tree of the component of the least element of S, as pairs (child, parent)."""
        edges = []
        queue = [least(S)]
        unseen = S & S - 1
        for u in queue:
            for v in members(self.adjacent[u] & unseen):
                edges.append((v, u))
                queue.append(v)
            unseen &= ~self.adjacent[u]
        return edges

    def components(self, S: int) -> Iterator[int]:
        """Yield the connected components of the minor, by their least elements."""
        while S:
            yield (part := mask_of(v for v, _ in self.tree(S)) | 1 << least(S))
            S ^= part

    def _are_twins(self, S: int, e: int, f: int) -> bool:
        """Tell whether two elements with the same neighbours are parallel, or in series."""
        if (e, f) in self._apart:
            return False
        pair = 1 << e | 1 << f
        if self.rank(S, S ^ pair) < (self.basis & S).bit_count() if self.basis >> e & 1 else self.rank(S, pair) == 1:
            return True
        self._apart.add((e, f))  # no later reduction changes this
        return False

    def reduce(self, S: int, spared: int = 0, binary: bool = False) -> tuple[int, list[Free | Cofree]]:
        """
        Take off loops, coloops, and one of each parallel or series pair outside ``spared``, until there are none.

        Return what is left, and the steps of a construction. With ``binary``, go by the graph alone.
        """
        steps: list[Free | Cofree] = []
        alike: dict[int, list[int]] = {}  # once a neighbour has gone, the key matches no element again
        changed = S
        while changed := changed & S & ~spared:
            tick()
            for e in members(changed):
                changed ^= 1 << e
                neighbours = self.adjacent[e] & S
                if neighbours.bit_count() <= 1 and not neighbours & spared:
                    twins = members(neighbours)
                else:
                    others = alike.setdefault(neighbours, [])
                    twin = next((f for f in others if binary or self._are_twins(S, e, f)), None)
                    if twin is None:
                        others.append(e)
                        continue
                    twins = [twin]
                steps.append((Cofree if self.basis >> e & 1 else Free)(e, twins))
                S ^= 1 << e
                changed |= neighbours
        return S, steps
