"""The observations that `rows` and `exclude` leave out."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from runscan_tables._errors import ArgumentError

from ..._base.arguments import Numbers, rising_range, whole
from ..._base.words import counted
from ..messages import quoted


def left_out(
    rows: Numbers | None, exclude: Numbers | None, count: int, noun: str
) -> NDArray[np.bool_]:
    """A flag for each of the observations 1 to `count`."""
    out = np.zeros(count, bool) if rows is None else ~_marked("--rows", rows, count, noun)
    if exclude is not None:
        out |= _marked("--exclude", exclude, count, noun)
    if out.all():
        raise ArgumentError(f"--rows and --exclude leave no {noun}. Keep at least one.")
    return out


def _marked(flag: str, given: Numbers, count: int, noun: str) -> NDArray[np.bool_]:
    marked = np.zeros(count, bool)
    items = given.split(",") if isinstance(given, str) else given
    for item in items if isinstance(items, Iterable) else [items]:
        first, last = (
            span(flag, item, count) if isinstance(item, str) else [whole(flag, item, 1)] * 2
        )
        if last > count:
            raise ArgumentError(
                f"{flag} names {noun} {last}, but the data has {counted(count, noun)}. "
                f"Use numbers from 1 to {count}, which count {noun}s and not lines of the file."
            )
        marked[first - 1 : last] = True
    return marked


def span(flag: str, text: str, count: int) -> tuple[int, int]:
    if (ends := rising_range(text, open_to=count)) and ends[0] > 0:
        return ends
    raise ArgumentError(
        f"{flag} takes numbers from 1 and rising ranges, such as 7,34-40; got {quoted(text)}."
    )
