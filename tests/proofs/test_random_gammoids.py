"""
Random proofs of gammoids on up to 7 elements. All that an accepted certificate says must be true by brute force.

Most proofs are true ones of a nearby matroid, or have one part chosen at random, so that many are accepted and many
fail in one claim only.
"""

from random import Random

import pytest

from sage_gammoid import Representation
from sage_gammoid._base.sage import BasisMatroid, MinorMatroid
from sage_gammoid._proofs import (
    Cofree,
    Construction,
    Digraph,
    Dual,
    Free,
    HeldDigraph,
    Minor,
    Part,
    Summand,
    Union,
    dump,
    limits,
)
from sage_gammoid._proofs.rules import constructions

from .. import definitions
from ..support import newer_sage, represents
from .forms import by_bases, gammoid_of, held_digraph, listed_forms, nudged, random_digraph, union_bases
from .judging import assert_share, is_gammoid, is_strict, random_matroid, renumbered, some

pytestmark = pytest.mark.usefixtures("proof_alone")


def digraph_near(random, M):
    digraph = M.gammoid_representation()._shown() if is_gammoid(M) else random_digraph(random, len(M))
    return nudged(random, digraph, len(M)) if random.random() < 0.15 else digraph


def random_cases(random, M, e, span, others):
    """Return cases that end wherever the checker may let them, with reductions that are true more often than not."""
    if not others or M.rank(span) == M.rank([e]) or e not in M.closure(others) or random.random() < 0.03:
        return [["end"]]
    f, *twin = some(random, others, 1, 2)
    rest = others - {f}
    moves = [move for move, N in (("free", M), ("cofree", M.dual())) if N.is_circuit([f, *twin])]
    move = random.choice(moves or ["branch"] * 20 + ["free", "cofree"])
    deleting = [] if move == "cofree" else random_cases(random, M.delete([f]), e, span, rest)
    contracting = [] if move == "free" else random_cases(random, M.contract([f]), e, span, rest)
    return [[move, f, *(twin if move != "branch" else [])], *deleting, *contracting]


def random_free_step(random, M):
    """The element is nearly always on the flat of the span, but need not lie freely on it."""
    for _ in range(20):
        kind, (e, *span) = random.choice([Free, Cofree]), some(random, M.groundset(), 1, random.choice([2, 3, 3, 4]))
        N = M if kind is Free else M.dual()
        if e in N.closure(span):
            break
    scripted = len(span) == 2 and random.random() < 0.8
    step = kind(e, span, random_cases(random, N, e, span, N.groundset() - {e, *span}) if scripted else None)
    return step, M.delete([e]) if kind is Free else M.contract([e])


def random_summand(random, M, depth):
    """The elements are nearly always one side of a sum, but the basepoint and the contraction are often wrong."""
    sides = (some(random, M.groundset(), 1) for _ in range(30))
    side = next((X for X in sides if M.rank(X) + M.rank(M.groundset() - set(X)) <= M.rank() + 1), [min(M.groundset())])
    rest = M.groundset() - set(side)
    if M.rank(side) + M.rank(rest) == M.rank() or len(side) == 1:
        return Summand(side, random_proof(random, renumbered(M.delete(rest), side), depth + 1)), M.delete(side)
    for _ in range(8):
        basepoint, *contract = some(random, side, 1)
        left = MinorMatroid(M, M.max_independent(contract), set(side) - {basepoint} - M.max_independent(contract))
        if left.rank() == M.rank(rest) and left.rank([basepoint]):
            break
    skew = M.augment(M.max_independent(side), rest)
    point = min(rest - M.closure(skew))
    summand = renumbered(M.minor(skew, rest - skew - {point}), [*side, point])
    return Summand(side, random_proof(random, summand, depth + 1), basepoint, contract), BasisMatroid(left)


def random_proof(random, M, depth=0):
    if depth > 1 or random.random() < 0.15 + 0.4 * depth:
        return Dual(digraph_near(random, M.dual())) if random.random() < 0.3 else digraph_near(random, M)
    steps = []
    while len(M) and random.random() < 0.99:
        step, M = random_free_step(random, M) if random.random() < 0.6 else random_summand(random, M, depth)
        steps.append(step)
    return Construction(steps)


def judged_representations(random, count):
    """Yield for random certificates whether each is accepted, and whether all that it says is true."""
    for _ in range(count):
        M = random_matroid(random)
        R = Representation(range(len(M)), dump(random_proof(random, M)))
        accepted = R.verify(random.choice(list(listed_forms(M))))
        claims_strict = accepted and "is a strict gammoid" in R.explain()
        yield accepted, accepted and represents(R, M) and (not claims_strict or is_strict(M))


@pytest.mark.parametrize("large", [False, True])
def test_an_accepted_representation_has_the_right_digraph(large, monkeypatch):
    if large:  # take the ways that large matroids do
        monkeypatch.setattr(constructions, "_STALE", 2)
        monkeypatch.setattr(constructions, "_FEW_ELEMENTS", 0)
        monkeypatch.setattr(limits, "ALL_SETS_ARE_QUICK", 0)
    outcomes = list(judged_representations(Random(large), 500))
    assert all(true for accepted, true in outcomes if accepted)
    assert_share([accepted for accepted, _ in outcomes])


