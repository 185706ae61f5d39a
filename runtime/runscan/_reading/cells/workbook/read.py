"""Choosing a sheet, and turning its values into rows of cells."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from runscan_tables._errors import InputError

from ...bytes.source import Input, shown
from ...messages import as_argument, listing, numbered, quoted
from ...names import near_match
from ..kinds import Kind, kind_of
from ..splitting import SAMPLE_ROWS, CellRows, Row
from ..vocabulary import UNSAVED
from . import calamine
from .book import Book, Merge, Tab, ValueRow, check_size
from .opening import damage_named, open_book
from .texts import text_rows

_LEAST_SERIES = 4  # rows with numbers; a cover sheet may have a few
_BLOCK_ROWS = 100
_RECALCULATE = "Open the workbook in a spreadsheet and save it, which stores the results."


class _Sampled(NamedTuple):
    """A sheet whose first rows have been looked at."""

    name: str
    rows: Iterator[Row]
    warnings: list[str]  # complete when `rows` is used up
    numbers: int
    formulas: int


def read_sheet(
    source: Input, sheet: str | int | None, decimal: str | None, warnings: list[str]
) -> CellRows:
    """The sheet of this name or position, or else the only visible one with a series on it."""
    book = open_book(source)
    calamine.require()
    if sheet is None:
        visible = (index for index, tab in enumerate(book.tabs) if tab.visible)
        chosen = _only_sheet(source, [_sampled(source, book, i, decimal) for i in visible])
    else:
        chosen = _sampled(source, book, _named_sheet(book.tabs, sheet), decimal)

    def rows() -> Iterator[Row]:
        yield from chosen.rows
        warnings.extend(chosen.warnings)

    return CellRows(rows(), None, chosen.name)


def _named_sheet(tabs: Sequence[Tab], wanted: str | int) -> int:
    titles, name = [tab.name for tab in tabs], str(wanted).strip()
    for index, title in enumerate(titles):
        if not isinstance(wanted, int) and title.strip().casefold() == name.casefold():
            return index
    if name.isdecimal() and len(name) < 9 and 0 < int(name) <= len(tabs):
        return int(name) - 1
    raise InputError(
        f"there is no sheet {quoted(name)}.{near_match(name, titles)} --sheet takes a position "
        f"or one of {listing([quoted(title) for title in titles])}."
    )


def _only_sheet(source: Input, sheets: Sequence[_Sampled]) -> _Sampled:
    least = max(1, min(_LEAST_SERIES, max((sheet.numbers for sheet in sheets), default=0)))
    uncalculated = [sheet for sheet in sheets if sheet.numbers < least <= sheet.formulas]
    filled = [sheet for sheet in sheets if sheet.numbers >= least]
    if len(filled) > 1:
        raise InputError(
            f"several sheets hold numbers: {listing([quoted(sheet.name) for sheet in filled])}. "
            f"Choose one, as in --sheet {as_argument(filled[0].name)}."
        )
    formulas = [
        f"Sheet {quoted(sheet.name)} holds formulas without stored results. {_RECALCULATE}"
        for sheet in uncalculated
    ]
    if not filled:
        remedy = formulas[0] if formulas else "Check the file, or name a hidden one with --sheet."
        raise InputError(f"no visible sheet of {shown(source.name)} holds numbers. {remedy}")
    filled[0].warnings.extend(formulas)
    return filled[0]


def _sampled(source: Input, book: Book, index: int, decimal: str | None) -> _Sampled:
    warnings: list[str] = []
    rows = _rows(source, book, index, decimal or ".", warnings)
    head = list(islice(rows, SAMPLE_ROWS))
    return _Sampled(
        name=book.tabs[index].name,
        rows=chain(head, rows),
        warnings=warnings,
        numbers=sum(Kind.NUMBER in map(kind_of, cells) for _, cells in head),
        formulas=sum(UNSAVED in cells for _, cells in head),
    )


def _rows(
    source: Input, book: Book, index: int, decimal: str, warnings: list[str]
) -> Iterator[Row]:
    unsaved = []
    previous = count = 0
    with damage_named(source):
        rows, merges, ruled = book.sheet(index)
        if merges:
            rows = _unmerged(rows, merges, warnings)
        while block := list(islice(rows, _BLOCK_ROWS)):
            numbers, values = zip(*block, strict=True)
            for row in values:
                while row and row[-1] == "":
                    row.pop()
            count += sum(map(len, values))
            check_size(numbers[-1], max(map(len, values)), count)
            for number, cells in zip(numbers, text_rows(values, decimal), strict=True):
                if len(cells) == 1 and number in ruled:
                    cells.append("")  # no single column, in which an empty row is a missing value
                if UNSAVED in cells:
                    unsaved.append(number)
                if number > previous + 1:
                    yield from ((gap, []) for gap in range(previous + 1, number))
                previous = number
                yield number, cells
    if unsaved:
        warnings.append(
            f"Formulas in {numbered('row', unsaved)} have no stored result. {_RECALCULATE}"
        )


def _unmerged(
    rows: Iterator[ValueRow], merges: Sequence[Merge], warnings: list[str]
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
        warnings.append(
            f"A merged cell repeats its number in {numbered('row', repeated)}. If that is the "
            "measurement, its repeats can signal falsely: chart it once, with --subgroup."
        )
