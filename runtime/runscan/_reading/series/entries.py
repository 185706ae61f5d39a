"""What is charted for each observation: a value, a rate, or a subgroup's mean or spread."""

from collections.abc import Sequence
from math import floor, log10
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._base.arrays import Bits, Floats, Integers
from ..._base.rounding import DIGITS, round_to_scale
from ..._base.sample import median_of_sorted
from ..._base.words import counted
from ..notices import Code, Notice, numbered
from ..options import Limits, NewData
from ..values.numbers import Sides
from .grouping import Group


class Cells(NamedTuple):
    """The measurements of a group: a row for each of its rows, a column for each column read."""

    values: Floats
    sides: Sides | None  # None where no value is a non-detect
    denominators: Floats | None


class Entries(NamedTuple):
    values: Floats
    sizes: Integers | None = None  # how many values are behind each, where there are subgroups
    singles: Floats | None = None
    owners: NDArray[np.int64] | None = None
    limits: Limits = (None, None)
    scale: float | None = None  # to which the values were rounded
    notices: Sequence[Notice] = ()


def single_entries(cells: Cells, excluded: Bits, new: NewData | None) -> Entries:
    values = cells.values[:, 0]
    if cells.denominators is None and cells.sides is None:
        return Entries(values)
    if cells.denominators is not None:
        with np.errstate(over="ignore"):
            values = values / cells.denominators
    scale = _scale(values, new)
    if cells.denominators is not None:
        values = round_to_scale(values, scale)
    if cells.sides is None:
        return Entries(values, scale=scale)
    found = _censored(values, cells.sides[:, 0], ~excluded, new)
    scale = _scale(found.values, new)
    values = _moved_outwards(found.values, found.sides, scale)
    return Entries(values, limits=found.limits, scale=scale, notices=found.notices)


def subgroup_entries(
    cells: Cells, group: Group, measure: str, excluded: Bits, new: NewData | None
) -> Entries:
    values, sides, lengths = cells.values, cells.sides, group.lengths
    limits: Limits = (None, None)
    notices: list[Notice] = []
    if sides is not None:
        counts = np.broadcast_to(np.repeat(~excluded, lengths)[:, None], values.shape)
        values, sides, limits, notices = _censored(values, sides, counts, new)
    present = ~np.isnan(values)
    sizes = group.totals(present)
    with np.errstate(invalid="ignore", over="ignore", divide="ignore"):
        sums = np.add.reduceat(np.nansum(values, axis=1), group.starts)
        if cells.denominators is not None:
            at_risk = np.add.reduceat(np.nan_to_num(cells.denominators), group.starts)
            result = np.where(at_risk > 0, sums / at_risk, np.nan)
        elif measure == "mean":
            result = sums / sizes
        else:
            result = _spreads(values, sums / sizes, sizes, group, measure)
    scale = _scale(result if measure == "rate" else values, new)
    result = round_to_scale(result, scale)
    if sides is not None:
        if measure in ("mean", "rate"):
            net = np.sign(np.add.reduceat(sides.sum(axis=1), group.starts))
            result = _moved_outwards(result, net, scale)
        values = _moved_outwards(values, sides, scale)
    if measure == "rate":
        return Entries(result, sizes, scale=scale, notices=notices)
    owners = np.repeat(np.arange(len(sizes), dtype=np.int64), sizes)
    limits = limits if measure == "mean" else (None, None)
    return Entries(result, sizes, values[present], owners, limits, scale, notices)


def _spreads(values: Floats, means: Floats, sizes: Integers, group: Group, measure: str) -> Floats:
    """NaN for a subgroup of one value, which shows no spread."""
    if measure == "range":
        highest = np.fmax.reduceat(np.fmax.reduce(values, axis=1), group.starts)
        spreads = highest - np.fmin.reduceat(np.fmin.reduce(values, axis=1), group.starts)
    else:
        squares = (values - np.repeat(means, group.lengths)[:, None]) ** 2
        spreads = np.sqrt(np.add.reduceat(np.nansum(squares, axis=1), group.starts) / (sizes - 1))
    return np.where(sizes > 1, spreads, np.nan)


def _scale(values: Floats, new: NewData | None) -> float:
    """The typical magnitude of the values."""
    if new is not None and new.scale is not None:
        return new.scale
    magnitudes = np.sort(np.abs(values[np.isfinite(values) & (values != 0)]))
    return median_of_sorted(magnitudes) if len(magnitudes) else 1.0


def usual_size(sizes: Integers, numbers: Integers, measure: str) -> tuple[int, list[Notice]]:
    """The commonest size among subgroups that have values, and a warning if others differ."""
    if not sizes.any():
        return 1, []
    counts = np.bincount(sizes[sizes > 0])
    usual = len(counts) - 1 - int(counts[::-1].argmax())
    odd = numbers[(sizes > 0) & (sizes != usual)].tolist()
    if not odd or measure == "rate":  # there, the denominators matter
        return usual, []
    what = "Means" if measure == "mean" else "Spreads"
    said = (
        f"Subgroup sizes are unequal: the usual size is {counted(usual, 'value')}, but not in "
        f"{numbered('subgroup', odd)}. {what} of unequal subgroups are not exchangeable, so the "
        "level is no longer exact; --exclude leaves them out."
    )
    if measure != "mean" and (sizes == 1).any():
        said += " A subgroup of one value has no spread, and was skipped."
    return usual, [Notice(Code.SUBGROUP_SIZES, said)]


class _Censored(NamedTuple):
    values: Floats  # each non-detect at its limit
    sides: Sides
    limits: Limits
    notices: list[Notice]


def _censored(values: Floats, sides: Sides, counts: Bits, new: NewData | None) -> _Censored:
    """Ranks need no substitute for a non-detect: it is enough to know which way it lies.

    All values beyond the innermost limit are tied, since "<1" cannot be ranked against 0.7.
    Only the values flagged in `counts` set the limits, so that excluding a row is deleting it.
    In new data, each non-detect stays at the limit that it states, or else at the baseline's.
    """
    values, sides, notices = values.copy(), sides.copy(), []
    if new is not None:
        for side, given in zip((-1, 1), new.limits, strict=True):
            values[(sides == side) & np.isnan(values)] = side * 1e300 if given is None else given
        return _Censored(values, sides, new.limits, [])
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
        text = _about_ties(side, len(stated), limit, tied, hidden)
        notices.append(Notice(Code.CENSORING, text, topic=str(side)))
    return _Censored(values, sides, (limits[0], limits[1]), notices)


def _about_ties(side: int, stated: int, limit: float, tied: Bits, hidden: Bits) -> str:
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


def _moved_outwards(values: Floats, sides: Floats | Sides, scale: float) -> Floats:
    """By two units in the last digit that derived values keep, so that no rounding undoes it."""
    hair = 2 * 10.0 ** (floor(log10(min(max(scale, 1e-280), 1e300))) + 1 - DIGITS)
    moved = values.copy()
    # Only the non-detects: on Windows, the spacing of a missing value raises NumPy's warning.
    beyond = (sides != 0) & np.isfinite(values)
    with np.errstate(over="ignore"):
        moved[beyond] += sides[beyond] * np.maximum(hair, 4 * np.spacing(np.abs(values[beyond])))
    return moved
