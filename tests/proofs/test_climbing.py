"""`check` without a size."""

import pytest

from fairmms import InputError
from fairmms_proofs import check
from fairmms_proofs.checker.climbing import sizes_to_climb


def deal(values):
    """EF1 on ordered goods, until the tenth good."""
    agents, goods = range(len(values)), range(len(values[0]))
    return [[g for g in goods if (g % len(agents) if g < 9 else 0) == agent] for agent in agents]


@pytest.mark.slow
def test_it_climbs_until_a_size_is_refuted():
    result = check(deal, "ef1", agents=3, ordered=True, jobs=1)
    assert result.verdict == result.sizes[3, 12] == "refuted" and "12 items" in result.scope
    assert "3x12 refuted" in str(result) and result.to_json()["sizes"][-1]["items"] == 12


def test_it_never_ends_proved():
    result = check(deal, "ef1", items=3, ordered=True, jobs=1)
    assert result.sizes == {(2, 3): "proved", (3, 3): "proved"}
    assert result.verdict == "undecided" and not result


def test_the_ratio_follows_the_number_of_agents():
    result = check(lambda v: [[0, 1, 2]] + [[]] * (len(v) - 1), ratio="n - 2", items=3, jobs=1)
    assert result.sizes == {(2, 3): "proved", (3, 3): "refuted"}


def test_the_setting_bounds_the_sizes():
    assert {agents for agents, _ in sizes_to_climb(None, None, {"weights": "1,2,3"})} == {3}
    assert all(m <= 2 * n for n, m in sizes_to_climb(None, None, {"cap": 2}))
    assert sizes_to_climb(2, None, {"feasible": lambda bundle: len(bundle) > 2})[0] == (2, 6)
    assert max(m for _, m in sizes_to_climb(None, None, {"submodular": True})) == 10


@pytest.mark.parametrize(
    "options",
    [{"agents": 0}, {"agents": "3"}, {"items": 41}, {"items": 2.5}, {"cap": "x"}, {"weights": 3}],
)
def test_a_bad_question_is_an_error_at_any_size(options):
    with pytest.raises(InputError):
        check(deal, "ef1", **options)
