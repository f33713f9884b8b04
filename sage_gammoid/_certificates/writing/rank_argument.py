"""A refutation of the rank program, in words that use only published facts."""

from collections.abc import Iterable, Iterator
from typing import Any

from sage_gammoid._base import count
from sage_gammoid._proofs.views import mask_of, members

from .document import BLANK, MASON, Block, Detail, Gap, Paragraph, Tabular, combination, inline, line, listing, number
from .names import Names
from .negative_alpha import DEFINITION
from .working import Addition, Flat, Flats, RankCondition, SkewStep, Terms, WorkedCase, Working, covered, elements_of
from .writer import ONLY_AN_OUTLINE, Writer, require_case

_LONGEST_SET_IN_PLACE = 16  # characters; a longer set of several elements gets a name
_MOST_SETS_IN_A_BOX = 4

_MEET = Paragraph(
    "For any sets $A$ and $B$, $r([A] ∩ [B]) ≤ r(A) + r(B) − r(A ∪ B)$, since the rank is submodular. If this bound "
    "is $r(A ∩ B)$, then $[A] ∩ [B] = [A ∩ B]$.",
    "(Meet)",
)
_SKEW = Paragraph(
    "If $r(A ∪ Z) + r(B ∪ Z) = r(A ∪ B ∪ Z) + r(Z)$, then $[A] ∩ [B] ⊆ [Z]$. Indeed, the flat $[A ∪ Z] ∩ [B ∪ Z]$ "
    "contains $[Z]$, and by (Meet) its rank is no larger, so it is $[Z]$.",
    "(Skew)",
)
_UNION = Paragraph(
    "The union $X$ of flats $Y_1, …, Y_k$ of $S$ has $r(X) ≤ σ(Y_1, …, Y_k)$, which stands for the sum "
    f"$∑ r(Y_i) − ∑ r(Y_i ∩ Y_j) + …$ of inclusion and exclusion. To see this, recall that {DEFINITION} It is never "
    f"negative in a strict gammoid ({MASON}). So $|X| − r(X)$ is at least the sum of $α$ over the flats that lie in "
    "some $Y_i$. Over the flats that lie in one flat $Y$, the sum is $|Y| − r(Y)$. Apply inclusion and exclusion to "
    "these sums and to $|X|$, and the sizes cancel.",
    "(Union)",
)
_METHOD = Paragraph(
    "We work out $σ$ one flat at a time, by the rule $σ(Y_1, …, Y_k, Y) = σ(Y_1, …, Y_k) + r(Y) − σ(Y_1 ∩ Y, …, "
    "Y_k ∩ Y)$. A flat that lies in another one of its list can be dropped, since its terms cancel. Each sum $σ_i$ "
    "below is one use of this rule, with a row for each $Y_j ∩ Y$. The reason for a row is a definition, or some of "
    "the steps, or (Meet) with its bound $r(A) + r(B) − r(A ∪ B)$."
)


def _supposition(M: str) -> Paragraph:
    return Paragraph(
        f"Suppose that ${M}$ is a gammoid. Take a digraph that represents it, and call any set of its vertices "
        f"independent if it has disjoint paths to the targets. This is a strict gammoid $S$, and ${M}$ is a "
        f"restriction of it. Write $r$ for the rank in $S$, which agrees with that in ${M}$, and $[X]$ for the closure "
        "of $X$ in $S$. We use these facts."
    )


