"""Users' labels in JSON. Reading one only calls a fixed constructor on numbers, so nothing in a file is evaluated."""

import re
from collections.abc import Hashable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from math import isfinite
from numbers import Integral
from typing import Any

from sage_gammoid._base.sage import Integer, Rational
from sage_gammoid._proofs.limits import DEEPEST_LABEL, LARGEST_FIELD_OF_A_LABEL, LONGEST_NUMBER_IN_A_LABEL
from sage_gammoid._proofs.views.labels import Printed

_REAL = re.compile(r"[-+]?(?:infinity|[0-9]+\.[0-9]*(?:e-?[0-9]{1,9})?)")


def encode(label: Any) -> Any:
    """Return JSON data that `decode` turns into an equal label, or else into one that prints the same."""
    if label is None or isinstance(label, (bool, int, str)) or isinstance(label, float) and isfinite(label):
        return label
    if isinstance(label, Integral):
        return int(label)
    if isinstance(label, (Fraction, Rational)):
        return {"fraction" if isinstance(label, Fraction) else "rational": str(label)}
    for data in _forms(label):
        with suppress(TypeError, ValueError):
            if {decode(data)} == {label}:
                return data
    return {"printed": repr(label)}


def _forms(label: Any) -> Iterator[Any]:
    """Yield data that may stand for the label. Sage's classes go by their names, as some are slow to import."""
    classes = {cls.__name__ for cls in type(label).__mro__}
    if isinstance(label, tuple):
        yield {"tuple": [encode(part) for part in label]}
    elif isinstance(label, frozenset) or "Set_object_enumerated" in classes:
        yield {"frozenset" if isinstance(label, frozenset) else "set": sorted(map(encode, label), key=repr)}
    elif "RealNumber" in classes:
        yield {"real": [label.str(), int(label.precision())]}
    elif "RealDoubleElement" in classes and isfinite(label):
        yield float(label)
    elif "IntegerMod_abstract" in classes:
        yield {"residue": [int(label), int(label.modulus())]}
    elif "FinitePolyExtElement" in classes:
        field = label.parent()
        polynomials = [[int(c) for c in polynomial.list()] for polynomial in (label.polynomial(), field.modulus())]
        # Sage keeps a field that was made without a name apart from all that were given one.
        for name in (field.variable_name(), None):
            yield {"field element": [*polynomials, int(field.characteristic()), name]}


def decode(data: Any, depth: int = 0) -> Hashable:
    """Return the label that JSON data stand for."""
    if depth > DEEPEST_LABEL:
        raise ValueError(f"a label is nested more than {DEEPEST_LABEL} deep")
    match data:
        case None | bool() | int() | float() | str():
            return data
        case {"tuple": list(parts)}:
            return tuple([decode(part, depth + 1) for part in parts])
        case {"frozenset": list(parts)}:
            return frozenset([decode(part, depth + 1) for part in parts])
        case {"set": list(parts)}:
            from sage.sets.set import Set

            return Set([decode(part, depth + 1) for part in parts])
        case {"printed": str(text)}:
            return Printed(text)
        case {"fraction": str(text)}:
            return _fraction(text)
        case {"rational": str(text)}:
            return Rational(_fraction(text).as_integer_ratio())
        case {"real": [str(text), int(bits)]} if _REAL.fullmatch(text) and bits > 1:
            from sage.rings.real_mpfr import RealField

            if max(len(text), bits) <= LONGEST_NUMBER_IN_A_LABEL:
                return RealField(bits)(text)
        case {"residue": [int(value), int(modulus)]} if 0 <= value < modulus <= LARGEST_FIELD_OF_A_LABEL:
            return _residues(modulus)(value)
        case {"field element": [[*value], [*modulus], int(prime), str() | None as name]}:
            is_reduced = all(type(c) is int and 0 <= c < prime for c in value + modulus) and len(value) < len(modulus)
            if is_reduced and (field := _extension(tuple(modulus), prime, name)) is not None:
                return sum((c * field.gen() ** k for k, c in enumerate(value)), field.zero())
    raise ValueError(f"{str(data)[:60]} is not a label")


@lru_cache(16)
def _residues(modulus: int) -> Any:
    from sage.rings.finite_rings.finite_field_constructor import GF
    from sage.rings.finite_rings.integer_mod_ring import Zmod

    return (GF if Integer(modulus).is_prime() else Zmod)(modulus)


@lru_cache(16)
def _extension(modulus: tuple[int, ...], prime: int, name: str | None) -> Any:
    """Return the finite field that a polynomial defines, or ``None`` if there is none within the limit."""
    from sage.rings.finite_rings.conway_polynomials import exists_conway_polynomial
    from sage.rings.finite_rings.finite_field_constructor import GF

    degree, most = len(modulus) - 1, LARGEST_FIELD_OF_A_LABEL
    if not (1 < degree < most.bit_length() and prime <= most and prime**degree <= most and Integer(prime).is_prime()):
        return None
    if name is not None:
        is_name = name.isascii() and name.isidentifier()
        return GF(prime**degree, name, modulus=list(modulus)) if is_name and modulus[-1] == 1 else None
    # For a field with no name, Sage looks up its own polynomial, or else factors the order less 1.
    if prime**degree < 2**64 or exists_conway_polynomial(prime, degree):
        field = GF(prime**degree)
        return field if tuple(map(int, field.modulus().list())) == modulus else None
    return None


def _fraction(text: str) -> Fraction:
    numerator, _, denominator = text.partition("/")
    if len(text) > LONGEST_NUMBER_IN_A_LABEL or int(denominator or 1) == 0:
        raise ValueError(f"{text[:60]} is not a label")
    return Fraction(int(numerator), int(denominator or 1))
