"""The command ``decide``."""

import json
import os
from argparse import Namespace
from contextlib import ExitStack, closing
from itertools import count, islice, takewhile

import sage_gammoid
from sage_gammoid._base import Unfinished, isolated, within
from sage_gammoid._base.workers import workers_for
from sage_gammoid._files import building, formats

from .messages import cause, printed


def _report(line: int, record: dict | Exception, timeout: float | None, save: bool) -> dict:
    """Return what to print, and under ``saved`` any certificate."""
    name, read_as, n, r = map((record if isinstance(record, dict) else {}).get, ["name", "read_as", "n", "r"])
    report = {"line": line, "name": name, "read_as": read_as, "size": n, "rank": r}
    try:
        with within(timeout):  # one deadline for validating and deciding
            M = building.build(record)
            report |= {"size": len(M), "rank": int(M.full_rank())}
            verdict, proof = sage_gammoid.is_gammoid(M, True)
            saved = json.loads(proof.to_json()) | ({"name": name} if name else {}) if save else None
    except (sage_gammoid.Undecided, Unfinished) as error:
        return report | {"gammoid": None, "reason": cause(error)}
    except ValueError as error:
        return {"line": line, "error": str(error)}
    # Where the certificate has no short form for its matroid, the record goes with it, so that it verifies alone.
    if saved and ("matroid" not in saved or saved["matroid"]["kind"] == "minor"):
        saved["input"] = record
    return report | {"gammoid": verdict, "reason": None if verdict else proof.reason, "saved": saved}


def _reports(batch: list, timeout: float | None, save: bool) -> list[dict]:
    return [isolated(_report, line, record, timeout, save) for line, record in batch]


def _sentence(report: dict) -> str:
    text = {True: "gammoid", False: "not a gammoid", None: "undecided"}[report["gammoid"]]
    text += f" ({report['reason']})" if report["reason"] else ""
    name = report["name"] and (report["name"] if report["name"].isprintable() else repr(report["name"])) + ", "
    return text + (f" [{name or ''}read as {report['read_as']}]" if report["read_as"] else "")


def decide(arguments: Namespace) -> int:
    path, target, status, out = arguments.file, arguments.certificates, 0, None
    if target and os.path.exists(target) and os.path.samefile("/dev/stdin" if path == "-" else path, target):
        raise ValueError(f"the certificates would overwrite the matroids in {target}")
    found, rest = formats.records_in(path, formats.checked(vars(arguments))), (arguments.timeout, bool(target))
    with closing(found), ExitStack() as stack:
        reports = (_report(line, record, *rest) for line, record in found)
        if arguments.workers not in (None, 1):  # The batches start small, so that a few hard cases are shared out too.
            batches = takewhile(bool, (list(islice(found, min(1 + i // 10, 200))) for i in count()))
            workers = stack.enter_context(workers_for(None, arguments.workers))
            results = workers.map(_reports, ((None, (batch, *rest)) for batch in batches), ordered=True)
            reports = (report for _, batch in results for report in batch)
        for position, report in enumerate(printed(reports, path, "matroid", None if arguments.json else _sentence), 1):
            status |= "error" in report
            # Not before there is a verdict, so that a mistaken call leaves old certificates alone.
            if target and out is None and "error" not in report:
                out = stack.enter_context(open(target, "w", encoding="utf-8"))
            if saved := report.pop("saved", None):
                print(json.dumps(saved | {"record": position}), file=out, flush=True)
    return status
