"""A failed exchange between two bases, in words."""

from collections.abc import Iterator
from typing import Any

from sage_gammoid import _proofs as proofs
from sage_gammoid._base import count
from sage_gammoid._proofs.rules.pairings import Pairings, Stage
from sage_gammoid._proofs.views import members

from .document import BLANK, MASON, Block, Detail, Paragraph, Tabular, listing
from .writer import ONLY_AN_OUTLINE, Writer

_SPAN = Paragraph(
    "If a set $Z$ has $r(Z)$ elements in one basis, then each other element of $Z$ has its partner among those. For "
    "they span it, so in that basis it cannot take the place of any element but one of them.",
    "(Span)",
)
_PAIRS = Paragraph(
    "A set $Z$ holds at least $|Z| − r(Z)$ whole pairs. For if we drop one element of each pair that it holds, then "
    "what is left has at most one element of each pair. So it lies in one of the exchanged bases, and is independent.",
    "(Pairs)",
)


class ExchangeWriter(Writer[proofs.UnorderablePair | proofs.NoStrongExchange]):
    """Two bases without an exchange ordering, for their own sake or as the reason of an obstruction."""

    def __post_init__(self) -> None:
        self._strongly = "strongly " * (isinstance(self.proof, proofs.NoStrongExchange) or self.proof.strong)
        no_argument = proofs.ExchangeArgument([], proofs.TooFewPartners([]))  # in which no set rules out any pair
        self.pairings = Pairings(self.proof.bases, self.proof.argument or no_argument)

    def claim(self) -> str:
        return f"not {self._strongly}base-orderable"

    def text(self) -> Iterator[Block]:
        if isinstance(self.proof, proofs.NoStrongExchange):
            yield Paragraph(f"Every gammoid is strongly base-orderable ({MASON}). We show that ${self.M}$ is not.")
        summary = f"The proof takes two bases of ${self.M}$, and rules out each bijection between them as an exchange."
        yield Detail(self._argument(), f"{summary} It is too long to give here.")

    def sets(self) -> tuple[str, dict[str, list[int]]]:
        bases = {f"$B_{i}$": basis for i, basis in enumerate(self.proof.bases, 1)}
        dependent = {f"$Z_{i}$, rank {Z.rank}": Z.elements for i, Z in enumerate(self.pairings.argument.sets, 1)}
        return f"bases with no {'strong ' * bool(self._strongly)}exchange", bases | dependent

    def picture(self) -> Any:
        first, second = map(set, self.proof.bases)
        columns = [e for part in (first - second, second - first, first & second) for e in self.names.ordered(part)]
        pairs = [(e, f) for e in first - second for f in self.pairings.partners(e)]
        return self.plot_sets(columns, pairs, ";  arches: the possible pairs")

    def _argument(self) -> Iterator[Block]:
        (first, second), M = self.proof.bases, self.M
        exchange = "$B_1 − x + φ(x)$ and $B_2 − φ(x) + x$ are bases for each $x$ in $B_1$"
        if self._strongly:
            exchange = "$(B_1 − X) ∪ φ(X)$ is a basis for each subset $X$ of $B_1$"
        yield Paragraph(
            f"Take the bases $B_1 = {self.names.set(first)}$ and $B_2 = {self.names.set(second)}$ of ${M}$. If ${M}$ "
            f"is {self._strongly}base-orderable, then there is a bijection $φ$ from $B_1$ to $B_2$ such that "
            f"{exchange}."
        )
        if self.proof.argument is None:
            yield from (Paragraph("But a search shows that each bijection fails."), ONLY_AN_OUTLINE)
            return
        stages = list(self.pairings.stages())
        setting = f"Write $r$ for the rank in ${M}$."
        if common := set(first) & set(second):
            setting = (
                "If $φ(x)$ lies in both bases then it is $x$, as otherwise $B_1 − x + φ(x)$ would be too small. So we "
                f"contract the common elements, and write $r$ for the rank in ${M} / {self.names.set(common)}$."
            )
        yield Paragraph(f"{setting} Say that $x$ and $φ(x)$ are partners, and form a pair.")
        if self.pairings.spans:
            yield _SPAN
        if any(isinstance(stage.node, proofs.TooFewPairs) for stage in stages):
            yield _PAIRS
        yield from (*self._dependent_sets(), *self._cases(stages))

    def _elements(self, elements: list[int], conjunction: str = "and") -> str:
        return listing((f"${self.names[e]}$" for e in self.names.ordered(elements)), conjunction)

    def _dependent_sets(self) -> Iterator[Block]:
        spans: dict[int, list[str]] = {}
        for span in self.pairings.spans:
            verb = "has its partner" if len(span.others) == 1 else "have their partners"
            where = f"{self._elements(span.others)} {verb} in ${self.names.set(span.spanning)}$"
            spans.setdefault(span.set, []).append(where)
        rows = [
            (f"$Z_{i + 1}$", f"${self.names.set(Z.elements)}$", str(Z.rank), "; ".join(spans.get(i, [BLANK])))
            for i, Z in enumerate(self.pairings.argument.sets)
        ]
        yield Paragraph("We use the following dependent sets.")
        yield Tabular(["set", "elements", "rank", "by (Span)"], rows).without_blank_columns()
        if spans:
            yield Paragraph("That leaves these possible pairs.")
            first = self.names.ordered(members(self.pairings.sides[0]))
            partners = [(f"${self.names[e]}$", f"${self.names.set(self.pairings.partners(e))}$") for e in first]
            yield Tabular(["element of $B_1$", "possible partners"], partners)

    def _too_few_partners(self, node: proofs.TooFewPartners, stage: Stage) -> str:
        partners = {f for e in node.elements for f in self.pairings.partners(e, stage.unpaired)}
        if not partners:
            return f"No partner is left for {self._elements(node.elements)}, a contradiction."
        some, all_partners = self.names.set(node.elements), self.names.set(partners)
        text = f"The elements of ${some}$ have all their possible partners in ${all_partners}$."
        return f"{text} Hence ${len(node.elements)} ≤ {len(partners)}$, which is false."

    def _too_few_pairs(self, node: proofs.TooFewPairs, stage: Stage) -> str:
        Z = self.pairings.argument.sets[node.set]
        held = sum(e in Z.elements and f in Z.elements for e, f in stage.pairs)
        reasons = [f"it holds {held} of the pairs chosen so far"] if held else []
        other = "other " if held else ""
        if node.cover:
            reasons.append(f"each {other}pair that is still possible in it meets ${self.names.set(node.cover)}$")
        else:
            reasons.append(f"no {other}pair in it is still possible")
        needed = len(Z.elements) - Z.rank
        return (
            f"By (Pairs), $Z_{node.set + 1}$ holds at least {count(needed, 'pair')}. But {', and '.join(reasons)}. "
            f"Hence ${needed} ≤ {held + len(node.cover)}$, which is false."
        )

    def _partners(self, node: proofs.Partners, stage: Stage) -> str:
        if not (partners := self.pairings.partners(node.element, stage.unpaired)):
            return self._too_few_partners(proofs.TooFewPartners([node.element]), stage)
        text = f"The partner of ${self.names[node.element]}$ is {self._elements(partners, 'or')}."
        chosen = [f for f, _ in node.cases]
        for f in chosen:
            if alike := [g for g in partners if g not in chosen and self.pairings.alike(f, g)]:
                text += (
                    f" As {self._elements([f, *alike])} lie in the same sets $Z_i$, and we use nothing else about "
                    f"them, we may assume without loss of generality that it is not {self._elements(alike, 'or')}."
                )
        return text

    def _cases(self, stages: list[Stage]) -> Iterator[Block]:
        """A pair that is forced continues its case, and a choice of partners opens numbered cases within it."""
        paths: dict[tuple[tuple[int, int], ...], tuple[int, ...]] = {(): ()}
        sentences: dict[tuple[int, ...], list[str]] = {}
        for stage in stages:
            path, node = paths[stage.pairs], stage.node
            if path and path not in sentences:
                e, f = stage.pairs[-1]
                sentences[path] = [f"Pair ${self.names[e]}$ with ${self.names[f]}$."]
            if isinstance(node, proofs.TooFewPartners):
                sentence = self._too_few_partners(node, stage)
            elif isinstance(node, proofs.TooFewPairs):
                sentence = self._too_few_pairs(node, stage)
            else:
                sentence = self._partners(node, stage)
                for i, (f, _) in enumerate(node.cases):
                    paths[(*stage.pairs, (node.element, f))] = (*path, i + 1) if len(node.cases) > 1 else path
            sentences.setdefault(path, []).append(sentence)
        for path, parts in sentences.items():
            yield Paragraph(" ".join(parts), f"Case {'.'.join(map(str, path))}." if path else "")
