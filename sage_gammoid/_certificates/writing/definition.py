"""Saying which matroid a proof is about: by its definition, and by the place of its minor in the catalog."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import combinations, groupby

import msgspec

from sage_gammoid._base import PastLimit, count
from sage_gammoid._matroids import Table, mask_of, restrict
from sage_gammoid._matroids.catalog_files import LARGEST, look_up, most_rank
from sage_gammoid._proofs import Description, Digraph, Flat, Flats, Graph, NonGammoidMinor, OnlyMinor, Vectors, Whole
from sage_gammoid._proofs.rules.descriptions import described_matroid
from sage_gammoid._proofs.views import Bounded, circuit_closures, members, table_of
from sage_gammoid._proofs.views.view import Invalid, RankFunction, View, require

from .document import Block, Detail, Paragraph, Tabular, label, line, listing, number
from .names import Names

ITEMS_IN_A_LINE = 30  # No line holds more arcs or elements than this.
_LARGEST_MINOR_TO_DEFINE = 14  # elements; all their sets are listed
_MEANS = {Flats: "the ranks of flats", Graph: "a graph", Vectors: "a matrix", Digraph: "a digraph"}


def minor_formula(proof: NonGammoidMinor, names: Names, dual: bool) -> str:
    """Write the minor of an obstruction, or its dual, in terms of M."""
    deleted = set(range(len(names))).difference(proof.contract, proof.elements)
    minor = f"M / {names.set(proof.contract)}" if proof.contract else "M"
    if len(deleted) > len(proof.elements):
        minor = f"{f'({minor})' if proof.contract else minor} | {names.set(proof.elements)}"
    elif deleted:
        minor += f" \\ {names.set(deleted)}"
    if not dual:
        return minor
    return "M*" if minor == "M" else f"({minor})*"


def matroid_view(matroid: Whole, size: int) -> View:
    """Return the ranks of a matroid that a certificate holds."""
    if not isinstance(matroid, Flats):
        return described_matroid(matroid, size)
    # That the flats define a matroid is for ``verify`` to check, since it can take long.
    sets = View(size)
    limits = [*((sets.subset(flat.elements), flat.rank) for flat in matroid.flats), (sets.full, matroid.rank)]
    require(all(0 <= rank <= size for _, rank in limits), "a rank is negative, or larger than the ground set")
    return Bounded(size, limits)


def minor_view(proof: NonGammoidMinor, size: int, matroid: Description | View | None) -> View | None:
    """Return the minor of an obstruction, before any dual is taken, if the matroid on ``size`` elements is given."""
    if matroid is None or isinstance(matroid, OnlyMinor):
        return None if matroid is None else matroid_view(matroid.matroid, len(proof.elements))
    whole = matroid if isinstance(matroid, View) else matroid_view(matroid, size)
    return whole.minor(whole.subset(proof.contract), proof.elements)


def minor_definition(view: View, names: Names) -> Iterator[Block]:
    """Say what N is, which spares the reader from working out its ranks from those of M."""
    if view.size <= _LARGEST_MINOR_TO_DEFINE:
        flats = [Flat(members(Z), rank) for Z, rank in circuit_closures(table_of(view)).items()]
        yield Paragraph(f"Here $N$ is {_by_flats(Flats(view.full_rank(), flats), names)}")


def _groundset(names: Names) -> str:
    return f"${names.set(range(len(names)))}$"


def _by_flats(matroid: Flats, names: Names) -> str:
    E, r, flats = _groundset(names), matroid.rank, sorted(matroid.flats, key=lambda flat: flat.rank)
    if not flats:
        return f"the uniform matroid of rank {r} on {E}."
    by_rank = {
        rank: [f"${names.set(F)}$" for F in names.sorted_sets(flat.elements for flat in alike)]
        for rank, alike in groupby(flats, key=lambda flat: flat.rank)
    }
    start = f"the matroid of rank {r} on {E}"
    if all(flat.rank + 1 == len(flat.elements) == r for flat in flats):
        return f"{start} whose {'non-bases are' if len(flats) > 1 else 'only non-basis is'} {listing(by_rank[r - 1])}."
    limits = "; ".join(
        f"at most {rank} in {'each of ' * (len(sets) > 1)}{listing(sets)}" for rank, sets in by_rank.items()
    )
    return f"{start} in which a set is independent exactly when it has at most {count(r, 'element')}, with {limits}."


def _defined(matroid: Whole, names: Names, start: str) -> Iterator[Block]:
    if isinstance(matroid, Flats):
        yield Paragraph(f"{start} {_by_flats(matroid, names)}")
    elif isinstance(matroid, Graph):
        edges = [f"${names[e]}$ joins $u_{u}$ and $u_{v}$" for e, (u, v) in enumerate(matroid.edges)]
        yield Paragraph(f"{start} the cycle matroid of the graph in which {'; '.join(edges)}.")
    elif isinstance(matroid, Vectors):
        field = f"the integers modulo {matroid.characteristic}" if matroid.characteristic else "the rational numbers"
        yield Paragraph(f"{start} the matroid of these vectors over {field}.")
        rows = [(f"${names[e]}$", f"$({', '.join(map(number, v))})$") for e, v in enumerate(matroid.vectors)]
        yield Tabular(["element", "vector"], rows)
    else:
        drawn = names.digraph(restrict(matroid, range(len(names))))
        yield Paragraph(
            f"{start} the matroid on {_groundset(names)} in which a set is independent exactly when it has disjoint "
            f"paths to the targets, one from each element, in the digraph with {drawn.in_words()}."
        )


def definition(names: Names, obstruction: NonGammoidMinor | None = None) -> Detail:
    """Say what M is, as far as the certificate holds it."""
    matroid, size, start, what = names.held, count(len(names), "element"), "Let $M$ be", "$M$"
    if matroid is None:
        end = "for which this certificate was made. It holds no definition of $M$, so the reader must have one at hand."
        whole = Paragraph(f"{start} the matroid on {_groundset(names)} {end}")
        return Detail([whole], f"{start} the matroid on {size} {end}")
    if isinstance(matroid, OnlyMinor):
        assert obstruction is not None  # since no other certificate can be read with such a description
        start += f" any matroid on {_groundset(names)} such that ${minor_formula(obstruction, names, False)}$, "
        start += "which is all that the certificate holds, is"
        matroid, names, what = matroid.matroid, names.of_minor(obstruction.elements), "a minor of $M$"
    brief = f"Let $M$ be the matroid of this certificate, on {size}. It defines {what} by {_MEANS[type(matroid)]}"
    numbers = msgspec.json.encode(matroid).count(b",")
    return Detail(_defined(matroid, names, start), f"{brief}, which we leave out.", numbers // (2 * ITEMS_IN_A_LINE))


# The catalog is for the reader alone: no verdict or check depends on it.


def place_in_catalog(minor: View | None) -> str:
    """Say which excluded minor of the catalog a matroid is, in markup, or else nothing. It takes at most 253 ranks."""
    if minor is None or not 0 <= min(rank := minor.full_rank(), (size := minor.size) - rank) <= most_rank(size):
        return ""
    subsets = sorted(map(mask_of, combinations(range(size), rank)))  # in colex order
    bases = mask_of(i for i, X in enumerate(subsets) if minor.rank(X) == rank)
    entry = look_up(Table.from_bases(size, rank, bases.to_bytes(len(subsets) // 8 + 1, "little")))
    if entry is None or entry.is_gammoid:
        return ""
    _, dual, name = (entry.name or "").rpartition("dual of ")
    return f"{'the dual of ' * bool(dual)}${label(name, True)}$, " * bool(name) + f"the excluded minor `{entry!r}`"


def clause_on_minor(proof: NonGammoidMinor, size: int, rank: Callable[[int], int] | None, describe: Callable) -> str:
    """Say the same for the print of a certificate. A ``rank`` function spares it from describing the whole matroid."""
    place = ""
    with suppress(Invalid, LookupError, OverflowError, PastLimit):  # A damaged certificate still prints.
        if len(proof.elements) <= LARGEST:
            place = place_in_catalog(minor_view(proof, size, RankFunction(size, rank) if rank else describe()))
    return place and line(f"; it is {place}")
