"""
Decide a matroid by learning clauses.

The search begins with one flat, and takes in the next only when it has solved the program of those before. A refutation
of some of the flats refutes the matroid, and it tends to come early. A solution counts only once it has all the flats.

EXAMPLES::

    >>> from sage_gammoid._matroids.from_sage.tables import read
    >>> learner = Learner(read(matroids.Wheel(3))[0])
    >>> while learner.answer is None:
    ...     learner.step()
    >>> [fact.rule for fact in learner.answer.facts]
    ['union']
"""

from functools import cache, reduce
from operator import or_
from random import Random

from sage_gammoid._base.clock import PastLimit, tick
from sage_gammoid._base.limits import MOST_FLATS_FOR_LEARNING, MOST_NUMBERS_IN_A_RECORD
from sage_gammoid._matroids.bits import image, mask_of, members
from sage_gammoid._matroids.closures import Closures
from sage_gammoid._matroids.digraphs import from_equations
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs import Digraph, Fact, Learnt
from sage_gammoid._theorems.connected_unions import crowded_set

from .clauses import Solver
from .facts import Facts
from .lattice import Lattice
from .violators import Violators

_WORK_OF_A_STEP = 30_000
_MOST_CANDIDATES = 100  # flats, from which those to use are chosen
_SAMPLES = 1000  # of bases, where they cannot be listed


class Learner:
    """One search. The ``seed`` settles the order of the flats, and all other choices that are left open."""

    def __init__(self, matroid: Table | Closures, seed: int = 0) -> None:
        self._matroid, random = matroid, Random(seed)
        proper = [Z for Z in matroid.circuit_closures() if matroid.full != Z]
        self._flats = _by_overlap(matroid, proper[:_MOST_CANDIDATES], random if seed else None)
        self._has_all_flats = len(self._flats) == len(proper)
        self._lattice = Lattice(matroid, self._flats)
        bases = matroid.bases() if isinstance(matroid, Table) else _some_bases(matroid, self._flats, random)
        random.shuffle(bases)
        self._violators = Violators(self._lattice, bases, seed)
        self._facts = Facts(self._lattice, self._violators)
        self._solver = Solver(self._facts)
        self.answer: Digraph | Learnt | None = None

    @property
    def work(self) -> int:
        return 333 * self._solver.work

    def step(self) -> None:
        """Search for about ten milliseconds. Raise :class:`PastLimit` if this search can never give an answer."""
        tick()
        if len(self._solver.record) > MOST_NUMBERS_IN_A_RECORD:
            raise PastLimit(f"the learnt clauses grew past their limit of {MOST_NUMBERS_IN_A_RECORD:,} numbers")
        solved = self._solver.run(_WORK_OF_A_STEP)
        if solved is False:
            self.answer = self._refutation()
        elif solved and self._facts.used < len(self._flats):
            self._facts.used += 1
        elif solved and self._has_all_flats:
            self.answer = self._digraph()
        elif solved:
            raise PastLimit(f"clause learning takes {MOST_FLATS_FOR_LEARNING} flats, and those do not rule it out")

    def _digraph(self) -> Digraph | None:
        """Return the strict gammoid of the last point. If a basis that was not sampled fails in it, note that basis."""
        matroid = self._matroid
        types, vertices = self._violators.point()
        equations = [
            self._lattice.describe(U)[1] | mask_of(v for v, W in enumerate(vertices, matroid.n) if not U & ~W)
            for U in types
        ]
        order = matroid.n + len(vertices)
        if isinstance(matroid, Closures) and (crowded := crowded_set(matroid, order, equations)) is not None:
            self._violators.add_basis(matroid.extend(matroid.extend(0, crowded & matroid.full), matroid.full))
            return None
        return from_equations(list(map(members, equations)), order, members(matroid.extend(0, matroid.full)))

    def _refutation(self) -> Learnt:
        """Return the part of the record that the contradiction needs, over just the flats that it needs."""
        variables, sources, steps = self._solver.record.proof()
        statements = [self._facts.meaning(variable) for variable in variables]
        reasons = [self._facts.reason(source) for source, _ in sources]
        named = [U for U, _ in statements] + [U for rule, about in reasons for U in _sets_in(rule, about)]
        # The bounds and the types of the sets inside a type do not depend on the flats outside it.
        kept = members(self._lattice.describe(reduce(or_, named, 0))[0])
        position = {z: i for i, z in enumerate(kept)}
        renamed = cache(lambda U: image(U, position))
        facts = [
            Fact(rule, [renamed(about[0]), position[about[1]]] if rule == "drop" else [*map(renamed, about)], clause)
            for (rule, about), (_, clause) in zip(reasons, sources)
        ]
        flats = [self._flats[z] for z in kept]
        ranks = list(map(self._matroid.rank, flats))
        return Learnt(list(map(members, flats)), ranks, [(renamed(U), v) for U, v in statements], facts, steps)


def _sets_in(rule: str, about: list[int]) -> list[int]:
    return [about[0], 1 << about[1]] if rule == "drop" else about


def _by_overlap(matroid: Table | Closures, flats: list[int], random: Random | None) -> list[int]:
    """Choose flats one by one, each to have as much rank in common as can be with those before it."""

    def overlap(F: int, G: int) -> int:
        return 1 << matroid.rank(F & G)

    score = dict.fromkeys(flats, 0)
    for F in flats:
        tick()
        score[F] = sum(overlap(F, G) for G in flats if G != F)
    chosen: list[int] = []
    while score and len(chosen) < MOST_FLATS_FOR_LEARNING:
        best = random.choice(flats) if random and not chosen else max(score, key=score.__getitem__)
        del score[best]
        score = {F: (total if chosen else 0) + overlap(F, best) for F, total in score.items()}
        chosen.append(best)
    return chosen


def _some_bases(matroid: Closures, flats: list[int], random: Random) -> list[int]:
    """Draw bases that span a flat or two, since those are the ones that a wrong digraph tends to miss."""
    bases = set()
    for _ in range(_SAMPLES):
        tick()
        basis = 0
        for X in [*random.sample(flats, min(len(flats), random.randrange(3))), matroid.full]:
            for e in random.sample(members(X), X.bit_count() // 2):
                basis = matroid.extend(basis, 1 << e)
            basis = matroid.extend(basis, X)
        bases.add(basis)
    return sorted(bases)
