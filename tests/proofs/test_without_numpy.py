"""Proofs, shares and the simple search need neither numpy nor HiGHS, which a browser lacks."""

import json
import os
import random
import subprocess
import sys

import pytest

import fairmms

SCRIPT = """
import json, sys
sys.modules.update(numpy=None, highspy=None)  # Importing either now fails.
import fairmms, fairmms_proofs

def first_takes_all(values):
    return [range(len(values[0])), *[[]] * (len(values) - 1)]

row, values = json.loads(sys.argv[1])
unsettled = fairmms_proofs.check("envy-graph", agents=4, items=9, time_limit=1)
print(json.dumps([
    fairmms_proofs.check(first_takes_all, "ef1", agents=2, items=1).verdict,
    fairmms_proofs.check(first_takes_all, "ef1", agents=6, items=20).verdict,
    unsettled.trials > 0 and unsettled.reason,
    fairmms.maximin_share(row, 5).upper,
    str(fairmms.audit(values, fairmms.allocate(values, algorithm="optimal")).worst_ratio),
]))
"""


@pytest.mark.slow
def test_the_results_are_those_with_numpy():
    chance = random.Random(0)
    # With numpy, each of these two is hard enough to call for it.
    row = [chance.randrange(10**6) for _ in range(22)]
    common = [chance.randrange(10**6) for _ in range(14)]
    values = [[value + chance.randrange(5) for value in common] for _ in range(5)]
    command = [sys.executable, "-c", SCRIPT, json.dumps([row, values])]
    environment = {**os.environ, "FAIRMMS_START_METHOD": "inline"}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    assert done.returncode == 0, done.stderr
    proof, search, reason, share, ratio = json.loads(done.stdout)
    assert (proof, search) == ("proved", "refuted")
    assert "not available: the search by linear programming" in reason
    assert share == fairmms.maximin_share(row, 5).lower
    best = fairmms.allocate(values, algorithm="optimal")
    assert ratio == str(fairmms.audit(values, best).worst_ratio)
