"""The package as a whole: its import, its layers, its public names, and the examples in its documentation."""

import ast
import doctest
import inspect
import json
import pickle
import re
import shutil
import subprocess
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest

import sage_gammoid
from sage_gammoid._base.public import install

from .support import COMMAND, K4, ROOT, Matroid, matroids, run_python

PACKAGE = Path(sage_gammoid.__file__).parent
DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef)


def test_only_the_documented_names_are_public():
    assert {name for name in dir(sage_gammoid) if not name.startswith("_")} == set(sage_gammoid.__all__)
    reference = (ROOT / "doc" / "reference.rst").read_text()
    assert [name for name in sage_gammoid.__all__ if f"sage_gammoid.{name}" not in reference] == []


def test_a_method_of_sage_is_never_replaced():
    install("rank")
    assert K4.rank() == 3


# These, and all inside them, wait until they are used.
LIBRARIES = ["highspy", "loky", "distributed", "pysat", "tqdm", "sqlite3", "concurrent.futures"]
PARTS = ["_base.workers", "_proofs.rules", "_proofs.views", "_proofs.check", "_certificates", "_files", "catalog"]
PARTS += ["_tableaux.tableau", "_tableaux.census", "_tableaux.storage", "_questions.methods"]
PARTS += ["_tableaux.programs", "_theorems.rank_program.portfolio", "_theorems.annealing"]
FIRST_USES = """
import inspect, json, pickle, sys
from importlib import import_module, util
for name in ["sage.all"] if util.find_spec("sage.all") else ["sage.all__sagemath_modules", "sage.all__sagemath_graphs"]:
    import_module(name)
before = set(sys.modules)
import sage_gammoid
from sage.matroids.basis_matroid import BasisMatroid
M, found = BasisMatroid(groundset="abc", bases=["ab", "ac"]), {}
found["names"] = dir(sage_gammoid), dir(M)
M.is_gammoid()
found["imported"] = [sys.modules[name].__name__ for name in set(sys.modules) - before]
proof = M.is_gammoid(certificate=True)[1]
found["certified"] = list(set(sys.modules) - before)
found["pickle"] = pickle.dumps(proof, 0).decode()
for name, home in sage_gammoid._HOMES.items():  # the way that the package's own modules come by them
    if inspect.isclass(cls := home and getattr(import_module(f"sage_gammoid.{home}"), name)):
        found.setdefault("modules", {})[name] = cls.__module__
from sage_gammoid import *
found["starred"] = dir()
print(json.dumps(found))
"""


@pytest.fixture(scope="module")
def first_uses():
    result = run_python(FIRST_USES)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def inside(modules, names):
    return [module for module in modules if any(f"{module}.".startswith(f"{name}.") for name in names)]


def test_the_import_loads_only_what_a_small_question_needs(first_uses):
    parts = [f"sage_gammoid.{part}" for part in PARTS]
    assert all(map(find_spec, parts))
    assert inside(first_uses["imported"], LIBRARIES + parts) == []
    later = ["_certificates.writing", "_certificates.pictures", "_tableaux.storage", "_tableaux.census", "_files"]
    assert inside(first_uses["certified"], [f"sage_gammoid.{part}" for part in later]) == []


def test_names_that_are_not_loaded_yet_behave_like_the_others(first_uses):
    in_package, on_matroids = map(set, first_uses["names"])
    assert set(sage_gammoid.__all__) <= in_package & set(first_uses["starred"])
    assert {"is_transversal", "gammoid_obstruction"} <= on_matroids
    assert first_uses["pickle"].startswith("csage_gammoid\nRepresentation\n")
    assert first_uses["modules"] == dict.fromkeys(first_uses["modules"], "sage_gammoid")
    for function in (type(K4).is_transversal, sage_gammoid.is_transversal, sage_gammoid.is_gammoid):
        assert pickle.loads(pickle.dumps(function)) is function
    assert pickle.loads(pickle.dumps(K4.is_transversal))() is False
    assert not hasattr(sage_gammoid, "is_gamoid")


def test_without_sage_the_import_says_how_to_get_one():
    result = run_python("import sys; sys.modules['sage'] = None; import sage_gammoid")
    assert "ImportError: sage_gammoid needs SageMath" in result.stderr and "[passagemath]" in result.stderr


