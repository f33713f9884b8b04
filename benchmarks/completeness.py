"""
That a grown list is complete has no certificate. These three checks of the shipped lists stand in for one.

Each would notice a missing class in its own way: by a count, by Sage's listing of extensions, or from a digraph.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from math import factorial
from random import Random
from typing import Any

from sage_gammoid._matroids import catalog_files
from sage_gammoid._matroids.from_sage.tables import read, write
from sage_gammoid._matroids.router import Router
from sage_gammoid._matroids.table import Table, automorphisms
from sage_gammoid._tableaux.census.batches import FLAGS, Examiner
from sage_gammoid._tableaux.census.growing import Nursery, Smaller, duals
from sage_gammoid._tableaux.goals import Goal, Key, decode

from .measures import expect

Listed = dict[Key, int]  # the canonical key of each listed matroid, with the flag of its list

_MOST_EXTENSIONS = 3000  # of one parent, for Sage to build, or to be decided again
_PARENTS_TO_COUNT = 40
# For each size and rank, the number of parents for Sage to extend, and of random digraphs.
_SAMPLES = {
    (10, 3): (20, 50_000),
    (11, 3): (20, 50_000),
    (12, 3): (30, 200_000),
    (10, 4): (60, 400_000),
    (10, 5): (20, 400_000),
}


def shipped(column: str, n: int, r: int) -> list[Key]:
    keys = catalog_files.keys(column, n, min(r, n - r))
    return list(keys) if 2 * r <= n else duals(keys)


def _columns(n: int, r: int) -> list[str]:
    return [column for column in catalog_files.COLUMNS if (column, n, r) not in catalog_files.ONLY_COUNTED]


def listed(n: int, r: int) -> Listed:
    """Return the gammoids and excluded minors that the catalog lists, which must all be of different classes."""
    pairs = [(Goal(decode(key)).key, FLAGS[column]) for column in _columns(n, r) for key in shipped(column, n, r)]
    expect(len(dict(pairs)) == len(pairs), "no class is listed twice")
    return dict(pairs)


def _nursery(n: int, r: int) -> Nursery:
    return Nursery(Smaller(*(b"".join(shipped("gammoids", n - 1, rank)) for rank in (r, r - 1)), b""))


def count_labelled(n: int, r: int, classes: Listed) -> int:
    """
    Count the listed matroids on ``range(n)`` in which the last element is not a coloop, in two ways.

    From the children's side, a class has n!/|Aut| labellings, and each element is the last in one in n of them. From
    the parents' side, each labelled parent brings all its extensions whose minors are gammoids, with no choice of one
    parent for each class and no rejection of isomorphic copies.
    """
    by_children = 0
    for table in map(decode, classes):
        not_coloops = sum(table.rank(table.full ^ 1 << e) == r for e in range(n))
        by_children += not_coloops * factorial(n - 1) // automorphisms(table)[0]
    nursery = _nursery(n, r)
    by_parents = 0
    for parent in map(decode, nursery.parents):
        extensions = sum(copies for _, copies in nursery.extensions(parent))
        by_parents += extensions * factorial(n - 1) // automorphisms(parent)[0]
    expect(by_children == by_parents, f"the children count {by_children:,} and the parents {by_parents:,} alike")
    return by_children


def count_on_a_sample(n: int, r: int, classes: Listed, parents: int) -> int:
    """
    Likewise count only the gammoids in which deleting the last element leaves one of some random parents.

    The parents' side decides each of their extensions again, and does not look at the list.
    """
    nursery, examiner = _nursery(n, r), Examiner(None, keep=False)
    by_parents, sample = 0, set()
    for parent in map(decode, Random(0).sample(nursery.parents, len(nursery.parents))):
        extensions = list(islice(nursery.extensions(parent), _MOST_EXTENSIONS + 1))
        if len(extensions) <= _MOST_EXTENSIONS:
            gammoids = sum(copies for child, copies in extensions if examiner.flags(child) & FLAGS["gammoids"])
            by_parents += gammoids * factorial(n - 1) // automorphisms(parent)[0]
            sample.add(Goal(parent).key)
        if len(sample) == parents:
            break
    by_children, numbers_of_bases = 0, {_bases(key).bit_count() for key in sample}
    subsets = [X for X in range(1 << n) if X.bit_count() == r]
    avoiding = [sum(1 << i for i, X in enumerate(subsets) if not X >> e & 1) for e in range(n)]
    for key in (key for key, flag in classes.items() if flag == FLAGS["gammoids"]):
        table, bases = decode(key), _bases(key)
        for e in range(n):
            if (bases & avoiding[e]).bit_count() in numbers_of_bases:
                deletion = table.minor(0, [f for f in range(n) if f != e])
                if Goal(deletion).key in sample:
                    by_children += Fraction(factorial(n - 1), automorphisms(table)[0])
    expect(by_children == by_parents, f"the children count {by_children} and the parents {by_parents} alike")
    return by_parents


def _bases(key: Key) -> int:
    return int.from_bytes(key[2:], "little")


def count_self_dual(classes: Listed) -> int:
    """Make sure that a list whose rank is half its size is closed under duality, and count the fixed classes."""
    fixed = 0
    for key, flag in classes.items():
        dual = Goal(decode(key).dual()).key
        expect(classes.get(dual) == flag, f"the dual of {key.hex()} is listed")
        fixed += dual == key
    return fixed


def _sage_extensions(parent: Any, random: Random) -> Iterator[Any]:
    """Yield all extensions, or if they are too many, all that put the new element on some random hyperplanes."""
    hyperplanes, through = sorted(map(sorted, parent.hyperplanes())), []
    while next(islice(parent.linear_subclasses(subsets=through), _MOST_EXTENSIONS, None), None) is not None:
        through.append(random.choice(hyperplanes))
    return parent.extensions(len(parent), subsets=through)


def compare_with_sage(n: int, r: int, classes: Listed, parents: int) -> tuple[int, int]:
    """Classify Sage's extensions of random parents from scratch. Return how many there are, and how many are listed."""
    random, examiner = Random(0), Examiner(None, keep=False)
    tried = found = 0
    for key in random.sample(shipped("gammoids", n - 1, r), parents):
        for extension in _sage_extensions(write(decode(key), range(n - 1)), random):
            goal = Goal(read(extension)[0])
            flag = examiner.flags(goal.table) & sum(FLAGS[column] for column in _columns(n, r))
            expect(classes.get(goal.key, 0) == flag, f"the extension {goal.key.hex()} is listed as what it is")
            tried, found = tried + 1, found + (flag != 0)
    return tried, found


