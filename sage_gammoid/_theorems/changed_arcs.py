"""
Compare the gammoids of two digraphs that differ in a few arcs, without a walk over their flats.

Both gammoids equal that of the union of the digraphs if its other arcs can be added to each, one by one, and none
changes a rank. To test an arc from u to v, make u a target. Add an element p with arcs to u and to its former
out-neighbours, and an element q with an arc to v. The equation of u lowers the rank of just the sets that span p, and
with the new arc of just those that also span q. So the arc matters exactly if some set of elements spans p but not q.
The other elements then span q but not p in the dual, so the search runs on both sides until one of them ends.

EXAMPLES::

    >>> path, fork = {0: {0, 2}, 1: {1, 2}}, {0: {0, 2, 3}, 1: {1, 2}}  # the vertices 2 and 3 are targets
    >>> list(suspects(path, fork, 2, 100)), list(suspects(fork, {**fork, 1: {1, 2, 3}}, 2, 100))
    ([3], [])
"""

from collections.abc import Iterator

from sage_gammoid._base import PastLimit, tick
from sage_gammoid._matroids import digraphs, mask_of, members

Equations = dict[int, set[int]]  # each vertex that is no target, with itself and its out-neighbours

_FEW_ARCS = 60


def suspects(first: Equations, second: Equations, size: int, steps: int) -> Iterator[int]:
    """
    Yield a set of elements for each arc that matters. If there is none, then the gammoids are equal.

    A vertex that both digraphs have must be a target in both or in neither. Where many arcs differ, or one takes more
    than so many ``steps``, this raises `PastLimit`.
    """
    first, second = second | first, first | second  # No path from an element meets the vertices that are added.
    if sum(len(first[u] ^ second[u]) for u in first) > _FEW_ARCS:
        raise PastLimit("the digraphs differ in many arcs")
    for growing, other in ((dict(first), second), (dict(second), first)):
        for u in other:
            for v in other[u] - growing[u]:
                if (X := _changed_by(growing, u, v, size, steps)) is not None:
                    yield X
                growing[u] = growing[u] | {v}


def _changed_by(equations: Equations, u: int, v: int, size: int, steps: int) -> int | None:
    """Return a set of elements whose rank grows with an arc from ``u`` to ``v``, or ``None`` if there is none."""
    p, q, full = size, size + 1, (1 << size) - 1
    system = [[w if w < size else w + 2 for w in equation] for equation in (*equations.values(), [v])]
    system[list(equations).index(u)].append(p)
    system[-1].append(q)
    dual = digraphs.transposed(system, size + 2)
    for step, (X, Y) in enumerate(zip(_search(system, size, p, q), _search(dual, size, q, p))):
        if X is not None:
            return X
        if Y is not None:
            return full ^ Y
        if step > steps:
            raise PastLimit(f"an arc takes more than the limit of {steps:,} steps")
    return None


def _search(system: digraphs.System, size: int, spanned: int, avoided: int) -> Iterator[int | None]:
    """
    Look among the first ``size`` vertices for a set X that spans one vertex and not another. Yield ``None`` until then.

    A flat F of all vertices grows towards the closure of X. While the elements in F do not span it, F has a cocircuit
    without an element. That is no cocircuit of the closure of X, so one more equation inside this has to meet it. Each
    such equation is a case, in which those before it are barred.
    """
    graph = digraphs.restrict(digraphs.drawn(digraphs.eliminated(system, size + 2), size + 2), range(size + 2))
    paths, full = digraphs.router(graph, size + 2), (1 << size) - 1
    cases = [(1 << spanned, list(map(mask_of, digraphs.equations_of_digraph(graph, size + 2))), [1 << avoided])]
    while cases:
        tick()
        yield None
        union, equations, barred = cases.pop()
        flat, rank = paths.flat(union)
        missing = [A & ~flat for A in barred]
        if not all(missing):
            continue
        X = flat & full
        if (known := paths.rank(X)) == rank:
            yield X
            return
        outside = mask_of(A.bit_length() - 1 for A in missing if A.bit_count() == 1)
        equations = fewest = [A for A in equations if A & ~flat and not A & outside]
        basis = paths.route([*members(X), *members(flat ^ X)])
        for w in basis[known:]:
            cocircuit = flat & ~paths.flat(mask_of(basis) ^ (1 << w))[0]
            if len(fewest := min([A for A in equations if A & cocircuit], fewest, key=len)) <= 1:
                break
        fewest.sort(key=lambda A: (A & ~flat).bit_count(), reverse=True)
        cases += reversed([(flat | A, equations, barred + fewest[:i]) for i, A in enumerate(fewest)])
