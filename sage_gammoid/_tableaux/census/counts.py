"""Hold the counts of a census store against its proofs. ``doc/formats.rst`` says what this can and cannot show."""

from collections.abc import Mapping

from sage_gammoid._base.clock import OutOfTime, PastLimit, tick, within
from sage_gammoid._base.progress import stage
from sage_gammoid._proofs import Digraph
from sage_gammoid._tableaux.findings import Findings
from sage_gammoid._tableaux.goals import EXCLUDED, GAMMOIDS, Key, decode
from sage_gammoid._tableaux.storage import upgrade
from sage_gammoid._tableaux.storage.batches import Batch, Flag, name_of
from sage_gammoid._tableaux.storage.records import canonical

from .batches import Examiner, orderability, strictness

SECONDS_FOR_COUNTS = 5.0  # for the columns of one matroid that have no stored proof, unless the user gives a timeout


def counts_hold(stored: Mapping[str, Batch], findings: Findings, is_timed: bool) -> bool:
    """Tell whether each flag is true of its matroid. The columns that have no proof are worked out again."""
    batches, examiner = dict(stored), Examiner(None, False, set(findings.members(GAMMOIDS)))
    unlisted = upgrade.find_matroids(batches, {(key[0], key[1]) for key in list(findings.labels)})

    def holds(key: Key, flags: int, is_grown: bool) -> bool:
        table, proof = decode(key), findings.verdict(key)
        if not flags & Flag.UNDECIDED and (proof is None or isinstance(proof, Digraph) != bool(flags & Flag.GAMMOID)):
            return False
        try:
            with within(None if is_timed else SECONDS_FOR_COUNTS):
                tick()
                found = strictness(table)
                # A matroid may have been left undecided before its orderability was known.
                if not is_grown and (flags & Flag.BOTH_ORDERABLE or not flags & Flag.UNDECIDED):
                    found |= orderability(table, proof)
                if proof is None or flags & Flag.UNDECIDED:
                    return flags == found | Flag.UNDECIDED
                return flags == found | examiner.verdict(table, proof)
        except OutOfTime:
            tick()  # if it is the caller's deadline that has passed, say so
            raise PastLimit(
                f"the counts for a matroid on {table.n} elements take more than {SECONDS_FOR_COUNTS:g} s to work out "
                "again; give a timeout to allow more"
            ) from None

    claims: set[tuple[Key, int, bool]] = set()
    for name, batch in batches.items():
        is_grown = not name.startswith("examine ")
        try:
            keys = [canonical(key)[0] for key in batch.made]
        except ValueError:
            return False
        # A grown batch counts each class once, and any other is named by its matroids.
        is_whole = len(set(keys)) == len(keys) if is_grown else name == name_of("examine", batch.made)
        if not is_whole or len(batch.flags) != len(keys):
            return False
        claims.update((key, flags, is_grown) for key, flags in zip(keys, batch.flags))
    with stage("checking the counts", len(claims), "matroids") as progress:
        for claim in sorted(claims):  # from the smallest matroid up
            if not holds(*claim):
                return False
            progress.done += 1
    # Where the matroids are not known, each combination of flags must at least occur among the entries.
    entries = sorted(findings.members(GAMMOIDS) + findings.members(EXCLUDED))
    return all(any(holds(key, flags, False) for key in entries) for flags in unlisted)
