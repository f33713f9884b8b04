"""The document of each kind of certificate: its matroid, its claim, and a proof that may give way to a summary."""

from collections.abc import Callable, Iterator
from typing import Any, cast

from sage_gammoid._base.text import count
from sage_gammoid._matroids.digraphs import extra_vertices
from sage_gammoid._proofs import (
    Digraph,
    Learnt,
    Minimality,
    NegativeAlpha,
    NegativeSet,
    NonGammoidMinor,
    NoStrongExchange,
    Outline,
    Record,
    Refutation,
    TransversalSets,
    UnorderablePair,
)
from sage_gammoid._proofs.descriptions import Flats
from sage_gammoid._proofs.views.view import View

from . import failed_exchange, format_1, learnt, negative_alpha, paths, rank_argument
from .definition import definition, minor_definition, minor_formula, minor_view
from .document import Block, Detail, Document, Paragraph, number, or_summary
from .names import Names
from .sources import INGLETON_AND_PIFF, MASON

_ONLY_AN_OUTLINE = Paragraph(
    "This is only an outline, because the certificate leaves the reasons for its steps to `verify(M)`, which reads "
    "them from the matroid. For a proof that a reader can check, call `in_full(M).explain()`."
)


def _is_outline(reason: Record) -> bool:
    if isinstance(reason, (NoStrongExchange, UnorderablePair)):
        return reason.argument is None
    return isinstance(reason, Outline) or (isinstance(reason, NegativeSet) and reason.flats is None)


def _exchange(proof: UnorderablePair, names: Names, M: str) -> Detail:
    sets = f", with the help of {count(len(proof.argument.sets), 'dependent set')}" if proof.argument else ""
    summary = (
        f"The proof is too long to give here. It takes two bases of ${M}$, and rules out each bijection between them "
        f"as a way to exchange elements{sets}."
    )
    return or_summary(lambda: failed_exchange.failed_exchange(proof, names, M), summary)


def _reason(proof: NonGammoidMinor, names: Names, view: View | None, M: str) -> Iterator[Block]:
    reason = proof.reason
    if isinstance(reason, NegativeAlpha):
        summary = (
            f"${M}$ has rank 3, and {count(len(reason.lines), 'line')} with more than two points, which are too many "
            f"to list here. They make Mason's $α$ negative, which no gammoid of rank 3 allows ({INGLETON_AND_PIFF})."
        )
        yield or_summary(lambda: negative_alpha.plane(reason, names, M), summary)
    elif isinstance(reason, NoStrongExchange):
        yield Paragraph(f"Every gammoid is strongly base-orderable ({MASON}). We show that ${M}$ is not.")
        yield _exchange(UnorderablePair(reason.bases, True, reason.argument), names, M)
    elif isinstance(reason, Refutation):
        yield from rank_argument.refutation(reason, names, view, M)
    elif isinstance(reason, Learnt):
        yield from learnt.refutation(reason, names, M)
    else:
        summary = f"The rank program of ${M}$ has no solution on {count(len(reason.flats), 'flat')}."
        yield or_summary(lambda: format_1.outline(reason, names, M), summary)
    if _is_outline(reason):
        yield _ONLY_AN_OUTLINE


def _obstruction(proof: NonGammoidMinor, names: Names) -> Iterator[Block]:
    formula, view = minor_formula(proof, names, proof.dual), minor_view(proof, names)
    own_names = names.of_minor(proof.elements)
    if formula != "M":
        start = f"Minors and duals of gammoids are gammoids ({MASON}; {INGLETON_AND_PIFF}). So it is enough to show"
        minor = f"{'the dual of ' * proof.dual}the minor on {count(len(own_names), 'element')} that `minor()` gives"
        yield or_summary(
            lambda: [Paragraph(f"{start} that $N = {formula}$ is not a gammoid.")],
            f"{start} that $N$ is not a gammoid, where $N$ is {minor}.",
        )
        if view is not None and not isinstance(proof.reason, NegativeAlpha):  # which lists the lines in any case
            yield minor_definition(view, own_names)
    yield from _reason(proof, own_names, view, "M" if formula == "M" else "N")


def _is_written_out(proof: NonGammoidMinor) -> bool:
    return not (_is_outline(proof.reason) or isinstance(proof.reason, Learnt))


