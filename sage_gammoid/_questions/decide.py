"""
Deciding one matroid: check the arguments, take the route, and hand back a certificate.

This is loaded with the package. So what a bare verdict on a small matroid does not need is imported where it is used.
"""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

from sage_gammoid._base import MAX_SIZE, TABLE_IS_QUICK, Undecided, Unfinished, require_matroid, seconds, stage, within
from sage_gammoid._base.transcription import Transcript
from sage_gammoid._matroids import Rank
from sage_gammoid._matroids.from_sage import reading, tables
from sage_gammoid._proofs import Digraph, NonGammoidMinor, Proof
from sage_gammoid._tableaux import route
from sage_gammoid._tableaux.findings import Findings, Run
from sage_gammoid._tableaux.goals import Goal

if TYPE_CHECKING:
    from sage_gammoid._tableaux.tableau import MatroidTableau


def _start_run(algorithm: Any, tableau: Any, executor: Any, verbose: int) -> Run:
    """Check the options, and return the run that they ask for."""
    if algorithm not in (None, "paper"):
        raise ValueError(f"algorithm must be None or 'paper', not {algorithm!r}")
    findings = Findings() if algorithm or verbose else None  # the cache would hide the steps that these are to show
    if tableau is not None:
        from sage_gammoid._tableaux.tableau import MatroidTableau

        if not isinstance(tableau, MatroidTableau):
            raise TypeError(f"tableau must be a MatroidTableau, not an object of type {type(tableau).__name__}")
        findings = tableau._findings
    if executor is None:
        return Run(findings, verbose)
    from sage_gammoid._base.workers import workers_of

    return Run(findings, verbose, workers_of(executor))


def _certificate(labels: Sequence[Hashable], proof: Proof, rank: Rank, names: Sequence[Hashable] = ()) -> Any:
    if isinstance(proof, NonGammoidMinor):
        from sage_gammoid._certificates.obstruction import certify

        return certify(labels, proof, rank)
    from sage_gammoid._certificates import Representation

    return Representation(labels, proof, names)


def _by_class(M: Any, run: Run, certificate: bool) -> Any:
    from . import by_class

    source, names = Transcript(M), list[Hashable]()
    proof = by_class.decide(source, run, names)
    verdict = not isinstance(proof, NonGammoidMinor)
    rank = reading.lasting_rank(M, source.labels)
    return (verdict, _certificate(source.labels, proof, rank, names)._about(M)) if certificate else verdict


def _by_table(M: Any, run: Run, certificate: bool, algorithm: str | None) -> Any:
    with stage("reading the matroid from Sage"):
        table, labels = tables.read(M)
    if run.is_shown:
        from sage_gammoid._tableaux import procedure

        goal = Goal(table, labels)
        proof = procedure.decide(goal, run, as_in_the_paper=algorithm == "paper")
        proof = goal.carry_back(proof) if certificate else proof
    else:
        proof = route.decide_table(table, labels, run)
    verdict = isinstance(proof, Digraph)
    return (verdict, _certificate(labels, proof, table.rank)._about(M, table)) if certificate else verdict


def is_gammoid(
    M: Any,
    certificate: bool = False,
    *,
    algorithm: str | None = None,
    tableau: "MatroidTableau | None" = None,
    timeout: float | None = None,
    executor: Any = None,
    verbose: int = 0,
) -> Any:
    """
    Return whether the matroid is a gammoid.

    INPUT:

    - ``certificate`` -- (default: ``False``) whether to return a proof as well
    - ``algorithm`` -- (default: ``None``) ``None`` for the fast algorithm, or ``'paper'`` for Steps 1 to 13 of the
      paper, which take at most 20 elements
    - ``tableau`` -- (default: ``None``) a `MatroidTableau` to read and add to; its goal stays as it is
    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`
    - ``executor`` -- (default: ``None``) a ``concurrent.futures.Executor`` or a Dask ``Client``, whose workers race
      each other on the hard part of the fast algorithm
    - ``verbose`` -- (default: 0) 1 prints the name of each step as it starts

    OUTPUT: a bool, or with ``certificate=True`` a pair of a bool and a `Representation` or
    `Obstruction`. An object that is not a matroid raises ``ValueError``. A question that stays open raises
    `Undecided`, and never gives ``False``.

    ALGORITHM: The matroid is taken apart into 3-connected pieces. Each is deflated on both sides, by its circuit
    closures. What remains gets the tests of Albrecht's tableau procedure, and then an exact integer program in place
    of its exhaustive last step.

    REFERENCES: I. Albrecht, *Well-Scaling Procedure for Deciding Gammoid Class-Membership of Matroids*,
    arXiv:1807.00594.

    SEEALSO: `gammoid_representation`, `gammoid_obstruction`, `is_strict_gammoid`

    EXAMPLES::

        >>> matroids.Whirl(15).is_gammoid()
        True
        >>> M = matroids.PG(2, 2)
        >>> answer, proof = M.is_gammoid(certificate=True)
        >>> answer, proof.reason, proof.verify(M)
        (False, 'negative alpha', True)
    """
    require_matroid(M)
    with within(seconds(timeout)):
        run = _start_run(algorithm, tableau, executor, verbose)
        try:
            # A tableau that is to hold the matroid itself needs its rank table, and so does the paper's algorithm.
            if algorithm or len(M) <= (TABLE_IS_QUICK if tableau is None else MAX_SIZE):
                return _by_table(M, run, certificate, algorithm)
            return _by_class(M, run, certificate)
        except Unfinished as error:
            from sage_gammoid._tableaux.tableau import MatroidTableau

            advice = ["pass the attribute tableau of this error as tableau=, to go on from here"]
            if executor is None and "rank program" in str(error):
                advice.append("pass executor=, to search on several cores")
            learnt = MatroidTableau._of(M, run.pause())
            raise Undecided._because(error, "undecided", *advice, tableau=learnt) from None
