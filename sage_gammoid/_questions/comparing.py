"""
Compare two matroids on one ground set.

Two digraphs that are much alike are compared arc by arc. Otherwise a digraph for one matroid is checked against the
other, as a proof would be.
"""

from contextlib import suppress
from math import comb
from typing import Any

from sage_gammoid._base import PastLimit, require_matroid
from sage_gammoid._base.transcription import StoredDigraph
from sage_gammoid._matroids import assemble, labelled
from sage_gammoid._matroids.digraphs import equations_of_digraph
from sage_gammoid._proofs import HeldDigraph, NonGammoidMinor
from sage_gammoid._proofs.check import Differ, Invalid
from sage_gammoid._proofs.rules.digraphs import check_digraph
from sage_gammoid._proofs.views import view_of
from sage_gammoid._theorems.changed_arcs import suspects

from .asking import Question, ask

_BASES_FOR_A_STEP = 200  # a walk passes about this many sets during one step of the search for an arc
_MOST_STEPS = 1_000_000


def distinguishing_set(M: Any, N: Any, timeout: float | None = None) -> frozenset | None:
    """
    Return a set that has different ranks in two matroids on one ground set, or ``None`` if they are equal.

    INPUT:

    - ``M``, ``N`` -- matroids in any of Sage's classes, of which at least one is a gammoid
    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`

    OUTPUT: a set that is a circuit of one matroid and independent in the other, or ``None``. If the ground sets
    differ, or neither matroid is a gammoid, this raises ``ValueError``. Past a limit it raises `Undecided`.

    Two objects of Sage's class ``Gammoid`` are compared most quickly if they differ in few arcs, with the same targets
    and the same names for the hidden vertices that they share.

    EXAMPLES::

        >>> from sage_gammoid import distinguishing_set
        >>> sorted(distinguishing_set(matroids.Whirl(3), matroids.Wheel(3)))
        [3, 4, 5]
        >>> distinguishing_set(matroids.Whirl(2), matroids.Uniform(2, 4)) is None
        True
    """
    require_matroid(M)
    require_matroid(N)
    for name, extra in (("M", M.groundset() - N.groundset()), ("N", N.groundset() - M.groundset())):
        if extra:
            raise ValueError(f"the ground sets must be equal, but only {name} has the element {min(extra, key=repr)!r}")
    return ask(M, timeout, "comparing two matroids on", _compare, N)


def _compare(question: Question, N: Any) -> frozenset | None:
    """Find a digraph for one of the two. Both are tried briefly first, beginning with one that has a digraph."""
    labels = list(question.labels)
    pair = sorted([question, Question(N, labels)], key=lambda one: not one.matroid.has_digraph)
    if pair[1].matroid.has_digraph:
        with suppress(PastLimit):
            return _by_arcs(pair)
    turns = ((one.proof(brief), other) for brief in (True, False) for one, other in (pair, pair[::-1]))
    for proof, other in turns:
        if proof is not None and not isinstance(proof, NonGammoidMinor):
            try:
                check_digraph(assemble(proof, len(labels)), view_of(other.M, labels))
            except Differ as found:
                return _circuit_of_one(pair, found.subset)
            except Invalid as error:
                raise ValueError(f"not a matroid: {error}") from None
            return None
    if all(one.proof(brief=False) is not None for one in pair):
        raise ValueError("one of the two matroids must be a gammoid, but neither is")
    raise PastLimit("one of the two matroids must be a gammoid, and the search for a digraph is past its limits")


def _by_arcs(pair: list[Question]) -> frozenset | None:
    """Compare the digraphs that Sage holds, with hidden vertices of one name as one. `PastLimit` leaves it open."""
    M, N = (one.matroid for one in pair)
    number, systems, targets = dict[Any, int](), [], set[int]()
    for one in pair:
        graph, stored = one.proof(brief=True), one.transcript.stored
        if not (isinstance(graph, HeldDigraph) and isinstance(stored, StoredDigraph)):
            raise PastLimit("Sage holds no digraph for the matroid itself")
        vertex = [*range(M.n), *(number.setdefault(name, M.n + len(number)) for name in stored.names or graph.targets)]
        systems.append({vertex[A[0]]: {vertex[v] for v in A} for A in equations_of_digraph(graph, M.n)})
        targets.update(vertex[v] for v in graph.targets)
    if not targets.isdisjoint(systems[0] | systems[1]):
        raise PastLimit("a vertex is a target in only one of the digraphs")
    X, steps = None, min(100 + comb(M.n, M.r) // _BASES_FOR_A_STEP, _MOST_STEPS)
    for X in suspects(systems[0], systems[1], M.n, steps):
        if M.rank(X) != N.rank(X):
            return _circuit_of_one(pair, X)
    if X is not None:
        raise PastLimit("the arcs that matter may make up for each other")
    return None


def _circuit_of_one(pair: list[Question], X: int) -> frozenset:
    """Shrink a set on which the ranks should differ, and confirm by both matroids that they do."""
    lower, higher = sorted([one.matroid for one in pair], key=lambda matroid: matroid.rank(X))
    circuit = lower.circuit_in(higher.extend(0, X))
    if lower.rank(circuit) == higher.rank(circuit):
        raise ValueError("not a matroid: the ranks of one of the two contradict the digraph that was found for it")
    return labelled(lower.labels, circuit)
