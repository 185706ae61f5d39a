"""Phases and the screen's findings: true of any series, and right for plain ones."""

import json
import re
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import runscan
from benchmarks.phases.stories import cases
from runscan._base.sample import sample_of
from runscan._locating.account import account
from runscan._locating.describe.changes import change_between
from runscan._locating.describe.phase_statistics import phase_statistics
from runscan._locating.segment.optimal_partition import candidate_segments

T = np.arange(100.0)


def noise(seed, n=100):
    return np.random.default_rng(seed).normal(size=n)


def told(y):
    """The account after a signal, without the cost of the charts."""
    return account(sample_of(np.asarray(y, float)), True, ())


def starts(result):
    return [phase.start for phase in result.phases]


NOISES = {
    "none": lambda rng, n: np.zeros(n),
    "normal": lambda rng, n: rng.normal(size=n),
    "skewed": lambda rng, n: rng.lognormal(size=n),
    "heavy": lambda rng, n: rng.standard_cauchy(n),
    "rare": lambda rng, n: 1.0 * (rng.random(n) < 0.1),
    "walk": lambda rng, n: rng.normal(size=n).cumsum(),
    "cycle": lambda rng, n: np.sin(np.arange(n) * rng.uniform(0.05, 3)),
}
PIECES = st.tuples(
    st.integers(1, 60),
    st.sampled_from([0, 0, 1, -2, 5, 1000]),
    st.sampled_from([0, 0, 0, 0.1, -0.5]),
    st.sampled_from([1, 1, 1, 0, 5]),
)


