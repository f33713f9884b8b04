"""The former names of the portfolio, with its former unit of work."""

from typing import Any

from .branch_and_bound import BranchAndBound as Linear
from .portfolio import Entry, Portfolio, learning

__all__ = ["Contest", "Entry", "Linear", "learning"]


class Contest(Portfolio):
    def advance(self, budget: float = float("inf"), *others: Any, **options: Any) -> Any:
        return super().advance(budget if budget > 10**8 else 333 * budget, *others, **options)
