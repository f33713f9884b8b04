"""
Decide the children of one parent together, where their proofs are checked but not kept.

They differ in a few hyperplanes, so the refutation of one often serves for many. The checker keeps each refutation as a
lemma, with the facts that it rests on, and nine children in ten meet all the facts of an earlier lemma.
"""

from sage_gammoid._base.clock import tick, within
from sage_gammoid._matroids.bits import members
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs.rules.compiled import Lemmas
from sage_gammoid._proofs.rules.digraphs import check_digraph
from sage_gammoid._proofs.views import listed
from sage_gammoid._proofs.views.kernels import dual_ranks
from sage_gammoid._proofs.views.view import holds
from sage_gammoid._theorems.rank_program.compiled import MOST_FLATS_IN_A_TABLE, SmallProgram
from sage_gammoid._theorems.rank_program.small import proper_closures
from sage_gammoid._theorems.rank_program.solutions import digraph_of

from .growth import ranks_of

# The work for each side of a child, in nanoseconds. One side is often far easier than the other, and a child that is
# put off may be settled by a lemma from a later one.
ROUNDS = (1_000_000, 10_000_000, 300_000_000)


class Siblings:
    """What is known about some matroids on ``size`` elements, and about their duals."""

    def __init__(self, size: int, timeout: float | None) -> None:
        self._lemmas, self._timeout = (Lemmas(size), Lemmas(size)), timeout

    def decide(self, table: Table, work: int) -> bool | None:
        """Tell whether the matroid is a gammoid, by a proof that has been checked. Return ``None`` on giving up."""
        ranks = ranks_of(table)
        if self._lemmas[0].cover(ranks) or self._lemmas[1].cover(dual_ranks(ranks)):
            return False
        with within(self._timeout, watched=False):
            tick()
            return self._search(table, ranks, work)

    def _search(self, table: Table, ranks: bytes, work: int) -> bool | None:
        dual = table.dual()
        sides = [
            (proper_closures(table), table, ranks, self._lemmas[0]),
            (proper_closures(dual), dual, dual_ranks(ranks), self._lemmas[1]),
        ]
        for flats, side, ranks, lemmas in sorted(sides, key=lambda side: len(side[0])):
            if len(flats) <= MOST_FLATS_IN_A_TABLE:
                program = SmallProgram(side, flats)
                solvable = program.run(work)
                if solvable and holds(check_digraph, digraph_of(side, program.solution()), listed.Table(ranks)):
                    return True
                # The fewer flats a lemma has, the more it covers. But a box may need the others.
                if solvable is False and (
                    lemmas.prove(ranks, *_on_fewer_flats(program, flats)) or lemmas.prove(ranks, flats, program.leaves)
                ):
                    return False
        return None


def _on_fewer_flats(program: SmallProgram, flats: list[int]) -> tuple[list[int], dict]:
    """Return enough flats to generate the types in a refutation, and its leaves over those."""
    leaves = program.leaves
    types = {U for rows in leaves.values() for row in rows for U in row} | {U for path in leaves for U, _, _ in path}
    kept = members(program.generators(sorted(types)))
    if len(kept) == len(flats):
        return flats, leaves
    new = {U: sum(((U >> old) & 1) << i for i, old in enumerate(kept)) for U in types}
    return [flats[i] for i in kept], {
        tuple((new[U], *case) for U, *case in path): {tuple(map(new.get, row)): times for row, times in rows.items()}
        for path, rows in leaves.items()
    }
