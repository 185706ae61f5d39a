"""A series in time order: its values, what is missing or left out, its limits and its time axis.

The horizontal coordinate is the observation number, so with newest-first rows it runs downwards.
"""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..._base.arrays import Bits, Floats, Integers
from ..._base.conversion import convert
from ..._base.sample import sample_of
from ..._base.series import Series
from ..._base.words import unit
from ..._locating.spec import single_values
from ..._results.spec import SpecCount
from .canvas import ALARM, INK, LITERAL, shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NAMED_OUTLIERS = 6
_FARTHEST_VALUE = 2  # in heights of the series; an outlier farther off is off the scale
_FARTHEST_LIMIT = 4  # in heights of the series; a line farther off would flatten it


def as_series(y: ArrayLike | Series) -> Series:
    if isinstance(y, Series):
        return y
    values = convert(y).values
    numbers = np.arange(1, len(values) + 1)
    return Series(name="", values=values, numbers=numbers, excluded=np.zeros(len(values), bool))


def half_step(series: Series) -> float:
    """Half an observation, forwards in time."""
    return -0.5 if len(series.numbers) and series.numbers[-1] < series.numbers[0] else 0.5


def draw_series(
    axes: "Axes", series: Series, wild: Bits | None = None, spec: SpecCount | None = None
) -> None:
    """`wild` marks the outliers. Those that would flatten the rest become arrows on the frame."""
    numbers, values = series.numbers, series.values
    present = ~np.isnan(values)
    wild = np.zeros(len(values), bool) if wild is None else wild & present & ~series.excluded
    charted, left_out = present & ~series.excluded, present & series.excluded
    low, high = _scale(values[charted & ~wild], spec)
    off = (values < low) | (values > high)
    charted &= ~off

    size = min(4.0, max(1.2, 40 / math.sqrt(charted.sum() or 1)))
    if size > 1.6:
        axes.plot(numbers, np.where(charted, values, np.nan), color="0.72", lw=0.7)
    axes.plot(numbers[charted], values[charted], "o", ms=size, color="0.42", mew=0)
    for which, name, marker in ((wild, "outlier", _RING), (left_out, "left out", _CROSS)):
        if (on := which & ~off).any():
            axes.plot(numbers[on], values[on], label=name, **marker)
        _draw_off_scale(axes, numbers[which & off], values[which & off], high, name, marker["mec"])
    if not present.all():
        foot = np.full((~present).sum(), 0.025)
        along = axes.get_xaxis_transform()
        axes.plot(numbers[~present], foot, "^", color="0.6", ms=4, transform=along, label="missing")
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.set_ylabel(shortened(series.name or "value", 30), **LITERAL)


_RING: dict[str, Any] = {"marker": "o", "ls": "", "ms": 9, "mfc": "none", "mec": ALARM, "mew": 1.3}
_DASHED: dict[str, Any] = {"color": INK, "ls": (0, (6, 3)), "lw": 1.1}
_CROSS: dict[str, Any] = {"marker": "x", "ls": "", "ms": 4, "mec": "0.6"}
_BESIDE: dict[str, Any] = {
    "xytext": (7, 0), "textcoords": "offset points", "va": "center", "fontsize": 8,
    "bbox": {"fc": "white", "ec": "none", "pad": 1},
}  # fmt: skip


def _scale(usual: Floats, spec: SpecCount | None) -> tuple[float, float]:
    """The heights within which a value is drawn where it is."""
    if not (len(usual) and (height := float(np.ptp(usual)))):
        return -math.inf, math.inf
    low, high = float(usual.min()), float(usual.max())
    for limit in (spec.low, spec.high) if spec else ():
        if (
            limit is not None
            and low - _FARTHEST_LIMIT * height <= limit <= high + _FARTHEST_LIMIT * height
        ):
            low, high = min(low, limit), max(high, limit)
    return low - _FARTHEST_VALUE * (high - low), high + _FARTHEST_VALUE * (high - low)


