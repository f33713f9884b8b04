# Separation for a small program.
#
# Families with few least types give the best rows, so those are listed first. Where they are too many, flows take over.
# Either of the two alone makes the whole search about twice as slow.

cdef enum:
    WORD = 64
    ROWS_IN_A_ROUND = 6
    MOST_GENERATORS = 24  # so that no coefficient of a row exceeds 2^24

cdef double SMALL_ZERO = 1e-6
cdef long PATIENCE = 50_000  # the work after which listing families gives way to flows

cdef extern from *:
    int leading_zeros "__builtin_clzll"(word)


cdef inline int last(word X) noexcept:
    return 63 - leading_zeros(X)


@cython.final
cdef class SmallPoint:
    """
    The types on which x is not zero, each before those that it contains. A word is a set of positions among them.

    ``violated`` holds the least types of each row that was found, after a number that ranks the rows. If there is
    none and ``is_exact``, then (Hall) holds.

    A flow runs from the types with positive x to the *vertices*, which are the elements and then the types with
    negative x. A type may send to its ``outlets``, and a vertex receives from its ``users``, as far as it has ``room``.
    """

    cdef Table table
    cdef int length
    cdef word[WORD] flats, above, outlets, users
    cdef mask[WORD] meets
    cdef double[WORD] x, room
    cdef double[WORD][WORD] flow
    cdef word unfilled, visited, reached
    cdef vector[pair[double, word]] violated
    cdef bint is_exact
    cdef long patience

    def __init__(self, Table table not None):
        self.table = table

    cdef bint add(self, word flats, mask meet, double rho) noexcept:
        """Compute x on the next type by (def). Return whether the types still fit in a word."""
        cdef word above = 0
        cdef int i
        for i in range(self.length):
            above |= <word>(not flats & ~self.flats[i]) << i
        cdef double value = ones(meet) - rho - self.mass(above)
        if fabs(value) > SMALL_ZERO:
            i = self.length
            if i == WORD:
                return False
            self.flats[i], self.meets[i], self.x[i], self.above[i] = flats, meet, value, above | (<word>1 << i)
            self.length += 1
        return True

    cdef long find_rows(self) except -1:
        """Set ``violated``, with the best rows first. Return the work that this took."""
        cdef word sources = 0
        cdef int i, room = 1
        for i in range(self.length):
            sources |= <word>(self.x[i] > 0) << i
        self.violated.clear()
        self.patience, self.is_exact = PATIENCE, True
        while self.widen(0, 0, 0, 0, sources, room) and self.violated.empty() and room < MOST_GENERATORS:
            room += 1
        if self.violated.empty() and (self.patience <= 0 or room == MOST_GENERATORS):
            self.ask_flows()
        sort(self.violated.begin(), self.violated.end())
        spend(PATIENCE - self.patience)
        return PATIENCE - self.patience

    cdef double mass(self, word positions) noexcept:
        cdef double total = 0
        while positions:
            total += self.x[first(positions)]
            positions &= positions - 1
        return total

    cdef bint widen(self, word family, word covered, mask elements, double mass, word options, int room) noexcept:
        # Try each way to add ``room`` of the options to the least types of a family, and note the violated rows.
        # Return whether a still larger family might be violated.
        cdef const unsigned char* rank = self.table.ranks.data()
        cdef double excess, grown, gain = self.mass(options) + (mass - ones(elements) + rank[elements])
        cdef mask union_
        cdef int i
        cdef bint more = False
        while options and gain > VIOLATED and self.patience > 0:  # no excess below here is greater than the gain
            self.patience -= 15
            i = last(options)
            options ^= <word>1 << i
            union_ = elements | self.meets[i]
            grown = mass + self.mass(self.above[i] & ~covered)
            if room > 1:
                more |= self.widen(
                    family | (<word>1 << i), covered | self.above[i], union_, grown, options & ~self.above[i], room - 1
                )
            else:
                excess = grown - ones(union_) + rank[union_]
                if excess > VIOLATED:
                    self.violated.push_back(pair[double, word](-excess, family | (<word>1 << i)))
                more |= (options & ~self.above[i]) != 0
            gain -= self.x[i]
        return more

    cdef int ask_flows(self) except -1:
        """(Hall) holds if the positive x can flow to the vertices outside any basis."""
        cdef word vertex[WORD]
        cdef word above
        cdef int i, order = self.table.n
        for i in range(order):
            self.room[i], self.users[i] = 1, 0
        for i in range(self.length):
            vertex[i], self.outlets[i], above = 0, self.meets[i], self.above[i]
            if self.x[i] < 0:
                if order == WORD:
                    self.is_exact = False
                    return 0
                vertex[i], self.room[order], self.users[order] = <word>1 << order, -self.x[i], 0
                order += 1
            while above:
                self.outlets[i] |= vertex[first(above)]
                above &= above - 1
        self.unfilled = <word>-1
        for i in range(self.length):
            self.send(i, self.x[i], 0)
        return self.block(0, self.table.n)

    cdef int block(self, mask independent, int below) except -1:
        """Move the flow off each independent set that adds elements ``below`` this one."""
        cdef int e, source
        cdef mask more
        for e in range(below):
            more = independent | (1u << e)
            if self.table.ranks[more] > self.table.ranks[independent] and self.violated.size() < ROWS_IN_A_ROUND:
                while self.users[e]:
                    source = first(self.users[e])
                    self.users[e] &= self.users[e] - 1
                    self.send(source, self.flow[e][source], more)
                self.room[e] = 1
                self.unfilled |= 1u << e
                self.block(more, e)
        return 0

    cdef int send(self, int source, double amount, mask blocked) except -1:
        """Send this much to vertices that are not blocked. If it does not fit, the types reached violate a row."""
        cdef double sent = 1
        while amount > VIOLATED and sent:
            self.visited, self.reached = blocked, 0
            sent = self.push(source, amount)
            amount -= sent
            self.patience -= 30
        return 0 if sent else self.note(self.reached)

    cdef double push(self, int source, double amount) noexcept:
        """Send up to this much from a source, along a path that avoids the visited vertices. Return how much went."""
        cdef word options = self.outlets[source] & ~self.visited, others
        cdef double sent
        cdef int v
        self.reached |= <word>1 << source
        if options & self.unfilled:
            v = last(options & self.unfilled)
            sent = min(amount, self.room[v])
            self.room[v] -= sent
            self.unfilled ^= <word>(self.room[v] < SMALL_ZERO) << v
            return self.change(source, v, sent)
        self.visited |= options
        while options:
            v = first(options)
            options &= options - 1
            while others := self.users[v] & ~self.reached:
                sent = self.push(first(others), min(amount, self.flow[v][first(others)]))
                if sent:
                    self.change(first(others), v, -sent)
                    return self.change(source, v, sent)
        return 0

    cdef double change(self, int source, int v, double amount) noexcept:
        self.flow[v][source] = amount + (self.flow[v][source] if (self.users[v] >> source) & 1 else 0)
        self.users[v] &= ~(<word>1 << source)
        self.users[v] |= <word>(self.flow[v][source] > SMALL_ZERO) << source
        return amount

    cdef int note(self, word family) except -1:
        """Note the row of the types above these, unless it is known."""
        cdef word least = 0, covered = 0
        cdef mask elements = 0
        cdef pair[double, word] row
        cdef int i
        while family:
            i = last(family)
            least, covered, elements = least | (<word>1 << i), covered | self.above[i], elements | self.meets[i]
            family &= ~covered
        self.is_exact = False
        for row in self.violated:
            if row.second == least:
                return 0
        if self.mass(covered) - ones(elements) + self.table.ranks[elements] > VIOLATED:
            if ones(least) <= MOST_GENERATORS:
                self.violated.push_back(pair[double, word](ones(least), least))
        return 0