def obstruction(proof: NonGammoidMinor, names: Names) -> Document:
    blocks = list(_obstruction(proof, names))
    return Document(definition(names, proof), "$M$ is not a gammoid.", blocks, _is_written_out(proof))


def representation(digraph: Digraph, names: Names) -> Document:
    extra = len(extra_vertices(digraph, len(names)))
    summary = (
        f"A digraph with {count(len(names) + extra, 'vertex', 'vertices')} and {count(len(digraph.arcs), 'arc')} "
        "represents $M$. It is too large to list here, but `digraph()` and `targets()` give it."
    )
    blocks: list[Block] = [or_summary(lambda: paths.representation(digraph, names), summary, len(digraph.arcs))]
    complete = isinstance(names.held, Flats) or paths.defines(digraph, names)
    return Document(definition(names), f"$M$ is a {'strict ' * (not extra)}gammoid.", blocks, complete)


def one_element_minors(proof: Minimality) -> list[paths.OneElementMinor]:
    return [
        paths.OneElementMinor(e, contracts, part.elements, cast(Digraph, part.proof))
        for e, parts in enumerate(zip(proof.deletions, proof.contractions))
        for contracts, part in zip((False, True), parts)
    ]


def excluded_minor(proof: Minimality, names: Names) -> Document:
    minors = one_element_minors(proof)
    summary = (
        f"The {len(minors)} digraphs have {count(sum(len(m.digraph.arcs) for m in minors), 'arc')} in all, and are "
        "left out here. `deletion(e)` and `contraction(e)` give them."
    )
    blocks = [
        Paragraph("First we show that $M$ is not a gammoid."),
        *_obstruction(proof.obstruction, names),
        Paragraph(
            f"Minors of gammoids are gammoids ({MASON}), so it remains to give a digraph for each minor with one "
            "element fewer. Its vertices include the elements of that minor."
        ),
        or_summary(lambda: paths.minors(minors, names), summary),
    ]
    complete = isinstance(names.held, Flats) and _is_written_out(proof.obstruction)
    return Document(
        definition(names, proof.obstruction), "$M$ is an excluded minor for the class of gammoids.", blocks, complete
    )


def presentation(proof: TransversalSets, names: Names) -> Document:
    summary = f"The {count(len(proof.sets), 'set')} of its presentation are too long to list here. `sets()` gives them."
    blocks: list[Block] = [or_summary(lambda: paths.presentation(proof, names), summary, sum(map(len, proof.sets)))]
    return Document(definition(names), "$M$ is transversal.", blocks, isinstance(names.held, Flats))


def alpha_violation(proof: NegativeSet, names: Names) -> Document:
    flats = f" It comes from the values on {count(len(proof.flats), 'flat')} inside that set." if proof.flats else ""
    summary = (
        f"The proof is too long to give here. In ${'M*' if proof.dual else 'M'}$, Mason's $α$ has the value "
        f"${number(proof.value)}$ on a set of {count(len(proof.subset), 'element')}, which `subset()` gives.{flats} "
        f"But it is never negative in a strict gammoid ({MASON})."
    )
    blocks: list[Block] = [
        or_summary(lambda: negative_alpha.negative_set(proof, names), summary, 20 * len(proof.flats or ())),
        *[_ONLY_AN_OUTLINE] * _is_outline(proof),
    ]
    claim = f"$M$ is not {'transversal' if proof.dual else 'a strict gammoid'}."
    return Document(definition(names), claim, blocks, not _is_outline(proof))


def exchange_failure(proof: UnorderablePair, names: Names) -> Document:
    blocks: list[Block] = [_exchange(proof, names, "M"), *[_ONLY_AN_OUTLINE] * _is_outline(proof)]
    claim = f"$M$ is not {'strongly ' * proof.strong}base-orderable."
    return Document(definition(names), claim, blocks, not _is_outline(proof))


_WRITERS: dict[type, Callable[[Any, Names], Document]] = {
    NonGammoidMinor: obstruction,
    Digraph: representation,
    Minimality: excluded_minor,
    TransversalSets: presentation,
    NegativeSet: alpha_violation,
    UnorderablePair: exchange_failure,
}


def document(proof: Record, names: Names) -> Document:
    return _WRITERS[type(proof)](proof, names)
