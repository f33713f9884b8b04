"""
Make a refutation short: few flats, few rows, few cases, few terms and few implications.

There are two phases. The first searches again on small families of flats, of the matroid and of its dual. The second
drops the implications that the sums can do without. Each has a budget of work, so the result does not depend on the
clock.
"""

from random import Random

from sage_gammoid._matroids import Closures, Oracle, Table, mask_of
from sage_gammoid._proofs import Learnt, Refutation

from .compiled import SmallProgram
from .completion import Draft
from .learning.rewriting import written_refutations
from .refutation import in_full
from .small import outline, proper_closures
from .types import SkewStep, SkewTypes, types_of

_MOST_ELEMENTS_TO_SEARCH_AGAIN = 14  # which needs a rank table
_LARGEST_FAMILY = 14  # of flats
_DESCENTS = 8
_CANDIDATES = 5  # from each side, which are read back and measured
_RIVALS = 2  # of the shortest of those
_BUDGET_FOR_FAMILIES = 60_000_000  # on each side
_BUDGET_FOR_A_FAMILY = 3_000_000
_BUDGET_FOR_STEPS = 100_000_000

# By ``Draft.length``.
_LONG = 70
_TOO_LONG_TO_READ = 1000


def shorten(proof: Refutation | Learnt, matroid: Oracle) -> tuple[Refutation | Learnt, bool]:
    """Shorten a true refutation, or replace a learnt one if that can be done. Also tell if it is now about the dual."""
    given = written_refutations(proof, matroid) if isinstance(proof, Learnt) else [proof]
    drafts = [draft_of(written, matroid).with_fewer_cases() for written in given]
    if matroid.n <= _MOST_ELEMENTS_TO_SEARCH_AGAIN:
        table = matroid.table()
        drafts += [*_from_small_families(table, False), *_from_small_families(table.dual(), True)]
    if isinstance(proof, Learnt) and all(draft.length() > _TOO_LONG_TO_READ for draft in drafts):
        return proof, False

    # One that is nearly as short as the best may need fewer implications.
    best, *others = sorted(drafts, key=Draft.length)
    rivals = [draft for draft in others[:_RIVALS] if draft.length() <= min(best.length() + 5, _LONG)]
    results = [(*_with_fewer_steps(draft), draft.dual) for draft in (best, *rivals)]
    _, shortest, dual = min(results, key=lambda result: (result[0], result[2]))
    return shortest, dual


def draft_of(proof: Refutation, matroid: Closures | Oracle, steps: list[SkewStep] | None = None) -> Draft:
    """Read a refutation back, over the types of its own implications, or of just these among them."""
    flats = [mask_of(flat) for flat in proof.flats]
    return Draft.of(proof, SkewTypes(matroid, flats, _steps_of(proof) if steps is None else steps))


def _steps_of(proof: Refutation) -> list[SkewStep]:
    flats = [mask_of(flat) for flat in proof.flats]
    return [(flats[step.first], flats[step.second], flats[step.within]) for step in proof.implications]


def _from_small_families(table: Table, dual: bool) -> list[Draft]:
    """
    Drop flats for as long as the rest still refute, in several orders. Return the best refutations on the way.

    The order of the flats also changes the way that the simplex method takes, and so the rows that it ends with.
    """
    proper, random = proper_closures(table), Random(0)
    found, work = [], 0
    for _ in range(_DESCENTS):
        family = random.sample(proper, min(len(proper), _LARGEST_FAMILY))
        for dropped in [None, *family] if work < _BUDGET_FOR_FAMILIES else ():
            program = SmallProgram(table, fewer := [F for F in family if dropped != F])
            is_refuted = program.run(_BUDGET_FOR_A_FAMILY) is False
            work += program.work
            if is_refuted:
                length = sum([len(row) ** 2 for leaf in program.leaves.values() for row in leaf])  # roughly
                found.append((length, family := fewer, program.leaves))
            elif dropped is None:
                break
    types, best = types_of(table, proper), sorted(found, key=lambda item: item[0])[:_CANDIDATES]
    drafts = [Draft.of(outline(table, flats, leaves), types, dual) for _, flats, leaves in best]
    return [draft.with_fewer_cases().with_fewer_rows() for draft in drafts if draft.is_valid()]


def _with_fewer_steps(draft: Draft) -> tuple[int, Refutation]:
    """Write the draft in full, and drop each implication that does not pay for itself. Also return the length."""
    proof = in_full(draft.types, draft.leaves)
    steps = _steps_of(proof)
    length, work, best = draft.length() + len(steps), 0, None
    for dropped in steps[::-1]:
        if work > _BUDGET_FOR_STEPS:
            break
        fewer = [step for step in steps if step != dropped]
        trial = draft_of(proof, draft.types.matroid, fewer)
        if trial.is_valid() and trial.length() + len(fewer) <= length:
            best, steps, length = trial, fewer, trial.length() + len(fewer)
        work += trial.types.work
    return length, proof if best is None else in_full(best.types, best.with_fewer_cases().leaves)
