"""
Private copies of Sage's matroids.

Sage answers a rank by changing the object: it pivots a matrix, moves a basis or a matching, or adds a vertex to a
digraph. Ctrl-C can leave that half done, and so can a second thread. So the user's object is only ever asked for what
it stores, and each rank comes from a copy. Sage's own ``copy`` returns the object itself.
"""

import gc
from functools import cache
from types import MethodType
from typing import Any

from sage_gammoid._base import signals
from sage_gammoid._base.sage import QQ, ZZ, Matroid


@cache
def sage_class(own: type) -> Any:
    """Return the first of Sage's own classes among the ancestors of a class of matroids."""
    return next(cls for cls in own.__mro__ if cls.__module__.startswith("sage.matroids."))


def pickled(item: Any, cls: Any) -> tuple:
    """Return the data that this class of Sage would pickle, whatever a subclass makes of its own pickle."""
    version, data = cls.__reduce__(item)[1]
    if version != 0:
        raise NotImplementedError("this Sage stores its matroids in a way that needs a newer sage_gammoid")
    return data


def hidden(matroid: Any, kind: type) -> Any:
    """Return the list of parts of a sum or union, or the dict of a partition, which only the garbage collector sees."""
    own = getattr(matroid, "__dict__", None), getattr(matroid, "_cached_methods", None)
    (found,) = (data for data in gc.get_referents(matroid) if type(data) is kind and all(data is not x for x in own))
    return found


def guarded_ring(matroid: Any) -> Any:
    """Return the ring of a linear matroid. If its arithmetic may go through PARI or NTL, keep Ctrl-C out of that."""
    if (ring := matroid.base_ring()) is not ZZ and ring is not QQ and "prime_modn" not in type(ring).__name__:
        signals.hold()
    return ring


def private_copy(matroid: Any, made: dict[int, Any] | None = None) -> Any:
    """
    Return the same matroid, such that no query changes the original. One that no query can change is returned itself.

    Matroids in its attributes are copied too, as are those whose methods are there, like the ``rank_function`` of
    ``Matroid(E, rank_function=M.rank)``. What any other function does is beyond our reach.
    """
    made = {} if made is None else made
    if id(matroid) in made:
        return made[id(matroid)]
    cls, attributes = sage_class(matroid.__class__), getattr(matroid, "__dict__", {})
    inner = {name: value for name, value in attributes.items() if isinstance(_owner(value), Matroid)}
    # Sage's classes in Python keep all that they know in their attributes.
    is_wrapper = inner and cls.__name__ in ("Matroid", "DualMatroid", "MinorMatroid", "RankMatroid")
    has_hidden_state = type(matroid) is not cls and (hasattr(matroid, "__slots__") or not hasattr(matroid, "__dict__"))
    if has_hidden_state or ((arguments := _arguments(matroid, cls)) is None and not is_wrapper):
        return matroid
    # A subclass may have a constructor of its own, which is not used.
    copy = made[id(matroid)] = cls.__new__(type(matroid))
    for name, value in attributes.items():
        vars(copy)[name] = _carried_over(value, private_copy(_owner(value), made)) if name in inner else value
    if arguments is not None:
        cls.__init__(copy, **arguments)
    return copy


def _owner(value: Any) -> Any:
    return getattr(value, "__self__", value)


def _carried_over(value: Any, copy: Any) -> Any:
    """Return the copy of a matroid, or the same method of that copy. A compiled method may show only its name."""
    if isinstance(value, Matroid):
        return copy
    return MethodType(value.__func__, copy) if hasattr(value, "__func__") else getattr(copy, value.__name__)


def _arguments(M: Any, cls: Any) -> dict[str, Any] | None:
    """If a query changes this class, return what its constructor needs to make the matroid again."""
    match cls.__name__:
        case "BasisMatroid":
            return {"M": M}
        case "BinaryMatroid" | "TernaryMatroid" | "QuaternaryMatroid":
            matrix, labels, basis, _ = pickled(M, cls)
            return {"matrix": matrix, "groundset": labels, "basis": basis, "ring": guarded_ring(M)}
        case "LinearMatroid" | "RegularMatroid":  # The reduced matrix needs no pivots, which over a ring may never end.
            ring, (rows, columns) = guarded_ring(M), M._current_rows_cols()
            return {"reduced_matrix": M._reduced_representation(), "groundset": rows + columns, "ring": ring}
        case "TransversalMatroid":
            return {"sets": cls.sets(M), "groundset": M.groundset_list()}
        case "Gammoid":
            return {"D": cls.digraph(M), "roots": M._roots, "groundset": M.groundset()}
        case "MatroidSum" | "MatroidUnion" as name:
            return {"summands" if name == "MatroidSum" else "matroids": list(map(private_copy, hidden(M, list)))}
    return None
