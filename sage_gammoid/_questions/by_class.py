"""The start of the route: use what the Sage object stores, where that settles the question without reading any rank."""

from collections.abc import Hashable
from contextlib import suppress

from sage_gammoid._base import MAX_SIZE, MOST_ELEMENTS, PastLimit
from sage_gammoid._base.transcription import StoredDigraph, StoredGraph, StoredParts, Transcript, no_matroid
from sage_gammoid._matroids.from_sage.functions import unproven
from sage_gammoid._matroids.from_sage.reading import confirming, derived, read, valid_digraph, validate
from sage_gammoid._proofs import GammoidProof, HeldDigraph, NonGammoidMinor, Part, Proof, Union
from sage_gammoid._tableaux import route
from sage_gammoid._theorems.graphs import decide_graph
from sage_gammoid._theorems.minors import dualise, lift


def decide(transcript: Transcript, run: route.Run, names: list[Hashable]) -> Proof:
    """Decide any Sage matroid. The labels that the proof mentions, beside the elements, are added to ``names``."""
    proof, n = _decide_base(transcript, run, names), transcript.n
    if isinstance(proof, NonGammoidMinor):
        if not transcript.is_minor:
            return dualise(proof, n) if transcript.is_dual else proof
    elif proof is not None:
        return derived(transcript, proof, names)
    if n > MOST_ELEMENTS:
        raise ValueError(
            f"only graphic matroids, those given by a digraph or as transversal, and sums and unions of such may have "
            f"more than {MOST_ELEMENTS:,} elements; this one has {n:,}"
        )
    with run.step(f"reading {n} elements from Sage"):
        matroid = read(transcript)
    with confirming(transcript, matroid) as gammoids:
        if not isinstance(found := route.decide(matroid, run), NonGammoidMinor):
            gammoids.append(found)
    if gammoids and unproven(transcript) and n > MAX_SIZE:
        _check(transcript, gammoids[0])
    return found


def _check(transcript: Transcript, proof: GammoidProof) -> None:
    """The checker asks a rank function for other sets than the search does, so a "yes" has to pass it as well."""
    from sage_gammoid._proofs.rules.gammoids import check_gammoid
    from sage_gammoid._proofs.views import Invalid, view_of

    view = view_of(transcript.matroid, transcript.labels)
    with suppress(PastLimit), confirming(view.transcript) as gammoids:
        try:
            check_gammoid(proof, view)
        except Invalid as error:
            raise no_matroid(f"its ranks break submodularity, as they lead to a proof in which {error}") from None
        gammoids.append(proof)


def _decide_base(transcript: Transcript, run: route.Run, names: list[Hashable]) -> Proof | None:
    """Decide the matroid under Sage's duals and minors, if it is stored as a digraph, a graph, a sum or a union."""
    known = len(names)
    match stored := transcript.stored:
        case StoredDigraph():
            with run.step("taking the digraph or the sets that Sage holds"):
                digraph = valid_digraph(transcript)
                names += stored.names or ()
                vertices = None if stored.names is None else list(range(known, len(names)))
                return HeldDigraph(digraph.arcs, digraph.targets, vertices)
        case StoredGraph():
            with run.step("series and parallel reduction of the graph"):
                return decide_graph([(u, v, e) for e, (u, v) in enumerate(stored.edges)])
        case StoredParts():
            if not isinstance(proof := _decide_parts(stored, run, names), Union):
                del names[known:]
            return proof
    return None


def _decide_parts(stored: StoredParts, run: route.Run, names: list[Hashable]) -> Proof | None:
    """
    A union of gammoids is a gammoid (Mason), and a direct sum is a union of disjoint parts.

    A part that is not a gammoid rules out a sum, of which it is a minor, but says nothing about any other union.
    """
    proved: dict[int, Part] = {}
    for i, (part, places) in sorted(enumerate(stored.parts), key=lambda entry: entry[1][0].n):
        with suppress(PastLimit):
            if isinstance(proof := decide(part, run, names), NonGammoidMinor):
                for other, _ in stored.parts:  # No verdict is given on a sum with a part that is no matroid.
                    validate(other)
                return lift(proof, places) if stored.is_sum else None
            proved[i] = Part(places, proof)
    return Union([part for _, part in sorted(proved.items())]) if len(proved) == len(stored.parts) else None
