"""The command ``verify``. Each certificate is verified, rejected or left undecided, and no matroid goes unmentioned."""

import json
from argparse import Namespace
from collections.abc import Iterator

import sage_gammoid
from sage_gammoid._base import Unfinished, within
from sage_gammoid._files import brackets, building, formats, headers, records, text

from .messages import cause, complain, printed

_CLAIMS = {"Representation": "gammoid", "Obstruction": "not a gammoid"}
_REJECTED = "REJECTED: the certificate does not prove its claim"
_OPENINGS = {True: "verified", False: _REJECTED, None: "undecided, neither verified nor rejected"}


def _check(source: str, number: int, matroids: dict | None, timeout: float | None) -> dict:
    """Check a certificate against its record in the user's file, or else against the matroid that it comes with."""
    certificate, saved = sage_gammoid.Certificate.from_json(source), json.loads(source)
    if matroids is not None:
        if type(number := saved.get("record", number)) is not int or number not in matroids:
            raise ValueError(f"the file of matroids has no record number {number}")
        record, matroids[number][0] = matroids[number][1], None  # It is now accounted for.
        record = ValueError(f"its matroid cannot be read: {record}") if isinstance(record, ValueError) else record
    elif (record := saved.get("input")) is not None:
        record = records.complete(record, headers.Context({"ignore": {"loops", "coloops"}}))
    elif saved.get("matroid") is None:
        raise ValueError("the certificate comes without its matroid; give the file of matroids too")
    with within(timeout):  # one deadline for the matroid and the proof
        if (fault := certificate._fault(None if record is None else building.build(record))) is not None:
            return {"valid": False, "claim": None, "reason": fault}
    if record is None and certificate._held()[0] is not certificate:
        return {"valid": True, "claim": "its minor, which is all that it holds, is not a gammoid"}
    return {"valid": True, "claim": _CLAIMS.get(type(certificate).__name__) or repr(certificate)}


def _reports(path: str, matroids: dict | None, timeout: float | None) -> Iterator[dict]:
    with text.open_lines(path) as lines:
        for number, line in enumerate(headers.body(lines, headers.Context({}), lambda text: text[:1] in ("{", "[")), 1):
            source = brackets.gather(line.number, line.raw, lines)
            try:
                yield {"line": line.number} | _check(source, number, matroids, timeout)
            except (sage_gammoid.Undecided, Unfinished) as error:
                yield {"line": line.number, "valid": None, "claim": None, "reason": cause(error)}
            except ValueError as error:
                yield {"line": line.number, "error": str(error)}


def _sentence(report: dict) -> str:
    return f"{_OPENINGS[report['valid']]}: {report['claim'] or report['reason']}"


def verify(arguments: Namespace) -> int:
    """The exit status is 3 if nothing is false, but not everything was checked."""
    path, proofs, options = arguments.file, arguments.certificates, formats.checked(vars(arguments))
    if proofs == path == "-":
        raise ValueError("only one of the two files can be standard input")
    found = [] if path is None else list(map(list, formats.records_in(path, options)))
    if found and found[-1][0] == 0:  # an error that ended the file
        raise ValueError(f"{formats.place(path)}: {found[-1][1]}")
    reports = _reports(proofs, None if path is None else dict(enumerate(found, 1)), arguments.timeout)
    reports = printed(reports, proofs, "certificate", None if arguments.json else _sentence)
    outcomes = {report.get("valid", False) for report in reports}
    # A record that still has its line has no certificate. That leaves something unchecked only if it is a matroid.
    for is_unread in (False, True):
        if lines := [str(line) for line, record in found if line and isinstance(record, ValueError) == is_unread]:
            named = f"(line{'s' * (len(lines) > 1)} {', '.join(lines[:10] + ['...'] * (len(lines) > 10))})"
            which = f"{len(lines):,} of its {len(found):,} records {named}{', which cannot be read' * is_unread}"
            complain(f"{formats.place(path)}: no certificate for {which}")
            outcomes |= set() if is_unread else {None}
    return 1 if False in outcomes else 3 if None in outcomes else 0
