"""Noticing that the rows are not in time order. The dates are compared, never converted."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ..cells.kinds import ISO_DATES, Kind, kind_of, month_of, shape_of
from ..cells.values import value_of
from ..messages import quoted
from .grouping import Indices

Moment = tuple[float, ...]

_MOST_COMPARED = 20_000
_HALF_A_DAY = 12


def time_warnings(cells: Sequence[str], numbers: Indices, noun: str) -> list[str]:
    """Where day and month can be read either way, both readings must run backwards."""
    if shape_of(cells[0]) in ISO_DATES and all(a <= b for a, b in pairwise(cells)):
        return []
    rows = range(0, len(cells), len(cells) // _MOST_COMPARED + 1)
    dated = [row for row in rows if kind_of(cells[row]) is Kind.DATE]
    if dated:
        parts = [_parts(cells[row]) for row in dated]
        orders = ("ymd", "dmy", "mdy")
        readings = [moments for order in orders if (moments := _moments(parts, order))]
    else:
        dated = [row for row in rows if kind_of(cells[row]) is Kind.NUMBER]
        readings = [[(value_of(cells[row]) or 0.0,) for row in dated]]
    if not readings:
        return []
    falls, moments = min(((_falls(moments), moments) for moments in readings), key=_severity)
    if not falls:
        return []
    if len(falls) > sum(before < after for before, after in pairwise(moments)):
        return [
            f"Time runs backwards, from {quoted(cells[dated[0]])} to {quoted(cells[dated[-1]])}. "
            "The rows were read in the file's order; put the oldest first, or a rise will be "
            "told as a fall."
        ]
    before, after = dated[falls[0] - 1], dated[falls[0]]
    others = f" and at {len(falls) - 1:,} more" if len(falls) > 1 else ""
    return [
        f"Time steps backwards at {noun} {numbers[after]} (from {quoted(cells[before])} to "
        f"{quoted(cells[after])}){others}. The rows were read in the file's order."
    ]


def _severity(reading: tuple[list[int], list[Moment]]) -> int:
    return len(reading[0])


def _falls(moments: list[Moment]) -> list[int]:
    """Where time steps back. A clock with no date starts again each day."""
    return [
        at
        for at, (before, after) in enumerate(pairwise(moments), 1)
        if after < before and not (len(before) == 3 and before[0] - after[0] >= _HALF_A_DAY - 1)
    ]


def _parts(cell: str) -> tuple[list[int], int | None, Moment]:
    """The numbers of the date, its month if that is a word, and the time of day."""
    text = cell.lower()
    clock: Moment = (0, 0, 0)
    if match := re.search(r"(\d\d?):(\d\d)(?::(\d\d))?(?:[.,:]\d+)? ?([ap]\.?m)?", text):
        hour = int(match[1])
        if match[4]:
            hour = hour % _HALF_A_DAY + _HALF_A_DAY * (match[4][0] == "p")
        clock, text = (hour, int(match[2]), int(match[3] or 0)), text[: match.start()]
    words = re.findall(r"\d+|[^\W\d]{3,}", text)
    month = next(filter(None, (month_of(word) for word in words if not word.isdecimal())), None)
    return [int(word) for word in words if word.isdecimal()], month, clock


def _moments(parts: list[tuple[list[int], int | None, Moment]], order: str) -> list[Moment] | None:
    """The cells in sortable form, or None if the order of day, month and year does not fit."""
    moments: list[Moment] = []
    for numbers, month, clock in parts:
        if not numbers:
            moments.append(clock)
            continue
        letters = order.replace("m", "") if month else order
        if len(numbers) + bool(month) == 2:
            letters = letters.replace("d", "")
        date = {"d": 1, "m": month or 1, **dict(zip(letters, numbers, strict=False))}
        if "y" not in date or date["d"] > 31 or date["m"] > (12 if "d" in letters else 53):
            return None
        if order == "ymd" and date["y"] < 100 and (month or len(numbers) < 3):
            return None
        moments.append((date["y"], date["m"], date["d"], *clock))
    return moments
