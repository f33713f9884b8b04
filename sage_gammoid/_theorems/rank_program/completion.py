"""
Read a refutation back as a `Draft`, which has only rows and cases, and work out an `Outline` with all its reasons.

An outline is quicker to write and shorter to store. Its types are those of modular cuts, and its boxes those of (Meet).
"""

from functools import cache
from typing import Any, NamedTuple

from sage_gammoid._base import MAX_SIZE, PastLimit
from sage_gammoid._matroids import Oracle, closures_of, mask_of
from sage_gammoid._proofs import Outline, Refutation, Split

from .cases import Leaf, Leaves, Path, fails, least_types, narrowed, total
from .refutation import in_full
from .types import ModularTypes, SkewTypes, Types

MOST_WORK_ON_AN_OUTLINE = 5_000_000_000  # It may come from a file, and a row can have exponentially many terms.


class Draft(NamedTuple):
    """Leaves over some types. If ``dual``, those belong to the dual of the matroid that was given."""

    types: Types
    leaves: Leaves
    dual: bool

    @classmethod
    def of(cls, proof: Refutation | Outline, types: Types, dual: bool = False) -> "Draft":
        """Read a proof back. ``types`` must list all of its flats."""
        flats = [mask_of(flat) for flat in proof.flats]
        parts = proof.types if isinstance(proof, Outline) else [part.flats for part in proof.intersections]
        named = cache(lambda k: types.generated_by([flats[i] for i in parts[k]]))
        leaves: Leaves = {}
        pending: list[tuple[Any, Path]] = [(proof.tree, ())]
        for node, path in pending:
            types.spend(100 * len(path))
            if isinstance(node, Split) or node.rows is None:
                U = named(node.intersection if isinstance(node, Split) else node.type)
                pending.append((node.at_most, (*path, (U, node.bound, False))))
                pending.append((node.above, (*path, (U, node.bound, True))))
                continue
            leaf = leaves[path] = {}
            for row in node.rows:
                if isinstance(proof, Outline):
                    positions, multiplier = row.types, row.multiplier
                else:
                    positions, multiplier = proof.rows[row[0]].intersections, row[1]
                generators = least_types(map(named, positions))
                leaf[generators] = leaf.get(generators, 0) + multiplier
        return cls(types, leaves, dual)

    def refutes(self, path: Path, leaf: Leaf) -> bool:
        """Tell whether the case is empty, or the sum of these rows breaks its bounds."""
        ranges = narrowed(self.types.box, path)
        if any(low > high for low, high in ranges.values()):
            return True
        size = sum([len(self.types.row(row)[0]) * (1 + m.bit_length() // 64) for row, m in leaf.items()])
        self.types.spend(200 * (size + len(path)))
        return fails(total(leaf, self.types.row), self.types.box, ranges)

    def is_valid(self) -> bool:
        return all(self.refutes(path, leaf) for path, leaf in self.leaves.items())

    def length(self) -> int:
        """Count what a reader must go through: the terms of each row and of each sum, and the digits of multipliers."""
        length = sum(len(self.types.row(row)[0]) for row in {row for leaf in self.leaves.values() for row in leaf})
        for leaf in self.leaves.values():
            length += sum(multiplier.bit_length() for multiplier in leaf.values())
            length += len(total(leaf, self.types.row)[0]) // 2 if len(leaf) > 1 else 0
        return length

    def with_fewer_rows(self) -> "Draft":
        """Take each row out of its sum, the longest first, if the sum still refutes its case."""
        leaves = dict(self.leaves)
        for path, leaf in self.leaves.items():
            for dropped in sorted(leaf, key=lambda row: -len(self.types.row(row)[0])):
                if self.refutes(path, fewer := {row: m for row, m in leaves[path].items() if row != dropped}):
                    leaves[path] = fewer
        return self._replace(leaves=leaves)

    def with_fewer_cases(self) -> "Draft":
        """Drop each split one of whose branches holds without its condition. No case of a valid draft stays empty."""

        def below(start: Path, leaves: Leaves) -> Leaves:
            # The paths of ``leaves``, and of the result, go on from ``start``.
            if () in leaves:
                return leaves
            branches: dict[tuple[int, int, bool], Leaves] = {}
            for path, leaf in leaves.items():
                branches.setdefault(path[0], {})[path[1:]] = leaf
            for branch in branches.values():
                if all(self.refutes(start + path, leaf) for path, leaf in branch.items()):
                    return below(start, branch)
            return {
                (condition, *path): leaf
                for condition, branch in branches.items()
                for path, leaf in below((*start, condition), branch).items()
            }

        return self._replace(leaves=below((), self.leaves))


def complete(outline: Outline, matroid: Oracle) -> Refutation | None:
    """
    Return the rows and cases with their reasons, or ``None`` if they do not refute the matroid.

    The outline may be false, but its flats must be flats, and its positions must lie in their lists.
    """
    flats = [mask_of(flat) for flat in outline.flats]
    if matroid.n <= MAX_SIZE:
        closures = closures_of(matroid.table())
        types: Types = ModularTypes(closures, flats, closures.cyclic_flats(), MOST_WORK_ON_AN_OUTLINE)
    else:
        types = SkewTypes(matroid, flats, budget=MOST_WORK_ON_AN_OUTLINE)
    draft = Draft.of(outline, types)
    if all(m > 0 for leaf in draft.leaves.values() for m in leaf.values()) and draft.is_valid():
        return in_full(types, draft.with_fewer_cases().leaves)
    if matroid.n > MAX_SIZE:
        raise PastLimit(f"the outline of a refutation may need modular cuts, which take at most {MAX_SIZE} elements")
    return None
