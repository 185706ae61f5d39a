"""The levels and lines that stand out from a series' memory, by generalized least squares.

Each partition is scored under the memory that suits it best. So a cut must explain the values
better than any longer memory does without it, and cannot pay for itself by absorbing a swing.
With m values and k memories, a step of the search takes O(k m²).
"""

from bisect import bisect
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from math import log
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats
from .partition import Partition

# Penalties are in twice the log-likelihood, over log m. These move "With memory".
_CUT_PENALTY = 3.8  # step 2
_SLOPE_PENALTY = 2.0  # drift 4
_RETURN_PENALTY = 1.6  # excursion 4: in place of a cut's, for the end of an excursion
_RETURNED = 0.4  # excursion 4: the share of its height that a return may miss by
_LONGEST_REACH = 0.1  # of the series: a slower swing is a change

# These bound the cost, and move no row.
_MIN_LINE_LENGTH = 8
_MAX_STEPS = 40
_RESOLUTION = 1e-9  # a share of the sum of squares that the fits cannot resolve


class _Scored(NamedTuple):
    """A partition, its penalized deviance, and under each memory its fit."""

    cost: float
    partition: Partition
    basis: Floats
    errors: Floats


def segment_with_memory(
    x: Floats, times: Floats, scales: Floats, shortest: int, least: float
) -> tuple[Partition, Partition, float]:
    """The best partition; and the best with one change, with what it gains (or loses) by it.

    `scales` are the values' relative standard deviations. No segment is under `shortest`, and the
    errors count as having a variance of no less than `least`.
    """
    search = _Search(x, times, scales, shortest, least)
    unchanged = search.scored(Partition([0, len(x)], [False]))
    singles = sorted(map(search.scored, search.additions(unchanged)), key=lambda one: one.cost)
    if not singles:
        return unchanged.partition, unchanged.partition, 0.0
    best = min(unchanged, search.improved(singles[0]), key=lambda one: one.cost)
    return best.partition, singles[0].partition, unchanged.cost - singles[0].cost


@lru_cache(maxsize=2)
def _memories(m: int) -> tuple[Floats, Floats]:
    """For each memory, the matrix that removes it and the log determinant of its correlations."""
    lags = np.arange(m)
    found = [(lags == 0) * 1.0]
    for reach in np.geomspace(0.6, max(_LONGEST_REACH * m, 1.0), 6):
        fading = np.exp(-lags / reach)
        found.append(fading)
        if reach > 1.5:  # under noise, smooth, and swinging as a control loop does
            found += [np.where(lags, share * fading, 1.0) for share in (0.75, 0.4)]
        if reach > 1:
            found += [_second_order(m, reach, angle / reach) for angle in (0.0, 2.0)]
    factors = np.linalg.cholesky(np.array(found)[:, np.abs(np.subtract.outer(lags, lags))])
    return np.linalg.inv(factors), 2 * np.log(np.diagonal(factors, axis1=1, axis2=2)).sum(axis=1)


def _second_order(m: int, reach: float, angle: float) -> Floats:
    """The correlations of an autoregression whose two roots fade and turn at these rates."""
    first, second = 2 * np.exp(-1 / reach) * np.cos(angle), -np.exp(-2 / reach)
    found = [1.0, first / (1 - second)]
    while len(found) < m:
        found.append(first * found[-1] + second * found[-2])
    return np.array(found[:m])


