"""
Users' files of matroids. ``doc/files.rst`` lists the formats and the limits.

``text`` turns a file into lines, and one module in ``formats`` turns those into keys and values. With the ``keys`` and
the ``headers``, ``records`` makes them the one type of record, and ``building`` makes that a matroid.
"""

from collections.abc import Iterable
from os import PathLike
from typing import Any

from sage_gammoid._base import Undecided, Unfinished, within

from .building import build
from .formats import OPTIONS, checked, place, records_in


def read_matroids(
    path: str | PathLike[str],
    *,
    format: str | None = None,
    size: int | None = None,
    rank: int | None = None,
    first_index: int | None = None,
    order: str | None = None,
    sets: str | None = None,
    field: Any = None,
    ignore: Iterable[str] = (),
    timeout: float | None = None,
) -> list[Any]:
    """
    Return the matroids in a file, as a list of Sage matroids.

    The file may hold revlex strings, rank lines, chirotopes, lists of sets or vectors, tables, JSON, or what Oscar and
    polymake save. It may be compressed with gzip, bzip2, xz or zstd. Nothing in it is evaluated.

    INPUT:

    - ``path`` -- the name of the file
    - ``format`` -- (default: ``None``) ``'revlex'``, ``'oscar'``, ``'ranks'``, ``'chirotope'``, ``'topcom'``,
      ``'lists'``, ``'rows'``, ``'words'``, ``'json'``, ``'polymake'``, ``'xml'`` or ``'csv'``; by default the first
      lines of the file settle it
    - ``size``, ``rank`` -- (default: ``None``) the number of elements and the rank, where the file does not say; for
      revlex strings and chirotopes the rank alone is usually enough
    - ``first_index`` -- (default: ``None``) 0 or 1, the first element where the file gives only their number
    - ``order`` -- (default: ``None``) ``'colex'`` or ``'lex'``, the order of the signs in a chirotope
    - ``sets`` -- (default: ``None``) what a bare list of sets holds, if not bases: ``'nonbases'``, ``'circuits'``,
      ``'cocircuits'``, ``'hyperplanes'``, ``'cyclic_flats'``, ``'lines'``, ``'presentation'`` or ``'vectors'``
    - ``field`` -- (default: ``None``) the field of vectors, such as ``GF(2)`` or ``'QQ'``, where the file does not say
    - ``ignore`` -- (default: ``()``) keys or columns that make no difference to the matroid, and are not to be read
    - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`

    OUTPUT: a list with one validated matroid for each record. The first record that is ambiguous or is not a matroid
    raises ``ValueError``, with its line and the cause.

    EXAMPLES::

        >>> from pathlib import Path
        >>> from sage_gammoid import read_matroids
        >>> _ = Path('fano.txt').write_text('r3n7_3f7eefd6f')
        >>> read_matroids('fano.txt')
        [Matroid of rank 3 on 7 elements with 28 bases]
        >>> _ = Path('signs.txt').write_text('--0+++')
        >>> read_matroids('signs.txt', rank=2, order='lex')[0].is_independent([0, 3])
        False
    """
    options, found, line = checked(locals()), [], 0
    try:
        with within(options.pop("timeout", None)):
            for line, record in records_in(path, options):  # noqa: B007
                found.append(build(record))
    except Unfinished as error:
        raise Undecided(f"{path} was not read to its end: {error}") from None
    except ValueError as error:
        names = " or ".join(f"{name}=" for name in OPTIONS if f"--{name.replace('_', '-')}" in str(error))
        raise ValueError(f"{place(path, line)}: {error}{names and f'; in read_matroids that is {names}'}") from None
    return found
