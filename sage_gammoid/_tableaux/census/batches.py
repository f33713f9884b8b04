"""
Finding the flags of the matroids in a batch: on a worker of a census, and again to check the counts of a store.

Every verdict that is counted has had its certificate verified.
"""

from collections.abc import Container, Mapping

from sage_gammoid._base import TABLE_IS_QUICK, OutOfTime, PastLimit, Unfinished, stage, tick, within
from sage_gammoid._matroids import Table, mask_of
from sage_gammoid._proofs import Digraph, NonGammoidMinor
from sage_gammoid._tableaux import route
from sage_gammoid._tableaux.entry_checks import member_holds
from sage_gammoid._tableaux.findings import Findings, Run
from sage_gammoid._tableaux.goals import EXCLUDED, GAMMOIDS, Evidence, Goal, Key, decode, encode
from sage_gammoid._tableaux.storage import records, store
from sage_gammoid._tableaux.storage.batches import FLAGS as FLAGS
from sage_gammoid._tableaux.storage.batches import Batch, Flag, name_of
from sage_gammoid._theorems.alpha import negative
from sage_gammoid._theorems.orderability import unorderable_pair

SECONDS_FOR_COUNTS = 5.0  # for the columns of one matroid that have no stored proof, unless the user gives a timeout


class Examiner:
    """
    Finds the flags of the matroids in one batch, and collects their proofs if they are to be kept.

    The ``gammoids`` are canonical keys whose certificates the same census has already verified.
    """

    def __init__(self, timeout: float | None, keep: bool, gammoids: Container[Key] = ()) -> None:
        self._timeout, self._keep, self._gammoids = timeout, keep, gammoids
        self._proofs = Findings()  # its keys are as the matroids came, since reading a store labels them afresh
        self._minors: dict[Key, bool] = {}

    def flags(self, table: Table, grown: bool = False) -> int:
        """Classify one matroid. The proper minors of a ``grown`` one are expected to be gammoids."""
        found = strictness(table)
        try:
            with within(self._timeout):
                tick()
                # The quick tests mostly look for a bad minor, so they are wasted on a grown matroid past rank 3.
                proof = (route.by_small_program(table) if grown and table.r > 3 else None) or decide(table)
                self._accept(table, proof)
                return found | self.verdict(table, proof) | (0 if grown else orderability(table, proof))
        except Unfinished:
            tick()  # if it is the whole run that has been stopped, say so
            return found | Flag.UNDECIDED

    def verdict(self, table: Table, proof: Evidence) -> int:
        """Return the flag of a gammoid or of an excluded minor, or neither."""
        if isinstance(proof, Digraph):
            return Flag.GAMMOID
        minors = (minor for minor, _, _ in Goal(table).minors()) if len(proof.elements) == table.n else None
        return Flag.EXCLUDED_MINOR if minors and all(map(self._is_gammoid, minors)) else 0

    def _is_gammoid(self, minor: Goal) -> bool:
        if minor.key not in self._gammoids and minor.key not in self._minors:
            self._accept(minor.table, proof := decide(minor.table))
            self._minors[minor.key] = isinstance(proof, Digraph)
        return self._minors.get(minor.key, True)

    def _accept(self, table: Table, proof: Evidence) -> None:
        """Verify a proof, and keep it for the store."""
        claim = GAMMOIDS if isinstance(proof, Digraph) else EXCLUDED, encode(table)
        if not member_holds(*claim, proof):
            raise AssertionError(f"a certificate does not verify, for the matroid with bases {table.bases()} as masks")
        if self._keep:
            self._proofs.put(claim, [tuple(range(table.n))], proof)

    def entries(self) -> list[str]:
        """Return the proofs that were kept, ready for the store."""
        return list(records.write_findings(self._proofs))


def strictness(table: Table) -> int:
    """Return the flags of being strict and of being transversal."""
    return Flag.STRICT * (negative(table) is None) | Flag.TRANSVERSAL * (negative(table.dual()) is None)


def dual_flags(found: int) -> int:
    """Duality swaps strict with transversal, and keeps the other flags."""
    both = Flag.STRICT | Flag.TRANSVERSAL
    return found if found & both in (0, both) else found ^ both


def orderability(table: Table, proof: Evidence | None) -> int:
    """Return the flags of base-orderability. A gammoid is strongly base-orderable (Mason), and needs no test."""
    if isinstance(proof, NonGammoidMinor) and table.n > TABLE_IS_QUICK >= len(proof.elements):
        minor = table.minor(mask_of(proof.contract), proof.elements)
        if unorderable_pair(minor, False) is not None:  # Both properties pass to minors.
            return 0
    if isinstance(proof, Digraph) or unorderable_pair(table, True) is None:
        return Flag.BOTH_ORDERABLE
    return Flag.ORDERABLE * (unorderable_pair(table, False) is None)


def decide(table: Table) -> Evidence:
    """Return a digraph or an obstruction."""
    return route.decide_table(table, range(table.n), Run())


def examine(keys: list[Key], timeout: float | None, keep: bool, are_listed: bool = True) -> Batch:
    """Classify the matroids of one batch."""
    examiner = Examiner(timeout, keep)
    return Batch(bytes([examiner.flags(decode(key)) for key in keys]), keys * are_listed, {}, examiner.entries())


def counts_hold(stored: Mapping[str, Batch], findings: Findings, is_timed: bool) -> bool:
    """
    Tell whether each flag in a store is true of its matroid. The columns that have no proof are worked out again.

    ``doc/formats.rst`` says what this can and cannot show.
    """
    batches, examiner = dict(stored), Examiner(None, False, set(findings.members(GAMMOIDS)))
    unlisted = store.find_matroids(batches, {(key[0], key[1]) for key in list(findings.labels)})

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
            keys = [records.canonical(key)[0] for key in batch.made]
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