def test_that_test_notices_a_parallel_element_that_passes_for_a_free_one(monkeypatch):
    def is_on(view, point, span):
        rank = view.rank(span)
        return view.rank(span | point) == rank and (span.bit_count() > 1 or view.rank(point) == rank)

    monkeypatch.setattr(constructions, "_is_on", is_on)
    assert any(accepted and not true for accepted, true in judged_representations(Random(0), 500))


def test_a_free_step_is_accepted_exactly_if_the_element_is_free():
    random, outcomes = Random(0), []
    while len(outcomes) < 300:
        M = random_matroid(random)
        step, left = random_free_step(random, M)
        if is_gammoid(left):
            kept = sorted(left.groundset())
            rest = Summand(kept, renumbered(left, kept).gammoid_representation()._shown())
            N, e = M if isinstance(step, Free) else M.dual(), step.element
            closures = map(N.closure, definitions.subsets(kept))
            free = all((e in flat) == flat.issuperset(step.span) for flat in closures)
            plain = Representation(range(len(M)), dump(Construction([type(step)(e, step.span), rest])))
            assert plain.verify(random.choice(list(listed_forms(M)))) == free
            outcomes.append(free)
    assert_share(outcomes)


def held_proof(random, digraph, size, names):
    """Return a ``Gammoid`` and the proof from its digraph, which is sometimes changed."""
    G = held_digraph(digraph, size)
    extra = sorted(set(G.digraph()) - G.groundset())
    number = {v: i for i, v in enumerate([*range(size), *extra])}
    own = Digraph([(number[u], number[v]) for u, v in G.digraph().edge_iterator(labels=False)], [])
    names += extra
    vertices = list(range(len(names) - len(extra), len(names)))
    arcs = (nudged(random, own, size) if random.random() < 0.3 else own).arcs
    return G, HeldDigraph(arcs, [number[t] for t in digraph.targets], vertices)


@newer_sage
def test_proofs_about_how_sage_holds_a_matroid():
    random, outcomes = Random(0), []
    for _ in range(200):
        size, names = random.randint(4, 7), []
        sizes = [size] if random.random() < 0.5 else [size, random.randint(2, size)]
        digraphs = [random_digraph(random, k) for k in sizes]
        (form, proof), *others = (held_proof(random, digraph, k, names) for digraph, k in zip(digraphs, sizes))
        M = by_bases(size, union_bases([gammoid_of(digraph, k) for digraph, k in zip(digraphs, sizes)]))
        if others:
            order = random.sample(range(size), sizes[1]) if random.random() < 0.2 else list(range(sizes[1]))
            form, proof = form.union(others[0][0]), Union([Part(list(range(size)), proof), Part(order, others[0][1])])
        if random.random() < 0.5:
            size, names = size - 2, [*names, size - 2, size - 1]
            form, M = MinorMatroid(form, [size], [size + 1]), M.minor([size], [size + 1])
            contract, delete = [len(names) - 2], [len(names) - 1]
            proof = Minor(contract, delete, proof) if random.random() < 0.8 else Minor(contract + delete, [], proof)
        if random.random() < 0.5:
            form, M, proof = form.dual(), M.dual(), Dual(proof) if random.random() < 0.8 else proof
        R = Representation(range(size), dump(proof), names)
        outcomes.append(represents(R, M))
        assert R.verify(form) == R.verify(M) == outcomes[-1]
    assert_share(outcomes, most=0.9)


def loose_proof(random, size, depth=0):
    """Return a proof about no matroid in particular. Its parts may name wrong elements, or be joined at a loop."""
    kind = Digraph if depth > 2 else random.choice([Digraph, Dual, Minor, Union, Union, Construction])
    if kind is Digraph:
        return random_digraph(random, size)
    if kind is Dual:
        return Dual(loose_proof(random, size, depth + 1))
    if kind is Minor:
        return Minor([0], [], loose_proof(random, size + 1, depth + 1))
    if kind is Union:
        sides = [some(random, range(size + 3 * (random.random() < 0.4))) for _ in range(random.randint(1, 2))]
        return Union([Part(side, loose_proof(random, len(side), depth + 1)) for side in sides])
    left, steps = random.sample(range(size), size), []
    while left:
        count = random.randint(1, len(left))
        side, left = left[:count], left[count:]
        if left:
            steps.append(Summand(side, loose_proof(random, count + 1, depth + 1), side[0], []))
            left.append(side[0])
        else:
            steps.append(Summand(side, loose_proof(random, count, depth + 1)))
    return Construction(steps)


def test_an_accepted_proof_shows_its_matroid_however_its_parts_are_written():
    random, outcomes = Random(0), []
    for _ in range(600):
        size = random.randint(2, 4)
        R = Representation(range(size), dump(Union([Part(list(range(size)), loose_proof(random, size))])))
        try:
            M = gammoid_of(R._shown(), size)
        except ValueError as error:
            assert "damaged" in str(error) and not R.verify(gammoid_of(Digraph([], [0]), size))
            outcomes.append(False)
        else:
            assert R.verify(M)
            outcomes.append(True)
    assert_share(outcomes)


def test_a_part_of_a_union_cannot_name_an_extra_vertex():
    """The element 3 falls on an extra vertex of its own part, which is gone once that part is simplified."""
    forged = Representation(range(2), dump(Dual(Union([Part([3, 1], Digraph([(0, 2), (0, 1), (1, 3)], [0]))]))))
    assert not any(forged.verify(by_bases(2, bases)) for bases in ([[]], [[0]], [[1]], [[0], [1]], [[0, 1]]))
