"""The forms of plain data. The elements are 0 to n − 1, and a set is a bit mask. No form is known to be a matroid."""

import re
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import product
from math import comb
from typing import Any, NamedTuple

from sage_gammoid._base.clock import tick
from sage_gammoid._base.sage import Matroid

from .copies import guarded_ring, pickled, private_copy, sage_class

Labels = Sequence[Hashable]

_QUERIES_KEPT = 30_000
Entries = dict[tuple[int, int], Any]  # those that are not zero, by row and element


def no_matroid(cause: str) -> ValueError:
    return ValueError(f"not a matroid: {cause}")


def positions(labels: Labels) -> dict[Hashable, int]:
    return {e: i for i, e in enumerate(labels)}


def show(labels: Labels, mask: int) -> str:
    return "{" + ", ".join(repr(e) for i, e in enumerate(labels) if mask >> i & 1) + "}"


class StoredBases(NamedTuple):
    """
    Bit i of ``bits`` tells whether the i-th set of ``rank`` elements in colex order is a basis.

    That order goes by Sage's own numbers, and the element e has the number ``numbers[e]``.
    """

    rank: int
    bits: bytes
    numbers: list[int]

    def count_bases(self) -> int:
        return int.from_bytes(self.bits, "little").bit_count()

    def subsets(self, are_bases: bool) -> list[int]:
        """List the bases or the non-bases, in time that grows with their number."""
        n, found = len(self.numbers), []
        masks = [1 << e for e in sorted(range(n), key=self.numbers.__getitem__)]
        binomials, count = [[comb(e, k) for e in range(n)] for k in range(self.rank, 0, -1)], comb(n, self.rank)
        for byte in re.finditer(b"[^\\x00]" if are_bases else b"[^\\xff]", self.bits):
            tick()
            for index in range(8 * byte.start(), min(8 * byte.end(), count)):
                if (byte[0][0] >> (index & 7)) & 1 == are_bases:
                    subset = 0
                    for row in binomials:
                        number = bisect_right(row, index) - 1
                        subset, index = subset | masks[number], index - row[number]
                    found.append(subset)
        return found


class StoredSets(NamedTuple):
    """
    A set is independent if it has at most k elements in Z, for each pair (Z, k) of the ``bounds``.

    ``noun`` tells what each Z is said to be: a "circuit closure", a "circuit", a "flat" or a "block".
    """

    noun: str
    bounds: list[tuple[int, int]]


class StoredGraph(NamedTuple):
    """The two ends of each edge."""

    edges: list[tuple[Hashable, Hashable]]


class StoredDigraph(NamedTuple):
    """
    A digraph, whose vertices from n on have the labels ``names``.

    That of a transversal matroid has a target for each set, no names, and the ``rank`` that Sage gives it.
    """

    arcs: list[tuple[int, int]]
    targets: list[int]
    names: list[Hashable] | None = None
    rank: int | None = None


class StoredParts(NamedTuple):
    """A union, by the `Transcript` of each part with the places of its elements. In a sum, no two parts overlap."""

    parts: list[tuple[Any, list[int]]]
    is_sum: bool


class StoredFunction:
    """The ranks that Sage gives to a private ``copy`` of a matroid. The latest sets are kept with them, in ``met``."""

    def __init__(self, matroid: Any, labels: Labels) -> None:
        self.copy, self.labels = private_copy(matroid), labels
        self.met: deque[tuple[int, int]] = deque(maxlen=_QUERIES_KEPT)
        # Sage's ``rank`` only checks its argument and calls ``_rank``, unless a subclass has changed it.
        self.ask = self.copy._rank if type(matroid).rank is Matroid.rank else self.copy.rank

    def _whole_number(self, X: int, value: Any) -> int:
        if value not in range(len(self.labels) + 1):
            raise no_matroid(f"the rank of {show(self.labels, X)} is {value!r}")
        return int(value)

    def on_masks(self, labelled: Callable[[Any, int], frozenset]) -> Callable[[int], int]:
        """Return the rank function, given the caller's compiled way to pick the labels of a set."""
        labels, n, ask, note = self.labels, len(self.labels), self.ask, self.met.append

        def rank(X: int) -> int:
            tick()
            if type(value := ask(labelled(labels, X))) is not int or not 0 <= value <= n:
                value = self._whole_number(X, value)
            note((X, value))
            return value

        return rank

    def all_ranks(self) -> bytes:
        """Return the rank of every set. Each is made as a union of two halves, which is quicker."""
        halves, n, ranks = ([frozenset[Hashable]()], [frozenset[Hashable]()]), len(self.labels), bytearray()
        for i, e in enumerate(self.labels):
            halves[2 * i >= n].extend([X | {e} for X in halves[2 * i >= n]])
        for upper, lower in product(halves[1], halves[0]):
            tick()
            value = self.ask(upper | lower)
            ranks.append(value if type(value) is int and 0 <= value <= n else self._whole_number(len(ranks), value))
        return bytes(ranks)


