"""
A tableau's findings as JSON records, one for each entry. ``doc/formats.rst`` describes them.

Reading trusts nothing. It raises ``ValueError`` for a record of the wrong shape, and leaves the proofs unchecked.

EXAMPLES::

    >>> goal = read_goal({'matroid': [3, 2, '07'], 'labels': ['a', 'b', {'tuple': [1, 2]}]})
    >>> str(goal), (1, 2) in goal.labels
    ('G (3 elements, rank 2)', True)
"""

import json
from collections.abc import Hashable, Iterable, Iterator
from typing import Annotated, Any

from msgspec import Meta, Struct, field, to_builtins
from msgspec.structs import replace

from sage_gammoid._base import MAX_SIZE, tick
from sage_gammoid._certificates import labels as codec
from sage_gammoid._matroids import StoredMatroid
from sage_gammoid._proofs import Digraph, NegativeSet, NonGammoidMinor
from sage_gammoid._proofs.format import parse
from sage_gammoid._proofs.views.labels import Printed
from sage_gammoid._tableaux import goals
from sage_gammoid._tableaux.findings import Findings
from sage_gammoid._tableaux.goals import EXCLUDED, GAMMOIDS, INTERMEDIATES, LINK, Chain, Goal, Key, Reduction, inverse

VERSION = 4  # of tableau files, pickled tableaux and progress files
_MOST_DIGITS = 4300  # Python's own limit, which some Sages lift. Reading a number takes quadratic time.

_Size = Annotated[int, Meta(ge=0, le=MAX_SIZE)]
_Matroid = tuple[_Size, _Size, str]  # size, rank, and the bases in hexadecimal


class _Labelled(Struct):
    matroid: _Matroid
    labels: list[Any]


class _Gammoid(_Labelled, tag_field="in", tag=GAMMOIDS):
    proof: Digraph


class _Intermediate(_Labelled, tag_field="in", tag=INTERMEDIATES):
    proof: NegativeSet


class _Excluded(_Labelled, tag_field="in", tag=EXCLUDED):
    proof: NonGammoidMinor


class _Equivalence(Struct, tag_field="in", tag=LINK):
    ends: tuple[_Labelled, _Labelled]
    reductions: list[tuple[_Matroid, _Matroid, list[int], bool]] = field(name="hops")


class _Done(Struct, tag_field="in", tag="done"):
    matroid: _Matroid
    steps: list[str]


_EntryRecord = _Gammoid | _Intermediate | _Excluded | _Equivalence | _Done


def dump(data: Any) -> str:
    """Return JSON without spaces."""
    return json.dumps(data, separators=(",", ":"))


def _write_matroid(key: Key) -> list:
    return [key[0], key[1], key[2:].hex()]


def write_goal(key: Key, labels: tuple) -> dict[str, Any]:
    """Return a labelled matroid as plain data."""
    return {"matroid": _write_matroid(key), "labels": [codec.encode(label) for label in labels]}


def write_findings(findings: Findings) -> Iterator[str]:
    """Yield the record of each entry."""
    for (kind, *keys), (proof, _) in findings.entries().items():
        matroids = [write_goal(key, findings.labels[key]) for key in keys]
        if kind == LINK:
            reductions = [[_write_matroid(large), _write_matroid(small), *rest] for large, small, *rest in proof]
            yield dump({"in": LINK, "ends": matroids, "hops": reductions})
        else:
            yield dump({"in": kind, **matroids[0], "proof": to_builtins(proof)})
    for key, steps in findings.done.copy().items():
        yield dump({"in": "done", "matroid": _write_matroid(key), "steps": sorted(steps)})


def load(text: str) -> Any:
    """Return the plain data in a JSON text from a file."""
    try:
        return json.loads(text) if len(text) <= _MOST_DIGITS else json.loads(text, parse_int=_integer)
    except RecursionError:
        raise ValueError("a record is nested too deeply") from None


def _integer(digits: str) -> int:
    if len(digits) > _MOST_DIGITS:
        raise ValueError(f"a number has more than {_MOST_DIGITS} digits")
    return int(digits)


def _key(matroid: _Matroid) -> Key:
    return bytes(matroid[:2]) + bytes.fromhex(matroid[2])


