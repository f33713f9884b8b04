"""Check that what a certificate holds is a matroid, and that it is the same as a given one."""

from collections.abc import Hashable
from contextlib import suppress
from functools import cache
from math import lcm
from typing import Any

from sage_gammoid._base import PastLimit, tick
from sage_gammoid._base.sage import QQ, Integer, Rational, is_prime
from sage_gammoid._proofs import Digraph, Flats, Graph, Vectors, Whole, limits
from sage_gammoid._proofs.views import Bounded, Routed, connected_flats, table_of
from sage_gammoid._proofs.views.kernels import LARGEST_TABLE, Matrix, is_matroid, members
from sage_gammoid._proofs.views.matrices import Graphic, MatrixView
from sage_gammoid._proofs.views.view import Bound, View, require

from .digraphs import are_alike

_NO_MATROID = "the flats that the certificate holds do not define a matroid"
_ANOTHER = "the certificate holds another matroid"


def described_matroid(description: Whole, size: int, most_steps: int = limits.MOST_STEPS_ON_LISTED_FLATS) -> View:
    """Return the matroid on ``size`` elements that is described, once it is sure that it is one."""
    match description:
        case Flats():
            return _by_flats(description, size, most_steps)
        case Graph():
            require(len(description.edges) == size, "the graph does not have one edge for each element")
            return Graphic(list(description.edges))
        case Vectors():
            return _by_vectors(description.vectors, description.characteristic, size)
    return Routed.of_digraph(size, description.arcs, description.targets)


def _by_vectors(vectors: list[list[int]], prime: int, size: int) -> View:
    height = len(vectors[0]) if vectors else 0
    require(len(vectors) == size, "the matrix does not have one vector for each element")
    require(all(len(vector) == height for vector in vectors), "the vectors differ in length")
    if prime > (largest := limits.LARGEST_CHARACTERISTIC):
        raise PastLimit(f"the characteristic is past the limit of {largest.bit_length() - 1} bits")
    is_field = prime > 1 and is_prime(prime) if prime < 2**64 else Integer(prime).is_prime(proof=True)
    require(prime == 0 or is_field, "the characteristic is neither 0 nor a prime")
    if min(height, size) * height * size * (1 if 0 < prime < 2**63 else 1000) > limits.MOST_STEPS_ON_VECTORS:
        raise PastLimit(f"a matrix of {height} rows and {size} columns is past the limit on elimination")
    number, elements = int if prime else Rational, list(range(size))
    entries = [number(x) for row in zip(*vectors) for x in row]
    return MatrixView(Matrix(entries, list(range(size, size + height)), elements, prime, number(1)).minor(0, elements))


def _by_flats(description: Flats, size: int, most_steps: int) -> View:
    top, sets = description.rank, View(size)
    flats = [(sets.subset(flat.elements), flat.rank) for flat in description.flats]
    require(0 <= top <= size, "the rank is negative, or larger than the ground set")
    require(all(0 <= k < min(top, Z.bit_count()) for Z, k in flats), "a listed flat is independent, or spans")
    require(len(dict(flats)) == len(flats), "a flat is listed twice")
    view: View = Bounded(size, bounds := [*flats, (sets.full, top)])
    if size <= LARGEST_TABLE:
        view = table_of(view)
        require(is_matroid(view.ranks), _NO_MATROID)
    for Z, k in bounds:
        tick()
        require(view.rank(Z) == k and view.closure(Z) == Z, "a listed set is not a flat of the rank that it is given")
    if size > LARGEST_TABLE:
        _check_elimination(view, flats, most_steps)
    return view


def _check_elimination(view: View, flats: list[Bound], most_steps: int) -> None:
    """
    Check circuit elimination, where the view finds its ranks greedily.

    Let circuits C and D through e have more than a elements in A and more than b in B. If C ∪ D − e were independent,
    then it and C ∩ D would be independent sets in A ∪ B and A ∩ B with a + b + 1 elements together. So it is enough
    to bound the independent sets in those two. The bounds below are exact if all connected flats are listed.
    """
    top, loops, steps = view.full_rank(), view.closure(0), 0
    by_nullity = sorted(flats, key=lambda flat: (flat[1] - flat[0].bit_count(), flat[1]))

    @cache
    def bound(X: int) -> int:
        """Bound the independent subsets, by disjoint flats that a greedy one fills. Any flats would give a bound."""
        nonlocal steps
        steps += len(flats)
        basis, covered, total = view.basis(X), loops, 0
        for Z, k in by_nullity:
            if (Z & basis).bit_count() == k and not Z & covered & ~loops:
                covered, total = covered | Z, total + k
        return min(top, total + (X & ~covered).bit_count())

    is_shown = True
    for i, (A, a) in enumerate(flats):
        steps += i
        for B, b in flats[:i]:
            meet = A & B & ~loops
            if meet and A & ~B and B & ~A and meet.bit_count() + top > a + b:
                tick()
                if steps > most_steps:
                    break
                if bound(meet) + bound(A | B) > a + b:
                    require(view.rank(meet) + view.rank(A | B) <= a + b, _NO_MATROID)
                    is_shown = False
        tick()
        if steps > most_steps:
            raise PastLimit(f"showing that the flats define a matroid needs more than {most_steps:,} steps")
    if not is_shown:
        raise PastLimit(f"past {LARGEST_TABLE} elements, a list of flats is tested only if it has all connected ones")


