"""
Look for a digraph by simulated annealing. This can only ever answer yes, and what it finds is tested exactly.

Suppose that each element points to a few hidden vertices. Then it lies in a cyclic flat just when the closure of that
flat holds all of those. So the table of which elements lie in which flats is a Boolean product, with a factor for each
hidden vertex. The first stage of a run looks for such factors. The second links the hidden vertices to one another, so
that the ranks come right. A run takes about a second, and the next one starts afresh with another number of vertices.

EXAMPLES::

    >>> from sage_gammoid._matroids.closures import Closures
    >>> from sage_gammoid._matroids.digraphs import table_of
    >>> whirl = Closures(6, [(0b000111, 2), (0b011100, 2), (0b110001, 2), (0b111111, 3)])
    >>> search = Annealing(whirl)
    >>> while search.answer is None:
    ...     search.step()
    >>> table_of(search.answer, 6) == whirl.table()
    True
"""

from collections.abc import Iterator

from sage_gammoid._base import PastLimit, tick
from sage_gammoid._base.limits import MOST_EQUATIONS_IN_A_GUESS, MOST_FLATS_FOR_ANNEALING, MOST_HIDDEN_VERTICES
from sage_gammoid._matroids import Closures, Table, closures_of, from_equations, members, read_digraph
from sage_gammoid._proofs import Digraph
from sage_gammoid._theorems.connected_unions import crowded_set

from .compiled import Guess, Moves

_LINKS = (10, 8, 12, 6, 10)  # how many more hidden vertices than the rank each run has, in turn
_TOO_LARGE = (0.5, 0.2)  # the cost of each vertex that an equation has more than usual, in turn
_FIRST_STAGE, _SECOND_STAGE = 5000, 3000  # rounds of moves
_RUNS = 100
_WORK_OF_A_STEP = 10_000_000


class Annealing:
    """Runs one after another. Searches with different seeds have no run in common."""

    def __init__(self, matroid: Table | Closures, seed: int = 0) -> None:
        matroid = closures_of(matroid) if isinstance(matroid, Table) else matroid
        self._matroid, self._seed = matroid, seed
        self._bounds = [(Z, k) for Z, k in matroid.bounds() if k < matroid.r]
        most = min(MOST_HIDDEN_VERTICES - matroid.r, MOST_EQUATIONS_IN_A_GUESS - matroid.n)
        self._links = [links for links in _LINKS if links <= most]
        if not self._links or not matroid.r or len(self._bounds) > MOST_FLATS_FOR_ANNEALING:
            raise PastLimit("it is too large for annealing")
        self._rounds = self._runs()
        self._found: list[int] | None = None
        self.work = 0
        self.answer: Digraph | None = None

    def step(self) -> None:
        """Search for about ten milliseconds."""
        tick()
        end = self.work + _WORK_OF_A_STEP
        while self._found is None and self.work < end:
            self._found = next(self._rounds)
        if self._found is not None:
            self.answer = digraph_if_right(self._matroid, self._found)
            self._found = None

    def _runs(self) -> Iterator[list[int] | None]:
        """Yield after each round of moves, with the equations if they seem to be right."""
        for run in range(self._seed, self._seed + _RUNS):
            guess, before = Guess(self._matroid, self._matroid.r + self._links[run % len(self._links)]), self.work
            moves = Moves(guess, self._bounds, self._seed << 32 | run, _TOO_LARGE[run % len(_TOO_LARGE)])
            for found in _cool(moves):
                self.work = before + guess.work
                yield guess.equations() if found else None
                if found:
                    break
        raise PastLimit(f"annealing has found nothing in {_RUNS} runs")


def _cool(moves: Moves) -> Iterator[bool]:
    for k in range(_FIRST_STAGE):
        yield moves.sweep(temperature=0.55 - 0.35 * k / _FIRST_STAGE, excess_cost=0, shortfall_cost=0)
    for k in range(_SECOND_STAGE):
        t = k / _SECOND_STAGE
        yield moves.sweep(temperature=0.25 - 0.1 * t, excess_cost=0.4 + 0.8 * t, shortfall_cost=0.2 + 0.8 * t)


def digraph_if_right(matroid: Closures, equations: list[int]) -> Digraph | None:
    """Return the digraph of these equations if it has all the independent sets of the matroid, and no others."""
    order = len(equations) + matroid.r
    if crowded_set(matroid, order, equations) is not None:
        return None
    digraph = from_equations(list(map(members, equations)), order, members(matroid.extend(0, matroid.full)))
    rank = read_digraph(digraph, range(matroid.n)).rank
    return digraph if all(rank(Z) == k for Z, k in matroid.bounds()) else None