def canonical(key: Key) -> tuple[Key, list[int]]:
    """Return the canonical key of a stored matroid, and its old element for each new one."""
    new_key, order = StoredMatroid(key).canonical()
    return new_key, list(range(key[0])) if new_key == key else order


def _relabelled(record: _Labelled) -> tuple[Key, tuple[Hashable, ...], list[int]]:
    """Return the canonical key, the labels in its order, and that order."""
    size, labels = record.matroid[0], [codec.decode(label) for label in record.labels]
    exact = [label for label in labels if not isinstance(label, Printed)]
    if len(labels) != size or len(set(exact)) != len(exact):
        raise ValueError(f"a matroid on {size} elements does not have {size} different labels")
    key, order = canonical(_key(record.matroid))
    # Different objects may print alike, and then the file cannot tell them apart.
    return key, tuple([labels[e] for e in order] if len(set(labels)) == size else order), order


def read_goal(data: Any) -> Goal:
    """Read what `write_goal` gave. Files may be in any labelling, so this finds the canonical one afresh."""
    return Goal.of(*_relabelled(parse(data, _Labelled, "goal"))[:2])


def read_findings(texts: Iterable[str]) -> Findings:
    """Return the entries of these records, if their matroids are matroids and they name only their elements."""
    findings = Findings()
    for text in texts:
        tick()
        record = parse(data := load(text), _EntryRecord, "record")
        if isinstance(record, _Done):
            findings.mark_done(canonical(_key(record.matroid))[0], *record.steps)
        elif isinstance(record, _Equivalence):
            (first, last), labels, _ = zip(*map(_relabelled, record.ends))
            findings.put((LINK, first, last), labels, _without_detours(first, _read_reductions(record)), checked=False)
        else:
            key, labels, order = _relabelled(record)
            if not _fits(record.proof, len(order)):
                raise ValueError("a proof names an element that its matroid does not have")
            findings.put((data["in"], key), [labels], _renumbered(record.proof, order), checked=False)
    return findings


def _fits(proof: Any, size: int) -> bool:
    if isinstance(proof, Digraph):
        return min(set(proof.targets).union(*proof.arcs), default=0) >= 0
    if isinstance(proof, NonGammoidMinor):
        sets = [proof.contract, proof.elements]
    else:
        sets = [proof.subset, *(flat.elements for flat in proof.flats or ())]
    return set().union(*sets) <= set(range(size))


def _renumbered(proof: Any, order: list[int]) -> Any:
    """Return the proof for the matroid whose element i was element ``order[i]``."""
    if order == sorted(order):
        return proof
    if not isinstance(proof, NegativeSet):
        return goals.renumbered(proof, order)
    places = inverse(order)
    flats = proof.flats and [replace(flat, elements=sorted(places[e] for e in flat.elements)) for flat in proof.flats]
    return replace(proof, subset=sorted(places[e] for e in proof.subset), flats=flats)


def _read_reductions(record: _Equivalence) -> Iterator[Reduction]:
    """Yield the reductions of a record, between the canonical forms of their matroids."""
    forms = {matroid: canonical(_key(matroid)) for matroid in {m for step in record.reductions for m in step[:2]}}
    for large, small, elements, dual in record.reductions:
        if sorted(elements) != list(range(large[0])) or small[0] > large[0]:
            raise ValueError("an equivalence does not list the elements of its larger matroid")
        (large_key, large_order), (small_key, small_order) = forms[large], forms[small]
        places = inverse(large_order)
        moved = [places[e] for e in elements]
        yield Reduction(large_key, small_key, (*(moved[i] for i in small_order), *moved[small[0] :]), dual)


def _without_detours(first: Key, reductions: Iterable[Reduction]) -> Chain:
    """Return a chain that meets no matroid twice. A broken one becomes empty, and so proves nothing."""
    path: dict[Key, Reduction | None] = {first: None}  # each matroid on it, with the reduction that leads there
    for reduction in list(reductions):
        here = next(reversed(path))
        if here not in (reduction.large, reduction.small):
            return ()
        there = reduction.small if here == reduction.large else reduction.large
        path.setdefault(there, reduction)
        while next(reversed(path)) != there:
            path.popitem()
    return tuple(filter(None, path.values()))
