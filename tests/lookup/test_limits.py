"""Limits and false-alarm rates under the three rules."""

from fractions import Fraction

import numpy as np
import pytest

import runscan
from enumeration import CHARTS, arrangements, p_values

TIED = [(1, 1, 2, 2, 2, 3, 4, 4), (0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 5)]


@pytest.mark.parametrize(("chart", "setting"), CHARTS)
@pytest.mark.parametrize("alpha", ["0.01", "0.05", "0.2", "0.5"])
def test_limits_follow_their_definition(chart, setting, alpha):
    level = Fraction(alpha)
    for n, n1 in [(6, 3), (10, 2), (12, 4), (12, 9)]:
        exact = {p: value for value, p in p_values(chart, n, n1, **setting).items()}
        attained = max((p for p in exact if p <= level), default=0)
        above = min(p for p in exact if p > level)
        d = runscan.distribution(chart, n=n, n1=n1, **setting)

        found = d.limit(float(alpha))
        assert (found.limit, found.boundary) == (exact.get(attained), exact[above])
        assert found.attained_alpha == float(attained)
        assert found.gamma == pytest.approx(float((level - attained) / (above - attained)))

        nearest = min((p for p in exact if p < 1), key=lambda p: (abs(p - level), p), default=0)
        found = d.limit(float(alpha), rule="nearest")
        assert (found.limit, found.attained_alpha) == (exact.get(nearest), float(nearest))


def test_a_p_value_equal_to_alpha_signals():
    # All three ones first is one order in twenty.
    found = runscan.distribution("pattern", n=6, n1=3, pattern="111000").limit(0.05)
    assert (found.limit, found.attained_alpha, found.gamma) == (1, 0.05, 0)
    assert runscan.longest_chart([9, 9] + [0] * 38, threshold=9).signal  # 39 / C(40, 2) = 1/20
    assert runscan.distribution("longest", n=200, n1=2).limit(0.01).limit == 2


@pytest.mark.parametrize(("chart", "setting"), CHARTS)
@pytest.mark.parametrize(("n", "n1"), [(40, 8), (100, 50), (137, 30), (300, 100)])
def test_false_alarms_summed_over_the_distribution(chart, setting, n, n1):
    d = runscan.distribution(chart, n=n, n1=n1, **setting)
    sign = 1 if d.alarming == "large" else -1

    def rate(limit):
        return sum(d.pmf(v) for v in d.values if limit is not None and sign * (v - limit) >= 0)

    for alpha in (0.005, 0.05):
        found, nearest = d.limit(alpha, rule="randomized"), d.limit(alpha, rule="nearest")
        assert rate(d.limit(alpha).limit) <= alpha
        assert rate(found.limit) + found.gamma * d.pmf(found.boundary) == pytest.approx(
            alpha, abs=1e-11
        )
        assert rate(nearest.limit) == pytest.approx(nearest.attained_alpha, abs=1e-11)


@pytest.mark.parametrize(("chart", "setting"), CHARTS)
@pytest.mark.parametrize("side", ["upper", "lower", "both", "spread"])
@pytest.mark.parametrize("values", TIED)
def test_false_alarms_over_all_orders_with_ties(chart, setting, side, values):
    alpha, assess = 0.15, getattr(runscan, f"{chart}_chart")
    options = {**setting, "side": side, "p0": 0.35, "alpha": alpha}
    rows = np.array(list(arrangements(values)), float)
    assert runscan.batch(rows, chart=chart, **options).signal.mean() <= alpha

    first = assess(rows[0], rule="nearest", **options)
    nearest = runscan.batch(rows, chart=chart, rule="nearest", **options).signal.mean()
    stated = sum(each.attained_alpha for each in first.charts)
    assert nearest <= stated + 1e-12 if side == "both" else nearest == pytest.approx(stated)

    if first.p_value is not None:
        chance = np.mean(
            [chance_of_signal(assess(y, rule="randomized", seed=0, **options)) for y in rows]
        )
        assert chance <= alpha + 1e-12 if side == "both" else chance == pytest.approx(alpha)


def chance_of_signal(result):
    """The sides share one draw."""
    return max(c.gamma if c.decided_by_draw else c.signal for c in result.charts)


def test_the_draw_signals_with_the_probability_gamma():
    y = [1, 1, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0]
    results = [runscan.runs_chart(y, threshold=1, rule="randomized", seed=s) for s in range(2000)]
    exact = p_values("runs", 12, 4)
    gamma = float((Fraction(1, 20) - exact[1]) / (exact[2] - exact[1]))
    assert all(result.decided_by_draw for result in results)
    assert np.mean([result.signal for result in results]) == pytest.approx(gamma, abs=0.025)


def test_a_seed_from_the_system_is_reported_and_repeats_the_decision():
    y = [1, 1, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0]
    options = {"threshold": 1, "rule": "randomized", "alpha": 0.13}
    results = [runscan.runs_chart(y, **options) for _ in range(20)]
    assert len({result.seed for result in results}) > 1
    assert results == [runscan.runs_chart(y, seed=result.seed, **options) for result in results]
