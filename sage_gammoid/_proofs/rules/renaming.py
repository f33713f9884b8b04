"""Recognise that two digraphs are the same but for their extra vertices' names, which needs no flats at all."""

from collections import defaultdict

from sage_gammoid._base.clock import tick
from sage_gammoid._proofs.views.kernels import members
from sage_gammoid._proofs.views.routed import Routed

_MOST_ROUNDS = 30


def are_alike(first: Routed, second: Routed) -> bool:
    """Tell whether a renaming was found. If so the two gammoids are equal, and if not they may still be."""
    return first.size == second.size and _normal_form(first) == _normal_form(second)


def _normal_form(gammoid: Routed) -> list[list[int]]:
    """Return equations for the same gammoid, which depend as little as may be on how its digraph was written."""
    # An extra vertex that is a loop is on no routing. Nor is one that has no arc into it, which is then in only its own
    # equation. What is left is closed to flats, which leaves no choice.
    useless = set(members(gammoid.strict.closure(0) & ~gammoid.full))
    equations = dict(enumerate({*equation} - useless for equation in gammoid.strict.kept))
    through = _through(equations)
    pending = list(through)
    for v in pending:
        if v >= gammoid.size and len(through[v]) == 1:
            (j,) = through[v]
            for u in equations.pop(j):
                through[u].remove(j)
                pending.append(u)
    pruned = Routed(gammoid.size, [list(equation) for equation in equations.values()])
    closed = {j: set(members(A)) for j, A in enumerate(pruned.closed_equations())}
    name = _names(closed, gammoid.size)
    return sorted(sorted(name.get(v, v) for v in equation) for equation in closed.values())


def _through(equations: dict[int, set[int]]) -> dict[int, set[int]]:
    through = defaultdict(set)
    for j, equation in equations.items():
        for v in equation:
            through[v].add(j)
    return through


def _names(equations: dict[int, set[int]], size: int) -> dict[int, int]:
    """Number the extra vertices by colour refinement. A poor order can only hide that two digraphs are alike."""
    through = _through(equations)
    extra = [v for v in through if v >= size]
    colour = {v: hash((min(v, size), 0)) ** 2 for v in through}
    for _ in range(_MOST_ROUNDS):
        tick()
        before = len({colour[v] for v in extra})
        shade = {j: hash((sum(map(colour.__getitem__, equation)), 1)) ** 2 for j, equation in equations.items()}
        colour.update({v: hash((colour[v], sum(map(shade.__getitem__, through[v])))) ** 2 for v in extra})
        if len({colour[v] for v in extra}) == before:
            break
    return {v: size + i for i, v in enumerate(sorted(extra, key=colour.__getitem__))}
