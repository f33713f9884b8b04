# Sets of any size as arrays of 64-bit words, lowest word first.

from libc.stdint cimport uint64_t
from libc.string cimport memcpy

ctypedef uint64_t word

cdef extern from *:
    """
    #include <stdint.h>
    static inline int ones_in_word(uint64_t x) {
    #if defined(__x86_64__) && !defined(__POPCNT__)
        /* A portable build may not assume this instruction, and the compiler's stand-in is several times slower. */
        if (__builtin_expect(__builtin_cpu_supports("popcnt"), 1)) {
            __asm__("popcntq %0, %0" : "+r"(x) : : "cc");
            return (int)x;
        }
    #endif
        return __builtin_popcountll(x);
    }
    """
    int ones "ones_in_word"(word) nogil
    int first "__builtin_ctzll"(word) nogil


cdef inline int words_for(int n) noexcept nogil:
    return (n + 63) >> 6 if n else 1


cdef inline bint has(const word* X, int e) noexcept nogil:
    return (X[e >> 6] >> (e & 63)) & 1


cdef inline void put(word* X, int e) noexcept nogil:
    X[e >> 6] |= <word>1 << (e & 63)


cdef inline int common(const word* X, const word* Y, int words) noexcept nogil:
    """Return the size of the intersection."""
    cdef int w, count = 0
    for w in range(words):
        count += ones(X[w] & Y[w])
    return count


cdef inline bint inside(const word* X, const word* Y, int words) noexcept nogil:
    cdef int w
    for w in range(words):
        if X[w] & ~Y[w]:
            return False
    return True


cdef inline int unpack(object number, word* X, int words) except -1:
    """Write a Python integer into ``X``. Raise ``OverflowError`` if it is negative or does not fit."""
    cdef bytes data
    if words == 1:
        X[0] = number
    else:
        data = int(number).to_bytes(8 * words, "little")
        memcpy(X, <const char*>data, 8 * words)
    return 0


cdef inline object pack(const word* X, int words):
    """Return ``X`` as a Python integer."""
    if words == 1:
        return X[0]
    return int.from_bytes((<const char*>X)[:8 * words], "little")
