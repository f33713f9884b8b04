"""The certificate of an excluded minor."""

from collections.abc import Callable, Hashable
from typing import Any

from sage_gammoid._base.public import public
from sage_gammoid._base.text import count
from sage_gammoid._proofs import GammoidProof, Minimality, Part, check
from sage_gammoid._proofs.rules.gammoids import check_gammoid
from sage_gammoid._proofs.views.view import View

from .base import Certificate
from .obstruction import Obstruction
from .representation import Representation
from .subject import MinorOf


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
    _proof_type = Minimality
    _proof: Minimality
    _obstruction: Obstruction | None = None  # as the search gave it, which can still be shortened

    def obstruction(self) -> Obstruction:
        """Return the `Obstruction` that shows that the matroid is not a gammoid."""
        return self._obstruction or Obstruction(self._elements, self._proof.obstruction)._about_same(self)

    def deletion(self, e: Hashable) -> Representation:
        """Return a `Representation` of the minor that deletes the element ``e``."""
        return self._representation(self._proof.deletions[self._position(e)], [])

    def contraction(self, e: Hashable) -> Representation:
        """Return a `Representation` of the minor that contracts the element ``e``."""
        return self._representation(self._proof.contractions[self._position(e)], [self._position(e)])

    def plot(self, case: int = 1) -> Any:
        """Draw the obstruction as `Obstruction.plot` does. The minors' digraphs have their own ``plot()``."""
        return self.obstruction().plot(case)

    def _position(self, e: Hashable) -> int:
        if e not in self._elements:
            raise ValueError(f"{e!r} is not an element of the matroid")
        return self._elements.index(e)

    def _representation(self, part: Part, contracted: list[int]) -> Representation:
        certificate = Representation([self._elements[i] for i in part.elements], part.proof)
        certificate._is_draft = self._is_draft
        certificate._subject = MinorOf(self._subject, len(self._elements), (contracted, part.elements))
        return certificate

    def _finish(self) -> Minimality:
        return self._with_parts(Representation._finished)

    def _written_part(self) -> Minimality:
        return self._with_parts(Representation._shown)

    def _with_parts(self, proof_of: Callable[[Representation], GammoidProof]) -> Minimality:
        deletions, contractions = (
            [Part(part.elements, proof_of(self._representation(part, []))) for part in parts]
            for parts in (self._proof.deletions, self._proof.contractions)
        )
        return Minimality(self.obstruction()._finished(), deletions, contractions)

    def _check(self, view: View) -> None:
        self.obstruction()._check(view)
        for proof, minor in check.largest_minors(self._proof, view):
            check_gammoid(proof, minor)

    def __repr__(self) -> str:
        return (
            f"ExcludedMinorCertificate: a matroid on {count(len(self._elements), 'element')} is not a gammoid "
            f"({self.obstruction().reason}), but its proper minors are{self.obstruction()._identity()}"
        )