def at_most(amount: int, limit: int) -> None:
    if amount > limit:
        raise PastLimit("the matroid is too long to describe")


def as_it_is_held(view: View) -> Whole | None:
    """Describe a graph, a digraph, or a matrix over a prime field."""
    if isinstance(view, Graphic):
        number: dict[Hashable, int] = {}
        return Graph([(number.setdefault(u, len(number)), number.setdefault(v, len(number))) for u, v in view.edges])
    if isinstance(view, Routed):
        tails = view.strict.matching
        arcs = sorted({(u, v) for u, equation in zip(tails, view.strict.kept) for v in equation if v != u})
        return Digraph(arcs, sorted(set(range(view.strict.order)).difference(tails)))
    if view.size * view.full_rank() <= limits.MOST_ENTRIES_HELD:
        if isinstance(view, MatrixView):
            return _echelon_form(view.matrix, view.ring)
        if isinstance(view.dual(), Graphic) and (binary := next(view.matrices(), None)):
            return _echelon_form(binary)
    return None


def _echelon_form(reduced: Matrix, ring: Any = None) -> Vectors | None:
    """Take the reduced echelon form, which does not depend on the basis that Sage last held."""
    from sage.matrix.constructor import matrix
    from sage.rings.finite_rings.finite_field_constructor import GF

    (entries, rows, columns), prime, vectors = reduced.entries(), reduced.prime, []
    if not prime and not all(isinstance(x, Rational) for x in entries[:1]):
        return None
    # A field that is at hand is not made again, as that needs PARI, which crashes outside the main thread.
    field, r = (GF(prime) if ring is None else ring) if prime else QQ, len(rows)
    at_most(r * r * reduced.size * (1 if 0 < prime < 2**23 else 1000), limits.MOST_STEPS_ON_VECTORS)
    A = matrix(field, r, r, 1).augment(matrix(field, r, len(columns), entries))
    cells = A[:, sorted(range(reduced.size), key=(rows + columns).__getitem__)].echelon_form().list()
    for column in (cells[e :: reduced.size] for e in range(reduced.size)):
        scale = 1 if prime else lcm(*(int(x.denominator()) for x in column))
        vectors.append([int(x if prime else scale * x) for x in column])
    longest = max((x.bit_length() for vector in vectors for x in vector), default=0)
    at_most(reduced.size * r * (longest // 10), limits.MOST_ENTRIES_HELD)
    at_most(longest, limits.LONGEST_ENTRY_HELD)
    return Vectors(prime, vectors)


def is_the_same(description: Whole, held: View, view: View) -> bool:
    """Tell whether the matroid that is described, ``held``, is soon seen to be ``view``. A difference is `Invalid`."""
    view = view.held()
    require(held.full_rank() == view.full_rank(), _ANOTHER)
    if view.size <= limits.ALWAYS_BY_FLATS:
        require(table_of(held).ranks == table_of(view).ranks, _ANOTHER)
        return True
    if isinstance(held, Routed) and isinstance(view, Routed) and are_alike(held, view):
        return True
    with suppress(PastLimit):
        if isinstance(description, Graph | Vectors) and as_it_is_held(view) == description:
            return True
    # They are equal if each set that is dependent in one is dependent in the other.
    shown = 0
    for one, other in ((held, view), (view, held)):
        with suppress(PastLimit):
            for Z, k in one.bounds() or connected_flats(one, few=True).items():
                tick()
                require(other.rank(Z) <= k, _ANOTHER)
            shown += 1
    if shown < 2 and view.size * view.full_rank() <= limits.MOST_FLATS_TO_DESCRIBE:
        basis = held.basis(held.full)  # whose fundamental cocircuits show most differences
        require(all(held.closure(basis ^ 1 << b) == view.closure(basis ^ 1 << b) for b in members(basis)), _ANOTHER)
    return shown == 2
