"""Sensor data: jittering gauges, flat stretches, swings, spikes, and changes beside a memory."""

import numpy as np
import pytest

import runscan
from runscan._base.sample import sample_of
from runscan._locating.account import account
from runscan._locating.estimate.gauge_step import step_of
from runscan._locating.estimate.held_readings import flicker_variance, fresh_readings
from runscan._locating.estimate.outliers import stray_outliers
from runscan._locating.segment.flat_stretches import flat_edges

LOOP = (1.6, -0.72)


def noise(seed, n, *weights):
    x = np.random.default_rng(seed).normal(size=n + 200)
    for t in range(len(weights), len(x)):
        x[t] += sum(weight * x[t - lag] for lag, weight in enumerate(weights, 1))
    return x[200:] / x[200:].std()


def starts(told):
    return [phase.start for phase in told.phases]


def kinds(told):
    return [note.kind for note in told.notes]


def with_memory(y, signal=True):
    return account(sample_of(y, any_length=True), signal, (), allow_for_memory=True)


@pytest.mark.parametrize("chart", [runscan.screen, runscan.rank_chart])
@pytest.mark.parametrize(
    ("name", "true", "notes"),
    [
        ("coarse_with_jitter", [1, 601, 901], []),
        ("wanders_then_stops", [1, 161, 281], ["correlation"]),
        ("short_and_smooth", [1], ["correlation"]),
    ],
)
def test_the_sensor_files(root, chart, name, true, notes):
    result = chart(np.loadtxt(root / f"tests/inputs/sensors/{name}.txt"))
    assert starts(result) == pytest.approx(true, abs=1)
    assert kinds(result) == notes


@pytest.mark.parametrize(
    ("jitter", "n", "is_seen"),
    [(0.002, 600, True), (0.07, 600, True), (0.2, 600, False), (0.01, 30, False)],
)
def test_a_gauge_shows_its_step_through_a_slight_jitter(jitter, n, is_seen):
    y = 0.5 * ((40 + 0.35 * noise(0, n)).round() + jitter * noise(1, n))
    assert (step_of(y, np.sort(y)) == pytest.approx(0.5, rel=0.05)) == is_seen


@pytest.mark.parametrize(("other", "is_mark"), [(59, True), (61, False)])
def test_one_other_reading_is_a_mark_only_if_it_is_near(other, is_mark):
    y = np.where(np.arange(200) % 10 == 3, other, 50) + 0.01 * noise(0, 200)
    assert (step_of(y, np.sort(y)) > 1) == is_mark


@pytest.mark.parametrize(("visit", "expected"), [(1, 1 / 12), (3, 3 * 18 * 6 / 400), (4, 0)])
def test_short_visits_to_another_mark_are_noise(visit, expected):
    y = 1.0 * (np.arange(400) % 20 < visit)  # 18 visits lie between two whole rests
    assert flicker_variance(y, 1.0) == pytest.approx(expected)


@pytest.mark.parametrize("tell", [runscan.screen, with_memory])
@pytest.mark.parametrize(("level", "scatter"), [(0, 0), (-20, 0), (-5, 0.02)])
def test_a_flat_stretch_leaves_the_swings_beside_it_whole(tell, level, scatter):
    flat = level + scatter * noise(0, 400)
    y = np.concatenate((noise(1, 163, *LOOP), flat, noise(2, 150, *LOOP)))
    assert starts(tell(y)) == pytest.approx([1, 164, 564], abs=1)


@pytest.mark.parametrize(
    ("lively", "flat", "scatter", "edges"),
    [(200, 60, 0, 1), (200, 20, 0, 0), (900, 60, 0, 0), (200, 200, 0.05, 1), (200, 200, 0.4, 0)],
)
def test_a_flat_stretch_is_long_and_far_calmer(lively, flat, scatter, edges):
    y = np.append(noise(1, lively, 0.5), scatter * noise(2, flat))
    assert len(flat_edges(y)) == edges


def test_growth_and_held_readings_are_not_flat():
    assert not flat_edges(np.exp(np.linspace(0, 3, 600) + 0.02 * noise(0, 600)))
    assert not flat_edges(noise(0, 100, 0.85).repeat(20))


def test_swings_are_joined_but_not_across_a_jump_nor_along_clean_lines():
    t = np.arange(120)
    assert starts(runscan.screen(noise(3, 120, *LOOP) + 8 * (t >= 70))) == [1, 71]
    zigzag = np.abs((t + 0.5) % 40 - 20) + 0.05 * noise(0, 120)
    zigzag *= np.repeat([1, 1.5, 2], 40)
    assert len(runscan.screen(zigzag[:100]).phases) > 1


