"""The peers in the reproduction of the paper's study, against scipy and direct solutions."""

import numpy as np
import pytest
from scipy import optimize, stats

from benchmarks.study import likelihood, model, peers, ranks


def shifted(noise, count, n):
    series = model.stable(noise, model.stream("test", noise), count, n)
    return series + np.linspace(-1.5, 1.5, count)[:, None] * (np.arange(n) >= n // 3)


@pytest.mark.parametrize("noise", model.NOISES)
def test_mann_whitney_matches_scipy(noise):
    series = shifted(noise, 5, 30)
    options = {"alternative": "less", "method": "asymptotic", "use_continuity": False, "axis": 1}
    z = stats.norm.isf(
        [stats.mannwhitneyu(series[:, :k], series[:, k:], **options).pvalue for k in range(1, 30)]
    )
    np.testing.assert_allclose(ranks.mann_whitney(series), [z.max(0), -z.min(0)], atol=1e-9)


@pytest.mark.parametrize("noise", model.NOISES)
def test_kolmogorov_smirnov_matches_scipy(noise):
    def largest(y, alternative):
        return max(
            stats.ks_2samp(y[:k], y[k:], alternative).statistic * (k * (20 - k) / 20) ** 0.5
            for k in range(1, 20)
        )

    series = shifted(noise, 3, 20)
    expected = [[largest(y, side) for y in series] for side in ("greater", "less")]
    np.testing.assert_allclose(ranks.kolmogorov_smirnov(series), expected, atol=1e-12)


def one_sample_ratio(values, mean):
    """−2 log R for a given mean, from the root of the Lagrange condition."""
    d = values - mean
    low, high = (1 / len(d) - 1) / np.array([d.max(), d.min()])
    multiplier = optimize.brentq(lambda t: (d / (1 + t * d)).sum(), low, high, xtol=1e-14)
    return 2 * np.log1p(multiplier * d).sum()


def two_sample_ratio(x, y):
    """The same for equal means, by searching for the common mean."""
    low, high = max(x.min(), y.min()), min(x.max(), y.max())
    if low >= high:
        return np.inf
    return optimize.minimize_scalar(
        lambda mean: one_sample_ratio(x, mean) + one_sample_ratio(y, mean),
        bounds=(low, high),
        method="bounded",
        options={"xatol": 1e-10},
    ).fun


@pytest.mark.parametrize("noise", model.NOISES)
def test_likelihood_ratio_matches_a_direct_solution(noise):
    series = shifted(noise, 7, 40)
    expected = np.zeros((2, len(series)))
    for row, y in enumerate(series):
        for k in likelihood.splits(40):
            falls = int(y[:k].mean() > y[k:].mean())
            expected[falls, row] = max(expected[falls, row], two_sample_ratio(y[:k], y[k:]))
    np.testing.assert_allclose(
        likelihood.likelihood_ratio(series), np.minimum(expected, likelihood.CAP), atol=1e-6
    )


def test_likelihood_ratio_is_capped_where_the_parts_do_not_overlap():
    rising = np.arange(50.0)
    found = likelihood.likelihood_ratio(np.array([rising, -rising]))
    assert found.tolist() == [[likelihood.CAP, 0], [0, likelihood.CAP]]


def test_reversing_a_series_keeps_two_sided_peers_and_swaps_the_sides():
    series = shifted("t(3)", 40, 50)
    forward, backward = peers.statistics(series), peers.statistics(series[:, ::-1])
    for both, rise in zip(peers.TWO_SIDED, peers.ONE_SIDED, strict=True):
        np.testing.assert_allclose(forward[both], backward[both], atol=1e-6)
        np.testing.assert_allclose(
            forward[both], np.maximum(forward[rise], backward[rise]), atol=1e-6
        )


def test_only_distribution_free_peers_pool_their_calibration():
    samples = {
        noise: dict.fromkeys(peers.PEERS, np.arange(1.0, 1001) + 1000 * index)
        for index, noise in enumerate(model.NOISES)
    }
    assert peers.calibrate("KS", "normal", samples) == (2985, 3000)
    assert peers.calibrate("ELR+", "exponential", samples) == (1995, 1000)


@pytest.mark.parametrize(
    ("noise", "law"),
    [("normal", stats.norm()), ("exponential", stats.expon()), ("t(3)", stats.t(3))],
)
def test_noise_is_the_standardized_distribution(noise, law):
    values = model.stable(noise, model.stream("test"), 200, 100).ravel()
    assert stats.kstest(values * law.std() + law.mean(), law.cdf).pvalue > 0.001


@pytest.mark.parametrize(
    ("name", "later"),
    [("exponential", stats.expon(loc=1.5)), (model.STRETCHED, stats.expon(scale=2.5))],
)
def test_a_step_adds_to_or_stretches_the_values_after_tau(name, later):
    case = model.Case(50, "early", name)
    series = case.stepped(model.stable(case.noise, model.stream("test"), 2000, 50), 1.5) + 1
    assert stats.kstest(series[:, 9], stats.expon.cdf).pvalue > 0.001
    assert stats.kstest(series[:, 10], later.cdf).pvalue > 0.001
