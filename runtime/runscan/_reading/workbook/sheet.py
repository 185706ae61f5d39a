"""A sheet as every format gives it, and its stored values as the texts of cells."""

import datetime
import operator
import re
from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import chain, compress, islice, repeat
from typing import Any, NamedTuple, Protocol

from .. import capacity
from ..notices import Code, Notice, numbered
from ..split.lines import Row
from ..syntax.tokens import PADDED
from ..syntax.vocabulary import UNSAVED

RECALCULATE = "Open the workbook in a spreadsheet, recalculate it and save it."
_BLOCK_ROWS = 100  # written at once; it moves only the speed
_ISO_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_THREE_DECIMALS = re.compile(r"\n(?<=\.\d\d\d\n)")  # these become PADDED

ValueRow = tuple[int, list[Any]]  # a row's number from 1, and its values; a blank is ""


class EncryptedError(Exception):
    """The workbook cannot be read without its password."""


class Tab(NamedTuple):
    name: str
    visible: bool


class Merge(NamedTuple):
    """The first column of a merged range."""

    first_row: int
    last_row: int
    column: int


class Sheet(NamedTuple):
    rows: Iterator[ValueRow]  # in order; empty ones may be left out
    merges: list[Merge]
    ruled: Container[int] = ()  # rows with a formatted blank beyond the first column
    # Where the workbook says that it awaits calculation: formulas' numbers, by row and column.
    results: Mapping[tuple[int, int], float] = {}


class Book(Protocol):
    tabs: list[Tab]

    def sheet(self, index: int) -> Sheet: ...


def check_size(rows: int, columns: int, cells: int) -> None:
    if columns > capacity.MAX_COLUMNS:
        raise capacity.too_wide()
    if rows > capacity.MAX_ROWS or cells > capacity.MAX_CELLS:
        raise capacity.beyond(
            "the sheet", f"{capacity.MAX_ROWS:,} rows and {capacity.MAX_CELLS:,} cells"
        )


def cell_rows(sheet: Sheet, decimal: str, typed: set[str], notices: list[Notice]) -> Iterator[Row]:
    """Every row from the first, empty ones too.

    `typed` gains the texts that look like padded numbers. It and the notices are complete after
    the last row.
    """
    rows = _without_placeholders(sheet, notices) if sheet.results else sheet.rows
    rows = _unmerged(rows, sheet.merges, notices) if sheet.merges else rows
    unsaved = []
    previous = count = 0
    while block := list(islice(rows, _BLOCK_ROWS)):
        numbers, values = zip(*block, strict=True)
        for row in values:
            while row and row[-1] == "":
                row.pop()
        count += sum(map(len, values))
        check_size(numbers[-1], max(map(len, values)), count)
        for number, cells in zip(numbers, _text_rows(values, decimal, typed), strict=True):
            if len(cells) == 1 and number in sheet.ruled:
                cells.append("")  # no single column, in which an empty row is a missing value
            if UNSAVED in cells:
                unsaved.append(number)
            if number > previous + 1:
                yield from ((gap, []) for gap in range(previous + 1, number))
            previous = number
            yield number, cells
    if unsaved:
        text = f"Formulas in {numbered('row', unsaved)} have no stored result. {RECALCULATE}"
        notices.append(Notice(Code.FORMULAS, text))


def _without_placeholders(sheet: Sheet, notices: list[Notice]) -> Iterator[ValueRow]:
    """A library stores 0 for a formula that it cannot calculate.

    A zero may be true if other formulas have results: in its column, or anywhere if it is the
    only one of its column, as when the series runs across.
    """
    calculated = {column for (_, column), result in sheet.results.items() if result}
    formulas = Counter(column for _, column in sheet.results)
    doubtful = []
    for number, values in sheet.rows:
        zeros = [at for at in range(len(values)) if sheet.results.get((number, at)) == 0]
        unsaved = {
            at for at in zeros if at not in calculated and (formulas[at] > 1 or not calculated)
        }
        if len(unsaved) < len(zeros):
            doubtful.append(number)
        yield number, [UNSAVED if at in unsaved else value for at, value in enumerate(values)]
    if doubtful:
        text = (
            f"The 0 that formulas store in {numbered('row', doubtful)} was read as data, but the "
            f"workbook awaits calculation. {RECALCULATE} Or leave out all zeros with --missing 0"
        )
        notices.append(Notice(Code.FORMULAS, text, topic="zeros"))


