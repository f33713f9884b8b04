"""The notebook's kernel, started as Jupyter starts it, on the loopback interface."""

import os
import re
import sys
from argparse import Namespace

import pytest

from sage_gammoid._files.command import sessions

jupyter_client = pytest.importorskip("jupyter_client")


@pytest.fixture(scope="module")
def run_cell(tmp_path_factory):
    """Give a function that runs a cell, and returns the data of its result."""
    folder = tmp_path_factory.mktemp("notebook")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PATH", "")
        sessions.offer_kernel(str(folder))
        manager = jupyter_client.KernelManager(kernel_name=sessions.KERNEL, ip="127.0.0.1")
        manager.start_kernel(cwd=folder, env={**os.environ, "DOT_SAGE": str(folder), "IPYTHONDIR": str(folder)})
    client = manager.client()
    client.start_channels()

    def run(code):
        messages = []
        reply = client.execute_interactive(code, timeout=300, output_hook=messages.append)["content"]
        assert reply["status"] == "ok", reply
        results = [message["content"] for message in messages] + reply["payload"]
        return next(result["data"] for result in results if "data" in result)

    try:
        client.wait_for_ready(timeout=300)
        yield run
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_a_cell_has_the_names_and_the_syntax_of_sage(run_cell):
    cell = "matroids.Whirl(2^2).is_gammoid(), sage_gammoid.is_gammoid(Matroid(graphs.CompleteGraph(4))), 2/4"
    assert run_cell(cell)["text/plain"] == "(True, False, 1/2)"


def test_a_plot_comes_as_a_picture(run_cell):
    assert run_cell("matroids.Whirl(3).is_gammoid(certificate=True)[1].plot()")["image/png"].startswith("iVBOR")


def test_help_shows_the_defaults(run_cell):
    text = run_cell("M = matroids.Whirl(3)\nM.is_gammoid?")["text/plain"]
    plain = re.sub(r"\x1b\[[0-9;]*m|\s", "", text)  # without colours and spaces
    # Sage 9.5 shows the annotations too.
    assert re.search(r"certificate(:bool)?=False,\*,", plain) and re.search(r"timeout(:float\|None)?=None,", plain)


def test_the_users_own_kernels_stay_on_the_path(monkeypatch, tmp_path):
    monkeypatch.setenv("JUPYTER_PATH", "theirs")
    sessions.offer_kernel(str(tmp_path))
    assert os.environ["JUPYTER_PATH"].split(os.pathsep) == [str(tmp_path), "theirs"]


def test_without_jupyter_the_command_says_how_to_get_it(monkeypatch):
    for name in ("jupyterlab", "notebook"):
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(ImportError, match=r"\[notebook\]"):
        sessions.notebook(Namespace(jupyter=[]))
