"""Check a proof, of any kind, that a matroid is a gammoid."""

from collections.abc import Hashable, Iterator, Sequence
from functools import partial

from sage_gammoid._base import PastLimit
from sage_gammoid._base.transcription import StoredDigraph, StoredParts
from sage_gammoid._proofs import Construction, Digraph, Dual, GammoidProof, HeldDigraph, Minor, TransversalSets, Union
from sage_gammoid._proofs.views import Invalid, SageView, View, locate, pick, positions_of, require, view_of
from sage_gammoid._proofs.views.routed import Routed, described_gammoid, refuse_deep_nesting

from .constructions import check_construction
from .digraphs import check_digraph, check_equal

_STORED_OTHERWISE = "the matroid is not stored in the way that the proof says"


def check_gammoid(proof: GammoidProof, view: View, names: Sequence[Hashable] = (), depth: int = 0) -> None:
    """
    ``names`` holds the labels that the proof mentions beside the elements.

    Some proofs are about the way in which Sage stores the matroid. If it is stored otherwise, the gammoid that such a
    proof describes is compared with it, as a digraph would be.
    """
    refuse_deep_nesting(depth)
    check_inner = partial(check_gammoid, names=names, depth=depth + 1)
    if isinstance(proof, Digraph):
        check_digraph(proof, view)
    elif isinstance(proof, Dual):
        check_inner(proof.proof, view.dual())
    elif isinstance(proof, Construction):
        check_construction(proof, view, check_inner)
    elif isinstance(proof, Minor) and not (proof.contract or proof.delete):  # a second try would repeat the first
        check_inner(proof.proof, view)
    else:
        try:
            for part, stored in _as_stored(proof, view, names):
                check_inner(part, stored)
        except (Invalid, PastLimit):
            check_equal(described_gammoid(proof, view.size, depth + 1), view)


def _as_stored(proof: GammoidProof, view: View, names: Sequence[Hashable]) -> Iterator[tuple[GammoidProof, View]]:
    """Require that Sage stores the matroid as the proof says. Yield the inner proofs, with what they are about."""
    if not isinstance(view, SageView) or view.is_dual:
        raise Invalid(_STORED_OTHERWISE)
    given = view.transcript
    match proof, None if given.is_minor else given.stored:
        case Minor(contract, delete, inner), _:
            removed = locate(pick(names, contract), given.contracted) + locate(pick(names, delete), given.deleted)
            yield inner, view_of(given.base, given.labels + removed)
        case Union(claims), StoredParts(parts) if len(parts) == len(claims):
            for claim, (part, places) in zip(claims, parts):
                require(sorted(claim.elements) == sorted(places), _STORED_OTHERWISE)
                label = dict(zip(places, part.labels))
                yield claim.proof, view_of(part.matroid, [label[e] for e in claim.elements])
        case HeldDigraph(own_arcs, own_targets, vertices), StoredDigraph(arcs, targets, extra):
            place = positions_of(locate(pick(names, vertices or []), extra or []))
            new = {v: given.n + place[name] for v, name in enumerate(extra or [], given.n)}
            require({(new.get(u, u), new.get(v, v)) for u, v in arcs} == set(own_arcs), _STORED_OTHERWISE)
            require({new.get(t, t) for t in targets} == set(own_targets), _STORED_OTHERWISE)
        case _:
            raise Invalid(_STORED_OTHERWISE)


def check_transversal(proof: TransversalSets, view: View) -> None:
    """The sets must be the maximal presentation, whose sets are flats of the dual (Bondy and Welsh)."""
    sets, rank = [view.subset(members) for members in proof.sets], view.full_rank()
    require(len(sets) == rank, f"the presentation has {len(sets)} sets, where the matroid has rank {rank}")
    dual = Routed(view.size, proof.sets)
    try:
        check_equal(dual, view.dual())
    except Invalid:
        raise Invalid("the partial transversals of the sets are not the independent sets of the matroid") from None
    require(dual.closed_equations() == sets, "the sets present the matroid, but are not the maximal ones")