def _unmerged(
    rows: Iterator[ValueRow], merges: Sequence[Merge], notices: list[Notice]
) -> Iterator[ValueRow]:
    """Repeat a merged cell's value in the rows that it spans.

    A row with nothing of its own stays empty: there the merge only makes the cell taller.
    """
    starting: dict[int, list[Merge]] = {}
    for merge in merges:
        starting.setdefault(merge.first_row, []).append(merge)
    held: dict[int, tuple[int, object]] = {}  # for a column, the last row and the value
    repeated = []
    for number, values in rows:
        if held and any(value != "" for value in values):
            held = {column: entry for column, entry in held.items() if entry[0] >= number}
            values = values + [""] * (max(held, default=0) + 1 - len(values))
            blank = {column: value for column, (_, value) in held.items() if values[column] == ""}
            for column, value in blank.items():
                values[column] = value
            if any(isinstance(value, float) and value % 1 for value in blank.values()):
                repeated.append(number)
        for _, last, column in starting.get(number, ()):
            if column < len(values) and values[column] != "":
                held[column] = last, values[column]
        yield number, values
    if repeated:
        text = (
            f"A merged cell repeats its number in {numbered('row', repeated)}. If that is the "
            "measurement, its repeats can signal falsely: chart it once, with --subgroup."
        )
        notices.append(Notice(Code.MERGED_CELLS, text))


def _text_rows(rows: Sequence[list[Any]], decimal: str, typed: set[str]) -> list[list[str]]:
    """All values of one type are written at once, which is twice as quick as one by one."""
    values = list(chain.from_iterable(rows))
    types = list(map(type, values))
    texts_only = compress(values, map(operator.is_, types, repeat(str)))
    typed.update(PADDED.findall("\n".join(map(str.strip, texts_only))))
    written = {
        kind: _written(kind, compress(values, map(operator.is_, types, repeat(kind))), decimal)
        for kind in set(types)
    }
    texts = map(next, map(written.__getitem__, types))
    return [list(islice(texts, len(row))) for row in rows]


def _written(kind: type, values: Iterator[Any], decimal: str) -> Iterator[str]:
    if kind is float:
        lines = ("\n".join(map(repr, values)) + "\n").replace(".0\n", "\n")
        return iter(_THREE_DECIMALS.sub("0\n", lines).replace(".", decimal).split("\n"))
    if kind is datetime.datetime:
        lines = "\n".join(map(datetime.datetime.isoformat, values, repeat(" "))) + "\n"
        return iter(lines.replace(":00\n", "\n").replace(" 00:00\n", "\n").split("\n"))
    if kind is str:
        return (text.replace("\0", " ") for text in values)
    return map(_duration if kind is datetime.timedelta else str, values)


def _duration(length: datetime.timedelta) -> str:
    """As h:mm:ss, with any number of hours."""
    hours, rest = divmod(abs(length), datetime.timedelta(hours=1))
    sign = "-" if length.days < 0 else ""
    return f"{sign}{hours}:{str(rest).partition(':')[2]}"


def days_as_duration(days: float) -> str:
    return _duration(datetime.timedelta(milliseconds=round(days * 86_400_000)))


def iso_duration(text: str) -> str:
    """PT30H05M00S as 30:05:00. Under a day it may be a time of day, and is written as one."""
    match = _ISO_DURATION.fullmatch(text)
    if match is None:
        return text
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
    length = datetime.timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    written = _duration(-length if match[1] else length)
    return f"0{written}" if written[1] == ":" else written


def is_number_format(code: str) -> bool:
    """Whether it is no date's, though its unit may have a date's letters, as `0.0 mm` has."""
    bare = re.sub(r'(?i)"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]', "", code).partition(";")[0]
    return bool(re.match(r"(?i)[^dmhys]*(?:[0#?]|general)(?!.*(?::[ms]|yy))", bare))
