"""The digraph that a certificate shows, which is smaller than the one that the search happened to find."""

from sage_gammoid._base.limits import MAX_SIZE
from sage_gammoid._matroids.bits import members
from sage_gammoid._matroids.digraphs import digraph, extra_vertices, from_equations, restrict, table_of
from sage_gammoid._proofs import Digraph, Dual, GammoidProof, Minor, Union
from sage_gammoid._proofs.drawings import Drawing, Move, Shown
from sage_gammoid._proofs.rules.described import System, equations_of
from sage_gammoid._proofs.views.view import pick, require
from sage_gammoid._theorems.alpha_on_tables import alpha_on_flats, negative_set

from .presentations import Simplifier, minimal_presentation

# Some vertices are seen to be needless only before a dual or a minor is taken. So the inner proofs are simplified too,
# as long as their equations have this many members in all.
_MOST_IN_INNER_PROOFS = 20_000


def show(proof: GammoidProof | Drawing, size: int) -> Shown:
    """Return the digraph to show, with its extra vertices numbered from ``size`` on. A plain digraph stays as it is."""
    if isinstance(proof, Digraph):
        plain = digraph({(u, v) for u, v in proof.arcs if u != v}, set(proof.targets))
        vertices = set(range(size)).union(plain.targets, *plain.arcs)
        require(min(vertices, default=0) >= 0, "the digraph has a vertex with a negative number")
        return Shown(plain if max(vertices, default=0) < len(vertices) else restrict(plain, range(size)), [])
    drawing = proof if isinstance(proof, Drawing) else Drawing(proof)
    return draw(drawing, size) or show(Drawing(drawing.proof, drawing.targets), size)


def draw(drawing: Drawing, size: int) -> Shown | None:
    """Return a digraph as the drawing asks for it, or ``None`` if the equations of its proof give no acyclic one."""
    graph, moves = _simplified(drawing.proof, size)
    if drawing.targets is not None:
        require(graph.move_targets_to(pick(range(size), drawing.targets)), "the targets are not a basis")
    elif not drawing.acyclic:
        simple = graph.digraph()
        strict = _as_strict(simple, size)
        return Shown(simple, moves) if strict is simple else Shown(strict, None)
    if drawing.acyclic and not (graph.make_acyclic(graph.targets) or graph.make_acyclic(drawing.targets or ())):
        # Simplifying may have brought cycles that the proof did not have.
        graph = Simplifier(equations_of(drawing.proof, size), size)
        if not graph.make_acyclic(drawing.targets or ()):
            return None
        graph.simplify(stay_acyclic=True)
        moves = [*([] for _ in moves[1:]), graph.moves]
    return Shown(graph.digraph(), moves)


def _simplified(proof: GammoidProof, size: int) -> tuple[Simplifier, list[list[Move]]]:
    """Simplify the digraph of a proof. The last list of moves is the graph's own, and so grows if the graph changes."""
    graph, moves = _inside_out(proof, size, room=0)
    if isinstance(proof, (Dual, Minor, Union)) and len(graph.heads) > size:
        return min((graph, moves), _inside_out(proof, size, _MOST_IN_INNER_PROOFS), key=lambda pair: pair[0].arcs())
    return graph, moves


def _inside_out(proof: GammoidProof, size: int, room: int) -> tuple[Simplifier, list[list[Move]]]:
    """Simplify the inner proofs while there is room, and then the whole."""
    moves: list[list[Move]] = []

    def simplified(equations: System, size: int) -> Simplifier:
        graph = Simplifier(equations, size)
        graph.simplify()
        moves.append(graph.moves)
        return graph

    def rewrite(equations: System, size: int) -> System:
        nonlocal room
        room -= size + sum(map(len, equations))
        if room > 0:
            return simplified(equations, size).equations()
        moves.append([])
        return equations

    return simplified(equations_of(proof, size, rewrite), size), moves


def simplify(proof: Digraph, size: int) -> Digraph:
    """Return a digraph from a minimal presentation. A small strict gammoid loses extra vertices that save no arcs."""
    return _as_strict(minimal_presentation(proof, size), size)


def _as_strict(proof: Digraph, size: int) -> Digraph:
    """Return a digraph with no extra vertex and no more arcs, if a rank table shows one, or else this very digraph."""
    if size > MAX_SIZE or not extra_vertices(proof, size) or negative_set(table := table_of(proof, size)) is not None:
        return proof
    equations = [members(flat) for flat, value in alpha_on_flats(table).items() for _ in range(value)]
    strict = minimal_presentation(from_equations(equations, size, proof.targets), size)
    return min(strict, proof, key=lambda D: len(D.arcs))
