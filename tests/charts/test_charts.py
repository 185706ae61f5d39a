"""Single charts on data: thresholds, statistics, localization and bad input."""

import dataclasses
import json
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import runscan
from enumeration import CHARTS, statistic

# The paper's piston rings, as it prints them for p0 = 0.3 and for p0 = 0.2.
TWELVE_ONES = [int(bit) for bit in "1010000000000000010100000100001001101111"]
EIGHT_ONES = [int(i in (1, 20, 34, 35, 37, 38, 39, 40)) for i in range(1, 41)]

series = st.lists(st.integers(-6, 6), min_size=5, max_size=45)
shares = st.integers(1, 99).map(lambda percent: Fraction(percent, 100))


def spans(stretches):
    return [(stretch.start, stretch.end) for stretch in stretches]


def expected_bits(y, p0):
    ordered, position = sorted(y), (len(y) - 1) * (1 - p0)
    low = int(position)
    c = ordered[low] + (position - low) * (ordered[low + 1] - ordered[low])
    ways = [[v >= c for v in y], [v > c for v in y]]
    return min(ways, key=lambda bits: abs(sum(bits) - len(y) * p0)) if y.count(c) > 1 else ways[0]


def test_the_papers_runs_chart():
    r = runscan.runs_chart(EIGHT_ONES, threshold=1)
    assert (r.signal, r.statistic, r.limit, round(r.p_value, 4)) == (True, 4, 4, 0.0202)
    assert spans(r.segments) == [(37, 40), (34, 35), (1, 1)]
    assert (spans(r.regions), round(r.regions[0].p_value, 4)) == ([(37, 40)], 0.0253)


def test_the_papers_scan_charts():
    r = runscan.scan_chart(EIGHT_ONES, window=6, threshold=1)
    assert (r.signal, r.statistic, r.limit, round(r.p_value, 4)) == (True, 5, 5, 0.0123)
    assert (spans(r.segments[:2]), spans(r.regions)) == ([(34, 39), (35, 40)], [(34, 40)])
    assert (r.location, r.boundary, round(r.gamma, 3)) == (36.5, 4, 0.227)

    r = runscan.scan_chart(TWELVE_ONES, window=10, threshold=1)
    assert (r.signal, r.statistic, r.limit, round(r.p_value, 4)) == (False, 7, 8, 0.0525)
    assert (round(r.gamma, 4), spans(r.regions)) == (0.9479, [(31, 40)])
    r = runscan.scan_chart(TWELVE_ONES, window=10, threshold=1, rule="nearest")
    assert (r.signal, r.limit, round(r.attained_alpha, 4)) == (True, 7, 0.0525)
    assert "above alpha" in r.warnings[0]


@pytest.mark.parametrize(
    ("p0", "c", "bits"), [(0.2, 74.00872, EIGHT_ONES), (0.3, 74.00636, TWELVE_ONES)]
)
def test_the_papers_thresholds(shared, p0, c, bits):
    (rings,) = runscan.read_series(
        shared / "data/pistonrings.csv", column="diameter", subgroup="sample"
    )
    r = runscan.runs_chart(rings, p0=p0)
    assert (r.threshold, r.n1) == (pytest.approx(c, abs=1e-9), sum(bits))
    assert list(rings.values >= r.threshold) == bits


@pytest.mark.parametrize(("chart", "setting"), CHARTS)
@given(y=series, p0=shares, side=st.sampled_from(["upper", "lower", "spread"]))
def test_ones_and_statistics_follow_their_definitions(chart, setting, y, p0, side):
    median = Fraction(float(np.median(y)))
    faced = {"upper": y, "lower": [-v for v in y], "spread": [abs(v - median) for v in y]}[side]
    bits = expected_bits(faced, p0)
    # Tenths are inexact in binary, so equal distances from the median must be made equal again.
    r = getattr(runscan, f"{chart}_chart")(
        [74 + v / 10 for v in y], p0=float(p0), side=side, **setting
    )
    assert r.n1 == sum(bits)
    if 0 < r.n1 < len(y):
        assert r.statistic == statistic(chart, bits, **setting)
    else:
        assert (r.status, r.p_value, r.signal) == ("not_assessable", None, False)


@given(st.lists(st.booleans(), min_size=8, max_size=60), st.integers(1, 8), st.integers(1, 70))
def test_scan_segments_and_regions_follow_their_definitions(bits, window, top):
    bits = [*bits, True, False]
    r = runscan.scan_chart(bits, window=window, threshold=1, top=top)
    d = runscan.distribution("scan", n=len(bits), n1=sum(bits), window=window)
    counts = {i + 1: sum(bits[i : i + window]) for i in range(len(bits) - window + 1)}
    best = sorted(counts, key=lambda start: -counts[start])[:top]
    assert [(s.start, s.count, s.p_value) for s in r.segments] == [
        (start, counts[start], d.p_value(counts[start])) for start in best
    ]
    rare = [start for start, count in counts.items() if d.p_value(count) < 0.1]
    covered = [i for start, end in spans(r.regions) for i in range(start, end + 1)]
    assert covered == sorted({start + k for start in rare for k in range(window)})


