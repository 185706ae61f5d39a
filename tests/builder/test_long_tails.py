"""The methods for long series: against exact integers, and the search for their limits."""

from bisect import bisect_left
from fractions import Fraction
from math import comb
from operator import neg

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from runscan_builder._chains import folded, folded_float, urn, urn_float
from runscan_builder._engines import ENGINES
from runscan_builder._tails import LazyTail
from runscan_tables._statistics import step_score, step_splits
from runscan_tables._tail import P_FLOOR, Cell, Statistic

cells = st.integers(2, 70).flatmap(lambda n: st.tuples(st.just(n), st.integers(1, n - 1)))


def untracked(steps, what):
    return steps


def long_tail(chart, n, n1, window=0):
    return ENGINES[chart].at_any_length(Cell(Statistic(chart, window), n, n1), untracked)


def reported(count, total):
    p = max(count / total, P_FLOOR)
    return p, p == P_FLOOR


@pytest.mark.parametrize(("n", "n1"), [(2, 1), (200, 2), (200, 199), (301, 151), (2400, 1000)])
def test_the_runs_are_correctly_rounded_down_to_the_floor(n, n1):
    few, many = long_tail("runs", n, n1), long_tail("alternation", n, n1)
    total, count, most = comb(n, n1), 0, min(n1, n - n1 + 1)
    for runs in range(1, most + 1):
        assert many.at(runs) == reported(total - count, total)
        count += comb(n1 - 1, runs - 1) * comb(n - n1 + 1, runs)
        assert few.at(runs) == reported(count, total)
    assert few.at(0) == many.at(most + 1) == (0, False)


@pytest.mark.parametrize(("n", "n1"), [(200, 2), (200, 197), (400, 300), (1300, 600)])
def test_the_longest_run_is_correctly_rounded_down_to_the_floor(n, n1):
    tail, gaps = long_tail("longest", n, n1), n - n1 + 1
    for length in range(1, n1 + 1):
        count = sum(
            (-1) ** (j + 1) * comb(gaps, j) * comb(n - j * length, gaps - 1)
            for j in range(1, n1 // length + 1)
        )
        assert tail.evaluate(length) == reported(count, comb(n, n1))


@given(cells)
def test_the_highest_step_score_is_the_highest_of_any_state(cell):
    n, n1 = cell
    assert urn.highest_score(n, n1) == max(
        step_score(n, n1, t, ones)
        for t in step_splits(n)
        for ones in range(max(0, t - n + n1), min(t, n1) + 1)
    )


@given(cells, st.data())
def test_the_float_urn_equals_the_exact_one(cell, data):
    n, n1 = cell
    below, total = urn.step_below(n, n1), comb(n, n1)
    for score in data.draw(st.sets(st.integers(1, len(below) - 1), min_size=3)):
        exact = (total - below[score]) / total
        assert urn_float.step_tail(n, n1, score) == pytest.approx(exact, rel=1e-13, abs=0)


@pytest.mark.parametrize(
    ("n", "n1", "score"),
    [(1201, 600, 300), (1500, 1400, 250), (2500, 3, 200), (2600, 1300, 7), (2501, 900, 38)],
)
def test_the_float_urn_where_the_counts_overflow_a_float(n, n1, score):
    ways, lowest, splits = np.ones(1, object), 0, step_splits(n)
    for t in range(1, n + 1):
        ways = (np.append(ways, 0) + np.append(0, ways))[: n1 + 1 - lowest]
        while t in splits and step_score(n, n1, t, lowest) >= score:
            ways, lowest = ways[1:], lowest + 1
        while t in splits and step_score(n, n1, t, lowest + len(ways) - 1) >= score:
            ways = ways[:-1]
    exact = float(1 - Fraction(ways[n1 - lowest], comb(n, n1)))
    assert urn_float.step_tail(n, n1, score) == pytest.approx(exact, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("n", "n1", "window"), [(200, 80, 50), (199, 60, 40), (170, 20, 25), (230, 180, 65)]
)
def test_both_ways_to_the_scans_traces_equal_exact_integers(n, n1, window, monkeypatch):
    ((_, _, below),) = folded.scan_counts(window, {n: [n1]})
    exact = {s: float(1 - Fraction(count, comb(n, n1))) for s, count in enumerate(below)}
    wanted = {s: p for s, p in exact.items() if 1e-9 < p < 0.99}
    assert len(wanted) > 2
    chain = folded_float.FoldedChain(n, n1, window)
    for rarity in (
        folded_float._MISFIT_RARITY,
        float("inf"),
    ):  # the second never takes the closed form
        monkeypatch.setattr(folded_float, "_MISFIT_RARITY", rarity)
        for s, p in wanted.items():
            assert chain.tail(s) == (pytest.approx(p, abs=1e-13, rel=0), False)


class Halving(LazyTail):
    def __init__(self, error):
        super().__init__(0, 20, untracked)
        self.error = error

    def evaluate(self, value):
        return 0.5**value, False

    def guess(self, value):
        return 0.5 ** (value + self.error)


@pytest.mark.parametrize("error", [-40, -3, -1, 0, 1, 2, 7, 40])
def test_a_wrong_guess_does_not_move_a_limit(error):
    p_values = [0.5**value for value in range(21)]
    for level in (1, 0.9, 0.125, 0.01, 0.5**20, 1e-9):
        assert Halving(error).first_at_most(level) == bisect_left(p_values, -level, key=neg)


@pytest.mark.parametrize(
    ("chart", "n1", "window"), [("step", 700, 0), ("scan", 300, 200), ("longest", 1000, 0)]
)
@pytest.mark.parametrize("level", [0.1, 0.003])
def test_a_limit_needs_few_p_values(chart, n1, window, level):
    tail = long_tail(chart, 2000, n1, window)
    tail.first_at_most(level)
    assert len(tail._known) <= 3
