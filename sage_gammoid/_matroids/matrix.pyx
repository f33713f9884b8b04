"""The matroid of a matrix over a finite field, and the walk over its flats."""

cimport cython
from libc.string cimport memcpy
from libcpp.algorithm cimport swap_ranges
from libcpp.vector cimport vector

from .field cimport MOST_LIMBS, Field, combine, is_zero
from .table cimport spend
from .words cimport first, has, ones, pack, put, unpack, word, words_for

from random import Random

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.limits import MOST_CONNECTED_FLATS_OF_A_MATRIX, MOST_RANK_OF_A_MATRIX


def can_compute_in(prime, degree):
    """Tell whether the field with ``prime ** degree`` elements is small enough."""
    bits = (prime - 1).bit_length()
    return prime.bit_length() <= 64 * MOST_LIMBS if degree == 1 else bits <= 28 and degree * bits <= 64


def _packed(prime, coefficients):
    """Put the coefficients of a polynomial into one number, with the constant term lowest."""
    return sum([(int(c) % prime) << (i * (prime - 1).bit_length()) for i, c in enumerate(coefficients)])


cdef inline int _reduce(
    const Field* field, word* column, const word* earlier, const int* places, int count, int height
) noexcept:
    """
    Reduce a column by ``count`` earlier ones, which lie side by side and have their pivots at these ``places``.

    Return the place of its own first entry that is not zero, or −1 if it depends on them.
    """
    cdef word factor[MOST_LIMBS]
    cdef int i, limbs = field.limbs
    for i in range(count):
        if not is_zero(column + places[i], limbs):
            memcpy(factor, column + places[i], 8 * limbs)
            combine(field, column, earlier + places[i], column, factor, earlier, height)
        earlier += height * limbs
    for i in range(height):
        if not is_zero(column + i * limbs, limbs):
            return i * limbs
    return -1


