"""Shrinking an obstruction to an excluded minor, and recognising excluded minors."""

from collections import Counter
from typing import Any

from sage_gammoid._base import TABLE_IS_QUICK, PastLimit, Undecided, Unfinished, say, seconds, stage, tick, within
from sage_gammoid._base.sage import MinorMatroid, require_matroid
from sage_gammoid._certificates import ExcludedMinorCertificate, Obstruction, Representation, certify
from sage_gammoid._matroids import mask_of
from sage_gammoid._matroids.from_sage.reading import lasting_rank
from sage_gammoid._matroids.from_sage.tables import read, write
from sage_gammoid._proofs import Minimality, Part, undrawn
from sage_gammoid._tableaux.findings import Findings
from sage_gammoid._tableaux.tableau import MatroidTableau
from sage_gammoid._theorems.minors import lift

from .decide import is_gammoid

_PATIENCE = (3, 30, None)  # seconds for one minor, in each round

Removal = tuple[int, bool]  # an element, and whether it is contracted rather than deleted


def gammoid_obstruction(
    M: Any, minimize: bool = False, *, timeout: float | None = None, verbose: int = 0
) -> Obstruction:
    """
    Return a minor of the matroid that is not a gammoid, with the proof.

    INPUT:

    - ``minimize`` -- (default: ``False``) whether the minor must be an excluded minor, so that each of its own proper
      minors is a gammoid. It need not be the smallest excluded minor that the matroid has.
    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`, whose attribute ``best`` then
      holds the smallest obstruction so far, if one was found
    - ``verbose`` -- (default: ``0``) 1 prints the steps of deciding, and the verdict on each minor

    OUTPUT: an `Obstruction`. A gammoid has none, and raises ``ValueError``.

    EXAMPLES::

        >>> M = matroids.PG(2, 3)
        >>> proof = M.gammoid_obstruction(minimize=True)
        >>> M.minor(*proof.minor()).is_gammoid_excluded_minor()
        True
        >>> proof
        Obstruction: a minor on ... elements is not a gammoid (negative alpha); it is ...the excluded minor catalog...

    .. SEEALSO:: `is_gammoid_excluded_minor`
    """
    require_matroid(M)
    with within(seconds(timeout)):
        verdict, obstruction = is_gammoid(M, certificate=True, verbose=verbose)
        if verdict:
            raise ValueError("the matroid is a gammoid, so it has no obstruction; see gammoid_representation()")
        descent = _Descent(M, obstruction, verbose)
        try:
            while minimize and descent.shrink():
                pass
        except Unfinished as error:
            raise descent.undecided(error, "the obstruction in the attribute best may not be minimal") from None
        return descent.obstruction


def is_gammoid_excluded_minor(
    M: Any, certificate: bool = False, *, timeout: float | None = None, verbose: int = 0
) -> Any:
    """
    Return whether the matroid is not a gammoid, though all its proper minors are.

    INPUT:

    - ``certificate`` -- (default: ``False``) whether to return a proof as well
    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`
    - ``verbose`` -- (default: ``0``) 1 prints the steps of deciding, and the verdict on each minor

    OUTPUT: a bool, or with ``certificate=True`` a pair of a bool and a proof. With ``True`` comes an
    `ExcludedMinorCertificate`. With ``False`` comes a `Representation` if the matroid is a gammoid, and
    otherwise an `Obstruction` whose minor is a proper one.

    EXAMPLES::

        >>> matroids.Wheel(3).is_gammoid_excluded_minor(), matroids.Whirl(3).is_gammoid_excluded_minor()
        (True, False)
        >>> answer, proof = matroids.Wheel(4).is_gammoid_excluded_minor(certificate=True)
        >>> answer, len(matroids.Wheel(4).minor(*proof.minor()))
        (False, 6)
        >>> len(list(matroids.AllMatroids(7, 3, type='gammoid_excluded_minor')))
        1

    .. SEEALSO:: `gammoid_obstruction`
    """
    require_matroid(M)
    with within(seconds(timeout)):
        verdict, witness = is_gammoid(M, certificate=True, verbose=verbose)
        if verdict or len(witness._proof.elements) < len(M):
            return (False, witness) if certificate else False
        descent = _Descent(M, witness, verbose)
        try:
            if descent.shrink():
                return (False, descent.obstruction) if certificate else False
            return (True, descent.certificate()) if certificate else True
        except Unfinished as error:
            raise descent.undecided(error, "the matroid is not a gammoid, but its minors are undecided") from None


