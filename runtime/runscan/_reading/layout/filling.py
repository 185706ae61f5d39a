"""From rows of cells to the table of data rows."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise, zip_longest
from operator import itemgetter

from runscan_tables._errors import InputError

from ..._base.words import counted
from .. import capacity
from ..cells.delimiters import PAIRS, SPACE
from ..cells.kinds import Kind, kind_of, shape_of
from ..cells.rows import PlainRows, Row, RowBlock
from ..cells.splitting import SAMPLE_CHARACTERS, SAMPLE_ROWS, CellRows
from ..messages import quoted
from ..options import NewData
from .asides import FOOTER_ROWS, Asides
from .data_table import JOINT, DataTable
from .header import Expected, Layout, find_layout, under_known_names

_BLOCK_CELLS = 100_000
_BLOCK_ROWS = 300  # small, so that rows die before the garbage collector has to walk them


class NoDataError(InputError):
    """The input has no row of data, or none yet."""


def read_table(
    grid: CellRows, expected: Expected, new: NewData | None, warnings: list[str]
) -> DataTable:
    rows = iter(grid.rows)
    head = _head(rows)
    noun = "column" if grid.is_transposed else "line"
    layout = find_layout(head, expected, noun, warnings)
    if new is not None:
        layout = under_known_names(head, expected.names, layout)
    if layout is None:
        if not head:
            raise NoDataError("the input is empty. Check that the export or the pipe gave data.")
        raise NoDataError(
            f"found no rows of numbers; {noun} {head[-1][0]} is {quoted(' '.join(head[-1][1]))}. "
            "Check that the file has data under its header, or name its --delimiter."
        )
    filler = _Filler(grid, head, layout, new or NewData(), warnings)
    filler.add_rows(head[layout.start :])
    size = min(_BLOCK_ROWS, _BLOCK_CELLS // len(head[-1][1]))
    for block in grid.rows.rest() if isinstance(grid.rows, PlainRows) else _blocks(rows, size):
        filler.add_block(block)
    return filler.finished()


def _head(rows: Iterator[Row]) -> list[Row]:
    """The first rows that are not empty."""
    head, size = [], 0
    for row in rows:
        if text := "".join(row[1]).strip():
            if len(row[1]) > capacity.MAX_COLUMNS:
                raise capacity.too_wide()
            head.append(row)
            size += len(text) + len(row[1])
            if len(head) == SAMPLE_ROWS or (size > SAMPLE_CHARACTERS and len(head) > 20):
                break
    return head


def _blocks(rows: Iterator[Row], size: int) -> Iterator[RowBlock]:
    while block := list(islice(rows, size)):
        widths = {len(cells) for _, cells in block}
        width = widths.pop() if len(widths) == 1 else 0
        flat = list(chain.from_iterable(map(itemgetter(1), block)))
        yield RowBlock([line for line, _ in block], [flat[at::width] for at in range(width)], block)


class _Filler:
    """Holds the last rows back from the table, since they may turn out to be a footer."""

    def __init__(
        self, grid: CellRows, head: list[Row], layout: Layout, new: NewData, warnings: list[str]
    ) -> None:
        self._table = DataTable(grid.delimiter, grid.is_transposed)
        self._table.names = _fitted_names(head, layout, grid, warnings)
        self._table.other_names = layout.other_names
        self._new, self._warnings = new, warnings
        self._asides = Asides(head, layout, "column" if grid.is_transposed else "line")
        mark = None if grid.is_transposed or grid.delimiter == PAIRS else grid.delimiter
        self._widths = _Widths(len(self._table.names), layout, mark)
        self._keeps_gaps = _blank_lines_are_gaps(head[layout.start :])
        self._most_pending = 2 * FOOTER_ROWS + min(_BLOCK_ROWS, _BLOCK_CELLS // len(head[-1][1]))
        self._pending: list[Row] = []
        self._last_line: int | None = None
        self._held: RowBlock | None = None  # plain rows that come after those pending

    def add_block(self, block: RowBlock) -> None:
        """A long block of even rows with no aside among them needs no look at each row."""
        is_plain = (
            len(block.lines) > 2 * FOOTER_ROWS
            and bool(block.columns)
            and self._widths.allows(len(block.columns))
            and block.lines[-1] - len(block.lines) == self._last_line
            and not self._new.skipped_lines[1]
            and self._asides.passes(set(shape_of(JOINT.join(block.columns[0])).split(JOINT)))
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
        for line, cells in rows:
            if self._keeps_gaps and self._last_line is not None and len(cells) == 1:
                self._pending += [(self._shifted(n), []) for n in range(self._last_line + 1, line)]
            self._last_line = line
            row = (self._shifted(line), cells)
            if not (cells and cells[0][:1].isdigit()) and not "".join(cells).strip():
                if self._keeps_gaps:
                    self._pending.append((row[0], []))
            elif not self._asides.claims(row, self._pending):
                self._widths.check(row)
                self._pending.append(row)
                if len(self._pending) > self._most_pending:
                    self._store(len(self._pending) - FOOTER_ROWS)

    def _shifted(self, line: int) -> int:
        after, skipped = self._new.skipped_lines
        return line + skipped if line > after else line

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

    def finished(self) -> DataTable:
        self._release_held()
        kept = [row for row in self._pending if row[1]]
        if not self._new.is_growing:
            kept = self._asides.without_footer(kept)
        if not kept:
            raise NoDataError("found summary rows but no observations. Export the single values.")
        last = next(at for at, row in enumerate(self._pending) if row is kept[-1])
        self._store(last + 1)
        self._warnings += self._asides.warnings()
        return self._table


def _blank_lines_are_gaps(data: list[Row]) -> bool:
    """In a single column a blank line is a blank cell, unless the file is double-spaced."""
    steps = [after[0] - before[0] for before, after in pairwise(data)]
    single = 2 * sum(len(cells) == 1 for _, cells in data) > len(data)
    return single and 1 in steps


def _fitted_names(
    head: list[Row], layout: Layout, grid: CellRows, warnings: list[str]
) -> list[str]:
    if layout.names is None:
        return []
    data = [cells for _, cells in head[layout.start :]]
    widths = {len(cells) for cells in data}
    names = layout.names
    if grid.delimiter in (SPACE, "\t") and widths == {len(names) + 1}:
        # R and pandas print no name above the row numbers.
        leads = [cells[0].strip() for cells in data]
        if leads in ([str(n + first) for n in range(len(leads))] for first in (0, 1)) and all(
            cells[-1].strip() for cells in data
        ):
            return ["", *names]
    if grid.delimiter != SPACE:
        return names
    if len(names) > max(widths) == 1:
        return [" ".join(names)]
    if len(names) > max(widths) or (1 < len(names) < min(widths) and _have_split_keys(data)):
        more = "more" if len(names) > max(widths) else "fewer"
        warnings.append(
            f"The header {quoted(' '.join(names))} has {more} words than the rows have cells, "
            "so the columns go by their positions."
        )
        return []
    return names


def _have_split_keys(rows: list[list[str]]) -> bool:
    """Whether the rows start as "Lot 7" or "Mon 03/03/2025" do, with a surplus cell."""
    is_counted = len({cells[0] for cells in rows}) == 1 and all(c[1].isdecimal() for c in rows)
    is_dated = all(kind_of(cells[1]) is Kind.DATE for cells in rows)
    return (is_counted or is_dated) and all(cells[0].rstrip(".,").isalpha() for cells in rows)


class _Widths:
    """Refuses a row of text whose numbers may have slid into the wrong columns."""

    def __init__(self, named: int, layout: Layout, mark: str | None) -> None:
        self._named, self._mark = named, mark or ""
        needed = layout.signature[-1][0] + 1
        self._most = named or (needed if mark in (",", SPACE) else capacity.MAX_COLUMNS)
        if mark is None:
            self._most = capacity.MAX_COLUMNS + 1
        self._least = needed if mark == SPACE else 0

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