@cython.final
cdef class FiniteMatrix:
    """
    A matrix of full row rank, kept reduced to some basis. ``entries`` maps (row, column) to an integer.

    For a field that is not prime, ``modulus`` lists the coefficients of its monic, irreducible polynomial from the
    constant term up, and each entry is such a list of lower degree.

    Each row and each column may be off by a factor, which changes no rank.
    """

    cdef readonly int n, r
    cdef readonly object prime
    cdef Field field
    # Row i starts at entries[i * n * limbs]. The column of pivots[i] is zero outside that row.
    cdef vector[word] entries
    cdef vector[int] pivots
    cdef vector[word] _wanted, _previous, _scratch

    def __init__(self, prime, int rows, int n, entries, modulus=None):
        cdef int i, j, limbs
        self._choose_field(prime, modulus)
        self._allocate(self, rows, n)
        limbs = self.field.limbs
        for (i, j), value in entries.items():
            if not (0 <= i < rows and 0 <= j < n):
                raise IndexError("not a place in the matrix")
            spend(100)
            unpack(int(value) % prime if modulus is None else _packed(prime, value), self.at(i, j), limbs)

        # Gauss and Jordan. The rows that get no pivot end as zeros, at the bottom.
        cdef int rank = 0
        for j in range(n):
            for i in range(rank, rows):
                if not is_zero(self.at(i, j), limbs):
                    swap_ranges(self.at(i, 0), self.at(i, n if i != rank else 0), self.at(rank, 0))
                    self._pivot(rank, j)
                    rank += 1
                    break
        self.r = rank
        self.pivots.resize(rank)
        self.entries.resize(<size_t>rank * n * limbs)

    cdef int _choose_field(self, prime, modulus) except -1:
        degree = 1 if modulus is None else len(modulus) - 1
        if prime < 2 or prime > 2 and prime % 2 == 0 or not can_compute_in(prime, degree):
            raise ValueError("expected a finite field that the kernel can compute in")
        self.prime = prime
        self.field.limbs = words_for(prime.bit_length())
        unpack(prime, self.field.prime, self.field.limbs)
        self.field.inverse = 0 if prime == 2 else pow(prime, -1, <object>1 << 64)
        self.field.degree, self.field.bits = degree, (prime - 1).bit_length()
        self.field.power = 0 if modulus is None else _packed(prime, [-int(c) for c in modulus[:degree]])
        return 0

    cdef int _allocate(self, FiniteMatrix like, int r, int n) except -1:
        """Make this a matrix of zeros, over the same field as another."""
        self.prime, self.field, self.r, self.n = like.prime, like.field, r, n
        self.entries.assign(<size_t>r * n * self.field.limbs, 0)
        self.pivots.assign(r, 0)
        self._wanted.assign(words_for(n), 0)
        self._previous.assign(words_for(n), 0)
        return 0

    cdef word* at(self, int row, int column) noexcept:
        return self.entries.data() + (<size_t>row * self.n + column) * self.field.limbs

    cdef int _pivot(self, int row, int column) except -1:
        """Clear a column outside one row, and so put it in the basis."""
        cdef word factor[MOST_LIMBS]
        cdef word* target
        cdef int i, limbs = self.field.limbs
        spend(<long>self.r * self.n * limbs * limbs // 4)  # now, as an interrupt must not leave a pivot half done
        self.pivots[row] = column
        for i in range(self.r):
            if i != row and not is_zero(self.at(i, column), limbs):
                memcpy(factor, self.at(i, column), 8 * limbs)
                target = self.at(i, 0)
                combine(&self.field, target, self.at(row, column), target, factor, self.at(row, 0), self.n)
        return 0

    cdef int _bring_in(self, const word* X) except -1:
        """Pivot until the basis has as many elements of ``X`` as it can, and return that number."""
        cdef int i, e
        for e in range(self.n):
            if has(X, e):
                for i in range(self.r):
                    if not has(X, self.pivots[i]) and not is_zero(self.at(i, e), self.field.limbs):
                        self._pivot(i, e)
                        break
        return sum([has(X, e) for e in self.pivots])

    cdef int _read(self, mask) except -1:
        if mask < 0 or mask >> self.n:
            raise IndexError("not a subset of the ground set")
        self._previous.swap(self._wanted)
        return unpack(mask, self._wanted.data(), self._wanted.size())

    def basis(self):
        """Return the elements of the basis to which the matrix is now reduced. At the start that is the first basis."""
        return self.pivots

    def rank(self, mask):
        """Eliminate in the columns of the set and the rows of the basis elements outside it."""
        cdef vector[int] rows, columns
        cdef vector[word] basis = vector[word](self._wanted.size())
        cdef int i, e, w, moved = 0, limbs = self.field.limbs
        self._read(mask)
        cdef const word* X = self._wanted.data()
        for i in range(self.r):
            put(basis.data(), self.pivots[i])
            if not has(X, self.pivots[i]):
                rows.push_back(i)
        for e in range(self.n):
            if has(X, e) and not has(basis.data(), e):
                columns.push_back(e)

        # Queries that stay close to one another, but far from the basis, are better served by moving the basis.
        for w in range(<int>basis.size()):
            moved += ones(X[w] ^ self._previous[w])
        if moved <= 4 and min(rows.size(), columns.size()) > 12:
            return self._bring_in(X)

        cdef int found = 0, height = rows.size(), length = height * limbs
        cdef vector[int] places = rows
        cdef word* column
        self._scratch.resize((min(rows.size(), columns.size()) + 1) * length)
        for e in columns:
            if found == height:
                break
            spend(length * limbs * (found + 1))
            column = &self._scratch[found * length]
            for i in range(height):
                for w in range(limbs):
                    column[i * limbs + w] = self.at(rows[i], e)[w]
            places[found] = _reduce(&self.field, column, self._scratch.data(), places.data(), found, height)
            found += places[found] >= 0
        return self.r - height + found

    def circuits(self, basis):
        """Return the fundamental circuits of a basis, each less its own element."""
        cdef vector[word] circuit
        cdef int i, e
        self._read(basis)
        if not self._bring_in(self._wanted.data()) == self.r == basis.bit_count():
            raise ValueError("not a basis")
        circuits = {}
        for e in range(self.n):
            if not has(self._wanted.data(), e):
                spend(self.r)
                circuit.assign(self._wanted.size(), 0)
                for i in range(self.r):
                    if not is_zero(self.at(i, e), self.field.limbs):
                        put(circuit.data(), self.pivots[i])
                circuits[e] = pack(circuit.data(), circuit.size())
        return circuits

    def minor(self, contract, vector[int] kept):
        """Contract a set and keep the listed elements outside it, which become 0, 1, ... in that order."""
        cdef FiniteMatrix minor = FiniteMatrix.__new__(FiniteMatrix)
        cdef vector[int] rows, position = vector[int](self.n, -1)
        cdef int i, j, limbs = self.field.limbs
        self._read(contract)
        cdef word* X = self._wanted.data()
        self._bring_in(X)
        for j in range(<int>kept.size()):
            if not 0 <= kept[j] < self.n or has(X, kept[j]):
                raise IndexError("not an element outside the contracted set")
            put(X, kept[j])
            position[kept[j]] = j
        self._bring_in(X)
        rows = [i for i in range(self.r) if position[self.pivots[i]] >= 0]
        minor._allocate(self, rows.size(), kept.size())
        for i in range(minor.r):
            minor.pivots[i] = position[self.pivots[rows[i]]]
            for j in range(minor.n):
                memcpy(minor.at(i, j), self.at(rows[i], kept[j]), 8 * limbs)
        return minor

    def dual(self):
        """Turn [I | D] into [Dᵀ | I]."""
        cdef FiniteMatrix dual = FiniteMatrix.__new__(FiniteMatrix)
        cdef int i, row
        dual._allocate(self, self.n - self.r, self.n)
        dual.pivots = sorted(set(range(self.n)).difference(self.pivots))
        for row in range(dual.r):
            dual.at(row, dual.pivots[row])[0] = 1
            for i in range(self.r):
                memcpy(dual.at(row, self.pivots[i]), self.at(i, dual.pivots[row]), 8 * self.field.limbs)
        return dual


include "walk.pxi"
