"""From rows of cells to the table of data rows, under a layout that is known."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice, zip_longest
from operator import itemgetter
from typing import cast

from runscan_tables._errors import InputError

from ..._base.words import counted
from .. import capacity
from ..notices import Notice, quoted
from ..split.dialect import Dialect, Style
from ..split.lines import SPACE, PlainRows, Row, RowBlock
from ..syntax.tokens import Kind, kind_of, shape_of
from .header import Header
from .layout import Layout, NoDataError
from .non_data_rows import FOOTER_ROWS, RowFilter
from .table import JOINT, DataTable

_BLOCK_CELLS = 100_000
_BLOCK_ROWS = 300  # small, so that rows die before the garbage collector has to walk them


class TableBuilder:
    """Holds the last rows back from the table, since they may turn out to be a footer."""

    def __init__(self, dialect: Dialect, layout: Layout) -> None:
        self._layout = layout
        self._table = DataTable(dialect, layout.header.names, layout.header.other_rows)
        self._filter = RowFilter(layout.rules, dialect.line_noun)
        self._widths = _Widths(dialect, layout.header)
        width = max(len(layout.header.names), layout.header.signature[-1][0] + 1)
        self._block_rows = min(_BLOCK_ROWS, _BLOCK_CELLS // width)
        self._pending: list[Row] = []
        self._last_line: int | None = None
        self._held: RowBlock | None = None  # plain rows that come after those pending

    def continued(self, earlier: list[Row]) -> "TableBuilder":
        """A builder for the rows that follow, whose table begins with these earlier data rows."""
        later = TableBuilder(self._table.dialect, self._layout)
        later._table.names = list(self._table.names)
        later._filter = self._filter.continued()
        later._pending, later._last_line = earlier + self._pending, self._last_line
        return later

    def add_rest(self, rows: Iterable[Row], unread: Iterator[Row]) -> None:
        """The rows that `unread`, an iterator over `rows`, has not given yet."""
        is_plain = isinstance(rows, PlainRows)
        for block in (
            cast(PlainRows, rows).rest() if is_plain else _blocks(unread, self._block_rows)
        ):
            self._add_block(block)

    def _add_block(self, block: RowBlock) -> None:
        """A long block of even rows that all start as data does needs no look at each row."""
        is_plain = (
            len(block.lines) > 2 * FOOTER_ROWS
            and bool(block.columns)
            and self._widths.allows(len(block.columns))
            and block.lines[-1] - len(block.lines) == self._last_line
            and self._layout.rules.are_data(shape_of(JOINT.join(block.columns[0])).split(JOINT))
        )
        if not is_plain:
            self.add_rows(block.rows)
            return
        self._store(len(self._pending))
        if self._held:
            self._table.append(self._held.lines, self._held.columns)
        self._held, self._last_line = block._replace(rows=()), block.lines[-1]

    def add_rows(self, rows: Iterable[Row]) -> None:
        self._release_held()
        keeps_gaps = self._layout.keeps_gaps
        for row in rows:
            line, cells = row
            if keeps_gaps and self._last_line is not None and len(cells) == 1:
                self._pending += [(gap, []) for gap in range(self._last_line + 1, line)]
            self._last_line = line
            if not (cells and cells[0][:1].isdigit()) and not "".join(cells).strip():
                if keeps_gaps:
                    self._pending.append((line, []))
            elif not self._filter.skips(row, self._pending):
                self._widths.check(row)
                self._pending.append(row)
                if len(self._pending) > 2 * FOOTER_ROWS + self._block_rows:
                    self._store(len(self._pending) - FOOTER_ROWS)

    def _release_held(self) -> None:
        if self._held:
            lines, columns, _ = self._held
            cut = -2 * FOOTER_ROWS
            self._table.append(lines[:cut], [cells[:cut] for cells in columns])
            tail = zip(*[cells[cut:] for cells in columns], strict=True)
            self._pending, self._held = list(zip(lines[cut:], map(list, tail), strict=True)), None

    def _store(self, count: int) -> None:
        if rows := self._pending[:count]:
            columns = zip_longest(*[cells for _, cells in rows], fillvalue="")
            self._table.append([line for line, _ in rows], list(columns))
            del self._pending[:count]

    def finished(self, is_growing: bool, notices: list[Notice]) -> DataTable:
        """Blank lines at the end are no gaps yet, and a file that still grows has no footer."""
        self._release_held()
        kept = [row for row in self._pending if row[1]]
        if not is_growing:
            kept = self._filter.without_footer(kept)
        if kept:
            self._store(1 + next(at for at, row in enumerate(self._pending) if row is kept[-1]))
        elif not is_growing or not len(self._table):
            raise NoDataError("found summary rows but no observations. Export the single values.")
        notices += self._filter.notices()
        return self._table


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
        self._most = self._named or (needed if self._mark in (",", SPACE) else capacity.MAX_COLUMNS)
        self._least = needed if self._mark == SPACE else 0
        if dialect.is_transposed or dialect.style in (Style.SHEET, Style.PAIRS):
            self._least, self._most = 0, capacity.MAX_COLUMNS + 1

    def allows(self, width: int) -> bool:
        return self._least <= width <= self._most

    def check(self, row: Row) -> None:
        line, cells = row
        if len(cells) > self._most and self._has_slid(cells):
            raise InputError(
                f"line {line} has {counted(len(cells), 'cell')} where the table has {self._most}: "
                f"{quoted(self._mark.join(cells))}. "
                + (
                    "If all the numbers have decimal commas, pass --decimal , or export the file "
                    "with semicolons; otherwise correct the line or the header."
                    if self._mark == ","
                    else "Correct the line or the header, or name the right --delimiter."
                )
            )
        if 1 < len(cells) < self._least and "9" in shape_of(cells[0]):
            raise InputError(
                f"line {line} has {len(cells)} cells where the table has {self._least}, and spaces "
                "do not show which is blank. Write NA for the missing value."
            )

    def _has_slid(self, cells: list[str]) -> bool:
        width = self._most
        if self._mark == SPACE or not self._named:
            # Numbers further to the right belong to a remark, or to a column that is mostly blank.
            return kind_of(cells[width]) is Kind.NUMBER and (
                self._mark == SPACE or (cells[width - 1] + cells[width]).lstrip("-").isdecimal()
            )
        return any(kind_of(cell) is Kind.NUMBER for cell in cells[width:])
