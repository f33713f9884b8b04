"""The manual lists the files that a verdict rests on. They import no other code that could bear on it, and run none."""

import re
from pathlib import Path

import sage_gammoid
from sage_gammoid import Certificate
from sage_gammoid._matroids.from_sage import functions, reading

from ..support import DATA, ROOT
from .judging import modules_that_run

PACKAGE = Path(sage_gammoid.__file__).parent
MANUAL = (ROOT / "doc" / "certificates.rst").read_text()
TABLE = MANUAL[MANUAL.index("* - Files") :].split("\n\n")[0]
LISTED = {
    pattern: [path for path in PACKAGE.glob(pattern) if path.suffix in (".py", ".pyi", ".pyx", ".pxi")]
    for pattern in re.findall(r"``(_\w+/[\w/*.]+)``", TABLE)
}


def module_of(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__")


def imports_of(path):
    """Yield the modules of the package that a file imports, at its top or in a function."""
    for dots, name, names in re.findall(
        r"^\s*from (\.+|sage_gammoid\.?)([\w.]*) c?import (.*)", path.read_text(), re.M
    ):
        folder = path.parents[len(dots) - 1] if dots[0] == "." else PACKAGE
        target = folder.joinpath(*name.split("."))
        inside = [
            target / word
            for word in re.findall(r"\w+", names)
            if [*target.glob(f"{word}.py*"), *target.glob(f"{word}/")]
        ]
        yield from map(module_of, inside or [target])


TRUSTED = {module_of(path): path for paths in LISTED.values() for path in sorted(paths)}  # a source after its stub
CLASSES = {name for name in TRUSTED if name.startswith("_certificates")}


def test_the_rules_import_only_listed_files():
    assert all(LISTED.values()) and "_proofs.rules.obstructions" in TRUSTED
    imported = {name: set(imports_of(path)) for name, path in TRUSTED.items() if name not in CLASSES}
    assert "_proofs.check" in imported["_proofs.rules.obstructions"]
    assert {name: others - TRUSTED.keys() for name, others in imported.items() if others - TRUSTED.keys()} == {}


def test_verifying_runs_only_listed_files(monkeypatch):
    """The classes of the certificates also import what finishes and writes a proof, so they are watched at work."""
    monkeypatch.setattr(reading, "validate", lambda transcript: None)  # the test of the axioms, which can only refuse
    monkeypatch.setattr(functions, "unproven", lambda transcript: [])
    ran = set()
    for line in (DATA / "certificates-4.jsonl").read_text().splitlines():
        if '"rank program"' not in line:  # an outline, which untrusted code completes
            M = Certificate.from_json(line).matroid()
            ran |= modules_that_run(lambda line=line, M=M: Certificate.from_json(line).verify(M))
    assert ran - TRUSTED.keys() == {"_certificates.finishing"}
    assert ran >= CLASSES
