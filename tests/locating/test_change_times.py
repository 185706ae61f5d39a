"""The likelihood that times a change, against closed forms."""

import numpy as np
import pytest
from scipy import stats

from runscan._locating.segment import change_times
from runscan._locating.segment.change_times import time_changes
from runscan._locating.segment.partition import Partition

T = np.arange(96.0)
NOISE = np.tile([1.0, -1, -1, 1], 24)  # neither a level nor a line explains any of it
STEP = NOISE + 3 * (T >= 48)
POOLED = 96 / 93
NORMAL = 48 * 3**2 / 2  # the log-likelihood ratio of the first half, at the variance 1


@pytest.fixture
def evidence(monkeypatch):
    """The log-likelihood ratio of a change after 48 values against one before them all."""

    def measure(x, sloped=False, min_residual=None):
        seen = []
        monkeypatch.setattr(change_times, "_tempered", lambda sums: seen.append(sums) or sums)
        time_changes(x, T, Partition([0, 48, 96], [sloped, False]), min_residual, 1.0)
        return seen[0][47]

    return measure


def test_the_evidence_is_discounted_for_a_line_and_for_spreads_of_coarse_data(evidence):
    assert evidence(STEP) == pytest.approx(NORMAL / POOLED)
    assert evidence(STEP, sloped=True) == pytest.approx(NORMAL / POOLED / 1.5)
    assert evidence(STEP, min_residual=0.0) == pytest.approx(NORMAL / 1.7)


def test_a_constant_phase_has_a_finite_likelihood(evidence):
    expected = -48 * np.log(0.002 * POOLED / 2) / 2 / 1.7
    assert evidence(NOISE * (T >= 48), min_residual=0.0) == pytest.approx(expected)


@pytest.mark.parametrize(("ties", "noise"), [(14, stats.t(6, scale=0.87)), (15, stats.norm())])
def test_noise_is_students_t_unless_15_in_100_neighbours_are_equal(evidence, ties, noise):
    x = STEP + 1e-9 * np.maximum(T - 2 * ties, 0)
    own, other = (noise.logpdf((NOISE[:48] - level) / POOLED**0.5) for level in (0, 3))
    assert evidence(x) == pytest.approx((own - other).sum())


def test_the_skewed_t_keeps_its_mean_near_zero():
    z = np.linspace(-30, 30, 6001)
    assert abs(np.average(z, weights=np.exp(change_times._log_skew_t(z, 1.9)))) < 0.15


@pytest.mark.parametrize(("cube", "expected"), [(1, 1.3), (-1, 1 / 1.3), (8, 1.9)])
def test_a_skewness_is_halved_where_it_is_faint_and_capped_where_it_is_great(cube, expected):
    assert change_times._asymmetry(np.full(20, np.cbrt(cube))) == pytest.approx(expected)


@pytest.mark.parametrize(("peak", "divisor"), [(4, 2), (10, 2), (20, 1.25), (100, 1.01)])
def test_the_evidence_of_a_faint_change_is_flattened_by_up_to_half(peak, divisor):
    assert change_times._tempered(np.array([0.0, peak, 0]))[1] == pytest.approx(peak / divisor)


@pytest.mark.parametrize(("jump", "expected"), [(3.9, 0), (4.1, 4.1**2 / 2)])
def test_one_difference_times_a_change_from_four_standard_deviations(jump, expected):
    differences = np.r_[0, 2**0.5, NOISE]
    assert np.max(change_times._jump_evidence(differences, 0, jump)) == pytest.approx(expected)


@pytest.mark.parametrize(("n", "expected"), [(20, (3, 10, 17)), (1004, (22, 502, 982))])
def test_without_evidence_the_interval_is_96_in_100_of_the_places(n, expected):
    x, halves = np.resize([1.0, -1], n), Partition([0, n // 2, n], [False] * 2)
    assert time_changes(x, np.arange(float(n)), halves, None, 1.0) == [expected]
