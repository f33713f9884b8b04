"""
Check certificates that a matroid is, or is not, a gammoid:  python3 check.py FILE

FILE holds one certificate of sage_gammoid in JSON, or one on each line. For each, this prints what it proves about
which matroid. The exit status is 0 if all are true, 1 if one is false or malformed, 2 if there is nothing to read,
and otherwise 3: a certificate was not checked, as it is too large or of a kind that is not known here.

This file needs Python 3.8 or later and nothing else, and it shares no code with the program that finds the proofs.
The package's own method verify runs the rules below. They take three published facts on trust (Mason 1972; Ingleton
and Piff 1973).

1. Minors and duals of gammoids are gammoids, and gammoids are strongly base-orderable.
2. A matroid is a strict gammoid exactly when its alpha function is nowhere negative. Here alpha(X) is |X| - r(X),
   less the sum of alpha(F) over the flats F that are proper subsets of X.
3. A gammoid of rank 3 is strict.

The elements of a matroid are 0, ..., n - 1. A set is an integer, in which bit e is 1 if e is a member, so X | Y is a
union and X & Y an intersection.
"""

from __future__ import annotations

import json
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import combinations
from math import isfinite, isnan
from operator import and_, eq, or_
from types import SimpleNamespace
from typing import Any

MOST_ELEMENTS = 20  # All sets of elements are listed,
MOST_FLATS = 16  # and so are all sets of the flats of a learnt refutation.
MOST_TERMS = 200_000  # in one inequality (Union)


class Invalid(Exception):
    """The certificate is malformed, or says something false. The message is a clause that says what fails."""


class Differ(Invalid):
    """A digraph and a matroid give different ranks to the set ``subset``."""

    def __init__(self, fault: str, subset: int) -> None:
        super().__init__(fault)
        self.subset = subset


class NotChecked(Exception):
    """The certificate may be true or false."""


def require(condition: object, fault: str = "the proof is malformed") -> None:
    if not condition:
        raise Invalid(fault)


def at(items: Sequence, position: int) -> Any:
    require(0 <= position < len(items), "the proof names a position that does not exist")
    return items[position]


def pick(items: Sequence, positions: Sequence[int]) -> list:
    if positions and not 0 <= min(positions) <= max(positions) < len(items):
        raise Invalid("the proof names a position that does not exist")
    require(len(set(positions)) == len(positions), "a list in the proof names a position twice")
    return [items[i] for i in positions]


# 1. The shape of a certificate. Here int stands for an integer that is not negative, [s] for a list of things of shape
# s, (s, t) for a list of two, and a dictionary for an object with just those keys. A key that ends in "?" may be
# missing or null. A string stands for one of the alternatives under that name in CHOICES, which the key "kind" selects.

SET = [int]
IMPLICATION = {"first": int, "second": int, "within": int, "ranks": (int, int, int)}
INTERSECTION = {"flats": SET, "low": int, "high?": {"first": int, "second": int, "union": int, "value": int}}
ROWS = {"implications": [IMPLICATION], "intersections": [INTERSECTION], "rows": [{"intersections": SET, "rank": int}]}
CLAUSES = {"statements": [(int, int)], "facts": [(str, [int], list)], "steps": [str]}
OBSTRUCTION = {"contract": SET, "elements": SET, "dual": bool, "reason": "reason"}
MINORS = [{"elements": SET, "proof": "gammoid"}]
EXCLUDED_MINOR = {"obstruction": OBSTRUCTION, "deletions": MINORS, "contractions": MINORS}
CHOICES: dict[str, dict[str, Any]] = {
    "matroid": {"flats": {"rank": int, "flats": [{"elements": SET, "rank": int}]}, "minor": {"matroid": "matroid"}},
    "gammoid": {"digraph": {"arcs": [(int, int)], "targets": [int]}},
    "reason": {
        "negative alpha": {"lines": [SET]},
        "no strong exchange": {"bases": (SET, SET), "argument?": dict},
        "refutation": {"flats": [SET], "ranks": [int], **ROWS, "tree": "case"},
        "learnt": {"flats": [SET], "ranks": [int], "sums?": [(int, int, int)], "symmetries?": [SET], **CLAUSES},
    },
    "case": {
        "sum": {"rows": [(int, int)]},
        "split": {"intersection": int, "bound": int, "at most": "case", "above": "case"},
    },
}


