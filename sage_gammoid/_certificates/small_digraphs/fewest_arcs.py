"""
A standard representation with the fewest arcs, by a SAT solver.

In a *standard* representation the targets are a basis, no arc leaves a target, and no arc enters another element
(Albrecht, arXiv:1807.00588). In a least one, each vertex lies on a path within one connected component of the matroid,
so the components are treated one by one. Each extra vertex has at least two arcs in and two out, or it could be
bypassed, and that bounds their number. So finitely many questions remain: is there a digraph with this basis, exactly
this many extra vertices, and fewer arcs than the best one so far?
"""

from collections.abc import Iterator
from itertools import combinations, count, pairwise

from sage.sets.disjoint_set import DisjointSet

from sage_gammoid._base import load, stage, tick
from sage_gammoid._matroids import Oracle, Table, automorphisms, image, mask_of, members
from sage_gammoid._matroids.digraphs import digraph, extra_vertices, restrict, table_of, with_targets
from sage_gammoid._proofs import Digraph

from .shown import minimal_presentation

_CONFLICTS_BETWEEN_TICKS = 2000
_BASES_AT_ONCE = 80


def fewest_arcs(table: Table, start: Digraph, keep_targets: bool) -> Iterator[Digraph]:
    """Yield ever smaller standard representations, of which the last has the fewest arcs."""
    parts = [members(part) for part in Oracle(table.n, table.rank, range(table.n)).components()]
    best = [_standard(start, part) for part in parts]
    yield _side_by_side(parts, best)
    for i, part in enumerate(parts):
        component = table.minor(0, part)
        bases = [mask_of(best[i].targets)] if keep_targets else _bases_up_to_symmetry(component)
        for smaller in _improvements(component, bases, len(best[i].arcs)):
            best[i] = smaller
            yield _side_by_side(parts, best)


def _standard(proof: Digraph, part: list[int]) -> Digraph:
    """Return a standard representation of one component, given a digraph whose targets are a basis. They stay so."""
    size, basis = len(part), [i for i, e in enumerate(part) if e in proof.targets]
    own = with_targets(minimal_presentation(restrict(proof, part), size), size, basis)
    # A new vertex takes the place of each other element that an arc enters.
    entered = sorted({v for _, v in own.arcs if v < size}.difference(basis))
    new = dict(zip(entered, count(size + len(extra_vertices(own, size)))))
    return digraph([*new.items(), *((new.get(u, u), new.get(v, v)) for u, v in own.arcs)], basis)


def _side_by_side(parts: list[list[int]], digraphs: list[Digraph]) -> Digraph:
    fresh, arcs, targets = count(sum(map(len, parts))), [], []
    for part, own in zip(parts, digraphs):
        vertex = [*part, *(next(fresh) for _ in extra_vertices(own, len(part)))]
        arcs += [(vertex[u], vertex[v]) for u, v in own.arcs]
        targets += [vertex[t] for t in own.targets]
    return digraph(arcs, targets)


def _improvements(table: Table, bases: list[int], arcs: int) -> Iterator[Digraph]:
    """Yield ever smaller standard representations of a connected matroid, from fewer than ``arcs`` to the fewest."""
    extra = 0
    # Two arcs leave each extra vertex and one leaves each source; dually, for the arcs that enter.
    while 2 * extra + max(table.r, table.n - table.r) < arcs:
        with stage(f"digraphs with {extra} extra vertices", len(bases), "bases") as progress:
            for basis in bases:
                formula = _Formula(table, basis, extra, arcs - 1)
                while arcs and (found := formula.solve(arcs - 1)) is not None:
                    arcs = len(found.arcs)
                    yield found
                progress.done += 1
        extra += 1


def _bases_up_to_symmetry(table: Table) -> list[int]:
    """Return one basis from each orbit of the automorphism group."""
    bases = table.bases()
    orbits = DisjointSet(bases)
    for permutation in automorphisms(table)[1]:
        for B in bases:
            tick()
            orbits.union(B, image(B, permutation))
    return sorted(map(min, orbits))


