"""``python -m benchmarks NAME...`` prints the figures of ``doc/performance.rst`` and ``doc/census.rst``."""

import argparse
import subprocess
import sys
from importlib import import_module

# Each is a function of that name, in this module.
BENCHMARKS = {
    "common": "sweeps",
    "verifying": "sweeps",
    "hard": "sweeps",
    "frontier": "sweeps",
    "large": "large",
    "families": "flats",
    "wide": "flats",
    "methods": "methods",
    "comparing": "comparing",
    "paving": "hard_files",
    "layered": "hard_files",
    "symmetric": "hard_files",
    "petersen": "hard_files",
    "hyperplanes": "hard_files",
    "racing": "racing",
    "digraphs": "digraphs",
    "arcs": "digraphs",
    "refutations": "refutations",
    "first_call": "overheads",
    "storage": "overheads",
    "reading": "reading",
    "look_ups": "look_ups",
    "startup": "overheads",
    "deadlines": "overheads",
    "baseline": "censuses",
    "scaling": "censuses",
    "growing": "censuses",
    "rank_4": "censuses",
    "rank_5": "censuses",
    "vertices": "censuses",
    "completeness": "completeness",
}

parser = argparse.ArgumentParser(prog="python -m benchmarks")
parser.add_argument("names", nargs="+", choices=BENCHMARKS)
parser.add_argument(
    "--seed", type=int, help="for paving, symmetric and layered: make fresh cases in place of the stored ones"
)
arguments = parser.parse_args()
names, options = arguments.names, {} if arguments.seed is None else {"seed": arguments.seed}
if options and not set(names) <= {"paving", "symmetric", "layered"}:
    parser.error("only paving, symmetric and layered take a seed")
if len(names) > 1:  # a process for each, so that each has an empty cache and its own peak memory
    command = [sys.executable, "-m", "benchmarks", *(f"--{name}={value}" for name, value in options.items())]
    sys.exit(max([subprocess.call([*command, name]) for name in names]))
benchmark = getattr(import_module(f"benchmarks.{BENCHMARKS[names[0]]}"), names[0])
sys.stdout.reconfigure(line_buffering=True)
print(f"\n== {names[0]}: {benchmark.__doc__}")
benchmark(**options)
