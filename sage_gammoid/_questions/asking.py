"""
What the paper's separate tests share: reading the matroid, the deadline, and the ways round a long walk over its flats.

A gammoid has a digraph to go by, and any other matroid is neither strict nor transversal. So where the walk is long,
the route is first asked for what it can find in a moment, and where the walk is past its limit, for all that it can.
"""

from collections.abc import Callable
from contextlib import nullcontext, suppress
from typing import Any, TypeVar

from sage_gammoid._base import PastLimit, Undecided, Unfinished, require_matroid, seconds, stage, within
from sage_gammoid._base.limits import MAX_SIZE, MOST_ELEMENTS, TABLE_IS_QUICK
from sage_gammoid._base.transcription import Labels, StoredParts, Transcript
from sage_gammoid._matroids import Oracle, Tabled, assemble, read_digraph
from sage_gammoid._matroids.from_sage import reading, tables
from sage_gammoid._proofs import NonGammoidMinor, Proof
from sage_gammoid._tableaux import route

from . import by_class

Result = TypeVar("Result")


class Question:
    """The Sage matroid ``M`` that a question is about, and the ``matroid`` that has been read from it."""

    def __init__(self, M: Any, labels: Labels | None = None) -> None:
        self.M, self._proofs = M, dict[tuple[bool, bool], Proof | None]()
        if len(M) <= MAX_SIZE and labels is None:
            self.matroid: Oracle = Tabled(*tables.read(M))
        else:
            self.transcript = Transcript(M, labels)
            self.matroid = reading.read(self.transcript)
            # Sage's own ranks of a union are slow.
            if self.matroid.has_only_ranks and isinstance(self.transcript.stored, StoredParts):
                self.matroid = self._with_digraph(brief=False) or self.matroid
        self.labels = self.matroid.labels

    def proof(self, brief: bool) -> Proof | None:
        """Return a proof that the matroid is a gammoid or that it is not, or ``None`` at a limit."""
        matroid, run = self.matroid, route.Run(brief=brief)
        if (key := (brief, matroid.is_listed)) not in self._proofs:
            self._proofs[key] = proof = next(filter(None, self._proofs.values()), None)
            with suppress(PastLimit):
                if proof is None and matroid.is_listed and not matroid.is_cheap:  # so that no walk is taken twice
                    self._proofs[key] = route.decide(matroid.listed(), run)
                elif proof is None and (matroid.n <= MOST_ELEMENTS or matroid.has_digraph):
                    self._proofs[key] = by_class.decide(Transcript(self.M, list(matroid.labels)), run, [])
        return self._proofs[key]

    def _with_digraph(self, brief: bool) -> Oracle | None:
        """Return the matroid as a new digraph gives it, if one is found."""
        if self.matroid.has_digraph or (proof := self.proof(brief)) is None or isinstance(proof, NonGammoidMinor):
            return None
        return read_digraph(assemble(proof, self.matroid.n), self.matroid.labels)

    def by_any_form(self, work: Callable[[Oracle], Result]) -> Result:
        """Work on the matroid as a digraph gives it or as it was read, whichever is likely to be quick first."""
        matroid = self.matroid
        is_long = matroid.n <= MOST_ELEMENTS and matroid.has_long_walk
        if gammoid := is_long and self._with_digraph(brief=True):
            with suppress(PastLimit):
                return work(gammoid)
        elif is_long:
            matroid.list_if_few_circuits()
        try:
            return work(matroid)
        except PastLimit:
            if not (gammoid or matroid.is_listed) and (gammoid := self._with_digraph(brief=False)):
                with suppress(PastLimit):
                    return work(gammoid)
            raise

    def answer(self, verdict: bool, certificate: Any) -> tuple[bool, Any]:
        """Tell a certificate its matroid."""
        return verdict, certificate._about(self.M, self.matroid.table() if isinstance(self.matroid, Tabled) else None)


def ask(M: Any, timeout: float | None, name: str, work: Callable[..., Result], *arguments: Any) -> Result:
    """Read the matroid and call ``work(question, *arguments)``. A deadline or a limit becomes ``Undecided``."""
    require_matroid(M)
    size = len(M)
    try:
        if timeout is None and size <= TABLE_IS_QUICK:
            return work(Question(M), *arguments)
        with within(seconds(timeout)):
            with stage(f"reading {size} elements from Sage"):
                question = Question(M)
            tested = reading.confirming(question.transcript, question.matroid) if size > MAX_SIZE else nullcontext()
            with stage(f"{name} {size} elements"), tested:
                return work(question, *arguments)
    except Unfinished as error:
        raise Undecided._because(error) from None
