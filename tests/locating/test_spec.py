"""Counts against a specification, and the bound on the share outside."""

import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import runscan
from runscan._locating.spec import upper_bound

STABLE = np.random.default_rng(4).normal(10, 1, 60).round(2)


def read(lines, **options):
    return runscan.read_series(io.StringIO("\n".join(map(str, lines))), **options)[0]


@given(
    st.integers(1, 100_000).flatmap(lambda n: st.tuples(st.integers(0, min(n, 500)), st.just(n)))
)
def test_the_bound_is_clopper_and_pearsons(case):
    count, n = case
    expected = stats.beta.ppf(0.95, count + 1, n - count) if count < n else 1
    assert upper_bound(count, n) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("chart", [runscan.screen, runscan.runs_chart, runscan.rank_chart])
def test_a_stable_series_gets_the_bound_and_keeps_its_verdict(chart):
    low = np.sort(STABLE)[2]  # a value on a limit is inside
    found, plain = chart(STABLE, spec=(low, 11.5)), chart(STABLE)
    assert (found.spec.below, found.spec.above) == (2, (STABLE > 11.5).sum())
    assert found.spec.upper_bound == upper_bound(found.spec.outside, 60)
    assert found.to_dict() | {"spec": None} == plain.to_dict()


def test_a_signal_gets_counts_for_each_phase_and_no_bound():
    y = [np.nan, *STABLE[:30], *STABLE[30:] + 20]
    spec = runscan.screen(y, spec=":30").spec
    assert (spec.n_by_phase, spec.outside_by_phase) == ((30, 30), (0, (STABLE[30:] > 10).sum()))
    assert (spec.low, spec.upper_bound) == (None, None)


def test_the_text_rounds_the_bound_up():
    # 1 - 0.05 ** (1 / 60) is 4.8703%.
    assert "0 of 60 values.\nWith 95% confidence at most 4.88%" in str(
        runscan.screen(STABLE, spec="0:")
    )


@pytest.mark.parametrize("spec", ["5", "5:4", ":", "a:b", "1:2:3", (1,), "nan:3"])
def test_a_malformed_specification_is_refused(spec):
    with pytest.raises(runscan.ArgumentError, match="--spec"):
        runscan.screen(STABLE, spec=spec)
