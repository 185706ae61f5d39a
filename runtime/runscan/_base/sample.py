"""From what the caller gives to the values that are charted."""

from typing import Any, NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import ArrayLike

from runscan_tables._errors import ArgumentError

from .arguments import MAX_N, check_length
from .arrays import Floats, Positions
from .conversion import LARGEST, convert, too_large
from .series import Series
from .words import Where, measurement, pair


class Sample(NamedTuple):
    """The usable values, and the way back from their positions to the user's numbering."""

    values: Floats
    ordered: Floats
    kept: Positions | None = None  # where each value stood in the input; None if all stay
    series: Series | None = None
    missing: int = 0
    excluded: int = 0
    warnings: tuple[str, ...] = ()
    narrow: np.dtype[Any] | None = None  # the input's type, if it is a float shorter than float64

    def number(self, position: int) -> int:
        """The observation number of the value at a position."""
        entry = position if self.kept is None else self.kept.item(position)
        return entry + 1 if self.series is None else int(self.series.numbers[entry])

    def midway(self, positions: tuple[int, int]) -> float:
        """The observation number halfway between those of two positions."""
        one, other = positions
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

    def figure(self, value: float, resolution: float) -> str:
        """A value or a median in words: "<0.5" if it is a non-detect."""
        return measurement(value, resolution, self.series)

    def pair(self, one: float, other: float) -> tuple[str, str]:
        """Two values or medians, with enough digits to tell them apart."""
        return pair(one, other, self.series)

    def fingerprint(self) -> int:
        """Tells these values, in this order, from others."""
        return crc32(self.values.tobytes())


def sample_of(y: ArrayLike | Series, *, any_length: bool = False) -> Sample:
    if type(y) is np.ndarray and y.dtype == np.float64 and y.ndim == 1 and len(y) <= MAX_N:
        ordered = y.copy()
        ordered.sort()  # NaN sorts last, so the two ends vouch for all the values
        if len(y) and ordered.item(0) >= -LARGEST and ordered.item(-1) <= LARGEST:
            return Sample(y, ordered)

    series = y if isinstance(y, Series) else None
    values, narrow, warnings = convert(y.values if isinstance(y, Series) else y)
    if values.ndim != 1:
        raise ArgumentError(
            f"expected one series of numbers, but the input has the shape {values.shape}. "
            "Pass one column, or use runscan.batch for a series in each row."
        )
    usable, wanted = values == values, len(values)
    if series is not None:
        usable &= ~series.excluded
        wanted -= int(np.count_nonzero(series.excluded))
        warnings = (*series.warnings, *warnings)
    (kept,) = usable.nonzero()
    if not any_length:
        check_length(len(kept))
    used = values[kept]
    sample = Sample(
        values=used,
        ordered=np.sort(used),
        kept=None if series is None and len(kept) == len(values) else kept,
        series=series,
        missing=wanted - len(kept),
        excluded=len(values) - wanted,
        warnings=warnings,
        narrow=narrow,
    )
    if len(used) and max(-sample.ordered.item(0), sample.ordered.item(-1)) > LARGEST:
        position = int((np.abs(used) > LARGEST).argmax())
        raise too_large(f"observation {sample.number(position)}", used[position])
    return sample


def median_of_sorted(ordered: Floats) -> float:
    n = len(ordered)
    return (ordered.item((n - 1) // 2) + ordered.item(n // 2)) / 2
