"""A column with cells that are no numbers: outcomes, durations, or a refusal that fits."""

import re
from collections.abc import Callable
from itertools import islice

import numpy as np

from runscan_tables._errors import InputError

from ..._base.arrays import Floats
from ..._base.words import counted
from ..cells.kinds import Kind, is_missing, kind_of, shape_of
from ..cells.quantities import outcome_of, seconds_of, side_of_word
from ..cells.vocabulary import UNSAVED
from ..messages import as_argument, listing, quoted
from .written import WrittenColumn

_NO_NUMBER = "is not a number"


def read_otherwise(column: WrittenColumn, warnings: list[str]) -> tuple[Floats, str] | None:
    """The values and their unit. None if the column is one of numbers after all."""
    filled = [cell for cell in dict.fromkeys(column.cells) if not is_missing(cell)]
    if (outcomes := _converted(column, filled, outcome_of)) is not None:
        ones = listing([quoted(cell) for cell in filled if outcome_of(cell) == 1])
        zeros = listing([quoted(cell) for cell in filled if outcome_of(cell) == 0])
        told = [f"{words} as {value}" for words, value in ((ones, 1), (zeros, 0)) if words]
        warnings.append(f"Read {' and '.join(told)}.")
        return outcomes, ""
    # "3 m" among "5 ms" is no duration unless some cell can only be one.
    is_timed = bool(column.strangers) or any(cell.endswith(("min", "h")) for cell in filled)
    if is_timed and (seconds := _converted(column, filled, seconds_of)) is not None:
        return _in_seconds(column, filled, seconds, warnings), "s"
    for shape in column.strangers:
        if shape != "<" and side_of_word(shape) != ">":
            raise _refusal(column, column.shapes.index(shape))
    return None


def _converted(
    column: WrittenColumn, filled: list[str], convert: Callable[[str], float | None]
) -> Floats | None:
    """None unless most cells convert; then each other cell is an error."""
    sample = [convert(cell) is not None for cell in column.cells[:1000] if not is_missing(cell)]
    if 2 * sum(sample) <= len(sample):
        return None
    values = {cell: convert(cell) for cell in filled}
    for cell, value in values.items():
        if value is None:
            example = next(other for other in filled if values[other] is not None)
            raise _refusal(column, column.cells.index(cell), f"is unlike {quoted(example)}")
    return np.array([values.get(cell, np.nan) for cell in column.cells], np.float64)


def _in_seconds(
    column: WrittenColumn, filled: list[str], seconds: Floats, warnings: list[str]
) -> Floats:
    """ "26:50" is minutes and seconds, unless the column's name says hours."""
    if not all(re.fullmatch(r"-?9+:99", shape_of(cell)) for cell in filled):
        return seconds
    name = column.table.names[column.at].lower()
    if re.search(r"h:mm|\b(h|hrs?|hours?|std|stunden)\b", name):
        return seconds * 60
    if "m:ss" not in name:
        warnings.append(
            f"Durations such as {quoted(filled[0])} were read as minutes and seconds. If they are "
            'hours and minutes, the verdict is the same; "h:mm" in the column\'s name says so.'
        )
    return seconds


def _may_be_header(column: WrittenColumn, row: int) -> bool:
    """Whether a table that has no names yet has a whole row of words here."""
    table = column.table
    if any(table.names) or column.counts[column.shapes[row]] > 1:
        return False
    cells = [next(islice(table.cells(at), row, None)) for at in range(min(len(table.names), 50))]
    return all(kind_of(cell) is Kind.TEXT for cell in cells if cell)


def _refusal(column: WrittenColumn, row: int, fault: str = _NO_NUMBER) -> InputError:
    cell, shape, place = column.cells[row], column.shapes[row], column.place(row)
    if cell == UNSAVED:
        return InputError(
            f"{place}: the workbook stores no result for "
            f"{counted(column.counts[shape], 'formula')} in this column. Open it in a spreadsheet "
            "and save it, which stores the results."
        )
    if side_of_word(cell) == "<":
        return column.non_detect(row)
    if shape.startswith(("<", ">")):
        return InputError(
            f"{place}: {quoted(cell)} is not a number. Write a non-detect as < or > and its limit."
        )
    if _may_be_header(column, row):
        return InputError(
            f"{place}: {quoted(cell)} is not a number. If it names the column, and the rows above "
            f"are settings, pass --column {as_argument(cell)} and if it stands for no value, "
            f"--missing {as_argument(cell)}"
        )
    unread = set(np.array(column.cells, object)[column.having(column.strangers)])
    readable = sum(column.counts[shape] for shape in column.notations)
    if negative := re.fullmatch(r"[^\d(]*\((?:[^\d(]*)([\d.,' ]+)[^\d]*\)|([\d.,' ]+)-", cell):
        number = (negative[1] or negative[2]).strip()
        fault = f"may or may not mean -{number}"
        remedy = "Write negative values with the minus sign first, as a plain number format does."
    elif re.fullmatch(r"[^9]*9+(?:[.,]9+)?(?:[^9]*[ /x×(;–-][^9]*9+(?:[.,]9+)?)+[^9]*", shape):
        fault, remedy = "holds more than one number", "Give each number a column of its own."
    elif fault == _NO_NUMBER and len(unread) > readable:
        remedy = "Nor are most of the others. Write each as a plain number."
        if len(column.table.names) > 1:
            remedy += " Or choose another column with --column."
    else:
        return column.not_a_number(row, fault)
    if len(unread) == 1 and readable:
        return column.not_a_number(row, fault)
    return InputError(f"{place}: {quoted(cell)} {fault}. {remedy}")
