"""Splitting delimited text: rows one at a time, and long stretches of them at once."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from runscan_tables._errors import InputError

from ..source.decoding import blocks_of, lines_of
from ..syntax.tokens import has_number

Row = tuple[int, list[str]]  # the line that the row starts on, and its cells


class RowBlock(NamedTuple):
    lines: Sequence[int]
    columns: Sequence[Sequence[str]]  # none unless all the rows have as many cells
    rows: Iterable[Row]


class PlainRows:
    """The rows of a text without quotation marks, which can be split a block at a time."""

    def __init__(self, text: str, delimiter: str, first: int) -> None:
        self._delimiter = delimiter
        self._blocks = blocks_of(text, first)
        self._begun: Iterator[Row] = iter(())

    def __iter__(self) -> Iterator[Row]:
        for line, text in self._blocks:
            self._begun = self._rows(line, text)
            yield from self._begun

    def rest(self) -> Iterator[RowBlock]:
        """The rows that iteration has not reached."""
        yield RowBlock((), (), self._begun)
        for line, text in self._blocks:
            lines = range(line, line + text.count("\n") + 1)
            yield RowBlock(lines, self._columns(text, len(lines)), self._rows(line, text))

    def _rows(self, first: int, text: str) -> Iterator[Row]:
        for line, row in enumerate(text.split("\n"), first):
            yield line, row.split(self._delimiter) if self._delimiter else [row.strip()]

    def _columns(self, text: str, count: int) -> list[list[str]]:
        mark = self._delimiter
        if not mark:
            return [text.split("\n")]
        # With each line's end as a cell of its own, even rows have those cells at even steps.
        cells = text.replace("\n", f"{mark}\n{mark}").split(mark)
        width = text.partition("\n")[0].count(mark) + 1
        ends = cells[width :: width + 1]
        if len(cells) != count * (width + 1) - 1 or ends.count("\n") != count - 1:
            return []
        return [cells[at :: width + 1] for at in range(width)]


def quoted_rows(text: str, delimiter: str, first: int) -> Iterator[Row]:
    lines = (line + "\n" for line in lines_of(text))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = first
    try:
        for cells in reader:
            if first + reader.line_num > line + 1 and _swallows_rows(cells, delimiter):
                raise csv.Error
            yield line, cells
            line = first + reader.line_num
    except csv.Error:
        raise InputError(
            f'line {line} opens a quotation mark (") that runs on over the rows below it. '
            "Close it or remove it."
        ) from None


def _swallows_rows(cells: list[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds rows of the table, rather than a long remark."""
    for cell in cells:
        for line in cell.split("\n")[1:]:
            inner = line.split(delimiter)
            if len(inner) >= len(cells) and has_number(inner):
                return True
    return False