class Wording:
    """The ``blocks`` of a written refutation. The picture of a refutation takes its names from here too."""

    def __init__(self, working: Working, names: Names) -> None:
        self.working, self.closures, self.names = working, working.closures, names
        self._sums = {flats: f"σ_{i}" for i, flats in enumerate(working.additions, 1)}
        self._rows = {k: i for i, k in enumerate(working.inequalities, 1)}
        self._steps: dict[SkewStep, int] = {}

        flats = [flat for inequality in working.inequalities.values() for flat in inequality.flats]
        flats += [flat for row in working.inequalities.values() for addition in row.sums for flat in addition.meets]
        flats += [condition.flat for _, condition, _ in working.splits]
        self.definitions = {flat: self.closures.definition(flat) for flat in dict.fromkeys(flats) if len(flat) > 1}
        self._numbers = {flat: i for i, flat in enumerate(self.definitions, 1)}
        self.named: dict[int, str] = {}
        # Steps and long sets are numbered as they are used, so their tables can only be made last.
        rest = [*self._intersections(), *self._inequalities(), *self._cases()]
        steps = list(self._skew_steps())
        self.blocks = [*self._long_sets(), *steps, *rest]

    # Names

    def _bare(self, X: int) -> str:
        """Write a set for use between brackets. A long one gets a name."""
        written = self.names.bare(members(X))
        if X.bit_count() > 1 and len(inline(written)) > _LONGEST_SET_IN_PLACE:
            return self.named.setdefault(X, f"F_{len(self.named) + 1}")
        return written

    def _set(self, X: int) -> str:
        self._bare(X)
        return self.named.get(X) or self.names.set(members(X))

    def intersection(self, sets: Iterable[int]) -> str:
        return " ∩ ".join(f"[{self._bare(X)}]" for X in sets)

    def flat(self, flat: Flat) -> str:
        return self.intersection(flat) if len(flat) == 1 else f"W_{self._numbers[flat]}"

    def _rank(self, flat: Flat) -> str:
        return str(self.working.lower_bound(flat)) if len(flat) == 1 else f"w_{self._numbers[flat]}"

    def _sigma(self, flats: Flats) -> str:
        return self._rank(flats[0]) if len(flats) == 1 else self._sums[flats]

    def _unknowns(self, terms: Terms) -> list[Flat]:
        return sorted((flat for flat in terms if len(flat) > 1), key=self._numbers.__getitem__)

    def _value(self, terms: Terms) -> str:
        """Write a sum of ranks, with those of closures added up."""
        constant = sum(c * self.working.lower_bound(flat) for flat, c in terms.items() if len(flat) == 1)
        return combination([(constant, ""), *((terms[W], self._rank(W)) for W in self._unknowns(terms))])

    def _cite(self, given: Flat, wanted: Iterable[int]) -> str:
        derivation = self.closures.derivation(given, wanted)
        steps = [(min(A, B, key=members), max(B, A, key=members), Z) for A, B, Z in derivation]
        return ", ".join(f"S{self._steps.setdefault(step, len(self._steps) + 1)}" for step in steps)

    def _meet_bound(self, A: int, B: int) -> str:
        a, b, union = self.closures.ranks(A, B, A | B)
        return f"{a} + {b} − {union} = {number(a + b - union)}"

    def conditions(self, conditions: Iterable[RankCondition]) -> str:
        return listing(f"${self._rank(flat)} {'≥' if lower else '≤'} {number(b)}$" for flat, b, lower in conditions)

    # The parts of the text

    def _long_sets(self) -> Iterator[Block]:
        if self.named:
            yield Paragraph("We give names to these sets.")
            rows = [(f"${F}$", f"${self.names.set(members(X))}$") for X, F in self.named.items()]
            yield Tabular(["set", "elements"], rows)

    def _skew_steps(self) -> Iterator[Block]:
        rows = []
        for (A, B, Z), i in self._steps.items():
            ranks = "${} + {} = {} + {}$".format(*self.closures.ranks(A | Z, B | Z, A | B | Z, Z))
            rows.append((f"S{i}", f"${self.intersection([A, B])} ⊆ {self.intersection([Z])}$", ranks))
        if rows:
            yield Paragraph("By (Skew) we have the following steps, which we cite by their numbers.")
            yield Tabular(["step", "$[A] ∩ [B] ⊆ [Z]$", "$r(A ∪ Z) + r(B ∪ Z) = r(A ∪ B ∪ Z) + r(Z)$"], rows)

    def _intersection_row(self, flat: Flat, sides: set[tuple[Flat, bool]]) -> list[str]:
        definition, at_least, at_most = self.definitions[flat], BLANK, BLANK
        others = [f"${self.intersection([X])}$ ({self._cite(definition, [X])})" for X in flat if X not in definition]
        if (flat, True) in sides and (low := self.working.lower_bound(flat)):
            at_least = f"$r({self._set(elements_of(flat))}) = {low}$"
        if (flat, False) in sides:
            value, A, B = self.working.upper_bound(flat)
            pair = f", for ${self.intersection([A, B])}$" if {A, B} != set(definition) else ""
            at_most = f"$r({self._set(A)}) = {value}$" if A == B else f"${self._meet_bound(A, B)}${pair}"
        cells = [f"${self.flat(flat)}$", f"${self.intersection(definition)}$", ", ".join(others) or BLANK]
        return [*cells, at_least, at_most]

    def _intersections(self) -> Iterator[Block]:
        if not self.definitions:
            return
        used = (bound for case in self.working.cases for bound in case.bounds.values() if bound not in case.conditions)
        sides = {(bound.flat, bound.lower) for bound in used}
        header = ["flat", "definition", "also lies in", "rank at least", "rank at most"]
        table = Tabular(header, [self._intersection_row(W, sides) for W in self.definitions]).without_blank_columns()
        lower = " Each lower bound is the rank of a set inside the flat." * ("rank at least" in table.header)
        upper = " Each upper bound comes from (Meet)." * ("rank at most" in table.header)
        yield Paragraph(f"Define the following flats $W_i$ of $S$, and write $w_i$ for $r(W_i)$.{lower}{upper}")
        yield table

    def _because(self, first: Flat, second: Flat, meet: Flat) -> str:
        A, B = first[0], second[0]
        if (first, second, meet) == ((A,), (B,), (A & B,)) and self.closures.is_skew(A, B, A & B):
            return f"(Meet) ${self._meet_bound(A, B)}$"
        wanted = [X for X in self.definitions.get(meet, meet) if not covered(X, first + second)]
        return self._cite(first + second, wanted) or "definition"

    def _equalities(self, addition: Addition) -> Iterator[tuple[str, str]]:
        for flat, meet in zip(addition.earlier, addition.meets):
            equality = f"${self.flat(flat)} ∩ {self.flat(addition.last)} = {self.flat(meet)}$"
            yield equality, self._because(flat, addition.last, meet)

    def _sum(self, addition: Addition) -> str:
        summands = f"{self._sigma(addition.earlier)} + {self._rank(addition.last)} − {self._sigma(addition.largest)}"
        return " = ".join(dict.fromkeys([summands, self._value(addition.terms)]))

    def _rows_of(self, addition: Addition) -> list[list[str]]:
        rows = [["", equality, reason, ""] for equality, reason in self._equalities(addition)]
        rows[0][0], rows[-1][-1] = f"${self._sums[addition.flats]}$", f"${self._sum(addition)}$"
        return rows

    def _inequalities(self) -> Iterator[Block]:
        yield _METHOD
        for k, (flats, rank, terms, sums) in self.working.inequalities.items():
            subject = "The flat {} contains" if len(flats) == 1 else "The flats {} together contain"
            text = subject.format(listing(f"${self.flat(flat)}$" for flat in flats))
            elements = {e for flat in flats for e in members(elements_of(flat))}
            text += f" ${self.names.set(elements)}$, which has rank {rank}."
            right = self._value(terms)
            if len(flats) == 2:
                text += " Also {}, by {}.".format(*next(self._equalities(sums[0])))
                right, sums = self._sum(sums[0]), []
            elif len(flats) > 2:
                right = f"{self._sums[flats]} = {right}"
            yield Paragraph(f"{text} So (Union) gives ${rank} ≤ {right}$.", f"(U{self._rows[k]})")
            if rows := [row for addition in sums for row in self._rows_of(addition)]:
                yield Tabular(["sum", "intersection", "by", "value"], rows)

    def _case(self, case: WorkedCase, tag: str) -> Paragraph:
        rows = sorted((self._rows[k], multiplier) for k, multiplier in case.rows)
        added = " + ".join(f"{m if m > 1 else ''}(U{n})" for n, m in rows)
        text = f"Suppose that {self.conditions(case.conditions)}. " if case.conditions else ""
        text += f"{'Then' if case.conditions else 'Now'} {added} reads "
        text += f"${case.at_least} ≤ {self._value(case.terms)}$"
        if unknowns := self._unknowns(case.terms):
            bounds = self.conditions(case.bounds[W] for W in unknowns)
            text += f". But {bounds}. Hence ${case.at_least} ≤ {number(case.at_most)}$"
        return Paragraph(text + ", which is false.", tag)

    def _cases(self) -> Iterator[Block]:
        cases, splits = self.working.cases, []
        for conditions, at_most, above in self.working.splits:
            either = f"{self.conditions([at_most])} or {self.conditions([above])}."
            splits.append(f"If {self.conditions(conditions)}, then {either}" if conditions else either)
        if splits:
            yield Paragraph(f"Ranks are integers, so {' '.join(splits)} That makes {len(cases)} cases.")
        for i, case in enumerate(cases, 1):
            yield self._case(case, f"Case {i}." if splits else "")


