"""The capability indices, their intervals, and when they mislead."""

from functools import cache, lru_cache
from math import erf, exp, isfinite, lgamma, log, sqrt
from typing import NamedTuple

import numpy as np

from .._base.arrays import Floats, Integers
from .._base.sample import Sample
from .._results import Result, replace
from .._results.spec import SpecCount
from .estimate.autocorrelation import centred, lag1_correlation
from .spec import single_values

_Z = 1.959963984540054  # of a 95% interval
# A caution takes a figure that is both large and beyond chance for independent normal values.
_CLEAR_SKEWNESS, _CLEAR_CORRELATION, _CLEAR_Z = 0.7, 0.3, 2.6

_Ends = tuple[float, float]


class _Indices(NamedTuple):
    potential: float | None = None
    potential_interval: _Ends | None = None
    actual: float | None = None
    actual_interval: _Ends | None = None


def with_capability(count: SpecCount, sample: Sample, result: Result) -> SpecCount:
    values, entries = single_values(sample)
    if len(values) < 2 or not (extent := float(np.ptp(values))):
        return count
    scaled, mean = centred(values, values.item(0), extent)
    overall = extent * sqrt(float(scaled.dot(scaled)) / (len(values) - 1))
    c = _indices(count, mean, extent * _within_spread(scaled, entries))
    p = _indices(count, mean, overall)
    return replace(
        count,
        cp=c.potential,
        cp_interval=c.potential_interval,
        cpk=c.actual,
        cpk_interval=c.actual_interval,
        pp=p.potential,
        pp_interval=p.potential_interval,
        ppk=p.actual,
        ppk_interval=p.actual_interval,
        cautions=_cautions(scaled, sample, result),
    )


def _within_spread(values: Floats, entries: Integers) -> float:
    """The mean of each subgroup's range over d2; for single values, of the moving ranges."""
    starts = np.flatnonzero(np.diff(entries, prepend=-1))
    if len(starts) == len(values):
        moves, are_neighbours = np.abs(np.diff(values)), np.diff(entries) == 1
        return float((moves[are_neighbours] if are_neighbours.any() else moves).mean()) / d2(2)
    sizes = np.diff(starts, append=len(values))
    ranges = np.maximum.reduceat(values, starts) - np.minimum.reduceat(values, starts)
    return float((ranges[sizes > 1] / list(map(d2, sizes[sizes > 1].tolist()))).mean())


@cache
def d2(size: int) -> float:
    """The expected range of standard normal values, to the three decimals that the field uses."""
    step = 0.05
    below = ((1 + erf(k * step / sqrt(2))) / 2 for k in range(-180, 181))
    return round(step * sum(1 - p**size - (1 - p) ** size for p in below), 3)


def _indices(count: SpecCount, mean: float, spread: float) -> _Indices:
    """The intervals are the chi-square one for Cp and Bissell's for Cpk."""
    if not spread:
        return _Indices()
    low, high, n = count.low, count.high, count.n
    margins = [side * (end - mean) for side, end in ((-1, low), (1, high)) if end is not None]
    if not isfinite(sum(map(abs, margins)) / spread * 10):
        return _Indices()
    actual = min(margins) / (3 * spread)
    reach = _Z * float(np.hypot(1 / sqrt(9 * n), actual / sqrt(2 * (n - 1))))
    ends = actual - reach, actual + reach
    if low is None or high is None:
        return _Indices(None, None, actual, ends)
    potential = (high - low) / (6 * spread)
    least, most = (sqrt(chi_square_quantile(p, n - 1) / (n - 1)) for p in (0.025, 0.975))
    return _Indices(potential, (potential * least, potential * most), actual, ends)


@lru_cache(maxsize=256)
def chi_square_quantile(chance: float, freedom: int) -> float:
    """By bisection on the power series of the incomplete gamma function."""
    a = freedom / 2
    low, high = max(0.0, a - 6 * sqrt(a)), a + 6 * sqrt(a) + 6
    divisors = a + np.arange(1, int(20 * sqrt(a)) + 60)
    while high - low > 1e-11 * high:
        x = (low + high) / 2
        below = exp(a * log(x) - x - lgamma(a + 1)) * (1 + (x / divisors).cumprod().sum())
        low, high = (x, high) if below < chance else (low, x)
    return low + high


def _cautions(scaled: Floats, sample: Sample, result: Result) -> tuple[str, ...]:
    """A change skews and correlates the values, so after a signal neither is claimed."""
    is_censored = sample.series is not None and sample.series.detection_limits != (None, None)
    is_stable = result.status == "no_signal"
    skewness = float((scaled**3).mean() / (scaled**2).mean() ** 1.5)
    is_skewed = abs(skewness) > max(_CLEAR_SKEWNESS, _CLEAR_Z * sqrt(6 / len(scaled)))
    found = {
        "signal": result.signal,
        "not_assessable": result.status == "not_assessable",
        "skewed": is_stable and is_skewed,
        "correlated": is_stable and _is_correlated(sample, result),
        "non_detects": is_censored,
    }
    return tuple(name for name, holds in found.items() if holds)


def _is_correlated(sample: Sample, result: Result) -> bool:
    values = sample.values
    correlation = lag1_correlation(centred(values, values.item(0), float(np.ptp(values)))[0])
    is_clear = abs(correlation) > max(_CLEAR_CORRELATION, _CLEAR_Z / sqrt(len(values)))
    return is_clear or any(note.kind == "correlation" for note in result.notes)
