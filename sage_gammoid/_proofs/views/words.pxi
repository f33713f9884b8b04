# Between the bit masks of Python and the positions or machine words of compiled code.

from libc.stdint cimport uint64_t as word
from libcpp.vector cimport vector

cdef extern from *:
    int lowest "__builtin_ctzll"(word) nogil


cdef inline int popcount(word x) noexcept nogil:
    x -= (x >> 1) & 0x5555555555555555ULL
    x = (x & 0x3333333333333333ULL) + ((x >> 2) & 0x3333333333333333ULL)
    return (((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0fULL) * 0x0101010101010101ULL) >> 56


cdef int unpack(object mask, vector[int]& positions, Py_ssize_t size) except -1:
    """Put the members of the set, which must all be less than ``size``, into ``positions``."""
    cdef Py_ssize_t i, length = mask.bit_length()
    cdef word bits
    cdef bytes data
    if length > size:
        raise ValueError("the set is not inside the ground set")
    positions.clear()
    if length <= 64:
        bits = mask
        while bits:
            positions.push_back(lowest(bits))
            bits &= bits - 1
        return 0
    data = mask.to_bytes((length + 7) // 8, "little")
    for i in range(len(data)):
        bits = <unsigned char>data[i]
        while bits:
            positions.push_back(8 * i + lowest(bits))
            bits &= bits - 1
    return 0


cdef object pack(vector[int]& positions):
    cdef int i, greatest = 0
    cdef word bits = 0
    cdef vector[unsigned char] data
    for i in positions:
        if i < 0:
            raise ValueError("a position is negative")
        greatest = max(greatest, i)
        bits |= <word>1 << (i & 63)
    if greatest < 64:
        return bits
    data.resize(greatest // 8 + 1)
    for i in positions:
        data[i >> 3] |= 1 << (i & 7)
    return int.from_bytes((<char*>data.data())[:data.size()], "little")
