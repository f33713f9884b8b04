"""
The view of a gammoid by its equations, and the flats that decide which sets it can route.

An *equation* is a list of vertices. Think of it as a homogeneous linear equation in them, whose coefficients are
independent unknowns. A set of elements is independent if the solutions take all values on it. The equations of a
digraph are the closed out-neighbourhoods of the vertices that are not targets (Ingleton and Piff). So each operation on
gammoids is a line or two of linear algebra. The elements are the vertices below ``size``.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import count
from random import Random

from sage_gammoid._base import PastLimit, tick
from sage_gammoid._proofs import Construction, Dual, Free, GammoidProof, Minor, Summand, Union
from sage_gammoid._proofs.limits import DEEPEST_PROOF, MOST_CELLS_OF_EQUATIONS, MOST_EXTRA_VERTICES

from .kernels import Equations, Matrix, mask_of, members
from .view import Bound, View, pick, positions_of, require, too_many

System = list[list[int]]

_SEEDS = 3
Equation = dict[int, int]  # the coefficients that are not zero, by their vertices

_PRIME = 2**61 - 1
_FEW_EQUATIONS = 150  # for which dense elimination is as quick


def renamed(equations: System, elements: Sequence[int], fresh: Iterator[int]) -> System:
    """Call the element i ``elements[i]``, and give the extra vertices, in increasing order, numbers from ``fresh``."""
    name = {v: elements[v] if v < len(elements) else next(fresh) for v in sorted(set().union(*equations))}
    return [[name[v] for v in A] for A in equations]


def of_digraph(size: int, arcs: Collection[tuple[int, int]], targets: Iterable[int]) -> System:
    """Any numbers from ``size`` on may name the extra vertices. They are numbered again, in the same order."""
    vertices = sorted(set(range(size)).union(targets := set(targets), *arcs))
    require(min(vertices, default=0) >= 0, "the digraph has a vertex with a negative number")
    number = {v: i for i, v in enumerate(vertices)}
    equations = {v: [number[v]] for v in vertices if v not in targets}
    for u, v in sorted({(u, v) for u, v in arcs if u != v and u not in targets}):
        equations[u].append(number[v])
    return list(equations.values())


def transposed(equations: System, size: int) -> System:
    """The dual consists of the combinations of the equations that vanish on the extra vertices."""
    columns = defaultdict(list, {e: [e] for e in range(size)})
    for multiplier, A in enumerate(equations, size):
        for v in A:
            columns[v].append(multiplier)
    return [columns[v] for v in sorted(columns)]


def united(size: int, parts: Iterable[tuple[System, list[int]]]) -> System:
    """In a union, each element is a combination of its copies in the parts, which come with their elements."""
    fresh, sums, equations = count(size), [[e] for e in range(size)], []
    for system, elements in parts:
        copies = [next(fresh) for _ in elements]
        for equation, copy in zip(pick(sums, elements), copies):
            equation.append(copy)
        equations += renamed(system, copies, fresh)
    return sums + equations


class Routed(View):
    """
    The restriction of a strict gammoid to its first ``size`` vertices.

    The strict gammoid is held by its equations. Any lists of vertices will do.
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
        return filter(None, (_pattern_matrix(self.strict.kept, self.size, seed) for seed in range(_SEEDS)))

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


def _pattern_matrix(patterns: list[list[int]], size: int, seed: int) -> Matrix | None:
    """
    Return a matrix for the first ``size`` vertices, whose columns span the solutions of equations on these vertices.

    The result is ``None`` if the equations happen to be dependent, or if the matrix would be too large.
    """
    random = Random(seed)
    equations = [{v: 1 + random.getrandbits(60) for v in pattern} for pattern in patterns]
    if len(equations) > _FEW_EQUATIONS:
        equations = _thinned(equations, size)
    extra = sorted({v for equation in equations for v in equation if v >= size})
    if min(len(extra), len(equations)) > MOST_EXTRA_VERTICES:
        raise too_many("extra vertices that are densely linked", MOST_EXTRA_VERTICES)
    count, order = len(equations), size + len(extra)
    if count * order > MOST_CELLS_OF_EQUATIONS:
        return None
    entries = [equation.get(v, 0) for equation in equations for v in (*range(size), *extra)]
    vertices = list(range(order))
    system = Matrix(entries, list(range(order, order + count)), vertices, _PRIME).minor(0, vertices)
    return system.dual().minor(0, vertices[:size]) if system.rank((1 << order) - 1) == count else None


