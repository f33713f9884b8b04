"""
Matroids of which Sage has only a rank function, which need not obey the axioms.

On up to ``MAX_SIZE`` elements all its ranks are tested. On more, no test can be complete, as a single set may have the
wrong rank. So the function is tested along seeded chains before any work, and afterwards against the matroid that the
work has found. A "yes" is also checked, as by ``verify``.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import combinations, cycle, islice
from math import comb
from random import Random

from sage_gammoid._base import MAX_SIZE
from sage_gammoid._base.transcription import Labels, StoredFunction, Transcript
from sage_gammoid._matroids.bits import labelled, mask_of, members

from . import axioms

Rank = Callable[[int], int]

_STEPS_ON_CHAINS = 200
_SETS_IN_A_SAMPLE = 400
_FEW_SMALL_SETS = 5000
_ELEMENTS_NEARBY = 40  # all pairs of which are tried, to find the axiom that fails near a set


def unproven(transcript: Transcript) -> list[StoredFunction]:
    """Return the rank functions in a matroid that are too large to be tested in full."""
    stored = (leaf.stored for leaf in transcript.leaves())
    return [function for function in stored if isinstance(function, StoredFunction) and len(function.labels) > MAX_SIZE]


def _check_square(rank: Rank, labels: Labels, X: int, e: int, f: int) -> None:
    """Test the axioms on the four sets between X and X + e + f."""
    for Y, g in (X, e), (X, f), (X | 1 << e, f), (X | 1 << f, e):
        if rank(Y | 1 << g) - rank(Y) not in (0, 1):
            raise axioms.rank_error(labels, rank, (Y, g))
    if rank(X | 1 << e) + rank(X | 1 << f) < rank(X | 1 << e | 1 << f) + rank(X):
        raise axioms.rank_error(labels, rank, (X, e, f))


def check_chains(rank: Rank, labels: Labels, through: int = 0, steps: int = _STEPS_ON_CHAINS) -> None:
    """Grow seeded chains ``through`` a set. An element must add as much rank to a set as to a basis of that set."""
    n, random, rank = len(labels), Random(0), cache(rank)
    if rank(0) != 0:
        raise axioms.rank_error(labels, rank, (0,))
    for _ in range(1 + steps // n):
        X = basis = 0
        for e in sorted(random.sample(range(n), n), key=lambda e: not through >> e & 1):
            gain = rank(X | 1 << e) - rank(X)
            if gain not in (0, 1) or gain != rank(basis | 1 << e) - rank(basis):
                for f in members(X ^ basis):  # an axiom fails on the way from the basis to the set
                    _check_square(rank, labels, basis, e, f)
                    basis |= 1 << f
                raise axioms.rank_error(labels, rank, (X, e))
            X, basis = X | 1 << e, basis | gain << e


def _sample(n: int, r: int, special: list[int]) -> Iterator[int]:
    """
    Yield the elements and seeded sets of every size, with their complements, and neighbours of the ``special`` sets.

    On the side of lower rank, yield all pairs and triples too if they are few, as a search skips most of those once it
    has found elements to be parallel.
    """
    random, full = Random(1), (1 << n) - 1
    sizes = islice(cycle(range(n // 2 + 1)), max(n, _SETS_IN_A_SAMPLE // 2))
    for X in [*(1 << e for e in range(n)), *(mask_of(random.sample(range(n), size)) for size in sizes)]:
        yield from (X, full ^ X)
    for size in (k for k in (2, 3) if k <= min(r, n - r) and comb(n, k) <= _FEW_SMALL_SETS):
        yield from (mask_of(X) ^ (full if 2 * r > n else 0) for X in combinations(range(n), size))
    random.shuffle(special)
    for X in islice(cycle(special), min(_SETS_IN_A_SAMPLE, n * len(special))):
        yield X ^ 1 << random.randrange(n)


def hold_against(transcript: Transcript, rank: Rank, expected: Rank) -> None:
    """Compare the ranks with those of the matroid that was found from them, on a sample and on the sets last met."""
    n, full, stored = transcript.n, (1 << transcript.n) - 1, transcript.stored
    known = {}
    if isinstance(stored, StoredFunction):
        # The ranks of the base give those of its minor, and these give those of the dual.
        contracted, base = (1 << len(transcript.contracted)) - 1 << n, stored.on_masks(labelled)
        offset = base(contracted | full if transcript.is_dual else contracted)
        known = {X & full: k - offset for X, k in stored.met if X & ~full == contracted}
        if transcript.is_dual:
            known = {full ^ X: n - X.bit_count() + k for X, k in known.items()}
    # A set that is neither independent nor spanning says much about the sets around it, which were then not asked for.
    r = rank(full)
    special = [X for X, k in known.items() if k < r and k < X.bit_count()]
    known.update((X, rank(X)) for X in _sample(n, r, special))
    for X in (X for X, k in known.items() if k != expected(X)):
        for e in members(X):  # The smaller the set, the nearer is the axiom that fails.
            if rank(X ^ 1 << e) != expected(X ^ 1 << e):
                X ^= 1 << e
        shown = f"r({axioms.show(transcript.labels, X)}) = {rank(X)}"
        raise axioms.no_matroid(f"submodularity fails: {shown}, but the other ranks make it {expected(X)}")


@contextmanager
def restating(transcript: Transcript) -> Iterator[None]:
    """Work may find an axiom to fail in a minor or the dual. Then look for one in the function, near its last sets."""
    try:
        yield
    except ValueError as error:
        for function in unproven(transcript) if str(error).startswith("not a matroid") else ():
            X, *earlier = [X for X, _ in islice(reversed(function.met), 4)] or [0]
            changed = [e for Y in earlier for e in members(X ^ Y) if (X ^ Y).bit_count() <= 2]
            nearby = list(dict.fromkeys([*changed, *members(X), *range(len(function.labels))]))
            rank = cache(function.on_masks(labelled))
            for e, f in combinations(nearby[:_ELEMENTS_NEARBY], 2):
                _check_square(rank, function.labels, X & ~(1 << e | 1 << f), e, f)
            for through in (X, (1 << len(function.labels)) - 1 ^ X):
                check_chains(rank, function.labels, through, 25 * _STEPS_ON_CHAINS)
        raise
