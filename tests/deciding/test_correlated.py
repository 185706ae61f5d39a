"""The correlated chart: its likelihoods, its verdicts, and the readings that it assesses."""

import json

import numpy as np
import pytest
from scipy import signal, stats

import runscan
from runscan import ArgumentError, TooLargeError
from runscan._deciding.readings import readings_of
from runscan_tables._correlated.likelihoods import likelihoods
from runscan_tables._correlated.memories import Memory, memories
from runscan_tables._correlated.scores import scores


def noise(shape, *weights, seed=0):
    """A settled autoregression of variance 1."""
    rows, n = (1, shape) if isinstance(shape, int) else shape
    shocks = np.random.default_rng(seed).normal(size=(rows, n + 300))
    x = signal.lfilter([1], [1, *(-w for w in weights)], shocks)[:, 300:]
    return (x[0] if isinstance(shape, int) else x) / x.std()


def flagged(rows, alpha=0.05):
    return runscan.batch(rows, chart="correlated", alpha=alpha).signal.mean()


def test_a_memorys_correlations_are_those_of_its_filter():
    fading = np.exp(-1 / 6)
    poles = [1, -2 * fading * np.cos(2 * np.pi / 18), fading**2]
    response = signal.lfilter([1], poles, np.eye(1, 500)[0])
    expected = np.correlate(response, response, "full")[499:539] / (response @ response)
    assert Memory(6, period=18).correlations(40) == pytest.approx(expected)
    assert Memory(2, 0.5).correlations(3, 2) == pytest.approx([1, *np.exp([-0.25, -0.5]) / 2])


def test_the_stable_likelihoods_are_those_of_generalized_least_squares():
    z, one = 4096 * noise(40, 0.6), np.ones(40)
    stable, _ = likelihoods(40).of(z[None])
    for memory, found in zip(memories(40)[0], stable[:, 0], strict=True):
        if not memory.shocks:
            matrix = memory.matrix(40) + 0.01 * np.eye(40)
            weighed = np.linalg.solve(matrix, one)
            left = z - weighed @ z / weighed.sum()
            squares = left @ np.linalg.solve(matrix, left)
            logs = np.linalg.slogdet(matrix)[1] + np.log(weighed.sum()) + 39 * np.log(squares)
            assert found == pytest.approx(-logs / 2)


def test_scores_undo_skew_but_keep_the_gap_between_two_levels():
    normal = stats.norm.ppf((np.arange(200) + 0.5) / 200)
    skewed = scores(np.exp(normal)[None])[0] / 4096
    assert skewed == pytest.approx(normal, abs=0.001)
    levels = scores(np.append(normal, normal + 10)[None])[0] / 4096
    assert levels[200] - levels[199] > 0.5  # normal scores would have 0.006


@pytest.mark.parametrize("n", [45, 100, 400])
@pytest.mark.parametrize(
    "make",
    [
        lambda shape: noise(shape, 0.8),
        lambda shape: np.exp(noise(shape, 0.7)),
        lambda shape: np.round(1.5 * noise(shape, 0.7)),
        lambda shape: noise(shape, 1.2, -0.5) + noise(shape, 0.8, seed=1),
    ],
)
def test_stable_series_signal_no_more_than_alpha(make, n):
    assert flagged(make((300, n))) <= 0.05


@pytest.mark.parametrize(
    "change",
    [
        lambda y, at: y + 3 * (at > 0.6),
        lambda y, at: y + 5 * ((at > 0.3) & (at < 0.5)),
        lambda y, at: y + 5 * at,
        lambda y, at: y * np.where(at > 0.5, 3, 1),
    ],
)
def test_each_kind_of_change_is_found(change):
    assert flagged(change(noise((60, 500), 0.7), np.arange(500) / 500)) >= 0.9


def test_a_signal_has_a_finding_and_says_what_it_rests_on():
    found = runscan.correlated_chart(noise(400, 0.8) + 5 * (np.arange(400) >= 250))
    assert (found.status, found.p_is_bound, found.readings) == ("signal", True, 400)
    assert found.findings[0].kind == "higher" and abs(found.findings[0].start - 251) <= 2
    assert "simulated upper bound" in str(found)
    faint = noise((40, 100), 0.5) + 1.2 * (np.arange(100) >= 50)
    results = [runscan.correlated_chart(y, alpha=0.3) for y in faint]
    assert {(bool(each.findings), each.signal) for each in results} == {
        (True, True),
        (False, False),
    }


