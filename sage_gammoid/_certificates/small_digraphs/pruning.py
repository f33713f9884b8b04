"""
Make the digraph of a matroid on at most 20 elements small, by a local search that its rank table judges.

The search works on equations, the closed out-neighbourhoods as bit masks, since these do not change under a pivot. Each
move adds arcs and perhaps an extra vertex, and then drops arcs and bypasses vertices until none can go.
The search is seeded and counts its own steps, so the same digraph always gives the same result.
"""

from functools import reduce
from itertools import combinations
from operator import and_, or_
from random import Random

from sage_gammoid._base import stage, tick
from sage_gammoid._matroids import Table, digraph, digraphs, extra_vertices, mask_of, members, table_of
from sage_gammoid._proofs import Digraph

from .equations import Thinner
from .shown import minimal_presentation

_MOST_VERTICES = 64
_MOST_EQUATIONS = 34  # beyond this, rank tables judge faster than the unions of equations do
_MOVES_PER_VERTEX = 20
_MOST_WORK = 150_000_000
_BASES_TRIED = 40


def prune(proof: Digraph, table: Table, may_add_vertices: bool = True) -> Digraph:
    """Return a digraph for the matroid, with no more arcs, from which no arc and no extra vertex can be dropped."""
    proof = minimal_presentation(proof, table.n)
    while not _fits(proof, table):
        smaller = minimal_presentation(_drop_arcs(proof, table, proof.arcs), table.n)
        if len(smaller.arcs) == len(proof.arcs):
            return proof
        proof = smaller
    if not extra_vertices(proof, table.n):  # then the minimal presentation has no arc to spare
        return proof
    return _LocalSearch(table).run(proof, may_add_vertices)


def _fits(proof: Digraph, table: Table) -> bool:
    order = table.n + len(extra_vertices(proof, table.n))
    return order <= _MOST_VERTICES and order - table.r <= _MOST_EQUATIONS


def _drop_arcs(proof: Digraph, table: Table, group: list[tuple[int, int]]) -> Digraph:
    """Drop a group of arcs, or else what can go of each half, at the cost of one rank table for each try."""
    tick()
    rest = digraph(set(proof.arcs).difference(group), proof.targets)
    if (found := table_of(rest, table.n)).r == table.r and found.bases_bits() == table.bases_bits():
        return rest
    return proof if len(group) == 1 else _drop_arcs(_drop_arcs(proof, table, group[::2]), table, group[1::2])


def _cost(equations: list[int]) -> tuple[int, int]:
    """Return the number of arcs, and then that of the vertices that are not targets."""
    return sum(A.bit_count() - 1 for A in equations), len(equations)


class _LocalSearch:
    """A walk through the systems of equations that represent one matroid."""

    def __init__(self, table: Table) -> None:
        self.table, self.closures = table, table.circuit_closures()
        self.thinner, self.random = Thinner(table), Random(0)

    def run(self, proof: Digraph, may_add_vertices: bool) -> Digraph:
        """Improve a digraph whose targets are elements."""
        best = current = self._thin([mask_of(A) for A in digraphs.equations_of_digraph(proof, self.table.n)])
        moves = _MOVES_PER_VERTEX * (self.table.n + len(extra_vertices(proof, self.table.n)))
        with stage("shrinking the digraph", moves, "moves") as progress:
            while progress.done < moves and self.thinner.work < _MOST_WORK:
                tick()
                progress.done += 1
                move = self._add_vertex if may_add_vertices and progress.done % 2 else self._choose_arcs_afresh
                trial = move(self._widen(current))
                # Going up by one arc lets the walk leave a local minimum.
                if _cost(trial)[0] <= _cost(best)[0] + 1:
                    current = trial
                    best = min(best, trial, key=_cost)
        return self._digraph(best)

    def _extra(self, equations: list[int]) -> list[int]:
        return members(reduce(or_, equations, 0) & ~self.table.full)

    def _thin(self, equations: list[int], spared: int = 0) -> list[int]:
        """Drop arcs at random, those at ``spared`` vertices last, and bypass vertices, until neither can be done."""
        while True:
            incidences = [(i, v) for i, A in enumerate(equations) for v in members(A)]
            self.random.shuffle(incidences)
            incidences.sort(key=lambda incidence: spared >> incidence[1] & 1)
            thinned = self.thinner.thin(equations, incidences)
            equations = [mask_of(A) for A in digraphs.eliminated(map(members, thinned), self.table.n)]
            if len(equations) == len(thinned):
                return equations

    def _widen(self, equations: list[int]) -> list[int]:
        """Add to each equation what lies in all the closures of circuits that hold it, which keeps their ranks."""
        everything = reduce(or_, equations, self.table.full)
        close = digraphs.router(digraphs.drawn(map(members, equations), self.table.n), self.table.n).flat
        flats = [close(closure)[0] for closure in self.closures]
        self.thinner.work += 20 * len(flats) * len(equations)
        return [reduce(and_, (flat for flat in flats if not A & ~flat), everything) for A in equations]

    def _choose_arcs_afresh(self, wide: list[int]) -> list[int]:
        return self._thin(wide, mask_of(v for v in self._extra(wide) if self.random.random() < 0.5))

    def _add_vertex(self, wide: list[int]) -> list[int]:
        """Put a new vertex freely on what two equations can share, so that one arc to it may do the work of several."""
        unused = set(range(self.table.n, _MOST_VERTICES)).difference(self._extra(wide))
        choices = [A & B for A, B in combinations(wide, 2) if (A & B).bit_count() >= 2]
        if not (unused and choices and len(wide) < _MOST_EQUATIONS):
            return self._thin(wide)
        new = 1 << min(unused)
        shared = self.random.choice(choices)
        shared = mask_of(self.random.sample(members(shared), self.random.randint(2, min(4, shared.bit_count()))))
        return self._thin([*(A if shared & ~A else A | new for A in wide), shared | new], new)

    def _digraph(self, equations: list[int]) -> Digraph:
        """Choose the targets, among some random bases, so that the digraph has few vertices on or above cycles."""
        n, choices = self.table.n, []
        place = {v: i for i, v in enumerate([*range(n), *self._extra(equations)])}
        lists = [[place[v] for v in members(A)] for A in equations]
        for attempt in range(_BASES_TRIED):
            order = self.random.sample(range(n), n) if attempt else range(n)
            basis = reduce(self.table.extend, (1 << e for e in order), 0)
            choices.append(digraphs.from_equations(lists, len(place), members(basis)))
        return min(choices, key=_tangle)


def _tangle(proof: Digraph) -> tuple[int, int]:
    """Peel off the sinks in rounds. Return how many arcs are left, which lead to cycles, and the number of rounds."""
    arcs, rounds = proof.arcs, 0
    while True:
        tails = {u for u, _ in arcs}
        left = [(u, v) for u, v in arcs if v in tails]
        if len(left) == len(arcs):
            return len(arcs), rounds
        arcs, rounds = left, rounds + 1
