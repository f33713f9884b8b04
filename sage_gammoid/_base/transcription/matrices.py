"""The entries of a ``LinearMatroid``, read from the matrices that Sage stores. Its ``representation`` would pivot."""

import re
from collections.abc import Iterator
from typing import Any

from sage_gammoid._base.clock import tick

from .copies import guarded_ring, pickled, sage_class
from .forms import Labels

Entries = dict[tuple[int, int], Any]  # those that are not zero, by row and element


class StoredMatrix:
    """A matrix over an exact ``ring`` without zero divisors. Sage's earlier pivots may have left fractions in it."""

    def __init__(self, matroid: Any, labels: Labels) -> None:
        self._matroid, self._class = matroid, sage_class(matroid.__class__)
        self._position = {e: i for i, e in enumerate(labels)}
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
        entries = (
            data[-1] if kind in ("GenericMatrix", "RationalMatrix", "PlusMinusOneMatrix") else matrix._matrix_().list()
        )
        convert = ring if kind == "PlusMinusOneMatrix" else lambda x: x
        for i in range(matrix.nrows()):
            yield [(j, convert(x)) for j, x in enumerate(entries[i * width : (i + 1) * width]) if x]


def joined(limbs: tuple[int, ...], length: int) -> bytes:
    """Return one of Sage's sets of bits, whose pickle has it in limbs of this many bytes."""
    return b"".join([limb.to_bytes(length, "little") for limb in limbs])