class _Formula:
    """The standard representations with one basis and one number of extra vertices, as clauses in a solver."""

    def __init__(self, table: Table, basis: int, extra: int, most: int) -> None:
        self.table, self.basis, self.extra = table, basis, list(range(table.n, table.n + extra))
        self.sources, self.targets = members(table.full ^ basis), members(basis)
        self.solver, self.pool = load("pysat.solvers").Glucose4(), load("pysat.formula").IDPool()
        self.add, self.variable = self.solver.append_formula, self.pool.id  # which gives one number for each key
        tails, heads = self.sources + self.extra, self.targets + self.extra
        self.arc = {(u, v): self.variable((u, v)) for u in tails for v in heads if u != v}
        with load("pysat.card").ITotalizer(list(self.arc.values()), ubound=most) as totalizer:
            self.more_than = list(totalizer.rhs)  # Its k-th variable holds if there are more than k arcs.
            self.pool.top = max(self.pool.top, totalizer.top_id)
            self.add(totalizer.cnf.clauses)
        for v in self.extra:  # Each has two arcs out and two arcs in.
            for arcs in ([x for arc, x in self.arc.items() if arc[end] == v] for end in (0, 1)):
                self.add(combinations(arcs, len(arcs) - 1))
        self._order_extra_vertices()
        for flat in table.circuit_closures():
            self._require_separator(flat)
        self.bases = sorted(table.bases(), key=lambda B: (B ^ basis).bit_count())
        for B in self.bases[1:_BASES_AT_ONCE]:
            self._require_routing(B)

    def solve(self, most: int) -> Digraph | None:
        """Return such a representation with at most this many arcs, or ``None`` if there is none."""
        self.add([-too_many] for too_many in self.more_than[most:])
        while self._is_satisfiable():
            true = set(self.solver.get_model())
            proof = digraph((arc for arc, variable in self.arc.items() if variable in true), self.targets)
            # A larger matroid has too many bases to ask for all routings at once, so add those that fail.
            gammoid = table_of(proof, self.table.n)
            if not (missed := [B for B in self.bases if gammoid.rank(B) < self.table.r]):
                return proof
            for B in missed[:_BASES_AT_ONCE]:
                self._require_routing(B)
        return None

    def _is_satisfiable(self) -> bool:
        while True:
            tick()
            self.solver.conf_budget(_CONFLICTS_BETWEEN_TICKS)
            # Unless it expects an interrupt, the solver replaces the handler of Ctrl-C with its own.
            if (answer := self.solver.solve_limited(expect_interrupt=True)) is not None:
                return answer

    def _at_most(self, variables: list[int], bound: int) -> None:
        if bound == 1:
            self.add([-x, -y] for x, y in combinations(variables, 2))
        elif bound < len(variables):
            self.add(load("pysat.card").CardEnc.atmost(variables, bound, vpool=self.pool).clauses)

    def _order_extra_vertices(self) -> None:
        """Number the extra vertices in the lexicographic order of their arcs from sources and to targets."""
        rows = [[self.arc[s, v] for s in self.sources] + [self.arc[v, t] for t in self.targets] for v in self.extra]
        for first, second in pairwise(rows):
            unless_unequal: list[int] = []
            for x, y in zip(first, second):
                equal = self.variable(("equal", x, y))
                self.add([*unless_unequal, *rest] for rest in ([x, -y], [x, equal], [-y, equal]))
                unless_unequal = [-equal]

    def _require_separator(self, flat: int) -> None:
        """By Menger's theorem, the flat has at most its rank if that many vertices meet all its paths to targets."""
        tick()
        vertices, inside = range(self.table.n + len(self.extra)), members(flat & self.basis)
        reached, cut = ([self.variable((role, flat, v)) for v in vertices] for role in ("reached", "cut"))
        self.add([reached[e]] for e in members(flat))
        self.add([-reached[t], cut[t]] for t in self.targets)
        self.add([-arc, -reached[u], cut[u], reached[v]] for (u, v), arc in self.arc.items())
        self._at_most([cut[v] for v in vertices if v not in inside], self.table.rank(flat) - len(inside))

    def _require_routing(self, B: int) -> None:
        """Match each source in B and each extra vertex to the next vertex on its path, or else to itself."""
        tick()
        tails, heads = members(B & ~self.basis) + self.extra, members(self.basis & ~B) + self.extra
        step = {(u, v): self.variable(("step", B, u, v)) for u in tails for v in heads}
        self.add([-variable, self.arc[u, v]] for (u, v), variable in step.items() if u != v)
        rows = [[step[u, v] for v in heads] for u in tails]
        for line in [*rows, *map(list, zip(*rows))]:
            self.add([line])
            self._at_most(line, 1)
