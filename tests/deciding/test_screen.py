"""The screen: its level, its power, and what it tells."""

import numpy as np
import pytest

import runscan
from enumeration import arrangements
from runscan._lookup import search as _lookup

STABLE = {
    "normal": lambda rng, size: rng.normal(size=size),
    "skewed": lambda rng, size: rng.lognormal(size=size),
    "heavy": lambda rng, size: rng.standard_cauchy(size),
    "counts": lambda rng, size: rng.poisson(1.5, size),
    "coarse": lambda rng, size: rng.normal(0, 0.6, size).round(),
    "nearly constant": lambda rng, size: rng.random(size) < 0.06,
}


def changed(seed, start, stop=None, add=0.0, times=1.0, n=100):
    y = np.random.default_rng(seed).normal(size=n)
    y[start:stop] = y[start:stop] * times + add
    return y


@pytest.mark.parametrize("kind", STABLE)
@pytest.mark.parametrize("n", [25, 100])
def test_false_alarms_stay_within_alpha(kind, n):
    rows = STABLE[kind](np.random.default_rng(n), (20_000, n))
    assert runscan.batch(rows).signal.mean() <= 0.05


@pytest.mark.parametrize("values", [range(8), [0] * 9 + [1] * 6, [0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3]])
def test_the_p_value_is_valid_over_all_orders(values):
    p = np.sort(runscan.batch(np.array(list(arrangements(list(values))), float)).p_value)
    at_most = p.searchsorted(p, "right") / len(p)
    assert (at_most <= p + 1e-12).all()
    assert p[0] < 0.3


@pytest.mark.parametrize("n", [30, 100, 150, 200])
def test_a_limit_is_reached_just_when_p_is_within_alpha(n):
    verdicts = set()
    for seed in range(60):
        r = runscan.screen(changed(seed, n // 2, add=6 / n**0.5, n=n).round(1 if n <= 100 else 9))
        assert (
            r.signal == (r.p_value <= 0.05) == any(c.signal for c in r.charts) == bool(r.findings)
        )
        assert sum(chart.attained_alpha for chart in r.charts) <= 0.05 + 1e-15
        verdicts.add(r.signal)
    assert verdicts == {True, False}


def test_the_p_value_is_the_sharpened_bonferroni_sum():
    r = runscan.screen(changed(1, 30, add=1, n=60))
    smallest, total = min(chart.p_value for chart in r.charts), 0
    for c in r.charts:
        d = runscan.distribution(c.chart, n=60, n1=c.n1, window=c.window)
        total += max((p for p in map(d.p_value, d.values) if p <= smallest), default=0)
    assert r.p_value == pytest.approx(total)
    assert total < len(r.charts) * smallest < 1


def test_it_is_pure_lookup_up_to_150_with_or_without_ties():
    for n in range(2, 151):
        for y in (changed(n, 0, n=n), changed(n, 0, n=n).round()):
            assert {c.source for c in runscan.screen(y, table_only=True).charts} <= {"table"}


def test_the_answer_does_not_depend_on_the_tables(monkeypatch):
    rows = [changed(seed, n // 2, add=1, n=n).round(1) for seed, n in enumerate((40, 100, 131))]
    looked_up = [repr(runscan.screen(y)) for y in rows]
    monkeypatch.setattr(_lookup, "shipped_paths", list)
    monkeypatch.setattr(_lookup, "_lookup", lambda *_: _lookup.Lookup([], False))
    computed = [repr(runscan.screen(y)) for y in rows]
    assert computed != looked_up
    assert computed == [text.replace("'table'", "'computed'") for text in looked_up]


def test_power_on_the_reference_scenarios(shared, monkeypatch):
    monkeypatch.syspath_prepend(shared / "reference")
    from power_scenarios import samples

    assert np.mean([runscan.batch(rows).signal.mean() for _, rows in samples()]) >= 0.89


@pytest.mark.parametrize(
    ("change", "kind", "least"),
    [
        ({"start": 50, "add": 1.5}, "higher", 0.85),
        ({"start": 20, "add": -1.5}, "lower", 0.85),
        ({"start": 70, "add": 6}, "higher", 0.95),
        ({"start": 30, "stop": 60, "add": -2}, "lower", 0.85),
        ({"start": 60, "stop": 66, "add": 4}, "higher", 0.85),
        ({"start": 50, "times": 5}, "wider", 0.8),
        ({"start": 50, "times": 0.2}, "narrower", 0.8),
    ],
)
def test_one_change_is_told_once_and_in_the_right_place(change, kind, least):
    def is_right(r):
        found = r.findings[0]
        near = (
            abs(found.start - 1 - change["start"]) <= 5 >= abs(found.end - change.get("stop", 100))
        )
        return len(r.findings) == 1 and found.kind == kind and near

    results = [runscan.screen(changed(seed, **change)) for seed in range(200)]
    assert np.mean([is_right(r) for r in results if r.signal]) >= least


def test_a_finding_gives_the_medians_inside_and_outside():
    y = changed(0, 40, 60, add=8)
    (found,) = runscan.screen(y).findings
    assert (found.start, found.end, found.median_inside) == (41, 60, np.median(y[found.slice]))
    assert found.median_outside == np.median(np.delete(y, found.slice))


def test_two_changes_are_both_told_and_a_drift_is_one():
    y = changed(2, 30, 45, add=4, n=150)
    y[110:] -= 3
    told = {(f.kind, round(f.start, -1)) for f in runscan.screen(y).findings}
    assert told == {("higher", 30), ("lower", 110)}
    (drift,) = runscan.screen(changed(3, 0) + np.arange(100) / 10).findings
    assert drift.text.startswith("Drifting higher")


def test_autocorrelation_is_warned_of_and_a_step_is_not():
    def warned(y):
        return any("autocorrelation" in warning for warning in runscan.screen(y).warnings)

    wandering = [
        np.convolve(changed(s, 0, n=130), 0.8 ** np.arange(31), "valid") for s in range(60)
    ]
    assert np.mean([warned(y) for y in wandering]) > 0.85
    assert np.mean([warned(changed(seed, 50, add=3)) for seed in range(60)]) < 0.05


@pytest.mark.parametrize(
    ("name", "options", "kind", "start", "slack"),
    [
        ("nile", {}, "lower", 29, 0),
        ("quality_control_2", {}, "higher", 98, 2),
        ("viscosity", {}, "higher", 25, 1),
        ("pistonrings", {"column": "diameter", "subgroup": "sample"}, "higher", 35, 2),
    ],
)
def test_public_series_with_known_answers(shared, name, options, kind, start, slack):
    (series,) = runscan.read_series(shared / "data" / f"{name}.csv", **options)
    (found,) = runscan.screen(series).findings
    assert (found.kind, found.end) == (kind, len(series.values))
    assert abs(found.start - start) <= slack


def test_a_long_series_is_computed():
    r = runscan.screen(changed(4, 700, add=1, n=1000))
    assert {chart.source for chart in r.charts} == {"computed"}
    assert r.findings[0].kind == "higher"
    assert abs(r.findings[0].start - 701) < 15
