"""Rows of cells from an .xlsx workbook."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from runscan_tables._errors import InputError, MissingExtraError, RunscanError

from .. import capacity
from ..bytes.formats import SAVE_AS, UNPACK, refusal
from ..bytes.source import Input, shown
from ..messages import as_argument, clipped, listing, quoted
from ..names import near_match
from .kinds import Kind, kind_of
from .splitting import SAMPLE_ROWS, CellRows, Row

_OTHER_PACKAGES = (
    ("xl/workbook.bin", "a binary Excel workbook (.xlsb)"),
    ("content.xml", "an OpenDocument file (.ods)"),
    ("Index/Document.iwa", "a Numbers document"),
    ("word/document.xml", "a Word document"),
)


@contextmanager
def open_sheet(source: Input, sheet: str | int | None, decimal: str | None) -> Iterator[CellRows]:
    with _damage_named(source):
        _check_package(source)
    try:
        import openpyxl
    except ImportError:
        raise MissingExtraError.of("Reading an .xlsx workbook", "openpyxl", "excel") from None
    with warnings.catch_warnings():
        # openpyxl remarks on styles and extensions, which have no bearing on the values.
        warnings.filterwarnings("ignore", module="openpyxl")
        with _damage_named(source):
            book = openpyxl.load_workbook(
                io.BytesIO(source.data), read_only=True, data_only=True, keep_links=False
            )
        try:
            sheets = book.worksheets
            chosen = _only_sheet(source, sheets) if sheet is None else _named_sheet(sheets, sheet)
            yield CellRows(_rows(source, chosen, decimal or "."), None)
        finally:
            book.close()


@contextmanager
def _damage_named(source: Input) -> Iterator[None]:
    try:
        yield
    except RunscanError:
        raise
    except Exception as error:  # zipfile and openpyxl let errors of every type through
        raise InputError(
            f"{shown(source.name)} is a damaged workbook or archive ({clipped(str(error))}). "
            "Save it again, or export it as CSV."
        ) from None


def _check_package(source: Input) -> None:
    with zipfile.ZipFile(io.BytesIO(source.data)) as package:
        names = set(package.namelist())
        # zipfile never unpacks more than the size that a member declares.
        unpacked = sum(member.file_size for member in package.infolist())
    for member, what in _OTHER_PACKAGES:
        if member in names:
            raise refusal(source, what, SAVE_AS)
    if not any(name.startswith("xl/") for name in names):
        raise refusal(source, "a zip archive", UNPACK)
    if unpacked > capacity.MAX_UNPACKED_BYTES:
        raise capacity.beyond(
            f"the unpacked size of {shown(source.name)}",
            f"{capacity.MAX_UNPACKED_BYTES / 1e6:g} MB",
        )


def _named_sheet(sheets: list[Any], wanted: str | int) -> Any:
    titles = [sheet.title for sheet in sheets]
    name = str(wanted).strip()
    for sheet in sheets:
        if not isinstance(wanted, int) and sheet.title.strip().casefold() == name.casefold():
            return sheet
    if name.isdecimal() and len(name) < 9 and 0 < int(name) <= len(sheets):
        return sheets[int(name) - 1]
    raise InputError(
        f"there is no sheet {quoted(name)}.{near_match(name, titles)} --sheet takes a position "
        f"or one of {listing([quoted(title) for title in titles])}."
    )


def _only_sheet(source: Input, sheets: list[Any]) -> Any:
    """The one visible sheet with a series on it. A cover sheet may have a number or two."""
    counts = {
        sheet: sum(
            Kind.NUMBER in map(kind_of, cells)
            for _, cells in islice(_rows(source, sheet, "."), SAMPLE_ROWS)
        )
        for sheet in sheets
        if sheet.sheet_state == "visible"
    }
    least = min(4, max(counts.values(), default=0))
    filled = [sheet for sheet, count in counts.items() if count >= max(least, 1)]
    if not filled:
        raise InputError(
            f"no visible sheet of {shown(source.name)} holds numbers. If they come from "
            "formulas, open the workbook in a spreadsheet and save it, which stores the results."
        )
    if len(filled) > 1:
        raise InputError(
            f"several sheets hold numbers: {listing([quoted(sheet.title) for sheet in filled])}. "
            f"Choose one, as in --sheet {as_argument(filled[0].title)}."
        )
    return filled[0]


def _rows(source: Input, sheet: Any, decimal: str) -> Iterator[Row]:
    with _damage_named(source):
        sheet.reset_dimensions()  # some programs declare too small a range
        cells = 0
        for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
            cells += len(values)
            if line > capacity.MAX_ROWS or cells > capacity.MAX_CELLS:
                raise capacity.beyond(
                    "the sheet", f"{capacity.MAX_ROWS:,} rows and {capacity.MAX_CELLS:,} cells"
                )
            yield line, ["" if value is None else _text(value, decimal) for value in values]


def _text(value: object, decimal: str) -> str:
    if isinstance(value, float):
        # A fourth decimal keeps 1.234 from being taken for a number with a thousands separator.
        text = repr(value)
        return (text + "0" * (text[-4:-3] == "." and "e" not in text)).replace(".", decimal)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(":00").removesuffix(" 00:00")
    return str(value).replace("\0", " ")
