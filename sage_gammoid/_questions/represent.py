"""Asking for a small digraph of a gammoid."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from sage_gammoid._base.clock import Unfinished, say, seconds, within
from sage_gammoid._base.limits import MAX_SIZE
from sage_gammoid._base.sage import require_matroid
from sage_gammoid._base.text import count
from sage_gammoid._base.undecided import Undecided
from sage_gammoid._certificates import Representation
from sage_gammoid._certificates.small_digraphs.fewest_arcs import fewest_arcs, require_solver
from sage_gammoid._certificates.small_digraphs.pruning import prune
from sage_gammoid._matroids.bits import mask_of
from sage_gammoid._matroids.digraphs import extra_vertices, table_of, with_targets
from sage_gammoid._matroids.digraphs.routing import rank_function
from sage_gammoid._matroids.from_sage.reading import lasting_rank
from sage_gammoid._proofs import Digraph
from sage_gammoid._tableaux.findings import Findings
from sage_gammoid._tableaux.tableau import MatroidTableau
from sage_gammoid._theorems.rank_program.fewest import fewest_vertices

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
        basis, no arc leaves a target, and no arc enters another element. This needs the package ``python-sat``.

    - ``targets`` -- (default: ``None``) a basis, which is to be the set of targets. With ``minimize='arcs'``, the
      digraph then has the fewest arcs among those with these targets.
    - ``acyclic`` -- (default: ``False``) whether the digraph must have no directed cycle. Every transversal matroid has
      such a digraph, though its targets need not be elements. This does not go with ``minimize``.
    - ``timeout`` -- (default: ``None``) seconds after which to raise :class:`Undecided`, whose attribute ``best`` then
      holds the best representation so far, if one was found
    - ``verbose`` -- (default: ``0``) 1 prints the steps of deciding, and the size of each better digraph

    OUTPUT: a :class:`Representation`. A matroid that is not a gammoid raises ``ValueError``, with the reason. So
    does one that is proved to have no acyclic digraph, if one is asked for. If merely none was found, this raises
    :class:`Undecided`, whose attribute ``best`` holds a digraph with cycles.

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
    aim = _aim(minimize)
    if aim is not None and len(M) > MAX_SIZE:
        raise ValueError(f"the search for the fewest {aim} takes at most {MAX_SIZE} elements, not {len(M)}")
    if aim == "arcs":
        require_solver()
    if aim is not None and acyclic:
        raise ValueError(f"the search for the fewest {aim} allows cycles, so minimize does not go with acyclic=True")
    chosen = None if targets is None else _elements(M, targets)
    with within(seconds(timeout)):
        if chosen is not None and len(M) <= MAX_SIZE:  # a slip should not wait for the search
            labels = list(M.groundset())
            with suppress(Unfinished):  # which deciding will report
                _basis(chosen, labels, lasting_rank(M, labels))
        verdict, certificate = is_gammoid(M, certificate=True, verbose=verbose)
        if verdict:
            return _as_asked(M, _Best(certificate, verbose), aim, chosen, bool(acyclic))
    raise ValueError(
        f"the matroid has no representation, as it is not a gammoid ({certificate.reason}); "
        "gammoid_obstruction() gives the proof"
    )


def _elements(M: Any, targets: Any) -> set[Hashable]:
    if not isinstance(targets, Iterable):
        raise TypeError(f"targets must be a set of elements, not {targets!r}")
    elements, groundset = list(targets), M.groundset()
    for e in elements:
        if e not in groundset:
            raise ValueError(f"the target {e!r} is not an element of the matroid")
    return set(elements)


def _basis(chosen: set[Hashable], labels: Sequence[Hashable], rank: Callable[[int], int]) -> list[int]:
    """Return the positions of the chosen targets, if they are a basis."""
    basis = [i for i, e in enumerate(labels) if e in chosen]
    own, full = rank(mask_of(basis)), rank((1 << len(labels)) - 1)
    if not len(basis) == own == full:
        raise ValueError(
            f"the targets must be a basis, but they are {count(len(basis), 'element')} of rank {own} in a matroid of "
            f"rank {full}"
        )
    return basis


def _aim(minimize: Any) -> str | None:
    """Return what is to be least. Any true value asks for vertices, but a word that may be a slip is refused."""
    if not minimize:
        return None
    if not isinstance(minimize, str):
        return "vertices"
    if minimize not in ("vertices", "arcs"):
        raise ValueError(f"minimize must be False, True, 'vertices' or 'arcs', not {minimize!r}")
    return minimize


class _Best:
    """The best representation so far. Once it has a ``basis``, that stays the set of targets."""

    def __init__(self, certificate: Representation, verbose: int) -> None:
        self.certificate = certificate
        self.labels: Sequence[Hashable] = certificate._elements
        self.basis: list[int] | None = None
        self._verbose = verbose

    def move_targets(self, chosen: set[Hashable]) -> None:
        self.basis = _basis(chosen, self.labels, rank_function(self.certificate._shown(), len(self.labels)))
        self.certificate = self.certificate._redrawn(self.basis) or self.certificate

    def replace(self, digraph: Digraph, kind: str = "digraph") -> Digraph:
        if self.basis is not None:
            digraph = with_targets(digraph, len(self.labels), self.basis)
        # The first certificate may come from a construction, which is quicker to verify than its digraph.
        if digraph != self.certificate._shown():
            self.certificate = Representation._exactly(self.labels, digraph)._about_same(self.certificate)
        if self._verbose:
            extra = count(len(extra_vertices(digraph, len(self.labels))), "extra vertex", "extra vertices")
            say(f"found a {kind} with {count(len(digraph.arcs), 'arc')} and {extra}")
        return digraph

    def shrink(self, aim: str | None) -> None:
        """Prune the digraph, and go on to the fewest vertices or arcs if that is the aim."""
        table = table_of(self.certificate._shown(), len(self.labels))
        pruned = self.replace(prune(self.certificate._shown(), table, may_add_vertices=aim != "vertices"))
        if aim == "vertices":
            fewest_vertices(table, pruned, lambda digraph: self.replace(prune(digraph, table, may_add_vertices=False)))
        elif aim == "arcs":
            report = partial(self.replace, kind="standard representation")
            fewest_arcs(table, pruned, report, keep_targets=self.basis is not None)


def _as_asked(M: Any, best: _Best, aim: str | None, chosen: set[Hashable] | None, acyclic: bool) -> Representation:
    first, goal = best.certificate, "the targets were not moved"
    try:
        if chosen is not None:
            best.move_targets(chosen)
        goal = f"the fewest {aim} are undecided" if aim else "the digraph may still have arcs to spare"
        if len(M) <= MAX_SIZE:
            best.shrink(aim)
        if acyclic:
            from .acyclic import without_cycles

            goal = "no acyclic digraph was found, though one may exist"
            return without_cycles(M, [best.certificate, first], best.basis)
    except Unfinished as error:
        message = f"{goal}: {error}; the attribute best holds the best representation so far"
        raise Undecided(message, MatroidTableau._of(M, Findings()), best.certificate) from None
    return best.certificate