@st.composite
def series(draw):
    """Pieces with a length, level, slope and spread, on any scale, perhaps rounded or with gaps."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    scatter = NOISES[draw(st.sampled_from(list(NOISES)))]
    pieces = draw(st.lists(PIECES, min_size=1, max_size=6))
    y = np.concatenate([a + b * np.arange(n) + c * scatter(rng, n) for n, a, b, c in pieces])
    if draw(st.booleans()):
        y = y.round()
    y = np.clip(y, -1e4, 1e4) * draw(st.sampled_from([1, 1, -1, 1e-300, 1e296]))
    y[1:][rng.random(len(y) - 1) < draw(st.sampled_from([0, 0, 0.2]))] = np.nan
    return y


def values_in(y, *ranges):
    own = np.concatenate([y[int(start) - 1 : int(end)] for start, end in ranges])
    return own[~np.isnan(own)]


def check_phases(y, found):
    numbers = np.flatnonzero(~np.isnan(y)) + 1
    held = [numbers[(p.start <= numbers) & (numbers <= p.end)] for p in found.phases]
    assert np.concatenate(held).tolist() == numbers.tolist()
    usual = y.copy()
    for note in found.notes:
        if note.kind == "outlier":
            usual[note.slice] = np.nan
    for phase, own in zip(found.phases, held, strict=True):
        assert (phase.start, phase.end, phase.n) == (own[0], own[-1], len(own))
        assert phase.median == np.median(y[own - 1])
        if not np.isnan(usual[own - 1]).all():
            own = own[~np.isnan(usual[own - 1])]
        unit = np.abs(y[own - 1]).max() or 1.0
        scaled, degree = y[own - 1] / unit, 0 if phase.slope is None else 1
        line = np.polyfit(own, scaled, degree)
        squares = ((scaled - np.polyval(line, own)) ** 2).sum()
        deviation = (squares / max(len(own) - 1 - degree, 1)) ** 0.5
        assert phase.spread / unit == pytest.approx(deviation, abs=1e-9)
        if degree:
            figures = np.array([phase.slope, phase.start_level, phase.end_level]) / unit
            expected = [line[0], *np.polyval(line, [phase.start, phase.end])]
            assert figures == pytest.approx(expected, abs=1e-9)
    assert found.phases[0].change is found.phases[0].start_interval is None
    for before, phase in pairwise(found.phases):
        assert phase.start_interval[0] <= phase.start <= phase.start_interval[1]
        rise = phase.median - before.median
        if abs(rise) <= 2e-15 * abs(phase.median):
            rise = np.subtract(*(values_in(y, (p.start, p.end)).mean() for p in (phase, before)))
        assert {
            "higher": rise > 0,
            "lower": rise < 0,
            "wider": phase.spread > before.spread,
            "narrower": phase.spread < before.spread,
            "slope": phase.slope or before.slope,
        }[phase.change]


def check_findings(y, found):
    assert found.findings
    levels = [f for f in found.findings if f.kind in ("higher", "lower")]
    assert all(a.end < b.start or b.end < a.start for a, b in combinations(levels, 2))
    for finding in found.findings:
        start, end, text = finding.start, finding.end, finding.text
        assert start in starts(found)
        assert end in [phase.end for phase in found.phases]
        inside = values_in(y, (start, end))
        assert finding.median_inside == np.median(inside)
        sign = 1 if finding.kind in ("higher", "wider") else -1
        if text.startswith("Drifting"):
            assert sign * found.phases[starts(found).index(start)].slope > 0
            other = finding.median_outside
            assert other is None or sign * (finding.median_inside - other) > 0
        elif finding.kind != "pattern":
            name, one, other, where = re.search(r": (\w+) (\S+) against (\S+) (.*)", text).groups()
            assert sign * (float(one) - float(other)) > 0
            if where == "at the end of the drift before.":
                drift = found.phases[starts(found).index(start) - 1]
                assert sign * (finding.median_inside - drift.end_level) > 0
                continue
            named = {"before": [(1, start - 1)], "elsewh": [(1, start - 1), (end + 1, len(y))]}
            outside = values_in(y, *named.get(where[:6], re.findall(r"(\d+)–(\d+)", where)))
            assert finding.median_outside == np.median(outside)
            if name != "spread":
                expected = [getattr(np, name)(part) for part in (inside, outside)]
                close = pytest.approx(expected, abs=abs(expected[0] - expected[1]) / 10)
                assert [float(one), float(other)] == close


@settings(max_examples=250)
@given(series())
def test_every_figure_is_that_of_its_range_and_findings_of_level_never_overlap(y):
    quiet = account(sample_of(y), False, ())
    check_phases(y, quiet)
    assert (len(quiet.phases), quiet.findings, quiet.warnings) == (1, (), ())
    assume(quiet.phases[0].n > 1)
    found = told(y)
    check_phases(y, found)
    check_findings(y, found)
    json.dumps([part.to_dict() for part in (*found.phases, *found.findings)], allow_nan=False)


@pytest.mark.parametrize("n", [9, 300])
def test_the_search_finds_the_best_of_all_partitions(n):
    rng = np.random.default_rng(n)
    segments = candidate_segments(rng.normal(size=n), 2)
    m = len(segments.bounds)
    gains = np.where(np.tri(m, k=-1, dtype=bool), rng.normal(-1, 1, (m, m)), -np.inf)
    best = [0.0]
    for stop in range(1, m):
        best.append(max(best[start] + gains[stop, start] for start in range(stop)))
    worth, path = segments.best(gains)
    assert worth == pytest.approx(best[-1])
    assert worth == pytest.approx(sum(gains[stop, start] for start, stop in pairwise(path)))


def test_a_line_is_one_drift_from_the_first_observation():
    result = runscan.screen(T)
    (phase,), (finding,) = result.phases, result.findings
    assert (phase.slope, phase.spread, phase.median) == (pytest.approx(1), 0, 49.5)
    assert finding.text == "Drifting higher in observations 1–100: from about 0 to 99; median 49.5."
    assert result.notes == ()


def test_a_gap_does_not_break_a_line():
    (phase,) = runscan.screen(np.where((T < 30) | (T > 60), T, np.nan)).phases
    assert phase.slope == pytest.approx(1)


@pytest.mark.parametrize("scatter", [0, 0.5])
def test_tool_wear_is_a_drift_that_starts_afresh(scatter):
    result = runscan.screen(T % 25 / 4 + scatter * noise(1))
    assert starts(result) == [1, 26, 51, 76]
    assert [phase.slope for phase in result.phases] == pytest.approx([0.25] * 4, abs=0.04)
    assert [phase.change for phase in result.phases[1:]] == ["slope"] * 3
    texts = [finding.text for finding in sorted(result.findings, key=lambda f: f.start)]
    assert [text.startswith("Drifting higher") for text in texts] == [True] * 4
    assert ["after a drop from" in text for text in texts] == [False, True, True, True]


@pytest.mark.parametrize("scale", [1e-300, 1, 1e298])
def test_noiseless_steps_are_exact_on_any_scale(scale):
    result = runscan.screen(np.repeat([2, 50, 50.5, 1], [20, 30, 25, 25]) * scale)
    intervals = [phase.start_interval for phase in result.phases]
    assert intervals == [None, (21, 21), (51, 51), (76, 76)]
    assert result.notes == ()


def test_a_large_step_does_not_hide_a_small_one_and_the_strongest_is_first():
    result = runscan.screen(noise(2) + 4 * (T >= 25) + 500 * (T >= 60))
    assert [(f.start, f.end) for f in result.findings] == [(61, 100), (26, 60)]
    assert result.findings[0].text.endswith(" in 26–60.")


@pytest.mark.parametrize("fault", [0, 65535, -1e30])
def test_a_lasting_fault_is_a_phase_and_hides_no_drift(fault):
    y = 20 + T / 500 + noise(7) / 50
    y[60:66] = fault
    result = runscan.screen(y)
    assert (starts(result), result.notes) == ([1, 61, 67], ())
    assert result.phases[0].slope == pytest.approx(1 / 500, rel=0.2)


def test_a_lasting_fault_among_passes_and_fails_is_a_phase():
    for seed in range(20):
        y = 1.0 * (np.random.default_rng(seed).random(250) < np.repeat([0.05, 0.6], 125))
        y[22:27] = 65535
        assert starts(told(y))[1:3] == [23, 28]


def test_a_large_step_does_not_hide_a_drift():
    phases = told(noise(8) + 0.15 * T + 60 * (T >= 50)).phases
    assert [phase.slope for phase in phases] == pytest.approx([0.15, 0.15], abs=0.03)


def test_a_vastly_wider_spread_is_a_phase_and_no_crowd_of_outliers():
    found = told(noise(9) * np.where(T < 70, 1, 3000))
    assert starts(found) == pytest.approx([1, 71], abs=1)
    assert len(found.notes) <= 1


def test_an_excursion_of_two_phases_is_one_finding():
    result = runscan.screen(np.repeat([0, 20, 15, 0], 25) + noise(3))
    assert starts(result) == [1, 26, 51, 76]
    assert [(f.kind, f.start, f.end) for f in result.findings] == [("higher", 26, 75)]


def test_a_level_after_a_drift_is_set_against_its_end_where_its_median_would_mislead():
    result = runscan.screen(np.where(T < 50, T, 26))
    assert "Lower in observations 51–100: median 26 against 49 at the end" in str(result)


def test_three_far_values_at_the_end_are_a_change_of_level():
    (finding,) = told(noise(0, 63) + 30 * (np.arange(63) >= 60)).findings
    assert (finding.kind, finding.start) == ("higher", 61)


def test_a_change_of_both_level_and_spread_is_told_twice():
    result = runscan.screen(noise(4) * np.where(T < 50, 1, 6) + 30 * (T >= 50))
    assert [(f.kind, f.start) for f in result.findings] == [("higher", 51), ("wider", 51)]


def test_counts_whose_median_stays_are_told_by_their_mean():
    y = np.tile([0, 0, 1, 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 0, 1, 0, 1, 0, 0, 1], 10) * (
        T.repeat(2) > 49
    )
    (finding,) = told(y).findings
    assert re.fullmatch(
        r"Higher in observations 10\d–200: mean 0.3\d+ against 0 before; median 0 against 0.",
        finding.text,
    )


def test_medians_that_only_rounding_parts_are_equal():
    y = np.r_[np.tile([0.1, 0.2], 20), np.full(6, 0.15)]
    first, second = (phase_statistics(y, T, y < 0, *ends, False) for ends in ((0, 40), (40, 46)))
    assert first.median != second.median
    assert change_between(first, second, of_level=True, of_spread=False) is None


def test_sparse_counts_are_timed_by_their_mean():
    y = np.random.default_rng(5).poisson(np.repeat([0.2, 0.6], 1000))
    assert starts(told(y)) == pytest.approx([1, 1001], abs=30)


@pytest.mark.parametrize(("n", "count"), [(240, 12), (20_000, 40)])
def test_many_phases_are_all_found(n, count):
    rng = np.random.default_rng(n)
    levels = np.cumsum(rng.choice([-6, 6, 9], count))
    found = told(levels.repeat(n // count) + rng.normal(size=n))
    assert starts(found) == pytest.approx(range(1, n, n // count), abs=1)


def test_a_brief_excursion_is_found_in_a_long_series():
    y = noise(6, 20_000)
    y[777:785] += 6
    assert [(f.start, f.end) for f in told(y).findings] == [(778, 785)]


@pytest.mark.parametrize(
    "shape",
    [
        lambda u, z: z.cumsum(),
        lambda u, z: np.exp(5 * u),
        lambda u, z: np.tanh(8 * u - 4) + 0.02 * z,
        lambda u, z: np.sin(60 * u) + 0.5 * np.cos(120 * u) + 2 * u + 0.15 * z,
    ],
    ids=["walk", "growth", "S-curve", "seasons"],
)
def test_curves_walks_and_seasons_have_few_phases(shape):
    for seed in range(5):
        assert len(told(shape(np.linspace(0, 1, 400), noise(seed, 400))).phases) <= 7


def test_intervals_hold_the_true_time():
    results = [told(noise(seed) + 1.5 * (T >= 40)) for seed in range(200)]
    intervals = np.array([r.phases[1].start_interval for r in results if len(r.phases) == 2])
    assert np.sum((intervals[:, 0] <= 41) & (intervals[:, 1] >= 41)) >= 180
    assert np.mean(np.diff(intervals) + 1) <= 10


def test_a_leap_in_a_wandering_series_is_timed_exactly():
    for seed in range(5):
        phases = told(noise(seed, 300).cumsum() + 60 * (np.arange(300) >= 120)).phases
        assert (121, 121) in [phase.start_interval for phase in phases]


def test_phases_speak_in_the_users_numbers_and_labels(tmp_path):
    rows = [f"day{100 - row},{5 * (row < 30) + row % 3 / 10}" for row in range(100)]
    rows[50] = "day50,"
    path = tmp_path / "newest_first.csv"
    path.write_text("\n".join(["day,width", *rows]), encoding="utf-8")
    (read,) = runscan.read_series(path, reverse=True)
    result = runscan.screen(read)
    old, new = result.phases
    assert (old.start, old.end, old.n, new.start, new.end) == (100, 31, 69, 30, 1)
    assert (new.start_interval, new.earliest_label, new.latest_label) == (
        (30, 30),
        "day71",
        "day71",
    )
    assert np.median(read.values[new.slice]) == new.median
    assert result.charts[result.findings[0].chart_index].signal
    assert "earliest_label" not in old.to_dict()


def test_a_single_chart_has_no_phases_or_notes():
    result = runscan.runs_chart(np.append(T, 1e6))
    assert (result.signal, result.phases, result.notes) == (True, (), ())


def test_the_benchmark_draws_the_reference_scenarios(shared, monkeypatch):
    monkeypatch.syspath_prepend(shared / "reference")
    import phase_scenarios

    for ours, theirs in zip(cases(7, 60), phase_scenarios.series(7, 60), strict=True):
        assert (ours.story, ours.cuts) == (theirs[1], theirs[3])
        assert ours.values == pytest.approx(theirs[2])
