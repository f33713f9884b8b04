"""
The one seam through which tests choose a method or a limit, and ways to give one matroid in several Sage classes.

A *method* is the name of an attempt in ``ROUTE`` of ``_tableaux/route.py``, or ``quick_tests``. A *limit* is any
constant of the package.
"""

import pkgutil
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib import import_module
from unittest.mock import patch

import sage_gammoid
from sage_gammoid import MatroidTableau, Obstruction, Representation
from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.sage import CircuitClosuresMatroid, DualMatroid, MinorMatroid
from sage_gammoid._matroids.from_sage.tables import read
from sage_gammoid._proofs import Digraph
from sage_gammoid._tableaux import route
from sage_gammoid._theorems.minors import obstruction
from sage_gammoid._theorems.rank_program.portfolio import Entry, Portfolio
from sage_gammoid._theorems.shortcuts import small_minors

from .support import BasisMatroid, Matroid, matroids


@cache
def _modules():
    found = []
    for module in pkgutil.walk_packages(sage_gammoid.__path__, "sage_gammoid."):
        if not module.name.endswith("__main__"):
            with suppress(ImportError):  # of an optional library
                found.append(import_module(module.name))
    return found


@contextmanager
def using(methods=None, without=(), limits=None):
    """
    Within the block, the route tries only the ``methods`` and none of those ``without``, and the ``limits`` are set.

    A limit is set in each module that has it. Write ``"_proofs.NAME"`` for only the modules whose names have that part.
    An unknown name is an error. Other processes see none of this.
    """
    known = {attempt.__name__ for attempt, _ in route.ROUTE} | {"quick_tests"}
    assert {*(methods or ()), *without} <= known, f"the methods are {sorted(known)}"
    chosen = set(known if methods is None else methods) - set(without)
    with ExitStack() as stack:
        if chosen != known:
            stack.enter_context(patch.object(route, "ROUTE", [row for row in route.ROUTE if row[0].__name__ in chosen]))
            stack.enter_context(patch("sage_gammoid._questions.decide.TABLE_IS_QUICK", -1))
        if "quick_tests" not in chosen:
            stack.enter_context(patch.object(route, "QUICK_TESTS", {}))
        for limit, value in (limits or {}).items():
            part, _, name = limit.rpartition(".")
            homes = [module for module in _modules() if name in vars(module) and part in module.__name__]
            assert homes, f"the package has no limit {limit}"
            for module in homes:
                stack.enter_context(patch.object(module, name, value))
        yield


def decide(M, methods=None, without=(), limits=None, **options):
    """Return the verdict and the certificate as `using` would find them, once that has verified as usual."""
    with using(methods, without, limits):
        verdict, proof = M.is_gammoid(certificate=True, **options)
    assert proof.verify(M)
    return verdict, proof


def verified(M, **options):
    """Return the verdict once its certificate has verified. This is quicker than ``decided``, which also saves it."""
    verdict, proof = M.is_gammoid(certificate=True, **options)
    assert proof.verify(M)
    return verdict


def on_closures(M, **options):
    """Decide and verify with no rank table and no small minor, as if the matroid and all its pieces were large."""
    sizes = {"_base.limits.TABLE_IS_QUICK": 0, "deflation.TABLE_IS_QUICK": 0, "FEW_CLOSURES": 3}
    sizes["_base.limits.MAX_SIZE"] = 0
    with patch.object(small_minors, "wheel", lambda *_: None):
        return decide(M, without=["few_minors", "more_minors", "many_minors"], limits=sizes, **options)[0]


def on_the_table(M, **options):
    """Decide and verify by the rank table, past the cache."""
    return verified(M, tableau=MatroidTableau(), **options)


def by_closures(M):
    """Return the same matroid, held by its cyclic flats. Sage's own conversion lists all circuits."""
    closures = {}
    for Z in M.cyclic_flats():
        closures.setdefault(M.rank(Z), []).append(Z)
    return CircuitClosuresMatroid(groundset=M.groundset(), circuit_closures=closures)


def classes(M):
    """Return a small matroid in several of Sage's classes."""
    E = M.groundset()
    with_loop = BasisMatroid(groundset=[*E, "loop"], rank=M.full_rank(), bases=list(M.bases()))
    forms = [M, CircuitClosuresMatroid(M), Matroid(groundset=E, rank_function=M.rank)]
    forms += [DualMatroid(M.dual()), MinorMatroid(with_loop, [], ["loop"])]
    if hasattr(matroids, "AllMatroids"):
        forms.append(Matroid(groundset=E, circuits=list(M.circuits())))
    return forms


def proof_by(method, M, held=lambda table: table, work=10_000_000_000):
    """Return the certificate of one search alone, just as it was found, or ``None`` if that search gives up."""
    table, labels = read(M)
    try:
        answer = Portfolio(held(table), [Entry(method, False, 0)]).advance(work)
    except PastLimit:
        return None
    if answer is None or isinstance(answer.proof, Digraph):
        return answer and Representation(labels, answer.proof)
    return Obstruction(labels, obstruction(answer.proof, range(len(M))))


def verdict_by(method, M, *arguments, **options):
    """Return the verdict of one search alone once its proof has verified, or ``None``."""
    if (proof := proof_by(method, M, *arguments, **options)) is None:
        return None
    assert proof.verify(M)
    return isinstance(proof, Representation)
