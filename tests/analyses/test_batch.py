"""`batch` decides as the functions for one series do."""

import numpy as np
import pytest

import runscan
from enumeration import CHARTS

DESIGNS = [("screen", {})] + [
    (chart, {**setting, **more})
    for chart, setting in CHARTS
    for more in (
        {"p0": 0.3},
        {"p0": 0.25, "side": "both", "rule": "nearest"},
        {"threshold": 0.5, "side": "both"},
        {"p0": 0.4, "side": "spread"},
        {"zone": (0, 1.5)},
    )
]


def awkward_rows(n, count):
    rng = np.random.default_rng(n)
    rows = rng.normal(size=(count, n)) + rng.uniform(0, 2.5, (count, 1)) * (np.arange(n) > n / 2)
    rows[::3] = rows[::3].round()
    rows[1::5][rng.random(rows[1::5].shape) < 0.1] = np.nan
    rows[4] = 7
    return rows


@pytest.mark.parametrize(("chart", "options"), DESIGNS)
@pytest.mark.parametrize(("n", "count"), [(9, 40), (41, 40), (170, 6)])
def test_each_row_gets_its_own_answer(chart, options, n, count):
    rows = awkward_rows(n, count)
    assess = runscan.screen if chart == "screen" else getattr(runscan, f"{chart}_chart")
    singles = [assess(y, **options) for y in rows]
    many = runscan.batch(rows, chart=chart, **options)
    assert many.signal.tolist() == [r.signal for r in singles]
    assert many.assessable.tolist() == [r.status != "not_assessable" for r in singles]
    np.testing.assert_array_equal(many.p_value, np.array([r.p_value for r in singles], float))


def test_the_randomized_rule_attains_alpha_and_repeats():
    rows = np.random.default_rng(0).exponential(size=(60_000, 30))
    options = {"chart": "scan", "window": 5, "p0": 0.3, "rule": "randomized"}
    many = runscan.batch(rows, seed=1, **options)
    assert many.signal.mean() == pytest.approx(0.05, abs=0.003)
    assert (runscan.batch(rows[:5000], seed=1, **options).signal == many.signal[:5000]).all()
    assert (runscan.batch(rows, seed=2, **options).signal != many.signal).any()


def test_empty_rows_and_bad_input():
    many = runscan.batch([[np.nan] * 12, [1, 2] + [np.nan] * 10], chart="scan", window=3)
    assert not many.assessable.any()
    assert len(runscan.batch(np.zeros((0, 10)))) == 0
    with pytest.raises(runscan.ArgumentError, match=r"rows\[1, 0\] is infinite"):
        runscan.batch([[1, 2], [np.inf, 1]])
    with pytest.raises(runscan.ArgumentError, match="a series in each row"):
        runscan.batch([1, 2, 3])
    with pytest.raises(runscan.ArgumentError, match="cannot use --window"):
        runscan.batch([[1, 2, 3]], window=2)
