"""The view of a gammoid by a digraph, and the flats that decide which sets it can route."""

from collections.abc import Collection, Iterable, Iterator

from sage_gammoid._base.clock import tick

from .equations import of_digraph, transposed
from .kernels import Equations, Matrix, mask_of, members
from .patterns import pattern_matrix
from .view import Bound, View, positions_of

_SEEDS = 3


class Routed(View):
    """
    The restriction of a strict gammoid to its first ``size`` vertices.

    The strict gammoid is held by its equations, which ``equations.py`` defines. Any lists of vertices will do.
    """

    def __init__(self, size: int, equations: list[list[int]]) -> None:
        super().__init__(size)
        self._dual: Routed | None = None
        self.strict = Equations(max(size, 1 + max(map(max, filter(None, equations)), default=-1)), equations)

    @staticmethod
    def of_digraph(size: int, arcs: Collection[tuple[int, int]], targets: Iterable[int]) -> "Routed":
        return Routed(size, of_digraph(size, arcs, targets))

    @staticmethod
    def of_sets(size: int, sets: Iterable[Iterable[int]]) -> "Routed":
        """Read a transversal matroid."""
        return Routed(size, [list(members) for members in sets]).dual()

    def rank(self, X: int) -> int:
        return self.strict.rank(X)

    def closure(self, X: int) -> int:
        return self.strict.closure(X) & self.full

    def dual(self) -> "Routed":
        """The equations become the extra vertices, and each vertex gives an equation: a digraph is turned round."""
        if self._dual is None:
            self._dual = Routed(self.size, transposed(self.strict.kept, self.size))
            self._dual._dual = self
        return self._dual

    def _minor(self, contracted: int, elements: list[int]) -> "Routed":
        """Contracted vertices leave the equations, and deleted ones become extra vertices."""
        number, gone = positions_of(elements), set(members(contracted))
        equations = [[number.setdefault(v, len(number)) for v in A if v not in gone] for A in self.strict.kept]
        return Routed(len(elements), equations)

    def matrices(self) -> Iterator[Matrix]:
        """A matrix with the pattern of the equations has a determinant only where they have a matching."""
        for seed in range(_SEEDS):
            if (matrix := pattern_matrix(self.strict.kept, self.size, seed)) is not None:
                yield matrix

    def closed_equations(self) -> list[int]:
        """Return the closures of the equations in the strict gammoid. They present it too (Bondy and Welsh)."""
        equations, closure = [mask_of(equation) for equation in self.strict.kept], {}
        for A in set(equations):
            tick()
            closure[A] = self.strict.closure(A)
        return [closure[A] for A in equations]

    def connected_flats(self, other: View | None = None) -> Iterator[Bound]:
        """
        Yield the elements and the rank of each connected flat of the strict gammoid that does not span the elements.

        Every circuit lies in one of the same rank, so the bounds that come out are Hall's condition for all sets at
        once. Given an ``other`` matroid, leave out flats whose bounds hold in it if those of the smaller flats do.
        """
        strict, top = self.strict, self.full_rank()
        span, loops = strict.closure(self.full), strict.closure(0)
        # A cyclic flat holds as many equations as its nullity, and is their union. Closing them makes unions fewer.
        equations = [A for A in self.closed_equations() if not A & ~span]
        yield loops & self.full, 0
        seen, queue = {loops}, [loops]
        for flat in queue:
            tick()
            inside = [A for A in equations if not A & ~flat]
            rank = flat.bit_count() - len(inside)
            if 0 < rank < top:
                yield flat & self.full, rank
            if rank < top - 1:
                nearby = {A for A in equations if A & ~flat and (A & flat != loops or not rank)}
                if other is not None and rank:
                    nearby = _needed(flat, inside, nearby, other)
                for union in {flat | A for A in nearby} - seen:
                    tick()
                    if (grown := strict.closure(union)) not in seen:
                        queue.append(grown)
                    seen.update((union, grown))


def _needed(flat: int, inside: list[int], nearby: set[int], other: View) -> set[int]:
    """
    Return some of the ``nearby`` equations, such that a least larger flat whose bound fails in ``other`` has one.

    Let P be the vertices that one equation has to itself in the flat, and suppose that they add less than |P| to its
    rank in ``other``. If they were still private in the larger flat, then that less P would fail too, and would have
    a lower rank provided that |P| ≥ 2. So the larger flat has another equation that meets P.
    """
    once = twice = 0
    for A in inside:
        once, twice = once | A, twice | once & A
    options = [({B for B in nearby if B & P}, P) for A in inside if (P := A & ~twice).bit_count() >= 2]
    elements = flat & other.full
    for meeting, P in sorted(options, key=lambda option: len(option[0])):
        if len(meeting) == len(nearby):
            break
        if P & ~elements or other.rank(elements) - other.rank(elements ^ P) < P.bit_count():
            return meeting
    return nearby
