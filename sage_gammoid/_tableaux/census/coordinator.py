"""The coordinator of a census: it cuts the input into batches, hands them out, and records what comes back."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from functools import partial
from operator import call, index
from typing import Any, NamedTuple

from sage_gammoid._base import MAX_SIZE, is_shown, open_bar, seconds
from sage_gammoid._base.workers import Workers, workers_for
from sage_gammoid._tableaux.goals import Key, decode, encode
from sage_gammoid._tableaux.storage.batches import Batch, Flag, ProgressFile, chunks, database, in_database, name_of
from sage_gammoid._tableaux.storage.store import Store, StrPath, grown_by_version_1

from . import batches, growing
from .results import Census, CensusRow, Spool

File = StrPath | None

_PARENTS_IN_A_BATCH = (20, 20, 20, 20, 5)  # by rank; past these, one


class Task(NamedTuple):
    """One batch to be run. Its name tells its input, so any run that has the same one can use the result."""

    name: str  # which is empty if the result is not for the file
    keys: list[Key]
    work: Callable[[], Batch | None] | None  # for a worker
    items: Sequence[Any] = ()  # what the caller wants back with the result
    work_here: Any = None  # for the coordinator, if there is no work for a worker, or that gives nothing


class Coordinator:
    """One run of a census, which remembers the rows that it has finished."""

    def __init__(self, workers: Workers, store: File, timeout: float | None, progress: File = None) -> None:
        if store is not None and progress is not None:
            raise ValueError("give either a store or a progress file, not both")
        self._workers, self._timeout = workers, timeout
        self._store = None if store is None else Store(store, timeout)
        self._file = self._store if progress is None else ProgressFile(progress)
        self.spool = Spool()
        self._rows: dict[tuple[int, int], CensusRow] = {}

    def run(self, tasks: Iterable[Task], title: str, total: Callable[[], int]) -> Iterator[tuple[int, Batch, Task]]:
        """Yield the position and the result of each task, as they are ready. Only a visible bar counts the total."""

        def calls() -> Iterator[tuple[Any, tuple | None]]:
            for position, task in enumerate(tasks):
                ready = self._file.finished(task.name, task.keys) if self._file and task.name else None
                yield (position, task, ready), None if ready or not task.work else (task.work,)

        with open_bar(title, total() or None if is_shown() else None, "matroids", disable=not is_shown()) as bar:
            for (position, task, ready), batch in self._workers.map(call, calls()):
                batch = ready or batch or task.work_here()
                if not ready and self._file and task.name:
                    batch = self._file.append(task.name, batch)
                bar.update(len(task.keys))
                yield position, batch, task

    def _row_of(self, n: int, r: int, finished: Iterable[tuple], grown: bool) -> CensusRow:
        row = CensusRow(n, r, self.spool, grown)
        for position, batch, *_ in finished:
            row._add(position, [(key, None, flags) for key, flags in zip(batch.made, batch.flags)], batch.counted)
        return row

    def row(self, n: int, r: int) -> CensusRow:
        """Return the census of one size and rank, from the database as far as that goes."""
        if (n, r) not in self._rows:
            if in_database(n, r):
                work = partial(batches.examine, timeout=self._timeout, keep=self._store is not None)
                tasks = (Task(name_of("examine", keys), keys, partial(work, keys)) for keys in chunks(database(n, r)))
                finished = self.run(tasks, f"size {n}, rank {r}", lambda: sum(1 for _ in database(n, r)))
                row = self._row_of(n, r, finished, grown=False)
            else:
                row = self.grow(n, r) if 2 * r <= n else self._dual(self.row(n, n - r))
            self._rows[n, r] = row
        return self._rows[n, r]

    def grow(self, n: int, r: int) -> CensusRow:
        """Grow the gammoids and the excluded minors of rank ``r < n`` from the rows on one element fewer."""

        def keys(rank: int, wanted: int) -> list[Key]:
            return [key for key, _, _ in self.row(n - 1, rank)._select(wanted)] if rank >= 0 else []

        if self._store and (old := grown_by_version_1(self._store, keys(r, Flag.KEPT))):
            return self._row_of(n, r, enumerate(old), grown=True)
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

        def task(start: int) -> Task:
            positions, keep = range(len(parents))[start : start + step], self._store is not None
            work = partial(growing.grow, positions, self._timeout, keep, smaller, self._file is not self._store)
            return Task(name_of(prefix, part := parents[start : start + step]), part, work)

        finished = self.run(map(task, range(0, len(parents), step)), f"growing size {n}, rank {r}", parents.__len__)
        return self._row_of(n, r, finished, grown=True)

    def _dual(self, row: CensusRow) -> CensusRow:
        """Return the duals of a grown row."""
        n, r = row._shape.values()
        dual = CensusRow(n, n - r, self.spool, grown=True)
        for position, chunk in enumerate(row._chunks()):
            dual._add(position, [(encode(decode(key).dual()), None, batches.dual_flags(f)) for key, _, f in chunk])
        dual._add(-1, [], {batches.dual_flags(found): row._tally[found] for found in row._only_counted})
        return dual


@contextmanager
def coordinating(executor: Any, workers: Any, store: File, timeout: Any, progress: File) -> Iterator[Coordinator]:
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

    OUTPUT: a `Census` with a row for each rank

    EXAMPLES::

        >>> from sage_gammoid import census
        >>> C = census(6, 3)
        >>> C
        size  rank  matroids  gammoids  strict  transversal  SBO  BO  excluded minors  undecided
           6     3        38        37      37           37   37  37                1          0
        >>> [M.is_isomorphic(matroids.Wheel(3)) for M in C[3].members('excluded_minors')]
        [True]

    SEEALSO: `classify`, and `sage_gammoid.catalog`, which ships the results for small sizes.
    """
    n, ranks = shape(n, r, MAX_SIZE)
    with coordinating(executor, workers, store, timeout, progress) as coordinator:
        return Census(coordinator.row(n, rank) for rank in ranks)
