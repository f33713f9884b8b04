"""
Decide a matroid by learning clauses, with a SAT solver.

The solver proposes a point, and if that violates a row, the formula gains the row. The search begins with one flat, and
takes in the next only when it has solved the program of those before. A refutation of some of the flats refutes the
matroid, and it tends to come early. A solution counts only once it has all the flats.

EXAMPLES::

    >>> from sage_gammoid._matroids.from_sage.tables import read
    >>> learner = Learner(read(matroids.Wheel(3))[0])
    >>> while learner.answer is None:
    ...     learner.step()
    >>> learner.answer.kind, len(learner.answer.flats)
    ('learnt', 4)
"""

from collections import Counter
from contextvars import Context
from functools import cache, reduce
from itertools import cycle
from operator import or_
from random import Random

from sage_gammoid._base import MOST_FLATS_FOR_LEARNING, MOST_NUMBERS_IN_A_RECORD, PastLimit, load, tick
from sage_gammoid._matroids import Closures, Table, closures_of, image, members
from sage_gammoid._proofs import Digraph, Learnt
from sage_gammoid._theorems.rank_program.compiled import Separator
from sage_gammoid._theorems.rank_program.solutions import digraph_of, missed_rows

from .compiled import Lattice, Point, Trimmer
from .formula import Family, Formula
from .symmetries import Symmetries

_CONFLICTS_IN_A_STEP, _FACTS_IN_A_STEP = 500, 10_000
_EVENTS_IN_A_STEP = 2000  # of the record, while hints are found
_LONGEST_TO_MOVE = 6  # literals of a lemma whose images are added
_MOST_CANDIDATES = 100  # flats, from which those to use are chosen
_SAMPLED_FAMILIES = 2000  # before a point gets the exact test
_CANDIDATE_ROWS = 12  # of which a round states one
_SUMS_FOR_A_MEETING = 10  # A row that would bring more gets just a clause, until it has been met often enough.
_PROPAGATION, _FACT, _TERM, _ROUND, _STATEMENT_IN_A_POINT = 120, 4000, 1000, 400_000, 100  # the work of each