class FlatsWriter(Writer[Any]):
    """Any proof that the rank program has no solution on some flats. This gives the flats, but no reasons."""

    def text(self) -> Iterator[Block]:
        claim = f"The rank program of ${self.M}$ has no solution on {count(len(self.proof.flats), 'flat')}."
        yield from (Paragraph(claim), ONLY_AN_OUTLINE)

    def sets(self) -> tuple[str, dict[str, list[int]]]:
        ranked = enumerate(zip(self.proof.flats, self.proof.ranks), 1)
        return "the rank program has no solution on the flats", {f"$F_{i}$, rank {k}": F for i, (F, k) in ranked}


class RefutationWriter(FlatsWriter):
    """A refutation of the rank program. A ``view`` of the matroid, if there is one, simplifies the text."""

    def text(self) -> Iterator[Block]:
        yield from (_supposition(self.M), _MEET, _SKEW, _UNION)
        uses = f"(Skew) {count(len(self.proof.implications), 'time')} and (Union) {count(len(self.proof.rows), 'time')}"
        summary = f"The rest is too long to give here. It uses {uses}, and reaches a contradiction in each case."
        yield Detail(self._argument(), summary, len(self.proof.intersections) // 2)

    def _argument(self) -> Iterator[Block]:
        yield from Wording(Working(self.proof, self.view, self.room), self.names).blocks

    def plot(self, case: int) -> Any:
        from sage_gammoid._certificates.pictures.plots import MOST_BOXES, plot_lattice

        working = Working(self.proof, self.view, self.room)
        require_case(case, len(working.cases))
        conditions, _, terms, bounds, at_least, at_most = working.cases[case - 1]
        if len(terms) > MOST_BOXES:
            return self.picture()
        wording, boxes = Wording(working, self.names), []
        for flat, coefficient in sorted(terms.items(), key=lambda term: [*map(members, term[0])]):
            sets = [inline(wording.intersection([X])) for X in wording.definitions.get(flat, ())]
            if len(sets) > _MOST_SETS_IN_A_BOX:
                sets[_MOST_SETS_IN_A_BOX - 1 :] = ["…"]
            bound = f"rank {'=' if not sets else '≤' if coefficient > 0 else '≥'} {number(bounds[flat].bound)}"
            lines = [*sets[:1], *(f"∩ {closure}" for closure in sets[1:]), bound]
            below = mask_of(i for i, other in enumerate(terms) if all(covered(X, other) for X in flat))
            boxes.append((inline(wording.flat(flat)), coefficient, lines, below))
        caption = f"coefficient × rank adds up to at least {at_least} by (Union), but to at most {number(at_most)}"
        if conditions:
            caption += f"\ncase {case} of {len(working.cases)}: {line(wording.conditions(conditions))}"
        return plot_lattice(boxes, self.caption(caption + "\nexplain() lists the sets F1, F2, …" * bool(wording.named)))


# A learnt refutation on one page: its method, its size, and how to check it

_DROP = Paragraph(
    "If a flat $W$ of $S$ contains a set $X$, then $r(W ∩ [Z]) ≤ r(W) + r(Z) − r(X ∪ Z)$, by submodularity.", "(Drop)"
)
_ABSORB = Paragraph(
    "If a flat $W$ of $S$ contains a set $X$ of the same rank, then $W = [X]$. So it lies in each flat that holds $X$.",
    "(Absorb)",
)
_HOW_TO_CHECK = [
    Gap(
        "The clauses are too many to print. `verify()` checks each one, with no solver and no search. To check them "
        "without Sage, save the text of `to_json()` as FILE. The first command below writes a short checker in plain "
        "Python, and the second runs it."
    ),
    Paragraph("`sage-gammoid checker > check.py`"),
    Paragraph("`python3 check.py FILE`"),
]


class LearntWriter(FlatsWriter):
    """This says how a computer showed that the matroid is not a gammoid."""

    def text(self) -> Iterator[Block]:
        proof, M = self.proof, self.M
        start = f"The proof takes {count(len(proof.flats), 'flat')} of ${M}$"
        sets = [f"${self.names.set(flat)}$" for flat in self.names.sorted_sets(proof.flats)]
        images = f", or is the image of one under an automorphism of ${M}$"
        yield from (_supposition(M), _UNION, _DROP, _ABSORB)
        yield Detail([Paragraph(f"{start}: {listing(sets)}." if sets else f"{start}.")], f"{start}.")
        yield Paragraph(
            "It is about the intersections of their closures in $S$. A statement says that the rank of one of those, "
            "or the sum in (Union) for several, is at least a certain number. A clause is a list of statements and "
            "their negations, of which at least one is true. "
            f"The proof has {count(len(proof.statements), 'statement')}. It begins with "
            f"{count(len(proof.facts), 'clause')}, each of which follows at once from the facts above and the ranks in "
            f"${M}$. A search by clause learning found {len(proof.steps):,} more, each of which follows from earlier "
            f"ones by unit propagation{images * bool(proof.symmetries)}. The last is empty, which is a contradiction."
        )
        yield from _HOW_TO_CHECK
