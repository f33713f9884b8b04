"""The command ``sage-gammoid``."""

import argparse
import json
import os
import sys
from concurrent.futures import BrokenExecutor
from contextlib import nullcontext
from importlib.resources import files

import sage_gammoid
from sage_gammoid._base import isolated
from sage_gammoid._base.workers import dask_client
from sage_gammoid._files.formats import CHOICES, OPTIONS

from .deciding import decide
from .messages import complain
from .sessions import notebook, prompt
from .verifying import verify


def _checker(arguments: argparse.Namespace) -> None:
    sys.stdout.buffer.write(files("sage_gammoid._proofs").joinpath("check.py").read_bytes())


def _census(arguments: argparse.Namespace) -> None:
    options = {name: getattr(arguments, name) for name in ("store", "progress", "workers", "timeout")}
    with nullcontext() if arguments.scheduler is None else dask_client(arguments.scheduler) as client:
        table = sage_gammoid.census(arguments.n, arguments.rank, executor=client, **options)
    print("\n".join(json.dumps(dict(row)) for row in table) if arguments.json else table)


def _join(arguments: argparse.Namespace) -> None:
    kept = [arguments.output] if os.path.exists(arguments.output) and os.path.getsize(arguments.output) else []
    joint = sage_gammoid.MatroidTableau.join(*map(sage_gammoid.MatroidTableau.load, arguments.files + kept))
    joint.save(arguments.output)
    print(repr(joint).splitlines()[0])


# Each argument has its flags, its help, and what else argparse needs.
_ARGUMENTS: dict[str, tuple[str, str, dict]] = {
    "file": ("file", "a file of matroids, or - for standard input", {}),
    "proofs": ("certificates", "a file of certificates, or - for standard input", {}),
    "matroids": ("file", "the matroids; by default those saved with the certificates", {"nargs": "?"}),
    "out": ("--certificates", "write each certificate, with its matroid, as JSON Lines", {"metavar": "OUT"}),
    "format": ("--format", "the format of the matroids; by default the first lines settle it", {}),
    "size": ("--size", "the number of elements, where the file does not say", {"type": int}),
    "rank": ("--rank", "the rank, where the file does not say; for a census, by default all", {"type": int}),
    "first_index": ("--first-index", "the first element, where the file gives only their number", {"type": int}),
    "order": ("--order", "the order of a chirotope's signs: Finschi's is colex, TOPCOM's lex", {}),
    "sets": ("--sets", "what a bare list holds; by default bases", {"type": OPTIONS["sets"]}),
    "field": ("--field", "the field of vectors, such as QQ, 2 or 'GF(4)', where the file does not say", {}),
    "ignore": ("--ignore", "a key or column that is not to be read", {"metavar": "KEY", "action": "append"}),
    "timeout": ("--timeout", "give up on one record after this long", {"metavar": "SECONDS", "type": float}),
    "workers": ("--workers", "how many processes; by default 1, and for a census one for each core", {"type": int}),
    "json": ("--json", "print one JSON object a line", {"action": "store_true"}),
    "n": ("n", "the number of elements", {"type": int}),
    "store": ("--store", "keep all counts and proofs here, and resume from it", {"metavar": "FILE"}),
    "progress": ("--progress", "keep only the counts and the gammoids here, and resume", {"metavar": "FILE"}),
    "scheduler": ("--scheduler", "use the workers of this Dask scheduler", {"metavar": "ADDRESS"}),
    "files": ("files", "tableau files or census stores; the first gives the goal", {"nargs": "+"}),
    "output": ("-o --output", "the joint tableau; what it holds already is kept", {"required": True}),
    "jupyter": ("jupyter", "a notebook or folder to open; after --, options for Jupyter", {"nargs": "*"}),
}
_COMMANDS = {
    "decide": (decide, f"file out workers json {' '.join(OPTIONS)}", "print a verdict for each matroid in a file"),
    "verify": (verify, f"proofs matroids json {' '.join(OPTIONS)}", "check saved certificates, without the solver"),
    "checker": (_checker, "", "print a checker of certificates that needs only Python: checker > check.py"),
    "census": (_census, "n rank store progress scheduler timeout workers json", "classify all matroids on n elements"),
    "join": (_join, "files output", "join tableau files into one"),
    "prompt": (prompt, "", "open a Sage prompt with the package loaded"),
    "notebook": (notebook, "jupyter", "open Jupyter, with a kernel that has Sage and the package loaded"),
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("sage-gammoid", description="Decide which matroids are gammoids, with proofs.")
    parser.add_argument("--version", action="version", version=f"%(prog)s {sage_gammoid.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (run, arguments, summary) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        command.set_defaults(run=run)
        for key in arguments.split():
            flags, text, more = _ARGUMENTS[key]
            command.add_argument(*flags.split(), help=text, **more).choices = CHOICES.get(key)
    return parser


def main(argv: list[str] | None = None) -> int:
    """
    Return 0, or 1 after bad input or a false certificate, or 130 after Ctrl-C. Bad usage exits with 2.

    ``verify`` returns 3 if nothing is wrong but something is left unchecked.
    """
    arguments = _parser().parse_args(argv)
    if hasattr(sys.stdout, "reconfigure"):  # Its encoding may lack a letter of a name.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = isolated(arguments.run, arguments)
        sys.stdout.flush()
        return status or 0
    except BrokenPipeError:  # The reader has seen enough, as with head.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (BrokenExecutor, ImportError, OSError, sage_gammoid.Undecided, ValueError) as error:
        complain(error)
    except KeyboardInterrupt:
        complain("interrupted")
        return 130
    return 1
