import pytest
from hypothesis import HealthCheck, settings

from sage_gammoid._tableau import algorithms

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def empty_cache():
    algorithms.cache.clear()
