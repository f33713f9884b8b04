"""The definitions, by brute force. Nothing here uses the package."""

from functools import cache
from itertools import combinations, permutations


def subsets(items):
    items = list(items)
    return [frozenset(X) for k in range(len(items) + 1) for X in combinations(items, k)]


def has_routing(successors, targets, starts):
    """Try all systems of disjoint paths."""

    def extend(v, used, rest):
        if v in targets:
            return not rest or extend(rest[0], used, rest[1:])
        return any(extend(w, used | {w}, rest) for w in successors.get(v, ()) if w not in used)

    starts = list(starts)
    return not starts or extend(starts[0], frozenset(starts), starts[1:])


def gammoid_bases(arcs, targets, elements):
    successors = {}
    for u, v in arcs:
        successors.setdefault(u, []).append(v)
    for k in reversed(range(min(len(elements), len(targets)) + 1)):
        if bases := [frozenset(B) for B in combinations(elements, k) if has_routing(successors, targets, B)]:
            return set(bases)
    raise AssertionError("the empty set has a routing")


def flats(M):
    E = M.groundset()
    return [X for X in subsets(E) if all(M.rank(X | {e}) > M.rank(X) for e in E - X)]


def cyclic_flats(M):
    return {F for F in flats(M) if all(M.rank(F - {e}) == M.rank(F) for e in F)}


def alpha(M):
    """Return the paper's Definition 1.5 as a function."""
    all_flats = flats(M)

    @cache
    def value(X):
        return len(X) - M.rank(X) - sum(value(F) for F in all_flats if F < X)

    return value


def is_orderable(M, strong):
    bases = set(map(frozenset, M.bases()))

    def works(B, C, bijection):
        exchanges = subsets(B) if strong else [{e} for e in B]
        images = ((X, {bijection[e] for e in X}) for X in exchanges)
        return all(B - X | Y in bases and (strong or C - Y | X in bases) for X, Y in images)

    return all(any(works(B, C, dict(zip(B, image))) for image in permutations(C)) for B, C in combinations(bases, 2))


def least_deflate_size(M):
    """Try every order of the paper's Definition 1.9."""

    @cache
    def least(X):
        sizes = [len(X)]
        for e in X:
            rest = X - {e}
            closed = [F for F in subsets(rest) if all(M.rank(F | {f}) > M.rank(F) for f in rest - F)]
            cut = [F for F in closed if M.rank(F | {e}) == M.rank(F)]
            if sum(not any(G < F for G in cut) for F in cut) == 1:
                sizes.append(least(rest))
        return min(sizes)

    return least(frozenset(M.groundset()))
