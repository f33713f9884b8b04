"""
The script that a local worker runs first. Its pool sets the name ``PARENT`` to the ID of the parent process.

It is run by its path, because ``import sage_gammoid`` might find another copy of the package than the parent has: a
prompt puts the current folder on ``sys.path`` only after it has loaded the installed one.
"""

import os
import signal
import sys
import threading
import time
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path


def exit_without(parent: int) -> None:
    """Wait until the parent has been killed, and then end this process."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


if "PARENT" in globals():
    spec = spec_from_file_location("sage_gammoid", Path(__file__).parents[1] / "__init__.py")
    assert spec is not None and spec.loader is not None
    sys.modules[spec.name] = package = module_from_spec(spec)
    spec.loader.exec_module(package)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent; importing Sage has set a handler
    threading.Thread(target=exit_without, args=[globals()["PARENT"]], daemon=True).start()
