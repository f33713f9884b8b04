"""
Views of Sage's matroids, from their transcripts.

Duals and minors go by their formulas, as Sage's wrappers can be wrong. The view of what lies under them is held against
Sage's own ranks on a small sample, which would show a Sage that stores its matroids in another way than we read them.
"""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from functools import lru_cache
from math import comb
from random import Random
from typing import Any

from sage_gammoid._base import tick
from sage_gammoid._base.transcription import StoredMatrix, Transcript, forms
from sage_gammoid._proofs.limits import MOST_INTERSECTIONS, MOST_NONBASES, STEPS_FOR_A_SAMPLE

from .flats import all_cyclic_flats, circuit_closures
from .kernels import LARGEST_TABLE, chosen, mask_of, ranks_from_bases, spread
from .listed import Parts, SumView, TableView, by_bounds, by_nonbases
from .matrices import Graphic, Polynomials, view_of_matrix
from .routed import Routed, united
from .view import Bound, RankFunction, TooManyFlats, View, too_many

_FEW_ELEMENTS = 200


def view_of(matroid: Any, labels: Iterable[Hashable]) -> "SageView":
    """View a Sage matroid, whose element ``labels[i]`` becomes i."""
    return SageView(transcript := Transcript(matroid, labels), transcript.is_dual)


def view_of_bases(size: int, rank: int, bits: int) -> TableView:
    """View the matroid in which bit i of ``bits`` tells whether the i-th set of this rank in colex order is a basis."""
    return TableView(ranks_from_bases(size, rank, bits))


class SageView(View):
    """The minor that a transcript takes of its base, or the dual of that. It is read when a rank is first needed."""

    def __init__(self, transcript: Transcript, is_dual: bool) -> None:
        super().__init__(transcript.n)
        self.transcript, self.is_dual = transcript, is_dual
        self._held: View | None = None

    def held(self) -> View:
        if self._held is None:
            view = _sampled(_read(self.transcript), self.transcript)
            if self.transcript.is_minor:
                view = view._minor((1 << len(self.transcript.contracted)) - 1 << self.size, list(range(self.size)))
            self._held = view.dual() if self.is_dual else view
        return self._held

    def rank(self, X: int) -> int:
        return self.held().rank(X)

    def closure(self, X: int) -> int:
        return self.held().closure(X)

    def dual(self) -> "SageView":
        return SageView(self.transcript, not self.is_dual)

    def _minor(self, contracted: int, elements: list[int]) -> View:
        return self.held()._minor(contracted, elements)


def _read(transcript: Transcript) -> View:
    """View the base of a transcript."""
    size = len(transcript.base_labels)
    match stored := transcript.stored:
        case forms.StoredBases() if size <= LARGEST_TABLE:
            return view_of_bases(size, stored.rank, int.from_bytes(stored.bits, "little"))._minor(0, stored.numbers)
        case forms.StoredBases():
            if comb(size, stored.rank) - (bases := stored.count_bases()) <= min(bases, MOST_NONBASES):
                return by_nonbases(size, stored.rank, stored.subsets(are_bases=False))
        case forms.StoredSets():
            return by_bounds(size, stored.bounds)
        case StoredMatrix():
            return view_of_matrix(stored, size)
        case forms.StoredGraph():
            return Graphic(stored.edges)
        case forms.StoredDigraph(arcs, targets, None):  # whose dual has a smaller digraph than that of any other
            sets: list[list[int]] = [[] for _ in targets]
            for e, target in arcs:
                sets[target - size].append(e)
            return Routed.of_sets(size, sets)
        case forms.StoredDigraph():
            return Routed.of_digraph(size, stored.arcs, stored.targets)
        case forms.StoredParts():
            parts = [(SageView(part, part.is_dual).held(), places) for part, places in stored.parts]
            with suppress(TooManyFlats):
                return _union(size, parts)
    return RankFunction(size, transcript.function.on_masks(lambda labels, X: frozenset(chosen(X, labels))))


def _sampled(view: View, transcript: Transcript) -> View:
    """
    Return the view of the base, if Sage gives the same ranks to a few sets.

    The parts of a union have been sampled. Sage's ranks of a ``Gammoid`` need a solver, a large transversal matroid
    is slow to copy, and over a ring with variables Sage's pivots may never end. So those are left to the tests.
    """
    stored, labels = transcript.stored, transcript.base_labels
    is_slow = isinstance(stored, forms.StoredDigraph) and (stored.names is not None or view.size > _FEW_ELEMENTS)
    if is_slow or isinstance(view, (RankFunction, Polynomials)) or isinstance(stored, forms.StoredParts):
        return view
    for X in _sample(view.size, view.full_rank() if view.size <= _FEW_ELEMENTS else view.size):
        if (rank := transcript.function.ask(frozenset(chosen(X, labels)))) != view.rank(X):
            raise ValueError(
                f"Sage gives {forms.show(labels, X)} the rank {rank}, but what it stores gives {view.rank(X)}; so this "
                "is not a matroid, or this Sage needs a newer sage_gammoid"
            )
    return view


@lru_cache(256)
def _sample(size: int, rank: int) -> list[int]:
    """Return seeded sets about as large as a basis, or smaller where Sage would need long pivots."""
    random, most = Random(0), min(size, 2 + STEPS_FOR_A_SAMPLE // (size * rank + 1))
    return [mask_of(random.sample(range(size), min(k, most))) for k in (rank // 2 + 1, rank, rank, rank + 1)]


def _union(size: int, parts: Parts) -> View:
    """Return the union as a sum, a digraph or bounds. A direct sum is a union of disjoint parts."""
    if sum(part.size for part, _ in parts) == size:
        return SumView(size, parts)
    gammoids = [(routed.strict.kept, elements) for part, elements in parts if (routed := _routed(part))]
    if len(gammoids) == len(parts):
        return Routed(size, united(size, gammoids))
    return by_bounds(size, _intersections(size, parts))


def _routed(view: View) -> Routed | None:
    """Return the view as a digraph, if it is one already or is plainly uniform."""
    bounds = view.bounds()
    if bounds is not None and all(Z in (0, view.full) for Z, _ in bounds):
        return Routed.of_sets(view.size, [range(view.size)] * view.full_rank())
    return view if isinstance(view, Routed) else None


def _intersections(size: int, parts: Parts) -> list[Bound]:
    """A circuit of the union spans a cyclic flat in each part, and has one element more than their ranks' sum."""
    full = (1 << size) - 1
    bounds = {full: 0}
    for part, elements in parts:
        flats = all_cyclic_flats(part, circuit_closures(part))
        if len(bounds) * len(flats) > MOST_INTERSECTIONS:
            raise too_many("intersections of cyclic flats", MOST_INTERSECTIONS)
        before, bounds = bounds, {}
        for flat, rank in flats.items():
            tick()
            flat = spread(flat, elements) | full ^ mask_of(elements)
            for Z, k in before.items():
                if k + rank < bounds.get(Z & flat, (Z & flat).bit_count()):
                    bounds[Z & flat] = k + rank
    return list(bounds.items())