class Learner:
    """
    One search, whose rows are about the first ``used`` of its ``flats``.

    The ``seed`` settles the choices that are left open. A multiple of 4 orders the flats by deletions, and any
    other by their overlap. Its ``work`` stands still once there is a contradiction, so that a portfolio lets it finish
    its proof.
    """

    def __init__(self, matroid: Table | Closures, seed: int = 0) -> None:
        self._matroid = closures_of(matroid) if isinstance(matroid, Table) else matroid
        proper = [Z for Z in matroid.circuit_closures() if matroid.full != Z]
        order = _by_overlap if seed % 4 else _by_deletions
        self.flats = flats = order(proper[:_MOST_CANDIDATES], matroid, Random(seed))[:MOST_FLATS_FOR_LEARNING]
        self.used, self._has_all_flats = 0, len(flats) == len(proper)
        # An empty context has no deadline, so none can leave a row half stated.
        self._lattice = Lattice(cache(lambda X: Context().run(matroid.rank, X)), matroid.full, flats)
        self._formula = Formula(flats, self._lattice)
        self._symmetries, self._trimmer = Symmetries(matroid, self._formula), Trimmer()
        self._solver = load("pysat.solvers").Glucose42(with_proof=True)
        self._lemmas: list[tuple[int, list[int]]] = []
        self.work, self._is_refuted, self._met = 0, False, Counter[Family]()
        self._model: list[int] | None = None
        self.answer: Digraph | Learnt | None = None

    def step(self) -> None:
        """Search for a fraction of a second. Raise `PastLimit` if this search can never give an answer."""
        tick()
        if self._is_refuted:
            if self._trimmer.find_hints(_EVENTS_IN_A_STEP):
                self.answer = self._refutation()
        elif len(self._trimmer) > MOST_NUMBERS_IN_A_RECORD:
            raise PastLimit(f"the learnt clauses grew past their limit of {MOST_NUMBERS_IN_A_RECORD:,} numbers")
        elif self._model is not None:  # A deadline may cut this short, and then it is done again.
            self._examine(self._model)
            self._model = None
        else:
            self._solve()

    def _solve(self) -> None:
        """Give the solver the images of its last lemmas and the new facts, let it run, and record what it learns."""
        solver, new, due = self._solver, self._formula.new, self._formula.due
        while self._lemmas:
            source, lemma = self._lemmas.pop()
            for symmetry, clause in self._symmetries.images(lemma):
                self._trimmer.add_image(clause, symmetry, source)
                solver.add_clause(clause)
                self.work += _FACT
        while due and len(new) < _FACTS_IN_A_STEP:
            due.pop()()
        self._trimmer.add_facts(new)
        solver.append_formula(new)
        self.work += _FACT * len(new)
        new.clear()
        if due:
            return
        before = solver.accum_stats()["propagations"]
        solver.conf_budget(_CONFLICTS_IN_A_STEP)
        # Unless it is told to expect an interrupt, PySAT replaces the handler of Ctrl-C with its own.
        self._is_refuted = solver.solve_limited(expect_interrupt=True) is False
        self.work += _PROPAGATION * (solver.accum_stats()["propagations"] - before)
        self._model = solver.get_model()
        self._lemmas = self._trimmer.read(solver.get_proof(), _LONGEST_TO_MOVE if self._symmetries.permutations else 0)
        solver.prfile.seek(0)
        solver.prfile.truncate()

    def _examine(self, model: list[int]) -> None:
        """State a violated row, or a clause of it. If there is none, take more flats or give the digraph."""
        formula = self._formula
        raised = [U for position, U in formula.ranks if position < len(model) and model[position] > 0]
        while not (rows := self._violated(point := Point(self._lattice, raised, self.used))):
            if self.used < len(self.flats):
                self.used += 1
            elif self._has_all_flats:
                self.answer = digraph_of(self._matroid, point.solution)
                return
            else:
                raise PastLimit(f"clause learning takes {len(self.flats)} flats, and those do not rule it out")
        random = Random(self.work)
        orders = [random.sample(range(self.used), self.used) for _ in range(_CANDIDATE_ROWS)]
        A = min(map(formula.family, map(point.simplify, cycle(rows), orders)), key=self._cost)
        self._met[A] += 1
        if len(formula.missing(A, set(), most := _SUMS_FOR_A_MEETING * self._met[A])) < most:
            formula.sum(A)
        else:
            formula.cut(A, terms := point.terms(A))
            self.work += _TERM * len(terms)
        self.work += _ROUND + _STATEMENT_IN_A_POINT * len(model)

    def _violated(self, point: Point) -> list[tuple[int, ...]]:
        """Return some rows that the point violates, if there are any."""
        separator = Separator(self._matroid, self.used)
        for U, meet, _ in point.solution:
            separator.add(U, meet)
        separator.invert(point.rho)
        rows = separator.violated_rows(_CANDIDATE_ROWS, _SAMPLED_FAMILIES, False)
        return rows or missed_rows(self._matroid, point.solution, separator)

    def _cost(self, A: Family) -> int:
        """A good row is about early flats, and has most of its parts in the formula already."""
        last = (reduce(or_, A) % 2**self.used).bit_length()
        return 2 * last + len(self._formula.missing(A, set(), _SUMS_FOR_A_MEETING))

    def _refutation(self) -> Learnt:
        """Return the part of the record that the contradiction needs, over just the flats and sums that it needs."""
        formula = self._formula
        numbers, moves, facts, steps = self._trimmer.proof()
        statements = [formula.statements[number - 1] for number in numbers]
        reasons = [formula.reasons[number] for number, _ in facts]
        named = [U for A, _ in statements for U in A] + [U for _, A, _ in reasons for U in A]
        # The bounds and the types of the sets inside a type do not depend on the flats outside it.
        kept = members(formula.type[reduce(or_, named + [1 << z for _, _, flats in reasons for z in flats], 0)])
        position, sums = {z: i for i, z in enumerate(kept)}, list[tuple[int, int, int]]()

        @cache
        def name(A: Family) -> int:
            if len(A) == 1:
                return image(A[0], position)
            lacking, having, joins = map(name, formula.parts(A))
            sums.append((lacking, having, joins))
            return 2 ** len(kept) + len(sums) - 1

        def about(rule: str, A: Family, flats: tuple[int, ...]) -> list[int]:
            return [name((U,)) for U in A] if rule == "union" else [name(A), *(position[z] for z in flats)]

        flats = [formula.flats[z] for z in kept]
        return Learnt(
            flats=list(map(members, flats)),
            ranks=list(map(self._matroid.rank, flats)),
            statements=[(name(A), v) for A, v in statements],
            facts=[(reason[0], about(*reason), clause) for reason, (_, clause) in zip(reasons, facts)],
            steps=steps,
            sums=sums,
            symmetries=[self._symmetries.permutations[k] for k in moves],
        )


def _by_deletions(flats: list[int], matroid: Table | Closures, random: Random) -> list[int]:
    """
    Order the flats so that those of a small restriction come first, since they are the likeliest to clash.

    Delete an element that lies in the fewest flats, again and again. The flats that last longest come first, and of
    those that go together, the ones that have most in common with the rest.
    """
    elements, order = random.sample(range(matroid.n), matroid.n), list[int]()
    while flats:
        degrees = {e: sum((Z >> e) & 1 for Z in flats) for e in elements}
        rarest = 1 << min(filter(degrees.get, elements), key=degrees.__getitem__)
        gone, flats = [Z for Z in flats if Z & rarest], [Z for Z in flats if not Z & rarest]
        order[:0] = sorted(gone, key=lambda F: -sum(2 ** (F & Z).bit_count() for Z in flats))
    return order


def _by_overlap(flats: list[int], matroid: Table | Closures, random: Random) -> list[int]:
    """Start anywhere, and choose each flat to have as much rank in common as can be with those before it."""
    scores, order = dict.fromkeys(random.sample(flats, len(flats)), 0), list[int]()
    while scores:
        order.append(best := max(scores, key=scores.__getitem__))
        scores = {Z: score + 2 ** matroid.rank(Z & best) for Z, score in scores.items() if best != Z}
    return order