def _draw_off_scale(
    axes: "Axes", numbers: Integers, values: Floats, top: float, name: str, colour: str
) -> None:
    """As arrows on the frame, which point the way; a few with their values."""
    along = axes.get_xaxis_transform()
    for beyond, edge, marker, side in (
        (values > top, 1, "^", "above"),
        (values < top, 0, "v", "below"),
    ):
        if not beyond.any():
            continue
        style: dict[str, Any] = {"color": colour, "transform": along, "clip_on": False, "zorder": 4}
        heights = np.full(beyond.sum(), edge)
        axes.plot(numbers[beyond], heights, marker, label=f"{name} {side} the scale", **style)
        if len(values) <= _MOST_NAMED_OUTLIERS:
            for number, value in zip(numbers[beyond], values[beyond], strict=True):
                axes.annotate(
                    f"{value:.7g}", (number, edge), xycoords=along, color=colour, **_BESIDE
                )


def draw_spec(axes: "Axes", series: Series, spec: SpecCount) -> None:
    """The limits apply to single values, so those behind subgroup means are drawn too."""
    if series.measure in ("sd", "range"):
        return  # the axis is not on the values' scale
    if series.singles is not None:
        values, entries = single_values(sample_of(series, any_length=True))
        axes.plot(series.numbers[entries], values, "_", ms=4, color="0.7", label="single values")
    bottom, top = axes.get_ylim()
    reach = _FARTHEST_LIMIT * (top - bottom)
    label = f"specification: {spec.outside:,} of {spec.n:,} outside"
    for limit in (spec.low, spec.high):
        if limit is not None and bottom - reach <= limit <= top + reach:
            axes.axhline(limit, **_DASHED)
        elif limit is not None:
            label += f"; {limit:.15g} is off the scale"
    axes.plot([], [], label=label, **_DASHED)


def label_time(axes: "Axes", series: Series) -> None:
    """Ticks at round observation numbers, under the user's labels where there are any."""
    noun = unit(series)
    axes.set_xlabel(noun)
    if not len(series.numbers):
        return
    first, last = series.numbers[[0, -1]].tolist()
    margin = half_step(series) + (last - first) / 100
    axes.set_xlim(first - margin, last + margin)
    widest = max(map(len, series.labels[:200])) if series.labels else 0
    axes.locator_params(axis="x", integer=True, nbins=min(10, 80 // (min(widest, 20) + 2)))
    if series.labels:
        wanted = [tick for tick in axes.get_xticks() if tick <= max(first, last)]
        order = series.numbers.argsort()
        entries = np.unique(order[series.numbers[order].searchsorted(wanted)]).tolist()
        ticks = [(str(series.numbers[i]), shortened(series.labels[i], 20)) for i in entries]
        name = shortened(series.label_name or noun, 40)
        if any(number != label for number, label in ticks):
            name, texts = f"{name} ({noun})", [f"{label}\n({number})" for number, label in ticks]
        else:
            texts = [label for _, label in ticks]
        axes.set_xticks(series.numbers[entries], texts, **LITERAL)
        axes.set_xlabel(name, **LITERAL)


def near_the_charted(series: Series) -> slice:
    """Rows left out far from the charted ones would squeeze those into a corner."""
    (wanted,) = (~series.excluded).nonzero()
    if not len(wanted):
        return slice(None)
    margin = max(int(wanted[-1] - wanted[0]) // 2, 10)
    return slice(max(int(wanted[0]) - margin, 0), int(wanted[-1]) + margin + 1)


def cropped(series: Series, near: slice) -> Series:
    """The entries in `near`, without their single values."""
    return replace(
        series,
        values=series.values[near],
        numbers=series.numbers[near],
        excluded=series.excluded[near],
        labels=series.labels and series.labels[near],
        singles=None,
        owners=None,
    )
