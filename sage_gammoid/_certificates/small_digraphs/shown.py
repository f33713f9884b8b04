"""
The digraph that a certificate shows, which is smaller than the one that the search happened to find.

Needless arcs and vertices are removed at any size, without a look at the matroid.

The closed out-neighbourhoods of the vertices that are not targets present the dual of the strict gammoid on all
vertices (Ingleton and Piff). By a theorem of Bondy and Welsh, that matroid stays the same when the out-neighbours of a
vertex u are replaced by any set with the same closure in the digraph without u. The presentation is minimal when each
of these sets is independent there.
"""

from collections.abc import Collection, Iterable
from heapq import heappop, heappush
from itertools import product

from sage_gammoid._base import MAX_SIZE, tick
from sage_gammoid._matroids.digraphs import digraph, extra_vertices, from_equations, matching, restrict, table_of
from sage_gammoid._matroids.router import Router
from sage_gammoid._proofs import Bypass, Digraph, Drawing, Drop, GammoidProof, Move, Redraw, Shown
from sage_gammoid._proofs.views import System, equations_of, pick, require
from sage_gammoid._theorems import alpha

# A closure takes a search through the whole digraph, so they are taken only while they visit this many arcs in all.
_MOST_WORK_ON_CLOSURES = 3_000_000


def minimal_presentation(proof: Digraph, size: int) -> Digraph:
    """
    Return a digraph for the same gammoid on ``size`` elements that comes from a minimal presentation.

    Its targets are elements, and each extra vertex has at least two arcs in and two arcs out.
    """
    graph = Simplifier(equations_of(proof, size), size)
    graph.simplify()
    return graph.digraph()


