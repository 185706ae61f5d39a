"""What the search sees of outliers and of gross gaps."""

import numpy as np
import pytest

from runscan._locating.segment.gross_gaps import close_gross_gaps
from runscan._locating.segment.winsorize import _allow_for_lag, winsorize


def closed(start, stop):
    y = np.linspace(0, 1, 11)[np.arange(100) % 11]
    y[start:stop] = 1000
    return close_gross_gaps(y, np.sort(y), 0.1)


@pytest.mark.parametrize(("value", "pulled"), [(3.9, 3.9), (4.1, 4), (8.4, 4), (8.6, 1)])
def test_an_outlier_is_pulled_to_the_reach_and_a_far_one_to_the_median(value, pulled):
    y = np.arange(100.0) % 2  # the reach is three usual differences, from a running median of 1
    y[50] = value
    assert winsorize(y, 0.0)[50] == pytest.approx(pulled)


@pytest.mark.parametrize(("count", "is_pulled"), [(4, True), (5, False)])
def test_five_spikes_among_25_differences_are_the_local_scale(count, is_pulled):
    y = np.zeros(100)
    y[[50, 45, 55, 40, 60][:count]] = 1
    assert winsorize(y, 0.0)[50] == (0 if is_pulled else 1)


@pytest.mark.parametrize(("length", "left"), [(3, 0), (4, 4)])
def test_four_outliers_in_a_row_are_left_to_be_a_phase(length, left):
    y = np.zeros(100)
    y[50 : 50 + length] = 1
    assert winsorize(y, 0.0).sum() == left


@pytest.mark.parametrize(("rise", "expected"), [(2, 3 * 2), (100, 4 + 3 * 2)])
def test_the_first_value_may_go_as_far_as_both_the_curve_and_its_neighbours_lead(rise, expected):
    reach = np.ones(7)
    _allow_for_lag(reach, np.array([9.0, 4, 2, 0, 0, 0, 0]), np.r_[np.zeros(6), -rise])
    assert reach[0] == expected


def test_a_far_phase_is_brought_to_eight_ranges_from_the_rest():
    assert closed(40, 60).values[40:60] == pytest.approx(1 + 8)


@pytest.mark.parametrize(
    ("start", "stop", "faults"), [(40, 43, 3), (40, 44, 0), (2, 11, 9), (2, 12, 0), (4, 13, 0)]
)
def test_a_far_run_is_a_fault_if_it_is_short_or_would_strand_a_few_values(start, stop, faults):
    assert closed(start, stop).faults.sum() == faults
