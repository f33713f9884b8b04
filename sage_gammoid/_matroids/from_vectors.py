"""Matroids that are given by one vector for each element, over the rationals or over a finite field."""

import re
from typing import Any

from sage_gammoid._base import MOST_ELEMENTS, QQ, Integer, LinearMatroid, tick

_RATIONAL = re.compile(r"[-+]?[0-9]{1,1000}(?:/0{0,9}[1-9][0-9]{0,999})?")
# A term such as -2*a^3. The groups are its sign, its coefficient, its letter (or Sage's z2) and its power.
_TERM = re.compile(r"([-+]?)([0-9]{1,18})?(?:\*?(z[0-9]+|[^\W\d_])(?:(?:\^|\*\*)([0-9]{1,18}))?)?")


def linear_matroid(labels: list, vectors: list, field: str, polynomial: Any = None) -> Any:
    """
    Return the matroid of these vectors over ``'QQ'`` or a field such as ``'GF(4)'``. No entry is evaluated.

    Over a field that is not prime, an entry is a polynomial in one letter, which is a root of ``polynomial``.

    EXAMPLES::

        >>> linear_matroid(list('xy'), [[1, 'a'], ['a + 1', 1]], 'GF(4)').full_rank()
        1
    """
    from sage.matrix.constructor import matrix
    from sage.rings.finite_rings.finite_field_constructor import GF

    if len(vectors) != len(labels) or not all(isinstance(v, list) and len(v) == len(vectors[0]) for v in vectors):
        raise ValueError(f"the vectors must be {len(labels)} lists of the same length")
    if (width := len(vectors[0]) if vectors else 0) > MOST_ELEMENTS:
        raise ValueError(f"the dimension is past the limit of {MOST_ELEMENTS:,}")
    prime, degree = (0, 1) if field == "QQ" else Integer(field[3:-1]).is_prime_power(get_data=True)
    ring, letters, entries = GF(prime) if prime else QQ, set[str](), []
    polynomial = polynomial or ("a^2 + a + 1" if field == "GF(4)" else None)  # Only here is there just one.
    if degree > 1 and polynomial:
        terms = _terms(str(polynomial), prime, set())
        if max(k for _, k in terms) != degree:
            raise ValueError(f"the polynomial of {field} must have degree {degree}")
        ring = GF(prime**degree, "a", modulus=[sum(c for c, k in terms if k == i) for i in range(degree + 1)])
    for text in (str(x).strip().removesuffix(".0") for vector in vectors for x in vector):
        tick()
        if degree > 1:
            entries.append(sum(c * ring.gen() ** k for c, k in _terms(text, prime, letters)))
        elif _RATIONAL.fullmatch(text) and not (prime and "/" in text):
            entries.append(QQ(tuple(map(int, f"{text}/1".split("/")[:2]))))  # Sage would take 010 for octal.
        else:
            raise ValueError(f"the entries must be integers or fractions, those only over QQ, and {text:.40} is not")
    if len(letters) > 1 or (letters and not polynomial):
        raise ValueError(f"in {field} it is ambiguous what {max(letters)} is; use one letter, and give its polynomial")
    return LinearMatroid(matrix=matrix(ring, len(vectors), width, entries).transpose(), groundset=labels)


def _terms(text: str, prime: int, letters: set[str]) -> list[tuple[int, int]]:
    """Read a polynomial such as ``2*a^2 + 1`` as its coefficients with their powers, and note its letters."""
    terms = []
    for piece in re.split(r"(?<=.)(?=[-+])", "".join(text.split())):
        if (term := _TERM.fullmatch(piece)) is None or not (term[2] or term[3]) or int(term[2] or 1) >= prime:
            raise ValueError(f"{text!r:.40} is not a polynomial like a + 1, with coefficients below {prime}")
        letters.update(filter(None, [term[3]]))
        terms.append((int(term[1] + (term[2] or "1")), int(term[4] or 1) if term[3] else 0))
    return terms