class _Search:
    def __init__(
        self, x: Floats, times: Floats, scales: Floats, shortest: int, least: float
    ) -> None:
        self.m, self.times, self.shortest = len(x), times / np.ptp(times), shortest
        whiteners, self.volumes = _memories(self.m)
        self.least = least * self.m
        self.x, self.totals = whiteners @ (x / scales), np.concatenate(([0.0], x.cumsum()))
        self.floor = _RESOLUTION * float((x / scales).dot(x / scales)) + 1e-300
        self.whiteners, self.scales = whiteners, scales
        self.steps, self.overlaps = _steps(tuple(scales.tolist()))

    def scored(self, partition: Partition) -> _Scored:
        ends, sloped = np.array(partition.ends), np.array(partition.sloped)
        design = self.steps[:, ends[:-1]]
        if sloped.any():
            places = np.arange(self.m)[:, None]
            inside = (ends[:-1][sloped] <= places) & (places < ends[1:][sloped])
            ramps = self.whiteners @ (inside * (self.times / self.scales)[:, None])
            design = np.concatenate((design, ramps.transpose(0, 2, 1)), axis=1)
        basis = np.linalg.qr(design.transpose(0, 2, 1))[0]
        fitted = basis @ (self.x[:, None] @ basis).transpose(0, 2, 1)
        errors = self.x - fitted[..., 0]
        deviances = self._deviances((errors * errors).sum(axis=1), design.shape[1])
        cost = float(deviances.min()) + self._penalty(partition) * log(self.m)
        return _Scored(cost, partition, basis, errors)

    def _penalty(self, partition: Partition) -> float:
        ends, sloped = partition
        shifts = np.diff(np.diff(self.totals[ends]) / np.diff(ends)).tolist()
        penalty, has_left = _SLOPE_PENALTY * sum(sloped), 0.0
        for shift in shifts:
            returns = abs(shift + has_left) < _RETURNED * abs(has_left)
            penalty += _RETURN_PENALTY if returns else _CUT_PENALTY
            has_left = 0.0 if returns else shift
        return penalty

    def _deviances(self, squares: Floats, parameters: int) -> Floats:
        freedom = max(self.m - parameters / 2, 1)
        relative = (np.maximum(squares, self.least) + self.floor) / (self.floor / _RESOLUTION)
        return np.asarray(self.m * np.log(relative * self.m / freedom) + self.volumes)

    def improved(self, best: _Scored) -> _Scored:
        """Downhill by one move at a time."""
        for _ in range(_MAX_STEPS):
            moves = [*self.additions(best), *self._removals(best.partition)]
            onward = min(map(self.scored, moves), key=lambda one: one.cost, default=best)
            if onward.cost >= best.cost:
                break
            best = onward
        return best

    def additions(self, fit: _Scored) -> Iterator[Partition]:
        """With the best step more, the best excursion more, or a slope more."""
        ends, sloped = fit.partition
        yield from self._cuts(fit)
        for at, (start, stop) in enumerate(pairwise(ends)):
            if not sloped[at] and stop - start >= min(_MIN_LINE_LENGTH, self.m) > 2:
                yield Partition(ends, [*sloped[:at], True, *sloped[at + 1 :]])

    def _removals(self, partition: Partition) -> Iterator[Partition]:
        """With a slope less, a cut less, a line for a cut, or a cut moved."""
        ends, sloped = partition
        for at in np.flatnonzero(sloped).tolist():
            yield Partition(ends, [*sloped[:at], False, *sloped[at + 1 :]])
        for at in range(1, len(sloped)):
            for is_sloped in (False, True):
                yield Partition(
                    ends[:at] + ends[at + 1 :], [*sloped[: at - 1], is_sloped, *sloped[at + 1 :]]
                )
            for moved in (ends[at] + by for by in (-4, -1, 1, 4)):
                if min(moved - ends[at - 1], ends[at + 1] - moved) >= self.shortest:
                    yield Partition([*ends[:at], moved, *ends[at + 1 :]], sloped)

    def _cuts(self, fit: _Scored) -> Iterator[Partition]:
        places = np.arange(self.m + 1)
        distances = np.abs(np.subtract.outer(places, fit.partition.ends)).min(axis=1)
        free = distances >= self.shortest
        if not free.any():
            return
        squares, parameters = (fit.errors**2).sum(axis=1), fit.basis.shape[2]
        pulls, known = (self.steps @ fit.errors[..., None])[..., 0], self.steps @ fit.basis
        sizes = np.diagonal(self.overlaps, axis1=1, axis2=2) - (known * known).sum(axis=2)
        sizes = sizes * (1 + _RESOLUTION) + 1e-12
        gains = free * pulls**2 / np.maximum(sizes, 1e-12)
        memory = self._deviances(squares - gains.max(axis=1), parameters).argmin()
        if free[cut := int(gains[memory].argmax())]:
            yield _with_cuts(fit.partition, [cut])
        allowed = np.outer(free, free) & (np.subtract.outer(places, places) >= self.shortest)
        pairs, gained = [], []
        # One memory at a time, so that its arrays stay in the processor's cache.
        for pull, size, part, overlaps in zip(pulls, sizes, known, self.overlaps, strict=True):
            extents = np.add.outer(size, size) - 2 * (overlaps - part @ part.T)
            gains = allowed * np.subtract.outer(pull, pull) ** 2 / np.maximum(extents, 1e-12)
            pairs.append(int(gains.argmax()))
            gained.append(gains.item(pairs[-1]))
        memory = self._deviances(squares - gained, parameters).argmin()
        if allowed.item(pair := pairs[memory]):
            yield _with_cuts(fit.partition, list(divmod(pair, self.m + 1)))


@lru_cache(maxsize=1)
def _steps(scales: tuple[float, ...]) -> tuple[Floats, Floats]:
    """For each memory, as row t a step at t once that memory is removed; and the rows' products."""
    m = len(scales)
    steps = (np.triu(np.ones((m + 1, m))) / scales) @ _memories(m)[0].transpose(0, 2, 1)
    return steps, steps @ steps.transpose(0, 2, 1)


def _with_cuts(partition: Partition, cuts: list[int]) -> Partition:
    ends = sorted(partition.ends + cuts)
    sloped = [
        partition.sloped[bisect(partition.ends, start) - 1] and stop - start >= _MIN_LINE_LENGTH
        for start, stop in pairwise(ends)
    ]
    return Partition(ends, sloped)
