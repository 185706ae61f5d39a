"""The outline of a series whose usual memory is no change.

A long series is searched in the means of its blocks, and its changes are then timed on the values.
"""

from math import sqrt

import numpy as np

from ..._base.arrays import Floats, Positions
from ..estimate.autoregression import error_filter, prediction_errors
from ..estimate.held_readings import fresh_readings
from .change_times import Timing
from .levels_with_memory import segment_with_memory
from .outline import Outline, PhaseStart, merged_changes, winsorize_outliers
from .partition import Partition, centred_times, residuals, segment_means
from .spread_regimes import segment_spread
from .times_with_memory import time_with_memory
from .winsorize import MAX_OUTLIER_RUN

_BLOCKS = 128  # bounds the cost

# These move "With memory": spread x3. Penalties are in units of log n.
_SPREAD_PENALTY = 2.9
_SECOND_CHANGE_PENALTY = 5.0  # beside a change of level
_FAINT_SPREAD_PENALTY = 1.2  # where nothing else explains the signal
_MIN_SCALE = 0.03  # of the largest: no regime counts as calmer, or it would take all the weight


def outline_with_memory(values: Floats, ordered: Floats, entries: Positions) -> Outline:
    """Of a series that has signalled, so the best single change is told even if it is faint."""
    n = len(values)
    fresh = fresh_readings(values)
    if fresh is not None:
        values, entries = values[fresh], entries[fresh]
        ordered = np.sort(values)
    series, times = winsorize_outliers(values, ordered), centred_times(entries)
    x = series.x
    block = -(-len(x) // _BLOCKS)
    bounds = np.arange(len(x) // block + 1) * len(x) // (len(x) // block)
    sizes = _error_sizes(x, series.min_residual)
    cuts, partition = _timed(x, times, *_search(x, times, sizes, bounds), block)
    if block > 1 and any(cut.of_level for cut in cuts):
        # A block that straddles a change looks like a phase, so the blocks now end at the changes.
        apart = np.abs(np.subtract.outer(bounds, partition.ends)).min(axis=1)
        bounds = np.union1d(bounds[2 * apart > block], partition.ends)
        cuts, partition = _timed(x, times, *_search(x, times, sizes, bounds), block)
    del sizes
    found = Outline(
        cuts=cuts,
        partition=partition,
        regimes=[0, *(cut.timing.best for cut in cuts if cut.of_spread), len(x)],
        period=None,
        step=series.step,
        faults=series.gaps.faults,
        narrowed=series.gaps.values,
        winsorized=series.winsorized,
        unit=series.unit,
        deseasonalized=x,
        resid=residuals(x, times, partition),
    )
    return found if fresh is None else _repeated(found, np.append(fresh, n))


def _timed(
    x: Floats, times: Floats, level: Partition, regimes: list[int], block: int
) -> tuple[list[PhaseStart], Partition]:
    partition, of_level, of_spread = merged_changes(level, regimes, block)
    timings: list[Timing] = []
    for _ in range(2):  # a misplaced edge blurs the memory that is to place it
        timings = time_with_memory(x, times, partition, of_level, of_spread)
        before = partition
        partition = Partition([0, *(one.best for one in timings), len(x)], partition.sloped)
        if partition == before:
            break
    return list(map(PhaseStart, timings, of_level, of_spread)), partition


def _search(
    x: Floats, times: Floats, sizes: Floats, bounds: Positions
) -> tuple[Partition, list[int]]:
    """The partition by level, and the ends of the regimes of spread, in blocks between `bounds`."""
    n = len(x)
    whole = Partition([0, n], [False])
    if n <= 2 * MAX_OUTLIER_RUN + 1 or not x.any():
        return whole, whole.ends
    lengths = np.diff(bounds)
    block = int(np.median(lengths))

    def means(terms: Floats) -> Floats:
        return np.asarray(np.add.reduceat(terms, bounds[:-1]) / lengths)

    def regimes_of(sizes: Floats, penalty: float) -> list[int]:
        return segment_spread(sizes, 0.0, penalty, n / len(sizes))

    sizes = means(sizes)
    scales = segment_means(sizes, regimes_of(sizes, _SPREAD_PENALTY))
    scales = np.maximum(scales / (scales.max() or 1.0), _MIN_SCALE)
    scales *= np.sqrt(np.maximum(block / 2 / lengths, 1.0))
    shortest = -(-(MAX_OUTLIER_RUN + 1) // block)
    level, single, gain = segment_with_memory(means(x), means(times), scales, shortest)
    if level.is_unchanged:
        regimes = regimes_of(sizes, _SPREAD_PENALTY)
        if len(regimes) == 2 and gain < -sqrt(len(sizes)) / 2:
            regimes = regimes_of(sizes, _FAINT_SPREAD_PENALTY)
        level = single if len(regimes) == 2 else level
    else:
        regimes = regimes_of(sizes, _SECOND_CHANGE_PENALTY)
    return Partition(bounds[level.ends].tolist(), level.sloped), bounds[regimes].tolist()


def _error_sizes(x: Floats, min_residual: float) -> Floats:
    """The scatter at each value, free of the memory. A jump counts no more than its neighbours."""
    sizes = np.abs(prediction_errors(x, error_filter(x, min(len(x) // 8, 2))))
    around = np.maximum(sizes[:-4], sizes[4:])
    np.minimum(sizes[2:-2], 3 * np.maximum(around, sizes.mean()), out=sizes[2:-2])
    return np.asarray(np.maximum(sizes, min_residual))


def _repeated(found: Outline, bounds: Positions) -> Outline:
    """The outline of the fresh readings, as that of the series that holds each up to its bound."""
    holds = np.diff(bounds)
    return found._replace(
        cuts=[
            cut._replace(timing=Timing(*bounds[list(cut.timing)].tolist())) for cut in found.cuts
        ],
        partition=Partition(bounds[found.partition.ends].tolist(), found.partition.sloped),
        regimes=bounds[found.regimes].tolist(),
        faults=found.faults.repeat(holds),
        narrowed=found.narrowed.repeat(holds),
        winsorized=found.winsorized.repeat(holds),
        deseasonalized=found.deseasonalized.repeat(holds),
        resid=found.resid.repeat(holds),
    )
