"""
The rank program just as ``doc/mathematics.rst`` states it, by brute force. Read this file first.

It shares no code with the searches, and the tests hold them against it. It is quick on up to 7 elements.

Suppose that a matroid M is a restriction of a strict gammoid S. The *type* of a part of S is the set of the circuit
closures of M that span it. The unknown ρ(U) is the rank of all that has at least the type U. From these ranks follows
x(U), the number of equations of type U less the number of new vertices of type U.

EXAMPLES::

    >>> whirl, K4 = matroids.Whirl(3), matroids.Wheel(3)
    >>> program = PlainProgram(whirl.groundset(), whirl.rank)
    >>> x = next(program.solutions())
    >>> [(len(program.E(U)), count) for U, count in x.items()]  # one equation for each of the three lines
    [(3, 1), (3, 1), (3, 1)]
    >>> arcs, targets = program.digraph(x)
    >>> len(arcs), len(targets)
    (6, 3)
    >>> list(PlainProgram(K4.groundset(), K4.rank).solutions())
    []
"""

from collections.abc import Callable, Collection, Iterator
from functools import cache
from itertools import combinations

Type = frozenset[frozenset]  # a set of circuit closures


def _subsets(items: Collection) -> list[frozenset]:
    return [frozenset(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size)]


class PlainProgram:
    """The program of the matroid with this ground set and this rank function."""

    def __init__(self, groundset: Collection, rank: Callable[[frozenset], int]) -> None:
        self.ground, self.r = ground, r = frozenset(groundset), cache(rank)
        closure = {X: frozenset(e for e in ground if r(X | {e}) == r(X)) for X in _subsets(ground)}
        circuits = [X for X in closure if r(X) < len(X) and all(r(X - {e}) == len(X) - 1 for e in X)]
        self.flats = set(closure.values())
        self.closures = frozenset({closure[C] for C in circuits} | {ground})
        # A type is the part of the circuit closures in some modular cut. Those with most members come first.
        types = {self.closures & self.modular_cut(chosen | {ground}) for chosen in _subsets(self.closures)}
        self.types: list[Type] = sorted(types, key=len, reverse=True)
        self.box = {U: self.ranks_allowed(U) for U in types}

    def modular_cut(self, given: frozenset) -> frozenset:
        """Add to these flats all that contain one of them, and the intersection of each modular pair."""
        r = self.r
        meets = {F & G for F in given for G in given if r(F) + r(G) == r(F | G) + r(F & G)}
        more = frozenset(F for F in self.flats if any(G <= F for G in meets))
        return given if more == given else self.modular_cut(more)

    def E(self, U: Type) -> frozenset:
        """Return the elements that lie in all flats of the type."""
        return self.ground.intersection(*U)

    def ranks_allowed(self, U: Type) -> range:
        """Return the values that (box) allows for ρ(U). (Meet) rules out some more, which only saves time."""
        r, cut = self.r, self.modular_cut(U)
        return range(r(self.E(U)), min(r(F) + r(G) - r(F | G) for F in cut for G in cut) + 1)

    def solutions(self, x: dict[Type, int] | None = None, done: int = 0) -> Iterator[dict[Type, int]]:
        """Yield x, where it is not zero, for each integer solution. The first ``done`` types have their values."""
        x = x or {}
        if done == len(self.types):
            yield x
            return
        U = self.types[done]
        for rho in self.box[U]:
            value = len(self.E(U)) - rho - sum(x[W] for W in x if W > U)  # (def)
            extended = {**x, U: value} if value else x
            if value <= 0 or self.obeys_hall(extended, U):
                yield from self.solutions(extended, done + 1)

    def obeys_hall(self, x: dict[Type, int], newest: Type) -> bool:
        """
        Test (Hall) on the families of which the newest type is a least member.

        The other least members may be taken to have x > 0, since without any other the family does no better.
        """
        for others in _subsets([U for U in x if x[U] > 0 and not newest <= U]):
            least = others | {newest}
            elements = frozenset().union(*map(self.E, least))
            if sum(x[W] for W in x if any(W >= U for U in least)) > len(elements) - self.r(elements):
                return False
        return True

    def digraph(self, x: dict[Type, int]) -> tuple[list[tuple], frozenset]:
        """Return the arcs and the targets of a digraph for a solution. A new vertex is a type and a number."""
        new = [(U, k) for U in x for k in range(-x[U])]
        equations = [self.E(U) | {(W, k) for W, k in new if W >= U} for U in x for _ in range(x[U])]
        targets = max(_subsets(self.ground), key=lambda X: (self.r(X), -len(X)))  # a basis
        equation_of: dict = {}

        def match(equation: frozenset, tried: set) -> bool:
            """Give the equation a vertex of its own by an augmenting path. (Hall) says that there is one."""
            while free := equation - targets - tried:
                tried.add(v := next(iter(free)))
                if v not in equation_of or match(equation_of[v], tried):
                    equation_of[v] = equation
                    return True
            return False

        for equation in equations:
            match(equation, set())
        return [(v, w) for v, equation in equation_of.items() for w in equation - {v}], targets