def test_correlation_is_noted_where_phases_absorb_it_but_not_for_a_clear_step():
    def share(rows):
        return np.mean(["correlation" in kinds(account(sample_of(y), True, ())) for y in rows])

    assert share(noise(s, 100, 0.9) + noise(s + 99, 100) for s in range(60)) >= 0.8
    assert share(noise(s, 100) + 2 * (np.arange(100) >= 60) for s in range(60)) <= 0.07


@pytest.mark.parametrize(("places", "left"), [(50, 50), (51, 0)])
def test_outliers_in_too_many_places_are_none(places, left):
    y = np.zeros(1000)
    y[: 10 * places : 10] = np.linspace(30, 60, places)
    assert stray_outliers(y, y > 0, 0.0).sum() == left
    assert stray_outliers(65535.0 * (y > 0), y > 0, 0.0).sum() == places


def test_spikes_get_one_note_and_hide_neither_a_step_nor_a_fault():
    rng = np.random.default_rng(0)
    y = rng.normal(np.repeat([0, 3], 1000)) + (rng.random(2000) < 0.1) * rng.uniform(30, 60, 2000)
    y[99] = 65535
    result = runscan.screen(y)
    assert starts(result) == pytest.approx([1, 1001], abs=3)
    assert [(note.kind, note.start) for note in result.notes] == [("outlier", 100), ("tail", 1)]


@pytest.mark.parametrize(("levels", "first"), [([0, 5, 10, 50], 41), ([0, 5, 10, 15, 60], 161)])
def test_of_many_findings_the_text_gives_the_largest_first(levels, first):
    result = runscan.screen(np.repeat(levels, 40) + 0.3 * noise(0, 40 * len(levels)))
    assert str(result).splitlines()[1].startswith(f"  Higher in observations {first}–")


@pytest.mark.parametrize(
    ("hold", "jitter", "is_held"),
    [(3, 0.05, True), (3, 0.3, False), (12, 0.01, True), (13, 0.01, False)],
)
def test_held_readings_are_seen_through_a_slight_jitter(hold, jitter, is_held):
    fresh = fresh_readings(noise(0, 50).repeat(hold) + jitter * noise(1, 50 * hold))
    assert np.array_equal(fresh, np.arange(0, 50 * hold, hold)) if is_held else fresh is None


def test_held_readings_are_counted_once_but_a_gauges_ties_are_not():
    assert fresh_readings(np.repeat([1.0, 2, 2, 3] * 5, 3)).tolist() == list(range(0, 60, 3))
    assert fresh_readings(noise(0, 300, 0.9).round()) is None


@pytest.mark.parametrize("weights", [(), (0.85,), LOOP])
@pytest.mark.parametrize(
    ("change", "true", "kind"),
    [
        (lambda y, t: y + 5 * (t >= 301), [1, 302], "higher"),
        (lambda y, t: y - 5 * ((t >= 150) & (t < 253)), [1, 151, 254], "lower"),
        (lambda y, t: y + t / 80, [1], "higher"),
        (lambda y, t: y * np.where(t >= 250, 4, 1), [1, 251], "wider"),
    ],
    ids=["step", "excursion", "drift", "spread"],
)
def test_a_change_stands_out_from_the_memory(weights, change, true, kind):
    told = with_memory(change(noise(5, 500, *weights), np.arange(500)))
    assert starts(told) == pytest.approx(true, abs=5 if kind == "wider" else 0)
    assert [finding.kind for finding in told.findings] == [kind]
    assert (kinds(told), told.warnings) == ([], ())


def test_a_long_held_series_is_timed_to_the_reading():
    y = (noise(0, 20_000, 0.85) + 6 * (np.arange(20_000) >= 12_345)).repeat(3)
    assert starts(with_memory(y)) == [1, 3 * 12_345 + 1]


@pytest.mark.parametrize("n", [2, 3, 7, 8, 9, 16, 30, 129, 257])
def test_with_memory_a_signal_always_has_a_finding_and_no_signal_has_no_doubt(n):
    for y in (noise(n, n, 0.85), np.arange(float(n)), 1.0 * (np.arange(n) >= n // 2)):
        assert with_memory(y).findings
        assert "correlation" not in kinds(with_memory(y, signal=False))
