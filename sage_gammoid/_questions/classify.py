"""
Classifying a user's own matroids, on the workers of a census.

A matroid on up to 20 elements travels as its rank table, and is examined like one of the database. A *large* one
travels as it is, and the public methods are called on it.
"""

import pickle
import re
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from itertools import groupby, starmap
from operator import length_hint
from typing import Any, NamedTuple

from sage_gammoid._base import MAX_SIZE, Matroid, Undecided, tick
from sage_gammoid._base.transcription import StoredDigraph, StoredSets, Transcript
from sage_gammoid._base.transcription.copies import private_copy
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._tableaux.census import batches
from sage_gammoid._tableaux.census.coordinator import Task, coordinating
from sage_gammoid._tableaux.census.results import Census, CensusRow
from sage_gammoid._tableaux.goals import encode
from sage_gammoid._tableaux.storage.batches import Batch, Flag, StrPath, chunks, name_of

from .decide import is_gammoid
from .excluded_minors import is_gammoid_excluded_minor
from .methods import is_base_orderable, is_strict_gammoid, is_strongly_base_orderable, is_transversal

SECONDS_FOR_A_COLUMN = 10.0  # beside the verdict on a large matroid, unless the user gives a timeout

# Sage's rings may use PARI, which crashes outside the main thread. The classes in these modules do not.
_SAFE_IN_A_THREAD = re.compile(r"builtins|copyreg|sage\.rings\.integer|sage\.matroids\.(?!lean|linear)\w+")


class _Item(NamedTuple):
    size: int
    rank: int
    name: Any  # or its position
    held: Any  # the key of a rank table, or the Sage matroid
    labels: tuple | None = None  # of a rank table


def classify(
    matroids: Iterable[Any] | Mapping[Any, Any],
    *,
    store: StrPath | None = None,
    progress: StrPath | None = None,
    executor: Any = None,
    workers: int | None = None,
    timeout: float | None = None,
) -> Census:
    """
    Classify any matroids, as `census` does.

    An iterable is read a few batches at a time, and the members of the table wait in a temporary file. A matroid counts
    as often as it occurs.

    Past 20 elements, each column beside the verdict gets ``timeout`` seconds of its own, or else ten, and may stay
    unknown. A store keeps the matroids on up to 20 elements, and a progress file those of any size. A large matroid
    that Sage cannot pickle, such as one given by a rank function, is classified by this process, anew in each run.
    Dask and pools of threads also leave large matrices and graphs to this process, as those need Sage's main thread.

    INPUT:

    - ``matroids`` -- an iterable of matroids, or a dictionary from names to matroids
    - ``store``, ``progress``, ``executor``, ``workers``, ``timeout`` -- (default: ``None``) as for `census`

    OUTPUT: a `Census` with a row for each size and rank that occurs. With names, it prints a line for each, and its
    method ``verdicts`` gives a dictionary.

    EXAMPLES::

        >>> from sage_gammoid import classify
        >>> C = classify([matroids.Wheel(3), matroids.Whirl(3), matroids.Whirl(4)])
        >>> C[6, 3]['gammoids'], C[6, 3]['excluded_minors'], C[8, 4]['gammoids']
        (1, 1, 1)
        >>> classify({'K4': matroids.Wheel(3), 'W12': matroids.Wheel(12), 'U': matroids.Uniform(15, 30)})
        name  size  rank  gammoid  strict  transversal  SBO   BO  excluded minor
          K4     6     3       no      no           no   no   no             yes
         W12    24    12       no      no           no   no   no              no
           U    30    15      yes     yes          yes  yes  yes              no
    """
    is_named = isinstance(matroids, Mapping)
    pairs = matroids.items() if isinstance(matroids, Mapping) else enumerate(matroids)
    named: dict[Any, Any] = dict.fromkeys(matroids) if is_named else {}
    rows: dict[tuple[int, int], CensusRow] = {}
    with coordinating(executor, workers, store, timeout, progress) as coordinator:
        tasks = _tasks(pairs, timeout, is_for_a_store=store is not None)
        for position, batch, task in coordinator.run(tasks, "classifying", lambda: length_hint(matroids)):
            by_shape: dict[tuple[int, int], list] = {}
            for item, flags in zip(task.items, batch.flags):
                by_shape.setdefault(item[:2], []).append((item.held, item.labels, flags))
                if is_named:
                    named[item.name] = item.size, item.rank, flags
            for shape, members in by_shape.items():
                row = rows.setdefault(shape, CensusRow(*shape, coordinator.spool))
                row._add(position, members, spool=task.work is not None)
    return Census(rows.values(), named if is_named else None)


