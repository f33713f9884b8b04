# The canonical labelling and the automorphisms of a matroid, by McKay's method of refining and singling out.
#
# The cyclic flats and their ranks determine the matroid. Elements that lie differently in them are put into different
# cells of an ordered partition. Where a cell stays whole, each of its elements is singled out in turn, which gives a
# tree whose leaves are orders of the elements. The least leaf is canonical, and two equal leaves differ by an
# automorphism.
#
# Hashes only steer this search. Leaves are compared by their flats, so the result is exact whatever the hashes do.


cdef enum:
    GO_ON = 100  # deeper than any node, so that no ancestor is returned to


cdef inline mask ranked(mask flat, mask rank) noexcept:
    # A flat, with its rank in the high bits.
    return flat | (rank << 24)


cdef struct Partition:
    # The elements in order. Bit i of ``starts`` is set if a cell starts at position i, and bit n ends the last cell.
    int elements[20]
    mask starts


cdef cppclass Leaf:
    vector[uint64_t] path  # the elements that were singled out on the way here
    vector[uint64_t] traces  # what the refinement saw at each node on the way
    vector[int] order
    vector[mask] flats  # the ranked cyclic flats in this order of the elements, sorted


def canonical_order(Table table not None):
    """Return the elements in an order under which isomorphic matroids become equal."""
    return Labelling(table).order


def automorphisms(Table table not None):
    """Return the order of the automorphism group, and generators as lists of the images of 0, 1, ..."""
    cdef Labelling labelling = Labelling(table)
    return labelling.group_order, labelling.generators


cdef inline uint64_t _scramble(uint64_t x) noexcept:
    x = (x + 1) * 0x9e3779b97f4a7c15ULL
    x = (x ^ (x >> 31)) * 0xbf58476d1ce4e5b9ULL
    return x ^ (x >> 29)


