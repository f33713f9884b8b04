"""The certificates of a matroid that is not a gammoid: an obstruction, and the proof of an excluded minor."""

from collections.abc import Callable, Hashable, Sequence
from operator import index
from typing import Any

from msgspec.structs import replace

from sage_gammoid import _proofs as proofs
from sage_gammoid._base import count
from sage_gammoid._base.public import public
from sage_gammoid._matroids import Rank
from sage_gammoid._proofs.check import largest_minors
from sage_gammoid._proofs.rules import check_gammoid, check_obstruction
from sage_gammoid._proofs.views import View, pick

from .base import Certificate
from .finishing import checkable, shortened
from .representation import Representation
from .subject import MinorOf, Subject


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
    _proof_type = proofs.NonGammoidMinor
    _description_type = proofs.Description

    _proof: proofs.NonGammoidMinor
    _rank: Rank | None = None  # of the matroid, which finishing needs. The minor and the kind of reason stay the same.

    def _finish(self) -> proofs.NonGammoidMinor:
        if self._rank is None or isinstance(self._proof.reason, proofs.NegativeAlpha):
            return self._proof
        return shortened(self._proof, self._rank, self._elements, self._subject.view())

    def _description(self) -> proofs.Description | None:
        return self._subject.description((self._proof.contract, self._proof.elements))

    def _held(self) -> tuple[Certificate, proofs.Whole]:
        if not isinstance(description := self._description(), proofs.OnlyMinor):
            return super()._held()
        proof, size = self._final or self._proof, len(self._proof.elements)
        labels = pick(self._elements, [*proof.elements, *proof.contract])[:size]
        certificate = Obstruction(labels, replace(proof, contract=[], elements=list(range(size))))
        certificate._subject = Subject(description.matroid)
        return certificate, description.matroid

    def _check_given(self, M: Any) -> None:
        is_the_minor = len(M) == len(self._proof.elements) < len(self._elements)
        if is_the_minor and isinstance(self._description(), proofs.OnlyMinor):  # as matroid() returns it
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
        return "rank program" if isinstance(reason, (proofs.Refutation, proofs.Learnt)) else reason.kind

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


def certify(labels: Sequence[Hashable], draft: proofs.NonGammoidMinor, rank: Rank, M: Any = None) -> Obstruction:
    """
    Return the certificate of a proof from the search. This takes no time, as the work is put off.

    ``rank`` takes bit masks of positions in ``labels``. ``M`` is the Sage matroid with those ranks, if it is at hand.
    """
    certificate = Obstruction(labels, draft)._about(M)
    certificate._rank = rank
    return certificate


@public
class ExcludedMinorCertificate(Certificate):
    """
    A proof that a matroid is not a gammoid, with a digraph for each of its minors on one element fewer.

    EXAMPLES::

        >>> M = matroids.Wheel(3)
        >>> answer, proof = M.is_gammoid_excluded_minor(certificate=True)
        >>> proof
        ExcludedMinorCertificate: a matroid on 6 elements is not a gammoid (negative alpha), but ...; it is K4, ...
        >>> proof.verify(M), proof.obstruction().verify(M), proof.contraction(0).verify(M.contract([0]))
        (True, True, True)
    """

    _kind = "excluded minor"
    _proof_type = proofs.Minimality
    _proof: proofs.Minimality
    _obstruction: Obstruction | None = None  # as the search gave it, which can still be shortened

    def obstruction(self) -> Obstruction:
        """Return the `Obstruction` that shows that the matroid is not a gammoid."""
        return self._obstruction or Obstruction(self._elements, self._proof.obstruction)._about_same(self)

    def deletion(self, e: Hashable) -> Representation:
        """Return a `Representation` of the minor that deletes the element ``e``."""
        return self._representation(self._proof.deletions[self._positions([e])[0]], [])

    def contraction(self, e: Hashable) -> Representation:
        """Return a `Representation` of the minor that contracts the element ``e``."""
        return self._representation(self._proof.contractions[self._positions([e])[0]], self._positions([e]))

    def plot(self, case: int = 1) -> Any:
        """Draw the obstruction as `Obstruction.plot` does. The minors' digraphs have their own ``plot()``."""
        return self.obstruction().plot(case)

    def _representation(self, part: proofs.Part, contracted: list[int]) -> Representation:
        certificate = Representation([self._elements[i] for i in part.elements], part.proof)
        certificate._is_draft = self._is_draft
        certificate._subject = MinorOf(self._subject, len(self._elements), (contracted, part.elements))
        return certificate

    def _finish(self) -> proofs.Minimality:
        return self._with_parts(Representation._finished)

    def _written_part(self) -> proofs.Minimality:
        return self._with_parts(Representation._shown)

    def _with_parts(self, proof_of: Callable[[Representation], proofs.GammoidProof]) -> proofs.Minimality:
        deletions, contractions = (
            [proofs.Part(part.elements, proof_of(self._representation(part, []))) for part in parts]
            for parts in (self._proof.deletions, self._proof.contractions)
        )
        return proofs.Minimality(self.obstruction()._finished(), deletions, contractions)

    def _check(self, view: View) -> None:
        self.obstruction()._check(view)
        for proof, minor in largest_minors(self._proof, view):
            check_gammoid(proof, minor)

    def __repr__(self) -> str:
        return (
            f"ExcludedMinorCertificate: a matroid on {count(len(self._elements), 'element')} is not a gammoid "
            f"({self.obstruction().reason}), but its proper minors are{self.obstruction()._identity()}"
        )
