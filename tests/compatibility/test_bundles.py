"""Each algorithm gives the very bundles that it gave in each release, ties included."""

import json
from pathlib import Path

import pytest

from fairmms import allocate
from seeded import cases

FIRST, SECOND = (
    json.loads((Path(__file__).parent / commit / "bundles.json").read_text())
    for commit in ("6905e8a", "ab630df")
)


@pytest.mark.parametrize("case", FIRST | SECOND)
def test_the_bundles_are_the_released_ones(case):
    ((name, instances),) = (rest for each, *rest in cases() if each == case)
    assert FIRST.get(case, SECOND[case]) == SECOND[case]
    for values, released in zip(instances, SECOND[case], strict=True):
        assert list(map(list, allocate(values, algorithm=name).bundles)) == released
