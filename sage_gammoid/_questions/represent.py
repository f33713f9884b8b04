"""Asking for a small digraph of a gammoid."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from typing import Any

from sage_gammoid._base import MAX_SIZE, Undecided, Unfinished, count, require_matroid, say, seconds, within
from sage_gammoid._certificates import Representation
from sage_gammoid._certificates.finishing import reduced
from sage_gammoid._certificates.small_digraphs.fewest_arcs import fewest_arcs
from sage_gammoid._certificates.small_digraphs.pruning import prune
from sage_gammoid._matroids import extra_vertices, mask_of, table_of, with_targets
from sage_gammoid._matroids.from_sage.reading import lasting_rank
from sage_gammoid._proofs import Digraph, Shown
from sage_gammoid._tableaux.findings import Findings
from sage_gammoid._tableaux.tableau import MatroidTableau
from sage_gammoid._theorems.rank_program.fewest import fewest_vertices

from .acyclic import without_cycles
from .decide import is_gammoid


def gammoid_representation(
    M: Any,
    minimize: bool | str = False,
    *,
    targets: Iterable[Hashable] | None = None,
    acyclic: bool = False,
    timeout: float | None = None,
    verbose: int = 0,
) -> Representation:
    """
    Return a small digraph that represents the matroid.

    INPUT:

    - ``minimize`` -- (default: ``False``) one of the following. The two exact searches take at most 20 elements, and
      can be far slower than deciding.

      - ``False`` -- on up to 20 elements, no arc and no extra vertex of the digraph can be dropped
      - ``'vertices'`` or ``True`` -- the digraph also has the fewest vertices of any representation
      - ``'arcs'`` -- the digraph has the fewest arcs of any *standard* representation, in which the targets are a
        basis, no arc leaves a target, and no arc enters another element.

    - ``targets`` -- (default: ``None``) a basis, which is to be the set of targets. With ``minimize='arcs'``, the
      digraph then has the fewest arcs among those with these targets.
    - ``acyclic`` -- (default: ``False``) whether the digraph must have no directed cycle. Every transversal matroid has
      such a digraph, though its targets need not be elements. This does not go with ``minimize``.
    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`, whose attribute ``best`` then
      holds the best representation so far, if one was found
    - ``verbose`` -- (default: ``0``) 1 prints the steps of deciding, and the size of each better digraph

    OUTPUT: a `Representation`. A matroid that is not a gammoid raises ``ValueError``, with the reason. So
    does one that is proved to have no acyclic digraph, if one is asked for. If merely none was found, this raises
    `Undecided`, whose attribute ``best`` holds a digraph with cycles.

    EXAMPLES::

        >>> M = Matroid(groundset='abcdef', circuit_closures={1: ['ab', 'cd', 'ef'], 2: ['abcdef']}).dual()
        >>> M.is_strict_gammoid(), len(M)
        (False, 6)
        >>> M.gammoid_representation(minimize='vertices')
        Representation of a gammoid on 6 elements by a digraph with 7 vertices and 6 arcs
        >>> matroids.Uniform(3, 6).gammoid_representation(minimize='arcs').digraph().size()
        9
        >>> sorted(M.gammoid_representation(targets='abce').targets())
        ['a', 'b', 'c', 'e']
        >>> M.gammoid_representation(acyclic=True).digraph().is_directed_acyclic()
        True

    REFERENCES: I. Albrecht, *Duality Respecting Representations and Compatible Complexity Measures for Gammoids*,
    arXiv:1807.00588, defines standard representations, and calls their fewest arcs the arc-complexity.
    """
    require_matroid(M)
    if minimize and isinstance(minimize, str) and minimize not in ("vertices", "arcs"):
        raise ValueError(f"minimize must be False, True, 'vertices' or 'arcs', not {minimize!r}")
    aim = "arcs" if minimize == "arcs" else "vertices" if minimize else None
    if aim is not None and len(M) > MAX_SIZE:
        raise ValueError(f"the search for the fewest {aim} takes at most {MAX_SIZE} elements, not {len(M)}")
    if aim is not None and acyclic:
        raise ValueError(f"the search for the fewest {aim} allows cycles, so minimize does not go with acyclic=True")
    with within(seconds(timeout)):
        chosen = None if targets is None else _basis(M, targets)
        verdict, certificate = is_gammoid(M, certificate=True, verbose=verbose)
        if verdict:
            return _as_asked(M, certificate, aim, chosen, acyclic, verbose)
    raise ValueError(
        f"the matroid has no representation, as it is not a gammoid ({certificate.reason}); "
        "gammoid_obstruction() gives the proof"
    )


def _basis(M: Any, targets: Any) -> set[Hashable]:
    """Return the targets as a set, if they are a basis. A slip should not wait for the search."""
    if not isinstance(targets, Iterable):
        raise TypeError(f"targets must be a set of elements, not {targets!r}")
    elements, position = list(targets), {e: i for i, e in enumerate(M.groundset())}
    if strangers := [e for e in elements if e not in position]:
        raise ValueError(f"the target {strangers[0]!r} is not an element of the matroid")
    with suppress(Unfinished):  # which deciding will report
        rank, B = lasting_rank(M, list(position)), mask_of(position[e] for e in elements)
        if not (full := rank((1 << len(position)) - 1)) == rank(B) == B.bit_count():
            they = f"{count(B.bit_count(), 'element')} of rank {rank(B)}"
            raise ValueError(f"the targets must be a basis, but they are {they} in a matroid of rank {full}")
    return set(elements)


def _as_asked(M: Any, first: Any, aim: str | None, chosen: set | None, acyclic: bool, verbose: int) -> Representation:
    """Move the targets, prune, minimize and remove cycles, in this order and as far as each is asked."""
    best, size, goal = first, len(M), "the targets were not moved"
    basis = None if chosen is None else [i for i, e in enumerate(first._elements) if e in chosen]

    def adopt(digraph: Digraph, kind: str = "digraph") -> Digraph:
        """Take a better digraph, once the checker has found that it has the same gammoid."""
        nonlocal best
        digraph = digraph if basis is None else with_targets(digraph, size, basis)
        # The first certificate may come from a construction, which is quicker to verify than its digraph.
        if digraph != best._shown():
            checked = reduced(best._shown(), size, Shown(digraph, None))
            best = Representation._exactly(first._elements, checked)._about_same(first)
        if verbose:
            extra = count(len(extra_vertices(digraph, size)), "extra vertex", "extra vertices")
            say(f"found a {kind} with {count(len(digraph.arcs), 'arc')} and {extra}")
        return digraph

    try:
        if basis is not None:
            best = first._redrawn(basis)
        goal = f"the fewest {aim} are undecided" if aim else "the digraph may still have arcs to spare"
        if size <= MAX_SIZE:
            table = table_of(best._shown(), size)
            pruned = adopt(prune(best._shown(), table, may_add_vertices=aim != "vertices"))
        if aim == "vertices":
            fewest_vertices(table, pruned, lambda digraph: adopt(prune(digraph, table, may_add_vertices=False)))
        elif aim == "arcs":
            for digraph in fewest_arcs(table, pruned, keep_targets=basis is not None):
                adopt(digraph, "standard representation")
        goal = "no acyclic digraph was found, though one may exist"
        return without_cycles(M, [best, first], basis) if acyclic else best
    except Unfinished as error:
        message = f"{goal}: {error}; the attribute best holds the best representation so far"
        raise Undecided(message, MatroidTableau._of(M, Findings()), best) from None
