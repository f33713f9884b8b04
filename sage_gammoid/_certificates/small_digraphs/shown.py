"""The digraph that a certificate shows, which is smaller than the one that the search happened to find."""

from sage_gammoid._base.limits import MAX_SIZE
from sage_gammoid._matroids.digraphs import digraph, extra_vertices, from_equations, restrict, table_of
from sage_gammoid._proofs import Digraph, GammoidProof
from sage_gammoid._proofs.drawings import Drawing, Shown
from sage_gammoid._proofs.rules.described import equations_of
from sage_gammoid._proofs.views.view import pick, require
from sage_gammoid._theorems import alpha

from .presentations import Simplifier, minimal_presentation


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
