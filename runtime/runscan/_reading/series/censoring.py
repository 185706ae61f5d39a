"""Non-detects. Ranks need no substitute value: it is enough to know which way a value lies."""

from math import floor, log10
from typing import NamedTuple

import numpy as np

from ..._base.arrays import Bits, Floats
from ..._base.rounding import DIGITS
from ..._base.words import counted
from ..notices import Code, Notice
from ..options import Limits, NewData
from ..values.numbers import Sides


class Censored(NamedTuple):
    values: Floats  # each non-detect at its limit
    sides: Sides
    limits: Limits
    notices: list[Notice]


def censored(values: Floats, sides: Sides, counts: Bits, new: NewData | None) -> Censored:
    if new is None:
        return _at_common_limits(values, sides, counts)
    return _at_own_limits(values, sides, new.limits)


def _at_common_limits(values: Floats, sides: Sides, counts: Bits) -> Censored:
    """Tie all values beyond the innermost limit, since "<1" cannot be ranked against 0.7.

    Only the values flagged in `counts` set the limits, so that excluding a row is deleting it.
    """
    values, sides, notices = values.copy(), sides.copy(), []
    limits: list[float | None] = []
    for side in (-1, 1):
        outward = side * values  # larger is further out
        beyond = sides == side
        stated = np.unique(outward[beyond & counts & ~np.isnan(values)])
        others = outward[~beyond & counts & ~np.isnan(values)]
        # A word such as "ND" states no limit, but lies beyond every detected value.
        edges = stated[:1] if len(stated) else others
        edge = float(edges.max()) if len(edges) else 0.0
        limit = side * edge + 0.0  # never the negative zero
        values[beyond & np.isnan(values)] = limit
        if not (beyond & counts).any():
            limits.append(None)
            continue
        hidden = counts & (sides == 0) & (outward > edge)
        tied = (beyond & counts) | hidden
        values[tied], sides[tied] = limit, side
        limits.append(limit)
        text = _told(side, len(stated), limit, tied, hidden)
        notices.append(Notice(Code.CENSORING, text, topic=str(side)))
    return Censored(values, sides, (limits[0], limits[1]), notices)


def _at_own_limits(values: Floats, sides: Sides, limits: Limits) -> Censored:
    """Each non-detect at the limit that it states, or else at the given one."""
    values = values.copy()
    for side, limit, extreme in ((-1, limits[0], -1e300), (1, limits[1], 1e300)):
        values[(sides == side) & np.isnan(values)] = extreme if limit is None else limit
    return Censored(values, sides, limits, [])


def _told(side: int, stated: int, limit: float, tied: Bits, hidden: Bits) -> str:
    way, inner = ("below", "highest") if side < 0 else ("above", "lowest")
    shown = f"{limit:.12g}"
    said = (
        f"Ranked {counted(int(tied.sum()), 'value')} {way} the detection limit as ties, {way} all "
        f"others; in means and medians each counts as {shown}"
    )
    if not stated:
        return f"{said}, since no limit is stated and no detected value lies {way} that."
    said += "."
    if stated > 1:
        said += f" There are {stated} limits, so the series is censored at the {inner}, {shown}."
    if hidden.any():
        said += f" They include {counted(int(hidden.sum()), 'detected value')} {way} {shown}."
    return said


def moved_outwards(values: Floats, sides: Floats | Sides, scale: float) -> Floats:
    """By two units in the last digit that derived values keep, so that no rounding undoes it."""
    hair = 2 * 10.0 ** (floor(log10(min(max(scale, 1e-280), 1e300))) + 1 - DIGITS)
    moved: Floats = values + sides * np.maximum(hair, 4 * np.spacing(np.abs(values)))
    return np.where(sides == 0, values, moved)
