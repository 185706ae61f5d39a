"""What the rows of a file are, judged from the first of them, and its table of data rows."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise, takewhile, zip_longest
from operator import itemgetter
from typing import NamedTuple

from runscan_tables._errors import InputError

from ..._base.words import counted
from .. import capacity
from ..notices import Notice, quoted
from ..source.decoding import lines_of
from ..split.dialect import Dialect, Style
from ..split.lines import SAMPLE_CHARACTERS, SAMPLE_ROWS, SPACE, PlainRows, Row, RowBlock
from ..syntax.tokens import Kind, kind_of, shape_of
from ..syntax.vocabulary import folded, without_unit
from .data_table import DataTable, Skipped
from .header import Expected, Header, find_header
from .non_data_rows import RowRules
from .summary_rows import RowSorter

_FEWEST_WIDE_ROWS = 20
_HEADER_REACH = 100  # lines above those that --lines names
_BLOCK_CELLS = 100_000
_BLOCK_ROWS = 300  # small, so that rows die before the garbage collector has to walk them


class NoDataError(InputError):
    """The input has no row of data, or none yet."""


class NoRowKeptError(NoDataError):
    """Every row so far is a limit or a summary, or fails --where."""


class Layout(NamedTuple):
    header: Header
    rules: RowRules  # for the rows below the header that are not data
    keeps_gaps: bool  # whether a blank line is a missing value
    is_exact: bool  # whether the user has named the data's lines
    above: Sequence[Row] = ()  # the rows before the data, which may state limits


class Earlier(NamedTuple):
    """What the new rows of a growing file follow."""

    rows: Sequence[Row] = ()  # of data, with which the table begins
    last_line: int = 0
    last_summary: int = 0


def rows_within(
    rows: Iterable[Row], header: int | None, lines: tuple[int, int] | None
) -> Iterable[Row]:
    """The rows that --header and --lines leave to be judged."""
    if not header and lines is None:
        return rows
    first, last = lines or (0, sys.maxsize)
    least = max(first, header or 0) if header is not None else first - _HEADER_REACH
    above_the_end = takewhile(lambda row: row[0] <= last, rows)
    return (row for row in above_the_end if row[0] >= least or row[0] in (0, header))


def text_within(text: str, header: int | None, lines: tuple[int, int] | None) -> str:
    """Likewise for the delimiter, on which only the line above the data bears as a header."""
    if not header and lines is None:
        return text
    first, last = lines or (0, sys.maxsize)
    header = first - 1 if header is None else header
    numbered = enumerate(islice(lines_of(text), min(last, max(first, header) + SAMPLE_ROWS)), 1)
    return "\n".join(
        line
        for at, line in numbered
        if at >= max(first, header) or at == header or line[:4] == "sep="
    )


def first_rows(rows: Iterator[Row]) -> list[Row]:
    """The sample: the first rows that are not empty."""
    head, size = [], 0
    for row in rows:
        if text := "".join(row[1]).strip():
            if len(row[1]) > capacity.MAX_COLUMNS:
                raise capacity.too_wide()
            head.append(row)
            size += len(text) + len(row[1])
            is_large = size > SAMPLE_CHARACTERS and len(head) > _FEWEST_WIDE_ROWS
            if len(head) == SAMPLE_ROWS or is_large:
                break
    return head


def sniff_layout(
    head: list[Row], expected: Expected, dialect: Dialect, notices: list[Notice]
) -> Layout:
    if expected.new and expected.lines and head and head[-1][0] < expected.lines[0]:
        raise NoRowKeptError("it ends above the first of --lines.")
    header = find_header(head, expected, dialect, notices)
    if not head:
        raise NoDataError("the input is empty. Check that the export or the pipe gave data.")
    if header is None:
        line, cells = head[-1]
        raise NoDataError(
            f"found no rows of numbers; {dialect.line_noun} {line} is {quoted(' '.join(cells))}. "
            "Check that the file has data under its header, or name its --delimiter."
        )
    wanted = set(map(folded, expected.keys))
    names = [(name, without_unit(name), str(at)) for at, name in enumerate(header.names, 1)]
    named = {at for at, own in enumerate(names) if wanted.intersection(map(folded, own))}
    named |= {int(key) - 1 for key in wanted if key.isdecimal() and len(key) < 9 and not names}
    keeps_gaps = _blank_lines_are_gaps(head[header.start :])
    rules, is_exact = RowRules(head, header, named), expected.lines is not None
    return Layout(header, rules, keeps_gaps, is_exact, head[: header.start])


def _blank_lines_are_gaps(data: list[Row]) -> bool:
    """In a single column a blank line is a blank cell, unless the file is double-spaced."""
    steps = [after[0] - before[0] for before, after in pairwise(data)]
    single = 2 * sum(len(cells) == 1 for _, cells in data) > len(data)
    return single and 1 in steps


def build_table(
    head: list[Row],
    rest: Iterable[Row],
    dialect: Dialect,
    layout: Layout,
    earlier: Earlier | None,
    notices: list[Notice],
) -> DataTable:
    """The data among the rows of `head` and `rest`. A growing file has `earlier`, and no footer."""
    before, header = earlier or Earlier(), layout.header
    table = DataTable(dialect, header.names, header.other_rows)
    filler = _Filler(table, layout, before)
    size = min(_BLOCK_ROWS, _BLOCK_CELLS // max(len(table.names), 1))
    filler.add_rows(head[:1])
    if isinstance(rest, PlainRows):
        blocks = chain(_blocks(chain(head[1:], rest.begun), size), rest.later_blocks())
    else:
        blocks = chain(_blocks(chain(head[1:], rest), size))
    for block in blocks:
        filler.add_block(block)
    sorter = RowSorter(table, layout.rules, before.last_line, before.last_summary)
    sorter.judge_each(layout.is_exact)
    if earlier is None and not layout.is_exact:
        sorter.judge_the_end(filler.short)
    gone = dict(sorter.reasons)
    for row in reversed(range(len(table))):  # blank lines at the end are no gaps, or none yet
        if row not in gone and table.lines[row] not in filler.gaps:
            break
        gone.setdefault(row, "blank")
    rows = sorted(gone)
    found = zip(rows, table.rows(rows), strict=True)
    table.skipped = [Skipped(line, cells, gone[row]) for row, (line, cells) in found]
    notices += sorter.notices()
    if rows:
        table.remove(rows, max(len(header.names), header.signature[-1][0] + 1))
    if not len(table) and not before.last_line:
        raise NoRowKeptError(
            "found summary rows but no observations. Export the single values, or if these are "
            "the data, name their lines with --lines."
        )
    return table


class _Filler:
    """Stores every row that is not empty, and notes those of an odd width."""

    def __init__(self, table: DataTable, layout: Layout, earlier: Earlier) -> None:
        self._table, self._keeps_gaps = table, layout.keeps_gaps
        self._widths = _Widths(table.dialect, layout.header)
        self._last_line = earlier.last_line or None
        self.gaps = {line for line, cells in earlier.rows if not cells}
        self.short: set[int] = set()
        self._store(earlier.rows)

    def add_block(self, block: RowBlock) -> None:
        """Even rows that all begin with something need no look at each."""
        is_even = bool(block.columns) and self._widths.allows(len(block.columns))
        follows = is_even and block.lines[-1] - len(block.lines) == self._last_line
        is_short = len(block.columns) == 1 < len(self._table.names)
        if follows and not is_short and all(map(str.strip, block.columns[0])):
            self._table.append(block.lines, block.columns)
            self._last_line = block.lines[-1]
        else:
            self.add_rows(block.rows)

    def add_rows(self, rows: Iterable[Row]) -> None:
        kept: list[Row] = []
        for line, cells in rows:
            is_empty = not "".join(cells).strip()
            if self._keeps_gaps and (is_empty or len(cells) == 1):
                gaps = range((self._last_line or line - 1) + 1, line + is_empty)
                kept += [(gap, []) for gap in gaps]
                self.gaps.update(gaps)
            self._last_line = line
            if not is_empty:
                if fault := self._widths.fault(line, cells):
                    self._table.faults[line] = fault
                kept.append((line, cells[: self._widths.most] if fault else cells))
                if len(cells) == 1 < len(self._table.names):
                    self.short.add(line)
        self._store(kept)

    def _store(self, rows: Sequence[Row]) -> None:
        if rows:
            columns = zip_longest(*[cells for _, cells in rows], fillvalue="")
            self._table.append([line for line, _ in rows], list(columns))


def _blocks(rows: Iterator[Row], size: int) -> Iterator[RowBlock]:
    while block := list(islice(rows, size)):
        widths = {len(cells) for _, cells in block}
        width = widths.pop() if len(widths) == 1 else 0
        flat = list(chain.from_iterable(map(itemgetter(1), block)))
        yield RowBlock([line for line, _ in block], [flat[at::width] for at in range(width)], block)


class _Widths:
    """Refuses a row of text whose numbers may have slid into the wrong columns."""

    def __init__(self, dialect: Dialect, header: Header) -> None:
        self._named, self._mark = len(header.names), dialect.delimiter
        needed = header.signature[-1][0] + 1
        self.most = self._named or (needed if self._mark in (",", SPACE) else capacity.MAX_COLUMNS)
        self._least = needed if self._mark == SPACE else 0
        if dialect.is_transposed or dialect.style in (Style.SHEET, Style.PAIRS):
            self._least, self.most = 0, capacity.MAX_COLUMNS + 1

    def allows(self, width: int) -> bool:
        return self._least <= width <= self.most

    def fault(self, line: int, cells: list[str]) -> InputError | None:
        if len(cells) > self.most and self._has_slid(cells):
            return InputError(
                f"line {line} has {counted(len(cells), 'cell')} where the table has {self.most}: "
                f"{quoted(self._mark.join(cells))}. "
                + (
                    "If all the numbers have decimal commas, pass --decimal , or export the file "
                    "with semicolons; otherwise correct the line or the header."
                    if self._mark == ","
                    else "Correct the line or the header, or name the right --delimiter."
                )
            )
        if 1 < len(cells) < self._least and "9" in shape_of(cells[0]):
            return InputError(
                f"line {line} has {len(cells)} cells where the table has {self._least}, and spaces "
                "do not show which is blank. Write NA for the missing value."
            )
        return None

    def _has_slid(self, cells: list[str]) -> bool:
        width = self.most
        if self._mark == SPACE or not self._named:
            # Numbers further to the right belong to a remark, or to a column that is mostly blank.
            return kind_of(cells[width]) is Kind.NUMBER and (
                self._mark == SPACE or (cells[width - 1] + cells[width]).lstrip("-").isdecimal()
            )
        return any(kind_of(cell) is Kind.NUMBER for cell in cells[width:])
