"""
The images of short lemmas under the automorphisms of the matroid.

A lemma holds in every strict gammoid that extends the matroid, and an automorphism turns one such extension into
another. So the image of a lemma holds too, and the solver is spared learning it.
"""

from collections.abc import Iterator
from functools import cache

from sage_gammoid._matroids import Closures, Table, automorphisms, image

from .formula import TRUE, Family, Formula

_MOST_SYMMETRIES = 128


class Symmetries:
    """Automorphisms that move the flats of a formula in different ways. They are sought only in a rank table."""

    def __init__(self, matroid: Table | Closures, formula: Formula) -> None:
        self._formula, self._known = formula, set[frozenset[int]]()
        self.permutations = _moving(matroid, formula.flats) if isinstance(matroid, Table) else []
        self._moved, self._images = cache(self._move), cache(self._move_family)

    def _move(self, U: int) -> list[int]:
        """Return each image of U, or −1 where the formula lacks one of its flats."""
        flats = self._formula.flats
        if U.bit_count() == 1:
            images = [image(flats[U.bit_length() - 1], g) for g in self.permutations]
            return [1 << flats.index(Z) if Z in flats else -1 for Z in images]
        return [V | W for V, W in zip(self._moved(U & -U), self._moved(U & (U - 1)))]

    def _move_family(self, A: Family) -> list[Family]:
        return [tuple(sorted(B)) for B in zip(*map(self._moved, A))]

    def images(self, lemma: list[int]) -> Iterator[tuple[int, list[int]]]:
        """Yield each new image that is about sums which the formula has already, after the number of its symmetry."""
        sums, literals = self._formula.sums, [(x > 0, *self._formula.statements[abs(x) - 1]) for x in lemma]
        fitting = list(range(len(self.permutations)))
        for _, A, _ in sorted(literals, key=lambda literal: -len(literal[1])):
            images = self._images(A)
            if not (fitting := [k for k in fitting if images[k] in sums]):
                return
        self._known.add(frozenset(lemma))
        for k in fitting:
            moved = [(is_true, sums[self._images(A)[k]], v) for is_true, A, v in literals]
            clause = [of.plus[v] if is_true else of.minus[1 - v] for is_true, of, v in moved]
            if (key := frozenset(clause)) not in self._known and TRUE not in key and -TRUE not in key:
                self._known.add(key)
                yield k, clause


def _moving(table: Table, flats: list[int]) -> list[list[int]]:
    """Go through the group breadth first, and keep one automorphism for each way to move the flats."""
    generators, found = automorphisms(table)[1], [list(range(table.n))]
    seen = {tuple(flats)}
    for g in found:
        for h in generators:
            product = [h[e] for e in g]
            if len(found) <= _MOST_SYMMETRIES and (key := tuple(image(Z, product) for Z in flats)) not in seen:
                seen.add(key)
                found.append(product)
    return found[1:]
