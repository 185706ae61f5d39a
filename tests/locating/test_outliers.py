"""The fences: a case on either side of each threshold."""

from math import inf

import numpy as np
import pytest

from runscan._locating.estimate.outliers import (
    _fence_after_ties,
    fences,
    find_outliers,
    gross_fences,
)


def test_an_exponential_tail_passes_its_fence_in_two_series_of_a_hundred():
    rows = np.sort(np.random.default_rng(0).exponential(size=(4000, 100)))
    assert np.mean([y[-1] > fences(y, 0.0)[1] for y in rows]) == pytest.approx(0.02, abs=0.006)


def test_the_fence_rests_on_the_60th_and_95th_percentiles():
    y = np.arange(100.0)
    nudged = [fences(y + 0.5 * (y == at), 0.0)[1] for at in range(100)]
    assert np.flatnonzero(np.array(nudged) != fences(y, 0.0)[1]).tolist() == [60, 95]


@pytest.mark.parametrize(("upper", "counted"), [(0.5, 0.5), (0.2, 0.3 * 1.2)])
def test_a_short_tail_counts_as_three_tenths_of_both(upper, counted):
    y = np.interp(range(100), [4, 39, 60, 95], [-1, 0, 0.5, 0.5 + upper])
    low, high = fences(y, 0.0)
    assert (high - y[95]) / (y[4] - low) == pytest.approx(counted)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("count", "gap", "are_outliers"),
    [
        (15, 1.5, False),  # 2.25 times the range from the far quartile is 1.58
        (15, 1.7, True),
        (20, 5, True),
        (21, 5, False),
        (30, 9.4, False),  # 15.25 times that range is 9.72
        (30, 10, True),
        (45, 100, True),
        (46, 100, False),
    ],
)
def test_many_outliers_are_known_by_the_gap_before_them(count, gap, are_outliers, sign):
    y = sign * np.r_[np.linspace(0, 1, 100 - count), np.full(count, 1 + gap)]
    found = find_outliers(y, np.sort(y))
    assert (0 if found is None else found.sum()) == count * are_outliers


@pytest.mark.parametrize(("gap", "fence"), [(29, inf), (31, 1)])
def test_ten_values_need_a_gap_of_forty_ranges(gap, fence):
    assert gross_fences(np.r_[np.linspace(0, 1, 9), 1 + gap], 0.0) == (-inf, fence)


@pytest.mark.parametrize(
    ("distinct", "gap", "width", "fence"),
    [
        (6, 20, 100, 1),
        (5, 20, 100, inf),
        (5, 105, 1000, 1),
        (5, 95, 1000, inf),
        (5, 20, 13, 1),  # the gap is thrice the nearer half of the values beyond at a width of 13.8
        (5, 20, 15, inf),
    ],
)
def test_among_ties_a_gap_must_be_vast_or_stand_out(distinct, gap, width, fence):
    within = np.r_[np.zeros(69 - distinct), np.linspace(0, 1, distinct + 1)]
    y = np.r_[within, 1 + gap + np.linspace(0, width, 30)]
    assert gross_fences(y, 0.2)[1] == fence


def test_three_values_beyond_the_ties_show_the_pace_of_a_tail():
    assert _fence_after_ties(np.r_[np.zeros(38), 1, 2], 4, 0.1) == -inf
    assert 3 < _fence_after_ties(np.r_[np.zeros(37), 1, 2, 3], 4, 0.1) < inf
