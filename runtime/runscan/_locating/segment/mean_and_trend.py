"""The partition into levels and lines of least squared error, with a penalty for each segment."""

from functools import lru_cache
from itertools import pairwise
from math import log
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats
from ..estimate.autocorrelation import lag1_correlation
from .optimal_partition import EXHAUSTIVE_LENGTH, Segments, candidate_segments
from .partition import Partition, centred_times, residuals, variance_inflation
from .winsorize import MAX_OUTLIER_RUN

_MIN_LENGTH = MAX_OUTLIER_RUN + 1
_PRECISION = 1e-11  # a share of the variance that the sums cannot resolve

# Penalties are in units of log n times the residual variance.
# These move "Whole accounts": steps, wear, wear and excursion, in that order.
_SEGMENT_PENALTY = 1.9
_SLOPE_PENALTY = 1.4
_MIN_LINE_LENGTH = 8
_ANY_SLOPE_PENALTY = 1.7  # once, since a line is easily mistaken for a step or two
# Moves "Single changes": +1 sd.
_SINGLE_LINE_PENALTY = 0.9  # in its place, for one line through the whole series
# These move "Whole accounts": spread.
_SHORTNESS_PENALTY = 1.4  # short segments are many, so chance makes more of them look unusual
_CONVERGED = 0.08  # a change of the penalty that is too small for another round
WANDERING_INFLATION = 4.0  # beyond this, residuals are no longer noise
# These move "Curves and wandering": S-curve, and the two random walks.
CURVE_TOLERANCE = 0.01  # a share of the variance: a curve is not followed more closely than this
_MAX_ROUNDS = 8
_NOISY = 10  # residuals of this many tolerances hide no finer change

# These move no row: see test_search.py.
_FINE_CORRELATION = 0.3  # a finer partition that leaves more is only tracing a curve
_MOSTLY_JUMPS = 0.25  # a share of the variance: less than this is left without the jumps


class Fit(NamedTuple):
    """A partition, its residuals, and their `variance_inflation`."""

    partition: Partition
    resid: Floats
    inflation: float


def segment_mean_and_trend(
    x: Floats,
    times: Floats,
    weights: Floats | None = None,
    penalty_scale: float = 1.0,
    least: float = 0.0,
) -> Fit:
    """`x` has a variance near 1, and `times` come from `centred_times`.

    `weights` are relative precisions, and `penalty_scale` multiplies every penalty. The noise
    counts as having a variance of no less than `least`.
    """
    search = _Search(x, times, weights, penalty_scale, least)
    broad = search.converged(CURVE_TOLERANCE, [])
    if float(broad.resid.dot(broad.resid)) > _NOISY * CURVE_TOLERANCE * len(x):
        return broad
    # A large step must not hide a small one. But more lines would only trace a curve.
    cuts = broad.partition.ends[1:-1]
    fine = search.converged(_PRECISION, cuts)
    adds_lines = sum(fine.partition.sloped) > sum(broad.partition.sloped)
    if lag1_correlation(fine.resid) < _FINE_CORRELATION and not adds_lines:
        return fine
    # Nor must it hide a drift: the detail that counts is that of the series without its jumps.
    differences = np.diff(x, prepend=x.item(0))
    differences[cuts] = 0.0
    smooth = float(differences.cumsum().var())
    if smooth < _MOSTLY_JUMPS * float(x.var()):
        return search.converged(max(CURVE_TOLERANCE * smooth, _PRECISION), cuts)
    return broad


class _Shapes(NamedTuple):
    """Of each stretch: its weight, mean time, 1 / its squares of time (0 if short) and penalty."""

    size: Floats
    middle: Floats
    per_extent: Floats
    penalty: Floats