class Simplifier:
    """
    A digraph under changes that keep its gammoid on the vertices below ``size``. No arc leaves a target.

    It notes its ``moves``, so that a checker can follow them.
    """

    def __init__(self, equations: System, size: int) -> None:
        """Give each equation to a vertex of its own, if possible its first, and make the targets elements."""
        self.size, self.moves = size, list[Move]()
        self._draw({u: equations[i] for u, i in matching(equations).items()})
        # Any hidden target that a basis of the elements leaves over is idle.
        self._move_targets(self._paths().route(sorted(range(size), key=lambda e: e not in self.targets)))
        self._remove_idle_vertices()

    def digraph(self) -> Digraph:
        """Return the digraph, with its extra vertices numbered from ``size`` on."""
        number = {v: i for i, v in enumerate(sorted(self.heads))}
        return digraph([(number[u], number[v]) for u, v in self._listed_arcs()], [number[t] for t in self.targets])

    def simplify(self, stay_acyclic: bool = False) -> None:
        """Reach a minimal presentation. Only an arc into the closure of the out-neighbours could close a new cycle."""
        self._bypass_vertices()
        work, before = 0, None
        while len(self.heads) != before:
            before, closures = len(self.heads), sum(max(heads, default=0) >= self.size for heads in self.heads.values())
            work += closures * len(self._listed_arcs())
            if self._choose_heads(from_closures=work <= _MOST_WORK_ON_CLOSURES and not stay_acyclic):
                self._remove_idle_vertices()
            self._bypass_vertices()

    def move_targets_to(self, basis: Collection[int]) -> bool:
        """Make these elements the targets, or tell that they are no basis."""
        if is_basis := len(self._paths().route(basis)) == len(basis) == len(self.targets):
            self._move_targets(basis)
        return is_basis

    def make_acyclic(self, targets: Iterable[int] = ()) -> bool:
        """
        Share out the equations so that there is no cycle and these vertices are targets, or tell that there is no way.

        An acyclic digraph has a source, which is in no equation but its own. Any such vertex will do, as the equations
        that are left have no cycle if the whole has none. Extra vertices come first, so that few of them are targets.
        """
        left, kept, owned = self._equations(), set(targets), {}
        through = {v: {u for u in (v, *tails) if u in left} for v, tails in self.tails.items() if v not in kept}
        # The vertices that are in the fewest equations come first. A vertex is queued again when it loses one.
        queue = sorted((len(owners), v < self.size, v in self.targets, v) for v, owners in through.items())
        while queue and queue[0][0] <= 1:
            if through[source := heappop(queue)[-1]]:
                (u,) = through[source]
                owned[source] = left.pop(u)
                for v in through.keys() & owned[source]:
                    through[v].remove(u)
                    heappush(queue, (len(through[v]), v < self.size, v in self.targets, v))
        if left:
            return False
        self._draw(owned)
        self.moves.append(Redraw(self._equations()))
        self._remove_idle_vertices()
        return True

    def _draw(self, equations: dict[int, list[int]]) -> None:
        vertices = sorted(set(range(self.size)).union(*equations.values()))
        self.heads, self.tails = {v: set[int]() for v in vertices}, {v: set[int]() for v in vertices}
        self.targets = self.heads.keys() - equations.keys()
        for u, A in equations.items():
            self._link([u], A)

    def _link(self, tails: Collection[int], heads: Collection[int]) -> None:
        for u, v in product(tails, heads):
            if u != v:
                self.heads[u].add(v)
                self.tails[v].add(u)

    def _unlink(self, tails: Iterable[int], heads: Iterable[int]) -> None:
        for u, v in product(tails, heads):
            self.heads[u].remove(v)
            self.tails[v].remove(u)

    def _erase(self, v: int) -> tuple[set[int], set[int]]:
        """Remove a vertex, and return its in-neighbours and its out-neighbours."""
        self._unlink(tails := set(self.tails[v]), [v])
        self._unlink([v], heads := set(self.heads[v]))
        del self.tails[v], self.heads[v]
        return tails, heads

    def _equations(self) -> dict[int, list[int]]:
        return {u: [u, *sorted(heads)] for u, heads in self.heads.items() if u not in self.targets}

    def _listed_arcs(self) -> list[tuple[int, int]]:
        return [(u, v) for u, heads in self.heads.items() for v in heads]

    def _paths(self) -> Router:
        return Router(1 + max(self.heads, default=0), self._listed_arcs(), self.targets)

    def _by_distance(self) -> list[int]:
        """List the vertices from which a target can be reached, the nearest first."""
        return _reached(self.targets, self.tails)

    def _move_targets(self, basis: Collection[int]) -> None:
        """Share out the equations again, so that none belongs to these elements."""
        if not self.targets.issuperset(basis):
            equations = list(self._equations().values())
            self._draw({u: equations[i] for u, i in matching(equations, set(basis)).items()})
        self.moves.append(Redraw(self._equations()))

    def _remove_idle_vertices(self) -> None:
        """Remove the arcs and the extra vertices that lie on no path from an element to a target."""
        loops = self.heads.keys() - self._by_distance()
        for v in loops:
            self._unlink(self.tails[v], [v])
        unreached = self.heads.keys() - _reached(range(self.size), self.heads)
        for v in unreached:
            self._erase(v)
        self.targets -= unreached
        if loops or unreached:
            self.moves.append(Drop(loops, unreached))

    def _bypass_vertices(self) -> None:
        """Join the neighbours of each extra vertex with only one arc in, or only one out, and remove the vertex."""
        extra, bypassed = [v for v in self._by_distance() if v >= self.size and v not in self.targets], []
        # In these two orders, an arc seldom moves twice.
        for side, order in ((self.heads, extra), (self.tails, extra[::-1])):
            for v in order:
                if v in side and len(side[v]) <= 1:
                    tick()
                    self._link(*self._erase(v))
                    bypassed.append(v)
        # An element whose only arc leads to an extra vertex can take that vertex's place.
        heirs = {}
        for e in range(self.size):
            if len(self.heads[e]) == 1 and (v := min(self.heads[e])) >= self.size and v not in self.targets:
                heirs[v], (tails, heads) = e, self._erase(v)
                self._link([e], heads)
                self._link(tails, [e])
        if bypassed or heirs:
            self.moves.append(Bypass([*bypassed, *heirs], heirs))

    def _choose_heads(self, from_closures: bool) -> bool:
        """Replace each set of out-neighbours by a basis of it or of its closure, and tell whether any has changed."""
        paths, has_changed = self._paths(), False

        def preference(v: int) -> tuple:
            # An extra vertex comes late, and last if it has few arcs in, as it may then be bypassed.
            popularity = len(self.tails[v]) - (v in heads) if v >= self.size else 0
            return v not in self.targets, v >= self.size, -popularity, v not in heads, v

        for u in self._by_distance():
            heads = self.heads[u]
            if heads <= self.targets or (len(heads) == 1 and max(heads) < self.size):
                continue
            tick()
            chosen = paths.route(sorted(heads, key=preference), avoided=u)
            if len(chosen) == len(self.targets):
                chosen = list(self.targets)
            elif from_closures and max(chosen, default=0) >= self.size:
                chosen = paths.route(sorted(paths.closure(), key=preference), avoided=u)
            if set(chosen) != heads:
                has_changed = True
                paths.set_heads(u, chosen)
                self._unlink([u], heads)
                self._link([u], chosen)
        if has_changed:
            self.moves.append(Redraw(self._equations()))
        return has_changed


