# An exact search for a large set that obeys given bounds, which need not define a matroid.
#
# Elements that lie in the same bounds form a class, and only the number taken from each class matters.


cdef enum Outcome:
    NONE
    FOUND
    GAVE_UP


cdef class Packing:
    """Branch and bound. All searches of one object draw on one ``budget`` of elementary steps."""

    cdef long budget
    cdef vector[vector[int]] _elements, _classes, _through
    cdef vector[int] _room, _taken, _group, _group_size, _group_cap, _met, _weight

    def __init__(self, long budget):
        self.budget = budget

    cdef int search(self, Bounds bounds, const word* X, int size) except -1:
        """Look for ``size`` independent elements of ``X``. If they are found, ``_taken`` counts them in each class."""
        cdef int i, e, c, j, words = bounds.words
        cdef vector[const word*] relevant
        cdef vector[int] through, left
        cdef map[vector[int], int] numbers  # of each class, by the bounds through it
        # Find the classes, and list those of each bound that a subset of this size could break.
        self._room.clear()
        for i in range(<int>bounds.caps.size()):
            if bounds.caps[i] < size and common(&bounds.sets[i * words], X, words) > bounds.caps[i]:
                relevant.push_back(&bounds.sets[i * words])
                self._room.push_back(bounds.caps[i])
        spend(bounds.sets.size() + relevant.size() * bounds.n)
        self._classes.assign(relevant.size(), through)
        self._elements.clear()
        self._through.clear()
        for e in range(bounds.n):
            if has(X, e):
                through.clear()
                for j in range(<int>relevant.size()):
                    if has(relevant[j], e):
                        through.push_back(j)
                if not numbers.count(through):
                    numbers[through] = c = self._through.size()
                    self._through.push_back(through)
                    self._elements.resize(c + 1)
                    for j in through:
                        self._classes[j].push_back(c)
                self._elements[numbers[through]].push_back(e)
        for c in range(<int>self._elements.size()):
            left.push_back(self._elements[c].size())
        self._taken.assign(left.size(), 0)
        return self._branch(left, size)

    cdef int _most(self, vector[int]& left) noexcept:
        """
        Bound from above how many more elements can be taken, and count the bounds that still bind each class.

        Classes are merged into groups, small bounds first. That is exact if no two bounds cross.
        """
        cdef int c, j, g, held, within, whole, merged, total = 0, excess = 0, count = left.size()
        self._group.resize(count)
        for c in range(count):
            self._group[c] = c
            for j in self._through[c]:
                left[c] = min(left[c], self._room[j])
            total += left[c]
            self.budget -= 1 + 4 * self._through[c].size()
        self._group_cap = left
        self._group_size.assign(count, 1)
        self._met.assign(count, 0)
        self._weight.assign(count, 0)

        cdef int grouped = total
        for j in range(<int>self._classes.size()):
            within = held = whole = 0
            for c in self._classes[j]:
                within += left[c]
            if within <= self._room[j]:
                continue
            excess = max(excess, within - self._room[j])
            for c in self._classes[j]:
                if left[c]:
                    self._weight[c] += 1
                    g = self._group[c]
                    self._met[g] += 1
                    if self._met[g] == self._group_size[g]:
                        held += self._group_cap[g]
                        whole += self._group_size[g]
            # The groups wholly inside this bound become one, if that lowers the total.
            merged = self._group_cap.size()
            if held > self._room[j]:
                grouped -= held - self._room[j]
                self._group_cap.push_back(self._room[j])
                self._group_size.push_back(whole)
                self._met.push_back(0)
                for c in self._classes[j]:
                    if left[c] and self._met[self._group[c]] == self._group_size[self._group[c]]:
                        self._group[c] = merged
            for c in self._classes[j]:
                self._met[self._group[c]] = 0
        return min(grouped, total - excess)

    cdef void _take(self, int c, int count) noexcept:
        cdef int j
        self._taken[c] += count
        for j in self._through[c]:
            self._room[j] -= count

    cdef int _branch(self, vector[int] left, int wanted) except -1:
        """Take ``wanted`` more elements, and at most ``left[c]`` more from class c."""
        cdef int c, best, half, outcome
        cdef long before
        cdef vector[int] fewer
        if wanted <= 0:
            return FOUND
        if self.budget < 0:
            return GAVE_UP
        before = self.budget
        if self._most(left) < wanted:
            return NONE
        spend(before - self.budget)
        best = 0
        for c in range(<int>left.size()):
            if left[c] * self._weight[c] > left[best] * self._weight[best]:
                best = c
        if self._weight[best] == 0:  # no bound binds any more
            for c in range(<int>left.size()):
                self._taken[c] += left[c]
            return FOUND

        # The most crowded class gives either at most half of what it has left, or more.
        half = left[best] // 2
        fewer = left
        fewer[best] = half
        outcome = self._branch(fewer, wanted)
        if outcome != NONE:
            return outcome
        self._take(best, half + 1)
        left[best] -= half + 1
        outcome = self._branch(left, wanted - half - 1)
        if outcome != FOUND:
            self._take(best, -half - 1)
        return outcome

    def independent_subset(self, Bounds bounds, X, int size):
        """Return ``size`` elements of ``X`` that obey the bounds, or ``None`` if there are none."""
        cdef vector[word] given = vector[word](bounds.words)
        bounds.read(X, given.data())
        cdef int outcome = self.search(bounds, given.data(), size)
        if outcome == GAVE_UP:
            raise PastLimit("the search that shows its circuit closures to define a matroid met its limit of steps")
        taken = [e for elements, count in zip(self._elements, self._taken) for e in elements[:count]]
        return mask_of(taken[:size]) if outcome == FOUND else None


def doubtful_pairs(Bounds bounds, int most):
    """
    Yield the pairs of crossing bounds, as indices, for which a count alone does not show submodularity.

    No independent set has more than ``most`` elements.
    """
    cdef int i, j, shared, words = bounds.words, count = bounds.caps.size()
    cdef const word* X
    cdef const word* Y
    for i in range(count):
        spend(i * words)
        for j in range(i):
            X, Y = &bounds.sets[i * words], &bounds.sets[j * words]
            shared = common(X, Y, words)
            if shared and shared + most > bounds.caps[i] + bounds.caps[j]:
                if not inside(X, Y, words) and not inside(Y, X, words):
                    yield j, i
