"""The monitor from Python: its rule against a plain restatement, its promise, and its account."""

import dataclasses
import hashlib
import math
import pickle
import typing
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import runscan
from runscan import ArgumentError, Monitor, monitor
from runscan._analyses import stepwise
from runscan._monitoring import sequential_ranks
from runscan_tables._cusums import CLASSES

STEADY = np.random.default_rng(1).permutation(601) / 60  # from 0 to 10
QUIET = [5.05, 1.05, 8.95, 3.55, 6.55] * 4


@pytest.fixture(scope="module")
def base():
    return runscan.baseline(STEADY)


def with_values(base, values):
    key = hashlib.sha256(np.asarray(values, "<f8").tobytes()).hexdigest()[:32]
    return dataclasses.replace(base, values=tuple(map(float, values)), key=key)


def plain_cells(old, new, key):
    draws = np.random.PCG64(key).random_raw(len(new)).tolist()
    for at, (value, draw) in enumerate(zip(new, draws, strict=True)):
        so_far = [*old, *new[: at + 1]]
        below, equal = sum(other < value for other in so_far), so_far.count(value)
        yield math.floor(256 * (below + Fraction(draw, 2**64) * equal) / len(so_far))


VALUES = st.lists(st.integers(-4, 4).map(float) | st.floats(-9, 9), min_size=2, max_size=60)


@given(VALUES, VALUES)
def test_the_alarm_is_that_of_the_method_as_documented(base, old, new):
    base, sums, alarm = with_values(base, old), np.full(3, 7), None
    edges = np.cumsum([one.cells for one in CLASSES])
    for number, cell in enumerate(plain_cells(old, new, int(base.key, 16)), 1):
        sums = np.maximum(sums + CLASSES[edges.searchsorted(cell, "right")].scores, 0)
        if sums.max() >= 31:
            alarm = number
            break
    seen = monitor(base, new, run_length=100)
    assert (seen.alarm, [seen.sum_higher, seen.sum_lower, seen.sum_wider]) == (alarm, sums.tolist())
    assert seen.signal == (alarm is not None) == (seen.status == "signal")


@given(VALUES, VALUES)
def test_ranks_are_right_across_blocks(old, new):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sequential_ranks, "_BLOCK", 2)
        ranks = sequential_ranks.SequentialRanks(old, 5)
        assert [ranks.add(value) for value in new] == list(plain_cells(old, new, 5))


@given(st.lists(st.floats(-5, 30) | st.none(), max_size=25))
def test_one_at_a_time_is_all_at_once_and_an_alarm_stays(base, new):
    live = Monitor(base)
    steps = [live.update(value) for value in new]
    assert steps == [monitor(base, new[: at + 1]) for at in range(len(new))]
    alarms = [step for step in steps if step.signal]
    assert all(step == steps[step.alarm - 1] for step in alarms)


@pytest.mark.parametrize(
    ("n", "noise"),
    [
        (20, lambda rng, n: rng.lognormal(size=n)),
        (60, lambda rng, n: rng.standard_cauchy(n)),
        (20, lambda rng, n: rng.random(n) < 0.3),
        (500, lambda rng, n: rng.poisson(1, n)),
    ],
    ids=["skewed", "heavy-tailed", "pass-fail", "counts"],
)
def test_the_mean_run_length_holds_for_any_data(base, n, noise):
    rng = np.random.default_rng(n)
    results = [
        monitor(with_values(base, noise(rng, n)), noise(rng, 2000), run_length=100)
        for _ in range(500)
    ]
    lengths = np.array([seen.alarm for seen in results])
    assert abs(lengths.mean() - results[0].attained_run_length) < 3.5 * lengths.std() / 500**0.5


@pytest.mark.parametrize(
    ("changed", "kind", "text"),
    [
        ([11, 13, 12], "higher", "Higher by 7 in observations 21–23: median 12 against 5 in"),
        ([-1, -3, -5], "lower", "Lower by 8 in observations 21–23: median -3 against 5 in"),
        ([12, -2, 15], "wider", "Wider by a factor of 2.8 in observations 21–23: median dist"),
    ],
)
def test_a_change_is_told_by_kind_start_and_size(base, changed, kind, text):
    seen = monitor(base, [*QUIET[1:], 5, *changed, 5, 5])
    assert (seen.kind, seen.since, seen.alarm, seen.n) == (kind, 21, 23, 23)
    assert seen.text.startswith(text)
    assert (seen.median_since, seen.shift) == (np.median(changed), np.median(changed) - 5)
    assert seen.spread_since == np.median(np.abs(np.array(changed) - 5))
    assert str(seen).startswith(f"Alarm at observation 23: the series is {kind} since about")