def read(data: Any, shape: Any, where: str) -> Any:
    """Check that JSON data have this shape, and return them with an attribute for each key."""
    if isinstance(shape, str):
        require(type(data) is dict and type(data.get("kind")) is str, f"{where} has no kind")
        if data["kind"] not in CHOICES[shape]:
            raise NotChecked(f"{where} is of the kind {quoted(data['kind'][:30])}, which this checker does not know")
        shape = {"kind": str, **CHOICES[shape][data["kind"]]}
    if isinstance(shape, dict):
        names = [key.rstrip("?") for key in shape]
        require(type(data) is dict and data.keys() <= set(names), f"{where} must be an object with the keys {names}")
        parts = {}
        for name, (key, part) in zip(names, shape.items()):
            is_left_out = key != name and data.get(name) is None
            parts[name.replace(" ", "_")] = None if is_left_out else read(data.get(name), part, repr(name))
        return SimpleNamespace(**parts)
    if isinstance(shape, (list, tuple)):
        require(type(data) is list and (type(shape) is list or len(data) == len(shape)), f"{where} has a wrong list")
        return [read(item, part, where) for item, part in zip(data, shape * len(data))]
    if (shape is not object and type(data) is not shape) or (shape is int and data < 0):
        raise Invalid(f"{where} has a negative number, or a value that is not of type {shape.__name__}")
    return data


# 2. Matroids
def size(X: int) -> int:
    return bin(X).count("1")


def members(X: int) -> list[int]:
    return [e for e in range(X.bit_length()) if X >> e & 1]


class Matroid:
    """A rank function. To run the rules on large matroids, the package puts in quicker methods that do the same."""

    def __init__(self, n: int, rank: Callable[[int], int]) -> None:
        self.size, self.full, self.rank = n, 2**n - 1, rank

    def full_rank(self) -> int:
        return self.rank(self.full)

    def subset(self, positions: Sequence[int]) -> int:
        return sum(1 << e for e in pick(range(self.size), positions))

    def closure(self, X: int) -> int:
        r, k = self.rank, self.rank(X)
        return sum(1 << e for e in range(self.size) if r(X | 1 << e) == k)

    def circuit_closures(self) -> Iterable[int]:
        """Return the closures of the circuits that do not span."""
        r = self.rank
        small = (X for X in range(self.full + 1) if r(X) == size(X) - 1 < self.full_rank())
        return {self.closure(X) for X in small if all(r(X ^ 1 << e) == r(X) for e in members(X))}

    def minor(self, contracted: int, elements: Sequence[int]) -> Matroid:
        """Contract a set, keep some elements, and delete the rest. Those kept get the numbers 0, 1, ... in order."""
        require(not contracted & self.subset(elements), "the proof both contracts and keeps an element")
        sets, offset = [contracted], self.rank(contracted)
        for e in elements:
            sets += [X | 1 << e for X in sets]
        return Matroid(len(elements), [self.rank(X) - offset for X in sets].__getitem__)

    def dual(self) -> Matroid:
        return Matroid(self.size, lambda X: size(X) + self.rank(self.full ^ X) - self.full_rank())

    def spend(self, steps: int) -> None:
        """Long loops report their work here, so that the package can stop them at a timeout or a limit."""


def matroid_from_flats(n: int, description: Any) -> Matroid:
    """A set is independent if it is no larger than the rank, and has at most r(F) elements in each listed flat F."""
    if n > MOST_ELEMENTS:
        raise NotChecked(f"the matroid has more than {MOST_ELEMENTS} elements")
    r, singles = [0] * 2**n, [1 << e for e in range(n)]
    M = Matroid(n, r.__getitem__)
    flats = {M.subset(F.elements): F.rank for F in description.flats}
    require(len(flats) == len(description.flats), "the description has a flat twice")
    least = [flats.get(X, description.rank) for X in range(2**n)]
    for X in reversed(range(1, 2**n)):  # least[X] becomes the least stated rank of a set that contains X.
        least[X] = min([least[X | e] for e in singles])
    for X in range(1, 2**n):  # r[X] becomes the size of a largest independent subset of X.
        below = [r[X ^ e] for e in singles if X & e]
        is_independent = min(below) == len(below) - 1 and len(below) <= least[X]
        r[X] = len(below) if is_independent else max(below)
    # The augmentation axiom: no larger independent set lies in an independent X and the elements that it cannot take.
    require(all(r[M.closure(X)] == r[X] for X in range(2**n) if r[X] == size(X)), "the description is not a matroid")
    require(r[-1] == description.rank, "the matroid does not have its stated rank")
    for F, k in flats.items():
        require(M.closure(F) == F and r[F] == k < min(size(F), r[-1]), "the description has a wrong flat or rank")
    return M


