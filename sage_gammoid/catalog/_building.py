"""Compute the lists of the catalog, and its index. ``make catalog`` runs this."""

import json
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from zipfile import ZIP_LZMA, ZIP_STORED, ZipFile, ZipInfo

from sage_gammoid._base.workers import workers_for
from sage_gammoid._matroids import catalog_files as files
from sage_gammoid._matroids.from_sage import tables
from sage_gammoid._tableaux.census.batches import FLAGS
from sage_gammoid._tableaux.census.coordinator import Coordinator
from sage_gammoid._tableaux.census.results import CensusRow

from ._properties import IN_THE_DUAL, properties


def rebuild(
    progress: str | None = None, workers: int | None = None, largest: int = files.LARGEST, folder: Path = files.FOLDER
) -> None:
    """
    Run the census of every list on up to ``largest`` elements. Write those that the folder lacks, and confirm the rest.

    A census whose excluded minors are only counted is a long one, and it resumes from the file ``progress``.
    """
    with workers_for(None, workers) as pool:
        listing, counting = Coordinator(pool, None, None), Coordinator(pool, None, None, progress)
        for n in range(largest + 1):
            for r in range(files.most_rank(n) + 1):
                coordinator = counting if ("excluded_minors", n, r) in files.ONLY_COUNTED else listing
                _keep(coordinator.row(n, r), n, r, folder)
    write_index(largest, folder)


def _keep(row: CensusRow, n: int, r: int, folder: Path) -> None:
    if row["undecided"]:
        raise AssertionError(f"{row['undecided']} matroids of size {n} and rank {r} are undecided")
    for column in files.COLUMNS:
        if (column, n, r) in files.ONLY_COUNTED:
            agrees = row[column] == files.ONLY_COUNTED[column, n, r]
        else:
            found = [key for key, _, _ in row._select(FLAGS[column])]
            if not _is_written(column, n, r, folder):
                write_list(column, n, r, found, folder)
            shipped = list(files.keys(column, n, r, folder))
            agrees = shipped == found or _classes(shipped) == _classes(found)
        if not agrees:
            raise AssertionError(f"the {row[column]:,} {column} of size {n} and rank {r} are not those of the catalog")


def _classes(keys: Sequence[bytes]) -> list[bytes]:
    return sorted(files.canonical_form(files.decode(key)) for key in keys)


def _is_written(column: str, n: int, r: int, folder: Path) -> bool:
    if not (path := folder / files.file_name(column, n, r)).exists():
        return False
    with ZipFile(path) as archive:
        return f"{n}-{r}-0" in archive.namelist()


def write_list(column: str, n: int, r: int, listed: Sequence[bytes], folder: Path) -> None:
    """Add a list to its file. An empty one gets an empty block."""
    with ZipFile(folder / files.file_name(column, n, r), "a") as archive:
        for k, start in enumerate(range(0, max(1, len(listed)), files.BLOCK)):
            archive.writestr(ZipInfo(f"{n}-{r}-{k}"), b"".join(listed[start : start + files.BLOCK]), ZIP_LZMA)


def write_index(largest: int = files.LARGEST, folder: Path = files.FOLDER) -> None:
    """Write the hashes, the properties and the names. They must be written again if the canonical labelling changes."""
    with ZipFile(folder / "index.zip", "w") as archive:
        for n in range(largest + 1):
            for r in range(files.most_rank(n) + 1):
                for column in (column for column in files.COLUMNS if (column, n, r) not in files.ONLY_COUNTED):
                    for what, values in _index_of(column, n, r, folder).items():
                        method = ZIP_STORED if what == "hashes" else ZIP_LZMA
                        archive.writestr(ZipInfo(f"{column}-{n}-{r}-{what}"), bytes(values), method)
    names = _names(largest, folder)
    with ZipFile(folder / "index.zip", "a") as archive:
        archive.writestr(ZipInfo("names"), json.dumps(names, indent=0))


def _index_of(column: str, n: int, r: int, folder: Path) -> dict[str, bytearray]:
    index = {what: bytearray() for what in ("hashes", *IN_THE_DUAL, *IN_THE_DUAL.values())}
    for table in map(files.decode, files.keys(column, n, r, folder)):
        index["hashes"] += files.short_hash(files.canonical_form(table))
        for name, value in properties(table, column == "gammoids").items():
            index[name].append(value)
    return index


def _names(largest: int, folder: Path) -> dict[str, str]:
    """Name the entries after Sage's catalog. Of two names, take the one that Sage defines first, as Oxley's are."""
    sages = import_module("sage.matroids.catalog")
    makers = [getattr(sages, name) for name in dir(sages) if name[0].isupper()]
    found = [(make.__name__, make()) for make in sorted(makers, key=lambda make: make.__code__.co_firstlineno)]
    named = [(name, tables.read(M)[0]) for name, M in found if len(M) <= largest]
    names: dict[str, str] = {}
    for name, table in named + [(f"dual of {name}", table.dual()) for name, table in named]:
        if (entry := files.look_up(table, folder)) is not None:
            names.setdefault(repr(entry), name)
    return names
