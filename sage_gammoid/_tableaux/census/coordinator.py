"""The coordinator of a census: it cuts the input into batches, hands them out, and records what comes back."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from operator import index, length_hint
from typing import Any, NamedTuple

from sage_gammoid._base.clock import seconds
from sage_gammoid._base.limits import MAX_SIZE
from sage_gammoid._base.progress import is_shown, open_bar
from sage_gammoid._base.workers import Workers, workers_for
from sage_gammoid._matroids.from_sage.tables import Labels, read
from sage_gammoid._tableaux.goals import Key, decode, encode
from sage_gammoid._tableaux.storage import upgrade
from sage_gammoid._tableaux.storage.batches import Batch, Flag, chunks, database, in_database, name_of
from sage_gammoid._tableaux.storage.progress_file import ProgressFile
from sage_gammoid._tableaux.storage.store import Store, StrPath

from . import batches, growing
from .results import Census, CensusRow, Spool

_PARENTS_IN_A_BATCH = (20, 20, 20, 20, 5)  # by rank; past these, one


class _Task(NamedTuple):
    """The input of one batch. Its name tells its contents, so any run that has the same one can use the result."""

    name: str
    keys: list[Key]
    positions: range | None = None  # in the list of parents, if these matroids are to be extended
    labels: list[Labels | None] | None = None


class Coordinator:
    """One run of a census, which remembers the rows that it has finished."""

    def __init__(
        self, workers: Workers, store: StrPath | None, timeout: float | None, progress: StrPath | None = None
    ) -> None:
        if store is not None and progress is not None:
            raise ValueError("give either a store or a progress file, not both")
        self._workers, self._timeout = workers, timeout
        self._store = None if store is None else Store(store, timeout)
        self._file = self._store if progress is None else ProgressFile(progress)
        self.spool = Spool()
        self._rows: dict[tuple[int, int], CensusRow] = {}

    def _finished(self, task: _Task) -> Batch | None:
        """Return the result of a task, if the file has it, whole and with nothing undecided."""
        found = self._file.batches(task.name) if self._file else ()
        batches = (upgrade.with_matroids(batch, task.keys) for batch in found) if self._store else found
        return next((batch for batch in batches if batch.settles(task.keys, task.positions is not None)), None)

    def _run(
        self, function: Callable, tasks: Iterable[_Task], bar: Any, *extra: Any
    ) -> Iterator[tuple[int, Batch, Any]]:
        """Yield the position of each task, its result and its labels, as they are ready."""

        def calls() -> Iterator[tuple[Any, tuple | None]]:
            for position, task in enumerate(tasks):
                arguments = task.positions or task.keys, self._timeout, self._store is not None, *extra
                yield (position, task, stored := self._finished(task)), None if stored else arguments

        with bar:
            for (position, task, stored), batch in self._workers.map(function, calls()):
                if batch and self._file:
                    batch = self._file.append(task.name, batch)
                bar.update(len(task.keys))
                yield position, stored or batch, task.labels

    def examine(self, items: Iterable[tuple[Key, Labels | None]], bar: Any) -> Iterator[tuple[int, Batch, Any]]:
        """Classify matroids, each with its labels unless they are 0, 1, ..., and yield what `_run` does."""
        cut = (map(list, zip(*chunk)) for chunk in chunks(items))
        tasks = (_Task(name_of("examine", keys), keys, None, labels) for keys, labels in cut)
        return self._run(batches.examine, tasks, bar)

    def _row_of(self, n: int, r: int, finished: Iterable[tuple[int, Batch, Any]], grown: bool) -> CensusRow:
        row = CensusRow(n, r, self.spool, grown)
        for position, batch, _ in finished:
            row._add(position, [(key, None, flags) for key, flags in zip(batch.made, batch.flags)], batch.counted)
        return row

    def row(self, n: int, r: int) -> CensusRow:
        """Return the census of one size and rank, from the database as far as that goes."""
        if (n, r) not in self._rows:
            if in_database(n, r):
                bar = progress_bar(f"size {n}, rank {r}", lambda: sum(1 for _ in database(n, r)))
                row = self._row_of(n, r, self.examine(((key, None) for key in database(n, r)), bar), grown=False)
            else:
                row = self.grow(n, r) if 2 * r <= n else self._dual(self.row(n, n - r))
            self._rows[n, r] = row
        return self._rows[n, r]

    def grow(self, n: int, r: int) -> CensusRow:
        """Grow the gammoids and the excluded minors of rank ``r < n`` from the rows on one element fewer."""

        def keys(rank: int, wanted: int) -> list[Key]:
            return [key for key, _, _ in self.row(n - 1, rank)._select(wanted)] if rank >= 0 else []

        for way in upgrade.grown_by_version_1(self._store.records, keys(r, Flag.KEPT)) if self._store else ():
            old = [self._finished(_Task(name, parents, range(len(parents)))) for name, parents in way]
            if all(old):
                return self._row_of(n, r, ((i, batch, None) for i, batch in enumerate(filter(None, old))), grown=True)
        if 2 * r == n and self._store is None:  # a store needs a proof for each of a dual pair
            parents = growing.in_order_of_parents(growing.duals(keys(r - 1, Flag.KEPT)))
            smaller = growing.Smaller.paired(parents, growing.duals(keys(r - 1, Flag.UNDECIDED)))
        else:
            parents = growing.in_order_of_parents(keys(r, Flag.KEPT))
            undecided = keys(r, Flag.UNDECIDED) + keys(r - 1, Flag.UNDECIDED)
            smaller = growing.Smaller(b"".join(parents), b"".join(keys(r - 1, Flag.KEPT)), b"".join(undecided))
        # The children of a parent depend on the whole list, so that is part of the name.
        prefix = name_of("grow", [smaller.deletions, smaller.contractions])
        step = _PARENTS_IN_A_BATCH[r] if r < len(_PARENTS_IN_A_BATCH) else 1
        parts = (slice(start, start + step) for start in range(0, len(parents), step))
        tasks = (_Task(name_of(prefix, parents[part]), parents[part], range(len(parents))[part]) for part in parts)
        bar = progress_bar(f"growing size {n}, rank {r}", lambda: len(parents))
        finished = self._run(growing.grow, tasks, bar, smaller, self._file is not self._store)
        return self._row_of(n, r, finished, grown=True)

    def _dual(self, row: CensusRow) -> CensusRow:
        """Return the duals of a grown row."""
        n, r = row._shape.values()
        dual = CensusRow(n, n - r, self.spool, grown=True)
        for position, chunk in enumerate(row._chunks()):
            dual._add(position, [(encode(decode(key).dual()), None, batches.dual_flags(f)) for key, _, f in chunk])
        dual._add(-1, [], {batches.dual_flags(found): row._tally[found] for found in row._only_counted})
        return dual


def progress_bar(title: str, total: Callable[[], int | None]) -> Any:
    """Open a progress bar. Counting the ``total`` may take a pass over the input, so only a visible bar does that."""
    shown = is_shown()
    return open_bar(title, total() if shown else None, "matroids", disable=not shown)


@contextmanager
def coordinating(
    executor: Any, workers: int | None, store: StrPath | None, timeout: float | None, progress: StrPath | None = None
) -> Iterator[Coordinator]:
    """Give a coordinator with its workers. If they are lost, say in one line what has been saved."""
    try:
        with workers_for(executor, workers) as pool:
            yield Coordinator(pool, store, seconds(timeout), progress)
    except BrokenExecutor as error:
        file, cause = store or progress, str(error).partition("\n")[0].rstrip(".")
        saved = f"run it again, and it will resume from {file}" if file else "with a store, a new run would resume"
        raise BrokenExecutor(f"the census stopped: {cause}; {saved}") from None


def shape(n: Any, r: Any, largest: int) -> tuple[int, Iterable[int]]:
    """Check a size and a rank, and return the size with the ranks that are meant."""
    try:
        n, r = index(n), None if r is None else index(r)
    except TypeError:
        raise TypeError(f"the size and the rank must be integers, not {n!r} and {r!r}") from None
    if not 0 <= n <= largest:
        raise ValueError(f"the size must be from 0 to {largest}, not {n}")
    if r is not None and not 0 <= r <= n:
        raise ValueError(f"the rank must be from 0 to the size {n}, not {r}")
    return n, range(n + 1) if r is None else [r]


def census(
    n: int,
    r: int | None = None,
    *,
    store: StrPath | None = None,
    progress: StrPath | None = None,
    executor: Any = None,
    workers: int | None = None,
    timeout: float | None = None,
) -> Census:
    """
    Classify all matroids on ``n`` elements, one of each isomorphism class.

    Every certificate is verified. Where Sage's database ends, the gammoids and excluded minors are grown from the
    gammoids on one element fewer, and the counts that need all matroids are ``None``.

    INPUT:

    - ``n`` -- the number of elements, at most 20
    - ``r`` -- (default: ``None``) the rank, or ``None`` for every rank
    - ``store`` -- (default: ``None``) a file of all finished batches with their proofs, from which a run resumes
    - ``progress`` -- (default: ``None``) a far smaller file to resume from, in place of a store. It holds the counts
      and the gammoids but no proofs, so the matroids that are not gammoids are only counted.
    - ``executor`` -- (default: ``None``) a ``concurrent.futures.Executor`` or a Dask ``Client``, in place of local
      processes
    - ``workers`` -- (default: one for each core) the number of local processes
    - ``timeout`` -- (default: ``None``) seconds for one matroid, after which it is listed as undecided

    OUTPUT: a :class:`Census` with a row for each rank

    EXAMPLES::

        >>> from sage_gammoid import census
        >>> C = census(6, 3)
        >>> C
        size  rank  matroids  gammoids  strict  transversal  SBO  BO  excluded minors  undecided
           6     3        38        37      37           37   37  37                1          0
        >>> [M.is_isomorphic(matroids.Wheel(3)) for M in C[3].members('excluded_minors')]
        [True]

    SEEALSO: :func:`classify`, and :mod:`sage_gammoid.catalog`, which ships the results for small sizes.
    """
    n, ranks = shape(n, r, MAX_SIZE)
    with coordinating(executor, workers, store, timeout, progress) as coordinator:
        return Census(coordinator.row(n, rank) for rank in ranks)


def classify(
    matroids: Iterable[Any],
    *,
    store: StrPath | None = None,
    executor: Any = None,
    workers: int | None = None,
    timeout: float | None = None,
) -> Census:
    """
    Classify any matroids on up to 20 elements, as :func:`census` does.

    The iterable is read a few batches at a time, and the members of the table wait in a temporary file. A matroid
    counts as often as it occurs.

    INPUT:

    - ``matroids`` -- an iterable of matroids
    - ``store``, ``executor``, ``workers``, ``timeout`` -- (default: ``None``) as for :func:`census`

    OUTPUT: a :class:`Census` with a row for each size and rank that occurs

    EXAMPLES::

        >>> from sage_gammoid import classify
        >>> C = classify([matroids.Wheel(3), matroids.Whirl(3), matroids.Whirl(4)])
        >>> C[6, 3]['gammoids'], C[6, 3]['excluded_minors'], C[8, 4]['gammoids']
        (1, 1, 1)
    """

    def items() -> Iterator[tuple[Key, Labels]]:
        for position, M in enumerate(matroids):
            try:
                table, labels = read(M)
            except (TypeError, ValueError) as error:
                kind = TypeError if isinstance(error, TypeError) else ValueError
                raise kind(f"item {position} of the matroids: {error}") from None
            yield encode(table), tuple(labels)

    with coordinating(executor, workers, store, timeout) as coordinator:
        rows: dict = {}
        bar = progress_bar("classifying", lambda: length_hint(matroids) or None)
        for position, batch, labels in coordinator.examine(items(), bar):
            members = list(zip(batch.made, labels, batch.flags))
            for n, r in {key[:2] for key in batch.made}:
                row = rows.setdefault((n, r), CensusRow(n, r, coordinator.spool))
                row._add(position, [member for member in members if member[0].startswith(bytes((n, r)))])
        return Census(rows.values())