# 3. A gammoid
def check_digraph(proof: Any, M: Matroid) -> None:
    """
    A set must be independent exactly when disjoint paths lead from it to the targets.

    The paths are a flow, found by augmenting. The vertex v becomes an arc from 2v to 2v + 1, which only one path can
    use, and each target gets an arc to the sink -1. An arc that carries flow is turned round.
    """
    arcs = [(2 * u + 1, 2 * v) for u, v in proof.arcs if u != v] + [(2 * t + 1, -1) for t in proof.targets]
    vertices = set(range(M.size)).union(proof.targets, *proof.arcs)
    network: dict[int, set[int]] = defaultdict(set)
    for u, v in arcs + [(2 * v, 2 * v + 1) for v in vertices]:
        network[u].add(v)
    flows = [(0, network)]  # Each is an independent set X, and the heads of the arcs when the flow starts from X.
    while flows:
        X, heads = flows.pop()
        for e in range(X.bit_length(), M.size):
            came_from, reached = {2 * e: 2 * e}, [2 * e]
            for u in reached:  # Search breadth first for a path from e to the sink.
                for v in heads[u].difference(came_from):
                    came_from[v] = u
                    reached.append(v)
            if (-1 in came_from) != (M.rank(X | 1 << e) > M.rank(X)):
                raise Differ(f"the digraph and the matroid differ on the positions {members(X | 1 << e)}", X | 1 << e)
            if -1 in came_from:
                turned, v = defaultdict(set, heads), -1
                while v != 2 * e:
                    u = came_from[v]
                    turned[u], turned[v], v = turned[u] - {v}, turned[v] | {u}, u
                flows.append((X | 1 << e, turned))


# 4. Not a gammoid, by alpha or by exchanges
def check_negative_alpha(reason: Any, M: Matroid) -> None:
    """In a simple matroid of rank 3, alpha is |L| - 2 on a line L, and 0 on smaller flats. Use facts 2 and 3."""
    require(M.full_rank() == 3, "the minor does not have rank 3")
    lines = sorted(map(M.subset, reason.lines))
    require(M.size - 3 < sum([len(L) - 2 for L in reason.lines]), "the lines do not make alpha negative")
    flats = sorted(M.circuit_closures())
    require(set(map(M.rank, flats)) <= {2}, "the minor is not simple")
    require(lines == flats, "the lines are not those of the minor with more than two points")


def two_bases(reason: Any, M: Any) -> list[int]:
    bases = [M.subset(B) for B in reason.bases]
    require(all(size(B) == M.rank(B) == M.full_rank() for B in bases), "one of the two sets is not a basis")
    return bases


def check_no_strong_exchange(reason: Any, M: Matroid) -> None:
    """
    By fact 1, the elements in which two bases of a gammoid differ can be put in pairs, one from each basis, so that
    exchanging any set of pairs leaves a basis. We try all pairings, and do not read the "argument" that spares this.
    """
    (first, second), rank = two_bases(reason, M), M.full_rank()

    def can_pair(left: list[int], right: int, bases: list[int]) -> bool:
        """Can the rest be paired, if exchanging the earlier pairs in all ways has given these bases?"""
        for f in members(right):
            M.spend(len(bases))
            more = [B ^ (1 << left[0] | 1 << f) for B in bases]
            if all(M.rank(B) == rank for B in more) and can_pair(left[1:], right ^ 1 << f, bases + more):
                return True
        return not left

    require(not can_pair(members(first & ~second), second & ~first, [first]), "the bases have a strong exchange")


