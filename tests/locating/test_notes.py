"""Notes on outliers, cycles and autocorrelation."""

import re

import numpy as np
import pytest

import runscan
from runscan._base.sample import sample_of
from runscan._locating.account import account

T = np.arange(100.0)


def noise(seed, n=100):
    return np.random.default_rng(seed).normal(size=n)


def noted(result, kind):
    return [note for note in result.notes if note.kind == kind]


def outliers(result):
    return [at for note in noted(result, "outlier") for at in range(note.start - 1, note.end)]


@pytest.mark.parametrize("scatter", [0, 0.3, 5])
@pytest.mark.parametrize(
    ("n", "places"),
    [
        (3, [1]),
        (6, [0]),
        (10, [2, 9]),
        (100, [0, 1, 99]),
        (100, [40, 41, 42]),
        (100, list(range(3, 100, 5))),
        (20, [2, 3, 4, 5]),
    ],
)
@pytest.mark.parametrize("wild", [65535, 0])
def test_wild_values_are_always_noted(n, places, scatter, wild):
    y = 2480 + (scatter * noise(n, n)).round()
    y[places] = wild
    for signal in (False, True):
        assert outliers(account(sample_of(y), signal, ())) == places


def test_an_outlier_is_named_and_moves_neither_phases_nor_spread():
    clean = 2480 + noise(0).round() + 5 * (T >= 50)
    result = runscan.screen(np.where(T == 11, 65535, clean))
    (note,) = result.notes
    usual = re.match(r"Outlier in observation 12: 65535 where about (\S+) is usual", note.text)
    assert float(usual[1]) == pytest.approx(2480, abs=0.5)
    assert [phase.start for phase in result.phases] == [1, 51]
    assert result.phases[0].spread == pytest.approx(np.delete(clean[:50], 11).std(ddof=1))


def test_an_outlier_is_judged_against_its_own_phase():
    y = noise(1) + 40 * (T >= 50)
    y[20] = 20
    assert outliers(runscan.screen(y)) == [20]


def test_detected_values_among_non_detects_are_no_outliers(tmp_path):
    cells = ["<0.5"] * 40
    cells[2::5] = ["0.5", "0.9", "0.7", "1.2", "0.6", "0.8", "1.0", "0.6"]
    (tmp_path / "lead.csv").write_text("\n".join(["lead", *cells]), encoding="utf-8")
    (read,) = runscan.read_series(tmp_path / "lead.csv")
    assert outliers(runscan.screen(read)) == []


@pytest.mark.parametrize("signal", [False, True])
def test_wild_values_are_noted_when_they_are_two_in_five(signal):
    y, places = noise(5), np.sort(np.random.default_rng(5).choice(100, 40, replace=False))
    y[places] = -999
    assert outliers(account(sample_of(y), signal, ())) == places.tolist()


@pytest.mark.parametrize("step", [0, 3])
def test_frequent_spikes_do_not_mask_each_other_and_their_rhythm_is_noted(step):
    result = runscan.screen(noise(6) + step * (T >= 50) + 20 * (T % 12 == 11))
    assert outliers(result) == list(range(11, 100, 12))
    assert "about 12 observations" in noted(result, "cycle")[0].text


@pytest.mark.parametrize("sign", [1, -1])
def test_an_exponential_tail_that_is_mostly_censored_seldom_gets_a_note(sign):
    rows = sign * np.maximum(np.random.default_rng(7).exponential(size=(300, 100)), 2)
    assert np.mean([bool(outliers(account(sample_of(y), False, ()))) for y in rows]) <= 0.06


def test_a_non_detect_is_not_called_approximate(tmp_path):
    cells = ["<0.5"] * 40
    cells[3::6] = ["0.6", "0.9", "0.7", "90", "0.6", "0.8", "1.0"]
    (tmp_path / "lead.csv").write_text("\n".join(["lead", *cells]), encoding="utf-8")
    (read,) = runscan.read_series(tmp_path / "lead.csv")
    assert "90 where <0.5 is usual" in runscan.screen(read).notes[0].text


@pytest.mark.parametrize("places", [[30], range(30, 36)])
def test_wild_values_cost_the_summary_no_digits(places):
    y = np.tile([20.15, 20.13, 20.15, 20.17, 20.12], 20)
    y[places] = 65535
    assert "median 20.15, from 20.12 to 65535." in str(runscan.screen(y))


