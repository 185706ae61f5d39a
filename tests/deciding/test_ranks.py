"""The rank chart: its statistic, its p-values and its refusals."""

import json
from collections import Counter
from itertools import permutations
from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

import runscan
from runscan._deciding.orders import all_orders, count_orders
from runscan_tables._ranks.logarithms import POWERS, TICK
from runscan_tables._ranks.shuffles import Shuffles
from runscan_tables._ranks.statistic import RankStatistic, log_ratio
from runscan_tables._ranks.windows import windows


def noise(n, seed=0):
    return np.random.default_rng([n, seed]).standard_normal(n)


def statistics(rows):
    """Of rows that are orders of the same values."""
    distinct, counts = np.unique(rows[0], return_counts=True)
    return RankStatistic(counts).of(distinct.searchsorted(rows))


def by_the_formula(y):
    """The statistic as docs/technical/rank-chart.md states it, in plain floats."""
    n, ordered = len(y), np.sort(y)
    normal = stats.norm.ppf((np.arange(n) + 0.5) / n)
    scores = [
        np.array([by[ordered == value].mean() for value in y]) for by in (normal, abs(normal))
    ]
    scores = [(a - a.mean()) / a.std() if a.std() > 1e-9 else 0 * a for a in scores]
    heaviness = [np.sqrt(max(0, np.mean(a**4) - 3)) for a in scores]
    terms = []
    for score, start, stop, log_weight in zip(*windows(n), strict=True):
        m = stop - start
        error = np.sqrt(m * (n - m) / (n - 1)) + 0.35 * heaviness[score] * abs(1 - 2 * m / n)
        terms.append(log_weight * TICK + 3.5 * abs(scores[score][start:stop].sum()) / error)
    return special.logsumexp(terms) - 3.5**2 / 2


