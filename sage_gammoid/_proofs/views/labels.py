"""Match the labels in a certificate with those of a matroid."""

import re
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass

from sage_gammoid._base import PastLimit

from .view import Invalid, require


@dataclass(frozen=True)
class Printed:
    """Stands for a label that JSON cannot hold, such as a vector, and matches whatever prints the same."""

    __module__ = "sage_gammoid._pickles"

    text: str

    def __repr__(self) -> str:
        return self.text


class Unmatched(PastLimit):
    """A label is known only by its print, and that does not tell which element it is."""


def require_distinct(labels: Sequence[Hashable]) -> None:
    exact = [e for e in labels if not isinstance(e, Printed)]
    require(len(set(exact)) == len(exact), "the certificate names an element twice")


def locate(labels: Sequence[Hashable], actual: Collection[Hashable]) -> list[Hashable]:
    """Return the members of ``actual`` in the order of ``labels``, which must name each exactly once."""
    if len(labels) != len(actual):
        raise Invalid(f"the certificate has {len(labels)} elements, where the matroid has {len(actual)}")
    left: dict[Hashable, Hashable] = {e: e for e in actual}
    found, printed = list(labels), {}
    for i, e in enumerate(labels):
        if e in left:
            found[i] = left.pop(e)
        elif isinstance(e, Printed):
            printed[i] = e.text
        else:
            require(e not in found[:i], "the certificate names an element twice")
            raise Invalid(f"the certificate has the element {repr(e)[:60]}, which the matroid lacks")
    for i, e in zip(printed, _by_print(list(printed.values()), list(left))):
        found[i] = e
    return found


def _by_print(texts: list[str], elements: list[Hashable]) -> list[Hashable]:
    """Return the elements in the order of their prints, ignoring the order inside sets only if need be."""
    for form in (str, _with_sorted_sets):
        wanted, known = [form(text) for text in texts], {form(repr(e)): e for e in elements}
        if set(wanted) == known.keys():
            if len(known) < len(elements):
                raise Unmatched(
                    "the certificate knows some elements only by how they print, and two of them print alike"
                )
            return [known[text] for text in wanted]
    lost = next((text for text, key in zip(texts, wanted) if key not in known or wanted.count(key) > 1), "")
    raise Unmatched(
        f"the certificate knows the element {lost[:60]} only by how it prints, and that matches no single element of "
        "the matroid; to save a proof, use labels such as numbers, strings, tuples and sets"
    )


def _with_sorted_sets(text: str) -> str:
    """Sort the items inside each pair of braces, since the order in which a set prints varies with the hash seed."""
    lists = [["", ""]]  # for each bracket that is open: the bracket, and its items so far
    for token in re.split(r"([][(){}]|, )", text):
        if token in ("(", "[", "{"):
            lists.append([token, ""])
        elif token in (")", "]", "}") and len(lists) > 1:
            bracket, *items = lists.pop()
            lists[-1][-1] += bracket + ", ".join(sorted(items) if bracket == "{" else items) + token
        elif token == ", ":
            lists[-1].append("")
        else:
            lists[-1][-1] += token
    return "".join(bracket + ", ".join(items) for bracket, *items in lists)