class StoredMatrix:
    """
    A matrix over an exact ``ring`` without zero divisors. Sage's earlier pivots may have left fractions in it.

    The entries are read from the matrices that Sage stores, as its ``representation`` would pivot.
    """

    def __init__(self, matroid: Any, labels: Labels) -> None:
        self._matroid, self._class, self._position = matroid, sage_class(matroid.__class__), positions(labels)
        self.ring, self.is_regular = guarded_ring(matroid), self._class.__name__ == "RegularMatroid"
        if not self.ring.is_exact():
            raise ValueError(
                f"the matroid's matrix is over {self.ring}, where Sage's ranks are not exact; "
                "give it over an exact field, such as QQ or QQbar"
            )
        if not _is_a_domain(self.ring):
            raise ValueError(
                f"the matroid's matrix is over {self.ring}, which Sage does not know to be an integral domain, so its "
                "columns need not define a matroid; give it over a field"
            )

    def given(self) -> tuple[int, Entries]:
        """Return the number of rows and the entries of the matrix that was given, or else of the reduced one."""
        matrix, order, is_reduced, _ = pickled(self._matroid, self._class)
        return matrix.nrows(), self._entries(matrix, order, is_reduced is True)

    def reduced(self) -> tuple[list[int], Entries]:
        """Return the basis to which Sage has reduced the matrix, by rows, and the entries of that matrix [I | D]."""
        basis, others = self._matroid._current_rows_cols()
        entries = self._entries(self._matroid._reduced_representation(), basis + others, is_reduced=True)
        return [self._position[e] for e in basis], entries

    def _entries(self, matrix: Any, order: Labels, is_reduced: bool) -> Entries:
        """Read a matrix whose columns are labelled in this ``order``. A reduced one is only the part D of [I | D]."""
        columns, skipped = [self._position[e] for e in order], matrix.nrows() if is_reduced else 0
        entries = {(i, columns[i]): self.ring.one() for i in range(skipped)}
        columns = columns[skipped:]
        for i, row in enumerate(_rows(matrix, self.ring)):
            tick()
            entries.update({(i, columns[j]): value for j, value in row})
        return entries


def _is_a_domain(ring: Any) -> bool:
    try:
        return ring.is_integral_domain()
    except NotImplementedError:
        return False


def _rows(matrix: Any, ring: Any) -> Iterator[list[tuple[int, Any]]]:
    """Yield the entries of each row that are not zero, from the pickle of one of Sage's lean matrices."""
    data, width, kind = pickled(matrix, type(matrix)), matrix.ncols(), type(matrix).__name__
    if kind in ("BinaryMatrix", "TernaryMatrix", "QuaternaryMatrix"):
        # A row is one or two sets of bits. In GF(3) the second marks −1, and in GF(4) it adds the generator.
        one, planes = ring.one(), 1 if kind == "BinaryMatrix" else 2
        values = [one, 0, -one] if kind == "TernaryMatrix" else [one, ring.gen(), ring.gen() + one]
        for row in zip(*data[-planes:]):
            first, *rest = (int.from_bytes(joined(limbs, data[-planes - 1]), "little") % 2**width for limbs in row)
            parts = zip([first & ~sum(rest), sum(rest) & ~first, first & sum(rest)], values)
            yield [(bit.start(), x) for part, x in parts if part and x for bit in re.finditer("1", bin(part)[::-1])]
    else:
        is_listed = kind in ("GenericMatrix", "RationalMatrix", "PlusMinusOneMatrix")
        entries = data[-1] if is_listed else matrix._matrix_().list()
        convert = ring if kind == "PlusMinusOneMatrix" else lambda x: x
        for i in range(matrix.nrows()):
            yield [(j, convert(x)) for j, x in enumerate(entries[i * width : (i + 1) * width]) if x]


def joined(limbs: tuple[int, ...], length: int) -> bytes:
    """Return one of Sage's sets of bits, whose pickle has it in limbs of this many bytes."""
    return b"".join([limb.to_bytes(length, "little") for limb in limbs])
