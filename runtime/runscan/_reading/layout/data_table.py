"""The data rows of a file, stored by column."""

from array import array
from collections.abc import Collection, Iterator
from itertools import chain, pairwise, zip_longest

from runscan_tables._errors import InputError

from .. import capacity
from ..cells.dialect import SPACE
from ..cells.kinds import Kind, kind_of, shape_of
from ..cells.splitting import SAMPLE_CHARACTERS, SAMPLE_ROWS, CellRows, Row
from ..messages import counted, quoted
from .asides import FOOTER_ROWS, Asides
from .header import Layout, find_layout

JOINT = "\0"  # never part of a cell
_BLOCK_CELLS = 100_000
_BLOCK_ROWS = 400  # small, so that rows die before the garbage collector has to walk them


class DataTable:
    """Each column is kept as a few long strings: a string for each cell costs eight times more."""

    def __init__(self, delimiter: str | None) -> None:
        self.delimiter = delimiter
        self.names: list[str] = []  # "" for a column without a name
        self.other_names: list[list[str]] = []
        self.lines = array("q")
        self._blocks: list[tuple[int, list[str]]] = []

    def __len__(self) -> int:
        return len(self.lines)

    def append(self, rows: list[Row]) -> None:
        width = max(len(self.names), max(len(cells) for _, cells in rows))
        if width > capacity.MAX_COLUMNS:
            raise capacity.too_wide()
        if width * (len(self) + len(rows)) > capacity.MAX_CELLS:
            raise capacity.beyond("the table", f"{capacity.MAX_CELLS:,} cells")
        self.names += [""] * (width - len(self.names))
        self.lines.extend([line for line, _ in rows])
        columns = zip_longest(*[cells for _, cells in rows], fillvalue="")
        self._blocks.append((len(rows), [JOINT.join(map(str.strip, c)) for c in columns]))

    def cells(self, column: int) -> Iterator[str]:
        return chain.from_iterable(
            block[column].split(JOINT) if column < len(block) else [""] * length
            for length, block in self._blocks
        )

    def name(self, column: int) -> str:
        return self.names[column] or ("value" if len(self.names) == 1 else f"column {column + 1}")

    def title(self, column: int) -> str:
        """The column as a message names it."""
        return f"column {quoted(self.names[column]) if self.names[column] else column + 1}"

    def place(self, row: int, column: int) -> str:
        return (
            f"{'row' if self.delimiter is None else 'line'} {self.lines[row]}, {self.title(column)}"
        )


def read_table(grid: CellRows, missing: Collection[str], warnings: list[str]) -> DataTable:
    rows = iter(grid.rows)
    head = _head(rows)
    layout = find_layout(head, missing, warnings)
    if layout is None:
        if not head:
            raise InputError("the input is empty. Check that the export or the pipe gave data.")
        raise InputError(
            f"found no rows of numbers; line {head[-1][0]} is {quoted(' '.join(head[-1][1]))}. "
            "Check that the file has data under its header, or name its --delimiter."
        )
    table = DataTable(grid.delimiter)
    table.names, table.other_names = _fitted_names(head, layout, grid, warnings), layout.other_names
    asides = Asides(head, layout)
    data = _data_rows(chain(head[layout.start :], rows), asides)
    if grid.delimiter is not None:
        data = _checked_widths(data, len(table.names), layout, grid.delimiter)
    keeps_gaps = _blank_lines_are_gaps(head[layout.start :], grid)
    pending: list[Row] = []
    block = 2 * FOOTER_ROWS + min(_BLOCK_ROWS, _BLOCK_CELLS // len(head[-1][1]))
    for row in data:
        if row[1] or keeps_gaps:
            pending.append(row)
        if len(pending) > block and row[1]:
            table.append(pending[:-FOOTER_ROWS])
            del pending[:-FOOTER_ROWS]
    kept = asides.without_footer([row for row in pending if row[1]])
    if not kept:
        raise InputError("found summary rows but no observations. Export the single values.")
    table.append(pending[: pending.index(kept[-1]) + 1] if keeps_gaps else kept)
    warnings += asides.warnings()
    return table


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


def _data_rows(rows: Iterator[Row], asides: Asides) -> Iterator[Row]:
    """The rows that are no asides. An empty line comes as a row of no cells."""
    previous = None
    for row in rows:
        line, cells = row
        if previous is not None and line > previous + 1 and len(cells) == 1:
            yield from ((gap, []) for gap in range(previous + 1, line))
        previous = line
        if cells and cells[0][:1].isdigit():
            yield row
        elif not "".join(cells).strip():
            yield line, []
        elif not asides.claims(row):
            yield row


def _blank_lines_are_gaps(data: list[Row], grid: CellRows) -> bool:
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
    if grid.delimiter == SPACE and len(names) > max(widths):
        if max(widths) == 1:
            return [" ".join(names)]
        warnings.append(
            f"The header {quoted(' '.join(names))} has more words than the rows have cells, "
            "so the columns go by their positions."
        )
        return []
    return names


def _checked_widths(rows: Iterator[Row], named: int, layout: Layout, mark: str) -> Iterator[Row]:
    """Refuse a row whose numbers may have slid into the wrong columns."""
    needed = layout.signature[-1][0] + 1
    most = named or (needed if mark in (",", SPACE) else capacity.MAX_COLUMNS)
    least = needed if mark == SPACE else 0
    for row in rows:
        line, cells = row
        if len(cells) > most and _has_slid(cells, most, named, mark):
            raise InputError(
                f"line {line} has {counted(len(cells), 'cell')} where the table has {most}: "
                f"{quoted(mark.join(cells))}. "
                + (
                    "If the numbers have decimal commas, export the file with semicolons; "
                    "otherwise correct the line or the header."
                    if mark == ","
                    else "Correct the line or the header, or name the right --delimiter."
                )
            )
        if 1 < len(cells) < least and "9" in shape_of(cells[0]):
            raise InputError(
                f"line {line} has {len(cells)} cells where the table has {least}, and spaces do "
                "not show which is blank. Write NA for the missing value."
            )
        yield row


def _has_slid(cells: list[str], width: int, named: int, mark: str) -> bool:
    if mark == SPACE or not named:
        # Numbers further to the right belong to a remark, or to a column that is mostly blank.
        return kind_of(cells[width]) is Kind.NUMBER and (
            mark == SPACE or (cells[width - 1] + cells[width]).lstrip("-").isdecimal()
        )
    return any(kind_of(cell) is Kind.NUMBER for cell in cells[width:])