@pytest.mark.parametrize("n", [30, 64, 100, 333])
def test_the_p_value_does_not_depend_on_the_units_or_the_batch(n):
    rows = noise((8, n), 0.6) + np.arange(n) / n
    rows[2:5] = np.round(2 * rows[2:5])
    rows[4:6] = np.repeat(rows[4:6], 2, axis=1)[:, :n]
    rows[3:7, 10:14] = np.nan
    alone = np.array([runscan.correlated_chart(y).p_value for y in rows], float)
    for same in (rows, 1.8 * rows + 32, 1e-90 * rows, 1e90 * rows):
        np.testing.assert_array_equal(runscan.batch(same, chart="correlated").p_value, alone)


@pytest.mark.parametrize("holds", [[3], [2, 3], [1, 1, 2, 5, 9]])
def test_held_readings_count_once(holds):
    y = noise(90, 0.4)
    held = np.repeat(y, np.resize(holds[::-1], 90))[1:]  # it starts within a hold
    found = runscan.correlated_chart(held)
    assert (found.readings, found.p_value) == (90, runscan.correlated_chart(y).p_value)
    assert "90 readings" in str(found)


def test_ties_are_no_repeats():
    y = noise(300, 0.7)
    for tied in (np.round(y), np.round(3 * y), np.maximum(y, 0), (y > 0) * 1.0):
        assert np.array_equal(readings_of(tied, None).closed_up, tied)
    assert np.array_equal(readings_of(np.repeat(np.round(y), 4), None).closed_up, np.round(y))


@pytest.mark.parametrize("hold", [1, 3])
def test_a_sensor_that_sticks_signals(hold):
    y = np.repeat(noise(300, 0.6), hold)
    y[200 * hold :] = y[200 * hold]
    assert runscan.correlated_chart(y).signal


def test_the_jump_across_a_gap_is_no_change():
    rows = noise((100, 100), 1.6, -0.72)
    rows[:, 45:55] = np.nan
    assert flagged(rows) <= 0.05
    assert flagged(rows + 8 * (np.arange(100) >= 75)) >= 0.9


def test_series_without_noise():
    assert runscan.correlated_chart([0] * 50 + [1] * 50).signal
    assert not runscan.correlated_chart([0, 1] * 200).signal
    assert not runscan.correlated_chart([0] * 50 + [1] + [0] * 50).signal


@pytest.mark.parametrize(
    ("y", "words"),
    [
        (noise(29), "needs 30 readings"),
        (np.repeat(noise(20), 3), "Collect about 90 values"),
        ([2.0] * 50, "All the values are equal"),
    ],
)
def test_what_is_too_short_is_not_assessable(y, words):
    found = runscan.correlated_chart(y)
    assert (found.status, found.p_value) == ("not_assessable", None) and words in found.reason
    assert not runscan.batch([y], chart="correlated").assessable.any()


def test_alpha_runs_from_a_thousandth():
    y = noise(200, 0.5) + 8 * (np.arange(200) >= 120)
    assert runscan.correlated_chart(y, alpha=0.001).signal
    with pytest.raises(ArgumentError, match=r"--alpha 0\.001 or more"):
        runscan.correlated_chart(y, alpha=0.0009)
    assert 0.1 < flagged(noise((200, 100), 0.9), alpha=0.5) <= 0.5


def test_it_alone_takes_a_very_long_series(cli, tmp_path):
    y = noise(30_000, 0.99) + 4 * (np.arange(30_000) >= 21_000)
    np.savetxt(tmp_path / "long.txt", y, "%.3f")
    done = cli("check", tmp_path / "long.txt", "--chart", "correlated", "--json")
    (result,) = json.loads(done.stdout)["results"]
    assert (result["n"], result["signal"]) == (30_000, True)
    with pytest.raises(TooLargeError, match="--chart correlated"):
        runscan.screen(y)


def test_power_serves_it():
    study = runscan.power(chart="correlated", n=60, size=[0, 3], reps=100)
    assert study.rows[0].power <= 0.05 and study.rows[1].power >= 0.95
