from collections.abc import Callable

def check_steps(
    statements: int, facts: list[list[int]], steps: list[str], image: Callable[[int, int], int]
) -> None: ...