def equations_through(equations: Mapping[int, Iterable[int]]) -> dict[int, set[int]]:
    through = defaultdict(set)
    for j, equation in equations.items():
        for v in equation:
            through[v].add(j)
    return through


def _thinned(equations: list[Equation], size: int) -> list[Equation]:
    """Solve for extra vertices and substitute, as long as that adds few terms. The cheapest ones go first."""
    left = dict(enumerate(equations))
    through = equations_through(left)
    for most_terms in (2**k for k in range(11)):
        for v in [v for v in through if v >= size]:
            tick()
            j = min(through[v], key=lambda j: len(left[j]), default=None)
            if j is None or (len(left[j]) - 1) * (len(through[v]) - 1) > most_terms:
                continue
            solved = left.pop(j)
            for u in solved:
                through[u].remove(j)
            inverse = pow(solved[v], -1, _PRIME)
            for i in list(through[v]):
                equation, factor = left[i], left[i][v] * inverse % _PRIME
                for u, coefficient in solved.items():
                    equation[u] = (equation.get(u, 0) - factor * coefficient) % _PRIME
                    through[u].add(i)
                    if not equation[u]:
                        del equation[u]
                        through[u].remove(i)
    return list(left.values())


def refuse_deep_nesting(depth: int) -> None:
    if depth > DEEPEST_PROOF:
        raise PastLimit(f"the proof is nested more deeply than the limit of {DEEPEST_PROOF}")


def described_gammoid(proof: GammoidProof, size: int, depth: int = 0) -> Routed:
    """Return the gammoid that a proof describes, whether or not the proof is true of a matroid."""
    return Routed(size, equations_of(proof, size, depth=depth))


def equations_of(proof: GammoidProof, size: int, depth: int = 0) -> System:
    """Return the equations of a proof whose parts fit together."""
    tick()
    refuse_deep_nesting(depth)
    inner = partial(equations_of, depth=depth + 1)
    match proof:
        case Dual():
            return transposed(inner(proof.proof, size), size)
        case Minor():  # a contracted element is set to zero, and a deleted one becomes an extra vertex
            zero = range(size, size + len(proof.contract))
            return [[v for v in A if v not in zero] for A in inner(proof.proof, zero.stop + len(proof.delete))]
        case Union():
            return united(size, ((inner(part.proof, len(part.elements)), part.elements) for part in proof.parts))
        case Construction():
            return _of_construction(proof, size, inner)
    return of_digraph(size, proof.arcs, proof.targets)


def _of_construction(proof: Construction, size: int, inner: Callable[[GammoidProof, int], System]) -> System:
    fresh, equations = count(size), []
    vertex = {e: e for e in range(size)}  # that stands for each element of the minor that is left
    for step in proof.steps:
        named = step.elements if isinstance(step, Summand) else [step.element, *step.span]
        require(vertex.keys() >= set(named), "a step of a construction names an element that is not left")
        require(len(set(named)) == len(named), "a step of a construction names an element twice")
        if isinstance(step, Summand):
            own = [vertex.pop(e) for e in named]
            if step.basepoint is not None:  # the two sides of a 2-sum share an extra vertex
                require(step.basepoint in named, "the basepoint of a 2-sum is outside the summand")
                vertex[step.basepoint] = next(fresh)
                own.append(vertex[step.basepoint])
            equations += renamed(inner(step.proof, len(own)), own, fresh)
        elif isinstance(step, Free):  # the element is a combination of its span
            equations.append([vertex.pop(step.element), *(vertex[f] for f in step.span)])
        else:  # dually, each element of the span is a combination of this one and of what it is in the contraction
            contracted = vertex.pop(step.element)
            for f in step.span:
                before, vertex[f] = vertex[f], next(fresh)
                equations.append([before, vertex[f], contracted])
    require(not vertex, "a construction leaves some elements over")
    return equations
