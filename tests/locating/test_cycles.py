"""The periodogram's test, and the choice between a cycle and phases."""

import numpy as np
import pytest

from runscan._base.sample import sample_of
from runscan._locating.account import account
from runscan._locating.estimate import periodogram
from runscan._locating.estimate.autocorrelation import squares_and_correlation
from runscan._locating.segment.seasonal import _harmonics, _persists

T = np.arange(100.0)


def period(y, entries=None):
    x = y - y.mean()
    return periodogram.find_period(x, entries, *squares_and_correlation(x))


def is_one_cycle(y):
    """Whether a signal is told as one phase with a cycle, and not as many phases."""
    told = account(sample_of(y), True, ())
    return len(told.phases) == 1 and "cycle" in [note.kind for note in told.notes]


def noise(seed):
    return np.random.default_rng(seed).normal(size=100)


def sine(length, times=T):
    return np.sin(2 * np.pi * times / length)


def test_white_noise_has_a_cycle_in_a_little_under_one_series_of_a_hundred():
    rows = np.random.default_rng(0).normal(size=(6000, 100))
    assert 0.004 < np.mean([period(y) is not None for y in rows]) < 0.009


def test_a_cycle_of_the_noises_size_is_nearly_always_found():
    rng = np.random.default_rng(1)
    found = [period(1.2 * sine(rng.uniform(3, 25)) + rng.normal(size=100)) for _ in range(400)]
    assert found.count(None) <= 20


def test_the_quick_look_seldom_misses_what_the_transform_finds(monkeypatch):
    rng = np.random.default_rng(2)
    rows = [0.6 * sine(rng.uniform(3, 25)) + rng.normal(size=100) for _ in range(300)]
    quick = [period(y) for y in rows]
    monkeypatch.setattr(periodogram, "_QUICK_LOOK_SPAN", 0)
    assert sum(period(y) != found for y, found in zip(rows, quick, strict=True)) <= 3


def test_a_cycle_takes_ten_values():
    assert period((-1) ** T[:9]) is None
    assert period((-1) ** T[:10]) == pytest.approx(2)


@pytest.mark.parametrize(
    ("turns", "ripple", "is_found"),
    [(1.0, 0, False), (1.6, 0.1, True), (1.6, 0.2, False), (2.5, 0.32, True)],
)
def test_a_cycle_of_few_turns_must_dominate(turns, ripple, is_found):
    y = sine(100 / turns) + ripple * sum(sine(length) for length in (2.5, 3, 4, 5))
    assert ((period(y) or 0) > 30) == is_found


@pytest.mark.parametrize(("gap", "is_closed"), [(45, False), (55, True)])
def test_gaps_count_as_time_until_they_are_a_third_of_it(gap, is_closed):
    found = period(sine(10), np.arange(100) + gap * (T >= 50))
    assert (found == pytest.approx(10, rel=0.01)) == is_closed


@pytest.mark.parametrize(
    ("waits", "expected"),
    [([7] * 4, 7), ([7] * 3, None), ([7] * 8 + [5, 9], 7), ([7] * 7 + [5, 9, 9], None)],
)
def test_outliers_are_a_cycle_if_four_waits_in_five_are_equal(waits, expected):
    marked = np.isin(T, np.cumsum([0, *waits]))
    assert periodogram.period_of_outliers(marked, np.arange(100)) == expected


def test_the_background_of_a_random_walk_is_finite():
    assert periodogram._background(0.0, 1.0) == pytest.approx(1.98 / 0.02)


def test_a_rough_period_is_made_exact():
    exact, wave = periodogram.fit_wave(sine(10), T, 10.1, 1)
    assert exact == pytest.approx(10, abs=1e-4)
    assert wave == pytest.approx(sine(10), abs=1e-3)


@pytest.mark.parametrize(
    ("length", "n", "count"),
    [(50, 1000, 8), (50, 40, 5), (50, 39, 4), (3.97, 99, 2), (3.95, 99, 1)],
)
def test_a_wave_has_the_harmonics_that_its_period_and_the_series_allow(length, n, count):
    assert _harmonics(length, n) == count


@pytest.mark.parametrize(("left", "persists"), [(0.25, False), (0.35, True)])
def test_a_wave_that_dies_away_is_no_cycle(left, persists):
    assert _persists(sine(11) * np.where(T < 67, 1, left), sine(11)) == persists


@pytest.mark.parametrize(("life", "seed", "is_cycle"), [(25, 1, False), (16, 2, True)])
def test_a_few_regular_tool_changes_are_phases_and_many_are_a_cycle(life, seed, is_cycle):
    assert is_one_cycle(6 * (T % life) / life + noise(seed)) == is_cycle


@pytest.mark.parametrize(("ripple", "is_cycle"), [(0.04, True), (0.06, False)])
def test_a_smooth_wave_of_few_turns_must_leave_under_a_twentieth_of_its_size(ripple, is_cycle):
    assert is_one_cycle(sine(40) + ripple * sine(17)) == is_cycle


@pytest.mark.parametrize(("length", "rise"), [(40, 1), (25, 3)])
def test_a_cycle_is_found_on_a_slight_drift_and_on_a_trend(length, rise):
    assert is_one_cycle(sine(length) + rise * T / 100 + 0.2 * noise(0))


def test_only_a_clear_correlation_lowers_the_background_at_quick_periods():
    assert periodogram._background(np.pi, 0.29) == 1
    assert periodogram._background(np.pi, 0.31) == pytest.approx(0.69 / 1.31)


def test_a_peak_is_set_against_the_frequencies_from_1_2_to_4_bins_away():
    heights = np.abs(np.arange(201.0) - 100)  # 12 to 40 have the median 26
    heights[100] = 260
    assert periodogram._prominence(heights, 100, 10) == pytest.approx(100 * np.log(2))
