"""Check a construction: a list of steps, each of which takes some elements off the matroid, until none is left."""

from collections import Counter
from collections.abc import Callable, Hashable

from sage_gammoid._base import stage, tick
from sage_gammoid._proofs import Cofree, Construction, Free, GammoidProof, Summand
from sage_gammoid._proofs.views import circuit_closures, mask_of, members, spread
from sage_gammoid._proofs.views.matrices import Forest, Graphic
from sage_gammoid._proofs.views.view import DualView, Invalid, RankFunction, View, positions_of, require

_STALE = 40
_FEW_ELEMENTS = 10


def check_construction(proof: Construction, view: View, check_summand: Callable[[GammoidProof, View], None]) -> None:
    view = view.held()
    remainder, graph = _Remainder(view), _Graph.of(view)
    with stage("checking the construction", len(proof.steps), "steps") as progress:
        for step in proof.steps:
            tick()
            try:
                if isinstance(step, Summand):
                    check_summand(step.proof, _split_off(step, remainder))
                    graph = None
                else:
                    _take_off(step, remainder, graph)
            except Invalid as error:
                raise Invalid(f"in step {progress.done + 1} of the construction, {error}") from None
            progress.done += 1
    require(not remainder.left, "the construction leaves some elements over")


class _InPlace(View):
    """A minor, or the dual of one, whose elements keep their positions in the whole. So ``full`` has gaps."""

    def __init__(self, whole: View, contracted: int, kept: int, is_dual: bool = False) -> None:
        super().__init__(whole.size)
        self.full, self._whole, self._contracted, self._is_dual = kept, whole, contracted, is_dual
        self._base = contracted | kept if is_dual else contracted
        self._offset = whole.rank(self._base)

    def rank(self, X: int) -> int:
        return self._whole.rank(self._base ^ X) - self._offset + (X.bit_count() if self._is_dual else 0)

    def _minor(self, contracted: int, elements: list[int]) -> View:
        if self._is_dual:
            return self._whole.minor(self._base ^ contracted ^ mask_of(elements), elements).dual()
        return self._whole.minor(self._base | contracted, elements)


class _Remainder:
    """The minor that the steps so far have left."""

    def __init__(self, view: View) -> None:
        self._view, self.left = view, positions_of(range(view.size))  # the elements, with their positions in the view
        self._removed: list[int] = []
        self._contracted: list[int] = []

    def require_left(self, elements: list[int]) -> None:
        require(self.left.keys() >= set(elements), "an element is named that is not left")
        require(len(set(elements)) == len(elements), "an element is named twice")

    def remove(self, elements: list[int], contracted: list[int]) -> None:
        self._contracted += [self.left[e] for e in contracted]
        self._removed += [self.left.pop(e) for e in elements]

    def view(self, dual: bool = False) -> View:
        """Return the minor or its dual. Now and then it is worked out, which makes its ranks quicker."""
        if len(self._removed) >= _STALE:
            self._view = self._view.minor(mask_of(self._contracted), list(self.left.values()))
            self.left, self._removed, self._contracted = positions_of(list(self.left)), [], []
        return _InPlace(self._view, mask_of(self._contracted), self._view.full ^ mask_of(self._removed), dual)


def _split_off(step: Summand, remainder: _Remainder) -> View:
    """Check that the elements are one side of a sum. Take them off, and return their summand."""
    remainder.require_left(step.elements)
    view, position = remainder.view(), remainder.left
    part = [position[e] for e in step.elements]
    side = mask_of(part)
    connectivity = view.rank(side) + view.rank(view.full ^ side) - view.full_rank()
    if step.basepoint is None or step.contract is None:
        require(connectivity == 0, "the elements are not one side of a direct sum")
        remainder.remove(step.elements, [])
        return view.minor(0, part)
    require(connectivity == 1, "the elements are not one side of a 2-sum")
    remainder.require_left([step.basepoint, *step.contract])
    basepoint, shrunk = 1 << position[step.basepoint], mask_of([position[e] for e in step.contract])
    rest = view.full ^ side
    rest_rank, shrunk_rank = view.rank(rest), view.rank(shrunk)
    require(not rest & (basepoint | shrunk), "the basepoint or a contracted element is outside the summand")
    require(view.rank(shrunk | rest) == shrunk_rank + rest_rank, "the contraction changes the other side of the 2-sum")
    meets_rest = view.rank(shrunk | basepoint) > shrunk_rank == view.rank(shrunk | basepoint | rest) - rest_rank
    require(meets_rest, "the contraction does not put the basepoint where the two sides meet")
    remainder.remove([e for e in step.elements if e != step.basepoint], step.contract)
    return _two_summand(view, part, rest)


