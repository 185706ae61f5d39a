"""A series of measurements together with the user's numbering and labels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False, kw_only=True)
class Series:
    """One series as `read_series` returns it. Every chart takes it in place of an array.

    Attributes
    ----------
    name
        The column's name.
    values
        One entry for each observation, in the file's order (under `reverse`, from its end);
        NaN where it is missing.
    numbers
        The observation number of each entry, counted from 1 down the whole file. The numbers
        increase, or under `reverse` decrease.
    excluded
        True where `rows` or `exclude` leaves the entry out. Its value is kept for the picture.
    labels
        The label of each entry, as typed, or None where the data has no labels.
    label_name
        The name of the column that the labels come from.
    group
        The value of the `by` column that all entries share, or None. " / " joins several.
    subgroup_size
        The usual number of measurements behind each entry: 1 unless they are subgroup means.
    measure
        What an entry is: a "value" as typed, a "mean", a subgroup's "sd" or "range", or a "rate".
    detection_limits
        The limits at which the series is censored from below and from above, or None. A value
        beyond a limit is stored as the limit, moved outwards in its twelfth digit, so that it
        ranks beyond a detected value that equals the limit.
    singles, owners
        The measurements behind subgroup means and spreads, and for each the index of its entry.
        None for single values and for rates.
    spec, spec_doubt
        The specification (low, high) that the file holds for this column and group, with None for
        an open end; or None. `spec_doubt` tells what was guessed, or why the limits are unusable.
    warnings
        What the reader skipped or doubts.
    """

    name: str
    values: NDArray[np.float64]
    numbers: NDArray[np.int64]
    excluded: NDArray[np.bool_]
    labels: Sequence[str] | None = None
    label_name: str | None = None
    group: str | None = None
    subgroup_size: int = 1
    measure: str = "value"
    detection_limits: tuple[float | None, float | None] = (None, None)
    singles: NDArray[np.float64] | None = None
    owners: NDArray[np.int64] | None = None
    spec: tuple[float | None, float | None] | None = None
    spec_doubt: str | None = None
    warnings: tuple[str, ...] = ()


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
