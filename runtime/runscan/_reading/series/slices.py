"""Cutting a Series into parts, and joining parts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..._base.series import Series


def part(series: Series, entries: slice) -> Series:
    start, stop, _ = entries.indices(len(series.values))
    singles, owners = series.singles, series.owners
    if singles is not None and owners is not None:
        inside = (start <= owners) & (owners < stop)
        singles, owners = singles[inside], owners[inside] - start
    return replace(
        series,
        values=series.values[entries],
        numbers=series.numbers[entries],
        excluded=series.excluded[entries],
        labels=None if series.labels is None else series.labels[entries],
        singles=singles,
        owners=owners,
    )


def joined(parts: Sequence[Series]) -> Series:
    """The parts one after another, named as the last is."""
    labels = singles = owners = None
    if any(one.labels for one in parts):
        labels = [label for one in parts for label in one.labels or [""] * len(one.values)]
    if parts[-1].singles is not None:
        starts = np.cumsum([0, *(len(one.values) for one in parts[:-1])])
        singles = np.concatenate([one.singles for one in parts if one.singles is not None])
        pairs = zip(parts, starts, strict=True)
        owners = np.concatenate([one.owners + at for one, at in pairs if one.owners is not None])
    return replace(
        parts[-1],
        values=np.concatenate([one.values for one in parts]),
        numbers=np.concatenate([one.numbers for one in parts]),
        excluded=np.concatenate([one.excluded for one in parts]),
        labels=labels,
        singles=singles,
        owners=owners,
    )
