"""The monitor's account and warnings: a case on either side of each threshold."""

import numpy as np
import pytest

import runscan
from runscan._monitoring.onset import kind_of_alarm


def baseline(distinct):
    return runscan.baseline(np.random.default_rng(0).integers(distinct, size=60))


@pytest.mark.parametrize(
    ("sums", "kind"), [((39, 0, 50), "wider"), ((40, 0, 50), "higher"), ((0, 40, 50), "lower")]
)
def test_a_shift_needs_four_fifths_of_the_sum_for_wider(sums, kind):
    assert kind_of_alarm(sums) == kind


@pytest.mark.parametrize(
    ("distinct", "repeated", "is_warned"), [(5, 20, True), (5, 19, False), (4, 20, False)]
)
def test_twenty_varied_values_are_known_for_the_baselines_own(distinct, repeated, is_warned):
    base = baseline(distinct)
    seen = runscan.monitor(base, [*base.values[:repeated], 1.5])
    assert any("baseline's own values" in text for text in seen.warnings) == is_warned


@pytest.mark.parametrize(("value", "is_far"), [(-4.1, True), (-4, False), (8, False), (8.1, True)])
def test_a_value_is_far_beyond_as_much_again_as_the_baselines_range(value, is_far):
    seen = runscan.monitor(baseline(5), [value])
    assert any("far outside" in text for text in seen.warnings) == is_far
