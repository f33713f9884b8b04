"""Random obstructions and witnesses on up to 7 elements. All that an accepted one says must be true by brute force."""

import json
from contextlib import suppress
from functools import partial
from itertools import combinations, permutations, product
from random import Random

import pytest
from msgspec.structs import replace

from sage_gammoid import AlphaViolation, Certificate, ExchangeFailure, Obstruction, Presentation
from sage_gammoid._certificates.obstruction import certify
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._proofs import (
    AlphaFlat,
    NegativeAlpha,
    NegativeSet,
    NonGammoidMinor,
    NoStrongExchange,
    Part,
    TransversalSets,
    Union,
    UnorderablePair,
)
from sage_gammoid._theorems.rank_program.small import solve_small

from .. import definitions
from ..support import K4, Matroid, bases_of, database, represents
from .forms import by_bases, listed_forms
from .judging import assert_share, is_gammoid, is_strict, renumbered, some
from .test_forgeries import mutations

pytestmark = pytest.mark.usefixtures("proof_alone")

# Obstructions


def reasons_near(random, N):
    """Yield reasons of every kind: for this matroid on ``range(n)``, or for one that differs a little."""
    lines = [sorted(line) for line in N.flats(2) if len(line) > 2]
    yield NegativeAlpha(lines)
    yield NegativeAlpha(lines + [some(random, N.groundset(), 3, 4)])
    bases = sorted(map(sorted, N.bases()))
    yield from (NoStrongExchange((random.choice(bases), random.choice(bases))) for _ in range(6))
    tightened = (by_bases(len(N), [B for B in bases if basis != B]) for basis in bases if len(bases) > 1)
    for near in (N, *(other for other in tightened if other.is_valid())):
        if not is_gammoid(near):
            table, labels = read(near)
            assert list(labels) == list(range(len(N)))
            outline = solve_small(table)
            written = certify(labels, NonGammoidMinor([], list(labels), False, outline), table.rank)._finished()
            yield from [outline, written.reason]
            return


def assert_all_true(O, M):
    contracted, deleted = O.minor()
    proof, N = O._proof, M.minor(contracted, deleted)
    assert not is_gammoid(M) and not is_gammoid(N) and O.explain()
    N = renumbered(N.dual() if proof.dual else N, proof.elements)
    if O.reason == "negative alpha":
        assert N.rank() == 3 and N.is_simple()
        assert sorted(map(sorted, proof.reason.lines)) == sorted(sorted(L) for L in N.flats(2) if len(L) > 2)
    elif O.reason == "no strong exchange":
        assert not has_ordering(N, *proof.reason.bases, strong=True)
    else:
        assert all(N.is_closed(F) and N.rank(F) == k for F, k in zip(proof.reason.flats, proof.reason.ranks))


def test_an_accepted_obstruction_has_a_minor_that_is_not_a_gammoid():
    random, accepted, refused = Random(0), [], 0
    candidates = [M for M in database(6, 3) + database(7, 3) if M.simplify().size() > 5]
    for _ in range(120):
        M = random.choice(candidates) if random.random() < 0.6 else random.choice([*filter(lacks_digraph, candidates)])
        M = M.dual() if random.random() < 0.5 else M
        elements = some(random, M.groundset(), 6)
        contract = some(random, M.groundset().difference(elements))
        N = renumbered(M.minor(contract, M.groundset().difference(elements, contract)), elements)
        dual = N.rank() > 3
        for reason in reasons_near(random, N.dual() if dual else N):
            data = json.loads(Obstruction(range(len(M)), NonGammoidMinor(contract, elements, dual, reason)).to_json())
            changed = mutations(data, partial(random.sample, k=3)) if random.random() < 0.2 else []
            for text in map(json.dumps, [data, *changed]):
                try:
                    O = Certificate.from_json(text)
                except ValueError:
                    continue
                if O.verify(M):
                    assert_all_true(O, M)
                    accepted.append(O._proof.reason.kind)
                else:
                    refused += 1
    assert min(map(accepted.count, ["negative alpha", "no strong exchange", "rank program", "refutation"])) > 5
    assert refused > len(accepted)


def lacks_digraph(M):
    return not is_gammoid(M)


# The paper's separate tests, whose witnesses verify exactly if they are true


def has_ordering(M, first, second, strong):
    first, second, bases = frozenset(first), frozenset(second), bases_of(M)

    def works(image):
        bijection = dict(zip(first, image))
        pairs = ((X, {bijection[e] for e in X}) for X in definitions.subsets(first) if strong or len(X) == 1)
        return all(first - X | Y in bases and (strong or second - Y | X in bases) for X, Y in pairs)

    return any(map(works, permutations(second)))


def test_exchange_failures():
    random, outcomes = Random(0), []
    candidates = [M for M in database(6, 3) + database(7, 3) + database(7, 4) if lacks_digraph(M)]
    for _ in range(400):
        M, strong = random.choice(candidates), random.random() < 0.5
        first = sorted(random.choice(sorted(map(sorted, M.bases()))))
        second = sorted(random.sample(sorted(M.groundset() - set(first)), 3) + first[3:])
        outcomes.append(M.is_basis(second) and not has_ordering(M, first, second, strong))
        witness = ExchangeFailure(range(len(M)), UnorderablePair((first, second), strong))
        assert witness.verify(random.choice(list(listed_forms(M)))) == outcomes[-1]
    assert_share(outcomes)


