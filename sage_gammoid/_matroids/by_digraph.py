"""
A gammoid that is given by the equations of a digraph (see `digraphs`). They are few even where the flats are not.

EXAMPLES::

    >>> line = Presented([[0, 4], [1, 4], [2, 3, 4]], 'abcd')  # the vertex 4 is hidden
    >>> line.r, line.rank(0b0011), [bin(flat) for flat in line.equations]
    (2, 1, ['0b11', '0b1111'])
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from math import comb
from random import Random

from sage_gammoid._base import MOST_STEPS_ON_EQUATIONS, MOST_VERTICES_FOR_A_MATRIX, QUICK_WALK, PastLimit, tick
from sage_gammoid._proofs import Digraph

from .bits import mask_of, members
from .closures import Closures
from .digraphs import eliminated, equations_of_digraph, matching, transposed
from .from_sage.axioms import Labels
from .images import Linear, large_prime
from .matrix import FiniteMatrix
from .oracle import Listed, Oracle
from .router import Router
from .table import Table


def read_digraph(proof: Digraph, labels: Labels) -> "Presented":
    """Return the gammoid on the first vertices."""
    return Presented(equations_of_digraph(proof, len(labels)), labels)


class Presented(Oracle):
    """The gammoid of some equations. Its elements are the first vertices, and any other numbers name hidden ones."""

    has_digraph = True

    def __init__(self, given: Iterable[Iterable[int]], labels: Labels) -> None:
        number = {e: e for e in range(len(labels))}
        system = [[number.setdefault(v, len(number)) for v in equation] for equation in given]
        # As many equations as can be matched to vertices of their own imply the others.
        owned = {u: system[i] for u, i in matching(system).items()}
        self._system, self._order = list(owned.values()), len(number)
        targets = [v for v in range(self._order) if v not in owned]
        self._router = Router(self._order, [(u, v) for u, equation in owned.items() for v in equation], targets)
        super().__init__(len(labels), self._router.rank, labels)

    def minor(self, contract: int, kept: Sequence[int]) -> "Presented":
        zero, position = set(members(contract)), {e: i for i, e in enumerate(kept)}
        system = [[position.get(v, self.n + v) for v in equation if v not in zero] for equation in self._system]
        return Presented(system, [self.labels[e] for e in kept])

    def dual(self) -> "Presented":
        return Presented(transposed(self._system, self.n), self.labels)

    def table(self) -> Table:
        return self._router.table(self.n)

    def first_basis(self, order: Iterable[int] | None = None, start: int = 0) -> int:
        return mask_of(self._router.route([*members(start), *(range(self.n) if order is None else order)]))

    def closure(self, X: int) -> int:
        return self._router.flat(X)[0] & self.full

    @cached_property
    def _reduced(self) -> "Presented":
        return Presented(eliminated(self._system, self.n), self.labels) if self._order > self.n else self

    @cached_property
    def equations(self) -> list[int] | None:  # type: ignore[override]
        """If no vertex stays hidden, then a flat F is the closure of α(F) of the equations (Bondy and Welsh)."""
        if self._reduced._order > self.n:
            return None
        return sorted([self.closure(mask_of(A)) for A in self._reduced._system], key=lambda F: (self.rank(F), F))

    def _list(self, either_side: bool) -> Oracle:
        """Go by unions of equations on either side; or, where those are too many, by a matrix that solves them."""
        if (bases := comb(self.n, self.r)) > QUICK_WALK:
            most = min(MOST_STEPS_ON_EQUATIONS // (self._order + 100), 1000 + bases // 10)
            for unions in (most // 10, most):
                with suppress(PastLimit):
                    return self._reduced._by_unions(unions)
                with suppress(PastLimit):
                    return self.dual()._reduced._by_unions(unions).dual()
        return Linear(self._reduced._solved, self.labels, exact=self)._list(either_side)

    def connected_unions(self, most: int) -> Iterator[tuple[int, int]]:
        """
        Yield the loops and the closures of the connected unions of equations, as sets of vertices with their ranks.

        Every circuit spans one of them (Hall). Those of full rank are left out, and at ``most`` unions are tried.
        """
        close = self._router.flat
        loops, single = close(0)[0], dict.fromkeys(close(mask_of(equation))[0] for equation in self._system)
        seen, waiting, tried = {loops}, [loops], 0
        yield loops, 0
        while waiting:
            tick()
            flat = waiting.pop()
            for other in single:
                if (flat == loops or flat & other != loops) and flat | other not in seen:
                    if (tried := tried + 1) > most:
                        raise PastLimit(f"it has more than the limit of {most:,} connected unions of equations")
                    join, rank = close(flat | other)
                    if rank < self.r and join not in seen:
                        seen.add(join)
                        yield join, rank
                        if rank < self.r - 1:
                            waiting.append(join)

    def _by_unions(self, most: int) -> Oracle:
        bounds = [*((flat & self.full, rank) for flat, rank in self.connected_unions(most)), (self.full, self.r)]
        return Listed(Closures(self.n, bounds, closed=True), self.labels)

    def _solved(self, index: int) -> FiniteMatrix:
        """Return an image of the gammoid: the solutions of the equations, with seeded coefficients."""
        if self._order > MOST_VERTICES_FOR_A_MATRIX:
            raise PastLimit(f"its digraph has more than the limit of {MOST_VERTICES_FOR_A_MATRIX:,} vertices")
        random, prime, count = Random(index), large_prime(index), len(self._system)
        while True:
            entries = {(i, v): random.randrange(prime) for i, equation in enumerate(self._system) for v in equation}
            # The equations are independent, unless the coefficients are unlucky.
            if (matrix := FiniteMatrix(prime, count, self._order, entries)).r == count:
                return matrix.dual().minor(0, range(self.n))
