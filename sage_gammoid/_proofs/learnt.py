"""
A refutation that was found by learning clauses. It is too long to read, and is checked by unit propagation.

Suppose that the matroid is a restriction of a strict gammoid S. The proof lists k flats of the matroid, and a bit mask
U names a set of them. Then ρ(U) is the rank in S of the intersection of their closures. For a family A of such sets,
σ(A) is the sum that inclusion and exclusion form from these ranks, so σ({U}) = ρ(U). ``check.py`` has the rules with
their proofs, and ``doc/checker.rst`` defines the format.
"""

from typing import Literal

from .base import Tagged

Rule = Literal["order", "drop", "nest", "split", "union"]
Fact = tuple[Rule, list[int], list[int]]


class Learnt(Tagged, frozen=True, tag="learnt"):
    """
    The ``facts`` about the closures of these ``flats`` contradict one another.

    A number below 2ᵏ names the family that has just that set. The next numbers name the ``sums``, each of which is
    given by the names of two families that it unites, and of the family of the joins of their members.

    A *statement* is a pair of a name and v, and says that σ(A) ≥ v. A *literal* is the number of a statement, counted
    from 1, or the negative of that number for its negation. A *clause* is a list of literals, and says that at least
    one is true. A *fact* is a rule, what it is about, and a clause that holds by one use of the rule.

    The facts and then the ``steps`` are numbered from 1. A step is a string of integers: a clause, then 0, then the
    numbers of the earlier clauses from which it follows by unit propagation, as in LRAT. Or it ends in 0, −g and c, and
    its clause is the image of clause c under number g of the ``symmetries``. The clause of the last step is empty.
    """

    flats: list[list[int]]
    ranks: list[int]
    statements: list[tuple[int, int]]
    facts: list[Fact]
    steps: list[str]
    sums: list[tuple[int, int, int]] = []
    symmetries: list[list[int]] = []
