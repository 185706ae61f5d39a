"""The correlation that two phases leave, and when it is too weak to have made them."""

import numpy as np
import pytest

from runscan._locating.diagnose.residual_checks import _is_mild, _outdoes_wandering, check_residuals
from runscan._locating.segment.outline import Outline
from runscan._locating.segment.partition import Partition

ZIGZAG = np.tile([1.0, -1.0], 50)
STEP = np.repeat([-1.0, 1.0], 50)
HALVES = [0, 50, 100]


def outline_of(resid):
    y, partition = STEP + resid, Partition(HALVES, [False, False])
    return Outline([], partition, HALVES, None, 0.0, np.zeros(100, bool), y, y, 1.0, y, resid)


def correlation(found):
    return check_residuals(found.narrowed, found).correlation


@pytest.mark.parametrize(("size", "expected"), [(0.013, 0), (0.015, -0.99)])
def test_residuals_of_a_negligible_size_have_no_correlation(size, expected):
    assert correlation(outline_of(size * ZIGZAG)) == pytest.approx(expected)


@pytest.mark.parametrize(("excess", "expected"), [(19, -99 / 100), (21, -97 / 99)])
def test_a_gross_outlier_counts_in_no_correlation(excess, expected):
    found = outline_of(ZIGZAG)
    found = found._replace(narrowed=found.winsorized + excess * (np.arange(100) == 20))
    assert correlation(found) == pytest.approx(expected)


@pytest.mark.parametrize(("size", "expected"), [(0.027, 0), (0.0127, 0.58)])
def test_regimes_count_alike_in_the_correlation_unless_one_is_all_but_constant(size, expected):
    # At half the least scatter, the zigzag has a quarter of the weight: (1 - ¼) / (1 + ¼) = 0.6.
    resid = np.where(STEP < 0, size * ZIGZAG, 1)
    assert correlation(outline_of(resid)) == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize(
    ("inflation", "n", "variance", "is_mild"),
    [
        (2.7, 100, 50, True),
        (2.9, 100, 50, False),
        (1, 50, 50, True),
        (1, 49, 50, False),
        (1, 100, 1.6, True),  # 1 + 6 · 2 · log(100) / 100 = 1.55
        (1, 100, 1.5, False),
    ],
)
def test_correlation_is_mild_only_beside_long_and_clear_phases(inflation, n, variance, is_mild):
    assert _is_mild(inflation, n, 2, variance, left=1.0) == is_mild


@pytest.mark.parametrize(("ratio", "outdoes"), [(1.35, False), (1.41, True)])
def test_phases_must_foretell_the_values_better_than_wandering_does(ratio, outdoes):
    # exp(3.5 · 2 · log(100) / 100) = 1.38
    resid = np.random.default_rng(0).normal(size=100)
    found = outline_of(resid)._replace(deseasonalized=ratio**0.5 * resid)
    assert _outdoes_wandering(found) == outdoes
