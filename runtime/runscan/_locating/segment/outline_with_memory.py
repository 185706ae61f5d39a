"""The outline of a series whose usual memory is no change.

A long series is searched in the means of its blocks, and its changes are then timed on the values.
"""

from math import sqrt

import numpy as np

from ..._base.arrays import Floats, Positions
from ..estimate.autoregression import error_filter, prediction_errors
from ..estimate.held_readings import fresh_readings
from .change_times import PhaseStart, Timing
from .flat_stretches import flat_edges, search_pieces
from .levels_with_memory import segment_with_memory
from .outline import Outline, Prepared, merged_changes, outline_of, winsorize_outliers
from .partition import Partition, centred_times, segment_means
from .spread_regimes import segment_spread
from .times_with_memory import time_with_memory
from .winsorize import MAX_OUTLIER_RUN

_BLOCKS = 128  # bounds the cost

# These move "With memory": spread x3. Penalties are in units of log n.
_SPREAD_PENALTY = 3.3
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
    if edges := flat_edges(series.winsorized):
        cuts, partition = search_pieces(series.gaps.values, times, edges, _search_piece)
    else:
        cuts, partition = _search_blocks(series, times, must_tell=True)
    found = outline_of(series, times, cuts, partition)
    return found if fresh is None else _repeated(found, np.append(fresh, n))


def _search_piece(values: Floats, times: Floats) -> tuple[list[PhaseStart], Partition]:
    fresh = fresh_readings(values)
    if fresh is None:
        return _search_blocks(winsorize_outliers(values, np.sort(values)), times, must_tell=False)
    series = winsorize_outliers(values[fresh], np.sort(values[fresh]))
    found = _search_blocks(series, times[fresh], must_tell=False)
    return _placed(*found, np.append(fresh, len(values)))


def _search_blocks(
    series: Prepared, times: Floats, must_tell: bool
) -> tuple[list[PhaseStart], Partition]:
    x, n = series.x, len(times)
    if n <= 2 * MAX_OUTLIER_RUN + 1 or not x.any():
        return [], Partition([0, n], [False])
    block, sizes = -(-n // _BLOCKS), _error_sizes(x, series.min_residual)

    def search(bounds: Positions) -> tuple[list[PhaseStart], Partition]:
        return _timed(x, times, *_search(series, times, sizes, bounds, must_tell), block)

    bounds = np.arange(n // block + 1) * n // (n // block)
    cuts, partition = search(bounds)
    if block == 1 or not any(cut.of_level for cut in cuts):
        return cuts, partition
    # A block that straddles a change looks like a phase, so the blocks now end at the changes.
    apart = np.abs(np.subtract.outer(bounds, partition.ends)).min(axis=1)
    return search(np.union1d(bounds[2 * apart > block], partition.ends))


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
    series: Prepared, times: Floats, sizes: Floats, bounds: Positions, must_tell: bool
) -> tuple[Partition, list[int]]:
    """The partition by level, and the ends of the regimes of spread, in blocks between `bounds`."""
    x, n = series.x, len(times)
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
    level, single, gain = segment_with_memory(
        means(x), means(times), scales, shortest, series.flicker / block
    )
    regimes = regimes_of(sizes, _SPREAD_PENALTY if level.is_unchanged else _SECOND_CHANGE_PENALTY)
    if must_tell and level.is_unchanged and len(regimes) == 2:
        if gain < -sqrt(len(sizes)) / 2:
            regimes = regimes_of(sizes, _FAINT_SPREAD_PENALTY)
        level = single if len(regimes) == 2 else level
    return Partition(bounds[level.ends].tolist(), level.sloped), bounds[regimes].tolist()


def _error_sizes(x: Floats, min_residual: float) -> Floats:
    """The scatter at each value, free of the memory. A jump counts no more than its neighbours."""
    sizes = np.abs(prediction_errors(x, error_filter(x, min(len(x) // 8, 2))))
    around = np.maximum(sizes[:-4], sizes[4:])
    np.minimum(sizes[2:-2], 3 * np.maximum(around, sizes.mean()), out=sizes[2:-2])
    return np.asarray(np.maximum(sizes, min_residual))


def _placed(
    cuts: list[PhaseStart], partition: Partition, bounds: Positions
) -> tuple[list[PhaseStart], Partition]:
    """From positions among the fresh readings to those at their `bounds`."""
    cuts = [cut._replace(timing=Timing(*bounds[list(cut.timing)].tolist())) for cut in cuts]
    return cuts, Partition(bounds[partition.ends].tolist(), partition.sloped)


def _repeated(found: Outline, bounds: Positions) -> Outline:
    """The outline of the fresh readings, as that of the series that holds each up to its bound."""
    holds = np.diff(bounds)
    cuts, partition = _placed(found.cuts, found.partition, bounds)
    return found._replace(
        cuts=cuts,
        partition=partition,
        regimes=bounds[found.regimes].tolist(),
        faults=found.faults.repeat(holds),
        narrowed=found.narrowed.repeat(holds),
        winsorized=found.winsorized.repeat(holds),
        deseasonalized=found.deseasonalized.repeat(holds),
        resid=found.resid.repeat(holds),
    )