def changed_a_little(random, certificate):
    """Yield the certificate, and some readable ones that differ from it in one place."""
    data = json.loads(certificate.to_json())
    for changed in [data, *mutations(data, partial(random.sample, k=3))]:
        with suppress(ValueError):
            yield Certificate.from_json(json.dumps(changed))


def relaxed(random, M):
    """Return the matroid with one more basis, if that is a matroid."""
    N = by_bases(len(M), [*M.bases(), random.choice(sorted(map(sorted, M.nonbases())))])
    return N if N.is_valid() else M


def test_arguments_for_exchange_failures():
    random, outcomes = Random(0), []
    for M in [M for M in database(6, 3) + database(7, 3) + database(7, 4) if not M.is_base_orderable()]:
        for test in (M.is_base_orderable, M.is_strongly_base_orderable):
            certificate = test(certificate=True)[1]
            for witness, N in product(changed_a_little(random, certificate), [M, relaxed(random, M)]):
                outcomes.append(witness.verify(N))
                if outcomes[-1]:
                    first, second = witness.bases()
                    assert N.is_basis(first) and N.is_basis(second)
                    assert not has_ordering(N, first, second, witness._proof.strong)
                    for Z in witness._proof.argument.sets if witness._proof.argument else ():
                        assert N.contract(first & second).rank(Z.elements) == Z.rank
    assert_share(outcomes)


def test_excluded_minors():
    random, outcomes = Random(0), []
    for M in [M for M in database(6, 3) + database(7, 3) + database(7, 4) if M.is_gammoid_excluded_minor()] * 5:
        certificate = M.is_gammoid_excluded_minor(certificate=True)[1]
        for claim, N in product(changed_a_little(random, certificate), [M, relaxed(random, M)]):
            outcomes.append(claim.verify(N))
            if outcomes[-1]:
                assert not is_gammoid(N)
                for e in N.groundset():
                    assert represents(claim.deletion(e), N.delete([e]))
                    assert represents(claim.contraction(e), N.contract([e]))
    assert_share(outcomes, least=0.1)


def test_the_minors_of_an_excluded_minor_may_have_proofs_of_any_kind():
    claim = K4.is_gammoid_excluded_minor(certificate=True)[1]
    unions = [Part(part.elements, Union([Part([*range(5)], part.proof)])) for part in claim._proof.deletions]
    assert type(claim)(claim._elements, replace(claim._proof, deletions=unions)).verify(K4)
    assert not type(claim)(claim._elements, replace(claim._proof, contractions=unions)).verify(K4)


def test_alpha_violations():
    random, outcomes = Random(0), []
    candidates = [M for M in database(6, 3) + database(6, 4) + database(7, 4) if not is_strict(M)]
    for _ in range(250):
        N, dual = random.choice(candidates), random.random() < 0.5
        X, alpha = frozenset(some(random, N.groundset(), len(N) - 1)), definitions.alpha(N)
        inside = [AlphaFlat(sorted(F), N.rank(F), alpha(F)) for F in definitions.flats(N) if F < X and alpha(F)]
        true = NegativeSet(sorted(X), alpha(X), dual, N.rank(X), sorted(inside, key=lambda flat: flat.rank))
        claims = [
            true,
            NegativeSet(true.subset, true.value, dual),
            NegativeSet(true.subset, true.value - 1, dual),
            NegativeSet(true.subset, true.value, dual, true.rank + 1, true.flats),
            NegativeSet(true.subset, true.value, dual, true.rank, true.flats[:-1]),
        ]
        choice = random.choice([0, 0, 0, 1, 1, 2, 3, 4])
        outcomes.append(choice < 2 and alpha(X) < 0)
        form = random.choice(list(listed_forms(N.dual() if dual else N)))
        assert AlphaViolation(range(len(N)), claims[choice]).verify(form) == outcomes[-1]
    assert_share(outcomes)


def test_presentations():
    def transversal(sets, size):
        arcs = [(e, size + i) for i, members in enumerate(sets) for e in members]
        return definitions.gammoid_bases(arcs, range(size, size + len(sets)), range(size))

    random, outcomes = Random(0), []
    for _ in range(150):
        size = random.randint(2, 7)
        sets = [some(random, range(size), 1) for _ in range(random.randint(0, 4))]
        bases = transversal(sets, size)
        for members, e in [(members, e) for members in sets for e in range(size) if random.random() < 0.95]:
            members += [e] * (
                e not in members and transversal([[*A, e] if A is members else A for A in sets], size) == bases
            )
        larger = ([[*A, e] if A is B else A for A in sets] for B in sets for e in range(size) if e not in B)
        maximal = len(sets) == len(min(bases)) and all(transversal(family, size) != bases for family in larger)
        M = by_bases(size, bases)
        if random.random() < 0.2:
            M = by_bases(size, combinations(range(size), M.rank()))
        outcomes.append(maximal and bases_of(M) == bases)
        witness = Presentation(range(size), TransversalSets(sets))
        assert witness.verify(Matroid(groundset=range(size), rank_function=M.rank)) == witness.verify(M) == outcomes[-1]
    assert_share(outcomes)
