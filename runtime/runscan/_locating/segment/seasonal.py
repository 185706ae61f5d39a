"""Whether a series is better told with a cycle than by its levels and lines alone."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Floats, Positions
from ..estimate.autocorrelation import lag_one, moments
from ..estimate.periodogram import FEW_TURNS, period_of, wave_in
from .mean_and_trend import DETAIL, WANDERS, Fit, levels_of
from .partition import Pieces, residuals

_MOST_HARMONICS = 8
_MANY_TURNS = 3.5  # for a wave to take any shape but a sine's
# Such a wave can pass for regular steps or tool changes. So it is charged this many figures more,
# and one for each piece that it would replace.
_MIMICRY = 12


class Season(NamedTuple):
    """A cycle, and the partition of the series without its wave."""

    period: float
    wave: Floats
    level: Fit


def season_of(x: Floats, times: Floats, entries: Positions, level: Fit) -> Season | None:
    n, span, count = len(x), entries.item(-1) + 1, len(level.pieces.sloped)
    for source, period in _candidates(x, times, entries, level):
        shapes = [(1, 3)]  # harmonics, and the figures that they are charged
        harmonics = min(_MOST_HARMONICS, int(period / 2 + 0.02), n // 8)
        if harmonics > 1 and span >= _MANY_TURNS * period:
            shapes.insert(0, (harmonics, 2 * harmonics + _MIMICRY + count))
        for harmonics, figures in shapes:
            exact, wave = wave_in(source, times, period, harmonics)
            if not _lasts(source, wave):
                continue
            without = levels_of(x - wave, times)
            is_simpler = source is level.rest or len(without.pieces.sloped) < count
            # Any smooth curve has a few turns: then the wave must leave only noise, or nothing.
            is_plain = without.inflation < WANDERS or without.rest.var() < DETAIL * wave.var() / 4
            is_better = _misfit(without, figures) < _misfit(level, 0)
            if is_simpler and is_better and (is_plain or span >= _MANY_TURNS * period):
                return Season(exact, wave, without)
    return None


def _candidates(
    x: Floats, times: Floats, entries: Positions, level: Fit
) -> Iterator[tuple[Floats, float]]:
    """The pieces may have traced a slow cycle, or have left a quick one in their residuals."""
    n, count = len(x), len(level.pieces.sloped)
    sources = [(level.rest, FEW_TURNS * count)]
    if count > 2:
        unsloped = residuals(x, times, Pieces([0, n], [True]))
        is_trend = float(unsloped.dot(unsloped)) < 0.6 * n
        sources.insert(0, (unsloped, _MANY_TURNS) if is_trend else (x, 0.0))
    for source, fewest_turns in sources:
        period = period_of(source, entries, *moments(source))
        # What lines leave of a curve also rises and falls, once or twice for each line.
        if period and (entries.item(-1) + 1 >= fewest_turns * period or level.pieces.is_blank):
            yield source, period


def _lasts(source: Floats, wave: Floats) -> bool:
    """Whether the wave shows in each third of the series, as the ripples of one event do not."""
    for own, part in zip(np.array_split(source, 3), np.array_split(wave, 3), strict=True):
        shape = part - part.mean()
        if own.dot(shape) < 0.3 * shape.dot(shape):
            return False
    return True


def _misfit(fit: Fit, more_figures: int) -> float:
    """What the value before cannot foretell of a residual, raised for each figure fitted."""
    figures = 2 * len(fit.pieces.sloped) + sum(fit.pieces.sloped) + more_figures
    unforeseen = float(fit.rest.dot(fit.rest)) * (1 - max(lag_one(fit.rest), 0.0) ** 2)
    return unforeseen * (1 + 2 * figures / len(fit.rest))
