"""Property tests are seeded and keep no state. HYPOTHESIS_PROFILE=thorough searches longer."""

import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=5000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(autouse=True)
def one_hash_seed(request, monkeypatch):
    """Each seed costs a fresh interpreter, so only the tests of the plain runs try them all."""
    if request.path.name != "test_plain_runs.py":
        monkeypatch.setattr("fairmms_proofs.checker.plain.opinion.MOST_SEEDS", 1)
