"""The rank program as a step: in this process, or as a race between workers."""

from typing import Any

from sage_gammoid._base import PastLimit, Unfinished
from sage_gammoid._matroids import Closures, Table
from sage_gammoid._proofs import Digraph, Proof
from sage_gammoid._theorems.minors import for_the_dual, obstruction
from sage_gammoid._theorems.rank_program.portfolio import HEAD_START, Answer, Entry, Portfolio

from .findings import Run

BRIEF_WORK = 3 * HEAD_START  # about a second


def briefly(portfolio: Portfolio, before_a_race: bool = False) -> Proof | None:
    """Give the program as much work as most matroids need. Before a race, leave the second search to that."""
    answer = portfolio.advance(min(BRIEF_WORK, HEAD_START) if before_a_race else BRIEF_WORK)
    return None if answer is None else _proof(answer, portfolio.matroid.n)


def to_the_end(portfolio: Portfolio, run: Run) -> Proof:
    """Go on until the program is decided, or raise `PastLimit` at its limits."""
    answer = portfolio.advance() if run.workers is None else _race(portfolio, run.workers)
    assert answer is not None
    return _proof(answer, portfolio.matroid.n)


def _proof(answer: Answer, size: int) -> Proof:
    """Turn an answer about either side into a proof about the matroid."""
    proof = answer.proof if isinstance(answer.proof, Digraph) else obstruction(answer.proof, range(size))
    return for_the_dual(proof, size) if answer.dual else proof


def _race(portfolio: Portfolio, workers: Any) -> Answer:
    """
    Deal the ways of searching out to this process and the workers, and take the first answer.

    This process takes the place of one worker, unless the executor has only one.
    """
    from concurrent.futures import BrokenExecutor

    from sage_gammoid._base.workers import some_finished

    matroid, ways = portfolio.matroid, portfolio.entries
    held = matroid if isinstance(matroid, Table) else (matroid.n, matroid.bounds())
    hands = max(1, min(max(2, workers.capacity()), len(ways)))
    with workers.stop_signal() as signal:
        rivals = {workers.submit(signal.run, _search, held, ways[k::hands]): ways[k::hands] for k in range(1, hands)}
        away = [way for dealt in rivals.values() for way in dealt]
        try:
            while True:
                try:
                    answer = portfolio.advance(stop=lambda: any(rival.done() for rival in rivals), resting=away)
                except PastLimit:
                    if not rivals:
                        raise
                    answer = None  # A rival may still get through.
                if answer is None:
                    dealt = rivals.pop(rival := some_finished(set(rivals)).pop())
                    if isinstance(rival.exception(), BrokenExecutor):  # Its searches come back to this process.
                        away = [way for way in away if way not in dealt]
                    else:
                        answer = rival.result()
                if answer is not None:
                    return answer
        finally:
            for rival in rivals:
                rival.cancel()


def _search(held: Table | tuple[int, list[tuple[int, int]]], ways: list[Entry]) -> Answer | None:
    """On a worker: return the answer, or ``None`` if the search meets a limit or is stopped."""
    try:
        return Portfolio(held if isinstance(held, Table) else Closures(*held, closed=True), ways).advance()
    except Unfinished:
        return None
