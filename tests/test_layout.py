"""The layout of the source, which is what a successor meets first: its parts, its imports and its names."""

import re
from collections import Counter
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import sage_gammoid

from .support import ROOT

PACKAGE = Path(sage_gammoid.__file__).parent
SOURCES = [path for path in sorted(PACKAGE.rglob("*")) if path.suffix in (".py", ".pyi", ".pyx", ".pxd", ".pxi")]

# Each part may import those before it. So the checker, in _proofs, can use nothing of the search.
LAYERS = ["_base", "_proofs", "_matroids", "_theorems", "_certificates", "_tableaux", "_questions", "_files", "catalog"]
IMPORT = re.compile(r"^ *(?:from (\S+) c?import (\([^)]*\)|.*)|c?import (\S+))", re.MULTILINE)
DOCSTRING = re.compile(r'""".*?"""', re.DOTALL)


def module_of(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")


MODULES = set(map(module_of, SOURCES))


def imports_of(path):
    """Yield our modules that a file imports, also inside a function or only for annotations."""
    for source, names, plain in IMPORT.findall(DOCSTRING.sub("", path.read_text())):
        source = resolve_name(source or plain, module_of(path.with_name("__init__.py")))
        for name in re.findall(r"\w+", re.sub(r" as \w+|#.*", "", names)) or [""]:
            yield from [module for module in (f"{source}.{name}", source) if module in MODULES][:1]


def test_imports_point_one_way():
    assert {path.name for path in PACKAGE.iterdir() if path.is_dir()} - {"__pycache__"} == set(LAYERS)
    for i, part in enumerate(LAYERS):
        imported = {name for path in SOURCES if PACKAGE / part in path.parents for name in imports_of(path)}
        assert {name.split(".")[1] for name in imported - {"sage_gammoid"}} <= set(LAYERS[: i + 1]), part


def test_there_is_no_circle_of_imports():
    graph = TopologicalSorter()
    for path in SOURCES:
        graph.add(module_of(path), *set(imports_of(path)) - {module_of(path)})
    assert set(graph.static_order()) == MODULES


def test_the_name_of_a_class_has_one_meaning():
    definition = re.compile(r"^(?:cdef )?class (\w+)", re.MULTILINE)
    definitions = [path for path in SOURCES if path.suffix not in (".pyi", ".pxd")]
    names = Counter(name for path in definitions for name in definition.findall(path.read_text()))
    assert "Obstruction" in names and [name for name in names if names[name] > 1] == []


def test_no_markup_would_show_in_the_help():
    assert [
        path.name for path in SOURCES if re.search(r":(class|meth|func|attr|mod|doc|ref):`", path.read_text())
    ] == []


def test_the_tests_have_the_folders_of_the_package():
    folders = {path.parent.name for path in (ROOT / "tests").glob("*/__init__.py")}
    assert folders == {part[1:] for part in LAYERS if part.startswith("_")}
