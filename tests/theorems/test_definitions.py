"""Each of the paper's tests against its definition."""

from itertools import permutations

from hypothesis import given, settings

from sage_gammoid._matroids.digraphs import table_of
from sage_gammoid._matroids.from_sage.tables import read, write
from sage_gammoid._proofs import Digraph
from sage_gammoid._theorems.planes import decide_plane

from .. import definitions
from ..matroids.forms import listed
from ..support import NOT_STRONGLY_ORDERABLE, bases_of, database, decided, represents, small_matroids, up_to


def test_alpha_cyclic_flats_and_strictness():
    for M in up_to(6) + database(7, 4) + database(8, 4)[::20]:
        alpha, subsets = definitions.alpha(M), definitions.subsets(M.groundset())
        assert all(M.alpha_invariant(X) == alpha(X) for X in subsets)
        assert M.alpha_invariant() == {F: alpha(F) for F in definitions.flats(M) if alpha(F)}
        assert set(M.cyclic_flats()) == definitions.cyclic_flats(M)
        strict, witness = M.is_strict_gammoid(certificate=True)
        assert strict == all(alpha(X) >= 0 for X in subsets)
        if strict:
            assert set(witness.digraph()) == M.groundset() and represents(witness, M)
        else:
            assert alpha(witness.subset()) < 0


def test_alpha_can_be_negative_on_no_flat():
    assert any(min(M.alpha_invariant().values()) > 0 and not M.is_strict_gammoid() for M in database(7, 3))


def test_presentations():
    for M in up_to(6):
        transversal, witness = M.is_transversal(certificate=True)
        if transversal:
            sets = witness.sets()
            orderings = permutations(M.groundset(), len(sets))
            assert {frozenset(B) for B in orderings if all(e in A for e, A in zip(B, sets))} == bases_of(M)


@settings(max_examples=25)
@given(small_matroids())
def test_orderability(M):
    assert M.is_base_orderable() == definitions.is_orderable(M, strong=False)
    assert M.is_strongly_base_orderable() == definitions.is_orderable(M, strong=True)


def test_the_two_bases_that_fail():
    M = NOT_STRONGLY_ORDERABLE
    first, second = M.is_strongly_base_orderable(certificate=True)[1].bases()
    assert {first, second} <= bases_of(M) and not definitions.is_orderable(M, strong=True)


def test_deflation():
    for M in up_to(6) + database(7, 3)[::3] + database(7, 4)[::3]:
        N = M.deflate()
        assert len(N) == definitions.least_deflate_size(M)
        assert bases_of(N) == bases_of(M.delete(M.groundset() - N.groundset()))
        assert N.is_deflated() and M.is_deflated() == (len(N) == len(M)) and decided(N) == decided(M)


def test_planes_are_decided_by_alpha_with_a_least_obstruction():
    for M in database(8, 3):
        if M.is_simple():
            table = read(M)[0]
            proof = decide_plane(listed(table))
            if isinstance(proof, Digraph):
                assert table_of(proof, 8) == table
            else:
                N = write(table.minor(0, proof.elements), proof.elements)
                assert N.alpha_invariant(N.groundset()) < 0 and all(
                    N.delete([e]).is_strict_gammoid() for e in proof.elements
                )
