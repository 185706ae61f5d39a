"""Noticing that the rows are not in time order."""

from functools import cached_property
from operator import le
from typing import TYPE_CHECKING

from ..cells.kinds import ISO_DATES, shape_of
from ..messages import quoted
from .grouping import Indices

if TYPE_CHECKING:
    from .moments import Moments

_MOST_COMPARED = 20_000
_LEAST_COMPARED = 10  # of a group that has as many


class Clock:
    """The column that should show the order of time.

    Unless its cells surely `are_dates`, they may be any labels, and nothing less than a steady
    run backwards is told.
    """

    def __init__(self, cells: list[str], are_dates: bool, is_reversed: bool) -> None:
        self._cells, self._are_dates, self._is_reversed = cells, are_dates, is_reversed

    @cached_property
    def _moments(self) -> "Moments":
        from .moments import Moments

        return Moments(self._are_dates)

    @cached_property
    def _stride(self) -> int:
        return len(set(self._cells)) // _MOST_COMPARED + 1

    def warnings(self, rows: list[int], numbers: Indices, noun: str) -> list[str]:
        cells = list(map(self._cells.__getitem__, rows))
        if _plainly_rise(cells):
            return []
        stride = min(self._stride, len(cells) // _LEAST_COMPARED)
        compared = range(0, len(cells), max(stride, len(cells) // _MOST_COMPARED + 1))
        order = self._moments.order_of(cells[:: compared.step])
        if order.runs_backwards:
            ends = f"from {quoted(order.first)} to {quoted(order.last)}"
            if self._is_reversed:
                return [f"Under --reverse, time runs backwards, {ends}. Leave out --reverse."]
            what = "Time runs" if self._are_dates else "The rows run"
            return [
                f"{what} backwards, {ends}. If the newest row is first, pass --reverse, "
                "or a rise will be told as a fall."
            ]
        if not order.falls or not self._are_dates:
            return []
        before, after = (compared[at] for at in order.falls[0])
        others = f" and at {len(order.falls) - 1:,} more" if len(order.falls) > 1 else ""
        way = "from the file's end" if self._is_reversed else "in the file's order"
        return [
            f"Time steps backwards at {noun} {numbers[after]} (from {quoted(cells[before])} to "
            f"{quoted(cells[after])}){others}. The rows were read {way}."
        ]


def _plainly_rise(cells: list[str]) -> bool:
    """Whether ISO dates rise, or labels such as 9, 10 or P-9, P-10. Most files need no more."""
    shape = shape_of(cells[0])
    if shape in ISO_DATES:
        return all(map(le, cells, cells[1:]))
    stem = shape.rstrip("9")
    if "9" in stem or stem == shape or "-" in stem[:1] or not cells[-1].startswith(stem):
        return False
    keys = list(zip(map(len, cells), cells, strict=True))
    return all(map(le, keys, keys[1:]))