def _two_summand(view: View, part: list[int], rest: int) -> View:
    """Return the summand on ``part``, with a last element that stands for the ``rest``."""
    marker, rest_rank = 1 << len(part), view.rank(rest)

    def rank(X: int) -> int:
        return view.rank(spread(X ^ marker, part) | rest) - rest_rank + 1 if X & marker else view.rank(spread(X, part))

    if len(part) < _FEW_ELEMENTS:
        return RankFunction(len(part) + 1, rank)
    # As a minor, the summand keeps what the view holds. Contract all of the rest that is skew to the part.
    others = members(rest)
    skew = spread(view.minor(view.full ^ rest, others).basis((1 << len(others)) - 1), others)
    point = next(e for e in others if view.rank(skew | 1 << e) == rest_rank)
    return view.minor(skew, [*part, point])


def _take_off(step: Free | Cofree, remainder: _Remainder, graph: "_Graph | None") -> None:
    e, dual = step.element, isinstance(step, Cofree)
    remainder.require_left([e, *step.span])
    if graph is None or not graph.shows(e, step.span, dual):
        view, position = remainder.view(dual), remainder.left
        point, span = 1 << position[e], mask_of([position[f] for f in step.span])
        require(_is_on(view, point, span), "the element does not lie freely on the flat of its span")
        if len(step.span) == 2 and step.cases is not None:
            _check_cases(view, point, span, step.cases, position)
        elif len(step.span) >= 2:
            _check_by_flats(view, point, span)
    remainder.remove([e], [e] if dual else [])
    if graph is not None:
        graph.remove(e, dual)


def _is_on(view: View, point: int, span: int) -> bool:
    """
    Tell whether the point is on the flat of the span, and no loop of it or parallel to an element of it by accident.

    If the span has at most one element, then this says that the point lies freely on that flat.
    """
    rank = view.rank(span)
    if view.rank(span | point) != rank or view.rank(point) != min(rank, 1):
        return False
    return rank <= 1 or all(view.rank(point | 1 << f) > view.rank(1 << f) for f in members(span))


def _check_by_flats(view: View, point: int, span: int) -> None:
    """The point lies freely on the flat of the span if every circuit through the point spans that flat."""
    elements = members(view.full)
    for Z, rank in circuit_closures(view.minor(0, elements)).items():
        flat = spread(Z, elements)
        if flat & point and span & ~flat:
            require(view.rank(flat ^ point) < rank, "a circuit through the element does not span its flat")


def _check_cases(view: View, point: int, span: int, cases: list[list[str | int]], position: dict[int, int]) -> None:
    """
    Check that no set of other elements spans the point, unless it spans the line of the two elements of the span.

    Sets with one of those two need no check: with the point, which is parallel to neither, it spans the line. Each
    case is a minor, in which some of the other elements are contracted and some are left.
    """
    script = iter(cases)
    pending = [(0, view.full ^ span ^ point)]
    while pending:
        tick()
        contracted, others = pending.pop()
        move, *named = next(script, None) or [""]
        if move == "end":
            # Either the point spans what is left of the line, or not even all the others span the point.
            spanned = view.rank(contracted | span) == view.rank(contracted | point)
            apart = spanned or view.rank(contracted | others | point) > view.rank(contracted | others)
            require(apart, "a case ends although the other elements may span the element without its line")
            continue
        require(move in ("branch", "free", "cofree"), "the cases are incomplete, or have an unknown move")
        bits = [1 << position[f] for f in named if isinstance(f, int) and f in position]
        require(1 <= len(set(bits)) == len(named) <= 2 and not sum(bits) & ~others, "a case names a wrong element")
        bit, twin = bits[0], sum(bits[1:])
        if move != "branch":
            # A loop, or one of a parallel pair, can be deleted without losing a minor on the line; and dually.
            minor = _InPlace(view, contracted, others | span | point, move == "cofree")
            require(_is_on(minor, bit, twin), "a case takes off an element that is not in series or in parallel")
        if move != "free":
            pending.append((contracted | bit, others ^ bit))
        if move != "cofree":
            pending.append((contracted, others ^ bit))


class _Graph:
    """A graph under deletion and contraction, in which most series and parallel steps show at a glance."""

    def __init__(self, edges: list[tuple[Hashable, Hashable]], is_dual: bool) -> None:
        self._ends, self._is_dual = edges, is_dual
        self._degree = Counter(v for ends in edges for v in ends)
        self._forest = Forest()

    @staticmethod
    def of(view: View) -> "_Graph | None":
        primal = view.primal if isinstance(view, DualView) else view
        return _Graph(primal.edges, primal is not view) if isinstance(primal, Graphic) else None

    def _at(self, e: int) -> set[Hashable]:
        return {self._forest.root(v) for v in self._ends[e]}

    def shows(self, e: int, span: list[int], dual: bool) -> bool:
        ends, dual = self._at(e), dual != self._is_dual
        if not span:
            return any(self._degree[v] == 1 for v in ends) if dual else len(ends) == 1
        if len(span) > 1 or len(ends) == 1:
            return False
        if not dual:
            return ends == self._at(span[0])
        return any(self._degree[v] == 2 for v in ends & self._at(span[0]))

    def remove(self, e: int, contract: bool) -> None:
        u, v = map(self._forest.root, self._ends[e])
        self._degree[u] -= 1
        self._degree[v] -= 1
        if contract != self._is_dual and self._forest.join(u, v):
            self._degree[v] += self._degree.pop(u)
