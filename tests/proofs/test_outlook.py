"""What a time-out says about the proof."""

import pytest

from every_path import followed
from fairmms_proofs import check
from fairmms_proofs.checker.arguments import ask
from fairmms_proofs.checker.symbolic.estimate import estimated


def taking_turns(values):
    left, bundles = list(range(len(values[0]))), [[] for _ in values]
    for turn in range(len(left)):
        good = max(left, key=values[turn % len(values)].__getitem__)
        left.remove(good)
        bundles[turn % len(values)].append(good)
    return bundles


def test_the_estimate_is_near_the_number_of_paths():
    question = ask(taking_turns, claim="ef1", agents=2, items=4, flags={}, assume=None)
    estimate, paths = estimated(question, 600), followed(taking_turns, "ef1", items=4)[1].paths
    assert estimate.finished and paths / 2 < estimate.paths < paths * 2


@pytest.mark.slow
def test_a_time_out_says_where_the_paths_fork_and_what_would_help():
    result = check(taking_turns, "ef1", agents=3, items=9, time_limit=12)
    line = taking_turns.__code__.co_firstlineno + 3
    assert result.verdict == "undecided" and result.to_json()["outlook"] == [*result.outlook]
    for words in (f"line {line} (100%)", "paths followed", "A proof needs", "With --ordered"):
        assert words in str(result)