def _reached(starts: Collection[int], neighbours: dict[int, set[int]]) -> list[int]:
    """List the vertices that a breadth-first search from ``starts`` reaches."""
    queue, seen = sorted(starts), set(starts)
    for v in queue:
        queue += sorted(neighbours[v] - seen)
        seen |= neighbours[v]
    return queue


def show(proof: GammoidProof | Drawing, size: int) -> Shown:
    """Return the digraph to show, with its extra vertices numbered from ``size`` on. A plain digraph stays as it is."""
    if isinstance(proof, Digraph):
        plain = digraph({(u, v) for u, v in proof.arcs if u != v}, set(proof.targets))
        least = min(set(plain.targets).union(*plain.arcs), default=0)
        require(least >= 0, "the digraph has a vertex with a negative number")
        return Shown(restrict(plain, range(size)), [])
    drawing = proof if isinstance(proof, Drawing) else Drawing(proof)
    return draw(drawing, size) or show(Drawing(drawing.proof, drawing.targets), size)


def draw(drawing: Drawing, size: int) -> Shown | None:
    """Return a digraph as the drawing asks for it, or ``None`` if the equations of its proof give no acyclic one."""
    graph = Simplifier(equations_of(drawing.proof, size), size)
    graph.simplify()
    if drawing.targets is not None:
        require(graph.move_targets_to(pick(range(size), drawing.targets)), "the targets are not a basis")
    elif not drawing.acyclic:
        simple = graph.digraph()
        strict = _as_strict(simple, size)
        return Shown(simple, graph.moves) if strict is simple else Shown(strict, None)
    if drawing.acyclic and not (graph.make_acyclic(graph.targets) or graph.make_acyclic(drawing.targets or ())):
        # Simplifying may have brought cycles that the proof did not have.
        graph = Simplifier(equations_of(drawing.proof, size), size)
        if not graph.make_acyclic(drawing.targets or ()):
            return None
        graph.simplify(stay_acyclic=True)
    return Shown(graph.digraph(), graph.moves)


def simplify(proof: Digraph, size: int) -> Digraph:
    """Return a digraph from a minimal presentation. A small strict gammoid loses extra vertices that save no arcs."""
    return _as_strict(minimal_presentation(proof, size), size)


def _as_strict(proof: Digraph, size: int) -> Digraph:
    """Return a digraph with no extra vertex and no more arcs, if a rank table shows one, or else this very digraph."""
    if size > MAX_SIZE or not extra_vertices(proof, size) or alpha.negative(table := table_of(proof, size)) is not None:
        return proof
    strict = minimal_presentation(from_equations(alpha.equations(table), size, proof.targets), size)
    return min(strict, proof, key=lambda D: len(D.arcs))
