from collections.abc import Callable, Iterable, Sequence

from sage_gammoid._matroids.table import Table

class Patterns:
    def __init__(self, t: Table, automorphisms: Iterable[Sequence[int]]) -> None: ...

class Allowed(Patterns):
    def __init__(
        self,
        t: Table,
        automorphisms: Iterable[Sequence[int]],
        members: Iterable[tuple[int, Table, Sequence[int], int]],
    ) -> None: ...

class Extender(Patterns):
    is_tied: bool
    def __init__(
        self, t: Table, automorphisms: Iterable[Sequence[int]], position_of: Callable[[Table], int], start: int
    ) -> None: ...
    def demand(self, allowed: Allowed, elements: Sequence[int], contract: int, start: int) -> None: ...
    def __iter__(self) -> Extender: ...
    def __next__(self) -> tuple[Table, int]: ...

def ranks_of(t: Table) -> bytes: ...