def test_a_shift_that_fills_the_wider_sum_first_is_still_a_shift(base):
    seen = monitor(base, [5, 5, 5, 5, 0.15, 11, 12], run_length=100)
    assert seen.sum_wider >= seen.limit and seen.kind == "wider"
    seen = monitor(base, [5, 5, 5, 5, 0.5, 11, 4.5, 12], run_length=100)
    assert seen.sum_wider >= seen.limit > seen.sum_higher and seen.kind == "higher"
    assert seen.since == 6 and "mostly on one side" in str(seen)


def test_ties_are_told_truly():
    counts = runscan.baseline([0, 0, 0, 1, 0, 0, 0, 0] * 12)
    seen = monitor(counts, [0, 1, 0] * 100, run_length=100)
    assert seen.kind == "higher" and "against" in seen.text
    seen = monitor(runscan.baseline([2.5] * 60), [2.5] * 5000, run_length=100)
    assert seen.shift == 0 and "in rank alone" in seen.text


def test_missing_values_keep_their_numbers_and_change_nothing_else(base):
    plain = monitor(base, [5, 5, 11, 13, 12])
    gappy = monitor(base, [None, 5, 5, 11, math.nan, 13, 12])
    assert (plain.since, plain.alarm, gappy.since, gappy.alarm, gappy.missing) == (3, 5, 4, 7, 2)
    assert gappy.sum_higher == plain.sum_higher


def test_labels_and_every_kind_of_number(base):
    live = Monitor(base)
    for label, value in zip("abcde", (5, np.int8(5), np.float32(11), 13.0, Fraction(12))):  # noqa: B905
        seen = live.update(value, label=label)
    assert (seen.since_label, seen.alarm_label) == ("c", "e")
    assert "alarm_label" not in monitor(base, []).to_dict()


@pytest.mark.parametrize("asked", [100, 111, 112, 500, 509, 7126, 10_000])
def test_the_least_limit_that_attains_the_run_length_serves(base, asked):
    expected = {100: 31, 111: 31, 112: 32, 500: 44, 509: 45, 7126: 67, 10_000: 70}[asked]
    seen = monitor(base, [], run_length=asked)
    assert seen.limit == expected and asked <= seen.attained_run_length < 1.14 * asked


def test_a_specification_counts_every_value_and_moves_nothing(base):
    new = [*QUIET[1:], 5, 11, 13, 12, 14]
    seen = monitor(base, new, spec=(2, 12))
    assert (seen.spec.n_by_phase, seen.spec.outside_by_phase) == ((20, 4), (4, 2))
    assert seen.spec.upper_bound is None
    assert dataclasses.replace(seen, spec=None) == monitor(base, new)
    quiet = monitor(runscan.baseline(STEADY, spec=":12"), QUIET)
    assert quiet.spec.upper_bound == pytest.approx(1 - 0.05 ** (1 / 20))


def test_what_ranks_cannot_see_is_warned_of(base):
    seen = monitor(base, [*QUIET, 65535, *QUIET])
    assert not seen.signal and seen.warnings[0].startswith("Observation 21 is 65535, far outside")
    assert "--rows 602-" in monitor(base, [*STEADY, *QUIET]).warnings[0]
    assert not monitor(base, QUIET).warnings


def test_bad_arguments_are_refused_and_leave_the_monitor_as_it_was(base, monkeypatch):
    live = Monitor(base)
    before = live.update(5)
    for bad, cause in ((math.inf, "observation 2 is infinite"), ("5", "real"), ([5], "one number")):
        with pytest.raises(ArgumentError, match=cause):
            live.update(bad)
    assert live.result == before
    for run_length in (99, 1_000_001, 0, 500.5, "500", 10**400):
        with pytest.raises(ArgumentError, match="run length"):
            Monitor(base, run_length=run_length)
    with pytest.raises(ArgumentError, match="must be a Baseline"):
        monitor(STEADY, [5])
    with pytest.raises(ArgumentError, match="one series"):
        monitor(base, [[1, 2]])
    monkeypatch.setattr(stepwise, "MAX_STREAM", 10)
    with pytest.raises(runscan.TooLargeError, match="at most 10 values"):
        monitor(base, QUIET)


def test_a_stream_may_be_longer_than_a_series(base):
    new = np.arange(21_000) * 0.6180339887 % 1 * 10
    assert monitor(base, new, spec=":10").spec.n == 21_000


def test_a_monitor_can_be_put_aside_and_taken_up(base):
    live, tied = Monitor(with_values(base, [0, 1] * 20)), [0, 1, 1] * 9
    live.extend(tied)
    assert pickle.loads(pickle.dumps(live)).extend(tied) == live.extend(tied)


def test_the_hints_resolve():
    for public in (runscan.baseline, monitor, Monitor.update, runscan.Baseline.load):
        assert "return" in typing.get_type_hints(public)
