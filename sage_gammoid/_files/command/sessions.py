"""The commands ``prompt`` and ``notebook``, which open Sage with the package loaded."""

import json
import os
import sys
import tempfile
from argparse import Namespace
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from sage_gammoid._base.sage import GLOBALS

# Sage's own kernel has this name too. So notebooks pass between the two, and ours hides the one that cannot start.
KERNEL = "sagemath"

_IMPORTS = [*(f"from {module} import *" for module in GLOBALS), "import sage_gammoid"]
_FRONT_ENDS = ["jupyterlab.labapp", "notebook.app", "notebook.notebookapp"]  # JupyterLab, and Notebook 7 and 6


def prompt(arguments: Namespace) -> None:
    if not find_spec("sage.repl"):
        raise ImportError("the prompt needs Sage's own: pip install passagemath-repl")
    app = import_module("sage.repl.interpreter").SageTerminalApp.instance()
    app.initialize([])
    app.shell.run_cell("\n".join(_IMPORTS))
    app.start()


def notebook(arguments: Namespace) -> None:
    """Run Jupyter until it is shut down. Nothing is written to the user's own settings."""
    front_end = next((name for name in _FRONT_ENDS if find_spec(name.split(".")[0]) and find_spec(name)), None)
    if not (front_end and find_spec("sage.repl") and find_spec("ipykernel")):
        raise ImportError('this needs Jupyter and a kernel: in the clone, pip install ".[notebook]" passagemath-repl')
    with tempfile.TemporaryDirectory(prefix="sage_gammoid-") as folder:
        offer_kernel(folder)
        import_module(front_end).main([f"--MappingKernelManager.default_kernel_name={KERNEL}", *arguments.jupyter])


def offer_kernel(folder: str) -> None:
    """Describe the kernel in this folder, and let Jupyter find it there."""
    # -P keeps the notebook's folder off sys.path until the package has been imported.
    argv = [sys.executable, "-P", "-c", f"from {__name__} import kernel; kernel()", "-f", "{connection_file}"]
    (path := Path(folder, "kernels", KERNEL, "kernel.json")).parent.mkdir(parents=True)
    path.write_text(json.dumps({"argv": argv, "display_name": "SageMath with sage_gammoid", "language": "sage"}))
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, [folder, os.environ.get("JUPYTER_PATH")]))


def kernel() -> None:
    # Sage's kernel takes its names from this module, which passagemath's smaller wheels lack.
    if not find_spec("sage.all_cmdline"):
        sys.modules["sage.all_cmdline"] = import_module("sage.all__sagemath_repl")
    kernel_class = import_module("sage.repl.ipython_kernel.kernel").SageKernel
    import_module("ipykernel.kernelapp").IPKernelApp.launch_instance(kernel_class=kernel_class, exec_lines=_IMPORTS)