def _random_gammoid(n: int, r: int, random: Random) -> Table:
    """
    Return the gammoid of a sparse digraph with ``r`` targets, whose arcs run down a random order of the vertices.

    Elements tend to come late and to have few arcs in, since otherwise nearly every gammoid would be strict.
    """
    order, lateness, openness = n + random.randrange(n), random.random(), random.random()
    vertices = sorted(range(order), key=lambda v: random.random() + lateness * (v < n))
    heads, successors = vertices[:r], [[] for _ in vertices]
    for v in vertices[r:]:
        successors[v] = random.sample(heads, random.choice((1, 2, 2, 2, 2, 2, 3, 3, 3)))
        if v >= n or random.random() < openness:
            heads.append(v)
    return Router(order, [(u, v) for u in vertices for v in successors[u]], vertices[:r]).table(n)


def look_up_digraphs(n: int, r: int, classes: Listed, digraphs: int) -> int:
    """Look up the gammoids of this many random digraphs. Return how many classes they meet."""
    random, met = Random(0), set()
    while digraphs:
        table = _random_gammoid(n, r, random)
        if table.r == r:
            key = Goal(table).key
            expect(classes.get(key) == FLAGS["gammoids"], f"the gammoid {key.hex()} is listed")
            met.add(key)
            digraphs -= 1
    return len(met)


def completeness(shapes: Iterable[tuple[int, int]] = _SAMPLES) -> None:
    """three checks that the catalog's lists on 10 to 12 elements lack nothing"""
    for n, r in shapes:
        classes, (parents, digraphs) = listed(n, r), _SAMPLES[n, r]
        print(f"rank {r} on {n} elements: {len(classes):,} listed matroids, no two of them isomorphic")
        print(f"  {digraphs:,} random digraphs give {look_up_digraphs(n, r, classes, digraphs):,} classes, all listed")
        tried, found = compare_with_sage(n, r, classes, parents)
        print(f"  of {tried:,} extensions by Sage of {parents} parents, the right {found:,} are listed")
        if _columns(n, r) == ["gammoids"]:
            count = count_on_a_sample(n, r, classes, _PARENTS_TO_COUNT)
            print(f"  {_PARENTS_TO_COUNT} parents and their children both count {count:,} labelled gammoids")
        else:
            print(f"  parents and children both count {count_labelled(n, r, classes):,} labelled matroids")
        if 2 * r == n:
            print(f"  the list is closed under duality, with {count_self_dual(classes):,} self-dual classes")
