"""
Look for a refutation that can be read, in place of a learnt one.

Learning shows which flats matter. On those alone the linear programs are small, and they sometimes need few cases.
"""

from collections.abc import Iterator
from contextlib import suppress

from sage_gammoid._base import MAX_SIZE, PastLimit
from sage_gammoid._matroids import Oracle, mask_of
from sage_gammoid._proofs import Learnt, Refutation
from sage_gammoid._theorems.rank_program.branch_and_bound import refute_on_flats

from .learner import Learner

_WORK_OF_LEARNING, _WORK_OF_A_SEARCH = 60_000_000, 133_000_000
_SEEDS = 12
_MOST_FACTS = 3000  # of a proof that is worth these searches
_FAMILIES = 4
_MOST_CASES = 30


def written_refutations(proof: Learnt, matroid: Oracle) -> Iterator[Refutation]:
    """Yield those that a fixed amount of work finds, on the fewest flats that some quick searches need."""
    sizes = {frozenset(map(mask_of, proof.flats)): len(proof.facts)}
    for seed in range(_SEEDS if matroid.n <= MAX_SIZE and len(proof.facts) <= _MOST_FACTS else 0):
        with suppress(PastLimit):
            learner = Learner(matroid.table(), seed)
            while learner.answer is None and learner.work < _WORK_OF_LEARNING:
                learner.step()
            if isinstance(learner.answer, Learnt):
                sizes[frozenset(learner.flats[: learner.used])] = len(learner.answer.facts)
    for flats in sorted(sizes, key=lambda flats: (len(flats), sizes[flats]))[:_FAMILIES]:
        if (written := refute_on_flats(matroid, sorted(flats), _WORK_OF_A_SEARCH, _MOST_CASES)) is not None:
            yield written
