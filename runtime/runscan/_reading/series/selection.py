"""The observations that `rows` and `exclude` leave out."""

import sys
from collections.abc import Iterable

import numpy as np

from runscan_tables._errors import ArgumentError

from ..._base.arguments import Numbers, rising_range, whole
from ..._base.arrays import Bits, Integers
from ..._base.words import counted
from ..notices import quoted
from ..options import Options


class Selection:
    """Without a `count` the data may still grow, so the options may name rows yet to come."""

    def __init__(self, options: Options, count: int | None, noun: str) -> None:
        rows, exclude = options.get("rows"), options.get("exclude")
        self._kept = None if rows is None else _spans("--rows", rows, count, noun)
        self._dropped = None if exclude is None else _spans("--exclude", exclude, count, noun)
        is_given = rows is not None or exclude is not None
        if count and is_given and self.left_out(np.arange(count) + 1).all():
            raise ArgumentError(f"--rows and --exclude leave no {noun}. Keep at least one.")

    def left_out(self, numbers: Integers) -> Bits:
        out = np.zeros(len(numbers), bool) if self._kept is None else ~_in(self._kept, numbers)
        return out if self._dropped is None else out | _in(self._dropped, numbers)


def _in(spans: Integers, numbers: Integers) -> Bits:
    inside: Bits = numbers <= spans[spans[:, 0].searchsorted(numbers, "right") - 1, 1]
    return inside


def _spans(flag: str, given: Numbers, count: int | None, noun: str) -> Integers:
    """A row for each range in order: its first number, and the last of it and those before."""
    found = [(0, 0)]
    items = given.split(",") if isinstance(given, str) else given
    for item in items if isinstance(items, Iterable) else [items]:
        first, last = _span(flag, item, count or sys.maxsize)
        if count and last > count:
            raise ArgumentError(
                f"{flag} names {noun} {last}, but the data has {counted(count, noun)}. "
                f"Use numbers from 1 to {count}, which count {noun}s and not lines of the file."
            )
        found.append((min(first, sys.maxsize), min(last, sys.maxsize)))
    spans: Integers = np.maximum.accumulate(np.array(sorted(found), np.int64))
    return spans


def _span(flag: str, item: str | int, count: int) -> tuple[int, int]:
    if not isinstance(item, str):
        return (number := whole(flag, item, 1)), number
    if (ends := rising_range(item, open_to=count)) and ends[0] > 0:
        return ends
    raise ArgumentError(
        f"{flag} takes numbers from 1 and rising ranges, such as 7,34-40; got {quoted(item)}."
    )
