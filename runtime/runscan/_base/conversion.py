"""From the caller's lists, arrays and columns to float64, with NaN for what is missing."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from runscan_tables._errors import ArgumentError

from .arrays import Floats
from .series import Series

LARGEST = 1e300  # leaves room for sums and differences

MERGED_INTEGERS = (
    "Some different whole numbers count as equal: runscan works in float64, whose precision ends "
    "at 2**53 (about 16 digits). Subtract a common offset first."
)

_EXACT_UP_TO = 2**53
_MISSING_TYPES = ("NAType", "NaTType", "MaskedConstant")  # by name, so that pandas is not imported


class Converted(NamedTuple):
    values: Floats
    narrow: np.dtype[Any] | None = None  # the input's type, if it is a float shorter than float64
    warnings: tuple[str, ...] = ()


def convert(y: Any) -> Converted:
    """NaN stands for None, pandas' NA and masked entries, in one series or in rows of them."""
    if type(y) is np.ndarray and y.dtype == np.float64:
        return Converted(y)
    try:
        given = _array(y)
        if given.dtype.kind not in "fiubO":
            raise TypeError(f"they have the type {given.dtype}")
        values = given.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise _not_numbers(y, error) from None
    if (mask := _mask(y, values.shape)) is not None:
        values[mask] = np.nan
    if given.dtype.kind == "f":
        return Converted(values, given.dtype if given.dtype.itemsize < 8 else None)
    large = np.abs(values) >= _EXACT_UP_TO
    if large.any() and len(set(given[large].tolist())) > len(set(values[large].tolist())):
        return Converted(values, None, (MERGED_INTEGERS,))
    return Converted(values)


def too_large(place: str, value: float) -> ArgumentError:
    cause = "infinite" if np.isinf(value) else f"{value:g}, too large to be a measurement"
    return ArgumentError(f"{place} is {cause}. Correct it, or mark it as missing with NaN.")


def _array(y: Any) -> NDArray[Any]:
    given = np.asarray(y)
    if given.dtype == np.float64 and isinstance(y, list | tuple):
        # NumPy has rounded any integers that stood beside a float.
        return np.array(y, object) if (np.abs(given) >= _EXACT_UP_TO).any() else given
    if given.dtype.kind != "O":
        return given
    missing = [type(item).__name__ in _MISSING_TYPES for item in given.flat]
    return np.where(np.reshape(missing, given.shape), None, given) if any(missing) else given  # type: ignore[call-overload]


def _mask(y: Any, shape: tuple[int, ...]) -> NDArray[np.bool_] | None:
    """NumPy drops the mask of a masked array, and of each in a list."""
    if len(shape) == 2 and isinstance(y, list | tuple):
        masks = [getattr(row, "_mask", False) for row in y]
        if all(mask is False for mask in masks):
            return None
        return np.array([np.broadcast_to(mask, shape[1:]) for mask in masks])
    return (
        np.broadcast_to(y._mask, shape)
        if hasattr(type(y), "mask") and hasattr(y, "_mask")
        else None
    )


def _not_numbers(y: Any, error: Exception) -> ArgumentError:
    if isinstance(y, list | tuple) and any(isinstance(item, Series) for item in y):
        return ArgumentError(
            f"this is a list of {len(y)} Series, one for each column and group of the file. "
            "Pass one of them: take the first with [0], or loop over the list."
        )
    return ArgumentError(
        f"the values are not an array of real numbers ({error}). Pass numbers, with NaN for "
        "a missing one, or read a file with runscan.read_series."
    )
