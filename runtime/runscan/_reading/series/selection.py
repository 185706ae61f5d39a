"""The rows that `where` drops, and the observations that `rows` and `exclude` leave out."""

import re
import sys
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from runscan_tables._errors import ArgumentError

from ..._base.arguments import Numbers, rising_range, whole
from ..._base.arrays import Bits, Integers
from ..._base.words import counted
from ..columns.choice import find_column
from ..notices import Code, Notice, listing, quoted
from ..options import Options
from ..rows.data_table import DataTable
from ..rows.layout import NoRowKeptError
from ..syntax.vocabulary import folded


class Condition(NamedTuple):
    """On one column. Several wanted values are alternatives."""

    column: int
    wanted: list[str]
    unwanted: list[str]


def split_condition(text: str) -> tuple[str, str, str]:
    """The column, "=" or "!=", and the value."""
    if not (found := re.fullmatch(r"(.+?)(!?=)=?(.*)", str(text), re.DOTALL)):
        raise ArgumentError(
            f"--where takes COLUMN=VALUE or COLUMN!=VALUE, such as quality=Good; "
            f"got {quoted(str(text))}."
        )
    return found[1].strip(), found[2], found[3].strip()


def conditions_of(table: DataTable, where: Iterable[str]) -> list[Condition]:
    found: dict[int, Condition] = {}
    for name, sign, value in map(split_condition, where):
        at = find_column(table, name, "--where")
        condition = found.setdefault(at, Condition(at, [], []))
        (condition.wanted if sign == "=" else condition.unwanted).append(value)
    return list(found.values())


def keep_where(table: DataTable, conditions: Sequence[Condition], is_new: bool) -> list[Notice]:
    """Drop the other rows from the table."""
    dropped: set[int] = set()
    doubts = []
    for at, wanted, unwanted in conditions:
        cells = table.column(at)
        keys = {cell: comparable(cell) for cell in dict.fromkeys(cells)}
        good, bad = set(map(comparable, wanted)), set(map(comparable, unwanted))
        fails = {c for c, key in keys.items() if key in bad or (good and key not in good)}
        dropped.update(row for row, cell in enumerate(cells) if cell in fails)
        absent = [value for value in wanted + unwanted if comparable(value) not in keys.values()]
        if absent and (not is_new or len(dropped) == len(table)):
            doubts.append(
                f"No row has {quoted(absent[0])} in {table.title(at)}, which holds "
                f"{listing([quoted(cell) for cell in keys])}. Check --where."
            )
    if len(dropped) == len(table):
        raise NoRowKeptError(" ".join(["--where keeps no row.", *(doubts or ["Loosen it."])]))
    if dropped:
        table.passed = [table.lines[row] for row in sorted(dropped)]
        table.remove(dropped, len(table.names))
    return [Notice(Code.GROUPS, text, topic=text) for text in doubts]


def comparable(cell: str) -> str | float:
    """Letter case and final zeros aside: "ok" is "OK" and 0.125 is 0.1250, but 7 is not 007."""
    is_decimal = re.fullmatch(r"-?(?:0|[1-9]\d{0,8})(?:[.,]\d*)?", cell)
    return float(cell.replace(",", ".")) if is_decimal else folded(cell)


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
