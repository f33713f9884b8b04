"""A matrix for a gammoid, from seeded coefficients in the equations of its digraph."""

from collections import defaultdict
from random import Random

from sage_gammoid._base.clock import tick
from sage_gammoid._proofs.limits import MOST_CELLS_OF_EQUATIONS, MOST_EXTRA_VERTICES

from .kernels import Matrix
from .view import positions_of, too_many

Equation = dict[int, int]  # the coefficients that are not zero, by their vertices

_PRIME = 2**61 - 1
_FEW_EQUATIONS = 150  # for which dense elimination is as quick


def pattern_matrix(patterns: list[list[int]], size: int, seed: int) -> Matrix | None:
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
    count, order, column = len(equations), size + len(extra), positions_of([*range(size), *extra])
    if count * order > MOST_CELLS_OF_EQUATIONS:
        return None
    entries = [0] * (count * order)
    for j, equation in enumerate(equations):
        for v, coefficient in equation.items():
            entries[j * order + column[v]] = coefficient
    vertices = list(range(order))
    system = Matrix(entries, list(range(order, order + count)), vertices, _PRIME).minor(0, vertices)
    return system.dual().minor(0, vertices[:size]) if system.rank((1 << order) - 1) == count else None


def _thinned(equations: list[Equation], size: int) -> list[Equation]:
    """Solve for extra vertices and substitute, as long as that adds few terms. The cheapest ones go first."""
    left = dict(enumerate(equations))
    through: dict[int, set[int]] = defaultdict(set)
    for j, equation in left.items():
        for v in equation:
            through[v].add(j)
    for most_terms in (2**k for k in range(11)):
        for v in [v for v in through if v >= size]:
            tick()
            if not through[v]:
                continue
            j = min(through[v], key=lambda j: len(left[j]))
            if (len(left[j]) - 1) * (len(through[v]) - 1) > most_terms:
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
