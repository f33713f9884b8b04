"""The exception for a question that stays open."""

from typing import Any, Self

from .clock import OutOfTime, Unfinished
from .public import public

_NEXT = ". What to try next: "


@public
class Undecided(Exception):
    """
    The question is still open, because time ran out or a limit was reached. The message says which.
    After a timeout it names the step that was running, and what to try next.

    The attribute ``tableau`` holds what was learnt. Pass it as ``tableau=`` to go on from there. If
    `gammoid_representation` was stopped while it made a digraph smaller, the attribute ``best`` holds the best
    `Representation` so far. The search for an excluded minor leaves its smallest `Obstruction` there.
    Otherwise ``best`` is ``None``.

    EXAMPLES::

        >>> from sage_gammoid import Undecided
        >>> from sage.matroids.advanced import BasisMatroid
        >>> M = BasisMatroid(groundset='abcdefgh', nonbases=['abcd', 'abef', 'cdef', 'abgh', 'efgh'])
        >>> try:
        ...     M.is_gammoid(algorithm='paper', timeout=0.1)
        ... except Undecided as error:
        ...     T = error.tableau
        >>> M.is_gammoid(tableau=T)
        False
    """

    def __init__(self, message: str, tableau: Any = None, best: Any = None) -> None:
        super().__init__(message, tableau)
        self.tableau = tableau
        self.best = best

    def __str__(self) -> str:
        return self.args[0]

    @classmethod
    def _because(
        cls, error: Unfinished, what: str = "undecided", *more: str, tableau: Any = None, best: Any = None
    ) -> Self:
        """Say ``what`` stays open and why. After a timeout, add the advice of the steps that ran, and any ``more``."""
        message = f"{what}: {error}"
        if isinstance(error, OutOfTime):
            message += _NEXT + "; or ".join([*error.advice, "give it a longer timeout", *more])
        return cls(message, tableau, best)

    @property
    def _cause(self) -> str:
        """The message without the advice, which speaks of Python's arguments."""
        return str(self).partition(_NEXT)[0]