class _Descent:
    """
    An obstruction whose minor N shrinks by one element or more at a time.

    Once deleting or contracting an element has given a gammoid, it does so in every minor of N as well. So each is
    tried only once, however often N shrinks.
    """

    def __init__(self, matroid: Any, obstruction: Obstruction, verbose: int) -> None:
        self._matroid, self.obstruction, self._verbose = matroid, obstruction, verbose
        self._labels = obstruction._elements
        self._position = {label: e for e, label in enumerate(self._labels)}
        self._gammoids: dict[Removal, Representation] = {}

    def undecided(self, error: Unfinished, what: str) -> Undecided:
        tableau = MatroidTableau._of(self._matroid, Findings())
        return Undecided._because(error, what, tableau=tableau, best=self.obstruction)

    def shrink(self) -> bool:
        """Go over to a proper minor of N that is not a gammoid, and tell whether there was one."""
        N = MinorMatroid(self._matroid, *self.obstruction.minor())
        if len(N) <= TABLE_IS_QUICK:  # a copy spares each decision a look at the whole matroid
            N = write(*read(N))
        moves = self._moves()
        with stage(f"deciding the minors on {len(N) - 1} elements", len(moves), "minors") as progress:
            # Any one minor that is not a gammoid will do, so a hard one must not hold up the others.
            for patience in _PATIENCE:
                undecided = []
                for move in (move for move in moves if move not in self._gammoids):
                    try:
                        if not self._try(N, move, patience):
                            return True
                        progress.done += 1
                    except Undecided as error:
                        tick()  # which raises if it is the caller's time that ran out
                        undecided.append(f"{self._describe(N, move)} leaves a matroid that is {error}")
                if not undecided:
                    return False
        raise PastLimit(undecided[0])

    def _moves(self) -> list[Removal]:
        """
        List what is left to try, with the moves first that are likeliest to keep the obstruction.

        A refutation tends to survive contracting an element of all its flats, or deleting an element of none.
        """
        proof = self.obstruction._proof
        flats = [flat for flat in getattr(proof.reason, "flats", ()) if len(flat) < len(proof.elements)]
        inside = Counter(proof.elements[i] for flat in flats for i in flat)

        def damage(move: Removal) -> int:
            e, contracts = move
            return len(flats) - inside[e] if contracts != proof.dual else inside[e]

        moves = [(e, contracts) for contracts in (False, True) for e in proof.elements]
        return sorted((move for move in moves if move not in self._gammoids), key=damage)

    def _try(self, N: Any, move: Removal, timeout: float | None) -> bool:
        """Tell whether the move leaves a gammoid, and keep the proof either way."""
        e, contracts = move
        removed = [self._labels[e]]
        # Wrapping is quicker than Sage's own ``minor`` for a large matroid.
        minor = MinorMatroid(N, removed, []) if contracts else MinorMatroid(N, [], removed)
        verdict, witness = is_gammoid(minor, certificate=True, timeout=timeout)
        if self._verbose:
            say(f"{self._describe(N, move)} leaves {'a gammoid' if verdict else 'a matroid that is not a gammoid'}")
        if verdict:
            self._gammoids[move] = witness
        else:
            contract = mask_of(self.obstruction._proof.contract + [e] * contracts)
            proof = lift(witness._proof, self._positions(witness), contract)
            self.obstruction = certify(self._labels, proof, lasting_rank(self._matroid, self._labels), self._matroid)
        return verdict

    def _describe(self, N: Any, move: Removal) -> str:
        e, contracts = move
        return f"{'contracting' if contracts else 'deleting'} {self._labels[e]!r} from a minor on {len(N)} elements"

    def _positions(self, witness: Obstruction | Representation) -> list[int]:
        return [self._position[label] for label in witness._elements]

    def certificate(self) -> ExcludedMinorCertificate:
        """Return the proof of minimality, once N is the whole matroid and cannot shrink."""
        deletions, contractions = (
            [self._part(self._gammoids[e, contracts]) for e in range(len(self._labels))] for contracts in (False, True)
        )
        proof = Minimality(self.obstruction._proof, deletions, contractions)
        certificate = ExcludedMinorCertificate(self._labels, proof)._about_same(self.obstruction)
        certificate._obstruction = self.obstruction
        return certificate

    def _part(self, witness: Representation) -> Part:
        # A proof that names other labels rests on how Sage holds that one minor, but its digraph stands alone.
        return Part(self._positions(witness), witness._shown() if witness._names else undrawn(witness._proof))
