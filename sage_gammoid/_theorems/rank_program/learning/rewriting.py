"""
Look for a refutation that can be read, in place of a learnt one.

Learning shows which flats matter. On those alone the linear programs are small, and they sometimes need few cases.
"""

from collections.abc import Iterator
from contextlib import suppress

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.limits import MAX_SIZE
from sage_gammoid._matroids.bits import mask_of
from sage_gammoid._matroids.oracle import Oracle
from sage_gammoid._proofs import Learnt, Refutation
from sage_gammoid._theorems.rank_program.branch_and_bound import refute_on_flats

from .learner import Learner

_WORK_OF_LEARNING, _WORK_OF_A_SEARCH = 50_000_000, 133_000_000
_SEEDS = range(1, 7)
_FAMILIES = 3
_MOST_CASES = 30


def written_refutations(proof: Learnt, matroid: Oracle) -> Iterator[Refutation]:
    """Yield those that a fixed amount of work finds, on the flats of the smallest learnt refutations."""
    proofs = sorted([proof, *_others(matroid)], key=lambda learnt: len(learnt.facts))
    families = dict.fromkeys(tuple(sorted(map(mask_of, learnt.flats))) for learnt in proofs)
    for flats in list(families)[:_FAMILIES]:
        if (written := refute_on_flats(matroid, flats, _WORK_OF_A_SEARCH, _MOST_CASES)) is not None:
            yield written


def _others(matroid: Oracle) -> Iterator[Learnt]:
    if matroid.n > MAX_SIZE:
        return
    table = matroid.table()
    for seed in _SEEDS:
        with suppress(PastLimit):
            learner = Learner(table, seed)
            while learner.answer is None and learner.work < _WORK_OF_LEARNING:
                learner.step()
            if isinstance(learner.answer, Learnt):
                yield learner.answer
