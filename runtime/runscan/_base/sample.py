"""From what the caller gives to the values that are charted."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from runscan_tables._errors import ArgumentError

from .arguments import check_length
from .arrays import Floats
from .series import Series
from .words import Where

LARGEST = 1e300  # leaves room for sums and differences


class Sample(NamedTuple):
    """The usable values, and the way back from their positions to the user's numbering."""

    values: Floats
    ordered: Floats
    kept: NDArray[np.intp] | None = None  # where each value stood in the input; None if all stay
    series: Series | None = None
    missing: int = 0
    excluded: int = 0

    def number(self, position: int) -> int:
        """The observation number of the value at a position."""
        entry = self._entry(position)
        return entry + 1 if self.series is None else int(self.series.numbers[entry])

    def midway(self, one: int, other: int) -> float:
        """The observation number halfway between those of two positions."""
        if self.kept is None:
            return (one + other) / 2 + 1
        return (self.number(one) + self.number(other)) / 2

    def stretch(self, start: int, stop: int) -> Where:
        """The fields of a Stretch over `values[start:stop]`."""
        if self.kept is None:
            return {"start": start + 1, "end": stop}
        first, last = self.kept.item(start), self.kept.item(stop - 1)
        if self.series is None:
            return {"start": first + 1, "end": last + 1}
        numbers, labels = self.series.numbers, self.series.labels
        return {
            "start": int(numbers[first]),
            "end": int(numbers[last]),
            "start_label": None if labels is None else labels[first],
            "end_label": None if labels is None else labels[last],
            "_entries": slice(first, last + 1),
        }

    def _entry(self, position: int) -> int:
        return position if self.kept is None else int(self.kept[position])


def sample_of(y: ArrayLike | Series) -> Sample:
    series = y if isinstance(y, Series) else None
    values = as_floats(y.values if isinstance(y, Series) else y)
    if values.ndim != 1:
        raise ArgumentError(
            f"expected one series of numbers, but the input has the shape {values.shape}. "
            "Pass one column, or use runscan.batch for a series in each row."
        )
    if series is None:
        ordered = values.copy()
        ordered.sort()  # NaN sorts last, so the two ends vouch for all the values
        if len(ordered) and ordered.item(0) >= -LARGEST and ordered.item(-1) <= LARGEST:
            check_length(len(values))
            return Sample(values, ordered)

    wanted = np.ones(len(values), bool) if series is None else ~series.excluded
    kept = np.flatnonzero(wanted & ~np.isnan(values))
    check_length(len(kept))
    used, present = values[kept], int(wanted.sum())
    sample = Sample(used, np.sort(used), kept, series, present - len(kept), len(values) - present)
    for position in np.flatnonzero(np.abs(used) > LARGEST)[:1].tolist():
        raise too_large(f"observation {sample.number(position)}", used[position])
    return sample


def too_large(place: str, value: float) -> ArgumentError:
    cause = "infinite" if np.isinf(value) else f"{value:g}, too large to be a measurement"
    return ArgumentError(f"{place} is {cause}. Correct it, or mark it as missing with NaN.")


def as_floats(y: Any) -> Floats:
    """NaN stands for None, pandas' NA and masked entries."""
    if type(y) is np.ndarray and y.dtype == np.float64:
        return y
    try:
        values = np.asarray(y)
        if values.dtype.kind == "O" and hasattr(y, "isna"):
            values = np.where(y.isna(), np.nan, values)
        if values.dtype.kind not in "fiubO":
            raise TypeError(f"they have the type {values.dtype}")
        values = values.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ArgumentError(
            f"the values are not an array of real numbers ({error}). Pass numbers, with NaN for "
            "a missing one, or read a file with runscan.read_series."
        ) from None
    mask = getattr(y, "_mask", None)
    return values if mask is None else np.where(mask, np.nan, values)


def median_of_sorted(ordered: Floats) -> float:
    n = len(ordered)
    return (ordered.item((n - 1) // 2) + ordered.item(n // 2)) / 2
