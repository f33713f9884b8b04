"""
Sets of small integers as bit masks. The loops are in ``bits.pxi``, which is compiled with the rank tables.

EXAMPLES::

    >>> members(0b1101), bin(mask_of([0, 2, 3])), least(0b1100), bin(image(0b11, [4, 2]))
    ([0, 2, 3], '0b1101', 2, '0b10100')
"""

from .table import image, labelled, linked, mask_of, members  # noqa: F401


def least(mask: int) -> int:
    """Return the position of the lowest set bit."""
    return (mask & -mask).bit_length() - 1
