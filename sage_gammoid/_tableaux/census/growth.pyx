"""
The single-element extensions of a matroid whose one-element minors all come from given lists.

An extension of the same rank is told by the hyperplanes that span the new element. Here that is a *pattern*: a
string with a bit for each hyperplane, in increasing order of their masks.
"""

from libc.string cimport memset
from libcpp.string cimport string
from libcpp.unordered_map cimport unordered_map
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from sage_gammoid._matroids.table cimport Table, blank, mask, spend, spread


cdef inline bint _has(const char* pattern, size_t i) noexcept:
    return (pattern[i >> 3] >> (i & 7)) & 1


cdef inline void _flip(string& pattern, size_t i) noexcept:
    pattern[i >> 3] = pattern[i >> 3] ^ (1 << (i & 7))


cdef class Patterns:
    """The hyperplanes of a matroid, and what some automorphisms, each the list of its images, do to patterns."""

    cdef Table table
    cdef vector[mask] planes
    cdef unordered_map[mask, int] number
    cdef vector[vector[int]] symmetries
    cdef unordered_set[string] seen
    cdef string empty
    cdef vector[string] orbit

    def __init__(self, Table t, automorphisms):
        cdef vector[int] images
        cdef mask plane
        self.table = t
        self.planes = t._flats(t.r - 1)
        self.empty = bytes(self.planes.size() // 8 + 1)
        for plane in self.planes:
            self.number.insert((plane, self.number.size()))
        for automorphism in automorphisms:
            images = automorphism
            self.symmetries.push_back(vector[int]())
            for plane in self.planes:
                self.symmetries.back().push_back(self.number.at(spread(plane, images.data())))

    cdef size_t new_orbit(self, string& pattern) except? 0:
        # Set ``orbit`` to that of a pattern the first time that it is met, and afterwards to nothing. Return its size.
        cdef string image
        cdef size_t done = 0, g, i
        self.orbit.clear()
        if self.seen.insert(pattern).second:
            self.orbit.push_back(pattern)
        while done < self.orbit.size():
            spend(self.symmetries.size() * (100 + self.planes.size()))
            for g in range(self.symmetries.size()):
                image = self.empty
                for i in range(self.planes.size()):
                    if _has(self.orbit[done].data(), i):
                        _flip(image, self.symmetries[g][i])
                if self.seen.insert(image).second:
                    self.orbit.push_back(image)
            done += 1
        return done


cdef class Allowed(Patterns):
    """
    The labelled extensions of one matroid that are isomorphic to members of a list, each with that position.

    A member ``(position, table, elements, new)`` is such that deleting ``new`` gives our matroid, with ``elements[i]``
    as its element i.
    """

    cdef string patterns  # one after another
    cdef vector[int] positions

    def __init__(self, Table t, automorphisms, members):
        cdef vector[int] places
        cdef string pattern
        cdef Table member
        cdef size_t i
        super().__init__(t, automorphisms)
        for position, member, elements, new in members:
            places, pattern = [*elements, new], self.empty
            for i in range(self.planes.size()):
                if member.ranks[spread(self.planes[i], places.data()) | (1u << places.back())] < member.r:
                    _flip(pattern, i)
            for i in range(self.new_orbit(pattern)):
                self.patterns.append(self.orbit[i])
                self.positions.push_back(position)
        self.seen = unordered_set[string]()


cdef struct Node:
    # The allowed patterns that agree with the choices so far are those at these places of ``candidates``.
    int start
    int end
    int children  # the first of its two, or 0 until they are needed


cdef struct Sight:
    # A demand that sees a hyperplane, and the byte and the bit for that in the first of its patterns.
    int demand
    const char* byte
    int bit
    size_t stride


cdef class Extender(Patterns):
    """
    An iterator over the extensions of the same rank that meet all demands, one from each orbit, with its size.

    The new element is the last. Unless it is a loop, its contraction must be in a list, at a position from ``start``
    on; ``position_of`` gives that, or −1. After each extension, ``is_tied`` tells whether some minor is at the very
    position from which it was demanded.

    The search decides the hyperplanes in turn. Each demand is a binary tree of the ways to decide those hyperplanes
    that one minor sees, and a branch of the search ends once it leaves a tree. A tree grows only where it is walked.
    """

    cdef object position_of
    cdef int start
    cdef readonly bint is_tied
    cdef list allowed  # by each demand
    cdef vector[int] starts  # of each demand
    cdef vector[int] candidates  # numbers of patterns, in a run for each demand
    cdef vector[Node] nodes
    cdef vector[int] reached  # the node that each tree has reached
    cdef vector[int] trail  # the nodes that they have left
    cdef vector[vector[Sight]] sights  # of each hyperplane
    cdef string pattern
    cdef size_t depth  # the number of hyperplanes that are decided
    cdef int choice  # the next to try for the first open hyperplane; 2 if both have been

    def __init__(self, Table t, automorphisms, position_of, int start):
        super().__init__(t, automorphisms)
        self.position_of, self.start, self.allowed, self.pattern = position_of, start, [], self.empty
        self.sights.resize(self.planes.size())

    def demand(self, Allowed allowed not None, elements, contract, int start):
        """
        Keep only the extensions that give one of a minor which is ``allowed``, at a position from ``start`` on.

        That minor contracts the set ``contract``, and has ``elements[i]`` as its element i.
        """
        cdef vector[int] places = elements
        cdef mask contracted = self.table.check(contract), plane
        cdef Node root = Node(self.candidates.size(), 0, 0)
        cdef size_t k
        for k in range(allowed.planes.size()):
            plane = self.table._closure(spread(allowed.planes[k], places.data()) | contracted)
            self.sights[self.number.at(plane)].push_back(
                Sight(self.reached.size(), allowed.patterns.data() + k // 8, k % 8, allowed.empty.size())
            )
        for k in range(allowed.positions.size() if self.choice < 2 else 0):
            if allowed.positions[k] >= start:
                self.candidates.push_back(k)
        root.end = self.candidates.size()
        if root.start == root.end:
            self.choice = 2
        self.allowed.append(allowed)
        self.starts.push_back(start)
        self.reached.push_back(self.nodes.size())
        self.nodes.push_back(root)

    cdef int branch(self, Sight* sight) except -1:
        # The child for the current choice of the node that this demand has reached.
        cdef int at = self.reached[sight.demand], middle, k, number
        cdef Node node = self.nodes[at]
        cdef int* candidates = self.candidates.data()
        if not node.children:
            spend(node.end - node.start)
            middle = node.start
            for k in range(node.start, node.end):
                number = candidates[k]
                candidates[k] = candidates[middle]
                candidates[middle] = number
                middle += not ((sight.byte[number * sight.stride] >> sight.bit) & 1)
            node.children = self.nodes[at].children = self.nodes.size()
            self.nodes.push_back(Node(node.start, middle, 0))
            self.nodes.push_back(Node(middle, node.end, 0))
        return node.children + self.choice

    cdef bint descend(self) except -1:
        # Make the current choice for the first open hyperplane, if every tree has that branch.
        cdef vector[Sight]* sights = &self.sights[self.depth]
        cdef size_t i
        cdef int node
        for i in range(sights.size()):
            node = self.branch(&sights[0][i])
            if self.nodes[node].start == self.nodes[node].end:
                return False
        for i in range(sights.size()):
            node = self.reached[sights[0][i].demand]
            self.trail.push_back(node)
            self.reached[sights[0][i].demand] = self.nodes[node].children + self.choice
        if self.choice:
            _flip(self.pattern, self.depth)
        self.depth += 1
        return True

    cdef void ascend(self) noexcept:
        cdef int i
        self.depth -= 1
        for i in reversed(range(<int>self.sights[self.depth].size())):
            self.reached[self.sights[self.depth][i].demand] = self.trail.back()
            self.trail.pop_back()
        self.choice = _has(self.pattern.data(), self.depth) + 1
        if self.choice == 2:
            _flip(self.pattern, self.depth)

    cdef Table extension(self):
        # The new element raises the rank of just the subsets of the hyperplanes that do not span it.
        cdef size_t half = self.table.full + 1, i, x
        cdef Table t = blank(self.table.n + 1)
        cdef const unsigned char* old = self.table.ranks.data()
        cdef unsigned char* raised = t.ranks.data() + half
        memset(raised, 0, half)
        for i in range(self.planes.size()):
            raised[self.planes[i]] = not _has(self.pattern.data(), i)
        for i in range(<size_t>self.table.n):
            for x in range(half):
                raised[x] |= raised[x | (<size_t>1 << i)]
        for x in range(half):
            t.ranks[x], raised[x] = old[x], old[x] + raised[x]
        t.r = self.table.r
        return t

    cdef bint accepts(self, Table child) except -1:
        # Test what the demands leave open, and note whether there is a tie.
        cdef size_t half = self.table.full + 1, i
        cdef int position
        # From rank 3 on, some contraction sees all the hyperplanes on a coline, so the pattern is a linear subclass.
        if child.r < 3 and child.broken_axiom() is not None:
            return False
        self.is_tied = False
        for i in range(self.reached.size()):
            position = (<Allowed>self.allowed[i]).positions[self.candidates[self.nodes[self.reached[i]].start]]
            self.is_tied |= position == self.starts[i]
        if not child.ranks[half]:
            return True
        position = self.position_of(child.minor(half, range(self.table.n)))
        self.is_tied |= position == self.start
        return position >= max(0, self.start)

    def __iter__(self):
        return self

    def __next__(self):
        cdef size_t copies
        while self.choice < 2 or self.depth:
            if self.choice == 2:
                self.ascend()
            elif self.depth < self.planes.size():
                spend(20)
                self.choice = 0 if self.descend() else self.choice + 1
            else:
                self.choice = 2
                copies = self.new_orbit(self.pattern) if self.symmetries.size() else 1
                if copies and self.accepts(child := self.extension()):
                    return child, copies
        raise StopIteration


def ranks_of(Table t not None):
    """Return the table as the checker holds one."""
    return (<char*>t.ranks.data())[:t.ranks.size()]
