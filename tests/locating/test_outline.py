"""How the steps of the outline join their results."""

import numpy as np
import pytest

from runscan._base.sample import sample_of
from runscan._locating.account import account
from runscan._locating.segment.outline import (
    _Changes,
    _faint_change,
    _time_phase_starts,
    winsorize_outliers,
)
from runscan._locating.segment.partition import Partition


@pytest.mark.parametrize(("n", "reach"), [(30, 5), (100, 10), (400, 25)])
def test_a_change_of_spread_near_one_of_level_is_the_same_event(n, reach):
    t = np.arange(float(n))

    def kinds(distance):
        regimes = [0, 10 + distance, n]
        level = Partition([0, 10, n], [False] * 2)
        changes = _Changes(level, regimes, regimes, (-1) ** t + 9 * (t >= 10), 0.0)
        return [(cut.of_level, cut.of_spread) for cut in _time_phase_starts(changes, t, 1.0)[0]]

    assert kinds(reach) == [(True, True)]
    assert kinds(reach + 1) == [(True, False), (False, True)]


@pytest.mark.parametrize(
    ("n", "period", "is_told"), [(10, None, True), (10, 4.0, False), (14, 4.0, True)]
)
def test_a_faint_change_beside_a_cycle_needs_a_z_squared_of_twelve(n, period, is_told):
    y = np.repeat([0.0, 1], n // 2)
    series = winsorize_outliers(y, y)._replace(period=period)
    nothing = _Changes(Partition([0, n], [False]), [0, n], [0, n], series.x, 0.0)
    assert (_faint_change(series, np.arange(float(n)), nothing, ()) is not None) == is_told


def test_a_gauge_that_comes_alive_is_timed_neither_too_surely_nor_vaguely():
    held, widths = [], []
    for seed in range(60):
        y = np.r_[np.zeros(20), np.random.default_rng(seed).normal(size=20).round()]
        for phase in account(sample_of(y), True, ()).phases[1:2]:
            earliest, latest = phase.start_interval
            held.append(earliest <= 21 <= latest)
            widths.append(latest - earliest + 1)
    assert np.mean(held) >= 0.75  # intervals promise 95% for steps alone
    assert np.median(widths) <= 10
