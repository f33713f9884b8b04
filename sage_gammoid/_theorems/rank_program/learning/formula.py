"""
The rank program as clauses about partial sums, which are made only as they are needed.

For a family A of types, σ(A) is the right-hand side of (Union), so that σ({U}) = ρ(U). Take the last flat that some
members have and others lack. If A₀ lacks it and A₁ has it, then σ(A) = σ(A₀) + σ(A₁) − σ(A₀ ∧ A₁), where A₀ ∧ A₁ has
the joins of their members. Split in this way, the rows share their parts, and the solver can learn about those.

A statement says that σ(A) ≥ v. It is numbered from 1, and a literal is that number or its negative.
"""

from collections.abc import Callable, Iterable
from functools import cache, partial, reduce
from itertools import permutations
from operator import and_, or_

from sage_gammoid._matroids import members
from sage_gammoid._proofs import Rule

from .compiled import Lattice

Family = tuple[int, ...]  # types in increasing order, of which none contains another
Reason = tuple[Rule, Family, tuple[int, ...]]  # a rule, with the family and the flats that it is about

TRUE = 1 << 30  # the literal of a statement that the bounds imply
_MOST_FLATS_IN_A_NEST = 6  # Deeper types would have more uses of (Nest) than they repay.


class PartialSum:
    """One σ(A) with its bounds, and the numbers of the statements about it."""

    def __init__(self, formula: "Formula", family: Family, low: int, high: int) -> None:
        self.family, self.numbers = family, dict[int, int]()
        self.plus, self.minus = Term(formula, self, 1, low, high), Term(formula, self, -1, -high, -low)


class Term(dict[int, int]):
    """
    A sum or its negative, which lies between ``low`` and ``high``.

    ``term[v]`` is a literal which implies that the term is at least v. Asking for it makes its clauses due.
    The converse is the business of the opposite term, so a statement is tied to its parts only as far as it is used.
    """

    def __init__(self, formula: "Formula", of: PartialSum, sign: int, low: int, high: int) -> None:
        self.formula, self.of, self.sign, self.low, self.high = formula, of, sign, low, high

    def __missing__(self, v: int) -> int:
        if v <= self.low or v > self.high:
            self[v] = TRUE if v <= self.low else -TRUE
        else:
            self[v] = self.sign * self.formula.statement(self.of, v if self.sign > 0 else 1 - v)
            if len(self.of.family) > 1:
                self.formula.due.append(partial(self.formula.tie, self.of.family, self.sign, v, self[v]))
        return self[v]


