"""From a record to a validated Sage matroid."""

import re
from typing import Any

from sage_gammoid._base import tick
from sage_gammoid._certificates.labels import decode
from sage_gammoid._matroids.from_families import from_family
from sage_gammoid._matroids.from_vectors import linear_matroid
from sage_gammoid._questions.methods import cyclic_flats

from .keys import KINDS, as_index, count, members

_MATRIX = """this looks like a matrix. If each row is an element, give --sets vectors and any --field. If each column \
is, then in Sage use Matroid(matrix(QQ, [row.replace(',', ' ').split() for row in open(FILE) if row.strip()]))"""


def build(record: dict[str, Any] | Exception) -> Any:
    """Return the matroid, or raise the error that stands in its place. All the families that are given must agree."""
    if isinstance(record, Exception):
        raise record
    tick()
    if "revlex" in record and "groundset" not in record and len(record.keys() & KINDS) == 1:  # the commonest case
        return from_family(list(range(record["n"])), record["r"], "revlex", record["revlex"])
    data, ranks = {kind: record[kind] for kind in KINDS if kind in record}, list[int]()
    if "cyclic_flats" in data:
        data["cyclic_flats"], ranks = _with_ranks(data["cyclic_flats"], record.get("ranks"))
    if not all(isinstance(data[kind], list) for kind in data.keys() - {"revlex"}):
        raise ValueError(f"the {' and the '.join(data)} must be a list of lists")
    if record.get("bare") == "assumed" and _is_matrix(data.get("bases", [])[:1000]):
        raise ValueError(_MATRIX)
    labels, sets = _labelled(record, {kind: data[kind] for kind in data.keys() - {"revlex", "vectors"}})
    if "bases" in sets and as_index(record.get("n_bases", len(sets["bases"]))) != len(sets["bases"]):
        raise ValueError(f"N_BASES is {record['n_bases']!s:.20}, but {len(sets['bases'])} bases are listed")

    matroids, r = [], count(record.get("r"), "the rank")
    for kind in sorted(data, key=lambda kind: not data[kind]):  # An empty list does not show the rank.
        if kind == "vectors":
            vectors = [list(map(as_index, X)) if isinstance(X, list) else X for X in data[kind]]
            matroids.append(linear_matroid(labels, vectors, record.get("field", "QQ"), record.get("polynomial")))
        else:
            matroids.append(from_family(labels, r, kind, (data | sets)[kind], ranks))
        if r not in (None, r := matroids[-1].full_rank()):
            raise ValueError(f"the {kind} give the rank {r}, and so disagree with the rest of the record")
    # The cyclic flats and their ranks determine a matroid.
    flats = [{Z: M.rank(Z) for Z in cyclic_flats(M)} for M in matroids] if len(matroids) > 1 else []
    if odd := [Z for own in flats for Z in own | flats[0] if own.get(Z) != flats[0].get(Z)]:
        raise ValueError(f"the {' and the '.join(data)} disagree on whether {set(odd[0]) or {}} is a cyclic flat")
    return matroids[0]


def _is_matrix(sets: list) -> bool:
    """Tell rows of numbers from sets of numbers: they have a sign or a fraction, or many repeat an entry."""
    rows = [[str(as_index(e)) for e in X] if isinstance(X, list) else ["?"] for X in sets]
    text, repeats = " ".join(map(" ".join, rows)), sum(len(set(row)) < len(row) for row in rows)
    is_grid = len(set(map(len, rows))) == 1 and re.fullmatch(r"[-+./\d ]+", text)
    return bool(is_grid and (re.search("[-./]", text) or 3 * repeats >= len(rows)))


