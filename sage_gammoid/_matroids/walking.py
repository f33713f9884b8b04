"""
The circuit closures of a matroid that is known only by its ranks.

This is the walk of ``walk.pxi``, with a query in place of each pivot. Every circuit that turns up leaves its
closure behind as a bound, and what those bounds predict is not asked again.
"""

from collections.abc import Callable
from math import comb
from random import Random

from sage_gammoid._base import MOST_FLATS_BY_RANKS, MOST_RANK_QUERIES, PastLimit, stage, tick

from .bits import mask_of, members
from .closures import Bounds
from .from_sage import axioms
from .from_sage.axioms import Labels

SPARE_THE_WALK = "give the matroid by its cyclic flats, a presentation or a digraph, if you have one"

_PROBES = 40


def past_the_limit(flats: float) -> PastLimit:
    """Return the error for a walk that has this many flats, and so too many of those or else too many queries."""
    limit = f"{MOST_FLATS_BY_RANKS:,} flats" if flats > MOST_FLATS_BY_RANKS else f"{MOST_RANK_QUERIES:,} queries"
    return PastLimit(f"it is known only by its ranks, and reading it would pass the limit of {limit} for those")


class RankWalk:
    """One walk over a matroid of rank ``r``. It raises ``ValueError`` if the ranks that it sees break an axiom."""

    def __init__(self, rank: Callable[[int], int], r: int, labels: Labels) -> None:
        self._rank, self._r, self._labels = rank, r, labels
        self._bits = [1 << e for e in range(len(labels))]
        self._known = Bounds(len(labels))
        self._connected: set[tuple[int, int]] = set()
        self._queries = 0
        if rank(0) != 0:
            raise axioms.rank_error(labels, rank, (0,))
        self._loops = self._closure(0)

    def _spans(self, independent: int, bit: int) -> bool:
        gain = self._rank(independent | bit) - independent.bit_count()
        if gain not in (0, 1):
            raise axioms.rank_error(self._labels, self._rank, (independent, bit.bit_length() - 1))
        return gain == 0

    def _closure(self, independent: int) -> int:
        return sum([bit for bit in self._bits if bit & independent or self._spans(independent, bit)])

    def _learn(self, independent: int, bit: int) -> None:
        """Record the closure of the circuit that one more element makes in an independent set."""
        for e in members(independent):
            if self._spans(independent ^ 1 << e, bit):
                independent ^= 1 << e
        flat, k, f = self._closure(independent), independent.bit_count(), bit.bit_length() - 1
        # The sets around a circuit are never asked for later, so hold at least the nearest against the axioms.
        for e, other in enumerate(self._bits):
            if (found := self._rank(independent | bit | other)) != k + (not other & flat):
                failure: tuple[int, ...] = (independent, f, e)
                if found != k + 1:
                    failure = (independent | other, f) if found == k else (independent | bit, e)
                raise axioms.rank_error(self._labels, self._rank, failure)
        self._known.add(flat, k)

    def _descend(self, basis: int, flat: int, later: list[int], progress: stage) -> None:
        """Walk below a flat. ``later`` has the bits of the elements outside it that come after its first basis."""
        rank, known, k = self._rank, self._known, basis.bit_count() + 1
        corank = self._r - k + 1
        if progress.done > MOST_FLATS_BY_RANKS or self._queries > MOST_RANK_QUERIES:
            raise past_the_limit(progress.done)

        # Nothing is found where the later elements are independent, which one query can show for several of them.
        tail = later[-corank:]
        is_free = len(tail) > 2 and rank(basis | sum(tail)) == k - 1 + len(tail)
        for i in range(len(later) - (len(tail) if is_free else 1)):
            tick()
            grown, earlier = basis | later[i], later[i] - 1 & ~flat
            closure, rest = flat | known.closure(grown), []
            if closure & earlier:  # this is not the first basis of its flat
                continue
            progress.done += 1
            self._queries += len(later) - i
            for bit in later[i + 1 :]:
                if not bit & closure:
                    if rank(grown | bit) == k + 1 or not self._spans(grown, bit):
                        rest.append(bit)
                    else:
                        self._learn(grown, bit)
                        closure |= known.closure(grown) | bit
            if closure & earlier:
                continue
            if closure != flat | later[i] and known.is_linked(grown, closure):
                self._connected.add((closure, k))
            if corank > 2:
                self._descend(grown, closure, rest, progress)

    def bounds(self, expected: float) -> list[tuple[int, int]]:
        """Return bounds that define the independent sets. The number of flats ``expected`` is for the progress bar."""
        self._known.add(self._loops, 0)
        if self._r >= 2:
            with stage("asking for the ranks of flats", round(expected), "flats", SPARE_THE_WALK) as progress:
                self._descend(0, self._loops, [bit for bit in self._bits if not bit & self._loops], progress)
        return [*self._known.bounds(), *self._connected, (self._known.full, self._r)]

    def estimate(self) -> tuple[float, float]:
        """Estimate the flats and the queries of the walk, from seeded random paths down its tree (Knuth)."""
        random, flats, queries = Random(0), 0.0, 0.0
        for _ in range(_PROBES):
            basis, flat, weight = 0, self._loops, 1.0
            for corank in range(self._r, 1, -1):
                later = members(self._known.full & ~flat & -1 << basis.bit_length())
                tail = mask_of(later[-corank:])
                skipped = tail.bit_count() if self._rank(basis | tail) == (basis | tail).bit_count() else 1
                # A child is chosen about as often as its share of the tree would be in a uniform matroid.
                shares = [comb(len(later) - i + corank - 3, corank - 2) for i in range(len(later) - skipped)]
                if not shares:
                    break
                (i,) = random.choices(range(len(shares)), shares)
                weight *= sum(shares) / shares[i]
                basis |= 1 << later[i]
                flat, before = self._closure(basis), flat
                if flat & ~before & (1 << later[i]) - 1:
                    break
                flats += weight / _PROBES
                queries += weight * (len(later) - i) / _PROBES
        return flats, queries
