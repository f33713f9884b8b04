from libcpp.vector cimport vector

from .words cimport word


cdef class Bounds:
    cdef readonly int n, words
    cdef readonly object full
    # Bound i allows caps[i] elements of the set that starts at sets[i * words]. The caps never fall as i grows.
    cdef vector[word] sets
    cdef vector[int] caps
    # Working space. Another thread may run during spend(), so nothing is kept here across a call to that.
    cdef vector[word] _given, _basis, _open, _parts
    cdef vector[int] _live, _room

    # Each returns the rank. X and its closure may be the same array.
    cdef int grow(self, word* independent, const word* X) noexcept nogil
    cdef int rank_of(self, const word* X) noexcept nogil
    cdef int closure_of(self, const word* X, word* closure) noexcept nogil

    cdef void add_spanned(self, const word* independent, word* X) noexcept nogil
    cdef bint links(self, const word* basis, const word* X) noexcept
    cdef int insert(self, const word* X, int cap) except -1
    cdef int read(self, mask, word* X) except -1


# The bounds are the circuit closures with their ranks.
cdef class Closures(Bounds):
    cdef readonly int r
    cdef bint _may_have_spanning_circuit(self, const word* X, int k) except -1
    cdef int _keep_level(self, Bounds given, int start, int stop, bint closed) except -1


cdef class Numbering:
    cdef int words, count
    cdef vector[word] sets
    cdef vector[int] slots
    cdef int number(self, const word* X) except -1
    cdef size_t _slot(self, const word* X) noexcept
    cdef const word* at(self, int i) noexcept