def _tasks(pairs: Iterable[tuple[Any, Any]], timeout: float | None, is_for_a_store: bool) -> Iterator[Task]:
    """Put small matroids together in batches, and give each large one a task of its own."""
    for are_large, alike in groupby(pairs, lambda pair: isinstance(pair[1], Matroid) and len(pair[1]) > MAX_SIZE):
        if are_large:
            yield from (_large_task(name, M, timeout, is_for_a_store) for name, M in alike)
            continue
        for items in chunks(starmap(_small_item, alike)):
            keys = [item.held for item in items]
            work = partial(batches.examine, keys, timeout, is_for_a_store, are_listed=is_for_a_store)
            yield Task(name_of("examine" if is_for_a_store else "classify", keys), keys, work, items)


@contextmanager
def _naming(name: str) -> Iterator[None]:
    """Say which of the matroids a complaint is about."""
    try:
        yield
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"item {name} of the matroids: {error}") from None


def _small_item(name: Any, M: Any) -> _Item:
    with _naming(repr(name)):
        table, labels = read(M)
    return _Item(table.n, table.r, name, encode(table), tuple(labels))


def _large_task(name: Any, M: Any, timeout: float | None, is_for_a_store: bool) -> Task:
    with _naming(repr(name)):
        transcript = Transcript(M)
        stored, item = transcript.stored, _Item(len(M), int(private_copy(M).full_rank()), name, M)
    here = partial(_classify_one, repr(name), M, timeout)
    try:
        (pickler := _OnlySage(file := BytesIO())).dump(M)
    except (TypeError, pickle.PicklingError):
        return Task("", [b""], None, [item], here)
    key = file.getvalue()
    if isinstance(stored, (StoredSets, StoredDigraph)):  # for which Sage's pickles differ from run to run
        shape = len(M), transcript.is_dual, len(transcript.contracted), len(transcript.deleted)
        key = pickle.dumps((*shape, *stored), protocol=4)
    away = partial(_on_a_worker, repr(name), file.getvalue(), timeout, pickler.is_safe)
    return Task("" if is_for_a_store else name_of("classify", [key]), [key], away, [item], here)


class _OnlySage(pickle.Pickler):
    """Refuses a user's own classes. A worker may not know them, and Sage pickles a subclass as the class above it."""

    is_safe = True

    def reducer_override(self, part: Any) -> Any:
        home = getattr(part, "__module__", None) or type(part).__module__
        if home.partition(".")[0] not in ("builtins", "copyreg", "sage"):
            raise pickle.PicklingError
        self.is_safe &= bool(_SAFE_IN_A_THREAD.fullmatch(home))
        return NotImplemented


def _on_a_worker(name: str, pickled: bytes, timeout: float | None, is_safe: bool) -> Batch | None:
    """Dask and pools of threads work outside the main thread, and there a matrix must be handed back."""
    can_do = is_safe or threading.current_thread() is threading.main_thread()
    return _classify_one(name, pickle.loads(pickled), timeout) if can_do else None


def _classify_one(name: str, M: Any, timeout: float | None) -> Batch:
    """A gammoid is strongly base-orderable (Mason), and no other matroid is strict or transversal."""
    verdict, proof = _ask(is_gammoid, name, M, timeout)
    if verdict is None:
        return Batch([Flag.UNDECIDED])
    if verdict:
        questions = {Flag.STRICT: is_strict_gammoid, Flag.TRANSVERSAL: is_transversal}
    else:
        questions = {Flag.STRONGLY_ORDERABLE: is_strongly_base_orderable, Flag.ORDERABLE: is_base_orderable}
        if not any(proof.minor()):
            questions[Flag.EXCLUDED_MINOR] = is_gammoid_excluded_minor
    found = Flag.GAMMOID | Flag.BOTH_ORDERABLE if verdict else 0
    for flag, question in questions.items():
        answer, _ = _ask(question, name, M, SECONDS_FOR_A_COLUMN if timeout is None else timeout)
        found |= flag << 8 if answer is None else flag * answer
    return Batch([found])


def _ask(question: Any, name: str, M: Any, timeout: float | None) -> tuple[bool | None, Any]:
    """Return the answer, or ``None``. If it is about being a gammoid or an excluded minor, its proof is verified."""
    try:
        with _naming(name):
            if question not in (is_gammoid, is_gammoid_excluded_minor):
                return question(M, timeout=timeout), None
            answer, proof = question(M, certificate=True, timeout=timeout)
        if not proof.verify(M):
            raise AssertionError(f"a certificate does not verify, for {M}")
        return answer, proof
    except Undecided:
        tick()  # if it is the whole run that has been stopped, say so
        return None, None
