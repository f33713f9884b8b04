"""Hand the entries of a tableau to the checker."""

from collections.abc import Callable
from functools import partial
from typing import Any

from sage_gammoid._certificates.completion import checkable
from sage_gammoid._proofs import NegativeSet
from sage_gammoid._proofs.rules.alpha import check_alpha
from sage_gammoid._proofs.rules.equivalences import check_reduction
from sage_gammoid._proofs.rules.gammoids import check_gammoid
from sage_gammoid._proofs.rules.obstructions import check_obstruction
from sage_gammoid._proofs.views.reading import view_of_bases
from sage_gammoid._proofs.views.view import View, holds, require

from .goals import EXCLUDED, GAMMOIDS, INTERMEDIATES, Chain, Entry, Key


def member_holds(family: str, key: Key, proof: Entry) -> bool:
    return holds(_CHECKS[family], proof, _view(key))


def chain_holds(first: Key, last: Key, chain: Chain) -> bool:
    return holds(_check_chain, first, last, chain)


def _view(key: Key) -> View:
    return view_of_bases(key[0], key[1], int.from_bytes(key[2:], "little"))


def _check_not_strict(proof: NegativeSet, view: View) -> None:
    require(proof.dual is False)
    check_alpha(proof, view)


def _check_chain(key: Key, last: Key, chain: Chain) -> None:
    for reduction in chain:
        require(key in (reduction.large, reduction.small))
        check_reduction(_view(reduction.large), _view(reduction.small), list(reduction.elements), reduction.dual)
        key = reduction.small if key == reduction.large else reduction.large
    require(key == last)


_CHECKS: dict[str, Callable[[Any, View], None]] = {
    GAMMOIDS: check_gammoid,
    INTERMEDIATES: _check_not_strict,
    EXCLUDED: partial(check_obstruction, complete=checkable),
}