def test_thresholds_and_zones():
    y = [5, 1, 2, 3, 3, 4, 0, 3, 6, 7]
    assert runscan.runs_chart(y, threshold=3).n1 == 7
    lower = runscan.runs_chart(y, threshold=3, side="lower")
    assert (lower.n1, lower.threshold, lower.comparison, lower.ties) == (6, 3, "<=", 3)
    assert runscan.scan_chart(y, window=3, zone=(3, 5)).n1 == 4
    assert runscan.scan_chart(y, window=3, zone="5:").n1 == 3
    assert runscan.runs_chart(range(10), p0=0.3, side="lower").threshold == pytest.approx(2.7)


def test_the_step_chart_points_to_the_last_observation_before_the_change():
    r = runscan.step_chart([5, 6] * 12 + [1, 2] * 8, p0=0.6)
    assert (r.location, r.findings[0].kind, spans(r.findings)) == (24, "lower", [(25, 40)])


def test_both_sides_share_one_level_and_tell_a_shift_once():
    r = runscan.scan_chart(range(40), window=20, p0=0.5, side="both")
    assert [chart.side for chart in r.charts] == ["upper", "lower"]
    assert r.p_value == 2 * r.charts[0].p_value
    assert len(r.findings) == 1


def test_missing_values_keep_their_numbers():
    y = np.array([np.nan, 1, 2, np.nan, 1, 2, 1, 2, 8, np.nan, 9, 8, 9, 1, 2, 1, 2, 1])
    r = runscan.scan_chart(y, window=4, threshold=8)
    assert (r.n, r.missing, spans(r.regions)) == (15, 3, [(9, 13)])
    assert np.nansum(y[r.regions[0].slice]) == 34
    masked = np.ma.masked_equal(np.nan_to_num(y), 0)
    for same in (masked, [None if np.isnan(v) else v for v in y]):
        assert runscan.scan_chart(same, window=4, threshold=8) == r


def test_recommended_shares_are_the_papers():
    shifts = ("early", "middle", "late")
    assert [runscan.recommend_p0("runs", shift=s) for s in shifts] == [0.7, 0.5, 0.2]
    assert [runscan.recommend_p0("scan", window=6, shift=s) for s in shifts] == [0.5, 0.4, 0.2]
    assert runscan.recommend_p0("scan", window=30, shift="early", skewed=True) == 0.6
    assert runscan.scan_chart(range(50), window=10).p0 == 0.4


@pytest.mark.parametrize(
    ("y", "says"),
    [([3] * 30, "equal"), ([1], "only one"), ([1, 2, 3, 4], "could signal")],
)
def test_what_cannot_be_assessed_says_why(y, says):
    for r in (runscan.runs_chart(y), runscan.screen(y)):
        assert (r.status, r.signal) == ("not_assessable", False)
        assert says in r.reason
        assert r.reason in str(r)
        assert json.loads(json.dumps(r.to_dict(), allow_nan=False))["reason"] == r.reason


@pytest.mark.parametrize(
    ("y", "options", "says"),
    [
        ([1, 2, 3], {"window": 4}, "longer than"),
        ([], {}, "no values"),
        ([np.nan] * 3, {}, "no values"),
        ([1, np.inf, 3], {}, "observation 2 is infinite"),
        (["1", "a"], {}, "not an array of real numbers"),
        ([[1, 2], [3, 4]], {}, "batch"),
        ([1, 2, 3], {"alpha": 1}, "alpha must lie"),
        ([1, 2, 3], {"alpha": np.nan}, "finite"),
        ([1, 2, 3], {"p0": 0}, "p0 must lie"),
        ([1, 2, 3], {"window": 2.0}, "whole number"),
        ([1, 2, 3], {"p0": 0.5, "threshold": 1}, "only one"),
        ([1, 2, 3], {"zone": [2, 1]}, "LOW below HIGH"),
        ([1, 2, 3], {"zone": (1, 2), "side": "lower"}, "Leave out --side"),
        ([1, 2, 3], {"rule": "best"}, "conservative, randomized, nearest"),
    ],
)
def test_bad_arguments_name_the_cause(y, options, says):
    with pytest.raises(ValueError, match=says) as caught:
        runscan.scan_chart(y, **{"window": 2, **options})
    assert isinstance(caught.value, runscan.RunscanError)


def test_an_unknown_option_is_never_ignored():
    with pytest.raises(TypeError, match="alpah"):
        runscan.runs_chart([1, 2, 3], alpah=0.1)


def test_results_are_frozen_and_complete():
    r = runscan.scan_chart(EIGHT_ONES, window=6, threshold=1)
    with pytest.raises(dataclasses.FrozenInstanceError):
        r.signal = False
    for made in (r, r.charts[0], r.summary, r.findings[0], r.segments[0]):
        assert set(vars(made)) <= {
            "_fingerprint",
            "_entries",
            *(field.name for field in dataclasses.fields(made)),
        }
        assert dataclasses.replace(made) == made == pickle.loads(pickle.dumps(made))
    assert dataclasses.asdict(r.findings[0])["text"].startswith("Higher in observations 34–40")


def test_a_run_broken_by_one_value_is_one_finding():
    r = runscan.runs_chart([0] * 40 + [1] * 15 + [0] + [1] * 14, threshold=1)
    assert (spans(r.regions), spans(r.findings)) == ([(41, 55), (57, 70)], [(41, 70)])
    r = runscan.runs_chart([0] * 9 + [1] * 15 + [0] * 32 + [1] * 14, threshold=1)
    assert spans(r.findings) == [(10, 24), (57, 70)]