def _shapes(segments: Segments, times: Floats, weights: Floats) -> _Shapes:
    # The two floors only keep empty and one-value stretches from dividing by zero.
    size, moment = np.maximum(segments.sums(weights), 1e-12), segments.sums(weights * times)
    middle = moment / size
    extent = np.maximum(segments.sums(weights * times * times) - moment * middle, 1e-3)
    may_slope = segments.lengths >= min(_MIN_LINE_LENGTH, len(times))
    penalty = _SEGMENT_PENALTY + _SHORTNESS_PENALTY * segments.shortness
    return _Shapes(size, middle, may_slope / extent, penalty)


@lru_cache(maxsize=4)
def _plain_shapes(n: int) -> _Shapes:
    """The usual case, which is a fifth of the whole cost: no gaps, no weights, every stretch."""
    return _shapes(
        candidate_segments(np.zeros(n), _MIN_LENGTH), centred_times(np.arange(n)), np.ones(n)
    )


class _Search:
    """What each stretch explains as one segment, ready to be partitioned at any penalty."""

    def __init__(
        self,
        x: Floats,
        times: Floats,
        weights: Floats | None,
        penalty_scale: float,
        least: float = 0.0,
    ) -> None:
        self.least = least if weights is None else least * float(weights.min())
        self.x, self.times, self.weights, self.penalty_scale = x, times, weights, penalty_scale
        self.segments = segments = candidate_segments(x, _MIN_LENGTH)
        n = len(x)
        if weights is None and n <= EXHAUSTIVE_LENGTH and times.item(-1) - times.item(0) < n:
            shapes = _plain_shapes(n)
        else:
            shapes = _shapes(segments, times, np.ones(n) if weights is None else weights)
        weighted = x if weights is None else weights * x
        total = segments.sums(weighted)
        tilt = segments.sums(weighted * times) - total * shapes.middle
        self.by_level = total * total / shapes.size
        self.by_slope = tilt * tilt * shapes.per_extent
        self.penalties = shapes.penalty

    def converged(self, floor: float, known: list[int]) -> Fit:
        """The partition that is best at the penalty which its own residuals set.

        Correlated residuals raise the penalty, so that a wandering series stays in few segments.
        `floor` is added to their variance. The first penalty comes from the differences between
        neighbours, apart from those at the `known` cuts.
        """
        x, n = self.x, len(self.x)
        root = np.ones(n) if self.weights is None else np.sqrt(self.weights)
        differences = (x[1:] - x[:-1]) * np.minimum(root[1:], root[:-1])
        for cut in known:
            differences[cut - 1] = 0.0
        variance = float(differences.dot(differences)) / (2 * n)
        floor *= float(root.dot(root)) / n
        fits: list[Fit] = []
        for _ in range(_MAX_ROUNDS):
            partition = self._best(self.penalty_scale * max(variance + floor, self.least) * log(n))
            for fit in fits:
                if fit.partition == partition:
                    return fit
            resid, count = residuals(x, self.times, partition, self.weights), len(partition.sloped)
            scaled = resid * root
            inflation = variance_inflation(scaled, count)
            assumed = variance
            variance = inflation * float(scaled.dot(scaled)) / max(n - 2 * count, 1)
            fits.append(Fit(partition, resid, inflation))
            if abs(variance - assumed) <= _CONVERGED * (assumed + floor):
                break
        return fits[-1]

    def _best(self, unit: float) -> Partition:
        flat = self.by_level - unit * self.penalties
        surplus = self.by_slope - unit * _SLOPE_PENALTY
        gain, path = self.segments.best(np.maximum(flat + surplus, flat))
        sloped = [surplus.item(stop, start) > 0 for start, stop in pairwise(path)]
        if any(sloped):
            flat_gain, flat_path = self.segments.best(flat)
            penalty = _ANY_SLOPE_PENALTY if len(sloped) > 1 else _SINGLE_LINE_PENALTY
            if gain - flat_gain <= unit * penalty:
                path, sloped = flat_path, [False] * (len(flat_path) - 1)
        return Partition(self.segments.bounds[path].tolist(), sloped)