def _with_ranks(flats: Any, ranks: Any) -> tuple[list, list[int]]:
    """Return the cyclic flats and their ranks, from ``{rank: [sets]}``, from two lists, or from pairs."""
    if isinstance(flats, dict):
        flats = [[Z, k] for k, sets in flats.items() for Z in (sets if isinstance(sets, list) else [None])]
    elif isinstance(flats, list) and isinstance(ranks, list) and len(ranks) == len(flats):
        flats = [[Z, k] for Z, k in zip(flats, ranks)]
    if not isinstance(flats, list) or not all(isinstance(X, list) and len(X) == 2 and None not in X for X in flats):
        raise ValueError("each cyclic flat needs its rank: give {rank: [sets]}, pairs [set, rank], or lines '2: a b c'")
    pairs = [X[::-1] if type(X[0]) is int else X for X in flats]
    return [Z for Z, _ in pairs], [count(k, "the rank of a flat") for _, k in pairs]


def _label(data: Any) -> Any:
    """A list becomes a tuple, whether it is a label or a set of them."""
    if isinstance(data, list):
        tick()
        return tuple(e if type(e) is int else _label(e) for e in data)
    if isinstance(data, bool) or (isinstance(data, str) and "\ufffd" in data):
        raise ValueError(f"{data!r:.40} is no label; list the elements of each set, and save the file as UTF-8")
    return decode(data)


def _labelled(record: dict[str, Any], families: dict[str, list]) -> tuple[list, dict[str, list]]:
    """Return the ground set, and the families as lists of its elements, however they spell a number."""
    labels, first = list(map(_label, record.get("groundset", ()))), count(record.get("first_index"), "the first index")
    words = [e for e in labels if isinstance(e, str) and not set(e) <= set(labels)]  # which stand for themselves
    sets = {kind: [_label([X] if X in words else members(X)) for X in family] for kind, family in families.items()}
    used = {e: as_index(e) for family in sets.values() for X in family for e in X}
    if "groundset" not in record:
        used = used if all(type(i) is int for i in used.values()) else {e: e for e in used}
        labels, first = _shown_by(record, set(used.values()), first), None
    # Beside a ground set, a first index says that the sets hold positions in it.
    known = dict(zip([*map(as_index, labels), *labels], labels * 2) if first is None else enumerate(labels, first))
    if strays := [e for e, i in used.items() if e not in known and i not in known]:
        raise ValueError(f"a set has the element {strays[0]!r:.40}, which is not in the ground set")
    for kind, family in sets.items():
        family[:] = [[known[e if e in known else used[e]] for e in X] for X in family]
        if "bare" in record and kind != "presentation" and len(set(map(frozenset, family))) < len(family):
            raise ValueError("a set occurs twice in this list; if it holds several matroids, put a header before each")
    if odd := next((X for family in ([labels], *sets.values()) for X in family if len(set(X)) < len(X)), None):
        raise ValueError(f"{odd!s:.60} has an element twice")
    return labels, sets


def _shown_by(record: dict[str, Any], used: set, first: int | None) -> list:
    """Return the ground set that the size and the elements of the sets show."""
    n = count(len(record["vectors"]) if "vectors" in record and not record.get("n") else record.get("n"), "the size")
    is_counted = count(len(used), "the size") == sum(type(e) is int for e in used)
    # Only a bare list of bases is taken to show every element. In the other families, one more may change the verdict.
    kinds = record.keys() & {"nonbases", "circuits", "cocircuits", "hyperplanes", "" if "bare" in record else "bases"}
    if n is None and kinds:
        raise ValueError(f"the {min(kinds)} do not show every element; give the groundset, or give the size (--size)")
    if n is None or (n == len(used) and not (is_counted and first is not None)):
        return sorted(used, key=None if is_counted else repr)
    if not is_counted or {0, n} <= used:
        cause = f"both 0 and {n}" if is_counted else f"{len(used)} elements"
        raise ValueError(f"the size is {n}, but the sets name {cause}; give JSON with a groundset")
    if first is None and used and used.isdisjoint([0, n]):
        raise ValueError(f"neither 0 nor {n} occurs, so the indices may count from 0 or from 1 (--first-index)")
    first = int(n in used) if first is None or not used else first
    return list(range(first, first + n))
