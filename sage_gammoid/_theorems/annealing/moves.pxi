# Random changes to a guess, which are kept or undone by the rule of Metropolis.
#
# Beside the equations, each flat Z of the matroid has a *span*: a set of hidden vertices that is meant to be its
# closure. The span should hold the elements of Z and no others, and its *excess* should be 0. That is its size, less
# the links inside it, less the rank of Z. Each departure has a cost, in units of one element that is missing from one
# span.

cdef enum:
    MOST_WORDS = 4  # in a set of flats
    USUAL_SIZE = 3  # of the equation of an element, without that element; a link has one vertex more
    NOISES = 12  # as a power of two

cdef double STRAY_ELEMENT = 0.5  # in a span where it does not belong
cdef double TOO_SMALL = 1  # for each vertex that an equation has less than usual
cdef double SPARE_RANK = 0.4  # a negative excess costs this share of a positive one

cdef double noises[1 << NOISES]
for k in range(1 << NOISES):
    noises[k] = -log((k + 0.5) / (1 << NOISES))


@cython.final
cdef class Moves:
    cdef Guess guess
    cdef word state  # of a generator of pseudo-random numbers
    cdef vector[word] flats, span
    cdef vector[int] rank, excess
    cdef int words
    cdef word holding[64][MOST_WORDS]  # the flats whose spans hold each hidden vertex
    cdef word wanted[64][MOST_WORDS]  # the flats that each equation should be inside
    cdef double crowding[65]  # the cost of pointing to a vertex that so many other elements point to
    cdef double temperature, too_large, excess_cost, shortfall_cost

    def __init__(self, Guess guess not None, bounds, word seed, double too_large):
        cdef int i, z, v
        cdef word members
        self.guess, self.state, self.too_large = guess, seed, too_large
        self.flats, self.rank = [Z for Z, _ in bounds], [k for _, k in bounds]
        self.words = words_for(len(bounds))
        if self.words > MOST_WORDS or guess.hidden <= USUAL_SIZE:
            raise ValueError("too many flats, or too few hidden vertices")
        for i in range(guess.count):
            members = 0
            while ones(members) < USUAL_SIZE + (i >= guess.n):
                members |= <word>1 << self.below(guess.hidden)
            guess.put(i, members)
        self.span.resize(len(bounds))
        self.excess.resize(len(bounds))
        for z in range(len(bounds)):
            for v in range(guess.hidden):
                if guess.through[v] & self.flats[z]:
                    self.span[z] |= <word>1 << v
                    put(self.holding[v], z)
            for i in range(guess.n):
                if (self.flats[z] >> i) & 1:
                    put(self.wanted[i], z)
        # A vertex that no element uses is free to enter and leave each span, and the heat favours that freedom.
        for i in range(65):
            self.crowding[i] = len(bounds) * log(i + 1) / 30

    def sweep(self, double temperature, double excess_cost, double shortfall_cost):
        """
        Move everything once. Tell whether the guess now seems to represent the matroid.

        While both costs are zero, only the elements and the spans move, with no regard to ranks.
        """
        cdef int i, faults = 0
        if shortfall_cost and not self.shortfall_cost:
            self.guess.find_violators()
        self.temperature, self.excess_cost, self.shortfall_cost = temperature, excess_cost, shortfall_cost
        for i in range(self.guess.n):
            self.move_equation(i, 3 if shortfall_cost else 10)
        for i in range(self.guess.n, self.guess.count if shortfall_cost else 0):
            self.move_link(i)
        for i in range(<int>self.span.size()):
            faults += self.move_span(i)
        return shortfall_cost > 0 and not faults and not self.guess.shortfall

    cdef inline int below(self, int bound) noexcept:
        self.state = self.state * <word>6364136223846793005ULL + <word>1442695040888963407ULL
        return ((self.state >> 32) * bound) >> 32

    cdef inline double noise(self) noexcept:
        """Return how much the cost may rise in the next change."""
        return self.temperature * noises[self.below(1 << NOISES)]

    # Equations.

    cdef inline word flats_around(self, word members, int w) noexcept:
        """Return one word of the set of flats whose spans hold all these vertices, of which there is at least one."""
        cdef word around = ~<word>0
        while members:
            around &= self.holding[first(members)][w]
            members &= members - 1
        return around

    cdef double cost_of_equation(self, int i, word members) noexcept:
        cdef int w, missing = 0, stray = 0, large = ones(members) - USUAL_SIZE - (i >= self.guess.n)
        cdef double cost = self.too_large * large if large > 0 else -TOO_SMALL * large
        cdef word around
        for w in range(self.words):
            around = self.flats_around(members, w)
            missing += ones(self.wanted[i][w] & ~around)
            stray += ones(around & ~self.wanted[i][w])
        if i >= self.guess.n:
            return cost + self.excess_cost * (missing + SPARE_RANK * stray)
        while members and not self.shortfall_cost:
            cost += self.crowding[ones(self.guess.through[first(members)] & self.guess.elements & ~(<word>1 << i))]
            members &= members - 1
        return cost + missing + STRAY_ELEMENT * stray

    cdef word near(self, word members, bint is_link) noexcept:
        """Add or remove a vertex, once ranks count. Or exchange a vertex, or in a link up to three."""
        cdef word new, rest
        if self.shortfall_cost and not self.below(4):
            new = members ^ (<word>1 << self.below(self.guess.hidden))
            return new if ones(new) >= 2 else members
        for _ in range(2 + self.below(2) if is_link and self.below(2) else 1):
            new, rest = <word>1 << self.below(self.guess.hidden), members
            if not members & new:
                for _ in range(self.below(ones(members))):
                    rest &= rest - 1
                members ^= new | (rest & -rest)
        return members

    cdef void move_equation(self, int i, int tries) noexcept:
        cdef double trial_cost, room, cost = self.cost_of_equation(i, self.guess.members[i])
        cdef word trial
        self.guess.work += 50 * tries
        for _ in range(tries):
            trial = self.near(self.guess.members[i], i >= self.guess.n)
            if trial != self.guess.members[i]:
                trial_cost = self.cost_of_equation(i, trial)
                room = cost - trial_cost + self.noise()
                if not self.shortfall_cost:
                    if room >= 0:
                        self.guess.put(i, trial)
                        cost = trial_cost
                elif self.guess.move(i, trial, <int>floor(room / self.shortfall_cost)):
                    cost = trial_cost

    cdef void move_link(self, int i) noexcept:
        """A link is wanted in the spans that would have an excess without it."""
        cdef int z, w
        self.count_link(i, 1)
        for w in range(self.words):
            self.wanted[i][w] = 0
        for z in range(<int>self.span.size()):
            if self.excess[z] > 0:
                put(self.wanted[i], z)
        self.move_equation(i, 30)
        self.count_link(i, -1)

    cdef void count_link(self, int i, int change) noexcept:
        cdef size_t z
        for z in range(self.span.size()):
            self.excess[z] += 0 if self.guess.members[i] & ~self.span[z] else change
        self.guess.work += 2 * self.span.size()

    # Spans.

    cdef inline double cost_of_span(self, int z, word span, word inside) noexcept:
        cdef int excess = ones(span) - ones(inside & self.guess.links) - self.rank[z]
        cdef double cost = self.excess_cost * (excess if excess > 0 else -SPARE_RANK * excess)
        cost += ones(self.flats[z] & ~inside)
        return cost + STRAY_ELEMENT * ones(inside & self.guess.elements & ~self.flats[z])

    cdef int move_span(self, int z) noexcept:
        """Let one or two vertices enter or leave, several times. Return how many faults the span has then."""
        cdef Guess guess = self.guess
        cdef word trial, trial_inside, u, v, span = self.span[z], inside = guess.inside(span)
        cdef double trial_cost, cost = self.cost_of_span(z, span, inside)
        cdef int i
        guess.work += 35 * guess.hidden
        for i in range(guess.hidden):
            u, v = <word>1 << self.below(guess.hidden), <word>1 << self.below(guess.hidden)
            if span & u:
                trial = span & ~u & ~(0 if i & 3 else v)
            else:
                trial = span ^ (u | v if i & 1 else u)
            trial_inside = guess.inside(trial)
            trial_cost = self.cost_of_span(z, trial, trial_inside)
            if trial_cost - cost <= self.noise():
                span, inside, cost = trial, trial_inside, trial_cost
        trial = span ^ self.span[z]
        while trial:
            self.holding[first(trial)][z >> 6] ^= <word>1 << (z & 63)
            trial &= trial - 1
        self.span[z], self.excess[z] = span, ones(span) - ones(inside & guess.links) - self.rank[z]
        return ones(self.flats[z] & ~inside) + max(self.excess[z], 0)
