from collections.abc import Iterable, Sequence

from sage_gammoid._matroids import Table

class Thinner:
    work: int
    def __init__(self, table: Table) -> None: ...
    def thin(self, equations: Sequence[int], incidences: Iterable[tuple[int, int]]) -> list[int]: ...
