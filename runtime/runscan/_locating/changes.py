"""Reading the pieces of a split series as excursions, lasting shifts and drifts."""

from itertools import groupby, pairwise
from math import log, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.arrays import Floats
from .splits import scores

Positions = NDArray[np.intp]

_SAME_LEVEL = 3.0  # pieces nearer than this many standard errors
_SLOPED = 3.0  # standard errors of the slope within the pieces, for a shift to be gradual
_STAIR = 10.0  # the gain in twice the log-likelihood that each stair needs over a straight line


class Change(NamedTuple):
    """`inside` and `outside` hold the positions of the new level and of the one that it left."""

    start: int
    stop: int
    z: float
    inside: Positions
    outside: Positions
    gradual: bool = False


def changes(values: Floats, ends: list[int], trend: float) -> list[Change]:
    """`trend` is z for the slope within the pieces."""
    if len(ends) < 3:
        return []
    levels, excursions = _levels(values, [np.arange(a, b) for a, b in pairwise(ends)])
    found: list[Change] = []
    for piece, left in excursions:
        change = _contrast(values, piece, levels[left])
        if found and found[-1].stop == change.start and found[-1].z * change.z > 0:
            change = _contrast(values, np.concatenate([found.pop().inside, piece]), levels[left])
        found.append(change)

    shifts = _shifts(values, levels, trend)
    if found and shifts and shifts[0].gradual:
        # A drift is already under way at the start, and pauses on its way: tell neither.
        first = shifts[0]
        found = [c for c in found if (c.z * first.z > 0) == (c.start == 0)]
    for index, shift in enumerate(shifts):
        reversals = [later.start for later in shifts[index:] if later.z * shift.z < 0]
        found.append(shift._replace(stop=min(reversals, default=len(values))))
    return found


def _levels(
    values: Floats, pieces: list[Positions]
) -> tuple[list[Positions], list[tuple[Positions, int]]]:
    """The lasting levels in turn, and the excursions, each with the level that it returns to."""

    def z(inside: Positions, outside: Positions) -> float:
        return _contrast(values, inside, outside).z

    levels: list[list[Positions]] = []
    excursions: list[tuple[Positions, int]] = []
    # An opening too short to be the level of the process is a start-up effect, or nothing.
    if len(pieces[0]) < max(len(values) / 10, min(8, len(pieces[1]) / 3)):
        opening = pieces.pop(0)
        if len(pieces) > 1 and abs(z(opening, pieces[0])) < _SAME_LEVEL:
            pieces[0] = np.concatenate([opening, pieces[0]])
        else:
            excursions.append((opening, 0))
    while pieces:
        away = 0
        if levels and len(pieces) > 1:
            level = np.concatenate(levels[-1])
            for count, (earlier, piece) in enumerate(pairwise(pieces), 1):
                if abs(z(piece, level)) < _SAME_LEVEL and z(piece, earlier) * z(earlier, level) < 0:
                    away = count
                    break
        if not away:
            levels.append([])
        excursions += [(piece, len(levels) - 1) for piece in pieces[:away]]
        levels[-1].append(pieces[away])
        del pieces[: away + 1]
    return [np.concatenate(level) for level in levels], excursions


def _shifts(values: Floats, levels: list[Positions], trend: float) -> list[Change]:
    """The moves from level to level. Stairs that a straight line explains are one drift."""
    steps = [_contrast(values, after, before) for before, after in pairwise(levels)]
    shifts = []
    for rising, group in groupby(steps, lambda step: step.z > 0):
        stairs = list(group)
        sloped = (trend if rising else -trend) > _SLOPED
        flight = [stairs[0].outside, *(stair.inside for stair in stairs)]
        if len(stairs) > 1 and (sloped or _is_line(values, flight)):
            stairs, sloped = [_contrast(values, np.concatenate(flight[1:]), flight[0])], True
        shifts += [stair._replace(gradual=sloped) for stair in stairs]
    return shifts


def _is_line(values: Floats, flight: list[Positions]) -> bool:
    positions = np.concatenate(flight)
    ranks, time = scores(values[positions]), positions - positions.mean()
    pieces = np.split(ranks, np.cumsum([len(level) for level in flight[:-1]]))
    total, by_line = float(ranks @ ranks), float((ranks @ time) ** 2 / (time @ time))
    by_stairs = sum(float(piece.sum()) ** 2 / len(piece) for piece in pieces)
    ratio = max(total - by_line, 1e-9) / max(total - by_stairs, 1e-9)
    return len(ranks) * log(ratio) < _STAIR * (len(flight) - 1)


def _contrast(values: Floats, inside: Positions, outside: Positions) -> Change:
    ranks = scores(values[np.concatenate([inside, outside])])
    variance = float(ranks @ ranks) * len(inside) * len(outside) / len(ranks) ** 2
    z = float(ranks[: len(inside)].sum()) / sqrt(max(variance, 1e-12))
    return Change(int(inside[0]), int(inside[-1]) + 1, z, inside, outside)