# 5. Not a gammoid, by the ranks in an extension
#
# A gammoid is a restriction of a strict gammoid S. Write [X] for the closure of X in S, and r also for the rank in S.
# The proof lists some flats of the matroid. For a set U of them, E(U) is their intersection, and W(U) is the
# intersection of their closures, whose rank rho(U) is unknown. If U is empty, these are the ground set and its closure.
# The *type* of U is the set of the listed flats whose closures are known to contain W(U). It names the same W(U).
#
# (Union) The rank of a union X of flats of S is at most the sum that inclusion and exclusion form from the ranks of
#         their intersections. For a flat F, the sum of alpha over the flats in F is |F| - r(F). By fact 2, its sum
#         over the flats that lie in some member of the union is at most |X| - r(X). Work out this sum, and |X|, by
#         inclusion and exclusion, and the sizes cancel.
def terms_of_union(types: Iterable[int], intersect: Callable[[int, int], int], M: Matroid) -> dict[int, int]:
    """The sum in (Union), as {type: coefficient}. Each member adds itself, less what it shares with those before."""
    terms: dict[int, int] = {}
    for member in types:
        M.spend(len(terms))
        total = defaultdict(int, terms)
        total[member] += 1
        for U, coefficient in terms.items():
            total[intersect(U, member)] -= coefficient
        terms = {U: coefficient for U, coefficient in total.items() if coefficient}
        if len(terms) > MOST_TERMS:
            raise NotChecked(f"an inequality has more than {MOST_TERMS:,} terms, too many to work out")
    return terms


def listed_flats(reason: Any, M: Any) -> list[int]:
    flats = [M.subset(F) for F in reason.flats]
    require(len(set(flats)) == len(flats), "a flat is listed twice")
    require(all(M.closure(F) == F for F in flats), "a set that is listed as a flat is not closed")
    require([M.rank(F) for F in flats] == reason.ranks, "a flat does not have its stated rank")
    return flats


