"""Distributions as users get them: shipped, computed exactly, and computed in floats."""

import copy
import json
import pickle
from fractions import Fraction
from math import comb

import numpy as np
import pytest

import runscan
from enumeration import CHARTS, p_values
from runscan_builder._chains import folded
from runscan_builder._engines import ENGINES, miss_seconds
from runscan_builder._tails import rounded_tail
from runscan_tables._errors import MAX_SECONDS
from runscan_tables._reader import Table, shipped_paths
from runscan_tables._statistics import DIRECTIONS
from runscan_tables._tail import Cell, Statistic


def untracked(steps, what):
    return steps


@pytest.mark.parametrize(("chart", "setting"), CHARTS)
def test_pmf_cdf_and_p_value_equal_enumeration(chart, setting):
    for n1 in range(1, 12):
        d = runscan.distribution(chart, n=12, n1=n1, **setting)
        expected = p_values(chart, 12, n1, **setting)
        assert {value: d.p_value(value) for value in expected} == {
            value: float(p) for value, p in expected.items()
        }
        assert [value for value in d.values if d.pmf(value)] == list(expected)
        for value in range(-1, max(expected) + 2):
            assert d.cdf(value) == pytest.approx(sum(map(d.pmf, range(value + 1))), abs=1e-14)
        assert d.source == ("computed" if chart == "pattern" else "table")


def test_the_reference_values(shared):
    expected = json.loads((shared / "reference" / "expected.json").read_text())
    for chart, name in {"scan": "s", "runs": "runs", "longest": "length", "step": "score"}.items():
        for case in expected[chart]:
            d = runscan.distribution(chart, n=case["n"], n1=case["n1"], window=case.get("window"))
            p, exact = d.p_value(case[name]), case.get("tail", case.get("cdf"))
            if case["n"] <= 150:
                assert p == exact, case
            elif d.is_bound(case[name]):
                assert p >= exact, case
            else:
                assert p == pytest.approx(exact, abs=1e-11, rel=0), case


def test_the_shipped_tables_are_complete_and_within_their_size():
    assert sum(path.stat().st_size for path in shipped_paths()) <= 32_000_000
    table = Table(shipped_paths()[0])
    held = {(table.charts[c], n, w): count for c, n, w, count in table.index[
        ["chart", "n", "window", "cell_count"]].tolist()}  # fmt: skip
    for n in range(2, 101):
        assert held["runs", n, 0] == held["longest", n, 0] == n - 1
        assert {held["scan", n, window] for window in range(1, n + 1)} == {n - 1}


def test_a_miss_gives_a_tables_values_bit_for_bit():
    rng = np.random.default_rng(1)
    for chart in ("runs", "longest", "step", "scan", "scan", "scan") * 4:
        n = int(rng.integers(20, 101))
        n1, window = int(rng.integers(1, n)), int(rng.integers(2, n)) if chart == "scan" else None
        stored = runscan.distribution(chart, n=n, n1=n1, window=window, table_only=True)
        fresh = ENGINES[chart].on_miss(Cell(Statistic(chart, window or 0), n, n1), untracked)
        assert vars(fresh) == vars(stored._tail)


def assert_within_the_stated_error(d, exact):
    """Returns how many of the p-values are not bounds."""
    for value, p in exact.items():
        if d.is_bound(value):
            assert p - 1e-15 <= d.p_value(value) <= 1
            assert not 1e-9 < p < 0.99
        else:
            assert d.p_value(value) == pytest.approx(p, abs=1e-11, rel=0)
    return sum(not d.is_bound(value) for value in exact)


@pytest.mark.parametrize(
    ("n", "n1", "window"),
    [(151, 12, 2), (200, 180, 9), (260, 52, 16), (333, 166, 40), (500, 20, 499), (700, 350, 5),
     (700, 70, 8), (700, 60, 170), (700, 600, 351), (699, 14, 60)],
)  # fmt: skip
def test_the_float_scan_against_exact_integers(n, n1, window):
    ((_, _, below),) = ENGINES["scan"].counts(Statistic("scan", window), {n: [n1]})
    exact = {s: float(1 - Fraction(count, comb(n, n1))) for s, count in enumerate(below) if s}
    d = runscan.distribution("scan", n=n, n1=n1, window=window)
    assert d.source == "computed"
    assert assert_within_the_stated_error(d, exact) >= 2


@pytest.mark.parametrize(
    ("chart", "n", "n1", "words"),
    [("runs", 700, 300, ()), ("alternation", 400, 90, ()), ("longest", 170, 60, ()),
     ("step", 700, 20, ()), ("step", 310, 200, ()), ("pattern", 180, 70, ("0110", "101"))],
)  # fmt: skip
def test_the_other_long_methods_against_exact_integers(chart, n, n1, words):
    engine = ENGINES[chart]
    ((_, _, below),) = engine.counts(Statistic(chart, 0, words), {n: [n1]})
    tail = rounded_tail(n, n1, below, DIRECTIONS[chart])
    exact = {value: tail.at(value)[0] for value in range(len(below) + 1)}
    d = runscan.distribution(chart, n=n, n1=n1, pattern=words or None)
    assert assert_within_the_stated_error(d, exact) >= 20


def test_a_tiny_p_value_is_marked_as_a_bound():
    d = runscan.distribution("scan", n=1000, n1=200, window=50)
    assert d.is_bound(45)
    assert 0 < d.p_value(45) < 1e-10
    assert not d.is_bound(d.limit().limit)
    assert d.values[0] == folded.lowest_scan(1000, 200, 50) == 10


@pytest.mark.parametrize(("chart", "setting"), CHARTS)
@pytest.mark.parametrize("n", [30, 120, 200])
def test_a_distribution_can_be_pickled_and_copied(chart, setting, n):
    d = runscan.distribution(chart, n=n, n1=n // 10, **setting)
    d.limit(0.05)
    for twin in (pickle.loads(pickle.dumps(d)), copy.deepcopy(d)):
        assert twin._tail is not d._tail
        assert twin.limit(0.001) == d.limit(0.001)
        assert twin.to_dict() == d.to_dict()


@pytest.mark.parametrize(("chart", "setting"), CHARTS)
def test_the_estimate_of_a_miss_grows_with_the_series(chart, setting):
    statistic = Statistic(chart, setting.get("window", 0), setting.get("pattern", ()))
    counted, short, long = (miss_seconds(Cell(statistic, n, n // 2)) for n in (120, 2000, 20_000))
    assert 0 < counted < 1
    assert 0 < short < long
    assert (long > MAX_SECONDS) == (chart == "pattern")


def test_a_computed_distribution_is_remembered():
    assert runscan.distribution("runs", n=300, n1=9) is runscan.distribution("runs", n=300, n1=9)


@pytest.mark.parametrize(
    "request_",
    [{"chart": "runs", "n": 20_001}, {"chart": "pattern", "n": 20_000, "pattern": "10,0110"}],
)
def test_what_would_take_too_long_is_refused(request_):
    with pytest.raises(runscan.TooLargeError, match=r"--subgroup.*--rows"):
        runscan.distribution(**request_, p0=0.5)
