"""
All that is known about the older versions of tableau files and stores. The rest of the package knows only the newest.

Version 1 of a store kept the flags of an examined batch, but of its matroids only the hash in its name. And release 1
chose each matroid's parent by igraph's canonical form, so the batches that it grew do not mix with later ones.
"""

import re
from collections.abc import Mapping
from contextlib import suppress
from itertools import combinations_with_replacement

from sage_gammoid._base.clock import tick
from sage_gammoid._base.limits import MAX_SIZE
from sage_gammoid._tableaux.goals import Key

from .batches import Batch, Flag, chunks, database, in_database, name_of


def with_matroids(batch: Batch, keys: list[Key]) -> Batch:
    """Return a batch that lists its matroids, given the input that its name stands for."""
    return batch._replace(made=keys) if batch.flags and not batch.made else batch


def find_matroids(batches: dict[str, Batch], shapes: set[tuple[int, int]]) -> set[int]:
    """
    Complete each batch whose matroids came from Sage's database. The store has proofs of these sizes and ranks.

    Take out the other batches that list no matroids, and return the flags of their decided ones.
    """
    unlisted = {name for name, batch in batches.items() if name.startswith("examine ") and not batch.made}
    with suppress(ImportError):
        for r, n in combinations_with_replacement(range(MAX_SIZE + 1), 2):
            for keys in chunks(database(n, r)) if unlisted and in_database(n, r) else ():
                tick()
                if (name := name_of("examine", keys)) in unlisted:
                    batches[name] = with_matroids(batches[name], keys)
                    unlisted.remove(name)
                elif (n, r) not in shapes or not unlisted:  # without such proofs, the first batch was worth a look
                    break
    return {flags for name in unlisted for flags in batches.pop(name).flags if not flags & Flag.UNDECIDED}


def grown_by_version_1(batches: Mapping[str, object], parents: list[Key]) -> list[list[tuple[str, list[Key]]]]:
    """Return each way in which release 1 may have grown these parents: the name and the input of each batch."""
    prefixes = {name.rpartition(" ")[0] for name in batches if re.match(r"grow \d+\.", name)}
    inputs = list(chunks(parents, 20 if parents[0][1] <= 3 else 1)) if prefixes else []
    return [[(name_of(prefix, keys), keys) for keys in inputs] for prefix in sorted(prefixes)]
