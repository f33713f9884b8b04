"""The certificates of the paper's separate tests."""

from typing import Any

from msgspec.structs import replace

from sage_gammoid._base import count
from sage_gammoid._base.public import public
from sage_gammoid._proofs import NegativeSet, TransversalSets, UnorderablePair
from sage_gammoid._proofs.rules import check_alpha, check_exchange, check_transversal
from sage_gammoid._proofs.views import View

from .base import Certificate
from .finishing import with_reasons


@public
class Presentation(Certificate):
    """
    A family of sets whose partial transversals are the independent sets.

    EXAMPLES::

        >>> answer, proof = matroids.Uniform(2, 3).is_transversal(certificate=True)
        >>> [sorted(A) for A in proof.sets()]
        [[0, 1, 2], [0, 1, 2]]
    """

    _kind = "presentation"
    _proof_type = TransversalSets
    _proof: TransversalSets

    def sets(self) -> list[frozenset]:
        """Return the sets of the maximal presentation, as many as the rank."""
        return [self._subset(members) for members in self._proof.sets]

    def _check(self, view: View) -> None:
        check_transversal(self._proof, view)

    def plot(self) -> Any:
        """Draw the sets as the rows of a table, and return Sage ``Graphics``."""
        return self._plot()

    def __repr__(self) -> str:
        return f"Presentation of a transversal matroid by {count(len(self._proof.sets), 'set')}"


@public
class AlphaViolation(Certificate):
    """
    A set on which α is negative: in the matroid, which is then not strict, or in its dual, so it is not transversal.

    EXAMPLES::

        >>> M = matroids.Wheel(3)
        >>> answer, proof = M.is_strict_gammoid(certificate=True)
        >>> M.alpha_invariant(proof.subset())
        -1
    """

    _kind = "alpha violation"
    _proof_type = NegativeSet
    _proof: NegativeSet

    def subset(self) -> frozenset:
        """Return the set."""
        return self._subset(self._proof.subset)

    def _check(self, view: View) -> None:
        check_alpha(self._proof, view)

    def plot(self) -> Any:
        """Draw the set above the flats inside it, each with its rank and its α, and return Sage ``Graphics``."""
        return self._plot()

    def __repr__(self) -> str:
        return f"AlphaViolation: the matroid is not {'transversal' if self._proof.dual else 'a strict gammoid'}"


@public
class ExchangeFailure(Certificate):
    """
    Two bases with no exchange ordering, or with no strong one.

    EXAMPLES::

        >>> M = matroids.Wheel(3)
        >>> answer, proof = M.is_base_orderable(certificate=True)
        >>> [M.is_basis(B) for B in proof.bases()]
        [True, True]
    """

    _kind = "exchange failure"
    _proof_type = UnorderablePair
    _proof: UnorderablePair

    def bases(self) -> tuple[frozenset, frozenset]:
        """Return the two bases."""
        first, second = self._proof.bases
        return self._subset(first), self._subset(second)

    def _check(self, view: View) -> None:
        check_exchange(replace(self._proof, argument=with_reasons(self._proof, view).argument), view)

    def plot(self) -> Any:
        """Draw the bases and the dependent sets, with arches for the possible pairs, and return Sage ``Graphics``."""
        return self._plot()

    def __repr__(self) -> str:
        return f"ExchangeFailure: the matroid is not {'strongly ' * self._proof.strong}base-orderable"
