"""
A portfolio of searches for one matroid, of which the first to finish gives the answer.

Linear programs settle most matroids at once, and their refutations can be read. Where the relaxation says little,
learning clauses does far better. Annealing finds the digraphs that have a layer or two of hidden vertices. A matroid
and its dual are different problems for each method, and it is hard to tell in advance which search will win. So they
take turns by the work that they have done, and the same one wins in every run. A unit of work is about a
nanosecond.
"""

from collections.abc import Callable, Collection, Sequence
from math import inf
from typing import NamedTuple, Protocol

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.limits import MOST_ELEMENTS_FOR_LEARNING, MOST_FLATS_FOR_LEARNING
from sage_gammoid._base.progress import stage
from sage_gammoid._matroids.closures import Closures
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs import Digraph, Learnt, Refutation

from .branch_and_bound import BranchAndBound

HEAD_START = 333_000_000  # of the first entry

_FEW_FLATS = 20  # of which learning can take in nearly all
_MOST_FLATS_IF_PAVING = 60  # where a few of them are likely to refute the matroid

Found = Digraph | Refutation | Learnt


class Runner(Protocol):
    """A search that is under way."""

    @property
    def work(self) -> int: ...

    @property
    def answer(self) -> Found | None: ...

    def step(self) -> None: ...


class Entry(NamedTuple):
    """One way to search."""

    method: Callable[[Table | Closures, int], Runner]
    dual: bool
    variant: int  # the depth of a linear search, and the seed of another
    share: float = 1  # of the work, beside the other entries
    start: int = 0  # the work of the others, after which it joins them


class Answer(NamedTuple):
    """A digraph or a refutation, for the matroid or for its dual."""

    proof: Found
    dual: bool


def learning(matroid: Table | Closures, seed: int) -> Runner:
    from .learning.learner import Learner

    return Learner(matroid, seed)


def annealing(matroid: Table | Closures, seed: int) -> Runner:
    from sage_gammoid._theorems.annealing.annealer import Annealing

    return Annealing(matroid, seed)


def entries(matroid: Table | Closures) -> list[Entry]:
    """Return the ways to search, in the order in which they start. The side of lower rank is usually the easier."""
    low = 2 * matroid.r > matroid.n
    high = not low
    flats = [Z for Z in matroid.circuit_closures() if matroid.full != Z]
    may_learn = len(flats) <= _MOST_FLATS_IF_PAVING and matroid.n <= MOST_ELEMENTS_FOR_LEARNING
    # Nearly all the flats are circuits, as in a sparse paving matroid.
    if may_learn and 4 * sum(Z.bit_count() - matroid.rank(Z) for Z in flats) <= 5 * len(flats):
        return [
            Entry(BranchAndBound, low, 2, share=0.05),
            Entry(learning, low, 0, start=HEAD_START // 2),
            Entry(learning, high, 0, share=0.2 if 2 * matroid.r == matroid.n else 0.03, start=4 * HEAD_START),
            Entry(learning, low, 1, share=0.1, start=4 * HEAD_START),
            Entry(BranchAndBound, high, 2, share=0.01, start=50 * HEAD_START),
        ]
    # With more flats than it takes, learning can only say no. On many elements, annealing then needs the time.
    few = _FEW_FLATS if isinstance(matroid, Table) else MOST_FLATS_FOR_LEARNING
    if may_learn and (len(flats) <= few or all(matroid.rank(Z) == matroid.r - 1 for Z in flats)):
        return [
            Entry(BranchAndBound, low, 2, share=0.2),
            Entry(BranchAndBound, low, 4, share=0.15, start=HEAD_START),
            Entry(learning, low, 0, start=3 * HEAD_START),
            Entry(annealing, low, 0, share=0.15, start=3 * HEAD_START),
            Entry(learning, low, 1, share=0.15, start=10 * HEAD_START),
            Entry(BranchAndBound, high, 2, share=0.05, start=10 * HEAD_START),
        ]
    if isinstance(matroid, Table):
        return [
            Entry(BranchAndBound, low, 2),
            Entry(BranchAndBound, low, 4, share=0.75, start=HEAD_START),
            Entry(learning, low, 0, share=0.25, start=3 * HEAD_START),
            Entry(annealing, low, 0, share=0.25, start=3 * HEAD_START),
            Entry(BranchAndBound, high, 2, share=0.15, start=3 * HEAD_START),
        ]
    return [
        Entry(BranchAndBound, low, 2),
        Entry(annealing, low, 0, share=3, start=2 * HEAD_START),
        Entry(BranchAndBound, low, 4, share=0.5, start=3 * HEAD_START),
        Entry(BranchAndBound, high, 2, share=0.5, start=10 * HEAD_START),
    ]


class Portfolio:
    """
    Runs its entries in turns, each with its share of the work. One that meets a limit drops out.

    A deadline may cut `advance` short, and a later call goes on from there.
    """

    def __init__(self, matroid: Table | Closures, ways: Sequence[Entry] | None = None) -> None:
        self.matroid = matroid
        self.entries = list(entries(matroid) if ways is None else ways)  # those that have not dropped out
        self._running: dict[Entry, Runner] = {}
        self._failure: PastLimit | None = None

    @property
    def work(self) -> int:
        """The work of the searches that are under way, together."""
        return sum(search.work for search in self._running.values())

    def advance(
        self, budget: float = inf, stop: Callable[[], bool] = lambda: False, resting: Collection[Entry] = ()
    ) -> Answer | None:
        """
        Search with all entries but the ``resting`` ones, until one has finished.

        Return ``None`` if their work passes the budget first, or if ``stop`` says so between two rounds.
        """
        with stage("rank program", unit="rounds") as progress:
            while active := [entry for entry in self.entries if entry not in resting]:
                for entry, search in self._running.items():
                    if (proof := search.answer) is not None:
                        return Answer(proof, entry.dual)
                if self.work > budget or stop():
                    return None
                self._take_turn(self._next(active))
                progress.done += 1
        raise PastLimit(str(self._failure))

    def _next(self, active: list[Entry]) -> Entry:
        """Return an entry that is due to start, or else the one that is furthest behind its share."""
        running, work = self._running, self.work
        due = [entry for entry in active if entry in running or entry.start <= work] or active[:1]
        return min(due, key=lambda entry: running[entry].work / entry.share if entry in running else -1)

    def _take_turn(self, entry: Entry) -> None:
        try:
            if entry in self._running:
                self._running[entry].step()
            else:
                self._running[entry] = entry.method(self.matroid.dual() if entry.dual else self.matroid, entry.variant)
        except PastLimit as error:
            self._failure = self._failure or error
            self._running.pop(entry, None)
            # A linear search that has yet to start on the same side would most likely meet the same limit.
            alike = [other for other in self.entries if other[:2] == (BranchAndBound, entry.dual) == entry[:2]]
            dropped = [entry, *(other for other in alike if other not in self._running)]
            self.entries = [other for other in self.entries if other not in dropped]
