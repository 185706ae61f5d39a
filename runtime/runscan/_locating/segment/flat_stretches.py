"""A series cut where it goes flat or sticks, so that each piece is searched on its own scale.

Searched whole, a flat stretch would lower the penalty until every swing beside it paid for a cut.
"""

from collections.abc import Callable
from itertools import pairwise
from math import log

import numpy as np

from ..._base.arrays import Bits, Floats
from ..estimate.autocorrelation import centred, lag1_correlation
from ..estimate.gauge_step import step_of
from ..estimate.outliers import marked_runs
from .change_times import PhaseStart, Timing, timing_of
from .partition import Partition

# These move "Sensor faults": wanders, then flat.
_BLOCK = 10  # values, whose range tells whether they are calm
_MIN_BLOCKS = 3  # of a flat stretch, and of a lively one
_LIVELY_PARTS = 25  # one block in so many sets the lively range
_CALM = 0.2  # of that range
_STUCK = 0.2  # of the calm range: beside so flat a stretch, noise need not wander to be cut off
_APART = _MIN_BLOCKS  # times any other calm run and a block: chance makes runs of every length
_MIN_SHARE = 0.1  # of the series: less that is flat hardly lowers the penalty
_WANDERS = 0.2  # the correlation at lag 1 of a lively stretch
_MIN_TURNS = 4  # changes of direction: with fewer it is a curve
_JUMP = 5.0  # in mean moves between neighbours: the level changes too
_MIN_SCATTER = 1e-3  # of that move, so that a stuck stretch has a likelihood
# Moves "Curves and wandering": exponential growth.
_ABRUPT = 4.0  # the ratio of the ranges on the two sides of an edge

#: From the values of a piece and their centred times.
Search = Callable[[Floats, Floats], tuple[list[PhaseStart], Partition]]


def flat_edges(x: Floats) -> list[PhaseStart]:
    """Where a lively stretch meets a flat one; and within that, where it is flatter still."""
    edges = _edges(x)
    found = edges.copy()
    for start, stop in pairwise([0, *(e.timing.best for e in edges), len(x)]) if edges else ():
        found += [_shifted(edge, start) for edge in flat_edges(x[start:stop])]
    return sorted(found, key=lambda edge: edge.timing.best)


def _edges(x: Floats) -> list[PhaseStart]:
    count = (len(x) - 1) // _BLOCK
    if count < 2 * _MIN_BLOCKS:
        return []
    # Each block reaches to the first value of the next, so that no jump falls between two.
    blocks, onward = x[: count * _BLOCK].reshape(count, _BLOCK), x[_BLOCK::_BLOCK]
    ranges = np.maximum(blocks.max(axis=1), onward) - np.minimum(blocks.min(axis=1), onward)
    ordered = np.sort(ranges)
    calm = _CALM * ordered.item(-max(_MIN_BLOCKS, count // _LIVELY_PARTS))
    if ordered.item(_MIN_BLOCKS - 1) >= calm or not (is_flat := _flat_blocks(ranges < calm)).any():
        return []
    is_stuck, reach = bool(np.median(ranges[is_flat]) < _STUCK * calm), _MIN_BLOCKS * _BLOCK
    edges = []
    for first, last in marked_runs(~is_flat):
        start, stop = first * _BLOCK, last * _BLOCK
        # The blocks next to a flat stretch may hold a part of it, and the jump to it.
        inner = x[start + _BLOCK * (first > 0) : stop - _BLOCK * (last < count)]
        if last - first < _MIN_BLOCKS or not _is_lively(inner, calm, is_stuck):
            continue
        if first and _is_abrupt(ranges[first:last], ranges[first - _MIN_BLOCKS : first]):
            turned = _edge(x[start - reach : start + _BLOCK + 1][::-1], inner)
            mirrored = (start + _BLOCK + 1 - at for at in turned.timing[::-1])
            edges.append(turned._replace(timing=Timing(*mirrored)))
        if last < count and _is_abrupt(ranges[first:last][::-1], ranges[last:][:_MIN_BLOCKS]):
            edges.append(_shifted(_edge(x[stop - _BLOCK : stop + reach], inner), stop - _BLOCK))
    # The two edges of a short flat stretch can cross.
    places = [0, *(edge.timing.best for edge in edges), len(x)]
    return edges if min(b - a for a, b in pairwise(places)) >= _BLOCK else []


def search_pieces(
    values: Floats, times: Floats, edges: list[PhaseStart], search: Search
) -> tuple[list[PhaseStart], Partition]:
    cuts: list[PhaseStart] = []
    sloped: list[bool] = []
    for at, (start, stop) in enumerate(pairwise([0, *(e.timing.best for e in edges), len(values)])):
        own = values[start:stop]
        if own.max() > own.min():
            found, partition = search(own, times[start:stop] - times.item((start + stop) // 2))
            cuts += [_shifted(cut, start) for cut in found]
            sloped += partition.sloped
        else:
            sloped.append(False)
        cuts += edges[at : at + 1]
    return cuts, Partition([0, *(cut.timing.best for cut in cuts), len(values)], sloped)


def _shifted(cut: PhaseStart, by: int) -> PhaseStart:
    return cut._replace(timing=Timing(*(at + by for at in cut.timing)))


def _flat_blocks(is_calm: Bits) -> Bits:
    """The calm runs that are long, and far longer than the others."""
    runs = marked_runs(is_calm)
    lengths = sorted(stop - start for start, stop in runs)
    long = (own for other, own in pairwise([0, *lengths]) if own >= _APART * (other + 1))
    shortest, is_flat = next(long, len(is_calm)), np.zeros(len(is_calm), np.bool_)
    for start, stop in runs:
        is_flat[start:stop] = stop - start >= shortest
    return is_flat & (np.count_nonzero(is_flat) >= _MIN_SHARE * len(is_flat))


def _is_abrupt(lively: Floats, flat: Floats) -> bool:
    """From the ranges of blocks, the lively ones from the edge on. Growth calms down by degrees."""
    return bool(np.median(lively[: 3 * _MIN_BLOCKS]) > _ABRUPT * np.median(flat))


def _is_lively(x: Floats, calm: float, is_beside_stuck: bool) -> bool:
    # A gauge that rests on a mark is not flat, unless it passes several here.
    if calm < step_of(x, np.sort(x)) / 2:
        return False
    moves = np.diff(x)
    signs = np.sign(moves[moves != 0])
    turns = np.count_nonzero(signs[1:] != signs[:-1])
    scaled, _ = centred(x, x.item(0), float(np.ptp(x)))
    return bool(turns >= _MIN_TURNS and (is_beside_stuck or lag1_correlation(scaled) > _WANDERS))


def _edge(x: Floats, inner: Floats) -> PhaseStart:
    """Where values that move like `inner` go flat, as their last block is. Laplace's likelihood."""
    level, pace = float(np.median(x[-_BLOCK:])), float(np.abs(np.diff(inner)).mean())
    scatter = max(float(np.abs(x[-_BLOCK:] - level).mean()), _MIN_SCATTER * pace)
    moves = np.abs(np.diff(x))
    # The move into the first flat value may be a jump, so none counts for more than one.
    lively = np.minimum(moves / pace, _JUMP) + log(pace)
    evidence = np.abs(x[1:] - level) / scatter + log(scatter) - lively
    log_chances = -evidence[::-1].cumsum()[::-1]
    timing = timing_of(log_chances[: 1 - _BLOCK], 1)
    of_level = moves[timing.best - 1] > _JUMP * pace or not inner.min() <= level <= inner.max()
    return PhaseStart(timing, bool(of_level), True)
