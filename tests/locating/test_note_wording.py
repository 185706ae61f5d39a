"""When a correlation is worth a note, and the figures in a note."""

import numpy as np
import pytest

from runscan._base.sample import sample_of
from runscan._locating.diagnose.notes import correlation_note, correlation_warning, outlier_notes


def sample(n):
    return sample_of(np.arange(float(n)))


@pytest.mark.parametrize(
    ("n", "weak", "clear"), [(100, 0.24, 0.26), (100, -0.30, -0.32), (10_000, 0.049, 0.051)]
)
def test_a_correlation_must_be_clear_and_not_slight(n, weak, clear):
    # At n = 100, independent values have the mean -0.01 and the standard error 0.1.
    assert correlation_note(sample(n), weak) is None
    assert f"({clear:.2f} at lag 1)" in correlation_note(sample(n), clear).text


def test_less_is_enough_after_a_signal():
    assert correlation_warning(sample(100), 0.22, 1, False) is None
    assert correlation_warning(sample(100), 0.23, 1, False).kind == "correlation"


def test_a_correlation_takes_a_dozen_values():
    assert correlation_note(sample(11), 0.9) is None
    assert correlation_note(sample(12), 0.9).kind == "correlation"


@pytest.mark.parametrize("stands_out", [False, True])
def test_a_signal_is_advised_to_the_correlated_chart(stands_out):
    text = correlation_warning(sample(100), 0.5, 1, stands_out).text
    assert "use --chart correlated (in Python, correlated_chart)" in text


@pytest.mark.parametrize(("scatter", "usual"), [(0.3, "20.12"), (0.4, "20.1")])
def test_the_usual_value_has_the_digits_that_the_scatter_warrants(scatter, usual):
    expected = np.full(21, 20.12345)
    y = expected + np.r_[np.tile([scatter, -scatter], 10), 500]
    (note,) = outlier_notes(sample_of(y), y > 100, expected)
    assert f"about {usual} is usual" in note.text
