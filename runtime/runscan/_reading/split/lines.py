"""Lines parted at a delimiter: a sample under each that is tried, and all under the one chosen."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from runscan_tables._errors import InputError

from ..source.decoding import blocks_of, lines_of
from ..syntax.tokens import Kind, has_number, is_unit, kind_of

SPACE = " "
NONE = ""  # a single column
PAIRS = "pairs"  # each value follows its name, as in "DZ = 17,9657"

SAMPLE_ROWS = 1000
SAMPLE_CHARACTERS = 400_000

Row = tuple[int, list[str]]  # the line that the row starts on, and its cells


class Trial(NamedTuple):
    """Evidence for or against a delimiter. The header itself is found later, in `rows`."""

    heading: str | None  # the last line of words above the rows of numbers
    rows: list[str]
    is_named: bool  # whether the heading has a name for each cell of those rows


class Sample:
    """The first lines that are not empty, and the decimal mark if the user has stated one."""

    def __init__(self, text: str, decimal: str | None) -> None:
        self.decimal = decimal
        self.lines: list[str] = []
        self._trials: dict[str, Trial] = {}
        size = 0
        for line in islice(filter(str.strip, lines_of(text)), SAMPLE_ROWS):
            if size > SAMPLE_CHARACTERS and len(self.lines) > 4:
                break
            if not line.startswith("```"):
                self.lines.append(line)
                size += len(line)

    def under(self, delimiter: str) -> Trial:
        if delimiter not in self._trials:
            heading, rows = _heading_and_rows(self.lines, delimiter)
            is_named = bool(heading and rows and _names(heading, rows[len(rows) // 2], delimiter))
            self._trials[delimiter] = Trial(heading, rows, is_named)
        return self._trials[delimiter]


def _heading_and_rows(lines: Sequence[str], delimiter: str) -> tuple[str | None, list[str]]:
    heading, rows = None, []
    for at, line in enumerate(lines):
        cells = cells_of(line, delimiter)
        kinds = list(map(kind_of, cells))
        if Kind.NUMBER in kinds and not line.startswith("#"):
            rows.append(line.strip())
        elif Kind.TEXT in kinds and len(rows) <= (len(lines) - at) // 4:
            if rows and all(kind_of(row) is Kind.NUMBER for row in rows):
                continue
            names = filter(None, (name.strip(" ()[]") for name in cells))
            if heading is None or not all(map(is_unit, names)):
                heading, rows = line.strip().removeprefix("# "), []
    return heading, rows


def _names(heading: str, row: str, delimiter: str) -> bool:
    names = cells_of(heading, delimiter)
    if len(names) < 2 or len(names) != len(cells_of(row, delimiter)):
        return False
    # "Diameter, mm" is one name.
    last = names[-1].strip()
    is_note = last[:1] in ("(", "[") or (is_plain_unit(last) and " " in heading)
    if is_note and ", " not in row:
        return False
    return not (delimiter == "," and ", " in heading and ", " not in row and " " in row)


def cells_of(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACE:
        return line.split()
    if '"' in line:
        try:
            return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            pass
    return line.split(delimiter)


def unquoted(line: str) -> str:
    cell = line.strip()
    is_quoted = len(cell) > 1 and cell[0] == cell[-1] == '"' and '"' not in cell[1:-1]
    return cell[1:-1] if is_quoted else cell


def with_firm_thousands(line: str) -> str:
    """A no-break space before three digits marks thousands, so it must not part cells."""
    if line.isascii():
        return line
    return re.sub(r"(?<=\d)[\xa0\u202f\u2009](?=\d{3}(?!\d))", "'", line)


def is_plain_unit(word: str) -> bool:
    """Whether a word is a unit, and not just as likely the name of a column."""
    return len(word) > 1 and is_unit(word) and not word.lower().startswith(("count", "unit"))


class RowBlock(NamedTuple):
    lines: Sequence[int]
    columns: Sequence[Sequence[str]]  # none unless all the rows have as many cells
    rows: Iterable[Row]


class PlainRows:
    """The rows of a text without quotation marks, which can be split a block at a time."""

    def __init__(self, text: str, delimiter: str, first: int) -> None:
        self._delimiter = delimiter
        self._blocks = blocks_of(text, first)
        self.begun: Iterator[Row] = iter(())

    def __iter__(self) -> Iterator[Row]:
        for line, text in self._blocks:
            self.begun = self._rows(line, text)
            for row in self.begun:  # noqa: UP028 (`yield from` would close it with this iterator)
                yield row

    def later_blocks(self) -> Iterator[RowBlock]:
        """Those after the block that iteration has `begun`."""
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
    inner = (line.split(delimiter) for cell in cells for line in cell.split("\n")[1:])
    return any(len(row) >= len(cells) and has_number(row) for row in inner)


def cell_at(cells: Sequence[str], at: int) -> str:
    return cells[at] if at < len(cells) else ""
