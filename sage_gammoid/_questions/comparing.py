"""Compare two matroids on one ground set. A digraph for one is checked against the other, as a proof would be."""

from contextlib import suppress
from typing import Any

from sage_gammoid._base.clock import PastLimit, Unfinished, seconds, within
from sage_gammoid._base.progress import stage
from sage_gammoid._base.sage import require_matroid
from sage_gammoid._base.transcription.classes import Transcript
from sage_gammoid._base.undecided import Undecided
from sage_gammoid._matroids.bits import labelled
from sage_gammoid._matroids.digraphs import assemble
from sage_gammoid._matroids.from_sage import reading
from sage_gammoid._proofs import Digraph, NonGammoidMinor
from sage_gammoid._proofs.check import Differ, Invalid
from sage_gammoid._proofs.rules.digraphs import check_digraph
from sage_gammoid._proofs.views.reading import view_of
from sage_gammoid._tableaux.run import Run

from . import by_class


def distinguishing_set(M: Any, N: Any, timeout: float | None = None) -> frozenset | None:
    """
    Return a set that has different ranks in two matroids on one ground set, or ``None`` if they are equal.

    INPUT:

    - ``M``, ``N`` -- matroids in any of Sage's classes, of which at least one is a gammoid
    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`

    OUTPUT: a set that is a circuit of one matroid and independent in the other, or ``None``. If the ground sets
    differ, or neither matroid is a gammoid, this raises ``ValueError``. Past a limit it raises `Undecided`.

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
    try:
        with within(seconds(timeout)), stage(f"comparing two matroids on {len(M)} elements"):
            return _compare(M, N)
    except Unfinished as error:
        raise Undecided._because(error) from None


def _compare(M: Any, N: Any) -> frozenset | None:
    labels = Transcript(M).labels
    first, second = (reading.read(Transcript(matroid, labels)) for matroid in (M, N))
    digraph, other = _digraph_of_one([N, M] if second.has_digraph and not first.has_digraph else [M, N], labels)
    try:
        check_digraph(digraph, view_of(other, labels))
        return None
    except Differ as found:
        X = found.subset
    except Invalid as error:
        raise ValueError(f"not a matroid: {error}") from None
    lower, higher = sorted([first, second], key=lambda matroid: matroid.rank(X))
    circuit = lower.circuit_in(higher.extend(0, X))
    if first.rank(circuit) == second.rank(circuit):
        raise ValueError("not a matroid: the ranks of one of the two contradict the digraph that was found for it")
    return labelled(labels, circuit)


def _digraph_of_one(pair: list[Any], labels: Any) -> tuple[Digraph, Any]:
    """Return a digraph for one of the matroids, and the other matroid. Both are first tried briefly."""
    refuted = set()
    for brief, i in ((True, 0), (True, 1), (False, 0), (False, 1)):
        with suppress(PastLimit):
            if i not in refuted:
                proof = by_class.decide(Transcript(pair[i], labels), Run(brief=brief), [])
                if not isinstance(proof, NonGammoidMinor):
                    return assemble(proof, len(labels)), pair[1 - i]
                refuted.add(i)
    if len(refuted) == 2:
        raise ValueError("one of the two matroids must be a gammoid, but neither is")
    raise PastLimit("one of the two matroids must be a gammoid, and the search for a digraph is past its limits")
