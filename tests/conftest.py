from contextlib import ExitStack
from itertools import count

import pytest
from hypothesis import HealthCheck, settings

from sage_gammoid._tableaux.findings import cache

from .routes import using

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def empty_cache():
    cache.clear()


@pytest.fixture
def use():
    """``use(methods=, without=, limits=)`` does what ``routes.using`` does, until the end of the test."""
    with ExitStack() as stack:
        yield lambda *arguments, **options: stack.enter_context(using(*arguments, **options))


@pytest.fixture
def clock(monkeypatch):
    """A second passes at each look at the clock, so that a timeout stands for the same work on every machine."""
    looks = count()
    monkeypatch.setattr("sage_gammoid._base.clock.monotonic", looks.__next__)
    return looks.__next__
