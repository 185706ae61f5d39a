"""Noticing that the rows are not in time order."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial
from itertools import accumulate, pairwise, repeat
from math import inf
from operator import le
from typing import NamedTuple

from ..notices import Code, Notice, quoted
from ..syntax.dates import Parts, parts_of
from ..syntax.tokens import ISO_DATES, Kind, kind_of, shape_of, value_of
from .grouping import Group

_MOST_COMPARED = 20_000
_LEAST_COMPARED = 10  # of a group that has as many

Moment = tuple[float, ...]
_UNFIT: Moment = ()

_STEADY = 0.7  # of the moves; read backwards, Q1 to Q4 rise once in four
_WEEKS = 53


class _Reading(NamedTuple):
    moment_of: Callable[[str], Moment]
    # A calendar with no year, or a clock with no date, starts again: a jump this far is a turn.
    turn: int | None

    def steps(self, moments: list[Moment]) -> list[int]:
        """-1, 0 or 1 for each pair of neighbours. Starting again is no fall."""
        return [
            0 if self.turn and a[0] - b[0] >= self.turn else (a < b) - (b < a)
            for a, b in pairwise(moments)
        ]


class Clock:
    """The column that should show the order of time.

    Unless its cells surely `are_dates`, they may be any labels, and nothing less than a steady
    run backwards is told.
    """

    def __init__(self, cells: list[str], are_dates: bool, is_reversed: bool) -> None:
        self._cells, self._are_dates, self._is_reversed = cells, are_dates, is_reversed
        # The groups of a file mostly share their dates, and the way to read them.
        self._kind_of, self._parts_of = cache(kind_of), cache(parts_of)
        self._favourite: _Reading | None = None

    @cached_property
    def _readings(self) -> list[_Reading]:
        ways: list[tuple[Callable[[Parts], Moment], int | None]] = [
            *((partial(_with_year, order=order), None) for order in ("ymd", "dmy", "mdy")),
            *((partial(_without_year, order=order), 7) for order in ("dm", "md")),
            (_time_of_day, 11),
            (_weekday, 4),
            (_count, None),
            *((partial(_count, most=most), most // 2 + 1) for most in (4, 12, _WEEKS)),
        ]
        by_parts = [_Reading(cache(partial(self._by, way)), turn) for way, turn in ways]
        return [_Reading(cache(self._value), None), *by_parts]

    @cached_property
    def _stride(self) -> int:
        return len(set(self._cells)) // _MOST_COMPARED + 1

    def notices(self, rows: list[int], group: Group, noun: str) -> list[Notice]:
        """`rows` are those on which the group's observations begin."""
        cells = list(map(self._cells.__getitem__, rows))
        if _plainly_rise(cells):
            return []
        stride = min(self._stride, len(cells) // _LEAST_COMPARED)
        compared = range(0, len(cells), max(stride, len(cells) // _MOST_COMPARED + 1))
        sample = cells[:: compared.step]
        if self._rise_as_before(sample):
            return []
        dated = self._dated(sample)
        times = [sample[at] for at in dated]
        steps, runs_backwards = self._steps(times)
        if runs_backwards:
            return [Notice(Code.TIME_ORDER, self._backwards(times[0], times[-1]))]
        pairs = pairwise(compared[at] for at in dated)
        falls = [pair for pair, step in zip(pairs, steps, strict=False) if step < 0]
        falls = [fall for fall in falls if fall[1] >= group.fresh.start]
        if not falls or not self._are_dates:
            return []
        before, after = falls[0]
        others = f" and at {len(falls) - 1:,} more" if len(falls) > 1 else ""
        way = "from the file's end" if self._is_reversed else "in the file's order"
        text = (
            f"Time steps backwards at {noun} {group.numbers[after]} (from {quoted(cells[before])} "
            f"to {quoted(cells[after])}){others}. The rows were read {way}."
        )
        return [Notice(Code.TIME_ORDER, text, [group.lines.item(at) for _, at in falls], "steps")]

    def _rise_as_before(self, cells: list[str]) -> bool:
        moment_of = (self._favourite or self._readings[0]).moment_of
        moments = list(map(moment_of, cells)) if moment_of(cells[0]) else [_UNFIT]
        return moments[0] < moments[-1] and all(map(le, moments, moments[1:]))

    def _dated(self, cells: list[str]) -> list[int]:
        for kind in (Kind.DATE, Kind.NUMBER) if self._are_dates else ():
            if rows := [row for row, cell in enumerate(cells) if self._kind_of(cell) is kind]:
                return rows
        return [row for row, cell in enumerate(cells) if any(self._parts_of(cell))]

    def _steps(self, times: list[str]) -> tuple[list[int], bool]:
        """Under the reading with the fewest falls, and whether time runs backwards as a whole."""
        tried = []
        for reading in self._readings:
            if all(map(reading.moment_of, times)):
                steps = reading.steps(list(map(reading.moment_of, times)))
                if 1 in steps and -1 not in steps:
                    self._favourite = reading
                    return steps, False
                tried.append(steps)
        if not tried or not any(tried[0]):
            return [], False
        steps = min(filter(any, tried), key=lambda steps: steps.count(-1))
        mostly_fall = self._are_dates and steps.count(-1) > 2 * steps.count(1)
        return steps, mostly_fall or any(map(_fall_steadily, tried))

    def _value(self, cell: str) -> Moment:
        return (value_of(cell) or 0.0,) if self._kind_of(cell) is Kind.NUMBER else _UNFIT

    def _by(self, way: Callable[[Parts], Moment], cell: str) -> Moment:
        return way(self._parts_of(cell))

    def _backwards(self, first: str, last: str) -> str:
        ends = f"from {quoted(first)} to {quoted(last)}"
        if self._is_reversed:
            return f"Under --reverse, time runs backwards, {ends}. Leave out --reverse."
        return (
            f"{'Time runs' if self._are_dates else 'The rows run'} backwards, {ends}. If the "
            "newest row is first, pass --reverse, or a rise will be told as a fall."
        )


def _plainly_rise(cells: list[str]) -> bool:
    """Whether ISO dates rise, or labels such as 9, 10 or P-9, P-10. Most files need no more."""
    shape = shape_of(cells[0])
    if shape in ISO_DATES:
        return all(map(le, cells, cells[1:]))
    stem = shape.rstrip("9")
    if "9" in stem or stem == shape or "-" in stem[:1] or not cells[-1].startswith(stem):
        return False
    keys = list(map(str.rjust, cells, repeat(max(map(len, cells)))))
    return all(map(le, keys, keys[1:]))


def _fall_steadily(steps: list[int]) -> bool:
    """Whether most moves fall, and too many for labels in no order."""
    falls, rises = steps.count(-1), steps.count(1)
    return falls >= _STEADY * (falls + rises) and falls > min(12, 3 + 3 * rises)


def _time_of_day(parts: Parts) -> Moment:
    return _UNFIT if parts.numbers or parts.month or parts.weekday else parts.clock or _UNFIT


def _weekday(parts: Parts) -> Moment:
    return (parts.weekday, *(parts.clock or ())) if parts.weekday else _UNFIT


def _count(parts: Parts, most: float = inf) -> Moment:
    """A lone number, as in "P-17", "Q3", "3月" or "week 52"."""
    if len(parts.numbers) != 1 or parts.month or int(parts.numbers[0]) > most:
        return _UNFIT
    return int(parts.numbers[0]), *(parts.clock or ())


def _with_year(parts: Parts, order: str) -> Moment:
    numbers = [int(number) for number in _parted(parts, order)]
    letters = order.replace("m", "") if parts.month else order
    fields = len(numbers) + bool(parts.month)
    if fields == 2:
        letters = letters.replace("d", "")
    date = {"d": 1, "m": parts.month or 1, **dict(zip(letters, numbers, strict=False))}
    if fields < 2 or date["d"] > 31 or date["m"] > (12 if "d" in letters else _WEEKS):
        return _UNFIT
    if order == "ymd" and date["y"] < 100 and parts.month and fields > 2:
        return _UNFIT
    return date["y"], date["m"], date["d"], *(parts.clock or (0, 0, 0)), *numbers[len(letters) :]


def _parted(parts: Parts, order: str) -> Sequence[str]:
    """The numbers, with 20250303 or 030325 taken apart."""
    if parts.month or not parts.numbers or len(parts.numbers[0]) not in (6, 8):
        return parts.numbers
    digits, *rest = parts.numbers
    widths = [len(digits) - 4 if letter == "y" else 2 for letter in order]
    return [digits[start:stop] for start, stop in pairwise([0, *accumulate(widths)])] + rest


def _without_year(parts: Parts, order: str) -> Moment:
    numbers = [int(number) for number in parts.numbers]
    letters = order.replace("m", "") if parts.month else order
    if len(numbers) > len(letters) or (not parts.month and len(numbers) < 2):
        return _UNFIT
    date = {"d": 1, "m": parts.month or 1, **dict(zip(letters, numbers, strict=False))}
    if date["m"] > 12 or date["d"] > 31:
        return _UNFIT
    return date["m"], date["d"], *(parts.clock or (0, 0, 0))
