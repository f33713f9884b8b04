# A clause is a run of cells: these four, and then its literals, of which the first two are watched. It is known by the
# position of its first cell. Here a literal is 2s for statement number s, or 2s + 1 for its negation.
cdef enum:
    SIZE
    STATE  # one of the three below
    NUMBER  # 0 unless the proof needs the clause
    ORIGIN  # ~k for fact number k; otherwise the position of its hints, or 0 if it has none yet
    LITERALS

cdef enum:
    NEEDED, SPARE, DELETED

cdef enum:
    NO_CLAUSE = -1
    NEVER = 1 << 30  # the time at which a literal that is not false became false

cdef struct Watch:
    int clause, other  # While the other literal is true, the clause need not be looked at.


@cython.final
cdef class Trimmer:
    """
    A record of every clause that the solver has held, which turns its proof (DRUP) into one with hints (LRAT).

    The method is that of drat-trim. While clauses come in, it only follows which literals are true outright, and gives
    each a unit clause. Once there is a contradiction, it goes back through the record. For each lemma that a later
    one needs, unit propagation finds the hints, and prefers the clauses that are needed already.
    """

    cdef vector[int] cells, hints  # A lemma's hints are their count, and then clauses or ~k for symmetry number k.
    cdef vector[int] events  # a clause that was added, or ~clause for one that was deleted
    cdef unordered_map[word, int] by_hash  # only to follow deletions
    cdef vector[int] trail, reason, seen_in, false_since
    cdef vector[vector[Watch]] watches  # at 2 * literal + state
    cdef int facts, analyses, goal

    def __init__(self):
        self.hints.push_back(0)
        self.goal = NO_CLAUSE

    def __len__(self):
        """Count the numbers that are stored."""
        return self.cells.size() + self.hints.size()

    def add_facts(self, list clauses):
        for clause in clauses:
            self.add(clause, ~self.facts)
            self.facts += 1

    def add_image(self, clause, int symmetry, int source):
        cdef int hint, origin = self.hints.size()
        for hint in (2, ~symmetry, source):
            self.hints.push_back(hint)
        self.add(clause, origin)

    def read(self, list lines, size_t longest):
        """Take in these lines of DRUP. Return each lemma with at most ``longest`` literals, after its position."""
        cdef vector[int] clause
        cdef int value, sign
        cdef word key
        cdef Py_UCS4 letter
        short_lemmas = []
        for line in lines:
            clause.clear()
            value, sign = 0, 1
            for letter in <str?>line:
                if letter == "-":
                    sign = -1
                elif "0" <= letter <= "9":
                    value = 10 * value + <int>letter - 48
                elif value:
                    clause.push_back(sign * value)
                    value, sign = 0, 1
            if not (<str>line).startswith("d"):
                if 0 < clause.size() <= longest:
                    short_lemmas.append((self.cells.size(), clause))
                self.add(clause, 0)
            elif self.goal == NO_CLAUSE and clause.size() > 1 and self.by_hash.count(key := hash_of(clause)):
                self.cells[self.by_hash[key] + STATE] = DELETED
                self.events.push_back(~self.by_hash[key])
                self.by_hash.erase(key)
        return short_lemmas

    cdef int store(self, int size, int origin) noexcept:
        """Start a clause, whose literals must follow."""
        cdef int cell
        self.events.push_back(self.cells.size())
        for cell in (size, SPARE, 0, origin):
            self.cells.push_back(cell)
        return self.events.back()

    cdef void add(self, vector[int] literals, int origin) noexcept:
        """Add a clause with signed literals, and then a unit clause for each literal that has become true outright."""
        if self.goal != NO_CLAUSE:
            return
        cdef int x, clause = self.store(literals.size(), origin), conflict = NO_CLAUSE
        cdef size_t i, start = self.trail.size()
        for x in literals:
            self.cells.push_back(2 * abs(x) + (x < 0))
            if <size_t>abs(x) >= self.reason.size():
                self.reason.resize(2 * abs(x))
                self.seen_in.resize(2 * abs(x))
                self.false_since.resize(4 * abs(x), NEVER)
                self.watches.resize(8 * abs(x))
        self.by_hash[hash_of(literals)] = clause
        self.watch(clause)
        if literals.empty() or self.is_false(x := self.cells[clause + LITERALS]):
            conflict = clause
        elif not self.is_false(x ^ 1) and (literals.size() == 1 or self.is_false(self.cells[clause + LITERALS + 1])):
            self.assign(x, clause)
            conflict = self.propagate(start, SPARE)
        for i in range(start, self.trail.size()):
            x = self.trail[i]
            clause = self.store(1, 0)
            self.cells.push_back(x)
            self.explain(clause, self.reason[x >> 1])
            self.reason[x >> 1] = clause
        if conflict != NO_CLAUSE:
            self.goal = self.store(0, 0)
            self.cells[self.goal + NUMBER] = 1
            self.explain(self.goal, conflict)

    cdef inline bint is_false(self, int x) noexcept:
        return self.false_since[x] != NEVER

    cdef inline void assign(self, int x, int reason) noexcept:
        self.false_since[x ^ 1], self.reason[x >> 1] = self.trail.size(), reason
        self.trail.push_back(x)

    cdef void undo(self, size_t length) noexcept:
        while self.trail.size() > length:
            self.false_since[self.trail.back() ^ 1] = NEVER
            self.trail.pop_back()

    cdef void watch(self, int clause) noexcept:
        """Watch the two literals that became false last, or that are not false."""
        cdef int* cell = &self.cells[clause]
        cdef int* x = cell + LITERALS
        cdef int i, k
        for k in range(2 if cell[SIZE] > 1 else 0):
            for i in range(k + 1, cell[SIZE]):
                if self.false_since[x[i]] > self.false_since[x[k]]:
                    x[i], x[k] = x[k], x[i]
        cell[STATE] = NEEDED if cell[NUMBER] else SPARE
        for k in range(2 if cell[SIZE] > 1 else 0):
            self.watches[2 * x[k] + cell[STATE]].push_back(Watch(clause, x[1 - k]))

    cdef int propagate(self, size_t start, int state) noexcept:
        """Follow up the trail from ``start`` with the clauses in this state. Return one that is false, if any."""
        cdef int conflict = self.propagate(start, NEEDED) if state == SPARE else NO_CLAUSE
        while conflict == NO_CLAUSE and start < self.trail.size():
            conflict, start = self.visit(self.trail[start] ^ 1, state), start + 1
        return conflict

    cdef int visit(self, int false, int state) noexcept:
        """Visit the clauses in this state that watch a false literal. Watches that are out of date are dropped here."""
        cdef vector[Watch]* watches = &self.watches[2 * false + state]
        cdef Watch* watch = watches.data()
        cdef size_t i, kept = 0
        cdef int k, size, conflict = NO_CLAUSE
        cdef int* x
        for i in range(watches.size()):
            if conflict == NO_CLAUSE and not self.is_false(watch[i].other ^ 1):
                x = &self.cells[watch[i].clause + LITERALS]
                if x[STATE - LITERALS] != state or (x[0] != false and x[1] != false):
                    continue
                x[0], x[1] = x[0] ^ x[1] ^ false, false
                watch[i].other, size, k = x[0], x[SIZE - LITERALS], 2
                if not self.is_false(x[0] ^ 1):
                    while k < size and self.is_false(x[k]):
                        k += 1
                    if k < size:
                        x[1], x[k] = x[k], false
                        self.watches[2 * x[1] + state].push_back(watch[i])
                        continue
                    if self.is_false(x[0]):
                        conflict = watch[i].clause
                    else:
                        self.assign(x[0], watch[i].clause)
                        if state == SPARE:  # The needed clauses come first.
                            conflict = self.propagate(self.trail.size() - 1, NEEDED)
            watch[kept] = watch[i]
            kept += 1
        watches.resize(kept)
        return conflict

    cdef void explain(self, int lemma, int conflict) noexcept:
        """Give the lemma its hints: the reasons that lead from its negation to the conflict."""
        cdef int i, origin = self.hints.size()
        self.analyses += 1
        for i in range(self.cells[lemma + SIZE]):
            self.seen_in[self.cells[lemma + LITERALS + i] >> 1] = self.analyses
        self.hints.push_back(0)
        self.list_reasons(conflict)
        self.hints[origin], self.cells[lemma + ORIGIN] = self.hints.size() - origin - 1, origin

    cdef void list_reasons(self, int clause) noexcept:
        cdef int i, statement
        for i in range(self.cells[clause + SIZE]):
            statement = self.cells[clause + LITERALS + i] >> 1
            if self.seen_in[statement] != self.analyses:
                self.seen_in[statement] = self.analyses
                self.list_reasons(self.reason[statement])
        self.hints.push_back(clause)

    cdef int derive(self, int lemma) except -1:
        cdef size_t start = self.trail.size()
        cdef int i, conflict = NO_CLAUSE
        for i in range(lemma + LITERALS, lemma + LITERALS + self.cells[lemma + SIZE]):
            if self.is_false(self.cells[i] ^ 1):
                conflict = self.reason[self.cells[i] >> 1]
            elif not self.is_false(self.cells[i]):
                self.assign(self.cells[i] ^ 1, NO_CLAUSE)
        if conflict == NO_CLAUSE and (conflict := self.propagate(start, SPARE)) == NO_CLAUSE:
            raise PastLimit("a clause that the SAT solver has learnt does not follow by unit propagation")
        self.explain(lemma, conflict)
        self.undo(start)

    def find_hints(self, int events):
        """Go back by this many events. Tell whether the start is reached, so that all needed lemmas have hints."""
        cdef int i, clause, origin, hint
        if self.goal == NO_CLAUSE:
            raise PastLimit("the proof that the SAT solver has written does not end in a contradiction")
        for _ in range(min(<size_t>events, self.events.size())):
            clause = self.events.back()
            self.events.pop_back()
            if clause < 0:
                self.watch(~clause)
                continue
            self.cells[clause + STATE] = DELETED
            if self.trail.size() and self.reason[self.trail.back() >> 1] == clause:
                self.undo(self.trail.size() - 1)
            if self.cells[clause + NUMBER] and self.cells[clause + ORIGIN] >= 0:
                if self.cells[clause + ORIGIN] == 0:
                    self.derive(clause)
                origin = self.cells[clause + ORIGIN]
                for i in range(self.hints[origin]):
                    if (hint := self.hints[origin + 1 + i]) >= 0:
                        self.cells[hint + NUMBER] = 1
                        if self.cells[hint + STATE] == SPARE:
                            self.watch(hint)
        return self.events.empty()

    def proof(self):
        """
        Return the statements, symmetries, facts and steps that the contradiction needs, numbered as in `Learnt`.

        The first two are lists of old numbers. Each fact is its old number and its clause.
        """
        cdef vector[int] needed, literals, renamed = vector[int](self.reason.size())
        cdef int* cells = self.cells.data()
        cdef int i, x, origin, clause
        cdef bint is_step
        cdef string step
        statements, symmetries, facts, steps = [], {}, [], []
        for is_step in range(2):
            clause = 0
            while clause <= self.goal:
                if cells[clause + NUMBER] and (cells[clause + ORIGIN] >= 0) == is_step:
                    needed.push_back(clause)
                    cells[clause + NUMBER] = needed.size()
                clause += LITERALS + cells[clause + SIZE]
        for clause in needed:
            literals.clear()
            for i in range(clause + LITERALS, clause + LITERALS + cells[clause + SIZE]):
                x = cells[i] >> 1
                if not renamed[x]:
                    statements.append(x)
                    renamed[x] = len(statements)
                literals.push_back(-renamed[x] if cells[i] & 1 else renamed[x])
            if (origin := cells[clause + ORIGIN]) < 0:
                facts.append((~origin, literals))
                continue
            literals.push_back(0)
            for i in range(origin + 1, origin + 1 + self.hints[origin]):
                x = self.hints[i]
                literals.push_back(cells[x + NUMBER] if x >= 0 else ~symmetries.setdefault(~x, len(symmetries)))
            step.clear()
            for x in literals:
                step.push_back(b" ")
                step.append(to_string(x))
            steps.append(step.c_str()[1 : step.size()].decode("ascii"))
            if len(steps) % 1024 == 0:
                tick()
        return statements, list(symmetries), facts, steps


cdef word hash_of(vector[int]& literals) noexcept:
    """It does not depend on the order of the literals."""
    cdef word mixed, total = 0
    cdef int x
    for x in literals:
        mixed = <word>x * <word>0x9e3779b97f4a7c15ULL
        total += (mixed ^ (mixed >> 29)) * <word>0xbf58476d1ce4e5b9ULL
    return total