@pytest.mark.parametrize("n", [7, 24, 100, 333])
@pytest.mark.parametrize("shift", [0, 1, 50])
@pytest.mark.parametrize("read", [np.positive, np.rint, lambda y: 1.0 * (y >= np.sort(y)[-3])])
def test_the_statistic_follows_its_formula(n, shift, read):
    y = read(noise(n) + shift * (np.arange(n) > n // 3))
    assert log_ratio(statistics(y[None])[0]) == pytest.approx(by_the_formula(y), abs=0.02)


def test_the_windows_read_the_same_backwards_and_share_out_the_weight():
    for n in [*range(2, 230), 999, 1000, 1001, 4097, 20_000]:
        score, starts, stops, log_weights = (field.tolist() for field in windows(n))
        found = set(zip(score, starts, stops, log_weights, strict=True))
        # A step and its complement have the same sum, but for the sign.
        mirrored = {(k, n - b, n - a, w) if a else (k, 0, n - b, w) for k, a, b, w in found}
        assert found == mirrored
        assert len(found) == len(starts)
        assert all(0 <= start < stop < n for _, start, stop, _ in found)
        if n >= 30:
            assert np.exp(TICK * np.array(log_weights)).sum() == pytest.approx(1, abs=0.004)


def test_no_constant_is_rounded_from_near_a_half():
    """Otherwise the last digit of some machine's `pow` or `log` could change it."""
    powers = 2 ** (13 + np.arange(256) / 256)
    assert np.array_equal(POWERS[13 * 256 : 14 * 256], np.rint(powers))
    assert np.abs(powers % 1 - 0.5).min() > 1e-6
    for n in [*range(2, 1001), 10_018]:  # the last comes nearest of all up to 20,000
        scores = 1024 * special.ndtri((np.arange(n) + 0.5) / n)
        assert np.abs(scores % 1 - 0.5).min() > 1e-9


@given(
    st.lists(st.integers(-40, 40), min_size=2, max_size=40).filter(lambda y: len(y) != 9)
    | st.integers(10, 260).map(lambda n: stats.rankdata(noise(n)).tolist())
)
def test_only_the_ranks_count_and_not_their_direction(y):
    y = np.array(y, float)
    found = runscan.rank_chart(y)
    alike = [-y, y[::-1], -y[::-1], np.exp(y / 7)]
    for other in map(runscan.rank_chart, alike):
        assert (other.p_value, other.statistic) == (found.p_value, found.statistic)
        assert (other.status, other.draws) == (found.status, found.draws)


def test_batch_agrees_row_by_row():
    rng = np.random.default_rng(1)
    rows = rng.standard_normal((240, 30)) + np.linspace(0, 2, 240)[:, None] * (np.arange(30) > 12)
    rows[::7] = np.rint(rows[::7])
    rows[::11, 20:] = np.nan
    rows[1, 4:], rows[2, 1:], rows[3], rows[4, 7:] = np.nan, np.nan, 5.0, np.nan
    many = runscan.batch(rows, chart="ranks")
    alone = [runscan.rank_chart(row) for row in rows]
    assert np.array_equal(many.p_value, np.array([r.p_value for r in alone], float), equal_nan=True)
    assert many.signal.tolist() == [r.signal for r in alone]
    assert many.assessable.tolist() == [r.status != "not_assessable" for r in alone]
    assert {r.status for r in alone} == {"signal", "no_signal", "not_assessable"}


@pytest.mark.parametrize("counts", [(1, 1), (1, 1, 1, 1, 1), (2, 3, 1), (1, 4, 2), (6, 1)])
def test_every_order_is_made_once(counts, monkeypatch):
    monkeypatch.setattr("runscan._deciding.orders._VALUES_AT_ONCE", 50)
    expected = sorted(set(permutations(np.repeat(range(len(counts)), counts).tolist())))
    assert sorted(map(tuple, np.vstack(list(all_orders(counts))).tolist())) == expected
    assert count_orders(counts, len(expected)) == len(expected)
    assert count_orders(counts, len(expected) - 1) is None


@pytest.mark.parametrize("values", [range(6), [0, 0, 0, 1, 1, 2, 5], [0] * 5 + [1] * 3])
def test_a_tiny_series_has_the_p_value_of_enumeration(values):
    rows = np.array(sorted(set(permutations(values))), float)
    found = statistics(rows)
    p_values = runscan.batch(rows, chart="ranks").p_value
    assert p_values.tolist() == [np.count_nonzero(found >= one) / len(rows) for one in found]
    one = runscan.rank_chart(rows[0])
    assert (one.source, one.draws, one.all_orders) == ("permutations", len(rows), True)
    assert one.signal


def test_drawn_p_values_follow_the_stopping_rule(monkeypatch):
    """Against the rule applied one draw at a time, to the orders that were drawn."""
    drawn, take = [], Shuffles.take
    monkeypatch.setattr(Shuffles, "take", lambda *given: drawn.append(take(*given)) or drawn[-1])
    stopped = set()
    for shift in np.linspace(0, 2, 9):
        drawn.clear()
        y = np.rint(2 * (noise(40) + shift * (np.arange(40) > 20)))
        found, orders = runscan.rank_chart(y), np.vstack(drawn)
        extreme = draws = 0
        for reached in statistics(orders) >= statistics(y[None]):
            extreme, draws = extreme + reached, draws + 1
            if extreme == 25:
                break
        assert found.draws == draws
        assert found.p_value == (25 / draws if extreme == 25 else (1 + extreme) / 1000)
        stopped.add(extreme == 25)
    assert stopped == {True, False}


def test_every_order_is_drawn_equally_often():
    drawn = Counter(map(tuple, Shuffles(np.array([0, 1, 1, 2, 3]), b"").take(30_000).tolist()))
    assert len(drawn) == 60
    assert stats.chisquare(list(drawn.values())).pvalue > 0.001


def test_orders_of_the_same_values_do_not_share_their_draws(monkeypatch):
    first, take = [], Shuffles.take
    monkeypatch.setattr(Shuffles, "take", lambda *given: first.append(take(*given)) or first[-1])
    seen = set()
    for seed in range(5):
        first.clear()
        runscan.rank_chart(noise(201, seed))
        seen.add(first[0][0].tobytes())
    assert len(seen) == 5


@pytest.mark.parametrize("read", [np.positive, np.rint, lambda y: 1.0 * (y > 0.5)])
def test_stable_series_signal_at_the_stated_rate(read):
    count = 1500
    rows = read(np.random.default_rng(5).standard_normal((count, 25)))
    p_values = runscan.batch(rows, chart="ranks").p_value
    for alpha in (0.01, 0.05, 0.2, 0.5):
        rate = np.count_nonzero(p_values <= alpha) / count
        assert abs(rate - alpha) < 3.5 * np.sqrt(alpha * (1 - alpha) / count)


@pytest.mark.parametrize(
    ("y", "says"),
    [
        ([3.0], "only one observation"),
        ([2.0] * 50, "All the values are equal"),
        ([1, 2], "smallest possible p-value is 1"),
        ([1, 2, 3, 4], "No order of these 4 values"),
        ([1] + [0] * 19, "No order of these 20 values"),
    ],
)
def test_what_could_never_signal_is_not_assessable(y, says):
    found = runscan.rank_chart(y)
    assert (found.status, found.signal, len(found.phases)) == ("not_assessable", False, 1)
    assert says in found.reason
    assert json.loads(json.dumps(found.to_dict(), allow_nan=False))["chart"] == "ranks"


@pytest.mark.parametrize("n", [5, 6, 7, 8, 10, 11, 15, 29, 200, 201])
def test_a_perfect_trend_signals(n):
    assert runscan.rank_chart(range(n)).signal


def test_a_perfect_step_in_two_values_is_as_rare_as_counting_says():
    found = runscan.rank_chart([0] * 7 + [1] * 7)
    assert (found.p_value, found.p_is_bound, found.ties) == (2 / comb(14, 7), False, 12)


def test_a_rise_in_rare_defects_is_not_drowned_by_chance_clusters():
    rate = np.where(np.arange(400) < 250, 0.01, 0.09)
    rows = np.random.default_rng(2).random((20, 400)) < rate
    assert runscan.batch(1.0 * rows, chart="ranks").signal.sum() >= 15


def test_a_small_alpha_gets_more_draws_or_a_refusal():
    tied = np.arange(30) // 2
    assert runscan.rank_chart(tied).draws == 999
    found = runscan.rank_chart(tied, alpha=0.0005)
    assert (found.signal, found.draws, found.p_value) == (True, 49_999, 1 / 50_000)
    for alpha in (1e-9, 5e-324):
        with pytest.raises(runscan.TooLargeError, match=r"at least 7.5\d*e-07, or use the screen"):
            runscan.rank_chart(tied, alpha=alpha)
    assert runscan.rank_chart(range(7), alpha=1e-9).status == "not_assessable"


@pytest.mark.parametrize(
    ("y", "alpha", "says"),
    [
        (np.arange(50) // 2, 0.05, "with ties, and this one has only 25 distinct values in 50"),
        (range(201), 0.05, "runscan build extra.h5 --chart ranks --n 201"),
        (range(9), 0.05, "from n = 10 to 1000"),
        (range(1001), 0.05, "from n = 10 to 1000"),
        (range(50), 1e-5, "alpha below 5.42e-05"),
    ],
)
def test_table_only_refuses_rather_than_permutes(y, alpha, says):
    with pytest.raises(runscan.TableMissError, match=says):
        runscan.rank_chart(y, alpha=alpha, table_only=True)
    with pytest.raises(runscan.TableMissError, match=says):
        runscan.batch([y], chart="ranks", alpha=alpha, table_only=True)


def test_a_signal_says_what_changed_and_how_it_knows():
    y = noise(100) + 8 * (np.arange(100) >= 60)
    y[10] = np.nan
    found = runscan.rank_chart(y, table_only=True)
    assert (found.source, found.draws, found.p_is_bound) == ("table", 1_000_000, True)
    assert (found.n, found.missing, found.ties, found.charts) == (99, 1, 0, ())
    assert [(f.kind, f.start, f.end) for f in found.findings] == [("higher", 61, 100)]
    assert [phase.start for phase in found.phases] == [1, 61]


def test_power_serves_the_rank_chart():
    options = {"n": 60, "change": "excursion", "size": 2, "length": 5, "reps": 500}
    study = runscan.power("ranks", **options)
    assert study.rows[0].power > runscan.power("screen", **options).rows[0].power + 0.1
    assert "Power of the rank chart" in str(study)
    with pytest.raises(runscan.ArgumentError, match="cannot use --window"):
        runscan.power("ranks", n=60, window=5)


@pytest.mark.parametrize(
    ("n", "modulus", "statistic", "p_value"),
    [
        (8, 101, -1.441, 6342 / 40320),
        (12, 3, -2.405, 25 / 45),
        (25, 1009, -0.436, 0.24),
        (100, 10007, -0.474, 0.401),
        (200, 10007, 1.946, 0.0284),
        (100, 11, -0.978, 25 / 36),
        (500, 100003, 5.336, 0.001),
        (2500, 3, 48.88, 0.002),
    ],
)
def test_released_answers_stand(n, modulus, statistic, p_value):
    """Recorded at release. Any machine and any later version must give them bit for bit."""
    y = [(i**3 * 7919 + i * 104_729) % modulus + modulus * (3 * i // n) / 16 for i in range(n)]
    found = runscan.rank_chart(y)
    assert (found.statistic, found.p_value) == (statistic, p_value)
