"""Pickles that release 2 wrote. Some name private modules of that release, and all must go on opening."""

import pickle

from sage_gammoid import Undecided, census
from sage_gammoid._base.sage import QQ

from .support import DATA, K4, VAMOS, bases_of, relabel


def stored(name):
    return pickle.loads((DATA / f"{name}-2.pickle").read_bytes())


def test_a_census_opens_with_its_members():
    from sage.misc.persist import load

    for table in stored("census"), load(str(DATA / "census-2.sobj")):
        assert table == census(6, workers=1)
        assert len(list(table[3].members("gammoids"))) == 37
        (minor,) = table[3].members("excluded_minors")
        assert minor.is_isomorphic(K4)


def test_classified_matroids_keep_their_labels():
    (M,) = stored("classified")[8, 4].members("excluded_minors")
    assert bases_of(M) == bases_of(VAMOS)


def test_an_undecided_question_can_be_taken_up_again():
    error = stored("undecided")
    assert isinstance(error, Undecided) and "the time ran out" in str(error)
    assert len(error.tableau.intermediates()) == 415 and error.tableau.is_valid()
    assert VAMOS.is_gammoid(tableau=error.tableau) is False


def test_a_limit_opens_as_undecided():
    error = stored("undecided-limit")
    assert type(error) is Undecided and "200,000 cyclic flats" in str(error)


def test_printed_labels_still_match():
    from sage.modules.free_module_element import vector

    labels = {e: vector(QQ, [i, 1], immutable=True) for i, e in enumerate("abcdefgh")}
    assert stored("printed-labels").verify(relabel(VAMOS, labels))
