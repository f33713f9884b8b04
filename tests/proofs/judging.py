"""What the tests of random proofs share: matroids on up to 7 elements, and verdicts by brute force."""

import sys
from functools import cache

from .. import definitions
from ..support import bases_of, database, relabel
from .forms import by_bases

SHAPES = [(3, 2), (4, 2), (5, 2), (5, 3), (6, 2), (6, 3), (6, 3), (6, 4), (7, 3), (7, 3), (7, 4), (7, 4)]


def random_matroid(random, shapes=SHAPES):
    M = random.choice(database(*random.choice(shapes)))
    return relabel(M, dict(enumerate(random.sample(range(len(M)), len(M)))))


def some(random, items, least=0, most=99):
    return random.sample(sorted(items), random.randint(min(least, len(items)), min(most, len(items))))


def is_strict(M):
    return all(value >= 0 for value in map(definitions.alpha(M), definitions.subsets(M.groundset())))


@cache
def _is_gammoid(size, bases):
    M = by_bases(size, bases)
    low = M if 2 * M.rank() <= size else M.dual()
    return low.rank() <= 2 or is_strict(low)


def is_gammoid(M):
    """On 7 elements the rank or corank is at most 3, and a gammoid of rank 3 is strict (Ingleton and Piff)."""
    return _is_gammoid(len(M), frozenset(bases_of(renumbered(M, sorted(M.groundset())))))


def renumbered(M, elements):
    return relabel(M, {e: i for i, e in enumerate(elements)})


def assert_share(outcomes, least=0.15, most=0.85):
    assert least < sum(outcomes) / len(outcomes) < most


def modules_that_run(call):
    """Return the names of the package's modules of which some Python function runs in the call."""
    names = set()
    sys.setprofile(lambda frame, event, argument: names.add(frame.f_globals.get("__name__", "")))
    try:
        call()
    finally:
        sys.setprofile(None)
    return {name.removeprefix("sage_gammoid.") for name in names if name.startswith("sage_gammoid.")}
