from libcpp.vector cimport vector

ctypedef unsigned int mask

cdef extern from *:
    """
    static inline int bit_count(unsigned int x) {
        x -= (x >> 1) & 0x55555555u;
        x = (x & 0x33333333u) + ((x >> 2) & 0x33333333u);
        return (((x + (x >> 4)) & 0x0f0f0f0fu) * 0x01010101u) >> 24;
    }
    """
    int size "bit_count"(mask) nogil
    int lowest "__builtin_ctz"(mask) nogil


cdef inline mask spread(mask pattern, const int* places) noexcept:
    cdef mask image = 0
    while pattern:
        image |= 1u << places[lowest(pattern)]
        pattern &= pattern - 1
    return image


cdef int spend(long work) except -1


cdef class Table:
    cdef readonly int n, r
    cdef readonly mask full
    cdef vector[unsigned char] ranks
    cdef list _cyclic_flats
    cdef mask _closure(self, mask x) noexcept
    cdef vector[mask] _flats(self, int k) except *
    cdef vector[mask] _cyclic(self) except *
    cdef int _rank_from_independent_sets(self) except -1
    cdef int _rank_from_bases(self) except -1


cdef Table blank(int n)
