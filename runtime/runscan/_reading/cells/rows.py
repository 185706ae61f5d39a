"""Rows one at a time, and long stretches of them at once."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..bytes.decoding import blocks_of

Row = tuple[int, list[str]]  # the line that the row starts on, and its cells


class RowBlock(NamedTuple):
    lines: Sequence[int]
    columns: Sequence[Sequence[str]]  # none unless all the rows have as many cells
    rows: Iterable[Row]


class PlainRows:
    """The rows of a text without quotation marks, which can be split a block at a time."""

    def __init__(self, text: str, delimiter: str) -> None:
        self._delimiter = delimiter
        self._blocks = blocks_of(text)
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
