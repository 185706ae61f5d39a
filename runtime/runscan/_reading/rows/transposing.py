"""Turning a table whose time runs across the columns."""

from collections.abc import Iterable
from itertools import zip_longest

from runscan_tables._errors import InputError

from .. import capacity
from ..notices import Code, Notice, numbered
from ..split.lines import Row
from .survey import is_rule

_FEWEST_CELLS = 3  # of a row that is no title or remark


def transposed(given: Iterable[Row], delimiter: str, notices: list[Notice]) -> Iterable[Row]:
    rows: list[Row] = []
    size = 0
    for line, cells in given:
        while cells and not cells[-1].strip():
            cells.pop()
        if cells and not is_rule(cells):
            rows.append((line, cells))
            size = max(size, len(cells))
        if len(rows) > capacity.MAX_COLUMNS or size * len(rows) > capacity.MAX_CELLS:
            raise capacity.beyond(
                "the table",
                f"{capacity.MAX_COLUMNS:,} rows and {capacity.MAX_CELLS:,} cells under --transpose",
            )
    first = next((at for at, (_, cells) in enumerate(rows) if 2 * len(cells) > size), 0)
    least = min(_FEWEST_CELLS, size)
    kept = [row for row in rows[first:] if len(row[1]) >= least]
    if short := [line for line, cells in rows[first:] if len(cells) < least]:
        text = f"Skipped {numbered('line', short)}, too short to hold a series."
        notices.append(Notice(Code.SKIPPED_ROWS, text, short, "short"))
    for line, cells in kept:
        if delimiter == "," and len(cells) > len(kept[0][1]):
            raise InputError(
                f"line {line} has {len(cells)} cells where line {kept[0][0]} has "
                f"{len(kept[0][1])}. If the numbers have decimal commas, export the file with "
                f"semicolons; otherwise fill line {kept[0][0]} up with NA."
            )
    columns = zip_longest(*[cells for _, cells in kept], fillvalue="")
    return enumerate(map(list, columns), 1)
