"""What the commands ``decide`` and ``verify`` print. A bad record gets a message, and the others go on."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby

from sage_gammoid._files.formats import place


def complain(message: object) -> None:
    print(f"sage-gammoid: {message}", file=sys.stderr)


def cause(error: Exception) -> str:
    """Say why a question stays open, without the advice that speaks of Python's arguments."""
    return getattr(error, "_cause", str(error)).removeprefix("undecided: ").removeprefix("not verified: ")


def printed(reports: Iterable[dict], path: str, noun: str, sentence: Callable[[dict], str] | None) -> Iterator[dict]:
    """
    Pass each report on, and then print it as a sentence, or else as JSON. One with an ``error`` goes to standard error.

    When many in a row have the same error, those after the second share one message.
    """
    report: dict = {}
    for error, group in groupby(reports, key=lambda report: report.get("error")):
        for position, report in enumerate(group):
            yield report
            if error is None:
                print(f"line {report['line']}: {sentence(report)}" if sentence else json.dumps(report), flush=True)
            elif position < 2:
                complain(f"{place(path, report['line'])}: {error}")
        if error is not None and position >= 2:
            complain(f"{place(path)}: the same holds for {position - 1:,} more records, up to line {report['line']}")
    if not report:
        raise ValueError(f"{place(path)} holds no {noun}")
