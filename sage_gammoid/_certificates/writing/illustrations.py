"""What the picture of each kind of proof shows. Its names are those of the written proof."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sage_gammoid._certificates.pictures.incidences import plot_incidences, plot_plane
from sage_gammoid._certificates.pictures.lattices import MOST_BOXES, Box, plot_lattice
from sage_gammoid._proofs import (
    Learnt,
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
from sage_gammoid._proofs.rules.pairings import Pairings
from sage_gammoid._proofs.views.masks import mask_of, members
from sage_gammoid._proofs.views.view import View

from .abridging import IN_FULL
from .closures import inside
from .definition import minor_formula, minor_view
from .document import number
from .names import Names
from .plain import line
from .rank_argument import Wording
from .working import Working

_LONGEST_SET = 22  # characters; a box gives only the name of a longer one
_MOST_FLATS_IN_A_BOX = 4


def _plain(formula: str) -> str:
    return line(f"${formula}$")


def _with_legend(caption: str, names: Names) -> str:
    return caption + "\nlong labels are abbreviated as in explain()" * bool(names.legend())


def _incidences(
    names: Names,
    columns: Sequence[int],
    rows: Mapping[str, Iterable[int]],
    caption: str,
    joined: Iterable[tuple[int, int]] = (),
) -> Any:
    """Draw sets as the rows of a table. Its ``columns`` are elements, of which some pairs are ``joined``."""
    place = {e: j for j, e in enumerate(columns)}
    cells = {title: [place[e] for e in row if e in place] for title, row in rows.items()}
    return plot_incidences(
        [_plain(names[e]) for e in columns],
        cells,
        _with_legend(caption, names),
        [(place[e], place[f]) for e, f in joined],
    )


def _flats(proof: Refutation | Learnt | Outline, names: Names, caption: str) -> Any:
    rows = {f"F{i + 1}, rank {rank}": flat for i, (flat, rank) in enumerate(zip(proof.flats, proof.ranks))}
    return _incidences(names, names.ordered({e for flat in proof.flats for e in flat}), rows, caption)


def _refutation(proof: Refutation, names: Names, view: View | None, case_number: int, where: str) -> Any:
    working = Working(proof, view, IN_FULL)
    if not 1 <= case_number <= len(working.cases):
        raise ValueError(f"case must be a number from 1 to {len(working.cases)}, not {case_number}")
    case = working.cases[case_number - 1]
    if len(case.terms) > MOST_BOXES:
        return _flats(
            proof, names, f"{where}the flats of a refutation whose {len(case.terms)} terms are too many to draw"
        )
    wording, boxes = Wording(working, names), []
    for flat, coefficient in sorted(case.terms.items(), key=lambda term: [*map(members, term[0])]):
        closures = [_plain(wording.intersection([X])) for X in wording.definitions.get(flat, ())]
        if len(closures) > _MOST_FLATS_IN_A_BOX:
            closures[_MOST_FLATS_IN_A_BOX - 1 :] = ["…"]
        definition = [*closures[:1], *(f"∩ {closure}" for closure in closures[1:])]
        bound = f"rank {'=' if not closures else '≤' if coefficient > 0 else '≥'} {number(case.bounds[flat])}"
        below = mask_of(i for i, other in enumerate(case.terms) if inside(other, flat))
        boxes.append(Box(_plain(wording.flat(flat)), coefficient, [*definition, bound], below))
    total = f"at least {case.at_least} by (Union), but to at most {number(case.at_most)}"
    caption = [f"{where}coefficient × rank adds up to {total}"]
    if case.conditions:
        caption.append(f"case {case_number} of {len(working.cases)}: {line(wording.conditions(case.conditions))}")
    if wording.named:
        caption.append("explain() lists the sets F1, F2, …")
    return plot_lattice(boxes, caption)


def exchange_failure(proof: UnorderablePair, names: Names, where: str = "") -> Any:
    first, second = map(set, proof.bases)
    columns = [e for part in (first - second, second - first, first & second) for e in names.ordered(part)]
    rows: dict[str, Iterable[int]] = {"B1": first, "B2": second}
    caption, pairs = f"{where}bases with no {'strong ' * proof.strong}exchange", []
    if proof.argument is not None:
        pairings = Pairings(proof.bases, proof.argument)
        rows |= {f"Z{i + 1}, rank {Z.rank}": Z.elements for i, Z in enumerate(proof.argument.sets)}
        pairs = [(e, f) for e in members(pairings.sides[0]) for f in pairings.partners(e)]
        caption += ";  arches: the possible pairs"
    return _incidences(names, columns, rows, caption, pairs)


def obstruction(proof: NonGammoidMinor, names: Names, case: int) -> Any:
    formula, reason = _plain(minor_formula(proof, names, proof.dual)), proof.reason
    where = "" if formula == "M" else f"in {formula if len(formula) <= 2 * _LONGEST_SET else 'a minor'}: "
    if isinstance(reason, Refutation):
        return _refutation(reason, names.of_minor(proof.elements), minor_view(proof, names), case, where)
    names = names.of_minor(proof.elements)
    if case != 1:
        raise ValueError(f"case must be 1, as this proof has a single picture, not {case}")
    if isinstance(reason, NegativeAlpha):
        order = names.ordered(range(len(names)))
        lines = [[order.index(e) for e in points] for points in reason.lines]
        alpha = len(names) - 3 - sum(len(points) - 2 for points in lines)
        caption = _with_legend(f"{where}rank 3, with too many lines: α = {number(alpha)}", names)
        return plot_plane([_plain(names[e]) for e in order], lines, caption)
    if isinstance(reason, NoStrongExchange):
        return exchange_failure(UnorderablePair(reason.bases, True, reason.argument), names, where)
    return _flats(reason, names, f"{where}flats that refute the rank program")


def presentation(proof: TransversalSets, names: Names) -> Any:
    rows = {f"A{i + 1}": A for i, A in enumerate(proof.sets)}
    return _incidences(names, range(len(names)), rows, "the independent sets are the partial transversals of the rows")


def alpha_violation(proof: NegativeSet, names: Names) -> Any:
    where = "in M*: " * proof.dual
    if proof.flats is None or len(proof.flats) >= MOST_BOXES:
        return _incidences(names, range(len(names)), {"X": proof.subset}, f"{where}α(X) = {number(proof.value)}")
    sets = [("X", proof.subset, proof.rank, proof.value)]
    sets += [(f"F{i + 1}", flat.elements, flat.rank, flat.value) for i, flat in enumerate(proof.flats)]
    boxes = []
    for title, elements, rank, value in sets:
        written = _plain(names.set(elements))
        lines = [written] * (len(written) <= _LONGEST_SET) + [f"size {len(elements)}", f"rank {rank}"]
        boxes.append(Box(title, value, lines, mask_of(elements)))
    return plot_lattice(boxes, [f"{where}α, in each corner, is size − rank − the sum of α below"])


def picture(proof: Record, names: Names, case: int) -> Any:
    if isinstance(proof, NonGammoidMinor):
        return obstruction(proof, names, case)
    if isinstance(proof, TransversalSets):
        return presentation(proof, names)
    if isinstance(proof, NegativeSet):
        return alpha_violation(proof, names)
    assert isinstance(proof, UnorderablePair)
    return exchange_failure(proof, names)
