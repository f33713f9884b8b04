"""From the `Transcript` of a Sage matroid to an `Oracle`. Whatever is stored is validated on the way."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import product
from math import comb
from typing import Any

from sage_gammoid._base import PastLimit, signals, tick
from sage_gammoid._base.limits import MAX_SIZE, MOST_ELEMENTS, MOST_PAIRS_FOR_A_UNION, MOST_SUBSETS, TABLE_IS_QUICK
from sage_gammoid._base.transcription import Labels, Transcript, forms
from sage_gammoid._matroids.bits import image, labelled, mask_of
from sage_gammoid._matroids.by_digraph import read_digraph
from sage_gammoid._matroids.closures import Closures
from sage_gammoid._matroids.digraphs import assemble, digraph, table_of
from sage_gammoid._matroids.images import over_prime_field, read_matrix
from sage_gammoid._matroids.kinds import DirectSum, Listable, Tabled
from sage_gammoid._matroids.oracle import Colisted, Listed, Oracle, Rank
from sage_gammoid._matroids.table import Table
from sage_gammoid._proofs import Digraph, Dual, GammoidProof, Minor, Part, Union

from . import axioms, functions


def read(transcript: Transcript) -> Oracle:
    """
    Return the matroid, with its elements in the order of the labels. No flats are walked until they are asked for.

    Raise ``ValueError`` if it is not a matroid, or `PastLimit` if validating it meets a limit.
    """
    n, labels = transcript.n, transcript.labels
    if n <= MAX_SIZE and isinstance(transcript.stored, forms.StoredDigraph):
        return Tabled(table_of(_whole_digraph(transcript), n), labels)
    matroid = _read_base(transcript)
    if transcript.is_minor:
        matroid = matroid.minor(mask_of(range(n, n + len(transcript.contracted))), range(n))
    if transcript.is_dual:
        matroid = matroid.dual()
    if n <= MAX_SIZE and transcript.is_minor and functions.unproven(transcript):
        with functions.restating(transcript):
            ranks = bytes([matroid.rank(X) % 256 for X in range(1 << n)])  # a negative one fails as a large one
            return Tabled(axioms.validated(Table.from_ranks(n, ranks), labels), labels)
    return matroid


def validate(transcript: Transcript) -> None:
    """Raise ``ValueError`` if `read` would. What is a matroid by its form is not read, and a limit is no fault."""
    if transcript.is_minor and functions.unproven(transcript):
        read(transcript)
        return
    for leaf in transcript.leaves():
        match leaf.stored:
            case forms.StoredDigraph():
                valid_digraph(leaf)
            case forms.StoredGraph() | forms.StoredMatrix(is_regular=False):
                pass
            case _:
                with suppress(PastLimit):
                    _read_base(leaf)


@contextmanager
def confirming(transcript: Transcript, matroid: Oracle | None = None) -> Iterator[list[GammoidProof]]:
    """
    Surround work that takes for granted that a bare rank function is that of a matroid, and test what it has found.

    That is a proof which it puts into the list, or else the flats of the ``matroid`` if they have been listed.
    """
    n, proofs = transcript.n, list[GammoidProof]()
    with functions.restating(transcript):
        yield proofs
        if n > MAX_SIZE and functions.unproven(transcript) and (proofs or matroid and matroid.is_listed):
            matroid = matroid or read(transcript)
            found = read_digraph(assemble(proofs[0], n), transcript.labels) if proofs else matroid.listed()
            functions.hold_against(transcript, matroid.rank, found.rank)


def lasting_rank(M: Any, labels: Labels) -> Rank:
    """
    Return the rank function, for work that is put off. It reads the matroid when it is first asked.

    A query may change what has been read. So that is lent to one query at a time, and dropped if one is cut short.
    """
    idle: list[tuple[Oracle, bool]] = []

    def rank(X: int) -> int:
        try:
            matroid, is_fragile = idle.pop()
        except IndexError:
            matroid, is_fragile = read(Transcript(M, labels)), signals.is_holding()
        if is_fragile:
            signals.hold()
        found = matroid.rank(X)
        idle.append((matroid, is_fragile))
        return found

    return rank


def derived(transcript: Transcript, proof: GammoidProof, names: list[Hashable]) -> GammoidProof:
    """Turn a proof that the base is a gammoid into one for the matroid. The labels that it mentions join ``names``."""
    if transcript.is_minor:
        first, second = len(names), len(names) + len(transcript.contracted)
        names += transcript.contracted + transcript.deleted
        proof = Minor(list(range(first, second)), list(range(second, len(names))), proof)
    return Dual(proof) if transcript.is_dual else proof


def valid_digraph(transcript: Transcript) -> Digraph:
    """Return the digraph of the base. Sage trusts the matching that a ``TransversalMatroid`` is given, so test that."""
    (arcs, targets, _, rank), labels = transcript.stored, transcript.base_labels
    proof = Digraph(arcs, targets)
    if rank not in (None, min(len(labels), len(targets))) and rank != read_digraph(proof, labels).r:
        raise ValueError(
            "the matching of this TransversalMatroid is not a largest matching of its sets, so Sage's ranks for it "
            "are wrong; make it again without matching="
        )
    return proof


def _whole_digraph(transcript: Transcript) -> Digraph:
    return assemble(derived(transcript, valid_digraph(transcript), []), transcript.n)


def _read_base(transcript: Transcript) -> Oracle:
    stored, labels = transcript.stored, transcript.base_labels
    match stored:
        case forms.StoredBases():
            return _read_bases(transcript)
        case forms.StoredSets():
            return from_sets(labels, stored)
        case forms.StoredMatrix():
            return read_matrix(transcript)
        case forms.StoredGraph() if len(labels) > MOST_ELEMENTS:
            return _by_ranks(transcript)
        case forms.StoredGraph():  # by its incidence matrix over GF(2)
            rows: dict[Hashable, int] = {}
            ends = ((end, e) for e, (u, v) in enumerate(stored.edges) for end in (u, v) if u != v)
            entries = {(rows.setdefault(end, len(rows)), e): 1 for end, e in ends}
            return over_prime_field(2, len(rows), entries, labels)
        case forms.StoredDigraph():
            return read_digraph(valid_digraph(transcript), labels)
        case forms.StoredParts():
            return _read_union(transcript)
    if len(labels) <= MAX_SIZE:
        return Tabled(axioms.validated(Table.from_ranks(len(labels), stored.all_ranks()), labels), labels)
    matroid = _by_ranks(transcript)
    functions.check_chains(matroid.rank, labels)
    return matroid


def _by_ranks(transcript: Transcript) -> Oracle:
    return Oracle(len(transcript.base_labels), transcript.function.on_masks(labelled), transcript.base_labels)


def from_sets(labels: Labels, stored: forms.StoredSets) -> Oracle:
    """Validate and return the matroid of some circuit closures, circuits, flats or blocks."""
    n, bounds = len(labels), [(Z, k) for Z, k in stored.bounds if Z.bit_count() > k]
    if any(k < 0 for _, k in bounds):
        raise axioms.no_matroid("the empty set is a circuit" if stored.noun == "circuit" else "a rank is negative")
    if stored.noun == "circuit":
        axioms.require_circuits(labels, [C for C, _ in bounds])
    matroid: Oracle
    if n <= TABLE_IS_QUICK or n <= MAX_SIZE and len(bounds) ** 2 > 1 << n - 4:
        matroid = Tabled(axioms.validated(Table.from_bounds(n, bounds), labels), labels)
    else:
        matroid = Listed(axioms.valid_closures(labels, bounds), labels)
    if stored.noun == "flat":
        axioms.require_flats(labels, stored.bounds, matroid.table().closure if n <= MAX_SIZE else matroid.closure)
    return matroid


def from_nonbases(labels: Labels, r: int, nonbases: list[int]) -> Oracle:
    """Validate and return the matroid, in time that grows with the number of non-bases and not of bases."""
    n, full = len(labels), (1 << len(labels)) - 1
    axioms.validate_nonbases(labels, r, set(nonbases))
    if 2 * r > n:  # on the side of lower rank, the dependent sets become fewer as they become smaller
        return Colisted(axioms.closures_of_nonbases(n, n - r, {full ^ X for X in nonbases}), labels)
    return Listed(axioms.closures_of_nonbases(n, r, set(nonbases)), labels)


def _read_bases(transcript: Transcript) -> Oracle:
    """Past the size of a table, read the bases or the non-bases, whichever are fewer."""
    stored, labels = transcript.stored, transcript.base_labels
    n, r = len(labels), stored.rank
    if n <= MAX_SIZE:
        own = [labels[e] for e in sorted(range(n), key=stored.numbers.__getitem__)]
        return Tabled(axioms.from_bits(n, r, stored.bits, own).minor(0, stored.numbers), labels)
    if min(count := stored.count_bases(), comb(n, r) - count) > MOST_SUBSETS:
        raise PastLimit(f"its bases and its non-bases both number more than the limit of {MOST_SUBSETS:,}")
    if 2 * count > comb(n, r):
        return from_nonbases(labels, r, stored.subsets(are_bases=False))
    axioms.validate_bases(labels, stored.subsets(are_bases=True))
    return _by_ranks(transcript)


def _read_union(transcript: Transcript) -> Oracle:
    """Sage finds each rank of a union by matroid intersection, so digraphs or closures at hand are far quicker."""
    stored, labels = transcript.stored, transcript.base_labels
    n, parts = len(labels), [(read(part), places) for part, places in stored.parts]
    if stored.is_sum:
        return DirectSum(parts, labels)
    proofs = [_plain_digraph(given, part) for (given, _), (part, _) in zip(stored.parts, parts)]
    if None not in proofs:
        union = Union([Part(places, proof) for proof, (_, places) in zip(proofs, parts) if proof is not None])
        return read_digraph(assemble(union, n), labels)
    if not all(part.is_cheap or part.n <= MAX_SIZE for part, _ in parts):
        return Listable(_by_ranks(transcript), lambda: Listed(_union_closures(n, parts), labels))
    with suppress(PastLimit):
        return Listed(_union_closures(n, parts), labels)
    return _by_ranks(transcript)


def _plain_digraph(transcript: Transcript, matroid: Oracle) -> Digraph | None:
    """Return a digraph, if Sage stores one or the matroid is uniform."""
    if isinstance(transcript.stored, forms.StoredDigraph):
        return _whole_digraph(transcript)
    if matroid.is_cheap and all(matroid.full == Z for Z in matroid.easier_side().circuit_closures()):
        return digraph(product(range(matroid.r, matroid.n), range(matroid.r)), range(matroid.r))
    return None


def _union_closures(n: int, parts: Sequence[tuple[Oracle, Sequence[int]]]) -> Closures:
    """A set is independent in a union if it has at most r₁(Z₁) + r₂(Z₂) elements in Z₁ ∩ Z₂, for cyclic flats Zᵢ."""
    full = (1 << n) - 1
    ranks = {full: 0}
    for part, places in parts:
        loops = full ^ mask_of(places)  # what a part lacks counts as its loops
        flats = part.cyclic_flats(MOST_PAIRS_FOR_A_UNION // len(ranks))
        earlier, ranks = ranks, {}
        for Z, k in [(image(Z, places) | loops, part.rank(Z)) for Z in flats]:
            tick()
            for Y, j in earlier.items():
                if j + k < ranks.get(Y & Z, (Y & Z).bit_count()):
                    ranks[Y & Z] = j + k
        if not ranks:
            break
    return Closures(n, ranks.items())
