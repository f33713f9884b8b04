"""The certificate of a matroid that is not a gammoid."""

from collections.abc import Hashable, Sequence
from operator import index
from typing import Any

from msgspec.structs import replace

from sage_gammoid._base.public import public
from sage_gammoid._matroids.oracle import Rank
from sage_gammoid._proofs import Learnt, NegativeAlpha, NonGammoidMinor, Refutation
from sage_gammoid._proofs.check import obstructing_minor
from sage_gammoid._proofs.descriptions import Description, OnlyMinor, Whole
from sage_gammoid._proofs.rules.obstructions import check_obstruction
from sage_gammoid._proofs.views.view import View, pick

from .base import Certificate
from .finishing import checkable, shortened, with_reasons
from .subject import Subject


@public
class Obstruction(Certificate):
    """
    A minor that is not a gammoid, with the reason. Gammoids are closed under minors and duality.

    EXAMPLES::

        >>> M = matroids.CompleteGraphic(5)
        >>> answer, proof = M.is_gammoid(certificate=True)
        >>> proof
        Obstruction: a minor on 6 elements is not a gammoid (negative alpha); it is K4, the excluded minor catalog...
        >>> M.minor(*proof.minor()).is_isomorphic(matroids.Wheel(3))
        True
    """

    _kind = "obstruction"
    _proof_type = NonGammoidMinor
    _description_type = Description

    _proof: NonGammoidMinor
    _rank: Rank | None = None  # of the matroid, which finishing needs. The minor and the kind of reason stay the same.

    def _finish(self) -> NonGammoidMinor:
        if self._rank is None or isinstance(self._proof.reason, NegativeAlpha):
            return self._proof
        return shortened(self._proof, self._rank, self._elements, self._subject.view())

    def _with_reasons(self, view: View) -> NonGammoidMinor:
        return replace(self._proof, reason=with_reasons(self._proof.reason, obstructing_minor(self._proof, view)))

    def _description(self) -> Description | None:
        return self._subject.description((self._proof.contract, self._proof.elements))

    def _held(self) -> tuple[Certificate, Whole]:
        if not isinstance(description := self._description(), OnlyMinor):
            return super()._held()
        proof, size = self._final or self._proof, len(self._proof.elements)
        labels = pick(self._elements, [*proof.elements, *proof.contract])[:size]
        certificate = Obstruction(labels, replace(proof, contract=[], elements=list(range(size))))
        certificate._subject = Subject(description.matroid)
        return certificate, description.matroid

    def _held_part(self, view: View) -> View:
        if isinstance(self._description(), OnlyMinor):
            return view.minor(view.subset(self._proof.contract), self._proof.elements)
        return view

    def _check_given(self, M: Any) -> None:
        is_the_minor = len(M) == len(self._proof.elements) < len(self._elements)
        if is_the_minor and isinstance(self._description(), OnlyMinor):  # as matroid() returns it
            self._held()[0]._check_given(M)
        else:
            super()._check_given(M)

    def minor(self) -> tuple[frozenset, frozenset]:
        """Return ``(contractions, deletions)``."""
        deleted = set(range(len(self._elements))).difference(self._proof.contract, self._proof.elements)
        return self._subset(self._proof.contract), self._subset(deleted)

    @property
    def reason(self) -> str:
        """
        Why the minor, or its dual, is not a gammoid. One of:

        - ``'negative alpha'`` -- it has rank 3 and is not strict
        - ``'no strong exchange'`` -- it is not strongly base-orderable
        - ``'rank program'`` -- its rank program has no integer solution
        """
        reason = self._proof.reason
        return "rank program" if isinstance(reason, (Refutation, Learnt)) else reason.kind

    def plot(self, case: int = 1) -> Any:
        """
        Draw the minor, or its dual if the reason is about that, and return Sage ``Graphics``.

        A refutation is drawn as the lattice of its intersections, each with its coefficient and the bound on its rank.
        A failed exchange is a table of the bases and the dependent sets, with arches for the possible pairs. A matroid
        of rank 3 on up to 9 elements is drawn as its points, with the offending lines through them.

        INPUT:

        - ``case`` -- (default: ``1``) which case of a refutation to draw, as `explain` numbers them
        """
        return self._plot(index(case))

    def _check(self, view: View) -> None:
        check_obstruction(self._final or self._proof, view, checkable)

    def __repr__(self) -> str:
        size = len(self._proof.elements)
        subject = "the matroid" if size == len(self._elements) else f"a minor on {size} elements"
        return f"Obstruction: {subject} is not a gammoid ({self.reason}){self._identity()}"

    def _identity(self) -> str:
        """Return a clause that says which excluded minor of the catalog the minor is, or else nothing."""
        from .writing.definition import clause_on_minor

        return clause_on_minor(self._proof, len(self._elements), self._rank, self._description)


def certify(labels: Sequence[Hashable], draft: NonGammoidMinor, rank: Rank, M: Any = None) -> Obstruction:
    """
    Return the certificate of a proof from the search. This takes no time, as the work is put off.

    ``rank`` takes bit masks of positions in ``labels``. ``M`` is the Sage matroid with those ranks, if it is at hand.
    """
    certificate = Obstruction(labels, draft)._about(M)
    certificate._rank = rank
    return certificate
