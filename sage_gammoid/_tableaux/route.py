"""
The route that decides a matroid of any size. It is the list `ROUTE`, at the end of this file.

An attempt returns a proof, or ``None`` to give way to the next. Some hand on a smaller or better known matroid, which
starts again from the top. A piece that is small enough for a rank table first gets the `QUICK_TESTS`. If it passes
them, it goes on in its canonical labelling, and the tableau remembers its verdict.

EXAMPLES::

    >>> from sage_gammoid._matroids.from_sage.tables import read
    >>> table, labels = read(matroids.Wheel(4))
    >>> len(decide_table(table, labels, Run()).elements)
    6
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from math import comb
from typing import Any

from sage_gammoid._base import PastLimit, limits, stage, tick
from sage_gammoid._matroids import FundamentalGraph, Listed, Oracle, Table, Tabled, assemble, table_of
from sage_gammoid._proofs import Cofree, Construction, Digraph, NonGammoidMinor, Proof, Summand
from sage_gammoid._theorems import alpha, deflation, orderability, planes, sums
from sage_gammoid._theorems.minors import for_the_dual, lift, obstruction
from sage_gammoid._theorems.shortcuts import free_points, small_minors

from .findings import Run
from .goals import Evidence, Goal, dual_evidence

Test = Callable[[Table], Evidence | None]
Attempt = Callable[["Piece"], Proof | None]

_FEW_MINORS = [8, 9, 10] * 3  # their sizes
_MANY_MINORS = [8, 9, 10] * 60 + [11, 12] * 20
_LARGEST_TO_ORDER = 10  # on more elements, trying all pairs of bases costs more than the rank program


def of_the_dual(test: Test) -> Test:
    """Return the test that puts the dual to this one."""
    return lambda table: (found := test(table.dual())) and dual_evidence(found, table.n)


def _strict(table: Table) -> Digraph | None:
    return alpha.strict_digraph(table) if alpha.negative(table) is None else None


def _unorderable(table: Table) -> NonGammoidMinor | None:
    return orderability.exchange_obstruction(table) if table.n <= _LARGEST_TO_ORDER else None


# The paper's Steps 6 to 10 as compiled tests, which settle most small matroids in microseconds. The most telling come
# first.
QUICK_TESTS: dict[str, Test] = {
    "Step 9 (minors of rank 3)": planes.rank_three_obstruction,
    "Step 6 (α test)": _strict,
    "Step 10 (minors of corank 3)": of_the_dual(planes.rank_three_obstruction),
    "Step 7 (α test of the dual)": of_the_dual(_strict),
    f"Step 8 (strong base-orderability, up to {_LARGEST_TO_ORDER} elements)": _unorderable,
}


def decide(matroid: Oracle, run: Run) -> Proof:
    """Return a proof that the matroid is a gammoid, or that it is not. Raise `PastLimit` at a limit."""
    return Piece(matroid, run).decide()


def decide_table(table: Table, labels: Sequence[Hashable], run: Run) -> Evidence:
    """Decide a matroid by its rank table. Most need no canonical form, unless somebody is to see the tableau."""
    for test in () if run.is_shown else QUICK_TESTS.values():
        if (proof := test(table)) is not None:
            return proof
    goal = Goal(table, labels, f"M{len(run.goals)}")
    return goal.carry_back(decide_goal(goal, run, is_tested=not run.is_shown))


def decide_goal(goal: Goal, run: Run, is_tested: bool = False) -> Evidence:
    """Look a matroid up in the tableau, or else decide it and put it there. It may be past the quick tests."""
    run.meet(goal)
    if (known := run.findings.verdict(goal.key)) is not None:
        return known
    tick()
    proof: Any = None if is_tested else take_quick_tests(goal, run)
    if proof is None:
        piece = Piece(Tabled(goal.table, goal.labels), run, {by_tableau, choose_side, few_minors}, goal=goal)
        proof = piece.decide_as(goal.key)
        if not isinstance(proof, NonGammoidMinor):
            proof = proof if isinstance(proof, Digraph) else assemble(proof, goal.table.n)
            if table_of(proof, goal.table.n) != goal.table:
                raise AssertionError("a digraph that was found represents another matroid")
    run.learn(goal, proof)
    return proof


def take_quick_tests(goal: Goal, run: Run) -> Evidence | None:
    """Take the quick tests as steps, each with its name, and none that the tableau has seen fail."""
    for name, test in QUICK_TESTS.items():
        if name not in run.findings.done.get(goal.key, ()):
            with run.step(f"{name} on {goal}"):
                if (proof := test(goal.table)) is not None:
                    return proof
            run.findings.mark_done(goal.key, name)
    return None


@dataclass
class Piece:
    """A matroid on its way. No attempt is made twice on one piece."""

    matroid: Oracle
    run: Run
    tried: set[Attempt] = field(default_factory=set)
    free_points_left: int = limits.MOST_FREE_POINTS
    limit: PastLimit | None = None  # the last one that an attempt has met
    goal: Goal | None = None  # if the matroid is a rank table in its canonical labelling
    searches: dict[str, Any] = field(default_factory=dict)  # those that can go on from where they stopped

    def __str__(self) -> str:
        return str(self.goal or self.matroid)

    def decide(self) -> Proof:
        for attempt, is_due in ROUTE:
            if attempt not in self.tried and is_due(self) and not (self.run.is_brief and self._is_long(attempt)):
                self.tried.add(attempt)
                if (proof := attempt(self)) is not None:
                    return proof
        raise PastLimit(
            f"a minor on {self.matroid} is past a limit: {self.limit}. None of the small minors and few flats "
            "that were tried rules it out"
        )

    def _is_long(self, attempt: Attempt) -> bool:
        if attempt is list_closures:
            return not self.matroid.is_cheap and self.possible_bases > limits.QUICK_WALK
        return attempt in (more_minors, many_minors, few_flats, rank_program)

    def decide_as(self, key: Hashable) -> Proof:
        """Decide a piece that a later call will know by this key, and can resume if the time runs out."""
        self.searches = self.run.resume(key)
        proof = self.decide()
        self.run.searches.pop(key, None)
        return proof

    def held_as(self, matroid: Oracle) -> "Piece":
        """Return the piece for the same matroid or its dual, in another form."""
        return replace(self, matroid=matroid, goal=None, searches={})

    def hand_on(self, smaller: Oracle, needless: Iterable[Attempt] = ()) -> Proof:
        """Decide a smaller matroid, on which some attempts are known to be in vain."""
        return Piece(smaller, self.run, set(needless), self.free_points_left).decide()

    def by_table(self, minor: Oracle) -> Proof:
        return decide_table(minor.table(), minor.labels, self.run)

    @cached_property
    def graph(self) -> FundamentalGraph:
        return FundamentalGraph(self.matroid)

    @property
    def closures(self) -> int:
        """The number of circuit closures on the side that is listed."""
        return len(self.matroid.easier_side().own_closures())

    @property
    def possible_bases(self) -> int:
        return comb(self.matroid.n, self.matroid.r)

    @property
    def may_come_apart(self) -> bool:
        """Whether it is worth looking for summands."""
        if self.goal:
            return sums.is_separable(self.goal.table)
        return not self.matroid.is_listed or self.closures > limits.FEW_CLOSURES

    @property
    def is_thin(self) -> bool:
        """As in a whirl, the fundamental circuits are short on average, so that some element may be free on a line."""
        return self.matroid.n > limits.MAX_SIZE and sum(map(int.bit_count, self.graph.adjacent)) < 3 * self.matroid.n


def by_tableau(piece: Piece) -> Proof:
    with stage(f"the rank table of {piece}"):
        return piece.by_table(piece.matroid)


def list_closures(piece: Piece) -> Proof | None:
    """Find the circuit closures of the matroid or of its dual."""
    try:
        with piece.run.step(f"finding the circuit closures of {piece}"):
            listed = piece.matroid.listed()
    except PastLimit as limit:
        piece.limit = limit
        return None
    return piece.held_as(listed).decide()


def deflate(piece: Piece) -> Proof | None:
    """Steps 11 and 12: deflate the matroid and its dual in turn."""
    with piece.run.step(f"deflating {piece}"):
        left, carry_back = deflation.deflate_both_sides(piece.matroid)
    return carry_back(piece.hand_on(left, [deflate])) if left.n < piece.matroid.n else None


def take_apart(piece: Piece) -> Proof:
    """Undo series and parallel extensions, direct sums and 2-sums, and hand on each 3-connected piece."""

    def decide_summand(summand: Oracle) -> Proof:
        return piece.held_as(summand).decide() if summand.n == piece.matroid.n else piece.hand_on(summand, [take_apart])

    with piece.run.step(f"taking apart {piece}"):
        left, steps = piece.graph.reduce(piece.matroid.full)
        if left.bit_count() > limits.TABLE_IS_QUICK and (
            proof := small_minors.wheel(piece.graph, left, piece.by_table)
        ):
            return proof
        summands = sums.split(piece.graph, left)
    return sums.decide_summands(piece.graph, summands, list(steps), decide_summand)


def largest_minors(piece: Piece) -> Proof | None:
    """Decide the minors on one element fewer."""
    assert piece.goal
    with piece.run.step(f"trying the largest minors of {piece}"):
        for minor, elements, contract in piece.goal.minors():
            if isinstance(proof := decide_goal(minor, piece.run), NonGammoidMinor):
                return lift(proof, elements, contract)
    return None


def _small_minors(piece: Piece, sizes: list[int]) -> Proof | None:
    """Try one seeded minor of each of these sizes."""
    name = f"trying {len(sizes)} small minors of {piece.matroid}"
    if (tried := piece.searches.setdefault(name, 0)) == len(sizes):
        return None
    with piece.run.step(name):
        for minor in islice(small_minors.sample(piece.graph, sizes), tried, None):
            if proof := small_minors.try_minor(piece.matroid, *minor, piece.by_table):
                return proof
            piece.searches[name] += 1
    return None


def few_minors(piece: Piece) -> Proof | None:
    return _small_minors(piece, _FEW_MINORS)


def more_minors(piece: Piece) -> Proof | None:
    return _small_minors(piece, 5 * _FEW_MINORS)


def many_minors(piece: Piece) -> Proof | None:
    sizes = sorted(20 * list(range(8, min(piece.matroid.n - 1, 13)))) if piece.goal else _MANY_MINORS
    return _small_minors(piece, sizes)


def few_flats(piece: Piece) -> Proof | None:
    from sage_gammoid._theorems.shortcuts.few_flats import obstruction_by_few_flats

    with piece.run.step(f"looking for a few flats that rule out {piece}"):
        return obstruction_by_few_flats(piece.matroid)


def free_point(piece: Piece) -> Proof | None:
    """Deflate the matroid or its dual by one element, without the circuit closures."""
    if not piece.free_points_left:
        return None
    with piece.run.step(f"looking for a point that is free on a line, among {piece}"):
        found = free_points.free_step(piece.graph)
    if found is None:
        return None
    kept = [e for e in range(piece.matroid.n) if e != found.element]
    contract = 1 << found.element if isinstance(found, Cofree) else 0
    piece.free_points_left -= 1
    proof = piece.hand_on(piece.matroid.minor(contract, kept))
    if isinstance(proof, NonGammoidMinor):
        return lift(proof, kept, contract)
    return Construction([found, Summand(kept, proof)])


def choose_side(piece: Piece) -> Proof:
    """Go on with the matroid or its dual: that of lower rank if it can be listed, and otherwise the one that is."""
    matroid = piece.matroid
    side = matroid.easier_side()
    other = matroid.dual() if side is matroid else matroid
    if other.r < side.r and (listed := deflation.by_own_closures(other)):
        side = other
    else:
        listed = Listed(side.own_closures(), side.labels)
    proof = piece.held_as(listed).decide_as((listed.n, *listed.own_closures().bounds()))
    return proof if side is matroid else for_the_dual(proof, matroid.n)


def plane(piece: Piece) -> Proof:
    with piece.run.step(f"α test on {piece}"):
        return planes.decide_plane(piece.matroid)


def small_rank_program(piece: Piece) -> Proof | None:
    with piece.run.step(f"small rank program on {piece}"):
        return by_small_program(piece.matroid.table())


def by_small_program(table: Table) -> Evidence | None:
    """Try the compiled search, on the matroid or its dual, whichever has the lower rank. It may give ``None``."""
    from sage_gammoid._theorems.rank_program.small import solve_small

    side = table.dual() if 2 * table.r > table.n else table
    answer = solve_small(side)
    if answer is None or isinstance(answer, Digraph) and table_of(answer, side.n) != side:  # floating point can mislead
        return None
    proof: Evidence = answer if isinstance(answer, Digraph) else obstruction(answer, range(side.n))
    return proof if side is table else dual_evidence(proof, side.n)


def rank_program(piece: Piece, is_brief: bool = False) -> Proof | None:
    """Go on from where a brief search has stopped, or one that an earlier call had to leave."""
    from . import programs

    run, searches = piece.run, piece.searches
    if "rank program" not in searches:
        searches["rank program"] = programs.Portfolio(piece.goal.table if piece.goal else piece.matroid.own_closures())
    try:
        with run.step(f"rank program on {piece}, with {piece.closures} circuit closures" + ", briefly" * is_brief):
            if is_brief:
                return programs.briefly(searches["rank program"], before_a_race=run.workers is not None)
            return programs.to_the_end(searches["rank program"], run)
    except PastLimit as limit:
        piece.limit = limit
        return None


def brief_rank_program(piece: Piece) -> Proof | None:
    return rank_program(piece, is_brief=True)


# Each attempt, with the condition under which it is made.
ROUTE: list[tuple[Attempt, Callable[[Piece], bool]]] = [
    # Make the matroid smaller. What gets past these is 3-connected or has few circuit closures, and deflated if listed.
    (by_tableau, lambda piece: piece.matroid.n <= limits.TABLE_IS_QUICK),
    (list_closures, lambda piece: not piece.matroid.is_listed and piece.matroid.is_cheap),
    (deflate, lambda piece: piece.matroid.is_listed),
    (by_tableau, lambda piece: piece.matroid.is_listed and piece.matroid.n <= limits.MAX_SIZE),
    (take_apart, lambda piece: piece.may_come_apart),
    # On 8 elements the quick tests have seen every proper minor. On 9 the minors recur all through a sweep of the
    # database, and past that they are too many to try first.
    (largest_minors, lambda piece: piece.goal is not None and piece.matroid.n == 9),
    (small_rank_program, lambda piece: piece.matroid.n <= limits.TABLE_IS_QUICK),
    # Listing the circuit closures takes a walk over the flats. The longer that is, the more is tried first.
    (few_minors, lambda piece: not piece.matroid.is_listed),
    (free_point, lambda piece: not piece.matroid.is_listed and piece.is_thin),
    (few_flats, lambda piece: piece.matroid.has_only_ranks and piece.possible_bases > limits.LONG_WALK_BY_RANKS),
    (more_minors, lambda piece: not piece.matroid.is_listed and piece.possible_bases > limits.LONG_WALK),
    (list_closures, lambda piece: not piece.matroid.is_listed),
    # If the walk was past its limit, these are left, and the many minors below.
    (free_point, lambda piece: not piece.matroid.is_listed),
    (few_flats, lambda piece: not piece.matroid.is_listed),
    # The rank program decides every listed matroid. Before it gets long, try minors, which also give a plainer proof.
    (choose_side, lambda piece: piece.matroid.is_listed),
    (plane, lambda piece: piece.matroid.is_listed and piece.matroid.r == 3),
    (few_minors, lambda piece: piece.matroid.is_listed and piece.closures > limits.FEW_CLOSURES),
    (brief_rank_program, lambda piece: piece.goal is not None),
    (brief_rank_program, lambda piece: piece.matroid.is_listed and piece.closures <= limits.MANY_CLOSURES),
    (many_minors, lambda piece: True),
    (rank_program, lambda piece: piece.matroid.is_listed),
    (few_flats, lambda piece: True),
]
