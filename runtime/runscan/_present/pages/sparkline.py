"""Values in time order as a small inline SVG, which needs no extra and no style sheet."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from ..._base.arrays import Floats, Positions
from .page import safe

Limits = tuple[float | None, float | None]

_MARGIN = 3  # room for a dot at the edge


class Frame:
    """Where the entries of a series, and any level, fall in a box whose corner is at 0, 0."""

    def __init__(self, values: Floats, limits: Limits, width: int, height: int) -> None:
        levels = np.append(values[np.isfinite(values)], [at for at in limits if at is not None])
        self.low = float(levels.min()) if len(levels) else 0.0
        self.high = float(levels.max()) if len(levels) else 0.0
        self.count, self.width, self.height = max(len(values), 1), width, height

    def x(self, entry: ArrayLike) -> Floats:
        return np.asarray((np.asarray(entry, float) + 0.5) * (self.width / self.count))

    def y(self, level: ArrayLike) -> Floats:
        above, whole = np.asarray(level, float) - self.low, self.high - self.low
        share = above / whole if whole else above + 0.5
        return np.asarray(self.height - _MARGIN - share * (self.height - 2 * _MARGIN))


def sparkline(
    values: ArrayLike,
    *,
    limits: Limits = (None, None),
    marked: Iterable[slice] = (),
    width: int = 160,
    height: int = 32,
    about: str = "",
) -> str:
    """A line in the colour of the text around it, with a gap at a NaN.

    `limits` are dashed, and a value beyond them gets a dot. The `marked` slices of the values are
    shaded. `about` is for those who cannot see it.
    """
    series = np.asarray(values, float)
    drawn = "".join(marks(series, Frame(series, limits, width, height), limits, marked))
    return (
        f'<svg class="spark" role="img" aria-label="{safe(about)}" width="{width}" '
        f'height="{height}" viewBox="0 0 {width} {height}">{drawn}</svg>'
    )


def marks(values: Floats, frame: Frame, limits: Limits, marked: Iterable[slice]) -> Iterator[str]:
    for stretch in marked:
        start, stop, _ = stretch.indices(len(values))
        left, right = frame.x([start - 0.5, stop - 0.5])
        yield (
            f'<rect x="{left:.1f}" width="{max(right - left, 1):.1f}" height="{frame.height}" '
            'fill="currentColor" opacity=".16"/>'
        )
    for limit in limits:
        if limit is not None:
            across = f"M0 {frame.y(limit):.1f}H{frame.width}"
            yield stroke(across, 'class="limit" stroke-dasharray="4 3" opacity=".6"')
    shown = _visible(values, frame.width)
    yield stroke(_path(values, shown, frame), 'class="values"')
    low, high = limits
    beyond = values[shown] < (-np.inf if low is None else low)
    beyond |= values[shown] > (np.inf if high is None else high)
    if beyond.any():
        yield dots(frame, shown[beyond], values[shown[beyond]], 'class="outside" stroke-width="5"')


def stroke(path: str, attributes: str) -> str:
    return (
        f'<path {attributes} d="{path}" fill="none" stroke="currentColor" '
        'stroke-linecap="round" stroke-linejoin="round"/>'
    )


def dots(frame: Frame, entries: ArrayLike, levels: ArrayLike, attributes: str) -> str:
    points = zip(frame.x(entries).tolist(), frame.y(levels).tolist(), strict=True)
    return stroke("".join(f"M{x:.1f} {y:.1f}h0" for x, y in points), attributes)


def _visible(values: Floats, width: int) -> Positions:
    """The entries to draw: all, or where they crowd, the lowest and highest of each pixel."""
    present = np.flatnonzero(np.isfinite(values))
    if len(present) <= 2 * width:
        return present
    pixel = present * width // len(values)
    ordered = present[np.lexsort((values[present], pixel))]
    ends = np.flatnonzero(np.diff(pixel))
    return np.unique(ordered[np.concatenate([[0], ends, ends + 1, [-1]])])


def _path(values: Floats, entries: Positions, frame: Frame) -> str:
    gaps = np.diff(np.cumsum(~np.isfinite(values))[entries], prepend=-1).tolist()
    points = np.column_stack([frame.x(entries), frame.y(values[entries])])
    # The "h0" shows a value that stands alone between two gaps.
    form = "".join(["M%.1f %.1fh0" if gap else "L%.1f %.1f" for gap in gaps])
    return form % tuple(points.ravel().tolist())
