"""An object that is plainly no matroid gets no verdict, however it is wrapped and whatever is asked."""

import re
from ast import literal_eval
from random import Random

import pytest

from sage_gammoid import Certificate
from sage_gammoid._base.sage import DualMatroid, MinorMatroid

from ..support import K4, BasisMatroid, Matroid, matroids, newer_sage

N = 24
QUESTIONS = [
    "is_gammoid",
    "gammoid_representation",
    "gammoid_obstruction",
    "is_gammoid_excluded_minor",
    "is_strict_gammoid",
    "is_transversal",
    "is_base_orderable",
    "is_strongly_base_orderable",
    "alpha_invariant",
    "deflate",
    "is_deflated",
]
FALSE = {
    "loops that add up": lambda X: min(4, len(X) // 2),
    "two partitions": lambda X: min(len({e % 3 for e in X}), len({e // 8 for e in X})),
    "the empty set": lambda X: max(1, min(3, len(X))),
    "one size": lambda X: min(3, len(X)) - (len(X) == 15),
    "large sets": lambda X: min(3, len(X)) + (len(X) > 17),
    "large sets with a pair": lambda X: min(3, len(X)) - (len(X) > 12 and {3, 7} <= X),
    "one complement": lambda X: min(3, len(X)) - (len(X) == N - 1 and 11 not in X),
    "two lines through two points": lambda X: min(3, len(X)) - (X in ({5, 6, 7}, {5, 6, 8})),
    "a pair that is parallel only by itself": lambda X: min(3, len(X)) - ({7, 8} == X),
}


def by_ranks(rank, n=N):
    return Matroid(groundset=range(n), rank_function=rank)


def assert_names_a_broken_axiom(message, rank):
    """The ranks in the message must be those of the function, and no matroid may have them."""
    named = [(frozenset(literal_eval(X)), int(k)) for X, k in re.findall(r"r\((\{.*?\})\) = (\d+)", message)]
    assert named and all(rank(X) == k for X, k in named), message
    if "submodularity" in message:
        (meet, a), (X, b), (Y, c), (join, d) = named
        assert (meet, join) == (X & Y, X | Y) and b + c < a + d
    elif "0 or 1" in message:
        (X, a), (Y, b) = named
        assert X < Y and len(Y - X) == 1 and b - a not in (0, 1)
    else:
        assert "empty set" in message and named != [(frozenset(), 0)]


@pytest.mark.parametrize("name", FALSE)
def test_the_error_names_the_axiom_and_the_sets(name):
    for M in (by_ranks(FALSE[name]), DualMatroid(by_ranks(FALSE[name]))):
        with pytest.raises(ValueError, match="^not a matroid") as caught:
            M.is_gammoid()
        assert caught.type is ValueError
        assert_names_a_broken_axiom(str(caught.value), FALSE[name])


@pytest.mark.parametrize("question", QUESTIONS)
def test_every_question_refuses(question):
    for name in list(FALSE)[:7]:
        with pytest.raises(ValueError, match="not a matroid"):
            getattr(by_ranks(FALSE[name]), question)()


@pytest.mark.parametrize("kept", [8, 14, 22])
def test_minors_are_refused(kept):
    for name in ("two partitions", "one size", "two lines through two points"):
        M = MinorMatroid(by_ranks(FALSE[name]), [], range(kept + 1, N))
        for form in (M, DualMatroid(M)):
            with pytest.raises(ValueError, match="not a matroid"):
                form.is_gammoid()


@newer_sage
def test_sums_and_unions_are_refused():
    for bad in (by_ranks(FALSE["one size"]), BasisMatroid(groundset=range(9), bases=[(0, 1), (2, 3)])):
        line = matroids.Uniform(2, 3)
        for M in (bad.direct_sum(line), bad.direct_sum(K4), bad.union(line), DualMatroid(line.direct_sum(bad))):
            for question in (M.is_gammoid, M.is_transversal):
                with pytest.raises(ValueError, match="not a matroid"):
                    question()


@pytest.mark.parametrize("name", list(FALSE)[2:7])
def test_verify_refuses(name):
    uniform = matroids.Uniform(3, N)
    for proof in (uniform.gammoid_representation(), uniform.is_transversal(certificate=True)[1]):
        with pytest.raises(ValueError, match="not a matroid"):
            Certificate.from_json(proof.to_json()).verify(by_ranks(FALSE[name]))


def test_verify_refuses_every_class():
    proof = matroids.Uniform(2, 4).gammoid_representation()
    for M in (
        BasisMatroid(groundset=range(4), bases=[(0, 1), (2, 3)]),
        Matroid(groundset=range(4), circuit_closures={1: [(0, 1), (1, 2)], 2: [range(4)]}),
        by_ranks(lambda X: min(2, len(X)) - (len(X) == 3), 4),
    ):
        with pytest.raises(ValueError, match="not a matroid"):
            proof.verify(M)


def test_a_set_that_was_asked_for_cannot_contradict_a_yes():
    """One set has a wrong rank. A verdict may miss that only if the set was never asked for."""
    random, refused = Random(0), 0
    for _ in range(60):
        wrong, asked = frozenset(random.sample(range(21), random.randint(1, 2))), set()

        def rank(X, wrong=wrong, asked=asked):
            asked.add(X)
            return min(3, len(X)) - (wrong == X)

        try:
            by_ranks(rank, 21).is_gammoid()
        except ValueError:
            refused += 1
        else:
            assert wrong not in asked
    assert refused > 30


@pytest.mark.parametrize("n", [21, 40])
def test_true_functions_are_decided(n):
    M = by_ranks(lambda X: min(3, len({e // 2 for e in X if e})), n)
    for form in (M, DualMatroid(M), MinorMatroid(M, [3], [5]), DualMatroid(MinorMatroid(M, [3, 2], range(9, n)))):
        assert form.gammoid_representation().verify(form)


def test_a_yes_always_has_a_proof_that_verifies():
    """Two flats that overlap at random give a matroid only now and then."""
    random, outcomes = Random(0), set()
    for _ in range(25):
        point, line = (set(random.sample(range(N), random.randint(2, 5))) for _ in range(2))
        M = by_ranks(lambda X, P=point, L=line: min(3, len(X - P) + bool(X & P), len(X - L) + min(2, len(X & L))))
        try:
            proof = M.gammoid_representation()
        except ValueError as error:
            outcomes.add(str(error)[:13])
        else:
            outcomes.add(proof.verify(M))
    assert outcomes == {True, "not a matroid"}
