"""The exact chains, against enumeration, the paper, closed forms and each other."""

from fractions import Fraction
from math import comb

import pytest
from hypothesis import given
from hypothesis import strategies as st

from enumeration import CHARTS, p_values
from runscan_builder._chains import closed_forms, ending_block, folded, insertion
from runscan_builder._engines import ENGINES
from runscan_builder._tails import rounded_tail
from runscan_tables._tail import Statistic


def everything(lengths):
    return {n: range(1, n) for n in lengths}


def assert_enumerated(counts, chart, **setting):
    cells = 0
    for n, n1, below in counts:
        tail = rounded_tail(n, n1, below, -1 if chart == "runs" else 1)
        expected = p_values(chart, n, n1, **setting)
        assert {v: tail.at(v)[0] for v in expected} == {v: float(p) for v, p in expected.items()}
        assert len(tail.values) == max(expected) - min(expected) + 1
        cells += 1
    assert cells


@pytest.mark.parametrize(("chart", "setting"), CHARTS)
@pytest.mark.parametrize("n", [4, 7, 11, 12])
def test_every_engine_equals_enumeration(chart, setting, n):
    statistic = Statistic(chart, setting.get("window", 0), setting.get("pattern", ()))
    assert_enumerated(ENGINES[chart].counts(statistic, everything([n])), chart, **setting)


@pytest.mark.parametrize("chain", [ending_block, folded])
@pytest.mark.parametrize("window", range(1, 11))
def test_both_scan_chains_equal_enumeration(chain, window):
    for n in range(max(window, 2), 12):
        assert_enumerated(chain.scan_counts(window, everything([n])), "scan", window=window)


@given(st.sets(st.text("01", min_size=1, max_size=5), min_size=1, max_size=4), st.integers(5, 10))
def test_any_words_equal_enumeration(words, n):
    words = tuple(sorted(words))
    assert_enumerated(ending_block.pattern_counts(words, everything([n])), "pattern", pattern=words)


@pytest.mark.parametrize(("window", "lengths"), [(3, [31, 61]), (7, [40, 47]), (10, [53, 83])])
def test_the_scan_chains_agree_beyond_enumeration(window, lengths):
    one, other = (
        {
            (n, n1): vars(rounded_tail(n, n1, below, 1))
            for n, n1, below in chain.scan_counts(window, everything(lengths))
        }
        for chain in (ending_block, folded)
    )
    assert one == other
    assert len(one) == sum(lengths) - 2


@given(st.integers(2, 120), st.data())
def test_the_insertion_chain_equals_the_closed_form(n, data):
    n1 = data.draw(st.integers(1, n - 1))
    below = insertion.runs_below(n, n1)
    for runs in range(1, min(n1, n - n1 + 1) + 1):
        assert below[runs + 1] - below[runs] == comb(n1 - 1, runs - 1) * comb(n - n1 + 1, runs)


def test_the_longest_run_equals_inclusion_and_exclusion():
    for n, n1, below in ending_block.longest_counts(everything([60])):
        for length in range(1, n1 + 1):
            gaps = n - n1 + 1
            expected = sum(
                (-1) ** j * comb(gaps, j) * comb(n - j * length, gaps - 1)
                for j in range(n1 // length + 1)
            )
            assert below[length] == expected == closed_forms.longest_below(n, n1, length)


def test_a_full_window_is_a_run():
    for n, n1, below in folded.scan_counts(13, {70: [13, 30, 60]}):
        assert below[13] == closed_forms.longest_below(n, n1, 13)


def test_the_papers_small_examples():
    below = insertion.runs_below(5, 3)
    assert Fraction(below[3] - below[2], comb(5, 3)) == Fraction(6, 10)
    assert sorted(ending_block.scan_words(5, 2)) == ["10001", "1001", "101", "11"]
