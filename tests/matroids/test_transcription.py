"""The transcript of each class gives Sage's own ranks, to the search and to the checker."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sage_gammoid._base.sage import DualMatroid, MinorMatroid
from sage_gammoid._base.transcription import classes
from sage_gammoid._base.transcription.classes import Transcript, in_order
from sage_gammoid._base.transcription.forms import StoredFunction
from sage_gammoid._matroids.bits import labelled
from sage_gammoid._proofs.views.reading import view_of

from ..proofs.forms import NEWER, forms_near, other_forms, random_digraph
from ..support import GF, BasisMatroid, Matroid, matrix, matroids, named, run_python
from .forms import read


def every_class(random, size):
    """Yield a matroid of each class, and beside it the same in a class whose ranks Sage gives quickly and rightly."""
    yield from forms_near(random, random_digraph(random, size), size)
    yield from other_forms(random, size)
    rows = [[random.choice([0, 1]) for _ in range(3)] for _ in range(2)]
    regular = Matroid(reduced_matrix=matrix(rows), regular=True)
    yield from ((M, M) for M in (regular, Matroid(reduced_matrix=matrix(GF(4, "a"), rows) * GF(4, "a").gen())))
    if NEWER:
        from sage.matroids.union_matroid import PartitionMatroid

        blocks = PartitionMatroid([range(cut := random.randint(1, size - 1)), range(cut, size)])
        yield from ((M, M) for M in (blocks, blocks.direct_sum(matroids.Uniform(1, 2))))


@settings(max_examples=5, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.integers(4, 6))
def test_every_class_has_the_ranks_of_sage(seed, size):
    random = Random(seed)
    for M, plain in every_class(random, size):
        e, f = random.sample(in_order(M.groundset()), 2)
        plain = BasisMatroid(plain)  # Sage's wrappers can be wrong, and this class needs none.
        pairs = [(M, plain), (DualMatroid(M), plain.dual())]
        for form, reference in [*pairs, (MinorMatroid(DualMatroid(M), [e], [f]), plain.dual().minor([e], [f]))]:
            labels, sets = in_order(form.groundset()), range(1 << len(form))
            expected = [reference.rank(labelled(labels, X)) for X in sets]
            assert list(map(read(form).rank, sets)) == list(map(view_of(form, labels).rank, sets)) == expected, form


def test_the_tests_meet_every_class_that_is_read():
    met = {type(Transcript(M).base).__name__ for seed in range(6) for M, _ in every_class(Random(seed), 5)}
    assert not NEWER or met >= set(classes._READERS)
    assert not isinstance(Transcript(named.Fano()).stored, StoredFunction)


@pytest.mark.parametrize(
    "M", [named.Fano(), BasisMatroid(named.Fano()), Matroid(matrix(GF(7), [[1, 0, 1], [0, 1, 1]]))]
)
def test_verify_notices_a_wrong_transcript(M, monkeypatch):
    proof, name = M.is_gammoid(certificate=True)[1], type(M).__name__
    wrong = matroids.Uniform(1, len(M))
    monkeypatch.setitem(classes._READERS, name, lambda _, labels: Transcript(wrong).stored)
    with pytest.raises(ValueError, match="Sage gives .* the rank"):
        proof.verify(M)


INTERRUPTED = """
import random, signal, sys
import sage_gammoid
from cysignals.alarm import alarm, cancel_alarm
from cysignals.pysignals import getossignal
from sage.matrix.constructor import matrix
from sage.matroids.constructor import Matroid
from sage.rings.finite_rings.finite_field_constructor import GF

def handlers():
    return [(signal.getsignal(number), getossignal(number)) for number in (signal.SIGINT, signal.SIGALRM)]

a = GF(3**50, "a").gen()
M = Matroid(reduced_matrix=matrix([[a ** (100 + i * j) * (j - i in (0, 1, -4)) for j in range(5)] for i in range(5)]))
before, proof, chance, interrupts = handlers(), M.is_gammoid(certificate=True)[1], random.Random(0), 0
for k in range(200):
    try:
        try:
            alarm(chance.uniform(1e-4, 3e-3))
            while True:
                proof.verify(M) if k % 2 else M.is_gammoid()
        except KeyboardInterrupt:
            interrupts += 1
            cancel_alarm()
    except KeyboardInterrupt:  # Sage raises some alarms twice.
        pass
print(interrupts, proof.verify(M), handlers() == before)
"""


def test_interrupts_over_a_field_of_pari_leave_sage_as_it_was():
    assert run_python(INTERRUPTED).stdout.split() == ["200", "True", "True"]