def test_smoothed_noise_is_seldom_a_cycle():
    kernel = np.exp(-(np.arange(-8, 9) ** 2) / 8)
    rows = (np.convolve(noise(seed, 96), kernel, "valid") for seed in range(60))
    assert np.mean([bool(noted(account(sample_of(y), True, ()), "cycle")) for y in rows]) <= 0.15


@pytest.mark.parametrize("at", [0, 1, 98, 99])
@pytest.mark.parametrize("wild", [-31, 31])
def test_a_wild_value_at_the_steep_end_of_a_wave_is_noted(at, wild):
    y = 4 * np.sin(T / 2) + noise(at)
    y[at] = wild
    assert outliers(account(sample_of(y), True, ())) == [at]


def test_a_frequent_sentinel_among_equal_readings_is_noted():
    y = np.where(T % 3 == 1, 65535, 2480.0)
    assert outliers(account(sample_of(y), False, ())) == list(range(1, 100, 3))


def test_the_steep_end_of_a_curve_is_no_outlier():
    assert outliers(runscan.screen(np.exp(T / 10))) == []


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng, size: rng.normal(size=size),
        lambda rng, size: rng.exponential(size=size),
        lambda rng, size: rng.poisson(0.5, size),
        lambda rng, size: 10 + rng.normal(0, 0.03, size).round(1),
        lambda rng, size: rng.random(size) < 0.03,
        lambda rng, size: rng.poisson(0.3, size) / rng.integers(80, 120, size),
    ],
    ids=["normal", "exponential", "counts", "coarse", "pass or fail", "rates"],
)
@pytest.mark.parametrize("n", [12, 100])
def test_stable_series_seldom_get_a_note(draw, n):
    rows = draw(np.random.default_rng(n), (400, n))
    kinds = [{note.kind for note in account(sample_of(y), False, ()).notes} for y in rows]
    for kind in ("outlier", "cycle", "correlation"):
        assert np.mean([kind in found for found in kinds]) <= 0.05


@pytest.mark.parametrize("period", [2, 3, 4.5, 7, 12, 25, 40, 60])
def test_a_plain_sinusoid_is_noted_with_its_period_and_is_one_phase(period):
    result = runscan.screen(np.cos(2 * np.pi * T / period + 0.3))
    (note,) = noted(result, "cycle")
    assert f"about {period} observations" in note.text
    assert len(result.phases) == 1


def test_a_cycle_is_seen_across_gaps_and_beside_a_step():
    y = 2 * np.sin(2 * np.pi * T / 12) + 0.5 * noise(2) + 4 * (T >= 55)
    y[[5, 6, 7, 30, 31, 70, 71, 72]] = np.nan
    result = runscan.screen(y)
    assert [phase.start for phase in result.phases] == [1, 56]
    assert "about 12 observations" in noted(result, "cycle")[0].text


def test_a_curve_is_no_cycle():
    for y in (T**2, np.tanh(T / 10 - 5), np.exp(-((T / 15 - 3) ** 2))):
        assert noted(runscan.screen(y), "cycle") == []


def test_correlation_is_a_warning_only_after_a_signal():
    y = np.convolve(noise(3, 130), 0.7 ** np.arange(31), "valid")
    quiet, signalling = (account(sample_of(y), signal, ()) for signal in (False, True))
    assert (len(noted(quiet, "correlation")), quiet.warnings) == (1, ())
    (note,) = noted(signalling, "correlation")
    assert signalling.warnings == (note.text,)
    assert "autocorrelation alone can cause a signal" in note.text


def test_correlation_is_cleared_of_a_large_step_but_not_of_a_random_walk():
    def is_cleared(y):
        return any(
            "too weak to explain" in text for text in account(sample_of(y), True, ()).warnings
        )

    assert is_cleared(np.convolve(noise(2, 130), 0.4 ** np.arange(31), "valid") + 8 * (T >= 50))
    assert np.mean([is_cleared(noise(seed).cumsum()) for seed in range(150)]) <= 0.02


def test_a_wild_value_in_a_line_is_the_only_note():
    assert [note.kind for note in runscan.screen(np.where(T == 40, 65535, T)).notes] == ["outlier"]


def test_a_cycle_among_mostly_missing_values_has_its_true_period():
    y = np.full(1000, np.nan)
    y[::10] = np.sin(2 * np.pi * T / 12)
    assert "about 120 observations" in noted(runscan.screen(y), "cycle")[0].text


def test_over_adjustment_is_noted():
    (note,) = runscan.screen(np.diff(noise(4, 101))).notes
    assert (note.kind, note.text[:29]) == ("correlation", "High and low values alternate")
