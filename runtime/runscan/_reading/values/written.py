"""The cells of a column by how they are written: numbers, outcomes, durations, or a refusal."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from enum import Enum
from functools import cached_property
from itertools import chain, islice

import numpy as np

from runscan_tables._errors import InputError

from ..._base.arrays import Bits, Floats
from ..._base.progress import track
from ..._base.words import counted
from ..notices import Code, Notice, as_argument, listing, quoted
from ..rows.data_table import JOINT, DataTable
from ..syntax.quantities import outcome_of, seconds_of, side_of_word, without_limit
from ..syntax.tokens import Kind, for_float, is_missing, kind_of, notation_of, shape_of
from ..syntax.vocabulary import UNSAVED

_BLOCK = 20_000
_NO_NUMBER = "is not a number"


class WrittenColumn:
    """Each distinct shape is a number's notation, a missing value, or not a number."""

    def __init__(self, table: DataTable, at: int, cells: list[str]) -> None:
        self.table, self.at, self.cells = table, at, cells
        if at not in table.shape_counts:
            table.shape_counts[at] = Counter(chain.from_iterable(self._shape_blocks()))
        self.counts = table.shape_counts[at]
        self.notations = {shape: found for shape in self.counts if (found := notation_of(shape))}
        self.non_numeric = [s for s in self.counts if s not in self.notations and not is_missing(s)]

    def _shape_blocks(self) -> Iterator[list[str]]:
        for start in range(0, len(self.cells), _BLOCK):
            yield shape_of(JOINT.join(self.cells[start : start + _BLOCK])).split(JOINT)

    @cached_property
    def shapes(self) -> list[str]:
        """Of each cell. Equal shapes are one string in memory."""
        distinct = {shape: shape for shape in self.counts}
        return list(map(distinct.__getitem__, chain.from_iterable(self._shape_blocks())))

    def place(self, row: int) -> str:
        return self.table.place(row, self.at)

    def not_a_number(self, row: int, fault: str = _NO_NUMBER) -> InputError:
        cell = self.cells[row]
        return InputError(
            f"{self.place(row)}: {quoted(cell)} {fault}. Correct it, or treat "
            f"it as missing with --missing {as_argument(cell)}"
        )

    def non_detect(self, row: int) -> InputError:
        cell = self.cells[row]
        return InputError(
            f"{self.place(row)}: {quoted(cell)} is not a number. If it means below the detection "
            f"limit, pass --below {as_argument(without_limit(cell))}"
        )

    def having(self, shapes: Collection[str]) -> Bits:
        """A flag for each cell of one of these shapes."""
        if not shapes:
            return np.zeros(len(self.cells), bool)
        return np.fromiter(map(set(shapes).__contains__, self.shapes), bool, len(self.shapes))

    def values(self, mark: str) -> Floats:
        """NaN for each cell that is no number."""
        parts = {shape: slice(n.start, n.stop) for shape, n in self.notations.items()}
        are_bare = all(parts.get(shape) == slice(0, len(shape)) for shape in self.counts)
        values = np.empty(len(self.cells))
        for start in track(range(0, len(self.cells), _BLOCK), "blocks of values"):
            block = slice(start, start + _BLOCK)
            texts = self.cells[block]
            if not are_bare:
                pairs = zip(texts, self.shapes[block], strict=True)
                texts = [cell[parts[shape]] if shape in parts else "nan" for cell, shape in pairs]
            joined = JOINT.join(texts)
            if (rewritten := for_float(joined, mark)) != joined:
                texts = rewritten.split(JOINT)
            values[block] = np.fromiter(map(float, texts), np.float64, len(texts))
        return values


class Coding(Enum):
    """How the cells of a column stand for numbers."""

    NUMBER = "numbers"
    OUTCOME = "pass and fail"
    DURATION = "durations"
    HOURS_AND_MINUTES = "durations in hours and minutes"


def sniff_coding(column: WrittenColumn, notices: list[Notice]) -> Coding:
    if not column.non_numeric and len({n.unit for n in column.notations.values()}) < 2:
        return Coding.NUMBER
    if _mostly_convert(column, outcome_of):
        return Coding.OUTCOME
    filled = _filled(column)
    # "3 m" among "5 ms" is no duration unless some cell can only be one.
    is_timed = bool(column.non_numeric) or any(cell.endswith(("min", "h")) for cell in filled)
    if not is_timed or not _mostly_convert(column, seconds_of):
        return Coding.NUMBER
    if not all(re.fullmatch(r"-?9+:99", shape_of(cell)) for cell in filled):
        return Coding.DURATION
    # "26:50" is minutes and seconds, unless the column's name says hours.
    name = column.table.names[column.at].lower()
    if re.search(r"h:mm|\b(h|hrs?|hours?|std|stunden)\b", name):
        return Coding.HOURS_AND_MINUTES
    if "m:ss" not in name:
        text = (
            f"Durations such as {quoted(filled[0])} were read as minutes and seconds. If they are "
            'hours and minutes, the verdict is the same; "h:mm" in the column\'s name says so.'
        )
        notices.append(Notice(Code.NOTATION, text, topic="durations"))
    return Coding.DURATION


def decoded(column: WrittenColumn, coding: Coding, notices: list[Notice]) -> Floats:
    """Outcomes as 1 and 0, or durations in seconds. Any other cell is an error."""
    convert = {Coding.OUTCOME: outcome_of, Coding.DURATION: seconds_of}.get(coding, _from_hours)
    values = {cell: convert(cell) for cell in _filled(column)}
    for cell, value in values.items():
        if value is None:
            example = next((other for other in values if values[other] is not None), None)
            fault = _NO_NUMBER if example is None else f"is unlike {quoted(example)}"
            raise _refusal(column, column.cells.index(cell), fault)
    if coding is Coding.OUTCOME and values:
        words = {n: listing([quoted(cell) for cell in values if values[cell] == n]) for n in (1, 0)}
        text = f"Read {' and '.join(f'{said} as {n}' for n, said in words.items() if said)}."
        notices.append(Notice(Code.NOTATION, text, topic=text))
    return np.array([values.get(cell, np.nan) for cell in column.cells], np.float64)


def refuse_non_numeric(column: WrittenColumn) -> None:
    for shape in column.non_numeric:
        if shape != "<" and side_of_word(shape) != ">":
            raise _refusal(column, column.shapes.index(shape))


def _filled(column: WrittenColumn) -> list[str]:
    return [cell for cell in dict.fromkeys(column.cells) if not is_missing(cell)]


def _mostly_convert(column: WrittenColumn, convert: Callable[[str], float | None]) -> bool:
    sample = [convert(cell) is not None for cell in column.cells[:1000] if not is_missing(cell)]
    return 2 * sum(sample) > len(sample)


def _from_hours(cell: str) -> float | None:
    return seconds_of(f"{cell}:00" if cell.count(":") == 1 else cell)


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
    said = f"{place}: {quoted(cell)} {_NO_NUMBER}."
    if shape.startswith(("<", ">")):
        return InputError(f"{said} Write a non-detect as < or > and its limit.")
    if _may_be_header(column, row):
        return InputError(
            f"{said} If it names the column, and the rows above are settings, pass --column "
            f"{as_argument(cell)} and if it stands for no value, --missing {as_argument(cell)}"
        )
    unread = set(np.array(column.cells, object)[column.having(column.non_numeric)])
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
