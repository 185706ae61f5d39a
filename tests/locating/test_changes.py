"""How two phases are said to differ: a case on either side of each threshold."""

import numpy as np
import pytest

from runscan._base.sample import sample_of
from runscan._charts.chart import Claim
from runscan._locating.account import account
from runscan._locating.describe import changes
from runscan._locating.describe.changes import change_between
from runscan._locating.describe.chart_findings import _is_retold
from runscan._locating.describe.phase_statistics import Line, PhaseStatistics


def flat(level, spread=1.0):
    """Between two of these, the standard error of a mean or of a log spread is 0.2."""
    return PhaseStatistics(0, 50, level, level, spread, None)


def drift(first, last, spread):
    middle = (first + last) / 2
    return PhaseStatistics(0, 100, middle, middle, spread, Line((last - first) / 99, first, last))


def test_spreads_within_a_tenth_are_no_change():
    assert change_between(flat(0), flat(0, 1.09), False, True) is None
    assert change_between(flat(0), flat(0, 1.12), False, True).word == "wider"


@pytest.mark.parametrize(("shift", "word"), [(0.8, "wider"), (0.86, "higher")])
def test_a_cut_in_spread_is_one_of_level_from_three_standard_errors_of_the_medians(shift, word):
    # 3 · 1.25 · sqrt((1 + 1.2²) / 50) = 0.83
    assert change_between(flat(0), flat(shift, 1.2), False, True).word == word


@pytest.mark.parametrize(
    ("level", "spread", "is_told"),
    [(-100, 2.18, False), (-100, 2.27, True), (100, 5.8, False), (100, 6.2, True)],
)
def test_spread_is_told_beside_level_if_it_is_clear_and_does_not_follow_it(level, spread, is_told):
    # Four standard errors are a ratio of 2.23. A tripled level accounts for a ratio of 6.
    assert change_between(flat(level), flat(300, spread), True, True) == (True, is_told, "higher")


@pytest.mark.parametrize(("last", "returns"), [(1.9, True), (2.1, False)])
def test_a_spread_is_back_within_a_factor_of_two(last, returns):
    assert changes.spread_returns([flat(0, s) for s in (1, 10, last)]) == returns


@pytest.mark.parametrize(
    ("levels", "returns"),
    [
        ((0, 10, 0.72), True),
        ((0, 10, 0.78), False),
        ((0, 10, 17.9, 0), True),
        ((0, 10, 18.1, 0), False),
    ],
)
def test_an_excursion_comes_back_and_keeps_together(levels, returns):
    assert changes.level_returns([flat(level) for level in levels]) == returns


@pytest.mark.parametrize(("middle", "count"), [([20, 16, 20], 1), ([20, 16, 20, 16], 4)])
def test_an_excursion_has_up_to_three_phases(middle, count):
    y = np.repeat([0.0, *middle, 0], 20)
    assert len(account(sample_of(y), True, ()).findings) == count


@pytest.mark.parametrize(
    ("last", "spread", "small", "clear"), [(99, 0.01, 1.4, 1.6), (0.1, 1, 0.7, 0.77)]
)
def test_a_jump_must_outdo_both_the_drift_and_the_noise(last, spread, small, clear):
    # 3 · sqrt(4 / 100 + 1 / 50) = 0.735
    before = drift(0, last, spread)
    assert changes.jump(before, flat(last + small, spread)) == 0
    assert changes.jump(before, flat(last + clear, spread)) == pytest.approx(clear)


@pytest.mark.parametrize(("level", "word"), [(9.5, "slope"), (10.5, "higher")])
def test_a_jump_after_a_drift_is_a_new_level_if_half_of_it_shows_in_the_medians(level, word):
    assert change_between(drift(10, 0, 0.1), flat(level, 0.1), True, False).word == word


def test_noiseless_changes_rank_as_very_clear_ones():
    levels = [changes.level_z(flat(1, s), [flat(0, s)]) for s in (0, 0.9e-6, 1.1e-6)]
    spreads = [changes.spread_z(flat(0, s), [flat(0)]) for s in (0, 0.009, 0.011)]
    assert levels[0] == levels[1] > levels[2]
    assert spreads[0] == spreads[1] > spreads[2]


@pytest.mark.parametrize(
    ("ends", "is_retold"),
    [
        ((10, 45, 55, 90), True),
        ((11, 45, 55, 90), False),
        ((10, 45, 56, 90), False),
        ((10, 45, 55, 89), False),
    ],
)
def test_higher_here_and_lower_in_nearly_all_the_rest_is_told_once(ends, is_retold):
    one, other = Claim(*ends[:2], 1), Claim(*ends[2:], 1)
    assert _is_retold(one, "higher", other, "lower", 100) == is_retold
