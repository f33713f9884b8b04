from concurrent.futures import Executor, ThreadPoolExecutor

import pytest


@pytest.fixture
def here():
    """An executor in this process, so that the workers see what a test has set."""
    with ThreadPoolExecutor(1) as executor:
        yield executor


@pytest.fixture
def idle():
    """An executor for a run that must find all its batches in its file."""

    class Idle(Executor):
        def submit(self, *_):
            pytest.fail("a batch is run again")

    return Idle()