cdef class Labelling:
    """The whole search, for one matroid. Without a table, it waits for a call of ``search``."""

    cdef readonly vector[int] order
    cdef readonly vector[vector[int]] generators
    cdef readonly uint64_t group_order
    cdef int _n
    cdef mask _full
    cdef vector[mask] _flats
    cdef Leaf _current, _first, _best

    def __cinit__(self, Table table):
        cdef vector[mask] flats
        cdef size_t i
        if table is not None:
            flats = table._cyclic()
            for i in range(flats.size()):
                flats[i] = ranked(flats[i], table.ranks[flats[i]])
            self.search(table.n, flats)

    cdef int search(self, int n, vector[mask] flats) except -1:
        """Label the matroid on ``n`` elements that has these ranked cyclic flats."""
        cdef Partition cells
        cdef int e
        self._n, self._full = n, (1u << n) - 1
        self._flats.swap(flats)
        self.group_order = 1
        for e in range(n):
            cells.elements[e] = e
        cells.starts = 1u | (1u << n)
        self._visit(cells)
        self.order = self._best.order
        return 0

    cdef uint64_t _refine(self, Partition* cells) except? 0:
        """Split cells until no element is told from its neighbours. Return a trace that no relabelling changes."""
        cdef int n = self._n, i, j, e, start = 0
        cdef uint64_t colour[20]
        cdef uint64_t seen[20]
        cdef uint64_t weight, trace = 0
        cdef mask flat, rest, before = 0
        while cells.starts != before and size(cells.starts) <= n:
            before = cells.starts
            spend(2 * n * self._flats.size())
            for i in range(n):
                if (before >> i) & 1:
                    start = i
                colour[cells.elements[i]] = _scramble(start)
                seen[i] = 0
            # A flat sees its rank and the cells of its elements, and an element sees its flats.
            for flat in self._flats:
                weight = flat & ~self._full
                rest = flat & self._full
                while rest:
                    weight += colour[lowest(rest)]
                    rest &= rest - 1
                weight = _scramble(weight)
                trace += weight
                rest = flat & self._full
                while rest:
                    seen[lowest(rest)] += weight
                    rest &= rest - 1
            # Sort each cell by what its elements see, and split it where that changes.
            for i in range(1, n):
                e, j = cells.elements[i], i
                while not (before >> j) & 1 and seen[cells.elements[j - 1]] > seen[e]:
                    cells.elements[j] = cells.elements[j - 1]
                    j -= 1
                cells.elements[j] = e
            for i in range(1, n):
                if seen[cells.elements[i - 1]] != seen[cells.elements[i]]:
                    cells.starts |= 1u << i
            trace = _scramble(trace + cells.starts)
        return trace

    cdef int _visit(self, Partition cells) except -1:
        """Search below a node. Return the depth of the ancestor at which the search goes on."""
        cdef size_t depth = self._current.path.size()
        cdef bint on_first_path = self._first.traces.empty()
        cdef Partition child
        cdef mask tried = 0, inner
        cdef int start, i, e, resume
        self._current.traces.resize(depth)
        self._current.traces.push_back(self._refine(&cells))
        # A node is of no use if its leaves can neither be the least nor equal the first.
        if not on_first_path and self._best.traces < self._current.traces:
            if _shared(self._current.traces, self._first.traces) <= depth:
                return GO_ON
        inner = self._full & ~cells.starts
        if not inner:
            return self._reach_leaf(&cells)
        # Single out each element of the first cell that has several, but only one from each orbit.
        start = lowest(inner) - 1
        for i in range(start, start + 1 + lowest(cells.starts >> (start + 1))):
            e = cells.elements[i]
            if (self._orbits(tried) >> e) & 1:
                continue
            tried |= 1u << e
            child = cells
            child.elements[i], child.elements[start] = child.elements[start], e
            child.starts |= 1u << (start + 1)
            self._current.path.push_back(e)
            resume = self._visit(child)
            self._current.path.pop_back()
            if resume < <int>depth:
                return resume
        if on_first_path:  # the orbit-stabiliser theorem, along the path
            self.group_order *= size(self._orbits(1u << cells.elements[start]))
        return GO_ON

    cdef int _reach_leaf(self, Partition* cells) except -1:
        cdef Leaf* leaf = &self._current
        cdef int places[20]
        cdef int i
        cdef mask flat
        leaf.order.assign(&cells.elements[0], &cells.elements[0] + self._n)
        if leaf.path.empty():  # the only leaf
            self._best.order = leaf.order
            return GO_ON
        for i in range(self._n):
            places[cells.elements[i]] = i
        spend(20 * self._flats.size())
        leaf.flats.clear()
        for flat in self._flats:
            leaf.flats.push_back(spread(flat & self._full, places) | (flat & ~self._full))
        sort(leaf.flats.begin(), leaf.flats.end())
        if self._first.traces.empty():
            self._first = leaf[0]
            self._best = leaf[0]
        elif leaf.flats == self._first.flats:
            return self._note_automorphism(&self._first)
        elif leaf.flats == self._best.flats:
            return self._note_automorphism(&self._best)
        elif leaf.traces < self._best.traces or leaf.traces == self._best.traces and leaf.flats < self._best.flats:
            self._best = leaf[0]
        return GO_ON

    cdef int _note_automorphism(self, Leaf* twin) except -1:
        """Record the map from an equal leaf to this one. It maps a finished branch to ours, so leave that."""
        cdef vector[int] image = twin.order
        cdef size_t i
        for i in range(image.size()):
            image[twin.order[i]] = self._current.order[i]
        self.generators.push_back(image)
        return _shared(self._current.path, twin.path)

    cdef mask _orbits(self, mask elements) noexcept:
        """Close a set under those known automorphisms that fix the path to the current node."""
        cdef mask before = 0
        cdef size_t i
        cdef int e
        while elements != before:
            before = elements
            for i in range(self.generators.size()):
                for e in self._current.path:
                    if self.generators[i][e] != e:
                        break
                else:
                    elements |= spread(elements, self.generators[i].data())
        return elements


cdef size_t _shared(vector[uint64_t]& one, vector[uint64_t]& other) noexcept:
    """Return the length of the common beginning of two lists."""
    cdef size_t i = 0
    while i < one.size() and i < other.size() and one[i] == other[i]:
        i += 1
    return i