class Formula:
    """
    The facts so far. Those that the solver has yet to be given are ``new``.

    One row can bring millions of facts, so they are made by calls that are ``due``. The search can stop between those.
    """

    def __init__(self, flats: list[int], lattice: Lattice) -> None:
        self.flats, self.rank = flats, lattice.rank
        self.type, self.meet, self.low, self.high = lattice.type, lattice.meet, lattice.low, lattice.high
        self.sums: dict[Family, PartialSum] = {}
        self.statements: list[tuple[Family, int]] = []
        self.ranks: list[tuple[int, int]] = []  # the position and the type of each statement about a single ρ
        self.due: list[Callable[[], None]] = []
        self.new: list[list[int]] = []
        self.reasons: list[Reason] = []  # of all the facts
        self.parts, self.drop = cache(self._parts), cache(self._drop)

    def family(self, sets: Iterable[int]) -> Family:
        """Return the least of the types of these sets. The others add nothing to a union."""
        least: list[int] = []
        for U in sorted({self.type[U] for U in sets}):
            if all(V & ~U for V in least):
                least.append(U)
        return tuple(least)

    def _parts(self, A: Family) -> tuple[Family, Family, Family]:
        flat = 1 << ((reduce(or_, A) & ~reduce(and_, A)).bit_length() - 1)
        lacking, having = tuple([U for U in A if not U & flat]), tuple([U for U in A if U & flat])
        return lacking, having, self.family([U | V for U in lacking for V in having])

    def _drop(self, X: int, z: int) -> int:
        return self.rank(X | self.flats[z]) - self.rank(self.flats[z])

    def _elements(self, A: Family) -> int:
        return reduce(or_, [self.meet[U] for U in A])

    def missing(self, A: Family, found: set[Family], most: int) -> set[Family]:
        """Add to ``found`` the sums that stating the row of A would bring, until it has ``most``, and return it."""
        if len(A) > 1 and A not in self.sums and A not in found and len(found) < most:
            found.add(A)
            for part in self.parts(A):
                self.missing(part, found, most)
        return found

    def sum(self, A: Family) -> PartialSum:
        """Return σ(A). The first call states its row (Union), and those of all its parts."""
        if A in self.sums:
            return self.sums[A]
        if len(A) == 1:
            self.sums[A] = PartialSum(self, A, self.low[A[0]], self.high[A[0]])
            return self.sums[A]
        a, b, c = (self.sum(part).plus for part in self.parts(A))
        row, low = self.rank(self._elements(A)), a.low + b.low - c.high
        self.sums[A] = PartialSum(self, A, max(row, low), a.high + b.high - c.low)
        if row > low:
            self.due.append(partial(self.tie, A, 1, row, TRUE))
        return self.sums[A]

    def cut(self, A: Family, terms: list[tuple[int, int, int]]) -> None:
        """
        State one clause against a point that violates the row of A: some term must rise.

        As long as the row stays violated, terms go to the top of their range and are left out, the cheapest first.
        """
        slack, clause = self.rank(self._elements(A)) - 1 - sum(c * rho for _, c, rho in terms), []
        room = [(c * ((self.high if c > 0 else self.low)[U] - rho), U, c, rho) for U, c, rho in terms]
        for cost, U, c, rho in sorted(room):
            rise = min(cost, slack) // abs(c)
            slack -= rise * abs(c)
            if rise * abs(c) < cost:
                clause.append(self.rho(U)[rho + rise + 1] if c > 0 else self.sum((U,)).minus[rise + 1 - rho])
        self._state(("union", A, ()), *clause)

    def rho(self, U: int) -> Term:
        return self.sum((self.type[U],)).plus

    def _state(self, reason: Reason, *clause: int) -> None:
        if TRUE not in clause:
            self.new.append([x for x in clause if x != -TRUE])
            self.reasons.append(reason)

    def tie(self, A: Family, sign: int, v: int, literal: int) -> None:
        """State that the literal makes the signed parts of A reach v together: if two are low, the third is high."""
        p, q, r = (self.sums[part] for part in self.parts(A))
        a, b, c = (p.plus, q.plus, r.minus) if sign > 0 else (p.minus, q.minus, r.plus)
        reason: Reason = ("split", A, ())
        for j in range(min(max(b.low, v - a.high - c.high - 1), b.high), b.high + 1):
            for k in range(min(c.high, v - j - a.low - 1), c.low - 1, -1):
                self._state(reason, -literal, b[j + 1], c[k + 1], a[v - j - k])
                if v - j - k > a.high:
                    break

    def statement(self, of: PartialSum, v: int) -> int:
        """Return the number of a statement that the bounds leave open. If it is new, state the facts about it."""
        A, numbers = of.family, of.numbers
        if v not in numbers:
            self.statements.append((A, v))
            x = numbers[v] = len(self.statements)
            order: Reason = ("order", A, ())
            if len(A) == 1:  # A point reads ρ off all the statements below its value.
                self.ranks.append((x - 1, A[0]))
                self._state(order, -x, of.plus[v - 1])
                self.due.append(partial(self._state_what_follows, A[0], v, x))
            else:
                self._state(order, -x, numbers.get(max((w for w in numbers if w < v), default=-1), TRUE))
                self._state(order, x, -numbers.get(min((w for w in numbers if w > v), default=-1), -TRUE))
                X = self._elements(A)
                for U in A:
                    drop, z = max([(self.drop(X, z), z) for z in members(U)])
                    self._state(("drop", A, (z,)), x, -self.rho(U)[v - drop])
        return numbers[v]

    def _state_what_follows(self, T: int, v: int, x: int) -> None:
        """State (Drop) and (Nest) between x, which says that ρ(T) ≥ v, and the types with a flat or two fewer."""
        for z in members(T):
            if (U := self.type[T ^ (1 << z)]) != T:
                self._state(("drop", (U,), (z,)), -x, self.rho(U)[v + self.drop(self.meet[U], z)])
        for y, z in permutations(members(T), 2) if T.bit_count() <= _MOST_FLATS_IN_A_NEST else ():
            U = self.type[T ^ (1 << y) ^ (1 << z)]
            Y, Z = self.type[U | (1 << y)], self.type[U | (1 << z)]
            if T not in (Y, Z) and v <= self.high[Y] and not self.drop(self.meet[U], z):
                reason: Reason = ("nest", (U,), (y, z))
                for w in range(max(v + (y < z), self.low[U]), self.high[Z] + 1):
                    self._state(reason, self.rho(U)[w + 1], -self.rho(Z)[w], -self.rho(Y)[v], x)
