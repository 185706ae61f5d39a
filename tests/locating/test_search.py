"""What a cut must explain to be made, in level, slope and spread."""

import numpy as np
import pytest

from runscan._base.sample import sample_of
from runscan._locating.account import account
from runscan._locating.segment import reweighting
from runscan._locating.segment.mean_and_trend import Fit, _Search, segment_mean_and_trend
from runscan._locating.segment.optimal_partition import candidate_segments
from runscan._locating.segment.partition import Partition, residuals, variance_inflation
from runscan._locating.segment.reweighting import _variances_by_level, refit_with_spread
from runscan._locating.segment.spread_regimes import segment_spread

T = np.arange(100.0)


def best(x, unit):
    """The best partition where log n times the residual variance is `unit`."""
    return _Search(x, T - 50, None, 1.0)._best(unit)


def line(n):
    """With the sum of squares n."""
    return (T[:n] - T[:n].mean()) / T[:n].std()


@pytest.mark.parametrize(("unit", "ends"), [(10.6, [0, 50, 100]), (10.9, [0, 100])])
def test_a_step_pays_for_a_segment_and_for_two_shorter_ones(unit, ends):
    # It explains 25, and costs 1.9 + 1.4 · 2 · log 2 / log 100 = 2.32 units.
    assert best(1.0 * (T >= 50), unit).ends == ends


@pytest.mark.parametrize(("unit", "sloped"), [(42, True), (45, False)])
def test_one_line_costs_2_3_units(unit, sloped):
    assert best(line(100), unit) == ([0, 100], [sloped])


@pytest.mark.parametrize(("unit", "sloped"), [(15.7, True), (16.5, False)])
def test_a_line_beside_a_step_costs_3_1_units(unit, sloped):
    assert best(np.r_[line(50), np.full(50, 30)], unit) == ([0, 50, 100], [sloped, False])


@pytest.mark.parametrize(("length", "sloped"), [(7, False), (8, True)])
def test_a_line_takes_eight_values(length, sloped):
    x = np.r_[np.zeros(100 - length), 100 + line(length)]
    assert best(x, 0.1).sloped[-1] == sloped


def test_every_place_is_tried_in_a_short_series_and_a_few_hundred_in_a_long_one():
    def tried(x):
        return len(candidate_segments(x, 4).bounds)

    z = np.random.default_rng(0).normal(size=20_000)
    assert tried(z[:160]) == 161 > tried(z[:161])
    assert tried(z) == pytest.approx(65 + 100, abs=10)
    assert tried(z + 50 * (np.arange(20_000) // 20 % 2)) == pytest.approx(65 + 600, abs=10)


@pytest.mark.parametrize(("rho", "expected"), [(0.06, 1), (0.07, 1.07 / 0.93), (0.99, 1.95 / 0.05)])
def test_a_correlation_inflates_the_variance_from_1_3_standard_errors(rho, expected):
    resid = np.cos(np.arccos(rho - 2 / 400) * np.arange(400) + np.pi / 4)
    assert variance_inflation(resid, 1) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("step", "ratio", "is_told"),
    [(0, 1.79, False), (0, 1.8, True), (20, 2.05, False), (20, 2.08, True)],
)
def test_a_change_of_spread_needs_more_beside_a_change_of_level(step, ratio, is_told):
    # 200 · log((1 + r) / (2 √r)) = 0.6 · (penalty + 0.15) · log 100, at r = 1.795 and 2.064.
    x = (-1) ** T * np.where(T < 50, 1, ratio) + step * (T >= 24)
    partition = Partition([0, 24, 100], [False] * 2) if step else Partition([0, 100], [False])
    level = Fit(partition, residuals(x, T, partition), 1.0)
    _, regimes = refit_with_spread(x, T - 50, level, 0.0, None, ())
    assert regimes == ([0, 50, 100] if is_told else [0, 100])


@pytest.mark.parametrize(("n", "ends"), [(15, [0, 15]), (16, [0, 8, 16])])
def test_a_regime_takes_eight_values(n, ends):
    assert segment_spread(np.where(T < 8, 1.0, 9)[:n], 0.0, 2.9) == ends


@pytest.mark.parametrize(("size", "ends"), [(0.14, [0, 50, 150]), (0.3, [0, 50, 100, 150])])
def test_sizes_under_a_tenth_of_the_mean_are_all_alike(size, ends):
    assert segment_spread(np.repeat([3, 0.001, size], 50), 0.0, 2.9) == ends


@pytest.mark.parametrize(("ratio", "follows"), [(1.45, False), (1.55, True)])
def test_the_spread_follows_only_a_level_that_changes_by_half(ratio, follows):
    levels = np.repeat([1, ratio], 50)
    assert (_variances_by_level(levels, levels) is not None) == follows


@pytest.mark.parametrize(("ratio", "follows"), [(1.72, True), (1.82, False)])
def test_it_is_taken_to_follow_until_even_scatter_clearly_denies_that(ratio, follows):
    # 100 · log((1 + r) / (2 √r)) = 4 at r = 1.77.
    assert (_variances_by_level(np.ones(100), np.repeat([1, ratio], 50)) is not None) == follows


def test_a_level_of_zero_has_a_twentieth_of_the_highest_variance():
    variances = _variances_by_level(np.repeat([0.05, 1], 50), np.repeat([0.0, 1], 50))
    assert variances[0] / variances[-1] == pytest.approx(0.05)


@pytest.mark.parametrize(("step", "count"), [(4, 2), (7, 3)])
def test_a_curve_is_followed_to_its_own_scale_where_a_step_is_most_of_the_variance(step, count):
    noise = 0.05 * np.random.default_rng(0).normal(size=100)
    y = step * (T >= 50) + 10 * np.exp((T - 100) / 40) + noise
    assert len(account(sample_of(y), True, ()).phases) == count


@pytest.mark.parametrize(("correlation", "count"), [(0.25, 3), (0.35, 2)])
def test_a_fine_step_after_a_long_drift_counts_if_it_leaves_mere_noise(correlation, count):
    y = np.minimum(T, 50) + (T >= 75) + 0.3 * np.cos(np.arccos(correlation) * T)
    fit = segment_mean_and_trend((y - y.mean()) / y.std(), T - 50)
    assert len(fit.partition.sloped) == count


@pytest.fixture
def refit(monkeypatch):
    """The weights and the scale of the penalties with which the levels are sought again, if so."""

    def run(ratio, inflation=1.0, sides=()):
        x, asked = (-1) ** T * np.where(T < 50, 1, ratio), []
        level = Fit(Partition([0, 100], [False]), x, inflation)
        monkeypatch.setattr(
            reweighting, "segment_mean_and_trend", lambda *given: asked.extend(given[2:]) or level
        )
        refit_with_spread(x, T - 50, level, 0.0, None, sides)
        return asked

    return run


@pytest.mark.parametrize(
    ("ratio", "inflation", "is_refitted"),
    [(1.45, 1, False), (1.6, 1, True), (3, 3.9, True), (3, 4.1, False)],
)
def test_a_suspected_change_of_spread_weights_the_levels_unless_they_wander(
    refit, ratio, inflation, is_refitted
):
    assert bool(refit(ratio, inflation)) == is_refitted


@pytest.mark.parametrize(("sides", "expected"), [(["upper", "spread"], 1.2), (["spread"], 1.7)])
def test_weights_are_shrunk_and_make_the_search_more_cautious(refit, sides, expected):
    weights, penalty_scale, _ = refit(3, sides=sides)
    assert weights[-1] / weights[0] == pytest.approx((1 + 0.5) / (9 + 0.5), rel=0.05)
    assert penalty_scale == expected