def check_refutation(reason: Any, M: Matroid) -> None:
    """
    A tree splits the values of rho into cases. In each, a sum of rows (Union) breaks the bounds on rho.

    (Meet)  r(A & B) <= r([A] & [B]) <= r(A) + r(B) - r(A | B), by submodularity.
    (Skew)  If r(A | Z) + r(B | Z) = r(A | B | Z) + r(Z), then [A] & [B] lies in [Z]. For the flat [A | Z] & [B | Z]
            contains [Z], and by (Meet) it has no greater rank.
    """
    flats, r = listed_flats(reason, M), lru_cache(maxsize=2**14)(M.rank)
    M.spend(len(flats) ** 2 // 20)
    above = [sum([1 << j for j, G in enumerate(flats) if F & G == F]) for F in flats]
    implied = defaultdict(list)  # If (j, k) is in implied[i], a type with the flats i and j also has k.
    for step in reason.implications:
        i, j, k = step.first, step.second, step.within
        A, B, Z = at(flats, i), at(flats, j), at(flats, k)
        require(list(step.ranks) == [r(A | Z), r(B | Z), r(A | B | Z)], "an implication has a wrong rank")
        require(r(A | Z) + r(B | Z) == r(A | B | Z) + r(Z), "an implication does not follow from (Skew)")
        implied[i].append((j, k))
        implied[j].append((i, k))

    @lru_cache(maxsize=2**18)
    def intersect(U: int, more: int) -> int:
        """Add more flats to the type U, one at a time and with all that follows."""
        while more & ~U:
            i = (more & ~U).bit_length() - 1
            U |= 1 << i
            more = reduce(or_, [1 << k for j, k in implied[i] if U >> j & 1], more | above[i])
            M.spend(1 + len(implied[i]) // 10 + len(flats) // 100)
        return U

    types, meets, low, high = [], [], {}, {}  # Each intersection has U and E(U), and low[U] <= rho(U) <= high[U].
    for part in reason.intersections:
        require(part.flats, "an intersection has no flats")
        meets.append(reduce(and_, pick(flats, part.flats)))
        types.append(U := intersect(0, sum(1 << i for i in part.flats)))
        require(U not in low and part.low == r(meets[-1]), "a type is listed twice, or its lower bound is wrong")
        low[U] = part.low
        if bound := part.high:
            A, B = at(flats, bound.first), at(flats, bound.second)
            require((U >> bound.first) & (U >> bound.second) & 1, "an upper bound uses a flat outside the type")
            require([bound.union, bound.value] == [r(A | B), r(A) + r(B) - r(A | B)], "an upper bound is wrong")
            high[U] = bound.value

    rows = []  # Each is a pair (terms, k): the sum of coefficient * rho over the terms is at least k.
    for row in reason.rows:
        parts = row.intersections
        require(parts and row.rank == r(reduce(or_, pick(meets, parts))), "a row is empty, or has a wrong rank")
        rows.append((terms_of_union(pick(types, parts), intersect, M), row.rank))

    cases = [(reason.tree, low, high)]
    while cases:
        node, low, high = cases.pop()
        if node.kind == "split":
            U = at(types, node.intersection)
            require(node.bound >= 0, "a split has a negative bound")
            M.spend(len(low) // 20)
            cases.append((node.at_most, low, {**high, U: node.bound}))
            cases.append((node.above, {**low, U: node.bound + 1}, high))
            continue
        total: Counter = Counter()
        at_least = 0
        for (terms, k), (_, multiplier) in zip(pick(rows, [i for i, _ in node.rows]), node.rows):
            require(multiplier > 0, "a multiplier is not positive")
            M.spend(len(terms) * (1 + multiplier.bit_length() // 500))
            total.update({U: multiplier * c for U, c in terms.items()})
            at_least += multiplier * k
        require(all(U in (high if c > 0 else low) for U, c in total.items() if c), "a term of a sum has no bound")
        at_most = sum(c * (high if c > 0 else low)[U] for U, c in total.items() if c)
        require(at_most < at_least, "a sum of rows does not contradict the bounds")


class LearntRules:
    """
    The rules of a learnt refutation. Write U + z for U with the flat Z in position z. For a family A of sets of flats,
    sigma(A) is the sum in (Union) on the W(U) with U in A, and E(A) is the union of their E(U). So sigma({U}) = rho(U).

    (Split)   sigma(A | B) = sigma(A) + sigma(B) - sigma(C), where C has the sets U | V with U in A and V in B. For
              sigma(A) counts elements and values of alpha inside the W(U), and what is counted twice is counted by C.
    (Drop)    rho(U + z) <= sigma(A) - (r(E(A) | Z) - r(Z)) for U in A. This is submodularity on [Z] and the union of
              the W(U), which contains E(A) and has rank at most sigma(A).
    (Absorb)  If rho(U) = r(E(U)) and Z contains E(U), then W(U) lies in [Z], because E(U) spans it.
    (Nest)    If rho(U) <= rho(U + z), then W(U) = W(U + z), and so rho(U + y) = rho(U + y + z).
    """

    def __init__(self, flats: list[int], sums: Iterable[Sequence[int]], M: Matroid) -> None:
        """List the type of each set U. Then list A, E(A) and bounds on sigma(A), for all {U} and for the sums."""
        self.flats, self.r, self.E = flats, lru_cache(maxsize=None)(M.rank), [M.full]
        for Z in flats:
            self.E += [X & Z for X in self.E]
        drops = lru_cache(maxsize=None)(lambda X: [self.r(X | Z) - self.r(Z) for Z in flats])
        self.low, self.high = [self.r(X) for X in self.E], [M.full_rank()] * len(self.E)
        self.type, self.drop = list(range(len(self.E))), lambda A, z: at(drops(self.E[A]), z)
        for U, X in enumerate(self.E):
            M.spend(len(flats))
            if self.low[U] == self.high[U]:  # (Absorb)
                self.type[U] |= sum(1 << z for z, Z in enumerate(flats) if X & Z == X)
            for z, drop in enumerate(drops(X)):  # W(U + z) lies in W(U), so it has its type.
                self.high[U | 1 << z] = min(self.high[U | 1 << z], self.high[U] - drop)
                self.type[U | 1 << z] |= self.type[U]
        for U in reversed(range(len(self.E))):  # The flats that were added may lead to more.
            self.type[U] = self.type[self.type[U]]
        self.terms = lru_cache(maxsize=2**12)(lambda *types: terms_of_union(types, lambda U, V: self.type[U | V], M))
        self.name, self.family, self.parts = list(self.type), [frozenset([U]) for U in self.type], {}
        for parts in sums:
            self.parts[len(self.name)] = a, b, c = [at(self.name, part) for part in parts]
            A, B = self.family[a], self.family[b]
            M.spend(len(A) * len(B))
            require(self.least(U | V for U in A for V in B) == self.family[c], "a sum has the wrong third part")
            self.name.append(len(self.name))
            self.family.append(self.least(A | B))
            self.E.append(self.E[a] | self.E[b])
            self.low.append(max(self.r(self.E[-1]), self.low[a] + self.low[b] - self.high[c]))  # by (Union) or (Split)
            self.high.append(self.high[a] + self.high[b] - self.low[c])

    def least(self, sets: Iterable[int]) -> frozenset[int]:
        """A type that contains another adds nothing to a family, since its W lies in that of the other."""
        types = {self.type[U] for U in sets}
        return frozenset(U for U in types if all(V & ~U for V in types if V != U))

    def fails(self, rule: str, about: list[int], supposed: list[tuple[bool, int, int]]) -> bool:
        """Would the rule fail, if each of these statements sigma(A) >= v were true or false as supposed?"""
        low: dict[int, int] = {}
        high: dict[int, int] = {}
        at_least, at_most = (lambda A: low.get(A, self.low[A])), (lambda A: high.get(A, self.high[A]))
        for is_true, A, v in supposed:
            if is_true:
                low[A] = max(at_least(A), v)
            else:
                high[A] = min(at_most(A), v - 1)
        if rule == "union":
            terms = self.terms(*[at(self.type, U) for U in about])
            rank = self.r(reduce(or_, [self.E[U] for U in about], 0))
            return sum([c * (at_most(U) if c > 0 else at_least(U)) for U, c in terms.items()]) < rank
        A, flats = at(self.name, at(about, 0)), [1 << at(range(len(self.flats)), z) for z in about[1:]]
        if rule == "split" and not flats and A in self.parts:
            a, b, c = self.parts[A]
            is_high = at_least(A) + at_least(c) > at_most(a) + at_most(b)
            return is_high or at_most(A) + at_most(c) < at_least(a) + at_least(b)
        if rule == "drop" and len(flats) == 1:
            below = [at_least(self.type[U | flats[0]]) for U in self.family[A]]
            return max(below) > at_most(A) - self.drop(A, about[1])
        if rule == "nest" and len(flats) == 2 and A not in self.parts:
            Y, Z, YZ = (self.type[A | more] for more in (*flats, flats[0] | flats[1]))
            return at_most(A) <= at_least(Z) and at_most(YZ) < at_least(Y)
        require(rule == "order" and not flats, "a fact does not name a use of a rule")
        return at_least(A) > at_most(A)


def check_steps(statements: int, facts: list[list[int]], steps: list[str], image: Callable[[int, int], int]) -> None:
    """
    The facts and then the steps are numbered from 1. A step has a new clause, then 0, then the numbers of earlier
    clauses, as in LRAT. Suppose that the new one is false. Then each earlier one has just one literal that is not
    false, and so is true, until the last has none. A step that ends in 0, -g and c has the image of clause c instead.
    """
    clauses, form = list(facts), re.compile("(?:-?N )*0(?:(?: N)+| -N N)".replace("N", "[1-9][0-9]{0,8}"))
    for step in steps:
        require(form.fullmatch(step), "a step is not a clause, then 0, then the numbers of some clauses")
        numbers = list(map(int, step.split(" ")))
        clause, (*earlier, last) = numbers[: numbers.index(0)], numbers[numbers.index(0) + 1 :]
        require(all(abs(x) <= statements for x in clause), "a step has a statement that does not exist")
        false, conflict = set(clause), at(clauses, last - 1)
        if earlier and earlier[0] < 0:
            earlier, conflict = [], [image(-earlier[0], x) for x in conflict]
        for number in earlier:
            left = [x for x in at(clauses, number - 1) if x not in false]
            require(len(left) == 1, "a step does not follow from its clauses")
            false.add(-left[0])
        require(false.issuperset(conflict), "a step does not follow from its clauses")
        clauses.append(clause)
    require(steps and not clauses[-1], "the last step is not the empty clause")


def check_learnt(reason: Any, M: Matroid, check_steps: Callable[..., None] = check_steps) -> None:
    """
    A literal is the number of a statement, from 1, or its negative for the negation. A clause is a list of literals,
    and says that at least one is true. The facts are clauses, and the steps derive the empty clause, which is false.
    Each clause holds in every S. An automorphism of M turns one S into another, so the image of a clause holds too.
    """
    if len(reason.flats) > MOST_FLATS or (reason.symmetries and M.size > MOST_ELEMENTS):
        raise NotChecked(f"a learnt refutation may have {MOST_FLATS} flats, and symmetries on {MOST_ELEMENTS} elements")
    rules, moves = LearntRules(flats := listed_flats(reason, M), reason.sums or [], M), []
    for symmetry in reason.symmetries or []:
        require(sorted(symmetry) == list(range(M.size)), "a symmetry is not a permutation")
        old, new = (map(sum, combinations([1 << e for e in g], M.full_rank())) for g in (range(M.size), symmetry))
        require(all(map(eq, map(rules.r, old), map(rules.r, new))), "a symmetry is not an automorphism")
        moves.append([sum(1 << symmetry[e] for e in members(Z)) for Z in flats])
        M.spend(len(flats))
    require(all(v >= 0 for _, v in reason.statements), "a statement has a negative rank")
    statements = [(at(rules.name, A), v) for A, v in reason.statements]
    numbers = {(rules.family[A], v): number for number, (A, v) in enumerate(statements, 1)}
    position = {Z: 1 << z for z, Z in enumerate(flats)}

    @lru_cache(maxsize=2**20)
    def image(g: int, x: int) -> int:
        (A, v), moved = statements[abs(x) - 1], [position.get(Z, -1) for Z in at(moves, g - 1)]
        sets = [reduce(or_, [moved[z] for z in members(U)], 0) for U in rules.family[A]]
        require(min(sets) >= 0 and (rules.least(sets), v) in numbers, "the image of a statement is not listed")
        return numbers[rules.least(sets), v] * (1 if x > 0 else -1)

    for rule, about, clause in reason.facts:  # If the clause were false, the rule would fail.
        M.spend(len(clause))
        require(all(type(x) is int for x in clause), "a fact has something that is not a literal")
        if not rules.fails(rule, about, [(x < 0, *at(statements, abs(x) - 1)) for x in clause]):
            raise Invalid(f"a fact does not follow from its rule {quoted(rule[:30])}")
    check_steps(len(statements), [clause for _, _, clause in reason.facts], reason.steps, image)


# 6. Whole certificates
def obstructing_minor(proof: Any, M: Any) -> Any:
    """By fact 1, it is enough that a minor, or its dual, is not a gammoid."""
    minor = M.minor(M.subset(proof.contract), proof.elements)
    return minor.dual() if proof.dual else minor


def check_obstruction(proof: Any, M: Matroid) -> None:
    checks = {"negative alpha": check_negative_alpha, "no strong exchange": check_no_strong_exchange}
    check: Any = {**checks, "refutation": check_refutation, "learnt": check_learnt}[proof.reason.kind]
    check(proof.reason, obstructing_minor(proof, M))


def largest_minors(proof: Any, M: Any) -> Iterator[tuple[Any, Any]]:
    """Yield each minor with one element fewer, after its proof. By fact 1, the smaller minors need none."""
    require(len(proof.deletions) == len(proof.contractions) == M.size, "a deletion or a contraction is missing")
    for e in range(M.size):
        for contracted, part in ((0, proof.deletions[e]), (1 << e, proof.contractions[e])):
            require(M.subset(part.elements) == M.full ^ 1 << e, "a minor does not keep exactly the other elements")
            yield part.proof, M.minor(contracted, part.elements)


def check_excluded_minor(proof: Any, M: Matroid) -> None:
    check_obstruction(proof.obstruction, M)
    for digraph, minor in largest_minors(proof, M):
        check_digraph(digraph, minor)


CLAIMS = {
    "representation": ("gammoid", check_digraph, "M is a gammoid"),
    "obstruction": (OBSTRUCTION, check_obstruction, "M is not a gammoid"),
    "excluded minor": (EXCLUDED_MINOR, check_excluded_minor, "M is not a gammoid, but all its proper minors are"),
}


# 7. Labels. The verdict prints the matroid in its labels, so no reader may take two of them for the same element.
def quoted(value: Any) -> str:
    """Escape all but plain ASCII, and runs of spaces too, which could push what follows to the start of a line."""
    return ascii(value).replace("  ", r"\x20\x20")


def read_labels(labels: Any) -> dict[Hashable, str]:
    """Return {value: text} for a list of labels, whose values must be distinct."""
    texts = dict(map(read_label, read(labels, list, "a set of labels")))
    require(len(texts) == len(labels), "two labels are equal, or look alike")
    return texts


def read_label(label: Any) -> tuple[Hashable, str]:
    """
    Return the value of a label, and a text that no other value has.

    Numbers are compared whatever their types are, and sets whatever their order is. Labels of the other kinds are known
    only by their texts, whose bytes serve as their values.
    """
    if type(label) is not dict:
        require(type(label) is not list and (type(label) is not float or isfinite(label)), "a label is malformed")
        return label, quoted(label)
    require(len(label) == 1, "a label has an object with several keys, or with none")
    ((kind, data),) = label.items()
    if kind in ("frozenset", "set"):
        texts = read_labels(data)
        return frozenset(texts), "{" + ", ".join(texts.values()) + "}"
    if kind == "tuple":
        parts = [read_label(part) for part in read(data, list, "a tuple")]
        return tuple(x for x, _ in parts), "(" + ", ".join(text for _, text in parts) + "," * (len(parts) == 1) + ")"
    if kind in ("fraction", "rational"):
        x = Fraction(*map(int, read(data, str, "a fraction").split("/", 1)))
        return x, str(x)
    if kind == "real":
        real = float(read(data, (str, int), "a real number")[0])
        require(not isnan(real), "a label is not a number")
        return real, str(real)
    if kind == "residue":
        residue, modulus = read(data, (int, int), "a residue")
        require(residue < modulus, "a residue is not reduced")
        text = f"{residue} mod {modulus}"
    elif kind == "field element":
        coefficients, polynomial, p, name = read(data, ([int], [int], int, object), "a field element")
        require(name is None or type(name) is str, "the generator of a field has no name")
        is_reduced = all(c < p for c in coefficients + polynomial) and len(coefficients) < len(polynomial)
        require(is_reduced and coefficients[-1:] != [0] and polynomial[-1] == 1, "a field element is not reduced")
        text = f"<field element {quoted(data)}>"
    else:
        require(kind == "printed" and type(data) is str, "a label is of no known kind")
        text = f"<printed {quoted(data)}>"
    return text.encode(), text


# 8. The verdict
def check_certificate(data: Any) -> str:
    """Return what the certificate proves. Keys such as "name" prove nothing, and are neither read nor printed."""
    require(type(data) is dict and data.get("format") == "sage_gammoid certificate", "this is not a certificate")
    version, kind = read([data["version"], data["kind"]], (int, str), "the head of the certificate")
    if version not in (3, 4) or kind not in CLAIMS or data.get("matroid") is None:
        raise NotChecked(f"this checker needs version 3 or 4, with the matroid, and one of the kinds {list(CLAIMS)}")
    shape, check, claim = CLAIMS[kind]
    description, proof = read(data["matroid"], "matroid", "the matroid"), read(data["proof"], shape, "the proof")
    labels = list(read_labels(data["groundset"]).values())
    read_label({"tuple": data["names"]})  # No proof that is known here uses these further labels.
    if description.kind == "minor":
        require(kind == "obstruction" and description.matroid.kind == "flats", "only an obstruction may hold a minor")
        labels = pick(labels, proof.elements + proof.contract)[: len(proof.elements)]
        description, proof.contract, proof.elements = description.matroid, [], list(range(len(labels)))
        claim = "The minor M is not a gammoid. The certificate holds ONLY THIS MINOR, and not the matroid it came from"
    M = matroid_from_flats(len(labels), description)
    check(proof, M)
    lines = [f"{claim}.", f"M is the matroid of rank {M.full_rank()} on {{{', '.join(labels)}}}."]
    lines += [f"A subset of these {M.size} elements is independent if it has at most {M.full_rank()} of them"]
    lines += [f"  and at most {F.rank} of {{{', '.join(pick(labels, F.elements))}}}" for F in description.flats]
    return "\n  ".join(lines) + "."


def without_repeats(pairs: list[tuple[str, Any]]) -> dict:
    require(len(dict(pairs)) == len(pairs), "an object has a key twice")
    return dict(pairs)


def judge(text: str) -> tuple[int, str]:
    """Return an exit status, and the verdict on one certificate."""
    try:
        return 0, f"TRUE. {check_certificate(json.loads(text, object_pairs_hook=without_repeats))}"
    except Invalid as fault:
        return 1, f"REJECTED: {fault}."
    except (ArithmeticError, KeyError, ValueError) as error:
        return 1, f"REJECTED: it is malformed: {quoted(error)[:200]}."
    except (NotChecked, RecursionError, MemoryError) as limit:
        return 3, f"NOT CHECKED: {str(limit) or 'out of memory'}."


def main(arguments: list[str]) -> int:
    try:
        (path,) = arguments
        with open(path, encoding="utf-8-sig") as file:
            whole = file.read()
    except (OSError, ValueError) as error:
        print(f"Cannot read the file: {error}" if len(arguments) == 1 else __doc__, file=sys.stderr)
        return 2
    try:
        json.loads(whole)
        texts = [whole]
    except (ValueError, RecursionError):
        texts = [line for line in whole.split("\n") if line.strip()]
    statuses = []
    for number, (status, verdict) in enumerate(map(judge, texts), 1):
        statuses.append(status)
        print(f"Certificate {number}: {verdict}", flush=True)
    print(f"{statuses.count(0)} true, {statuses.count(1)} rejected, {statuses.count(3)} not checked.")
    return 1 if 1 in statuses else max(statuses, default=2)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
