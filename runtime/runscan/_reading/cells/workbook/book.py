"""What a workbook of any format provides."""

from collections.abc import Container, Iterator, Sequence
from itertools import repeat
from operator import itemgetter
from typing import Any, NamedTuple, Protocol
from xml.parsers import expat

from ... import capacity

ValueRow = tuple[int, list[Any]]  # a row's number from 1, and its values; a blank is ""
Place = tuple[int, int, int, int]  # row from 1, column from 0, and repeats down and across


class Tab(NamedTuple):
    name: str
    visible: bool


class Merge(NamedTuple):
    """The first column of a merged range."""

    first_row: int
    last_row: int
    column: int


class Sheet(NamedTuple):
    rows: Iterator[ValueRow]  # in order; empty ones may be left out
    merges: list[Merge]
    ruled: Container[int] = ()  # rows with a formatted blank beyond the first column


class Book(Protocol):
    tabs: list[Tab]

    def sheet(self, index: int) -> Sheet: ...


def check_size(rows: int, columns: int, cells: int) -> None:
    if columns > capacity.MAX_COLUMNS:
        raise capacity.too_wide()
    if rows > capacity.MAX_ROWS or cells > capacity.MAX_CELLS:
        raise capacity.beyond(
            "the sheet", f"{capacity.MAX_ROWS:,} rows and {capacity.MAX_CELLS:,} cells"
        )


def check_xml(xml: bytes) -> None:
    """Raise an error if it is ill-formed, for then a search by pattern could pass over cells."""
    expat.ParserCreate().Parse(xml, True)


def scattered(places: Sequence[Place], values: Sequence[Any]) -> Iterator[ValueRow]:
    """The rows that have each value at its place. Repeats are measured before they are made."""
    ordered = sorted(zip(places, values, strict=True), key=itemgetter(0))
    row: list[Any] = []
    count = 0
    for index, ((number, column, down, across), value) in enumerate(ordered, 1):
        if column == len(row) and across == 1:
            row.append(value)
        else:
            check_size(number, column + across, count)
            row += [""] * (column - len(row))
            row[column:] = [value] * across
        if index < len(ordered) and ordered[index][0][0] == number:
            continue
        if down == 1:
            yield number, row
        else:
            count += down * len(row)
            check_size(number + down - 1, len(row), count)
            yield from zip(range(number, number + down), repeat(row))
        row = []
