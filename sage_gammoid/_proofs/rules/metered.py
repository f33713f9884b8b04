"""What lets the rules of ``check.py`` run on a view, and so on a matroid of any size."""

from collections.abc import Iterable
from math import inf

from sage_gammoid._base.clock import PastLimit, tick
from sage_gammoid._proofs import check
from sage_gammoid._proofs.views.flats import circuit_closures
from sage_gammoid._proofs.views.view import View


class Metered(check.Matroid):
    """A view as the rules of ``check.py`` see it. They stop at the deadline, and once they have taken ``steps``."""

    def __init__(self, view: View, steps: float = inf) -> None:
        super().__init__(view.size, self._rank)
        self._view, self._steps = view, steps

    def _rank(self, X: int) -> int:
        tick()
        return self._view.rank(X)

    def closure(self, X: int) -> int:
        return self._view.closure(X)

    def circuit_closures(self) -> Iterable[int]:
        return circuit_closures(self._view)

    def spend(self, steps: int) -> None:
        tick()
        self._steps -= steps
        if self._steps < 0:
            raise PastLimit("the proof has far more terms or cases than it lists, too many to work out")