def test_an_unbuilt_source_tree_says_what_to_do(tmp_path):
    source = tmp_path / "sage_gammoid"
    shutil.copytree(PACKAGE, source, ignore=shutil.ignore_patterns("*.so", "__pycache__"))
    (source / "_matroids" / "table.pyx").touch()  # which an installed package lacks
    message = run_python("import sage_gammoid", cwd=source.parent).stderr.splitlines()[-1]
    assert message.startswith("ImportError") and "has not been built" in message and "pip install" in message


def test_the_sage_prompt(tmp_path, monkeypatch):
    monkeypatch.setenv("DOT_SAGE", str(tmp_path))
    typed = "print('got', matroids.Whirl(2^2).is_gammoid(timeout=60.0), sage_gammoid.is_gammoid(matroids.Wheel(3)))\n"
    result = subprocess.run([*COMMAND, "prompt"], input=typed, capture_output=True, text=True, timeout=300)
    assert "got True False" in result.stdout


def public_names():
    public = {name: getattr(sage_gammoid, name) for name in sage_gammoid.__all__}
    public |= {name: getattr(sage_gammoid.catalog, name) for name in sage_gammoid.catalog.__all__}
    for name, cls in list(public.items()):
        if inspect.isclass(cls):
            public |= {f"{name}.{key}": getattr(cls, key) for key in dir(cls) if not key.startswith("_")}
    return public


def test_the_help_of_sage_shows_true_signatures():
    from sage.misc.sageinspect import sage_getargspec

    members = public_names().values()
    ours = [
        f for f in members if inspect.isroutine(f) and (getattr(f, "__module__", None) or "").startswith("sage_gam")
    ]
    assert sage_gammoid.is_gammoid in ours and sage_gammoid.MatroidTableau.load in ours
    for function in ours:
        true = inspect.getfullargspec(inspect.unwrap(getattr(function, "__func__", function)))
        assert sage_getargspec(function)[:6] == true[:6], function
    assert sage_getargspec(K4.is_gammoid).args == ["self", "certificate"]


def test_a_flag_must_be_a_truth_value():
    proof = K4.gammoid_obstruction()
    calls = [lambda: K4.is_gammoid(K4), lambda: K4.is_transversal("no"), lambda: K4.is_base_orderable(certificate=2)]
    for call in [*calls, lambda: proof.verify(K4, verbose="1"), lambda: sage_gammoid.is_gammoid(K4, [])]:
        with pytest.raises(TypeError, match="(certificate|verbose) must be True or False"):
            call()
    assert K4.is_gammoid(0) is False and K4.is_gammoid(K4.rank() // 3)[0] is False


def documented():
    texts = {name: member.__doc__ or "" for name, member in {"package": sage_gammoid, **public_names()}.items()}
    texts |= {path.name: path.read_text().replace("```", "") for path in [ROOT / "README.md", *ROOT.glob("doc/*.rst")]}
    return {name: text for name, text in texts.items() if ">>>" in text}


@pytest.mark.parametrize("name", documented())
def test_examples(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if name == "recipes.rst" and not hasattr(matroids, "catalog"):
        pytest.skip("the recipes use the catalog and the class Gammoid of Sage 10")
    run_examples(name, documented()[name], {})


def run_examples(name, text, names):
    test = doctest.DocTestParser().get_doctest(text, {"Matroid": Matroid, "matroids": matroids} | names, name, name, 0)
    if not hasattr(matroids, "AllMatroids"):  # Sage 9.5, which has no class Gammoid either
        needs_more = re.compile(r"AllMatroids|\bGammoid\b|\.gammoid\(\)|\bG\.is_independent")
        test.examples = [example for example in test.examples if not needs_more.search(example.source)]
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS).run(test)
    assert attempted and not failed


def private_examples():
    """Yield each module with the docstrings in it that have examples, apart from the public ones."""
    public = {inspect.cleandoc(text) for text in documented().values()}
    for path in sorted(PACKAGE.rglob("*.py")):
        nodes = [node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, DOCUMENTED)]
        texts = [text for text in map(ast.get_docstring, nodes) if text and ">>>" in text and text not in public]
        if texts:
            yield ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"), texts


@pytest.mark.parametrize(
    "name, texts", list(private_examples()), ids=lambda value: value if isinstance(value, str) else ""
)
def test_examples_for_maintainers(name, texts, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for text in texts:
        run_examples(name, text, vars(import_module(name)))


def test_every_benchmark_can_be_imported():
    names = {path.stem for path in (ROOT / "benchmarks").glob("[a-z]*.py")}
    assert all(import_module(f"benchmarks.{name}").__doc__ for name in sorted(names))
